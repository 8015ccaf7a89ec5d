//! Which event waits for which, and in what order the events of one round can be timed.
//!
//! Within a round an event waits only along arcs without tokens. If those form no cycle, they order
//! the events; if they do, the events of that cycle wait for each other for ever.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::{Cycle, EventGraph};
use crate::Number;
use crate::dynamics::Conditions;
use crate::graph::{Components, Derived, Digraph};

/// An event graph without a deadlock, with its arcs turned to run as the edges of a matrix do.
#[derive(Debug)]
pub(super) struct Waits {
    /// An edge from each effect to each of its causes. Every event has one.
    pub(super) graph: Digraph,
    /// The arc of each edge.
    pub(super) arcs: Vec<u32>,
    /// The events, each after those that it waits for within a round.
    pub(super) order: Vec<u32>,
}

impl Waits {
    /// O(N + E). The error is a cycle without tokens.
    pub(super) fn of(events: &EventGraph) -> Result<Waits, Cycle> {
        let count = events.event_count();
        let Derived {
            graph,
            origins: arcs,
        } = Digraph::multigraph(count, &events.ends);
        let mut order: Vec<u32> = (0..count as u32).collect();
        if events.tokens.range().0.is_zero() {
            let within = graph.filter_edges(|_, edge| events.tokens.is_zero(arcs[edge] as usize));
            let components = Components::of(&within.graph);
            if let Some(&id) = components.cyclic(&within.graph).first() {
                let stuck = components.extract(&within.graph, id);
                let arc = |edge: usize| arcs[within.origins[stuck.origins[edge] as usize] as usize];
                return Err(events.cycle(stuck.graph.some_cycle().map(arc)));
            }
            (0..count).for_each(|event| order[components.containing(event)] = event as u32);
        }
        Ok(Waits { graph, arcs, order })
    }

    /// The cause and the arc of everything that `event` waits for.
    pub(super) fn causes(&self, event: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
        let edges = self.graph.out_edges(event);
        edges.map(|edge| (self.graph.head(edge), self.arcs[edge] as usize))
    }

    /// For each event, the most tokens on an arc that leaves it.
    pub(super) fn most_tokens(&self, events: &EventGraph) -> Vec<u64> {
        let mut most = vec![0; self.order.len()];
        for (arc, &(_, from)) in events.ends.iter().enumerate() {
            most[from as usize] = events.token_count(arc).max(most[from as usize]);
        }
        most
    }

    /// x(0), x(1), …, straight from the definition. Of each event it keeps the times that arcs still need.
    pub(super) fn times<'a>(
        &'a self,
        events: &'a EventGraph,
        conditions: Conditions,
    ) -> impl Iterator<Item = Vec<Number>> + 'a {
        let Conditions {
            start,
            slopes,
            from_zero,
            mut releases,
        } = conditions;
        let floor = if from_zero {
            Number::ZERO
        } else {
            Number::NEG_INF
        };
        let most = self.most_tokens(events);
        releases.sort_by_key(|release| Reverse(release.round));
        // Round k − 1 is at the front. What lies beyond the back came before round 0.
        let (mut past, mut round) = (vec![VecDeque::new(); start.len()], 0_u64);
        let mut last = start.clone();
        std::iter::once(start.clone()).chain(std::iter::repeat_with(move || {
            round += 1;
            for (event, past) in past.iter_mut().enumerate() {
                past.push_front(std::mem::replace(&mut last[event], floor.clone()));
                past.truncate(most[event].try_into().unwrap_or(usize::MAX));
            }
            while let Some(release) = releases.pop_if(|release| u64::from(release.round) == round) {
                last[release.node] = release.time.max(last[release.node].clone());
            }
            for event in self.order.iter().map(|&event| event as usize) {
                let ready = |(cause, arc): (usize, usize)| {
                    let (delay, tokens) = (events.delay(arc), events.token_count(arc));
                    match &slopes {
                        _ if tokens == 0 => last[cause].plus(&delay),
                        _ if tokens <= round => past[cause][tokens as usize - 1].plus(&delay),
                        None => start[cause].plus(&delay),
                        Some(slopes) => {
                            let ago = slopes[cause].times(&(tokens - round).into());
                            start[cause].minus(&ago).plus(&delay)
                        }
                    }
                };
                last[event] = self
                    .causes(event)
                    .map(ready)
                    .fold(last[event].clone(), Number::max);
            }
            last.clone()
        }))
    }
}
