//! The times of a timetable, all in one unit.
//!
//! Planners write minutes and clock times side by side. So where anything has a unit, the timetable counts
//! in minutes, unless `--unit`, its configuration or the heading of its times names another. Two fields,
//! as in `07:24` and `:24`, are then hours and minutes.

use super::tables::NamedTable;
use crate::Number;
use crate::formats::Time;
use crate::formats::columns::roles::{MAXIMUM, MINIMUM, TIME};
use crate::formats::error::{ReadError, Result};
use crate::timing::{Notation, TimeUnit};

/// The columns of times, with `None` for an empty cell.
pub(super) struct Numbers {
    pub(super) period: Number,
    pub(super) times: Vec<Option<Number>>,
    pub(super) minimums: Vec<Option<Number>>,
    pub(super) maximums: Vec<Option<Number>>,
    pub(super) notation: Notation,
    /// The end of the sentence on how the timetable was read.
    pub(super) remarks: String,
}

impl Numbers {
    pub(super) fn read(
        activities: &mut NamedTable,
        events: &mut NamedTable,
        period: &Time,
        unit: Option<TimeUnit>,
    ) -> Result<Numbers> {
        let (times, minimums, maximums) = (
            events.times(TIME)?,
            activities.times(MINIMUM)?,
            activities.times(MAXIMUM)?,
        );
        let all = || {
            [&times, &minimums, &maximums]
                .into_iter()
                .flatten()
                .flatten()
                .chain([period])
        };
        let own_unit = |time: &Time| {
            time.notation()
                .unit
                .filter(|_| time.notation().clock_fields == 0)
        };
        let is_open =
            |time: &Time| time.notation().unit.is_none() && time.notation().clock_fields == 2;
        let settled = unit.or(times.iter().flatten().find_map(own_unit));
        let has_units = all().any(|time| time.notation().unit.is_some() || is_open(time));
        let mut notation = Notation::default();
        notation.unit = settled.or(has_units.then_some(TimeUnit::Minute));
        notation.is_decimal = all().any(|time| time.notation().is_decimal);

        // Beside durations in seconds alone, bare times may as well be seconds as minutes.
        let is_in_seconds =
            |time: &Time| own_unit(time).is_some_and(|unit| unit < TimeUnit::Minute);
        if settled.is_none()
            && times.iter().flatten().any(Time::is_bare)
            && minimums.iter().flatten().any(is_in_seconds)
        {
            let name = &events.name;
            return Err(ReadError::new(format!(
                "{name}: these times have no unit, but the activities have one; name theirs with --unit min or --unit s"
            )));
        }
        let period_length = period.clone().within(notation);
        // Running times of `22:30` are hardly hours.
        let is_long = |time: &Time| {
            is_open(time) && time.clone().within(notation) >= period_length.times(&2.into())
        };
        let mut rows = activities.table.rows().zip(&minimums);
        if let Some((row, Some(time))) =
            rows.find(|(_, time)| unit.is_none() && time.as_ref().is_some_and(is_long))
        {
            return Err(activities.located(&row.error(format!(
                "as hours and minutes, the minimum {time} spans several periods; confirm that with --unit min, or head the column `minimum (m:ss)`"
            ))));
        }

        let clock = match notation.unit {
            Some(unit) if unit >= TimeUnit::Minute => "hours and minutes",
            _ => "minutes and seconds",
        };
        let remarks = match minimums
            .iter()
            .chain(&maximums)
            .flatten()
            .find(|time| is_open(time))
        {
            Some(time) => format!(". A duration such as {time} is {clock}."),
            None => ".".into(),
        };
        let numbers = |column: Vec<Option<Time>>| {
            column
                .into_iter()
                .map(|time| Some(time?.within(notation)))
                .collect()
        };
        // The time of an event is a time of day, whatever the unit.
        let times = times
            .into_iter()
            .map(|time| time.map(Time::of_day))
            .collect();
        Ok(Numbers {
            period: period_length,
            times: numbers(times),
            minimums: numbers(minimums),
            maximums: numbers(maximums),
            notation,
            remarks,
        })
    }
}
