//! One CSV row for each graph, event, arc or round, whichever the selection speaks of.
//!
//! As in the CSV of `mpx exact`, each number comes twice: exact under its name, and at the end of the
//! row as a decimal under `NAME.approx`. The times of rounds are exact alone.

use std::io::{self, Write};

use super::findings::TimingReport;
use super::selection::{FIELDS, Field};
use crate::report::csv::Block;
use crate::report::escape;
use crate::timing::{Cycle, Schedule};
use crate::{Number, Value};

pub(super) fn write(
    out: &mut impl Write,
    report: &TimingReport<'_>,
    is_first: bool,
) -> io::Result<()> {
    let (graph, selection, schedule) = (
        report.graph,
        report.selection,
        report.timing.schedule().ok(),
    );
    if let Some(last) = selection.steps {
        return write_times(out, report, last);
    }
    let by_arc = selection.names(Field::Slack);
    let of_events = [Field::CycleTime, Field::NodeTransients, Field::WorstStart];
    let by_event = of_events.iter().any(|&field| selection.names(field));
    let is_column = |field: Field| {
        if of_events.contains(&field) {
            selection.names(field)
        } else {
            selection.has(field)
        }
    };
    let mut columns: Vec<(&str, Vec<Value>)> = Vec::new();
    for (name, field) in FIELDS.into_iter().filter(|field| is_column(field.1)) {
        if field == Field::Bottleneck {
            let part = |part: fn(&Cycle) -> &Number| {
                schedule.map(|schedule| part(schedule.bottleneck()).clone().into())
            };
            columns.push((
                "bottleneck.delay",
                part(|cycle| &cycle.delay).into_iter().collect(),
            ));
            columns.push((
                "bottleneck.tokens",
                part(|cycle| &cycle.tokens).into_iter().collect(),
            ));
        } else {
            columns.push((
                name,
                schedule
                    .map(|schedule| values(report, schedule, field))
                    .unwrap_or_default(),
            ));
        }
    }
    if by_arc {
        columns.push(("delay", graph.arcs().map(|arc| arc.delay.into()).collect()));
    }

    let (keys, rows) = match (by_arc, by_event) {
        (true, _) => ("arc,from,to,tokens", graph.arc_count()),
        (false, true) => ("event", graph.event_count()),
        (false, false) => ("events", 1),
    };
    let has_bottleneck = selection.has(Field::Bottleneck);
    if is_first {
        let mut block = Block::default();
        has_bottleneck.then(|| block.text("bottleneck"));
        columns.iter().for_each(|(name, _)| block.name(name));
        writeln!(out, "file,name,instance,{keys},deadlock{}", block.finish())?;
    }
    let file = report.origin.file.as_deref().filter(|&file| file != "-");
    let [file, name] = [file, graph.name()].map(|text| escape::csv(text.unwrap_or_default()));
    let (place, cycle) = (
        report.origin.place.unwrap_or(1),
        report.route(&report.cycle().events, 20),
    );
    let label = |event| escape::csv(&report.label(event));
    for row in 0..rows {
        // On the row of an arc, the values of an event are those of its effect.
        let (key, event) = match (by_arc.then(|| graph.arc(row)), by_event) {
            (Some(arc), _) => (
                format!(
                    "{},{},{},{}",
                    row + 1,
                    label(arc.from),
                    label(arc.to),
                    arc.tokens
                ),
                arc.to,
            ),
            (None, true) => (label(row), row),
            (None, false) => (graph.event_count().to_string(), 0),
        };
        let mut block = Block::default();
        block.text(if schedule.is_none() { &cycle } else { "" });
        has_bottleneck.then(|| block.text(if schedule.is_some() { &cycle } else { "" }));
        for (name, values) in &columns {
            block.value(match (&values[..], *name) {
                ([value], _) => Some(value),
                (_, "slack" | "delay") => values.get(row),
                _ => values.get(event),
            });
        }
        writeln!(out, "{file},{name},{place},{key}{}", block.finish())?;
    }
    Ok(())
}

/// One value for the graph, or one for each event or arc.
fn values(report: &TimingReport<'_>, schedule: &Schedule, field: Field) -> Vec<Value> {
    let (worst, exact) = (report.worst.iter(), |numbers: Vec<Number>| {
        numbers.into_iter().map(Value::from).collect()
    });
    match field {
        Field::Rho | Field::Bottleneck => exact(vec![schedule.rho()]),
        Field::Throughput => exact(vec![schedule.throughput()]),
        Field::CycleTime => exact(schedule.cycle_time()),
        Field::Transient => vec![schedule.transient()],
        Field::Period => vec![schedule.period()],
        Field::NodeTransients => schedule.node_transients(),
        Field::WorstTransient => worst.map(|worst| worst.transient.clone()).collect(),
        Field::WorstStart => exact(worst.flat_map(|worst| worst.start.clone()).collect()),
        Field::Slack => schedule.slack().to_vec(),
    }
}

/// The columns are the events, so each graph has a heading of its own.
fn write_times(out: &mut impl Write, report: &TimingReport<'_>, last: u64) -> io::Result<()> {
    write!(out, "{}", report.round())?;
    (0..report.graph.event_count())
        .try_for_each(|event| write!(out, ",{}", escape::csv(&report.label(event))))?;
    writeln!(out)?;
    for (round, times) in (0..=last).zip(
        report
            .timing
            .schedule()
            .into_iter()
            .flat_map(Schedule::times),
    ) {
        write!(out, "{round}")?;
        times.iter().try_for_each(|time| write!(out, ",{time}"))?;
        writeln!(out)?;
    }
    Ok(())
}
