//! The largest ratio of delay to tokens in each strongly connected component, by Howard's method.

use super::waits::Waits;
use super::{Cycle, EventGraph};
use crate::Number;
use crate::algebra::Integers;
use crate::budget::Budget;
use crate::graph::{Components, Derived, Digraph};
use crate::spectral::{Certificate, critical_cycle};

/// A strongly connected component that has a cycle. Its nodes are its events, in rising order.
#[derive(Debug)]
pub(super) struct Part {
    pub(super) id: usize,
    /// From effects to causes.
    pub(super) graph: Digraph,
    /// The arc of each edge.
    pub(super) arcs: Vec<u32>,
    /// Of the scaled delays.
    pub(super) certificate: Certificate,
    /// The edges of a cycle of the largest ratio.
    pub(super) cycle: Vec<u32>,
}

impl Part {
    /// Whether this is the loop that stands in for the causes of an event that has none.
    pub(super) fn is_source(&self, events: &EventGraph) -> bool {
        self.arcs[0] as usize >= events.arc_count()
    }

    pub(super) fn critical_cycle(&self, events: &EventGraph) -> Cycle {
        events.cycle(self.cycle.iter().map(|&edge| self.arcs[edge as usize]))
    }
}

/// The components that have a cycle, by their falling ratio of these `delays` to the tokens.
pub(super) fn parts(
    events: &EventGraph,
    waits: &Waits,
    components: &Components,
    delays: &Integers,
) -> Vec<Part> {
    let solve = |id| {
        let Derived {
            graph,
            origins: mut arcs,
        } = components.extract(&waits.graph, id);
        arcs.iter_mut()
            .for_each(|edge| *edge = waits.arcs[*edge as usize]);
        let (delays, tokens) = (delays.select(&arcs), events.tokens.select(&arcs));
        let budget = &mut Budget::new(u64::MAX);
        let (certificate, cycle) = critical_cycle(&graph, &delays, Some(&tokens), budget);
        Part {
            id,
            graph,
            arcs,
            certificate,
            cycle,
        }
    };
    let cyclic = components.cyclic(&waits.graph);
    let mut parts: Vec<Part> = cyclic.into_iter().map(solve).collect();
    // Of equal ratios, a cycle of real arcs goes before an event that waits for nothing.
    parts.sort_by(|a, b| {
        let by_ratio = b.certificate.mean.cmp(&a.certificate.mean);
        by_ratio.then_with(|| a.is_source(events).cmp(&b.is_source(events)))
    });
    parts
}

/// The rates of a graph.
#[derive(Debug)]
pub(super) struct Rates {
    pub(super) components: Components,
    /// By falling ratio. There is at least one, since every event waits for some event.
    pub(super) parts: Vec<Part>,
    pub(super) bottleneck: Cycle,
}

impl Rates {
    /// A few passes over the arcs, however many tokens they hold.
    pub(super) fn of(events: &EventGraph, waits: &Waits) -> Rates {
        let components = Components::of(&waits.graph);
        let parts = parts(events, waits, &components, &events.delays);
        let bottleneck = parts[0].critical_cycle(events);
        Rates {
            components,
            parts,
            bottleneck,
        }
    }

    /// For each event, the largest ratio of a cycle that reaches it. O(N + E).
    pub(super) fn cycle_time(&self, events: &EventGraph, waits: &Waits) -> Vec<Number> {
        // For each component the first part that reaches it. Causes have lower numbers than effects.
        let mut first = vec![usize::MAX; self.components.count()];
        for (place, part) in self.parts.iter().enumerate() {
            first[part.id] = place;
        }
        for id in 0..first.len() {
            for &event in self.components.members(id) {
                for &cause in waits.graph.successors(event as usize) {
                    first[id] = first[id].min(first[self.components.containing(cause as usize)]);
                }
            }
        }
        let ratio = |part: &Part| {
            part.certificate
                .mean
                .times(&events.token_parts.into())
                .over(&events.scale)
        };
        let ratios: Vec<Number> = self.parts.iter().map(ratio).collect();
        let rate = |event| ratios[first[self.components.containing(event)]].clone();
        (0..events.event_count()).map(rate).collect()
    }
}
