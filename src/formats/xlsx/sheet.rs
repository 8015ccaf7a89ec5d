//! The cells of a workbook's sheets.
//!
//! An empty cell is no edge, so nothing that cannot be read may become one: dates, truth values
//! and formulas without a stored result become words that are refused among the weights.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::package::{Package, Relation, Xml, attribute, damaged};
use super::styles::{Shown, Style, clock_text, date_text, iso_days, styles};
use super::{SHEET_COLUMNS, SHEET_ROWS};
use crate::formats::Floats;
use crate::formats::decode::is_comment;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::floats::shortest;
use crate::formats::limits::MAX_NODES;
use crate::formats::number::{Decimal, UNCOMPUTED, is_entry, is_failure, parse_entry, sign};
use crate::formats::table::grid::{Grid, cell_name};

#[derive(Default)]
pub(in crate::formats) struct Sheet {
    pub(in crate::formats) grid: Grid,
    pub(in crate::formats) notes: Vec<String>,
    /// The comment lines above the table, with their rows.
    pub(in crate::formats) comments: Vec<(usize, String)>,
}

/// An open workbook, with what it says of all its sheets.
pub(in crate::formats) struct Workbook<'a> {
    package: Package<'a>,
    /// The name and the part of each sheet of cells, and whether it is visible.
    sheets: Vec<(String, String, bool)>,
    book: Book,
}

#[derive(Default)]
struct Book {
    strings: Vec<Box<str>>,
    styles: Vec<Style>,
    /// Libraries that cannot calculate store 0 for a formula, and ask for calculation on opening.
    is_uncalculated: bool,
    is_from_1904: bool,
}

impl<'a> Workbook<'a> {
    pub(in crate::formats) fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut package = Package::open(bytes)?;
        let part_of = |relations: &[Relation], kind: &str| {
            let found = relations.iter().find(|relation| relation.kind == kind);
            found.map(|relation| relation.part.clone())
        };
        let workbook = part_of(&package.relations("")?, "officeDocument")
            .unwrap_or_else(|| "xl/workbook.xml".into());
        let relations = package.relations(&workbook)?;
        let parts: HashMap<&str, &String> = relations
            .iter()
            .filter(|relation| relation.kind == "worksheet")
            .map(|relation| (relation.id.as_str(), &relation.part))
            .collect();
        let (mut book, mut sheets) = (Book::default(), Vec::new());
        package.walk(&workbook, |xml| {
            if let Xml::Open("calcPr" | "workbookPr", tag) = xml {
                book.is_uncalculated |= is_set(tag, "fullCalcOnLoad");
                book.is_from_1904 |= is_set(tag, "date1904");
            } else if let Xml::Open("sheet", tag) = xml
                && let Some(&part) = attribute(tag, "id").and_then(|id| parts.get(&*id))
                && sheets.len() < parts.len()
            {
                let is_visible = attribute(tag, "state").is_none_or(|state| state == "visible");
                let name = attribute(tag, "name").unwrap_or_default();
                sheets.push((name.into_owned(), part.clone(), is_visible));
            }
            Ok(())
        })?;
        if !sheets.iter().any(|&(.., is_visible)| is_visible) {
            return Err(damaged("it has no visible sheet of cells"));
        }
        if let Some(part) = part_of(&relations, "sharedStrings") {
            book.strings = shared_strings(&mut package, &part)?;
        }
        if let Some(part) = part_of(&relations, "styles") {
            book.styles = styles(&mut package, &part)?;
        }
        Ok(Self {
            package,
            sheets,
            book,
        })
    }

    pub(in crate::formats) fn sheet_count(&self) -> usize {
        self.sheets.len()
    }

    /// The sheets that a user sees, of which there is at least one.
    pub(in crate::formats) fn visible(&self) -> impl Iterator<Item = usize> {
        (0..self.sheets.len()).filter(|&sheet| self.sheets[sheet].2)
    }

    pub(in crate::formats) fn name(&self, sheet: usize) -> &str {
        &self.sheets[sheet].0
    }

    /// The sheet with this name, in any case, or else the visible one with this number.
    pub(in crate::formats) fn find(&self, name: &str) -> Option<usize> {
        let is_meant = |&sheet: &usize| self.name(sheet).to_lowercase() == name.to_lowercase();
        let numbered = || {
            self.visible()
                .nth(name.parse::<usize>().ok()?.checked_sub(1)?)
        };
        (0..self.sheets.len()).find(is_meant).or_else(numbered)
    }

    pub(in crate::formats) fn read(&mut self, sheet: usize, floats: Floats) -> Result<Sheet> {
        let (package, book, part) = (&mut self.package, &self.book, &self.sheets[sheet].1);
        let mut reader = Reader {
            keeps_digits: floats == Floats::Digits,
            room: package.limit,
            ..Reader::default()
        };
        // A workbook keeps the styles of other sheets and of deleted cells, which must not set the unit.
        // So where it has styles of both units, the cells decide.
        let has = |shown| book.styles.iter().any(|style| style.has(shown));
        reader.with_seconds = !has(Shown::Minutes);
        if has(Shown::Minutes) && has(Shown::Seconds) {
            package.walk(part, |xml| {
                if let Xml::Open("c", tag) = xml {
                    let style = book.styles.get(style(tag));
                    reader.with_seconds |= style.is_some_and(|style| style.has(Shown::Seconds));
                }
                Ok(())
            })?;
        }
        (reader.sheet.grid.is_sheet, reader.sheet.grid.place) = (true, "a workbook");
        let too_large = package.too_large();
        package.walk(part, |xml| match reader.room {
            0 => Err(too_large.clone()),
            _ => reader.visit(xml, book),
        })?;
        if let Some(side) = reader.side {
            reader.skip_to_row(side + 1)?;
            reader.sheet.grid.is_bounded = true;
        }
        reader.sheet.notes.extend(reader.first_hidden.map(|cell| {
            format!("hidden rows and columns count like any other, as at {cell}; delete those that should not")
        }));
        reader.sheet.notes.extend(reader.zero_formula.filter(|_| !reader.has_results).map(|cell| {
            format!("every formula has the stored result 0, as at {cell}; if that is a placeholder, recalculate the workbook and save it again")
        }));
        Ok(reader.sheet)
    }
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

/// The number of a cell's style.
fn style(cell: &BytesStart<'_>) -> usize {
    attribute(cell, "s").map_or(0, |style| style.parse().unwrap_or(0))
}

/// A text without the escapes for control codes, such as `_x000D_` (ECMA-376 part 1, 22.9.2.19).
fn unescaped(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        let code = after
            .get(..5)
            .and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        let letter = code.and_then(char::from_u32);
        plain += before;
        plain += &letter.map_or("_x".into(), String::from);
        rest = &after[if letter.is_some() { 5 } else { 0 }..];
    }
    plain + rest
}

/// Collects the text of a string, without the pronunciations that Japanese workbooks add to it.
#[derive(Default)]
struct Text {
    text: String,
    is_inside: bool,
    is_pronunciation: bool,
}

impl Text {
    fn visit(&mut self, xml: &Xml<'_>) {
        match xml {
            Xml::Open("t" | "v", _) | Xml::Close("t" | "v") => {
                self.is_inside = matches!(xml, Xml::Open(..))
            }
            Xml::Open("rPh", _) | Xml::Close("rPh") => {
                self.is_pronunciation = matches!(xml, Xml::Open(..))
            }
            Xml::Text(text) if self.is_inside && !self.is_pronunciation => self.text.push_str(text),
            _ => {}
        }
    }
}

fn shared_strings(package: &mut Package<'_>, part: &str) -> Result<Vec<Box<str>>> {
    let (mut strings, mut text) = (Vec::new(), Text::default());
    package.walk(part, |xml| {
        text.visit(&xml);
        if let Xml::Close("si") = xml {
            strings.push(unescaped(&std::mem::take(&mut text.text)).into());
        }
        if strings.len() > MAX_NODES {
            Err(damaged("it has more texts than the limit on nodes"))
        } else {
            Ok(())
        }
    })?;
    Ok(strings)
}

#[derive(Default)]
struct Reader {
    sheet: Sheet,
    /// The columns that are hidden.
    hidden: Vec<std::ops::Range<usize>>,
    is_hidden_row: bool,
    /// The first hidden cell that holds anything.
    first_hidden: Option<String>,
    /// The first formula whose stored result is 0, and whether any has another.
    zero_formula: Option<String>,
    has_results: bool,
    /// Whether all times are counted in seconds, as they are if one of them shows seconds.
    with_seconds: bool,
    keeps_digits: bool,
    /// The bytes that cells may still take; one shared string can fill any number of them.
    room: usize,
    /// The side of the used range, if that is a square from A1.
    side: Option<usize>,
    /// The row that is being read, from 1, and the cells that the grid has of it.
    row: usize,
    width: usize,
    is_comment: bool,
    comment: String,
    has_data: bool,
    /// The cell that is being read: its column, its type, its style, and its content.
    column: usize,
    kind: String,
    style: usize,
    value: Text,
    formula: Option<String>,
    is_in_formula: bool,
}

/// The row from 1 and the column from 0 of a name such as `B3`.
fn position(name: &str) -> Option<(usize, usize)> {
    let (letters, digits) = name.split_at(
        name.bytes()
            .take(3)
            .take_while(u8::is_ascii_alphabetic)
            .count(),
    );
    let column = letters.bytes().fold(0, |column, letter| {
        column * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1
    });
    Some((digits.parse().ok()?, column.checked_sub(1)?))
        .filter(|&(row, column)| (1..=SHEET_ROWS).contains(&row) && column < SHEET_COLUMNS)
}

impl Reader {
    fn visit(&mut self, xml: Xml<'_>, book: &Book) -> Result<()> {
        self.value.visit(&xml);
        match xml {
            Xml::Open("dimension", tag) => {
                let corner =
                    attribute(tag, "ref").and_then(|range| position(range.strip_prefix("A1:")?));
                self.side = corner
                    .filter(|&(row, column)| row == column + 1)
                    .map(|(row, _)| row);
            }
            Xml::Open("row", tag) => {
                let row = attribute(tag, "r").map_or(Some(self.row + 1), |row| row.parse().ok());
                self.skip_to_row(
                    row.filter(|row| (self.row + 1..=SHEET_ROWS).contains(row))
                        .ok_or_else(|| damaged("its rows are out of order"))?,
                )?;
                (self.row, self.column, self.is_hidden_row) =
                    (self.row + 1, 0, is_set(tag, "hidden"));
            }
            Xml::Open("col", tag) if is_set(tag, "hidden") && self.hidden.len() < 100 => {
                let [first, last] = ["min", "max"].map(|end| {
                    attribute(tag, end)
                        .and_then(|end| end.parse().ok())
                        .unwrap_or(0_usize)
                });
                self.hidden.push(first.saturating_sub(1)..last);
            }
            Xml::Close("row") => self.end_row()?,
            Xml::Open("c", tag) => {
                let column = attribute(tag, "r").map_or(Some(self.column), |name| {
                    position(&name)
                        .filter(|place| place.0 == self.row)
                        .map(|place| place.1)
                });
                self.column = column
                    .filter(|column| (self.column..SHEET_COLUMNS).contains(column))
                    .ok_or_else(|| damaged("its cells are out of order"))?;
                self.kind
                    .replace_range(.., &attribute(tag, "t").unwrap_or_default());
                self.style = style(tag);
                self.value.text.clear();
                self.formula = None;
            }
            Xml::Open("f", _) => (self.formula, self.is_in_formula) = (Some(String::new()), true),
            Xml::Close("f") => self.is_in_formula = false,
            Xml::Text(text) if self.is_in_formula => {
                self.formula.get_or_insert_default().push_str(text)
            }
            Xml::Close("c") => self.end_cell(book)?,
            Xml::Open("mergeCell", tag) => {
                self.check_merged(&attribute(tag, "ref").unwrap_or_default())?
            }
            _ => {}
        }
        Ok(())
    }

    /// Adds the empty rows that the file leaves out.
    fn skip_to_row(&mut self, row: usize) -> Result<()> {
        while self.row + 1 < row {
            self.row += 1;
            self.end_row()?;
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_comment) {
            self.pad_to(self.side.filter(|_| self.width > 0).unwrap_or(0))?;
            self.sheet.grid.end_row(self.row)?;
        }
        self.width = 0;
        Ok(())
    }

    fn pad_to(&mut self, width: usize) -> Result<()> {
        while self.width < width {
            self.sheet.grid.push_cell("")?;
            self.width += 1;
        }
        Ok(())
    }

    fn end_cell(&mut self, book: &Book) -> Result<()> {
        let text = self.cell_text(book).map_err(|cause| {
            ReadError::new(cause).within(format!("cell {}", cell_name(self.row, self.column)))
        })?;
        self.room = self.room.saturating_sub(text.len());
        let name = || cell_name(self.row, self.column);
        match self.formula {
            Some(_) if text == "0" => _ = self.zero_formula.get_or_insert_with(name),
            Some(_) => self.has_results = true,
            None => {}
        }
        if self.width == 0 && !self.is_comment && is_comment(&text) && !is_failure(&text) {
            self.is_comment = true;
            self.comment = text.clone();
            self.sheet
                .comments
                .extend((!self.has_data).then_some((self.row, text)));
        } else if self.is_comment
            && !text.is_empty()
            && is_entry(&text)
            && self.sheet.notes.is_empty()
        {
            let (row, start) = (self.row, quoted(&self.comment));
            self.sheet.notes.push(format!("row {row} holds a weight, but is passed over as a comment, since it starts with {start}; to keep it, rename that node"));
        } else if !text.trim().is_empty() && !self.is_comment {
            if self.is_hidden_row
                || self
                    .hidden
                    .iter()
                    .any(|columns| columns.contains(&self.column))
            {
                self.first_hidden.get_or_insert_with(name);
            }
            self.pad_to(self.column)?;
            self.sheet.grid.push_cell(&text)?;
            (self.width, self.has_data) = (self.width + 1, true);
        }
        self.column += 1;
        Ok(())
    }

    fn cell_text(&mut self, book: &Book) -> std::result::Result<String, String> {
        let value = self.value.text.trim();
        // Typing -inf makes Excel store the formula `=-inf`, whose result is an error.
        let typed = self.formula.as_deref().filter(|formula| {
            !formula.is_empty()
                && is_entry(formula)
                && !formula.contains(|c: char| c.is_ascii_digit())
        });
        let days = if self.kind == "d" {
            iso_days(value)
        } else {
            value.parse().ok()
        };
        let style = book.styles.get(self.style);
        let shown = style
            .zip(days)
            .map_or(Shown::Number, |(style, days)| style.shown(days));
        Ok(match (self.kind.as_str(), typed) {
            (_, Some(typed)) if self.kind == "e" || value.is_empty() => typed.into(),
            ("str" | "inlineStr", _) => unescaped(value),
            ("" | "n", _) if self.formula.is_some() && value == "0" && book.is_uncalculated => {
                UNCOMPUTED.into()
            }
            _ if value.is_empty() && self.formula.is_some() => UNCOMPUTED.into(),
            _ if value.is_empty() => String::new(),
            ("s", _) => value
                .parse()
                .ok()
                .and_then(|index: usize| book.strings.get(index))
                .ok_or("the text of this cell is missing from the workbook")?
                .to_string(),
            ("b", _) => if value == "0" { "FALSE" } else { "TRUE" }.into(),
            ("e", _) => if is_entry(value) && value.starts_with('#') {
                value
            } else {
                "#VALUE!"
            }
            .into(),
            _ if matches!(shown, Shown::Minutes | Shown::Seconds) => {
                self.sheet.grid.has_minutes = !self.with_seconds;
                let text = days.and_then(|days| clock_text(days, self.with_seconds));
                text.unwrap_or_else(|| "#VALUE!".into())
            }
            ("d", _) => value.into(),
            _ if shown != Shown::Number => days
                .and_then(|days| date_text(days, book.is_from_1904))
                .unwrap_or_else(|| "#VALUE!".into()),
            _ if self.keeps_digits => without_point(value),
            _ => without_point(&shortest(value).unwrap_or_else(|| Ok(value.into()))?),
        })
    }

    /// Refuses a weight that is spread over several cells, of which only the first would hold it.
    fn check_merged(&self, range: &str) -> Result<()> {
        let first = range.split_once(':').and_then(|(first, _)| position(first));
        match first.map(|(row, column)| self.sheet.grid.cell_at(row, column)) {
            Some(cell) if matches!(parse_entry(cell), Ok(Some(number)) if number.is_finite()) => {
                Err(ReadError::new(format!(
                    "the cells {} are merged; give each its own weight",
                    quoted(range)
                )))
            }
            _ => Ok(()),
        }
    }
}

/// A number with neither mark, so that it has no say in how the texts of the sheet are read.
fn without_point(number: &str) -> String {
    let (negative, unsigned) = sign(number);
    let Some(Decimal {
        whole,
        places,
        exponent,
    }) = Decimal::split(unsigned)
    else {
        return number.into();
    };
    let Ok(exponent) = (if exponent.is_empty() {
        Ok(0)
    } else {
        exponent.parse::<i32>()
    }) else {
        return number.into();
    };
    let sign = if negative { "-" } else { "" };
    match i64::from(exponent) - places.len() as i64 {
        power @ 0..=20 => format!("{sign}{whole}{places}{}", "0".repeat(power as usize)),
        power => format!("{sign}{whole}{places}e{power}"),
    }
}
