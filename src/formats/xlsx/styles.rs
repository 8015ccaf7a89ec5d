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

/// What each cell style shows.
pub(super) fn date_styles(package: &mut Package<'_>, part: &str) -> Result<Vec<Shown>> {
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
                    attribute(tag, "formatCode").map_or(Shown::Number, |code| shown(&code)),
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
    Ok(styles
        .into_iter()
        .map(|id| custom.get(&id).copied().unwrap_or(built_in(id)))
        .collect())
}

/// What a format code shows, by its letters for parts of a date or a time outside its literal text.
fn shown(code: &str) -> Shown {
    let mut shown = Shown::Number;
    let mut letters = code.chars().map(|letter| letter.to_ascii_lowercase());
    while let Some(letter) = letters.next() {
        match letter {
            '\\' | '_' | '*' => _ = letters.next(),
            '"' => _ = letters.find(|&letter| letter == '"'),
            // `[h]` is elapsed hours; `[Red]` and `[$-409]` are no part of a date.
            '[' => {
                let inside: String = letters
                    .by_ref()
                    .take_while(|&letter| letter != ']')
                    .collect();
                if !inside.is_empty() && inside.chars().all(|letter| "hms".contains(letter)) {
                    let seconds = inside.contains('s');
                    shown = shown.max(if seconds {
                        Shown::Seconds
                    } else {
                        Shown::Minutes
                    });
                }
            }
            'd' | 'y' => return Shown::Date,
            'm' => shown = shown.max(Shown::Month),
            'h' => shown = shown.max(Shown::Minutes),
            's' => shown = Shown::Seconds,
            _ => {}
        }
    }
    shown
}

/// A time that is stored in days, to the millisecond: `1:30`, or `1:30:00` if `with_seconds`.
pub(super) fn clock_text(days: &str, with_seconds: bool) -> Option<String> {
    let days = days.parse::<f64>().ok().filter(|days| days.abs() < 1e6)?;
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
pub(super) fn date_text(days: &str, is_from_1904: bool) -> Option<String> {
    let days = days
        .parse::<f64>()
        .ok()
        .filter(|days| (0.0..3e6).contains(days))?;
    // Years that start in March have their leap day last, and 400 of them have 146,097 days.
    let count = days as u32 + 693_899 + if is_from_1904 { 1462 } else { 0 };
    let (century, rest) = ((4 * count + 3) / 146_097, (4 * count + 3) % 146_097);
    let (year, day) = ((rest | 3) / 1461, (rest | 3) % 1461 / 4);
    let (month, day) = ((5 * day + 2) / 153 + 2, (5 * day + 2) % 153 / 5);
    let (year, month) = (100 * century + year + month / 12, month % 12);
    let time = clock_text(&days.fract().to_string(), true).filter(|_| days.fract() > 0.0);
    Some(format!(
        "{year}-{:02}-{:02} {}",
        month + 1,
        day + 1,
        time.unwrap_or_default()
    ))
}
