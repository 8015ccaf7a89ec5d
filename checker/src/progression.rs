//! Sequences that gain the same amount in each period, and how two of them compare for ever.
//!
//! On one residue class of a common multiple of their periods, all of them are straight lines. A line that starts no lower
//! than another and is no slower stays above it. So one common period settles a comparison for all later times.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::int::Int;
use crate::refusal::{Checked, Effort, require};

/// The sequence p with p(n + period) = p(n) + gain, for every integer n.
#[derive(Clone, Debug)]
pub struct Progression {
    values: Vec<Option<Int>>,
    gain: Int,
    /// The least `period·p(n) − gain·n`, which is the highest straight line below p. `None` if p is ever −∞.
    floor: Option<Int>,
}

/// One residue class of a progression: `value + k·gain` at the time `time + k·period`, for each k ≥ 0.
#[derive(Clone, Copy, Debug)]
pub struct Ray<'a> {
    /// The first time, which is below the period.
    pub time: i64,
    /// The first value.
    pub value: &'a Int,
    /// The distance between its times.
    pub period: i64,
    /// The growth in that time.
    pub gain: &'a Int,
}

impl Progression {
    /// From p(0) to p(period − 1). Fails if there are none.
    pub fn new(values: Vec<Option<Int>>, gain: Int) -> Checked<Progression> {
        require(!values.is_empty(), "a progression has no period")?;
        let height = |(time, value): (i64, &Option<Int>)| {
            Some(&(value.as_ref()? * values.len() as i64) - &(&gain * time))
        };
        let floor = (0..).zip(&values).map(height).min().flatten();
        Ok(Progression {
            values,
            gain,
            floor,
        })
    }

    /// The number of steps in which it gains [`gain`](Self::gain).
    pub fn period(&self) -> i64 {
        self.values.len() as i64
    }

    /// p(period) − p(0).
    pub fn gain(&self) -> &Int {
        &self.gain
    }

    /// p(`time`).
    #[inline]
    pub fn at(&self, time: i64) -> Option<Int> {
        let (turns, residue) = time.div_mod_floor(&self.period());
        Some(self.values[residue as usize].as_ref()? + &(&self.gain * turns))
    }

    /// n ↦ p(n + `time`) + `weight`.
    pub fn shifted(&self, time: &BigInt, weight: &Int) -> Progression {
        let (turns, residue) = time.div_mod_floor(&self.period().into());
        let (lift, residue) = (
            &(&self.gain * &Int::from(turns)) + weight,
            i64::try_from(residue).expect("it is below the period"),
        );
        let values = (0..self.period()).map(|n| Some(&self.at(n + residue)? + &lift));
        Progression::new(values.collect(), self.gain.clone()).expect("the period is the same")
    }

    /// `true` only if at each time from 0 on some member of `list` is at least as high.
    pub fn is_covered_by(&self, list: &[Progression], effort: &Effort) -> Checked<bool> {
        self.rays().try_fold(true, |so_far, ray| {
            Ok(so_far && ray.is_covered_by(list, effort)?)
        })
    }

    pub(crate) fn rays(&self) -> impl Iterator<Item = Ray<'_>> {
        let (period, gain) = (self.period(), &self.gain);
        (0..).zip(&self.values).filter_map(move |(time, value)| {
            Some(Ray {
                time,
                value: value.as_ref()?,
                period,
                gain,
            })
        })
    }

    /// How its rate compares with `gain`/`period`.
    fn rate_against(&self, gain: &Int, period: i64) -> Ordering {
        (&self.gain * period).cmp(&(gain * self.period()))
    }

    pub(crate) fn compare_rate(&self, other: &Progression) -> Ordering {
        self.rate_against(&other.gain, other.period())
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.floor.is_some()
    }
}

/// A common period, or `i64::MAX`, which no amount of work steps through.
pub(crate) fn common_period(first: i64, others: &[&Progression]) -> i64 {
    others.iter().fold(first, |lcm, other| {
        (lcm / lcm.gcd(&other.period())).saturating_mul(other.period())
    })
}

impl Ray<'_> {
    /// `true` only if at each of its times some member of `list` is at least as high.
    pub fn is_covered_by(&self, list: &[Progression], effort: &Effort) -> Checked<bool> {
        effort.spend(list.len() + 10, 2 * self.value.cost())?;
        let is_twin =
            |other: &Progression| other.period() == self.period && other.gain == *self.gain;
        if list
            .iter()
            .any(|other| is_twin(other) && other.at(self.time).as_ref() >= Some(self.value))
        {
            return Ok(true);
        }
        let rivals: Vec<_> = list
            .iter()
            .filter(|other| other.rate_against(self.gain, self.period).is_ge())
            .collect();
        // One rival at a time needs a far shorter common period than all together.
        for rival in &rivals {
            if self.stays_below(&[rival], false, effort)? {
                return Ok(true);
            }
        }
        Ok(rivals.len() > 1 && self.stays_below(&rivals, false, effort)?)
    }

    /// Whether it is never above the highest of `rivals`, none of which is slower. With `skip_gaps`, the times at which all
    /// of those are −∞ do not count.
    pub(crate) fn stays_below(
        &self,
        rivals: &[&Progression],
        skip_gaps: bool,
        effort: &Effort,
    ) -> Checked<bool> {
        let (mut value, span) = (self.value.clone(), common_period(self.period, rivals));
        for time in (self.time..self.time.saturating_add(span)).step_by(self.period as usize) {
            effort.spend(rivals.len() + 1, 15 * value.cost())?;
            let is_above = |rival: &&Progression| {
                let height = &(&value * rival.period()) - &(&rival.gain * time);
                rival.floor.as_ref() >= Some(&height)
            };
            if rivals.iter().any(is_above) {
                return Ok(true);
            }
            if rivals
                .iter()
                .filter_map(|rival| rival.at(time))
                .max()
                .map_or(!skip_gaps, |highest| highest < value)
            {
                return Ok(false);
            }
            value = &value + self.gain;
        }
        Ok(true)
    }
}
