//! What Python asks of any report: its fields, its tables, or what the command prints.
//!
//! Values cross as JSON in which a letter before each string gives its type. `typed` in
//! `mpx/_results.py` reads them.

use mpx::Value;
use mpx::report::{Datum, Format, Layout, Reportable};

use crate::errors::{Result, choose, invalid};
use crate::job::Job;

/// `fields`, `table` or a format; the names of the fields or of the table; and whether text is verbose.
pub type Query = (String, Vec<String>, bool);

pub fn answer(
    job: &Job,
    report: &impl Reportable,
    (kind, names, verbose): &Query,
) -> Result<String> {
    let datum = match kind.as_str() {
        "fields" if names.is_empty() => report.data(),
        "fields" => {
            let known = names
                .iter()
                .filter_map(|name| Some((name.into(), report.field(name)?)));
            Datum::Object(Box::new(Vec::from_iter(known).into_iter()))
        }
        "table" => {
            let name = names.first().map(String::as_str);
            let rows = report.table(name);
            let rows = rows
                .ok_or_else(|| invalid(format!("the result has no table {:?}", names.concat())))?;
            let heading = Vec::from_iter(rows.columns().map(|name| Datum::Text(name.into())));
            let rows = [heading].into_iter().chain(rows);
            Datum::List(Box::new(
                rows.map(|row| Datum::List(Box::new(row.into_iter()))),
            ))
        }
        name => {
            let format = report_format(name)?;
            return job.text(|out| report.write(out, format, &layout(*verbose)));
        }
    };
    job.text(|out| tagged(datum).write_json(out))
}

fn tagged(datum: Datum<'_>) -> Datum<'_> {
    let quantity = |tag: char, value: Value| {
        let text = |number| Datum::Text(format!("{tag}{number}"));
        match value {
            Value::Exact(number) => text(number),
            Value::Interval { min, max } => {
                let ends = [("min".into(), text(min)), ("max".into(), text(max))];
                Datum::Object(Box::new(ends.into_iter()))
            }
            _ => Datum::Null,
        }
    };
    match datum {
        Datum::Count(value) => quantity('c', value),
        Datum::Time(value) | Datum::Number(value) => quantity('q', value),
        Datum::Text(text) => Datum::Text(format!("t{text}")),
        Datum::Node(node) => Datum::Text(format!("n{node}")),
        Datum::Index(index) => Datum::Integer(index as u128),
        Datum::List(items) => Datum::List(Box::new(items.map(tagged))),
        Datum::Object(parts) => {
            Datum::Object(Box::new(parts.map(|(name, part)| (name, tagged(part)))))
        }
        other => other,
    }
}

pub fn report_format(name: &str) -> Result<Format> {
    use Format::{Csv, Dot, Html, Json, Latex, Text, Tikz};
    let formats = [
        ("text", Text),
        ("json", Json),
        ("csv", Csv),
        ("html", Html),
        ("dot", Dot),
        ("latex", Latex),
        ("tikz", Tikz),
    ];
    choose("format", name, formats)
}

pub fn layout(verbose: bool) -> Layout {
    let mut layout = Layout::default();
    layout.verbose = verbose;
    layout
}
