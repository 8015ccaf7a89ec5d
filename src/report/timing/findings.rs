//! One graph with its analysis and the selection, from which every format reads.

use std::sync::OnceLock;

use super::selection::TimingSelection;
use crate::report::Origin;
use crate::report::escape::without_middle;
use crate::report::wording::label;
use crate::timing::{Cycle, EventGraph, Miss, PeriodicSchedule, Schedule, Timing};
use crate::{Error, Number, WorstStart};

/// What `mpx timing` says of one graph. It serializes as the JSON of that command.
#[derive(Debug)]
pub struct TimingReport<'a> {
    pub(crate) timing: &'a Timing,
    pub(crate) graph: &'a EventGraph,
    pub(crate) selection: &'a TimingSelection,
    pub(super) origin: Origin,
    pub(crate) worst: Option<WorstStart>,
    pub(crate) latency: Option<Number>,
    pub(crate) latest_times: Option<Vec<Vec<Number>>>,
    pub(crate) missed: Option<Vec<Miss>>,
    periodic: OnceLock<Option<PeriodicSchedule>>,
}

impl<'a> TimingReport<'a> {
    /// Computes at once all that can be refused.
    pub(super) fn find(timing: &'a Timing, selection: &'a TimingSelection) -> Result<Self, Error> {
        let mut report = TimingReport {
            timing,
            graph: timing.graph(),
            selection,
            origin: Origin::default(),
            worst: None,
            latency: None,
            latest_times: None,
            missed: None,
            periodic: OnceLock::new(),
        };
        let Ok(schedule) = timing.schedule() else {
            return Ok(report);
        };
        let (graph, only) = (report.graph, &selection.only);
        let has_start = graph.initial().is_some()
            || !graph.late().is_empty()
            || !graph.release_dates().is_empty();
        if has_start
            || selection.steps.is_some()
            || only.names("steady_start")
            || only.names("schedule")
        {
            graph.check_whole_tokens("a run")?;
        }
        if let Some(cycle_time) = &selection.cycle_time {
            schedule.check_cycle_time(cycle_time)?;
        }
        if let Some(ends) = &selection.latency {
            let walk = schedule.latency(ends.from, ends.to, &report.cycle_time(schedule))?;
            report.latency = Some(walk.plus(ends.lead.as_ref().unwrap_or(&Number::ZERO)));
        }
        if let Some(due) = &selection.due {
            report.missed = Some(schedule.missed(due)?);
            if selection.has_latest_times() {
                report.latest_times = Some(schedule.latest_times(due)?);
            }
        }
        if let Some(starts) = &selection.starts {
            report.worst = Some(schedule.worst_start(starts)?);
        }
        Ok(report)
    }

    /// That of the periodic schedule and the latency.
    pub(super) fn cycle_time(&self, schedule: &Schedule) -> Number {
        let given = self.selection.cycle_time.clone();
        given.unwrap_or_else(|| schedule.rho())
    }

    /// `None` with a deadlock.
    pub(crate) fn periodic(&self) -> Option<&PeriodicSchedule> {
        let schedule = self.schedule()?;
        let find = || schedule.periodic(&self.cycle_time(schedule)).ok();
        self.periodic.get_or_init(find).as_ref()
    }

    /// Says where the graph came from.
    #[must_use]
    pub fn with_origin(mut self, origin: Origin) -> Self {
        self.origin = origin;
        self
    }

    /// `None` with a deadlock.
    pub(super) fn schedule(&self) -> Option<&'a Schedule> {
        self.timing.schedule().ok()
    }

    /// The rounds of `--steps`, each with its times.
    pub(super) fn rounds(
        &self,
        schedule: &'a Schedule,
    ) -> impl Iterator<Item = (u64, Vec<Number>)> + use<'a> {
        (0..=self.selection.steps.unwrap_or(0)).zip(schedule.times())
    }

    /// The cycle that decides: the bottleneck, or the deadlock.
    pub(super) fn cycle(&self) -> &'a Cycle {
        self.timing
            .schedule()
            .map_or_else(|deadlock| deadlock, |schedule| schedule.bottleneck())
    }

    /// An event's label as it is, or its number from 1.
    pub(super) fn event_label(&self, event: usize) -> String {
        label(self.graph.labels(), event)
    }

    /// The same for people.
    pub(super) fn event_name(&self, event: usize) -> String {
        without_middle(&self.event_label(event), 30)
    }

    /// What one occurrence of every event is called.
    pub(super) fn round(&self) -> &'static str {
        if self.graph.actors().is_some() {
            "iteration"
        } else {
            "round"
        }
    }
}
