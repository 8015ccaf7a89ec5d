//! The quantities that need the system unrolled.
//!
//! Each state fixes the next, so "x(n + σ) = x(n)" holds from the transient on and never before: `transient > n` is one
//! inequation between two states. The same goes for the powers, and for `onset`. A count is thus exact up to the depth of
//! the unrolling. Past it, it is left open as any larger number, which only adds models, so `unsat` remains a proof.

use num_traits::ToPrimitive;

use super::encoding::Encoding;
use super::quantity::{Critical, Shape, Steps};
use crate::logic::{Fact, Sum};
use crate::orbit::{Matrix, State, same};

impl Encoding<'_> {
    pub(super) fn matrix(&self) -> Matrix {
        let graph = self.case.graph;
        Matrix::new(
            graph.nodes,
            graph.edges.iter().copied().zip(self.reduced.clone()),
        )
    }

    /// The states from `start` up to a whole period past step `last`.
    fn unroll(&self, start: impl Fn(usize) -> Option<Sum>, last: usize) -> Vec<State> {
        let start = (0..self.case.graph.nodes).map(start).collect();
        self.matrix()
            .orbit(&self.terms, start, last + self.case.sigma())
    }

    fn orbit(&self) -> &[State] {
        let unroll = || self.unroll(|node| Some(self.start[node].clone()), self.setting.depth);
        self.caches.orbit.get_or_init(unroll)
    }

    /// The weights of the heaviest walks that meet a critical node. From a critical node every walk does, and from a free
    /// one its rest must.
    fn through_critical(&self) -> &[State] {
        self.caches.through_critical.get_or_init(|| {
            let matrix = self.matrix();
            let mut states: Vec<State> = Vec::new();
            for all_walks in &self.orbit()[..=self.setting.depth] {
                let mut state = match states.last() {
                    Some(last) => matrix.apply(&self.terms, last),
                    None => vec![None; all_walks.len()],
                };
                for node in (0..state.len()).filter(|&node| !self.case.is_free(node)) {
                    state[node].clone_from(&all_walks[node]);
                }
                states.push(state);
            }
            states
        })
    }

    /// `B_ms`, where the definition of `mu` starts.
    fn first_power_of_mu(&self) -> usize {
        let (case, graph) = (self.case, self.case.graph);
        let bound = graph.measure(Shape::LongestPath) * 2_u8
            + graph.measure(Shape::Penalty)
            + case.measure(Critical::CyclicityMax)
            + case.measure(Critical::Penalty);
        bound.to_usize().expect("a small graph has small measures") - 1
    }

    /// Column j of the n-th power, at `[j][n]`.
    pub(super) fn columns(&self) -> &[Vec<State>] {
        self.caches.columns.get_or_init(|| {
            let last = self.setting.depth.max(self.first_power_of_mu());
            let column = |column| self.unroll(|node| (node == column).then(Sum::default), last);
            (0..self.case.graph.nodes).map(column).collect()
        })
    }

    /// `mu`, given that the powers are periodic from the depth on, which the caller must assert. An entry of the n-th power
    /// is its reduced entry plus `n*rho + p[i] - p[j]`, of which only `p[j]` varies along a row.
    pub(super) fn mu(&self) -> Option<Sum> {
        let (terms, columns) = (&self.terms, self.columns());
        let range = |power: usize, row: usize| {
            let finite = |(column, potential): (&Vec<State>, &Sum)| {
                Some(column[power][row].as_ref()? - potential)
            };
            let entries = columns.iter().zip(&self.potentials).filter_map(finite);
            Some(&terms.max(entries.clone())? - &terms.min(entries)?)
        };
        let powers = self.first_power_of_mu()..columns[0].len() - 1;
        terms.max(
            powers.flat_map(|power| (0..columns.len()).filter_map(move |row| range(power, row))),
        )
    }

    fn mu_orbits(&self) -> &[Vec<State>] {
        self.caches.mu_orbits.get_or_init(|| {
            let mu = self.mu().unwrap_or_default();
            let orbit = |peak: usize| {
                let entry = |node: usize| if node == peak { Sum::default() } else { -&mu };
                self.unroll(
                    |node| Some(&entry(node) - &self.potentials[node]),
                    self.setting.depth,
                )
            };
            (0..self.case.graph.nodes).map(orbit).collect()
        })
    }

    /// Whether the count is above `step`, which is at most the depth. For the period: whether the transient is.
    pub(super) fn exceeds(&self, count: Steps, step: usize) -> Fact {
        let terms = &self.terms;
        let moves = |orbit: &[State]| !same(terms, &orbit[step], &orbit[step + self.case.sigma()]);
        match count {
            Steps::Transient | Steps::Period => moves(self.orbit()),
            Steps::MatrixTransient => terms.any(self.columns().iter().map(|column| moves(column))),
            Steps::MuTransient => terms.any(self.mu_orbits().iter().map(|orbit| moves(orbit))),
            Steps::CriticalTransient => {
                let entry = |(row, column): (usize, usize)| {
                    let at = |step: usize| &self.columns()[column][step][row..=row];
                    !same(terms, at(step), at(step + self.case.sigma()))
                };
                let nodes = self.case.graph.nodes;
                let cells = (0..nodes * nodes).map(|cell| (cell / nodes, cell % nodes));
                let is_critical =
                    |&(row, column): &_| !self.case.is_free(row) || !self.case.is_free(column);
                terms.any(cells.filter(is_critical).map(entry))
            }
            Steps::Expansion(scheme) => self.expansion_fails(scheme, step),
            Steps::Domination(scheme) => {
                self.domination_fails(scheme, 0..self.case.graph.nodes, step)
            }
            Steps::VectorDomination(scheme) => {
                self.domination_fails(scheme, [self.case.graph.nodes], step)
            }
            Steps::Onset => {
                let pairs = self.through_critical()[step]
                    .iter()
                    .zip(&self.orbit()[step]);
                terms.any(pairs.map(|pair| match pair {
                    (Some(through_critical), Some(heaviest)) => {
                        terms.less(through_critical, heaviest)
                    }
                    _ => Fact::TRUE,
                }))
            }
        }
    }

    /// The count as a number.
    pub(super) fn count(&self, count: Steps) -> Sum {
        let (terms, depth) = (&self.terms, self.setting.depth);
        let open = terms.variable(
            format!("beyond_{count:?}")
                .replace('(', "_")
                .replace(')', ""),
        );
        let least_with = |values: Vec<usize>, otherwise: Sum, holds: &dyn Fn(usize) -> Fact| {
            let choose =
                |rest: Sum, value: usize| terms.choice(holds(value), &Sum::integer(value), &rest);
            values.into_iter().rev().fold(otherwise, choose)
        };
        if count != Steps::Period {
            terms.assert(
                terms.at_most(&Sum::integer(depth + 1), &open),
                "a count past the horizon is any larger number",
            );
            return least_with((0..=depth).collect(), open, &|step| {
                !self.exceeds(count, step)
            });
        }
        let (sigma, orbit) = (self.case.sigma(), self.orbit());
        let divisors = (1..sigma).filter(|&divisor| sigma.is_multiple_of(divisor));
        let unsettled = self.exceeds(count, depth);
        // An orbit that has not settled within the depth may have any divisor of σ as its period.
        least_with(divisors.collect(), Sum::integer(sigma), &|period| {
            let guessed = terms.equal(&open, &Sum::integer(period));
            terms.either(
                unsettled,
                guessed,
                same(terms, &orbit[depth], &orbit[depth + period]),
            )
        })
    }
}
