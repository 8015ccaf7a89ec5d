//! From the bytes of a file to its instances.

use std::path::Path;

use super::detect::{detect, is_json, unreadable_output, unsupported};
use super::draft::{Context, Draft, NOT_MIN_PLUS};
use super::error::{Locator, ReadError, Result};
use super::floats::FloatRule;
use super::remarks::Remarks;
use super::table::lists_edges;
use super::table::source::{Cells, Source, is_workbook, text_of};
use super::{
    ColumnsRead, Document, Floats, Format, ReadOptions, arrays, dimacs, dot, json, latex, market,
    octave, read_file, records, script,
};
use crate::Semiring;
use crate::timing::Notation;

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Its instances in order, at least one. A bad instance does not keep the others from being read,
    /// unless its brackets leave unclear where they start.
    pub documents: Vec<std::result::Result<Document, ReadError>>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
    /// What it was taken for, in a few words: `a matrix in CSV, with named rows and columns`.
    pub description: String,
    /// Whether it lists edges, rather than the rows of a matrix. Of several instances, whether any does.
    pub is_edge_list: bool,
    /// The columns that were taken and left out, if it is a table of edges.
    pub columns: Option<ColumnsRead>,
    /// The unit of its weights, and how they are written.
    pub notation: Notation,
}

impl Reading {
    /// The documents, if all are good.
    ///
    /// # Errors
    /// That of the first bad one.
    pub fn into_documents(self) -> std::result::Result<Vec<Document>, ReadError> {
        self.documents.into_iter().collect()
    }
}

/// A directed graph without weights.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Graph {
    /// The number of nodes.
    pub nodes: usize,
    /// The edges as (from, to), with nodes from 0: sorted, and each once.
    pub edges: Vec<(usize, usize)>,
    /// The names of the nodes.
    pub labels: Option<Vec<String>>,
    /// The name of the graph.
    pub name: Option<String>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
}

/// Reads the instances in `bytes`, in time and memory proportional to their length.
///
/// Bytes that are passed by value are freed before the instances are built.
///
/// # Errors
/// If the file holds no good instance and at most one bad one, or is past a limit.
pub fn read(
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> std::result::Result<Reading, ReadError> {
    read_as(bytes, options, false)
}

/// [`read`] for a file, or for standard input with `-`. A large DIMACS file is never in memory as a whole.
///
/// # Errors
/// As [`read_file`] and [`read`].
pub fn read_path(path: &Path, options: &ReadOptions) -> std::result::Result<Reading, ReadError> {
    match with_float_rule(options, false, |context| dimacs::stream(path, context)) {
        Ok((context, draft)) => finish(context, vec![Ok(draft)]),
        Err(_) => read(read_file(path)?, options),
    }
}

/// Reads a table that is already split into cells, by the rules for a table in a file: as a matrix
/// with or without names, or as a list of edges. An empty cell is no edge.
///
/// ```
/// use mpx::formats::{ReadOptions, read_cells};
///
/// let rows = [["from", "to", "minutes"], ["a", "b", "7"], ["b", "a", "1/2"]];
/// assert!(read_cells(rows, &ReadOptions::default())?.is_edge_list);
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
///
/// # Errors
/// As [`read`]. Rows are the lines of its messages.
pub fn read_cells(
    rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
    options: &ReadOptions,
) -> std::result::Result<Reading, ReadError> {
    let cells = Cells::of_rows(
        (1..).zip(rows),
        "a table",
        "",
        &Context::new(options, false),
    )?;
    let (context, draft) = with_float_rule(options, false, |context| cells.clone().read(context))?;
    finish(context, vec![Ok(draft)])
}

/// Reads one graph, whose edges need no weights: JSON with `nodes` and `edges`, a list of edges with
/// or without a header, DIMACS or Matrix Market.
///
/// # Errors
/// As [`read`]; also for a file of several graphs, and for a dense matrix, whose zeros could be meant
/// either way.
pub fn read_graph(
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> std::result::Result<Graph, ReadError> {
    graph_of(read_as(bytes, options, true)?)
}

impl Source<'_> {
    /// The instances that it holds.
    ///
    /// # Errors
    /// As [`read`].
    pub fn instances(self, options: &ReadOptions) -> std::result::Result<Reading, ReadError> {
        let (context, drafts) = drafts_of(self, options, false)?;
        finish(context, drafts)
    }

    /// The graph that it holds, whose edges need no weights.
    ///
    /// # Errors
    /// As [`read_graph`].
    pub fn graph(self, options: &ReadOptions) -> std::result::Result<Graph, ReadError> {
        let (context, drafts) = drafts_of(self, options, true)?;
        graph_of(finish(context, drafts)?)
    }

    /// The columns of a table that hold the ends of its edges, from 0, if its headings or the `options` name them.
    pub fn end_columns(self, options: &ReadOptions) -> Option<[usize; 2]> {
        let mut context = Context::new(options, true);
        self.read(&mut context, &lists_edges(options), |cells, context| {
            Ok(cells.end_columns(context))
        })
        .ok()?
    }
}

fn graph_of(
    Reading {
        documents, notes, ..
    }: Reading,
) -> Result<Graph> {
    let [document] = <[_; 1]>::try_from(documents).map_err(|all| {
        ReadError::new(format!(
            "the file holds {} graphs, where one is wanted",
            all.len()
        ))
    })?;
    let instance = document?.instance;
    Ok(Graph {
        nodes: instance.node_count(),
        edges: instance.graph().edges().collect(),
        labels: instance.labels().map(<[_]>::to_vec),
        name: instance.name().map(str::to_owned),
        notes,
    })
}

fn read_as(bytes: impl AsRef<[u8]>, options: &ReadOptions, unweighted: bool) -> Result<Reading> {
    let (context, drafts) = drafts_of(Source::Bytes(bytes.as_ref()), options, unweighted)?;
    drop(bytes);
    finish(context, drafts)
}

fn drafts_of<'a>(
    source: Source<'_>,
    options: &'a ReadOptions,
    unweighted: bool,
) -> Result<(Context<'a>, Vec<Result<Draft>>)> {
    let attempt = |heeds_remarks| {
        with_float_rule(options, unweighted, |context| {
            context.heeds_remarks = heeds_remarks;
            drafts(source, context)
        })
    };
    // A file with −∞ is max-plus, whatever its comments mention.
    attempt(true).or_else(|error| match error.cause().ends_with(NOT_MIN_PLUS) {
        true => attempt(false).map_err(|_| error),
        false => Err(error),
    })
}

fn finish(mut context: Context<'_>, drafts: Vec<Result<Draft>>) -> Result<Reading> {
    context.check_flags()?;
    let is_alone = drafts.len() == 1;
    let mut documents = Vec::with_capacity(drafts.len());
    for (number, draft) in (1..).zip(drafts) {
        match draft.and_then(|draft| context.finish(draft)) {
            Err(error) if is_alone => return Err(error),
            document => documents.push(document.map_err(|error| error.in_instance(number))),
        }
    }
    let is_min_plus = |document: &Document| document.instance.semiring() == Semiring::MinPlus;
    let is_min_plus = documents.iter().flatten().all(is_min_plus);
    let remarks = std::mem::take(&mut context.remarks);
    if !context.unweighted {
        context
            .notes
            .extend(remarks.notes(Some(is_min_plus), context.options));
    }
    let mut description = std::mem::take(&mut context.description);
    for (applies, words) in [
        (is_min_plus, ", min-plus"),
        (context.options.transpose, ", transposed"),
        (context.options.round.is_some(), ", rounded"),
    ] {
        description += if applies { words } else { "" };
    }
    Ok(Reading {
        documents,
        description,
        is_edge_list: context.is_edge_list,
        columns: context.columns,
        notation: context.units.notation,
        notes: context.notes,
    })
}

/// Runs `read` with numbers in `%.18e` form as doubles, and again if not all were in that form, or if
/// the unit of the times has changed on the way.
pub(super) fn with_float_rule<'a, T>(
    options: &'a ReadOptions,
    unweighted: bool,
    read: impl Fn(&mut Context<'a>) -> Result<T>,
) -> Result<(Context<'a>, T)> {
    let mut context = Context::new(options, unweighted);
    let mut result = read(&mut context)?;
    if context.units.is_stale {
        drop(result);
        context = context.fresh();
        result = read(&mut context)?;
    }
    if context.floats.met_double() && context.floats.met_other() {
        drop(result);
        context = context.fresh();
        context.floats = FloatRule::new(Floats::Digits, context.options.round);
        result = read(&mut context)?;
        context.notes.push(
            "only some numbers are in np.savetxt's %.18e form, so all are read from their digits; \
             --floats shortest reads them as doubles"
                .into(),
        );
    } else if context.floats.met_double() && !unweighted {
        context.notes.push(
            "the numbers are in np.savetxt's %.18e form, so each is read as the shortest decimal that \
             gives the same double; --floats digits reads every digit"
                .into(),
        );
    }
    context
        .notes
        .extend(context.floats.note().filter(|_| !unweighted));
    context.notes.extend(context.units.note());
    context.description += &context.units.description();
    Ok((context, result))
}

fn drafts(source: Source<'_>, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    let bytes = match source {
        Source::Bytes(bytes) if !is_workbook(bytes, context.options) => bytes,
        _ => return alone(source.read(context, &lists_edges(context.options), Cells::read)),
    };
    let text = text_of(bytes, context)?;
    let mut drafts = drafts_in(&text, context);
    let mut locator = Locator::new(&text);
    match &mut drafts {
        Ok(drafts) => drafts
            .iter_mut()
            .filter_map(|draft| draft.as_mut().err())
            .for_each(|error| locator.locate(error)),
        Err(error) => locator.locate(error),
    }
    drafts
}

fn alone(draft: Result<Draft>) -> Result<Vec<Result<Draft>>> {
    draft.map(|draft| vec![Ok(draft)])
}

pub(super) fn drafts_in(text: &str, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    let (told, format) = (
        context.options.format,
        context.options.format.or_else(|| detect(text)),
    );
    let is_json =
        format == Some(Format::Json) && (is_json(text) || !text.trim_start().starts_with('['));
    context.remarks = Remarks::of_text(
        text,
        format.filter(|&format| format != Format::Json || is_json),
    );
    context.remarks.says_min_plus &= !is_json;
    let is_open = told.is_none_or(|told| told == Format::Edges)
        && matches!(format, None | Some(Format::Matlab | Format::Edges));
    if is_open && let Some(records) = records::of_text(text, told.is_some())? {
        return alone(records.read(text, context));
    } else if is_open && let Some(advice) = unsupported(text) {
        return Err(ReadError::new(advice));
    }
    let arrays = match format {
        _ if is_json => {
            if context.options.floats == Floats::Auto {
                context.floats = FloatRule::new(Floats::Digits, context.options.round);
            }
            return json::read(text, context);
        }
        Some(Format::Dimacs) => return alone(dimacs::read(text, context)),
        Some(Format::Mtx) => return alone(market::read(text, context)),
        Some(Format::Dot) => return alone(dot::records(text, context)?.read(text, context)),
        Some(Format::Latex) => return latex::read(text, context),
        Some(Format::Json | Format::Matlab | Format::Python) => {
            context.describe(false, "a script, row by row");
            script::read(text, 0, context)?
        }
        _ if octave::is_workspace(text) => octave::read(text, context)?,
        _ => {
            let draft = Cells::of_text(text, context, &lists_edges(context.options))?.read(context);
            return alone(draft.map_err(|error| unreadable_output(text).unwrap_or(error)));
        }
    };
    arrays::instances(arrays, text, context)
}
