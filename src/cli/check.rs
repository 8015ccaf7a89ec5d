//! `mpx check`, and the flags that choose a solver.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::input::{InputArgs, failure};
use super::models::ModelArgs;
use super::output::{note, stdout};
use super::printer::{Input, Printer};
use super::runs::RunArgs;
use super::starts::{GivenStarts, StartsArgs};
use super::timetable::TimetableArgs;
use super::{Exit, Failure};
use crate::check::{self, CrossCheck, Outcome, Route, Settings, SolverChoice};
use crate::formats::Document;
use crate::report::timing::{RunOptions, TimingReport, TimingSelection};
use crate::report::{Format, Origin, printable};
use crate::timetable::Network;
use crate::timing::{EventGraph, Timing};
use crate::{Analysis, Options, coq, json};

/// Have the results confirmed by an SMT solver, or by a checker of certificates
///
/// Neither shares code with the engine. They check the transient and the period of the whole system, and of each
/// component rho, rho_nc, the critical edges, the transient and the period. The solver takes small instances, and
/// certificates the rest. A file's `expect` is checked too. A disagreement exits with 1.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen wielandt --n 5 | mpx check -
  mpx check corpus/prime-cycles.json --strict
  mpx check examples/railway.csv --timing
  mpx check examples/timetable-activities.csv --times examples/timetable-events.csv --period 60
  mpx check corpus/rounding.json --solver cvc5 --emit-smt queries
  mpx check --coq corpus/two-by-two.json")]
#[command(mut_group("ModelArgs", |flags| flags.requires("timing")))]
#[command(mut_group("run", |flags| flags.requires("timing").conflicts_with("min_plus")))]
#[command(mut_group("StartsArgs", |flags| flags.requires("timing").conflicts_with("min_plus")))]
#[command(mut_group("TimetableArgs", |flags| flags.conflicts_with_all(["timing", "coq", "vector"])))]
pub(super) struct Args {
    /// Files of instances, timetables as for `mpx timetable`, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read event graphs, and check the results of `mpx timing`
    #[arg(long)]
    timing: bool,
    /// Also exit with 1 if any value is not checked
    #[arg(long)]
    strict: bool,
    /// Take this route alone
    #[arg(long, value_parser = ["solver", "certificate"])]
    route: Option<String>,
    /// The work allowed for the certificate of one orbit, in counted steps of about a nanosecond
    #[arg(long, value_name = "STEPS", value_parser = super::count::parse_small_count, default_value_t = Settings::default().budget)]
    budget: u64,
    /// Print one line of JSON for each instance
    #[arg(long)]
    json: bool,
    /// List every component, however many there are
    #[arg(long, short)]
    verbose: bool,
    /// Write a Coq proof of the transient and the bounds of one small instance, for proofs/check
    #[arg(long, conflicts_with_all = ["timing", "strict", "route", "budget", "json", "solver", "emit_smt", "query_time"])]
    coq: bool,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    starts: StartsArgs,
    #[command(flatten)]
    timetable: TimetableArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(clap::Args)]
pub(super) struct SolverArgs {
    /// The command of an SMT-LIB solver, such as cvc5 [default: z3]
    #[arg(long, value_name = "CMD")]
    solver: Option<String>,
    /// Save each query in this directory, as a script that any solver can rerun
    #[arg(long, value_name = "DIR")]
    emit_smt: Option<PathBuf>,
    /// Give up on a query after this long, and report it as unknown [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    query_time: Option<Duration>,
}

/// Reads a time limit.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let limit = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit
        .filter(|limit| !limit.is_zero())
        .ok_or("expected a positive number of seconds")
}

impl SolverArgs {
    pub(super) fn choice(&self) -> SolverChoice {
        let mut choice = SolverChoice::default();
        (choice.command, choice.save_in) = (self.solver.clone(), self.emit_smt.clone());
        choice.time_limit = self.query_time;
        choice
    }
}

enum Subject {
    Matrix(Box<Document>),
    EventGraph(Box<EventGraph>),
    LeastRatio(Box<EventGraph>),
    Timetable(Box<Network>),
}

/// The instances that are checked side by side before their results are printed.
const SIDE_BY_SIDE: usize = 16;

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    if args.coq {
        return args.write_proof();
    }
    let settings = args.settings()?;
    let run = args.run.load(&args.input)?;
    let starts = args.starts.load()?;
    let format = if args.json {
        Format::Json
    } else {
        Format::Text
    };
    let mut printer = Printer::new(format, args.verbose);
    printer.side_by_side = SIDE_BY_SIDE;
    let outcomes = printer.for_each(
        &args.files,
        |path| args.load(path),
        |subject, origin, printer| {
            let title = subject.title(&origin);
            let mut settings = settings.clone();
            settings.file = origin.file;
            let checked = subject.check(&settings, &run, &starts)?;
            printer.write(|out, layout| match args.json {
                true => json::write_line(out, &checked),
                false => writeln!(out, "{title}").and_then(|()| checked.write(out, layout)),
            });
            Ok(checked.outcome())
        },
    );
    let [confirmed, open, refuted] = [Outcome::Confirmed, Outcome::NotChecked, Outcome::Refuted]
        .map(|kind| outcomes.iter().filter(|&&outcome| outcome == kind).count());
    if !args.json && !outcomes.is_empty() {
        let solver =
            (settings.solver).map_or(String::new(), |solver| format!("; the solver is {solver}"));
        let counts =
            format!("{confirmed} confirmed, {open} not fully checked, {refuted} in disagreement");
        printer.write(|out, _| writeln!(out, "\n{counts}{solver}"));
    }
    if refuted > 0 || args.strict && open > 0 {
        printer.fail();
    }
    printer.finish()
}

impl Args {
    fn settings(&self) -> Result<Settings, Failure> {
        let route = self.route.as_deref().map(|name| match name {
            "solver" => Route::Solver,
            _ => Route::Certificate,
        });
        let has_matrices =
            !self.timing && !self.files.iter().all(|path| self.timetable.is_for(path));
        let (mut settings, remark) = Settings::choose(route, &self.solver.choice(), has_matrices)?;
        remark.into_iter().for_each(note);
        settings.budget = self.budget;
        Ok(settings)
    }

    fn load(&self, path: &Path) -> Vec<Input<Subject>> {
        if self.timing {
            let graphs = super::timing::load(&self.input, &self.model, path).into_iter();
            let subject = match self.input.options().min_plus {
                true => Subject::LeastRatio,
                false => Subject::EventGraph,
            };
            return graphs
                .map(|graph| graph.map(|(graph, origin)| (subject(graph.into()), origin)))
                .collect();
        }
        if self.timetable.is_for(path) {
            let network = self
                .timetable
                .load(path, &self.input.options(), &Options::default());
            return vec![
                network.map(|(network, origin)| (Subject::Timetable(network.into()), origin)),
            ];
        }
        let documents = self.input.documents(path).into_iter();
        documents
            .map(|input| input.map(|(document, origin)| (Subject::Matrix(document.into()), origin)))
            .collect()
    }

    fn write_proof(&self) -> Result<Exit, Failure> {
        let path = &self.files[0];
        let ([_], [document]) = (&self.files[..], &self.input.load(path)?[..]) else {
            return Err(Failure::new("--coq takes one file that holds one instance"));
        };
        let proof = Analysis::new(&document.instance, &Options::default())
            .and_then(|analysis| coq::proof(&analysis));
        let mut out = stdout();
        out.write_all(proof.map_err(|error| failure(path, error))?.as_bytes())?;
        out.flush()?;
        Ok(Exit::Done)
    }
}

impl Subject {
    /// The file, and the instance's name or place in it.
    fn title(&self, origin: &Origin) -> String {
        let name = match self {
            Subject::Matrix(document) => document.instance.name(),
            Subject::EventGraph(graph) | Subject::LeastRatio(graph) => graph.name(),
            Subject::Timetable(network) => network.timetable().name(),
        };
        let file = Origin::file(origin.file.as_deref().unwrap_or_default());
        let title = match (name, origin.place) {
            (Some(name), Some(_)) => format!("{file} ({name})"),
            (_, Some(place)) => format!("{file} (instance {place})"),
            _ => file.to_string(),
        };
        printable(&title).into_owned()
    }

    fn check(
        self,
        settings: &Settings,
        run: &RunOptions,
        starts: &GivenStarts<'_>,
    ) -> Result<CrossCheck, Failure> {
        let options = Options::default();
        let checked = match self {
            Subject::LeastRatio(graph) => {
                check::least_ratio(&Timing::new(*graph, &options), settings)
            }
            Subject::EventGraph(graph) => {
                let (graph, selection) = run.apply(*graph, TimingSelection::default())?;
                let starts = starts.beside(graph.notation())?.into_iter();
                let selection = starts.fold(selection, TimingSelection::with_starts);
                let timing = Timing::new(graph, &options);
                check::timing_report(&TimingReport::new(&timing, &selection)?, settings)
            }
            Subject::Timetable(network) => check::timetable(&network, settings),
            Subject::Matrix(document) => {
                let analysis = Analysis::new(&document.instance, &options)?;
                let with_expect =
                    |checked: CrossCheck, expect| checked.with_expect(expect, &analysis);
                Ok((document.expect.iter()).fold(check::matrix(&analysis, settings)?, with_expect))
            }
        };
        Ok(checked?)
    }
}
