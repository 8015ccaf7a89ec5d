//! `mpx exact`.

mod run;
mod tolerant;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::batch::parse_small_count;
use super::input::InputArgs;
use super::{Exit, Failure, output};
use crate::report::{Selection, html};
use crate::{Claim, Method, Options};

/// Compute the rate, the critical graph, the true transient and every bound, exactly
///
/// One instance gets a report, and many get a table with a row for each. A reducible matrix is
/// analysed component by component. A quantity that the budget does not settle is given as a proven
/// interval.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// Files of instances; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also judge this inequality, LEFT <= RIGHT; may be repeated
    #[arg(long, value_name = "INEQUALITY", allow_hyphen_values = true)]
    claim: Vec<String>,
    /// The condition under which each --claim is made
    #[arg(
        long,
        value_name = "CONDITION",
        requires = "claim",
        allow_hyphen_values = true
    )]
    assume: Vec<String>,
    /// Compute only these: quantities and claims from `mpx claims`, cycle_time, eigenvector,
    /// critical_graph
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// How to find the rate [default: chosen by size]
    #[arg(long)]
    method: Option<MethodName>,
    /// The work allowed for each quantity, in counted steps of about a nanosecond
    #[arg(long, value_name = "STEPS", value_parser = parse_small_count, default_value_t = Options::DEFAULT_BUDGET)]
    budget: u64,
    /// Print everything, for every component and every instance
    #[arg(long, short, help_heading = "Output")]
    verbose: bool,
    /// Print one line of JSON for each instance
    #[arg(long, group = "print", help_heading = "Output")]
    json: bool,
    /// Print one CSV row for each component
    #[arg(long, group = "print", help_heading = "Output")]
    csv: bool,
    /// Print the graph for Graphviz, with its critical part marked
    #[arg(long, group = "print", help_heading = "Output")]
    dot: bool,
    /// Print the matrix and the table of bounds in LaTeX
    #[arg(long, group = "print", help_heading = "Output")]
    latex: bool,
    /// Also write a self-contained page of pictures; `-` prints it in place of the report
    #[arg(long, value_name = "OUT", help_heading = "Output")]
    html: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
}

const AFTER_HELP: &str = "\
Examples:
  echo '[[8, 8, 0], [0, 9, null], [8, 9, 10]]' | mpx exact -
  mpx exact corpus/*.json
  mpx exact timetable.csv --only transient,period --json
  mpx exact timetable.csv --claim 'transient <= 2*N*N' --assume 'N_nc == 0'
  mpx exact timetable.csv --html report.html";

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Karp's algorithm
    Karp,
    /// Enumerate the cycles
    Cycles,
    /// Howard's policy iteration
    Howard,
}

/// What goes to standard output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Print {
    Text,
    Json,
    Csv,
    Dot,
    Latex,
    Html,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let print = args.print()?;
    if let Some(path) = &args.html {
        check_page_path(path)?;
    }
    // As one of the workers, this thread reuses the memory that reading has freed. If that cannot be
    // arranged, the usual pool does the same work.
    let _ = rayon::ThreadPoolBuilder::new()
        .use_current_thread()
        .build_global();
    run::all(&args, print, &args.selection(print)?, &args.options())
}

impl Args {
    fn print(&self) -> Result<Print, Failure> {
        let flags = [
            (self.json, Print::Json),
            (self.csv, Print::Csv),
            (self.dot, Print::Dot),
            (self.latex, Print::Latex),
        ];
        let flagged = flags
            .into_iter()
            .find_map(|(given, print)| given.then_some(print));
        match (flagged, self.html.as_deref() == Some(Path::new("-"))) {
            (Some(_), true) => Err(Failure::new(
                "--html - needs standard output for itself; give it a file name",
            )),
            (None, true) => Ok(Print::Html),
            (flagged, false) => Ok(flagged.unwrap_or(Print::Text)),
        }
    }

    fn selection(&self, print: Print) -> Result<Selection, Failure> {
        let mut selection = if self.only.is_empty() && (print != Print::Dot || self.html.is_some())
        {
            Selection::everything()
        } else {
            Selection::only(self.only.iter().map(String::as_str))
                .map_err(|cause| Failure::new(format!("--only: {cause}")))?
        };
        for text in &self.claim {
            let mut claim =
                Claim::parse(text, None).map_err(|error| match Claim::builtin(text) {
                    Some(_) => Failure::new(format!(
                        "--claim takes an inequality; for the built-in claim use --only {text}"
                    )),
                    None => Failure::new(format!("--claim: {error}")),
                })?;
            for condition in &self.assume {
                claim = claim
                    .assuming(condition)
                    .map_err(|error| Failure::new(format!("--assume: {error}")))?;
            }
            selection.ask(claim);
        }
        Ok(selection)
    }

    fn options(&self) -> Options {
        let method = self.method.map_or(Method::Auto, |name| match name {
            MethodName::Karp => Method::Karp,
            MethodName::Cycles => Method::Cycles,
            MethodName::Howard => Method::Howard,
        });
        Options {
            method,
            budget: self.budget,
        }
    }
}

/// Refuses, before any work is done, a path for a page that cannot be written or that holds
/// something else, as the first file does in `--html *.json`.
pub(super) fn check_page_path(path: &Path) -> Result<(), Failure> {
    let refuse = |cause: &str| Err(Failure::new(format!("{}: {cause}", path.display())));
    if path.is_dir() {
        return refuse("cannot write: this is a folder");
    }
    if path
        .parent()
        .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        return refuse("cannot write: no such folder");
    }
    let named_so = path.extension().is_some_and(|ending| {
        ["html", "htm"]
            .iter()
            .any(|known| ending.eq_ignore_ascii_case(known))
    });
    let mut start = Vec::new();
    if !named_so && path.is_file() {
        let read = File::open(path).and_then(|file| {
            file.take(html::DOCTYPE.len() as u64)
                .read_to_end(&mut start)
        });
        if read.is_err()
            || !(start.is_empty() || start.eq_ignore_ascii_case(html::DOCTYPE.as_bytes()))
        {
            return refuse(
                "this file is not HTML, so --html does not overwrite it; name the page, as in --html report.html",
            );
        }
    }
    Ok(())
}

/// Writes a page to a path that [`check_page_path`] has passed.
pub(super) fn write_page(path: &Path, page: &str) -> Result<(), Failure> {
    output::write_atomically(path, page.as_bytes())
}
