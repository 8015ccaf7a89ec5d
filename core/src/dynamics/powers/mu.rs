//! μ(A) of §7: the largest difference within a row of Aⁿ, over n from B_ms on.
//!
//! The powers repeat with period c from the matrix transient on, so one period past it is enough.
//! They are scanned one by one, unless the transient or c is so large that the expansion is cheaper.

use super::Powers;
use super::mu_tail::Tail;
use crate::algebra::{Dense, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::dynamics::expansion::TABLE_WORK;

/// Bounds on μ, in the unit of the normal form, when B_ms lies from `earliest` to `latest`.
/// They are equal if those are. `None` if the budget does not suffice.
pub(crate) fn mu(
    powers: &Powers<'_>,
    transient: &Number,
    earliest: &Number,
    latest: &Number,
    budget: &mut Budget,
) -> Option<(Number, Number)> {
    if powers.graph.is_ring() {
        // Each row of a power of a ring has one finite entry.
        return Some((Number::ZERO, Number::ZERO));
    }
    let (from, sure_from) = (
        earliest.min(transient).as_count()?,
        latest.min(transient).as_count()?,
    );
    with_width!(Width::holding(&powers.bound()), T => scan::<T>(powers, transient, from, sure_from, budget))
}

/// The largest spread over the powers from `sure_from` on, and over those from `from` on.
fn scan<T: Scalar>(
    powers: &Powers<'_>,
    transient: &Number,
    from: u64,
    sure_from: u64,
    budget: &mut Budget,
) -> Option<(Number, Number)> {
    let matrix = powers.multiplier::<T>()?;
    let nodes = powers.graph.node_count() as u64;
    let scan_work = |end: u64| {
        work([
            end.saturating_sub(from),
            matrix.step_work + nodes * nodes * Width::cost(&powers.bound()) / 2,
        ])
    };
    let count = |time: &Number| time.as_count().unwrap_or(u64::MAX);
    // A scan must go one period past the transient. The terms of all columns can spare its end.
    let whole = count(&transient.plus(&powers.critical.cyclicity()));
    let columns: u64 = powers.critical.moduli().into_iter().map(u64::from).sum();
    let tail_work = work([
        4 * TABLE_WORK,
        nodes,
        columns,
        powers.graph.size(),
        Width::cost(&powers.bound()),
    ]);
    let tail = (scan_work(whole) > tail_work && tail_work <= budget.left()).then(|| {
        // If the scan can get to the transient, the critical terms are enough for the rest.
        let from = (scan_work(count(transient)) <= tail_work).then(|| count(transient));
        budget.lend(budget.left() / 2, |part| {
            Tail::new(powers, from, sure_from, part)
        })
    });
    let (end, beyond) = tail
        .flatten()
        .map_or((whole, Number::ZERO), |tail| (tail.from, tail.spread));
    if !budget.afford(scan_work(end)) {
        return None;
    }
    let mut power = matrix.advance(Dense::identity(nodes as usize), &from.into(), budget)?;
    let (potential, mut spare) = (powers.form.potential.at_width::<T>(), Vec::new());
    // The powers before `sure_from` may lie before B_ms, so they count only for the upper bound.
    let (mut sure, mut possible) = (T::ZERO, T::ZERO);
    for time in from..end {
        let largest = if time >= sure_from {
            &mut sure
        } else {
            &mut possible
        };
        *largest = row_spread(&power, &potential).max(largest.clone());
        matrix.step(&mut power, &mut spare);
    }
    let sure = sure.to_number().max(beyond);
    Some((sure.clone(), sure.max(possible.to_number())))
}

/// The largest difference of two finite entries in a row, with the potential taken out again.
fn row_spread<T: Scalar>(power: &Dense<T>, potential: &[T]) -> T {
    let spread = |row: &[T]| {
        let mut entries = row
            .iter()
            .zip(potential)
            .filter(|(entry, _)| entry.is_finite())
            .map(|(entry, own)| entry.minus(own));
        let first = entries.next()?;
        let (least, largest) = entries.fold((first.clone(), first), |(least, largest), entry| {
            (least.min(entry.clone()), largest.max(entry))
        });
        Some(largest.minus(&least))
    };
    power
        .entries
        .chunks(power.columns)
        .filter_map(spread)
        .fold(T::ZERO, T::max)
}
