//! The JSON that `schema/timing.schema.json` describes.

use num_traits::ToPrimitive;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::findings::TimingReport;
use super::selection::{FIELDS, Field, TimingSelection};
use crate::report::json::{List, Nodes};
use crate::timing::{Cycle, Timing};

/// Events and arcs are numbered from 1.
impl Serialize for Cycle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tokens = self.tokens.to_integer().and_then(|tokens| tokens.to_u128());
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("events", &Nodes(&self.events))?;
        map.serialize_entry("delay", &self.delay)?;
        map.serialize_entry("tokens", &tokens)?;
        map.serialize_entry("arcs", &Nodes(&self.arcs))?;
        map.end()
    }
}

/// As `mpx timing --json` prints it, with no file.
impl Serialize for Timing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let selection = TimingSelection::default();
        let report = TimingReport::new(self, &selection).map_err(serde::ser::Error::custom)?;
        report.serialize(serializer)
    }
}

impl Serialize for TimingReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (graph, schedule, worst) =
            (self.graph, self.timing.schedule().ok(), self.worst.as_ref());
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("schema", &1)?;
        map.serialize_entry("name", &graph.name())?;
        map.serialize_entry("file", &self.origin.file)?;
        map.serialize_entry("events", &graph.event_count())?;
        if let Some(labels) = graph.labels() {
            map.serialize_entry("labels", labels)?;
        }
        if let Some(actors) = graph.actors() {
            map.serialize_entry("actors", &List(|| actors.iter().map(|actor| &actor.name)))?;
            map.serialize_entry(
                "repetition_vector",
                &List(|| actors.iter().map(|actor| actor.events.len())),
            )?;
        }
        map.serialize_entry(
            "deadlock",
            &self.timing.deadlock().map(|cycle| Nodes(&cycle.events)),
        )?;
        for (name, field) in FIELDS.into_iter().filter(|field| self.has(field.1)) {
            map.serialize_key(name)?;
            match (schedule, field) {
                (None, _) => map.serialize_value(&()),
                (Some(schedule), Field::Rho) => map.serialize_value(&schedule.rho()),
                (Some(schedule), Field::Throughput) => map.serialize_value(&schedule.throughput()),
                (Some(schedule), Field::CycleTime) => map.serialize_value(&schedule.cycle_time()),
                (Some(schedule), Field::Bottleneck) => map.serialize_value(schedule.bottleneck()),
                (Some(schedule), Field::Transient) => map.serialize_value(&schedule.transient()),
                (Some(schedule), Field::Period) => map.serialize_value(&schedule.period()),
                (Some(schedule), Field::NodeTransients) => {
                    map.serialize_value(&schedule.node_transients())
                }
                (Some(schedule), Field::Slack) => map.serialize_value(schedule.slack()),
                (_, Field::WorstTransient) => {
                    map.serialize_value(&worst.map(|worst| &worst.transient))
                }
                (_, Field::WorstStart) => map.serialize_value(&worst.map(|worst| &worst.start)),
            }?;
        }
        if let Some(last) = self.selection.steps {
            let times = schedule.map(|schedule| {
                List(move || (0..=last).zip(schedule.times()).map(|(_, times)| times))
            });
            map.serialize_entry("times", &times)?;
        }
        map.end()
    }
}
