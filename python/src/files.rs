//! Reading and writing files. Python reads the bytes, so that a missing file raises its own `OSError`.

use mpx::formats::{
    self, Buffer, Columns, ColumnsRead, FileKind, Format, ReadError, ReadOptions, Source, Target,
    Time,
};
use mpx::report::Origin;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::errors::{Result, invalid, warn};
use crate::numbers::Weight;
use crate::system::System;
use crate::threads::released;
use crate::timing::EventGraph;

/// `columns=`: the text of `--columns`, or a dictionary from role to heading, with `None` for no column.
fn columns(value: &Bound<'_, PyAny>) -> Result<Columns> {
    let Ok(roles) = value.cast::<PyDict>() else {
        return value.extract::<String>()?.parse().map_err(invalid);
    };
    roles
        .iter()
        .try_fold(Columns::default(), |columns, (role, heading)| {
            let heading = if heading.is_none() {
                String::new()
            } else {
                heading.to_string()
            };
            columns.with(&role.to_string(), &heading).map_err(invalid)
        })
}

fn pallets(value: &Bound<'_, PyAny>) -> Result<u64> {
    let refused = |_| {
        invalid(format!(
            "pallets are a whole number, 1 or more, not {value}"
        ))
    };
    value.extract().map_err(refused)
}

/// `buffer=`: one size for all, or a dictionary from names to sizes, with `None` for all others.
fn buffers(value: &Bound<'_, PyAny>) -> Result<Vec<Buffer>> {
    let text = |(name, size): (Bound<'_, PyAny>, _)| match name.is_none() {
        true => format!("{size}"),
        false => format!("{name}={size}"),
    };
    let texts = match value.cast::<PyDict>() {
        Ok(sizes) => sizes.iter().map(text).collect(),
        Err(_) if value.is_none() => Vec::new(),
        Err(_) => vec![value.to_string()],
    };
    texts
        .iter()
        .map(|text| text.parse().map_err(invalid))
        .collect()
}

pub fn read_options(flags: &Bound<'_, PyDict>) -> Result<ReadOptions> {
    let mut options = ReadOptions::default();
    for (key, value) in flags {
        let text = || value.extract::<String>();
        match key.to_string().as_str() {
            "format" => options.format = Some(text()?.parse().map_err(invalid)?),
            "floats" => options.floats = text()?.parse().map_err(invalid)?,
            "decimal" => options.decimal = Some(text()?.parse().map_err(invalid)?),
            "separator" => options.separator = Some(text()?.parse().map_err(invalid)?),
            "labels" => options.labels = Some(text()?.parse().map_err(invalid)?),
            "sheet" => options.sheet = Some(value.to_string()),
            "unit" => options.unit = Some(formats::parse_unit(&text()?).map_err(invalid)?),
            "columns" => options.columns = columns(&value)?,
            "min_plus" => options.min_plus = value.is_truthy()?,
            "transpose" => options.transpose = value.is_truthy()?,
            "flow_shop" => options.model.flow_shop = value.is_truthy()?,
            "pallets" if value.is_none() => {}
            "pallets" => options.model.pallets = Some(pallets(&value)?),
            "buffer" => options.model.buffers = buffers(&value)?,
            "file_buffers" => options.model.file_buffers = value.is_truthy()?,
            "round" => options.round = value.extract()?,
            other => {
                return Err(PyTypeError::new_err(format!("there is no option {other:?}")).into());
            }
        }
    }
    Ok(options)
}

/// The bytes of a file; the names of nodes, if they are known, and the headings and cells of a table.
#[derive(FromPyObject)]
pub enum Data {
    File(PyBackedBytes),
    Table(Vec<String>, Vec<(String, Vec<String>)>),
}

impl Data {
    pub fn source(&self) -> Source<'_> {
        match self {
            Data::File(bytes) => Source::Bytes(bytes),
            Data::Table(nodes, columns) => Source::Graph(nodes, columns),
        }
    }
}

/// Runs a reader that gives its result and its notes, and puts the path, if any, before its messages.
pub fn reading<T: Send>(
    py: Python<'_>,
    path: &str,
    read: impl FnOnce() -> std::result::Result<(T, Vec<String>), ReadError> + Send,
) -> Result<T> {
    let place = if path.is_empty() {
        String::new()
    } else {
        format!("{path}: ")
    };
    let (result, notes) = released(py, || {
        read().map_err(|error| invalid(format!("{place}{error}")))
    })?;
    warn(py, notes.iter().map(|note| format!("{place}{note}")))?;
    Ok(result)
}

/// The columns of a table that hold the ends of its edges, if its headings or `columns=` name them.
#[pyfunction]
pub fn end_columns(data: Data, flags: &Bound<'_, PyDict>) -> Result<Option<[usize; 2]>> {
    Ok(data.source().end_columns(&read_options(flags)?))
}

#[pyfunction]
pub fn read(path: &str, data: Data, flags: &Bound<'_, PyDict>) -> Result<Vec<System>> {
    let options = read_options(flags)?;
    reading(flags.py(), path, || {
        let reading = data.source().instances(&options)?;
        let (notes, notation) = (reading.notes.clone(), reading.notation);
        let origin = origin(&reading.description, reading.columns.as_ref());
        let system = |document| System::from(document).with_reading(notation, &origin);
        Ok((
            reading.into_documents()?.into_iter().map(system).collect(),
            notes,
        ))
    })
}

type Graph = (usize, Vec<(usize, usize)>, Option<Vec<String>>);

#[pyfunction]
pub fn read_graph(path: &str, data: Data, flags: &Bound<'_, PyDict>) -> Result<Graph> {
    let options = read_options(flags)?;
    reading(flags.py(), path, || {
        let graph = data.source().graph(&options)?;
        Ok(((graph.nodes, graph.edges, graph.labels), graph.notes))
    })
}

#[pyfunction]
#[pyo3(pass_module)]
pub fn read_event_graph(
    module: &Bound<'_, PyModule>,
    path: &str,
    data: &Bound<'_, PyAny>,
    flags: &Bound<'_, PyDict>,
) -> Result<EventGraph> {
    let call =
        (module.getattr("read_event_graph")?, (path, data, flags)).into_pyobject(module.py())?;
    let (data, mut options) = (data.extract::<Data>()?, read_options(flags)?);
    options.fractional_tokens = true;
    let (graphs, origin): (Vec<_>, _) = reading(flags.py(), path, || {
        let reading = data.source().event_graphs(&options)?;
        let origin = origin(&reading.description, reading.columns.as_ref());
        let graphs = reading
            .graphs
            .into_iter()
            .collect::<std::result::Result<_, _>>()?;
        Ok(((graphs, origin), reading.notes))
    })?;
    let [graph] = <[_; 1]>::try_from(graphs).map_err(|all| {
        invalid(format!(
            "{path}: the file holds {} graphs, where one is wanted",
            all.len()
        ))
    })?;
    Ok(EventGraph(graph, call.unbind(), origin))
}

/// What a report says of a table whose columns are not the plain ones.
fn origin(description: &str, columns: Option<&ColumnsRead>) -> Origin {
    let is_plain = |columns: &ColumnsRead| {
        columns.left_out.is_empty() && columns.taken.iter().all(|(role, name)| role == name)
    };
    let mut origin = Origin::default();
    origin.reading = columns
        .filter(|columns| !is_plain(columns))
        .map(|_| format!("Read as {description}."));
    origin
}

/// A duration in the unit of a system or an event graph.
#[pyfunction]
pub fn duration(text: &str, beside: &Bound<'_, PyAny>) -> Result<Weight> {
    let notation = match beside.cast::<EventGraph>() {
        Ok(graph) => graph.get().0.notation(),
        Err(_) => beside.cast::<System>().map_err(PyErr::from)?.get().notation,
    };
    text.parse::<Time>()
        .and_then(|time| time.beside(notation))
        .map(Weight)
        .map_err(invalid)
}

#[pyfunction]
pub fn write(
    py: Python<'_>,
    system: &System,
    path: &str,
    format: Option<&str>,
    force: bool,
) -> Result<()> {
    let format = match format {
        Some(name) => name.parse().map_err(invalid)?,
        None => Format::for_output(path)
            .ok_or_else(|| invalid(format!("{path}: the extension tells no format; name one")))?,
    };
    let notes = released(py, || {
        let target = match force {
            true => Target::forced(path, None::<&str>)?,
            false => Target::new(path, FileKind::Data(format), None::<&str>)?,
        };
        let written = formats::write(&[system.document()], format)?;
        target.write(written.bytes)?;
        Ok(written.notes)
    })?;
    Ok(warn(py, notes)?)
}
