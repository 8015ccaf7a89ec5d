//! Numbers on their way from Python and back.

use std::cell::RefCell;
use std::fmt::Display;

use mpx::formats::{float_noise, parse_number, shortest_decimal};
use mpx::{BigInt, BigRational, Number, Semiring, Value};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{
    PyBool, PyBytes, PyDict, PyFloat, PyInt, PyMemoryView, PySet, PySlice, PyString, PyType,
};
use pyo3::{IntoPyObjectExt, intern};

use crate::errors::{Result, invalid, warn};

pub type Object<'py> = Bound<'py, PyAny>;

/// A weight, which Python gets as a `Fraction` or an infinity.
pub struct Weight(pub Number);

impl<'py> IntoPyObject<'py> for Weight {
    type Target = PyAny;
    type Output = Object<'py>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Object<'py>> {
        to_python(py, &self.0, false)
    }
}

fn fraction(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

fn to_python<'py>(py: Python<'py>, number: &Number, is_count: bool) -> PyResult<Object<'py>> {
    match number.as_small() {
        Some((whole, 1)) if is_count => whole.into_bound_py_any(py),
        Some((whole, 1)) => fraction(py)?.call1((whole,)),
        Some(parts) => fraction(py)?.call1(parts),
        None => match number.to_rational() {
            Some(big) if is_count && big.is_integer() => big.numer().into_bound_py_any(py),
            Some(big) => fraction(py)?.call1(big.into_raw()),
            None if *number == Number::INF => f64::INFINITY.into_bound_py_any(py),
            None => f64::NEG_INFINITY.into_bound_py_any(py),
        },
    }
}

pub fn value_to_python<'py>(
    py: Python<'py>,
    value: &Value,
    is_count: bool,
) -> PyResult<Object<'py>> {
    match (value.exact(), value.bounds()) {
        (Some(number), _) => to_python(py, number, is_count),
        (None, Some((min, max))) => {
            let ends = (to_python(py, min, is_count)?, to_python(py, max, is_count)?);
            py.import("mpx._basics")?.call_method1("Interval", ends)
        }
        (None, None) => Ok(py.None().into_bound(py)),
    }
}

/// Any number that mpx takes, as the `int`, `Fraction` or infinity that it stands for.
#[pyfunction]
pub fn number<'py>(entry: &Object<'py>, is_count: bool) -> Result<Object<'py>> {
    // The library's own numbers may be longer than those that it reads from a user.
    let own = entry
        .cast::<PyString>()
        .ok()
        .and_then(|text| text.to_str().ok()?.parse().ok());
    let number = own.map_or_else(|| Reader::default().number(entry, "the argument"), Ok)?;
    Ok(to_python(entry.py(), &number, is_count)?)
}

/// Reads the numbers of one input, in the user's sign.
#[derive(Default)]
pub struct Reader {
    pub semiring: Semiring,
    floats: Vec<f64>,
}

impl Reader {
    pub fn new(min_plus: bool) -> Reader {
        let semiring = if min_plus {
            Semiring::MinPlus
        } else {
            Semiring::MaxPlus
        };
        Reader {
            semiring,
            floats: Vec::new(),
        }
    }

    pub fn no_edge(&self) -> Number {
        self.semiring.signed(&Number::NEG_INF)
    }

    /// A number or either infinity. `place` names it in an error.
    pub fn number(&mut self, entry: &Object<'_>, place: impl Display) -> Result<Number> {
        let py = entry.py();
        let wrong_type = || -> Result<Number> {
            let kind = entry.get_type().name()?;
            Err(PyTypeError::new_err(format!("{place} is a {kind}; write an int, a Fraction, a Decimal, a float, a string or None")).into())
        };
        if entry.is_none() {
            Ok(self.no_edge())
        } else if entry.is_instance_of::<PyBool>() {
            wrong_type()
        } else if let Ok(float) = entry.cast::<PyFloat>() {
            self.float(float.value(), place)
        } else if entry.is_instance_of::<PyInt>() || entry.hasattr(intern!(py, "__index__"))? {
            let small = entry.extract::<i64>().map(Number::from);
            small
                .or_else(|_| entry.extract::<BigInt>().map(Number::from))
                .or_else(|_| wrong_type())
        } else if entry.is_instance(fraction(py)?)? {
            let part = |name| entry.getattr(name)?.extract::<BigInt>();
            Ok(BigRational::new(part("numerator")?, part("denominator")?).into())
        } else {
            // Decimals, NumPy's other floats and the numbers of Sage and SymPy all print as what they stand for.
            let text = entry.str()?.to_string_lossy().into_owned();
            match text
                .trim()
                .trim_start_matches(['+', '-'])
                .to_lowercase()
                .as_str()
            {
                "nan" | "snan" | "<na>" => self.float(f64::NAN, place),
                _ if entry.is_instance_of::<PyString>() || entry.hasattr("__float__")? => {
                    parse_number(&text).map_err(|error| invalid(format!("{place}: {error}")))
                }
                _ => wrong_type(),
            }
        }
    }

    fn float(&mut self, float: f64, place: impl Display) -> Result<Number> {
        if float.is_nan() {
            let infinity = self.no_edge();
            return Err(invalid(format!(
                "{place} is NaN, which is no weight; where there is no edge write None or float(\"{infinity}\"), \
                 as fillna(float(\"{infinity}\")) does in pandas"
            )));
        }
        self.floats
            .extend((float.is_finite() && float.fract() != 0.0).then_some(float));
        shortest_decimal(float).map_err(|error| invalid(format!("{place}: {error}")))
    }

    /// An element of the semiring, which lacks one of the infinities.
    pub fn weight(&mut self, entry: &Object<'_>, place: impl Display) -> Result<Number> {
        let number = self.number(entry, &place)?;
        self.in_semiring(number, place)
    }

    fn in_semiring(&self, number: Number, place: impl Display) -> Result<Number> {
        match number.is_finite() || number == self.no_edge() {
            true => Ok(number),
            false => Err(invalid(format!(
                "{place} is {number}, but where there is no edge this semiring has None or {}; min_plus chooses the semiring",
                self.no_edge()
            ))),
        }
    }

    /// A vector, in the max-plus sign.
    pub fn vector(&mut self, vector: &Object<'_>) -> Result<Vec<mpx::Weight>> {
        let entry = |(index, entry): (usize, PyResult<Object<'_>>)| {
            let number = self.weight(&entry?, format_args!("entry [{index}] of the vector"))?;
            Ok(self
                .semiring
                .signed(&number)
                .to_rational()
                .map_or(mpx::Weight::NegInf, Into::into))
        };
        items(vector, "the vector")?
            .enumerate()
            .map(entry)
            .collect()
    }

    /// Gives each entry of a matrix to `take` with its row and column, and returns the shape.
    pub fn matrix(
        &mut self,
        rows: &Object<'_>,
        mut take: impl FnMut(usize, usize, Number),
    ) -> Result<(usize, usize)> {
        if let Some(buffer) = Buffer::of(rows)? {
            for (index, word) in buffer.words().enumerate() {
                let (i, j) = (index / buffer.shape.1, index % buffer.shape.1);
                let place = format_args!("entry [{i}][{j}]");
                let number = match buffer.is_float {
                    true => self.float(f64::from_bits(word as u64), place)?,
                    false => word.into(),
                };
                take(i, j, self.in_semiring(number, place)?);
            }
            buffer.finish()?;
            return Ok(buffer.shape);
        }
        let mut shape = (0, 0);
        for (i, row) in items(rows, "the matrix")?.enumerate() {
            rows.py().check_signals()?;
            let mut length = 0;
            for (j, entry) in items(&row?, format_args!("row [{i}]"))?.enumerate() {
                take(
                    i,
                    j,
                    self.weight(&entry?, format_args!("entry [{i}][{j}]"))?,
                );
                length += 1;
            }
            if i > 0 && length != shape.1 {
                return Err(invalid(format!(
                    "row [{i}] has {length} entries, but row [0] has {}",
                    shape.1
                )));
            }
            shape = (i + 1, length);
        }
        Ok(shape)
    }

    /// Warns if the floats that were read look like rounding errors.
    pub fn finish(self, py: Python<'_>) -> PyResult<()> {
        warn(
            py,
            float_noise(self.floats).map(|note| note + "; round them first, or give exact numbers"),
        )
    }
}

/// The items of a sequence. A string, a dict and a set can be iterated too, but are not what was meant.
pub fn items<'py>(
    list: &Object<'py>,
    what: impl Display,
) -> PyResult<Bound<'py, pyo3::types::PyIterator>> {
    let is_other = list.is_instance_of::<PyString>()
        || list.is_instance_of::<PyBytes>()
        || list.is_instance_of::<PyDict>()
        || list.is_instance_of::<PySet>();
    match list.try_iter() {
        Ok(items) if !is_other => Ok(items),
        _ => Err(PyTypeError::new_err(format!(
            "{what} must be a list or an array, not {}",
            list.get_type().name()?
        ))),
    }
}

/// The entries of a two-dimensional array of `int64` or `float64`, row by row.
///
/// The stable ABI of Python 3.10 offers the buffer protocol only through `memoryview`, which copies. A few rows are
/// copied at a time, so that they stay in the cache and the array is never held twice.
pub struct Buffer<'py> {
    view: Bound<'py, PyMemoryView>,
    /// Why rows could not be copied.
    failure: RefCell<Option<PyErr>>,
    pub shape: (usize, usize),
    pub is_float: bool,
}

impl<'py> Buffer<'py> {
    pub fn of(array: &Object<'py>) -> PyResult<Option<Buffer<'py>>> {
        let py = array.py();
        let Ok(view) = PyMemoryView::from(array) else {
            return Ok(None);
        };
        let Ok(shape) = view
            .getattr(intern!(py, "shape"))?
            .extract::<(usize, usize)>()
        else {
            return Ok(None);
        };
        let is_float = match view
            .getattr(intern!(py, "format"))?
            .cast::<PyString>()?
            .to_str()?
        {
            "d" => true,
            "q" => false,
            "l" if size_of::<std::ffi::c_long>() == 8 => false,
            _ => return Ok(None),
        };
        Ok(Some(Buffer {
            view,
            failure: RefCell::default(),
            shape,
            is_float,
        }))
    }

    /// The bits of each entry. They count only if [`finish`](Self::finish) then succeeds.
    pub fn words(&self) -> impl ExactSizeIterator<Item = i64> + Clone + '_ {
        let (rows, columns) = self.shape;
        let step = (8192 / columns.max(1)).max(1);
        let mut words = (0..rows).step_by(step).flat_map(move |first| {
            self.rows(first, step).unwrap_or_else(|error| {
                self.failure.replace(Some(error));
                Vec::new()
            })
        });
        (0..rows * columns).map(move |_| words.next().unwrap_or(0))
    }

    pub fn finish(&self) -> PyResult<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    fn rows(&self, first: usize, count: usize) -> PyResult<Vec<i64>> {
        let py = self.view.py();
        let part = match count < self.shape.0 {
            true => self.view.get_item(PySlice::new(
                py,
                first as isize,
                (first + count) as isize,
                1,
            ))?,
            false => self.view.clone().into_any(),
        };
        let bytes = part
            .call_method0(intern!(py, "tobytes"))?
            .cast_into::<PyBytes>()?;
        let words = bytes.as_bytes().as_chunks().0.iter();
        Ok(words.map(|&word| i64::from_ne_bytes(word)).collect())
    }
}
