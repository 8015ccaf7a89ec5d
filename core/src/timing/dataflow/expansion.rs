//! From a dataflow graph to an event graph.
//!
//! Tokens leave a channel in the order in which they enter, so counting them tells which firing, of
//! which iteration, produced those that a firing consumes. An event is the end of a firing, so the
//! arc that keeps two starts in order has the difference of the two execution times as its delay.

use super::channel::Channel;
use super::graph::{Actor, Dataflow};
use super::prologue::{Prologue, Queue};
use crate::timing::graph::{Arc, EventGraph};
use crate::timing::model::{Model, Origin, Origins};
use crate::{Error, Number};

impl Dataflow {
    /// The event graph with an event `actor#k` for the end of each firing in an iteration. Its arcs go
    /// by channel, then by buffer, and last come those that keep in order the firings of an actor whose
    /// channels may not. It takes time and memory linear in the firings at the ends of all channels.
    ///
    /// Initial phases, and the periodic firings whose tokens they need, come before round 1.
    ///
    /// # Errors
    /// If a token stays in a channel for more than 10^18 iterations, or the initial phases need more
    /// than 2,000,000 firings.
    pub fn event_graph(&self) -> Result<EventGraph, Error> {
        let given = self.channels().iter().enumerate();
        let spaces = given.clone().filter_map(|(index, channel)| {
            Some((Origin::Buffer(index), channel.space(channel.size?)))
        });
        let given = given.map(|(index, channel)| (Origin::Channel(index), channel.clone()));
        let (kinds, channels): (Vec<_>, Vec<_>) = given.chain(spaces).unzip();
        let prologue = Prologue::of(self, &channels)?;
        let passed = (0..self.actors().len()).map(|actor| prologue.passed(self, actor));
        let iteration = Iteration {
            graph: self,
            passed: passed.collect(),
        };

        let (mut arcs, mut origins, mut releases) = (Vec::new(), Origins::default(), Vec::new());
        for ((channel, queue), &kind) in channels.iter().zip(&prologue.queues).zip(&kinds) {
            iteration.add_arcs(channel, queue.length, &mut arcs);
            origins.extend_to(arcs.len(), kind);
            releases.extend(iteration.releases(channel, queue));
        }
        let waits = Waits::along(self, &arcs);
        let is_in_order = waits.actors_in_order(self, &channels);
        for (actor, start) in prologue.last_start.iter().enumerate() {
            if !is_in_order[actor] {
                arcs.extend(iteration.order_arcs(actor, &waits));
                origins.extend_to(arcs.len(), Origin::Order(actor));
            }
            // A firing that needs no token would otherwise start before time 0. The first one holds
            // back the others, unless no arcs join them.
            for (place, (event, time)) in iteration.firings(actor).enumerate() {
                let is_free = !waits.for_token[event] && (place == 0 || is_in_order[actor]);
                if is_free || (place == 0 && !start.is_zero()) {
                    releases.push((event, 1, start.plus(time)));
                }
            }
        }
        // Actors that block each other in their initial phases never reach their first iteration.
        // The other arcs go, or they would close cycles with these that are no deadlock.
        if !prologue.deadlock.is_empty() {
            (arcs, origins) = Default::default();
        }
        for &stuck in &prologue.deadlock {
            let Channel { from, to, .. } = channels[stuck];
            let first = |actor: usize| self.actors()[actor].events.start;
            arcs.push(Arc::new(first(from), first(to), 0, 0));
            origins.extend_to(arcs.len(), kinds[stuck]);
        }

        let labels: Vec<String> = self.actors().iter().flat_map(labels).collect();
        let mut graph = EventGraph::new(labels.len(), arcs)?.with_labels(labels)?;
        graph.model = Some((Model::Dataflow(self.clone(), iteration.passed), origins));
        graph.releases = releases;
        Ok(graph)
    }
}

fn labels(Actor { name, events }: &Actor) -> impl Iterator<Item = String> {
    (1..=events.len()).map(move |firing| match events.len() {
        1 => name.clone(),
        _ => format!("{name}#{firing}"),
    })
}

/// The firings of one iteration.
struct Iteration<'a> {
    graph: &'a Dataflow,
    /// For each actor, the periodic firings before it.
    passed: Vec<usize>,
}

impl Iteration<'_> {
    /// The event and the execution time of each firing of an actor.
    fn firings(&self, actor: usize) -> impl Iterator<Item = (usize, &Number)> + Clone {
        let events = self.graph.actors()[actor].events.clone();
        events.zip(self.graph.times(actor).after(self.passed[actor]))
    }

    /// An arc to each firing of the consumer from each firing that produces one of its tokens, if the
    /// channel holds so many `tokens` when the iteration begins.
    fn add_arcs(&self, channel: &Channel, tokens: i128, arcs: &mut Vec<Arc>) {
        let producers = &self.graph.actors()[channel.from].events;
        let total = channel.produced.total(producers.len());
        if total == 0 {
            return;
        }
        // The initial tokens count as produced by earlier iterations, the first of which may have had
        // some of its tokens consumed already.
        let earliest = (tokens + total - 1) / total;
        let mut left = tokens - earliest * total;
        let mut supply = (0..=u64::try_from(earliest).unwrap_or(u64::MAX))
            .rev()
            .flat_map(|iterations| producers.clone().map(move |event| (event, iterations)))
            .zip(channel.produced.after(self.passed[channel.from]));
        let mut producer = (0, 0);
        let rates = channel.consumed.after(self.passed[channel.to]);
        for ((to, time), &rate) in self.firings(channel.to).zip(rates) {
            let mut needed = i128::from(rate);
            while needed > 0 {
                while left <= 0 {
                    let (next, &produced) = supply
                        .next()
                        .expect("an iteration produces what it consumes");
                    (producer, left) = (next, left + i128::from(produced));
                }
                arcs.push(Arc::new(producer.0, to, time.clone(), producer.1));
                let taken = needed.min(left);
                (needed, left) = (needed - taken, left - taken);
            }
        }
    }

    /// For each batch of tokens that the prologue left in a channel, the first firing that takes from
    /// it, with its round and its earliest end. The later ones start after that one anyway.
    fn releases(&self, channel: &Channel, queue: &Queue) -> Vec<(usize, u64, Number)> {
        if queue.batches.iter().all(|(_, time)| time.is_zero()) {
            return Vec::new();
        }
        // Each firing with the tokens that the iteration has consumed by then.
        let (mut total, mut consumers) = (0, Vec::new());
        let rates = channel.consumed.after(self.passed[channel.to]);
        for (firing, &rate) in self.firings(channel.to).zip(rates) {
            total += i128::from(rate);
            consumers.push((total, firing));
        }
        let (mut ahead, mut releases) = (0, Vec::new());
        for (tokens, ready) in &queue.batches {
            if total > 0 && !ready.is_zero() {
                let place = consumers.partition_point(|&(consumed, _)| consumed <= ahead % total);
                let (event, time) = consumers[place].1;
                let round = u64::try_from(ahead / total + 1).unwrap_or(u64::MAX);
                releases.push((event, round, ready.plus(time)));
            }
            ahead += i128::from(*tokens);
        }
        releases
    }

    /// An arc to each firing of an actor from the one before, unless it waits for that one's end.
    fn order_arcs(&self, actor: usize, waits: &Waits) -> Vec<Arc> {
        let firings = self.firings(actor);
        let before = firings.clone().last().into_iter().chain(firings.clone());
        let arc = |((from, earlier), (to, time)): ((usize, &Number), (usize, &Number))| {
            let arc = || Arc::new(from, to, time.minus(earlier), (to <= from).into());
            (!waits.for_previous[to]).then(arc)
        };
        before.zip(firings).filter_map(arc).collect()
    }
}

/// What each firing waits for along the arcs of channels.
struct Waits {
    for_token: Vec<bool>,
    /// For the end of its actor's previous firing.
    for_previous: Vec<bool>,
}

impl Waits {
    fn along(graph: &Dataflow, arcs: &[Arc]) -> Waits {
        let mut previous = Vec::new();
        for Actor { events, .. } in graph.actors() {
            previous.push((events.end - 1, 1));
            previous.extend((events.start..events.end - 1).map(|event| (event, 0)));
        }
        let mut waits = Waits {
            for_token: vec![false; previous.len()],
            for_previous: vec![false; previous.len()],
        };
        for arc in arcs {
            waits.for_token[arc.to] = true;
            waits.for_previous[arc.to] |= previous[arc.to] == (arc.from, arc.tokens);
        }
        waits
    }

    /// For each actor, whether its tokens alone make it start in order, as in every synchronous graph.
    ///
    /// They do if each firing takes from the same channels, and the producers end in order: it then
    /// waits for later tokens than the firing before. A producer starts in order, so it ends in order
    /// if its times are equal or it never overlaps itself.
    fn actors_in_order(&self, graph: &Dataflow, channels: &[Channel]) -> Vec<bool> {
        let ends_in_order = |(index, actor): (usize, &Actor)| {
            let times = &graph.times(index).periodic;
            times.iter().all(|time| *time == times[0])
                || actor.events.clone().all(|event| self.for_previous[event])
        };
        let actors = graph.actors().iter().enumerate();
        let ends_in_order: Vec<bool> = actors.map(ends_in_order).collect();
        // The tokens that initial phases leave behind can have come in any order.
        let mut is_in_order = vec![!graph.has_initial_phases(); ends_in_order.len()];
        for channel in channels {
            let rates = &channel.consumed.periodic;
            is_in_order[channel.to] &= rates.iter().all(|&rate| rate == 0)
                || (ends_in_order[channel.from] && !rates.contains(&0));
        }
        is_in_order
    }
}
