//! The two lemmas of number theory: sums that vanish modulo d (Lemma 19), and Brauer's bound on
//! the numbers that are no sum of given ones (Lemma 13).
//!
//! Both rest on residues. Two of the d + 1 prefix sums of d numbers share a residue, so what lies
//! between them sums to 0. And n is a sum of the generators exactly if the least such sum with
//! n's residue modulo the smallest generator is at most n, as that generator fills the rest.

use std::collections::HashMap;
use std::num::NonZeroU64;
use std::ops::Range;

use num_integer::Integer;

use super::cheapest::Cheapest;
use crate::Error;

/// Lemma 19: a nonempty range of indices whose `numbers` sum to a multiple of `modulus`.
///
/// There always is one if there are at least `modulus` numbers. Takes linear time.
///
/// ```
/// # use std::num::NonZeroU64;
/// let three = NonZeroU64::new(3).unwrap();
/// assert_eq!(mpx_core::walks::zero_sum_subset(&[1, 4, 5], three), Some(1..3));
/// ```
pub fn zero_sum_subset(numbers: &[i64], modulus: NonZeroU64) -> Option<Range<usize>> {
    let mut residue = 0;
    let mut first_with = HashMap::from([(residue, 0)]);
    numbers.iter().zip(1..).find_map(|(&number, count)| {
        residue = (residue + i128::from(number)).rem_euclid(modulus.get().into());
        Some(first_with.insert(residue, count)?..count)
    })
}

/// Lemma 13: d·(a₁/d − 1)·(aₖ/d − 1), where d is the gcd of the positive `generators`, a₁ the
/// least and aₖ the largest. From there on every multiple of d is a sum of generators.
///
/// It is 0 if no generator is positive.
///
/// ```
/// assert_eq!(mpx_core::walks::brauer_threshold(&[6, 10]), 16);
/// ```
pub fn brauer_threshold(generators: &[u64]) -> u128 {
    let positive = || {
        generators
            .iter()
            .copied()
            .filter(|&generator| generator > 0)
    };
    let (Some(least), Some(largest)) = (positive().min(), positive().max()) else {
        return 0;
    };
    let divisor = positive().fold(0, |divisor, generator| generator.gcd(&divisor));
    u128::from(least - divisor) * u128::from(largest / divisor - 1)
}

/// Lemma 13, constructively: how often to take each of `generators` so that they sum to `total`,
/// or `None` if that cannot be done.
///
/// Takes O(a₁·k·log a₁) time for k generators of which a₁ is the least.
///
/// # Errors
/// [`Error::TooLarge`] if millions of residues have to be searched.
///
/// ```
/// assert_eq!(mpx_core::walks::brauer_sum(&[6, 10], 22)?, Some(vec![2, 1]));
/// assert_eq!(mpx_core::walks::brauer_sum(&[6, 10], 14)?, None);
/// # Ok::<(), mpx_core::Error>(())
/// ```
pub fn brauer_sum(generators: &[u64], total: u64) -> Result<Option<Vec<u64>>, Error> {
    let mut counts = vec![0; generators.len()];
    let positive = || {
        generators
            .iter()
            .copied()
            .zip(0..)
            .filter(|&(generator, _)| generator > 0)
    };
    let Some((least, least_index)) = positive().min() else {
        return Ok((total == 0).then_some(counts));
    };
    // The least generator in each residue class is the only one of its class that a least sum uses.
    let mut by_residue = HashMap::new();
    for (generator, index) in positive() {
        let best = by_residue
            .entry(generator % least)
            .or_insert((generator, index));
        *best = (*best).min((generator, index));
    }
    let mut search = Cheapest::new();
    search.offer(0, 0u64);
    while let Some((residue, sum)) = search.settle()? {
        if residue == total % least {
            for pair in search.route(residue).windows(2) {
                let added = pair[1]
                    .checked_sub(pair[0])
                    .unwrap_or_else(|| least - pair[0] + pair[1]);
                counts[by_residue[&added].1] += 1;
            }
            counts[least_index] += (total - sum) / least;
            return Ok(Some(counts));
        }
        for (generator, _) in positive().filter(|&(generator, _)| generator <= total - sum) {
            search.offer((sum + generator) % least, sum + generator);
        }
    }
    Ok(None)
}
