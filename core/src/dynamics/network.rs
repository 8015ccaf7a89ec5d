//! A recurrence whose edges carry tokens, and the smaller one that its forks obey.
//!
//! A node with one edge is a *delay*: it repeats another node, later and by a constant. Most gates
//! of a circuit are delays, and so is all of a ring. Each run of them becomes one edge with more
//! tokens between the other nodes, the *forks*. What an edge hands on before its tokens are used up
//! comes from the start vector, and is kept apart as the *inputs* of the fork.

use std::ops::Range;

use crate::algebra::{Instance, Integers, Number, Scalar, Width, with_width};
use crate::budget::{MAX_TABLE_BYTES, work};
use crate::graph::{Digraph, NONE};

/// A run of delays that several edges share is cut after this many steps, if copying the runs would
/// take this many times the memory of the graph.
const LONGEST_SHARED_RUN: u64 = 64;

/// What the work on an edge of this graph counts for, from 1 to 5. In a large graph, an edge between
/// nodes that are far apart misses the cache.
pub(super) fn memory_cost(graph: &Digraph) -> u64 {
    const CACHED_NODES: usize = 1 << 15;
    if graph.node_count() <= CACHED_NODES {
        return 1;
    }
    let far = graph
        .edges()
        .filter(|&(tail, head)| tail.abs_diff(head) > CACHED_NODES / 8);
    1 + 4 * far.count() as u64 / graph.size()
}

/// x_i(n) = max over the edges i → j of weight/scale + x_j(n − tokens), and x(n) = v for n ≤ 0.
/// Edges may be parallel, and every cycle has a token.
#[derive(Clone, Copy)]
pub(crate) struct Recurrence<'a> {
    pub(crate) graph: &'a Digraph,
    pub(crate) weights: &'a Integers,
    /// `None` for a matrix, which has one token on every edge.
    pub(crate) tokens: Option<&'a [u32]>,
    pub(crate) scale: &'a Number,
}

impl<'a> Recurrence<'a> {
    pub(crate) fn of(instance: &'a Instance) -> Recurrence<'a> {
        Recurrence {
            graph: instance.graph(),
            weights: instance.weights(),
            tokens: None,
            scale: instance.scale(),
        }
    }
}

/// x(0) in the unit of the weights: integers, or −∞.
#[derive(Debug)]
pub(crate) struct Start {
    pub(super) entries: Integers,
    /// Bounds the finite ones.
    pub(super) magnitude: Number,
}

impl Start {
    pub(super) fn new(entries: impl Iterator<Item = Number> + Clone) -> Start {
        let finite = entries
            .clone()
            .filter(|entry| entry.is_finite() && !entry.is_zero());
        let magnitude = finite
            .map(|entry| entry.abs())
            .fold(Number::ZERO, Number::max);
        let entries = with_width!(Width::holding(&magnitude), T => T::pack(entries.map(|entry| T::from_number(&entry)).collect()));
        Start { entries, magnitude }
    }
}

/// A graph with an integer weight and a number of tokens on each edge.
#[derive(Clone, Debug)]
pub(super) struct TimedGraph {
    pub(super) graph: Digraph,
    pub(super) weights: Integers,
    pub(super) tokens: Vec<u32>,
}

impl TimedGraph {
    /// The graph of a matrix, with one token on each edge.
    pub(super) fn of_matrix(graph: &Digraph, weights: &Integers) -> TimedGraph {
        TimedGraph {
            graph: graph.clone(),
            weights: weights.clone(),
            tokens: vec![1; graph.edge_count()],
        }
    }

    pub(super) fn total_tokens(&self) -> u64 {
        self.tokens.iter().copied().map(u64::from).sum()
    }

    pub(super) fn most_tokens(&self) -> u32 {
        self.tokens.iter().copied().max().unwrap_or(0)
    }
}

/// A recurrence in integers, with its delays contracted.
#[derive(Debug)]
pub(super) struct Network {
    pub(super) full: TimedGraph,
    /// The graph of the forks. Its edges keep the order of `full`.
    pub(super) core: TimedGraph,
    /// The node of each fork, and the first edge of each run.
    pub(super) forks: Vec<u32>,
    origins: Vec<u32>,
    /// For each node: x(n) = offset + x_fork(n − lag) for n > lag.
    pub(super) sources: Vec<Source>,
    pub(super) offsets: Integers,
    /// The delays, each after the node that it repeats.
    pub(super) delays: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub(super) fork: u32,
    pub(super) lag: u32,
}

impl Network {
    /// The recurrence with its weights multiplied by `factor`. O(N + E).
    pub(super) fn new(recurrence: Recurrence<'_>, factor: &Number) -> Network {
        let graph = recurrence.graph;
        let full = TimedGraph {
            graph: graph.clone(),
            weights: recurrence.weights.scaled(factor).into_owned(),
            tokens: (recurrence.tokens).map_or_else(|| vec![1; graph.edge_count()], Vec::from),
        };
        let (delays, is_fork) = find_delays(&full);
        let forks: Vec<u32> = (0..graph.node_count() as u32)
            .filter(|&node| is_fork[node as usize])
            .collect();
        let mut sources = vec![Source { fork: 0, lag: 0 }; graph.node_count()];
        for (&node, fork) in forks.iter().zip(0..) {
            sources[node as usize].fork = fork;
        }
        let only_edge = |node: u32| graph.out_edges(node as usize).start;
        for &node in &delays {
            let Source { fork, lag } = sources[graph.head(only_edge(node))];
            let lag = lag + full.tokens[only_edge(node)];
            sources[node as usize] = Source { fork, lag };
        }
        let core = graph.subgraph(forks.iter().map(|&node| node as usize), |_, edge| {
            Some(sources[graph.head(edge)].fork)
        });
        let runs = core.origins.iter().map(|&edge| edge as usize);
        let tokens = (runs.clone())
            .map(|edge| full.tokens[edge] + sources[graph.head(edge)].lag)
            .collect();
        let bound = full.weights.magnitude().times(&(delays.len() + 1).into());
        let (offsets, weights) = with_width!(Width::holding(&bound), T => {
            let weights = full.weights.at_width::<T>();
            let mut offsets = vec![T::ZERO; graph.node_count()];
            let run = |offsets: &[T], edge: usize| weights[edge].plus(&offsets[graph.head(edge)]);
            delays.iter().for_each(|&node| offsets[node as usize] = run(&offsets, only_edge(node)));
            let weights = runs.map(|edge| run(&offsets, edge)).collect();
            (T::pack(offsets), T::pack(weights))
        });
        Network {
            core: TimedGraph {
                graph: core.graph,
                weights,
                tokens,
            },
            origins: core.origins,
            full,
            forks,
            sources,
            offsets,
            delays,
        }
    }

    pub(super) fn is_fork(&self, node: usize) -> bool {
        self.forks[self.sources[node].fork as usize] as usize == node
    }

    /// The edges of `full` that make up an edge of `core`.
    pub(super) fn run(&self, edge: usize) -> impl Iterator<Item = usize> {
        let graph = &self.full.graph;
        std::iter::successors(Some(self.origins[edge] as usize), move |&edge| {
            let head = graph.head(edge);
            (!self.is_fork(head)).then(|| graph.out_edges(head).start)
        })
    }

    /// Bounds the inputs of the forks, unless there are too many to store.
    pub(super) fn input_magnitude(&self, start: &Start) -> Option<Number> {
        let part_of_run = self
            .core
            .weights
            .magnitude()
            .plus(&self.offsets.magnitude());
        let bound = start.magnitude.plus(&part_of_run);
        let count = self.input_counts().sum::<usize>() as u64;
        (work([count, Width::bytes(&bound).max(8)]) <= MAX_TABLE_BYTES).then_some(bound)
    }

    /// How many inputs each fork has: one for each time up to the most tokens on one of its edges.
    fn input_counts(&self) -> impl Iterator<Item = usize> {
        let tokens = |fork: usize| &self.core.tokens[self.core.graph.out_edges(fork)];
        (0..self.forks.len()).map(move |fork| {
            tokens(fork)
                .iter()
                .max()
                .map_or(0, |&most| most as usize + 1)
        })
    }

    /// The inputs of the forks, for a `start` in the unit of the weights.
    pub(super) fn inputs<T: Scalar>(&self, start: &[T]) -> Inputs<T> {
        let (full, core) = (&self.full, &self.core);
        let mut inputs = Inputs::new(self.input_counts());
        let (weights, offsets) = (core.weights.at_width::<T>(), self.offsets.at_width::<T>());
        // For each node: the next of its run, its lag, and what a walk gains by ending there.
        let stop = |(node, (entry, offset)): (usize, (&T, &T))| {
            (
                NONE,
                self.sources[node].lag,
                T::ZERO.minus(offset).plus(entry).settled(),
            )
        };
        let mut stops: Vec<(u32, u32, T)> = (start.iter().zip(offsets.iter()).enumerate())
            .map(stop)
            .collect();
        for node in self.delays.iter().map(|&node| node as usize) {
            stops[node].0 = full.graph.successors(node)[0];
        }
        for fork in 0..self.forks.len() {
            let row = inputs.of_mut(fork);
            for edge in core.graph.out_edges(fork) {
                let mut stop = &stops[full.graph.head(self.origins[edge] as usize)];
                for time in 1..=core.tokens[edge] {
                    while core.tokens[edge] - stop.1 < time {
                        stop = &stops[stop.0 as usize];
                    }
                    let (offer, entry) = (
                        weights[edge].plus(&stop.2).settled(),
                        &mut row[time as usize],
                    );
                    *entry = offer.max(std::mem::replace(entry, T::BOTTOM));
                }
            }
        }
        inputs
    }
}

/// The delays, each after the node that it repeats, and whether each node is a fork.
fn find_delays(full: &TimedGraph) -> (Vec<u32>, Vec<bool>) {
    let (graph, total) = (&full.graph, full.total_tokens());
    let mut entering = vec![0_u8; graph.node_count()];
    graph
        .edges()
        .for_each(|(_, head)| entering[head] = entering[head].saturating_add(1));
    let contract = |longest: u64| {
        // The steps from a node to its fork, where an edge without tokens counts for one.
        let mut spans = vec![0_u64; graph.node_count()];
        let mut walked = vec![false; graph.node_count()];
        let (mut delays, mut path) = (Vec::new(), Vec::new());
        for first in 0..graph.node_count() {
            let mut node = first;
            while !walked[node] && graph.out_edges(node).len() == 1 {
                walked[node] = true;
                path.push(node);
                node = graph.head(graph.out_edges(node).start);
            }
            // A path that ends on itself has closed a ring, and `node` stays as its one fork. The
            // nodes after it on the path lead to it, so they come first all the same.
            for delay in path.drain(..).rev().filter(|&delay| delay != node) {
                let edge = graph.out_edges(delay).start;
                let span = spans[graph.head(edge)] + u64::from(full.tokens[edge].max(1));
                if total <= u32::MAX.into() && (span <= longest || entering[delay] < 2) {
                    spans[delay] = span;
                    delays.push(delay as u32);
                }
            }
        }
        let copied = graph.edges().filter(|&(tail, _)| spans[tail] == 0);
        let copied = copied.fold(0, |sum: u64, (_, head)| sum.saturating_add(spans[head]));
        (
            delays,
            spans.iter().map(|&span| span == 0).collect(),
            copied,
        )
    };
    let (delays, is_fork, copied) = contract(u64::MAX);
    if copied <= LONGEST_SHARED_RUN * (graph.size() + total) {
        return (delays, is_fork);
    }
    let (delays, is_fork, _) = contract(LONGEST_SHARED_RUN);
    (delays, is_fork)
}

/// For each node, the weights of the walks that end there after 0, 1, 2, … more steps. With them
/// x_i(n) = input_i(n) ⊕ max (weight + x_j(n − tokens)) at all times, from −∞ before.
pub(super) struct Inputs<T> {
    first: Vec<usize>,
    values: Vec<T>,
}

impl<T: Scalar> Inputs<T> {
    /// That many for each node, all −∞.
    pub(super) fn new(counts: impl Iterator<Item = usize>) -> Inputs<T> {
        let mut first = vec![0];
        counts.for_each(|count| first.push(first[first.len() - 1] + count));
        Inputs {
            values: vec![T::BOTTOM; first[first.len() - 1]],
            first,
        }
    }

    fn range(&self, node: usize) -> Range<usize> {
        self.first[node]..self.first[node + 1]
    }

    pub(super) fn of(&self, node: usize) -> &[T] {
        &self.values[self.range(node)]
    }

    pub(super) fn of_mut(&mut self, node: usize) -> &mut [T] {
        let range = self.range(node);
        &mut self.values[range]
    }
}
