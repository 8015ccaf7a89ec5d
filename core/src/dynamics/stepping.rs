//! Finds the transient or the onset by stepping, in O(N) memory.
//!
//! The next state depends on the present one alone, so a state that comes back is periodic, and so
//! is every later one. The cyclicity c of the critical graph is a period of every orbit
//! (Theorem 1), so a state that is not back after c steps is not periodic.

use super::delays::Delays;
use super::stepper::Stepper;
use super::system::System;
use crate::algebra::Scalar;
use crate::budget::Budget;

/// A search by stepping that can be paused when its budget runs out.
pub(super) trait Stepping {
    /// Goes on, and returns the answer if it is reached.
    fn run(&mut self, budget: &mut Budget) -> Option<u64>;
    /// The answer is proven to be at least this.
    fn at_least(&self) -> u64;
    /// The period, if it was found with the answer.
    fn period(&self) -> Option<u64> {
        None
    }
}

/// The state after `time` steps.
#[derive(Clone)]
struct Snapshot<T> {
    time: u64,
    state: Vec<T>,
}

/// An orbit being stepped.
struct Orbit<T> {
    stepper: Stepper<T>,
    step_work: u64,
    now: Snapshot<T>,
}

impl<T: Scalar> Orbit<T> {
    fn new(system: &System<'_>) -> Orbit<T> {
        let stepper = Stepper::new(system.graph, &system.weights.at_width());
        let now = Snapshot {
            time: 0,
            state: stepper.arrange(&system.start.at_width()),
        };
        Orbit {
            stepper,
            step_work: system.step_work(),
            now,
        }
    }

    fn advance(&mut self) {
        self.stepper.advance(&mut self.now.state);
        self.now.time += 1;
    }
}

/// Waits for a state to come back, as in Brent's cycle finding, but for at most c steps.
pub(super) struct CycleFinding<T> {
    orbit: Orbit<T>,
    /// A cheaper way to get near the transient, until it has done so.
    delays: Option<Delays<T>>,
    cyclicity: u64,
    /// The state waited for, and for how many steps.
    awaited: Snapshot<T>,
    patience: u64,
    /// The start, or the last state that is proven not to be periodic.
    earlier: Snapshot<T>,
    at_least: u64,
    period: Option<u64>,
}

impl<T: Scalar> CycleFinding<T> {
    pub(super) fn new(system: &System<'_>) -> CycleFinding<T> {
        let mut orbit = Orbit::new(system);
        let cyclicity = system.critical.cyclicity().as_count().unwrap_or(u64::MAX);
        let (awaited, earlier) = (orbit.now.clone(), orbit.now.clone());
        let delays = Delays::new(system, &mut orbit.stepper, &orbit.now.state, cyclicity);
        CycleFinding {
            orbit,
            delays,
            cyclicity,
            awaited,
            patience: cyclicity.min(64),
            earlier,
            at_least: 0,
            period: None,
        }
    }

    /// Steps from `earlier` with two states a period apart, until they meet.
    fn first_repeated(&mut self, period: u64, budget: &mut Budget) -> u64 {
        self.orbit.now = self.earlier.clone();
        let mut ahead = self.earlier.state.clone();
        (0..period).for_each(|_| self.orbit.stepper.advance(&mut ahead));
        while self.orbit.now.time < self.awaited.time && self.orbit.now.state != ahead {
            budget.charge(2 * self.orbit.step_work);
            self.orbit.advance();
            self.orbit.stepper.advance(&mut ahead);
        }
        self.orbit.now.time
    }
}

impl<T: Scalar> Stepping for CycleFinding<T> {
    fn run(&mut self, budget: &mut Budget) -> Option<u64> {
        if self
            .delays
            .as_mut()
            .is_some_and(|delays| !delays.run(budget))
        {
            return None;
        }
        if let Some((time, state)) = self.delays.take().and_then(|delays| delays.last_change()) {
            self.orbit.now = Snapshot {
                time,
                state: self.orbit.stepper.arrange(&state),
            };
            (self.earlier, self.awaited, self.at_least) =
                (self.orbit.now.clone(), self.orbit.now.clone(), time + 1);
        }
        while budget.afford(self.orbit.step_work) {
            self.orbit.advance();
            let waited = self.orbit.now.time - self.awaited.time;
            if self.orbit.now.state == self.awaited.state {
                self.period = Some(waited);
                let settled = self.awaited.time == self.at_least;
                return Some(if settled {
                    self.at_least
                } else {
                    self.first_repeated(waited, budget)
                });
            }
            if waited == self.patience {
                if waited == self.cyclicity {
                    std::mem::swap(&mut self.earlier, &mut self.awaited);
                    self.at_least = self.earlier.time + 1;
                }
                self.awaited.time = self.orbit.now.time;
                self.awaited.state.clone_from(&self.orbit.now.state);
                self.patience = self.cyclicity.min(2 * waited);
            }
        }
        None
    }

    fn at_least(&self) -> u64 {
        self.delays
            .as_ref()
            .map_or(self.at_least, |delays| delays.at_least)
    }

    fn period(&self) -> Option<u64> {
        self.period
    }
}

/// Steps the weights of the heaviest walks beside those of the heaviest walks through a critical
/// node. Once they are equal at every node they stay so, as both then take the same step.
pub(super) struct Onset<T> {
    orbit: Orbit<T>,
    /// An entry may fall out of range here only if it is far below the orbit's, where its value
    /// does not matter.
    through_critical: Vec<T>,
    /// The places of the critical nodes in a state.
    critical: Vec<usize>,
}

impl<T: Scalar> Onset<T> {
    pub(super) fn new(system: &System<'_>) -> Onset<T> {
        let nodes = system.graph.node_count();
        let orbit = Orbit::new(system);
        let critical = (0..nodes)
            .filter(|&node| system.critical.is_critical[node])
            .map(|node| orbit.stepper.place(node))
            .collect();
        Onset {
            orbit,
            through_critical: vec![T::BOTTOM; nodes],
            critical,
        }
    }
}

impl<T: Scalar> Stepping for Onset<T> {
    fn run(&mut self, budget: &mut Budget) -> Option<u64> {
        loop {
            for &place in &self.critical {
                self.through_critical[place] = self.orbit.now.state[place].clone();
            }
            if self.through_critical == self.orbit.now.state {
                return Some(self.orbit.now.time);
            }
            if !budget.afford(2 * self.orbit.step_work) {
                return None;
            }
            self.orbit.advance();
            self.orbit.stepper.advance(&mut self.through_critical);
        }
    }

    fn at_least(&self) -> u64 {
        self.orbit.now.time + 1
    }
}
