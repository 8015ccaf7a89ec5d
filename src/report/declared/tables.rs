//! The tables that the fields of a report make up.

use std::iter;

use super::datum::{Datum, integer, text};
use super::field::{Column, Field, RowKind};
use super::report::Declared;
use super::rows::{Heading, Rows};

/// A column's heading, and its cells from the first row on.
type Cells<'r> = (Heading, Box<dyn Iterator<Item = Datum<'r>> + 'r>);

/// The table of `--csv`: the rows that the last leading field asks for, or else one row. Each says
/// which input it is about, and repeats the fields that have one value.
pub(crate) fn csv_rows<R: Declared>(report: &R) -> Rows<'_> {
    let (only, origin) = (report.selected(), report.origin());
    let fields = Vec::from_iter(report.present());
    let leader = fields.iter().rfind(|field| field.leads(report, only));
    let mut table = match leader.and_then(|field| field.table) {
        Some(table) => table(report),
        None => {
            let is_shown = |field: &&Field<R>| field.per.is_none() || field.leads(report, only);
            let kind = leader.and_then(|field| field.per).unwrap_or_default();
            assembled(
                report,
                kind,
                &Vec::from_iter(fields.iter().filter(is_shown)),
            )
        }
    };
    if table.stands_alone {
        return table;
    }
    let file = origin.file.as_deref().filter(|&file| file != "-");
    let input = move |row: Vec<_>| {
        let [file, name] = [file, report.name()].map(|name| name.map_or(Datum::Null, text));
        let place = integer(origin.place.unwrap_or(1));
        [file, name, place].into_iter().chain(row).collect()
    };
    let mut rows = Rows::new(&["file", "name", "instance"], &[], table.rows.map(input));
    rows.heading.append(&mut table.heading);
    rows
}

/// The table of the field with this name, or that of all fields for this kind of row.
pub(crate) fn named_rows<'r, R: Declared>(report: &'r R, name: &str) -> Option<Rows<'r>> {
    let fields = R::fields();
    let is_named = |field: &&Field<R>| field.name == name || field.per == Some(name);
    let named = fields.iter().filter(is_named);
    let named = Vec::from_iter(named.filter(|field| (field.is_given)(report)));
    Some(match named.first()? {
        Field {
            table: Some(table), ..
        } => table(report),
        first => assembled(report, first.per.unwrap_or_default(), &named),
    })
}

/// The columns of the fields that have one value for the whole input, each with that value.
pub(crate) fn single_cells<R: Declared>(report: &R) -> Vec<(Heading, Datum<'_>)> {
    let fields = report.present().filter(|field| field.per.is_none());
    let cell = |column: Column<R>| {
        let heading = Heading::new(column.name, column.has_decimals);
        (heading, single_cell(report, &column))
    };
    fields.flat_map(|field| field.columns).map(cell).collect()
}

/// A value that every row can have a copy of, for which a list becomes text.
fn single_cell<'r, R: Declared>(report: &'r R, column: &Column<R>) -> Datum<'r> {
    match (column.get)(report).unwrap_or_default() {
        long @ (Datum::List(_) | Datum::Object(_)) => {
            text(Rows::cell(long, &|node| report.label(node)))
        }
        datum => datum,
    }
}

/// The rows of one kind: their keys, the plain columns of these fields, and then their quantities.
pub(super) fn assembled<'r, R: Declared>(
    report: &'r R,
    kind: &str,
    fields: &[&Field<R>],
) -> Rows<'r> {
    let found = R::row_kinds().into_iter().find(|own| own.name == kind);
    let RowKind {
        keys,
        within,
        carried,
        ..
    } = found.unwrap_or(RowKind::new("", []));
    let cells = |column: &Column<R>, per: Option<&str>| -> Option<Cells<'r>> {
        let datum = || (column.get)(report).unwrap_or_default();
        let cells: Box<dyn Iterator<Item = Datum<'r>>> = match (per, within) {
            (None, _) => {
                let datum = single_cell(report, column);
                Box::new(iter::repeat_with(move || datum.copied()))
            }
            (Some(per), _) if per == kind => datum().items(),
            (Some(per), Some((other, place))) if per == other => {
                let items = Vec::from_iter(datum().items());
                Box::new((0..).map_while(move |row| Some(items.get(place(report, row))?.copied())))
            }
            _ => return None,
        };
        Some((Heading::new(column.name, column.has_decimals), cells))
    };
    let is_single = kind.is_empty();
    let keys = keys
        .iter()
        .filter_map(|key| cells(key, (!is_single).then_some(kind)));
    let columns = fields
        .iter()
        .flat_map(|field| field.columns.iter().map(|column| (column, field.per)));
    let mut columns = Vec::from_iter(columns.filter_map(|(column, per)| cells(column, per)));
    columns.sort_by_key(|(heading, _)| heading.has_decimals);
    for column in carried(report) {
        // Beside a column of the report with the same name, that of the input is told apart.
        let is_taken = columns
            .iter()
            .any(|(heading, _)| heading.name == column.name());
        let name = format!("{}{}", if is_taken { "input." } else { "" }, column.name());
        columns.push((
            Heading::new(&name, false),
            Box::new((0..).map(|row| text(column.cell(row)))),
        ));
    }
    let (heading, mut cells): (Vec<_>, Vec<_>) = keys.chain(columns).unzip();
    // The first key ends the table. A column that is null, as with a deadlock, has empty cells.
    let rows = iter::from_fn(move || {
        let (first, rest) = cells.split_first_mut()?;
        let first = first.next()?;
        let rest = rest
            .iter_mut()
            .map(|cells| cells.next().unwrap_or_default());
        Some(iter::once(first).chain(rest).collect())
    });
    Rows {
        heading,
        rows: Box::new(rows.take(if is_single { 1 } else { usize::MAX })),
        stands_alone: false,
        is_decimal: false,
    }
}
