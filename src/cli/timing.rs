//! `mpx timing`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::budget::BudgetArgs;
use super::count::parse_small_count;
use super::input::{InputArgs, announced, failure, print_notes, read_bytes};
use super::models::ModelArgs;
use super::printer::{Input, OutputArgs, Printer, list_fields};
use super::runs::RunArgs;
use super::starts::StartsArgs;
use super::{Exit, Failure};
use crate::formats::{self, Document, FileKind, read_event_graphs};
use crate::report::timing::{LeastRatioReport, TimingReport, TimingSelection};
use crate::report::{Format, Origin};
use crate::timing::{EventGraph, Timing};

/// Find the cycle time, the bottleneck and the transient of a railway, a production line, a circuit
/// or a dataflow graph
///
/// The input lists arcs from cause to effect. Round k of the event `to` comes at least `delay` after
/// round k − `tokens` of the event `from`; tokens are the trains, pallets or registers on the arc. A
/// file is a table or workbook with the columns from, to, delay and tokens, JSON with `events` and
/// `arcs`, DIMACS, .teg, SDF3's XML, or the processing times of a flow shop.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_arg("min_plus", |flag| flag.help(MIN_PLUS_HELP).conflicts_with_all(OF_A_RUN)))]
#[command(mut_arg("format", |flag| flag.hide_possible_values(true).help(FORMAT_HELP)))]
#[command(mut_arg("transpose", |flag| flag.help("The file has every arc from effect to cause")))]
#[command(mut_arg("only", list_fields::<TimingReport<'_>>))]
#[command(mut_arg("verbose", |flag| flag.help("Print every event's cycle time and every arc's slack, and cut no list")))]
#[command(mut_arg("csv", |flag| flag.help(CSV_HELP)))]
pub(super) struct Args {
    /// Files of event graphs; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "matrix")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    starts: StartsArgs,
    #[command(flatten)]
    budget: BudgetArgs,
    /// Print the times of the events in the rounds 0 to K
    #[arg(long, value_name = "K", value_parser = parse_small_count, conflicts_with = "dot", help_heading = "Output")]
    steps: Option<u64>,
    /// Print the graph for Graphviz, with its bottleneck marked
    #[arg(long, group = "print", help_heading = "Output")]
    dot: bool,
    /// In place of the report, print an equivalent first-order system for `mpx exact`, or write it to OUT
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-", help_heading = "Output")]
    #[arg(conflicts_with_all = ["csv", "dot", "html", "steps", "only", "disturb", "starts", "due", "cycle_time", "latency"])]
    matrix: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    input: InputArgs,
}

const FORMAT_HELP: &str = "json, dimacs, csv, tsv, text or xlsx, if the content should not decide";

const MIN_PLUS_HELP: &str = "Find the least ratio of delay to tokens of a cycle, and that cycle";

/// The flags that ask about the times of events, which the least ratio has nothing to do with.
const OF_A_RUN: [&str; 6] = ["run", "steps", "matrix", "disturb", "starts", "vector"];

const CSV_HELP: &str = "Print a CSV row for each graph; or for each event, arc or round, if --only, --steps or --due asks for those";

const AFTER_HELP: &str = "\
Examples:
  mpx timing examples/railway.csv
  mpx timing examples/railway.csv --disturb 10 --html railway.html
  mpx timing examples/railway.csv --initial steady --late Lake=10 --steps 3
  mpx timing examples/railway.csv --only schedule --cycle-time 60 --csv
  mpx timing examples/cell.csv --initial empty --due examples/cell-due.csv
  mpx timing examples/workshop.csv --flow-shop --pallets 3 --buffer 0
  mpx timing examples/railway.csv --matrix | mpx exact -

The exit status is 1 if a graph has a deadlock, or its run misses a due date.";

pub(super) fn run(mut args: Args) -> Result<Exit, Failure> {
    if args.files.is_empty() {
        // In `--matrix FILE` with no other file, FILE is the input.
        args.files.extend(args.matrix.replace("-".into()));
    }
    match &args.matrix {
        Some(path) => args.write_matrices(path),
        None if args.input.options().min_plus => args.report_least_ratio(),
        None => args.report(),
    }
}

impl Args {
    fn report(&self) -> Result<Exit, Failure> {
        let mut printer = self
            .output
            .printer(&[(self.dot, Format::Dot)], &self.inputs())?;
        let (selection, options) = (self.selection()?, self.budget.options());
        let (starts, run) = (self.starts.load()?, self.run.load(&self.input)?);
        let load = |path: &Path| load(&self.input, &self.model, path);
        printer.for_each(&self.files, load, |graph, origin, printer| {
            let (graph, selection) = run.apply(graph, selection.clone())?;
            let starts = starts.beside(graph.notation())?.into_iter();
            let selection = starts.fold(selection, TimingSelection::with_starts);
            let timing = Timing::new(graph, &options);
            let report = TimingReport::new(&timing, &selection)?.with_origin(origin.clone());
            printer.print(&report);
            if let Some(hidden) = report.hidden_cycle() {
                printer.note(format!("{origin}: {hidden}"));
            }
            Ok(())
        });
        printer.finish()
    }

    fn report_least_ratio(&self) -> Result<Exit, Failure> {
        let formats = [(self.dot, Format::Dot)];
        let mut printer = self.output.printer(&formats, &self.inputs())?;
        let (only, options) = (
            self.output.only::<LeastRatioReport<'_>>()?,
            self.budget.options(),
        );
        let load = |path: &Path| load(&self.input, &self.model, path);
        printer.for_each(&self.files, load, |graph, origin, printer| {
            let timing = Timing::new(graph, &options);
            printer.print(&LeastRatioReport::new(&timing, &only).with_origin(origin));
            Ok(())
        });
        printer.finish()
    }

    fn write_matrices(&self, path: &Path) -> Result<Exit, Failure> {
        let format = formats::Format::of_path(path).unwrap_or(formats::Format::Json);
        let target = (path != Path::new("-"))
            .then(|| crate::cli::output::target(path, FileKind::Data(format), self.inputs()));
        let target = target.transpose()?;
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
            && !crate::cli::output::is_forced()
            && read_bytes(path).is_ok_and(|bytes| !bytes.is_empty() && !is_matrix(&bytes))
        {
            return Err(failure(
                path,
                "this file may hold an event graph, which mpx does not overwrite without --force",
            ));
        }
        let run = self.run.load(&self.input)?;
        let mut printer = Printer::new(Format::Text, false);
        let load = |path: &Path| load(&self.input, &self.model, path);
        let documents = printer.for_each(&self.files, load, |graph, origin, printer| {
            let (graph, _) = run.apply(graph, TimingSelection::default())?;
            let timing = Timing::new(graph, &self.budget.options());
            let Ok(schedule) = timing.schedule() else {
                printer.fail_with(format!(
                    "{origin}: a graph with a deadlock has no first-order system"
                ));
                return Ok(None);
            };
            Ok(Some(Document::from(schedule.first_order()?)))
        });
        let documents = Vec::from_iter(documents.into_iter().flatten());
        if !documents.is_empty() {
            let written =
                formats::write(&documents, format).map_err(|error| failure(path, error))?;
            print_notes(path, &written.notes);
            match target {
                Some(target) => target.write(&written.bytes)?,
                None => printer.write(|out, _| out.write_all(&written.bytes)),
            }
        }
        printer.finish()
    }

    fn selection(&self) -> Result<TimingSelection, Failure> {
        let mut selection = TimingSelection::from(self.output.only::<TimingReport<'_>>()?);
        if let Some(last) = self.steps {
            selection = selection.with_steps(last);
        }
        Ok(selection)
    }

    /// The files that no output may replace.
    fn inputs(&self) -> Vec<PathBuf> {
        self.input.files(
            self.files
                .iter()
                .chain(self.starts.file())
                .chain(self.run.files()),
        )
    }
}

/// Each graph of a file, or why it cannot be used; prints the notes.
pub(super) fn load(input: &InputArgs, model: &ModelArgs, path: &Path) -> Vec<Input<EventGraph>> {
    let mut options = input.options();
    (options.model, options.fractional_tokens) = (model.options(), true);
    let reading = match formats::read_event_path(announced(path), &options) {
        Ok(reading) => reading,
        Err(error) => return vec![Err(failure(path, error))],
    };
    print_notes(path, &reading.notes);
    let several = reading.graphs.len() > 1;
    let prepare = |(place, graph): (usize, Result<EventGraph, _>)| {
        let graph = graph.map_err(|error| failure(path, error))?;
        let mut origin = Origin::file(path.to_string_lossy());
        origin.place = several.then_some(place);
        let mut how = format!("Read as {}.", reading.description);
        let graph = input
            .with_start(graph, &mut how)
            .map_err(|cause| refusal(&origin, cause))?;
        origin.reading = Some(how);
        Ok((graph, origin))
    };
    (1..).zip(reading.graphs).map(prepare).collect()
}

fn refusal(origin: &Origin, cause: impl std::fmt::Display) -> Failure {
    Failure::new(format!("{origin}: {cause}"))
}
