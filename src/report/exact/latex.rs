//! The matrix and the table of bounds, as a fragment to `\input` into a paper.

use std::io::{self, Write};

use super::findings::Report;
use super::part::Part;
use super::tables;
use super::tally::fails;
use crate::plural::counted;
use crate::report::escape::{latex as escaped, shortened};
use crate::report::latex::{self, math, symbol, system, text};
use crate::report::wording::node_phrase;
use crate::{Quantity, Status};

/// No page holds a wider matrix.
const WIDEST: usize = 30;
const COMPONENTS: usize = 10;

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
    let title = escaped(&shortened(&report.short_title(), 200));
    writeln!(
        out,
        "\\noindent\\textbf{{{title}}}: {},",
        report.size_and_kind()
    )?;
    write!(out, "$\\varrho = {}$", math(&report.analysis.rho(), true))?;
    for quantity in [Quantity::Transient, Quantity::Period] {
        if let Some(value) = report.whole(quantity) {
            write!(out, ", {quantity} {}", text(&value, true))?;
        }
    }
    if report.selection.has("eigenvector")
        && !report.is_acyclic()
        && report.instance.node_count() <= WIDEST
    {
        let entries = report.analysis.eigenvector();
        let entries: Vec<String> = entries.iter().map(|entry| math(entry, true)).collect();
        let kind = if report.has_several_rates() {
            "generalized "
        } else {
            ""
        };
        write!(out, ", {kind}eigenvector $({})$", entries.join(", "))?;
    }
    writeln!(out, ".")?;
    if let Some(caveat) = report.how_to_read() {
        writeln!(out, "{caveat}")?;
    }
    match report.instance.node_count() {
        ..=WIDEST => system(out, report.instance)?,
        _ => writeln!(
            out,
            "The matrix is left out, as it has more than {WIDEST} columns."
        )?,
    }
    for claim in report.selection.asked_claims() {
        if let Some(source) = claim.source() {
            let (id, source, claim) = (escaped(claim.id()), escaped(source), latex::claim(claim));
            writeln!(out, "\n\\noindent The claim {id} ({source}) is {claim}.")?;
        }
    }
    for (claim, verdict) in report
        .whole_verdicts
        .iter()
        .filter(|pair| fails(pair.1.status))
    {
        let [lhs, rhs] = [&verdict.lhs, &verdict.rhs].map(|side| text(side, true));
        writeln!(
            out,
            "The whole system breaks {}: {lhs} against {rhs}.",
            latex::claim(claim)
        )?;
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

fn bounds(out: &mut impl Write, part: &Part<'_>, verbose: bool) -> io::Result<()> {
    let fact = |&quantity: &Quantity| {
        let (symbol, value) = (symbol(quantity), part.value(quantity));
        match value.exact() {
            Some(number) => format!("${symbol} = {}$", math(number, true)),
            None => format!("${symbol}$: {}", text(value, true)),
        }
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
            match claim.source() {
                Some(_) => escaped(claim.id()),
                None => latex::claim(claim),
            },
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
