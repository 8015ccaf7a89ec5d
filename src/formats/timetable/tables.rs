//! The tables of a timetable, each with the name of its file.

use crate::formats::columns::roles::{
    EVENT, FROM, LINE, MAXIMUM, MINIMUM, Role, STOP, TIME, TO, TOKENS, TYPE,
};
use crate::formats::columns::{Row, Table};
use crate::formats::error::{ReadError, Result};
use crate::formats::{Columns, ReadOptions, Separator, Source, Time};
use crate::timetable::USUAL_TYPES;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Activities,
    Times,
    /// What a folder says of its events beside their times.
    Events,
}

impl Kind {
    pub(super) fn read(
        self,
        source: Source<'_>,
        options: &ReadOptions,
        is_in_folder: bool,
    ) -> Result<Table> {
        if is_in_folder && options.separator.is_none() {
            // Both collections use semicolons, which saves trying the others unless a spreadsheet changed them.
            let mut usual = options.clone();
            usual.separator = Some(Separator::Semicolon);
            if let Ok(table) = self.read(source, &usual, true) {
                return Ok(table);
            }
        }
        let (needed, optional, places): (&[Role], &[Role], _) = match self {
            Kind::Activities => (
                &[FROM, TO, MINIMUM],
                &[MAXIMUM, TYPE, TOKENS],
                "type=2,from=3,to=4,minimum=5,maximum=6",
            ),
            Kind::Times => (&[EVENT, TIME], &[STOP, LINE, TYPE], "event=1,time=2"),
            Kind::Events => (
                &[EVENT],
                &[STOP, LINE, TYPE],
                "event=1,type=2,stop=3,line=4",
            ),
        };
        // Both tables may have a type, and that of `--columns` is the activities'.
        let is_own = |role: &&Role| {
            matches!(self, Kind::Activities) || **role != TYPE || options.columns.of(TYPE).is_none()
        };
        let optional = Vec::from_iter(optional.iter().filter(is_own).copied());
        let table = Table::read(source, options, needed, &optional)?;
        let columns = if is_in_folder && !has_headings(&table) && options.columns.is_empty() {
            // TimPassLib and LinTim fix the order of their columns, and their headings are only a comment.
            places.parse::<Columns>()?
        } else if let Some(column) = self.hidden_types(&table, &options.columns) {
            let number = (column + 1).to_string();
            options.columns.clone().with(TYPE.name, &number)?
        } else {
            return Ok(table);
        };
        let options = ReadOptions {
            columns,
            ..options.clone()
        };
        Table::read(source, &options, needed, &optional)
    }

    /// A column of activities that holds their types under another heading. To leave it out would make every
    /// train wait for its connections.
    fn hidden_types(self, table: &Table, given: &Columns) -> Option<usize> {
        let is_open = matches!(self, Kind::Activities) && table.column(TYPE).is_none();
        let is_type = |cell: &str| {
            USUAL_TYPES
                .iter()
                .any(|kind| kind.eq_ignore_ascii_case(cell))
        };
        let has_types = |&column: &usize| {
            let types = table.rows().filter(|row| is_type(row.cell(column)));
            2 * types.count() > table.rows().count()
        };
        let others = table.others().map(|(column, _)| column);
        others
            .filter(|_| is_open && given.of(TYPE).is_none())
            .find(has_types)
    }
}

/// Whether the columns got their roles by name, and not by their order.
pub(super) fn has_headings(table: &Table) -> bool {
    table
        .columns_read()
        .taken
        .iter()
        .any(|(_, name)| name.parse::<usize>().is_err())
}

/// A spreadsheet that opens `1; "drive"` takes the quotes for a part of the text, and saves them.
pub(super) fn unquoted(cell: &str) -> &str {
    match cell.trim_start().starts_with('"') {
        true => cell.trim_matches(|letter: char| letter == '"' || letter.is_whitespace()),
        false => cell.trim(),
    }
}

pub(super) fn in_file(name: &str, error: &ReadError) -> ReadError {
    ReadError::new(format!("{name}: {error}"))
}

pub(super) struct NamedTable {
    pub(super) name: String,
    pub(super) table: Table,
}

impl NamedTable {
    pub(super) fn new(name: String, table: Result<Table>) -> Result<NamedTable> {
        let table = table.map_err(|error| in_file(&name, &error))?;
        Ok(NamedTable { name, table })
    }

    pub(super) fn located(&self, error: &ReadError) -> ReadError {
        in_file(&self.name, error)
    }

    /// Gives the cell of a row with this role, unless it is empty or the table has no such column.
    pub(super) fn cells<'a>(&'a self, role: Role) -> impl Fn(Row<'a>) -> Option<&'a str> {
        let column = self.table.column(role);
        move |row| Some(unquoted(row.cell(column?))).filter(|cell| !cell.is_empty())
    }

    /// For each row, its time in the column with this role.
    pub(super) fn times(&mut self, role: Role) -> Result<Vec<Option<Time>>> {
        self.column(role, Table::times)
    }

    pub(super) fn column<T: Clone>(
        &mut self,
        role: Role,
        parse: impl FnOnce(&mut Table, usize) -> Result<Vec<Option<T>>>,
    ) -> Result<Vec<Option<T>>> {
        match self.table.column(role) {
            Some(column) => parse(&mut self.table, column).map_err(|error| self.located(&error)),
            None => Ok(vec![None; self.table.rows().count()]),
        }
    }

    pub(super) fn columns(&self) -> String {
        self.table.columns_read().to_string()
    }

    pub(super) fn into_notes(self) -> Vec<String> {
        Vec::from_iter(
            self.table
                .notes
                .iter()
                .map(|note| format!("{}: {note}", self.name)),
        )
    }
}
