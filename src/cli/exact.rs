//! `mpx exact`.

mod run;
mod tolerant;

use std::path::PathBuf;

use super::batch::terminal_layout;
use super::budget::BudgetArgs;
use super::input::InputArgs;
use super::output::printed_format;
use super::starts::StartsArgs;
use super::{Exit, Failure};
use crate::formats::{FileKind, Target};
use crate::report::{Format, Selection};
use crate::{Claim, Method, Options};

/// Compute the rate, the true transient and period, the critical graph and every bound, exactly
///
/// One instance gets a report of one screen, and many get a table with a row for each. The whole
/// system comes first, and then its strongly connected components, on which the bounds are judged.
/// A quantity that the budget does not settle is given as a proven interval.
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
    /// critical_graph, node_transients, worst_transient
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    starts: StartsArgs,
    /// How to find the rate [default: chosen by size]
    #[arg(long)]
    method: Option<MethodName>,
    #[command(flatten)]
    budget: BudgetArgs,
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
An edge i → j, or a finite A[i][j], means \"i waits for j\". For arcs that run from
cause to effect, or that carry tokens, use `mpx timing`.

Examples:
  echo '[[8, 8, 0], [0, 9, null], [8, 9, 10]]' | mpx exact -
  mpx exact corpus/*.json
  mpx exact corpus/reducible-two-rates.json --only transient,period --json
  mpx exact corpus/reducible-two-rates.json --disturb 10
  mpx exact corpus/wielandt-5.json --claim 'transient <= 2*N*N' --assume 'N_nc == 0'
  mpx exact corpus/two-by-two.json --html report.html";

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Karp's algorithm
    Karp,
    /// Enumerate the cycles
    Cycles,
    /// Howard's policy iteration
    Howard,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let flags = [
        (args.json, Format::Json),
        (args.csv, Format::Csv),
        (args.dot, Format::Dot),
        (args.latex, Format::Latex),
    ];
    let format = printed_format(flags, args.html.as_deref())?;
    let page = args.html.as_ref().filter(|_| format != Format::Html);
    let inputs = || {
        args.input
            .files(args.files.iter().chain(args.starts.file()))
    };
    let page = page.map(|path| Target::new(path, FileKind::Html, inputs()));
    let (selection, starts) = (args.selection(format)?, args.starts.load()?);
    if selection.needs_starts() && starts.is_none() {
        return Err(Failure::new(
            "--only: the worst start needs --disturb D or --starts FILE",
        ));
    }
    // As one of the workers, this thread reuses the memory that reading has freed. If that cannot be
    // arranged, the usual pool does the same work.
    let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    let _ = pool.build_global();
    let plan = run::Plan {
        args: &args,
        format,
        layout: terminal_layout(args.verbose),
        page: page.transpose().map_err(Failure::new)?,
        selection,
        starts,
        options: args.options(),
        many: args.files.len() > 1,
    };
    plan.run()
}

impl Args {
    fn selection(&self, format: Format) -> Result<Selection, Failure> {
        let has_page = self.html.is_some();
        let mut selection = if !self.only.is_empty() || (format == Format::Dot && !has_page) {
            Selection::only(&self.only).map_err(|cause| Failure::new(format!("--only: {cause}")))?
        } else if format == Format::Text && !self.verbose && !has_page {
            Selection::brief()
        } else {
            Selection::everything()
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
            selection = selection.with_claim(claim);
        }
        Ok(selection)
    }

    fn options(&self) -> Options {
        let method = self.method.map_or(Method::Auto, |name| match name {
            MethodName::Karp => Method::Karp,
            MethodName::Cycles => Method::Cycles,
            MethodName::Howard => Method::Howard,
        });
        let mut options = self.budget.options();
        options.method = method;
        options
    }
}
