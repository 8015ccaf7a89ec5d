//! Shows a stated transient and period to be right and least, by having the solver evaluate a few states.
//!
//! With `rho` taken off each weight, let σ be the lcm of the critical components' cyclicities, which is a period of every
//! orbit by the cyclicity theorem. Each state fixes the next, so x(n + σ) = x(n) holds for just the n from the transient
//! on: it must hold at T and fail at T − 1. From there the periods are the multiples of the least one, so q is least if
//! it is a period and q/r is not, for each prime r that divides it. A confirmation rests on these equations alone, not
//! on the theorem. Far states are reached by repeated squaring, so a transient of 10³⁰ takes a hundred products.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::rate::Rate;
use super::{Finding, Stated, model, not_stated};
use crate::logic::{Fact, Terms};
use crate::orbit::{Matrix, State, same};
use crate::system::{Edge, cyclicities};
use crate::{Error, Solver, System};

/// The most additions that one query spells out.
const MOST_WORK: usize = 150_000;

/// The findings on the transient and on the period.
pub(super) fn check(
    system: &System,
    rate: &Rate,
    stated: &Stated,
    solver: &Solver,
    title: &str,
) -> Result<(Finding, Finding), Error> {
    let neither = |reason: String| {
        Ok((
            Finding::NotChecked(reason.clone()),
            Finding::NotChecked(reason),
        ))
    };
    let Some(transient) = &stated.transient else {
        return neither("there is no exact transient to check".into());
    };
    let critical: Vec<Edge> = rate.critical.iter().copied().collect();
    let cyclicities = cyclicities(system.vector().len(), &critical);
    let sigma = cyclicities
        .iter()
        .fold(BigUint::one(), |lcm, &next| lcm.lcm(&next.into()));

    // σ is a period wherever the orbit has settled, so a q that does not divide it is not the least one.
    let period = stated
        .period
        .as_ref()
        .filter(|q| !q.is_zero() && sigma.is_multiple_of(q));
    let mut shifts = vec![sigma.clone()];
    if let Some(period) = period {
        let is_prime =
            |number: &usize| (2..*number).all(|divisor| !number.is_multiple_of(&divisor));
        let primes = (2..=cyclicities.iter().copied().max().unwrap_or(1)).filter(is_prime);
        let factors = primes
            .map(BigUint::from)
            .filter(|prime| period.is_multiple_of(prime));
        shifts.push(period.clone());
        shifts.extend(factors.map(|prime| period / prime));
    }

    let terms = Terms::new();
    let Some(facts) = equations(&terms, system, &rate.mean, transient, &shifts) else {
        return neither(format!(
            "too large: reaching step {} takes over {MOST_WORK} additions",
            transient + &sigma
        ));
    };
    let mut names = vec!["periodic_a_step_earlier".to_owned()];
    names.extend(
        shifts
            .iter()
            .enumerate()
            .map(|(index, shift)| format!("repeats_{index}_after_{shift}")),
    );
    let outputs: Vec<_> = names
        .into_iter()
        .zip(facts.iter().map(|&fact| terms.indicator(fact)))
        .collect();
    let title = format!(
        "{title}: whether the state at step {transient} repeats (1) or not (0), with rho taken off."
    );
    let truths: Vec<bool> = match model(solver, &terms.evaluation(title, &outputs))? {
        Ok(Some(values)) => values.iter().map(One::is_one).collect(),
        Ok(None) => return neither("the solver found no orbit".into()),
        Err(reason) => return neither(reason),
    };

    let (earlier, settled) = (truths[0], truths[1]);
    if !settled {
        return Ok((
            Finding::Refuted(format!(
                "too small: the orbit is not yet periodic at step {transient}"
            )),
            Finding::NotChecked("the orbit is not periodic at the stated transient".into()),
        ));
    }
    let on_transient = match earlier {
        true => Finding::Refuted(format!(
            "too large: the orbit is periodic from step {} on",
            transient - 1_u8
        )),
        false => Finding::Confirmed,
    };
    let on_period = match (&stated.period, period) {
        (None, _) => not_stated(),
        (Some(_), None) => Finding::Refuted(format!(
            "{sigma} is a period, and the least one must divide it"
        )),
        (_, Some(period)) if !truths[2] => {
            Finding::Refuted(format!("the orbit does not repeat after {period} steps"))
        }
        _ => match shifts[2..]
            .iter()
            .zip(&truths[3..])
            .find(|(_, repeats)| **repeats)
        {
            Some((shorter, _)) => Finding::Refuted(format!("too large: {shorter} is a period")),
            None => Finding::Confirmed,
        },
    };
    Ok((on_transient, on_period))
}

/// Whether x(T − 1) repeats after the first shift, and then whether x(T) does after each; `None` if that is too much work.
fn equations(
    terms: &Terms,
    system: &System,
    rho: &BigRational,
    transient: &BigUint,
    shifts: &[BigUint],
) -> Option<Vec<Fact>> {
    let entry = |&((from, to), ref weight): &(Edge, BigRational)| {
        (
            (from, to),
            terms.given(format!("a_{}_{}", from + 1, to + 1), weight - rho),
        )
    };
    let start = |(node, value): (usize, &Option<BigRational>)| {
        Some(terms.given(format!("v_{}", node + 1), value.clone()?))
    };
    let mut powers = Powers {
        terms,
        squares: vec![Matrix::new(
            system.vector().len(),
            system.edges().iter().map(entry),
        )],
        work: 0,
    };
    let mut state: State = system.vector().iter().enumerate().map(start).collect();
    let mut facts = vec![Fact::FALSE];
    if !transient.is_zero() {
        state = powers.advance(&state, &(transient - 1_u8))?;
        facts[0] = same(terms, &state, &powers.advance(&state, &shifts[0])?);
        state = powers.advance(&state, &BigUint::one())?;
    }
    for shift in shifts {
        facts.push(same(terms, &state, &powers.advance(&state, shift)?));
    }
    Some(facts)
}

/// The matrices A, A², A⁴, … as far as they have paid off.
struct Powers<'a> {
    terms: &'a Terms,
    squares: Vec<Matrix>,
    work: usize,
}

impl Powers<'_> {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.work = self.work.saturating_add(work);
        (self.work <= MOST_WORK).then_some(())
    }

    fn advance(&mut self, state: &State, steps: &BigUint) -> Option<State> {
        let (mut state, mut left, mut level) = (state.clone(), steps.clone(), 0);
        while !left.is_zero() {
            let power = &self.squares[level];
            let (step_cost, squaring_cost) = (power.entries(), power.squaring_cost());
            let stepping_cost = left.to_usize().and_then(|left| left.checked_mul(step_cost));
            // Step if that is cheap, and cheaper than squaring all the way; or if one more square cannot pay even by
            // halving the steps that are left.
            let all_squares = state
                .len()
                .saturating_pow(3)
                .saturating_mul(left.bits() as usize);
            let steps_on = stepping_cost.is_some_and(|cost| {
                cost <= all_squares.min(MOST_WORK / 8) || cost / 2 <= squaring_cost
            });
            if steps_on || left.is_odd() {
                self.spend(step_cost)?;
                state = self.squares[level].apply(self.terms, &state);
                left -= 1_u8;
            } else {
                if level + 1 == self.squares.len() {
                    self.spend(squaring_cost)?;
                    self.squares.push(self.squares[level].square(self.terms));
                }
                level += 1;
                left >>= 1;
            }
        }
        Some(state)
    }
}
