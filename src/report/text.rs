//! The report on one instance for people, with all that was selected.
//!
//! The whole system comes first, and its components follow. Unless the report is verbose, each list
//! is cut and says so, so that the report does not grow with the instance.

use std::io::{self, Write};

use anstyle::Style;

use super::answer::Facts;
use super::escape::{printable, without_middle};
use super::findings::Report;
use super::part::Part;
use super::selection::{Field, Scope};
use super::terminal::{ALARM, BOLD, COLUMNS, FAINT, Table, paragraph, status_style, wrapped};
use super::wording::{INTERVALS, LONGEST, OWN_SYSTEM, node_phrase};
use super::{remarks, tables};
use crate::Status;

/// Unless verbose: how many components are listed, and up to how many are described one by one.
const LISTED: usize = 12;
const DESCRIBED: usize = 3;

pub(super) fn write(out: &mut impl Write, report: &Report<'_>, verbose: bool) -> io::Result<()> {
    let most = |short: usize| if verbose { usize::MAX } else { short };
    write_heading(out, report, most(200))?;
    let mut facts = report.answer(most(200));
    if let Some(part) = report.only_part() {
        facts.extend(report.details(&part, most(200)));
        write_component(out, &part, &facts, verbose)?;
    } else {
        write_facts(out, &facts)?;
        let parts = tables::listed_parts(report, most(LISTED));
        if !parts.is_empty() {
            write_components(
                out,
                report,
                &tables::components(report, &parts, most(LONGEST)),
            )?;
        }
        let selection = report.selection;
        let has_detail = selection.has(Field::CriticalGraph)
            || selection.has(Field::Eigenvector)
            || !selection.claims.is_empty();
        let described = match report.parts().len() <= most(DESCRIBED) {
            true => parts,
            false => {
                let counts = remarks::counts(selection, &report.tallies(), "component", |_| true);
                write_paragraphs(out, Style::new(), &counts)?;
                report.notable_parts(1)
            }
        };
        for part in described.iter().filter(|_| has_detail) {
            let nodes = node_phrase(report.instance, part.nodes(), most(8));
            writeln!(out, "\n{BOLD}Component {}{BOLD:#}: {nodes}", part.number)?;
            write_component(out, part, &report.details(part, most(200)), verbose)?;
        }
    }
    write_paragraphs(out, Style::new(), &report.remarks())?;
    if report.is_inexact() || report.parts().any(|part| part.is_inexact()) {
        write_paragraphs(out, FAINT, &[INTERVALS])?;
    }
    write_expect(out, report)
}

fn write_component(
    out: &mut impl Write,
    part: &Part<'_>,
    facts: &Facts,
    verbose: bool,
) -> io::Result<()> {
    write_facts(out, facts)?;
    if part.selection.scope != Scope::Named {
        write_table(out, &tables::quantities(part))?;
    }
    if let Some(conclusion) = tables::conclusion(part) {
        let longest = if verbose { usize::MAX } else { LONGEST };
        write_table(out, &tables::claims(part, |_| true, longest))?;
        write_paragraphs(out, Style::new(), &[conclusion])?;
    }
    Ok(())
}

/// The instance, how it was read, and what else one must know so as not to misread the numbers.
pub(super) fn write_heading(
    out: &mut impl Write,
    report: &Report<'_>,
    width: usize,
) -> io::Result<()> {
    let (mut title, origin) = (report.title(), report.origin.to_string());
    if title != origin && report.origin.file.is_some() {
        title += &format!(" ({origin})");
    }
    let (title, shape) = (without_middle(&title, width - 1), report.shape());
    let fits = wrapped(&format!("{title}: {shape}"), COLUMNS).len() == 1;
    let gap = if fits { ' ' } else { '\n' };
    writeln!(out, "{BOLD}{title}{BOLD:#}:{gap}{shape}")?;
    let reading = report.origin.reading.as_deref().map(printable);
    let mut sentences: Vec<&str> = report.caveats().collect();
    sentences.splice(..0, reading.as_deref());
    match sentences.is_empty() {
        true => Ok(()),
        false => paragraph(out, Style::new(), &sentences.join(" ")),
    }
}

/// Each fact beside its name, wrapped to the screen.
pub(super) fn write_facts(out: &mut impl Write, facts: &Facts) -> io::Result<()> {
    let indent = facts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    writeln!(out)?;
    for (name, text) in facts {
        for (index, line) in wrapped(text, COLUMNS - indent - 4).iter().enumerate() {
            let name = if index == 0 { name } else { "" };
            writeln!(out, "  {name:indent$}  {BOLD}{line}{BOLD:#}")?;
        }
    }
    Ok(())
}

/// A table of some of the components, under a line that says how many.
pub(super) fn write_components(
    out: &mut impl Write,
    report: &Report<'_>,
    table: &Table,
) -> io::Result<()> {
    match (table.rows.len() - 1, report.parts().len()) {
        (listed, all) if listed < all => writeln!(out, "\n{OWN_SYSTEM} ({listed} of {all}):")?,
        _ => writeln!(out, "\n{OWN_SYSTEM}:")?,
    }
    table.write(out, "  ")
}

pub(super) fn write_table(out: &mut impl Write, table: &Table) -> io::Result<()> {
    writeln!(out)?;
    table.write(out, "  ")
}

/// Writes the texts after an empty line, if there are any.
pub(super) fn write_paragraphs(
    out: &mut impl Write,
    style: Style,
    texts: &[impl AsRef<str>],
) -> io::Result<()> {
    if !texts.is_empty() {
        writeln!(out)?;
    }
    texts
        .iter()
        .try_for_each(|text| paragraph(out, style, text.as_ref()))
}

/// That `expect` matches, or else each reason for exit status 1.
pub(super) fn write_expect(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    if report.mismatches.as_ref().is_some_and(Vec::is_empty) {
        write_paragraphs(
            out,
            status_style(Status::Holds),
            &["expect: everything matches"],
        )?;
    }
    write_paragraphs(out, ALARM, &report.disagreements())
}
