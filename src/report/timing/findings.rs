//! One graph with its analysis and the selection, from which every format reads.

use super::selection::TimingSelection;
use crate::report::Origin;
use crate::report::escape::without_middle;
use crate::report::wording::label;
use crate::timing::{Cycle, EventGraph, Schedule, Timing};
use crate::{Error, Number, WorstStart};

/// What `mpx timing` says of one graph. It serializes as the JSON of that command.
#[derive(Debug)]
pub struct TimingReport<'a> {
    pub(super) timing: &'a Timing,
    pub(super) graph: &'a EventGraph,
    pub(super) selection: &'a TimingSelection,
    pub(super) origin: Origin,
    pub(super) worst: Option<WorstStart>,
}

impl<'a> TimingReport<'a> {
    pub(super) fn find(timing: &'a Timing, selection: &'a TimingSelection) -> Result<Self, Error> {
        let asked = timing.schedule().ok().zip(selection.starts.as_ref());
        let worst = asked.map(|(schedule, starts)| schedule.worst_start(starts));
        Ok(TimingReport {
            timing,
            graph: timing.graph(),
            selection,
            origin: Origin::default(),
            worst: worst.transpose()?,
        })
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
