//! Events and activities from the rows of their tables.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::tables::NamedTable;
use super::units::Numbers;
use crate::Number;
use crate::formats::columns::roles::{EVENT, FROM, LINE, Role, STOP, TO, TOKENS, TYPE};
use crate::formats::columns::{Row, Table};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::parse_number;
use crate::timetable::{Activity, Event, Timetable};

/// The index of each event, and its row, by its name.
type Index<'a> = HashMap<Cow<'a, str>, (usize, Row<'a>)>;

/// A text in one spelling: a file may have `ü` as one character or as two, and letters of full width.
fn normal(text: &str) -> Cow<'_, str> {
    match text.is_ascii() {
        true => text.into(),
        false => String::from_iter(text.nfkc()).into(),
    }
}

/// What tells the events apart. A program may have saved the number 17 as `17.0` or `1.7E+01`.
fn key(name: &str) -> Cow<'_, str> {
    let is_float =
        name.ends_with(".0") || name.ends_with(".00") || name.contains("E+") || name.contains("e+");
    let number = is_float.then(|| parse_number(name).ok()).flatten();
    match number.and_then(|number| number.as_count()) {
        Some(number) => number.to_string().into(),
        None => normal(name),
    }
}

/// `described` is a further table with the stops and lines of the events.
pub(super) fn timetable(
    activities: &mut NamedTable,
    times: &NamedTable,
    described: Option<&NamedTable>,
    numbers: Numbers,
) -> Result<Timetable> {
    let (mut events, index) =
        events(times, numbers.times).map_err(|error| times.located(&error))?;
    for table in [times].into_iter().chain(described) {
        describe(&mut events, &index, table);
    }
    let tokens = activities.column(TOKENS, Table::numbers)?;
    let [from, to, kind] = [FROM, TO, TYPE].map(|role| activities.cells(role));
    let event = |row: Row<'_>, name: Option<&str>, role: Role| {
        let name = name.ok_or_else(|| row.error(format!("the cell `{}` is empty", role.name)))?;
        let lacking = || {
            row.error(format!(
                "the event {} has no time in {}",
                quoted(name),
                times.name
            ))
        };
        index
            .get(&*key(name))
            .map(|found| found.0)
            .ok_or_else(lacking)
    };
    let activity =
        |row, minimum: Option<Number>, maximum: Option<Number>, tokens: Option<Number>| {
            let (from, to) = (event(row, from(row), FROM)?, event(row, to(row), TO)?);
            let mut activity = Activity::new(
                from,
                to,
                minimum.ok_or_else(|| row.error("the activity has no minimum"))?,
            );
            activity.maximum = maximum.filter(|most| *most != Number::INF);
            activity.kind = kind(row).map(|kind| normal(kind.trim_end_matches('.')).into());
            let count = |tokens: Number| {
                tokens.as_count().ok_or_else(|| {
                    row.error(format!(
                        "the tokens are {tokens}, but must be a whole number from 0 to 10^18"
                    ))
                })
            };
            activity.tokens = tokens.map(count).transpose()?;
            match activity.fault() {
                Some(fault) => Err(row.error(format!("the activity has {fault}"))),
                None => Ok(activity),
            }
        };
    let rows = activities
        .table
        .rows()
        .zip(numbers.minimums)
        .zip(numbers.maximums)
        .zip(tokens);
    let list = rows
        .map(|(((row, minimum), maximum), tokens)| activity(row, minimum, maximum, tokens))
        .collect::<Result<_>>()
        .map_err(|error| activities.located(&error))?;
    Timetable::new(numbers.period, events, list)
        .map(|timetable| timetable.with_notation(numbers.notation))
        .map_err(|error| times.located(&ReadError::new(error.to_string())))
}

fn events(table: &NamedTable, times: Vec<Option<Number>>) -> Result<(Vec<Event>, Index<'_>)> {
    let (mut events, mut index, names) = (Vec::new(), Index::new(), table.cells(EVENT));
    for (row, time) in table.table.rows().zip(times) {
        let name = names(row).ok_or_else(|| row.error("the event has no name"))?;
        let refusal = |fault: &str| row.error(format!("the event {} {fault}", quoted(name)));
        if let Some((_, first)) = index.insert(key(name), (events.len(), row)) {
            return Err(refusal(&format!(
                "has two times: here and in {}; give each event a name of its own",
                first.place()
            )));
        }
        events.push(Event::new(
            name,
            time.filter(Number::is_finite)
                .ok_or_else(|| refusal("has no time"))?,
        ));
    }
    // If all are numbers, they go by those, however they were saved.
    if index.keys().all(|key| key.parse::<u64>().is_ok()) {
        for event in &mut events {
            event.name = key(&event.name).into_owned();
        }
    }
    Ok((events, index))
}

/// Gives each event the line and the stop that a table has for it, and with both a description such as
/// "line 3 departs stop 12".
fn describe(events: &mut [Event], index: &Index<'_>, table: &NamedTable) {
    let [name, line, stop, kind] = [EVENT, LINE, STOP, TYPE].map(|role| table.cells(role));
    for row in table.table.rows() {
        let Some(&(place, _)) = name(row).and_then(|name| index.get(&*key(name))) else {
            continue;
        };
        let event = &mut events[place];
        if let Some(line) = line(row) {
            event.line = Some(normal(line).into());
        }
        if let Some(stop) = stop(row).map(normal) {
            let is_number = stop.bytes().all(|byte| byte.is_ascii_digit());
            event.stop = Some(format!("{}{stop}", if is_number { "stop " } else { "" }));
        }
        let verb = match kind(row)
            .unwrap_or_default()
            .to_lowercase()
            .trim_end_matches('.')
        {
            "departure" | "dep" | "d" | "abfahrt" | "ab" => "departs",
            "arrival" | "arr" | "a" | "ankunft" | "an" => "arrives at",
            _ => "at",
        };
        let both = event.line.as_ref().zip(event.stop.as_ref());
        event.description = both.map(|(line, stop)| format!("line {line} {verb} {stop}"));
    }
}
