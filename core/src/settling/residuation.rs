//! Starts that settle, by alternating residuation (Cuninghame-Green and Butkovič) without a dense matrix.
//!
//! The greatest x with Aⁿ ⊗ x ≤ y is −((Aᵀ)ⁿ ⊗ −y): a state of the reversed graph, whose cost grows with the digits
//! of n. A periodic state is Aⁿ of another, so the greatest one below y is at most Aⁿ of that x, and is equal to it
//! as soon as n is large enough to make this periodic. That is the answer for K = 0.
//!
//! For any K, a start s ≤ x that settles has a periodic A^K ⊗ s below A^K ⊗ x. So x can be lowered until A^K ⊗ x is
//! below the greatest such state, without passing s. Where that changes nothing, x settles.

use super::Equation;
use crate::algebra::{Instance, Number};
use crate::budget::{Budget, work};
use crate::dynamics::{Conditions, Engine, Recurrence};

/// The work of a state for each node and edge, beyond what its orbit counts.
const STATE_WORK: u64 = 100;

/// The orbits of the matrix and of its transpose.
struct Residuation<'a> {
    equation: &'a Equation<'a>,
    forward: Engine,
    backward: Engine,
    budget: &'a mut Budget,
}

/// The greatest solution below `given` and true; or the greatest periodic start and false, if the budget ends between them.
pub(super) fn solve(
    equation: &Equation<'_>,
    given: &[Number],
    budget: &mut Budget,
) -> Option<(Vec<Number>, bool)> {
    let conditions = Conditions::constant(given.to_vec());
    let mut orbits =
        |matrix: &Instance| Engine::new(Recurrence::of(matrix), &conditions, budget).ok();
    let (forward, backward) = (
        orbits(equation.matrix)?,
        orbits(&equation.matrix.clone().transposed())?,
    );
    let mut residuation = Residuation {
        equation,
        forward,
        backward,
        budget,
    };
    let periodic = residuation.periodic_below(given)?;
    if equation.by.is_zero() {
        return Some((periodic, true));
    }
    Some(
        residuation
            .descend(given.to_vec())
            .map_or((periodic, false), |start| (start, true)),
    )
}

impl Residuation<'_> {
    fn descend(&mut self, mut start: Vec<Number>) -> Option<Vec<Number>> {
        let by = &self.equation.by;
        loop {
            let (state, is_periodic) = self.state(&start, by)?;
            if is_periodic {
                return Some(start);
            }
            let periodic = self.periodic_below(&state)?;
            let limits = self.greatest_start(&periodic, by)?;
            start = start
                .into_iter()
                .zip(limits)
                .map(|(entry, limit)| entry.min(limit))
                .collect();
        }
    }

    /// The greatest periodic state below `limit`.
    fn periodic_below(&mut self, limit: &[Number]) -> Option<Vec<Number>> {
        let mut periods = Number::from(1 << 24);
        loop {
            let time = periods.times(&self.equation.period);
            let start = self.greatest_start(limit, &time)?;
            if let (state, true) = self.state(&start, &time)? {
                return Some(state);
            }
            periods = periods.times(&periods);
        }
    }

    /// Aⁿ ⊗ `start` for n = `time`, and whether it is periodic.
    fn state(&mut self, start: &[Number], time: &Number) -> Option<(Vec<Number>, bool)> {
        self.pay(time)?;
        let times = [time.clone(), time.plus(&self.equation.period)];
        let start = self.forward.start(&Conditions::constant(start.to_vec()));
        let states = self.forward.states_at(&start, &times, self.budget).ok()?;
        let [state, later] = <[Vec<Number>; 2]>::try_from(states).ok()?;
        let is_periodic = state
            .iter()
            .map(|entry| entry.plus(&self.equation.growth))
            .eq(later);
        Some((state, is_periodic))
    }

    /// The greatest x with Aⁿ ⊗ x ≤ `limit`, for n = `time`.
    fn greatest_start(&mut self, limit: &[Number], time: &Number) -> Option<Vec<Number>> {
        self.pay(time)?;
        let start = self.backward.start(&Conditions::constant(
            limit.iter().map(Number::negated).collect(),
        ));
        let states = self
            .backward
            .states_at(&start, std::slice::from_ref(time), self.budget)
            .ok()?;
        Some(states[0].iter().map(Number::negated).collect())
    }

    fn pay(&mut self, time: &Number) -> Option<()> {
        let cost = work([
            STATE_WORK,
            self.equation.matrix.graph().size() + 10,
            1 + time.bits() / 64,
        ]);
        self.budget.afford(cost).then_some(())
    }
}
