//! `mpx reversal`: Full Reversal on one graph, and the bounds of §8.3.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::batch::Answer;
use super::count::parse_small_count;
use super::input::{GraphArgs, shown};
use super::output::stdout;
use super::progress::Progress;
use super::{Exit, Failure};
use crate::Options;
use crate::formats::{self, Document, FileKind, Format};
use crate::models::FullReversal;
use crate::report::ReversalReport;

/// Run Full Reversal on a directed graph, check it against its min-plus system, and judge §8.3
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  echo '{"nodes": 3, "edges": [[1, 1], [1, 2], [3, 2]]}' | mpx reversal -
  mpx gen scheduling-chain --n 5 --graph | mpx reversal - --emit | mpx exact -"#)]
pub(super) struct Args {
    /// The initial graph as JSON, an edge list or DIMACS, where a loop marks a destination; - is
    /// standard input
    #[arg(required_unless_present = "emit")]
    file: Option<PathBuf>,
    /// Write the min-plus system as an instance: to OUT, or to standard output in place of the report
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-")]
    emit: Option<PathBuf>,
    /// Give up after this many visits of an edge
    #[arg(long, value_name = "WORK", default_value_t = FullReversal::DEFAULT_BUDGET, value_parser = parse_small_count)]
    budget: u64,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: GraphArgs,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    // In `mpx reversal --emit FILE` the one name is the graph's.
    let (file, emit) = match args.file {
        Some(file) => (file, args.emit),
        None => (args.emit.unwrap_or_default(), Some("-".into())),
    };
    let about_file = |cause| Failure::new(format!("{}: {cause}", shown(&file)));
    let graph = args.input.load(&file)?;
    let mut reversal = FullReversal::labelled(graph.nodes, &graph.edges, graph.labels)
        .map_err(|error| about_file(error.to_string()))?;
    if let Some(name) = graph.name {
        reversal = reversal.with_name(name);
    }
    if let Some(path) = &emit {
        let document = Document::from(reversal.system().clone());
        if path == Path::new("-") {
            let mut out = stdout();
            out.write_all(formats::document_to_json_line(&document).as_bytes())?;
            out.flush()?;
            return Ok(Exit::Done);
        }
        crate::cli::output::target(path, FileKind::Data(Format::Json), [&file])
            .and_then(|target| target.write(formats::document_to_json(&document)))
            .map_err(Failure::new)?;
    }

    let progress = Progress::start("reversing", None);
    let execution = reversal.execute(args.budget);
    let execution = execution.map_err(|error| about_file(format!("{error}; raise --budget")))?;
    let report = ReversalReport::new(&reversal, &execution, &Options::default());
    drop(progress);
    let mut printer = Answer::printer(args.json);
    let mut answer = Answer {
        instance: reversal.system(),
        file: &file,
        printer: &mut printer,
    };
    answer.print(&report, |out, layout| report.write(out, layout));
    for disagreement in report.disagreements() {
        printer.fail_with(format!("{}: {disagreement}", shown(&file)));
    }
    printer.finish()
}
