//! A timetable as a planner writes it: a period, scheduled times, and activities with minimum times.

use crate::timing::{MAX_TOKENS, Notation};
use crate::{Error, Number};

/// An arrival or a departure, which happens once in each period.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// What the tables call it.
    pub name: String,
    /// Its scheduled time, which a [`Timetable`] takes modulo its period.
    pub time: Number,
    /// A description such as "line 3 departs stop 12", which other events may share.
    pub description: Option<String>,
    /// The line that it belongs to.
    pub line: Option<String>,
    /// Where it takes place.
    pub stop: Option<String>,
}

impl Event {
    /// An event with no description, line or stop.
    pub fn new(name: impl Into<String>, time: impl Into<Number>) -> Event {
        Event {
            name: name.into(),
            time: time.into(),
            description: None,
            line: None,
            stop: None,
        }
    }
}

/// The event `to` comes at least `minimum` after the event `from`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Activity {
    /// The cause, as an index from 0.
    pub from: usize,
    /// The effect.
    pub to: usize,
    /// The least time that it takes, which is 0 or more.
    pub minimum: Number,
    /// The most time that the timetable may give it.
    pub maximum: Option<Number>,
    /// Its type, in lower case: `drive`, `wait`, `change`, `sync`, `headway`, or any other word.
    pub kind: Option<String>,
    /// How many periods after that of `from` it ends. `None` stands for the fewest that fit the minimum.
    pub tokens: Option<u64>,
}

impl Activity {
    /// An activity with no maximum, type or tokens.
    pub fn new(from: usize, to: usize, minimum: impl Into<Number>) -> Activity {
        Activity {
            from,
            to,
            minimum: minimum.into(),
            maximum: None,
            kind: None,
            tokens: None,
        }
    }

    pub(super) fn is(&self, kind: &str) -> bool {
        self.kind.as_deref() == Some(kind)
    }

    /// What is wrong with its numbers, in words that follow "has".
    #[doc(hidden)]
    pub fn fault(&self) -> Option<&'static str> {
        if !self.minimum.is_finite() || self.maximum.as_ref().is_some_and(|most| !most.is_finite())
        {
            Some("an infinite minimum or maximum")
        } else if self.minimum.sign().is_lt() {
            Some("a negative minimum")
        } else if self.tokens > Some(MAX_TOKENS) {
            Some("more than the limit of 10^18 tokens")
        } else {
            None
        }
    }
}

/// A periodic timetable. Events and activities keep their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timetable {
    period: Number,
    events: Vec<Event>,
    activities: Vec<Activity>,
    name: Option<String>,
    notation: Notation,
}

impl Timetable {
    /// Takes the times modulo the period, and the types in lower case. O(N + E).
    ///
    /// # Errors
    /// If the period is not positive, there is no event, a number is infinite, or an activity has an
    /// end outside the events, a negative minimum or more than 10^18 tokens.
    pub fn new(
        period: impl Into<Number>,
        mut events: Vec<Event>,
        mut activities: Vec<Activity>,
    ) -> Result<Timetable, Error> {
        let (period, count) = (period.into(), events.len());
        if !period.is_finite() || period.sign().is_le() {
            return Err(Error::Invalid(format!(
                "the period must be finite and above 0, not {period}"
            )));
        }
        if count == 0 {
            return Err(Error::Invalid(
                "a timetable needs at least one event".into(),
            ));
        }
        for Event { name, time, .. } in &mut events {
            if !time.is_finite() {
                return Err(Error::Invalid(format!(
                    "the time of event {name} is infinite"
                )));
            }
            *time = time.minus(&time.over(&period).floor().times(&period));
        }
        for (activity, row) in activities.iter_mut().zip(1_usize..) {
            let outside =
                (activity.from.max(activity.to) >= count).then_some("an end outside the events");
            if let Some(fault) = outside.or(activity.fault()) {
                return Err(Error::Invalid(format!("activity {row} has {fault}")));
            }
            activity
                .kind
                .iter_mut()
                .for_each(|kind| kind.make_ascii_lowercase());
        }
        Ok(Timetable {
            period,
            events,
            activities,
            name: None,
            notation: Notation::default(),
        })
    }

    /// Names the timetable.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Timetable {
        self.name = Some(name.into());
        self
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Says in which unit the times count, and how reports write them.
    #[must_use]
    pub fn with_notation(mut self, notation: Notation) -> Timetable {
        self.notation = notation;
        self
    }

    /// The unit of the times, if it is known.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// T.
    pub fn period(&self) -> &Number {
        &self.period
    }

    /// The events, with times from 0 to below the period.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// All activities, also those that pass no delay on.
    pub fn activities(&self) -> &[Activity] {
        &self.activities
    }

    /// The index of the event with this name, or else this description. Unless some names are numbers, its
    /// place from 1 will do too. O(N).
    ///
    /// # Errors
    /// If there is none, or several have that description.
    pub fn find_event(&self, text: &str) -> Result<usize, Error> {
        let events = &self.events;
        if let Some(index) = events.iter().position(|event| event.name == text) {
            return Ok(index);
        }
        // Among the events 10, 20 and 30, a 2 is more likely a slip than the second of them.
        let place = |text: &str| text.parse::<usize>().ok();
        let has_numbers = events.iter().any(|event| place(&event.name).is_some());
        let placed = place(text).filter(|place| !has_numbers && (1..=events.len()).contains(place));
        let is_described = |&index: &usize| events[index].description.as_deref() == Some(text);
        let described = Vec::from_iter((0..events.len()).filter(is_described));
        let cause = match (&described[..], placed) {
            (&[index], _) => return Ok(index),
            ([], Some(place)) => return Ok(place - 1),
            ([], None) => {
                let typed = text.to_lowercase();
                let likeness = |name: &str| strsim::jaro_winkler(&name.to_lowercase(), &typed);
                let descriptions = events.iter().filter_map(|event| event.description.as_ref());
                let names = descriptions.chain(events.iter().rev().map(|event| &event.name));
                let (_, nearest) = names
                    .map(|name| (likeness(name), name))
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .expect("there is an event");
                format!("there is no event `{text}`; the nearest is `{nearest}`")
            }
            (several, _) => {
                let told =
                    |&index: &usize| format!("{} (at {})", events[index].name, events[index].time);
                let choices = Vec::from_iter(several.iter().map(told)).join(", ");
                format!("several events are `{text}`: give one of {choices}")
            }
        };
        Err(Error::Invalid(cause))
    }
}
