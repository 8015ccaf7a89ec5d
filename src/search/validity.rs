//! Which settings make a search, and why the others do not.

use super::candidate::{Candidate, MAX_NUMBER};
use super::graphs::{bits, orderly, subgraphs};
use super::settings::{Engine, Search};
use super::space::{DEFAULT_LIMIT, Space};
use crate::Error;
use crate::algebra::Instance;
use crate::plural::counted;

/// The most threads of one search.
const MAX_THREADS: usize = 1024;

fn invalid(cause: impl Into<String>) -> Result<(), Error> {
    Err(Error::Invalid(cause.into()))
}

fn too_large(cause: impl Into<String>) -> Result<(), Error> {
    Err(Error::TooLarge(cause.into()))
}

impl Search {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.check_sizes()?;
        self.check_combination()?;
        self.check_listing()?;
        self.start_candidates().map(drop)
    }

    fn check_sizes(&self) -> Result<(), Error> {
        let (nodes, most) = (self.nodes, bits::MAX_NODES);
        let (low, high) = self.weights.unwrap_or_default();
        let unit = self
            .pattern
            .as_ref()
            .map_or(1, |pattern| pattern.denominator);
        match (&self.graphs, &self.pattern) {
            _ if nodes == 0 => invalid("a system has at least 1 node"),
            _ if self.rank == Some(0) => invalid("the rank is at least 1"),
            _ if low > high => invalid(format!("the range of weights {low}..{high} is empty")),
            (Some(list), _) if list.nodes() != nodes => invalid(format!(
                "the listed graphs have {}, not {nodes}",
                counted(list.nodes() as u64, "node")
            )),
            (_, Some(pattern)) if pattern.nodes() != nodes => invalid(format!(
                "the pattern has {}, not {nodes}",
                counted(pattern.nodes() as u64, "node")
            )),
            _ if nodes > most => {
                too_large(format!("a search takes at most {most} nodes, not {nodes}"))
            }
            _ if self.rank.is_some_and(|rank| rank > most - nodes) => too_large(format!(
                "the nodes and the rank must add up to at most {most}"
            )),
            _ if low < -MAX_NUMBER || high > MAX_NUMBER => {
                too_large("a range of weights must lie within -10^15..10^15")
            }
            _ if (low.abs().max(high.abs()).max(2)).saturating_mul(unit) > MAX_NUMBER => too_large(
                "the weights, times the common denominator of the pattern, must lie within -10^15..10^15",
            ),
            _ if self.threads > MAX_THREADS => {
                too_large(format!("a search uses at most {MAX_THREADS} threads"))
            }
            _ => Ok(()),
        }
    }

    fn check_combination(&self) -> Result<(), Error> {
        if let Some(pattern) = self.pattern.as_ref().filter(|_| self.symmetric) {
            pattern.symmetric()?;
        }
        let is_directed =
            |rows: &[u64]| bits::edges(rows).any(|(from, to)| rows[to] >> from & 1 == 0);
        match &self.graphs {
            Some(_) if self.pattern.is_some() || self.rank.is_some() => {
                invalid("a list of graphs goes with neither a pattern nor a rank")
            }
            Some(list) if self.symmetric && list.iter().any(is_directed) => invalid(
                "a listed graph has an edge without its reverse, so it has no symmetric matrix",
            ),
            _ if self.claim.objective().is_some()
                && self.horizon.is_some()
                && self.engine != Engine::Smt =>
            {
                invalid(
                    "a horizon limits the right side, and an expression to maximize has none; use a condition",
                )
            }
            _ if self.starts.is_empty() => Ok(()),
            _ if self.engine != Engine::Native => invalid(format!(
                "only the native engine starts from an instance; the {} engine covers its whole space in order",
                self.engine
            )),
            _ if self.rank.is_some() => invalid(
                "a search by rank cannot start from an instance, whose factors are not known",
            ),
            _ => Ok(()),
        }
    }

    /// Whether an engine that lists all its graphs can do so.
    fn check_listing(&self) -> Result<(), Error> {
        let (engine, nodes, most) = (self.engine, self.nodes, subgraphs::MAX_OPTIONAL);
        let space = match engine {
            Engine::Native => return Ok(()),
            Engine::Exhaustive => self.space(),
            Engine::Smt => self.matrices(),
        };
        match &space.pattern {
            None if space.graphs.is_none() && nodes > orderly::MAX_NODES => too_large(format!(
                "the {engine} engine lists all graphs only up to {} nodes; for {nodes}, give it a list of graphs or a pattern, or use the native engine",
                orderly::MAX_NODES
            )),
            Some(pattern) if pattern.optional_edges(space.symmetric).len() > most => {
                too_large(format!(
                    "the {engine} engine takes at most {most} entries of a pattern or of factors that may be -inf or not; use the native engine"
                ))
            }
            _ => Ok(()),
        }
    }

    /// The instances to start from, or why one of them is not in the space.
    pub(super) fn start_candidates(&self) -> Result<Vec<Candidate>, Error> {
        let space = self.matrices();
        let candidate = |(number, instance)| {
            start_in(&space, instance).map_err(|cause| match self.starts.len() {
                1 => Error::Invalid(format!("the instance to start from {cause}")),
                _ => Error::Invalid(format!("instance {number} to start from {cause}")),
            })
        };
        (1..).zip(&self.starts).map(candidate).collect()
    }
}

/// The error ends a sentence about the instance.
fn start_in(space: &Space, instance: &Instance) -> Result<Candidate, String> {
    let nodes = instance.node_count();
    if nodes != space.nodes {
        return Err(format!(
            "has {}, not {}",
            counted(nodes as u64, "node"),
            space.nodes
        ));
    }
    let mut rows = vec![0; nodes];
    instance
        .graph()
        .edges()
        .for_each(|(from, to)| rows[from] |= 1 << to);
    if !bits::irreducible(&rows) {
        return Err("is not irreducible".into());
    } else if !(0..nodes).all(|node| instance.start(node).is_finite()) {
        return Err("has a vector with an infinite entry".into());
    }
    let is_short = |candidate: &Candidate| {
        space.weights.is_some() || candidate.magnitude() <= DEFAULT_LIMIT as u64
    };
    let candidate = Candidate::of(instance).filter(is_short);
    let candidate =
        candidate.ok_or("has numbers past 2^32 over their common denominator; round them")?;
    (0..nodes).for_each(|node| rows[node] &= !(1 << node));
    if let Some((from, to)) = space.misfits(&candidate).next() {
        let rule = if space.pattern.is_some() {
            "does not fit the pattern"
        } else {
            "is not symmetric"
        };
        return Err(format!("{rule} in row {}, column {}", from + 1, to + 1));
    } else if !space.has_in_range(&candidate) {
        return Err("has a weight or an entry of its vector outside the range of integers".into());
    } else if space
        .graphs
        .is_some_and(|list| !list.iter().any(|listed| listed == rows))
    {
        return Err("has a graph that is not in the list".into());
    }
    Ok(candidate)
}
