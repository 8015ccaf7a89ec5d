//! Walks of any length, written as a prefix, a repeated cycle and a suffix.
//!
//! This form loses nothing for heaviest walks: of two cycles that are both repeated often, the
//! one with the smaller mean can be traded for the other at equal length.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{CheckedSub, ToPrimitive, Zero};

use super::Walk;
use super::refusals::{check_modulus, too_large};
use crate::Error;

/// The most edges of a walk that is written out in memory.
pub(super) const MAX_LENGTH: usize = 20_000_000;

/// The walk π₁·γᵐ·π₂, where γ is a cycle, or empty with m = 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LongWalk {
    prefix: Walk,
    cycle: Walk,
    times: BigUint,
    suffix: Walk,
}

impl LongWalk {
    /// Joins the parts, which meet at the start of `cycle`. Whole turns of the cycle at the end
    /// of the prefix and at the start of the suffix are counted as repetitions.
    fn new(prefix: &Walk, cycle: &Walk, mut times: BigUint, suffix: &Walk) -> Self {
        let (mut before, mut after) = (prefix.nodes(), suffix.nodes());
        while cycle.length() > 0 && before.ends_with(cycle.nodes()) {
            before = &before[..before.len() - cycle.length()];
            times += 1u8;
        }
        while cycle.length() > 0 && after.starts_with(cycle.nodes()) {
            after = &after[cycle.length()..];
            times += 1u8;
        }
        if times.is_zero() || cycle.length() == 0 {
            return Self::plain(prefix.clone().then(suffix));
        }
        let (prefix, suffix) = (Walk::along(before), Walk::along(after));
        Self {
            prefix,
            cycle: cycle.clone(),
            times,
            suffix,
        }
    }

    /// The walk of `length` edges that turns of `cycle` make of the parts, if their lengths allow.
    pub(super) fn filled(
        prefix: &Walk,
        cycle: &Walk,
        suffix: &Walk,
        length: &BigUint,
    ) -> Option<Self> {
        let missing = length.checked_sub(&(prefix.length() + suffix.length()).into())?;
        let (times, rest) = missing.div_rem(&cycle.length().into());
        rest.is_zero()
            .then(|| Self::new(prefix, cycle, times, suffix))
    }

    /// `before`, then this walk, then `after`.
    pub(super) fn between(self, before: &Walk, after: &Walk) -> Self {
        let (prefix, suffix) = (before.clone().then(&self.prefix), self.suffix.then(after));
        Self::new(&prefix, &self.cycle, self.times, &suffix)
    }

    fn plain(walk: Walk) -> Self {
        let end = Walk::at(walk.end());
        Self {
            prefix: walk,
            cycle: end.clone(),
            times: BigUint::ZERO,
            suffix: end,
        }
    }

    /// The part before the repeated cycle.
    pub fn prefix(&self) -> &Walk {
        &self.prefix
    }

    /// The repeated cycle, from the end of the prefix back to it.
    pub fn cycle(&self) -> &Walk {
        &self.cycle
    }

    /// How often the cycle is walked.
    pub fn times(&self) -> &BigUint {
        &self.times
    }

    /// The part after the repeated cycle.
    pub fn suffix(&self) -> &Walk {
        &self.suffix
    }

    /// The number of edges.
    pub fn length(&self) -> BigUint {
        &self.times * self.cycle.length() + self.prefix.length() + self.suffix.length()
    }

    /// The nodes of the three parts: every node of the walk, in the order of first visits.
    #[doc(hidden)]
    pub fn visited(&self) -> impl Iterator<Item = usize> {
        let parts = [&self.prefix, &self.cycle, &self.suffix];
        parts.into_iter().flat_map(Walk::nodes).copied()
    }

    /// The walk written out.
    ///
    /// # Errors
    /// [`Error::TooLarge`] beyond twenty million edges.
    pub fn to_walk(&self) -> Result<Walk, Error> {
        self.with_turns(&self.times)
    }

    fn with_turns(&self, times: &BigUint) -> Result<Walk, Error> {
        let room = MAX_LENGTH.saturating_sub(self.prefix.length() + self.suffix.length());
        let times = (times.to_usize())
            .filter(|times| times.saturating_mul(self.cycle.length()) <= room)
            .ok_or_else(|| too_large("writing out the walk", MAX_LENGTH, "edges"))?;
        let turns = (0..times).fold(self.prefix.clone(), |walk, _| walk.then(&self.cycle));
        Ok(turns.then(&self.suffix))
    }

    /// `Simp(π)` of §3.1, where the first steps drop the turns of the cycle. Takes time linear in
    /// the prefix and the suffix.
    pub fn simple_part(&self) -> Walk {
        self.prefix.clone().then(&self.suffix).simple_part()
    }

    /// [`Walk::reduce`], at a cost that does not grow with the number of turns.
    ///
    /// Let e be the least number of turns whose length `modulus` divides. A largest removal leaves
    /// fewer than e + 1 turns between the at most two removed cycles that reach out of the
    /// repeated part, or e more could go. From 2e + 3 turns on it therefore removes e of them, and
    /// the walk with e turns fewer has the same first `Step`.
    ///
    /// # Errors
    /// As for [`Walk::reduce`].
    pub fn reduce(&self, modulus: usize, keep: usize) -> Result<Walk, Error> {
        check_modulus(modulus)?;
        let batch = BigUint::from(modulus / modulus.gcd(&self.cycle.length()));
        let least = &batch + 3u8;
        let times = if self.times > least {
            (&self.times - &least) % batch + least
        } else {
            self.times.clone()
        };
        self.with_turns(&times)?.reduce(modulus, keep)
    }
}

/// Folds the longest stretch in which the walk goes round one cycle at least twice.
impl From<Walk> for LongWalk {
    fn from(walk: Walk) -> Self {
        let lengths = walk.cycle_lengths();
        // `run` counts the consecutive places from here on at which a cycle of one length starts;
        // the walk has that period for as long.
        let (mut run, mut best) = (0, (0, 0, 0));
        for place in (0..walk.length()).rev() {
            let length = lengths[place];
            run = if length == lengths[place + 1] {
                run + 1
            } else {
                1
            };
            if length > 0 && run > length {
                let turns = (run - 1) / length + 1;
                if turns * length >= best.1 * best.2 {
                    best = (place, length, turns);
                }
            }
        }
        let (place, length, turns) = best;
        let nodes = walk.nodes();
        Self::new(
            &Walk::along(&nodes[..=place]),
            &Walk::along(&nodes[place..=place + length]),
            turns.into(),
            &Walk::along(&nodes[place + turns * length..]),
        )
    }
}
