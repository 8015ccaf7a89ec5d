//! The graph with its bottleneck or deadlock marked, and a chart of the times.

use super::findings::TimingReport;
use crate::report::html::Orbit;
use crate::report::network::{Network, marks};
use crate::timing::Schedule;

impl TimingReport<'_> {
    pub(super) fn drawing(&self) -> Network<'_> {
        let (graph, cycle) = (self.graph, self.cycle());
        let (marked, caption) = match self.schedule() {
            Some(schedule) => (
                "bottleneck",
                format!("cycle time {}; bold is the bottleneck", schedule.rho()),
            ),
            None => ("deadlock", "bold is a deadlock".to_owned()),
        };
        Network {
            nodes: graph.event_count(),
            edges: graph.arcs().map(|arc| (arc.from, arc.to)).collect(),
            marked: marks(graph.arc_count(), cycle.arcs.iter().copied()),
            focus: cycle.events.clone(),
            name: Box::new(|event| self.event_label(event)),
            weight: Box::new(|arc| (graph.arc(arc).delay, graph.arc(arc).tokens)),
            notation: graph.notation(),
            is_min_plus: false,
            legend: format!(
                "An arc runs from cause to effect, with its delay and a ● for each token. The {marked} is orange."
            ),
            caption,
        }
    }

    pub(super) fn chart(&self, schedule: &Schedule) -> String {
        let orbit = Orbit {
            rates: &schedule.cycle_time(),
            name: &|event| self.event_name(event),
            marked: &schedule.bottleneck().events,
            last: schedule.settling().map(|settling| settling.node),
            transient: &schedule.transient(),
            period: &schedule.period(),
            states_at: &|rounds| schedule.times_at(rounds),
            axes: [&format!("{} k", self.round()), "time − k · cycle time"],
            onset: "rhythm begins at",
            caption: "The time of each event, less k times its own cycle time: a line that repeats is in its steady rhythm.",
            bounds: Vec::new(),
        };
        orbit.figure()
    }
}
