//! What the search needs to know of an event graph, a dataflow graph or a flow shop.

use super::constraint::{Constraint, Goal};
use super::network::{SlowCycle, Wanted};
use crate::budget::Budget;
use crate::{Error, Number};

/// Tokens, places or pallets. Only the amounts `least + step × level`, for a level of 0 or more,
/// are worth their cost. A choice is a level for each resource.
#[derive(Clone, Debug)]
pub(super) struct Resource {
    /// Its arc, channel or machine.
    pub place: usize,
    pub least: u64,
    pub step: u64,
    /// The highest level, if there is one.
    pub limit: Option<i128>,
    /// The cost of an amount of 1.
    pub price: Number,
}

impl Resource {
    /// One at the price 1 that keeps the amount `fixed`, or else grows from `least`.
    pub(super) fn counted(place: usize, fixed: Option<u64>, least: u64, step: u64) -> Resource {
        Resource {
            place,
            least: fixed.unwrap_or(least),
            step,
            limit: fixed.map(|_| 0),
            price: Number::ONE,
        }
    }

    pub(super) fn amount(&self, level: i128) -> Result<u64, Error> {
        u64::try_from(i128::from(self.least) + i128::from(self.step) * level)
            .map_err(|_| Error::TooLarge("a size is past the limit of 2^64".into()))
    }
}

/// A system whose cycle time, while it is above 0, never rises when a resource grows.
pub(super) trait Model {
    /// Moves the arcs of one resource to where this level puts them. `None` is without limit.
    fn set(&mut self, resource: usize, level: Option<i128>);

    /// Deadlocks, or else the cycles that are wanted.
    fn slow_cycles(
        &mut self,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<SlowCycle>, Error>;

    /// What every choice that meets the goal satisfies, given the cycle that has just missed it at
    /// `levels`. It does not hold there.
    fn constraint(&self, cycle: &SlowCycle, levels: &[i128], goal: &Goal) -> Constraint;
}

/// A model with what can grow in it.
pub(super) type Adapter = (Box<dyn Model>, Vec<Resource>);
