//! `mpx size`.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::budget::BudgetArgs;
use super::input::InputArgs;
use super::models::ModelArgs;
use super::output::target;
use super::printer::{OutputArgs, Printer, list_fields};
use super::timing::load;
use super::{Exit, Failure, interrupt};
use crate::formats::{self, FileKind, GraphFormat, Target, Time};
use crate::report::size::SizeReport;
use crate::size::{self, Front, Request, Vary};
use crate::timing::EventGraph;
use crate::{Interrupt, Number, Options};

/// Find the cheapest trains, pallets, registers or buffers for a cycle time, with proof that nothing
/// cheaper will do
///
/// The input is as for `mpx timing`. In an event graph, each arc with an entry in the column `cost`
/// can get tokens at that price, and at most as many as its entry in the column `limit`. In a dataflow
/// graph, the size of each channel can grow. In a flow shop, the pallets or the buffers can. The
/// answer is the front: every choice such that nothing as cheap is faster, and nothing cheaper is as fast.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_arg("min_plus", |flag| flag.hide(true)))]
#[command(mut_arg("vector", |flag| flag.hide(true)))]
#[command(mut_arg("format", |flag| flag.hide_possible_values(true).help("The format, if the content should not decide")))]
#[command(mut_arg("transpose", |flag| flag.help("The file has every arc from effect to cause")))]
#[command(mut_arg("budget", |flag| flag.help("The work allowed for each system, in counted steps of about a nanosecond")))]
#[command(mut_arg("only", list_fields::<SizeReport<'_>>))]
#[command(mut_arg("csv", |flag| flag.help("Print a CSV row for each point; with --only amounts, for each place of each point")))]
pub(super) struct Args {
    /// Files of event graphs, dataflow graphs or flow shops; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What may grow: the arcs with a cost, all arcs at the cost 1, or a flow shop's buffers or pallets
    #[arg(long, value_name = "WHAT")]
    #[arg(value_parser = PossibleValuesParser::new(["priced", "all", "buffers", "pallets"]).try_map(|name| name.parse::<Vary>()))]
    vary: Option<Vary>,
    /// Keep only the first point with at most this cycle time; `best` keeps the last point
    #[arg(long, value_name = "C|best", allow_negative_numbers = true, value_parser = parse_target)]
    target: Option<Wanted>,
    /// Keep only the points that cost at most B
    #[arg(long, value_name = "B", allow_negative_numbers = true, value_parser = parse_cost)]
    max_cost: Option<Number>,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Save the system at the last point for `mpx timing`, as .csv, .tsv, .xlsx, .json, .d, or a dataflow graph as .xml
    #[arg(long, value_name = "OUT", help_heading = "Output")]
    out: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    input: InputArgs,
}

const AFTER_HELP: &str = "\
Examples:
  mpx size examples/railway.csv --vary all --max-cost 3
  mpx size circuit.d --vary all --target 118 --out sized.d
  mpx size decoder.xml --html front.html
  mpx size shop.csv --flow-shop --vary buffers --target best

Ctrl-C ends the search, and prints the best choices so far with their lower bounds.
The exit status is 1 if the front is empty.";

/// A target before the unit of the input is known.
#[derive(Clone)]
enum Wanted {
    Time(Time),
    Best,
}

fn parse_target(text: &str) -> Result<Wanted, String> {
    match text {
        "best" => Ok(Wanted::Best),
        _ => (text.parse().map(Wanted::Time))
            .map_err(|error| format!("{error}; give a cycle time, or `best`")),
    }
}

fn parse_cost(text: &str) -> Result<Number, String> {
    let cost = formats::parse_number(text)
        .ok()
        .filter(|cost| *cost >= Number::ZERO);
    cost.ok_or_else(|| "give a number, 0 or more".into())
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    if args.input.options().min_plus {
        return Err(Failure::new(
            "--min-plus: the cycle time to lower is the largest ratio of a cycle; leave the flag out",
        ));
    }
    let inputs = args.input.files(&args.files);
    let mut printer = args.output.printer(&[], &inputs)?;
    let only = args.output.only::<SizeReport<'_>>()?;
    let others = || inputs.iter().chain(&args.output.html);
    let out = args
        .out
        .as_deref()
        .map(|path| saved_as(path, others()))
        .transpose()?;
    // Until a search runs, Ctrl-C ends the process as usual.
    let listening = OnceLock::new();
    let load = |path: &Path| load(&args.input, &args.model, path);
    printer.for_each(&args.files, load, |graph, origin, printer| {
        if let Some((_, format)) = out {
            if printer.is_many {
                return Err(Failure::new(
                    "--out saves one system, but there are several",
                ));
            }
            format
                .check(&graph)
                .map_err(|error| Failure::new(format!("--out: {error}")))?;
        }
        let mut options = args.budget.options();
        options.interrupt = listening
            .get_or_init(|| interrupt::listen().ok().map(Interrupt::from))
            .clone();
        let front = args.search(graph, &options, printer)?;
        printer.print(
            &SizeReport::new(&front)
                .with_only(only.clone())
                .with_origin(origin),
        );
        out.iter()
            .try_for_each(|(target, format)| save(&front, target, *format, printer))
    });
    printer.finish()
}

impl Args {
    fn search(
        &self,
        graph: EventGraph,
        options: &Options,
        printer: &Printer,
    ) -> Result<Front, Failure> {
        let mut request = Request::default();
        (request.vary, request.max_cost) = (self.vary, self.max_cost.clone());
        request.target = match &self.target {
            Some(Wanted::Time(time)) => {
                let rho = time.beside(graph.notation());
                Some(size::Target::CycleTime(rho.map_err(|error| {
                    Failure::new(format!("--target: {error}"))
                })?))
            }
            Some(Wanted::Best) => Some(size::Target::Best),
            None => None,
        };
        let mut shown = Instant::now();
        Ok(Front::observed(graph, &request, options, |progress| {
            if shown.elapsed() > Duration::from_millis(100) {
                printer.show_progress(&progress.to_string());
                shown = Instant::now();
            }
        })?)
    }
}

fn saved_as<'a>(
    path: &Path,
    others: impl Iterator<Item = &'a PathBuf>,
) -> Result<(Target, GraphFormat), Failure> {
    let format =
        GraphFormat::of_path(path).map_err(|error| Failure::new(format!("--out: {error}")))?;
    Ok((target(path, FileKind::EventGraph, others)?, format))
}

fn save(
    front: &Front,
    target: &Target,
    format: GraphFormat,
    printer: &mut Printer,
) -> Result<(), Failure> {
    let path = target.path().display();
    let Some(point) = front.points().last() else {
        printer.note(format!(
            "{path} is not written, as there is no choice to save"
        ));
        return Ok(());
    };
    let written = formats::write_event_graph(&front.sized(point)?, format)?;
    target.write(&written.bytes)?;
    if front.points().len() > 1 {
        printer.note(format!(
            "{path} holds the last point, at the cost {}; --target picks another",
            point.cost
        ));
    }
    written
        .notes
        .into_iter()
        .for_each(|note| printer.note(format!("{path}: {note}")));
    Ok(())
}
