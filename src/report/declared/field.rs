//! The declaration of one field of a report `R`: when it is there, its value, its columns and its words.

use super::blocks::{Block, View};
use super::datum::Datum;
use super::only::Only;
use super::rows::Rows;
use crate::timing;

/// Computes a value. `None` is null.
type Get<R> = for<'r> fn(&'r R) -> Option<Datum<'r>>;
type Says<R> = for<'r> fn(&'r R, &View) -> Option<Vec<Block<'r>>>;
type Test<R> = fn(&R) -> bool;

/// A field of the JSON. Unless its methods say otherwise, it is there if `--only` names it or is not
/// given, it is a column of quantities in CSV, and people read its value beside its name.
pub(crate) struct Field<R> {
    pub(crate) name: &'static str,
    pub(super) alias: Option<&'static str>,
    /// `None` for a table that JSON does not have.
    pub(crate) get: Option<Get<R>>,
    pub(super) is_nameable: bool,
    is_always: bool,
    is_usual: Test<R>,
    pub(crate) is_given: Test<R>,
    pub(super) needs: &'static str,
    pub(super) columns: Vec<Column<R>>,
    /// The kind of row for which it has one item each.
    pub(super) per: Option<&'static str>,
    pub(super) table: Option<for<'r> fn(&'r R) -> Rows<'r>>,
    is_leading: bool,
    pub(super) says: Option<Says<R>>,
    pub(super) is_tabulated: bool,
}

/// A column of CSV and of DataFrames. If its table has several rows, it gives a list.
pub(crate) struct Column<R> {
    pub(super) name: &'static str,
    pub(super) get: Get<R>,
    pub(super) has_decimals: bool,
}

/// What the rows of a table stand for: the events, say, or the arcs.
pub(crate) struct RowKind<R> {
    pub(super) name: &'static str,
    pub(super) keys: Vec<Column<R>>,
    pub(super) within: Option<(&'static str, Place<R>)>,
    pub(super) carried: for<'r> fn(&'r R) -> &'r [timing::Column],
}

type Place<R> = fn(&R, usize) -> usize;

impl<R> Field<R> {
    pub(crate) fn new(name: &'static str, get: Get<R>) -> Field<R> {
        Field {
            name,
            alias: None,
            get: Some(get),
            is_nameable: true,
            is_always: false,
            is_usual: |_| true,
            is_given: |_| true,
            needs: "",
            columns: vec![Column::quantity(name, get)],
            per: None,
            table: None,
            is_leading: false,
            says: None,
            is_tabulated: true,
        }
    }

    /// A field that describes the input. It is always there, and has no column and no words.
    pub(crate) fn heading(name: &'static str, get: Get<R>) -> Field<R> {
        Field {
            is_nameable: false,
            ..Field::new(name, get).always().columns([]).silent()
        }
    }

    /// A table that is no part of the JSON, and is there if `--only` names it.
    pub(crate) fn only_table(name: &'static str, table: for<'r> fn(&'r R) -> Rows<'r>) -> Field<R> {
        Field {
            get: None,
            ..Field::new(name, |_| None).if_named().table(table)
        }
    }

    /// Another name that `--only` takes.
    pub(crate) fn alias(mut self, alias: &'static str) -> Self {
        self.alias = Some(alias);
        self
    }

    /// It is there whatever `--only` names.
    pub(crate) fn always(mut self) -> Self {
        self.is_always = true;
        self
    }

    /// It is there only if `--only` names it.
    pub(crate) fn if_named(self) -> Self {
        self.usual_if(|_| false)
    }

    /// Without `--only` it is there only if this holds, as where it costs little.
    pub(crate) fn usual_if(mut self, is_usual: Test<R>) -> Self {
        self.is_usual = is_usual;
        self
    }

    /// It is there just if this holds, as where a flag asks for it.
    pub(crate) fn when(mut self, is_given: Test<R>) -> Self {
        self.is_given = is_given;
        self.always()
    }

    /// It exists only for the inputs for which this holds, and `--only` can still leave it out.
    pub(crate) fn only_for(mut self, is_given: Test<R>) -> Self {
        self.is_given = is_given;
        self
    }

    /// The flags behind [`when`](Self::when), for the error if it is named without them.
    pub(crate) fn needs(mut self, flags: &'static str) -> Self {
        self.needs = flags;
        self
    }

    /// Its columns, in place of the one under its name.
    pub(crate) fn columns(mut self, columns: impl Into<Vec<Column<R>>>) -> Self {
        self.columns = columns.into();
        self
    }

    /// Its column holds no quantity, and so has no decimals.
    pub(crate) fn plain(mut self) -> Self {
        self.columns
            .iter_mut()
            .for_each(|column| column.has_decimals = false);
        self
    }

    /// Its columns are lists with an item for each row of this kind. If the field is named, CSV has
    /// such rows, and people get their table.
    pub(crate) fn per(mut self, kind: &'static str) -> Self {
        self.per = Some(kind);
        self
    }

    /// Wherever it is there, it has that effect without being named.
    pub(crate) fn leading(mut self) -> Self {
        self.is_leading = true;
        self
    }

    /// It has a table of its own, which is [`leading`](Self::leading).
    pub(crate) fn table(mut self, table: for<'r> fn(&'r R) -> Rows<'r>) -> Self {
        self.table = Some(table);
        self.columns([]).leading()
    }

    /// What people read, in place of its value beside its name.
    pub(crate) fn says(mut self, says: Says<R>) -> Self {
        self.says = Some(says);
        self
    }

    /// People get no table of it but what it [`says`](Self::says).
    pub(crate) fn untabulated(mut self) -> Self {
        self.is_tabulated = false;
        self
    }

    /// People read nothing of it, as where another field speaks for it.
    pub(crate) fn silent(self) -> Self {
        self.says(|_, _| None).untabulated()
    }

    /// Whether the report has this field.
    pub(super) fn is_in(&self, report: &R, only: &Only) -> bool {
        let is_usual = || only.is_default() && (self.is_usual)(report);
        (self.is_given)(report) && (self.is_always || only.names(self.name) || is_usual())
    }

    /// Whether it asks for its rows.
    pub(super) fn leads(&self, report: &R, only: &Only) -> bool {
        let has_rows = self.per.is_some() || self.table.is_some();
        has_rows && (self.is_leading || only.names(self.name)) && self.is_in(report, only)
    }
}

impl<R> Column<R> {
    /// Exact quantities, which CSV also gives as decimals.
    pub(crate) fn quantity(name: &'static str, get: Get<R>) -> Column<R> {
        Column {
            name,
            get,
            has_decimals: true,
        }
    }

    /// Anything else.
    pub(crate) fn plain(name: &'static str, get: Get<R>) -> Column<R> {
        Column {
            has_decimals: false,
            ..Column::quantity(name, get)
        }
    }
}

impl<R> RowKind<R> {
    /// `keys` say what each row is about, and the first of them sets the number of rows. The kind
    /// with an empty name is the one row for the whole input.
    pub(crate) fn new(name: &'static str, keys: impl Into<Vec<Column<R>>>) -> RowKind<R> {
        RowKind {
            name,
            keys: keys.into(),
            within: None,
            carried: |_| &[],
        }
    }

    /// Each row ends with what the input says of it in further columns, such as `type`.
    pub(crate) fn carrying(mut self, columns: for<'r> fn(&'r R) -> &'r [timing::Column]) -> Self {
        self.carried = columns;
        self
    }

    /// Each row also takes the cells of one row of another kind, as an arc those of its effect.
    pub(crate) fn within(mut self, kind: &'static str, place: Place<R>) -> Self {
        self.within = Some((kind, place));
        self
    }
}
