//! How delays spread: z_to(k) = max(0, z_from(k − tokens) − buffer), and what they cost.
//!
//! A delay that reaches a cycle without buffer is told by [`Buffers::tolerance`] and is never followed.
//! Any other loses something on each cycle, and so dies out; a [`Front`] follows it until then.
//!
//! To try every event in turn, many *scenarios* run side by side, as the lanes of a vector. Events that
//! are neighbours in a file mostly belong to one line, and so their delays reach much the same events.

use rayon::prelude::*;

use super::buffers::Buffers;
use super::front::{Front, Lane, Tally};
use crate::algebra::{Scalar, Width, common_denominator, with_width};
use crate::budget::Budget;
use crate::{Error, Number, Value};

/// The work of keeping and printing one entry of [`Propagation::late`].
const ENTRY_WORK: u64 = 1000;

/// An event that is late in one period.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Late {
    /// Its index.
    pub event: usize,
    /// The period, from 0.
    pub period: u64,
    /// By how much; above 0.
    pub delay: Number,
}

/// What a delay costs. All three are +∞ if it never dies out, and proven intervals past the budget.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Harm {
    /// How often an event is late, the first ones included.
    pub late_events: Value,
    /// The sum of those delays.
    pub total_delay: Value,
    /// The first period from which all is on time.
    pub periods: Value,
}

/// All that follows from some delays in period 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Propagation {
    /// Who is late, by period and then by event. It is `None` if the delay never dies out, or if the list
    /// is longer than a thousandth of the budget.
    pub late: Option<Vec<Late>>,
    /// Its sums.
    pub harm: Harm,
}

const ENDLESS: Harm = Harm {
    late_events: Value::Exact(Number::INF),
    total_delay: Value::Exact(Number::INF),
    periods: Value::Exact(Number::INF),
};

/// The buffers, in a unit and at a width that also suit the delays.
pub(super) struct Spread<'a> {
    network: &'a Buffers,
    /// The largest delay.
    largest: Number,
    scale: Number,
    /// A bound on the scaled delays of one period together.
    bound: Number,
    /// The period less the minimum cycle time: the least buffer that a cycle has for each of its tokens.
    spare: Number,
}

impl<'a> Spread<'a> {
    pub(super) fn new(
        network: &'a Buffers,
        spare: Number,
        delays: &[&Number],
    ) -> Result<Spread<'a>, Error> {
        if let Some(delay) = delays
            .iter()
            .find(|delay| !delay.is_finite() || delay.sign().is_lt())
        {
            return Err(Error::Invalid(format!(
                "a delay must be finite and 0 or more, not {delay}"
            )));
        }
        let denominators = delays
            .iter()
            .map(|delay| delay.denominator())
            .chain([network.scale.clone()]);
        let scale = common_denominator(denominators, network.tokens.len())?;
        let largest = delays
            .iter()
            .copied()
            .max()
            .cloned()
            .unwrap_or(Number::ZERO);
        let bound = largest.times(&scale).times(&network.order.len().into());
        Ok(Spread {
            network,
            largest,
            scale,
            bound,
            spare,
        })
    }

    /// One scenario, with all its late events.
    pub(super) fn together(&self, late: &[(usize, Number)], budget: &mut Budget) -> Propagation {
        if late
            .iter()
            .any(|(event, delay)| *delay > self.network.tolerance[*event])
        {
            return Propagation {
                late: None,
                harm: ENDLESS,
            };
        }
        let (buffers, most) = (
            self.network
                .buffers
                .scaled(&self.scale.over(&self.network.scale)),
            budget.left() / ENTRY_WORK,
        );
        let mut list = Vec::new();
        let [tally] = with_width!(buffers.width().max(Width::holding(&self.bound)), T => {
            let first = late.iter().map(|(event, delay)| (*event, [T::from_number(&delay.times(&self.scale))]));
            let record = |event, period, [delay]: &[T; 1]| {
                if (list.len() as u64) < most {
                    list.push(Late { event, period, delay: delay.to_number().over(&self.scale) });
                }
            };
            Front::new(self.network, &buffers.at_width::<T>(), &self.bound).run(first, record, budget)
        });
        list.sort_unstable_by_key(|late| (late.period, late.event));
        let is_whole = tally.open_from.is_none() && list.len() as u64 == tally.late_events;
        Propagation {
            late: is_whole.then_some(list),
            harm: self.harm(tally),
        }
    }

    /// A scenario for each event, in which it alone has the largest delay.
    pub(super) fn each_alone(&self, budget: &mut Budget) -> Vec<Harm> {
        let mut harms = vec![ENDLESS; self.network.order.len()];
        let dying = Vec::from_iter(
            (0..harms.len()).filter(|&event| self.largest <= self.network.tolerance[event]),
        );
        let buffers = self
            .network
            .buffers
            .scaled(&self.scale.over(&self.network.scale));
        let (delay, width) = (
            self.largest.times(&self.scale),
            buffers.width().max(Width::holding(&self.bound)),
        );
        let short = delay.as_count().and_then(|delay| i16::try_from(delay).ok());
        let tallies = match (short, width) {
            // No delay is above the first, so a larger buffer absorbs all, whatever its size.
            (Some(delay), Width::I32) => {
                let cut = |&buffer: &i32| i16::try_from(buffer).unwrap_or(i16::MAX);
                let buffers = Vec::from_iter(buffers.at_width().iter().map(cut));
                self.in_groups::<_, 128>(&buffers, &delay, &dying, budget)
            }
            _ => with_width!(width, T => {
                self.in_groups::<T, 64>(&buffers.at_width(), &T::from_number(&delay), &dying, budget)
            }),
        };
        for (event, tally) in dying.into_iter().zip(tallies) {
            harms[event] = self.harm(tally);
        }
        harms
    }

    /// The tally of each of these events, `L` at a time.
    fn in_groups<T: Lane, const L: usize>(
        &self,
        buffers: &[T],
        delay: &T,
        events: &[usize],
        budget: &mut Budget,
    ) -> Vec<Tally> {
        let new_front = || Front::<T, L>::new(self.network, buffers, &self.bound);
        let run = |front: &mut Front<'_, T, L>, group: &[usize], budget: &mut Budget| {
            let alone = |(lane, &event): (usize, &usize)| {
                let mut delays = [T::NONE; L];
                delays[lane] = delay.clone();
                (event, delays)
            };
            let tallies = front.run(group.iter().enumerate().map(alone), |_, _, _| (), budget);
            Vec::from_iter(tallies.into_iter().take(group.len()))
        };
        // Each group gets its share, so that one long delay cannot starve the rest.
        let share = budget.left() / events.len().div_ceil(L).max(1) as u64;
        let within_share = |front: &mut _, group| {
            let mut own = budget.with_work(share);
            (run(front, group, &mut own), share - own.left())
        };
        let groups = events.par_chunks(L).map_init(new_front, within_share);
        let (mut tallies, spent): (Vec<_>, Vec<u64>) = groups.unzip();
        budget.charge(spent.iter().sum());
        // What the others left over goes to those that need more.
        for (group, tallies) in events.chunks(L).zip(&mut tallies) {
            if budget.left() > share && tallies.iter().any(|tally| tally.open_from.is_some()) {
                *tallies = run(&mut new_front(), group, budget);
            }
        }
        tallies.into_iter().flatten().collect()
    }

    fn harm(&self, tally: Tally) -> Harm {
        let counted = (
            Number::from(tally.late_events),
            tally.total_delay.over(&self.scale),
        );
        let (last, more) = tally
            .open_from
            .map_or((tally.periods.into(), Number::ZERO), |first| {
                let last = self.most_periods();
                let more = last
                    .minus(&first.into())
                    .times(&self.network.order.len().into());
                (last, more)
            });
        Harm {
            late_events: Value::between(counted.0.clone(), counted.0.plus(&more)),
            total_delay: Value::between(
                counted.1.clone(),
                counted.1.plus(&more.times(&self.largest)),
            ),
            periods: Value::between(tally.periods, last),
        }
    }

    /// A period from which all is on time. An event is late in period k only at the end of a walk that has
    /// k tokens and less buffer than the delay. That walk is a path and some cycles, and each of those cycles
    /// has a buffer of `spare` for each token, and of at least one scaled unit.
    fn most_periods(&self) -> Number {
        let path = &self.network.most_tokens;
        let least_unit = Number::ONE.over(&self.network.scale.times(&path.plus(&Number::ONE)));
        let cycles = self
            .largest
            .over(&least_unit.max(self.spare.clone()))
            .floor();
        path.plus(&cycles).plus(&Number::ONE)
    }
}
