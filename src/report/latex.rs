//! The matrix and the table of bounds, as a fragment to `\input` into a paper.
//!
//! It uses only `array` and `tabular`, so it needs no package and suits any journal's class.

use std::io::{self, Write};

use super::escape::{latex as escaped, shortened};
use super::findings::Report;
use super::part::Part;
use super::selection::Field;
use super::tables;
use super::tally::fails;
use super::wording::{node_name, node_phrase, within};
use crate::plural::counted;
use crate::{Instance, Number, Quantity, Reason, Status, Value};

/// No page holds a wider matrix.
const WIDEST: usize = 30;
const COMPONENTS: usize = 10;
/// The longest number that a table writes out.
const LONGEST: usize = 16;

const TABLE: &str = r"\begin{center}\footnotesize\setlength{\tabcolsep}{4pt}
\begin{tabular}{llrrrl}
  \hline
  claim & source & left & right & ratio & status \\
  \hline";

/// Writes the fragment for one instance. Only `verbose` has every component, every digit, and the
/// claims that do not apply.
pub(super) fn write(out: &mut impl Write, report: &Report<'_>, verbose: bool) -> io::Result<()> {
    if report.is_min_plus() {
        writeln!(out, "% mpx-1 semiring: min-plus")?;
    }
    let title = escaped(&shortened(&report.title(), 200));
    writeln!(out, "\\noindent\\textbf{{{title}}}: {},", report.shape())?;
    write!(out, "$\\varrho = {}$", math(&report.analysis.rho(), true))?;
    for quantity in [Quantity::Transient, Quantity::Period] {
        if let Some(value) = report.whole(quantity) {
            write!(out, ", {quantity} {}", text(&value, true))?;
        }
    }
    if report.selection.has(Field::Eigenvector) && report.instance.node_count() <= WIDEST {
        let entries = report.analysis.eigenvector();
        let entries: Vec<String> = entries.iter().map(|entry| math(entry, true)).collect();
        write!(out, ", eigenvector ${}$", entries.join(", "))?;
    }
    writeln!(out, ".")?;
    report
        .caveats()
        .try_for_each(|caveat| writeln!(out, "{caveat}"))?;
    match report.instance.node_count() {
        ..=WIDEST => system(out, report.instance)?,
        _ => writeln!(
            out,
            "The matrix is left out, as it has more than {WIDEST} columns."
        )?,
    }
    let parts = tables::listed_parts(report, if verbose { usize::MAX } else { COMPONENTS });
    for part in &parts {
        write!(out, "\n\\noindent ")?;
        if !report.analysis.is_irreducible() {
            let (number, nodes) = (part.number, node_phrase(report.instance, part.nodes(), 12));
            write!(
                out,
                "Component {number} ({}), as a system of its own: ",
                escaped(&nodes)
            )?;
        }
        bounds(out, part, verbose)?;
    }
    if let rest @ 1.. = report.parts().len() - parts.len() {
        writeln!(
            out,
            "\n\\noindent Not shown: {}.",
            counted(rest, "more component")
        )?;
    }
    writeln!(out)
}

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

fn bounds(out: &mut impl Write, part: &Part<'_>, verbose: bool) -> io::Result<()> {
    let fact = |&quantity: &Quantity| {
        let value = text(part.value(quantity), true);
        format!("\\texttt{{{}}} {value}", escaped(quantity.name()))
    };
    let facts: Vec<String> = part.selection.columns().iter().map(fact).collect();
    writeln!(out, "{}.", facts.join(", "))?;
    if part.tally().total() == 0 {
        return Ok(());
    }
    writeln!(out, "{TABLE}")?;
    for (claim, verdict) in part.verdicts().iter() {
        let status = match verdict.status {
            Status::NotApplicable if !verbose && !part.selection.is_asked(claim) => continue,
            status if fails(status) => format!("\\textbf{{{status}}}"),
            status => status.to_string(),
        };
        let ratio = verdict
            .ratio
            .clone()
            .map(|ratio| text(&ratio.into(), verbose));
        let cells = [
            escaped(&tables::claim_name(claim)),
            escaped(claim.source().unwrap_or("typed")),
            text(&verdict.lhs, verbose),
            text(&verdict.rhs, verbose),
            ratio.unwrap_or_default(),
            status,
        ];
        writeln!(out, "  {} \\\\", cells.join(" & "))?;
    }
    writeln!(out, "  \\hline\n\\end{{tabular}}\n\\end{{center}}")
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
