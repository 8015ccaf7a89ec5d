//! How delays spread: z_to(k) = max(0, z_from(k − tokens) − buffer), followed only where z is above 0.
//!
//! The late events of a period are visited in an order in which causes come first, so each has its
//! final delay when its turn comes. It offers that delay to its effects, the least buffer first, until
//! a buffer absorbs it. Offers to later periods wait in a list, so periods with nothing late cost nothing.
//!
//! To try every event in turn, many *scenarios* run side by side, as the lanes of a vector. Events that
//! are neighbours in a file mostly belong to one line, and so their delays reach much the same events.
//!
//! A delay that reaches a cycle without buffer is told by [`Buffers::tolerance`] and is never followed.
//! Any other loses something on each cycle, and so dies out.

use std::array;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::buffers::Buffers;
use crate::algebra::{Scalar, Width, common_denominator, kernel, with_width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::timing::MAX_TOKENS;
use crate::{Error, Number, Value};

/// How many events are tried side by side.
const LANES: usize = 64;
/// The work of a late event, an offer or a period, beside one unit for every two lanes.
const STEP_WORK: u64 = 20;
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

/// What has been counted of one scenario.
#[derive(Clone)]
struct Tally {
    late_events: u64,
    /// Scaled.
    total_delay: Number,
    periods: u64,
    /// If the budget ended first, the first period that is not counted.
    open_from: Option<u64>,
}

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
            Front::new(self, &buffers.at_width::<T>()).run(first, record, budget)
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
        with_width!(buffers.width().max(Width::holding(&self.bound)), T => {
            self.in_groups(&buffers.at_width::<T>(), &dying, &mut harms, budget);
        });
        harms
    }

    fn in_groups<T: Scalar>(
        &self,
        buffers: &[T],
        events: &[usize],
        harms: &mut [Harm],
        budget: &mut Budget,
    ) {
        let (mut front, delay) = (
            Front::<T, LANES>::new(self, buffers),
            T::from_number(&self.largest.times(&self.scale)),
        );
        let mut run = |group: &[usize], budget: &mut Budget| {
            let alone = |lane| {
                array::from_fn(|other| {
                    if other == lane {
                        delay.clone()
                    } else {
                        T::ZERO
                    }
                })
            };
            let first = group
                .iter()
                .enumerate()
                .map(|(lane, &event)| (event, alone(lane)));
            let tallies = front.run(first, |_, _, _| (), budget);
            let is_done = tallies.iter().all(|tally| tally.open_from.is_none());
            group
                .iter()
                .zip(tallies)
                .for_each(|(&event, tally)| harms[event] = self.harm(tally));
            is_done
        };
        // Each group gets its share, so that one long delay cannot starve the rest.
        let groups = events.chunks(LANES);
        let share = budget.left() / groups.len().max(1) as u64;
        let unfinished =
            Vec::from_iter(groups.filter(|group| !budget.lend(share, |budget| run(group, budget))));
        // What the others left over goes to those that need more.
        for group in unfinished {
            if budget.left() > share {
                run(group, budget);
            }
        }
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

/// The delays that are yet to be passed on, in `L` scenarios.
struct Front<'a, T, const L: usize> {
    network: &'a Buffers,
    buffers: &'a [T],
    step_work: u64,
    most_waiting: usize,
    /// Of each event in the current period, until its turn. Between periods all are 0.
    delays: Vec<[T; L]>,
    due: Agenda,
}

impl<'a, T: Scalar, const L: usize> Front<'a, T, L> {
    fn new(spread: &Spread<'a>, buffers: &'a [T]) -> Self {
        let (network, bytes) = (
            spread.network,
            Width::bytes(&spread.bound).max(size_of::<T>() as u64),
        );
        Front {
            network,
            buffers,
            step_work: STEP_WORK + work([L as u64, Width::cost(&spread.bound)]) / 2,
            // An offer that waits alone in its period also takes a list and a place in the tree.
            most_waiting: (MAX_TABLE_BYTES / (4 * L as u64 * bytes + 128)) as usize,
            delays: vec![array::from_fn(|_| T::ZERO); network.order.len()],
            due: Agenda::new(network.order.len()),
        }
    }

    /// Raises the delays of an event in the current period to those offered.
    #[inline(always)]
    fn offer(&mut self, event: usize, offered: &[T; L]) {
        for (delay, offered) in self.delays[event].iter_mut().zip(offered) {
            *delay = delay.clone().max(offered.clone());
        }
        self.due.insert(self.network.place[event] as usize);
    }

    /// Follows the `first` delays, of period 0, until they die out or the budget ends.
    fn run(
        &mut self,
        first: impl Iterator<Item = (usize, [T; L])>,
        mut record: impl FnMut(usize, u64, &[T; L]),
        budget: &mut Budget,
    ) -> [Tally; L] {
        let nothing = Tally {
            late_events: 0,
            total_delay: Number::ZERO,
            periods: 0,
            open_from: None,
        };
        let mut tallies: [Tally; L] = array::from_fn(|_| nothing.clone());
        let first =
            Vec::from_iter(first.filter(|(_, delays)| delays.iter().any(|delay| *delay > T::ZERO)));
        let (mut waiting, mut offers) = (first.len(), BTreeMap::from([(0, first)]));
        while let Some(next) = offers.first_entry() {
            let period = *next.key();
            if budget.left() == 0
                || waiting > self.most_waiting
                || period > u64::MAX - 2 * MAX_TOKENS
            {
                break;
            }
            let arrived = next.remove();
            waiting -= arrived.len();
            let mut postpone = |tokens, event, delays| {
                offers
                    .entry(period + tokens)
                    .or_default()
                    .push((event, delays));
                waiting += 1;
            };
            let (counts, totals, steps) = kernel::vectorised(
                #[inline(always)]
                || {
                    self.pass_on(&arrived, &mut postpone, |event, delays| {
                        record(event, period, delays)
                    })
                },
            );
            budget.charge(work([steps + 2 + L as u64 / 4, self.step_work]));
            for ((tally, count), total) in tallies.iter_mut().zip(counts).zip(totals) {
                if count > 0 {
                    tally.late_events += u64::from(count);
                    tally.total_delay = tally.total_delay.plus(&total.to_number());
                    tally.periods = period + 1;
                }
            }
        }
        // A scenario is finished unless one of its offers still waits.
        for (period, offers) in offers {
            for (lane, delay) in offers
                .iter()
                .flat_map(|(_, delays)| delays.iter().enumerate())
            {
                if *delay > T::ZERO {
                    tallies[lane].open_from.get_or_insert(period);
                }
            }
        }
        tallies
    }

    /// One period. Returns the late events and the total delay of each scenario, and the steps taken.
    #[inline(always)]
    fn pass_on(
        &mut self,
        arrived: &[(usize, [T; L])],
        postpone: &mut impl FnMut(u64, usize, [T; L]),
        mut record: impl FnMut(usize, &[T; L]),
    ) -> ([u32; L], [T; L], u64) {
        let (network, zeros) = (self.network, || array::from_fn(|_| T::ZERO));
        let (mut counts, mut totals, mut steps): (_, [T; L], _) = ([0; L], zeros(), 0);
        for (event, delays) in arrived {
            self.offer(*event, delays);
        }
        while let Some(place) = self.due.pop() {
            let event = network.order[place] as usize;
            let delays = std::mem::replace(&mut self.delays[event], zeros());
            record(event, &delays);
            let mut largest = T::ZERO;
            for lane in 0..L {
                counts[lane] += u32::from(delays[lane] > T::ZERO);
                totals[lane] = totals[lane].plus(&delays[lane]);
                largest = largest.max(delays[lane].clone());
            }
            steps += 1;
            for edge in network.by_buffer[network.graph.out_edges(event)]
                .iter()
                .map(|&edge| edge as usize)
            {
                let buffer = &self.buffers[edge];
                if *buffer >= largest {
                    break;
                }
                steps += 1;
                let mut rest = delays.clone();
                rest.iter_mut()
                    .for_each(|delay| *delay = delay.minus(buffer));
                match network.tokens[edge] {
                    0 => self.offer(network.graph.head(edge), &rest),
                    tokens => postpone(tokens, network.graph.head(edge), rest),
                }
            }
        }
        (counts, totals, steps)
    }
}

/// A set of places that gives up its least first: a bit for each, and a heap of the words that have one.
struct Agenda {
    words: Vec<u64>,
    occupied: BinaryHeap<Reverse<usize>>,
}

impl Agenda {
    fn new(places: usize) -> Agenda {
        Agenda {
            words: vec![0; places.div_ceil(64)],
            occupied: BinaryHeap::new(),
        }
    }

    #[inline]
    fn insert(&mut self, place: usize) {
        let word = &mut self.words[place / 64];
        if *word == 0 {
            self.occupied.push(Reverse(place / 64));
        }
        *word |= 1 << (place % 64);
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        let &Reverse(index) = self.occupied.peek()?;
        let word = &mut self.words[index];
        let place = 64 * index + word.trailing_zeros() as usize;
        *word &= *word - 1;
        if *word == 0 {
            self.occupied.pop();
        }
        Some(place)
    }
}
