//! From a synchronous or cyclo-static dataflow graph to an event graph.
//!
//! An iteration fires each actor as often as it takes to leave every channel as it was. The end of
//! each of those firings is an event. Tokens leave a channel in the order in which they enter, so
//! counting them tells which firing, of which iteration, produced those that a firing consumes.

use super::{Actor, Arc, EventGraph};
use crate::Number;

/// The most firings in an iteration, and the most arcs between them.
const MAX_FIRINGS: usize = 2_000_000;
const MAX_ARCS: usize = 20_000_000;
/// The most bytes in the names of all firings.
const MAX_NAMES: usize = 1 << 28;

/// An actor, which goes through its phases again and again.
pub struct Phases {
    pub name: String,
    pub count: usize,
    /// The execution time of each phase, or one for all.
    pub times: Vec<Number>,
}

/// One end of a channel.
#[derive(Clone, Copy)]
pub struct Port<'a> {
    pub actor: usize,
    /// The tokens that pass in each phase, or one number for all.
    pub rates: &'a [u64],
}

impl Port<'_> {
    /// The tokens that pass in each firing, without end.
    fn firings(&self) -> impl Iterator<Item = i128> {
        self.rates.iter().cycle().map(|&rate| rate.into())
    }

    /// The tokens that pass in so many firings, which take the actor through all its phases.
    fn total(&self, firings: usize) -> i128 {
        self.firings().take(self.rates.len()).sum::<i128>() * (firings / self.rates.len()) as i128
    }
}

pub struct Channel<'a> {
    pub source: Port<'a>,
    pub target: Port<'a>,
    pub tokens: u64,
}

/// Why there is no event graph.
pub enum Refusal {
    /// The rates of this channel contradict the others.
    Inconsistent(usize),
    TooLarge(String),
}

fn too_many_firings() -> Refusal {
    Refusal::TooLarge("an iteration has more than the limit of 2,000,000 firings".into())
}

/// The event graph, whose arcs go by channel and then by consumer. Its size is checked before it is built.
pub fn expand(actors: &[Phases], channels: &[Channel<'_>]) -> Result<EventGraph, Refusal> {
    let firings = repetition_vector(actors, channels)?;
    let arcs =
        |channel: &Channel<'_>| firings[channel.source.actor] + firings[channel.target.actor];
    if channels.iter().map(arcs).sum::<usize>() > MAX_ARCS {
        return Err(Refusal::TooLarge(
            "the channels join more than the limit of 20,000,000 firings".into(),
        ));
    }
    let names = actors
        .iter()
        .zip(&firings)
        .map(|(actor, count)| actor.name.len() * count);
    if names.sum::<usize>() > MAX_NAMES {
        return Err(Refusal::TooLarge(
            "the names of the firings take more than the limit of 256 MiB".into(),
        ));
    }

    let (mut labels, mut expanded) = (Vec::new(), Vec::new());
    for (Phases { name, .. }, &count) in actors.iter().zip(&firings) {
        let events = labels.len()..labels.len() + count;
        labels.extend((1..=count).map(|firing| match count {
            1 => name.clone(),
            _ => format!("{name}#{firing}"),
        }));
        expanded.push(Actor {
            name: name.clone(),
            events,
        });
    }
    let arcs = channels
        .iter()
        .flat_map(|channel| arcs_of(channel, &expanded, &actors[channel.target.actor].times));
    let graph = EventGraph::new(labels.len(), arcs).and_then(|graph| graph.with_labels(labels));
    let mut graph = graph.map_err(|error| Refusal::TooLarge(error.to_string()))?;
    graph.actors = Some(expanded);
    Ok(graph)
}

/// An actor with several phases that no channel to itself makes fire one at a time.
pub fn unordered_phases<'a>(actors: &'a [Phases], channels: &[Channel<'_>]) -> Option<&'a Phases> {
    let mut is_ordered: Vec<bool> = actors.iter().map(|actor| actor.count == 1).collect();
    for Channel {
        source,
        target,
        tokens,
    } in channels
    {
        let takes_all = || {
            source
                .rates
                .iter()
                .chain(target.rates)
                .all(|rate| rate == tokens)
        };
        is_ordered[source.actor] |= source.actor == target.actor && *tokens > 0 && takes_all();
    }
    is_ordered
        .iter()
        .position(|is_ordered| !is_ordered)
        .map(|actor| &actors[actor])
}

/// An arc to each firing of the target from each firing that produces one of its tokens.
fn arcs_of(channel: &Channel<'_>, actors: &[Actor], times: &[Number]) -> Vec<Arc> {
    let (producers, consumers) = (
        &actors[channel.source.actor].events,
        &actors[channel.target.actor].events,
    );
    let (total, mut arcs) = (channel.source.total(producers.len()), Vec::new());
    if total == 0 {
        return arcs;
    }
    // The initial tokens count as produced by earlier iterations, the first of which may have had
    // some of its tokens consumed already.
    let earliest = (i128::from(channel.tokens) + total - 1) / total;
    let mut left = i128::from(channel.tokens) - earliest * total;
    let mut supply = (0..=earliest as u64)
        .rev()
        .flat_map(|iterations| producers.clone().map(move |event| (event, iterations)))
        .zip(channel.source.firings());
    let mut producer = (0, 0);
    for ((to, mut needed), time) in consumers
        .clone()
        .zip(channel.target.firings())
        .zip(times.iter().cycle())
    {
        while needed > 0 {
            while left <= 0 {
                let (next, produced) = supply
                    .next()
                    .expect("an iteration produces what it consumes");
                (producer, left) = (next, left + produced);
            }
            arcs.push(Arc::new(producer.0, to, time.clone(), producer.1));
            let taken = needed.min(left);
            (needed, left) = (needed - taken, left - taken);
        }
    }
    arcs
}

/// How often each actor fires in an iteration: the least solution of the balance equations in whole
/// runs through the phases, for each connected part of the graph on its own.
fn repetition_vector(actors: &[Phases], channels: &[Channel<'_>]) -> Result<Vec<usize>, Refusal> {
    // For each actor: a channel, the actor at its other end, and that one's runs for each of its own.
    let mut neighbours = vec![Vec::new(); actors.len()];
    for (index, Channel { source, target, .. }) in channels.iter().enumerate() {
        match [source, target].map(|port| port.total(actors[port.actor].count)) {
            [0, 0] => {}
            [0, _] | [_, 0] => return Err(Refusal::Inconsistent(index)),
            [produced, consumed] => {
                neighbours[source.actor].push((
                    index,
                    target.actor,
                    Number::fraction(produced, consumed),
                ));
                neighbours[target.actor].push((
                    index,
                    source.actor,
                    Number::fraction(consumed, produced),
                ));
            }
        }
    }
    let (mut runs, mut firings) = (vec![Number::ZERO; actors.len()], vec![0; actors.len()]);
    let mut total = Number::ZERO;
    for root in 0..actors.len() {
        if !runs[root].is_zero() {
            continue;
        }
        runs[root] = Number::ONE;
        let (mut part, mut next, mut scale) = (vec![root], 0, Number::ONE);
        while let Some(&actor) = part.get(next) {
            for (channel, other, factor) in &neighbours[actor] {
                let balanced = runs[actor].times(factor);
                if runs[*other].is_zero() {
                    scale = scale.lcm(&balanced.denominator());
                    // Far past the limit the numbers need not grow any further.
                    if scale.bits().max(balanced.bits()) > 1000 {
                        return Err(too_many_firings());
                    }
                    runs[*other] = balanced;
                    part.push(*other);
                } else if runs[*other] != balanced {
                    return Err(Refusal::Inconsistent(*channel));
                }
            }
            next += 1;
        }
        for actor in part {
            let count = runs[actor].times(&scale).times(&actors[actor].count.into());
            total = total.plus(&count);
            let count = count.as_count().filter(|_| total <= MAX_FIRINGS.into());
            firings[actor] = count.ok_or_else(too_many_firings)? as usize;
        }
    }
    Ok(firings)
}
