//! The parts of an answer.

use std::fmt;

use crate::Number;
use crate::plural::counted;
use crate::timing::{Cycle, EventGraph};

/// A choice with its cost and its cycle time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    /// What it costs.
    pub cost: Number,
    /// Its exact cycle time.
    pub rho: Number,
    /// No choice that is as fast costs less. It is `cost` if the front is complete.
    pub lower_bound: Number,
    /// The tokens added, the size or the number at each place where that is not 0, by rising place.
    /// A *place* is the index of an arc, a channel or the machine before a buffer, or 0 for the pallets.
    pub amounts: Vec<(usize, u64)>,
}

impl Point {
    /// The entry of [`amounts`](Self::amounts) for a place, or 0.
    pub fn amount(&self, place: usize) -> u64 {
        let found = self.amounts.binary_search_by_key(&place, |entry| entry.0);
        found.map_or(0, |index| self.amounts[index].1)
    }
}

/// A cycle that sets a cycle time, or deadlocks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bottleneck {
    /// The system that has it, at some choice.
    pub graph: EventGraph,
    /// Its events and arcs there.
    pub cycle: Cycle,
    /// Whether some choice makes it faster.
    pub can_be_helped: bool,
}

/// How far a search has come.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The choices whose cycle time has been computed.
    pub evaluations: u64,
    /// The points of the front so far.
    pub points: usize,
    /// The cost of the best choice for the next point.
    pub cost: Option<Number>,
    /// Its cycle time.
    pub rho: Option<Number>,
    /// What that point costs at least.
    pub lower_bound: Option<Number>,
}

/// One line for people.
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.points > 0 {
            write!(f, "{}; ", counted(self.points, "point"))?;
        }
        if let (Some(cost), Some(rho), Some(least)) = (&self.cost, &self.rho, &self.lower_bound) {
            write!(f, "cycle time {rho} costs {least} to {cost}; ")?;
        }
        write!(f, "{} tried", counted(self.evaluations, "choice"))
    }
}
