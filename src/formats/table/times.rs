//! Durations as weights. They count in the unit of their last field, as the delays of an event graph do.

use std::borrow::Cow;

use super::grid::Grid;
use crate::formats::arcs::duration;
use crate::formats::draft::Unplaced;
use crate::formats::error::{Result, quoted};
use crate::formats::number::parse_entry;

/// Whether a cell is a number whose unit would be unknown beside durations.
fn is_plain(cell: &str) -> bool {
    matches!(parse_entry(cell), Ok(Some(number)) if number.is_finite() && !number.is_zero())
}

/// The note on the unit, if the cell is a duration.
pub(super) fn note(cell: &str) -> Option<String> {
    let length = duration(cell)?;
    let unit = if cell.matches(':').count() == 2 {
        "seconds"
    } else {
        "the unit of their last field, minutes or seconds"
    };
    Some(format!(
        "the weights are durations, and count in {unit}: {} is {length}",
        quoted(cell)
    ))
}

/// A weight among durations.
pub(super) fn as_number(cell: &str) -> Unplaced<Cow<'_, str>> {
    match duration(cell) {
        None if is_plain(cell) => Err(format!(
            "{} has no unit, but other weights are durations; write all in one way",
            quoted(cell)
        )),
        length => Ok(length.map_or(cell.into(), |length| length.to_string().into())),
    }
}

/// A table with its durations as numbers, if it has no other weights. Beside those, times are names.
pub(super) fn as_numbers(grid: Grid, notes: &mut Vec<String>) -> Result<Grid> {
    // Rows and columns may be numbered.
    let cells = || {
        grid.filled_rows(0)
            .skip(1)
            .flat_map(|row| row.filled().skip(1))
            .map(|(_, cell)| cell)
    };
    let note = (grid.contains(':') && !cells().any(is_plain)).then(|| cells().find_map(note));
    let Some(note) = note.flatten() else {
        return Ok(grid);
    };
    let (first_row, first_column) = (
        || grid.filled_rows(0).take(1).flat_map(|row| row.filled()),
        || grid.filled_rows(0).flat_map(|row| row.filled().take(1)),
    );
    let is_mixed = |cells: Vec<(usize, &str)>| {
        cells.iter().any(|(_, cell)| is_plain(cell))
            && cells.iter().any(|(_, cell)| duration(cell).is_some())
    };
    if is_mixed(first_row().collect()) || is_mixed(first_column().collect()) {
        return Ok(grid);
    }
    notes.push(note);
    grid.rewritten((usize::MAX, usize::MAX), |_, cell| {
        duration(cell).map(|length| length.to_string())
    })
}
