//! Standard output, messages and files.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::{Failure, progress};
pub(super) use crate::report::printable;

/// Buffered standard output for text that may hold colour, which is dropped unless the output is
/// a terminal and `NO_COLOR` is unset. Flush it before returning.
pub(super) fn styled_stdout() -> BufWriter<anstream::Stdout> {
    BufWriter::with_capacity(1 << 16, anstream::stdout())
}

/// Buffered standard output for data, passed on byte for byte. Flush it before returning.
pub(super) fn stdout() -> BufWriter<io::Stdout> {
    BufWriter::with_capacity(1 << 16, io::stdout())
}

/// Tells the user of a failure on standard error.
pub(super) fn report_error(failure: &Failure) {
    if let Failure::Message(message) = failure {
        announce("error", AnsiColor::Red.on_default().bold(), message);
    }
}

/// Tells the user something on standard error.
pub(super) fn note(message: impl Display) {
    announce("note", Style::new().bold(), &message.to_string());
}

fn announce(kind: &str, style: Style, message: &str) {
    let lines: Vec<Cow<'_, str>> = message.lines().map(printable).collect();
    progress::hidden_during(|| {
        // With standard error closed there is nobody left to tell.
        let _ = writeln!(
            anstream::stderr(),
            "{style}{kind}:{style:#} {}",
            lines.join("\n")
        );
    });
}

/// Replaces the file at `path` in one step, so that a failure or a kill leaves the old contents.
/// A link is followed, and a device or pipe is written to directly.
pub(super) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    replace(path, contents).map_err(|error| {
        Failure::new(format!(
            "{}: cannot write: {}",
            path.display(),
            error.kind()
        ))
    })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        return std::fs::write(path, contents);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Opened like any new file, so that the umask decides who may read it.
    let create = |name: &Path| std::fs::File::create_new(name);
    let mut file = tempfile::Builder::new()
        .prefix(".mpx-")
        .make_in(folder, create)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
