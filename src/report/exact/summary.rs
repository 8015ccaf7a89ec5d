//! The report on many instances: what they show together, and then one row for each.

use std::io::{self, Write};

use anstyle::Style;

use super::findings::Report;
use super::part::is_open;
use super::selection::{Scope, Selection};
use super::tally::{Tally, fails};
use super::{remarks, tables};
use crate::plural::counted;
use crate::report::escape::{printable, shortened};
use crate::report::terminal::{ALARM, BOLD, Cell, FAINT, Layout, Table, fitting, paragraph};
use crate::report::wording::{INTERVALS, value_within, within};
use crate::{BigInt, Claim, Number, Status, Value};

/// Each starts with its mark in the table.
const REDUCIBLE: &str = "* Reducible: a quantity that the whole system lacks is that of its largest component, \
                         and a claim has the worst verdict of any component.";
const MIN_PLUS: &str = "† Min-plus: rho has the min-plus sign, and other weights are negated.";
const LEFT_OUT: &str =
    "‡ Some verdicts were left out to save time; --verbose or --only gives them.";
const GENERALIZED: &str =
    "§ The eigenvector is generalized: it ignores edges between different cycle times.";
const LONGEST: usize = 12;

/// What the table of many instances keeps of a [`Report`], so that a long run needs little memory.
#[derive(Debug)]
pub struct Summary {
    name: String,
    /// The cells after the name, each under the heading of its column.
    cells: Vec<(String, Cell)>,
    /// The worst status of each claim over the components.
    statuses: Vec<Option<Status>>,
    breaks_as_whole: bool,
    /// Whether it matches its `expect`, if it has one.
    matches: Option<bool>,
    disagreements: Vec<String>,
    footnotes: Vec<&'static str>,
}

impl Summary {
    /// The row of this report.
    pub fn of(report: &Report<'_>) -> Summary {
        let (selection, tallies) = (report.selection, report.tallies());
        let largest = report.notable_parts(1).pop();
        let (mut cells, mut is_inexact) = (Vec::new(), report.is_inexact());
        for &quantity in selection.columns() {
            let of_largest = || Some(largest?.value(quantity).clone());
            let value = report.whole(quantity).or_else(of_largest);
            is_inexact |= value.as_ref().is_some_and(is_open);
            let text = value.map(|value| value_within(&value, LONGEST));
            cells.push((quantity.to_string(), text.unwrap_or_default().into()));
        }
        let has_eigenvector = selection.only.names("eigenvector");
        if has_eigenvector {
            let entries = report.analysis.eigenvector().into_iter().map(Value::from);
            cells.push(("eigenvector".into(), first_entries(entries.collect())));
        }
        if selection.only.names("node_transients") {
            let entries = report.analysis.node_transients();
            cells.push(("node_transients".into(), first_entries(entries)));
        }
        if let Some(worst) = &report.worst {
            let text = value_within(&worst.transient, LONGEST);
            cells.push(("worst_transient".into(), text.into()));
        }
        if selection.only.names("matrix_period") {
            let text = within(&report.analysis.matrix_period(), LONGEST);
            cells.push(("matrix_period".into(), text.into()));
        }
        if selection.only.names("eigenvectors") {
            let parts = report
                .parts()
                .map(|part| part.component.eigenspace_dimension());
            let dimensions = parts.map(|size| Number::from(BigInt::from(size)).into());
            cells.push((
                "eigenspace dimensions".into(),
                first_entries(dimensions.collect()),
            ));
        }
        if let Some((_, settled)) = &report.settled {
            let bound = if settled.is_nearest { "" } else { "at most " };
            let text = format!("{bound}{}", within(&settled.shift, LONGEST));
            cells.push(("settling_shift".into(), text.into()));
        }
        for (claim, tally) in selection.claims.iter().zip(&tallies) {
            if selection.is_asked(claim) {
                cells.push((
                    tables::claim_heading(claim),
                    claim_cell(report, claim, tally),
                ));
            }
        }
        if selection.scope != Scope::Named {
            cells.push(("paper's claims".into(), printed_cell(report, &tallies)));
        }

        let mut name = printable(&report.short_title()).into_owned();
        // Generated instances can share a name, and so can those of different files.
        if let (Some(place), Some(_)) = (report.origin.place, report.instance.name()) {
            name += &format!(" #{place}");
        }
        let is_partial = selection.asked_claims().next().is_some()
            || (selection.columns().iter()).any(|quantity| !quantity.is_of_whole_system());
        let is_reducible = !report.is_acyclic() && !report.analysis.is_irreducible();
        let is_short = selection.scope == Scope::Brief && report.left_out(&tallies) != (0, 0);
        let marked = [
            (is_reducible && is_partial, REDUCIBLE),
            (report.is_min_plus(), MIN_PLUS),
            (is_short, LEFT_OUT),
            (has_eigenvector && report.has_several_rates(), GENERALIZED),
        ];
        let mut footnotes = Vec::from_iter(is_inexact.then_some(INTERVALS));
        for (_, note) in marked.into_iter().filter(|(applies, _)| *applies) {
            name.extend(" ".chars().chain(note.chars().next()));
            footnotes.push(note);
        }
        let origin = shortened(&report.origin.to_string(), 200);
        let disagreements = report.disagreements().into_iter();
        Summary {
            name,
            cells,
            statuses: tallies.iter().map(Tally::worst).collect(),
            breaks_as_whole: (report.whole_verdicts.iter())
                .any(|(_, verdict)| fails(verdict.status)),
            matches: report.mismatches.as_ref().map(Vec::is_empty),
            disagreements: Vec::from_iter(disagreements.map(|text| format!("{origin}: {text}"))),
            footnotes,
        }
    }

    /// Writes what the reports on one selection show together, and then their table, unless each
    /// has had a verbose text. `refused` is the number of other inputs, which could not be used.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_table(
        out: &mut impl Write,
        rows: &[Summary],
        selection: &Selection,
        refused: usize,
        layout: &Layout,
    ) -> io::Result<()> {
        let out = &mut layout.styled(out);
        let tally = |index: usize| rows.iter().filter_map(|row| row.statuses[index]).collect();
        let tallies: Vec<Tally> = (0..selection.claims.len()).map(tally).collect();
        if layout.verbose {
            writeln!(out)?;
        }
        paragraph(out, BOLD, &headline(rows, selection, refused))?;
        for sentence in remarks::on_sources(selection, &tallies, "some of these", None) {
            paragraph(out, Style::new(), &sentence)?;
        }
        if !layout.verbose {
            writeln!(out)?;
            table(rows, selection).write(out, "")?;
        }
        let is_due =
            |note: &&str| !layout.verbose && rows.iter().any(|row| row.footnotes.contains(note));
        let footnotes = [REDUCIBLE, MIN_PLUS, LEFT_OUT, GENERALIZED, INTERVALS];
        let footnotes = footnotes.into_iter().filter(is_due).map(String::from);
        let disagreements = rows.iter().flat_map(|row| row.disagreements.clone());
        for (style, sentences) in [
            (FAINT, footnotes.collect()),
            (
                Style::new(),
                remarks::counts(selection, &tallies, "instance", |_| true),
            ),
            (ALARM, disagreements.collect()),
        ] {
            if !sentences.is_empty() {
                writeln!(out)?;
                paragraph(out, style, &sentences.join("\n"))?;
            }
        }
        Ok(())
    }
}

/// The start of a vector.
fn first_entries(entries: Vec<Value>) -> Cell {
    let list = |most| {
        let texts = entries.iter().map(|entry| value_within(entry, LONGEST));
        let more = (entries.len() > most).then(|| "…".to_owned());
        Vec::from_iter(texts.take(most).chain(more)).join(", ")
    };
    fitting(LONGEST + 3, list).into()
}

/// The verdict on a claim that was asked for: that of the whole system if it fails, or else the worst
/// of any component.
fn claim_cell(report: &Report<'_>, claim: &Claim, tally: &Tally) -> Cell {
    let mut whole = report.whole_verdicts.iter();
    if let Some((_, verdict)) = whole.find(|(own, verdict)| *own == claim && fails(verdict.status))
    {
        let mut cell = tables::verdict_cell(verdict, LONGEST);
        cell.text += ", as a whole";
        return cell;
    }
    let verdicts = report.parts().flat_map(|part| part.verdicts().into_owned());
    let worst =
        verdicts.filter(|(own, verdict)| *own == claim && Some(verdict.status) == tally.worst());
    let worst = worst.map(|(_, verdict)| verdict);
    let closest = worst.max_by_key(|verdict| verdict.ratio.clone());
    closest.map_or("".into(), |verdict| tables::verdict_cell(&verdict, LONGEST))
}

/// How many of the claims that the paper prints are false of this instance.
fn printed_cell(report: &Report<'_>, tallies: &[Tally]) -> Cell {
    if report.is_acyclic() {
        return Cell::styled("acyclic", FAINT);
    }
    let claims = report.selection.claims.iter().zip(tallies);
    let printed = claims.filter(|(claim, _)| remarks::is_printed(claim));
    Tally::from_iter(printed.filter_map(|(_, tally)| tally.worst()))
        .in_short()
        .into()
}

fn headline(rows: &[Summary], selection: &Selection, refused: usize) -> String {
    let count = |test: fn(&Summary) -> bool| rows.iter().filter(|row| test(row)).count();
    let mut line = counted(rows.len(), "instance");
    if !selection.claims.is_empty() {
        let failing = count(|row| {
            row.breaks_as_whole || row.statuses.iter().flatten().any(|&status| fails(status))
        });
        line += &format!(", {failing} on which a claim fails");
    }
    if let checked @ 1.. = count(|row| row.matches.is_some()) {
        let matching = count(|row| row.matches == Some(true));
        line += &format!("; expect matches on {matching} of {checked}");
    }
    if refused > 0 {
        line += &format!("; {refused} more could not be used");
    }
    line + "."
}

/// Names are never cut, so that each can be looked up.
fn table(rows: &[Summary], selection: &Selection) -> Table {
    let mut heading = vec!["instance"];
    heading.extend(
        rows.iter()
            .take(1)
            .flat_map(|row| &row.cells)
            .map(|cell| cell.0.as_str()),
    );
    heading.extend(rows.iter().find_map(|row| row.matches.and(Some("expect"))));
    let mut table = Table::new(heading, 1..1 + selection.columns().len());
    for row in rows {
        let mut cells = vec![row.name.clone().into()];
        cells.extend(row.cells.iter().map(|cell| cell.1.clone()));
        cells.extend(row.matches.map(|matches| match matches {
            true => "matches".into(),
            false => Cell::styled("DIFFERS", ALARM),
        }));
        table.push(cells);
    }
    table
}
