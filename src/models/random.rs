//! Random graphs that repeat for a seed. A ring through all nodes makes a graph irreducible, and a
//! parent among the earlier nodes for each node makes it a tree.

use std::collections::HashSet;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::InstanceBuilder;

/// Weights and the entries of the vector are drawn from 0 to this.
const LARGEST: i64 = 99;
/// Edges for each node of a sparse graph.
const DEGREE: usize = 3;

pub(super) struct Random(Xoshiro256PlusPlus);

impl Random {
    /// Each size has a stream of its own, so an instance is the same alone and in a range.
    pub(super) fn new(nodes: usize, seed: u64) -> Random {
        let mixed = Xoshiro256PlusPlus::seed_from_u64(seed).random::<u64>() ^ nodes as u64;
        Random(Xoshiro256PlusPlus::seed_from_u64(mixed))
    }

    pub(super) fn weight(&mut self) -> i64 {
        self.0.random_range(0..=LARGEST)
    }

    /// A ring in random order, and further distinct edges up to three for each node.
    pub(super) fn sparse(&mut self, nodes: usize, builder: &mut InstanceBuilder) {
        let mut order: Vec<usize> = (0..nodes).collect();
        order.shuffle(&mut self.0);
        let mut ring = (0..nodes).map(|place| (order[place], order[(place + 1) % nodes]));
        let wanted = nodes * DEGREE.min(nodes);
        let mut chosen = HashSet::with_capacity(wanted);
        while chosen.len() < wanted {
            let (tail, head) = (ring.next())
                .unwrap_or_else(|| (self.0.random_range(0..nodes), self.0.random_range(0..nodes)));
            if chosen.insert((tail as u32, head as u32)) {
                builder.integer_edge(tail, head, self.weight());
            }
        }
    }

    /// The edges of a random recursive tree, each in a random direction.
    pub(super) fn tree(&mut self, nodes: usize) -> Vec<(usize, usize)> {
        let edge = |child: usize| {
            let parent = self.0.random_range(0..child);
            if self.0.random() {
                (parent, child)
            } else {
                (child, parent)
            }
        };
        (1..nodes).map(edge).collect()
    }
}
