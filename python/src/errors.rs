//! The library's errors as Python's exceptions, and its notes as warnings.

use std::fmt::Display;

use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(mpx._basics, Error);
import_exception!(mpx._basics, InputError);
import_exception!(mpx._basics, ClaimError);
import_exception!(mpx._basics, NoStarError);
import_exception!(mpx._basics, TooLargeError);
import_exception!(mpx._basics, BudgetError);

pub struct Exception(PyErr);

pub type Result<T> = std::result::Result<T, Exception>;

pub fn invalid(message: impl Display) -> Exception {
    Exception(InputError::new_err(message.to_string()))
}

impl From<mpx::Error> for Exception {
    fn from(error: mpx::Error) -> Exception {
        match error {
            mpx::Error::TooLarge(message) => Exception(TooLargeError::new_err(message)),
            mpx::Error::OverBudget(message) => Exception(BudgetError::new_err(message)),
            other => invalid(other),
        }
    }
}

impl From<mpx::ParseError> for Exception {
    fn from(error: mpx::ParseError) -> Exception {
        Exception(ClaimError::new_err(error.to_string()))
    }
}

impl From<std::io::Error> for Exception {
    fn from(error: std::io::Error) -> Exception {
        Exception(Error::new_err(error.to_string()))
    }
}

impl From<PyErr> for Exception {
    fn from(error: PyErr) -> Exception {
        Exception(error)
    }
}

impl From<Exception> for PyErr {
    fn from(Exception(error): Exception) -> PyErr {
        error
    }
}

pub fn warn(py: Python<'_>, notes: impl IntoIterator<Item = String>) -> PyResult<()> {
    for note in notes {
        py.import("mpx._basics")?.call_method1("warn", (note,))?;
    }
    Ok(())
}

/// The choice with this name, or an error that lists the names.
pub fn choose<T>(
    what: &str,
    name: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T> {
    let (names, mut values): (Vec<_>, Vec<_>) = choices.into_iter().unzip();
    match names.iter().position(|known| *known == name) {
        Some(index) => Ok(values.swap_remove(index)),
        None => Err(invalid(format!(
            "{name:?} is no {what}; there are {}",
            names.join(", ")
        ))),
    }
}
