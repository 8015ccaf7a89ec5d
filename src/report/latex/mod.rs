//! Numbers, matrices, claims and graphs for a paper.
//!
//! All but the graph need no package, and so suit any journal's class.

mod claims;
mod tikz;

use std::io::{self, Write};

pub(super) use claims::{claim, symbol};

use super::escape::latex as escaped;
use super::wording::{node_name, within};
use crate::{Instance, Number, Reason, Value};

/// The longest number that a table writes out.
const LONGEST: usize = 16;

/// A and v, in the user's sign.
pub(super) fn system(out: &mut impl Write, instance: &Instance) -> io::Result<()> {
    let size = instance.node_count();
    let signed = |number: &Number| math(&instance.semiring().signed(number), true);
    let joined = |separator: &str, entry: &dyn Fn(usize) -> String| {
        (0..size).map(entry).collect::<Vec<_>>().join(separator)
    };
    let column = |entry: &dyn Fn(usize) -> String| {
        format!(
            "\\begin{{array}}{{r}} {} \\end{{array}}",
            joined(" \\\\ ", entry)
        )
    };
    writeln!(out, "\\[\n  A =")?;
    if instance.labels().is_some() {
        let label = |node| format!("\\mbox{{{}}}", escaped(&node_name(instance, node)));
        writeln!(out, "  {}", column(&label))?;
    }
    let row = |tail| joined(" & ", &|head| signed(&instance.weight(tail, head).into()));
    writeln!(out, "  \\left(\\begin{{array}}{{{}}}", "r".repeat(size))?;
    writeln!(
        out,
        "    {}\n  \\end{{array}}\\right),",
        joined(" \\\\\n    ", &row)
    )?;
    let vector = column(&|node| signed(&instance.start(node)));
    writeln!(out, "  \\qquad v = \\left({vector}\\right)\n\\]")
}

pub(super) fn text(value: &Value, verbose: bool) -> String {
    match value {
        Value::Exact(number) => format!("${}$", math(number, verbose)),
        Value::Interval { min, max } => {
            format!("$[{}, {}]$", math(min, verbose), math(max, verbose))
        }
        Value::Absent(Reason::NotApplicable) => String::new(),
        absent => absent.to_string(),
    }
}

/// A number in math mode. One too long for a column is rounded and marked so, unless `exact`.
pub(super) fn math(number: &Number, exact: bool) -> String {
    let short = within(number, LONGEST);
    let text = if exact && short.starts_with('≈') {
        number.to_string()
    } else {
        short
    };
    let text = match text.split_once('e') {
        Some((figures @ ("1" | "-1"), exponent)) => {
            format!("{}10^{{{exponent}}}", figures.trim_end_matches('1'))
        }
        Some((figures, exponent)) => format!("{figures} \\cdot 10^{{{exponent}}}"),
        None => text,
    };
    text.replace("inf", "\\infty").replace('≈', "\\approx")
}
