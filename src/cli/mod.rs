//! The command line: one file for each command, and no mathematics.

// It uses the library as an outside crate must, which can build a non-exhaustive struct in no other way.
#![allow(clippy::field_reassign_with_default)]

mod batch;
mod budget;
mod check;
mod claims;
mod completions;
mod convert;
mod count;
mod csr;
mod cycles;
mod exact;
mod generate;
mod input;
mod interrupt;
mod man;
mod merge;
mod models;
mod output;
mod power;
mod printer;
mod progress;
mod reversal;
mod runs;
mod search;
mod simulate;
mod size;
mod star;
mod starts;
mod timetable;
mod timing;
mod walk;

use std::ffi::OsString;
use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

/// Exact transients of max-plus linear systems x(n+1) = A ⊗ x(n), their bounds, and a search for
/// instances that tighten or break them
#[derive(Parser)]
#[command(name = "mpx", version, after_help = AFTER_HELP, mut_subcommands = output::with_force)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  mpx gen wielandt --n 5 | mpx exact -
  mpx search --bound explorative --n 6

Exit status:
  0  the work was done, also when a printed claim is violated
  1  an `expect` or a cross-check disagreed, or a -safe claim was violated
  2  bad input or usage";

#[derive(clap::Subcommand)]
enum Command {
    Exact(Box<exact::Args>),
    Timing(Box<timing::Args>),
    Timetable(Box<timetable::Args>),
    Size(Box<size::Args>),
    Search(Box<search::Args>),
    Check(Box<check::Args>),
    Merge(Box<merge::Args>),
    Claims(Box<claims::Args>),
    Simulate(Box<simulate::Args>),
    Power(Box<power::Args>),
    Star(Box<star::Args>),
    Csr(Box<csr::Args>),
    Cycles(Box<cycles::Args>),
    Walk(Box<walk::Args>),
    Reversal(Box<reversal::Args>),
    Gen(Box<generate::Args>),
    Convert(Box<convert::Args>),
    Completions(Box<completions::Args>),
    Man(Box<man::Args>),
}

/// How a command ended. Of several, the largest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    /// An `expect` or a cross-check disagreed, or a `-safe` claim was violated.
    Disagreed = 1,
    /// Bad input or usage, which has been reported.
    BadInput = 2,
}

/// Why a command stopped early.
#[derive(Debug)]
enum Failure {
    /// Bad input or usage: the file, the place and the cause.
    Message(String),
    /// Whoever read standard output has seen enough.
    ClosedPipe,
}

impl Failure {
    fn new(message: impl Display) -> Failure {
        Failure::Message(message.to_string())
    }

    /// The same after the name of a file or an instance.
    fn about(self, place: impl Display) -> Failure {
        match self {
            Failure::Message(cause) => Failure::new(format!("{place}: {cause}")),
            other => other,
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Failure {
        Failure::new(error)
    }
}

/// For errors in writing standard output. Errors about a file need its name.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::new(format!("cannot write the output: {error}")),
        }
    }
}

/// Runs `mpx` with the arguments of this process.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Runs `mpx` with these arguments, of which the first names the program, and gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let flags = Cli::command().get_matches_from(arguments);
    if let Some((_, flags)) = flags.subcommand() {
        output::read_force(flags);
    }
    let cli = Cli::from_arg_matches(&flags).unwrap_or_else(|error| error.exit());
    let outcome = match cli.command {
        Command::Exact(args) => exact::run(*args),
        Command::Timing(args) => timing::run(*args),
        Command::Timetable(args) => timetable::run(*args),
        Command::Size(args) => size::run(*args),
        Command::Search(args) => search::run(*args),
        Command::Check(args) => check::run(*args),
        Command::Merge(args) => merge::run(*args),
        Command::Claims(args) => claims::run(*args),
        Command::Simulate(args) => simulate::run(*args),
        Command::Power(args) => power::run(*args),
        Command::Star(args) => star::run(*args),
        Command::Csr(args) => csr::run(*args),
        Command::Cycles(args) => cycles::run(*args),
        Command::Walk(args) => walk::run(*args),
        Command::Reversal(args) => reversal::run(*args),
        Command::Gen(args) => generate::run(*args),
        Command::Convert(args) => convert::run(*args),
        Command::Completions(args) => completions::run(*args),
        Command::Man(args) => man::run(*args),
    };
    let exit = outcome.unwrap_or_else(|failure| {
        output::report_error(&failure);
        match failure {
            Failure::Message(_) => Exit::BadInput,
            Failure::ClosedPipe => Exit::Done,
        }
    });
    exit as u8
}
