//! From text to a grid.
//!
//! The start of the file is split with each separator in turn, and the one that yields the headings
//! that are looked for wins, or else the one with the most entries.
//! Counting entries rather than separators is what tells `1,5;2,5` from `1,5,2,5`, and
//! keeps the commas of a title from deciding anything.

use std::cmp::Reverse;

use super::grid::{Grid, Row};
use super::marks::is_weight;
use crate::formats::decode::{head, is_blank, is_comment, line_end, lines};
use crate::formats::error::{ReadError, Result};
use crate::formats::limits::MAX_CELLS;
use crate::formats::{DecimalMark, Format, ReadOptions, Separator};
use Separator::{Bar, Comma, Semicolon, Space, Tab};

/// The bytes, after any comments, from which the separator is told.
const SAMPLE: usize = 1 << 16;

pub(super) fn split(
    text: &str,
    options: &ReadOptions,
    suits: &dyn Fn(&Grid) -> bool,
) -> Result<Grid> {
    let separator = options
        .separator
        .or_else(|| declared(text))
        .unwrap_or_else(|| likeliest(text, options, suits));
    let mut grid = Grid::for_text(text.len())?;
    grid.place = match separator {
        Comma | Semicolon => "CSV",
        Tab => "TSV",
        Bar | Space => "a table",
    };
    split_into(&mut grid, text, separator).map(|()| grid)
}

/// The separator that a first line such as `sep=;` names for Excel.
fn declared(text: &str) -> Option<Separator> {
    let (_, line) = lines(text).next()?;
    let mark = line
        .trim_matches('"')
        .strip_prefix("sep=")?
        .bytes()
        .next()?;
    [Tab, Semicolon, Comma, Bar]
        .into_iter()
        .find(|&separator| byte(separator) == mark)
}

fn byte(separator: Separator) -> u8 {
    match separator {
        Tab => b'\t',
        Semicolon => b';',
        Comma => b',',
        Bar => b'|',
        Space => b' ',
    }
}

fn likeliest(text: &str, options: &ReadOptions, suits: &dyn Fn(&Grid) -> bool) -> Separator {
    let start = lines(text)
        .find(|(_, line)| !is_comment(line) && !line.trim().is_empty())
        .map_or(0, |(offset, _)| offset);
    let sample = head(&text[start..], SAMPLE);
    // Of equals the last wins.
    let candidates: &[Separator] = match options.format {
        Some(Format::Csv) => &[Comma, Semicolon],
        Some(Format::Tsv) => &[Tab],
        Some(Format::Text) => &[Space],
        _ => &[Space, Bar, Comma, Semicolon, Tab],
    };
    let commas_are_decimal = options.decimal == Some(DecimalMark::Comma) && !sample.contains('"');
    let is_possible = |&separator: &Separator| match separator {
        Space => true,
        Comma if commas_are_decimal => false,
        _ => sample.as_bytes().contains(&byte(separator)),
    };
    let score = |&separator: &Separator| {
        // What was split before a quote that stays open still counts.
        let mut grid = Grid::default();
        _ = split_into(&mut grid, sample, separator);
        (suits(&grid), score(&grid, separator))
    };
    candidates
        .iter()
        .copied()
        .filter(is_possible)
        .max_by_key(score)
        .unwrap_or(candidates[candidates.len() - 1])
}

/// How well a separator suits a text. Of two, the first field in which they differ decides.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// Whether all rows with weights are names and then weights. Spaces would find more in `Line 1`.
    is_tidy: bool,
    entries: usize,
    split_rows: usize,
    words: Reverse<usize>,
}

fn score(grid: &Grid, separator: Separator) -> Score {
    let weights = |row: &Row<'_>| row.filled().filter(|(_, cell)| is_weight(cell)).count();
    let words: usize = grid
        .rows(0)
        .map(|row| row.filled().count() - weights(&row))
        .sum();
    let is_name = |column: usize, cell: &str| column < 2 && !cell.split_whitespace().all(is_weight);
    let is_tidy = |row: Row<'_>| {
        row.width > 1
            && row
                .filled()
                .all(|(column, cell)| is_weight(cell) || is_name(column, cell))
    };
    let split_rows = grid.rows(0).filter(|row| row.width > 1).count();
    // The last row of a sample may be cut.
    let mut weighted = grid
        .rows(0)
        .take(grid.len().saturating_sub(1).max(2))
        .filter(|row| weights(row) > 0)
        .peekable();
    Score {
        is_tidy: !matches!(separator, Space | Comma)
            && split_rows * 2 > grid.len()
            && weighted.peek().is_some()
            && weighted.all(is_tidy),
        entries: grid.rows(0).map(|row| row.width).sum::<usize>() - words,
        split_rows,
        words: Reverse(words),
    }
}

fn split_into(grid: &mut Grid, text: &str, separator: Separator) -> Result<()> {
    grid.separator = Some(separator);
    let mut comment = None;
    let mut quoted = Quoted::new(separator);
    let mut numbered = (1..).zip(lines(text));
    while let Some((number, (offset, mut line))) = numbered.next() {
        let is_skipped = |letter| is_blank(letter) && (letter != '\t' || separator != Tab);
        let trimmed = line.trim_start_matches(is_skipped);
        let unquoted = trimmed.trim_start_matches('"');
        // A name such as `#1` makes a comment of its row.
        if is_comment(trimmed) && !trimmed.trim_start_matches(['#', '%', '/']).starts_with(' ') {
            let mut cells = Grid::default();
            split_line(trimmed, separator, &mut quoted, &mut cells)
                .and_then(|()| cells.end_row(number))?;
            let row = cells.row(0);
            if row.filled().skip(1).any(|(_, cell)| is_weight(cell)) {
                grid.commented
                    .entry(row.width)
                    .or_insert_with(|| (number, row.cell(0).to_owned()));
            }
        }
        if is_comment(trimmed)
            || unquoted.starts_with("# ")
            || (number == 1 && unquoted.starts_with("sep="))
        {
            comment = if grid.len() == 0 {
                Some((number, trimmed))
            } else {
                comment
            };
            continue;
        }
        if trimmed.is_empty()
            || (separator == Bar
                && trimmed.contains("--")
                && trimmed.bytes().all(|byte| b"|-: ".contains(&byte)))
        {
            continue;
        }
        // A quoted cell may go on over several lines.
        let mut is_open = separator != Space && ends_in_quotes(line, byte(separator), false);
        while is_open {
            let Some((_, (next_offset, next))) = numbered.next() else {
                // The cells up to the quote show whether this separator is the right one.
                let unquoted = text[offset..line_end(text, offset)].replace('"', "");
                split_line(&unquoted, separator, &mut quoted, grid)
                    .and_then(|()| grid.end_row(number))?;
                return Err(ReadError::on_line(
                    number,
                    "a quote opens here and is never closed; is the file cut off?",
                ));
            };
            is_open = ends_in_quotes(next, byte(separator), true);
            line = &text[offset..next_offset + next.len()];
        }
        split_line(without_remark(line), separator, &mut quoted, grid)?;
        grid.end_row(number)?;
    }
    if let Some((number, line)) = comment.filter(|(_, line)| line.len() < SAMPLE) {
        let mut header = Grid::default();
        split_line(
            line.trim_start_matches(['#', '%', '/']),
            separator,
            &mut quoted,
            &mut header,
        )?;
        header.end_row(number)?;
        grid.comment = Some(Box::new(header));
    }
    Ok(())
}

/// A line without a comment that follows its last weight, as in `3 7  # row one`.
fn without_remark(line: &str) -> &str {
    let Some(mark) = memchr::memchr3(b'#', b'%', b'"', line.as_bytes()) else {
        return line;
    };
    let (before, rest) = line.split_at(mark);
    let last = before
        .trim_end()
        .rsplit([' ', '\t', ',', ';'])
        .next()
        .unwrap_or_default();
    let is_remark = before.ends_with(' ')
        && (rest.starts_with("# ") || rest.starts_with("% "))
        && before.trim() != last;
    if is_remark && !last.is_empty() && is_weight(last) {
        before
    } else {
        line
    }
}

/// Whether a line ends inside a quoted cell. A quote in the middle of a cell, as in `5" disk`, opens none.
fn ends_in_quotes(line: &str, separator: u8, mut is_open: bool) -> bool {
    let (mut may_open, bytes) = (true, line.as_bytes());
    if memchr::memchr(b'"', bytes).is_some() {
        for &byte in bytes {
            match byte {
                // The second quote of `""` opens the cell again.
                b'"' if is_open || may_open => (is_open, may_open) = (!is_open, true),
                b' ' => {}
                _ => may_open = byte == separator,
            }
        }
    }
    is_open
}

fn split_line(
    line: &str,
    separator: Separator,
    quoted: &mut Quoted,
    grid: &mut Grid,
) -> Result<()> {
    // Markdown closes its rows at both ends.
    let framed = line
        .trim()
        .strip_prefix('|')
        .and_then(|line| line.strip_suffix('|'));
    let line = framed.filter(|_| separator == Bar).unwrap_or(line);
    if line.contains('"') {
        quoted.split(line, grid)
    } else if separator == Space {
        // Rows that are cut from a script still end in `;`, and ScicosLab prints them between `!`.
        let line = line.trim();
        line.strip_prefix('!')
            .and_then(|line| line.strip_suffix('!'))
            .unwrap_or(line)
            .trim_end_matches(';')
            .split(is_blank)
            .filter(|cell| !cell.is_empty())
            .try_for_each(|cell| grid.push_cell(cell))
    } else {
        let mark = char::from(byte(separator));
        line.split([mark]).try_for_each(|cell| grid.push_cell(cell))
    }
}

/// Splits the records that have quotes, with one CSV parser for all.
struct Quoted {
    separator: Separator,
    reader: Option<csv::Reader<std::io::Cursor<Vec<u8>>>>,
    record: csv::StringRecord,
}

impl Quoted {
    fn new(separator: Separator) -> Self {
        Self {
            separator,
            reader: None,
            record: csv::StringRecord::new(),
        }
    }

    fn split(&mut self, line: &str, grid: &mut Grid) -> Result<()> {
        let (separator, mark) = (self.separator, byte(self.separator));
        if memchr::memchr_iter(mark, line.as_bytes()).count() > MAX_CELLS / 4 {
            return Err(super::grid::too_many_cells());
        }
        let reader = self.reader.get_or_insert_with(|| {
            csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .delimiter(mark)
                .from_reader(Default::default())
        });
        let buffer = reader.get_mut().get_mut();
        buffer.clear();
        // The parser takes a quote for one only right after the separator, and so do not `1, "2"`.
        let (mut is_open, mut may_open) = (false, true);
        for &byte in line.trim_end_matches(' ').as_bytes() {
            let byte = if separator == Space && byte == b'\t' && !is_open {
                b' '
            } else {
                byte
            };
            match byte {
                b'"' if is_open || may_open => (is_open, may_open) = (!is_open, true),
                b' ' if may_open && !is_open && buffer.last().is_none_or(|&last| last == mark) => {
                    continue;
                }
                _ => may_open = byte == mark,
            }
            buffer.push(byte);
        }
        let failed = |error: csv::Error| ReadError::new(error.to_string());
        reader
            .seek_raw(std::io::SeekFrom::Start(0), csv::Position::new())
            .map_err(failed)?;
        reader.read_record(&mut self.record).map_err(failed)?;
        self.record.iter().try_for_each(|cell| grid.push_cell(cell))
    }
}
