//! Graphs whose edges have a weight and a number of tokens.

use crate::algebra::{Instance, Integers, Number, Scalar, with_width};
use crate::graph::Digraph;

/// x_i(n) = max over the edges i → j of weight/scale + x_j(n − tokens), for n ≥ 1.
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

/// A graph with an integer weight and a number of tokens on each edge.
#[derive(Clone, Debug)]
pub(crate) struct TimedGraph {
    pub(crate) graph: Digraph,
    pub(crate) weights: Integers,
    pub(crate) tokens: Vec<u32>,
}

impl TimedGraph {
    /// The graph of a recurrence, with its weights multiplied by `factor`.
    pub(crate) fn of(recurrence: Recurrence<'_>, factor: &Number) -> TimedGraph {
        let Recurrence { graph, tokens, .. } = recurrence;
        TimedGraph {
            graph: graph.clone(),
            weights: recurrence.weights.scaled(factor).into_owned(),
            tokens: tokens.map_or_else(|| vec![1; graph.edge_count()], Vec::from),
        }
    }

    /// The graph of a matrix, with one token on each edge.
    pub(crate) fn of_matrix(graph: &Digraph, weights: &Integers) -> TimedGraph {
        TimedGraph {
            graph: graph.clone(),
            weights: weights.clone(),
            tokens: vec![1; graph.edge_count()],
        }
    }

    /// The same, where each node has an edge that is not negative. A node that had none gets one of
    /// weight 0 to one more node, the last, whose own edge is a loop of weight 0.
    ///
    /// If that node starts at 0 it stays there. Then x ≥ 0 passes from each time to the next.
    pub(crate) fn with_zero_node(self) -> TimedGraph {
        let (graph, zero) = (&self.graph, self.graph.node_count());
        with_width!(self.weights.width(), T => {
            let weights = self.weights.at_width::<T>();
            let can_fall = |&node: &usize| weights[graph.out_edges(node)].iter().all(|weight| *weight < T::ZERO);
            let added: Vec<usize> = (0..zero).filter(can_fall).collect();
            if added.is_empty() {
                return self;
            }
            let ends = graph.edges().chain(added.into_iter().chain([zero]).map(|node| (node, zero)));
            let ends: Vec<(u32, u32)> = ends.map(|(tail, head)| (tail as u32, head as u32)).collect();
            let whole = Digraph::multigraph(zero + 1, &ends);
            let origins = whole.origins.iter().map(|&edge| edge as usize);
            TimedGraph {
                weights: T::pack(origins.clone().map(|edge| weights.get(edge).cloned().unwrap_or(T::ZERO)).collect()),
                tokens: origins.map(|edge| self.tokens.get(edge).copied().unwrap_or(1)).collect(),
                graph: whole.graph,
            }
        })
    }

    pub(crate) fn total_tokens(&self) -> u64 {
        self.tokens.iter().copied().map(u64::from).sum()
    }

    pub(crate) fn most_tokens(&self) -> u32 {
        self.tokens.iter().copied().max().unwrap_or(0)
    }

    /// Bounds the finite values of an orbit after that many `steps`, from values up to `magnitude`.
    /// A step adds to a walk one edge with tokens, and fewer than N without.
    pub(crate) fn reach(&self, magnitude: &Number, steps: u64) -> Number {
        let edges = match self.tokens.contains(&0) {
            true => self.graph.node_count(),
            false => 1,
        };
        let edges = Number::from(steps + 1).times(&edges.into());
        self.weights.magnitude().times(&edges).plus(magnitude)
    }
}

/// What the work on an edge of this graph counts for, from 1 to 5. In a large graph, an edge between
/// nodes that are far apart misses the cache.
pub(crate) fn memory_cost(graph: &Digraph) -> u64 {
    const CACHED_NODES: usize = 1 << 15;
    if graph.node_count() <= CACHED_NODES {
        return 1;
    }
    let far = graph
        .edges()
        .filter(|&(tail, head)| tail.abs_diff(head) > CACHED_NODES / 8);
    1 + 4 * far.count() as u64 / graph.size()
}
