//! Instances as JSON.
//!
//! A weight is a JSON number only if it is an integer that a double holds exactly, since many
//! programs read every number as a double. Any other is a string, so it passes through them intact.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use crate::formats::{Document, VERSION, expect};
use crate::{Expect, Instance, Number, Semiring};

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

/// A list that is written item by item, so that it is never held whole.
struct Items<F>(F);

impl<I: Iterator<Item = Value>, F: Fn() -> I> Serialize for Items<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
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

/// In the form of an input file, with the weights in the user's sign.
impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(self, None, None, serializer)
    }
}

/// In the form of an input file.
impl Serialize for Document {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(
            &self.instance,
            self.why.as_deref(),
            self.expect.as_ref(),
            serializer,
        )
    }
}

fn serialize<S: Serializer>(
    instance: &Instance,
    why: Option<&str>,
    expect: Option<&Expect>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let (nodes, mut map) = (instance.node_count(), serializer.serialize_map(None)?);
    map.serialize_entry("schema", &VERSION)?;
    let semiring = (instance.semiring() == Semiring::MinPlus).then_some("min-plus");
    for (key, text) in [
        ("name", instance.name()),
        ("why", why),
        ("semiring", semiring),
    ] {
        text.map_or(Ok(()), |text| map.serialize_entry(key, text))?;
    }
    instance
        .labels()
        .map_or(Ok(()), |labels| map.serialize_entry("labels", labels))?;
    let is_dense = nodes <= SMALL || instance.edge_count() * 3 >= nodes.saturating_mul(nodes);
    if is_dense {
        map.serialize_entry("matrix", &Items(|| json_rows(instance)))?;
    } else {
        let edge = |(from, to, weight): (usize, usize, Number)| {
            json!([from + 1, to + 1, weight_to_json(&weight)])
        };
        map.serialize_entry("nodes", &nodes)?;
        map.serialize_entry("edges", &Items(|| user_edges(instance).map(edge)))?;
    }
    if is_dense || (0..nodes).any(|node| !instance.start(node).is_zero()) {
        map.serialize_entry("vector", &json_vector(instance))?;
    }
    expect.map_or(Ok(()), |expect| {
        map.serialize_entry("expect", &expect::to_json(expect))
    })?;
    map.end()
}

/// Just `matrix` and `vector`, in the user's sign, however sparse the instance is.
pub(crate) fn to_matrix_json(instance: &Instance) -> Value {
    json!({"matrix": json_rows(instance).collect::<Value>(), "vector": json_vector(instance)})
}

/// A document as a tidy JSON file, with one row or edge on each line.
pub(crate) fn document_to_json(document: &Document) -> String {
    spaced(&crate::json::to_string(document), true)
}

/// A document as one line of JSON, with its line end.
pub(crate) fn document_to_json_line(document: &Document) -> String {
    spaced(&crate::json::to_string(document), false)
}

/// Compact JSON with a blank after each comma and colon. If `has_lines`, each key of the document
/// starts a line, and so does each item of its long values.
fn spaced(compact: &str, has_lines: bool) -> String {
    let (mut text, mut is_quoted, mut is_escaped) = (String::new(), false, false);
    // For each open bracket, whether its items have lines of their own.
    let mut open: Vec<bool> = Vec::new();
    for letter in compact.chars() {
        let is_mark = !is_quoted;
        is_quoted ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        let is_long = || {
            open.len() == 1
                && ["\"matrix\": ", "\"edges\": ", "\"expect\": "]
                    .iter()
                    .any(|key| text.ends_with(key))
        };
        match letter {
            '[' | '{' if is_mark => open.push(has_lines && (open.is_empty() || is_long())),
            ']' | '}' if is_mark && open.pop() == Some(true) => {
                text += &format!("\n{}", "  ".repeat(open.len()))
            }
            _ => {}
        }
        text.push(letter);
        match letter {
            '[' | '{' | ',' if is_mark && open.last() == Some(&true) => {
                text += &format!("\n{}", "  ".repeat(open.len()))
            }
            ',' | ':' if is_mark => text.push(' '),
            _ => {}
        }
    }
    text + "\n"
}
