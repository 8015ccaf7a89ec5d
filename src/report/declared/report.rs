//! What an analysis declares, and its JSON.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::blocks::{Block, View};
use super::field::{Field, RowKind};
use super::only::Only;
use crate::Error;
use crate::report::network::Network;
use crate::report::origin::Origin;
use crate::timing::Notation;

/// The results of an analysis of one input. Its `Serialize` calls [`serialize`].
pub(crate) trait Declared: Serialize + Sized {
    /// What the input is called where it has neither a name nor a file, and the title of a page on several.
    const SUBJECT: &'static str;
    const TITLE: &'static str;

    /// In the order of the JSON, after `schema`, `name` and `file`. Of several that ask for their
    /// rows, the last gets the CSV.
    fn fields() -> Vec<Field<Self>>;

    /// The kinds of rows that fields are [`per`](Field::per).
    fn row_kinds() -> Vec<RowKind<Self>> {
        Vec::new()
    }

    fn name(&self) -> Option<&str>;

    fn origin(&self) -> &Origin;

    fn selected(&self) -> &Only;

    /// The size of the input, as in "3 events, 5 arcs".
    fn shape(&self) -> String;

    /// What a reader must know so as not to misread the numbers.
    fn caveat(&self) -> Option<&str> {
        None
    }

    /// The label of a node as it is, or its number from 1.
    fn label(&self, node: usize) -> String;

    /// How the input writes its times. The words for people do the same.
    fn notation(&self) -> Notation {
        Notation::default()
    }

    /// Whether the command exits with 1.
    fn is_failure(&self) -> bool {
        false
    }

    /// What people read after all that the fields say.
    fn blocks(&self, _view: &View) -> Vec<Block<'_>> {
        Vec::new()
    }

    /// Whether the text gives up its empty lines if it is longer than a screen.
    fn must_fit_the_screen(&self, _view: &View) -> bool {
        false
    }

    /// Writes the fragment of `--latex`, if the report has one.
    fn write_latex(&self, _out: &mut impl Write, _verbose: bool) -> Option<io::Result<()>> {
        None
    }

    /// The graph for `--dot` and `--tikz`.
    fn network(&self) -> Option<Network<'_>> {
        None
    }

    /// Whether the report has this field.
    fn has(&self, name: &str) -> bool {
        let is_it = |field: &Field<Self>| field.name == name && field.is_in(self, self.selected());
        Self::fields().iter().any(is_it)
    }

    /// The report, unless a field is named without the flag that it [`needs`](Field::needs).
    fn checked(self) -> Result<Self, Error> {
        let lacks =
            |field: &Field<Self>| self.selected().names(field.name) && !(field.is_given)(&self);
        match Self::fields().into_iter().find(lacks) {
            Some(Field { name, needs, .. }) => {
                Err(Error::Invalid(format!("`{name}` needs {needs}")))
            }
            None => Ok(self),
        }
    }

    /// The file and the name of the input. Not yet escaped.
    fn title(&self) -> String {
        let origin = self.origin();
        match (self.name(), &origin.file) {
            (Some(name), Some(_)) => format!("{origin} ({name})"),
            (None, Some(_)) => origin.to_string(),
            (name, None) => name.unwrap_or(Self::SUBJECT).to_owned(),
        }
    }

    /// The same for a drawing, which may go where the file means nothing.
    fn drawing_title(&self) -> String {
        self.title()
    }

    /// The fields that the report has.
    fn present(&self) -> impl Iterator<Item = Field<Self>> {
        let fields = Self::fields().into_iter();
        fields.filter(|field| field.is_in(self, self.selected()))
    }

    /// The names that `--only` takes, without their aliases.
    fn nameable() -> Vec<&'static str> {
        let fields = Self::fields().into_iter().filter(|field| field.is_nameable);
        fields.map(|field| field.name).collect()
    }

    /// Each name that `--only` takes, with the field that it stands for.
    fn spellings() -> Vec<(&'static str, &'static str)> {
        let fields = Self::fields().into_iter().filter(|field| field.is_nameable);
        let spellings =
            |Field { name, alias, .. }| [Some(name), alias].map(|typed| Some((typed?, name)));
        fields.flat_map(spellings).flatten().collect()
    }
}

/// The JSON of a report.
pub(crate) fn serialize<S: Serializer>(report: &impl Declared, out: S) -> Result<S::Ok, S::Error> {
    let mut map = out.serialize_map(None)?;
    map.serialize_entry("schema", &1)?;
    map.serialize_entry("name", &report.name())?;
    map.serialize_entry("file", &report.origin().file)?;
    for (name, get) in report
        .present()
        .filter_map(|field| Some((field.name, field.get?)))
    {
        map.serialize_entry(name, &get(report).unwrap_or_default().into_json())?;
    }
    map.end()
}
