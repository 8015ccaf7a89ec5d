//! Results as text, JSON, CSV, HTML, DOT and LaTeX.
//!
//! A [`Selection`] says what is wanted, [`Findings`] computes just that for one instance, and each
//! writer reads from the findings, so that no two formats can disagree.

pub(crate) mod batch;
pub(crate) mod catalogue;
pub(crate) mod csv;
pub(crate) mod dot;
mod escape;
mod findings;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod latex;
mod selection;
mod sheets;
mod table;
mod tally;
pub(crate) mod text;
pub mod timing;
mod wording;

pub(crate) use escape::printable;
pub(crate) use findings::{Findings, Origin};
pub(crate) use selection::Selection;
pub(crate) use table::{BOLD, Cell, Table, paragraph, status_cell};
pub(crate) use wording::ratio_text;
