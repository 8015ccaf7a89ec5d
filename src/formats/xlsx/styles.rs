//! Which cells show dates.
//!
//! A spreadsheet turns a typed `1/2` into the 2nd of January and stores a number near 46,000. Only the
//! cell's number format shows that this has happened, so the formats are read although they hold no data.

use std::collections::HashMap;

use super::package::{Package, Xml, attribute};
use crate::formats::error::Result;

/// For each cell style, whether it shows a date or a time.
pub(super) fn date_styles(package: &mut Package<'_>, part: &str) -> Result<Vec<bool>> {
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
                    attribute(tag, "formatCode").is_some_and(|code| shows_date(&code)),
                );
            }
            Xml::Open("xf", tag) if section == "cells" => styles.push(format_id(tag)),
            _ => {}
        }
        Ok(())
    })?;
    // The built-in formats of ECMA-376 part 1, 18.8.30, with those for East Asia and Thailand.
    let is_built_in_date = |id| matches!(id, 14..=22 | 27..=36 | 45..=47 | 50..=58 | 71..=81);
    Ok(styles
        .into_iter()
        .map(|id| custom.get(&id).copied().unwrap_or(is_built_in_date(id)))
        .collect())
}

/// Whether a format code has a letter for a day, month, year, hour or second outside its literal text.
fn shows_date(code: &str) -> bool {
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
                    return true;
                }
            }
            'd' | 'm' | 'y' | 'h' | 's' => return true,
            _ => {}
        }
    }
    false
}
