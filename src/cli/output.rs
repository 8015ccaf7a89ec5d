//! Standard output, messages and files.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::{Failure, progress};
use crate::formats;
use crate::report::Layout;
pub(super) use crate::report::printable;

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

/// Replaces the file at `path` in one step. A path from the user goes through [`formats::Target`].
pub(super) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    formats::write_atomically(path, contents).map_err(Failure::new)
}

/// The layout that suits standard output: its width, and colour if that is a terminal's wish.
pub(super) fn terminal_layout(verbose: bool) -> Layout {
    let declared = || std::env::var("COLUMNS").ok()?.parse().ok();
    let measured = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    Layout {
        verbose,
        width: measured
            .or_else(declared)
            .unwrap_or(Layout::default().width),
        colour: anstream::stdout().current_choice() != anstream::ColorChoice::Never,
    }
}
