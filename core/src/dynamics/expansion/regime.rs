//! The regime of one node, and the times at which it passes slower lines.
//!
//! A periodic line has one rate, and a gain for each residue of the time modulo its period. A gain may
//! be −∞ if the start has −∞ in it. The regime is, at each time, the highest of the fastest lines that
//! are finite then. So a slower line is *hidden* at the residues at which a faster one is finite.

use num_integer::Integer;

use super::rate::{NEVER, Rate, residue};
use crate::algebra::{Number, Scalar};

/// Residues are tried one by one up to this many, to see whether a term adds to a regime.
const MOST_RESIDUES: u64 = 1 << 12;

/// A periodic line: at time n it is the weight whose gain is `gains[n mod d]`, or −∞.
struct Line<T> {
    rate: Rate<T>,
    gains: Vec<T>,
    /// The least finite gain, and whether all are finite.
    least: T,
    is_total: bool,
}

impl<T: Scalar> Line<T> {
    fn gain(&self, time: i64) -> &T {
        &self.gains[time.rem_euclid(self.gains.len() as i64) as usize]
    }

    /// The last time at which a slower line, of this `rate` and `gain`, is at least as high as this
    /// one with its `own` gain. With a `margin` of 1 instead of 0, it must be strictly higher.
    fn crossing(&self, own: &T, rate: &Rate<T>, gain: &T, margin: i64) -> T {
        // (gain + P·n)/Q ≥ (own + P′·n)/Q′ is solved for n, with both sides multiplied by Q·Q′.
        let cross = |a: &T, b: &T| {
            a.times(&self.rate.denominator)
                .minus(&b.times(&rate.denominator))
        };
        let gap = T::ZERO.minus(&cross(&rate.numerator, &self.rate.numerator));
        cross(gain, own).minus(&T::of(margin)).over(&gap)
    }
}

/// From a finite start, all its lines are finite throughout and have one rate.
pub(super) struct Regime<T> {
    /// By falling rate.
    lines: Vec<Line<T>>,
}

impl<T: Scalar> Regime<T> {
    pub(super) const EMPTY: Regime<T> = Regime { lines: Vec::new() };

    pub(super) fn is_one_line(&self) -> bool {
        self.lines.len() == 1
    }

    /// Whether a line of this rate is hidden at all residues.
    pub(super) fn hides(&self, rate: &Rate<T>) -> bool {
        self.faster(rate).iter().any(|line| line.is_total)
    }

    /// The lines that are faster than a rate that is at most all of theirs.
    fn faster(&self, rate: &Rate<T>) -> &[Line<T>] {
        &self.lines[..self.lines.partition_point(|line| line.rate != *rate)]
    }

    /// Adds a line that is no faster than the others, unless faster ones hide it at every residue.
    /// Says whether it was added.
    pub(super) fn offer<'a>(&mut self, rate: &Rate<T>, gains: impl Iterator<Item = &'a T>) -> bool {
        if self.hides(rate) {
            return false;
        }
        let (faster, gains): (_, Vec<T>) = (self.faster(rate), gains.cloned().collect());
        let period = common_period(faster, gains.len());
        let is_hidden = |time: usize| {
            !gains[time % gains.len()].is_finite()
                || faster.iter().any(|line| line.gain(time as i64).is_finite())
        };
        if period <= MOST_RESIDUES && (0..period as usize).all(is_hidden) {
            return false;
        }
        let finite = gains.iter().filter(|gain| gain.is_finite());
        self.lines.reserve_exact(1);
        self.lines.push(Line {
            rate: rate.clone(),
            least: finite.min().cloned().unwrap_or(T::ZERO),
            is_total: gains.iter().all(T::is_finite),
            gains,
        });
        true
    }

    /// Its value at a time within `LATEST` of 0.
    #[inline]
    pub(super) fn at(&self, time: i64) -> T {
        let values = leading(&self.lines, |line| line.gain(time));
        let values = values.map(|(line, gain)| line.rate.weight(gain, time));
        values.max().unwrap_or(T::BOTTOM)
    }

    /// After this time the faster lines, where they are finite, are strictly above a line of this
    /// rate and gain. `None` if there are none.
    pub(super) fn overtakes(&self, rate: &Rate<T>, gain: &T) -> Option<T> {
        let faster = self.faster(rate);
        let times = faster
            .iter()
            .map(|line| line.crossing(&line.least, rate, gain, 0));
        // Where every line is finite, the first to pass is enough. Otherwise any one may be alone.
        if faster.iter().all(|line| line.is_total) {
            times.min()
        } else {
            times.max()
        }
    }

    /// The last time in `after + 1 ..= until` at which a slower periodic line is above the faster
    /// lines, and one of those is finite; or `after`. If that takes more than `tries`, the error is an
    /// upper bound on it.
    pub(super) fn last_below<'a>(
        &self,
        (rate, modulus, gain): (&Rate<T>, usize, impl Fn(usize) -> &'a T),
        (after, until): (T, T),
        tries: &mut u64,
    ) -> Result<T, T> {
        let faster = self.faster(rate);
        let period = common_period(faster, modulus);
        let (mut last, mut time) = (after, until);
        // Within one residue of all moduli, the line is above up to a crossing and never again. So
        // one common period of times, going back, finds the last time of every residue.
        for _ in 0..period {
            if time <= last {
                break;
            }
            *tries = tries.checked_sub(1).ok_or_else(|| time.clone())?;
            let gain = gain(residue(&time, modulus));
            let crossings = leading(faster, |line| &line.gains[residue(&time, line.gains.len())])
                .take_while(|_| gain.is_finite())
                .map(|(line, own)| line.crossing(own, rate, gain, 1));
            match crossings.min() {
                Some(crossing) if crossing >= time => return Ok(time),
                // The last time of this residue that is not after the crossing.
                Some(crossing) if period < NEVER => {
                    let ahead = residue(&crossing.minus(&time), period as usize);
                    last = last.max(crossing.minus(&T::of(ahead as i64)));
                }
                _ => {}
            }
            time = time.minus(&T::of(1));
        }
        Ok(last)
    }

    /// The gains of a term at one of its own critical nodes, with −∞ where faster lines hide them. A
    /// walk can turn there before it goes on, so what hides one time hides its whole residue.
    pub(super) fn visible<'a>(
        &self,
        rate: &Rate<T>,
        gains: impl Iterator<Item = &'a T>,
    ) -> Vec<Number> {
        let mut gains: Vec<Number> = gains.map(T::to_number).collect();
        for line in self.faster(rate) {
            // Two residues meet at some time exactly if they agree modulo the gcd of their moduli.
            let common = line.gains.len().gcd(&gains.len());
            let hides = |first: &usize| {
                line.gains[*first..]
                    .iter()
                    .step_by(common)
                    .any(T::is_finite)
            };
            for first in (0..common).filter(hides) {
                (gains[first..].iter_mut().step_by(common))
                    .for_each(|gain| *gain = Number::NEG_INF);
            }
        }
        gains
    }
}

/// The lcm of a modulus and the periods of the lines, or [`NEVER`].
fn common_period<T>(lines: &[Line<T>], modulus: usize) -> u64 {
    lines.iter().fold(modulus as u64, |period, line| {
        let length = line.gains.len() as u64;
        (period / period.gcd(&length))
            .saturating_mul(length)
            .clamp(period, NEVER)
    })
}

/// The fastest of the lines whose `gain` is finite, with that gain.
fn leading<'a, T: Scalar>(
    lines: &'a [Line<T>],
    gain: impl Fn(&'a Line<T>) -> &'a T,
) -> impl Iterator<Item = (&'a Line<T>, &'a T)> {
    let mut first = None;
    (lines.iter().map(move |line| (line, gain(line))))
        .filter(|(_, gain)| gain.is_finite())
        .take_while(move |&(line, _)| *first.get_or_insert(&line.rate) == &line.rate)
}
