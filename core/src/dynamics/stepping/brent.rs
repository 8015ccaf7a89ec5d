//! Brent's cycle finding, which needs no preparation and no period in advance.
//!
//! In normal form the regime does not grow, and the next state of a matrix depends on the present one
//! alone. So a state that comes back is in the regime, and the steps in between are the least period.

use super::stepper::{Stepper, step_work};
use crate::algebra::{Number, Scalar};
use crate::budget::Budget;
use crate::dynamics::recurrence::{Inputs, Start, TimedGraph};

/// The transient and the least period of an orbit that stays within `bound`, if a state comes back
/// within that many `steps`.
pub(crate) fn first_repetition<T: Scalar>(
    matrix: &TimedGraph,
    start: &Start,
    bound: &Number,
    steps: u64,
    budget: &mut Budget,
) -> Option<(u64, u64)> {
    let mut stepper = Stepper::<T>::new(matrix, Some(&start.history()), bound)?;
    let (none, step_work) = (Inputs::none(), step_work(matrix, bound));
    let mut behind = stepper.state().to_vec();
    let (mut awaited, mut since) = (behind.clone(), 0);
    while stepper.time == since || stepper.state() != awaited {
        // Each state that is awaited gets twice as long as the one before.
        if stepper.time.is_power_of_two() {
            awaited.clone_from_slice(stepper.state());
            since = stepper.time;
        }
        (stepper.time < steps && budget.afford(step_work)).then_some(())?;
        stepper.advance(&none);
    }
    // Two copies of the orbit that are a period apart first meet at the transient.
    let (period, mut ahead, mut transient) = (stepper.time - since, awaited, 0);
    let mut advance = |state: &mut [T]| {
        budget.charge(step_work);
        stepper.state_mut().swap_with_slice(state);
        stepper.advance(&none);
        stepper.state_mut().swap_with_slice(state);
    };
    ahead.clone_from_slice(&behind);
    (0..period).for_each(|_| advance(&mut ahead));
    while behind != ahead {
        advance(&mut behind);
        advance(&mut ahead);
        transient += 1;
    }
    Some((transient, period))
}
