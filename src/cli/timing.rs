//! `mpx timing`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::batch::terminal_layout;
use super::budget::BudgetArgs;
use super::count::parse_small_count;
use super::input::{InputArgs, failure, print_notes, read_bytes};
use super::output::{printed_format, report_error, stdout};
use super::progress::Progress;
use super::starts::StartsArgs;
use super::{Exit, Failure};
use crate::Semiring;
use crate::formats::{self, Document, FileKind, Target, read_event_graphs};
use crate::report::timing::{TimingReport, TimingSelection, page};
use crate::report::{Format, Origin};
use crate::timing::{EventGraph, Timing};

/// Find the cycle time, the bottleneck and the transient of a railway, a production line, a circuit
/// or a dataflow graph
///
/// The input lists arcs from cause to effect. Round k of the event `to` comes at least `delay` after
/// round k − `tokens` of the event `from`; tokens are the trains, pallets or registers on the arc. A
/// file is a table or workbook with the columns from, to, delay and tokens, JSON with `events` and
/// `arcs`, DIMACS, .teg, or SDF3's XML.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_arg("min_plus", |flag| flag.hide(true)))]
#[command(mut_arg("format", |flag| flag.hide_possible_values(true).help(FORMAT_HELP)))]
#[command(mut_arg("transpose", |flag| flag.help("The file has every arc from effect to cause")))]
pub(super) struct Args {
    /// Files of event graphs; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "matrix")]
    files: Vec<PathBuf>,
    /// Compute only these: rho, throughput, cycle_time, bottleneck, transient, period,
    /// node_transients, worst_transient, worst_start, slack
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    starts: StartsArgs,
    #[command(flatten)]
    budget: BudgetArgs,
    /// Print the times of the events in the rounds 0 to K
    #[arg(long, value_name = "K", value_parser = parse_small_count, conflicts_with = "dot", help_heading = "Output")]
    steps: Option<u64>,
    /// Print every event's cycle time and every arc's slack, and cut no list
    #[arg(long, short, help_heading = "Output")]
    verbose: bool,
    /// Print one line of JSON for each graph
    #[arg(long, group = "print", help_heading = "Output")]
    json: bool,
    /// Print a CSV row for each graph; or for each event, arc or round, if --only or --steps asks for those
    #[arg(long, group = "print", help_heading = "Output")]
    csv: bool,
    /// Print the graph for Graphviz, with its bottleneck marked
    #[arg(long, group = "print", help_heading = "Output")]
    dot: bool,
    /// Also write a page with the graph and a chart of the times; `-` prints it in place of the report
    #[arg(long, value_name = "OUT", help_heading = "Output")]
    html: Option<PathBuf>,
    /// In place of the report, print an equivalent first-order system for `mpx exact`, or write it to OUT
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-", help_heading = "Output")]
    #[arg(conflicts_with_all = ["csv", "dot", "html", "steps", "only", "disturb", "starts"])]
    matrix: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
}

const FORMAT_HELP: &str = "json, dimacs, csv, tsv, text or xlsx, if the content should not decide";

const AFTER_HELP: &str = "\
Examples:
  mpx timing examples/railway.csv
  mpx timing examples/railway.csv --disturb 10 --html railway.html
  mpx timing examples/railway.csv --only slack --csv
  mpx timing examples/railway.csv --matrix | mpx exact -

The exit status is 1 if a graph has a deadlock.";

pub(super) fn run(mut args: Args) -> Result<Exit, Failure> {
    if args.files.is_empty() {
        // In `--matrix FILE` with no other file, FILE is the input.
        args.files.extend(args.matrix.replace("-".into()));
    }
    match &args.matrix {
        Some(path) => args.write_matrices(path),
        None => args.report(),
    }
}

impl Args {
    fn report(&self) -> Result<Exit, Failure> {
        let flags = [
            (self.json, Format::Json),
            (self.csv, Format::Csv),
            (self.dot, Format::Dot),
        ];
        let format = printed_format(flags, self.html.as_deref())?;
        let (layout, selection) = (terminal_layout(self.verbose), self.selection()?);
        let target = self
            .html
            .as_deref()
            .map(|path| self.target(path, FileKind::Html))
            .transpose()?
            .flatten();
        let (mut out, mut sections, mut is_first) = (stdout(), Vec::new(), true);
        let exit = self.for_each(|timing, origin| {
            let progress = Progress::start("timing", None);
            let report =
                TimingReport::new(timing, &selection).map_err(|error| refusal(&origin, error))?;
            let report = report.with_origin(origin);
            sections.extend(self.html.is_some().then(|| report.section()));
            // Times are printed as they come. Anything else waits, so that the spinner can go first.
            let (mut text, is_first) = (Vec::new(), std::mem::take(&mut is_first));
            if format != Format::Html && self.steps.is_none() {
                report.write_part(&mut text, format, &layout, is_first)?;
            }
            drop(progress);
            if format != Format::Html && self.steps.is_some() {
                report.write_part(&mut out, format, &layout, is_first)?;
            }
            out.write_all(&text)?;
            Ok(out.flush()?)
        })?;
        if !sections.is_empty() {
            deliver(target, page(&sections).as_bytes())?;
        }
        Ok(exit)
    }

    fn write_matrices(&self, path: &Path) -> Result<Exit, Failure> {
        let format = formats::Format::of_path(path).unwrap_or(formats::Format::Json);
        let target = self.target(path, FileKind::Data(format))?;
        // `--matrix A B` may have been meant as two inputs.
        let is_matrix = |bytes: &[u8]| {
            let Ok(reading) = formats::read(bytes, &formats::ReadOptions::default()) else {
                return false;
            };
            (format == formats::Format::Json || !reading.is_edge_list)
                && reading.into_documents().is_ok()
                && read_event_graphs(bytes, &self.input.options()).is_err()
        };
        if target.is_some()
            && path.is_file()
            && read_bytes(path).is_ok_and(|bytes| !bytes.is_empty() && !is_matrix(&bytes))
        {
            return Err(failure(
                path,
                "this file may hold an event graph, which mpx does not overwrite",
            ));
        }
        let mut documents = Vec::new();
        let exit = self.for_each(|timing, origin| {
            match timing.schedule() {
                Ok(schedule) => documents.push(Document::from(
                    schedule
                        .first_order()
                        .map_err(|error| refusal(&origin, error))?,
                )),
                Err(_) => report_error(&refusal(
                    &origin,
                    "a graph with a deadlock has no first-order system",
                )),
            }
            Ok(())
        })?;
        if !documents.is_empty() {
            let written =
                formats::write(&documents, format).map_err(|error| failure(path, error))?;
            print_notes(path, &written.notes);
            deliver(target, &written.bytes)?;
        }
        Ok(exit)
    }

    /// Answers for each graph of each file. One that fails is reported, and the others still run.
    fn for_each(
        &self,
        mut answer: impl FnMut(&Timing, Origin) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let (mut exit, options) = (Exit::Done, self.budget.options());
        for found in self.files.iter().flat_map(|path| load(&self.input, path)) {
            let outcome = found.and_then(|(graph, origin)| {
                let timing = Timing::new(graph, &options);
                answer(&timing, origin)
                    .map(|()| timing.deadlock().map_or(Exit::Done, |_| Exit::Disagreed))
            });
            exit = exit.max(match outcome {
                Ok(exit) => exit,
                Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
                Err(failure) => {
                    report_error(&failure);
                    Exit::BadInput
                }
            });
        }
        Ok(exit)
    }

    fn selection(&self) -> Result<TimingSelection, Failure> {
        let refused = |error| Failure::new(format!("--only: {error}"));
        let mut selection = match self.only.is_empty() {
            true => TimingSelection::default(),
            false => TimingSelection::only(&self.only).map_err(refused)?,
        };
        selection = self
            .steps
            .into_iter()
            .fold(selection, TimingSelection::with_steps);
        selection = self
            .starts
            .load()?
            .into_iter()
            .fold(selection, TimingSelection::with_starts);
        selection.check().map_err(refused).map(|()| selection)
    }

    /// The file to write, checked before the work; `None` is standard output.
    fn target(&self, path: &Path, kind: FileKind) -> Result<Option<Target>, Failure> {
        let others = self
            .input
            .files(self.files.iter().chain(self.starts.file()));
        let target = (path != Path::new("-")).then(|| Target::new(path, kind, others));
        target.transpose().map_err(Failure::new)
    }
}

/// Each graph of a file, or why it cannot be used; prints the notes.
pub(super) fn load(input: &InputArgs, path: &Path) -> Vec<Result<(EventGraph, Origin), Failure>> {
    let reading =
        match read_bytes(path).and_then(|bytes| read_event_graphs(bytes, &input.options())) {
            Ok(reading) => reading,
            Err(error) => return vec![Err(failure(path, error))],
        };
    print_notes(path, &reading.notes);
    let several = reading.graphs.len() > 1;
    let prepare = |(place, graph): (usize, Result<EventGraph, _>)| {
        let mut graph = graph.map_err(|error| failure(path, error))?;
        let mut origin = Origin::file(path.to_string_lossy());
        origin.place = several.then_some(place);
        origin.reading = Some(format!("Read as {}.", reading.description));
        let start = input.start(graph.event_count(), graph.labels(), Semiring::MaxPlus);
        if let Some(start) = start.map_err(|cause| refusal(&origin, cause))? {
            graph = graph
                .with_start(start)
                .map_err(|error| refusal(&origin, error))?;
        }
        Ok((graph, origin))
    };
    (1..).zip(reading.graphs).map(prepare).collect()
}

fn refusal(origin: &Origin, cause: impl std::fmt::Display) -> Failure {
    Failure::new(format!("{origin}: {cause}"))
}

fn deliver(target: Option<Target>, bytes: &[u8]) -> Result<(), Failure> {
    let Some(target) = target else {
        let mut out = stdout();
        return Ok(out.write_all(bytes).and_then(|()| out.flush())?);
    };
    target.write(bytes).map_err(Failure::new)
}
