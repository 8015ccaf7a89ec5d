//! An instance as an input file states it, with the weights in the user's sign.
//!
//! A weight is a JSON number only if it is an integer that a double holds exactly, since many
//! programs read every number as a double. Any other is a string, so it passes through them intact.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Instance, Number, Semiring};
use crate::lists::List;

/// The version of this form.
pub const VERSION: usize = 1;

/// Up to this many nodes a matrix is easier to read than a list of edges, however sparse.
const SMALL: usize = 12;

/// A weight, or null for no edge.
struct Entry(Option<Number>);

impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(number) = self.0.as_ref().filter(|number| number.is_finite()) else {
            return serializer.serialize_unit();
        };
        match number.as_small() {
            Some((integer, 1)) if integer.unsigned_abs() <= 1 << 53 => {
                integer.serialize(serializer)
            }
            _ => number.serialize(serializer),
        }
    }
}

/// The edges as (from, to, weight), row by row.
pub fn user_edges(instance: &Instance) -> impl Iterator<Item = (usize, usize, Number)> {
    let weight = |edge| instance.semiring().signed(&instance.edge_weight(edge));
    let edges = instance.graph().edges().enumerate();
    edges.map(move |(edge, (from, to))| (from, to, weight(edge)))
}

/// Each row of the matrix; `None` is no edge.
pub fn user_rows(instance: &Instance) -> impl Iterator<Item = Vec<Option<Number>>> {
    let mut edges = user_edges(instance).peekable();
    (0..instance.node_count()).map(move |node| {
        let mut row = vec![None; instance.node_count()];
        while let Some((_, to, weight)) = edges.next_if(|edge| edge.0 == node) {
            row[to] = Some(weight);
        }
        row
    })
}

/// The value of `matrix`.
pub fn matrix(instance: &Instance) -> impl Serialize {
    List(|| user_rows(instance).map(|row| Vec::from_iter(row.into_iter().map(Entry))))
}

/// The value of `vector`.
pub fn vector(instance: &Instance) -> impl Serialize {
    let entry = |node| Entry(Some(instance.semiring().signed(&instance.start(node))));
    List(move || (0..instance.node_count()).map(entry))
}

/// Writes all that states the instance, and `why` it is of interest.
pub fn write_entries<M: SerializeMap>(
    map: &mut M,
    instance: &Instance,
    why: Option<&str>,
) -> Result<(), M::Error> {
    let nodes = instance.node_count();
    map.serialize_entry("schema", &VERSION)?;
    let semiring = (instance.semiring() == Semiring::MinPlus).then_some("min-plus");
    for (key, text) in [
        ("name", instance.name()),
        ("why", why),
        ("semiring", semiring),
    ] {
        text.map_or(Ok(()), |text| map.serialize_entry(key, text))?;
    }
    if let Some(labels) = instance.labels() {
        map.serialize_entry("labels", labels)?;
    }
    let is_dense = nodes <= SMALL || instance.edge_count() * 3 >= nodes.saturating_mul(nodes);
    if is_dense {
        map.serialize_entry("matrix", &matrix(instance))?;
    } else {
        let edge = |(from, to, weight)| (from + 1, to + 1, Entry(Some(weight)));
        map.serialize_entry("nodes", &nodes)?;
        map.serialize_entry("edges", &List(|| user_edges(instance).map(edge)))?;
    }
    if is_dense || (0..nodes).any(|node| !instance.start(node).is_zero()) {
        map.serialize_entry("vector", &vector(instance))?;
    }
    Ok(())
}

/// In the form of an input file, with the weights in the user's sign.
impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        write_entries(&mut map, self, None)?;
        map.end()
    }
}
