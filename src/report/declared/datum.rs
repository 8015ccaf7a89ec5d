//! The value of a field, with what each format must know of it. Lists are computed as they are written.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, Write};

use serde::ser::{Serialize, Serializer};

use crate::claims::{Binary, Expr};
use crate::{Claim, Quantity, Value, Verdict};

/// The value of a field of a report, or a cell of one of its tables.
#[derive(Default)]
#[non_exhaustive]
pub enum Datum<'a> {
    /// There is none.
    #[default]
    Null,
    /// Yes or no.
    Bool(bool),
    /// A size, which JSON has as an integer.
    Integer(u128),
    /// A quantity that is whole, such as a transient.
    Count(Value),
    /// A quantity in the unit of the input's times.
    Time(Value),
    /// Any other quantity.
    Number(Value),
    /// Words, or a name.
    Text(String),
    /// A node or event, from 0. JSON has its number from 1, and the other formats its label.
    Node(usize),
    /// A place in another list, such as that of the arcs, from 0. Reports count from 1.
    Index(usize),
    /// Items that are computed as they are taken.
    List(Box<dyn Iterator<Item = Datum<'a>> + 'a>),
    /// Named parts, which may also be computed as they are taken.
    Object(Box<dyn Iterator<Item = (Cow<'a, str>, Datum<'a>)> + 'a>),
}

pub(crate) fn integer<'a>(size: impl TryInto<u128>) -> Datum<'a> {
    size.try_into().map_or(Datum::Null, Datum::Integer)
}

pub(crate) fn count<'a>(value: impl Into<Value>) -> Datum<'a> {
    Datum::Count(value.into())
}

pub(crate) fn time<'a>(value: impl Into<Value>) -> Datum<'a> {
    Datum::Time(value.into())
}

pub(crate) fn number<'a>(value: impl Into<Value>) -> Datum<'a> {
    Datum::Number(value.into())
}

pub(crate) fn text<'a>(text: impl Into<String>) -> Datum<'a> {
    Datum::Text(text.into())
}

/// The list of these items, each made a datum by `each`, as in `list(times, time)`.
pub(crate) fn list<'a, T>(
    items: impl IntoIterator<Item = T, IntoIter: 'a>,
    each: impl FnMut(T) -> Datum<'a> + 'a,
) -> Datum<'a> {
    Datum::List(Box::new(items.into_iter().map(each)))
}

pub(crate) fn nodes(nodes: &[usize]) -> Datum<'_> {
    list(nodes.iter().copied(), Datum::Node)
}

pub(crate) fn object<'a>(
    parts: impl IntoIterator<Item = (impl Into<Cow<'a, str>>, Datum<'a>)>,
) -> Datum<'a> {
    let parts = parts.into_iter().map(|(name, part)| (name.into(), part));
    Datum::Object(Box::new(Vec::from_iter(parts).into_iter()))
}

pub(crate) fn quantity<'a>(quantity: Quantity, value: &Value) -> Datum<'a> {
    match quantity.is_count() {
        true => Datum::Count(value.clone()),
        false => Datum::Number(value.clone()),
    }
}

/// The `lhs`, `rhs`, `ratio` and `status` of a claim.
pub(crate) fn verdict_parts<'a>(claim: &Claim, verdict: &Verdict) -> [Datum<'a>; 4] {
    fn is_count(side: &Expr) -> bool {
        match side {
            Expr::Quantity(quantity) => quantity.is_count(),
            Expr::Binary(Binary::Max | Binary::Min, a, b) => is_count(a) && is_count(b),
            _ => false,
        }
    }
    let left = match is_count(claim.left()) {
        true => count(verdict.lhs.clone()),
        false => number(verdict.lhs.clone()),
    };
    let ratio = verdict.ratio.clone().map_or(Datum::Null, number);
    let status = text(verdict.status.name());
    [left, number(verdict.rhs.clone()), ratio, status]
}

/// Each verdict under the id of its claim.
pub(crate) fn verdicts<'a>(verdicts: Cow<'a, [(&'a Claim, Verdict)]>) -> Datum<'a> {
    // One at a time, since the allocator is slower with dozens of small objects in use at once.
    Datum::Object(Box::new((0..verdicts.len()).map(move |index| {
        let (claim, verdict) = &verdicts[index];
        let names = ["lhs", "rhs", "ratio", "status"].map(Cow::from);
        let parts = names.into_iter().zip(verdict_parts(claim, verdict));
        (Cow::from(Claim::id(claim)), Datum::Object(Box::new(parts)))
    })))
}

impl<'a> Datum<'a> {
    /// Writes it as one line of JSON.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_json(self, out: &mut impl Write) -> io::Result<()> {
        crate::json::write_line(out, &self.into_json())
    }

    /// What serializes as this datum, once.
    pub(crate) fn into_json(self) -> impl Serialize + 'a {
        Json(Cell::new(self))
    }

    /// The items of a list. Anything else has none.
    pub(crate) fn items(self) -> Box<dyn Iterator<Item = Datum<'a>> + 'a> {
        match self {
            Datum::List(items) => items,
            _ => Box::new(std::iter::empty()),
        }
    }

    /// A copy, or null for a list or an object.
    pub(crate) fn copied(&self) -> Datum<'a> {
        match self {
            Datum::Null | Datum::List(_) | Datum::Object(_) => Datum::Null,
            Datum::Bool(truth) => Datum::Bool(*truth),
            Datum::Integer(size) => Datum::Integer(*size),
            Datum::Count(value) => Datum::Count(value.clone()),
            Datum::Time(value) => Datum::Time(value.clone()),
            Datum::Number(value) => Datum::Number(value.clone()),
            Datum::Text(text) => Datum::Text(text.clone()),
            Datum::Node(node) => Datum::Node(*node),
            Datum::Index(index) => Datum::Index(*index),
        }
    }

    /// As one cell of a table, with at most `most` items of a list. `quantity` writes a value, and
    /// is told whether it is a time.
    pub(super) fn into_cell(
        self,
        label: &dyn Fn(usize) -> String,
        quantity: &dyn Fn(&Value, bool) -> String,
        most: usize,
    ) -> String {
        let cell = |item: Datum<'_>| item.into_cell(label, quantity, most);
        let joined = |mut items: &mut dyn Iterator<Item = String>| {
            let text = (&mut items).take(most).collect::<Vec<_>>().join(", ");
            match items.count() {
                0 => text,
                left_out => format!("{text} and {left_out} more"),
            }
        };
        match self {
            Datum::Null => String::new(),
            Datum::Bool(truth) => truth.to_string(),
            Datum::Integer(size) => size.to_string(),
            Datum::Time(value) => quantity(&value, true),
            Datum::Count(value) | Datum::Number(value) => quantity(&value, false),
            Datum::Text(text) => text,
            Datum::Node(node) => label(node),
            Datum::Index(index) => (index + 1).to_string(),
            Datum::List(items) => format!("[{}]", joined(&mut items.map(cell))),
            Datum::Object(parts) => {
                let part = |(name, part)| format!("{name}: {}", cell(part));
                joined(&mut parts.map(part))
            }
        }
    }
}

struct Json<'a>(Cell<Datum<'a>>);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0.take() {
            Datum::Null => out.serialize_none(),
            Datum::Bool(truth) => out.serialize_bool(truth),
            Datum::Integer(size) => match u64::try_from(size) {
                Ok(size) => out.serialize_u64(size),
                Err(_) => out.serialize_u128(size),
            },
            Datum::Count(value) | Datum::Time(value) | Datum::Number(value) => value.serialize(out),
            Datum::Text(text) => out.serialize_str(&text),
            Datum::Node(index) | Datum::Index(index) => (index + 1).serialize(out),
            Datum::List(items) => out.collect_seq(items.map(|item| Json(Cell::new(item)))),
            Datum::Object(parts) => {
                out.collect_map(parts.map(|(name, part)| (name, Json(Cell::new(part)))))
            }
        }
    }
}
