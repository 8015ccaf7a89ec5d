//! Workbooks in the Office Open XML format (ECMA-376).
//!
//! A workbook is a zip file of XML parts. A sheet becomes a [`Grid`](super::table::grid::Grid)
//! like any other table, so only what is particular to sheets is here: numbers are doubles, a date is
//! a number in disguise, and a formula may lack its result.

mod package;
mod sheet;
mod styles;
mod write;

pub(super) use sheet::{Sheet, Workbook};
pub(super) use write::{Cell, is_own_workbook, write};

/// The size of a sheet, as Excel fixes it.
pub(super) const SHEET_ROWS: usize = 1 << 20;
pub(super) const SHEET_COLUMNS: usize = 1 << 14;
/// The characters in one cell.
pub(super) const CELL_LENGTH: usize = 32_767;
