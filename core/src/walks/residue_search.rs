//! The heaviest walk, after subtracting the rate, that passes given nodes and whose length has a
//! given residue.
//!
//! It is a cheapest route in losses through triples of a node, the residue so far, and whether one
//! of the given nodes has been passed. The cheapest way to finish from each node, residues aside,
//! is a consistent lower bound on what remains, so A* with it meets only triples that come close
//! to the optimum.

use super::Walk;
use super::cheapest::Cheapest;
use super::level::Level;
use crate::graph::{Digraph, NONE};
use crate::{Error, Number};

/// Searches in one graph for walks through some of its anchors.
pub(super) struct ResidueSearch<'a, End> {
    graph: &'a Digraph,
    level: &'a Level,
    /// What a walk gains by ending at a node; −∞ where it may not end.
    end_weight: End,
    /// For each node, the least cost of finishing before and after an anchor has been passed.
    to_finish: Vec<[Number; 2]>,
    /// How many states all searches have met.
    pub(super) work: usize,
}

impl<'a, End: Fn(usize) -> Number> ResidueSearch<'a, End> {
    /// Prepares searches through nodes for which `is_anchor` holds, in O(E·log N).
    pub(super) fn new(
        graph: &'a Digraph,
        level: &'a Level,
        is_anchor: impl Fn(usize) -> bool,
        end_weight: End,
    ) -> Result<Self, Error> {
        let reversed = graph.reversed();
        let mut to_finish = vec![[Number::INF, Number::INF]; graph.node_count()];
        for passed in [true, false] {
            let mut search = Cheapest::new();
            for (node, [_, after]) in to_finish.iter().enumerate() {
                let cost = match passed {
                    true => level.ending(node, &end_weight(node)),
                    false if is_anchor(node) => after.clone(),
                    false => Number::INF,
                };
                if cost.is_finite() {
                    search.offer(node as u32, cost);
                }
            }
            while let Some((node, cost)) = search.settle()? {
                for edge in reversed.graph.out_edges(node as usize) {
                    let loss = level.loss(reversed.origins[edge] as usize);
                    if loss.is_finite() {
                        search.offer(reversed.graph.head(edge) as u32, cost.plus(loss));
                    }
                }
                to_finish[node as usize][usize::from(passed)] = cost;
            }
        }
        let work = graph.node_count() + graph.edge_count();
        Ok(Self {
            graph,
            level,
            end_weight,
            to_finish,
            work,
        })
    }

    /// The largest weight, less the rate for each edge, of any walk from `node`.
    pub(super) fn best_gain(&self, node: usize) -> Number {
        self.level.gain(node, &self.to_finish[node][1])
    }

    /// Of the heaviest walks from `from` that pass a node of `via`, which must be anchors, and have
    /// `residue` modulo `modulus` edges, a shortest one. With it comes its weight less the rate for
    /// each edge. The search gives up once that cannot exceed `to_beat`.
    pub(super) fn heaviest(
        &mut self,
        from: usize,
        via: impl Fn(usize) -> bool,
        residue: usize,
        modulus: usize,
        to_beat: &Number,
    ) -> Result<Option<(Walk, Number)>, Error> {
        const FINISHED: (u32, u32, bool) = (NONE, 0, true);
        let too_costly = self.level.ending(from, to_beat);
        let mut search = Cheapest::new();
        let arrive = |search: &mut Cheapest<_, _>,
                      node: usize,
                      count: usize,
                      passed: bool,
                      spent: Number| {
            let passed = passed || via(node);
            let estimate = spent.plus(&self.to_finish[node][usize::from(passed)]);
            if estimate < too_costly {
                search.offer((node as u32, (count % modulus) as u32, passed), estimate);
            }
        };
        arrive(&mut search, from, 0, false, Number::ZERO);
        let mut found = None;
        while let Some((state, estimate)) = search.settle()? {
            if state == FINISHED {
                let route = search.route(state);
                let nodes = route[..route.len() - 1]
                    .iter()
                    .map(|&(node, ..)| node as usize);
                let gain = self.level.gain(from, &estimate);
                found = Some((Walk::along(nodes.collect::<Vec<_>>()), gain));
                break;
            }
            let (node, count, passed) = (state.0 as usize, state.1 as usize, state.2);
            let spent = estimate.minus(&self.to_finish[node][usize::from(passed)]);
            if passed && count == residue && (self.end_weight)(node).is_finite() {
                let ending = self.level.ending(node, &(self.end_weight)(node));
                search.offer(FINISHED, spent.plus(&ending));
            }
            for edge in self.graph.out_edges(node) {
                let spent = spent.plus(self.level.loss(edge));
                arrive(&mut search, self.graph.head(edge), count + 1, passed, spent);
            }
        }
        self.work += search.size();
        Ok(found)
    }
}
