//! One instance of a search for people: the sides of the claim, the matrix, and the values that the sides are made of.

use std::io::{self, Write};

use crate::claims::Expr;
use crate::report::{BOLD, Cell, Table, printable, ratio_text};
use crate::search::Witness;
use crate::{Claim, Number, Quantity, Verdict};

/// The quantities with a formula that a claim names, and then those that their formulas name.
pub(super) fn derived(claim: &Claim) -> Vec<Quantity> {
    let mut pending: std::collections::VecDeque<&Expr> = [claim.left(), claim.right()]
        .into_iter()
        .chain(claim.condition())
        .collect();
    let mut found = Vec::new();
    while let Some(expr) = pending.pop_front() {
        match expr {
            Expr::Number(_) => {}
            Expr::Quantity(quantity) if found.contains(quantity) => {}
            Expr::Quantity(quantity) => {
                found.extend(quantity.formula().map(|_| *quantity));
                pending.extend(quantity.formula());
            }
            Expr::Unary(_, a) => pending.push_back(a),
            Expr::Binary(_, a, b) | Expr::Compare(_, a, b) => pending.extend([&**a, b]),
            Expr::If(a, b, c) => pending.extend([&**a, b, c]),
        }
    }
    found
}

/// Both sides and their ratio, or the value of an expression to maximize.
pub(super) fn sides(claim: &Claim, verdict: &Verdict) -> String {
    let Verdict {
        lhs,
        rhs,
        ratio,
        status,
        ..
    } = verdict;
    if claim.objective().is_some() {
        return format!("value {lhs}");
    }
    let ratio = ratio
        .as_ref()
        .map(|ratio| format!(", ratio {}", ratio_text(Some(ratio))));
    format!(
        "left {lhs}, right {rhs}{} ({status})",
        ratio.unwrap_or_default()
    )
}

/// With `explained`, each measured quantity gets a line with its meaning.
pub(super) fn write(
    out: &mut impl Write,
    title: &str,
    claim: &Claim,
    witness: &Witness,
    explained: bool,
) -> io::Result<()> {
    let (instance, title) = (witness.instance(), printable(title));
    writeln!(
        out,
        "\n{BOLD}{title}{BOLD:#}: {}",
        sides(claim, witness.verdict())
    )?;
    let nodes = instance.node_count();
    let mut rows = vec![vec![Number::NEG_INF; nodes]; nodes];
    for (edge, (from, to)) in instance.graph().edges().enumerate() {
        rows[from][to] = instance.edge_weight(edge);
    }
    let vector: Vec<Number> = (0..nodes).map(|node| instance.start(node)).collect();
    matrix(out, "A", &rows, Some(&vector))?;
    if let Some(factors) = witness.factors() {
        writeln!(out, "  A = U ⊗ V, with")?;
        matrix(out, "U", &factors.left, None)?;
        matrix(out, "V", &factors.right, None)?;
    }
    let values = |quantities: &[Quantity]| witness.values(quantities).map_err(io::Error::other);
    let (mut measured, derived) = (values(claim.needs())?, values(&derived(claim))?);
    if explained {
        let texts = measured
            .iter()
            .map(|(quantity, value)| format!("{quantity}={value}"));
        let width = texts.clone().map(|text| text.len()).max().unwrap_or(0);
        for (text, (quantity, _)) in texts.zip(&measured) {
            writeln!(out, "  {text:width$}  {}", quantity.meaning())?;
        }
        measured.clear();
    }
    let values = measured.iter().chain(derived.iter().rev());
    let texts: Vec<_> = values
        .map(|(quantity, value)| format!("{quantity}={value}"))
        .collect();
    texts
        .chunks(6)
        .try_for_each(|line| writeln!(out, "  {}", line.join("  ")))
}

fn matrix(
    out: &mut impl Write,
    name: &str,
    rows: &[Vec<Number>],
    vector: Option<&[Number]>,
) -> io::Result<()> {
    let cell = |entry: &Number| {
        Cell::from(if entry.is_finite() {
            entry.to_string()
        } else {
            ".".into()
        })
    };
    let mut heading = vec![name.to_owned()];
    heading.extend((1..=rows[0].len()).map(|column| column.to_string()));
    heading.extend(vector.iter().flat_map(|_| ["".into(), "v".into()]));
    let mut table = Table::new(heading.clone(), 0..heading.len());
    for (index, entries) in rows.iter().enumerate() {
        let mut row = vec![Cell::styled((index + 1).to_string(), BOLD)];
        row.extend(entries.iter().map(cell));
        row.extend(
            vector
                .iter()
                .flat_map(|vector| ["|".into(), cell(&vector[index])]),
        );
        table.push(row);
    }
    table.write(out, "  ")
}
