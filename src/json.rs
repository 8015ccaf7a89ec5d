//! The one way in which mpx writes JSON: compactly, and safe to print on a terminal.
//!
//! ```
//! use mpx::{Number, Value};
//! assert_eq!(mpx::json::to_string(&[Value::Exact(Number::from(9))]), r#"["9"]"#);
//! ```

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// Whether a character can control a terminal, break a line or reorder the text around it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Escapes every unprintable character, which is more than JSON demands.
struct Printable;

impl Formatter for Printable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte <= b'~') {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| match is_unprintable(c) {
            true => write!(out, "\\u{:04x}", c as u32),
            false => write!(out, "{c}"),
        })
    }
}

/// Writes a result as one line.
///
/// # Errors
/// Those of `out`.
pub fn write_line(out: &mut impl Write, result: &impl Serialize) -> io::Result<()> {
    result.serialize(&mut Serializer::with_formatter(&mut *out, Printable))?;
    out.write_all(b"\n")
}

/// A result as one line, without the line end.
///
/// # Panics
/// If `result` has no form in JSON. Every result of mpx has one.
pub fn to_string(result: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write_line(&mut bytes, result).expect("the result has a form in JSON");
    bytes.pop();
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
