//! The report on many instances: one row for each, and a summary.
//!
//! Only the row is kept of each instance, so a long run needs little memory.

use std::io::{self, Write};

use anstyle::Style;

use super::escape::{printable, shortened};
use super::findings::Report;
use super::part::is_open;
use super::selection::{Field, Scope, Selection};
use super::tally::{Tally, fails};
use super::terminal::{ALARM, BOLD, Cell, FAINT, Layout, Table, fitting, paragraph};
use super::wording::{INTERVALS, value_within};
use super::{remarks, tables, text};
use crate::plural::counted;
use crate::{Analysis, Status, Value};

/// The title of a page on many instances.
pub(crate) const TITLE: &str = "Exact transients and their bounds";

const REDUCIBLE: &str =
    "* Reducible: past N, rho, transient and period, this is the largest component.";
const MIN_PLUS: &str = "† Min-plus: rho has the min-plus sign, and other weights are negated.";
const LEFT_OUT: &str =
    "‡ Some verdicts were left out to save time; --verbose or --only gives them.";
const LONGEST: usize = 12;

/// What the table and the summary need of one instance.
pub(crate) struct Row {
    cells: Vec<Cell>,
    /// The worst status of each claim over the components.
    statuses: Vec<Option<Status>>,
    /// Whether it matches its `expect`, if it has one.
    matches: Option<bool>,
    has_worst: bool,
    disagreements: Vec<String>,
    footnotes: Vec<&'static str>,
}

impl Row {
    pub(crate) fn of(report: &Report<'_>) -> Row {
        let selection = report.selection;
        let largest = report.notable_parts(1).pop();
        let value = |&quantity| {
            let of_largest = || Some(largest?.value(quantity).clone());
            report.whole(quantity).or_else(of_largest)
        };
        let values: Vec<_> = selection.columns().iter().map(value).collect();
        let tallies = report.tallies();
        let statuses: Vec<Option<Status>> = tallies.iter().map(Tally::worst).collect();
        let matches = report.mismatches.as_ref().map(Vec::is_empty);

        let is_partial = (largest.is_some() && !report.analysis.is_irreducible())
            && (selection
                .columns()
                .iter()
                .any(|quantity| !quantity.is_of_whole_system())
                || selection.asked_claims().next().is_some());
        let mut name = printable(&report.title()).into_owned();
        // Generated instances can share a name, and so can those of different files.
        if let (Some(place), Some(_)) = (report.origin.place, report.instance.name()) {
            name += &format!(" #{place}");
        }
        let mut footnotes = Vec::new();
        let is_short = selection.scope == Scope::Brief && report.left_out(&tallies) != (0, 0);
        for (applies, mark, note) in [
            (is_partial, " *", REDUCIBLE),
            (report.is_min_plus(), " †", MIN_PLUS),
            (is_short, " ‡", LEFT_OUT),
        ] {
            if applies {
                name += mark;
                footnotes.push(note);
            }
        }
        let is_inexact = report.is_inexact() || values.iter().flatten().any(is_open);
        footnotes.extend(is_inexact.then_some(INTERVALS));

        let mut cells: Vec<Cell> = vec![name.into()];
        let texts = values
            .iter()
            .map(|value| Some(value_within(value.as_ref()?, LONGEST)));
        cells.extend(texts.map(|text| text.unwrap_or_default().into()));
        cells.extend(vectors(selection).map(|(_, entries)| {
            let entries = entries(report.analysis);
            let texts = || entries.iter().map(|entry| value_within(entry, LONGEST));
            let list = |most| {
                let more = (entries.len() > most).then(|| "…".to_owned());
                texts()
                    .take(most)
                    .chain(more)
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            fitting(LONGEST + 3, list).into()
        }));
        match largest {
            Some(part) => cells.extend(tables::asked_cells(&part, LONGEST)),
            None => cells.extend(selection.asked_claims().map(|_| "".into())),
        }
        let worst = report.worst.as_ref().map(|worst| &worst.transient);
        cells.push(
            worst
                .map(|value| value_within(value, LONGEST))
                .unwrap_or_default()
                .into(),
        );
        let tally: Tally = statuses.iter().flatten().copied().collect();
        cells.push(match largest {
            None => Cell::styled("acyclic", FAINT),
            Some(_) if statuses.is_empty() => "".into(),
            Some(_) => tally.in_short().into(),
        });
        cells.extend(matches.map(|matches| match matches {
            true => "ok".into(),
            false => Cell::styled("FAILED", ALARM),
        }));
        let origin = shortened(&report.origin.to_string(), 200);
        let disagreements = report.disagreements().into_iter();
        Row {
            cells,
            statuses,
            matches,
            has_worst: worst.is_some(),
            disagreements: disagreements
                .map(|text| format!("{origin}: {text}"))
                .collect(),
            footnotes,
        }
    }
}

type Entries = fn(&Analysis<'_>) -> Vec<Value>;

/// The selected vectors of the whole system, of which the table shows the first entries.
fn vectors(selection: &Selection) -> impl Iterator<Item = (&'static str, Entries)> {
    let eigenvector: Entries = |whole| whole.eigenvector().into_iter().map(Value::from).collect();
    let transients: Entries = |whole| whole.node_transients();
    let eigenvector = selection
        .has(Field::Eigenvector)
        .then_some(("eigenvector", eigenvector));
    let transients = selection
        .has(Field::NodeTransients)
        .then_some(("node_transients", transients));
    eigenvector.into_iter().chain(transients)
}

/// Writes the table, unless each instance has had a verbose report, and then the summary. `refused`
/// is the number of files and instances that were bad input.
pub(crate) fn write(
    out: &mut impl Write,
    selection: &Selection,
    rows: &[Row],
    refused: usize,
    layout: &Layout,
) -> io::Result<()> {
    let out = &mut layout.styled(out);
    let count = |test: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| test(row)).count();
    let (judged, checked) = (
        !selection.claims.is_empty(),
        count(&|row| row.matches.is_some()),
    );
    if !layout.verbose {
        let mut heading = vec!["instance".to_owned()];
        heading.extend(tables::heading(selection));
        let names = vectors(selection).map(|(name, _)| name.to_owned());
        let place = 1 + selection.columns().len();
        heading.splice(place..place, names);
        let has_worst = rows.iter().any(|row| row.has_worst);
        let last = [
            (has_worst, "worst_transient"),
            (judged, "claims"),
            (checked > 0, "expect"),
        ];
        heading.extend(last.map(|(shown, name)| if shown { name } else { "" }.to_owned()));
        let mut table = Table::new(heading, 1..1 + selection.columns().len());
        rows.iter().for_each(|row| table.push(row.cells.clone()));
        // The start of an eigenvector that nobody named is worth less than the instances' names.
        if selection.scope != Scope::Named && table.width() > layout.width {
            table
                .rows
                .iter_mut()
                .for_each(|row| drop(row.remove(place)));
        }
        table.fit(0, layout.width);
        table.write(out, "")?;
        writeln!(out)?;
        for note in [REDUCIBLE, MIN_PLUS, LEFT_OUT, INTERVALS] {
            if rows.iter().any(|row| row.footnotes.contains(&note)) {
                paragraph(out, FAINT, note)?;
            }
        }
    }

    let mut line = counted(rows.len(), "instance");
    if judged {
        let failing = count(&|row| row.statuses.iter().flatten().any(|&status| fails(status)));
        line += &format!(", {failing} on which a claim fails");
    }
    if checked > 0 {
        let matching = count(&|row| row.matches == Some(true));
        line += &format!("; expect matches on {matching} of {checked}");
    }
    if refused > 0 {
        line += &format!("; {refused} more could not be used");
    }
    paragraph(out, BOLD, &(line + "."))?;
    let tally = |index: usize| rows.iter().filter_map(|row| row.statuses[index]).collect();
    let tallies: Vec<Tally> = (0..selection.claims.len()).map(tally).collect();
    let mut sentences = remarks::counts(selection, &tallies, "instance", |_| true);
    sentences.extend(remarks::on_sources(
        selection,
        &tallies,
        "some of these",
        None,
    ));
    for sentence in sentences {
        paragraph(out, Style::new(), &sentence)?;
    }
    let disagreements: Vec<&String> = rows.iter().flat_map(|row| &row.disagreements).collect();
    text::write_paragraphs(out, ALARM, &disagreements)
}
