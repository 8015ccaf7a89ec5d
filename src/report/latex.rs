//! The matrix and the table of bounds, as a fragment to `\input` into a paper.
//!
//! It uses only `array` and `tabular`, so it needs no package and suits any journal's class.

use std::io::{self, Write};

use super::escape::{latex as escaped, shortened};
use super::findings::{Findings, Part};
use super::sheets;
use super::wording::{node_name, node_phrase, within};
use crate::plural::counted;
use crate::{Number, Quantity, Reason, Status, Value};

/// No page holds a wider matrix.
const WIDEST: usize = 30;
const COMPONENTS: usize = 10;
/// The longest number that a table writes out.
const LONGEST: usize = 16;

/// Writes the fragment for one instance. Only `verbose` has every component, every digit, and the
/// claims that do not apply.
pub(crate) fn write(
    out: &mut impl Write,
    findings: &Findings<'_>,
    verbose: bool,
) -> io::Result<()> {
    writeln!(
        out,
        "\\noindent\\textbf{{{}}}: {},",
        escaped(&shortened(&findings.title(), 200)),
        findings.shape()
    )?;
    writeln!(
        out,
        "$\\varrho = {}$.",
        math(&findings.analysis.rho(), true)
    )?;
    for caveat in findings.caveats() {
        writeln!(out, "{caveat}")?;
    }
    match findings.instance.node_count() {
        ..=WIDEST => system(out, findings)?,
        _ => writeln!(
            out,
            "The matrix is left out, as it has more than {WIDEST} columns."
        )?,
    }
    let parts = sheets::listed_parts(findings, if verbose { usize::MAX } else { COMPONENTS });
    for part in &parts {
        bounds(out, findings, part, verbose)?;
    }
    if let rest @ 1.. = findings.parts().len() - parts.len() {
        writeln!(
            out,
            "\n\\noindent Not shown: {}.",
            counted(rest, "more component")
        )?;
    }
    writeln!(out)
}

/// A and v, in the user's sign.
fn system(out: &mut impl Write, findings: &Findings<'_>) -> io::Result<()> {
    let instance = findings.instance;
    let nodes = 0..instance.node_count();
    let signed = |number: &Number| math(&instance.semiring().signed(number), true);
    writeln!(out, "\\[\n  A =")?;
    if instance.labels().is_some() {
        let labels = nodes
            .clone()
            .map(|node| format!("\\mbox{{{}}}", escaped(&node_name(instance, node))));
        writeln!(
            out,
            "  \\begin{{array}}{{r}} {} \\end{{array}}",
            labels.collect::<Vec<_>>().join(" \\\\ ")
        )?;
    }
    let row = |tail| {
        nodes
            .clone()
            .map(|head| signed(&instance.weight(tail, head).into()))
            .collect::<Vec<_>>()
            .join(" & ")
    };
    let rows = nodes
        .clone()
        .map(row)
        .collect::<Vec<_>>()
        .join(" \\\\\n    ");
    writeln!(
        out,
        "  \\left(\\begin{{array}}{{{}}}\n    {rows}\n  \\end{{array}}\\right),",
        "r".repeat(nodes.len())
    )?;
    let vector = nodes
        .map(|node| signed(&instance.start(node)))
        .collect::<Vec<_>>()
        .join(" \\\\ ");
    writeln!(
        out,
        "  \\qquad v = \\left(\\begin{{array}}{{r}} {vector} \\end{{array}}\\right)\n\\]"
    )
}

fn bounds(
    out: &mut impl Write,
    findings: &Findings<'_>,
    part: &Part<'_>,
    verbose: bool,
) -> io::Result<()> {
    write!(out, "\n\\noindent ")?;
    if !findings.analysis.is_irreducible() {
        write!(
            out,
            "Component {} ({}): ",
            part.number,
            escaped(&node_phrase(findings.instance, part.nodes(), 12))
        )?;
    }
    let fact = |quantity: Quantity| {
        format!(
            "\\texttt{{{}}} {}",
            escaped(quantity.name()),
            text(part.value(quantity), true)
        )
    };
    writeln!(
        out,
        "{}.",
        findings
            .selection
            .columns()
            .into_iter()
            .map(fact)
            .collect::<Vec<_>>()
            .join(", ")
    )?;
    let verdicts = part.verdicts();
    if verdicts.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "\\begin{{center}}\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n\\begin{{tabular}}{{llrrrl}}\n  \\hline"
    )?;
    writeln!(
        out,
        "  claim & source & left & right & ratio & status \\\\\n  \\hline"
    )?;
    for ((claim, verdict), &asked) in part
        .claims()
        .zip(verdicts.iter())
        .zip(&findings.selection.asked)
    {
        let status = match verdict.status {
            Status::NotApplicable if !verbose && !asked => continue,
            Status::Violated | Status::Rounding => format!("\\textbf{{{}}}", verdict.status),
            status => status.to_string(),
        };
        let (name, source) = (
            escaped(&sheets::claim_name(claim)),
            escaped(claim.source().unwrap_or("typed")),
        );
        let ratio = verdict
            .ratio
            .as_ref()
            .map(|ratio| format!("${}$", math(ratio, verbose)))
            .unwrap_or_default();
        writeln!(
            out,
            "  {name} & {source} & {} & {} & {ratio} & {status} \\\\",
            text(&verdict.lhs, verbose),
            text(&verdict.rhs, verbose)
        )?;
    }
    writeln!(out, "  \\hline\n\\end{{tabular}}\n\\end{{center}}")
}

fn text(value: &Value, verbose: bool) -> String {
    match value {
        Value::Exact(number) => format!("${}$", math(number, verbose)),
        Value::Interval { min, max } => {
            format!("$[{}, {}]$", math(min, verbose), math(max, verbose))
        }
        Value::Absent(Reason::NotApplicable) => String::new(),
        Value::Absent(reason) => reason.to_string(),
    }
}

/// A number in math mode. One too long for a column is rounded and marked so, unless `exact`.
fn math(number: &Number, exact: bool) -> String {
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
