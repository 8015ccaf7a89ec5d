//! The default report, which fits one screen: the answer, the best bound, and what fails.

use std::io::{self, Write};

use anstyle::Style;

use super::findings::Report;
use super::judging::best_bound;
use super::part::is_open;
use super::tally::fails;
use super::terminal::{COLUMNS, FAINT, LINES, paragraph};
use super::wording::{INTERVALS, within};
use super::{remarks, tables, text};
use crate::plural::counted;
use crate::{Claim, Quantity};

/// What the longest name of a fact leaves of a line, and the longest number in a table.
const WIDTH: usize = COLUMNS - 19;
const LONGEST: usize = 11;
/// The most components in the table.
const LISTED: usize = 8;

pub(super) fn write(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    let (mut top, mut bottom) = (Vec::new(), Vec::new());
    write_answer(&mut top, report)?;
    write_remarks(&mut bottom, report)?;
    let lines = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count();
    if !report.analysis.is_irreducible() && !report.is_acyclic() {
        // The table gets the lines that are left, less three above its rows.
        let room = LINES.saturating_sub(lines(&top) + lines(&bottom) + 3);
        let parts = tables::listed_parts(report, room.clamp(1, LISTED));
        let mut table = tables::components(report, &parts, LONGEST);
        table.drop_columns_past(COLUMNS - 2);
        text::write_components(&mut top, report, &table)?;
    }
    top.extend(bottom);
    let is_crowded = lines(&top) > LINES;
    top.split_inclusive(|&byte| byte == b'\n')
        .filter(|line| !is_crowded || *line != b"\n")
        .try_for_each(|line| out.write_all(line))
}

fn write_answer(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    text::write_heading(out, report, COLUMNS)?;
    let mut facts = report.answer(WIDTH);
    let Some(part) = report.only_part() else {
        return text::write_facts(out, &facts);
    };
    facts.extend(report.details(&part, WIDTH));
    if let Some((claim, bound)) = best_bound(&part.verdicts()) {
        let (id, source) = (claim.id(), claim.source().unwrap_or_default());
        let bound = within(bound, 32);
        facts.push((
            "best bound",
            format!("transient <= {bound}, by {id} ({source})"),
        ));
    }
    text::write_facts(out, &facts)?;
    if report.selection.asked_claims().next().is_some() {
        let mut table = tables::claims(&part, |claim| part.selection.is_asked(claim), LONGEST);
        table.fit(0, COLUMNS - 2);
        text::write_table(out, &table)?;
    }
    Ok(())
}

fn write_remarks(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    let selection = report.selection;
    let mut sentences = Vec::new();
    if !report.analysis.is_irreducible() {
        let is_asked = |claim: &Claim| selection.is_asked(claim);
        sentences = remarks::counts(selection, &report.tallies(), "component", is_asked);
    }
    sentences.extend(report.remarks());
    writeln!(out)?;
    for sentence in sentences {
        paragraph(out, Style::new(), &sentence)?;
    }
    let shown = report.notable_parts(LISTED);
    let is_inexact = report.is_inexact()
        || shown
            .iter()
            .any(|part| is_open(part.value(Quantity::Transient)));
    let intervals = if is_inexact { INTERVALS } else { "" };
    paragraph(
        out,
        FAINT,
        format!("{} {intervals}", left_out(report)).trim(),
    )?;
    text::write_expect(out, report)
}

/// How many claims fail, and what was not judged.
fn left_out(report: &Report<'_>) -> String {
    if report.is_acyclic() {
        return "There is no component, and so no claim to judge.".to_owned();
    }
    let tallies = report.tallies();
    let failing = tallies
        .iter()
        .filter(|tally| tally.worst().is_some_and(fails));
    let (claims, components) = report.left_out(&tallies);
    let skipped = [(claims, "claim"), (components, "small component")];
    let skipped = skipped.iter().filter(|(count, _)| *count > 0);
    let skipped: Vec<String> = skipped.map(|(count, noun)| counted(count, noun)).collect();
    let verdict = match (failing.count(), skipped.is_empty()) {
        (0, true) => format!("None of {} claims fails.", tallies.len()),
        (0, false) => "No claim was found to fail.".to_owned(),
        (1, _) => format!("1 of {} claims fails.", tallies.len()),
        (count, _) => format!("{count} of {} claims fail.", tallies.len()),
    };
    match skipped.is_empty() {
        true => format!("{verdict} --verbose gives each, and every quantity."),
        false => format!(
            "{verdict} Left out to save time: verdicts on {}. --verbose or --only gives them.",
            skipped.join(" and on ")
        ),
    }
}
