//! An event graph whose arcs change their heads and tokens in place, and its slowest cycle.

use crate::algebra::{Integers, Scalar, Width, common_denominator, with_width};
use crate::budget::{Budget, work};
use crate::graph::{Derived, Digraph};
use crate::spectral::Policy;
use crate::timing::Arc;
use crate::{Error, Number};

/// The work for each event and arc of an evaluation, beside the rounds of Howard's iteration.
const PASS_WORK: u64 = 8;

/// Which of the cycles with a ratio above this number are wanted.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// One of the largest ratio.
    Slowest(&'a Number),
    /// Those that turn up first, which takes far fewer rounds.
    Any(&'a Number),
}

/// A cycle with its ratio.
#[derive(Clone, Debug)]
pub(super) struct SlowCycle {
    /// From cause to effect.
    pub arcs: Vec<usize>,
    pub delay: Number,
    pub tokens: i128,
    /// +∞ for a deadlock.
    pub ratio: Number,
}

pub(super) struct Network {
    /// From causes to effects. Arcs that bind nothing end in one more node, which nothing leaves.
    graph: Digraph,
    /// The arc of each edge, and the edge of each arc.
    arcs: Vec<u32>,
    edges: Vec<u32>,
    /// Multiplied by `scale`.
    delays: Integers,
    scale: Number,
    tokens: Vec<i64>,
    policy: Policy,
    /// The nodes, each after the tails of its edges without tokens. Empty once such an edge is new.
    order: Vec<u32>,
}

impl Network {
    pub(super) fn new(events: usize, list: &[Arc]) -> Result<Network, Error> {
        let ends: Vec<_> = (list.iter())
            .map(|arc| (arc.from as u32, arc.to as u32))
            .collect();
        let Derived { graph, origins } = Digraph::multigraph(events + 1, &ends);
        let mut edges = vec![0; list.len()];
        for (edge, &arc) in origins.iter().enumerate() {
            edges[arc as usize] = edge as u32;
        }
        let in_order = || origins.iter().map(|&arc| &list[arc as usize]);
        let scale = common_denominator(in_order().map(|arc| arc.delay.denominator()), list.len())?;
        let delays: Vec<_> = in_order().map(|arc| arc.delay.times(&scale)).collect();
        let delays = Integers::from_numbers(&delays);
        // At the width of the tokens, Howard's iteration copies neither list.
        let width = delays.width().max(Width::I64);
        Ok(Network {
            delays: with_width!(width, T => T::pack(delays.at_width::<T>().into_owned())),
            tokens: in_order().map(|arc| arc.tokens as i64).collect(),
            graph,
            arcs: origins,
            edges,
            scale,
            policy: Policy::default(),
            order: Vec::new(),
        })
    }

    /// Gives an arc another head and other tokens, or with `None` takes it out.
    pub(super) fn redirect(&mut self, arc: usize, to: Option<(usize, u64)>) {
        let edge = self.edges[arc] as usize;
        let (head, tokens) = to.unwrap_or((self.graph.node_count() - 1, 1));
        if tokens == 0 && (self.tokens[edge], self.graph.head(edge)) != (0, head) {
            self.order.clear();
        }
        self.graph.set_head(edge, head);
        self.tokens[edge] = tokens as i64;
    }

    /// Deadlocks, or else the cycles that are wanted.
    pub(super) fn slow_cycles(
        &mut self,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Vec<SlowCycle> {
        let (floor, any) = match wanted {
            Wanted::Slowest(floor) => (floor.times(&self.scale), false),
            Wanted::Any(floor) => (floor.times(&self.scale), true),
        };
        budget.charge(work([PASS_WORK, self.graph.size()]));
        let mut found = Vec::new();
        if self.order.is_empty() {
            budget.charge(work([PASS_WORK, self.graph.size()]));
            found = self.sort(if any { self.tokens.len() } else { 1 });
        }
        if found.is_empty() {
            let (graph, tokens) = (
                (&self.graph, &*self.order),
                Integers::I64(std::mem::take(&mut self.tokens)),
            );
            found = (self.policy).cycles_above((&floor, any), graph, &self.delays, &tokens, budget);
            if let Integers::I64(tokens) = tokens {
                self.tokens = tokens;
            }
        }
        found.iter().map(|edges| self.cycle(edges)).collect()
    }

    /// Orders the nodes by a depth-first search, or gives cycles without tokens until they have `room` edges.
    fn sort(&mut self, mut room: usize) -> Vec<Vec<u32>> {
        let nodes = self.graph.node_count();
        let (mut is_seen, mut is_open) = (vec![false; nodes], vec![false; nodes]);
        // The path from the root: each node with its edges that are still to be followed.
        let (mut path, mut deadlocks) = (Vec::new(), Vec::new());
        for root in (0..nodes).rev() {
            let mut next = Some(root).filter(|&root| !is_seen[root]);
            loop {
                if let Some(node) = next.take() {
                    (is_seen[node], is_open[node]) = (true, true);
                    path.push((node, self.graph.out_edges(node)));
                }
                let Some((node, edges)) = path.last_mut() else {
                    break;
                };
                match edges
                    .find(|&edge| self.tokens[edge] == 0)
                    .map(|edge| self.graph.head(edge))
                {
                    Some(head) if is_open[head] && room > 0 => {
                        let start = path.iter().rposition(|step| step.0 == head).unwrap_or(0);
                        room = room.saturating_sub(path.len() - start);
                        deadlocks.push(
                            path[start..]
                                .iter()
                                .map(|(_, left)| left.start as u32 - 1)
                                .collect(),
                        );
                    }
                    Some(head) => next = Some(head).filter(|&head| !is_seen[head]),
                    None => {
                        is_open[*node] = false;
                        self.order.push(*node as u32);
                        path.pop();
                    }
                }
            }
        }
        self.order.reverse();
        if !deadlocks.is_empty() {
            self.order.clear();
        }
        deadlocks
    }

    fn cycle(&self, edges: &[u32]) -> SlowCycle {
        let edges = || edges.iter().map(|&edge| edge as usize);
        let delay = self.delays.sum(edges()).over(&self.scale);
        let tokens: i128 = edges().map(|edge| i128::from(self.tokens[edge])).sum();
        SlowCycle {
            arcs: edges().map(|edge| self.arcs[edge] as usize).collect(),
            ratio: if tokens == 0 {
                Number::INF
            } else {
                delay.over(&tokens.into())
            },
            delay,
            tokens,
        }
    }
}
