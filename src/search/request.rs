//! A search as a user asks for it. The command line and Python fill in the same form, so one set of rules applies to both.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use super::graphs::Graphs;
use super::monitor::Monitor;
use super::outcome::Outcome;
use super::pattern::Pattern;
use super::settings::{Engine, Role, Search};
use super::shard::Shard;
use super::sweep::Sweep;
use crate::Error;
use crate::algebra::Instance;
use crate::claims::Claim;
use crate::solver::SolverChoice;

/// The flags of `mpx search`. Those without a word here are described at the `with_` methods of [`Search`].
///
/// ```
/// let mut request = mpx::search::Request::default();
/// request.claims = vec![mpx::Claim::maximizing("period", None)?];
/// request.pattern = Some(mpx::search::Pattern::read("-inf *\n* -inf")?);
/// request.budget = Some(99);
/// assert_eq!(request.run(&())?.outcomes()[0].best().unwrap().verdict().lhs.to_string(), "2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Request {
    /// One claim, or several for an [audit](Search::audit).
    pub claims: Vec<Claim>,
    /// By default, the size of the pattern, of the graphs, or of the instances to start from.
    pub nodes: Option<usize>,
    /// The last size of a [sweep](Search::sweep).
    pub last: Option<usize>,
    pub engine: Engine,
    pub seed: u64,
    pub budget: Option<u64>,
    pub time: Option<Duration>,
    pub threads: usize,
    pub weights: Option<RangeInclusive<i64>>,
    pub horizon: Option<u64>,
    pub graphs: Option<Graphs>,
    pub pattern: Option<Pattern>,
    pub symmetric: bool,
    pub rank: Option<usize>,
    pub starts: Vec<Instance>,
    pub shard: Option<Shard>,
    pub checkpoint: Option<PathBuf>,
    /// Only [`Engine::Smt`] takes one.
    pub solver: SolverChoice,
}

/// The answer to a [`Request`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Findings {
    /// One result for each claim.
    Claims(Vec<Outcome>),
    /// The results for a range of sizes.
    Sweep(Box<Sweep>),
}

impl Findings {
    /// One result for each claim, or for each size.
    pub fn outcomes(&self) -> &[Outcome] {
        match self {
            Findings::Claims(outcomes) => outcomes,
            Findings::Sweep(sweep) => sweep.outcomes(),
        }
    }

    /// The sweep, if this is one.
    pub fn sweep(&self) -> Option<&Sweep> {
        match self {
            Findings::Claims(_) => None,
            Findings::Sweep(sweep) => Some(sweep),
        }
    }
}

impl Request {
    /// Runs the search, the audit or the sweep.
    ///
    /// # Errors
    /// Flags that contradict each other or leave the size open, and the errors of [`Search::run`].
    pub fn run(self, monitor: &dyn Monitor) -> Result<Findings, Error> {
        let invalid = |cause: &str| Error::Invalid(cause.into());
        let claim = self
            .claims
            .first()
            .ok_or_else(|| invalid("a search needs a claim"))?;
        let nodes = (self.nodes)
            .or(self.pattern.as_ref().map(Pattern::nodes))
            .or(self.graphs.as_ref().map(Graphs::nodes))
            .or(self.starts.first().map(Instance::node_count))
            .ok_or_else(|| {
                invalid(
                    "a search needs a number of nodes, unless a pattern, graphs or a start give it",
                )
            })?;
        let solver = match self.engine {
            Engine::Smt => Some(self.solver.locate()?),
            _ if self.solver.is_given() => {
                return Err(invalid("the settings of a solver need --engine smt"));
            }
            _ => None,
        };
        let search = Search {
            claim: claim.clone(),
            nodes,
            engine: self.engine,
            seed: self.seed,
            budget: self.budget,
            time: self.time,
            threads: self.threads,
            weights: self.weights.map(RangeInclusive::into_inner),
            horizon: self.horizon,
            graphs: self.graphs,
            pattern: self.pattern,
            symmetric: self.symmetric,
            rank: self.rank,
            starts: self.starts,
            solver,
            shard: self.shard.unwrap_or(Shard::WHOLE),
            checkpoint: self.checkpoint,
            role: Role::Alone,
        };
        Ok(match (self.claims.len(), self.last) {
            (1, None) => Findings::Claims(vec![search.run_with(monitor)?]),
            (1, Some(last)) => Findings::Sweep(search.sweep(last, monitor)?.into()),
            (_, None) => Findings::Claims(search.audit(&self.claims, monitor)?),
            (_, Some(_)) => return Err(invalid("a range of sizes takes one claim, not all")),
        })
    }
}
