//! Flow shops: a table of processing times with a row for each job, or one of Taillard's files.

use std::collections::HashSet;

use crate::Number;
use crate::formats::columns::heading::{Heading, unit_in};
use crate::formats::columns::roles::{FROM, TO};
use crate::formats::columns::{Header, Row, Table};
use crate::formats::draft::Context;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::table::marks::is_weight;
use crate::formats::time::{Time, joined};
use crate::formats::{Labels, ReadOptions, Source};
use crate::timing::{EventGraph, FlowShop, Notation};

/// Headings of the column that names the jobs, or the machines, and of sums.
const JOB: &str = "job jobs jobno jobnumber jobname name part partno partnumber product order orderno ordernumber \
    item task no nr number sku code article lot batch auftrag artikel";
const MACHINE: &str = "machine machines station stage maschine";
const TOTAL: &str = "total totals sum totaltime summe gesamt";
/// Columns that tables of jobs often have, and that are no machines.
const NO_MACHINE: &str = "due duedate deadline release releasedate priority weight quantity qty";

/// Each shop of the file, or why it cannot be used.
pub(super) fn of_taillard(
    shops: Vec<Result<Vec<Vec<Number>>>>,
    context: &mut Context<'_>,
) -> Result<Vec<Result<EventGraph>>> {
    let options = context.options;
    if options.transpose {
        return Err(ReadError::new(
            "Taillard's files have a row for each machine, and need no --transpose",
        ));
    }
    let mut notation = Notation::default();
    notation.unit = options.unit;
    let shop = |times: Result<_>| graph(FlowShop::new(times?), notation, options);
    context.description =
        "a flow shop in Taillard's format, with the jobs in the file's order".into();
    Ok(shops.into_iter().map(shop).collect())
}

pub(super) fn of_table(source: Source<'_>, context: &mut Context<'_>) -> Result<EventGraph> {
    let options = context.options;
    if !options.columns.is_empty() {
        return Err(ReadError::new(
            "--columns is for a list of arcs; a flow shop has a column for each machine, in their order",
        ));
    }
    let mut table = Table::read(source, options, &[], &[])?;
    settle_header(&mut table, options.labels)?;
    let [row_noun, column_noun] = match options.transpose {
        true => ["machine", "job"],
        false => ["job", "machine"],
    };
    let names = name_column(&table, options)?;
    let mut description =
        format!("a flow shop, with a row for each {row_noun} and a column for each {column_noun}");
    take_units(&mut table, names);
    let columns = time_columns(&table, names, &mut description)?;
    check_cells(&table, &columns)?;
    let cells = columns.iter().map(|&column| table.times(column));
    let cells: Vec<Vec<Option<Time>>> = cells.collect::<Result<_>>()?;
    let notation = notation(&cells, options)?;

    let (mut row_names, mut times) = (Vec::new(), Vec::new());
    for (index, row) in table.rows().enumerate() {
        let name = names.map_or("", |column| row.cell(column));
        if Heading::new(name).is_one_of(TOTAL) {
            description += &format!("; the row {} is left out", quoted(name));
            continue;
        }
        let time = |(&column, cells): (&usize, &Vec<Option<Time>>)| {
            processing_time(row, column, cells[index].clone(), notation)
        };
        times.push(
            columns
                .iter()
                .zip(&cells)
                .map(time)
                .collect::<Result<Vec<_>>>()?,
        );
        row_names.push(name);
    }
    let heading = |&column: &usize| without_unit(&table.header.headings[column]);
    let (mut jobs, mut machines) = (row_names, columns.iter().map(heading).collect::<Vec<_>>());
    if options.labels.is_none() && !options.transpose && jobs.iter().all(|name| is_machine(name)) {
        return Err(ReadError::new(
            "the rows are named like machines, but a row is a job. If the rows are machines, add \
             --transpose; if they are jobs, --labels both",
        ));
    } else if options.transpose {
        std::mem::swap(&mut jobs, &mut machines);
        let job = |job: usize| times.iter().map(|row| row[job].clone()).collect();
        times = (0..jobs.len()).map(job).collect();
    }
    let shop = FlowShop::new(times).and_then(|shop| {
        let or_numbered = |names: &[&str], numbered: &[String]| {
            let name = |(&name, other): (&&str, &String)| {
                if name.is_empty() { other } else { name }.to_owned()
            };
            names.iter().zip(numbered).map(name).collect()
        };
        let (jobs, machines) = (
            or_numbered(&jobs, shop.jobs()),
            or_numbered(&machines, shop.machines()),
        );
        shop.with_names(jobs, machines)
    });
    context.description = description;
    context.notes.append(&mut table.notes);
    graph(shop, notation, options)
}

fn graph(
    shop: std::result::Result<FlowShop, crate::Error>,
    notation: Notation,
    options: &ReadOptions,
) -> Result<EventGraph> {
    if options.min_plus {
        return Err(ReadError::new(super::NOT_MIN_PLUS));
    }
    let refused = |error: crate::Error| ReadError::new(error.to_string());
    let shop = options.model.bound_shop(shop.map_err(refused)?)?;
    Ok(shop.event_graph().map_err(refused)?.with_notation(notation))
}

fn is_time(cell: &str) -> bool {
    is_weight(cell) || Time::duration(cell).is_some()
}

/// Whether a name is such as `M1` or `Machine 2`.
fn is_machine(name: &str) -> bool {
    let word = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    word.len() < name.len() && ["m", "machine"].contains(&word.trim().to_lowercase().as_str())
}

fn names_jobs(heading: &Heading) -> bool {
    heading.is_one_of(JOB) || heading.text.eq_ignore_ascii_case("id")
}

/// Gives the units of a row below the headings to those, if it has nothing else.
fn take_units(table: &mut Table, names: Option<usize>) {
    let Some(row) = table.grid.rows(table.header.start).next() else {
        return;
    };
    let cells = row.filled().filter(|&(column, _)| Some(column) != names);
    let units = Vec::from_iter(
        cells.map(|(column, cell)| (column, unit_in(cell.trim_matches(['(', ')', '[', ']'])))),
    );
    let is_unit = |&(column, notation): &(usize, Notation)| {
        notation.unit.is_some() && is_word(row.cell(column))
    };
    if units.is_empty() || !units.iter().all(is_unit) {
        return;
    }
    for (column, notation) in units {
        if let Some(heading) = table.header.headings.get_mut(column) {
            heading.notation = notation;
        }
    }
    table.header.start += 1;
}

/// Refuses a cell without a digit in words that suit a shop, where nothing is infinite or missing.
fn check_cells(table: &Table, columns: &[usize]) -> Result<()> {
    for row in table.rows() {
        let is_word = |&&column: &&usize| is_word(row.cell(column));
        if let Some(&column) = columns.iter().find(is_word) {
            return Err(no_time(row, column));
        }
    }
    Ok(())
}

fn is_word(cell: &str) -> bool {
    !cell.is_empty() && !cell.contains(char::is_numeric)
}

fn no_time(row: Row<'_>, column: usize) -> ReadError {
    let cause = format!(
        "a processing time is a number, 0 or more, but {} is not; an empty cell skips a machine",
        quoted(row.cell(column))
    );
    row.cell_error(column, cause)
}

/// Headings may be numbers, as in `job,1,2,3`. The corner tells them from times, or else `--labels`.
fn settle_header(table: &mut Table, labels: Option<Labels>) -> Result<()> {
    if table.grid.is_in_memory {
        table.header = Header::new(table.grid.row(0), 1);
        return Ok(());
    }
    let first = table.rows().next();
    let first = first.ok_or_else(|| ReadError::new("the table has no processing times"))?;
    if table.others().any(|(_, heading)| !heading.is_empty()) {
        return Ok(());
    }
    let (start, margin) = (table.header.start, table.grid.margin(table.header.start));
    // The heading of a lone machine, beside an empty corner, was taken for a title.
    let above = start.checked_sub(1).map(|above| table.grid.row(above));
    if let Some(above) = above.filter(|row| row.cell(margin).is_empty() && row.end() == first.end())
    {
        table.header = Header::new(above, start);
        return Ok(());
    }
    let corner = Heading::new(first.cell(margin));
    let has_names = || {
        table
            .rows()
            .any(|row| !row.cell(margin).is_empty() && !is_time(row.cell(margin)))
    };
    let is_header = match labels {
        Some(labels) => matches!(labels, Labels::Row | Labels::Both),
        None if names_jobs(&corner) || corner.is_one_of(MACHINE) => true,
        None if corner.text.is_empty() && has_names() => true,
        None if first.is_counting() && (corner.text.is_empty() || first.filled().count() > 2) => {
            return Err(first.error(
                "these numbers may be names or processing times; say which with --labels row, \
                 --labels both, or --labels none",
            ));
        }
        None => false,
    };
    if is_header {
        table.header = Header::new(first, start + 1);
        table.header.check_widths(&table.grid)?;
    }
    Ok(())
}

/// The column that names the rows: one that is headed so, or else perhaps the first that holds anything.
fn name_column(table: &Table, options: &ReadOptions) -> Result<Option<usize>> {
    let headed = table.header.headings.iter().position(names_jobs);
    if headed.is_some() && options.labels.is_none() {
        return Ok(headed);
    }
    let column = table.grid.margin(table.header.start);
    let Some(heading) = table.header.headings.get(column) else {
        return Ok(None);
    };
    let cells = || {
        table
            .rows()
            .map(|row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    };
    let is_counting = |first: usize| {
        (first..)
            .zip(cells())
            .all(|(n, cell)| cell.parse() == Ok(n))
    };
    let is_corner = heading.text.is_empty() && table.others().any(|(_, text)| !text.is_empty());
    let has_names = match options.labels {
        Some(labels) => matches!(labels, Labels::Column | Labels::Both),
        None if heading.is_one_of(MACHINE) && !options.transpose => {
            return Err(ReadError::new(format!(
                "the first column is headed {}, but a row is a job. If the rows are machines, add \
                 --transpose; if they are jobs, --labels both",
                quoted(&heading.text)
            )));
        }
        None if is_corner || names_jobs(heading) || heading.is_one_of(MACHINE) => true,
        None if is_machine(&heading.text) => false,
        None if cells().count() > 2 && (0..2).any(is_counting) => {
            return Err(ReadError::new(
                "the first column counts the rows, so it may hold names or processing times; say \
                 which with --labels column or --labels none",
            ));
        }
        // One slip of the pen among times makes no names of them.
        None => 2 * cells().filter(|cell| is_time(cell)).count() < cells().count(),
    };
    Ok(has_names.then_some(column))
}

/// The columns of processing times. The `description` learns of those that are left out.
fn time_columns(
    table: &Table,
    names: Option<usize>,
    description: &mut String,
) -> Result<Vec<usize>> {
    let headings = &table.header.headings;
    let has = |role| headings.iter().any(|heading| heading.rank(role) == Some(0));
    if has(FROM) && has(TO) {
        return Err(ReadError::new(
            "this is a list of arcs, with the columns `from` and `to`; leave out --flow-shop",
        ));
    }
    let mut columns = Vec::new();
    for (column, heading) in headings.iter().enumerate() {
        let cells = || {
            table
                .rows()
                .map(|row| row.cell(column))
                .filter(|cell| !cell.is_empty())
        };
        // One slip of the pen is refused later, and so is a column of dashes.
        let is_remark = |cell: &str| {
            cell.contains(char::is_alphabetic)
                && !cell.starts_with(char::is_numeric)
                && !is_time(cell)
        };
        let has_remarks = cells().nth(1).is_some() && cells().all(is_remark);
        if Some(column) == names {
            continue;
        } else if heading.is_one_of(MACHINE) && names.is_some_and(|names| repeats(table, names)) {
            return Err(ReadError::new(format!(
                "the column {} suggests a row for each operation, but a flow shop has a row for each \
                 job and a column for each machine; pivot the table",
                quoted(&heading.text)
            )));
        } else if heading.is_one_of(TOTAL)
            || heading.is_one_of(NO_MACHINE)
            || has_remarks
            || (names.is_some() && names_jobs(heading))
        {
            *description += &format!("; the column {} is left out", quoted(&heading.text));
        } else if !heading.text.is_empty() || cells().next().is_some() {
            columns.push(column);
        }
    }
    Ok(columns)
}

/// Whether two rows have the same cell in a column.
fn repeats(table: &Table, column: usize) -> bool {
    let mut seen = HashSet::new();
    !table.rows().all(|row| seen.insert(row.cell(column)))
}

/// The one unit of all times.
fn notation(cells: &[Vec<Option<Time>>], options: &ReadOptions) -> Result<Notation> {
    let times = || cells.iter().flatten().flatten();
    let mut notation = times()
        .map(Time::notation)
        .fold(Notation::default(), joined);
    match times().find(|time| time.is_bare()) {
        Some(time) if notation.unit.is_some() && options.unit.is_none() => {
            return Err(ReadError::new(format!(
                "the time `{time}` has no unit, but others have; name it, as with --unit min or --unit s"
            )));
        }
        _ => notation.unit = options.unit.or(notation.unit),
    }
    Ok(notation)
}

fn processing_time(
    row: Row<'_>,
    column: usize,
    time: Option<Time>,
    notation: Notation,
) -> Result<Number> {
    let time = time.map_or(Number::ZERO, |time| time.within(notation));
    if row.lacks(column) {
        Err(row.error("this row is shorter than the others; an empty cell or 0 skips a machine"))
    } else if !time.is_finite() || time < Number::ZERO {
        Err(no_time(row, column))
    } else {
        Ok(time)
    }
}

/// `saw` for `saw (min)`.
fn without_unit(heading: &Heading) -> &str {
    match heading.text.split_once(['(', '[']) {
        Some((name, _)) if heading.notation.unit.is_some() => name.trim_end(),
        _ => &heading.text,
    }
}
