//! `mpx exact`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::budget::BudgetArgs;
use super::count::parse_count;
use super::input::InputArgs;
use super::printer::{OutputArgs, Printer};
use super::starts::StartsArgs;
use super::{Exit, Failure};
use crate::report::{Format, Origin, Report, Selection, Summary};
use crate::{Analysis, BigUint, Claim, Method};

/// The most instances that are analysed side by side.
const SIDE_BY_SIDE: usize = 512;

/// Compute the rate, the true transient and period, the critical graph and every bound, exactly
///
/// One instance gets a report of one screen, and many get a table with a row for each. The whole
/// system comes first, and then its strongly connected components, on which the bounds are judged.
/// A quantity that the budget does not settle is given as a proven interval.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_arg("only", |flag| flag.help(ONLY_HELP)))]
#[command(mut_arg("verbose", |flag| flag.help("Print everything, for every component and every instance")))]
#[command(mut_arg("csv", |flag| flag.help("Print one CSV row for each component")))]
pub(super) struct Args {
    /// Files of instances; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also judge this inequality, LEFT <= RIGHT, or this built-in claim; may be repeated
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
    #[command(flatten)]
    starts: StartsArgs,
    /// Also find the nearest start whose transient is at most K
    #[arg(long, value_name = "K", value_parser = parse_count, allow_hyphen_values = true)]
    settle_by: Option<BigUint>,
    /// How to find the rate
    #[arg(long, default_value = "auto")]
    method: MethodName,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Print the graph for Graphviz, with its critical part marked
    #[arg(long, group = "print", help_heading = "Output")]
    dot: bool,
    /// Print the matrix and the table of bounds in LaTeX
    #[arg(long, group = "print", help_heading = "Output")]
    latex: bool,
    /// Print the graph as a TikZ picture, with its critical part marked
    #[arg(long, group = "print", help_heading = "Output")]
    tikz: bool,
    #[command(flatten)]
    input: InputArgs,
}

const ONLY_HELP: &str = "Compute only these: quantities and claims from `mpx claims`, cycle_time, \
                         eigenvector, eigenvectors, critical_graph, node_transients, worst_transient, matrix_period";

const AFTER_HELP: &str = "\
An edge i → j, or a finite A[i][j], means \"i waits for j\". For arcs that run from
cause to effect, or that carry tokens, use `mpx timing`.

Examples:
  echo '[[8, 8, 0], [0, 9, null], [8, 9, 10]]' | mpx exact -
  mpx exact corpus/*.json
  mpx exact corpus/reducible-two-rates.json --only transient,period --json
  mpx exact corpus/reducible-two-rates.json --disturb 10
  mpx exact corpus/theorem-counterexample.json --settle-by 0
  mpx exact corpus/wielandt-5.json --claim 'transient <= 2*N*N' --assume 'N_nc == 0'
  mpx exact corpus/two-by-two.json --html report.html";

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Chosen by size
    Auto,
    /// Karp's algorithm
    Karp,
    /// Enumerate the cycles
    Cycles,
    /// Howard's policy iteration
    Howard,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let formats = [
        (args.dot, Format::Dot),
        (args.latex, Format::Latex),
        (args.tikz, Format::Tikz),
    ];
    let inputs = args
        .input
        .files(args.files.iter().chain(args.starts.file()));
    let mut printer = args.output.printer(&formats, &inputs)?;
    printer.side_by_side = SIDE_BY_SIDE;
    let (selection, starts) = (args.selection(printer.format)?, args.starts.load()?);
    let mut options = args.budget.options();
    options.method = match args.method {
        MethodName::Auto => Method::Auto,
        MethodName::Karp => Method::Karp,
        MethodName::Cycles => Method::Cycles,
        MethodName::Howard => Method::Howard,
    };
    // As one of the workers, this thread reuses the memory that reading has freed. If that cannot be
    // arranged, the usual pool does the same work.
    let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    let _ = pool.build_global();

    let load = |path: &Path| args.input.documents(path);
    let summaries = printer.for_each(&args.files, load, |document, origin, printer| {
        let analysis = Analysis::new(&document.instance, &options)?;
        if printer.format == Format::Csv && analysis.components().is_empty() {
            printer.note(format!(
                "{origin}: the graph has no cycle, so it has no component and no row"
            ));
        }
        let expect = document.expect.as_ref();
        let starts = starts.beside(origin.notation)?;
        let by = args.settle_by.as_ref();
        let report = Report::with_all(&analysis, &selection, starts.as_ref(), by, expect)?;
        Ok(print(&report.with_origin(origin.clone()), &origin, printer))
    });
    let (summaries, refused) = (
        Vec::from_iter(summaries.into_iter().flatten()),
        printer.refused,
    );
    if !summaries.is_empty() {
        printer.write(|out, layout| {
            Summary::write_table(out, &summaries, &selection, refused, layout)
        });
    }
    printer.finish()
}

/// Prints a report, or gives its row if it is one of many in a text.
fn print(report: &Report<'_>, origin: &Origin, printer: &mut Printer) -> Option<Summary> {
    let is_text = printer.format == Format::Text;
    match is_text && printer.is_many && !printer.layout.verbose {
        true => printer.draw(report),
        false => printer.print(report),
    }
    // The text says it too, and a terminal need not show it twice.
    for disagreement in report.disagreements() {
        if !is_text || !io::stdout().is_terminal() {
            printer.fail_with(format!("{origin}: {disagreement}"));
        }
    }
    (is_text && printer.is_many).then(|| Summary::of(report))
}

impl Args {
    fn selection(&self, format: Format) -> Result<Selection, Failure> {
        let OutputArgs {
            only,
            verbose,
            html,
            ..
        } = &self.output;
        let only = (!only.is_empty()).then_some(&only[..]);
        let format = html.as_ref().map_or(format, |_| Format::Html);
        let mut selection = Selection::for_format(only, format, *verbose)
            .map_err(|error| Failure::new(error).about("--only"))?;
        for text in &self.claim {
            let claim =
                Claim::from_id(text).map_err(|error| Failure::new(error).about("--claim"))?;
            let claim =
                (self.assume.iter()).try_fold(claim, |claim, condition| claim.assuming(condition));
            selection =
                selection.with_claim(claim.map_err(|error| Failure::new(error).about("--assume"))?);
        }
        Ok(selection)
    }
}
