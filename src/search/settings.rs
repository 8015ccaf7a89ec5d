//! What is to be searched, by which engine and for how long.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use serde::de::{IntoDeserializer, value};
use serde::{Deserialize, Serialize};

use super::candidate;
use super::graphs::{self, Graphs};
use super::shard::Shard;
use super::space::{Reads, Space};
use crate::Error;
use crate::claims::Claim;
use crate::plural::counted;
use crate::solver::Solver;

/// The most threads of one search.
const MAX_THREADS: usize = 1024;

/// The exhaustive engine's range of weights when none is given.
pub(super) const DEFAULT_WEIGHTS: (i64, i64) = (0, 2);

/// Says whether to stop early. Every thread asks it often.
pub(super) type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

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

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Engine, Error> {
        Engine::deserialize(name.into_deserializer())
            .map_err(|error: value::Error| Error::Invalid(format!("the engine: {error}")))
    }
}

/// A search for the irreducible system of a given size on which a claim fares worst.
#[derive(Clone)]
pub struct Search {
    pub(super) claim: Claim,
    pub(super) nodes: usize,
    pub(super) engine: Engine,
    pub(super) seed: u64,
    pub(crate) budget: Option<u64>,
    pub(crate) time: Option<Duration>,
    pub(super) threads: usize,
    pub(crate) weights: Option<(i64, i64)>,
    pub(crate) horizon: Option<u64>,
    pub(crate) graphs: Option<Graphs>,
    pub(super) solver: Option<Solver>,
    pub(super) shard: Shard,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(super) role: Role,
}

/// Whether a search is one of many, each of which gets a fraction of the default work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Alone,
    InSweep,
    InAudit,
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
            checkpoint: None,
            role: Role::Alone,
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

    /// Does only this part of the search. [`Merge`](super::Merge) joins the parts.
    pub fn with_shard(self, shard: Shard) -> Search {
        Search { shard, ..self }
    }

    /// Saves the state to this file about once a second, and resumes from it if it exists.
    pub fn with_checkpoint(self, path: impl Into<PathBuf>) -> Search {
        Search {
            checkpoint: Some(path.into()),
            ..self
        }
    }

    /// Gives [`Engine::Smt`] this solver in place of z3.
    pub fn with_solver(self, solver: Solver) -> Search {
        Search {
            solver: Some(solver),
            ..self
        }
    }

    /// An engine's own limit, which applies only if the user has set none.
    pub(super) fn default_effort(&self, usual: u64) -> Option<u64> {
        let divisor = match self.role {
            Role::Alone => 1,
            Role::InSweep => 8,
            Role::InAudit => 16,
        };
        (self.budget.is_none() && self.time.is_none()).then_some(usual / divisor)
    }

    pub(super) fn space(&self) -> Space<'_> {
        let weights = self
            .weights
            .or((self.engine == Engine::Exhaustive).then_some(DEFAULT_WEIGHTS));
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
