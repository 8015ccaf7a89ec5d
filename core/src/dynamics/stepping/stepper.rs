//! One step of a recurrence: from the values up to time n − 1 to those at time n.
//!
//! The last few states are kept as the rows of a *window*, with one column for each node. There
//! are three kinds of edge:
//!
//! - A *short* edge reads the window. Every edge of a matrix is short. Nodes with two or three edges
//!   would make a loop over nodes mispredict at every node. So the columns are sorted by falling
//!   degree, and the edges stored as jagged diagonals: the first edge of every node, then the second
//!   edge of every node that has one, and so on. Each diagonal is one long loop that vectorises.
//! - A *long* edge has more tokens than the window has rows. It reads a ring buffer, in which its head
//!   keeps as many values as are needed.
//! - An edge without tokens reads the new state. These edges form no cycle, so they go last, each
//!   after those of its head.

use std::cmp::Reverse;
use std::mem::replace;

use crate::algebra::{Number, Scalar, Width, kernel};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::dynamics::recurrence::{History, Inputs, TimedGraph, memory_cost};
use crate::graph::Components;

/// Up to this many nodes and edges, a graph stays in cache, and so does a window of this many values.
const CACHED: u64 = 1 << 17;
/// The most rows of a window.
const DEEPEST: u64 = 64;

/// A search by stepping, which pauses when its budget runs out.
pub(crate) trait Stepping {
    /// Goes on from where it paused, and says whether it has its answer.
    fn resume(&mut self, budget: &mut Budget) -> bool;
    /// The work that it would still take to get to this time.
    fn work_until(&self, time: u64) -> u64;
}

/// An orbit at one time, with as much of its past as the edges read.
#[derive(Clone)]
pub(crate) struct Stepper<T> {
    pub(crate) time: u64,
    /// The column of each node.
    columns: Vec<u32>,
    /// Rows of states, of which the last `depth` are the window. The last of all is the present.
    states: Vec<T>,
    depth: usize,
    short: Diagonals<T>,
    /// The column of the tail, the ring of the head, the tokens and the weight.
    long: Vec<(u32, Ring, u32, T)>,
    /// The columns that have a ring, and the values in all rings.
    rings: Vec<(u32, Ring)>,
    buffer: Vec<T>,
    /// The columns of the tail and the head, and the weight, in an order in which they can be taken.
    instant: Vec<(u32, u32, T)>,
    /// No value from time 1 on is below this.
    least: T,
    /// Whether an edge is positive, so that a sum with −∞ can rise above [`Scalar::BOTTOM`].
    has_positive_edge: bool,
}

/// A part of the buffer whose length is a power of two.
#[derive(Clone, Copy)]
struct Ring {
    first: u32,
    mask: u32,
}

impl Ring {
    #[inline]
    fn at(self, time: u32) -> usize {
        (self.first + (time & self.mask)) as usize
    }
}

/// The short edges, as jagged diagonals.
#[derive(Clone)]
struct Diagonals<T> {
    lengths: Vec<usize>,
    /// For each edge, the place in the window that it reads, and its weight.
    places: Vec<u32>,
    weights: Vec<T>,
    gathered: Vec<T>,
}

/// The rows of the window: as many as the edges read, if those stay in cache.
fn depth(timed: &TimedGraph) -> u32 {
    let most = (CACHED / timed.graph.node_count() as u64).min(DEEPEST);
    timed.most_tokens().min(most as u32).max(1)
}

/// The work of one step with numbers up to `bound`.
pub(crate) fn step_work(timed: &TimedGraph, bound: &Number) -> u64 {
    let (graph, short) = (&timed.graph, 1..=depth(timed));
    let edges_per_unit = match graph.size() <= CACHED && Width::holding(bound) <= Width::I64 {
        true => 6,
        false => 2,
    };
    let others = match (timed.tokens.iter())
        .filter(|count| !short.contains(count))
        .count()
    {
        0 => 0,
        // The rings miss the cache if they are long, wherever their nodes are.
        others if timed.total_tokens() > 8 * CACHED => {
            2 * others as u64 * memory_cost(graph).max(3)
        }
        others => 2 * others as u64 * memory_cost(graph),
    };
    work([
        graph.size() / edges_per_unit + others + 20,
        Width::cost(bound),
    ])
}

impl<T: Scalar> Stepper<T> {
    /// At time 0, after this `history`, or after −∞ throughout. `T` must hold `bound`, and that all
    /// values to come. `None` if the rings would take too much memory.
    pub(crate) fn new(
        timed: &TimedGraph,
        history: Option<&History<'_, T>>,
        bound: &Number,
    ) -> Option<Stepper<T>> {
        let (graph, tokens, depth) = (&timed.graph, &timed.tokens, depth(timed));
        let (nodes, weights) = (graph.node_count(), timed.weights.at_width::<T>());
        let is_short = |&edge: &usize| (1..=depth).contains(&tokens[edge]);
        let past = |node: usize, age: u32| history.map_or(T::BOTTOM, |past| past.at(node, age));

        // For each column: the number of short edges of its node, and the node.
        let degree = |node: usize| graph.out_edges(node).filter(is_short).count() as u32;
        let mut order: Vec<_> = (0..nodes).map(|node| (degree(node), node as u32)).collect();
        order.sort_by_key(|&(degree, _)| Reverse(degree));
        let mut columns = vec![0; nodes];
        (order.iter().zip(0..)).for_each(|(&(_, node), column)| columns[node as usize] = column);

        // A diagonal has an edge of each of the first columns. Each takes the edge after its last.
        let mut short = Diagonals {
            lengths: Vec::with_capacity(order[0].0 as usize),
            places: Vec::with_capacity(tokens.len()),
            weights: Vec::with_capacity(tokens.len()),
            gathered: vec![T::BOTTOM; nodes],
        };
        let edges = |&(_, node): &(u32, u32)| graph.out_edges(node as usize).start as u32;
        let mut next_edges: Vec<u32> = order.iter().map(edges).collect();
        for rank in 0..order[0].0 {
            let length = order.partition_point(|&(degree, _)| degree > rank);
            for next in &mut next_edges[..length] {
                let edge = (*next as usize..).find(is_short)?;
                *next = edge as u32 + 1;
                let row = depth - tokens[edge];
                short
                    .places
                    .push(row * nodes as u32 + columns[graph.head(edge)]);
                short.weights.push(weights[edge].clone());
            }
            short.lengths.push(length);
        }
        let mut states = Vec::with_capacity(rows(depth as usize, nodes) * nodes);
        for age in (0..depth).rev() {
            states.extend(order.iter().map(|&(_, node)| past(node as usize, age)));
        }
        let mut stepper = Stepper {
            time: 0,
            columns,
            states,
            depth: depth as usize,
            has_positive_edge: weights.iter().any(|weight| *weight > T::ZERO),
            least: history.map_or(T::BOTTOM, |history| history.least.clone()),
            long: Vec::new(),
            rings: Vec::new(),
            buffer: Vec::new(),
            instant: Vec::new(),
            short,
        };
        if stepper.short.places.len() < tokens.len() {
            stepper.add_long_edges(timed, &weights, past, Width::bytes(bound))?;
            stepper.add_instant_edges(timed, &weights);
        }
        Some(stepper)
    }

    /// Gives the head of each long edge a ring, filled with its `past`. A value takes that many `bytes`.
    fn add_long_edges(
        &mut self,
        timed: &TimedGraph,
        weights: &[T],
        past: impl Fn(usize, u32) -> T,
        bytes: u64,
    ) -> Option<()> {
        let (tokens, depth) = (&timed.tokens, self.depth as u32);
        let long = || (timed.graph.edges().enumerate()).filter(|&(edge, _)| tokens[edge] > depth);
        let mut needed = vec![0; self.columns.len()];
        long().for_each(|(edge, (_, head))| needed[head] = tokens[edge].max(needed[head]));
        let length = |&count: &u32| u64::from(count).next_power_of_two() * u64::from(count > 0);
        // A gap after a long ring keeps the rings from all falling on the same lines of the cache.
        let room = |count: &u32| length(count) + length(count).min(128) / 16;
        let total = needed.iter().map(room).sum();
        (work([total, 2 * bytes.max(8)]) <= MAX_TABLE_BYTES).then_some(())?;
        self.buffer = vec![T::BOTTOM; total as usize];
        let (mut rings, mut first) = (Vec::with_capacity(needed.len()), 0);
        for (node, count) in needed.iter().enumerate() {
            let mask = (length(count) as u32).saturating_sub(1);
            let ring = Ring { first, mask };
            first += room(count) as u32;
            (0..*count).for_each(|age| self.buffer[ring.at(age.wrapping_neg())] = past(node, age));
            self.rings
                .extend((*count > 0).then_some((self.columns[node], ring)));
            rings.push(ring);
        }
        for (edge, (tail, head)) in long() {
            (self.long).push((
                self.columns[tail],
                rings[head],
                tokens[edge],
                weights[edge].clone(),
            ));
        }
        Some(())
    }

    fn add_instant_edges(&mut self, timed: &TimedGraph, weights: &[T]) {
        let instant = (timed.graph).filter_edges(|_, edge| timed.tokens[edge] == 0);
        if instant.origins.is_empty() {
            return;
        }
        // Without a cycle, each component is one node, and heads come before their tails.
        let order = Components::of(&instant.graph);
        for tail in (0..order.count()).map(|id| order.members(id)[0] as usize) {
            for edge in instant.graph.out_edges(tail) {
                let head = self.columns[instant.graph.head(edge)];
                let weight = weights[instant.origins[edge] as usize].clone();
                self.instant.push((self.columns[tail], head, weight));
            }
        }
    }

    /// Where a node stands in a state.
    #[inline]
    pub(crate) fn column(&self, node: usize) -> usize {
        self.columns[node] as usize
    }

    /// The present state, by column.
    #[inline]
    pub(crate) fn state(&self) -> &[T] {
        &self.states[self.states.len() - self.columns.len()..]
    }

    /// The same, to be changed. The graph must have only short edges.
    pub(crate) fn state_mut(&mut self) -> &mut [T] {
        let first = self.states.len() - self.columns.len();
        &mut self.states[first..]
    }

    /// The present value of a node.
    #[inline]
    pub(crate) fn get(&self, node: usize) -> &T {
        &self.state()[self.column(node)]
    }

    /// Goes on to the next time. O(N + E).
    pub(crate) fn advance(&mut self, inputs: &Inputs<T>) {
        self.time += 1;
        let (nodes, now) = (self.columns.len(), self.time as u32);
        let window = self.depth * nodes;
        if self.states.len() == rows(self.depth, nodes) * nodes {
            self.states.drain(..self.states.len() - window);
        }
        let end = self.states.len();
        self.states.resize(end + nodes, self.least.clone());
        let (past, state) = self.states.split_at_mut(end);
        inputs.at_time(self.time, |node, input| {
            raise(&mut state[self.columns[node] as usize], input.clone());
        });
        self.short.apply(&past[end - window..], state);
        for (tail, ring, tokens, weight) in &self.long {
            let earlier = &self.buffer[ring.at(now.wrapping_sub(*tokens))];
            raise(&mut state[*tail as usize], weight.plus(earlier));
        }
        for (tail, head, weight) in &self.instant {
            let offer = weight.plus(&state[*head as usize]).settled();
            raise(&mut state[*tail as usize], offer);
        }
        if self.has_positive_edge {
            kernel::vectorised(
                #[inline(always)]
                || {
                    (state.iter_mut())
                        .for_each(|value| *value = replace(value, T::BOTTOM).settled())
                },
            );
        }
        for &(column, ring) in &self.rings {
            self.buffer[ring.at(now)] = state[column as usize].clone();
        }
    }
}

/// How many states are stored before the window is moved back to the front. A spare row costs
/// memory and saves copying, so only a window that is small or deep gets many.
fn rows(depth: usize, nodes: usize) -> usize {
    2 * depth + if nodes < 16 { 8 } else { 0 }
}

#[inline(always)]
fn raise<T: Scalar>(value: &mut T, offer: T) {
    *value = offer.max(replace(value, T::BOTTOM));
}

impl<T: Scalar> Diagonals<T> {
    /// Raises each column of `state` to the best offer of its edges.
    fn apply(&mut self, window: &[T], state: &mut [T]) {
        kernel::vectorised(
            #[inline(always)]
            || {
                let (mut places, mut weights) = (&self.places[..], &self.weights[..]);
                for &length in &self.lengths {
                    gather(&mut self.gathered[..length], places, window);
                    let offers = self.gathered.iter().zip(weights);
                    for (value, (earlier, weight)) in state[..length].iter_mut().zip(offers) {
                        raise(value, weight.plus(earlier));
                    }
                    (places, weights) = (&places[length..], &weights[length..]);
                }
            },
        );
    }
}

/// A loop of its own, since plain loads are faster than the processor's gather instruction.
#[inline(always)]
fn gather<T: Scalar>(gathered: &mut [T], places: &[u32], window: &[T]) {
    let load = |(value, &place): (&mut T, &u32)| value.clone_from(&window[place as usize]);
    let (blocks, rest) = gathered.as_chunks_mut::<8>();
    for (block, places) in blocks.iter_mut().zip(places.as_chunks::<8>().0) {
        block.iter_mut().zip(places).for_each(load);
    }
    (rest.iter_mut().zip(&places[8 * blocks.len()..])).for_each(load);
}
