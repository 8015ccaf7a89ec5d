//! The cycles of a graph, written as they are found.

use std::cell::RefCell;
use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use super::escape::printable;
use super::terminal::Layout;
use crate::Instance;
use crate::lists::{List, Nodes};
use crate::walks::{self, Cycle, Names};

/// What `mpx cycles` prints. It serializes as the JSON of that command, from `cycles` on.
#[derive(Clone, Copy, Debug)]
pub struct CycleList<'a> {
    instance: &'a Instance,
    limit: u64,
}

impl<'a> CycleList<'a> {
    /// The first `limit` cycles.
    pub fn new(instance: &'a Instance, limit: u64) -> CycleList<'a> {
        CycleList { instance, limit }
    }

    /// All cycles, in the user's sign.
    fn all(&self) -> impl Iterator<Item = Cycle> {
        let semiring = self.instance.semiring();
        walks::cycles(self.instance).map(move |mut cycle| {
            cycle.weight = semiring.signed(&cycle.weight);
            cycle.mean = semiring.signed(&cycle.mean);
            cycle
        })
    }

    /// Writes a table for people, and tells whether it has all the cycles.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, _layout: &Layout) -> io::Result<bool> {
        let mut all = self.all().peekable();
        match all.peek() {
            None => writeln!(out, "The graph has no cycle.")?,
            Some(_) => writeln!(out, "length      weight        mean  kind      cycle")?,
        }
        for cycle in (0..self.limit).map_while(|_| all.next()) {
            let (length, weight, mean) = (cycle.walk.length(), cycle.weight, cycle.mean);
            let (kind, nodes) = (
                cycle.kind.name(),
                Names(self.instance.labels()).walk(&cycle.walk),
            );
            let nodes = printable(&nodes);
            writeln!(
                out,
                "{length:>6}  {weight:>10}  {mean:>10}  {kind:<8}  {nodes}"
            )?;
        }
        Ok(all.next().is_none())
    }
}

impl Serialize for CycleList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let all = RefCell::new(self.all());
        let listed = || {
            let cycles = (0..self.limit).map_while(|_| all.borrow_mut().next());
            cycles.map(|Cycle { walk, weight, mean, kind, .. }| {
                let (length, kind) = (walk.length(), kind.name());
                let nodes = Nodes(&walk.nodes()[..length]);
                json!({"nodes": nodes, "length": length, "weight": weight, "mean": mean, "kind": kind})
            })
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("cycles", &List(listed))?;
        map.serialize_entry("complete", &all.borrow_mut().next().is_none())?;
        map.end()
    }
}
