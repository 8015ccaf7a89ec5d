//! A report as JSON, which `schema/exact.schema.json` describes.

use serde::ser::{Serialize, SerializeMap, Serializer};

pub(crate) use mpx_core::lists::{List, Nodes, Object};

use super::findings::Report;
use super::part::Part;
use super::selection::Field;
use crate::{Quantity, Value};

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (instance, analysis) = (self.instance, self.analysis);
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("schema", &1)?;
        map.serialize_entry("name", &instance.name())?;
        map.serialize_entry("file", &self.origin.file)?;
        map.serialize_entry("nodes", &instance.node_count())?;
        map.serialize_entry("irreducible", &analysis.is_irreducible())?;
        map.serialize_entry("rho", &analysis.rho())?;
        if self.selection.has(Field::CycleTime) {
            map.serialize_entry("cycle_time", &analysis.cycle_time())?;
        }
        for quantity in [Quantity::Transient, Quantity::Period] {
            if let Some(value) = self.whole(quantity) {
                map.serialize_entry(&quantity, &value)?;
            }
        }
        if self.selection.has(Field::NodeTransients) {
            map.serialize_entry("node_transients", &analysis.node_transients())?;
        }
        if self.selection.has(Field::Eigenvector) {
            map.serialize_entry("eigenvector", &analysis.eigenvector())?;
        }
        if let Some(worst) = &self.worst {
            map.serialize_entry("worst_transient", &worst.transient)?;
            map.serialize_entry("worst_start", &worst.start)?;
        }
        map.serialize_entry("semiring", &instance.semiring())?;
        if let Some(labels) = instance.labels() {
            map.serialize_entry("labels", labels)?;
        }
        map.serialize_entry("components", &List(|| self.parts()))?;
        if let Some(mismatches) = &self.mismatches {
            map.serialize_entry("mismatches", mismatches)?;
        }
        map.end()
    }
}

#[derive(serde::Serialize)]
struct CriticalGraph {
    nodes: Nodes<Vec<usize>>,
    edges: Vec<Nodes<[usize; 2]>>,
}

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("nodes", &Nodes(self.nodes()))?;
        map.serialize_entry("values", &Object(|| self.values()))?;
        let absent = || {
            self.values().filter_map(|(quantity, value)| match value {
                Value::Absent(reason) => Some((quantity, reason)),
                _ => None,
            })
        };
        if absent().next().is_some() {
            map.serialize_entry("absent", &Object(absent))?;
        }
        if self.selection.has(Field::Eigenvector) {
            map.serialize_entry("eigenvector", &self.component.eigenvector())?;
        }
        if self.selection.has(Field::CriticalGraph) {
            let edges = self.component.critical_edges().into_iter();
            let critical = CriticalGraph {
                nodes: Nodes(self.component.critical_nodes()),
                edges: edges.map(|edge| Nodes(edge.into())).collect(),
            };
            map.serialize_entry("critical", &critical)?;
        }
        let verdicts = self.verdicts();
        let claims = || {
            verdicts
                .iter()
                .map(|(claim, verdict)| (claim.id(), verdict))
        };
        map.serialize_entry("claims", &Object(claims))?;
        if let names @ [_, ..] = &self.left_out()[..] {
            map.serialize_entry("left_out", names)?;
        }
        map.end()
    }
}
