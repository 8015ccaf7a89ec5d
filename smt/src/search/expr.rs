//! Claims as this crate sees them. The language is cut down to a few primitives, so that each has to be encoded, and
//! argued about, only once: `min`, `ceil`, `or`, `-`, `/` and the other comparisons are written in terms of them.

use std::ops;
use std::sync::Arc;

use num_rational::BigRational;

use super::quantity::{NAMES, Quantity, Shape, Steps};
use crate::Error;

/// The deepest tree that is accepted; the encoding recurses over it.
const DEEPEST: usize = 250;

#[derive(Debug)]
pub(super) enum Form {
    Number(BigRational),
    Infinity,
    Quantity(Quantity),
    Negation(Expr),
    Reciprocal(Expr),
    Floor(Expr),
    Not(Expr),
    Sum(Expr, Expr),
    Product(Expr, Expr),
    Power(Expr, Expr),
    Max(Expr, Expr),
    Remainder(Expr, Expr),
    Gcd(Expr, Expr),
    Lcm(Expr, Expr),
    And(Expr, Expr),
    Less(Expr, Expr),
    Equal(Expr, Expr),
    If(Expr, Expr, Expr),
}

impl Form {
    fn operands(&self) -> Vec<&Expr> {
        use Form::*;
        match self {
            Number(_) | Infinity | Quantity(_) => vec![],
            Negation(a) | Reciprocal(a) | Floor(a) | Not(a) => vec![a],
            Sum(a, b)
            | Product(a, b)
            | Power(a, b)
            | Max(a, b)
            | Remainder(a, b)
            | Gcd(a, b)
            | Lcm(a, b)
            | And(a, b)
            | Less(a, b)
            | Equal(a, b) => vec![a, b],
            If(a, b, c) => vec![a, b, c],
        }
    }
}

/// An expression over the quantities of a system, built with these methods and the operators `+ - * /` and `!`.
///
/// Its value is a real number, ±∞, or undefined, as `x/0`, `inf - inf` and `0*inf` are; `x/inf` is 0. A comparison gives 1
/// or 0, and any value but 0 is true. An undefined operand makes the result undefined, except where noted.
#[derive(Clone, Debug)]
pub struct Expr {
    pub(super) form: Arc<Form>,
    depth: usize,
}

impl Expr {
    fn of(form: Form) -> Expr {
        Expr {
            depth: 1 + form
                .operands()
                .iter()
                .map(|operand| operand.depth)
                .max()
                .unwrap_or(0),
            form: Arc::new(form),
        }
    }

    /// A constant.
    pub fn number(value: BigRational) -> Expr {
        Expr::of(Form::Number(value))
    }

    /// +∞.
    pub fn infinity() -> Expr {
        Expr::of(Form::Infinity)
    }

    /// The measured quantity that mpx calls `name`, such as `rho_nc` or `transient`. One that has a formula, such as
    /// `B_c`, is to be written out.
    ///
    /// # Errors
    /// If there is no encoding for that name.
    pub fn quantity(name: &str) -> Result<Expr, Error> {
        match NAMES.iter().find(|(known, _)| *known == name) {
            Some(&(_, quantity)) => Ok(Expr::of(Form::Quantity(quantity))),
            None => Err(Error::Unencodable(format!(
                "it has no encoding of the quantity `{name}`; the native and exhaustive engines take it"
            ))),
        }
    }

    /// Rounds down; ±∞ stays.
    pub fn floor(self) -> Expr {
        Expr::of(Form::Floor(self))
    }

    /// Rounds up; ±∞ stays.
    pub fn ceil(self) -> Expr {
        -(-self).floor()
    }

    /// A power, which is undefined unless the exponent is an integer.
    pub fn power(self, exponent: Expr) -> Expr {
        Expr::of(Form::Power(self, exponent))
    }

    /// The larger value.
    pub fn max(self, other: Expr) -> Expr {
        Expr::of(Form::Max(self, other))
    }

    /// The smaller value.
    pub fn min(self, other: Expr) -> Expr {
        -(-self).max(-other)
    }

    /// `self - divisor*floor(self/divisor)`.
    pub fn remainder(self, divisor: Expr) -> Expr {
        Expr::of(Form::Remainder(self, divisor))
    }

    /// The greatest common divisor, which is undefined unless both are integers.
    pub fn gcd(self, other: Expr) -> Expr {
        Expr::of(Form::Gcd(self, other))
    }

    /// The least common multiple, which is undefined unless both are integers.
    pub fn lcm(self, other: Expr) -> Expr {
        Expr::of(Form::Lcm(self, other))
    }

    /// False if either side is, even when the other is undefined.
    pub fn and(self, other: Expr) -> Expr {
        Expr::of(Form::And(self, other))
    }

    /// True if either side is, even when the other is undefined.
    pub fn or(self, other: Expr) -> Expr {
        !(!self).and(!other)
    }

    /// Whether this is below `other`.
    pub fn less(self, other: Expr) -> Expr {
        Expr::of(Form::Less(self, other))
    }

    /// Whether this is `other`.
    pub fn equal(self, other: Expr) -> Expr {
        Expr::of(Form::Equal(self, other))
    }

    /// `first` if this is true, else `second`. The other branch may be undefined.
    pub fn choose(self, first: Expr, second: Expr) -> Expr {
        Expr::of(Form::If(self, first, second))
    }

    /// Whether `test` holds for this expression or a part of it.
    pub(super) fn contains(&self, test: &dyn Fn(&Form) -> bool) -> bool {
        test(&self.form)
            || self
                .form
                .operands()
                .iter()
                .any(|operand| operand.contains(test))
    }

    pub(super) fn mentions(&self, test: &dyn Fn(Quantity) -> bool) -> bool {
        self.contains(&|form| matches!(form, Form::Quantity(quantity) if test(*quantity)))
    }
}

impl ops::Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        match &*self.form {
            Form::Negation(inner) => inner.clone(),
            _ => Expr::of(Form::Negation(self)),
        }
    }
}

impl ops::Not for Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        Expr::of(Form::Not(self))
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident($left:ident, $right:ident) = $form:expr;)*) => {$(
        impl ops::$operator for Expr {
            type Output = Expr;

            fn $method(self, $right: Expr) -> Expr {
                let $left = self;
                Expr::of($form)
            }
        }
    )*};
}

operators! {
    Add::add(left, right) = Form::Sum(left, right);
    Sub::sub(left, right) = Form::Sum(left, ops::Neg::neg(right));
    Mul::mul(left, right) = Form::Product(left, right);
    Div::div(left, right) = Form::Product(left, Expr::of(Form::Reciprocal(right)));
}

/// What it takes to violate a [`Conjecture`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// `left >= right`.
    AtLeast,
    /// `left > right`.
    Above,
    /// `left > ceil(right)`.
    AboveCeiling,
    /// `left != right`.
    Unequal,
}

/// The claim that no irreducible system on which a condition is true and both sides are defined shows a [`Violation`].
#[derive(Clone, Debug)]
pub struct Conjecture {
    pub(super) title: String,
    pub(super) left: Expr,
    pub(super) right: Expr,
    pub(super) condition: Expr,
    pub(super) violation: Violation,
}

impl Conjecture {
    /// The claim that `violation` never occurs, under `condition` if there is one. `title` heads each saved query.
    ///
    /// # Errors
    /// If an exponent depends on the weights, or an expression is nested too deeply.
    pub fn excluding(
        violation: Violation,
        title: &str,
        left: Expr,
        right: Expr,
        condition: Option<Expr>,
    ) -> Result<Conjecture, Error> {
        let conjecture = Conjecture {
            title: title.into(),
            left,
            right,
            condition: condition.unwrap_or_else(Expr::infinity),
            violation,
        };
        let varies = |quantity| !matches!(quantity, Quantity::Shape(_) | Quantity::Critical(_));
        let is_exponential =
            |form: &Form| matches!(form, Form::Power(_, exponent) if exponent.mentions(&varies));
        let parts = conjecture.parts();
        let refusal = if parts.iter().any(|part| part.depth > DEEPEST) {
            format!("it is more than {DEEPEST} operations deep")
        } else if parts.iter().any(|part| part.contains(&is_exponential)) {
            "an exponent depends on the weights; it may only hold numbers and quantities of the graph and the \
             critical graph, such as N or cr_c"
                .into()
        } else {
            return Ok(conjecture);
        };
        Err(Error::Unencodable(refusal))
    }

    /// [`Conjecture::excluding`] with [`Violation::AboveCeiling`] if `left` is `transient`, `matrix_transient`, `onset` or
    /// `ep`, and otherwise with [`Violation::Above`]. A caller that has a rule of its own, as mpx does, names the violation.
    ///
    /// # Errors
    /// The same.
    pub fn new(
        title: &str,
        left: Expr,
        right: Expr,
        condition: Option<Expr>,
    ) -> Result<Conjecture, Error> {
        use {Quantity as Q, Steps::*};
        let violation = match *left.form {
            Form::Quantity(
                Q::Steps(Transient | MatrixTransient | Onset) | Q::Shape(Shape::Penalty),
            ) => Violation::AboveCeiling,
            _ => Violation::Above,
        };
        Conjecture::excluding(violation, title, left, right, condition)
    }

    fn parts(&self) -> [&Expr; 3] {
        [&self.left, &self.right, &self.condition]
    }

    pub(super) fn mentions(&self, test: impl Fn(Quantity) -> bool) -> bool {
        self.parts().iter().any(|part| part.mentions(&test))
    }

    /// The left side, if it is a count whose comparisons with each step can be read off the unrolled system.
    pub(super) fn unrolled_left(&self) -> Option<Steps> {
        match *self.left.form {
            Form::Quantity(Quantity::Steps(count)) if count != Steps::Period => Some(count),
            _ => None,
        }
    }

    /// Whether the horizon limits the matrix transient too, because a quantity such as `mu` is known only once the powers
    /// of the matrix have become periodic.
    pub fn needs_periodic_powers(&self) -> bool {
        self.mentions(Quantity::needs_periodic_powers)
    }

    /// Whether the encoding unrolls the system, and so needs a horizon.
    pub fn needs_horizon(&self) -> bool {
        self.needs_periodic_powers()
            || self.mentions(|quantity| matches!(quantity, Quantity::Steps(_)))
    }
}
