//! Expressions over the quantities, and their evaluation on exact values and intervals.
//!
//! Truth is a number: a comparison gives 1 or 0, or the interval [0, 1] when the intervals of its
//! sides overlap, and any number but 0 counts as true.

use std::cmp::Ordering;

use super::{Quantity, divisibility};
use crate::algebra::{Number, Reason, Value};

/// A parsed expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    Number(Number),
    Quantity(Quantity),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    /// `if(condition, then, otherwise)`; only the chosen branch needs a value.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Ceil,
    Floor,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Max,
    Min,
    Mod,
    Gcd,
    Lcm,
    /// False if either side is, even when the other is undefined; likewise `Or`.
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Expr {
    /// The value. `lookup` may answer `None` for a derived quantity, whose formula is then used.
    /// Nothing is allocated while the numbers are small.
    pub fn evaluate(&self, lookup: &mut impl FnMut(Quantity) -> Option<Value>) -> Value {
        match self {
            Expr::Number(number) => Value::Exact(number.clone()),
            Expr::Quantity(quantity) => lookup(*quantity).unwrap_or_else(|| {
                quantity
                    .formula()
                    .map_or(Value::Absent(Reason::OverBudget), |formula| {
                        formula.evaluate(lookup)
                    })
            }),
            Expr::Unary(operator, operand) => operator.apply(&operand.evaluate(lookup)),
            Expr::Binary(operator @ (Binary::And | Binary::Or), left, right) => {
                let decisive = *operator == Binary::Or;
                let left = left.evaluate(lookup);
                if truth(&left) == Some(decisive) {
                    return Value::of(decisive);
                }
                operator.apply(&left, &right.evaluate(lookup))
            }
            Expr::Binary(operator @ (Binary::Gcd | Binary::Lcm), left, right) => {
                // An interval may hide a fraction, for which there is no value.
                let [a, b] = [left, right].map(|operand| match operand.evaluate(lookup) {
                    Value::Interval { .. } if !operand.is_integral() => {
                        Value::Absent(Reason::OverBudget)
                    }
                    value => value,
                });
                operator.apply(&a, &b)
            }
            Expr::Binary(operator, left, right) => {
                operator.apply(&left.evaluate(lookup), &right.evaluate(lookup))
            }
            Expr::Compare(comparison, left, right) => {
                comparison.apply(&left.evaluate(lookup), &right.evaluate(lookup))
            }
            Expr::If(condition, then, otherwise) => {
                let condition = condition.evaluate(lookup);
                match truth(&condition) {
                    Some(true) => then.evaluate(lookup),
                    Some(false) => otherwise.evaluate(lookup),
                    None if condition.bounds().is_none() => condition,
                    None => then.evaluate(lookup).hull(&otherwise.evaluate(lookup)),
                }
            }
        }
    }

    /// Whether its form shows that each finite value is an integer.
    fn is_integral(&self) -> bool {
        match self {
            Expr::Number(number) => number.is_integer(),
            Expr::Quantity(quantity) => quantity.is_count(),
            Expr::Binary(Binary::Divide | Binary::Power, ..) => false,
            Expr::Binary(_, a, b) | Expr::If(_, a, b) => a.is_integral() && b.is_integral(),
            Expr::Unary(Unary::Negate, operand) => operand.is_integral(),
            Expr::Unary(..) | Expr::Compare(..) => true,
        }
    }

    /// Calls `visit` on each measured quantity that the value depends on, perhaps more than once.
    pub(crate) fn for_each_measured(&self, visit: &mut impl FnMut(Quantity)) {
        match self {
            Expr::Number(_) => {}
            Expr::Quantity(quantity) => match quantity.formula() {
                Some(formula) => formula.for_each_measured(visit),
                None => visit(*quantity),
            },
            Expr::Unary(_, operand) => operand.for_each_measured(visit),
            Expr::Binary(_, left, right) | Expr::Compare(_, left, right) => {
                [left, right]
                    .iter()
                    .for_each(|side| side.for_each_measured(visit));
            }
            Expr::If(condition, then, otherwise) => {
                [condition, then, otherwise]
                    .iter()
                    .for_each(|part| part.for_each_measured(visit));
            }
        }
    }
}

/// Whether a value counts as true, if that is known.
#[inline]
pub(crate) fn truth(value: &Value) -> Option<bool> {
    match value {
        Value::Exact(number) => Some(!number.is_zero()),
        Value::Interval { min, max } => (min.sign().is_gt() || max.sign().is_lt()).then_some(true),
        Value::Absent(_) => None,
    }
}

fn from_truth(truth: Option<bool>) -> Value {
    truth.map_or_else(|| Value::between(0, 1), Value::of)
}

impl Unary {
    #[inline]
    pub(super) fn apply(self, operand: &Value) -> Value {
        match self {
            Unary::Negate => operand.negated(),
            Unary::Ceil => operand.map_rising(Number::ceil),
            Unary::Floor => operand.map_rising(Number::floor),
            Unary::Not if operand.bounds().is_none() => operand.clone(),
            Unary::Not => from_truth(truth(operand).map(|holds| !holds)),
        }
    }
}

impl Binary {
    #[inline]
    pub(super) fn apply(self, left: &Value, right: &Value) -> Value {
        match self {
            Binary::Add => left.combine(right, Number::checked_add),
            Binary::Subtract => left.combine(right, |a, b| a.checked_add(&b.negated())),
            Binary::Multiply => left.times(right),
            Binary::Divide => left.times(&right.reciprocal()),
            Binary::Power => left.power(right),
            Binary::Max => left.combine(right, |a, b| Some(a.max(b).clone())),
            Binary::Min => left.combine(right, |a, b| Some(a.min(b).clone())),
            Binary::Mod => divisibility::remainder(left, right),
            Binary::Gcd => divisibility::gcd(left, right),
            Binary::Lcm => divisibility::lcm(left, right),
            Binary::And => connect(left, right, false),
            Binary::Or => connect(left, right, true),
        }
    }
}

/// `and` or `or`: one side that is `decisive` settles it.
fn connect(left: &Value, right: &Value, decisive: bool) -> Value {
    let defined = left.bounds().is_some() && right.bounds().is_some();
    match (truth(left), truth(right)) {
        (a, b) if a == Some(decisive) || b == Some(decisive) => Value::of(decisive),
        (Some(_), Some(_)) => Value::of(!decisive),
        _ if defined => from_truth(None),
        (Some(_), _) => right.clone(),
        (_, Some(_)) => left.clone(),
        _ if left == right => left.clone(),
        _ => Value::Absent(Reason::OverBudget),
    }
}

impl Comparison {
    fn accepts(self, order: Ordering) -> bool {
        match self {
            Comparison::Less => order.is_lt(),
            Comparison::AtMost => order.is_le(),
            Comparison::Equal => order.is_eq(),
            Comparison::Unequal => order.is_ne(),
            Comparison::AtLeast => order.is_ge(),
            Comparison::Greater => order.is_gt(),
        }
    }

    pub(super) fn apply(self, left: &Value, right: &Value) -> Value {
        let (Some((a, b)), Some((c, d))) = (left.bounds(), right.bounds()) else {
            return left.absence(right);
        };
        // The sides can stand in any order from the first of these to the second.
        let (least, largest) = (a.cmp(d), b.cmp(c));
        let answer = self.accepts(least);
        let between = if least.is_lt() && largest.is_gt() {
            Ordering::Equal
        } else {
            least
        };
        from_truth(
            (self.accepts(largest) == answer && self.accepts(between) == answer).then_some(answer),
        )
    }
}
