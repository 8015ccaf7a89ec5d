//! The instances that a search may visit, and which parts of them its claim can tell apart.

use super::candidate::Candidate;
use super::graphs::{Graphs, bits, orderly};
use super::pattern::Pattern;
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

/// The most nodes of a pattern that a description spells out.
const LARGEST_SHOWN: usize = 12;

#[derive(Clone, Default)]
pub(super) struct Space<'a> {
    pub(super) nodes: usize,
    /// The integers that the vector, and the weights that are not fixed, are confined to.
    pub(super) weights: Option<(i64, i64)>,
    pub(super) graphs: Option<&'a Graphs>,
    /// It is symmetric if the space is.
    pub(super) pattern: Option<Pattern>,
    pub(super) symmetric: bool,
    /// How many of the first nodes are the inner ones of a product, and so have no entry in its vector.
    pub(super) inner: usize,
    pub(super) reads: Reads,
}

impl Space<'_> {
    /// The numerator of 1 where the numbers are integers but for those that the pattern fixes.
    pub(super) fn unit(&self) -> i64 {
        self.pattern
            .as_ref()
            .map_or(1, |pattern| pattern.denominator)
    }

    /// Whether the edge must be there, and whether it may.
    pub(super) fn edge_rule(&self, from: usize, to: usize) -> (bool, bool) {
        match &self.pattern {
            // A lone node needs its loop.
            _ if self.nodes == 1 => (true, true),
            None => (false, true),
            Some(pattern) => (
                pattern.required[from] >> to & 1 == 1,
                pattern.allowed[from] >> to & 1 == 1,
            ),
        }
    }

    /// The numerator over [`unit`](Self::unit) that the pattern gives the edge, if it gives one.
    pub(super) fn fixed(&self, from: usize, to: usize) -> Option<i64> {
        let pattern = self.pattern.as_ref()?;
        (pattern.fixed[from] >> to & 1 == 1).then(|| pattern.numerators[from * self.nodes + to])
    }

    /// Whether neither a list nor a pattern narrows the graphs.
    pub(super) fn has_all_graphs(&self) -> bool {
        self.graphs.is_none() && self.pattern.is_none()
    }

    /// Whether one graph of each isomorphism class stands for all.
    pub(super) fn is_up_to_isomorphism(&self) -> bool {
        let is_uniform = self
            .pattern
            .as_ref()
            .is_none_or(Pattern::treats_nodes_alike);
        self.graphs.is_none() && is_uniform && self.nodes <= orderly::MAX_NODES
    }

    /// Moves `candidate`, which was `before` until it was changed, to a nearby member of the space. Returns false if that
    /// has left it reducible.
    pub(super) fn confine(&self, candidate: &mut Candidate, before: &Candidate) -> bool {
        self.mirror(candidate, before);
        if let Some(pattern) = &self.pattern {
            for (from, &required) in pattern.required.iter().enumerate() {
                for to in bits::members(candidate.rows[from] & !pattern.allowed[from]) {
                    candidate.remove(from, to);
                }
                for to in bits::members(required & !candidate.rows[from]) {
                    candidate.set(from, to, before.weight(from, to));
                }
            }
        }
        self.confine_numbers(candidate, before);
        (self.pattern.is_none() && !self.symmetric) || bits::irreducible(&candidate.rows)
    }

    /// In a symmetric space, copies each entry that differs from `before` to the other side of the diagonal.
    pub(super) fn mirror(&self, candidate: &mut Candidate, before: &Candidate) {
        for upper in (0..self.nodes).filter(|_| self.symmetric) {
            for lower in upper + 1..self.nodes {
                let (from, to) = match candidate.entry(upper, lower) == before.entry(upper, lower) {
                    true => (lower, upper),
                    false => (upper, lower),
                };
                match candidate.entry(from, to) {
                    Some(weight) => candidate.set(to, from, weight),
                    None => _ = candidate.remove(to, from),
                }
            }
        }
    }

    fn confine_numbers(&self, candidate: &mut Candidate, before: &Candidate) {
        let (unit, largest_fixed) = (
            self.unit(),
            self.pattern.as_ref().map_or(1, |pattern| pattern.magnitude),
        );
        let limit = DEFAULT_LIMIT.max(largest_fixed);
        // The denominator is a multiple of the pattern's, small enough for the fixed weights to stay within the limit.
        let multiple = match self.weights {
            Some(_) => 1,
            None => (candidate.denominator / unit).clamp(1, limit / largest_fixed),
        };
        candidate.denominator = multiple * unit;
        match self.weights {
            Some((low, high)) => {
                // Rounding in the direction of the change lets the smallest change count.
                let integer = |number: i64, old: i64| {
                    let rounding = if number > old { unit - 1 } else { 0 };
                    (number + rounding).div_euclid(unit).clamp(low, high) * unit
                };
                candidate.map_weights(|from, to, weight| integer(weight, before.weight(from, to)));
                let entries = candidate.vector.iter_mut().zip(&before.vector);
                entries.for_each(|(entry, &old)| *entry = integer(*entry, old));
            }
            None if candidate.magnitude() > limit as u64 => {
                candidate.map_numbers(|number| number.clamp(-limit, limit))
            }
            None => {}
        }
        if self.pattern.is_some() {
            candidate.map_weights(|from, to, weight| {
                self.fixed(from, to)
                    .map_or(weight, |fixed| fixed * multiple)
            });
        }
    }

    /// The entries of the matrix that break the pattern or the symmetry.
    pub(super) fn misfits(&self, candidate: &Candidate) -> impl Iterator<Item = (usize, usize)> {
        let is_misfit = move |&(from, to): &(usize, usize)| {
            let (entry, (required, allowed)) =
                (candidate.entry(from, to), self.edge_rule(from, to));
            let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
            let differs =
                |(weight, fixed)| times(weight, self.unit()) != times(fixed, candidate.denominator);
            (if entry.is_some() { !allowed } else { required })
                || entry.zip(self.fixed(from, to)).is_some_and(differs)
                || (self.symmetric && entry != candidate.entry(to, from))
        };
        let rows = if self.pattern.is_some() || self.symmetric {
            self.nodes
        } else {
            0
        };
        (0..rows)
            .flat_map(|from| (0..self.nodes).map(move |to| (from, to)))
            .filter(is_misfit)
    }

    /// Whether the numbers of `candidate` are in the range, if there is one.
    pub(super) fn has_in_range(&self, candidate: &Candidate) -> bool {
        self.weights.is_none_or(|(low, high)| {
            let free = candidate
                .edges()
                .filter(|&(from, to)| self.fixed(from, to).is_none());
            let mut numbers = free
                .map(|(from, to)| candidate.weight(from, to))
                .chain(candidate.vector.iter().copied());
            let unit = self.unit();
            candidate.denominator == unit
                && numbers
                    .all(|number| number % unit == 0 && (low..=high).contains(&(number / unit)))
        })
    }

    /// Whether `candidate` is in the space, if its graph is one of the list.
    pub(super) fn admits(&self, candidate: &Candidate) -> bool {
        self.has_in_range(candidate) && self.misfits(candidate).next().is_none()
    }

    /// The matrices in words, up to their numbers. `classes` is said of the graphs, and `loops` of their loops.
    pub(super) fn describe(&self, rank: Option<usize>, classes: &str, loops: &str) -> String {
        let (size, nodes) = (self.nodes, counted(self.nodes as u64, "node"));
        let symmetric = if self.symmetric { "symmetric " } else { "" };
        let mut matrices = match (rank, self.graphs, &self.pattern) {
            (Some(rank), ..) => format!(
                "every irreducible {symmetric}max-plus product of {size}×{rank} by {rank}×{size} factors (whose entries are the weights, or -inf)"
            ),
            (_, _, Some(_)) => format!("every irreducible {symmetric}matrix on {nodes}"),
            (_, None, _) if self.symmetric => format!(
                "every symmetric matrix of a connected graph on {nodes}{classes}, with {loops}"
            ),
            (_, None, _) => {
                format!("every strongly connected digraph on {nodes}{classes}, with {loops}")
            }
            (_, Some(list), _) => format!(
                "{}the {} on {nodes} in the list, with {loops}",
                if self.symmetric {
                    "the symmetric matrices of "
                } else {
                    ""
                },
                counted(list.count() as u64, "strongly connected digraph")
            ),
        };
        if let Some(pattern) = &self.pattern {
            let [allowed, required, fixed] = [&pattern.allowed, &pattern.required, &pattern.fixed]
                .map(|rows| bits::edge_count(rows));
            let shown = if size <= LARGEST_SHOWN {
                format!(" {pattern}")
            } else {
                String::new()
            };
            matrices += &format!(
                " that fits the pattern{shown} ({fixed} fixed, {} free, {} free or -inf, {} -inf)",
                required - fixed,
                allowed - required,
                size * size - allowed,
            );
        }
        matrices
    }
}
