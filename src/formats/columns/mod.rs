//! Tables of named columns, whatever they come from: text, a sheet, DOT, or a program's memory.
//!
//! A source only yields cells. Which column plays which [role](roles) is decided here, from the
//! headings and from `--columns`, and every reading can say what it took and what it left out.

mod header;
pub(super) mod heading;
mod read;
pub(crate) mod roles;

use super::ReadOptions;
use super::draft::Context;
use super::error::Result;
use super::table::grid::Grid;
pub(crate) use super::table::grid::Row;
use super::table::marks::Marks;
use super::table::source::Source;
use super::time::Time;
use crate::Number;
pub(super) use header::Header;
pub use read::ColumnsRead;
use roles::Role;

/// Rows below headings, with a role for some of the columns.
pub(crate) struct Table {
    pub(super) grid: Grid,
    pub(super) header: Header,
    options: ReadOptions,
    /// What the user should know about how it was read.
    pub(crate) notes: Vec<String>,
}

impl Table {
    /// Reads a table in which each of the roles `needed` has a column, and those that are `optional` may.
    ///
    /// The headings stand in a row, below any titles, or in the comment above the rows. Without headings,
    /// the needed roles come in the order given. Of a workbook, `options.sheet` is read, or else the first
    /// sheet that is no cover.
    pub(crate) fn read(
        source: Source<'_>,
        options: &ReadOptions,
        needed: &[Role],
        optional: &[Role],
    ) -> Result<Self> {
        let header = |grid: &Grid| Header::of(grid, &options.columns, needed, optional);
        let suits = |grid: &Grid| {
            header(grid).is_ok_and(|header| {
                let is_named = header
                    .headings
                    .iter()
                    .any(|heading| !heading.text.is_empty());
                is_named
                    && header.headings.len() > 1
                    && header.fits(grid)
                    && (!needed.is_empty() || !grid.is_spaced())
            })
        };
        let mut context = Context::new(options, false);
        let (header, grid) = source.read(&mut context, &suits, |cells, _| {
            let header = header(&cells.grid)?;
            header.check_widths(&cells.grid)?;
            Ok((header, cells.grid))
        })?;
        Ok(Self {
            grid,
            header,
            options: options.clone(),
            notes: context.notes,
        })
    }

    /// The rows that hold anything. Each knows its place in the file, for errors.
    pub(crate) fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.header.rows(&self.grid)
    }

    /// The column that has a role.
    pub(crate) fn column(&self, role: Role) -> Option<usize> {
        self.header.column(role)
    }

    /// The columns without a role, each with its heading, which is empty if it has none.
    pub(crate) fn others(&self) -> impl Iterator<Item = (usize, &str)> {
        self.header
            .free()
            .map(|(column, heading)| (column, heading.text.as_str()))
    }

    /// What was taken and what was left out, for the report.
    pub(crate) fn columns_read(&self) -> ColumnsRead {
        self.header.read(&self.grid)
    }

    /// For each row, the number in a column, or `None` for an empty cell. It may be infinite.
    pub(crate) fn numbers(&mut self, column: usize) -> Result<Vec<Option<Number>>> {
        self.parsed(column, |context, text| context.entry(text))
    }

    /// For each row, the number or duration in a column, with the unit that its heading names.
    pub(crate) fn times(&mut self, column: usize) -> Result<Vec<Option<Time>>> {
        let heading = self.header.notation(&self.grid, column);
        self.parsed(column, |context, text| {
            Ok(context.time(text)?.map(|time| time.below(heading)))
        })
    }

    fn parsed<T>(
        &mut self,
        column: usize,
        parse: impl Fn(&mut Context<'_>, &str) -> std::result::Result<T, String>,
    ) -> Result<Vec<T>> {
        let (mut context, rows) = (
            Context::new(&self.options, false),
            self.header.rows(&self.grid),
        );
        let marks = Marks::of(
            rows.clone().map(|row| (row, column)),
            self.grid.separator,
            &mut context,
        )?;
        let cell = |row: Row<'_>| {
            let text = marks.plain(row.cell(column));
            text.and_then(|text| parse(&mut context, &text))
                .map_err(|cause| row.cell_error(column, cause))
        };
        let values = rows.map(cell).collect();
        self.notes
            .extend(context.notes.into_iter().chain(context.floats.note()));
        values
    }
}
