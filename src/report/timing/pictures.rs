//! The graph with its bottleneck or deadlock marked, and a chart of the times.

use super::findings::TimingReport;
use crate::report::html::Orbit;
use crate::report::network::{Network, marks};
use crate::report::wording::label;
use crate::timing::{Cycle, EventGraph, Schedule};

impl TimingReport<'_> {
    pub(super) fn drawing(&self) -> Network<'_> {
        let (marked, caption) = match self.schedule() {
            Some(schedule) => (
                "bottleneck",
                format!(
                    "cycle time {}; bold is the bottleneck",
                    self.graph.notation().show(&schedule.rho())
                ),
            ),
            None => ("deadlock", "bold is a deadlock".to_owned()),
        };
        drawing(self.graph, Some(self.cycle()), marked, caption)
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

/// The graph with a cycle that is `marked` as the bottleneck, say.
pub(super) fn drawing<'a>(
    graph: &'a EventGraph,
    cycle: Option<&Cycle>,
    marked: &str,
    caption: String,
) -> Network<'a> {
    Network {
        nodes: graph.event_count(),
        edges: graph.arcs().map(|arc| (arc.from, arc.to)).collect(),
        marked: marks(
            graph.arc_count(),
            cycle.iter().flat_map(|cycle| cycle.arcs.clone()),
        ),
        focus: cycle.map_or(Vec::new(), |cycle| cycle.events.clone()),
        name: Box::new(|event| label(graph.labels(), event)),
        weight: Box::new(|arc| (graph.arc(arc).delay, graph.arc_tokens(arc))),
        notation: graph.notation(),
        is_min_plus: false,
        legend: format!(
            "An arc runs from cause to effect, with its delay and a ● for each token. The {marked} is orange."
        ),
        caption,
    }
}
