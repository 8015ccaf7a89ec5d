//! One CSV row for each component.
//!
//! A plotting program cannot read `9/2`, and a decimal is not exact, so each numeric column comes
//! twice: exact under its name, and at the end of the row as a decimal under `NAME.approx`.

use std::io::{self, Write};

use super::escape;
use super::findings::Report;
use super::selection::Selection;
use super::wording::{decimal, node_list};
use crate::{Number, Reason, Value};

const SIDES: [&str; 3] = ["lhs", "rhs", "ratio"];

/// Writes the names of the columns.
pub(crate) fn write_heading(out: &mut impl Write, selection: &Selection) -> io::Result<()> {
    write!(
        out,
        "file,name,instance,semiring,component,first_node,nodes"
    )?;
    for suffix in ["", ".approx"] {
        for quantity in &selection.quantities {
            write!(out, ",{quantity}{suffix}")?;
        }
        for claim in &selection.claims {
            for field in SIDES
                .into_iter()
                .chain(suffix.is_empty().then_some("status"))
            {
                write!(
                    out,
                    ",{}",
                    escape::csv(&format!("{}.{field}{suffix}", claim.id()))
                )?;
            }
        }
    }
    writeln!(out)
}

/// Writes the rows of one instance.
pub(crate) fn write(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    let (instance, origin) = (report.instance, &report.origin);
    let file = origin
        .file
        .as_deref()
        .filter(|&file| file != "-")
        .map(escape::csv)
        .unwrap_or_default();
    let name = escape::csv(instance.name().unwrap_or_default());
    let semiring = if report.is_min_plus() {
        "min-plus"
    } else {
        "max-plus"
    };
    for part in report.parts() {
        let (place, first) = (origin.place.unwrap_or(1), part.nodes()[0] + 1);
        let nodes = escape::csv(&node_list(instance, part.nodes(), 20));
        write!(
            out,
            "{file},{name},{place},{semiring},{},{first},{nodes}",
            part.number
        )?;
        let mut decimals = String::new();
        for (_, value) in part.values() {
            write_value(out, &mut decimals, value)?;
        }
        for (_, verdict) in part.verdicts().iter() {
            let ratio = verdict
                .ratio
                .clone()
                .map_or(Value::Absent(Reason::Undefined), Value::Exact);
            for value in [&verdict.lhs, &verdict.rhs, &ratio] {
                write_value(out, &mut decimals, value)?;
            }
            write!(out, ",{}", verdict.status)?;
        }
        writeln!(out, "{decimals}")?;
    }
    Ok(())
}

/// Writes the exact cell, and appends its twin to `decimals`.
fn write_value(out: &mut impl Write, decimals: &mut String, value: &Value) -> io::Result<()> {
    decimals.push(',');
    decimals.extend(
        value
            .exact()
            .filter(|number| number.is_finite())
            .map(plottable),
    );
    match value {
        Value::Exact(number) => write!(out, ",{number}"),
        Value::Interval { min, max } => write!(out, ",\"[{min}, {max}]\""),
        Value::Absent(_) => write!(out, ","),
    }
}

fn plottable(number: &Number) -> String {
    match number.approximate() {
        double if (1e-5..1e15).contains(&double.abs()) || number.is_zero() => double.to_string(),
        _ => decimal(number, 15),
    }
}
