//! Results in the form of `schema/timing.schema.json`.

use num_traits::ToPrimitive;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Cycle, Schedule, Timing};
use crate::lists::{List, Nodes};

/// Events and arcs are numbered from 1.
impl Serialize for Cycle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tokens = self.tokens.to_integer().and_then(|tokens| tokens.to_u128());
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("events", &Nodes(&self.events))?;
        map.serialize_entry("delay", &self.delay)?;
        match tokens {
            Some(tokens) => map.serialize_entry("tokens", &tokens)?,
            None => map.serialize_entry("tokens", &self.tokens)?,
        }
        map.serialize_entry("arcs", &Nodes(&self.arcs))?;
        map.end()
    }
}

impl Timing {
    /// Writes the fields that every report has, up to `deadlock`.
    #[doc(hidden)]
    pub fn write_heading<M: SerializeMap>(
        &self,
        map: &mut M,
        file: Option<&str>,
    ) -> Result<(), M::Error> {
        let graph = self.graph();
        map.serialize_entry("schema", &1)?;
        map.serialize_entry("name", &graph.name())?;
        map.serialize_entry("file", &file)?;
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
            &self.deadlock().map(|cycle| Nodes(&cycle.events)),
        )?;
        Ok(())
    }
}

/// As `mpx timing --json` prints it, with no file, no slack, and of a model only its actors.
impl Serialize for Timing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (schedule, mut map) = (self.schedule().ok(), serializer.serialize_map(None)?);
        self.write_heading(&mut map, None)?;
        map.serialize_entry("rho", &schedule.map(Schedule::rho))?;
        map.serialize_entry("throughput", &schedule.map(Schedule::throughput))?;
        map.serialize_entry("cycle_time", &schedule.map(Schedule::cycle_time))?;
        map.serialize_entry("bottleneck", &schedule.map(Schedule::bottleneck))?;
        map.serialize_entry("transient", &schedule.map(Schedule::transient))?;
        map.serialize_entry("period", &schedule.map(Schedule::period))?;
        map.end()
    }
}
