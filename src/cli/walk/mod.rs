//! `mpx walk`: why x_I(N) has its value, and the paper's constructions on that walk.

mod json;
mod text;

use num_bigint::BigUint;

use super::batch::{Batch, parse_count};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::walks::{LongWalk, Names, Pump, Pumped, Walk, WalksFrom};
use crate::{Error, Instance, Number};

/// Show a heaviest walk behind x_I(N), its reductions Simp and Red, and both ways to pump it back
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen negative-up --n 3 | mpx walk - --from 2 --length 10^30
  mpx gen wielandt --n 4 | mpx walk - --walk 1,2,3,1,2,3,4,1,2 --modulus 3 --keep 4

A node is given by its label, or by its number from 1. `2 (→ 3 → 2)^7 → 1` goes round 2 → 3 → 2
seven times.")]
pub(super) struct Args {
    /// The node I at which the walk starts
    #[arg(long, value_name = "I", required_unless_present = "walk")]
    from: Option<String>,
    /// The number N of edges: written out, or as 1e30 or 10^30. With --walk, the length to pump to
    #[arg(long, value_name = "N", required_unless_present = "walk", value_parser = parse_count, allow_negative_numbers = true)]
    length: Option<BigUint>,
    /// Reduce and pump this walk in place of the heaviest: its nodes, with commas between them
    #[arg(long, value_name = "NODES", value_delimiter = ',')]
    walk: Vec<String>,
    /// The d of Red_{d,k} [default: the cyclicity of k's critical component, or 1]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..))]
    modulus: Option<u32>,
    /// The k of Red_{d,k} and of the pumping [default: the walk's first critical node, or its start]
    #[arg(long, value_name = "K")]
    keep: Option<String>,
    #[command(flatten)]
    batch: Batch,
}

/// Everything that is shown.
struct Findings {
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

impl Findings {
    /// Whether a walk of the wanted length is a heaviest one.
    fn is_attained_by(&self, walk: &Weighed) -> bool {
        walk.weight.is_finite() && walk.weight == self.value
    }
}

struct Reductions {
    simple: Weighed,
    modulus: usize,
    keep: usize,
    reduced: Result<Weighed, Error>,
    /// The explorative and the repetitive way, or why it cannot be shown.
    pumps: [(&'static str, Result<Stages, String>); 2],
}

struct Stages {
    modulus: usize,
    reduced: Weighed,
    pumped: Option<Weighed>,
}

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

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    args.batch.for_each(|sheet| {
        let progress = Progress::start("searching the walks", None);
        let findings = find(&args, sheet.instance).map_err(Failure::new)?;
        drop(progress);
        Ok(if sheet.json {
            json::write(sheet, &findings)
        } else {
            text::write(sheet, &findings)
        }?)
    })
}

fn find(args: &Args, instance: &Instance) -> Result<Findings, Error> {
    let nodes = args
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
    let named = args
        .from
        .as_ref()
        .map(|name| node_named(instance, "--from", name))
        .transpose()?;
    let from = named.or(start).unwrap_or_default();
    if start.is_some_and(|start| start != from) {
        return Err(invalid("--walk", "it does not start at the node of --from"));
    }
    let keep = args
        .keep
        .as_ref()
        .map(|name| node_named(instance, "--keep", name))
        .transpose()?;
    let length = args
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
    let modulus = args.modulus.map(|modulus| modulus as usize);
    let reductions =
        subject.map(|subject| reduce(instance, &walks, &subject.walk, &length, modulus, keep));
    Ok(Findings {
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
