//! What a file says its instance should give, and the check of that.

use std::fmt::{self, Display};

use super::{Analysis, Component, WorstStart};
use crate::algebra::{Number, Value};
use crate::claims::{Claim, Quantity, Status};

/// The `expect` of an instance. Only what it names is checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expect {
    /// Quantities of an irreducible system.
    pub values: Vec<(Quantity, Number)>,
    /// Statuses of claims, each given by a built-in id or as `LEFT <= RIGHT`.
    pub claims: Vec<(String, Status)>,
    /// The largest cycle mean, in the user's sign.
    pub rho: Option<Number>,
    /// The cycle time of each node, in the user's sign.
    pub cycle_time: Option<Vec<Number>>,
    /// Components of the system, in any order.
    pub components: Vec<ExpectComponent>,
    /// The transient of the whole system.
    pub transient: Option<Number>,
    /// The period of the whole system.
    pub period: Option<Number>,
    /// The transient of each node.
    pub node_transients: Option<Vec<Number>>,
    /// Any eigenvector of the whole system, in the user's sign.
    pub eigenvector: Option<Vec<Number>>,
    /// The largest transient over a set of starts.
    pub worst_transient: Option<Number>,
    /// The start that is found to have it, in the user's sign.
    pub worst_start: Option<Vec<Number>>,
}

/// What is expected of one component.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpectComponent {
    /// Its nodes, as indices from 0. If empty, the component at the same place in the list is meant.
    pub nodes: Vec<usize>,
    /// Its quantities.
    pub values: Vec<(Quantity, Number)>,
    /// Statuses of claims, as in [`Expect::claims`].
    pub claims: Vec<(String, Status)>,
}

/// A difference between an [`Expect`] and what was computed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// What differs, such as `transient` or `component 2: rho`.
    pub subject: String,
    /// What the file says.
    pub expected: String,
    /// What was computed.
    pub found: String,
}

impl Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: expected {}, found {}",
            self.subject, self.expected, self.found
        )
    }
}

impl Expect {
    /// Everything that differs, except in the worst start, which needs a set of starts. A value
    /// that is known only as an interval is not confirmed, and so counts as a difference.
    pub fn check(&self, analysis: &Analysis<'_>) -> Vec<Mismatch> {
        let mut found = Mismatches::default();
        found.value("rho", &self.rho, || analysis.rho().into());
        found.list("cycle_time", &self.cycle_time, || analysis.cycle_time());
        found.value("transient", &self.transient, || analysis.transient());
        found.value("period", &self.period, || analysis.period());
        found.list("node_transients", &self.node_transients, || {
            analysis.node_transients()
        });
        // There can be many eigenvectors, and any will do.
        if !self
            .eigenvector
            .iter()
            .all(|entries| is_eigenvector(entries, analysis))
        {
            found.list("eigenvector", &self.eigenvector, || analysis.eigenvector());
        }
        match analysis.components() {
            [whole] if analysis.is_irreducible() => {
                found.component("", &self.values, &self.claims, whole)
            }
            _ if self.values.is_empty() && self.claims.is_empty() => {}
            _ => found.add(
                "values and claims",
                "an irreducible matrix",
                "a reducible one, which needs `components`",
            ),
        }
        for (index, expected) in self.components.iter().enumerate() {
            let subject = format!("component {}", index + 1);
            if let Some(place) = expected.place_in(analysis, index) {
                let component = &analysis.components()[place];
                let prefix = format!("{subject}: ");
                found.component(&prefix, &expected.values, &expected.claims, component);
            } else {
                let nodes: Vec<usize> = expected.nodes.iter().map(|node| node + 1).collect();
                found.add(subject, format!("nodes {nodes:?}"), "no such component");
            }
        }
        found.0
    }

    /// What differs in the worst start. If none was sought, what is expected of it is not confirmed.
    pub fn check_worst(&self, worst: Option<&WorstStart>) -> Vec<Mismatch> {
        let mut found = Mismatches::default();
        if let Some(worst) = worst {
            found.value("worst_transient", &self.worst_transient, || {
                worst.transient.clone()
            });
            found.list("worst_start", &self.worst_start, || worst.start.clone());
        } else if self.worst_transient.is_some() || self.worst_start.is_some() {
            found.add("the worst start", "--disturb or --starts", "neither");
        }
        found.0
    }
}

/// Whether each entry plus its cycle time is the best offer of the nodes of the same cycle time.
fn is_eigenvector(entries: &[Number], analysis: &Analysis<'_>) -> bool {
    let (instance, rates) = (analysis.instance(), analysis.cycle_time());
    let finite = |numbers: &[Number]| numbers.iter().map(Number::is_finite).collect::<Vec<_>>();
    let signed = |number| instance.semiring().signed(number);
    let is_met = |node: usize| {
        let graph = instance.graph();
        let edges = graph
            .out_edges(node)
            .filter(|&edge| rates[graph.head(edge)] == rates[node]);
        let offers = edges.map(|edge| {
            instance
                .edge_weight(edge)
                .plus(&signed(&entries[graph.head(edge)]))
        });
        offers.max() == Some(signed(&entries[node]).plus(&signed(&rates[node])))
    };
    finite(entries) == finite(&rates)
        && (0..rates.len()).all(|node| match rates[node].is_finite() {
            true => is_met(node),
            false => entries[node] == rates[node],
        })
}

impl ExpectComponent {
    /// The place among the components of the one that is meant, if this is entry `index` of its list.
    #[doc(hidden)]
    pub fn place_in(&self, analysis: &Analysis<'_>, index: usize) -> Option<usize> {
        let mut nodes = self.nodes.clone();
        nodes.sort_unstable();
        let components = analysis.components();
        let Some(first) = nodes.first() else {
            return (index < components.len()).then_some(index);
        };
        let place = components.partition_point(|component| component.nodes()[0] < *first);
        (components.get(place)?.nodes() == nodes).then_some(place)
    }
}

#[derive(Default)]
struct Mismatches(Vec<Mismatch>);

impl Mismatches {
    fn add(&mut self, subject: impl Display, expected: impl Display, found: impl Display) {
        self.0.push(Mismatch {
            subject: subject.to_string(),
            expected: expected.to_string(),
            found: found.to_string(),
        });
    }

    fn compare(&mut self, subject: impl Display, expected: &Number, found: &Value) {
        if found.exact() != Some(expected) {
            self.add(subject, expected, found);
        }
    }

    fn value(&mut self, name: &str, expected: &Option<Number>, find: impl FnOnce() -> Value) {
        if let Some(expected) = expected {
            self.compare(name, expected, &find());
        }
    }

    fn list<T: Into<Value>>(
        &mut self,
        name: &str,
        expected: &Option<Vec<Number>>,
        find: impl FnOnce() -> Vec<T>,
    ) {
        let Some(expected) = expected else { return };
        let found = find();
        if expected.len() != found.len() {
            self.add(
                format_args!("the length of {name}"),
                expected.len(),
                found.len(),
            );
        }
        for (node, (expected, found)) in (1..).zip(expected.iter().zip(found)) {
            self.compare(
                format_args!("{name} of node {node}"),
                expected,
                &found.into(),
            );
        }
    }

    fn component(
        &mut self,
        prefix: &str,
        values: &[(Quantity, Number)],
        claims: &[(String, Status)],
        component: &Component<'_>,
    ) {
        for (quantity, expected) in values {
            let found = component.value(*quantity);
            self.compare(format_args!("{prefix}{quantity}"), expected, found);
        }
        for (id, expected) in claims {
            let claim = Claim::builtin(id)
                .cloned()
                .or_else(|| Claim::parse(id, None).ok());
            let status = claim.map(|claim| component.judge(&claim).status);
            if status != Some(*expected) {
                let found = status.map_or("no such claim", Status::name);
                self.add(format_args!("{prefix}{id}"), expected, found);
            }
        }
    }
}
