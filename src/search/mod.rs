//! Searching for instances that tighten or break a claim.
//!
//! ```
//! use mpx::Claim;
//! use mpx::search::{Conclusion, Search};
//!
//! let claim = Claim::parse("ep <= 2*N", None)?;
//! let outcome = Search::new(claim, 4).with_budget(20_000).run()?;
//! assert_eq!(outcome.conclusion(), Conclusion::Violated);
//! // Wielandt's graph, with (N − 1)² + 1.
//! assert_eq!(outcome.best().unwrap().verdict().lhs.to_string(), "10");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(test)]
mod allocations;
mod candidate;
mod exhaustive;
mod graphs;
mod identity;
#[cfg(feature = "internals")]
pub mod internals;
mod judge;
mod moves;
mod native;
mod outcome;
mod queries;
mod quick;
mod random;
mod rank;
mod run;
mod shard;
mod shrink;
mod space;
pub(crate) mod stored;
mod tally;

use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use self::graphs::Graphs;
pub(crate) use self::identity::Identity;
pub use self::outcome::{Conclusion, Outcome, Witness};
pub(crate) use self::run::{State, resume};
pub(crate) use self::shard::Shard;
use self::space::{Reads, Space};
pub(crate) use self::tally::Ending;
use crate::Error;
use crate::claims::Claim;
use crate::plural::counted;
use crate::solver::Solver;

/// The most threads of one search.
const MAX_THREADS: usize = 1024;

/// Says whether to stop early. Every thread asks it often.
pub(crate) type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// A way to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Guided random walks over graphs, rational weights and vectors. It proves nothing.
    #[default]
    Native,
    /// Every graph with every weighting and vector in a range of integers.
    Exhaustive,
    /// Every graph with all real weights and vectors, through an SMT solver.
    Smt,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Engine::Native => "native",
            Engine::Exhaustive => "exhaustive",
            Engine::Smt => "smt",
        })
    }
}

/// A search for the irreducible system of a given size on which a claim fares worst.
#[derive(Clone)]
pub struct Search {
    pub(crate) claim: Claim,
    nodes: usize,
    engine: Engine,
    seed: u64,
    pub(crate) budget: Option<u64>,
    pub(crate) time: Option<Duration>,
    threads: usize,
    pub(crate) weights: Option<(i64, i64)>,
    pub(crate) horizon: Option<u64>,
    pub(crate) graphs: Option<Graphs>,
    pub(crate) solver: Option<Solver>,
    pub(crate) shard: Shard,
    /// Whether all built-in claims are being searched, each with a fraction of the default work.
    pub(crate) part_of_audit: bool,
}

impl Search {
    /// A native search on `nodes` nodes with seed 0, on all cores, for a fixed amount of counted work.
    pub fn new(claim: Claim, nodes: usize) -> Search {
        Search {
            claim,
            nodes,
            engine: Engine::Native,
            seed: 0,
            budget: None,
            time: None,
            threads: 0,
            weights: None,
            horizon: None,
            graphs: None,
            solver: None,
            shard: Shard::WHOLE,
            part_of_audit: false,
        }
    }

    /// Uses this engine. [`Engine::Smt`] runs z3, linked or from `PATH`.
    pub fn with_engine(self, engine: Engine) -> Search {
        Search { engine, ..self }
    }

    /// Seeds the native engine. A seed and a budget give the same result on any number of threads.
    pub fn with_seed(self, seed: u64) -> Search {
        Search { seed, ..self }
    }

    /// Stops after this many instances, or queries to the solver.
    pub fn with_budget(self, evaluations: u64) -> Search {
        Search {
            budget: Some(evaluations),
            ..self
        }
    }

    /// Stops after this long.
    pub fn with_time(self, time: Duration) -> Search {
        Search {
            time: Some(time),
            ..self
        }
    }

    /// Uses this many threads; 0 is one for each core.
    pub fn with_threads(self, threads: usize) -> Search {
        Search { threads, ..self }
    }

    /// Takes weights and the vector's entries from these integers only. The exhaustive engine's default is `0..=2`.
    pub fn with_weights(self, range: RangeInclusive<i64>) -> Search {
        Search {
            weights: Some(range.into_inner()),
            ..self
        }
    }

    /// Considers only instances whose right side is at most `horizon`.
    pub fn with_horizon(self, horizon: u64) -> Search {
        Search {
            horizon: Some(horizon),
            ..self
        }
    }

    /// Considers only these graphs, each with every set of loops.
    pub fn with_graphs(self, graphs: Graphs) -> Search {
        Search {
            graphs: Some(graphs),
            ..self
        }
    }

    /// Runs the search. Each instance in the result has been shrunk, and judged by [`Analysis`](crate::Analysis).
    ///
    /// The native engine takes time in proportion to its budget. The other two, unless they are limited, take as long as
    /// their space needs, which grows faster than exponentially with the nodes.
    ///
    /// # Errors
    /// A size or a range past the limits, a claim that the solver cannot encode, or no solver.
    pub fn run(&self) -> Result<Outcome, Error> {
        resume(self, &mut State::default(), &|| false, &mut |_, _| {})
    }

    /// The same search for another claim.
    pub(crate) fn for_claim(&self, claim: Claim) -> Search {
        Search {
            claim,
            ..self.clone()
        }
    }

    /// The number of instances of an exhaustive search, or a lower bound on it.
    pub(crate) fn exhaustive_size(&self) -> Option<u64> {
        (self.engine == Engine::Exhaustive).then(|| self.shard.share(exhaustive::size(self).0))
    }

    /// An engine's own limit, which applies only if the user has set none. One row of an audit gets a fraction of it.
    fn default_effort(&self, usual: u64) -> Option<u64> {
        let unlimited = self.budget.is_none() && self.time.is_none();
        unlimited.then_some(if self.part_of_audit {
            usual / 16
        } else {
            usual
        })
    }

    fn space(&self) -> Space<'_> {
        let weights = self
            .weights
            .or((self.engine == Engine::Exhaustive).then_some(exhaustive::DEFAULT_WEIGHTS));
        Space {
            nodes: self.nodes,
            weights,
            graphs: self.graphs.as_ref(),
            reads: Reads::of(&self.claim),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let (nodes, listed) = (self.nodes, graphs::orderly::MAX_NODES);
        let (low, high) = self.weights.unwrap_or_default();
        let too_large = |cause: String| Err(Error::TooLarge(cause));
        match &self.graphs {
            _ if nodes == 0 => Err(Error::Invalid("a system has at least 1 node".into())),
            _ if low > high => Err(Error::Invalid(format!(
                "the range of weights {low}..{high} is empty"
            ))),
            Some(list) if list.nodes() != nodes => Err(Error::Invalid(format!(
                "the listed graphs have {}, not {nodes}",
                counted(list.nodes() as u64, "node")
            ))),
            _ if nodes > graphs::bits::MAX_NODES => too_large(format!(
                "a search takes at most {} nodes, not {nodes}",
                graphs::bits::MAX_NODES
            )),
            None if nodes > listed && self.engine != Engine::Native => too_large(format!(
                "the {} engine lists all graphs only up to {listed} nodes; for {nodes}, give it a list of graphs or use the native engine",
                self.engine
            )),
            _ if low < -candidate::MAX_NUMBER || high > candidate::MAX_NUMBER => {
                too_large("a range of weights must lie within -10^15..10^15".into())
            }
            _ if self.threads > MAX_THREADS => {
                too_large(format!("a search uses at most {MAX_THREADS} threads"))
            }
            _ => Ok(()),
        }
    }
}
