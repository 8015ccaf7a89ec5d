//! Copies claims and instances into the SMT crate's types, and systems back. A derived quantity goes over as its formula,
//! and a measured one by its name, which the crate refuses if it has no encoding. So a new row in the table of claims or of
//! quantities needs nothing here.

use mpx_smt::{Conjecture, System};
use num_rational::BigRational;

use super::SolverError;
use crate::algebra::{Instance, InstanceBuilder, Number, Weight};
use crate::claims::{Binary, Claim, Comparison, Expr, Unary, Violation};

pub(super) fn conjecture(claim: &Claim) -> Result<Conjecture, SolverError> {
    let title = match claim.assumption() {
        Some(condition) => format!("{}, if {condition}", claim.text()),
        None => claim.text().to_owned(),
    };
    let condition = claim.condition().map(expression).transpose()?;
    let violation = match claim.violation() {
        Violation::AtLeast => mpx_smt::Violation::AtLeast,
        Violation::Above | Violation::Never => mpx_smt::Violation::Above,
        Violation::Unequal => mpx_smt::Violation::Unequal,
        Violation::AboveCeiling => mpx_smt::Violation::AboveCeiling,
    };
    Conjecture::excluding(
        violation,
        &title,
        expression(claim.left())?,
        expression(claim.right())?,
        condition,
    )
}

pub(super) fn number(number: &Number) -> mpx_smt::Expr {
    match number.to_rational() {
        Some(value) => mpx_smt::Expr::number(value),
        None if *number == Number::INF => mpx_smt::Expr::infinity(),
        None => -mpx_smt::Expr::infinity(),
    }
}

pub(super) fn integer(value: u64) -> mpx_smt::Expr {
    number(&value.into())
}

pub(super) fn expression(expr: &Expr) -> Result<mpx_smt::Expr, SolverError> {
    Ok(match expr {
        Expr::Number(value) => number(value),
        Expr::Quantity(quantity) => match quantity.formula() {
            Some(formula) => expression(formula)?,
            None => mpx_smt::Expr::quantity(quantity.name())?,
        },
        Expr::Unary(operator, operand) => {
            let operand = expression(operand)?;
            match operator {
                Unary::Negate => -operand,
                Unary::Ceil => operand.ceil(),
                Unary::Floor => operand.floor(),
                Unary::Not => !operand,
            }
        }
        Expr::Binary(operator, left, right) => {
            binary(*operator, expression(left)?, expression(right)?)
        }
        Expr::Compare(comparison, left, right) => {
            compare(*comparison, expression(left)?, expression(right)?)
        }
        Expr::If(condition, first, second) => {
            expression(condition)?.choose(expression(first)?, expression(second)?)
        }
    })
}

fn binary(operator: Binary, left: mpx_smt::Expr, right: mpx_smt::Expr) -> mpx_smt::Expr {
    match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        Binary::Power => left.power(right),
        Binary::Max => left.max(right),
        Binary::Min => left.min(right),
        Binary::Mod => left.remainder(right),
        Binary::Gcd => left.gcd(right),
        Binary::Lcm => left.lcm(right),
        Binary::And => left.and(right),
        Binary::Or => left.or(right),
    }
}

fn compare(comparison: Comparison, left: mpx_smt::Expr, right: mpx_smt::Expr) -> mpx_smt::Expr {
    match comparison {
        Comparison::Less => left.less(right),
        Comparison::AtMost => !right.less(left),
        Comparison::Equal => left.equal(right),
        Comparison::Unequal => !left.equal(right),
        Comparison::AtLeast => !left.less(right),
        Comparison::Greater => right.less(left),
    }
}

type Entries = Vec<((usize, usize), BigRational)>;

/// The finite entries and the vector of the max-plus system of `instance`, which for min-plus is the negated one.
pub(crate) fn entries(instance: &Instance) -> (Entries, Vec<Option<BigRational>>) {
    let entry = |(edge, ends)| Some((ends, instance.edge_weight(edge).to_rational()?));
    let edges = instance.graph().edges().enumerate().filter_map(entry);
    let vector = (0..instance.node_count()).map(|node| instance.start(node).to_rational());
    (edges.collect(), vector.collect())
}

pub(super) fn instance(system: &System) -> Result<Instance, crate::Error> {
    let mut builder = InstanceBuilder::new(system.vector().len());
    for ((from, to), weight) in system.edges() {
        builder.edge(*from, *to, weight.clone().into());
    }
    let entry = |entry: &Option<_>| entry.clone().map_or(Weight::NegInf, Weight::Finite);
    builder
        .build()?
        .with_vector(system.vector().iter().map(entry).collect())
}
