//! Matrices in LaTeX: `pmatrix` and its kin, `array`, `tabular`, and plain TeX's `\bordermatrix`.
//!
//! Each cell is reduced to the text that it would print. Whatever is not understood stays in the cell,
//! which then is no number.

use std::collections::HashMap;

use super::arrays::{self, Array};
use super::decode::{head, is_blank, lines};
use super::draft::{Context, Draft};
use super::error::{Locator, ReadError, Result, quoted};
use super::limits::{MAX_DEPTH, check_instance_count};
use super::number::{Entry, is_entry};
use super::table::source::Cells;

/// Commands that print nothing, or only change the look of what follows.
#[rustfmt::skip]
const LOOKS: [&str; 31] = [
    "hline", "toprule", "midrule", "bottomrule", "displaystyle", "textstyle", "scriptstyle",
    "quad", "qquad", "left", "right", "!", ";", ":", " ", "(", ")", "mathbf", "boldsymbol", "bm",
    "textbf", "bf", "mathrm", "text", "mbox", "mathit", "emph", "underline", "boxed", "ensuremath",
    "num",
];
/// Commands that print nothing, and whose first argument prints nothing either.
#[rustfmt::skip]
const SILENT: [&str; 8] = [
    "phantom", "hphantom", "color", "textcolor", "cellcolor", "cline", "hspace", "rowcolor",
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
        _ => text.split_at(text.len()),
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
            // The brackets inside a `blockarray`.
            "begin" | "end" => match take() {
                "block" if name == "begin" => _ = take(),
                "block" => {}
                other => *out += &format!("\\{name}{{{other}}}"),
            },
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

fn before_bracket(text: &str) -> &str {
    bare(text, |text, mark| text.strip_suffix(mark))
}

/// The last word of a formula.
fn last_word(text: &str) -> &str {
    let mut words = text.rsplit(|letter| is_blank(letter) || "=$,[".contains(letter));
    words.next().unwrap_or_default()
}

/// The name in `A =` before a block.
fn name_before(text: &str) -> &str {
    #[rustfmt::skip]
    const STARTS: [&str; 7] = [
        "x_{0}", "x^{(0)}", "x^0", "\\mathbf{x}(0)", "\\mathbf{x}_0", "\\mathbf{v}", "\\vec{v}",
    ];
    let left = before_bracket(text).strip_suffix('=').unwrap_or_default();
    let left = left.trim_end_matches([':', '&', ' ', '\n', '\r']);
    // A blank in braces, as in `A^{\otimes 2}`, is part of the name.
    let brace = left.rfind('{').filter(|_| left.ends_with('}'));
    let (stem, end) = left.split_at(brace.unwrap_or(left.len()));
    match &left[left.len() - end.len() - last_word(stem).len()..] {
        name if STARTS.contains(&name) => "x(0)",
        name => name,
    }
}

/// Why the text around a block makes it another matrix.
fn operation(before: &str, after: &str) -> Option<&'static str> {
    const PRODUCTS: [&str; 3] = ["\\otimes", "\\cdot", "\\times"];
    let factor = before_bracket(PRODUCTS.iter().fold(before_bracket(before), |text, mark| {
        text.trim_end_matches(mark)
    }));
    let (word, gap) = (last_word(factor), &before[factor.len()..]);
    // A number that ends the line above is a heading's.
    let is_number = is_entry(word)
        && word.contains(char::is_numeric)
        && !(gap.trim().is_empty() && gap.contains(['\n', '\r']));
    let after = bare(head(after, 60), |text, mark| text.strip_prefix(mark));
    let is_followed = PRODUCTS
        .iter()
        .filter_map(|mark| after.strip_prefix(mark))
        .any(|rest| rest.trim_start().starts_with(char::is_numeric));
    // `A ⊗ x` leaves A as it is, but a sum, a quotient or a product from the left does not.
    let is_operand = ["/", "+", "-", "\\oplus"]
        .iter()
        .any(|mark| after.starts_with(mark))
        || word.ends_with("\\oplus")
        || (!word.is_empty() && gap.contains("\\otimes"));
    match after.strip_prefix('^').map(|power| argument(power).0) {
        Some(power)
            if power == "t"
                || ["T", "top", "intercal"]
                    .iter()
                    .any(|mark| power.contains(mark)) =>
        {
            Some(TRANSPOSED)
        }
        Some(_) => Some("a power of a matrix is not worked out; delete it"),
        None if is_number || is_followed || word.ends_with('-') || word.contains("frac") => {
            Some("a factor of a matrix is not worked out; write the weights as they should be")
        }
        None if is_operand => {
            Some("an operation on a matrix is not worked out; write the weights as they should be")
        }
        None => None,
    }
}

fn blocks(code: &str) -> Result<Vec<Block<'_>>> {
    let (mut blocks, mut macros, mut rest, mut since) = (Vec::new(), Macros::new(), code, 0);
    let place = |part: &str| part.as_ptr().addr() - code.as_ptr().addr();
    while let Some((_, after)) = rest.split_once('\\') {
        let (offset, name) = (place(after) - 1, command(after).0);
        rest = &after[name.len()..];
        let is_macro = name == "def" || name.ends_with("command");
        if !is_macro && name != "begin" && !name.ends_with("matrix") {
            continue;
        }
        let (first, after) = argument(rest.trim_start_matches('*'));
        let kind = first.trim_end_matches('*');
        let (mut body, mut options) = (first, "");
        rest = after;
        if is_macro {
            (body, rest) = argument(after);
            macros.extend(
                first
                    .strip_prefix('\\')
                    .filter(|_| body.len() < 100)
                    .map(|name| (name, body)),
            );
            continue;
        } else if name == "begin"
            && (kind.ends_with("atrix") || ["array", "blockarray", "tabular"].contains(&kind))
        {
            let unclosed = || ReadError::at(offset, "this environment has no `\\end`");
            (body, rest) = after
                .split_once(&format!("\\end{{{first}}}"))
                .ok_or_else(unclosed)?;
            // The alignment: `[r]`, `{rrr}`, or both.
            (options, body) = body
                .strip_prefix('[')
                .and_then(|body| body.split_once(']'))
                .unwrap_or(("", body));
            body = if kind.ends_with("atrix") {
                body
            } else {
                argument(body).1
            };
        } else if name == "begin" {
            continue;
        }
        let mut rows = rows(body, place(body), &macros);
        // A word in the corner makes names of the first row and column, even of numbers.
        let is_bordered = name.contains("border") || options.contains("first-");
        if let Some((_, cells)) = rows
            .first_mut()
            .filter(|(_, cells)| is_bordered && cells[0].is_empty())
        {
            cells[0] = "node".into();
        }
        blocks.push(Block {
            offset,
            name: name_before(&code[since..offset]),
            is_table: is_bordered || (name == "begin" && !kind.ends_with("atrix")),
            rows,
            operation: operation(&code[since..offset], rest),
        });
        since = place(rest);
        check_instance_count(blocks.len())?;
    }
    if blocks.is_empty() && code.contains('&') && !code.contains("\\begin") {
        // Only the rows were copied.
        blocks.push(Block {
            offset: 0,
            name: "",
            is_table: true,
            rows: rows(code, 0, &macros),
            operation: None,
        });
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
    if code.contains("\\mathbf{0}") {
        context.notes.push("`\\mathbf{0}` is read as the number 0; if it is the zero of the semiring, write \\varepsilon".into());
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
                    Cells::of_rows(rows, "LaTeX", text, context)?.read(context)?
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
    let is_formula = |name: &&str| name.contains('^') || name.starts_with('-');
    let names = arrays.iter().filter(|array| array.is_square());
    if let Some(name) = names.map(|array| array.name).find(is_formula) {
        context.notes.push(format!(
            "the matrix {} is read as it is printed, and no sign, power or transpose in its name is undone",
            quoted(name)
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
