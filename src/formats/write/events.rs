//! Event graphs as tables, JSON or DIMACS, exactly. The result is read back and compared with the graph.

use std::fmt::Write as _;
use std::path::Path;

use super::numbers::plain;
use super::{Written, sdf3};
use crate::formats::xlsx::{self, Cell};
use crate::formats::{Format, ReadOptions, extras, read_event_graphs};
use crate::timing::EventGraph;
use crate::{Error, InstanceBuilder, Number};

/// A form in which [`write_event_graph`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    /// A row for each arc, with its further columns.
    Csv,
    /// The same with tabs.
    Tsv,
    /// The same in a workbook.
    Xlsx,
    /// `events` and `arcs`.
    Json,
    /// `a from to delay tokens`.
    Dimacs,
    /// A dataflow graph in SDF3's XML, with a channel in the other direction for each buffer.
    Sdf3,
}

impl GraphFormat {
    /// The format that the extension of a path names.
    ///
    /// # Errors
    /// If it names none of these.
    pub fn of_path(path: impl AsRef<Path>) -> Result<GraphFormat, Error> {
        let path = path.as_ref();
        Ok(match Format::of_path(path) {
            Some(Format::Csv | Format::Edges | Format::Text) => GraphFormat::Csv,
            Some(Format::Tsv) => GraphFormat::Tsv,
            Some(Format::Xlsx) => GraphFormat::Xlsx,
            Some(Format::Json) => GraphFormat::Json,
            Some(Format::Dimacs) => GraphFormat::Dimacs,
            _ if path
                .extension()
                .is_some_and(|own| own.eq_ignore_ascii_case("xml")) =>
            {
                GraphFormat::Sdf3
            }
            _ => {
                return Err(Error::Invalid(format!(
                    "{} needs to end in .csv, .tsv, .xlsx, .json or .d, or for a dataflow graph in .xml",
                    path.display()
                )));
            }
        })
    }

    /// Whether the format suits a graph of this kind.
    ///
    /// # Errors
    /// If it is XML, and the graph is no dataflow graph.
    pub fn check(self, graph: &EventGraph) -> Result<(), Error> {
        match (self, graph.dataflow()) {
            (GraphFormat::Sdf3, None) => Err(Error::Invalid(
                "XML holds only dataflow graphs; save this system as .csv, .xlsx or .json".into(),
            )),
            _ => Ok(()),
        }
    }
}

/// Writes a graph so that [`read_event_graphs`] gives the same arcs, names and vector without any option.
/// A flow shop is written as its event graph, and so is a dataflow graph outside XML. The time is linear.
///
/// ```
/// use mpx::formats::{GraphFormat, write_event_graph};
/// use mpx::timing::{Arc, EventGraph};
///
/// let graph = EventGraph::new(1, [Arc::new(0, 0, 9, 2)])?;
/// assert_eq!(write_event_graph(&graph, GraphFormat::Csv)?.bytes, b"from,to,delay,tokens\n1,1,9,2\n");
/// # Ok::<(), mpx::Error>(())
/// ```
///
/// # Errors
/// If the format cannot hold the graph exactly.
pub fn write_event_graph(graph: &EventGraph, format: GraphFormat) -> Result<Written, Error> {
    graph.check_whole_tokens("a file of this graph")?;
    format.check(graph)?;
    if let (GraphFormat::Sdf3, Some(dataflow)) = (format, graph.dataflow()) {
        let bytes = sdf3::write(dataflow, graph.name()).into_bytes();
        return match is_read_as(&bytes, graph) {
            true => Ok(Written {
                bytes,
                notes: Vec::new(),
            }),
            false => Err(Error::Invalid(
                "XML cannot hold this graph exactly; JSON can".into(),
            )),
        };
    }
    let is_table = !matches!(format, GraphFormat::Json | GraphFormat::Dimacs);
    let mut notes = Vec::new();
    if graph.dataflow().is_some() || graph.flow_shop().is_some() {
        notes.push(
            "this is the event graph of the model; it starts empty with --initial empty".into(),
        );
    }
    if !is_table && !graph.columns().is_empty() {
        notes.push("the further columns are left out: only a table holds them".into());
    }
    if let Some(unit) = graph.notation().unit.filter(|_| !is_table) {
        notes.push(format!(
            "the delays count in the unit {unit}, which only a table holds"
        ));
    }
    // What would give a table another meaning is written more plainly: names as numbers, or clock times.
    for (has_names, has_clock) in [(true, true), (true, false), (false, true), (false, false)] {
        let bytes = match format {
            GraphFormat::Json => json(graph).into_bytes(),
            GraphFormat::Dimacs => dimacs(graph)?.into_bytes(),
            _ => table(graph, format, has_names, has_clock)?,
        };
        if is_read_as(&bytes, graph) {
            return Ok(Written { bytes, notes });
        }
    }
    Err(Error::Invalid(
        "this format cannot hold the graph exactly; JSON can".into(),
    ))
}

fn is_read_as(bytes: &[u8], graph: &EventGraph) -> bool {
    let graphs = read_event_graphs(bytes, &ReadOptions::default()).map(|reading| reading.graphs);
    matches!(graphs.as_deref(), Ok([Ok(again)])
        if (again.labels(), again.start()) == (graph.labels(), graph.start()) && again.arcs().eq(graph.arcs()))
}

/// The comments that carry the vector, and the names if the cells do not.
fn comments(graph: &EventGraph, with_labels: bool) -> Result<Vec<String>, Error> {
    let mut events = InstanceBuilder::new(graph.event_count())
        .build()?
        .with_vector(graph.vector())?;
    if let Some(labels) = graph.labels() {
        events = events.with_labels(labels.to_vec())?;
    }
    Ok(extras::lines_for(&events, with_labels))
}

fn json(graph: &EventGraph) -> String {
    let mut text = String::from("{");
    let mut add = |key: &str, value: String| _ = write!(text, "\n  \"{key}\": {value},");
    graph
        .name()
        .into_iter()
        .for_each(|name| add("name", crate::json::to_string(&name)));
    add("events", graph.event_count().to_string());
    graph
        .labels()
        .into_iter()
        .for_each(|labels| add("labels", crate::json::to_string(&labels)));
    if graph.start().iter().any(|time| !time.is_zero()) {
        add("vector", crate::json::to_string(&graph.start()));
    }
    let arcs = graph.arcs().map(|arc| {
        format!(
            "\n    [{}, {}, \"{}\", {}]",
            arc.from + 1,
            arc.to + 1,
            arc.delay,
            arc.tokens
        )
    });
    format!(
        "{text}\n  \"arcs\": [{}\n  ]\n}}\n",
        Vec::from_iter(arcs).join(",")
    )
}

fn dimacs(graph: &EventGraph) -> Result<String, Error> {
    let mut text = String::from_iter(
        comments(graph, true)?
            .iter()
            .map(|line| format!("c {line}\n")),
    );
    _ = writeln!(text, "p mpx {} {}", graph.event_count(), graph.arc_count());
    for arc in graph.arcs() {
        _ = writeln!(
            text,
            "a {} {} {} {}",
            arc.from + 1,
            arc.to + 1,
            plain(&arc.delay),
            arc.tokens
        );
    }
    Ok(text)
}

fn table(
    graph: &EventGraph,
    format: GraphFormat,
    has_names: bool,
    has_clock: bool,
) -> Result<Vec<u8>, Error> {
    // A spreadsheet would take some names for formulas.
    let is_safe = |name: &String| !name.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let names = graph
        .labels()
        .filter(|names| has_names && names.iter().all(is_safe));
    let notation = graph.notation();
    let has_clock = has_clock && notation.clock_fields > 0;
    let delay = match notation.unit {
        Some(unit) if !has_clock || notation.clock_fields == 2 => format!("delay ({unit})"),
        _ => "delay".into(),
    };
    let further = graph.columns().iter().map(|column| column.name());
    let heading = ["from", "to", &delay, "tokens"]
        .into_iter()
        .chain(further)
        .map(str::to_owned);
    let rows = graph.arcs().enumerate().map(|(index, arc)| {
        let [from, to] = [arc.from, arc.to]
            .map(|event| names.map_or((event + 1).to_string(), |names| names[event].clone()));
        let delay = if has_clock {
            notation.show(&arc.delay)
        } else {
            plain(&arc.delay)
        };
        let further = graph
            .columns()
            .iter()
            .map(|column| column.cell(index).to_owned());
        Vec::from_iter(
            [from, to, delay, arc.tokens.to_string()]
                .into_iter()
                .chain(further),
        )
    });
    let rows = [Vec::from_iter(heading)].into_iter().chain(rows);
    let comments = comments(graph, names.is_none())?
        .into_iter()
        .map(|line| format!("# {line}"));
    if format == GraphFormat::Xlsx {
        // Spreadsheets keep 15 digits of a number when they save it.
        let cell = |text: String| match text.parse::<Number>() {
            Ok(number)
                if number.is_finite()
                    && text.len() <= 15
                    && plain(&number) == text
                    && !text.contains('/') =>
            {
                Cell::Number(text)
            }
            _ => Cell::Text(text),
        };
        let rows = comments.map(|line| vec![line]).chain(rows);
        return xlsx::write(rows.map(|row| row.into_iter().map(cell).collect()))
            .map_err(|error| Error::Invalid(format!("cannot pack the workbook: {error}")));
    }
    let separator = if format == GraphFormat::Tsv {
        "\t"
    } else {
        ","
    };
    let cell = |text: &String| match text.contains([',', ';', '"', '#', '\t', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.clone(),
    };
    let lines = rows.map(|row| Vec::from_iter(row.iter().map(cell)).join(separator));
    Ok(String::from_iter(comments.chain(lines).map(|line| line + "\n")).into_bytes())
}
