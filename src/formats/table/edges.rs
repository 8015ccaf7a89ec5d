//! Tables that list edges, or the arcs of an event graph.

use super::edge_columns::{TRANSIT, counts_rows, says_undirected};
use super::edge_header::{EdgeHeader, Evidence};
use super::grid::{Grid, Row};
use super::marks::{Marks, is_weight};
use super::nodes::Nodes;
use super::totals;
use crate::formats::arcs::finite_delay;
use crate::formats::columns::Header;
use crate::formats::columns::heading::Heading;
use crate::formats::columns::roles::{CARRIERS, COST, DELAY, FROM, LIMIT, MINIMUM, TO, TOKENS};
use crate::formats::draft::{Context, Draft, finite};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number::parse_entry;
use crate::plural::counted;
use crate::timing::{Column, exact_decimal};
use crate::{Number, Semiring};

pub(super) fn read(
    mut grid: Grid,
    mut found: EdgeHeader,
    semiring: Semiring,
    context: &mut Context<'_>,
) -> Result<Draft> {
    if context.timed && found.evidence == Evidence::Order {
        found = found.with_causes();
    }
    context.notes.extend(found.first_row_note(&grid));
    if !context.unweighted && !grid.is_records {
        context.notes.extend(found.skip_units(&grid));
        let (start, ends) = (found.header.start, [found.from, found.to]);
        grid = totals::without_last_edge(grid, start, ends, &mut context.notes)?;
    }
    check_shape(&grid, &mut found, context)?;
    let header = found.with_roles(&grid, context)?;
    describe(&grid, &header, context);
    let draft = edges(&grid, &header, semiring, context)?;
    match draft.nodes {
        0 => Err(ReadError::new(
            "the list of edges is empty: a system needs at least one node",
        )),
        _ => Ok(draft),
    }
}

/// Refuses rows that do not suit the header, and gives it an empty heading for each further column.
fn check_shape(grid: &Grid, found: &mut EdgeHeader, context: &Context<'_>) -> Result<()> {
    let (mut rows, is_told) = (found.header.rows(grid), !context.options.columns.is_empty());
    let mut width = rows.clone().map(|row| row.end()).max().unwrap_or(0);
    if found.is_written() {
        found.header.check_widths(grid)?;
    } else {
        let most = found.to
            + if context.timed || context.unweighted {
                3
            } else {
                2
            };
        if let Some(row) = rows
            .clone()
            .find(|row| row.end() > most)
            .filter(|_| !is_told)
        {
            let wanted = if context.timed {
                "from, to, delay and tokens"
            } else {
                "from, to and weight"
            };
            return Err(row.error(format!("this row has more cells than {wanted}; add a header, or number the columns with --columns")));
        }
        width = width.max(found.to + 2);
    }
    if context.timed && found.evidence == Evidence::Order && !is_told && found.has_unlike_ends(grid)
    {
        let cause = "this column has only numbers and the one before it only names, so they are hardly the ends of arcs; give each end a column of its own, below the headings `from` and `to`";
        return Err(rows.next().map_or_else(
            || ReadError::new(cause),
            |row| row.cell_error(found.to, cause),
        ));
    }
    let headings = &mut found.header.headings;
    headings.resize(headings.len().max(width), Heading::default());
    Ok(())
}

fn edges(
    grid: &Grid,
    header: &Header,
    semiring: Semiring,
    context: &mut Context<'_>,
) -> Result<Draft> {
    let (is_timed, ends) = (
        context.timed,
        [FROM, TO].map(|role| header.column(role).unwrap_or_default()),
    );
    let weights = header.column(DELAY).filter(|_| !context.unweighted);
    let counts = header.column(TOKENS).filter(|_| is_timed);
    // A remark beside the table may stand below its last row.
    let is_remark = |row: &Row<'_>| {
        let is_beside = |(column, _): (usize, _)| {
            header.headings[column].text.is_empty() && header.role(column).is_none()
        };
        row.cell(ends[0]).is_empty() && row.filled().all(is_beside)
    };
    let rows = header.rows(grid).filter(|row| !is_remark(row));
    let cells = rows.clone().flat_map(|row| {
        weights
            .into_iter()
            .chain(counts)
            .map(move |column| (row, column))
    });
    let marks = Marks::of(cells, grid.separator, context)?;
    let notation = weights
        .map(|column| header.notation(grid, column))
        .unwrap_or_default();
    let others: Vec<_> = (0..)
        .zip(&header.headings)
        .filter(|(column, heading)| !heading.text.is_empty() || header.role(*column).is_some())
        .filter(|(column, _)| !ends.contains(column) && ![weights, counts].contains(&Some(*column)))
        .collect();

    let mut draft = context
        .draft(semiring, 0, grid.len())
        .map_err(ReadError::new)?;
    let headings = header.headings.iter().map(|heading| &*heading.text);
    let has_own_header = headings.eq(["from", "to", "weight"]);
    let mut nodes = Nodes::of(grid, rows.clone(), ends, has_own_header, context)?;
    let mut node = |cell, draft: &mut Draft, context: &mut Context<'_>| {
        let node = nodes.index(cell)?;
        context.grow(draft, node.saturating_add(1)).map(|()| node)
    };
    for name in &grid.nodes {
        node(name, &mut draft, context).map_err(ReadError::new)?;
    }
    // The row of each arc, for the columns that travel with it.
    let (mut arc_rows, mut undirected) = (Vec::new(), 0);
    for row in rows {
        let [from, to] = ends.map(|end| {
            let cell = row
                .given(end)
                .ok_or_else(|| "an end of this edge is missing".to_owned());
            cell.and_then(|cell| node(cell, &mut draft, context))
                .map_err(|cause| row.cell_error(end, cause))
        });
        let (from, to) = (from?, to?);
        let weight = match weights {
            Some(column) if row.lacks(column) && !is_timed => {
                return Err(row.error("this edge has no weight: a row is from, to, weight"));
            }
            Some(column) => {
                let column = if grid.is_records {
                    own_weight(header, row, column, context)
                } else {
                    column
                };
                let weight = marks.plain(row.cell(column)).and_then(|text| {
                    match context.time_below(notation, &text)? {
                        entry if is_timed => finite_delay(entry, &text).map(Some),
                        entry => finite(semiring, entry)
                            .map_err(|cause| format!("{} {cause}", quoted(&text))),
                    }
                });
                weight.map_err(|cause| row.cell_error(column, cause))?
            }
            None => Some(Number::ZERO).filter(|_| !says_no_edge(header, row)),
        };
        let count = match counts.and_then(|column| Some((column, row.given(column)?))) {
            Some((column, cell)) => marks
                .plain(cell)
                .and_then(|text| context.tokens(&mut draft, &text))
                .map_err(|cause| row.cell_error(column, cause))?,
            None => draft.token_parts.get(),
        };
        let is_undirected = from != to
            && others
                .iter()
                .any(|&(column, heading)| says_undirected(row, column, heading));
        undirected += usize::from(is_undirected);
        for &ends in &[(from, to), (to, from)][..1 + usize::from(is_undirected)] {
            match weight.clone() {
                Some(delay) if is_timed => context.arc(&mut draft, ends, delay, count),
                weight => context.add_edge(&mut draft, ends.0, ends.1, weight),
            }
            .map_err(|cause| row.error(cause))?;
            arc_rows.extend((is_timed && !others.is_empty()).then_some(row));
        }
    }
    if undirected > 0 {
        context.remarks.is_undirected = true;
        context.notes.push(format!(
            "the input marks {} as undirected, and each is read in both directions",
            counted(undirected, "edge")
        ));
    }
    let carried = others.iter().filter(|_| is_timed);
    draft.columns = carried
        .map(|&(column, _)| carry(grid, header, &arc_rows, column, context))
        .collect();
    draft.labels = nodes.into_labels(&mut context.notes)?;
    Ok(draft)
}

/// The column of an edge's weight, where one edge may call it `weight` and the next `delay`.
fn own_weight(header: &Header, row: Row<'_>, usual: usize, context: &Context<'_>) -> usize {
    if row.given(usual).is_some() || context.options.columns.of(DELAY).is_some() {
        return usual;
    }
    let given = header
        .free()
        .filter(|(column, _)| row.given(*column).is_some());
    let ranked = given.filter_map(|(column, heading)| Some((heading.rank(DELAY)?, column)));
    ranked.min().map_or(usual, |(_, column)| column)
}

/// Records which columns are read, and notes what a user may not expect of that.
fn describe(grid: &Grid, header: &Header, context: &mut Context<'_>) {
    context.describe(true, grid.place);
    let Some(weights) = header.column(DELAY).filter(|_| !context.unweighted) else {
        return;
    };
    let (mut read, mut rows) = (header.read(grid), header.rows(grid));
    let (heading, is_timed) = (&header.headings[weights], context.timed);
    let (is_told, is_written) = (
        !context.options.columns.is_empty(),
        !heading.text.is_empty(),
    );
    let weight = if is_timed { "delay" } else { "weight" };
    for (role, _) in read
        .taken
        .iter_mut()
        .filter(|(role, _)| *role == DELAY.name)
    {
        *role = weight;
    }
    read.left_out
        .retain(|name| !(grid.is_records && name == "dir"));
    if !is_timed && let Some(place) = read.taken.iter().position(|(role, _)| *role == TOKENS.name) {
        read.left_out.push(read.taken.remove(place).1);
    }

    let is_tokens =
        |heading: &Heading| heading.rank(TOKENS).is_some() || heading.is_one_of(TRANSIT);
    let has_tokens =
        header.free().any(|(_, heading)| is_tokens(heading)) || header.column(TOKENS).is_some();
    let is_count = || {
        is_written
            && heading.rank(DELAY).is_none()
            && !heading.is_one_of(CARRIERS)
            && rows.clone().nth(2).is_some()
            && counts_rows(header, grid, weights)
    };
    let remark = match () {
        _ if has_tokens && !is_timed => Some(
            "; the tokens are not used, so every edge counts as one step; `mpx timing` uses them",
        ),
        // The note on the tokens says more.
        _ if is_told || (is_timed && !header.is_settled(TOKENS)) => None,
        _ if !read.left_out.is_empty() => Some("; other columns are not used"),
        _ => is_count().then_some(", though it only counts the rows"),
    };
    let shown = heading.shown(weights);
    context
        .notes
        .extend(remark.map(|remark| format!("the {weight}s are in the column {shown}{remark}")));
    let is_blank = |row: &Row<'_>| {
        header
            .column(TOKENS)
            .is_some_and(|column| row.given(column).is_none())
    };
    context.notes.extend(match () {
        _ if !is_timed => None,
        _ if !is_written && !is_told => Some("no header names the columns, so they are read as from, to, delay and tokens".into()),
        _ if !header.is_settled(TOKENS) && grid.is_in_memory && read.left_out.is_empty() => None,
        _ if !header.is_settled(TOKENS) => Some("no column is named `tokens`, so every arc has one token; --columns tokens=COLUMN names one".into()),
        _ => rows.find(is_blank).filter(|_| !grid.is_records).map(|row| format!("an arc whose tokens are left empty has one, as on {}; for none, write 0", row.place())),
    });
    let assumed = if is_timed && header.column(TOKENS).is_none() {
        "; one token on each arc"
    } else {
        ""
    };
    let is_usual =
        |(role, name): &(&str, String)| *role == weight || name.eq_ignore_ascii_case(role);
    context.description +=
        &match read.left_out.is_empty() && assumed.is_empty() && read.taken.iter().all(is_usual) {
            true => format!(", {weight}s from {shown}"),
            false => format!(" ({read}{assumed})"),
        };
    context.columns = Some(read);
}

/// Whether a row whose weight is not wanted has a written mark for no edge in its place.
fn says_no_edge(header: &Header, row: Row<'_>) -> bool {
    let is_weight = |(column, heading): &(usize, &Heading)| {
        heading.name == "weight" || (heading.text.is_empty() && Some(*column) > header.column(TO))
    };
    let cell = header
        .free()
        .find(is_weight)
        .and_then(|(column, _)| row.given(column));
    cell.is_some_and(|cell| {
        parse_entry(cell).is_ok_and(|entry| entry.is_none_or(|weight| !weight.is_finite()))
    })
}

/// A further column of an event graph. Its numbers are written plainly, whatever their file does.
fn carry(
    grid: &Grid,
    header: &Header,
    rows: &[Row<'_>],
    column: usize,
    context: &Context<'_>,
) -> Column {
    let role = header.role(column);
    let is_numeric = role.is_some_and(|role| [COST, LIMIT, MINIMUM].contains(&role));
    let (cells, mut trial) = (rows.iter().map(|&row| (row, column)), context.fresh());
    let marks = is_numeric
        .then(|| Marks::of(cells, grid.separator, &mut trial).ok())
        .flatten();
    let marks = marks.filter(|_| trial.notes.is_empty());
    let cell = |row: &Row<'_>| match row.given(column).unwrap_or_default() {
        // Doubt about a decimal mark matters only to whoever uses these numbers, and who then refuses them.
        cell if is_numeric && marks.is_none() && cell.contains([',', '.']) && is_weight(cell) => {
            format!("{cell} (ambiguous without --decimal)")
        }
        cell if (marks.is_some() || (grid.is_sheet && cell.contains("e-"))) && is_weight(cell) => {
            let plain = marks.map_or(Ok(cell.into()), |marks| marks.plain(cell));
            let number = plain
                .and_then(|text| parse_entry(&text))
                .ok()
                .flatten()
                .filter(Number::is_finite);
            number
                .and_then(|number| exact_decimal(&number))
                .unwrap_or_else(|| cell.to_owned())
        }
        cell => cell.to_owned(),
    };
    Column::new(
        role.map_or(&*header.headings[column].text, |role| role.name),
        rows.iter().map(cell),
    )
}
