//! Steps one orbit of a recurrence, or several side by side, the *lanes*.
//!
//! A matrix needs only the last state. With other tokens, each node keeps as many of its values as the
//! edges into it look back, in a ring whose length is a power of two.

use std::collections::VecDeque;

use super::network::{Inputs, TimedGraph, memory_cost};
use super::stepper::Stepper;
use super::terms::{Stop, fits};
use crate::algebra::{Number, Scalar, Width};
use crate::budget::{MAX_TABLE_BYTES, work};
use crate::graph::{Components, Digraph};

/// To spare the steps of a lane, the states of a matrix are kept with up to this many entries for each
/// node and edge.
const KEPT_ENTRIES: u64 = 16;

/// The latest values of every node.
pub(super) struct History<T, const LANES: usize> {
    store: Store<T, LANES>,
    /// What a value takes in memory, with the digits of a big integer.
    entry_bytes: u64,
    pub(super) time: u64,
    /// By how many steps lane 0 only repeats the last lane, or 0; and the states in between.
    lag: usize,
    between: VecDeque<Vec<T>>,
}

enum Store<T, const LANES: usize> {
    States(Stepper<T>, [Vec<T>; LANES]),
    Rings {
        /// The nodes, each after those that it waits for without a token, and their numbers of edges.
        rows: Vec<(u32, u32)>,
        /// Row by row: the ring of the head, the tokens and the weight.
        edges: Vec<(Ring, u32, T)>,
        rings: Vec<Ring>,
        values: Vec<[T; LANES]>,
    },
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

fn is_matrix(whole: &TimedGraph) -> bool {
    whole.tokens.iter().all(|&count| count == 1)
}

/// The work of one step from values up to `magnitude`.
pub(super) fn step_work(whole: &TimedGraph, magnitude: &Number) -> u64 {
    let cost = if is_matrix(whole) {
        1
    } else {
        2 * memory_cost(&whole.graph)
    };
    work([
        cost,
        whole.graph.size() + 10,
        Width::cost(&reach(whole, magnitude, 0)),
    ])
}

/// Bounds the finite values of an orbit for that many `steps`. A step adds one edge with tokens to a
/// walk, and fewer than N without.
fn reach(whole: &TimedGraph, magnitude: &Number, steps: u64) -> Number {
    let edges = if whole.tokens.contains(&0) {
        whole.graph.node_count()
    } else {
        1
    };
    let edges = Number::from(steps + 1).times(&edges.into());
    whole.weights.magnitude().times(&edges).plus(magnitude)
}

impl<T: Scalar, const LANES: usize> History<T, LANES> {
    /// At time 0, with all values −∞. It will take at most `steps` steps, from values and inputs up
    /// to `magnitude`.
    pub(super) fn new(whole: &TimedGraph, magnitude: &Number, steps: u64) -> Result<Self, Stop> {
        let (graph, tokens) = (&whole.graph, &whole.tokens);
        let bound = reach(whole, magnitude, steps);
        fits::<T>(&bound)?;
        let entry_bytes = Width::bytes(&bound).max(8);
        let weights = whole.weights.at_width::<T>();
        if is_matrix(whole) {
            let states = std::array::from_fn(|_| vec![T::BOTTOM; graph.node_count()]);
            let store = Store::States(Stepper::new(graph, &weights), states);
            return Ok(History::of(store, entry_bytes));
        }
        let mut lengths = vec![1_u64; graph.node_count()];
        for ((_, head), &count) in graph.edges().zip(tokens) {
            lengths[head] = lengths[head].max((u64::from(count) + 1).next_power_of_two());
        }
        let total = lengths.iter().sum();
        if work([total, LANES as u64, entry_bytes]) > MAX_TABLE_BYTES {
            return Err(Stop::Budget);
        }
        let ring = |end: &mut u32, &length: &u64| {
            let (first, mask) = (*end, length as u32 - 1);
            *end += mask + 1;
            Some(Ring { first, mask })
        };
        let rings: Vec<Ring> = lengths.iter().scan(0, ring).collect();
        let order = Components::of(&graph.filter_edges(|_, edge| tokens[edge] == 0).graph);
        let nodes = (0..order.count()).map(|id| order.members(id)[0] as usize);
        let edge = |edge: usize| (rings[graph.head(edge)], tokens[edge], weights[edge].clone());
        let row = |node: usize| (node as u32, graph.out_edges(node).len() as u32);
        let store = Store::Rings {
            edges: (nodes
                .clone()
                .flat_map(|node| graph.out_edges(node))
                .map(edge))
            .collect(),
            rows: nodes.map(row).collect(),
            values: vec![[T::BOTTOM; LANES]; total as usize],
            rings,
        };
        Ok(History::of(store, entry_bytes))
    }

    fn of(store: Store<T, LANES>, entry_bytes: u64) -> Self {
        History {
            store,
            entry_bytes,
            time: 0,
            lag: 0,
            between: VecDeque::new(),
        }
    }

    /// Says that lane 0 will be the orbit of the last lane, that many steps behind.
    pub(super) fn expect_lag(&mut self, lag: u64, graph: &Digraph) {
        let most = (KEPT_ENTRIES * graph.size()).min(MAX_TABLE_BYTES / self.entry_bytes);
        let is_kept = work([lag, graph.node_count() as u64]) <= most;
        self.lag = if is_kept { lag as usize } else { 0 };
    }

    /// Puts one lane at the `start`, now and at all earlier times.
    pub(super) fn restart(&mut self, lane: usize, start: &[T]) {
        match &mut self.store {
            Store::States(stepper, states) => states[lane] = stepper.arrange(start),
            Store::Rings { rings, values, .. } => {
                for (ring, entry) in rings.iter().zip(start) {
                    let values = &mut values[ring.first as usize..][..=ring.mask as usize];
                    values.iter_mut().for_each(|all| all[lane] = entry.clone());
                }
            }
        }
    }

    /// The present value of a node.
    #[inline(always)]
    pub(super) fn get(&self, node: usize, lane: usize) -> &T {
        match &self.store {
            Store::States(stepper, states) => &states[lane][stepper.place(node)],
            Store::Rings { rings, values, .. } => &values[rings[node].at(self.time)][lane],
        }
    }

    /// O(N + E).
    pub(super) fn advance(&mut self, inputs: Option<&Inputs<T>>) {
        self.time += 1;
        let time = self.time;
        let input = |node: usize| inputs.and_then(|inputs| inputs.of(node).get(time as usize));
        let take = |entry: &mut T| std::mem::replace(entry, T::BOTTOM);
        match &mut self.store {
            Store::States(stepper, states) => {
                if self.lag > 0 {
                    self.between.push_back(states[LANES - 1].clone());
                    if self.between.len() == self.lag {
                        states[0] = self.between.pop_front().unwrap_or_default();
                    }
                }
                for state in &mut states[self.lag.min(1)..] {
                    stepper.advance(state);
                    // Positive edges have lifted −∞.
                    state
                        .iter_mut()
                        .for_each(|entry| *entry = take(entry).settled());
                    for node in (0..state.len()).take_while(|_| time == 1) {
                        let entry = &mut state[stepper.place(node)];
                        *entry = take(entry).max(input(node).cloned().unwrap_or(T::BOTTOM));
                    }
                }
            }
            Store::Rings {
                rows,
                edges,
                rings,
                values,
            } => {
                let mut edges = edges.iter();
                for &(node, degree) in &*rows {
                    let input = input(node as usize).cloned().unwrap_or(T::BOTTOM);
                    let mut best: [T; LANES] = std::array::from_fn(|_| input.clone());
                    for (ring, tokens, weight) in edges.by_ref().take(degree as usize) {
                        let earlier = &values[ring.at(time.wrapping_sub((*tokens).into()))];
                        for (best, earlier) in best.iter_mut().zip(earlier) {
                            *best = weight.plus(earlier).max(take(best));
                        }
                    }
                    values[rings[node as usize].at(time)] = best.map(T::settled);
                }
            }
        }
    }
}
