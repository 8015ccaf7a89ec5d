//! A cursor over bracketed text, shared by the readers of JSON and of scripts.
//!
//! A general JSON library will not do: numbers must keep their digits, Python writes `-Infinity`,
//! and ten million edges must not become ten million nodes of a tree. The cursor hands out slices of
//! the text and builds nothing. It accepts what people add by hand where that has one meaning:
//! comments, a comma after the last item, single quotes.

use std::borrow::Cow;

use super::decode::{head, is_blank, line_end};
use super::error::{ReadError, Result, quoted};
use super::limits::MAX_DEPTH;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    /// Whether `%` starts a comment only at the start of a line.
    percent_is_code: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, offset: usize) -> Self {
        Self {
            text,
            offset,
            percent_is_code: false,
        }
    }

    pub(super) fn with_percent_as_code(self, percent_is_code: bool) -> Self {
        Self {
            percent_is_code,
            ..self
        }
    }

    pub(super) fn is_percent_code(&self) -> bool {
        self.percent_is_code
    }

    /// The rest of the line, or enough of a long one to tell its kind.
    pub(super) fn line(&self) -> &'a str {
        let start = head(self.rest(), 400);
        &start[..line_end(start, 0)]
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The text from `start` up to the cursor.
    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.offset]
    }

    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    /// Moves past blanks and comments, and gives the next byte.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte()? {
                b' ' | b'\t' | b'\n' | b'\r' => self.offset += 1,
                byte @ (b'/' | b'#' | b'%' | b'`' | 0..0x20 | 0x80..) => {
                    if !self.skip_aside() {
                        return Some(byte);
                    }
                }
                byte => return Some(byte),
            }
        }
    }

    /// Moves past one comment or unusual blank.
    #[cold]
    fn skip_aside(&mut self) -> bool {
        let rest = self.rest();
        let is_entry = || super::number::is_entry(self.clone().word());
        if let Some(blank) = rest.chars().next().filter(|&letter| is_blank(letter)) {
            self.offset += blank.len_utf8();
        } else if self.percent_is_code && rest.starts_with('%') {
            let before = self.since(0).trim_end_matches([' ', '\t']);
            let is_comment = (before.is_empty() || before.ends_with(['\n', '\r']))
                && !rest.starts_with("%1")
                && !is_entry();
            return is_comment.then(|| self.skip_line()).is_some();
        } else if let Some((_, close)) =
            [("/*", "*/"), ("%{\n", "%}"), ("%{\r", "%}"), ("#=", "=#")]
                .iter()
                .find(|(open, _)| rest.starts_with(open) && !rest.starts_with("#=="))
        {
            self.offset += rest[2..]
                .find(close)
                .map_or(rest.len(), |length| length + 4);
        } else if rest.starts_with("//")
            || rest.starts_with("```")
            || (rest.starts_with(['#', '%']) && !rest.starts_with("#(") && !is_entry())
        {
            self.skip_line();
        } else {
            return false;
        }
        true
    }

    /// Moves to the end of the line.
    pub(super) fn skip_line(&mut self) {
        self.offset = line_end(self.text, self.offset);
    }

    /// Moves past `mark` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, mark: u8) -> bool {
        let found = self.peek() == Some(mark);
        self.offset += usize::from(found);
        found
    }

    /// Moves past `text` if it stands right at the cursor.
    pub(super) fn eat_text(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.offset += if found { text.len() } else { 0 };
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, mark: u8, wanted: &str) -> Result<()> {
        if self.eat(mark) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.offset, cause)
    }

    #[cold]
    pub(super) fn unexpected(&self, wanted: &str) -> ReadError {
        let mut ahead = *self;
        if ahead.peek().is_none() {
            let end = self.text.trim_end_matches(is_blank).len();
            return ReadError::at(
                end,
                format!("the file ends where {wanted} should follow; is it cut off?"),
            );
        }
        let (start, rest) = (ahead.offset, ahead.rest());
        let found = match ahead.word() {
            "" => &rest[..rest.chars().next().map_or(0, char::len_utf8)],
            word => word,
        };
        ReadError::at(
            start,
            format!("expected {wanted}, but found {}", quoted(found)),
        )
    }

    /// The number or word at the cursor, which may be empty.
    #[inline]
    pub(super) fn word(&mut self) -> &'a str {
        let start = self.offset;
        while let Some(byte) = self.byte() {
            match byte {
                b'0'..=b'9' => self.offset += 1,
                0..=b' ' | b',' | b';' | b':' | b'=' | b'"' | b'\'' => break,
                b'[' | b']' | b'{' | b'}' | b'(' | b')' => break,
                // A comment may touch a number; `7//3` and `-%inf` hold none.
                b'#' | b'%'
                    if self.offset > start + 1
                        || self.since(start).starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    break;
                }
                0xC0.. if self.rest().starts_with(is_blank) => break,
                _ => self.offset += 1,
            }
        }
        self.since(start)
    }

    /// The name at the cursor, with its modules or Scilab's `%`. It may be empty.
    pub(super) fn name(&mut self) -> &'a str {
        let (start, rest) = (self.offset, self.rest());
        let is_initial = |letter: char| letter.is_alphabetic() || matches!(letter, '_' | '∞');
        let is_inside = |&(index, letter): &(usize, char)| match letter {
            '.' | '\\' => {
                rest[index + 1..].starts_with(is_initial) && (index == 0 || letter == '.')
            }
            '%' => index == 0 && rest[1..].starts_with(char::is_alphanumeric),
            _ => is_initial(letter) || (index > 0 && letter.is_numeric()),
        };
        self.offset += rest
            .char_indices()
            .find(|found| !is_inside(found))
            .map_or(rest.len(), |(index, _)| index);
        self.since(start)
    }

    /// The unsigned decimal at the cursor, which may be empty.
    pub(super) fn number(&mut self) -> &'a str {
        let (start, bytes) = (self.offset, self.rest().as_bytes());
        let digits = |from: usize| {
            from + bytes
                .iter()
                .skip(from)
                .take_while(|byte| byte.is_ascii_digit())
                .count()
        };
        let mut end = digits(0);
        if bytes.get(end) == Some(&b'.')
            && bytes.get(end + 1) != Some(&b'.')
            && (end > 0 || digits(1) > 1)
        {
            end = digits(end + 1);
        }
        let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E')) && digits(exponent) > exponent {
            end = digits(exponent);
        }
        self.offset += end;
        self.since(start)
    }

    /// Moves past one character, if there is one.
    pub(super) fn skip_letter(&mut self) -> bool {
        let letter = self.rest().chars().next();
        self.offset += letter.map_or(0, char::len_utf8);
        letter.is_some()
    }

    /// Moves past a quoted text, whatever its escapes are, if one starts here.
    pub(super) fn skip_string(&mut self) -> bool {
        let rest = self.rest();
        let Some(quote) = ["\"\"\"", "'''", "\"", "'"]
            .into_iter()
            .find(|quote| rest.starts_with(quote))
        else {
            return false;
        };
        let inside = &(if quote.len() == 1 { self.line() } else { rest })[quote.len()..];
        let mut ends = inside.match_indices(quote).map(|(end, _)| end);
        let end = ends.find(|&end| quote == "'" || !inside[..end].ends_with('\\'));
        self.offset += end.map_or(0, |end| end + 2 * quote.len());
        end.is_some()
    }

    pub(super) fn at_string(&mut self) -> bool {
        matches!(self.peek(), Some(b'"' | b'\''))
    }

    /// A quoted text, borrowed unless it has escapes.
    pub(super) fn string(&mut self, wanted: &str) -> Result<Cow<'a, str>> {
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            return Err(self.unexpected(wanted));
        };
        let (start, mut escaped) = (self.offset, false);
        loop {
            self.offset += 1;
            match self.byte() {
                None => {
                    return Err(ReadError::at(
                        start,
                        "this text has no closing quote; is the file cut off?",
                    ));
                }
                Some(b'\n' | b'\r') => {
                    return Err(ReadError::at(
                        start,
                        "this text has no closing quote on its line",
                    ));
                }
                Some(b'\\') if self.offset + 1 < self.text.len() => {
                    escaped = true;
                    self.offset += 1;
                }
                Some(byte) if byte == quote => break,
                Some(_) => {}
            }
        }
        let inner = self.since(start + 1);
        self.offset += 1;
        if !escaped {
            return Ok(Cow::Borrowed(inner));
        }
        serde_json::from_str(&format!("\"{inner}\""))
            .map(Cow::Owned)
            .map_err(|_| {
                ReadError::at(
                    start,
                    "this text has an invalid escape; write a backslash as \\\\",
                )
            })
    }

    /// A quoted text or a bare word.
    #[inline]
    pub(super) fn scalar(&mut self, wanted: &str) -> Result<Cow<'a, str>> {
        if self.at_string() {
            return self.string(wanted);
        }
        match self.word() {
            "" => Err(self.unexpected(wanted)),
            word => Ok(Cow::Borrowed(word)),
        }
    }

    /// Calls `item` with the cursor at each item of a list, and gives their number.
    #[inline]
    pub(super) fn list(
        &mut self,
        wanted: &str,
        item: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<usize> {
        self.expect(b'[', wanted)?;
        self.items(b']', "`,` or `]`", item)
    }

    /// Calls `member` with each key of an object and its offset, and the cursor at its value.
    pub(super) fn object(
        &mut self,
        wanted: &str,
        mut member: impl FnMut(&mut Self, &str, usize) -> Result<()>,
    ) -> Result<usize> {
        self.expect(b'{', wanted)?;
        self.items(b'}', "`,` or `}`", |scanner, _| {
            let offset = scanner.offset;
            let key = scanner.string("a key in double quotes")?;
            scanner.expect(b':', "`:`")?;
            scanner.peek();
            member(scanner, &key, offset)
        })
    }

    #[inline]
    pub(super) fn items(
        &mut self,
        close: u8,
        next: &str,
        mut item: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<usize> {
        let mut count = 0;
        while !self.eat(close) {
            item(self, count)?;
            count += 1;
            if !self.eat(b',') {
                self.expect(close, next)?;
                break;
            }
        }
        Ok(count)
    }

    /// Checks the syntax of one value inside `depth` brackets; gives the length of a list, else 0.
    pub(super) fn skip_value(&mut self, depth: usize) -> Result<usize> {
        match self.peek() {
            Some(b'[' | b'{') if depth >= MAX_DEPTH => Err(self.too_deep()),
            Some(b'[') => self.list("a list", |scanner, _| match scanner.byte() {
                Some(b'0'..=b'9' | b'-') => {
                    scanner.word();
                    Ok(())
                }
                _ => scanner.skip_value(depth + 1).map(drop),
            }),
            Some(b'{') => self
                .object("an object", |scanner, _, _| {
                    scanner.skip_value(depth + 1).map(drop)
                })
                .map(|_| 0),
            _ => self.scalar("a value").map(|_| 0),
        }
    }

    pub(super) fn too_deep(&self) -> ReadError {
        self.error(format!(
            "brackets are nested deeper than the limit of {MAX_DEPTH}"
        ))
    }
}
