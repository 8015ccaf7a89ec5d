//! Documents as JSON.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use crate::Instance;
use crate::algebra::input_form;
use crate::formats::{Document, expect};

/// In the form of an input file.
impl Serialize for Document {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        input_form::write_entries(&mut map, &self.instance, self.why.as_deref())?;
        if let Some(expect) = &self.expect {
            map.serialize_entry("expect", &expect::to_json(expect))?;
        }
        map.end()
    }
}

/// Just `matrix` and `vector`, in the user's sign, however sparse the instance is.
pub(crate) fn to_matrix_json(instance: &Instance) -> Value {
    json!({"matrix": input_form::matrix(instance), "vector": input_form::vector(instance)})
}

/// A document as a tidy JSON file, with one row or edge on each line.
pub fn document_to_json(document: &Document) -> String {
    spaced(&crate::json::to_string(document), true)
}

/// A document as one line of JSON, with its line end.
pub fn document_to_json_line(document: &Document) -> String {
    spaced(&crate::json::to_string(document), false)
}

/// Compact JSON with a blank after each comma and colon. If `has_lines`, each key of the document
/// starts a line, and so does each item of its long values.
fn spaced(compact: &str, has_lines: bool) -> String {
    let (mut text, mut is_quoted, mut is_escaped) = (String::new(), false, false);
    // For each open bracket, whether its items have lines of their own.
    let mut open: Vec<bool> = Vec::new();
    for letter in compact.chars() {
        let is_mark = !is_quoted;
        is_quoted ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        let is_long = || {
            open.len() == 1
                && ["\"matrix\": ", "\"edges\": ", "\"expect\": "]
                    .iter()
                    .any(|key| text.ends_with(key))
        };
        match letter {
            '[' | '{' if is_mark => open.push(has_lines && (open.is_empty() || is_long())),
            ']' | '}' if is_mark && open.pop() == Some(true) => {
                text += &format!("\n{}", "  ".repeat(open.len()))
            }
            _ => {}
        }
        text.push(letter);
        match letter {
            '[' | '{' | ',' if is_mark && open.last() == Some(&true) => {
                text += &format!("\n{}", "  ".repeat(open.len()))
            }
            ',' | ':' if is_mark => text.push(' '),
            _ => {}
        }
    }
    text + "\n"
}
