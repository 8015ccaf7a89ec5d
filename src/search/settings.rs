//! What is to be searched, by which engine and for how long.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use serde::de::{IntoDeserializer, value};
use serde::{Deserialize, Serialize};

use super::graphs::Graphs;
use super::pattern::Pattern;
use super::shard::Shard;
use super::space::{Reads, Space};
use crate::Error;
use crate::algebra::Instance;
use crate::claims::Claim;
use crate::solver::Solver;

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
    pub(super) budget: Option<u64>,
    pub(super) time: Option<Duration>,
    pub(super) threads: usize,
    pub(super) weights: Option<(i64, i64)>,
    pub(super) horizon: Option<u64>,
    pub(super) graphs: Option<Graphs>,
    pub(super) pattern: Option<Pattern>,
    pub(super) symmetric: bool,
    pub(super) rank: Option<usize>,
    pub(super) starts: Vec<Instance>,
    pub(super) solver: Option<Solver>,
    pub(super) shard: Shard,
    pub(super) checkpoint: Option<PathBuf>,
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
            pattern: None,
            symmetric: false,
            rank: None,
            starts: Vec::new(),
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

    /// Considers only the matrices of this pattern.
    pub fn with_pattern(self, pattern: Pattern) -> Search {
        Search {
            pattern: Some(pattern),
            ..self
        }
    }

    /// Considers only symmetric matrices, if `symmetric`.
    pub fn with_symmetric(self, symmetric: bool) -> Search {
        Search { symmetric, ..self }
    }

    /// Considers only the products of an N×`rank` and a `rank`×N matrix, which are the matrices of factor rank at most
    /// `rank`. A range of weights then holds the entries of the factors.
    pub fn with_rank(self, rank: usize) -> Search {
        Search {
            rank: Some(rank),
            ..self
        }
    }

    /// Starts the native engine from these instances, which must be in its space. The result is no worse than they are.
    pub fn with_starts(self, starts: Vec<Instance>) -> Search {
        Search { starts, ..self }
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

    /// The matrices that are searched.
    pub(super) fn matrices(&self) -> Space<'_> {
        let default = (self.engine == Engine::Exhaustive).then_some(DEFAULT_WEIGHTS);
        // `check` has refused a pattern without symmetric matrices.
        let mirrored = self.pattern.as_ref().filter(|_| self.symmetric);
        let mirrored = mirrored.and_then(|pattern| pattern.symmetric().ok());
        Space {
            nodes: self.nodes,
            weights: self.weights.or(default),
            graphs: self.graphs.as_ref(),
            pattern: mirrored.or_else(|| self.pattern.clone()),
            symmetric: self.symmetric,
            inner: 0,
            reads: Reads::of(&self.claim),
        }
    }

    /// What the candidates range over: the matrices, or in a search by rank their factors.
    pub(super) fn space(&self) -> Space<'_> {
        let matrices = self.matrices();
        let Some(rank) = self.rank else {
            return matrices;
        };
        // Whether a product has a fixed weight depends on the factors' weights, even if the claim does not.
        let has_fixed = matrices
            .pattern
            .is_some_and(|pattern| pattern.fixed.iter().any(|&row| row != 0));
        Space {
            nodes: rank + self.nodes,
            weights: matrices.weights,
            pattern: Some(Pattern::of_factors(self.nodes, rank)),
            inner: rank,
            reads: Reads {
                weights: matrices.reads.weights || has_fixed,
                ..matrices.reads
            },
            ..Space::default()
        }
    }
}
