//! What makes a search the search that it is.
//!
//! Results and checkpoints carry this, so that the work of two different searches is never added up.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::pattern::Pattern;
use super::random::digest;
use super::settings::{Engine, Role, Search};
use super::{exhaustive, native, queries};
use crate::claims::Claim;
use crate::{Error, formats};

/// What makes two runs parts of one search. Budgets, time limits and threads do not.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) claim: String,
    pub(crate) inequality: String,
    /// The whole condition, that of a built-in claim included.
    pub(crate) assume: Option<String>,
    pub(crate) n: usize,
    pub(crate) engine: Engine,
    pub(crate) seed: u64,
    weights: Option<(i64, i64)>,
    /// The horizon that the user gave.
    pub(super) horizon: Option<u64>,
    pub(crate) graph_list: Option<GraphList>,
    #[serde(default)]
    pattern: Option<Vec<Vec<String>>>,
    #[serde(default)]
    symmetric: bool,
    #[serde(default)]
    pub(super) rank: Option<usize>,
    /// A fingerprint of the instances that it started from.
    #[serde(default)]
    starts: Option<String>,
    pub(crate) shard_count: u64,
    /// Whether this is one row of an audit of all claims.
    pub(crate) all: bool,
    /// What a complete run covers, in words.
    pub(super) scope: String,
    /// Whether the solver has proved that no instance meets the condition, so that the horizon excludes none.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) vacuous: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct GraphList {
    pub(crate) count: usize,
    pub(crate) skipped: u64,
    fingerprint: String,
}

impl Identity {
    /// Also checks that the search can be run.
    pub(super) fn of(search: &Search) -> Result<Identity, Error> {
        search.check()?;
        let (mut scope, vacuous) = match search.engine {
            Engine::Native => (native::scope(search), false),
            Engine::Exhaustive => (exhaustive::scope(search), false),
            Engine::Smt => queries::scope(search)?,
        };
        let horizon = search.horizon.filter(|_| search.engine != Engine::Smt);
        let limits = search
            .claim
            .assumption()
            .map(str::to_owned)
            .into_iter()
            .chain(horizon.map(|most| format!("the right side is at most {most}")));
        scope.extend(limits.map(|limit| format!(", where {limit}")));
        Ok(Identity {
            claim: search.claim.id().to_owned(),
            inequality: search.claim.text().to_owned(),
            assume: search.claim.assumption().map(str::to_owned),
            n: search.nodes,
            engine: search.engine,
            seed: search.seed,
            weights: search.matrices().weights,
            horizon: search.horizon,
            graph_list: search.graphs.as_ref().map(|list| GraphList {
                count: list.count(),
                skipped: list.skipped(),
                fingerprint: list.fingerprint(),
            }),
            pattern: search.pattern.as_ref().map(Pattern::texts),
            symmetric: search.symmetric,
            rank: search.rank,
            starts: (!search.starts.is_empty()).then(|| {
                let texts = search
                    .starts
                    .iter()
                    .map(|start| formats::to_matrix_json(start).to_string());
                format!(
                    "#{:016x}",
                    digest(texts.flat_map(String::into_bytes).map(u64::from))
                )
            }),
            shard_count: search.shard.count,
            all: search.role == Role::InAudit,
            scope,
            vacuous,
        })
    }

    /// The horizon in force. Version 1 stores the solver's default horizon in `scope` alone.
    pub(super) fn horizon_in_force(&self) -> Option<u64> {
        self.horizon.or_else(|| {
            let (_, rest) = self.scope.split_once(" at most ")?;
            rest.split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse()
                .ok()
        })
    }

    /// Says in what `other` is another search, if it is.
    pub(super) fn check_same(&self, other: &Identity) -> Result<(), String> {
        self.check_same_but(other, &[])
    }

    /// The same, where `other` may be for another claim if both are rows of an audit.
    pub(super) fn check_same_audit(&self, other: &Identity) -> Result<(), String> {
        self.check_same_but(
            other,
            if self.all {
                &["claim", "inequality", "assume", "scope"]
            } else {
                &[]
            },
        )
    }

    /// Only the native engine uses the seed, and only the solver's scope can say more than the other fields do.
    fn check_same_but(&self, other: &Identity, ignored: &[&str]) -> Result<(), String> {
        let (ours, theirs) = (json!(self), json!(other));
        let matters = |key: &str| match key {
            _ if ignored.contains(&key) => false,
            "seed" => self.engine == Engine::Native,
            "vacuous" => false,
            "scope" => self.engine == Engine::Smt,
            _ => true,
        };
        match ours
            .as_object()
            .into_iter()
            .flatten()
            .find(|(key, value)| matters(key) && theirs[key] != **value)
        {
            Some((key, value)) => Err(format!(
                "it is of a different search: its `{key}` is {}, not {value}",
                theirs[key]
            )),
            None => Ok(()),
        }
    }

    pub(super) fn parse_claim(&self) -> Result<Claim, String> {
        let claim = Claim::from_id(&self.claim).map_err(|error| format!("`claim`: {error}"))?;
        match &self.assume {
            Some(condition) if claim.assumption() != Some(condition) => claim
                .assuming(condition)
                .map_err(|error| format!("`assume`: {error}")),
            _ => Ok(claim),
        }
    }
}
