//! Decides whether a claim fares the same when all weights and the vector are multiplied by any s > 0. Only then may a
//! query fix the scale, say by `gap = 1`, and still cover every system.
//!
//! It is dimensional analysis. A weight has degree 1, as it is multiplied by s, and a count degree 0. Degrees add under
//! products, and must agree under sums and comparisons. The test errs only towards "no", which merely costs time.

use num_traits::{ToPrimitive, Zero};

use super::expr::{Conjecture, Expr, Form, Violation};
use super::quantity::Quantity;

#[derive(Clone, Copy, PartialEq)]
enum Degree {
    /// 0, ±∞ or undefined, and the same at every scale.
    Any,
    Of(i64),
}
use Degree::{Any, Of};

fn agree(one: Degree, other: Degree) -> Option<Degree> {
    match (one, other) {
        (Any, degree) | (degree, Any) => Some(degree),
        _ => (one == other).then_some(one),
    }
}

/// `None` if the expression is not homogeneous. `integer` and `natural` are not, but the scale is only ever fixed in
/// queries that leave them open.
fn degree(expr: &Expr) -> Option<Degree> {
    match &*expr.form {
        Form::Number(number) => Some(if number.is_zero() { Any } else { Of(0) }),
        Form::Infinity => Some(Any),
        Form::Quantity(quantity) => Some(Of(matches!(quantity, Quantity::Weight(_)).into())),
        Form::Negation(operand) => degree(operand),
        Form::Reciprocal(operand) => match degree(operand)? {
            Any => Some(Any),
            Of(degree) => degree.checked_neg().map(Of),
        },
        Form::Floor(operand) => agree(degree(operand)?, Of(0)),
        // Whether a homogeneous value is 0 does not depend on the scale.
        Form::Not(operand) => degree(operand).and(Some(Of(0))),
        Form::And(left, right) => degree(left).and(degree(right)).and(Some(Of(0))),
        Form::Sum(left, right) | Form::Max(left, right) | Form::Remainder(left, right) => {
            agree(degree(left)?, degree(right)?)
        }
        Form::Gcd(left, right) | Form::Lcm(left, right) => {
            agree(agree(degree(left)?, degree(right)?)?, Of(0))
        }
        Form::Less(left, right) | Form::Equal(left, right) => {
            agree(degree(left)?, degree(right)?).and(Some(Of(0)))
        }
        Form::Product(left, right) => match (degree(left)?, degree(right)?) {
            (Of(one), Of(other)) => one.checked_add(other).map(Of),
            _ => Some(Any),
        },
        Form::Power(base, exponent) => match (degree(base)?, &*exponent.form) {
            (Any | Of(0), _) => Some(Of(0)),
            (Of(degree), Form::Number(power)) if power.is_integer() => {
                degree.checked_mul(power.numer().to_i64()?).map(Of)
            }
            _ => None,
        },
        Form::If(condition, first, second) => {
            degree(condition).and(agree(degree(first)?, degree(second)?))
        }
    }
}

/// Whether scaling keeps the claim's status and ratio, and, if `bounded`, whether its right side is within the horizon.
pub(super) fn is_scale_free(conjecture: &Conjecture, bounded: bool) -> bool {
    let sides = || {
        degree(&conjecture.condition)?;
        let sides = agree(degree(&conjecture.left)?, degree(&conjecture.right)?)?;
        let is_rounded = conjecture.violation == Violation::AboveCeiling;
        agree(sides, if bounded || is_rounded { Of(0) } else { Any })
    };
    sides().is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::rational;

    #[test]
    fn only_homogeneous_claims_are_scale_free() {
        let name = |name| Expr::quantity(name).unwrap();
        let number = |value: i8| Expr::number(rational(value));
        let gap = || name("rho") - name("rho_nc");
        let free = |left, right, condition, bounded| {
            is_scale_free(
                &Conjecture::new("", left, right, condition).unwrap(),
                bounded,
            )
        };
        let steps = || (name("norm_v").max(number(0)) / gap()).ceil() + number(1);
        assert!(free(name("transient"), steps(), None, true));
        assert!(free(
            name("transient"),
            steps(),
            Some(number(0).less(gap())),
            true
        ));
        assert!(!free(
            name("transient"),
            steps(),
            Some(number(1).less(gap())),
            true
        ));
        assert!(!free(
            name("transient"),
            name("norm_v").ceil() / gap(),
            None,
            true
        ));
        assert!(!free(number(1) / gap(), name("N"), None, false));
        assert!(free(name("f").power(number(2)), gap() * gap(), None, false));
        assert!(!free(name("f").power(name("N")), gap(), None, false));
        assert!(!free(name("f"), gap(), None, true));
    }
}
