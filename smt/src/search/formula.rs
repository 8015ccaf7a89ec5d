//! Turns a claim into formulas over the unknowns of a case.
//!
//! A count of steps exceeds ⌈right⌉ if and only if some integer T has `count > T` and `right <= T`. With the right side
//! within a horizon that is a finite disjunction, and each T is a constant. A comparison with a constant is pushed down
//! through `max`, `min`, `ceil` and `floor`, which leaves linear real arithmetic for every such built-in claim.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::encoding::Encoding;
use super::expr::{Conjecture, Expr, Form, Violation};
use super::quantity::{Quantity, Steps};
use crate::logic::{Extended, Fact, rational};

/// The largest exponent of an unknown, and the most bits in a power of a constant.
const LARGEST_EXPONENT: u32 = 16;
const MOST_POWER_BITS: u64 = 100_000;

/// A formula or value, or why this case has none.
pub(super) type Encoded<T> = Result<T, String>;

impl Encoding<'_> {
    fn value(&self, expr: &Expr) -> Encoded<Extended> {
        let terms = &self.terms;
        let binary =
            |left: &Expr, right: &Expr, apply: &dyn Fn(&Extended, &Extended) -> Extended| {
                Ok(apply(&self.value(left)?, &self.value(right)?))
            };
        let compared = |a: &Extended, b: &Extended, holds| {
            Extended::truth(terms, terms.all([a.defined, b.defined]), holds)
        };
        match &*expr.form {
            Form::Number(number) => Ok(Extended::number(number.clone())),
            Form::Infinity => Ok(Extended::infinity()),
            Form::Quantity(quantity) => Ok(self.quantity(*quantity)),
            Form::Negation(operand) => self.value(operand).map(|value| value.negated()),
            Form::Reciprocal(operand) => self.value(operand).map(|value| value.reciprocal(terms)),
            Form::Floor(operand) => self.value(operand).map(|value| value.floor(terms)),
            Form::Not(operand) => self
                .value(operand)
                .map(|value| Extended::truth(terms, value.defined, value.is_zero(terms))),
            Form::Sum(left, right) => binary(left, right, &|a, b| a.sum(terms, b)),
            Form::Product(left, right) => binary(left, right, &|a, b| a.product(terms, b)),
            Form::Max(left, right) => binary(left, right, &|a, b| a.max(terms, b)),
            Form::Remainder(left, right) => binary(left, right, &|a, b| {
                let quotient = a.product(terms, &b.reciprocal(terms)).floor(terms);
                a.sum(terms, &b.product(terms, &quotient).negated())
            }),
            Form::Gcd(left, right) => binary(left, right, &|a, b| a.gcd_and_lcm(terms, b).0),
            Form::Lcm(left, right) => binary(left, right, &|a, b| a.gcd_and_lcm(terms, b).1),
            Form::Less(left, right) => {
                binary(left, right, &|a, b| compared(a, b, a.less(terms, b)))
            }
            Form::Equal(left, right) => {
                binary(left, right, &|a, b| compared(a, b, a.equal(terms, b)))
            }
            Form::And(left, right) => binary(left, right, &|a, b| {
                let fails =
                    terms.any([a, b].map(|side| terms.all([side.defined, side.is_zero(terms)])));
                Extended::truth(
                    terms,
                    terms.any([fails, terms.all([a.defined, b.defined])]),
                    !fails,
                )
            }),
            Form::Power(base, exponent) => self.power(base, exponent),
            Form::If(condition, first, second) => {
                let condition = self.value(condition)?;
                let chosen = binary(first, second, &|a, b| {
                    a.or_else(terms, !condition.is_zero(terms), b)
                })?;
                Ok(chosen.only_if(terms, condition.defined))
            }
        }
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Encoded<Extended> {
        let terms = &self.terms;
        let mut base = self.value(base)?;
        // The exponent is structural, so it has folded to a number, to ±∞ or to undefined.
        let Some(exponent) = self
            .value(exponent)?
            .constant()
            .filter(BigRational::is_integer)
        else {
            return Ok(base.only_if(terms, Fact::FALSE));
        };
        if exponent.is_negative() {
            base = base.reciprocal(terms);
        }
        let too_large = || format!("a power with the exponent {exponent} is too large to encode");
        let count = exponent
            .numer()
            .magnitude()
            .to_u32()
            .ok_or_else(too_large)?;
        if let Some(number) = base.constant() {
            let bits = number.numer().bits().max(number.denom().bits());
            let fits = (bits - 1).saturating_mul(count.into()) <= MOST_POWER_BITS;
            return fits
                .then(|| Extended::number(num_traits::pow(number, count as usize)))
                .ok_or_else(too_large);
        }
        let one = Extended::number(BigRational::one()).only_if(terms, base.defined);
        let power = || (0..count).fold(one, |power, _| power.product(terms, &base));
        (count <= LARGEST_EXPONENT)
            .then(power)
            .ok_or_else(too_large)
    }

    /// Whether `expr < bound` if `strict`, else `expr <= bound`, given that `expr` is defined.
    fn below(&self, expr: &Expr, bound: &BigRational, strict: bool) -> Encoded<Fact> {
        let terms = &self.terms;
        match &*expr.form {
            Form::Negation(operand) => return Ok(!self.below(operand, &-bound, !strict)?),
            Form::Floor(operand) if strict => return self.below(operand, &bound.ceil(), true),
            Form::Floor(operand) => {
                return self.below(operand, &(bound.floor() + rational(1)), true);
            }
            Form::Max(left, right) => {
                return Ok(terms.all([
                    self.below(left, bound, strict)?,
                    self.below(right, bound, strict)?,
                ]));
            }
            Form::If(condition, first, second) => {
                let (first, second) = (
                    self.below(first, bound, strict)?,
                    self.below(second, bound, strict)?,
                );
                return Ok(terms.either(self.value(condition)?.is_zero(terms), second, first));
            }
            Form::Sum(left, right) | Form::Product(left, right) => {
                for (one, other) in [(left, right), (right, left)] {
                    match (self.value(other)?.constant(), &*expr.form) {
                        (Some(addend), Form::Sum(..)) => {
                            return self.below(one, &(bound - addend), strict);
                        }
                        (Some(factor), _) if factor.is_positive() => {
                            return self.below(one, &(bound / factor), strict);
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        let (value, bound) = (self.value(expr)?, Extended::number(bound.clone()));
        Ok(if strict {
            value.less(terms, &bound)
        } else {
            !bound.less(terms, &value)
        })
    }

    /// Whether the condition is true and both sides are defined.
    pub(super) fn applies(&self, claim: &Conjecture) -> Encoded<Fact> {
        let terms = &self.terms;
        let condition = self.value(&claim.condition)?;
        let holds = terms.all([condition.defined, !condition.is_zero(terms)]);
        if holds == Fact::FALSE {
            return Ok(holds);
        }
        let left = match claim.unrolled_left() {
            Some(_) => Fact::TRUE,
            None => self.value(&claim.left)?.defined,
        };
        Ok(terms.all([holds, left, self.value(&claim.right)?.defined]))
    }

    pub(super) fn is_within(&self, claim: &Conjecture, horizon: usize) -> Encoded<Fact> {
        self.below(&claim.right, &rational(horizon), false)
    }

    /// A formula that every system meets that the claim applies to and that `horizon` leaves out.
    pub(super) fn may_be_beyond(&self, claim: &Conjecture, horizon: usize) -> Encoded<Fact> {
        let terms = &self.terms;
        let mut is_beyond = !self.is_within(claim, horizon)?;
        if claim.needs_periodic_powers() {
            is_beyond = terms.any([is_beyond, self.exceeds(Steps::MatrixTransient, horizon)]);
        }
        // A condition that needs periodic powers has no encoding out there.
        if is_beyond == Fact::FALSE || claim.condition.mentions(&Quantity::needs_periodic_powers) {
            return Ok(is_beyond);
        }
        let condition = self.value(&claim.condition)?;
        Ok(terms.all([is_beyond, condition.defined, !condition.is_zero(terms)]))
    }

    /// Whether the left side, if it is an unrolled count, exceeds some T up to the depth for which `right` holds.
    fn exceeds_some(
        &self,
        claim: &Conjecture,
        right: impl Fn(usize) -> Encoded<Fact>,
    ) -> Option<Encoded<Fact>> {
        let count = claim.unrolled_left()?;
        let (mut options, mut previous) = (Vec::new(), Fact::FALSE);
        for step in 0..=self.setting.depth {
            match right(step) {
                Err(reason) => return Some(Err(reason)),
                // The same demand on the right side as at the step before makes this option the weaker one.
                Ok(fact) if fact == previous => {}
                Ok(fact) => {
                    options.push(self.terms.all([self.exceeds(count, step), fact]));
                    previous = fact;
                }
            }
        }
        Some(Ok(self.terms.any(options)))
    }

    /// Whether the claim is violated, given that it applies and that its right side is at most the depth if it is unrolled.
    pub(super) fn is_violated(&self, claim: &Conjecture) -> Encoded<Fact> {
        let terms = &self.terms;
        if claim.violation == Violation::Unequal {
            // A count past the depth is left open, and yet differs from every right side within it.
            return Ok(!self
                .value(&claim.left)?
                .equal(terms, &self.value(&claim.right)?));
        }
        // Whether a left side of this value is a violation. A larger one then is too.
        let violates = |left: BigRational| match claim.violation {
            Violation::AtLeast => self.below(&claim.right, &left, false),
            Violation::Above | Violation::Unequal => self.below(&claim.right, &left, true),
            Violation::AboveCeiling => {
                self.below(&claim.right, &(left.ceil() - rational(1)), false)
            }
        };
        if let Some(exceeds) = self.exceeds_some(claim, |step| violates(rational(step + 1))) {
            return Ok(terms.any([exceeds?, violates(rational(0))?]));
        }
        let (left, mut right) = (self.value(&claim.left)?, self.value(&claim.right)?);
        if let Some(left) = left.constant() {
            return violates(left);
        }
        if claim.violation == Violation::AboveCeiling {
            right = right.negated().floor(terms).negated();
        }
        let strict = claim.violation == Violation::AtLeast;
        Ok(match right.constant() {
            Some(right) => !self.below(&claim.left, &right, strict)?,
            None if strict => !left.less(terms, &right),
            None => right.less(terms, &left),
        })
    }

    /// A formula that implies that left/right is at least `ratio`, which is positive, given that the claim applies.
    pub(super) fn reaches(&self, claim: &Conjecture, ratio: &BigRational) -> Encoded<Fact> {
        let terms = &self.terms;
        let right = self.value(&claim.right)?;
        let has_ratio = terms.all([
            right.is_finite(terms),
            !self.below(&claim.right, &rational(0), true)?,
        ]);
        let small_enough =
            |step: usize| self.below(&claim.right, &(rational(step + 1) / ratio), false);
        let reached = match self.exceeds_some(claim, small_enough) {
            Some(exceeds) => exceeds?,
            None => {
                let (left, scaled) = (
                    self.value(&claim.left)?,
                    right.product(terms, &Extended::number(ratio.clone())),
                );
                terms.all([!left.is_zero(terms), !left.less(terms, &scaled)])
            }
        };
        Ok(terms.all([has_ratio, reached]))
    }
}
