//! From bytes to text, in the one place that every reader shares.
//!
//! A byte-order mark settles the encoding. Without one, UTF-16 shows by its zero bytes, since every
//! format here starts in ASCII; and other text is almost never valid UTF-8 by chance, so what is not
//! valid is taken as Windows-1252. The code page can affect only names: a wrong guess never turns one
//! digit into another. Plain UTF-8 is borrowed, not copied.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{ReadError, Result};
use super::limits::{MAX_BYTES, check_memory, grouped};
pub(super) use super::number::is_blank;

/// How files start that people may try, and what to do about each.
const NOT_TEXT: [(&[u8], &str); 17] = [
    (
        b"\x1f\x8b",
        "this is a gzip file; unpack it first, or pipe it in through `zcat`",
    ),
    (b"PK\x03\x04", "this is a zip file or a workbook, not text"),
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old or encrypted Excel file; save it as plain .xlsx or as CSV",
    ),
    (
        b"\x93NUMPY",
        "this is a binary NumPy file; write the matrix with `np.savetxt`",
    ),
    (
        b"MATLAB 5.0 MAT",
        "this is a binary MATLAB file; write the matrix with `writematrix`",
    ),
    (
        b"MATLAB 7.3 MAT",
        "this is a binary MATLAB file; write the matrix with `writematrix`",
    ),
    (b"BZh91AY", PACKED),
    (b"\xfd7zXZ", PACKED),
    (b"\x28\xb5\x2f\xfd", PACKED),
    (
        b"\x89HDF",
        "this is an HDF5 file, which mpx does not read; save the matrix as CSV",
    ),
    (
        b"PAR1\x15",
        "this is a Parquet file, which mpx does not read; write the table with `to_csv`",
    ),
    (
        b"\x80\x04\x95",
        "this is a Python pickle, which mpx does not read; write the table with `to_csv`",
    ),
    (b"\x89PNG", PICTURE),
    (b"\xff\xd8\xff", PICTURE),
    (b"%PDF-", "this is a PDF file, not text"),
    (b"\xff\xfe\0\0", "this is UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "this is UTF-32 text; save it as UTF-8"),
];

const PACKED: &str = "this file is compressed; unpack it first";
const PICTURE: &str = "this is a picture; type the matrix, one row on each line";

/// The refusal of a file that is past [`MAX_BYTES`].
pub(crate) fn too_large() -> ReadError {
    ReadError::new(format!(
        "the file is larger than the limit of {} bytes",
        grouped(MAX_BYTES)
    ))
}

/// The text of a file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark.
///
/// A guess at the code page is added to `notes`.
///
/// # Errors
/// If the bytes are no text.
pub fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large());
    }
    if let Some((_, advice)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(ReadError::new(*advice));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let text = if encoding != UTF_8 {
        check_memory(bytes.len() * 2).map_err(ReadError::new)?;
        encoding
            .decode_without_bom_handling_and_without_replacement(bytes)
            .ok_or_else(|| {
                ReadError::new("the file starts as UTF-16 text, but is cut off or damaged")
            })?
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        Cow::Borrowed(text)
    } else {
        notes.push("the file is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8".into());
        Cow::Owned(with_windows_letters(bytes)?)
    };
    let is_control = |byte: &u8| *byte < 9 || (14..26).contains(byte);
    let start = &text.as_bytes()[..text.len().min(512)];
    if start.iter().filter(|byte| is_control(byte)).count() * 16 > start.len().max(32) {
        return Err(ReadError::new(
            "this is a binary file, not text or an xlsx workbook",
        ));
    }
    if text.len() > MAX_BYTES {
        Err(too_large())
    } else {
        Ok(text)
    }
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(256) & !1];
    let mostly_zero = |parity: usize| {
        start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            * 4
            > start.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Keeps what is valid UTF-8, so that one stray byte does not spoil a `−` elsewhere in the file.
fn with_windows_letters(bytes: &[u8]) -> Result<String> {
    check_memory(bytes.len() * 3).map_err(ReadError::new)?;
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        if text.len() > MAX_BYTES {
            return Err(too_large());
        }
    }
    Ok(text)
}

/// The offset at which the line around `offset` ends, before its `\n` or `\r`.
pub(super) fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..])
        .map_or(text.len(), |length| offset + length)
}

/// The start of a text: as many whole characters as fit in `bytes`.
pub(super) fn head(text: &str, bytes: usize) -> &str {
    (0..=bytes.min(text.len()))
        .rev()
        .find_map(|end| text.get(..end))
        .unwrap_or_default()
}

/// Each line with its offset, whichever way lines end.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        (start < text.len()).then(|| {
            let end = line_end(text, start);
            next = end
                + if text[end..].starts_with("\r\n") {
                    2
                } else {
                    1
                };
            (start, &text[start..end])
        })
    })
}

/// Whether a line or its first cell starts a comment, in any of the languages that files come from.
///
/// Scilab's `%inf` and a spreadsheet's `#N/A` are entries: dropping their row would hide them.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    match line.as_bytes().first() {
        Some(b'#' | b'%') => {
            let word = line.split([',', ';', '\t', ' ']).next().unwrap_or(line);
            !super::number::is_entry(word)
        }
        Some(b'/') => line.starts_with("//"),
        Some(b'`') => line.starts_with("```"),
        _ => false,
    }
}
