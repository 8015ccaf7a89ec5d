//! The largest cycle mean of a strongly connected graph, by the method that suits its size.

use super::{Certificate, enumeration, howard, karp};
use crate::algebra::Integers;
use crate::budget::Budget;
use crate::graph::Digraph;

/// How the largest cycle mean is computed. Every method gives the same exact answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Karp's algorithm for very small graphs, and Howard's for the rest.
    #[default]
    Auto,
    /// Karp's algorithm, in O(N · E).
    Karp,
    /// The mean of every cycle, listed by Johnson's algorithm.
    Cycles,
    /// Howard's policy iteration, which in practice takes a few passes over the edges.
    Howard,
}

/// Karp's algorithm is chosen while N · E is at most this.
const KARP_LIMIT: usize = 24;

/// ϱ(G) of a strongly connected graph with an edge. `None` only if a forced [`Method::Karp`] or
/// [`Method::Cycles`] does not fit in the budget; the others finish regardless, and pay afterwards.
pub(crate) fn max_cycle_mean(
    graph: &Digraph,
    weights: &Integers,
    method: Method,
    budget: &mut Budget,
) -> Option<Certificate> {
    match method {
        Method::Karp => karp::solve(graph, weights, budget),
        Method::Cycles => {
            let mean = enumeration::solve(graph, weights, budget)?;
            Some(Certificate {
                potential: karp::potential(graph, weights, &mean, budget)?,
                mean,
            })
        }
        Method::Auto => Some(certified_mean(graph, weights, budget)),
        Method::Howard => Some(howard::solve(graph, weights, budget)),
    }
}

/// The largest ratio P/Q of weight to tokens of a cycle, in a strongly connected graph with an edge
/// and with a token on every cycle. The potential is for `Q·weight − P·tokens`. It always finishes.
pub(crate) fn max_cycle_ratio(
    graph: &Digraph,
    weights: &Integers,
    tokens: Option<&[u32]>,
    budget: &mut Budget,
) -> Certificate {
    let Some(tokens) = tokens else {
        return certified_mean(graph, weights, budget);
    };
    let tokens = howard::token_counts(tokens);
    howard::critical_cycle(graph, weights, Some(&tokens), budget).0
}

/// The largest cycle mean by [`Method::Auto`], which always finishes.
pub(super) fn certified_mean(
    graph: &Digraph,
    weights: &Integers,
    budget: &mut Budget,
) -> Certificate {
    let small = graph.node_count() * graph.edge_count() <= KARP_LIMIT;
    let by_karp = small.then(|| karp::solve(graph, weights, &mut Budget::new(u64::MAX)));
    by_karp
        .flatten()
        .unwrap_or_else(|| howard::solve(graph, weights, budget))
}
