//! Which cells show dates.
//!
//! A spreadsheet turns a typed `1/2` into the 2nd of January and stores a number near 46,000. Only the
//! cell's number format shows that this has happened, so the formats are read although they hold no data.

use std::collections::HashMap;

use super::package::{Package, Xml, attribute};
use crate::formats::error::Result;

/// What a cell's number stands for. Of the letters of a format, the largest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shown {
    Number,
    /// `m`, which is a month unless hours or seconds stand beside it.
    Month,
    Minutes,
    Seconds,
    Date,
}

/// The sections of a number format, such as the two of `[>=1]0;h:mm`.
#[derive(Clone)]
pub(super) struct Style(Vec<Section>);

#[derive(Clone, Copy)]
struct Section {
    shown: Shown,
    /// Whether it has days before its hours, as `d "days" h:mm` has.
    has_days: bool,
    /// The section applies below, at and above this number as these say.
    condition: Option<(f64, [bool; 3])>,
}

const NUMBER: Section = Section {
    shown: Shown::Number,
    has_days: false,
    condition: None,
};

impl Style {
    pub(super) fn has(&self, shown: Shown) -> bool {
        self.0.iter().any(|section| section.shown == shown)
    }

    /// What the first section that applies to a number shows (ECMA-376 part 1, 18.8.31).
    pub(super) fn shown(&self, number: f64) -> Shown {
        let applies = |&(place, section): &(usize, &Section)| {
            // Without conditions the sections are for positive numbers, negative ones and zero.
            let (bound, [below, at, above]) = section.condition.unwrap_or(match place {
                _ if place + 1 == self.0.len() => (0.0, [true; 3]),
                0 => (0.0, [false, self.0.len() == 2, true]),
                _ => (0.0, [true, false, false]),
            });
            (below && number < bound) || (at && number == bound) || (above && number > bound)
        };
        match self.0.iter().enumerate().find(applies) {
            // `d` is the day of the month, which counts elapsed days only within the first month.
            Some((_, section)) if section.has_days && number >= 32.0 => Shown::Date,
            found => found.map_or(Shown::Number, |(_, section)| section.shown),
        }
    }
}

/// The number format of each cell style.
pub(super) fn styles(package: &mut Package<'_>, part: &str) -> Result<Vec<Style>> {
    let (mut custom, mut styles, mut section) = (HashMap::new(), Vec::new(), "");
    package.walk(part, |xml| {
        let format_id = |tag| {
            attribute(tag, "numFmtId")
                .and_then(|id| id.parse::<u32>().ok())
                .unwrap_or(0)
        };
        match xml {
            Xml::Open("numFmts", _) => section = "formats",
            Xml::Open("cellXfs", _) => section = "cells",
            Xml::Close("numFmts" | "cellXfs") => section = "",
            Xml::Open("numFmt", tag) if section == "formats" => {
                custom.insert(
                    format_id(tag),
                    style(&attribute(tag, "formatCode").unwrap_or_default()),
                );
            }
            Xml::Open("xf", tag) if section == "cells" => styles.push(format_id(tag)),
            _ => {}
        }
        Ok(())
    })?;
    // The built-in formats of ECMA-376 part 1, 18.8.30, with those for East Asia and Thailand.
    let built_in = |id| match id {
        18 | 20 => Shown::Minutes,
        19 | 21 | 45..=47 => Shown::Seconds,
        14..=22 | 27..=36 | 50..=58 | 71..=81 => Shown::Date,
        _ => Shown::Number,
    };
    let built_in = |id| {
        Style(vec![Section {
            shown: built_in(id),
            ..NUMBER
        }])
    };
    let style = |id| custom.get(&id).cloned().unwrap_or_else(|| built_in(id));
    Ok(styles.into_iter().map(style).collect())
}

/// What each section of a format code shows, by its letters for parts of a date or a time outside its
/// literal text.
fn style(code: &str) -> Style {
    let (mut sections, mut section, mut has_digits) = (Vec::<Section>::new(), NUMBER, false);
    let mut letters = code
        .chars()
        .map(|letter| letter.to_ascii_lowercase())
        .chain([';']);
    while let Some(letter) = letters.next().filter(|_| sections.len() < 3) {
        let part = match letter {
            '\\' | '_' | '*' => letters.next().filter(|&letter| letter == ';'),
            '"' => letters.find(|&letter| letter == '"'),
            // `[h]` is elapsed hours; `[Red]` and `[$-409]` are no part of a date.
            '[' => {
                let inside: String = letters
                    .by_ref()
                    .take_while(|&letter| letter != ']')
                    .collect();
                let (signs, bound) =
                    inside.split_at(inside.rfind(['<', '=', '>']).map_or(0, |at| at + 1));
                if let Some(bound) = bound.trim().parse().ok().filter(|_| !signs.is_empty()) {
                    section.condition =
                        Some((bound, ['<', '=', '>'].map(|sign| signs.contains(sign))));
                }
                let is_elapsed =
                    !inside.is_empty() && inside.chars().all(|letter| "hms".contains(letter));
                is_elapsed.then_some(if inside.contains('s') { 's' } else { 'h' })
            }
            letter => Some(letter),
        };
        let is_dated = section.has_days && section.shown < Shown::Minutes;
        match part {
            // A month or a year makes a date of a day, and so does a day after the hours.
            Some('y') => section.shown = Shown::Date,
            Some('m') if is_dated => section.shown = Shown::Date,
            Some('d') if section.shown != Shown::Number => section.shown = Shown::Date,
            Some('d') => section.has_days = true,
            Some('m') => section.shown = section.shown.max(Shown::Month),
            Some('h') => section.shown = section.shown.max(Shown::Minutes),
            Some('s') => section.shown = section.shown.max(Shown::Seconds),
            Some('0' | '#' | '?' | 'g') => has_digits = true,
            Some(';') => {
                // A section that shows no digits, such as `@` or `"-"`, says nothing new of the number.
                if is_dated {
                    section.shown = Shown::Date;
                } else if let (Shown::Number, false, Some(first)) =
                    (section.shown, has_digits, sections.first())
                {
                    section.shown = first.shown;
                }
                sections.push(section);
                (section, has_digits) = (NUMBER, false);
            }
            _ => {}
        }
    }
    Style(sections)
}

/// The days in a time of day that is stored as text: `01:30:00`, also on the day from which sheets count.
pub(super) fn iso_days(text: &str) -> Option<f64> {
    let days = ["1899-12-30T", "1899-12-31T", "T"];
    let time = days
        .iter()
        .find_map(|day| text.strip_prefix(day))
        .unwrap_or(text);
    let seconds = |sum: f64, field: &str| Some(sum * 60.0 + field.parse::<f64>().ok()?);
    let fields = time.trim_end_matches('Z').split(':');
    (fields.clone().count() == 3)
        .then(|| Some(fields.into_iter().try_fold(0.0, seconds)? / 86_400.0))?
}

/// A time that is stored in days, to the millisecond: `1:30`, or `1:30:00` if `with_seconds`.
pub(super) fn clock_text(days: f64, with_seconds: bool) -> Option<String> {
    let days = Some(days).filter(|days| days.abs() < 1e6)?;
    let (sign, total) = (
        if days < 0.0 { "-" } else { "" },
        (days.abs() * 864e5).round() as u64,
    );
    let (hours, rest) = (total / 3_600_000, total % 3_600_000);
    let field =
        |part: u64, unit: u64| crate::Number::fraction(part.into(), unit.into()).to_string();
    Some(match with_seconds {
        true => format!(
            "{sign}{hours}:{:02}:{:0>2}",
            rest / 60_000,
            field(rest % 60_000, 1000)
        ),
        false => format!("{sign}{hours}:{:0>2}", field(rest, 60_000)),
    })
}

/// A day that is stored as a count, in the form `2024-01-02`, with any time of day.
pub(super) fn date_text(days: f64, is_from_1904: bool) -> Option<String> {
    let days = Some(days).filter(|days| (0.0..3e6).contains(days))?;
    // Years that start in March have their leap day last, and 400 of them have 146,097 days.
    let count = days as u32 + 693_899 + if is_from_1904 { 1462 } else { 0 };
    let (century, rest) = ((4 * count + 3) / 146_097, (4 * count + 3) % 146_097);
    let (year, day) = ((rest | 3) / 1461, (rest | 3) % 1461 / 4);
    let (month, day) = ((5 * day + 2) / 153 + 2, (5 * day + 2) % 153 / 5);
    let (year, month) = (100 * century + year + month / 12, month % 12);
    let time = clock_text(days.fract(), true).filter(|_| days.fract() > 0.0);
    Some(format!(
        "{year}-{:02}-{:02} {}",
        month + 1,
        day + 1,
        time.unwrap_or_default()
    ))
}
