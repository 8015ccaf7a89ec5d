//! Matrices in LaTeX: `pmatrix` and its kin, `array`, `tabular`, and plain TeX's `\bordermatrix`.
//!
//! Each cell is reduced to the text that it would print. Whatever is not understood stays in the cell,
//! which then is no number.

use std::collections::HashMap;

use super::arrays::{self, Array};
use super::decode::{head, is_blank, lines};
use super::draft::{Context, Draft};
use super::error::{Locator, ReadError, Result};
use super::limits::{MAX_DEPTH, check_instance_count};
use super::number::Entry;
use super::table::Table;

/// Commands that print nothing, or only change the look of what follows.
const LOOKS: [&str; 31] = [
    "hline",
    "toprule",
    "midrule",
    "bottomrule",
    "displaystyle",
    "textstyle",
    "scriptstyle",
    "quad",
    "qquad",
    "left",
    "right",
    "!",
    ";",
    ":",
    " ",
    "(",
    ")",
    "mathbf",
    "boldsymbol",
    "bm",
    "textbf",
    "bf",
    "mathrm",
    "text",
    "mbox",
    "mathit",
    "emph",
    "underline",
    "boxed",
    "ensuremath",
    "num",
];
/// Commands that print nothing, and whose first argument prints nothing either.
const SILENT: [&str; 8] = [
    "phantom",
    "hphantom",
    "color",
    "textcolor",
    "cellcolor",
    "cline",
    "hspace",
    "rowcolor",
];

/// The macros without arguments that a text defines.
type Macros<'a> = HashMap<&'a str, &'a str>;

/// The name of the command that `text` starts with, after its backslash, and the rest.
fn command(text: &str) -> (&str, &str) {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    text.split_at(letters.max(text.chars().next().map_or(0, char::len_utf8)))
}

/// The next argument without its braces, and the rest.
fn argument(text: &str) -> (&str, &str) {
    let (text, mut depth) = (text.trim_start(), 0);
    let closes = |letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        depth == 0
    };
    match text.find(closes) {
        Some(0) if text.starts_with('\\') => text.split_at(1 + command(&text[1..]).0.len()),
        Some(0) => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
        Some(end) if text.starts_with('{') => (&text[1..end], &text[end + 1..]),
        _ => (text, ""),
    }
}

/// Appends what `text` prints. `steps` bounds the work on macros that expand to more macros.
fn print(mut text: &str, macros: &Macros<'_>, steps: &mut usize, out: &mut String) {
    while let Some((before, rest)) = text.split_once('\\').filter(|_| *steps > 0) {
        out.extend(before.chars().filter(|letter| !"{}$~".contains(*letter)));
        let name;
        ((name, text), *steps) = (command(rest), *steps - 1);
        let mut take = || {
            let first;
            (first, text) = argument(text);
            first
        };
        match name {
            _ if macros.contains_key(name) => print(macros[name], macros, steps, out),
            _ if LOOKS.contains(&name) => {}
            _ if SILENT.contains(&name) => _ = take(),
            // The blanks keep 2\frac12 from becoming 21/2.
            "frac" | "tfrac" | "dfrac" | "nicefrac" | "sfrac" => {
                for (mark, half) in [(" ", take()), ("/", take())] {
                    *out += mark;
                    print(half, macros, steps, out);
                }
                *out += " ";
            }
            "mathbb" | "mathds" | "mathbbm" => {
                *out += match take() {
                    "0" => "ε",
                    "1" => "0",
                    _ => "\\mathbb",
                }
            }
            "varepsilon" | "epsilon" | "eps" | "cdot" | "bot" => *out += "ε",
            "infty" => *out += "∞",
            "," => *out += "\u{2009}",
            "_" | "&" | "%" | "#" => *out += name,
            _ => *out += &format!("\\{name}"),
        }
    }
    out.extend(text.chars().filter(|letter| !"{}$~".contains(*letter)));
}

/// An environment that holds rows.
struct Block<'a> {
    offset: usize,
    name: &'a str,
    /// Whether it may have names in its cells.
    is_table: bool,
    /// The offset and the cells of each row.
    rows: Vec<(usize, Vec<String>)>,
    /// What around it changes the matrix.
    operation: Option<&'static str>,
}

/// The text with blanks in place of its comments, so that offsets stay.
fn without_comments(text: &str) -> String {
    let mut code = text.to_owned();
    for (offset, line) in lines(text) {
        if let Some((start, _)) = line
            .match_indices('%')
            .find(|(at, _)| !line[..*at].ends_with('\\') || line[..*at].ends_with("\\\\"))
        {
            code.replace_range(
                offset + start..offset + line.len(),
                &" ".repeat(line.len() - start),
            );
        }
    }
    code
}

fn rows(body: &str, mut offset: usize, macros: &Macros<'_>) -> Vec<(usize, Vec<String>)> {
    let mut rows = Vec::new();
    for row in body
        .replace("\\cr", "\\\\ ")
        .replace("\\&", "\\_")
        .split("\\\\")
    {
        // `\\[2pt]` adds space.
        let cells = row
            .strip_prefix('[')
            .and_then(|row| row.split_once(']'))
            .map_or(row, |(_, rest)| rest);
        let cell = |cell| {
            let mut out = String::new();
            print(cell, macros, &mut { MAX_DEPTH }, &mut out);
            out.trim_matches(is_blank).replace("--", "-")
        };
        let cells: Vec<String> = cells.split('&').map(cell).collect();
        if cells != [""] {
            rows.push((offset + row.len() - row.trim_start().len(), cells));
        }
        offset += row.len() + 2;
    }
    rows
}

/// A text without the brackets and spacing at its end, or at its start.
fn bare(mut text: &str, strip: for<'t> fn(&'t str, &'static str) -> Option<&'t str>) -> &str {
    const MARKS: [&str; 15] = [
        "\\left", "\\right", "\\,", "\\;", "\\!", " ", "\t", "\n", "\r", "&", "(", "[", ")", "]",
        "~",
    ];
    while let Some(rest) = MARKS.iter().find_map(|mark| strip(text, mark)) {
        text = rest;
    }
    text
}

fn blocks(code: &str) -> Result<Vec<Block<'_>>> {
    let (mut blocks, mut macros, mut rest) = (Vec::new(), Macros::new(), code);
    let place = |rest: &str| code.len() - rest.len();
    let mut since = 0;
    while let Some((_, after)) = rest.split_once('\\') {
        let (offset, name);
        (offset, (name, rest)) = (place(after) - 1, command(after));
        let (first, after) = match name {
            "begin" | "def" | "newcommand" | "renewcommand" | "providecommand" => {
                argument(rest.trim_start_matches('*'))
            }
            _ if name.ends_with("matrix") => argument(rest),
            _ => continue,
        };
        let kind = first.trim_end_matches('*').to_lowercase();
        let body = if name.ends_with("matrix") {
            rest = after;
            (
                place(after) - first.len() - usize::from(!after.is_empty() || code.ends_with('}')),
                first,
            )
        } else if name != "begin" {
            let meaning;
            (meaning, rest) = argument(after);
            macros.extend(
                first
                    .strip_prefix('\\')
                    .filter(|_| meaning.len() < 100)
                    .map(|name| (name, meaning)),
            );
            continue;
        } else if kind.ends_with("matrix") || ["array", "tabular"].contains(&&*kind) {
            let unclosed = || ReadError::at(offset, "this environment has no `\\end`");
            let mut body;
            (body, rest) = after
                .split_once(&format!("\\end{{{first}}}"))
                .ok_or_else(unclosed)?;
            // The alignment: `[r]`, `{rrr}`, or both.
            body = body
                .strip_prefix('[')
                .and_then(|body| body.split_once(']'))
                .map_or(body, |(_, body)| body);
            body = if kind.ends_with("matrix") {
                body
            } else {
                argument(body).1
            };
            (place(rest) - first.len() - 6 - body.len(), body)
        } else {
            continue;
        };
        let before = bare(&code[since..offset], |text, mark| text.strip_suffix(mark));
        let factor = bare(
            ["\\otimes", "\\cdot", "\\times"]
                .iter()
                .fold(before, |text, mark| text.trim_end_matches(mark)),
            |text, mark| text.strip_suffix(mark),
        );
        let word = factor
            .rsplit(|letter| is_blank(letter) || "=$".contains(letter))
            .next()
            .unwrap_or_default();
        let is_scaled = word.ends_with('-')
            || word.contains("frac")
            || (word.ends_with(|letter: char| letter.is_ascii_digit())
                && !word.contains(char::is_alphabetic)
                && !code[since + factor.len()..offset].contains("\\["));
        let operation = match bare(rest, |text, mark| text.strip_prefix(mark))
            .strip_prefix('^')
            .map(|power| argument(head(power, 40)).0)
        {
            Some(power)
                if ["T", "top", "intercal"]
                    .iter()
                    .any(|mark| power.contains(mark))
                    || power == "t" =>
            {
                Some(TRANSPOSED)
            }
            Some(_) => Some("a power of a matrix is not worked out; delete it"),
            None => is_scaled.then_some(
                "a factor before a matrix is not worked out; write the weights as they should be",
            ),
        };
        let left = before.strip_suffix('=').map_or("", |left| {
            left.trim_end_matches([':', '&', ' ', '\n', '\r'])
        });
        let left = left
            .rsplit(|letter| is_blank(letter) || "$,[".contains(letter))
            .next()
            .unwrap_or_default();
        let name_of_vector = [
            "x_{0}",
            "x^{(0)}",
            "x^0",
            "\\mathbf{x}(0)",
            "\\mathbf{x}_0",
            "\\mathbf{v}",
            "\\vec{v}",
        ]
        .contains(&left);
        blocks.push(Block {
            offset,
            name: if name_of_vector { "x(0)" } else { left },
            is_table: name.contains("border") || (name == "begin" && !kind.ends_with("matrix")),
            rows: rows(body.1, body.0, &macros),
            operation,
        });
        since = place(rest);
        check_instance_count(blocks.len())?;
    }
    Ok(blocks)
}

const TRANSPOSED: &str = "a transpose is not applied here; delete it and use --transpose";

impl<'a> Block<'a> {
    fn array(&self, context: &mut Context<'_>) -> Result<Array<'a>> {
        let mut array = Array {
            name: self.name,
            ..Array::at(self.offset)
        };
        for (offset, cells) in &self.rows {
            for (column, cell) in cells.iter().enumerate() {
                let place = format!("row {}, entry {}", array.rows + 1, column + 1);
                // The field writes e for the unit.
                let entry = context.entry(if cell == "e" { "0" } else { cell });
                array.push(
                    *offset,
                    entry.map_err(|cause| ReadError::at(*offset, cause).within(place))?,
                )?;
            }
            array.end_row();
        }
        match self
            .operation
            .filter(|&operation| operation != TRANSPOSED || !array.is_vector())
        {
            Some(operation) => Err(ReadError::at(self.offset, operation)),
            None => Ok(array),
        }
    }
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    let (code, mut locator) = (without_comments(text), Locator::new(text));
    let (blocks, mut arrays, mut failed) = (blocks(&code)?, Vec::new(), Vec::new());
    for block in &blocks {
        // Below an empty corner, numbers may be names.
        let has_corner = block.is_table
            && block
                .rows
                .first()
                .is_some_and(|(_, cells)| cells[0].is_empty());
        match block.array(context) {
            Ok(array) if !has_corner => arrays.push(array),
            Ok(_) => failed.push((
                block,
                ReadError::new("its first row and column may be names"),
            )),
            Err(error) => failed.push((block, error)),
        }
    }
    let cells = || {
        blocks
            .iter()
            .flat_map(|block| &block.rows)
            .flat_map(|(_, cells)| cells)
    };
    if cells().any(|cell| cell == "e") && !arrays.is_empty() {
        context
            .notes
            .push("`e` is read as the unit of the semiring, 0".into());
    }
    if !arrays
        .iter()
        .any(|array| array.is_square() || array.ragged.is_some())
    {
        // With names or decimal commas, the largest block is a table like any other.
        match failed.iter().rev().max_by_key(|(block, _)| {
            block.rows.len() * block.rows.first().map_or(0, |row| row.1.len())
        }) {
            Some((block, _))
                if block.operation.is_none()
                    && (block.is_table || cells().any(|cell| cell.contains([',', '\u{2009}']))) =>
            {
                if blocks.len() > 1 {
                    context.notes.push(format!(
                        "only the table on line {} is read",
                        locator.line_and_column(block.offset).0
                    ));
                }
                let rows = block
                    .rows
                    .iter()
                    .map(|(offset, cells)| (locator.line_and_column(*offset).0, cells));
                return Ok(vec![Ok(
                    Table::of_cells(rows, "LaTeX", text, context)?.read(context)?
                )]);
            }
            Some((_, error)) => return Err(error.clone()),
            None if arrays.is_empty() => {
                return Err(ReadError::new(
                    "this LaTeX has no matrix in an environment that mpx reads: `pmatrix` and its kin, `array` or `tabular`",
                ));
            }
            None => {}
        }
    }
    if let Some((block, error)) = failed.first() {
        let line = locator.line_and_column(block.offset).0;
        context.notes.push(format!(
            "what is no matrix of numbers is passed over, first on line {line}: {}",
            error.cause()
        ));
    }
    context.describe(false, "LaTeX");
    arrays::instances(arrays, text, context)
}

/// The entries of a text that holds one row or one column.
pub(super) fn vector(text: &str, context: &mut Context<'_>) -> Result<Vec<Entry>> {
    let code = without_comments(text);
    arrays::vector(
        blocks(&code)?
            .iter()
            .map(|block| block.array(context))
            .collect::<Result<_>>()?,
    )
}
