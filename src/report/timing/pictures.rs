//! The graph with its bottleneck or deadlock marked: for Graphviz, and on a page with a chart of the times.

use std::io::{self, Write};

use super::findings::TimingReport;
use super::selection::Field;
use crate::plural::counted;
use crate::report::dot::{CRITICAL_EDGE, CRITICAL_NODE};
use crate::report::escape::{self, shortened};
use crate::report::html::{self, Network, Orbit, Section};
use crate::report::wording::INTERVALS;
use crate::timing::Schedule;

/// The most arcs of least slack on a page.
const TIGHTEST: usize = 12;
/// The characters to which a list is cut on a page.
const LINE: usize = 200;

fn marks(count: usize, marked: &[usize]) -> Vec<bool> {
    let mut marks = vec![false; count];
    marked.iter().for_each(|&index| marks[index] = true);
    marks
}

/// Writes one `digraph`. Users' names appear only inside quoted labels.
pub(super) fn write_dot(out: &mut impl Write, report: &TimingReport<'_>) -> io::Result<()> {
    let (graph, cycle) = (report.graph, report.cycle());
    let legend = match report.timing.schedule() {
        Ok(schedule) => format!("cycle time {}; bold is the bottleneck", schedule.rho()),
        Err(_) => "bold is a deadlock".to_owned(),
    };
    let title = escape::dot(&shortened(&report.title(), 200));
    writeln!(out, "digraph {{\n  label=\"{title}\\n{legend}\";")?;
    for (event, is_marked) in marks(graph.event_count(), &cycle.events)
        .into_iter()
        .enumerate()
    {
        let (label, style) = (
            escape::dot(&report.label(event)),
            if is_marked { CRITICAL_NODE } else { "" },
        );
        writeln!(out, "  {} [label=\"{label}\"{style}];", event + 1)?;
    }
    for (arc, is_marked) in graph.arcs().zip(marks(graph.arc_count(), &cycle.arcs)) {
        let tokens = if arc.tokens == 0 {
            String::new()
        } else {
            format!(", {}", counted(arc.tokens, "token"))
        };
        let style = if is_marked { CRITICAL_EDGE } else { "" };
        writeln!(
            out,
            "  {} -> {} [label=\"{}{tokens}\"{style}];",
            arc.from + 1,
            arc.to + 1,
            arc.delay
        )?;
    }
    writeln!(out, "}}")
}

impl TimingReport<'_> {
    /// This graph's part of a page.
    pub(crate) fn section(&self) -> Section {
        let schedule = self.timing.schedule().ok();
        let mut facts: Vec<(&str, String)> = Vec::new();
        for (name, text) in self.facts(LINE) {
            match facts.last_mut() {
                Some(last) if name.is_empty() => last.1 += &format!(" — {text}"),
                _ => facts.push((name, text)),
            }
        }
        let mut body = html::paragraph("shape", &self.shape()) + &html::facts(facts);
        if schedule.is_some_and(|schedule| self.has_open_values(schedule)) {
            body += &html::paragraph("caveat", INTERVALS);
        }
        let chart = schedule
            .filter(|_| self.has(Field::Transient))
            .map(|schedule| self.chart(schedule));
        body += &html::figures(&[self.network(), chart.unwrap_or_default()]);
        if let Some(schedule) =
            schedule.filter(|_| self.selection.named.is_none() || self.has(Field::Slack))
        {
            let (sentence, table) = self.least_slack(schedule, TIGHTEST, LINE);
            body += &html::paragraph("", sentence);
            body.extend(table.as_ref().map(html::table));
        }
        Section::new(&self.title(), body)
    }

    fn network(&self) -> String {
        let (graph, cycle) = (self.graph, self.cycle());
        let marked = if self.timing.deadlock().is_some() {
            "deadlock"
        } else {
            "bottleneck"
        };
        let network = Network {
            nodes: graph.event_count(),
            edges: &graph
                .arcs()
                .map(|arc| (arc.from, arc.to))
                .collect::<Vec<_>>(),
            marked: &marks(graph.arc_count(), &cycle.arcs),
            focus: &cycle.events,
            name: &|event| self.name(event),
            weight: &|arc| graph.arc(arc).delay,
            tokens: &|arc| graph.arc(arc).tokens,
            lightest: false,
            legend: &format!(
                "An arc runs from cause to effect, with its delay and a ● for each token. The {marked} is orange."
            ),
        };
        network.figure()
    }

    fn chart(&self, schedule: &Schedule) -> String {
        let orbit = Orbit {
            rates: &schedule.cycle_time(),
            name: &|event| self.name(event),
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
