//! The JSON that `schema/timing.schema.json` describes.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::findings::TimingReport;
use super::selection::{FIELDS, Field};
use crate::report::json::List;

impl Serialize for TimingReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (schedule, worst) = (self.timing.schedule().ok(), self.worst.as_ref());
        let mut map = serializer.serialize_map(None)?;
        self.timing
            .write_heading(&mut map, self.origin.file.as_deref())?;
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
