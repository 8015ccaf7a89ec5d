//! Sets up the run of a graph, and refuses events and dates that it does not have.

use super::{Date, EventGraph, Initial};
use crate::claims::did_you_mean;
use crate::plural::counted;
use crate::{Error, Number};

impl EventGraph {
    /// Starts the run idle or in its rhythm. The vector is then not used.
    ///
    /// ```
    /// use mpx_core::Options;
    /// use mpx_core::timing::{Arc, EventGraph, Initial, Timing};
    ///
    /// // A part is cut for 3 minutes and then drilled for 5, and two pallets go round.
    /// let line = EventGraph::new(2, [Arc::new(0, 1, 3, 0), Arc::new(1, 0, 5, 2)])?;
    /// let timing = Timing::new(line.with_initial(Initial::Empty).with_late(0, 2)?, &Options::default());
    /// let first = timing.schedule().expect("every cycle has a token").times().nth(1);
    /// assert_eq!(first, Some(vec![2.into(), 5.into()]));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    #[must_use]
    pub fn with_initial(mut self, initial: Initial) -> EventGraph {
        self.run.initial = Some(initial);
        self
    }

    /// In round 1, `event` comes no earlier than `delay` after the time that it has with nothing late.
    ///
    /// # Errors
    /// If there is no such event, or the delay is negative or infinite.
    pub fn with_late(
        mut self,
        event: usize,
        delay: impl Into<Number>,
    ) -> Result<EventGraph, Error> {
        let delay = delay.into();
        self.check_event(event)?;
        if !delay.is_finite() || delay < Number::ZERO {
            return Err(Error::Invalid(format!(
                "an event is late by a finite time of 0 or more, not by {delay}"
            )));
        }
        self.run.late.push((event, delay));
        Ok(self)
    }

    /// Adds release dates: no event comes before its own.
    ///
    /// # Errors
    /// If one has no event or round of the graph, or is +∞.
    pub fn with_releases(
        mut self,
        dates: impl IntoIterator<Item = Date>,
    ) -> Result<EventGraph, Error> {
        for date in dates {
            self.check_date(&date, &Number::INF)?;
            if date.time.is_finite() {
                self.run.releases.push(date);
            }
        }
        Ok(self)
    }

    /// How the run starts; `None` for x(k) = v.
    pub fn initial(&self) -> Option<Initial> {
        self.run.initial
    }

    /// The events that are late in round 1, and by how much.
    pub fn late(&self) -> &[(usize, Number)] {
        &self.run.late
    }

    /// The release dates that were added.
    pub fn release_dates(&self) -> &[Date] {
        &self.run.releases
    }

    /// The release dates, with those that keep a dataflow graph from starting before time 0 unless it has
    /// always been running.
    #[doc(hidden)]
    pub fn lower_bounds(&self, initial: Option<Initial>) -> impl Iterator<Item = Date> + '_ {
        let own = self
            .releases
            .iter()
            .filter(move |_| initial != Some(Initial::Steady));
        let own = own.map(|(event, round, time)| Date::new(*event, *round, time.clone()));
        own.chain(self.run.releases.iter().cloned())
    }

    /// The event with this name; or else with this number from 1, or the only one with this name in another
    /// case. O(N).
    ///
    /// # Errors
    /// If there is none.
    pub fn event_named(&self, text: &str) -> Result<usize, Error> {
        let (labels, count) = (self.labels().unwrap_or_default(), self.event_count());
        let by_name = labels.iter().position(|label| label == text);
        let by_number = || text.parse::<usize>().ok()?.checked_sub(1);
        let in_any_case = || {
            let typed = text.to_lowercase();
            let mut alike =
                (0..labels.len()).filter(|&event| labels[event].to_lowercase() == typed);
            alike.next().filter(|_| alike.next().is_none())
        };
        if let Some(event) = by_name
            .or_else(by_number)
            .filter(|&event| event < count)
            .or_else(in_any_case)
        {
            return Ok(event);
        }
        let mut actors = self.actors().unwrap_or_default().iter();
        let advice = match (actors.find(|actor| actor.name == text), labels.first()) {
            (Some(actor), _) => format!(
                "that actor has {} in an iteration, of which the first is {:?}",
                counted(actor.events.len(), "firing"),
                labels[actor.events.start]
            ),
            (None, Some(first)) => {
                // A job's name leads to its first operation.
                let like = labels
                    .iter()
                    .find(|label| label.starts_with(&format!("{text}@")))
                    .unwrap_or(first);
                let near = did_you_mean(text, labels.iter().map(String::as_str));
                format!(
                    "give a name such as {like:?}, or a number from 1 to {count}{}",
                    near.trim_end_matches('.')
                )
            }
            (None, None) => format!("the events are numbered from 1 to {count}"),
        };
        Err(Error::Invalid(format!(
            "there is no event {text:?}; {advice}"
        )))
    }

    pub(super) fn check_event(&self, event: usize) -> Result<(), Error> {
        if event < self.event_count() {
            return Ok(());
        }
        Err(Error::Invalid(format!(
            "there is no event {}, as the graph has {}",
            event.saturating_add(1),
            counted(self.event_count(), "event")
        )))
    }

    /// No run can keep a date whose time is `impossible`.
    pub(super) fn check_date(&self, date: &Date, impossible: &Number) -> Result<(), Error> {
        self.check_event(date.event)?;
        let Date { round, time, .. } = date;
        if !(1..=Date::LAST_ROUND).contains(round) {
            return Err(Error::Invalid(format!(
                "a date is for a round from 1 to 10,000,000, not for round {round}"
            )));
        }
        if time == impossible {
            return Err(Error::Invalid(format!(
                "round {round} has the date {time}, which no run can keep"
            )));
        }
        Ok(())
    }
}
