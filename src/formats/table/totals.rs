//! The margins of a pivot table, which are no node.
//!
//! Their names differ with the language, but their numbers do not: a last row that holds the sums of
//! the columns is a margin. Means, maxima and minima occur in ordinary matrices too, so they count only
//! under a name that says so.

use super::grid::{Grid, Row};
use super::marks::{is_time, is_weight, reading};
use super::names::folded;
use crate::Number;
use crate::formats::DecimalMark;
use crate::formats::error::{Result, quoted};
use crate::formats::number::parse_entry;

/// Names that no node has.
#[rustfmt::skip]
const TOTALS: [&str; 18] = [
    "total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtergebnis", "somme",
    "totalgénéral", "suma", "totalgeneral", "totale", "totaal", "итого", "合计", "总计", "合計", "総計",
];
/// Names that a node may have as well.
const SUMMARIES: [&str; 9] = [
    "all", "σ", "∑", "計", "mean", "average", "avg", "max", "min",
];

fn number(cell: &str) -> Option<Number> {
    let entry = parse_entry(cell)
        .ok()
        .or_else(|| parse_entry(&reading(cell, DecimalMark::Comma)?).ok())?;
    entry.filter(|number| number.as_small().is_some())
}

/// What a margin may hold. Sums come first, then means, then maxima and minima.
#[derive(Clone, Copy)]
enum Summary {
    Sum = 1,
    Mean = 2,
    Any = 4,
}

/// Whether the last cell sums up the others, within the rounding of floats or of its last decimal place.
fn sums_up(cells: &[&str], summary: Summary) -> bool {
    let Some((last, cells)) = cells.split_last() else {
        return false;
    };
    let numbers: Vec<Number> = cells.iter().filter_map(|cell| number(cell)).collect();
    let Some(total) = number(last) else {
        return numbers.is_empty() || cells.iter().any(|cell| cell.to_lowercase().contains("inf"));
    };
    let add = |sum: Number, number: &Number| Some(sum.plus(number)).filter(|sum| sum.bits() < 256);
    let sum = numbers.iter().try_fold(Number::ZERO, add);
    let mean = sum
        .as_ref()
        .and_then(|sum| sum.checked_div(&numbers.len().into()));
    let summaries = [
        sum,
        mean,
        numbers.iter().max().cloned(),
        numbers.iter().min().cloned(),
    ];
    let places = last
        .rsplit_once(['.', ','])
        .map(|(_, places)| places.len())
        .filter(|places| (2..9).contains(places));
    let rounding = places.map_or(Number::ZERO, |places| {
        Number::fraction(cells.len() as i128 + 1, 2 * 10_i128.pow(places as u32))
    });
    let tolerance = total.abs().over(&1_000_000_000.into()).plus(&rounding);
    summaries[..summary as usize]
        .iter()
        .flatten()
        .any(|value| value.minus(&total).abs() <= tolerance)
}

/// The table without its row and column of totals.
pub(super) fn without(grid: Grid, notes: &mut Vec<String>) -> Result<Grid> {
    let Some(last) = grid.filled_rows(0).next_back() else {
        return Ok(grid);
    };
    let (left, row_name) = last.filled().next().unwrap_or_default();
    // Columns of remarks may follow the weights.
    let last_weight = |row: Row<'_>| row.filled().rfind(|(_, cell)| is_weight(cell)).unzip().0;
    let end = grid.rows(0).filter_map(last_weight).max().unwrap_or(0) + 1;
    let is_body = |row: &Row<'_>| {
        !row.cell(left).is_empty()
            && is_weight(row.cell(left + 1))
            && is_weight(row.cell(end - 1))
            && !row.lacks(end - 1)
    };
    let mut body: Vec<Row<'_>> = grid.filled_rows(0).rev().take_while(is_body).collect();
    body.reverse();
    let header = grid
        .filled_rows(0)
        .rev()
        .nth(body.len())
        .filter(|_| body.len() > 1 && end > left + 2);
    let is_in = |names: &[&str], name: &str| names.contains(&folded(name).as_str());
    let total = grid
        .rows(0)
        .map(|row| row.cell(left))
        .find(|name| !is_weight(name) && is_in(&TOTALS, name));
    let kept_note = |name| {
        format!(
            "{} is read as a node; if it holds totals or means, delete its row and column",
            quoted(name)
        )
    };
    let Some(header) = header else {
        notes.extend(total.map(kept_note));
        return Ok(grid);
    };
    let column_name = header.cell(end - 1 - usize::from(header.lacks(last.width - 1)));
    let is_named = |name: &str| is_in(&TOTALS, name) || is_in(&SUMMARIES, name);
    let (rows, columns) = (body.len(), end - left - 1);
    // `C` and `M3` go on a series of nodes, one entry is its own sum, and equal entries their own mean.
    let is_varied = last
        .filled()
        .skip(2)
        .any(|(_, cell)| cell != last.cell(left + 1));
    let may_be_margin = |name: &str, cells: usize| {
        is_named(name)
            || (name.chars().count() > 1
                && !name.contains(char::is_numeric)
                && cells > 2
                && is_varied)
    };
    let margins = |unnamed: Summary| {
        let summary = |name| {
            if is_named(name) {
                Summary::Any
            } else {
                unnamed
            }
        };
        // The mean in the corner is not that of the means beside it.
        let corner = |name| usize::from(rows == columns && !matches!(summary(name), Summary::Sum));
        let down = |column| body.iter().map(|row| row.cell(column)).collect::<Vec<_>>();
        let across = |row: &Row<'_>| {
            sums_up(
                &(left + 1..end)
                    .map(|column| row.cell(column))
                    .collect::<Vec<_>>(),
                summary(column_name),
            )
        };
        (
            may_be_margin(row_name, rows)
                && (left + 1..end - corner(row_name))
                    .all(|column| sums_up(&down(column), summary(row_name))),
            may_be_margin(column_name, columns)
                && body[..rows - corner(column_name)].iter().all(across),
        )
    };
    let (has_row, has_column) = margins(Summary::Sum);
    let is_square = rows - usize::from(has_row) == columns - usize::from(has_column);
    let (sides, name) = match (has_row, has_column) {
        (true, true) if is_square || is_named(row_name) => ("row and column", row_name),
        (true, false) if is_square => ("row", row_name),
        (false, true) if is_square => ("column", column_name),
        _ if is_in(&TOTALS, row_name) || is_in(&TOTALS, column_name) => {
            return Err(last.error("the last row or column is named like totals, and mpx cannot confirm that; delete it, or keep it as a node with --labels both"));
        }
        _ => {
            let means = || (margins(Summary::Mean) == (true, true)).then_some(row_name);
            notes.extend(total.or_else(means).map(kept_note));
            return Ok(grid);
        }
    };
    notes.push(format!(
        "the totals in the last {sides}, {}, are no node; --labels both keeps them as one",
        quoted(name)
    ));
    let kept = (
        last.line + usize::from(!has_row),
        if has_column { end - 1 } else { usize::MAX },
    );
    // A header without a corner cell has its names one column to the left.
    let short = header
        .lacks(end - 1)
        .then(|| column_name.to_owned())
        .filter(|_| has_column);
    grid.rewritten(kept, |_, cell| {
        short
            .as_ref()
            .filter(|name| *name == cell)
            .map(|_| String::new())
    })
}

/// A list of edges, from the row `start` on, without a last row of totals. That is a row whose ends are
/// empty or say so, and which sums up a column or could be no edge.
pub(super) fn without_last_edge(
    grid: Grid,
    start: usize,
    ends: [usize; 2],
    notes: &mut Vec<String>,
) -> Result<Grid> {
    let Some(last) = grid.filled_rows(start).next_back() else {
        return Ok(grid);
    };
    let is_total = |cell: &str| TOTALS.contains(&folded(cell).as_str());
    let names = ends.map(|end| last.given(end));
    let above = || {
        grid.filled_rows(start)
            .take_while(|row| row.line < last.line)
    };
    let is_node = |name| above().any(|row| ends.iter().any(|&end| row.cell(end) == name));
    if names
        .iter()
        .flatten()
        .any(|&name| !is_total(name) || is_node(name))
    {
        return Ok(grid);
    }
    let is_sum = |(column, cell)| {
        let cells = grid.filled_rows(start).map(|row| row.cell(column));
        is_time(cell) && sums_up(&cells.collect::<Vec<_>>(), Summary::Sum)
    };
    let is_named = last.filled().any(|(_, cell)| is_total(cell));
    let is_no_edge = is_named && names.contains(&None);
    if !is_no_edge && !last.filled().any(is_sum) {
        let kept = names[0].map(quoted);
        notes.extend(kept.map(|name| {
            format!("{name} is read as a node; if it holds totals or means, delete its row")
        }));
        return Ok(grid);
    }
    notes.push(format!(
        "{} is passed over as a row of totals",
        last.place()
    ));
    let end = last.line;
    grid.rewritten((end, usize::MAX), |_, _| None)
}
