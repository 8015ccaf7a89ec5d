//! The report on many instances: one row for each, and a summary.
//!
//! Only the row is kept of each instance, so a long run needs little memory.

use std::io::{self, Write};

use anstyle::Style;

use super::escape::shortened;
use super::table::{ALARM, BOLD, Cell, FAINT, Table, paragraph, status_style, tally_cell};
use super::tally::Tally;
use super::wording::{INTERVALS, cell_text};
use super::{Findings, Selection, sheets, text};
use crate::plural::counted;
use crate::{Quantity, Status, Value};

const REDUCIBLE: &str = "* Reducible. N, rho and the count of claims are for the whole; the rest is for the largest component as a system of its own, whose transient is not the transient of the whole.";
const MIN_PLUS: &str =
    "† Min-plus. rho has the min-plus sign; the rest describes the negated, max-plus system.";

/// What the table and the summary need of one instance.
pub(crate) struct Row {
    cells: Vec<Cell>,
    /// The worst status of each claim over the components.
    statuses: Vec<Option<Status>>,
    /// Whether it matches its `expect`, if it has one.
    matches: Option<bool>,
    disagreements: Vec<String>,
    footnotes: Vec<&'static str>,
}

impl Row {
    pub(crate) fn of(findings: &Findings<'_>) -> Row {
        let selection = findings.selection;
        let largest = findings.notable_parts(1).pop();
        let reducible = largest.is_some() && !findings.analysis.is_irreducible();
        let marks = [
            (reducible, " *", REDUCIBLE),
            (findings.is_min_plus(), " †", MIN_PLUS),
        ];
        let marks = marks.iter().filter(|mark| mark.0);
        let mut footnotes: Vec<&str> = marks.clone().map(|mark| mark.2).collect();
        footnotes.extend(largest.filter(sheets::is_inexact).map(|_| INTERVALS));
        // Generated instances can share a name, and so can those of different files.
        let place = findings
            .origin
            .place
            .filter(|_| findings.instance.name().is_some());
        let mut name = shortened(&findings.title(), 120)
            + &place.map(|place| format!(" #{place}")).unwrap_or_default();
        name.extend(marks.map(|mark| mark.1));

        let mut cells = match &largest {
            Some(part) => sheets::part_cells(selection, part, false),
            None => sheets::part_heading(selection).map(|_| "".into()).collect(),
        };
        for (cell, quantity) in cells.iter_mut().zip(selection.columns()) {
            match quantity {
                Quantity::Nodes => *cell = findings.instance.node_count().to_string().into(),
                Quantity::Rho => {
                    *cell = cell_text(&Value::from(findings.analysis.rho()), false).into()
                }
                _ => {}
            }
        }
        cells.insert(0, name.into());
        let statuses: Vec<Option<Status>> = findings.tallies().iter().map(Tally::worst).collect();
        cells.push(match largest {
            None => Cell::styled("acyclic", FAINT),
            Some(_) if statuses.is_empty() => "".into(),
            Some(_) => tally_cell(&statuses.iter().flatten().copied().collect()),
        });
        let matches = findings.mismatches.as_ref().map(Vec::is_empty);
        cells.extend(matches.map(|matches| {
            if matches {
                "ok".into()
            } else {
                Cell::styled("FAILED", ALARM)
            }
        }));
        let origin = shortened(&findings.origin.to_string(), 200);
        let disagreements = findings
            .disagreements()
            .iter()
            .map(|text| format!("{origin}: {text}"))
            .collect();
        Row {
            cells,
            statuses,
            matches,
            disagreements,
            footnotes,
        }
    }
}

/// Writes one line for each row, and the footnotes that they call for.
pub(crate) fn write_table(
    out: &mut impl Write,
    selection: &Selection,
    rows: &[Row],
) -> io::Result<()> {
    let claims = if selection.claims.is_empty() {
        ""
    } else {
        "claims"
    };
    let expect = if rows.iter().any(|row| row.matches.is_some()) {
        "expect"
    } else {
        ""
    };
    let heading = ["instance".to_owned()]
        .into_iter()
        .chain(sheets::part_heading(selection));
    let mut table = Table::new(
        heading.chain([claims, expect].map(String::from)),
        1..1 + selection.columns().len(),
    );
    rows.iter().for_each(|row| table.push(row.cells.clone()));
    table.write(out, "")?;
    writeln!(out)?;
    let used = |note: &&str| rows.iter().any(|row| row.footnotes.contains(note));
    [REDUCIBLE, MIN_PLUS, INTERVALS]
        .into_iter()
        .filter(used)
        .try_for_each(|note| paragraph(out, FAINT, note))
}

/// Writes the counts over all rows, the claims that fail, and each reason for exit status 1.
/// `refused` is the number of files and instances that were bad input.
pub(crate) fn write_summary(
    out: &mut impl Write,
    selection: &Selection,
    rows: &[Row],
    refused: usize,
) -> io::Result<()> {
    let count = |test: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| test(row)).count();
    let mut line = counted(rows.len(), "instance");
    if !selection.claims.is_empty() {
        line += &format!(
            ", {} with a violated claim",
            count(&|row| row.statuses.contains(&Some(Status::Violated)))
        );
    }
    if let checked @ 1.. = count(&|row| row.matches.is_some()) {
        line += &format!(
            "; expect matches on {} of {checked}",
            count(&|row| row.matches == Some(true))
        );
    }
    if refused > 0 {
        line += &format!("; {refused} more could not be used");
    }
    paragraph(out, BOLD, &(line + "."))?;
    let tally = |index: usize| rows.iter().filter_map(|row| row.statuses[index]).collect();
    let tallies: Vec<Tally> = (0..selection.claims.len()).map(tally).collect();
    for (status, sentence) in sheets::failures(selection, &tallies, "instance") {
        paragraph(out, status_style(status), &sentence)?;
    }
    let safe = selection
        .claims
        .iter()
        .zip(&tallies)
        .filter(|(claim, _)| claim.is_safe());
    let safe = safe.fold(Tally::default(), |mut sum, (_, &tally)| {
        sum += tally;
        sum
    });
    if safe.total() > 0 && safe.count(Status::Violated) == 0 {
        let sentence = match safe.count(Status::Undecided) {
            0 => "No repaired (-safe) claim is violated.".to_owned(),
            open => format!(
                "No repaired (-safe) claim is known to be violated; {} on them stayed undecided.",
                counted(open, "verdict")
            ),
        };
        paragraph(out, Style::new(), &sentence)?;
    }
    let disagreements: Vec<String> = rows
        .iter()
        .flat_map(|row| row.disagreements.clone())
        .collect();
    text::write_disagreements(out, &disagreements)
}
