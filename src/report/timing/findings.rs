//! One graph with its analysis and the selection, from which every format reads.

use super::selection::{Field, TimingSelection};
use crate::report::Origin;
use crate::report::escape::{printable, without_middle};
use crate::timing::{Cycle, EventGraph, Timing};
use crate::{Error, WorstStart};

/// A graph of at most this many arcs has its slack in the JSON without being asked.
const FEW_ARCS: usize = 1000;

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
    /// Finds the worst start, if one is selected. The rest is computed when it is written.
    ///
    /// # Errors
    /// If a worst start is named without starts, or the starts do not suit the graph.
    pub fn new(timing: &'a Timing, selection: &'a TimingSelection) -> Result<Self, Error> {
        selection.check()?;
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

    pub(super) fn has(&self, field: Field) -> bool {
        let is_small = self.selection.named.is_none() && self.graph.arc_count() <= FEW_ARCS;
        self.selection.has(field) || (field == Field::Slack && is_small)
    }

    /// The cycle that decides: the bottleneck, or the deadlock.
    pub(super) fn cycle(&self) -> &'a Cycle {
        self.timing
            .schedule()
            .map_or_else(|deadlock| deadlock, |schedule| schedule.bottleneck())
    }

    pub(super) fn title(&self) -> String {
        match (self.graph.name(), &self.origin.file) {
            (Some(name), Some(_)) => format!("{} ({name})", self.origin),
            (Some(name), None) => name.to_owned(),
            (None, Some(_)) => self.origin.to_string(),
            (None, None) => "event graph".to_owned(),
        }
    }

    /// An event's label as it is, or its number from 1.
    pub(super) fn label(&self, event: usize) -> String {
        let labels = self.graph.labels();
        labels.map_or_else(|| (event + 1).to_string(), |labels| labels[event].clone())
    }

    /// The same for people.
    pub(super) fn name(&self, event: usize) -> String {
        without_middle(&printable(&self.label(event)), 30)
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
