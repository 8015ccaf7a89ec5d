//! The one way to report: an analysis declares its fields, and every format is made from those.
//!
//! To add an analysis, implement [`Declared`] for a struct that holds its results, with one
//! [`Field`] for each. That gives `--only`, JSON, CSV, the text, the page, and in Python the
//! attributes and DataFrames. `report/timing/fields.rs` is the model.

mod blocks;
mod datum;
mod field;
mod only;
mod people;
mod report;
mod rows;
mod tables;

pub(crate) use blocks::{Block, View, fact};
pub use datum::Datum;
pub(crate) use datum::{
    count, integer, list, nodes, number, object, quantity, text, time, verdict_parts, verdicts,
};
pub(crate) use field::{Column, Field, RowKind};
pub use only::Only;
pub(crate) use people::{section, write_text};
pub(crate) use report::{Declared, serialize};
pub(crate) use rows::Heading;
pub use rows::Rows;
pub(crate) use tables::{csv_rows, named_rows, single_cells};
