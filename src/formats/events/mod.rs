//! Timed event graphs.
//!
//! Tables and DIMACS go through the readers of edges, which take a delay and tokens when
//! [`Context::timed`] is set. Only what no matrix is written in has a reader here.

mod flow_shop;
mod json;
mod sdf3;
mod taillard;
mod teg;

use std::path::Path;

use super::detect::{detect, is_json};
use super::draft::{Context, Draft, start_vector};
use super::error::{Locator, ReadError, Result};
use super::floats::FloatRule;
use super::reading::{drafts_in, with_float_rule};
use super::table::lists_edges;
use super::table::source::{Cells, Source, is_workbook, text_of};
use super::{ColumnsRead, Floats, Format, ReadOptions, dimacs, read_file};
use crate::Semiring;
use crate::timing::EventGraph;

/// The event graphs that a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EventReading {
    /// Its graphs in order, at least one. A bad graph does not keep the others from being read.
    pub graphs: Vec<std::result::Result<EventGraph, ReadError>>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
    /// What it was taken for, in a few words.
    pub description: String,
    /// The columns that were taken and left out, if it is a table of arcs.
    pub columns: Option<ColumnsRead>,
}

/// Reads the event graphs in `bytes`: JSON with `events` and `arcs`, a table or workbook of arcs,
/// DOT, DIMACS, `.teg`, a dataflow graph in SDF3's XML, or a [flow shop](super::ModelOptions). With `transpose`,
/// every arc is turned round.
///
/// ```
/// use mpx::formats::{ReadOptions, read_event_graphs};
///
/// let table = "from,to,delay,tokens\nSaw,Drill,1:30,0\nDrill,Saw,45,2\n";
/// let graph = read_event_graphs(table, &ReadOptions::default())?.graphs.remove(0)?;
/// assert_eq!(graph.arc(0).delay, 90.into());
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
///
/// # Errors
/// If the file holds no good graph and at most one bad one, or is past a limit.
pub fn read_event_graphs(
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> std::result::Result<EventReading, ReadError> {
    let (context, found) = as_events(options, |context| {
        read(Source::Bytes(bytes.as_ref()), context)
    })?;
    drop(bytes);
    graphs(context, found)
}

/// [`read_event_graphs`] for a file, as [`read_path`](super::read_path) reads it.
///
/// # Errors
/// As [`read_file`] and [`read_event_graphs`].
pub fn read_event_path(
    path: &Path,
    options: &ReadOptions,
) -> std::result::Result<EventReading, ReadError> {
    match as_events(options, |context| dimacs::stream(path, context)) {
        Ok((context, draft)) if !options.model.flow_shop => {
            graphs(context, Found::Drafts(vec![Ok(draft)]))
        }
        _ => read_event_graphs(read_file(path)?, options),
    }
}

impl Source<'_> {
    /// The event graphs that it holds.
    ///
    /// # Errors
    /// As [`read_event_graphs`].
    pub fn event_graphs(
        self,
        options: &ReadOptions,
    ) -> std::result::Result<EventReading, ReadError> {
        as_events(options, |context| read(self, context))
            .and_then(|(context, found)| graphs(context, found))
    }
}

fn as_events<'a, T>(
    options: &'a ReadOptions,
    read: impl Fn(&mut Context<'a>) -> Result<T>,
) -> Result<(Context<'a>, T)> {
    with_float_rule(options, false, |context| {
        (context.timed, context.units.mixes_clocks) = (true, true);
        read(context)
    })
}

fn graphs(mut context: Context<'_>, found: Found) -> Result<EventReading> {
    let options = context.options;
    context
        .notes
        .extend(std::mem::take(&mut context.remarks).notes(None, options));
    let graphs: Vec<_> = match found {
        Found::Drafts(drafts) => {
            options.model.check_unused()?;
            context.check_flags()?;
            context.description += if options.transpose {
                ", each turned round"
            } else {
                ""
            };
            drafts
                .into_iter()
                .map(|draft| finish(draft?, &context))
                .collect()
        }
        Found::Models(graphs) => graphs,
    };
    if let [Err(error)] = &graphs[..] {
        return Err(error.clone());
    }
    let numbered =
        |(graph, number): (Result<_>, _)| graph.map_err(|error| error.in_instance(number));
    Ok(EventReading {
        graphs: graphs.into_iter().zip(1..).map(numbered).collect(),
        notes: context.notes,
        description: context.description.replace("list of edges", "list of arcs"),
        columns: context.columns,
    })
}

enum Found {
    Drafts(Vec<Result<Draft>>),
    /// Dataflow graphs or flow shops.
    Models(Vec<Result<EventGraph>>),
}

fn read(source: Source<'_>, context: &mut Context<'_>) -> Result<Found> {
    let alone = |draft| Found::Drafts(vec![Ok(draft)]);
    let model = |graph| Found::Models(vec![Ok(graph)]);
    let is_shop = context.options.model.flow_shop;
    let bytes = match source {
        Source::Bytes(bytes) if !is_workbook(bytes, context.options) => bytes,
        _ if is_shop => return flow_shop::of_table(source, context).map(model),
        _ => {
            return source
                .read(context, &lists_edges(context.options), Cells::read)
                .map(alone);
        }
    };
    let text = text_of(bytes, context)?;
    let format = context.options.format;
    let mut found = match format.or_else(|| detect(&text)) {
        _ if taillard::is_taillard(&text) => {
            flow_shop::of_taillard(taillard::read(&text), context).map(Found::Models)
        }
        _ if is_shop => match taillard::without_heading(&text) {
            Some(shop) => flow_shop::of_taillard(vec![shop], context).map(Found::Models),
            None => flow_shop::of_table(Source::Bytes(text.as_bytes()), context).map(model),
        },
        _ if format.is_none() && teg::is_teg(&text) => teg::read(&text, context).map(alone),
        _ if format.is_none() && sdf3::is_xml(&text) => sdf3::read(&text, context).map(model),
        Some(Format::Json) if is_json(&text) => {
            if context.options.floats == Floats::Auto {
                context.floats = FloatRule::new(Floats::Digits, context.options.round);
            }
            json::read(&text, context).map(Found::Drafts)
        }
        Some(Format::Json | Format::Matlab | Format::Python | Format::Latex | Format::Mtx) => {
            Err(ReadError::new(NO_EVENT_GRAPH))
        }
        _ => match drafts_in(&text, context) {
            Ok(_) if !context.is_edge_list => Err(ReadError::new(NO_EVENT_GRAPH)),
            drafts => drafts.map(Found::Drafts),
        },
    };
    let mut locator = Locator::new(&text);
    match &mut found {
        Ok(Found::Drafts(drafts)) => {
            let errors = drafts.iter_mut().filter_map(|draft| draft.as_mut().err());
            errors.for_each(|error| locator.locate(error));
        }
        Ok(Found::Models(_)) => {}
        Err(error) => locator.locate(error),
    }
    found
}

pub(super) const NO_EVENT_GRAPH: &str = "this may be a system for `mpx exact`, but an event graph is a list of \
    arcs (from, to, delay, tokens) in a table, JSON, DOT, DIMACS or .teg, or a dataflow graph in SDF3's XML; \
    a table of processing times needs --flow-shop";

const NOT_MIN_PLUS: &str = "an event graph is max-plus: an event waits for the last of its causes; --min-plus gives the least \
    cycle ratio of a list of arcs";

fn finish(mut draft: Draft, context: &Context<'_>) -> Result<EventGraph> {
    let refused = |error: crate::Error| ReadError::new(error.to_string());
    if draft.semiring != Semiring::MaxPlus {
        return Err(ReadError::new(NOT_MIN_PLUS));
    } else if context.options.transpose {
        draft.builder.transpose();
    }
    let graph = EventGraph::from_builder(draft.nodes, draft.builder, draft.tokens);
    let mut graph = graph
        .map_err(refused)?
        .with_token_parts(draft.token_parts)
        .with_notation(context.units.notation);
    if let Some(vector) = draft.vector {
        graph = graph
            .with_start(start_vector(draft.semiring, vector))
            .map_err(refused)?;
    }
    if let Some(labels) = draft.labels {
        graph = graph.with_labels(labels).map_err(refused)?;
    }
    let graph = draft
        .columns
        .into_iter()
        .fold(graph, EventGraph::with_column);
    Ok(draft.name.into_iter().fold(graph, EventGraph::with_name))
}
