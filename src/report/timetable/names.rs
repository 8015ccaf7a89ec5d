//! What people call the events, the activities and the times of a timetable.

use super::findings::TimetableReport;
use crate::Number;
use crate::report::declared::View;
use crate::report::escape::{printable, without_middle};
use crate::report::terminal::fitting;
use crate::timetable::Process;
use crate::timing::{Cycle, TimeUnit};

/// The most characters of a name in a sentence or a table.
const LONGEST: usize = 44;

pub(super) fn short(name: &str) -> String {
    without_middle(name, LONGEST)
}

/// About `most` of these places of a cycle, and the first again.
fn round_trip(places: &[&String], most: usize) -> String {
    let rest = Some(places.len().saturating_sub(most)).filter(|&rest| rest > 1);
    let shown = places[..places.len() - rest.unwrap_or(0)].iter();
    let shown = shown.map(|place| short(place));
    let shown = shown.chain(rest.map(|rest| format!("{rest} more")));
    Vec::from_iter(shown.chain([short(places[0])])).join(" → ")
}

impl TimetableReport {
    pub(super) fn has_descriptions(&self) -> bool {
        let mut events = self.events().iter();
        events.any(|event| event.description.is_some())
    }

    /// As in "line 3 departs stop 12 (event 17)". Several events may share the description.
    pub(super) fn event_phrase(&self, index: usize) -> String {
        let event = &self.events()[index];
        let name = short(&event.name);
        match &event.description {
            Some(description) => format!("{} (event {name})", short(description)),
            None if name.parse::<u64>().is_ok() => format!("event {name}"),
            None => name,
        }
    }

    /// The name and the description, for a table.
    pub(super) fn event_cells(&self, index: usize) -> [String; 2] {
        let event = &self.events()[index];
        [
            &event.name,
            event.description.as_deref().unwrap_or_default(),
        ]
        .map(short)
    }

    /// As in "line 3: stop 12 → stop 139", or "stop 12: line 3 → line 5".
    pub(super) fn whereabouts(&self, from: usize, to: usize) -> Option<String> {
        let place = |index: usize| {
            let event = &self.events()[index];
            event.line.as_ref().zip(event.stop.as_ref())
        };
        let ((line, stop), (next_line, next_stop)) = place(from).zip(place(to))?;
        Some(match (line == next_line, stop == next_stop) {
            (true, true) => format!("line {line} at {stop}"),
            (true, false) => format!("line {line}: {stop} → {next_stop}"),
            (false, true) => format!("{stop}: line {line} → line {next_line}"),
            (false, false) => format!("line {line} at {stop} → line {next_line} at {next_stop}"),
        })
    }

    /// As in "17 → 18".
    pub(super) fn ends(&self, from: usize, to: usize) -> String {
        let names = [from, to].map(|event| short(&self.events()[event].name));
        names.join(" → ")
    }

    pub(super) fn type_of(&self, process: &Process) -> String {
        short(self.activity(process).kind.as_deref().unwrap_or_default())
    }

    /// As in "Activity 3 (drive), from Town to Lake,".
    pub(super) fn activity_phrase(&self, process: &Process) -> String {
        let kind = self.activity(process).kind.as_ref();
        let kind = kind.map_or(String::new(), |kind| format!(" ({})", printable(kind)));
        let [from, to] = [process.from, process.to].map(|event| self.event_phrase(event));
        format!(
            "Activity {}{kind}, from {from} to {to},",
            process.activity + 1
        )
    }

    fn names(&self, cycle: &Cycle) -> Vec<&String> {
        let events = cycle.events.iter();
        events.map(|&event| &self.events()[event].name).collect()
    }

    /// A cycle by its events, for a cell of a table.
    pub(super) fn tour(&self, cycle: &Cycle) -> String {
        round_trip(&self.names(cycle), 20)
    }

    /// A cycle by its stops and its first event, or else by its events.
    pub(super) fn route(&self, cycle: &Cycle, view: &View) -> String {
        let events = cycle.events.iter().map(|&event| &self.events()[event]);
        let stops: Option<Vec<_>> = events.map(|event| event.stop.as_ref()).collect();
        let Some(mut stops) = stops.filter(|_| self.has_descriptions()) else {
            let names = self.names(cycle);
            return fitting(view.width, |most| round_trip(&names, most));
        };
        stops.push(stops[0]);
        stops.dedup();
        let route = match &stops[..] {
            [stops @ .., _] if !stops.is_empty() => {
                fitting(view.width, |most| round_trip(stops, most))
            }
            _ => format!("all at {}", short(stops[0])),
        };
        format!("{route}, from where {}", self.event_phrase(cycle.events[0]))
    }

    /// A moment as a clock shows it, if the unit is known, with 0:00 at the start of period 0.
    pub(super) fn clock(&self, moment: &Number, view: &View) -> String {
        let mut view = *view;
        view.notation.clock_fields = match view.notation.unit {
            Some(TimeUnit::Minute) if moment.is_integer() => 2,
            Some(TimeUnit::Second | TimeUnit::Minute | TimeUnit::Hour) => 3,
            _ => 0,
        };
        view.time(moment)
    }
}
