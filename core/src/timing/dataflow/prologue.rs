//! The firings before the first iteration: the initial phases, and the periodic firings whose tokens
//! those need.
//!
//! They are executed token by token. What is left is a graph without initial phases whose actors are
//! some firings into their periodic lists, and whose initial tokens each have a time.

use std::collections::VecDeque;

use super::channel::{Channel, MAX_ARCS, MAX_FIRINGS};
use super::graph::Dataflow;
use crate::{Error, Number};

/// The tokens in a channel.
pub(super) struct Queue {
    pub(super) length: i128,
    /// How many came at what time, the next to leave first.
    pub(super) batches: VecDeque<(u64, Number)>,
}

impl Queue {
    fn put(&mut self, tokens: u64, time: &Number) {
        self.length += i128::from(tokens);
        self.batches
            .extend((tokens > 0).then(|| (tokens, time.clone())));
    }

    /// Takes tokens that are there, and returns the time by which all of them were.
    fn take(&mut self, mut tokens: u64) -> Number {
        self.length -= i128::from(tokens);
        let mut ready = Number::ZERO;
        while tokens > 0 {
            let (left, time) = &mut self.batches[0];
            let taken = tokens.min(*left);
            (tokens, *left, ready) = (tokens - taken, *left - taken, ready.max(time.clone()));
            if *left == 0 {
                self.batches.pop_front();
            }
        }
        ready
    }
}

/// The state in which the first iteration begins.
pub(super) struct Prologue {
    /// How often each actor has fired, and when it last started.
    fired: Vec<usize>,
    pub(super) last_start: Vec<Number>,
    /// The tokens in each channel.
    pub(super) queues: Vec<Queue>,
    /// If the prologue cannot end: a cycle of channels, in each of which the next firing lacks tokens.
    pub(super) deadlock: Vec<usize>,
}

impl Prologue {
    /// Fires as little as it can. The `channels` include those that stand for free space.
    pub(super) fn of(graph: &Dataflow, channels: &[Channel]) -> Result<Prologue, Error> {
        let (actors, initial) = (graph.actors().len(), &graph.initial);
        let queue = |channel: &Channel| Queue {
            length: channel.tokens.into(),
            batches: [(channel.tokens, Number::ZERO)].into(),
        };
        let mut state = Prologue {
            fired: vec![0; actors],
            last_start: vec![Number::ZERO; actors],
            queues: channels.iter().map(queue).collect(),
            deadlock: Vec::new(),
        };
        let (mut inputs, mut outputs) = (vec![Vec::new(); actors], vec![Vec::new(); actors]);
        for (index, channel) in channels.iter().enumerate() {
            inputs[channel.to].push(index);
            outputs[channel.from].push(index);
        }

        // The consumer of each channel in `awaited` waits for its producer, which waits in the next.
        let (mut awaited, mut is_waiting) = (Vec::<usize>::new(), vec![false; actors]);
        let (mut firings, mut work) = (0, 0);
        for root in 0..actors {
            while state.fired[root] < initial[root] {
                let actor = awaited.last().map_or(root, |&last| channels[last].from);
                let (firing, once) = (state.fired[actor], initial[actor]);
                work += inputs[actor].len() + outputs[actor].len();
                if firings >= MAX_FIRINGS || work > MAX_ARCS {
                    return Err(too_long(graph, root, awaited.last().map(|&c| &channels[c])));
                }
                let needed = |input: usize| *channels[input].consumed.at(firing, once);
                let is_short = |&&input: &&usize| state.queues[input].length < needed(input).into();
                if let Some(&input) = inputs[actor].iter().find(is_short) {
                    let producer = channels[input].from;
                    is_waiting[actor] = true;
                    awaited.push(input);
                    if is_waiting[producer] {
                        let first = awaited.iter().position(|&c| channels[c].to == producer);
                        state.deadlock = awaited.split_off(first.unwrap_or(0));
                        return Ok(state);
                    }
                    continue;
                }
                let start = &mut state.last_start[actor];
                for &input in &inputs[actor] {
                    *start = state.queues[input].take(needed(input)).max(start.clone());
                }
                let end = start.plus(graph.times(actor).at(firing, once));
                for &output in &outputs[actor] {
                    state.queues[output].put(*channels[output].produced.at(firing, once), &end);
                }
                state.fired[actor] += 1;
                firings += 1;
                // Whoever asked for this firing looks again.
                if let Some(channel) = awaited.pop() {
                    is_waiting[channels[channel].to] = false;
                }
            }
        }
        Ok(state)
    }

    /// The periodic firings of an actor that have passed.
    pub(super) fn passed(&self, graph: &Dataflow, actor: usize) -> usize {
        self.fired[actor].saturating_sub(graph.initial[actor])
    }
}

fn too_long(graph: &Dataflow, actor: usize, awaited: Option<&Channel>) -> Error {
    let name = &graph.actors()[actor].name;
    match awaited.filter(|channel| channel.produced.periodic.iter().all(|&rate| rate == 0)) {
        Some(channel) => Error::Invalid(format!(
            "the initial phases of `{name}` never end: they need more than the channel `{}` ever gives",
            channel.name
        )),
        None => Error::TooLarge(format!(
            "the initial phases of `{name}` need more than the limit of 2,000,000 firings, or \
             20,000,000 at the ends of the channels"
        )),
    }
}
