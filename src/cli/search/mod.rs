//! `mpx search`: its flags, its progress bar and Ctrl-C.

pub(super) mod results;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use self::results::ResultArgs;
use super::check::{SolverArgs, seconds};
use super::count::parse_small_count;
use super::progress::Progress;
use super::{Exit, Failure, input, output};
use crate::report::{did_you_mean, ratio_text};
use crate::search::{self, Engine, Graphs, Monitor, Pattern, Request, Shard};
use crate::{Claim, Error};

/// The steps of the progress bar.
const BAR: u64 = 1000;

/// Hunt for an instance that tightens or breaks an inequality, or that maximizes a value
///
/// Every instance that is reported has been shrunk and then judged by the same code as in `mpx exact`.
/// The verdict is `violated`, `none-found`, or `none-exists` if the stated space was covered in full.
/// Ctrl-C prints the best so far.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx search --bound explorative --n 6
  mpx search --claim 'ep <= 2*N' --n 6 --simplest --out witness.json
  mpx search --claim 'ep <= 2*N' --n 2..12 --witnesses
  mpx search --maximize period --n 12
  mpx search --maximize matrix_transient --pattern pattern.txt --engine exhaustive
  mpx search --bound all --n 3 --engine exhaustive --weights 0..1
  mpx search --bound explorative-safe --n 3 --engine smt --horizon 12")]
#[command(group = clap::ArgGroup::new("target").required(true).args(["bound", "claim", "maximize"]))]
pub(super) struct Args {
    /// A built-in claim (see `mpx claims`), or `all` for one row each
    #[arg(long, value_name = "ID")]
    bound: Option<String>,
    /// Your own inequality, such as 'transient <= 2*N*N'
    #[arg(long, value_name = "'LEFT <= RIGHT'", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Seek the largest value of an expression, such as 'transient - N_nc'
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    maximize: Option<String>,
    /// Consider only instances that meet this condition, such as 'N_nc == 0'
    #[arg(long, value_name = "COND", allow_hyphen_values = true)]
    assume: Option<String>,
    /// The number of nodes, up to 64; a range such as 2..12 searches each size and guesses a formula
    #[arg(long, value_name = "N", value_parser = sizes, required_unless_present_any = ["graphs", "pattern", "from"])]
    n: Option<(usize, Option<usize>)>,
    /// How to search
    #[arg(long, value_enum, default_value = "native")]
    engine: EngineName,
    /// With the same budget, a seed gives the same result on any number of threads
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after this many instances (smt: queries) for each claim and size; shards divide it
    ///
    /// With neither this nor --time, the native engine does a fixed amount of work, which takes
    /// seconds, and the other engines run to the end of their space.
    #[arg(long, value_name = "COUNT", value_parser = count)]
    budget: Option<u64>,
    /// Stop after this long; many claims or sizes divide it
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
    /// Search only the matrices of this pattern: a number is fixed, -inf is no edge, * is any weight, ? is * or -inf
    #[arg(long, value_name = "FILE")]
    pattern: Option<PathBuf>,
    /// Search only symmetric matrices
    #[arg(long)]
    symmetric: bool,
    /// Search only products of an N×R and an R×N matrix, whose entries --weights then confines
    #[arg(long, value_name = "R")]
    rank: Option<usize>,
    /// Start the native engine at the instances in this file
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Do part I of K, counted from 1; `mpx merge` joins the parts' --json results
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Save the state to this file about once a second, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    results: ResultArgs,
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
    let count = parse_small_count(&text.replace('_', "")).ok();
    (count.filter(|&count| count > 0)).ok_or("expected a positive whole number, such as 500 or 2e6")
}

/// The ends of `LO..HI` or `LO..=HI`; both include HI.
fn ends<T: std::str::FromStr>(text: &str) -> Option<(T, T)> {
    let (low, high) = text.split_once("..")?;
    Some((
        low.parse().ok()?,
        high.strip_prefix('=').unwrap_or(high).parse().ok()?,
    ))
}

fn range(text: &str) -> Result<RangeInclusive<i64>, &'static str> {
    let (low, high) = ends(text).ok_or("expected two integers within ±10^15, as in -3..3")?;
    Ok(low..=high)
}

/// One size, or the first and the last of a sweep.
fn sizes(text: &str) -> Result<(usize, Option<usize>), &'static str> {
    let sweep = || ends(text).map(|(first, last)| (first, Some(last)));
    (text.parse().ok().map(|only| (only, None)).or_else(sweep))
        .ok_or("expected a number of nodes, or a range such as 2..12")
}

impl Args {
    fn claims(&self) -> Result<Vec<Claim>, Failure> {
        let typed = |flag, parsed: Result<Claim, crate::ParseError>| {
            parsed.map_err(|error| Failure::new(format!("{flag}: {error}")))
        };
        let claims = match (self.bound.as_deref(), &self.maximize, &self.claim) {
            (Some("all"), ..) => Claim::builtins().to_vec(),
            (Some(id), ..) => vec![Claim::builtin(id).ok_or_else(|| unknown_bound(id))?.clone()],
            (_, Some(text), _) => vec![typed("--maximize", Claim::maximizing(text, None))?],
            (.., text) => vec![typed(
                "--claim",
                Claim::parse(text.as_deref().unwrap_or_default(), None),
            )?],
        };
        let Some(condition) = &self.assume else {
            return Ok(claims);
        };
        let assumed = |claim: Claim| typed("--assume", claim.assuming(condition));
        claims.into_iter().map(assumed).collect()
    }

    fn request(&self) -> Result<Request, Failure> {
        let mut request = Request::default();
        request.claims = self.claims()?;
        request.nodes = self.n.map(|(first, _)| first);
        request.last = self.n.and_then(|(_, last)| last);
        request.engine = match self.engine {
            EngineName::Native => Engine::Native,
            EngineName::Exhaustive => Engine::Exhaustive,
            EngineName::Smt => Engine::Smt,
        };
        (request.seed, request.budget, request.time) = (self.seed, self.budget, self.time);
        request.threads = self.threads.unwrap_or(0).try_into().unwrap_or(usize::MAX);
        (request.weights, request.horizon) = (self.weights.clone(), self.horizon);
        request.graphs = read(self.graphs.as_deref(), Graphs::from_digraph6)?;
        request.pattern = read(self.pattern.as_deref(), |text| Pattern::read(text))?;
        (request.symmetric, request.rank) = (self.symmetric, self.rank);
        if let Some(path) = &self.from {
            let documents = input::InputArgs::default().load(path)?;
            request.starts = documents
                .into_iter()
                .map(|document| document.instance)
                .collect();
        }
        (request.shard, request.checkpoint) = (self.shard, self.checkpoint.clone());
        request.solver = self.solver.choice();
        Ok(request)
    }
}

fn unknown_bound(id: &str) -> Failure {
    if id.contains(['<', '>']) {
        return Failure::new(
            "--bound takes the id of a built-in claim; give an inequality with --claim",
        );
    }
    let hint = did_you_mean(id, Claim::builtins().iter().map(Claim::id).chain(["all"]));
    Failure::new(format!(
        "--bound: there is no claim `{id}`{hint} `mpx claims` lists them"
    ))
}

fn read<T>(path: Option<&Path>, parse: fn(&str) -> Result<T, Error>) -> Result<Option<T>, Failure> {
    let read = |path| parse(&input::read_text(path)?).map_err(|error| input::failure(path, error));
    path.map(read).transpose()
}

/// The search as the user follows it.
struct Terminal {
    bar: Progress,
    interrupted: Arc<AtomicBool>,
    save_failed: AtomicBool,
}

impl Monitor for Terminal {
    fn should_stop(&self) -> bool {
        self.interrupted.should_stop()
    }

    fn progress(&self, progress: &search::Progress) {
        let search::Progress {
            claim,
            nodes,
            evaluated,
            best,
            fraction,
            ..
        } = progress;
        let best = best.map(|best| match claim.objective() {
            Some(_) => format!(", best {}", best.lhs),
            None => format!(", best {} {}", best.status, ratio_text(best.ratio.as_ref())),
        });
        let (id, best) = (output::printable(claim.id()), best.unwrap_or_default());
        self.bar
            .set_position((fraction.unwrap_or(0.0) * BAR as f64) as u64);
        self.bar
            .set_message(format!("{id}, n = {nodes}: {evaluated} evaluated{best}"));
    }

    fn note(&self, note: &str) {
        output::note(note);
    }

    fn save_failed(&self, error: &Error) {
        output::report_error(&Failure::new(error));
        self.save_failed.store(true, Ordering::Relaxed);
    }
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let request = args.request()?;
    let others = [&args.graphs, &args.pattern, &args.from, &args.checkpoint];
    let outputs = args
        .results
        .check(&others.into_iter().flatten().collect::<Vec<_>>())?;
    let has_end = args.budget.is_some() || args.time.is_some() || args.engine != EngineName::Smt;
    let terminal = Terminal {
        interrupted: super::interrupt::listen()?,
        bar: Progress::start("searching", has_end.then_some(BAR)),
        save_failed: AtomicBool::new(false),
    };
    let findings = request.run(&terminal).map_err(Failure::new)?;
    drop(terminal.bar);
    let exit = outputs.deliver(findings.outcomes(), findings.sweep());
    Ok(if terminal.save_failed.into_inner() {
        Exit::BadInput
    } else {
        exit
    })
}
