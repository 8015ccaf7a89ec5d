//! The headings of a table, and the roles of its columns.

use super::ColumnsRead;
use super::heading::Heading;
use super::roles::{Columns, Role};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::table::grid::{Grid, PREAMBLE, Row};
use crate::formats::table::marks::{is_time, is_weight};
use crate::formats::table::names::folded;
use crate::timing::{Notation, TimeUnit};

/// The headings of a grid, and the roles that they have been given so far.
#[derive(Clone, Default)]
pub(in crate::formats) struct Header {
    /// One for each column, with an empty text where the file has none.
    pub(in crate::formats) headings: Vec<Heading>,
    /// The first row below.
    pub(in crate::formats) start: usize,
    /// The roles that are settled. `--columns` can say that a role has no column.
    pub(in crate::formats) roles: Vec<(Role, Option<usize>)>,
}

impl Header {
    pub(in crate::formats) fn new(row: Row<'_>, start: usize) -> Self {
        let headings = (0..row.end()).map(|column| Heading::new(row.cell(column)));
        Self {
            headings: headings.collect(),
            start,
            roles: Vec::new(),
        }
    }

    /// Each row of at most `widest` cells that may hold the headings: the first rows, and then the comment above them.
    pub(in crate::formats) fn candidates(grid: &Grid, widest: usize) -> impl Iterator<Item = Self> {
        let rows = grid.rows(0).take(PREAMBLE).zip(1..);
        let rows = rows.filter(move |(row, _)| row.end() <= widest);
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

    pub(in crate::formats) fn rows<'a>(
        &self,
        grid: &'a Grid,
    ) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone + use<'a> {
        grid.filled_rows(self.start)
    }

    /// Whether the first row below has the header's shape, so that the header is no sentence.
    pub(in crate::formats) fn fits(&self, grid: &Grid) -> bool {
        let width = self.headings.len();
        let fits = |row: Row<'_>| !row.lacks(width - 1) && (row.end() <= width || grid.is_sheet);
        width > 0 && self.rows(grid).next().is_none_or(fits)
    }

    pub(in crate::formats) fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|given| given.0 == role)?.1
    }

    pub(in crate::formats) fn role(&self, column: usize) -> Option<Role> {
        Some(self.roles.iter().find(|given| given.1 == Some(column))?.0)
    }

    /// What the heading of a column, or the sheet, says of the unit of its times.
    pub(in crate::formats) fn notation(&self, grid: &Grid, column: usize) -> Notation {
        let mut notation = self.headings[column].notation;
        let has_clocks = || self.rows(grid).any(|row| row.cell(column).contains(':'));
        if grid.has_minutes
            && has_clocks()
            && notation.unit.is_none_or(|unit| unit == TimeUnit::Minute)
        {
            (notation.unit, notation.clock_fields) = (Some(TimeUnit::Minute), 2);
        }
        notation
    }

    pub(in crate::formats) fn is_settled(&self, role: Role) -> bool {
        self.roles.iter().any(|given| given.0 == role)
    }

    /// The columns without a role.
    pub(in crate::formats) fn free(&self) -> impl Iterator<Item = (usize, &Heading)> + Clone {
        self.headings
            .iter()
            .enumerate()
            .filter(move |(column, _)| self.role(*column).is_none())
    }

    /// The column that `--columns` means: by its heading, or else by its number.
    fn find(&self, name: &str) -> Option<usize> {
        let number = || name.parse::<usize>().ok()?.checked_sub(1);
        self.named(name)
            .or_else(|| number().filter(|&column| column < self.headings.len()))
    }

    /// The one column with this heading, as it is written or else more loosely.
    pub(in crate::formats) fn named(&self, name: &str) -> Option<usize> {
        let position = |is_meant: &dyn Fn(&Heading) -> bool| {
            let mut found = (0..)
                .zip(&self.headings)
                .filter(|(_, heading)| is_meant(heading));
            found
                .next()
                .filter(|_| found.next().is_none())
                .map(|(column, _)| column)
        };
        position(&|heading| heading.text == name)
            .or_else(|| position(&|heading| folded(&heading.text) == folded(name)))
            .or_else(|| position(&|heading| heading.name == folded(name)))
    }

    /// Settles those of the roles that `--columns` speaks of.
    pub(in crate::formats) fn obey(&mut self, columns: &Columns, roles: &[Role]) -> Result<()> {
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
    pub(in crate::formats) fn choose(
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
    pub(in crate::formats) fn advice(&self, roles: &[(Role, usize)]) -> String {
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
    pub(in crate::formats) fn missing(&self, role: Role) -> ReadError {
        let (name, all) = (role.name, self.listed(0..self.headings.len()));
        ReadError::new(format!(
            "no column is `{name}` among {all}; add one, or name it with --columns {name}=COLUMN"
        ))
    }

    pub(in crate::formats) fn listed(&self, columns: impl Iterator<Item = usize>) -> String {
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
    pub(in crate::formats) fn read(&self, grid: &Grid) -> ColumnsRead {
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
    pub(super) fn of(
        grid: &Grid,
        columns: &Columns,
        needed: &[Role],
        optional: &[Role],
    ) -> Result<Self> {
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
        let named = Self::candidates(grid, usize::MAX)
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

    /// Refuses a row with more cells than headings. A remark may stand in a sheet, or below an empty
    /// heading, but a number right beside the table has lost its heading or its quotes.
    pub(in crate::formats) fn check_widths(&self, grid: &Grid) -> Result<()> {
        let named = self.headings.len();
        let room = self
            .start
            .checked_sub(1)
            .map_or(0, |row| grid.row(row).width);
        let is_too_wide = |row: &Row<'_>| {
            let (end, beside) = (row.end(), row.cell(named));
            end > named
                && ((end > room && !grid.is_sheet) || (!beside.is_empty() && is_time(beside)))
        };
        match self.rows(grid).find(is_too_wide) {
            Some(row) => Err(row.error(
                "this row has more cells than the header; give each column a heading, and put quotes around a name or number that has the separator in it",
            )),
            None => Ok(()),
        }
    }
}
