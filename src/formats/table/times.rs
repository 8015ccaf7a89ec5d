//! Durations as the weights of a matrix.

use super::grid::Grid;
use crate::formats::Time;
use crate::formats::draft::Context;
use crate::formats::error::Result;
use crate::formats::number::parse_entry;

/// Whether a cell is a number whose unit would be unknown beside durations.
fn is_plain(cell: &str) -> bool {
    matches!(parse_entry(cell), Ok(Some(number)) if number.is_finite() && !number.is_zero())
}

/// A table with its durations as numbers, if it has no other weights. Beside those, times are names.
pub(super) fn as_numbers(grid: Grid, context: &mut Context<'_>) -> Result<Grid> {
    let is_duration = |cell: &str| Time::duration(cell).is_some();
    // Rows and columns may be numbered.
    let inner = || {
        grid.filled_rows(0)
            .skip(1)
            .flat_map(|row| row.filled().skip(1))
            .map(|(_, cell)| cell)
    };
    if inner().any(is_plain) || !inner().any(is_duration) {
        return Ok(grid);
    }
    let is_mixed = |cells: Vec<(usize, &str)>| {
        cells.iter().any(|(_, cell)| is_plain(cell))
            && cells.iter().any(|(_, cell)| is_duration(cell))
    };
    let first_row = || grid.filled_rows(0).take(1).flat_map(|row| row.filled());
    let first_column = || grid.filled_rows(0).flat_map(|row| row.filled().take(1));
    if is_mixed(first_row().collect()) || is_mixed(first_column().collect()) {
        return Ok(grid);
    }
    let has_minutes = grid.has_minutes;
    let time = |cell: &str| {
        Time::duration(cell).map(|time| if has_minutes { time.of_day() } else { time })
    };
    for row in grid.rows(0) {
        for (column, cell) in row.filled() {
            let counted = time(cell)
                .map(|time| context.units.count(time, cell))
                .transpose();
            counted.map_err(|cause| row.cell_error(column, cause))?;
        }
    }
    let notation = context.units.notation;
    grid.rewritten((usize::MAX, usize::MAX), |_, cell| {
        Some(time(cell)?.within(notation).to_string())
    })
}
