//! What a file says its instance should give, and the check of that.

use std::fmt::{self, Display};

use super::{Analysis, Component};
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

impl Mismatch {
    fn new(subject: impl Display, expected: impl Display, found: impl Display) -> Mismatch {
        Mismatch {
            subject: subject.to_string(),
            expected: expected.to_string(),
            found: found.to_string(),
        }
    }
}

impl Expect {
    /// Everything that differs. A value that is known only as an interval is not confirmed, and
    /// so counts as a difference.
    pub fn check(&self, analysis: &Analysis<'_>) -> Vec<Mismatch> {
        let mut found = Vec::new();
        if let Some(rho) = self.rho.as_ref().filter(|&rho| *rho != analysis.rho()) {
            found.push(Mismatch::new("rho", rho, analysis.rho()));
        }
        if let Some(expected) = &self.cycle_time {
            let rates = analysis.cycle_time();
            if expected.len() != rates.len() {
                found.push(Mismatch::new(
                    "the length of cycle_time",
                    expected.len(),
                    rates.len(),
                ));
            }
            let differing = expected
                .iter()
                .zip(&rates)
                .zip(1..)
                .filter(|((a, b), _)| a != b);
            found.extend(
                differing.map(|((a, b), node)| {
                    Mismatch::new(format!("cycle_time of node {node}"), a, b)
                }),
            );
        }
        match analysis.components() {
            [whole] if analysis.is_irreducible() => {
                compare("", &self.values, &self.claims, whole, &mut found)
            }
            _ if self.values.is_empty() && self.claims.is_empty() => {}
            _ => found.push(Mismatch::new(
                "values and claims",
                "an irreducible matrix",
                "a reducible one, which needs `components`",
            )),
        }
        for (index, expected) in self.components.iter().enumerate() {
            let subject = format!("component {}", index + 1);
            match expected.find(analysis, index) {
                Some(component) => compare(
                    &format!("{subject}: "),
                    &expected.values,
                    &expected.claims,
                    component,
                    &mut found,
                ),
                None => {
                    let nodes: Vec<usize> = expected.nodes.iter().map(|node| node + 1).collect();
                    found.push(Mismatch::new(
                        subject,
                        format!("nodes {nodes:?}"),
                        "no such component",
                    ));
                }
            }
        }
        found
    }
}

impl ExpectComponent {
    fn find<'a, 'b>(&self, analysis: &'a Analysis<'b>, index: usize) -> Option<&'a Component<'b>> {
        let mut nodes = self.nodes.clone();
        nodes.sort_unstable();
        let components = analysis.components();
        let Some(first) = nodes.first() else {
            return components.get(index);
        };
        let place = components.partition_point(|component| component.nodes()[0] < *first);
        components
            .get(place)
            .filter(|component| component.nodes() == nodes)
    }
}

fn compare(
    prefix: &str,
    values: &[(Quantity, Number)],
    claims: &[(String, Status)],
    component: &Component<'_>,
    found: &mut Vec<Mismatch>,
) {
    for (quantity, expected) in values {
        let value: &Value = component.value(*quantity);
        if value.exact() != Some(expected) {
            found.push(Mismatch::new(
                format!("{prefix}{quantity}"),
                expected,
                value,
            ));
        }
    }
    for (id, expected) in claims {
        let claim = Claim::builtin(id)
            .cloned()
            .or_else(|| Claim::parse(id, None).ok());
        let status = claim.map(|claim| component.judge(&claim).status);
        if status != Some(*expected) {
            found.push(Mismatch::new(
                format!("{prefix}{id}"),
                expected,
                status.map_or("no such claim", Status::name),
            ));
        }
    }
}
