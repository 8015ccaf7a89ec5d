//! `mpx check`, and the flags that choose a solver.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;

use super::batch::terminal_layout;
use super::input::{InputArgs, failure, shown};
use super::models::ModelArgs;
use super::output::{note, printable, report_error, stdout};
use super::progress::{Progress, hidden_during};
use super::timetable::TimetableArgs;
use super::{Exit, Failure};
use crate::check::{self, CrossCheck, Route, Settings, Solver, SolverError};
use crate::formats::Document;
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
#[command(mut_group("TimetableArgs", |flags| flags.conflicts_with_all(["timing", "coq", "vector"])))]
pub(super) struct Args {
    /// Files of instances, timetables as for `mpx timetable`, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read event graphs, and check the results of `mpx timing`
    #[arg(long, conflicts_with_all = ["route", "solver", "emit_smt", "query_time"])]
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
    /// Whether the user typed any of these flags.
    pub(super) fn is_given(&self) -> bool {
        self.solver.is_some() || self.emit_smt.is_some() || self.query_time.is_some()
    }

    /// The solver, or a message that says how to get one.
    pub(super) fn locate(&self) -> Result<Solver, Failure> {
        let solver = Solver::locate(self.solver.as_deref())
            .map_err(Failure::new)?
            .with_time_limit(self.query_time.unwrap_or(Solver::DEFAULT_TIME_LIMIT));
        match &self.emit_smt {
            Some(directory) => solver.saving_queries_in(directory).map_err(Failure::new),
            None => Ok(solver),
        }
    }
}

enum Subject {
    Matrix(Box<Document>),
    EventGraph(Box<EventGraph>),
    LeastRatio(Box<EventGraph>),
    Timetable(Box<Network>),
}

/// The instances that are checked side by side before their results are printed.
const BATCH: usize = 16;

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    if args.coq {
        return args.write_proof();
    }
    let (settings, layout) = (args.settings()?, terminal_layout(args.verbose));
    let mut inputs = args.files.iter().flat_map(|path| {
        let subjects = args.load(path);
        let several = subjects.len() > 1;
        (subjects.into_iter().zip(1..))
            .map(move |(subject, place)| (path, several.then_some(place), subject))
    });
    let progress = Progress::start("checking", None);
    let (mut out, mut exit, mut tally) = (stdout(), Exit::Done, [0; 3]);
    loop {
        let batch: Vec<_> = inputs.by_ref().take(BATCH).collect();
        if batch.is_empty() {
            break;
        }
        let check = |(path, place, subject): (&PathBuf, _, Result<_, _>)| {
            check(path, place, subject?, &settings)
        };
        for result in batch.into_par_iter().map(check).collect::<Vec<_>>() {
            match result {
                Ok((title, checked)) => {
                    tally[checked.outcome() as usize] += 1;
                    hidden_during(|| {
                        match args.json {
                            true => json::write_line(&mut out, &checked)?,
                            false => writeln!(out, "{title}")
                                .and_then(|()| checked.write(&mut out, &layout))?,
                        }
                        out.flush()
                    })?;
                }
                Err(failure) => {
                    report_error(&failure);
                    exit = Exit::BadInput;
                }
            }
        }
    }
    drop(progress);
    let [confirmed, open, refuted] = tally;
    if !args.json && tally != [0; 3] {
        let solver = settings
            .solver
            .map_or(String::new(), |solver| format!("; the solver is {solver}"));
        writeln!(
            out,
            "\n{confirmed} confirmed, {open} not fully checked, {refuted} in disagreement{solver}"
        )?;
        out.flush()?;
    }
    let has_failed = refuted > 0 || args.strict && open > 0;
    Ok(exit.max(if has_failed {
        Exit::Disagreed
    } else {
        Exit::Done
    }))
}

impl Args {
    fn settings(&self) -> Result<Settings, Failure> {
        let route = self.route.as_deref().map(|name| {
            if name == "solver" {
                Route::Solver
            } else {
                Route::Certificate
            }
        });
        let mut settings = Settings {
            route,
            budget: self.budget,
            ..Settings::default()
        };
        settings.solver = match route {
            Some(Route::Certificate) if self.solver.is_given() => {
                return Err(Failure::new(
                    "--route certificate runs no solver, and so takes none of its flags",
                ));
            }
            None if self.files.iter().all(|path| self.timetable.is_for(path)) => None,
            _ if self.timing || route == Some(Route::Certificate) => None,
            _ if self.solver.is_given() || route.is_some() => Some(self.solver.locate()?),
            _ => match Solver::locate(None) {
                Err(SolverError::NoSolver { .. }) => {
                    note(
                        "z3 was not found, so certificates alone are used (`pip install z3-solver` installs it)",
                    );
                    None
                }
                found => Some(found.map_err(Failure::new)?),
            },
        };
        if self.solver.emit_smt.is_some() {
            // Whoever asks for the queries gets all that the solver takes.
            settings.solver_edges = usize::MAX;
        }
        Ok(settings)
    }

    fn load(&self, path: &Path) -> Vec<Result<Subject, Failure>> {
        if self.timing {
            let graphs = super::timing::load(&self.input, &self.model, path).into_iter();
            let subject = match self.input.options().min_plus {
                true => Subject::LeastRatio,
                false => Subject::EventGraph,
            };
            return graphs.map(|graph| Ok(subject(graph?.0.into()))).collect();
        }
        if self.timetable.is_for(path) {
            let network = self
                .timetable
                .load(path, &self.input.options(), &Options::default());
            return vec![network.map(|(network, _)| Subject::Timetable(network.into()))];
        }
        let documents = self.input.load_each(path).into_iter();
        documents
            .map(|document| Ok(Subject::Matrix(document?.into())))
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

/// The findings, under a title that names the file, and the instance's name or place in it.
fn check(
    path: &Path,
    place: Option<usize>,
    subject: Subject,
    settings: &Settings,
) -> Result<(String, CrossCheck), Failure> {
    let name = match &subject {
        Subject::Matrix(document) => document.instance.name(),
        Subject::EventGraph(graph) | Subject::LeastRatio(graph) => graph.name(),
        Subject::Timetable(network) => network.timetable().name(),
    };
    let title = match (name, place) {
        (Some(name), Some(_)) => format!("{} ({})", shown(path), printable(name)),
        (_, Some(place)) => format!("{} (instance {place})", shown(path)),
        _ => shown(path).into_owned(),
    };
    let settings = Settings {
        file: Some(path.to_string_lossy().into()),
        ..settings.clone()
    };
    let checked = match subject {
        Subject::LeastRatio(graph) => {
            check::least_ratio(&Timing::new(*graph, &Options::default()), &settings)
        }
        Subject::EventGraph(graph) => {
            check::event_graph(&Timing::new(*graph, &Options::default()), &settings)
        }
        Subject::Timetable(network) => check::timetable(&network, &settings),
        Subject::Matrix(document) => Analysis::new(&document.instance, &Options::default())
            .and_then(|analysis| {
                let checked = check::matrix(&analysis, &settings)?;
                Ok(document.expect.iter().fold(checked, |checked, expect| {
                    checked.with_expect(expect, &analysis)
                }))
            }),
    };
    match checked {
        Ok(checked) => Ok((title, checked)),
        Err(error) => Err(Failure::new(format!("{title}: {error}"))),
    }
}
