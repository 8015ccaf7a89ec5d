//! Standard output, messages and files.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};

use super::{Failure, progress};
use crate::formats::{FileKind, Target};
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

/// `--force`, which every command has that writes a file.
static IS_FORCED: AtomicBool = AtomicBool::new(false);

/// Adds `--force` to a command that has one of the flags that name a file to write.
pub(super) fn with_force(command: clap::Command) -> clap::Command {
    let writes = |flag: &clap::Arg| matches!(flag.get_long(), Some("out" | "html" | "matrix"));
    if !command.get_arguments().any(writes) {
        return command;
    }
    let force = clap::Arg::new("force")
        .long("force")
        .action(clap::ArgAction::SetTrue)
        .help("Write over a file that is not of the kind that mpx writes there")
        .help_heading(None);
    command.arg(force)
}

/// Takes `--force` from the flags of the command that is about to run.
pub(super) fn read_force(flags: &clap::ArgMatches) {
    IS_FORCED.store(
        matches!(flags.try_get_one("force"), Ok(Some(true))),
        Ordering::Relaxed,
    );
}

pub(super) fn is_forced() -> bool {
    IS_FORCED.load(Ordering::Relaxed)
}

/// A file that the command is to write. `others` are those that it reads or writes besides.
pub(super) fn target(
    path: impl AsRef<Path>,
    kind: FileKind,
    others: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<Target, crate::Error> {
    match is_forced() {
        true => Target::forced(path, others),
        false => Target::new(path, kind, others),
    }
}

/// The layout that suits standard output: its width, and colour if that is a terminal's wish.
pub(super) fn terminal_layout(verbose: bool) -> Layout {
    let declared = || std::env::var("COLUMNS").ok()?.parse().ok();
    let measured = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    let mut layout = Layout::default();
    layout.verbose = verbose;
    layout.width = measured.or_else(declared).unwrap_or(layout.width);
    layout.colour = anstream::stdout().current_choice() != anstream::ColorChoice::Never;
    layout
}
