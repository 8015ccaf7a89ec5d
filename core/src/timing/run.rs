//! Which run of a graph is meant: how it starts, and what holds its events back.

use crate::{Error, Number};

/// What has happened before round 1, in place of x(k) = v for k ≤ 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Initial {
    /// Nothing: x(k) = −∞ for k ≤ 0, and no later event comes before time 0. A dataflow graph starts
    /// empty already, with x(k) = 0.
    Empty,
    /// The system is in its rhythm: x(k) = s + k · `cycle_time` for k ≤ 0, where s is the
    /// [`steady_start`](super::Schedule::steady_start).
    Steady,
}

impl Initial {
    /// `empty` or `steady`.
    pub fn name(self) -> &'static str {
        ["empty", "steady"][self as usize]
    }
}

impl std::str::FromStr for Initial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Initial, Error> {
        let mut all = [Initial::Empty, Initial::Steady].into_iter();
        all.find(|initial| initial.name() == text).ok_or_else(|| {
            Error::Invalid(format!(
                "the initial state is empty or steady, not {text:?}"
            ))
        })
    }
}

/// A time for one round of one event: a release date or a due date.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Date {
    /// The event, as an index from 0.
    pub event: usize,
    /// From 1 to 10,000,000.
    pub round: u64,
    /// A release date of −∞ says nothing, and so does a due date of +∞.
    pub time: Number,
}

impl Date {
    /// The last round that a date may name.
    #[doc(hidden)]
    pub const LAST_ROUND: u64 = 10_000_000;

    /// The date of that round of that event.
    pub fn new(event: usize, round: u64, time: impl Into<Number>) -> Date {
        let time = time.into();
        Date { event, round, time }
    }
}

/// How a run departs from x(k) = v for k ≤ 0 with nothing in its way.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) initial: Option<Initial>,
    pub(super) late: Vec<(usize, Number)>,
    pub(super) releases: Vec<Date>,
}
