//! Seeded random numbers that are the same on every machine and in every version.
//!
//! Only the generator's raw words are used, since libraries may change how they turn words into ranges.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::graphs::bits;

/// One word that depends on all of `words` and on their order.
pub(crate) fn digest(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0, |digest, word| {
        SplitMix64::seed_from_u64(digest ^ word).next_u64()
    })
}

pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream that belongs to a list of keys, such as a seed, a round and a walk.
    pub(crate) fn new(keys: &[u64]) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(digest(
            keys.iter().copied(),
        )))
    }

    /// A number in `0..bound`, for a positive `bound`.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// A number in `low..=high`.
    pub(crate) fn between(&mut self, low: i64, high: i64) -> i64 {
        let count = u128::from(high.abs_diff(low)) + 1;
        low.wrapping_add(((u128::from(self.0.next_u64()) * count) >> 64) as i64)
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(crate) fn sign(&mut self) -> i64 {
        if self.one_in(2) { 1 } else { -1 }
    }

    /// A number in `1..=limit` with each number of binary digits equally likely.
    pub(crate) fn magnitude(&mut self, limit: i64) -> i64 {
        let limit = limit.max(1);
        let digits = self.below(limit.ilog2() as usize + 1);
        self.between(1 << digits, limit.min(i64::MAX >> (62 - digits)))
    }

    /// A member of a set that is not empty.
    pub(crate) fn member(&mut self, set: u64) -> usize {
        let rank = self.below(set.count_ones() as usize);
        bits::members(set).nth(rank).unwrap_or(0)
    }

    /// A number in (0, 1].
    pub(crate) fn fraction(&mut self) -> f64 {
        ((self.0.next_u64() >> 11) + 1) as f64 / (1_u64 << 53) as f64
    }
}
