//! Where the cells of a table come from: text, one sheet of a workbook, or a program's memory.

use std::borrow::Cow;

use super::grid::{Grid, PREAMBLE, Row};
use super::marks::is_weight;
use super::split::split;
use crate::formats::decode::{decode, is_blank};
use crate::formats::draft::Context;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::extras::Extras;
use crate::formats::remarks::Remarks;
use crate::formats::xlsx::{Sheet, Workbook};
use crate::formats::{Format, ReadOptions};

/// What holds a table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// A file: text with any separator, or a workbook.
    Bytes(&'a [u8]),
    /// Columns in memory, each with its heading. A missing value is `nan`. Errors count rows from 1.
    Columns(&'a [(String, Vec<String>)]),
    /// A graph in memory: the names of its nodes, unless the edges give them, and such columns for its edges.
    Graph(&'a [String], &'a [(String, Vec<String>)]),
}

/// The cells of a table, and what its comments add to them.
#[derive(Clone)]
pub(in crate::formats) struct Cells {
    pub(in crate::formats) grid: Grid,
    pub(in crate::formats) extras: Extras,
}

/// Whether a grid has the headings that its reader looks for, which speaks for its separator or sheet.
pub(in crate::formats) type Suits<'a> = &'a dyn Fn(&Grid) -> bool;

impl Cells {
    pub(in crate::formats) fn of_text(
        text: &str,
        context: &Context<'_>,
        suits: Suits<'_>,
    ) -> Result<Self> {
        Ok(Self {
            extras: Extras::of_text(text, context)?,
            grid: split(text, context.options, suits)?,
        })
    }

    /// The rows, each with its line, that another reader has found in `text`.
    pub(in crate::formats) fn of_rows(
        rows: impl IntoIterator<Item = (usize, impl IntoIterator<Item = impl AsRef<str>>)>,
        place: &'static str,
        text: &str,
        context: &Context<'_>,
    ) -> Result<Self> {
        let mut grid = Grid::default();
        grid.place = place;
        for (line, row) in rows {
            row.into_iter()
                .try_for_each(|cell| grid.push_cell(cell.as_ref()))?;
            grid.end_row(line)?;
        }
        Ok(Self {
            grid,
            extras: Extras::of_text(text, context)?,
        })
    }

    fn of_sheet(sheet: Sheet, context: &mut Context<'_>) -> Result<Self> {
        let Sheet {
            grid,
            notes,
            comments,
        } = sheet;
        context.notes.extend(notes);
        let words = |row: Row<'_>| {
            row.filled()
                .map(|(_, cell)| cell)
                .collect::<Vec<_>>()
                .join(" ")
        };
        let rows: Vec<_> = grid
            .rows(0)
            .take(PREAMBLE)
            .map(|row| (row.line, words(row)))
            .collect();
        let comments = || comments.iter().map(|(line, text)| (*line, text.as_str()));
        let rows = rows.iter().map(|(line, text)| (*line, text.as_str()));
        context.remarks = Remarks::of(comments().chain(rows), "row");
        Ok(Self {
            grid,
            extras: Extras::of_lines(comments(), context)?,
        })
    }
}

impl Source<'_> {
    /// The names of the visible sheets, if this is a workbook.
    pub(crate) fn sheets(self, options: &ReadOptions) -> Result<Vec<String>> {
        let Self::Bytes(bytes) = self else {
            return Ok(Vec::new());
        };
        if !is_workbook(bytes, options) {
            return Ok(Vec::new());
        }
        let book = Workbook::open(bytes)?;
        Ok(book
            .visible()
            .map(|sheet| book.name(sheet).to_owned())
            .collect())
    }

    /// Runs `read` on the cells.
    pub(in crate::formats) fn read<'c, T>(
        self,
        context: &mut Context<'c>,
        suits: Suits<'_>,
        read: impl Fn(Cells, &mut Context<'c>) -> Result<T>,
    ) -> Result<T> {
        let cells = match self {
            Self::Bytes(bytes) if is_workbook(bytes, context.options) => {
                return read_sheet(Workbook::open(bytes)?, context, suits, read);
            }
            Self::Bytes(bytes) => Cells::of_text(&text_of(bytes, context)?, context, suits)?,
            Self::Columns(columns) | Self::Graph(_, columns) => {
                let length = columns.iter().map(|(_, cells)| cells.len()).max();
                let row = |line: usize| {
                    let cells = columns.iter().map(move |(heading, cells)| match line {
                        0 => heading.as_str(),
                        _ => cells.get(line - 1).map_or("", String::as_str),
                    });
                    (line, cells)
                };
                let mut cells =
                    Cells::of_rows((0..=length.unwrap_or(0)).map(row), "a table", "", context)?;
                cells.grid.is_in_memory = true;
                if let Self::Graph(nodes, _) = self {
                    let ends = columns.iter().take(2).map(|(heading, _)| heading);
                    cells.grid.is_records = !nodes.is_empty() && ends.eq(["from", "to"]);
                    cells.grid.nodes = nodes.to_vec();
                }
                cells
            }
        };
        read(cells, context)
    }
}

/// Reads the sheet that is asked for, or the first. If that is only a cover, the one other sheet with data.
fn read_sheet<'c, T>(
    mut book: Workbook<'_>,
    context: &mut Context<'c>,
    suits: Suits<'_>,
    read: impl Fn(Cells, &mut Context<'c>) -> Result<T>,
) -> Result<T> {
    let (options, visible) = (context.options, book.visible().collect::<Vec<_>>());
    let names: Vec<_> = visible
        .iter()
        .map(|&sheet| quoted(book.name(sheet)))
        .collect();
    let choice = format!(
        "the sheets are {}, and --sheet chooses one by its name or number",
        names.join(", ")
    );
    let mut chosen = match &options.sheet {
        Some(name) => book.find(name).ok_or_else(|| {
            ReadError::new(format!("there is no sheet {}; {choice}", quoted(name)))
        })?,
        None => visible[0],
    };
    let is_cover = |sheet: &Sheet| {
        let is_data = |row: Row<'_>| {
            let weights = row.filled().filter(|(_, cell)| is_weight(cell)).count();
            weights > 1 || (weights == 1 && row.filled().count() > 2)
        };
        !suits(&sheet.grid) && !sheet.grid.rows(0).any(is_data)
    };
    let sheet = book.read(chosen, options.floats)?;
    let may_pass = options.sheet.is_none() && visible.len() > 1 && is_cover(&sheet);
    let attempt =
        |sheet, context: &mut Context<'c>| read(Cells::of_sheet(sheet, context)?, context);
    let mut result = attempt(sheet, context);
    if result.is_err() && may_pass {
        let mut others =
            visible[1..]
                .iter()
                .filter_map(|&other| match book.read(other, options.floats) {
                    Ok(sheet) if is_cover(&sheet) => None,
                    sheet => Some((other, sheet)),
                });
        if let (Some((other, sheet)), None) = (others.next(), others.next()) {
            *context = context.fresh();
            (chosen, result) = (other, sheet.and_then(|sheet| attempt(sheet, context)));
        }
    }
    if book.sheet_count() == 1 {
        return result;
    }
    let sheet = format!("sheet {}", quoted(book.name(chosen)));
    context.description =
        context
            .description
            .replacen("a workbook", &format!("the {sheet} of a workbook"), 1);
    if options.sheet.is_some() {
        return result.map_err(|error| error.within(sheet));
    }
    context
        .notes
        .push(format!("only the {sheet} is read; {choice}"));
    result.map_err(|error| error.within(sheet).followed_by(&choice))
}

pub(in crate::formats) fn is_workbook(bytes: &[u8], options: &ReadOptions) -> bool {
    match options.format {
        Some(Format::Xlsx) => true,
        None | Some(Format::Edges) => bytes.starts_with(b"PK\x03\x04"),
        Some(_) => false,
    }
}

pub(in crate::formats) fn text_of<'a>(
    bytes: &'a [u8],
    context: &mut Context<'_>,
) -> Result<Cow<'a, str>> {
    let text = decode(bytes, &mut context.notes)?;
    if text.trim_start_matches(is_blank).is_empty() {
        Err(ReadError::new("the file is empty"))
    } else {
        Ok(text)
    }
}
