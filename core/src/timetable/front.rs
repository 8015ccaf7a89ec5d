//! Follows delays from period to period, only where they are above 0.
//!
//! The late events of a period are visited in an order in which causes come first, so each has its
//! final delay when its turn comes. It offers that delay to its effects, the least buffer first, until
//! a buffer absorbs it. Offers to later periods wait in a list, so periods with nothing late cost nothing.

use std::array;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::buffers::Buffers;
use crate::Number;
use crate::algebra::{Scalar, Width, kernel};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::timing::MAX_TOKENS;

/// The work of a late event, an offer or a period, beside one unit for every four lanes.
const STEP_WORK: u64 = 20;

/// An integer type for delays. Those of a timetable mostly fit in 16 bits, of which a vector holds twice as many.
pub(super) trait Lane: Clone + Ord + Send + Sync {
    /// A type that holds the sum of the delays of one period.
    type Sum: Scalar;
    /// No delay.
    const NONE: Self;

    fn less(&self, buffer: &Self) -> Self;
    fn added_to(&self, sum: &Self::Sum) -> Self::Sum;
}

impl<T: Scalar> Lane for T {
    type Sum = T;
    const NONE: T = T::ZERO;

    #[inline(always)]
    fn less(&self, buffer: &T) -> T {
        self.minus(buffer)
    }

    #[inline(always)]
    fn added_to(&self, sum: &T) -> T {
        sum.plus(self)
    }
}

impl Lane for i16 {
    type Sum = i32;
    const NONE: i16 = 0;

    #[inline(always)]
    fn less(&self, buffer: &i16) -> i16 {
        self - buffer
    }

    #[inline(always)]
    fn added_to(&self, sum: &i32) -> i32 {
        sum + i32::from(*self)
    }
}

/// What has been counted of one scenario.
#[derive(Clone)]
pub(super) struct Tally {
    pub(super) late_events: u64,
    /// Scaled.
    pub(super) total_delay: Number,
    pub(super) periods: u64,
    /// If the budget ended first, the first period that is not counted.
    pub(super) open_from: Option<u64>,
}

/// The delays that are yet to be passed on, in `L` scenarios.
pub(super) struct Front<'a, T, const L: usize> {
    network: &'a Buffers,
    buffers: &'a [T],
    step_work: u64,
    most_waiting: usize,
    /// Of each event in the current period, until its turn. Between periods all are 0.
    delays: Vec<[T; L]>,
    due: Agenda,
}

impl<'a, T: Lane, const L: usize> Front<'a, T, L> {
    /// `bound` is at least the sum of the delays of one period.
    pub(super) fn new(network: &'a Buffers, buffers: &'a [T], bound: &Number) -> Self {
        let bytes = Width::bytes(bound).max(size_of::<T>() as u64);
        Front {
            network,
            buffers,
            step_work: STEP_WORK + work([L as u64, Width::cost(bound)]) / 4,
            // An offer that waits alone in its period also takes a list and a place in the tree.
            most_waiting: (MAX_TABLE_BYTES / (4 * L as u64 * bytes + 128)) as usize,
            delays: vec![[T::NONE; L]; network.order.len()],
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
    pub(super) fn run(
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
            Vec::from_iter(first.filter(|(_, delays)| delays.iter().any(|delay| *delay > T::NONE)));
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
                if *delay > T::NONE {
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
    ) -> ([u32; L], [T::Sum; L], u64) {
        let network = self.network;
        let (mut counts, mut totals, mut steps) = ([0; L], [T::Sum::ZERO; L], 0);
        for (event, delays) in arrived {
            self.offer(*event, delays);
        }
        while let Some(place) = self.due.pop() {
            let event = network.order[place] as usize;
            let delays = std::mem::replace(&mut self.delays[event], [T::NONE; L]);
            record(event, &delays);
            let mut largest = T::NONE;
            for lane in 0..L {
                counts[lane] += u32::from(delays[lane] > T::NONE);
                totals[lane] = delays[lane].added_to(&totals[lane]);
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
                    .for_each(|delay| *delay = delay.less(buffer));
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
