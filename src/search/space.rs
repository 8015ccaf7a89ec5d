//! The instances that a search may visit, and which parts of them its claim can tell apart.

use super::candidate::Candidate;
use super::graphs::Graphs;
use super::quick;
use crate::claims::{Claim, Dependency};
use crate::plural::counted;

/// The largest numerator or denominator that moves produce unless a range is given.
pub(super) const DEFAULT_LIMIT: i64 = quick::MAX_WEIGHT as i64;

/// What a claim depends on besides the graph. Whatever it does not read need not be varied.
#[derive(Clone, Copy, Default)]
pub(super) struct Reads {
    pub(super) weights: bool,
    pub(super) vector: bool,
    /// Whether adding one constant to the whole vector can matter.
    pub(super) vector_origin: bool,
}

impl Reads {
    pub(super) fn of(claim: &Claim) -> Reads {
        let reads = |part| claim.needs().iter().any(|needed| needed.depends_on(part));
        Reads {
            weights: reads(Dependency::Weights),
            vector: reads(Dependency::Vector),
            vector_origin: reads(Dependency::VectorOffset),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Space<'a> {
    pub(super) nodes: usize,
    /// The integers that weights and vector are confined to.
    pub(super) weights: Option<(i64, i64)>,
    pub(super) graphs: Option<&'a Graphs>,
    pub(super) reads: Reads,
}

impl Space<'_> {
    /// Moves each number of `candidate` to the nearest that is allowed.
    pub(super) fn confine(&self, candidate: &mut Candidate) {
        if self.weights.is_none()
            && candidate.denominator > 0
            && candidate.magnitude() <= quick::MAX_WEIGHT
        {
            return;
        }
        let (low, high) = self.weights.unwrap_or((-DEFAULT_LIMIT, DEFAULT_LIMIT));
        candidate.map_numbers(|number| number.clamp(low, high));
        candidate.denominator = candidate
            .denominator
            .clamp(1, if self.weights.is_some() { 1 } else { high });
    }

    /// Whether the numbers of `candidate` are allowed.
    pub(super) fn admits(&self, candidate: &Candidate) -> bool {
        self.weights.is_none_or(|(low, high)| {
            candidate.denominator == 1
                && candidate
                    .numbers()
                    .all(|number| (low..=high).contains(&number))
        })
    }

    /// The graphs, in words.
    pub(super) fn describe_graphs(&self) -> String {
        let nodes = counted(self.nodes as u64, "node");
        match self.graphs {
            None => format!("every strongly connected digraph on {nodes}"),
            Some(list) => format!(
                "the {} on {nodes} in the list",
                counted(list.count() as u64, "strongly connected digraph")
            ),
        }
    }
}
