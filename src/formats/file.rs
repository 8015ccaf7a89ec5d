//! The bytes of a file, within the limit on its size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::too_large;
use super::error::ReadError;
use super::limits::MAX_BYTES;

/// The bytes of a file, or of standard input for `-`.
///
/// # Errors
/// If it cannot be read, or is larger than any reader takes.
pub fn read_file(path: &Path) -> Result<Vec<u8>, ReadError> {
    let bytes = if path == Path::new("-") {
        read_within_limit(io::stdin().lock(), 0)
    } else {
        File::open(path).and_then(|file| {
            let size = file.metadata()?.len();
            read_within_limit(file, size)
        })
    };
    bytes.map_err(ReadError::unreadable)?.ok_or_else(too_large)
}

/// All of `source`, or `None` if that is past the limit. `size` is what the file system expects.
fn read_within_limit(source: impl Read, size: u64) -> io::Result<Option<Vec<u8>>> {
    if size > MAX_BYTES as u64 {
        return Ok(None);
    }
    let (mut source, mut bytes) = (source.take(0), Vec::new());
    // Growing by hand never asks for more than the limit, as doubling would.
    let mut step = if size == 0 {
        1 << 16
    } else {
        size as usize + 1
    };
    while bytes.len() <= MAX_BYTES {
        bytes.try_reserve_exact(step)?;
        source.set_limit(step as u64);
        if source.read_to_end(&mut bytes)? < step {
            return Ok(Some(bytes));
        }
        step = bytes.len().min((MAX_BYTES + 1).saturating_sub(bytes.len()));
    }
    Ok(None)
}
