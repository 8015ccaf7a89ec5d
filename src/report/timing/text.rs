//! The report for people, which fits one screen unless more is asked for.

use std::io::{self, Write};

use super::findings::TimingReport;
use super::selection::Field;
use crate::report::escape::{printable, shortened, without_middle};
use crate::report::terminal::{BOLD, COLUMNS, Columns, FAINT, LINES, wrapped};
use crate::report::wording::INTERVALS;
use crate::report::{Table, paragraph};
use crate::timing::Schedule;
use crate::{Number, Value};

/// The columns before the text of a fact.
const MARGIN: usize = 13;
/// The most arcs of least slack.
const TIGHTEST: usize = 5;
/// The widths of the columns of times are taken from about this many numbers.
const MEASURED_CELLS: usize = 10_000;

pub(super) fn write(
    out: &mut impl Write,
    report: &TimingReport<'_>,
    verbose: bool,
) -> io::Result<()> {
    let (selection, schedule) = (report.selection, report.timing.schedule());
    if let (Some(last), Ok(schedule)) = (selection.steps, schedule) {
        write_times(out, report, schedule, last)?;
        writeln!(out)?;
    }
    let shape = report.shape();
    let title = without_middle(&printable(&report.title()), COLUMNS - 2 - shape.len());
    let mut lines = vec![format!("{BOLD}{title}{BOLD:#}: {shape}")];
    if let Some(reading) = &report.origin.reading {
        lines.push(format!("{FAINT}{}{FAINT:#}", shortened(reading, COLUMNS)));
    }
    lines.push(String::new());
    for (name, text) in report.facts(if verbose {
        usize::MAX
    } else {
        COLUMNS - MARGIN
    }) {
        for (place, line) in wrapped(&text, COLUMNS - MARGIN).iter().enumerate() {
            let name = if place == 0 { name } else { "" };
            lines.push(format!("{BOLD}{name:MARGIN$}{BOLD:#}{line}"));
        }
    }
    if schedule.is_ok_and(|schedule| report.has_open_values(schedule)) {
        lines.extend(wrapped(INTERVALS, COLUMNS));
    }
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    let Ok(schedule) = schedule else {
        return Ok(());
    };

    write_events(out, report, schedule, verbose)?;
    // The slack gets what is left of the screen after a gap, a sentence, a heading and the prompt.
    let room = LINES.saturating_sub(lines.len() + 4).min(TIGHTEST);
    if selection.names(Field::Slack) || (verbose && selection.named.is_none()) {
        writeln!(
            out,
            "\nBy how much each delay can grow before the cycle time does:"
        )?;
        let slacks: Vec<_> = schedule.slack().iter().cloned().enumerate().collect();
        report
            .slack_table(&slacks, usize::MAX, usize::MAX)
            .write(out, "  ")?;
    } else if selection.named.is_none() && selection.steps.is_none() && room > 0 {
        let (sentence, table) = report.least_slack(schedule, room, COLUMNS - 2);
        writeln!(out)?;
        paragraph(out, anstyle::Style::new(), sentence)?;
        if let Some(table) = table {
            table.write(out, "  ")?;
        }
    }
    Ok(())
}

/// The table of what each event has, if any of that is asked for.
fn write_events(
    out: &mut impl Write,
    report: &TimingReport<'_>,
    schedule: &Schedule,
    verbose: bool,
) -> io::Result<()> {
    let is_wanted = |field| report.selection.names(field) || (verbose && report.has(field));
    let exact = |numbers: Vec<Number>| numbers.into_iter().map(Value::from).collect::<Vec<_>>();
    let worst = report
        .worst
        .as_ref()
        .filter(|_| is_wanted(Field::WorstStart));
    let columns = [
        is_wanted(Field::CycleTime).then(|| ("cycle time", exact(schedule.cycle_time()))),
        is_wanted(Field::NodeTransients).then(|| ("transient", schedule.node_transients())),
        worst.map(|worst| ("worst start", exact(worst.start.clone()))),
    ];
    let columns: Vec<_> = columns.into_iter().flatten().collect();
    if columns.is_empty() {
        return Ok(());
    }
    let mut table = Table::new(
        ["event"]
            .into_iter()
            .chain(columns.iter().map(|column| column.0)),
        1..4,
    );
    for event in 0..report.graph.event_count() {
        let values = columns.iter().map(|column| column.1[event].to_string());
        let label = printable(&report.label(event)).into_owned();
        table.push([label].into_iter().chain(values).map(Into::into).collect());
    }
    writeln!(out)?;
    table.write(out, "  ")
}

fn write_times(
    out: &mut impl Write,
    report: &TimingReport<'_>,
    schedule: &Schedule,
    last: u64,
) -> io::Result<()> {
    let events = report.graph.event_count();
    let heading = || {
        [report.round().to_owned()]
            .into_iter()
            .chain((0..events).map(|event| report.label(event)))
            .collect()
    };
    let rows = || {
        let row = |(round, times): (u64, Vec<Number>)| {
            [round.to_string()]
                .into_iter()
                .chain(times.iter().map(Number::to_string))
                .collect::<Vec<_>>()
        };
        (0..=last).zip(schedule.times()).map(row)
    };
    let columns = Columns::measure(
        [heading()]
            .into_iter()
            .chain(rows().take(MEASURED_CELLS.div_ceil(events))),
    );
    columns.write(out, heading(), "")?;
    let transient = report.has(Field::Transient).then(|| schedule.transient());
    let transient = transient.and_then(|transient| transient.exact()?.as_count());
    for (round, row) in (0..).zip(rows()) {
        columns.write(
            out,
            row,
            if transient == Some(round) {
                "  ← steady from here"
            } else {
                ""
            },
        )?;
    }
    Ok(())
}
