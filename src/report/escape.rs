//! Names from users' files, as inert text in each output language.
//!
//! Every function starts from [`printable`], so no format can carry a control code, and then
//! disarms what is special in its own language.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::json::is_unprintable;

/// Text from a user's file, with each character that could control a terminal as an escape.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let visible = |c: char| match is_unprintable(c) {
        true => c.escape_default().to_string(),
        false => c.to_string(),
    };
    text.chars().map(visible).collect()
}

/// The first of these characters that fit in `width` cells of a terminal.
fn within(characters: impl Iterator<Item = char>, mut width: usize) -> Vec<char> {
    let fits = |c: &char| {
        let left = width.checked_sub(c.width().unwrap_or(0).max(1));
        left.inspect(|&left| width = left).is_some()
    };
    characters.take_while(fits).collect()
}

/// [`printable`] text of at most `width` cells, the last of which is `…` if it was cut.
pub(crate) fn shortened(text: &str, width: usize) -> String {
    let text = printable(text);
    if text.width() <= width {
        return text.into_owned();
    }
    within(text.chars(), width - 1)
        .iter()
        .chain(&['…'])
        .collect()
}

/// The same with the cut in the middle, as paths and numbered names differ at their ends.
pub(crate) fn without_middle(text: &str, width: usize) -> String {
    let text = printable(text);
    if text.width() <= width {
        return text.into_owned();
    }
    let (start, end) = (width / 3, width - width / 3 - 1);
    let (start, end) = (within(text.chars(), start), within(text.chars().rev(), end));
    start.iter().chain(&['…']).chain(end.iter().rev()).collect()
}

fn replaced(text: &str, special: impl Fn(char) -> Option<&'static str>) -> String {
    let mut out = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match special(c) {
            Some(replacement) => out.push_str(replacement),
            None => out.push(c),
        }
    }
    out
}

/// For the content of an HTML or SVG element, or of a quoted attribute.
pub(crate) fn html(text: &str) -> String {
    replaced(text, |c| match c {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        '\'' => Some("&#39;"),
        _ => None,
    })
}

/// For a quoted Graphviz label, in which `\N` and `&lt;` would otherwise be expanded.
pub(crate) fn dot(text: &str) -> String {
    replaced(text, |c| match c {
        '\\' => Some("\\\\"),
        '"' => Some("\\\""),
        '&' => Some("&amp;"),
        _ => None,
    })
}

/// For LaTeX text. Brackets and stars are braced, as a preceding `\\` would take them for options.
pub(crate) fn latex(text: &str) -> String {
    replaced(text, |c| match c {
        '\\' => Some("\\textbackslash{}"),
        '{' => Some("\\{"),
        '}' => Some("\\}"),
        '$' => Some("\\$"),
        '&' => Some("\\&"),
        '#' => Some("\\#"),
        '%' => Some("\\%"),
        '_' => Some("\\_"),
        '^' => Some("\\textasciicircum{}"),
        '~' => Some("\\textasciitilde{}"),
        '<' => Some("\\textless{}"),
        '>' => Some("\\textgreater{}"),
        '|' => Some("\\textbar{}"),
        '"' => Some("\\texttt{\\char34}"),
        '`' => Some("{`}"),
        '[' => Some("{[}"),
        ']' => Some("{]}"),
        '*' => Some("{*}"),
        '§' => Some("\\S{}"),
        '…' => Some("\\ldots{}"),
        '−' => Some("$-$"),
        '≤' => Some("$\\le$"),
        '≥' => Some("$\\ge$"),
        '∞' => Some("$\\infty$"),
        '→' => Some("$\\to$"),
        _ => None,
    })
}

/// A whole CSV field. A leading apostrophe keeps a spreadsheet from reading a formula. It also goes
/// after a semicolon, where a spreadsheet that splits at semicolons would start a new cell.
pub(crate) fn csv(text: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_');
    if !text.starts_with('-') && text.bytes().all(is_plain) {
        return text.into();
    }
    let disarmed = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{part}", if formula { "'" } else { "" })
    };
    let text = printable(text)
        .split(';')
        .map(disarmed)
        .collect::<Vec<_>>()
        .join(";");
    if text.contains([',', ';', '"']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text.into()
    }
}
