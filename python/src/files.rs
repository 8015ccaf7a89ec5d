//! Reading and writing files. Python reads the bytes, so that a missing file raises its own `OSError`.

use mpx::formats::{self, Buffer, Columns, FileKind, Format, ReadError, ReadOptions, Target};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{Result, invalid, warn};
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

/// Runs a reader that gives its result and its notes, and puts the path before its messages.
fn reading<T: Send>(
    py: Python<'_>,
    path: &str,
    read: impl FnOnce() -> std::result::Result<(T, Vec<String>), ReadError> + Send,
) -> Result<T> {
    let (result, notes) = released(py, || {
        read().map_err(|error| invalid(format!("{path}: {error}")))
    })?;
    warn(py, notes.iter().map(|note| format!("{path}: {note}")))?;
    Ok(result)
}

#[pyfunction]
pub fn read(path: &str, bytes: &[u8], flags: &Bound<'_, PyDict>) -> Result<Vec<System>> {
    let options = read_options(flags)?;
    let documents = reading(flags.py(), path, || {
        let reading = formats::read(bytes, &options)?;
        let notes = reading.notes.clone();
        Ok((reading.into_documents()?, notes))
    })?;
    Ok(documents.into_iter().map(System::from).collect())
}

type Graph = (usize, Vec<(usize, usize)>, Option<Vec<String>>);

#[pyfunction]
pub fn read_graph(py: Python<'_>, path: &str, bytes: &[u8]) -> Result<Graph> {
    reading(py, path, || {
        let graph = formats::read_graph(bytes, &ReadOptions::default())?;
        Ok(((graph.nodes, graph.edges, graph.labels), graph.notes))
    })
}

#[pyfunction]
pub fn read_event_graph(path: &str, bytes: &[u8], flags: &Bound<'_, PyDict>) -> Result<EventGraph> {
    let options = read_options(flags)?;
    let graphs: Vec<_> = reading(flags.py(), path, || {
        let reading = formats::read_event_graphs(bytes, &options)?;
        Ok((
            reading
                .graphs
                .into_iter()
                .collect::<std::result::Result<_, _>>()?,
            reading.notes,
        ))
    })?;
    let [graph] = <[_; 1]>::try_from(graphs).map_err(|all| {
        invalid(format!(
            "{path}: the file holds {} graphs, where one is wanted",
            all.len()
        ))
    })?;
    Ok(EventGraph(graph))
}

#[pyfunction]
pub fn write(py: Python<'_>, system: &System, path: &str, format: Option<&str>) -> Result<()> {
    let format = match format {
        Some(name) => name.parse().map_err(invalid)?,
        None => Format::of_path(path)
            .ok_or_else(|| invalid(format!("{path}: the extension tells no format; name one")))?,
    };
    let notes = released(py, || {
        let target = Target::new(path, FileKind::Data(format), None::<&str>)?;
        let written = formats::write(&[system.document()], format)?;
        target.write(written.bytes)?;
        Ok(written.notes)
    })?;
    Ok(warn(py, notes)?)
}
