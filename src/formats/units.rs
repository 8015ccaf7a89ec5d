//! The one unit in which the times of a file are counted.
//!
//! That is the unit of `--unit`, or else the shortest that the file names. It is known only at the end, so
//! a file in which a shorter unit turns up late is read a second time.

use super::draft::{Context, Unplaced};
use super::error::quoted;
use super::number::Entry;
use super::time::{Time, is_like_clock, joined, not_a_clock};
use crate::Number;
use crate::timing::{Notation, TimeUnit};

/// The ways to write a time that do not mix freely.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// `5`
    Bare,
    /// `1:30`, where nothing tells hours and minutes from minutes and seconds.
    OpenClock,
    /// `0:01:30`, or a time of a sheet.
    Clock,
    /// `5 min`, or a number below a heading that says so.
    Minutes,
    /// The same with any other unit.
    Named,
}

#[derive(Clone, Default)]
pub(super) struct Units {
    pub(super) notation: Notation,
    /// Whether `--unit` has settled the unit.
    is_told: bool,
    /// Whether a plain number beside times with colons counts as their last field, as in an event graph.
    pub(super) mixes_clocks: bool,
    /// The first time of each form, with its text.
    firsts: Vec<(Form, Time, String)>,
    /// Whether some time was counted in a unit that is no longer that of `notation`.
    pub(super) is_stale: bool,
}

impl Units {
    pub(super) fn new(unit: Option<TimeUnit>) -> Self {
        let mut units = Self {
            is_told: unit.is_some(),
            ..Self::default()
        };
        units.notation.unit = unit;
        units
    }

    /// The state for a second reading, which knows the unit from the start.
    pub(super) fn settled(&self) -> Self {
        Self {
            firsts: Vec::new(),
            is_stale: false,
            ..self.clone()
        }
    }

    /// A time in the unit of its file.
    #[inline]
    pub(super) fn count(&mut self, time: Time, text: &str) -> Unplaced<Number> {
        let written = time.notation();
        self.notation.is_decimal |= written.is_decimal;
        let form = match (written.unit, written.clock_fields) {
            (None, 0) if !time.is_bare() => return Ok(time.within(self.notation)),
            (None, 0) => Form::Bare,
            (None, _) => Form::OpenClock,
            (Some(TimeUnit::Minute), 0) => Form::Minutes,
            (Some(_), 0) => Form::Named,
            (Some(_), _) => Form::Clock,
        };
        let unit = self.notation.unit;
        self.notation = joined(self.notation, written);
        match self.is_told {
            true => self.notation.unit = unit,
            false => self.is_stale |= self.notation.unit != unit && !self.firsts.is_empty(),
        }
        if self.first(form).is_none() {
            self.check(form, text)?;
            self.firsts.push((form, time.clone(), quoted(text)));
        }
        Ok(time.within(self.notation))
    }

    fn first(&self, form: Form) -> Option<&(Form, Time, String)> {
        self.firsts.iter().find(|first| first.0 == form)
    }

    /// Refuses a new form that has no one meaning beside those before it.
    #[cold]
    fn check(&self, form: Form, text: &str) -> Unplaced<()> {
        let text = quoted(text);
        for (other, _, earlier) in self.firsts.iter().filter(|_| !self.is_told) {
            for ((one, one_text), (two, two_text)) in [
                ((form, &text), (*other, earlier)),
                ((*other, earlier), (form, &text)),
            ] {
                match (one, two) {
                    (Form::Bare, Form::OpenClock | Form::Clock) if self.mixes_clocks => {}
                    (Form::Bare, _) => {
                        return Err(format!(
                            "{one_text} has no unit, but other weights are durations, such as {two_text}; write all in one way, or name the unit of plain numbers, as with --unit min"
                        ));
                    }
                    (Form::OpenClock, Form::Minutes) => {
                        return Err(format!(
                            "{one_text} is ambiguous beside {two_text}: it is hours and minutes with --unit min, and minutes and seconds with --unit s"
                        ));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// What the description of a file says of its unit.
    pub(super) fn description(&self) -> String {
        let has_clocks = self.notation.clock_fields > 0;
        let unit = match self.notation.unit {
            Some(unit) => format!(", with times in {}", name(unit)),
            None if has_clocks => ", with times in the unit of their last field".into(),
            None => return String::new(),
        };
        match (self.first(Form::Bare), self.first(Form::OpenClock)) {
            (_, Some((_, time, text))) if self.notation.unit.is_some() => {
                format!(
                    "{unit}, so that {text} is {}",
                    time.clone().within(self.notation)
                )
            }
            (Some(_), _) if has_clocks => unit + ", plain numbers too",
            _ => unit,
        }
    }

    /// The note on times with colons, whose results are plain numbers in JSON.
    pub(super) fn note(&self) -> Option<String> {
        let (open, clock) = (self.first(Form::OpenClock), self.first(Form::Clock));
        let (_, time, text) = open.or(clock).filter(|_| !self.is_told)?;
        let rule = match self.notation.unit {
            Some(TimeUnit::Second) if open.is_some() => {
                "seconds, so those with two fields are minutes and seconds, not hours and minutes"
                    .into()
            }
            Some(unit) => name(unit),
            None => "the unit of their last field".into(),
        };
        Some(format!(
            "durations count in {rule}: {text} is {}",
            time.clone().within(self.notation)
        ))
    }
}

fn name(unit: TimeUnit) -> String {
    match unit {
        TimeUnit::Second => "seconds".into(),
        TimeUnit::Minute => "minutes".into(),
        TimeUnit::Hour => "hours".into(),
        _ => unit.to_string(),
    }
}

impl Context<'_> {
    /// Reads a number or a duration; `None` is an empty cell, or a mark for no edge.
    #[inline]
    pub(super) fn time(&mut self, text: &str) -> Unplaced<Option<Time>> {
        if let Some(time) = Time::duration(text) {
            return Ok(Some(time));
        }
        let entry = self
            .entry(text)
            .map_err(|cause| match is_like_clock(text) {
                true => not_a_clock(text),
                false => cause,
            })?;
        Ok(entry.map(|number| Time::number(number, text)))
    }

    /// The same in the unit of the file, where a `heading` may name the unit of the text.
    #[inline]
    pub(super) fn time_below(&mut self, heading: Notation, text: &str) -> Unplaced<Entry> {
        let time = self.time(text)?.map(|time| time.below(heading));
        time.map(|time| self.units.count(time, text)).transpose()
    }
}
