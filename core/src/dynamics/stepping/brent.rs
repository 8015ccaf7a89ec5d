//! Brent's cycle finding, which needs no preparation, and may finish long before a known period has passed.
//!
//! In normal form the regime does not grow, and the next state of a matrix depends on the present one
//! alone. So a state that comes back is in the regime, and the steps in between are the least period.

use super::stepper::{Stepper, step_work};
use crate::algebra::{Number, Scalar};
use crate::budget::Budget;
use crate::dynamics::recurrence::{Inputs, Start, TimedGraph};

/// The transient and the least period of an orbit that stays within `bound`, if a state comes back
/// within that many `steps`. The period must divide `cyclicity`.
pub(crate) fn first_repetition<T: Scalar>(
    matrix: &TimedGraph,
    start: &Start,
    bound: &Number,
    (cyclicity, steps): (u64, u64),
    budget: &mut Budget,
) -> Option<(u64, u64)> {
    let mut stepper = Stepper::<T>::new(matrix, Some(&start.history()), bound)?;
    let (none, step_work) = (Inputs::none(), step_work(matrix, bound));
    // The start, or the last state that is proven not to be in the regime; and its time.
    let (mut behind, mut transient) = (stepper.state().to_vec(), 0);
    let (mut awaited, mut since) = (behind.clone(), 0);
    let period = loop {
        (stepper.time < steps && budget.afford(step_work)).then_some(())?;
        stepper.advance(&none);
        let waited = stepper.time - since;
        if stepper.state() == awaited {
            break waited;
        }
        if waited == cyclicity {
            std::mem::swap(&mut behind, &mut awaited);
            transient = since;
        }
        // Each state is awaited for twice as long as the one before, but never beyond the cyclicity.
        if waited == cyclicity || waited > since {
            awaited.clone_from_slice(stepper.state());
            since = stepper.time;
        }
    };
    // Two copies of the orbit that are a period apart first meet at the transient.
    let mut advance = |state: &mut [T]| {
        budget.charge(step_work);
        stepper.state_mut().swap_with_slice(state);
        stepper.advance(&none);
        stepper.state_mut().swap_with_slice(state);
    };
    let mut ahead = awaited;
    ahead.clone_from_slice(&behind);
    (0..period).for_each(|_| advance(&mut ahead));
    while behind != ahead {
        advance(&mut behind);
        advance(&mut ahead);
        transient += 1;
    }
    Some((transient, period))
}
