//! Actors and channels whose rates allow an iteration.

use std::ops::Range;
use std::sync::Arc;

use super::channel::{Channel, MAX_ARCS, Phases, Refusal};
use super::repetitions::repetition_vector;
use crate::plural::counted;
use crate::{Error, Number};

/// The most bytes in the names of all firings.
const MAX_NAMES: usize = 1 << 28;

/// An actor of a dataflow graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Actor {
    /// Its name in the file.
    pub name: String,
    /// The ends of its firings in one iteration. Their number is its entry of the repetition vector.
    pub events: Range<usize>,
}

/// A synchronous or cyclo-static dataflow graph.
///
/// An actor may overlap itself unless a channel forbids it, but its firings start in order, and none
/// starts before time 0.
///
/// ```
/// use mpx_core::timing::{Channel, Dataflow, Timing};
/// use mpx_core::Number;
///
/// // `read` takes 5 and makes three tokens; `filter` takes 2 for each, one at a time.
/// let actors = [("read", 5), ("filter", 2)].map(|(name, time)| (name.into(), Number::from(time).into()));
/// let channels = [Channel::new("samples", (0, 3), (1, 1), 0), Channel::new("state", (1, 1), (1, 1), 1)];
/// let graph = Dataflow::new(actors.into(), channels.into())?.with_buffer(0, 3)?.event_graph()?;
/// let timing = Timing::new(graph, &Default::default());
/// assert_eq!(timing.schedule().expect("no deadlock").rho(), 11.into());
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dataflow {
    actors: Arc<[Actor]>,
    times: Arc<[Phases<Number>]>,
    /// The number of initial phases of each actor.
    pub(super) initial: Arc<[usize]>,
    channels: Vec<Channel>,
}

impl Dataflow {
    /// The graph of these actors, each a name with its execution times. It solves the balance
    /// equations, in time linear in the lists.
    ///
    /// # Errors
    /// If there is no actor, a time is negative or infinite, a channel names no actor or holds more
    /// than its size, the lists of an actor differ in length, the rates allow no iteration, or an
    /// iteration has more than 2,000,000 firings.
    pub fn new(
        actors: Vec<(String, Phases<Number>)>,
        channels: Vec<Channel>,
    ) -> Result<Dataflow, Error> {
        if actors.is_empty() {
            return Err(Error::Invalid("a graph needs at least one actor".into()));
        }
        for channel in &channels {
            if channel.from.max(channel.to) >= actors.len() {
                let (name, count) = (&channel.name, actors.len());
                return Err(Error::Invalid(format!(
                    "the channel `{name}` has an actor outside 1 to {count}"
                )));
            }
            check_size(channel)?;
        }
        Dataflow::balanced(actors, channels).map_err(Refusal::into_error)
    }

    /// [`new`](Self::new) for unbounded channels between the `actors`, of which there is one at least.
    #[doc(hidden)]
    pub fn balanced(
        actors: Vec<(String, Phases<Number>)>,
        channels: Vec<Channel>,
    ) -> Result<Dataflow, Refusal> {
        let (names, times): (Vec<_>, Vec<_>) = actors.into_iter().unzip();
        let (initial, periodic): (Vec<_>, Vec<_>) =
            phase_counts(&times, &channels)?.into_iter().unzip();
        let firings = repetition_vector(&periodic, &channels)?;
        let ends = |channel: &Channel| firings[channel.from] + firings[channel.to];
        if channels.iter().map(ends).sum::<usize>() > MAX_ARCS {
            return Err(Refusal::TooLarge(
                "the channels join more than the limit of 20,000,000 firings".into(),
            ));
        }
        let bytes = names.iter().zip(&firings);
        if bytes.map(|(name, count)| name.len() * count).sum::<usize>() > MAX_NAMES {
            return Err(Refusal::TooLarge(
                "the names of the firings take more than the limit of 256 MiB".into(),
            ));
        }
        let mut end = 0;
        let actors = names.into_iter().zip(firings).map(|(name, count)| {
            end += count;
            let events = end - count..end;
            Actor { name, events }
        });
        Ok(Dataflow {
            actors: actors.collect(),
            times: times.into(),
            initial: initial.into(),
            channels,
        })
    }

    /// Bounds a channel to `size` tokens. A producer claims its space when it starts, and a consumer
    /// frees it when it ends.
    ///
    /// # Errors
    /// If there is no such channel, or it starts with more tokens.
    pub fn with_buffer(mut self, channel: usize, size: u64) -> Result<Dataflow, Error> {
        let missing = || Error::Invalid(format!("the graph has no channel {}", channel + 1));
        let channel = self.channels.get_mut(channel).ok_or_else(missing)?;
        channel.size = Some(size);
        check_size(channel)?;
        Ok(self)
    }

    /// The actors in the order given.
    pub fn actors(&self) -> &[Actor] {
        &self.actors
    }

    /// The execution times of an actor.
    ///
    /// # Panics
    /// If there is no such actor.
    pub fn times(&self, actor: usize) -> &Phases<Number> {
        &self.times[actor]
    }

    /// The channels in the order given.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// Whether some actor has phases that run only once.
    pub fn has_initial_phases(&self) -> bool {
        self.initial.iter().any(|&count| count > 0)
    }
}

fn check_size(channel: &Channel) -> Result<(), Error> {
    match channel.size {
        Some(size) if size < channel.tokens => Err(Error::Invalid(format!(
            "a buffer of size {size} cannot hold the {} that the channel `{}` starts with",
            counted(channel.tokens, "token"),
            channel.name
        ))),
        _ => Ok(()),
    }
}

/// The numbers of initial and of periodic phases of each actor, on which its lists must agree.
fn phase_counts(
    times: &[Phases<Number>],
    channels: &[Channel],
) -> Result<Vec<(usize, usize)>, Refusal> {
    fn lengths<T>(list: &Phases<T>) -> (usize, usize) {
        (list.initial.len(), list.periodic.len())
    }
    let mut lists: Vec<_> = times.iter().map(|times| vec![lengths(times)]).collect();
    for channel in channels {
        lists[channel.from].push(lengths(&channel.produced));
        lists[channel.to].push(lengths(&channel.consumed));
    }
    let agreed = |(lists, times): (&Vec<(usize, usize)>, &Phases<Number>)| {
        let mut times = times.initial.iter().chain(&*times.periodic);
        if times.any(|time| !time.is_finite() || *time < Number::ZERO) {
            return Err("an execution time is a number, 0 or more".into());
        }
        let longest =
            |most: (usize, usize), list: &(usize, usize)| (most.0.max(list.0), most.1.max(list.1));
        let (initial, periodic) = lists.iter().fold((0, 1), longest);
        let differ = |phases: String, length: usize| {
            format!("one of its lists of rates and times has {phases}, and another {length}")
        };
        for &(once, again) in lists {
            if ![1, periodic].contains(&again) {
                return Err(differ(counted(periodic, "phase"), again));
            }
            // A single number stands for the initial phases too.
            if ![1, initial].contains(&once) && (once, again) != (0, 1) {
                return Err(differ(counted(initial, "initial phase"), once));
            }
        }
        Ok((initial, periodic))
    };
    let counts = lists.iter().zip(times).map(agreed).enumerate();
    counts
        .map(|(actor, counts)| counts.map_err(|cause| Refusal::Actor(actor, cause)))
        .collect()
}
