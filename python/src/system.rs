//! An instance, built from Python's lists and arrays.

use std::sync::Arc;

use mpx::formats::{self, Document, Format, ReadOptions, Reading};
use mpx::models::Family;
use mpx::report::Origin;
use mpx::timing::Notation;
use mpx::{Expect, Instance, InstanceBuilder, Number, Semiring};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::errors::{Result, invalid};
use crate::numbers::{Buffer, Object, Reader, Weight};
use crate::threads::released;

/// Up to this many nodes, with weights of a machine word, the rate and the transient take no time to speak of.
const SMALL: usize = 12;

#[pyclass(frozen, module = "mpx._core")]
pub struct System {
    pub instance: Arc<Instance>,
    pub expect: Option<Expect>,
    pub notation: Notation,
    /// How its columns were read, where that leaves doubt.
    pub origin: Origin,
    #[pyo3(get)]
    is_small: bool,
}

impl From<Instance> for System {
    fn from(instance: Instance) -> System {
        System {
            instance: Arc::new(instance),
            expect: None,
            notation: Notation::default(),
            origin: Origin::default(),
            is_small: false,
        }
    }
}

impl System {
    pub fn with_reading(self, notation: Notation, origin: &Origin) -> System {
        System {
            notation,
            origin: origin.clone(),
            ..self
        }
    }
}

#[pymethods]
impl System {
    /// From (from, to, weight). `labels` also name the edges in an error.
    #[new]
    #[pyo3(signature = (nodes, edges, min_plus, labels, vector=None, name=None))]
    fn new(
        nodes: usize,
        edges: &Object<'_>,
        min_plus: bool,
        labels: Option<Vec<String>>,
        vector: Option<Object<'_>>,
        name: Option<String>,
    ) -> Result<System> {
        let (py, mut reader, mut builder) = (
            edges.py(),
            Reader::new(min_plus),
            InstanceBuilder::new(nodes),
        );
        builder.semiring(reader.semiring);
        for edge in edges.try_iter()? {
            let (tail, head, weight): (usize, usize, Object<'_>) = edge?.extract()?;
            let weight = match labels
                .as_ref()
                .and_then(|labels| labels.get(tail).zip(labels.get(head)))
            {
                Some((tail, head)) => {
                    reader.weight(&weight, format_args!("the weight of {tail} → {head}"))
                }
                None => reader.weight(&weight, format_args!("entry [{tail}][{head}]")),
            };
            builder.number_edge(tail, head, weight?);
        }
        reader.finish(py)?;
        System::from(released(py, || Ok(builder.build()?))?)
            .changed(py, vector, labels, name, false)
    }

    #[staticmethod]
    fn from_rows(rows: &Object<'_>, min_plus: bool) -> Result<System> {
        let (py, mut fits_words) = (rows.py(), true);
        let instance = match Buffer::of(rows)? {
            Some(buffer) if !buffer.is_float && !min_plus => {
                let instance = Instance::from_integers(square(buffer.shape)?, buffer.words())?;
                buffer.finish()?;
                instance
            }
            _ => {
                let (mut reader, mut builder) = (
                    Reader::new(min_plus),
                    InstanceBuilder::new(rows.len().unwrap_or(0)),
                );
                builder.semiring(reader.semiring);
                square(reader.matrix(rows, |tail, head, weight| {
                    fits_words &= weight.as_small().is_some() || !weight.is_finite();
                    builder.number_edge(tail, head, weight);
                })?)?;
                reader.finish(py)?;
                released(py, || Ok(builder.build()?))?
            }
        };
        Ok(System {
            is_small: fits_words && instance.node_count() <= SMALL,
            ..instance.into()
        })
    }

    /// A copy with what is given.
    fn changed(
        &self,
        py: Python<'_>,
        vector: Option<Object<'_>>,
        labels: Option<Vec<String>>,
        name: Option<String>,
        transpose: bool,
    ) -> Result<System> {
        let mut changed = System {
            instance: self.instance.clone(),
            expect: self.expect.clone(),
            origin: self.origin.clone(),
            ..*self
        };
        if vector.is_none()
            && name.is_none()
            && !transpose
            && labels.as_deref() == self.instance.labels()
        {
            return Ok(changed);
        }
        let mut instance = Instance::clone(&self.instance);
        if let Some(vector) = vector {
            let mut reader = Reader::new(self.min_plus());
            let vector = reader.vector(&vector)?;
            reader.finish(py)?;
            changed.is_small &= vector
                .iter()
                .filter_map(mpx::Weight::finite)
                .all(|entry| entry.numer().bits() + entry.denom().bits() < 128);
            // What the file expects is true of its own start and direction alone.
            (instance, changed.expect) = (instance.with_vector(vector)?, None);
        }
        if transpose {
            (instance, changed.expect) = (instance.transposed(), None);
        }
        if let Some(labels) = labels {
            instance = instance.with_labels(labels)?;
        }
        if let Some(name) = name {
            instance = instance.with_name(name);
        }
        Ok(System {
            instance: Arc::new(instance),
            ..changed
        })
    }

    #[getter]
    fn nodes(&self) -> usize {
        self.instance.node_count()
    }

    #[getter]
    fn name(&self) -> Option<&str> {
        self.instance.name()
    }

    #[getter]
    fn labels(&self) -> Option<&[String]> {
        self.instance.labels()
    }

    #[getter]
    pub fn min_plus(&self) -> bool {
        self.instance.semiring() == Semiring::MinPlus
    }

    fn edges(&self) -> Vec<(usize, usize, Weight)> {
        self.instance
            .edges()
            .map(|(tail, head, weight)| (tail, head, self.signed(weight)))
            .collect()
    }

    fn vector(&self) -> Vec<Weight> {
        self.instance
            .vector()
            .into_iter()
            .map(|entry| self.signed(entry))
            .collect()
    }

    /// From the JSON that mpx wrote for one instance.
    #[staticmethod]
    fn from_json(json: &[u8]) -> Result<System> {
        let documents =
            formats::read(json, &ReadOptions::default()).and_then(Reading::into_documents);
        Ok(documents.map_err(invalid)?.swap_remove(0).into())
    }

    /// Only a file has an `expect`, and only JSON keeps it. Other systems may have longer numbers than a file can.
    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<(Object<'py>, Bound<'py, PyTuple>)> {
        let class = py.get_type::<System>().into_any();
        if self.expect.is_some() {
            let json = formats::write(&[self.document()], Format::Json)?.bytes;
            return Ok((class.getattr("from_json")?, (json,).into_pyobject(py)?));
        }
        Ok((
            class,
            (
                self.nodes(),
                self.edges(),
                self.min_plus(),
                self.labels(),
                self.vector(),
                self.name(),
            )
                .into_pyobject(py)?,
        ))
    }
}

impl From<Document> for System {
    fn from(document: Document) -> System {
        System {
            expect: document.expect,
            ..document.instance.into()
        }
    }
}

impl System {
    pub fn document(&self) -> Document {
        let mut document = Document::from(Instance::clone(&self.instance));
        document.expect = self.expect.clone();
        document
    }

    fn signed(&self, weight: mpx::Weight) -> Weight {
        Weight(self.instance.semiring().signed(&Number::from(weight)))
    }
}

fn square((rows, columns): (usize, usize)) -> Result<usize> {
    match rows == columns {
        true => Ok(rows),
        false => Err(invalid(format!(
            "a system needs a square matrix, but this is {rows} × {columns}"
        ))),
    }
}

#[pyfunction]
pub fn generate(
    py: Python<'_>,
    family: &str,
    nodes: usize,
    seed: u64,
    epsilon: Option<Object<'_>>,
) -> Result<System> {
    let family: Family = family.parse()?;
    let epsilon = epsilon
        .map(|epsilon| Reader::default().number(&epsilon, "epsilon"))
        .transpose()?;
    released(py, || {
        let instance = epsilon.map_or_else(
            || family.instance(nodes, seed),
            |epsilon| family.approaching(nodes, &epsilon),
        );
        Ok(instance?.into())
    })
}

#[pyfunction]
pub fn generate_graph(
    py: Python<'_>,
    family: &str,
    nodes: usize,
    seed: u64,
) -> Result<Vec<(usize, usize)>> {
    let named: Family = family.parse()?;
    released(py, || match named.reversal(nodes, seed)? {
        Some(reversal) => Ok(reversal.edges().collect()),
        None => Err(invalid(format!("{family} is no Full Reversal family"))),
    })
}
