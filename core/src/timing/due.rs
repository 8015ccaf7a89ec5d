//! Due dates: which of them a run misses, and how late each event can be without missing any.
//!
//! The latest times are the greatest solution of the recurrence's inequalities below the due dates.
//! They follow from the last round backwards, as the earliest times do from the first forwards.

use super::waits::Waits;
use super::{Date, EventGraph};
use crate::budget::Budget;
use crate::{Error, Number};

/// The most entries in a table of latest times.
const MAX_TIMES: u64 = 20_000_000;
/// The work of one arc in one round.
const ARC_WORK: u64 = 30;

/// A due date that a run does not keep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// The date.
    pub date: Date,
    /// By how much the event comes after it.
    pub lateness: Number,
}

/// The last round of these dates, if they suit the graph and the budget reaches that far.
fn last_round(events: &EventGraph, dates: &[Date], mut budget: Budget) -> Result<u64, Error> {
    for date in dates {
        events.check_date(date, &Number::NEG_INF)?;
    }
    let last = dates.iter().map(|date| date.round).max().unwrap_or(0);
    match budget.afford(last * events.ends.len() as u64 * ARC_WORK) {
        true => Ok(last),
        false => Err(Error::OverBudget(format!(
            "the {last} rounds up to the last due date take more work than the budget allows"
        ))),
    }
}

/// For the rounds from 1 to the last of the `dates`, the latest time of each event, or +∞.
pub(super) fn latest_times(
    events: &EventGraph,
    waits: &Waits,
    dates: &[Date],
    budget: Budget,
) -> Result<Vec<Vec<Number>>, Error> {
    let (last, count) = (last_round(events, dates, budget)?, events.event_count());
    if last * count as u64 > MAX_TIMES {
        return Err(Error::TooLarge(format!(
            "{last} rounds of {count} events have more than the limit of 20,000,000 latest times"
        )));
    }
    let mut latest = vec![vec![Number::INF; count]; last as usize];
    let lower = |entry: &mut Number, time: Number| *entry = time.min(entry.clone());
    for date in dates {
        lower(
            &mut latest[date.round as usize - 1][date.event],
            date.time.clone(),
        );
    }
    // In this order each event has heard from all its effects before it tells its causes.
    for row in (0..latest.len()).rev() {
        for event in waits.order.iter().rev().map(|&event| event as usize) {
            for (cause, arc) in waits.causes(event) {
                if let Some(earlier) = (row as u64).checked_sub(events.token_count(arc)) {
                    let time = latest[row][event].minus(&events.delay(arc));
                    lower(&mut latest[earlier as usize][cause], time);
                }
            }
        }
    }
    Ok(latest)
}

/// The dates that x(0), x(1), … miss, by round and then by event. Of two for the same, the earlier counts.
pub(super) fn missed(
    events: &EventGraph,
    times: impl Iterator<Item = Vec<Number>>,
    dates: &[Date],
    budget: Budget,
) -> Result<Vec<Miss>, Error> {
    let last = last_round(events, dates, budget)?;
    let mut dates: Vec<&Date> = dates.iter().collect();
    dates.sort_by_key(|&date| (date.round, date.event, &date.time));
    dates.dedup_by_key(|date| (date.round, date.event));
    let (mut dates, mut missed) = (dates.into_iter().peekable(), Vec::new());
    for (round, times) in (0..=last).zip(times) {
        while let Some(date) = dates.next_if(|date| date.round == round) {
            if times[date.event] > date.time {
                let lateness = times[date.event].minus(&date.time);
                missed.push(Miss {
                    date: date.clone(),
                    lateness,
                });
            }
        }
    }
    Ok(missed)
}
