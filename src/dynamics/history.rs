//! Steps a recurrence with tokens.
//!
//! Each node keeps as many of its values as the edges into it look back, in a ring whose length is a
//! power of two. Several orbits, the *lanes*, can share one pass over the edges.

use super::network::{Inputs, TimedGraph};
use super::terms::{Stop, fits};
use crate::algebra::{Number, Scalar, Width};
use crate::budget::{MAX_TABLE_BYTES, work};
use crate::graph::Components;

/// The latest values of every node.
pub(super) struct History<T, const LANES: usize> {
    /// The nodes, each after those that it waits for without a token, and their numbers of edges.
    rows: Vec<(u32, u32)>,
    /// Row by row: the ring of the head, the tokens and the weight.
    edges: Vec<(Ring, u32, T)>,
    rings: Vec<Ring>,
    values: Vec<[T; LANES]>,
    pub(super) time: u64,
}

#[derive(Clone, Copy)]
struct Ring {
    first: u32,
    mask: u32,
}

impl Ring {
    #[inline]
    fn at(self, time: u64) -> usize {
        (self.first + (time as u32 & self.mask)) as usize
    }
}

/// The work of one step with numbers up to `bound`.
pub(super) fn step_work(whole: &TimedGraph, bound: &Number) -> u64 {
    work([2, whole.graph.size() + 5, Width::cost(bound)])
}

impl<T: Scalar, const LANES: usize> History<T, LANES> {
    /// At time 0, with all values −∞. It will take at most `steps` steps, from values and inputs up
    /// to `magnitude`.
    pub(super) fn new(whole: &TimedGraph, magnitude: &Number, steps: u64) -> Result<Self, Stop> {
        let TimedGraph {
            graph,
            weights,
            tokens,
        } = whole;
        let bound = reach(whole, magnitude, steps);
        fits::<T>(&bound)?;
        let mut lengths = vec![1_u64; graph.node_count()];
        for ((_, head), &count) in graph.edges().zip(tokens) {
            lengths[head] = lengths[head].max((u64::from(count) + 1).next_power_of_two());
        }
        let total = lengths.iter().sum();
        if work([total, LANES as u64, Width::bytes(&bound).max(8)]) > MAX_TABLE_BYTES {
            return Err(Stop::Budget);
        }
        let ring = |end: &mut u32, &length: &u64| {
            *end += length as u32;
            Some(Ring {
                first: *end - length as u32,
                mask: length as u32 - 1,
            })
        };
        let rings: Vec<Ring> = lengths.iter().scan(0, ring).collect();
        let degree = |node: u32| graph.out_edges(node as usize).len() as u32;
        let mut nodes: Vec<u32> = (0..graph.node_count() as u32).collect();
        if tokens.contains(&0) {
            let order = Components::of(&graph.filter_edges(|_, edge| tokens[edge] == 0).graph);
            (nodes.iter_mut()).for_each(|node| *node = order.members(*node as usize)[0]);
        } else {
            // Runs of equal degree keep the branches predictable, so that cache misses overlap.
            (nodes.chunks_mut(4096)).for_each(|block| block.sort_by_key(|&node| degree(node)));
        }
        let nodes = nodes.into_iter();
        let weights = weights.at_width::<T>();
        let edges = nodes
            .clone()
            .flat_map(|node| graph.out_edges(node as usize));
        Ok(History {
            edges: (edges
                .map(|edge| (rings[graph.head(edge)], tokens[edge], weights[edge].clone())))
            .collect(),
            rows: (nodes.map(|node| (node, degree(node)))).collect(),
            rings,
            values: vec![[T::BOTTOM; LANES]; total as usize],
            time: 0,
        })
    }

    /// Puts one lane at the `start`, now and at all earlier times.
    pub(super) fn restart(&mut self, lane: usize, start: &[T]) {
        for (ring, entry) in self.rings.iter().zip(start) {
            let values = &mut self.values[ring.first as usize..][..=ring.mask as usize];
            values
                .iter_mut()
                .for_each(|lanes| lanes[lane].clone_from(entry));
        }
    }

    /// The present value of a node.
    #[inline]
    pub(super) fn get(&self, node: usize) -> &[T; LANES] {
        &self.values[self.rings[node].at(self.time)]
    }

    /// O(N + E).
    pub(super) fn advance(&mut self, inputs: Option<&Inputs<T>>) {
        self.time += 1;
        let mut edges = self.edges.iter();
        for &(node, degree) in &self.rows {
            let input = inputs.and_then(|inputs| inputs.of(node as usize).get(self.time as usize));
            let mut best: [T; LANES] = std::array::from_fn(|_| input.cloned().unwrap_or(T::BOTTOM));
            for (ring, tokens, weight) in edges.by_ref().take(degree as usize) {
                let earlier = &self.values[ring.at(self.time.wrapping_sub((*tokens).into()))];
                for (best, earlier) in best.iter_mut().zip(earlier) {
                    *best = weight.plus(earlier).max(std::mem::replace(best, T::BOTTOM));
                }
            }
            self.values[self.rings[node as usize].at(self.time)] = best.map(T::settled);
        }
    }
}

/// Bounds the finite values of an orbit for that many `steps`. A step adds one edge with tokens to a
/// walk, and fewer than N without.
pub(super) fn reach(whole: &TimedGraph, magnitude: &Number, steps: u64) -> Number {
    let edges = if whole.tokens.contains(&0) {
        whole.graph.node_count()
    } else {
        1
    };
    let step = whole.weights.magnitude().times(&edges.into());
    step.times(&Number::from(steps).plus(&Number::ONE))
        .plus(magnitude)
}
