//! Instances as JSON.
//!
//! A weight is a JSON number only if it is an integer that a double holds exactly, since many
//! programs read every number as a double. Any other is a string, so it passes through them intact.

use serde_json::{Map, Value, json};

use crate::formats::{Document, VERSION, expect};
use crate::{Instance, Number, Semiring};

/// Up to this many nodes a matrix is easier to read than a list of edges, however sparse.
const SMALL: usize = 12;

fn weight_to_json(number: &Number) -> Value {
    match number.as_small() {
        Some((integer, 1)) if integer.unsigned_abs() <= 1 << 53 => integer.into(),
        _ if number.is_finite() => number.to_string().into(),
        _ => Value::Null,
    }
}

/// The edges as (from, to, weight in the user's sign), row by row.
pub(super) fn user_edges(instance: &Instance) -> impl Iterator<Item = (usize, usize, Number)> {
    let edges = instance.graph().edges().enumerate();
    edges.map(|(edge, (from, to))| {
        (
            from,
            to,
            instance.semiring().signed(&instance.edge_weight(edge)),
        )
    })
}

/// Each row of the matrix, in the user's sign; `None` is no edge.
pub(super) fn user_rows(instance: &Instance) -> impl Iterator<Item = Vec<Option<Number>>> {
    let mut edges = user_edges(instance).peekable();
    (0..instance.node_count()).map(move |node| {
        let mut row = vec![None; instance.node_count()];
        while let Some((_, to, weight)) = edges.next_if(|edge| edge.0 == node) {
            row[to] = Some(weight);
        }
        row
    })
}

/// The value of a key; the long lists come item by item, so that a writer need not hold them.
enum Part<'a> {
    Whole(Value),
    Items(Box<dyn Iterator<Item = Value> + 'a>),
}

fn json_rows(instance: &Instance) -> impl Iterator<Item = Value> {
    let entry = |entry: Option<Number>| entry.as_ref().map_or(Value::Null, weight_to_json);
    user_rows(instance).map(move |row| row.into_iter().map(entry).collect())
}

fn json_vector(instance: &Instance) -> Value {
    (0..instance.node_count())
        .map(|node| weight_to_json(&instance.semiring().signed(&instance.start(node))))
        .collect()
}

fn parts<'a>(instance: &'a Instance, why: Option<&str>) -> Vec<(&'static str, Part<'a>)> {
    let nodes = instance.node_count();
    let mut parts = Vec::new();
    parts.extend(
        instance
            .name()
            .map(|name| ("name", Part::Whole(name.into()))),
    );
    parts.extend(why.map(|why| ("why", Part::Whole(why.into()))));
    if instance.semiring() == Semiring::MinPlus {
        parts.push(("semiring", Part::Whole("min-plus".into())));
    }
    parts.extend(
        instance
            .labels()
            .map(|labels| ("labels", Part::Whole(labels.into()))),
    );
    let is_dense = nodes <= SMALL || instance.edge_count() * 3 >= nodes.saturating_mul(nodes);
    if is_dense {
        parts.push(("matrix", Part::Items(Box::new(json_rows(instance)))));
    } else {
        let edge = |(from, to, weight): (usize, usize, Number)| {
            json!([from + 1, to + 1, weight_to_json(&weight)])
        };
        parts.push(("nodes", Part::Whole(nodes.into())));
        parts.push((
            "edges",
            Part::Items(Box::new(user_edges(instance).map(edge))),
        ));
    }
    if is_dense || (0..nodes).any(|node| !instance.start(node).is_zero()) {
        parts.push(("vector", Part::Whole(json_vector(instance))));
    }
    parts
}

/// Just `matrix` and `vector`, in the user's sign, however sparse the instance is.
pub(crate) fn to_matrix_json(instance: &Instance) -> Value {
    json!({"matrix": json_rows(instance).collect::<Value>(), "vector": json_vector(instance)})
}

/// A document as a tidy JSON file, with one row or edge on each line.
pub(crate) fn document_to_json(document: &Document) -> String {
    let mut text = String::new();
    write_document(&mut text, document, true);
    text
}

/// A document as one line of JSON, with its line end.
pub(crate) fn document_to_json_line(document: &Document) -> String {
    let mut text = String::new();
    write_document(&mut text, document, false);
    text
}

/// Appends a document and a line end: spread over lines if `tidy`, else on one.
pub(super) fn write_document(text: &mut String, document: &Document, tidy: bool) {
    let line = |depth: usize| {
        if tidy {
            format!("\n{}", "  ".repeat(depth))
        } else {
            String::new()
        }
    };
    let comma = |depth: usize| {
        if tidy {
            format!(",{}", line(depth))
        } else {
            ", ".into()
        }
    };
    text.push_str(&format!("{{{}\"schema\": {VERSION}", line(1)));
    for (key, part) in parts(&document.instance, document.why.as_deref()) {
        text.push_str(&format!("{}\"{key}\": ", comma(1)));
        match part {
            Part::Whole(value) => write_value(text, &value),
            Part::Items(items) => {
                text.push_str(&format!("[{}", line(2)));
                join(text, &comma(2), items, |text, item| {
                    write_value(text, &item)
                });
                text.push_str(&format!("{}]", line(1)));
            }
        }
    }
    if let Some(expect) = &document.expect {
        text.push_str(&format!("{}\"expect\": {{{}", comma(1), line(2)));
        write_members(text, &comma(2), &expect::to_json(expect));
        text.push_str(&format!("{}}}", line(1)));
    }
    text.push_str(&format!("{}}}\n", line(0)));
}

/// JSON on one line, with a space after each comma and colon.
fn write_value(text: &mut String, value: &Value) {
    match value {
        Value::Array(items) => {
            text.push('[');
            join(text, ", ", items, write_value);
            text.push(']');
        }
        Value::Object(members) => {
            text.push('{');
            write_members(text, ", ", members);
            text.push('}');
        }
        // JSON would let these control codes stand, and a terminal obey them.
        Value::String(_) => value.to_string().chars().for_each(|letter| match letter {
            '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                text.push_str(&format!("\\u{:04x}", u32::from(letter)))
            }
            _ => text.push(letter),
        }),
        scalar => text.push_str(&scalar.to_string()),
    }
}

fn write_members(text: &mut String, separator: &str, members: &Map<String, Value>) {
    join(text, separator, members, |text, (key, value)| {
        text.push_str(&format!("{}: ", Value::from(key.as_str())));
        write_value(text, value);
    });
}

/// Appends each item with `write`, and `separator` between them.
pub(super) fn join<T>(
    text: &mut String,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            text.push_str(separator);
        }
        write(text, item);
    }
}
