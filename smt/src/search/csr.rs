//! CSR expansions: the nodes that each scheme leaves in B, and the thresholds `T1` and `T2`.
//!
//! With M = (A^σ)*, the product C R is M with only its critical columns, times M, and A·C Sⁿ R = C Sⁿ⁺¹ R. So C Sⁿ R x is
//! the orbit of C R x, and has the period σ. Multiplying by A ≥ B shows that C Sⁿ R x ≥ Bⁿ x lasts once it holds. The same
//! goes for Aⁿ ≥ C Sⁿ R, which in Nachtigall's scheme is all that Aⁿ = C Sⁿ R ⊕ Bⁿ asks, since each walk meets a critical
//! node or stays in B. In the other schemes that equation is tested at every step up to the matrix transient, from where
//! Aⁿ = C Sⁿ R.

use std::rc::Rc;

use super::cache::{Split, cached};
use super::encoding::Encoding;
use super::graph::{Cycle, NodeSet, members};
use super::quantity::Scheme;
use crate::logic::{Extended, Fact, Sum};
use crate::orbit::{Matrix, State, same};

/// Two sets of nodes, of which the first reaches the second at each threshold up to a weight.
type Link = (NodeSet, NodeSet, Sum);

impl Encoding<'_> {
    /// At each threshold every link lies on a cycle of links, so a node is in a component with a critical node if and only
    /// if it reaches one.
    fn links(&self, scheme: Scheme) -> Vec<Link> {
        let (terms, graph) = (&self.terms, self.case.graph);
        if scheme == Scheme::CycleThreshold {
            let link = |cycle: &Cycle| (cycle.nodes, cycle.nodes, self.reduced_mean(cycle));
            return self.case.cycles(false).map(link).collect();
        }
        // A graph is max-balanced if and only if each edge is a lightest one of some cycle. Asserting that picks the
        // potentials that balance it.
        let link = |edge: usize| {
            let weight = &self.reduced[edge];
            let is_lightest = |cycle: &Cycle| {
                terms.all(
                    members(cycle.edges).map(|other| terms.at_most(weight, &self.reduced[other])),
                )
            };
            let through = graph
                .cycles
                .iter()
                .filter(|cycle| cycle.edges & 1 << edge != 0);
            terms.assert(
                terms.any(through.map(is_lightest)),
                "the reduced weights are max-balanced",
            );
            let (from, to) = graph.edges[edge];
            (1 << from, 1 << to, weight.clone())
        };
        members(graph.all_edges() & !self.case.critical_edges)
            .map(link)
            .collect()
    }

    pub(super) fn split(&self, scheme: Scheme) -> Rc<Split> {
        cached(&self.caches.splits, scheme, || {
            let (terms, case, none) = (&self.terms, self.case, Extended::from(None));
            let nodes = 0..case.graph.nodes;
            let free: NodeSet = nodes
                .clone()
                .map(|node| NodeSet::from(case.is_free(node)) << node)
                .sum();
            if scheme == Scheme::Nachtigall || case.free_cycles().next().is_none() {
                let left = if scheme == Scheme::Nachtigall {
                    free
                } else {
                    0
                };
                return Split {
                    threshold: none,
                    remainders: vec![(left, Fact::TRUE)],
                };
            }
            // The largest threshold at which each node reaches a critical one; for those, 0 is as good as ∞.
            let links = self.links(scheme);
            let mut reach: State = nodes
                .map(|node| (!case.is_free(node)).then(Sum::default))
                .collect();
            for _ in members(free) {
                for node in members(free) {
                    let onward = |(_, to, weight): &Link| {
                        let beyond = members(*to)
                            .filter(|&next| next != node)
                            .filter_map(|next| reach[next].clone());
                        terms.min([weight.clone(), terms.max(beyond)?])
                    };
                    let leaving = links.iter().filter(|(from, ..)| from & 1 << node != 0);
                    reach[node] = terms.max(leaving.filter_map(onward));
                }
            }
            let is_cut_off =
                |node: usize, at: &Extended| Extended::from(reach[node].clone()).less(terms, at);
            let threshold = (links
                .iter()
                .filter(|(from, to, _)| (from | to) & !free == 0))
            .map(|(from, _, weight)| {
                let weight = Extended::from(weight.clone());
                weight.or_else(
                    terms,
                    is_cut_off(from.trailing_zeros() as usize, &weight),
                    &none,
                )
            })
            .fold(none.clone(), |best, next| best.max(terms, &next));
            // B has a cycle of mean `threshold`, or else no node at all.
            let is_possible = |set: &NodeSet| {
                set & !free == 0
                    && (*set == 0 || case.free_cycles().any(|cycle| cycle.nodes & !set == 0))
            };
            let remainder = |set: NodeSet| {
                let agrees = |node: usize| match is_cut_off(node, &threshold) {
                    stays if set & 1 << node != 0 => stays,
                    stays => !stays,
                };
                (set, terms.all(members(free).map(agrees)))
            };
            let remainders = (0..=free).filter(is_possible).map(remainder).collect();
            Split {
                threshold,
                remainders,
            }
        })
    }

    fn start_of(&self, start: usize) -> State {
        let nodes = self.case.graph.nodes;
        let entry = |node: usize| match start == nodes {
            true => Some(self.start[node].clone()),
            false => (node == start).then(Sum::default),
        };
        (0..nodes).map(entry).collect()
    }

    /// C Sⁿ R ⊗ `start`, at n = `step`.
    fn csr(&self, start: usize, step: usize) -> State {
        let (terms, nodes, sigma) = (&self.terms, self.case.graph.nodes, self.case.sigma());
        let orbit = cached(&self.caches.csr_orbits, start, || {
            let matrix = self.matrix();
            let star = |state: State| -> State {
                let orbit = matrix.orbit(terms, state, (nodes - 1) * sigma);
                let best = |node| {
                    terms.max(
                        orbit
                            .iter()
                            .step_by(sigma)
                            .filter_map(|state: &State| Option::clone(&state[node])),
                    )
                };
                (0..nodes).map(best).collect()
            };
            let mut state = star(self.start_of(start));
            (0..nodes)
                .filter(|&node| self.case.is_free(node))
                .for_each(|node| state[node] = None);
            matrix.orbit(terms, star(state), sigma - 1)
        });
        orbit[step % sigma].clone()
    }

    /// C Sⁿ R ⊕ Bⁿ applied to `start`, where B has the nodes of `set`.
    fn csr_or_b(&self, set: NodeSet, start: usize, step: usize) -> State {
        let (terms, graph) = (&self.terms, self.case.graph);
        let orbit = cached(&self.caches.b_orbits, (set, start), || {
            let entries = graph.edges.iter().copied().zip(self.reduced.clone());
            let inside = entries.filter(|((from, to), _)| (1 << from | 1 << to) & !set == 0);
            Matrix::new(graph.nodes, inside).orbit(terms, self.start_of(start), self.setting.depth)
        });
        let pairs = self.csr(start, step).into_iter().zip(orbit[step].clone());
        pairs
            .map(|(csr, b)| terms.max(csr.into_iter().chain(b)))
            .collect()
    }

    /// Whether C Sⁿ R ⊕ Bⁿ, applied to one of `starts`, differs from what `expected` gives for that start.
    fn differs(
        &self,
        scheme: Scheme,
        starts: impl IntoIterator<Item = usize> + Clone,
        step: usize,
        expected: impl Fn(usize) -> State,
    ) -> Fact {
        let terms = &self.terms;
        let fails = |&(set, applies): &(NodeSet, Fact)| {
            let agrees = |start| same(terms, &self.csr_or_b(set, start, step), &expected(start));
            terms.all([applies, !terms.all(starts.clone().into_iter().map(agrees))])
        };
        terms.any(self.split(scheme).remainders.iter().map(fails))
    }

    /// Whether `T1` is above `step`.
    pub(super) fn expansion_fails(&self, scheme: Scheme, step: usize) -> Fact {
        let last = if scheme == Scheme::Nachtigall {
            step
        } else {
            self.setting.depth
        };
        let fails = |step: usize| {
            let power = |column: usize| self.columns()[column][step].clone();
            self.differs(scheme, 0..self.case.graph.nodes, step, power)
        };
        self.terms.any((step..=last).map(fails))
    }

    /// Whether `T2`, on these starts, is above `step`.
    pub(super) fn domination_fails(
        &self,
        scheme: Scheme,
        starts: impl IntoIterator<Item = usize> + Clone,
        step: usize,
    ) -> Fact {
        self.differs(scheme, starts, step, |start| self.csr(start, step))
    }
}
