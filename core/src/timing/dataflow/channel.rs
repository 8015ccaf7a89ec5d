//! Channels, and the lists that give a rate or a time for each phase of an actor.

use std::sync::Arc;

use crate::Error;

/// The most firings in an iteration, and the most arcs between them.
pub(super) const MAX_FIRINGS: usize = 2_000_000;
pub(super) const MAX_ARCS: usize = 20_000_000;

/// A rate or an execution time for each phase of an actor. One entry may stand for all phases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phases<T> {
    /// For the phases that run once, at the start. Most actors have none.
    pub initial: Arc<[T]>,
    /// For the phases that the actor goes through again and again.
    pub periodic: Arc<[T]>,
}

impl<T> Phases<T> {
    /// The list with these `periodic` phases, after the `initial` ones.
    pub fn new(initial: impl Into<Arc<[T]>>, periodic: impl Into<Arc<[T]>>) -> Phases<T> {
        Phases {
            initial: initial.into(),
            periodic: periodic.into(),
        }
    }

    /// The entry for a firing, counted from 0, of an actor that has so many `initial` phases.
    pub(super) fn at(&self, firing: usize, initial: usize) -> &T {
        match firing.checked_sub(initial) {
            Some(later) => &self.periodic[later % self.periodic.len()],
            None if self.initial.is_empty() => &self.periodic[0],
            None => &self.initial[firing % self.initial.len()],
        }
    }

    /// The periodic entries without end, after so many of them.
    pub(super) fn after(&self, firings: usize) -> impl Iterator<Item = &T> + Clone {
        let (passed, ahead) = self.periodic.split_at(firings % self.periodic.len());
        ahead.iter().chain(passed).cycle()
    }
}

/// The same in every firing.
impl<T> From<T> for Phases<T> {
    fn from(entry: T) -> Phases<T> {
        Phases::new([], [entry])
    }
}

impl Phases<u64> {
    /// The tokens that pass in so many firings, which take the actor through all its periodic phases.
    pub(super) fn total(&self, firings: usize) -> i128 {
        let run: i128 = self.periodic.iter().map(|&rate| i128::from(rate)).sum();
        run * (firings / self.periodic.len()) as i128
    }
}

/// A queue of tokens from one actor to another, or to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Channel {
    /// Its name in the file.
    pub name: String,
    /// The producer, as an index from 0.
    pub from: usize,
    /// The consumer.
    pub to: usize,
    /// The tokens that a firing of the producer adds when it ends.
    pub produced: Phases<u64>,
    /// The tokens that a firing of the consumer takes when it starts.
    pub consumed: Phases<u64>,
    /// The tokens that it holds at time 0.
    pub tokens: u64,
    /// The size of its buffer, if that is bounded.
    pub size: Option<u64>,
}

impl Channel {
    /// A channel without a bound. Each end is an actor with its rates.
    pub fn new(
        name: impl Into<String>,
        (from, produced): (usize, impl Into<Phases<u64>>),
        (to, consumed): (usize, impl Into<Phases<u64>>),
        tokens: u64,
    ) -> Channel {
        Channel {
            name: name.into(),
            from,
            to,
            produced: produced.into(),
            consumed: consumed.into(),
            tokens,
            size: None,
        }
    }

    /// The free space of a buffer of this size, as a channel in the other direction: the producer
    /// claims space when it starts, and the consumer frees it when it ends.
    #[doc(hidden)]
    pub fn space(&self, size: u64) -> Channel {
        let free = size.checked_sub(self.tokens);
        Channel::new(
            self.name.clone(),
            (self.to, self.consumed.clone()),
            (self.from, self.produced.clone()),
            free.expect("a buffer holds its initial tokens"),
        )
    }
}

/// Why actors and channels make no dataflow graph. A reader adds the place in its file.
#[derive(Debug)]
pub enum Refusal {
    /// The fault of the actor with this index.
    Actor(usize, String),
    /// The rates of this channel contradict the others.
    Inconsistent(usize),
    /// A limit is passed.
    TooLarge(String),
}

impl Refusal {
    /// What is wrong with an inconsistent channel.
    pub const INCONSISTENT: &str = "the rates are inconsistent: no numbers of firings leave this channel and the others as they were";

    pub(super) fn into_error(self) -> Error {
        match self {
            Refusal::Actor(actor, cause) => Error::Invalid(format!("actor {}: {cause}", actor + 1)),
            Refusal::Inconsistent(channel) => Error::Invalid(format!(
                "channel {}: {}",
                channel + 1,
                Refusal::INCONSISTENT
            )),
            Refusal::TooLarge(cause) => Error::TooLarge(cause),
        }
    }
}
