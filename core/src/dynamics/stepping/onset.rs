//! Finds the onset of an irreducible system by stepping.
//!
//! The weights of the heaviest walks are stepped beside those of the heaviest walks through a
//! critical node. Once they are equal at every node they stay so, as both then take the same step.

use super::stepper::{Stepper, Stepping, step_work};
use crate::algebra::{Number, Scalar};
use crate::budget::{Budget, work};
use crate::dynamics::recurrence::{Inputs, Start, TimedGraph};

pub(crate) struct OnsetSearch<T> {
    all: Stepper<T>,
    /// A value may fall out of range here only if it is far below that in `all`, where it does not
    /// matter.
    through_critical: Stepper<T>,
    /// The columns of the critical nodes.
    critical: Vec<usize>,
    step_work: u64,
}

impl<T: Scalar> OnsetSearch<T> {
    /// For a matrix with no positive edge, whose orbit stays within `bound`.
    pub(crate) fn new(
        matrix: &TimedGraph,
        start: &Start,
        is_critical: &[bool],
        bound: &Number,
    ) -> Self {
        let all = Stepper::new(matrix, Some(&start.history()), bound);
        let all = all.expect("a matrix needs no ring");
        let critical = (0..is_critical.len()).filter(|&node| is_critical[node]);
        let critical: Vec<usize> = critical.map(|node| all.column(node)).collect();
        let mut through_critical = all.clone();
        through_critical.state_mut().fill(T::BOTTOM);
        let mut search = OnsetSearch {
            all,
            through_critical,
            critical,
            step_work: 2 * step_work(matrix, bound),
        };
        search.raise_critical();
        search
    }

    /// Every walk from a critical node passes one.
    fn raise_critical(&mut self) {
        let (all, through_critical) = (self.all.state(), self.through_critical.state_mut());
        (self.critical.iter()).for_each(|&column| through_critical[column] = all[column].clone());
    }

    /// The onset once the search is over, and before that a lower bound.
    pub(crate) fn least(&self) -> u64 {
        self.all.time + u64::from(!self.is_over())
    }

    pub(crate) fn is_over(&self) -> bool {
        self.all.state() == self.through_critical.state()
    }
}

impl<T: Scalar> Stepping for OnsetSearch<T> {
    fn resume(&mut self, budget: &mut Budget) -> bool {
        let none = Inputs::none();
        while !self.is_over() && budget.afford(self.step_work) {
            self.all.advance(&none);
            self.through_critical.advance(&none);
            self.raise_critical();
        }
        self.is_over()
    }

    fn work_until(&self, time: u64) -> u64 {
        work([time.saturating_sub(self.all.time), self.step_work])
    }
}
