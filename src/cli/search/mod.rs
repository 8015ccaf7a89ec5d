//! `mpx search`: its flags, and running one search for each claim.

mod checkpoint;
mod interrupt;
pub(super) mod results;
mod text;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use self::checkpoint::Checkpoint;
use self::results::ResultArgs;
use super::check::{SolverArgs, seconds};
use super::progress::Progress;
use super::{Exit, Failure, input, output};
use crate::claims::{Claim, nearest};
use crate::report::ratio_text;
use crate::search::{self, Engine, Graphs, Outcome, Search, Shard, State};
use crate::{Error, Number, formats};

/// The steps of the progress bar.
const BAR: u64 = 1000;
/// An exhaustive search of more instances than this, with no limit, gets a warning.
const LONG_SEARCH: u64 = 1_000_000_000;

/// Hunt for an instance that tightens or breaks an inequality
///
/// Every instance that is reported has been shrunk and then judged by the same code as in `mpx exact`.
/// The verdict is `violated`, `none-found`, or `none-exists` if the stated space was covered in full.
/// Ctrl-C prints the best so far.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx search --bound explorative --n 6
  mpx search --claim 'ep <= 2*N' --n 6 --out witness.json
  mpx search --bound all --n 3 --engine exhaustive --weights 0..1
  mpx search --bound explorative-safe --n 3 --engine smt --horizon 12")]
#[command(group = clap::ArgGroup::new("target").required(true).args(["bound", "claim"]))]
pub(super) struct Args {
    /// A built-in claim (see `mpx claims`), or `all` for one row each
    #[arg(long, value_name = "ID")]
    bound: Option<String>,
    /// Your own inequality, such as 'transient <= 2*N*N'
    #[arg(long, value_name = "'LEFT <= RIGHT'", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Consider only instances that meet this condition, such as 'N_nc == 0'
    #[arg(long, value_name = "COND", allow_hyphen_values = true)]
    assume: Option<String>,
    /// The number of nodes: up to 64, and fast up to 16
    #[arg(long, value_name = "N", required_unless_present = "graphs")]
    n: Option<usize>,
    /// How to search
    #[arg(long, value_enum, default_value = "native")]
    engine: EngineName,
    /// With the same budget, a seed gives the same result on any number of threads
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after this many instances (smt: queries) for each claim; shards divide it
    ///
    /// With neither this nor --time, the native engine does a fixed amount of work, which takes
    /// seconds, and the other engines run to the end of their space.
    #[arg(long, value_name = "COUNT", value_parser = count)]
    budget: Option<u64>,
    /// Stop after this long; with `--bound all` the claims divide it
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "COUNT", value_parser = count)]
    threads: Option<u64>,
    /// Take weights and the vector from these integers [exhaustive default: 0..2]
    #[arg(long, value_name = "LO..HI", value_parser = range, allow_hyphen_values = true)]
    weights: Option<RangeInclusive<i64>>,
    /// Consider only instances whose right side is at most H
    #[arg(long, value_name = "H")]
    horizon: Option<u64>,
    /// Search only these graphs, in nauty's digraph6, each with every set of loops; - is standard input
    #[arg(long, value_name = "FILE")]
    graphs: Option<PathBuf>,
    /// Do part I of K, counted from 1; `mpx merge` joins the parts' --json results
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Save the state to this file every few seconds, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    results: ResultArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum EngineName {
    /// Guided random walks over graphs, rational weights and vectors
    Native,
    /// Every graph with every weighting and vector in --weights
    Exhaustive,
    /// Every graph with all real weights and vectors, through an SMT solver
    Smt,
}

fn count(text: &str) -> Result<u64, &'static str> {
    let number = formats::parse_number(&text.replace('_', "")).ok();
    number
        .as_ref()
        .and_then(Number::as_count)
        .filter(|&count| count > 0)
        .ok_or("expected a positive whole number, such as 500 or 2e6")
}

fn range(text: &str) -> Result<RangeInclusive<i64>, &'static str> {
    let ends = text.split_once("..").and_then(|(low, high)| {
        Some(low.parse().ok()?..=high.strip_prefix('=').unwrap_or(high).parse().ok()?)
    });
    ends.ok_or("expected two integers within ±10^15, as in -3..3")
}

impl Args {
    fn is_audit(&self) -> bool {
        self.bound.as_deref() == Some("all")
    }

    fn claims(&self) -> Result<Vec<Claim>, Failure> {
        let claims = match (&self.bound, &self.claim) {
            _ if self.is_audit() => Claim::builtins().to_vec(),
            (Some(id), _) => vec![Claim::builtin(id).ok_or_else(|| unknown_bound(id))?.clone()],
            (None, text) => {
                let parsed = Claim::parse(text.as_deref().unwrap_or_default(), None);
                vec![parsed.map_err(|error| Failure::new(format!("--claim: {error}")))?]
            }
        };
        let Some(condition) = &self.assume else {
            return Ok(claims);
        };
        let assumed: Result<_, _> = claims
            .into_iter()
            .map(|claim| claim.assuming(condition))
            .collect();
        assumed.map_err(|error| Failure::new(format!("--assume: {error}")))
    }

    /// The search for `claim`, which the other claims of an audit copy.
    fn search(&self, claim: Claim) -> Result<Search, Failure> {
        if self.solver.is_given() && self.engine != EngineName::Smt {
            return Err(Failure::new(
                "--solver, --emit-smt and --query-time need --engine smt",
            ));
        }
        let graphs = self.graphs.as_deref().map(read_graphs).transpose()?;
        let nodes = self.n.or(graphs.as_ref().map(Graphs::nodes)).unwrap_or(0);
        let engine = match self.engine {
            EngineName::Native => Engine::Native,
            EngineName::Exhaustive => Engine::Exhaustive,
            EngineName::Smt => Engine::Smt,
        };
        let threads = self
            .threads
            .map_or(0, |threads| threads.try_into().unwrap_or(usize::MAX));
        let mut search = Search::new(claim, nodes)
            .with_engine(engine)
            .with_seed(self.seed)
            .with_threads(threads);
        (search.budget, search.horizon, search.graphs) = (self.budget, self.horizon, graphs);
        search.weights = self.weights.clone().map(RangeInclusive::into_inner);
        (search.shard, search.part_of_audit) =
            (self.shard.unwrap_or(Shard::WHOLE), self.is_audit());
        search.check().map_err(Failure::new)?;
        search.solver = (engine == Engine::Smt)
            .then(|| self.solver.locate())
            .transpose()?;
        Ok(search)
    }
}

fn unknown_bound(id: &str) -> Failure {
    if id.contains("<=") {
        return Failure::new(
            "--bound takes the id of a built-in claim; give an inequality with --claim",
        );
    }
    let near = nearest(id, Claim::builtins().iter().map(Claim::id).chain(["all"])).unwrap_or("all");
    Failure::new(format!(
        "--bound: there is no claim `{id}`; did you mean `{near}`? `mpx claims` lists them"
    ))
}

fn read_graphs(path: &Path) -> Result<Graphs, Failure> {
    Graphs::from_digraph6(&input::read_text(path)?)
        .map_err(|error| Failure::new(format!("{}: {error}", input::shown(path))))
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let claims = args.claims()?;
    args.results
        .check_paths(args.graphs.iter().chain(&args.checkpoint))?;
    let first = args.search(claims[0].clone())?;
    let mut searches: Vec<Search> = claims
        .into_iter()
        .map(|claim| first.for_claim(claim))
        .collect();
    let (mut checkpoint, states) = Checkpoint::open(args.checkpoint.as_deref(), &searches)?;
    let unlimited = args.budget.is_none() && args.time.is_none();
    if let Some(size) = searches
        .iter()
        .filter(|_| unlimited)
        .filter_map(Search::exhaustive_size)
        .find(|&size| size >= LONG_SEARCH)
    {
        output::note(format!(
            "this space has at least 10^{} instances; Ctrl-C prints the best so far, and --time, --weights and --shard cut it down",
            size.ilog10()
        ));
    }
    let interrupted = interrupt::watch()?;
    let (started, count) = (Instant::now(), searches.len());
    let progress = Progress::start(
        "searching",
        (!unlimited || args.engine != EngineName::Smt).then_some(BAR),
    );
    let mut outcomes: Vec<Outcome> = Vec::new();
    for (index, (search, mut state)) in searches.iter_mut().zip(states).enumerate() {
        let time_left = args.time.map(|time| time.saturating_sub(started.elapsed()));
        // A claim that comes late still gets a quarter of its even share.
        search.time = time_left
            .zip(args.time)
            .map(|(left, time)| (left / (count - index) as u32).max(time / (4 * count) as u32));
        let mut observer = |state: &State, done: Option<f64>| {
            progress.set_position(
                ((index as f64 + done.unwrap_or(0.0).min(1.0)) / count as f64 * BAR as f64) as u64,
            );
            progress.set_message(status_line(&search.claim, state));
            checkpoint.update(index, search, state, false);
        };
        let outcome: Result<Outcome, Error> =
            search::resume(search, &mut state, &interrupted, &mut observer);
        checkpoint.update(
            index,
            search,
            &state,
            outcome.is_err() || index + 1 == count,
        );
        outcomes.push(outcome.map_err(Failure::new)?);
    }
    drop(progress);
    Ok(args.results.deliver(&outcomes)?.max(checkpoint.exit()))
}

fn status_line(claim: &Claim, state: &State) -> String {
    let best = state
        .tally
        .best()
        .map(|best| format!(", best {} {}", best.status, ratio_text(best.ratio.as_ref())));
    format!(
        "{}: {} evaluated{}",
        output::printable(claim.id()),
        state.tally.evaluated,
        best.unwrap_or_default()
    )
}
