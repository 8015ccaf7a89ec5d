//! Why x_I(N) has its value, and the paper's constructions on that walk.

mod json;
mod text;

use std::num::NonZeroUsize;

use num_bigint::BigUint;

use crate::walks::{LongWalk, Names, Pump, Pumped, Walk, WalksFrom};
use crate::{Error, Instance, Number};

/// The flags of `mpx walk`. Start from the default. A node is a label, or a number from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WalkRequest {
    /// The node I at which the walk starts.
    pub from: Option<String>,
    /// The number N of edges; with `walk`, the length to pump to.
    pub length: Option<BigUint>,
    /// The nodes of a walk to reduce and pump in place of the heaviest.
    pub walk: Vec<String>,
    /// The d of Red_{d,k}.
    pub modulus: Option<NonZeroUsize>,
    /// The k of Red_{d,k} and of the pumping.
    pub keep: Option<String>,
}

/// What `mpx walk` prints. It serializes as the JSON of that command, from `from` on.
#[derive(Debug)]
pub struct WalkReport<'a> {
    instance: &'a Instance,
    from: usize,
    length: BigUint,
    /// x_from(length).
    value: Number,
    rate: Number,
    heaviest: Option<Weighed>,
    /// The first critical node of the heaviest walk.
    critical: Option<usize>,
    given: Option<Weighed>,
    /// `None` if there is no walk to work on.
    reductions: Option<Reductions>,
}

impl<'a> WalkReport<'a> {
    /// Finds a heaviest walk, and reduces and pumps it.
    ///
    /// # Errors
    /// If a node or the walk of the request does not exist, or the search is past a limit.
    pub fn new(instance: &'a Instance, request: &WalkRequest) -> Result<Self, Error> {
        find(request, instance)
    }

    fn signed(&self, number: &Number) -> Number {
        self.instance.semiring().signed(number)
    }

    /// Whether a walk of the wanted length is a heaviest one.
    fn is_attained_by(&self, walk: &Weighed) -> bool {
        walk.weight.is_finite() && walk.weight == self.value
    }
}

#[derive(Debug)]
struct Reductions {
    simple: Weighed,
    modulus: usize,
    keep: usize,
    reduced: Result<Weighed, Error>,
    /// The explorative and the repetitive way, or why it cannot be shown.
    pumps: [(&'static str, Result<Stages, String>); 2],
}

#[derive(Debug)]
struct Stages {
    modulus: usize,
    reduced: Weighed,
    pumped: Option<Weighed>,
}

#[derive(Debug)]
struct Weighed {
    walk: LongWalk,
    weight: Number,
}

fn weigh(instance: &Instance, walk: impl Into<LongWalk>) -> Result<Weighed, Error> {
    let walk = walk.into();
    Ok(Weighed {
        weight: walk.weight(instance)?,
        walk,
    })
}

fn find<'a>(request: &WalkRequest, instance: &'a Instance) -> Result<WalkReport<'a>, Error> {
    let nodes = request
        .walk
        .iter()
        .map(|name| node_named(instance, "--walk", name));
    let given = match nodes.collect::<Result<Vec<usize>, Error>>()? {
        nodes if nodes.is_empty() => None,
        nodes => {
            Some(weigh(instance, Walk::new(nodes)?).map_err(|error| invalid("--walk", error))?)
        }
    };
    let start = given.as_ref().map(|given| given.walk.prefix().start());
    let node = |flag, name: &Option<String>| {
        let found = name.as_ref().map(|name| node_named(instance, flag, name));
        found.transpose()
    };
    let from = node("--from", &request.from)?.or(start).unwrap_or_default();
    if start.is_some_and(|start| start != from) {
        return Err(invalid("--walk", "it does not start at the node of --from"));
    }
    let keep = node("--keep", &request.keep)?;
    let length = request
        .length
        .clone()
        .or_else(|| Some(given.as_ref()?.walk.length()))
        .unwrap_or_default();

    let walks = WalksFrom::new(instance, from)?;
    let heaviest = walks
        .heaviest(&length)?
        .map(|walk| weigh(instance, walk))
        .transpose()?;
    let subject = given.as_ref().or(heaviest.as_ref());
    let modulus = request.modulus.map(NonZeroUsize::get);
    let reductions =
        subject.map(|subject| reduce(instance, &walks, &subject.walk, &length, modulus, keep));
    Ok(WalkReport {
        instance,
        from,
        value: heaviest
            .as_ref()
            .map_or(Number::NEG_INF, |heaviest| heaviest.weight.clone()),
        rate: walks.rate(),
        critical: heaviest
            .as_ref()
            .and_then(|heaviest| walks.critical_node(&heaviest.walk)),
        reductions: reductions.transpose()?,
        length,
        heaviest,
        given,
    })
}

fn reduce(
    instance: &Instance,
    walks: &WalksFrom,
    walk: &LongWalk,
    length: &BigUint,
    modulus: Option<usize>,
    keep: Option<usize>,
) -> Result<Reductions, Error> {
    let (names, critical) = (Names(instance.labels()), walks.critical_node(walk));
    let keep = keep.or(critical).unwrap_or(walk.prefix().start());
    if !walk.visited().any(|node| node == keep) {
        return Err(invalid(
            "--keep",
            format!("the walk does not pass node {}", names.node(keep)),
        ));
    }
    let stages = |way| {
        let Pumped {
            modulus,
            reduced,
            walk,
            ..
        } = walks.pump(walk, keep, way, length)?;
        let pumped = walk.map(|walk| weigh(instance, walk)).transpose()?;
        Ok(Stages {
            modulus,
            reduced: weigh(instance, reduced)?,
            pumped,
        })
    };
    let pump = |way| match critical {
        None => Err("the walk passes no critical node".to_owned()),
        Some(_) if !walks.is_critical(keep) => {
            Err(format!("node {} is not critical", names.node(keep)))
        }
        Some(_) => stages(way).map_err(|error: Error| error.to_string()),
    };
    let modulus = modulus.or_else(|| walks.cyclicity(keep)).unwrap_or(1);
    Ok(Reductions {
        simple: weigh(instance, walk.simple_part())?,
        modulus,
        keep,
        reduced: walk
            .reduce(modulus, keep)
            .and_then(|reduced| weigh(instance, reduced)),
        pumps: [
            ("explorative", pump(Pump::Explorative)),
            ("repetitive", pump(Pump::Repetitive)),
        ],
    })
}

/// The node with this label, or else with this number from 1.
fn node_named(instance: &Instance, flag: &str, name: &str) -> Result<usize, Error> {
    let (name, nodes) = (name.trim(), instance.node_count());
    let labelled = instance
        .labels()
        .and_then(|labels| labels.iter().position(|label| label == name));
    let numbered = || {
        name.parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&node| node < nodes)
    };
    labelled.or_else(numbered).ok_or_else(|| {
        let or_label = if instance.labels().is_some() {
            ", or their labels"
        } else {
            ""
        };
        invalid(
            flag,
            format!("there is no node {name:?}: the nodes are 1 to {nodes}{or_label}"),
        )
    })
}

fn invalid(flag: &str, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{flag}: {cause}"))
}
