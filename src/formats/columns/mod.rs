//! Tables of named columns, whatever they come from: text, a sheet, DOT, or a program's memory.
//!
//! A source only yields cells. Which column plays which [role](roles) is decided here, from the
//! headings and from `--columns`, and every reading can say what it took and what it left out.

pub(super) mod heading;
pub(crate) mod roles;

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::ReadOptions;
use super::draft::Context;
use super::error::{ReadError, Result, quoted};
use super::number::Entry;
pub(crate) use super::table::grid::Row;
use super::table::grid::{Grid, PREAMBLE};
use super::table::marks::{Marks, is_weight};
use super::table::names::folded;
use super::table::source::Source;
use super::time::{Time, is_like_clock, not_a_clock};
use crate::Number;
use crate::timing::{Notation, TimeUnit};
use heading::Heading;
use roles::{Columns, Role};

/// Rows below headings, with a role for some of the columns.
pub(crate) struct Table {
    pub(super) grid: Grid,
    pub(super) header: Header,
    options: ReadOptions,
    /// What the user should know about how it was read.
    pub(crate) notes: Vec<String>,
}

/// The headings of a grid, and the roles that they have been given so far.
#[derive(Clone, Default)]
pub(super) struct Header {
    /// One for each column, with an empty text where the file has none.
    pub(super) headings: Vec<Heading>,
    /// The first row below.
    pub(super) start: usize,
    /// The roles that are settled. `--columns` can say that a role has no column.
    pub(super) roles: Vec<(Role, Option<usize>)>,
}

impl Header {
    pub(super) fn new(row: Row<'_>, start: usize) -> Self {
        let headings = (0..row.end()).map(|column| Heading::new(row.cell(column)));
        Self {
            headings: headings.collect(),
            start,
            roles: Vec::new(),
        }
    }

    /// Each row that may hold the headings: the first rows, and then the comment above them.
    pub(super) fn candidates(grid: &Grid) -> impl Iterator<Item = Self> {
        let rows = grid.rows(0).take(PREAMBLE).zip(1..);
        let comment = grid
            .comment
            .iter()
            .map(|comment| Self::new(comment.row(0), 0));
        rows.filter(|(row, _)| {
            row.filled()
                .take(PREAMBLE)
                .any(|(_, cell)| !is_weight(cell))
        })
        .map(|(row, start)| Self::new(row, start))
        .chain(comment.filter(|header| header.fits(grid)))
    }

    pub(super) fn rows<'a>(
        &self,
        grid: &'a Grid,
    ) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone + use<'a> {
        grid.filled_rows(self.start)
    }

    /// Whether the first row below has the header's shape, so that the header is no sentence.
    pub(super) fn fits(&self, grid: &Grid) -> bool {
        let width = self.headings.len();
        let fits = |row: Row<'_>| !row.lacks(width - 1) && (row.end() <= width || grid.is_sheet);
        width > 0 && self.rows(grid).next().is_none_or(fits)
    }

    pub(super) fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|given| given.0 == role)?.1
    }

    /// What the heading of a column, or the sheet, says of the unit of its times.
    pub(super) fn notation(&self, grid: &Grid, column: usize) -> Notation {
        let mut notation = self.headings[column].notation;
        if grid.has_minutes && notation.unit.is_none_or(|unit| unit == TimeUnit::Minute) {
            (notation.unit, notation.clock_fields) = (Some(TimeUnit::Minute), 2);
        }
        notation
    }

    pub(super) fn is_settled(&self, role: Role) -> bool {
        self.roles.iter().any(|given| given.0 == role)
    }

    /// The columns without a role.
    pub(super) fn free(&self) -> impl Iterator<Item = (usize, &Heading)> + Clone {
        let is_taken = |column| self.roles.iter().any(|given| given.1 == Some(column));
        self.headings
            .iter()
            .enumerate()
            .filter(move |(column, _)| !is_taken(*column))
    }

    /// The column that `--columns` means: by its heading, or else by its number.
    fn find(&self, name: &str) -> Option<usize> {
        let position = |is_meant: &dyn Fn(&Heading) -> bool| {
            let mut found = (0..)
                .zip(&self.headings)
                .filter(|(_, heading)| is_meant(heading));
            found
                .next()
                .filter(|_| found.next().is_none())
                .map(|(column, _)| column)
        };
        let number = || name.parse::<usize>().ok()?.checked_sub(1);
        position(&|heading| heading.text == name)
            .or_else(|| position(&|heading| folded(&heading.text) == folded(name)))
            .or_else(|| position(&|heading| heading.name == folded(name)))
            .or_else(|| number().filter(|&column| column < self.headings.len()))
    }

    /// Settles those of the roles that `--columns` speaks of.
    pub(super) fn obey(&mut self, columns: &Columns, roles: &[Role]) -> Result<()> {
        for &role in roles {
            let Some(name) = columns.of(role) else {
                continue;
            };
            let column = self.find(name).filter(|_| !name.is_empty());
            let other = self
                .roles
                .iter()
                .find(|given| column.is_some() && given.1 == column);
            let (role_name, shown) = (role.name, quoted(name));
            if let Some((other, _)) = other {
                let other = other.name;
                return Err(ReadError::new(format!(
                    "--columns gives {shown} both to `{other}` and to `{role_name}`"
                )));
            } else if column.is_none() && !name.is_empty() {
                let all = self.listed(0..self.headings.len());
                return Err(ReadError::new(format!(
                    "--columns gives `{role_name}` to {shown}, which is not one of the columns {all}"
                )));
            }
            self.roles.push((role, column));
        }
        Ok(())
    }

    /// Gives an open role to the free column of the lowest rank. Two of that rank are refused.
    pub(super) fn choose(
        &mut self,
        role: Role,
        rank: impl Fn(usize, &Heading) -> Option<usize>,
    ) -> Result<()> {
        if self.is_settled(role) {
            return Ok(());
        }
        let ranked: Vec<_> = self
            .free()
            .filter_map(|(column, heading)| Some((rank(column, heading)?, column)))
            .collect();
        let best = ranked.iter().map(|&(rank, _)| rank).min();
        let found: Vec<_> = ranked
            .iter()
            .filter(|found| Some(found.0) == best)
            .map(|found| found.1)
            .collect();
        match found[..] {
            [] => {}
            [column] => self.roles.push((role, Some(column))),
            _ => {
                let (listed, name) = (self.listed(found.iter().copied()), role.name);
                return Err(ReadError::new(format!(
                    "several columns could be `{name}`: {listed}. Choose one, as with {}",
                    self.advice(&[(role, found[0])])
                )));
            }
        }
        Ok(())
    }

    /// The flag that gives these roles to these columns, ready for a shell.
    pub(super) fn advice(&self, roles: &[(Role, usize)]) -> String {
        let pair = |&(role, column): &(Role, usize)| {
            let text = &self.headings[column].text;
            let is_word = text
                .chars()
                .all(|letter| letter.is_alphanumeric() || letter == '_');
            match is_word && !text.is_empty() && self.find(text) == Some(column) {
                true => format!("{}={text}", role.name),
                false => format!("{}={}", role.name, column + 1),
            }
        };
        format!(
            "--columns {}",
            roles.iter().map(pair).collect::<Vec<_>>().join(",")
        )
    }

    /// The refusal of a table in which no column has a role that is needed.
    pub(super) fn missing(&self, role: Role) -> ReadError {
        let (name, all) = (role.name, self.listed(0..self.headings.len()));
        ReadError::new(format!(
            "no column is `{name}` among {all}; add one, or name it with --columns {name}=COLUMN"
        ))
    }

    pub(super) fn listed(&self, columns: impl Iterator<Item = usize>) -> String {
        let mut shown: Vec<_> = columns
            .take(13)
            .map(|column| self.headings[column].shown(column))
            .collect();
        if let Some(last) = shown.get_mut(12) {
            *last = "…".into();
        }
        shown.join(", ")
    }

    /// What was taken, and the columns with a heading or a cell that were not.
    pub(super) fn read(&self, grid: &Grid) -> ColumnsRead {
        let name = |column: usize| match self.headings[column].text.as_str() {
            "" => (column + 1).to_string(),
            text => text.to_owned(),
        };
        let mut taken: Vec<_> = self
            .roles
            .iter()
            .filter_map(|&(role, column)| Some((column?, role.name)))
            .collect();
        taken.sort_unstable();
        let is_filled = |column| self.rows(grid).any(|row| !row.cell(column).is_empty());
        let free = self
            .free()
            .filter(|(column, heading)| !heading.text.is_empty() || is_filled(*column));
        ColumnsRead {
            taken: taken
                .into_iter()
                .map(|(column, role)| (role, name(column)))
                .collect(),
            left_out: free.map(|(column, _)| name(column)).collect(),
        }
    }

    /// The header with these roles, if it has all that are `needed`.
    fn with_roles(mut self, columns: &Columns, needed: &[Role], optional: &[Role]) -> Result<Self> {
        let roles = [needed, optional].concat();
        self.obey(columns, &roles)?;
        for role in roles {
            self.choose(role, |_, heading| heading.rank(role))?;
        }
        match needed.iter().find(|&&role| self.column(role).is_none()) {
            Some(&role) => Err(self.missing(role)),
            None => Ok(self),
        }
    }

    /// The first row that names all the roles that are `needed`. Without one, they come in their order.
    fn of(grid: &Grid, columns: &Columns, needed: &[Role], optional: &[Role]) -> Result<Self> {
        let is_time = |cell: &str| is_weight(cell) || Time::duration(cell).is_some();
        // A title has one cell, and a row of data has a number or a time after its name.
        let is_data = |row: Row<'_>| row.filled().skip(1).any(|(_, cell)| is_time(cell));
        let first = grid
            .rows(0)
            .position(|row| row.filled().nth(1).is_some())
            .unwrap_or(0);
        let Some(row) = grid.rows(first).next() else {
            return Err(ReadError::new("the table is empty"));
        };
        let is_header = |header: &Self| header.start == 0 || !is_data(grid.row(header.start - 1));
        let named = Self::candidates(grid)
            .filter(|header| !needed.is_empty() || (header.start == first + 1 && is_header(header)))
            .filter(|header| {
                needed.iter().any(|&role| columns.of(role).is_none()) || is_header(header)
            })
            .find_map(|header| header.with_roles(columns, needed, optional).ok());
        if let Some(header) = named {
            return Ok(header);
        } else if !is_data(row) {
            let header = Self::new(row, first + 1).with_roles(columns, needed, optional);
            return header.map_err(|error| row.error(error.cause()));
        }
        let width = grid.rows(first).map(|row| row.end()).max().unwrap_or(0);
        let mut header = Self {
            headings: vec![Heading::default(); width],
            start: first,
            roles: Vec::new(),
        };
        header.obey(columns, &[needed, optional].concat())?;
        for &role in needed {
            header.choose(role, |column, _| Some(column))?;
        }
        header.with_roles(&Columns::default(), needed, &[])
    }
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

impl Header {
    /// Refuses a line of text with more cells than headings. In a sheet, those are remarks.
    pub(super) fn check_widths(&self, grid: &Grid) -> Result<()> {
        match self.rows(grid).find(|row| !grid.is_sheet && row.end() > self.headings.len()) {
            Some(row) => Err(row.error(
                "this row has more cells than the header; put quotes around a name or number that has the separator in it",
            )),
            None => Ok(()),
        }
    }
}

impl Context<'_> {
    /// Reads a number or a duration; `None` is an empty cell, or a mark for no edge.
    #[inline]
    pub(super) fn time(&mut self, text: &str) -> std::result::Result<Option<Time>, String> {
        if let Some(time) = Time::duration(text) {
            return Ok(Some(time));
        }
        let entry: Entry = self
            .entry(text)
            .map_err(|cause| match is_like_clock(text) {
                true => not_a_clock(text),
                false => cause,
            })?;
        Ok(entry.map(|number| Time::number(number, text)))
    }
}

/// The columns that a reading took and those that it left out: each by its heading, or else by its number.
///
/// In JSON it is an object with a key for each role, and the list `left_out`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnsRead {
    /// Each role with its column, from left to right.
    pub taken: Vec<(&'static str, String)>,
    /// The columns on which no result depends.
    pub left_out: Vec<String>,
}

/// Writes a list such as `` `from`, `to`, `minutes` as `delay`; left out: `crew` ``.
impl fmt::Display for ColumnsRead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |name: &String| match name.parse::<usize>() {
            Ok(number) => format!("column {number}"),
            Err(_) => quoted(name),
        };
        let pair = |(role, name): &(&str, String)| match name.eq_ignore_ascii_case(role) {
            true => shown(name),
            false => format!("{} as `{role}`", shown(name)),
        };
        f.write_str(&self.taken.iter().map(pair).collect::<Vec<_>>().join(", "))?;
        if !self.left_out.is_empty() {
            write!(
                f,
                "; left out: {}",
                self.left_out
                    .iter()
                    .map(shown)
                    .collect::<Vec<_>>()
                    .join(", ")
            )?;
        }
        Ok(())
    }
}

impl Serialize for ColumnsRead {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (role, name) in &self.taken {
            map.serialize_entry(role, name)?;
        }
        map.serialize_entry("left_out", &self.left_out)?;
        map.end()
    }
}
