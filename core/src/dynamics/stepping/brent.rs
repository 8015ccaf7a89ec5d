//! Brent's cycle finding, for an orbit whose period may be far below the one that is known.
//!
//! In normal form the regime does not grow, and the next state of a matrix depends on the present one
//! alone. So a state that comes back is in the regime, and the steps in between are the least period.

use super::stepper::{Stepper, step_work};
use crate::algebra::{Number, Scalar};
use crate::budget::Budget;
use crate::dynamics::recurrence::{Inputs, Start, TimedGraph};

/// The least period of an orbit that stays within `bound`, if it shows within that many `steps`.
pub(crate) fn least_period<T: Scalar>(
    matrix: &TimedGraph,
    start: &Start,
    bound: &Number,
    steps: u64,
    budget: &mut Budget,
) -> Option<usize> {
    let mut stepper = Stepper::<T>::new(matrix, Some(&start.history()), bound)?;
    let (mut awaited, mut since) = (stepper.state().to_vec(), 0);
    let (none, step_work) = (Inputs::none(), step_work(matrix, bound));
    while stepper.time < steps && budget.afford(step_work) {
        stepper.advance(&none);
        if stepper.state() == awaited {
            return Some((stepper.time - since) as usize);
        }
        // Each state that is awaited gets twice as long as the one before.
        if stepper.time.is_power_of_two() {
            awaited.clone_from_slice(stepper.state());
            since = stepper.time;
        }
    }
    None
}
