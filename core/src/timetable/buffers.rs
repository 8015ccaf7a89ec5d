//! The graph of the buffers, and its shortest walks.
//!
//! A delay shrinks by the buffer of each process that it passes. So it gets from one event to another
//! just if it is larger than the least total buffer of a walk between them, the *recovery time*.

use crate::Number;
use crate::algebra::{Integers, Scalar, Width, with_width};
use crate::graph::{Components, Derived, Digraph, Dijkstra};
use crate::timing::Arc;

/// The processes as edges from cause to effect.
#[derive(Debug)]
pub(super) struct Buffers {
    pub(super) graph: Digraph,
    reversed: Derived,
    /// Of each edge, multiplied by `scale`, at a width that holds the total of any path and one more edge.
    pub(super) buffers: Integers,
    pub(super) scale: Number,
    pub(super) tokens: Vec<u64>,
    /// The edges out of each event, in the same places as in `graph`, but the least buffer first.
    pub(super) by_buffer: Vec<u32>,
    /// The events, each after those that it waits for within a period, and the place of each in that list.
    pub(super) order: Vec<u32>,
    pub(super) place: Vec<u32>,
    /// For each event, its largest delay that dies out: the recovery time to a cycle without buffer.
    pub(super) tolerance: Vec<Number>,
    /// The most tokens that a path or a cycle can hold.
    pub(super) most_tokens: Number,
}

impl Buffers {
    /// From arcs whose delays are the buffers. None is negative, and every cycle has a token. O(E log E).
    pub(super) fn new(events: usize, arcs: &[Arc]) -> Buffers {
        let ends = Vec::from_iter(arcs.iter().map(|arc| (arc.from as u32, arc.to as u32)));
        let Derived { graph, origins } = Digraph::multigraph(events, &ends);
        let arcs = Vec::from_iter(origins.iter().map(|&origin| &arcs[origin as usize]));
        let tokens = Vec::from_iter(arcs.iter().map(|arc| arc.tokens));

        let scale = arcs.iter().fold(Number::ONE, |scale, arc| {
            scale.lcm(&arc.delay.denominator())
        });
        let scaled = Vec::from_iter(arcs.iter().map(|arc| arc.delay.times(&scale)));
        let longest = scaled
            .iter()
            .max()
            .map_or(Number::ZERO, |most| most.times(&(events + 1).into()));
        let buffers = with_width!(Width::holding(&longest), T => T::pack(scaled.iter().map(T::from_number).collect()));

        let mut by_buffer = Vec::from_iter(0..arcs.len() as u32);
        let mut most_tokens = 0_u128;
        for edges in (0..events).map(|event| graph.out_edges(event)) {
            most_tokens += u128::from(tokens[edges.clone()].iter().copied().max().unwrap_or(0));
            by_buffer[edges].sort_unstable_by_key(|&edge| &scaled[edge as usize]);
        }

        // Each event is a component of the edges without tokens, and no edge leads to a higher component.
        let within_period = Components::of(&graph.filter_edges(|_, edge| tokens[edge] == 0).graph);
        let order = (0..events)
            .rev()
            .map(|id| within_period.members(id)[0])
            .collect();
        let place = (0..events)
            .map(|event| (events - 1 - within_period.containing(event)) as u32)
            .collect();

        let tight = graph.filter_edges(|_, edge| buffers.is_zero(edge)).graph;
        let tight_parts = Components::of(&tight);
        let on_tight_cycles = tight_parts
            .cyclic(&tight)
            .into_iter()
            .flat_map(|id| tight_parts.members(id));
        let mut all = Buffers {
            reversed: graph.reversed(),
            graph,
            buffers,
            scale,
            tokens,
            by_buffer,
            order,
            place,
            tolerance: Vec::new(),
            most_tokens: crate::BigInt::from(most_tokens).into(),
        };
        all.tolerance = all.least_totals(
            Direction::Backward,
            on_tight_cycles.map(|&event| (event as usize, None)),
        );
        all
    }

    pub(super) fn recovery_from(&self, event: usize) -> Vec<Number> {
        self.recovery(Direction::Forward, event)
    }

    pub(super) fn recovery_to(&self, event: usize) -> Vec<Number> {
        self.recovery(Direction::Backward, event)
    }

    /// The search starts one edge away, so that the event itself is reached only round a cycle.
    fn recovery(&self, direction: Direction, event: usize) -> Vec<Number> {
        self.least_totals(
            direction,
            self.neighbours(direction, event)
                .map(|(next, edge)| (next, Some(edge))),
        )
    }

    /// Each event next to this one, with the edge that joins them.
    fn neighbours(
        &self,
        direction: Direction,
        event: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        let (graph, origins) = match direction {
            Direction::Forward => (&self.graph, None),
            Direction::Backward => (&self.reversed.graph, Some(&self.reversed.origins)),
        };
        let origin = move |edge: usize| origins.map_or(edge, |origins| origins[edge] as usize);
        graph
            .out_edges(event)
            .map(move |edge| (graph.head(edge), origin(edge)))
    }

    /// For each event, the least total buffer from one of the `starts`: an event, and an edge already passed.
    fn least_totals(
        &self,
        direction: Direction,
        starts: impl Iterator<Item = (usize, Option<usize>)>,
    ) -> Vec<Number> {
        let mut totals = vec![Number::INF; self.graph.node_count()];
        with_width!(self.buffers.width(), T => {
            let (buffers, mut search) = (self.buffers.at_width::<T>(), Dijkstra::<T>::new(totals.len()));
            for (event, edge) in starts {
                search.offer(event, edge.map_or(T::ZERO, |edge| Clone::clone(&buffers[edge])));
            }
            while let Some((event, total)) = search.settle() {
                totals[event] = total.to_number().over(&self.scale);
                for (next, edge) in self.neighbours(direction, event) {
                    search.offer(next, total.plus(&buffers[edge]));
                }
            }
        });
        totals
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Backward,
}
