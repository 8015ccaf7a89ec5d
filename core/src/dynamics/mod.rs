//! Orbits of max-plus recurrences, and the powers of a matrix. docs/algorithms.md has the proofs.
//! None of them uses a bound from the paper.
//!
//! An edge i → j has a weight and some *tokens*, and x_i(n) is the largest weight + x_j(n − tokens)
//! over the edges of node i. A matrix has one token on every edge. So x_i(n) is the weight of a
//! heaviest walk from i whose tokens, its *length*, add up to n.
//!
//! The sequence x(0), x(1), … is an *orbit*. Along each residue of n modulo some *period*, each
//! entry ends as an arithmetic progression or as −∞. Those progressions, continued back to all n,
//! are the *regime*. A node is *off* its regime at a time at which the two differ, and its
//! *transient* is one more than the last such time.
//!
//! A *class* is a strongly connected subgraph with an edge. The *mean* of a cycle is its weight over
//! its length, the cycles of the largest mean are *critical*, and the *cyclicity* of a class of
//! critical cycles is the gcd of their lengths.
//!
//! Each module uses only those above it.
//!
//! | module | job |
//! |---|---|
//! | `widening` | running a computation again with wider integers |
//! | `bounds` | what is wanted of a transient, and what has been proven |
//! | `recurrence` | the graph, the start, and the contraction of nodes that have one edge |
//! | `stepping` | the first method: compute x(1), x(2), …; it suits short transients |
//! | `expansion` | the second: write x as a maximum of periodic lines; it suits any length |
//! | `orbit` | the choice between the two; transients, far states, causes and worst starts |
//! | `powers` | the same questions for the powers of a matrix, with dense products |

mod bounds;
mod expansion;
mod orbit;
mod powers;
mod recurrence;
mod stepping;
#[cfg(test)]
mod tests;
mod widening;

pub(crate) use bounds::{Goal, TransientBounds};
pub(crate) use expansion::{Strata, Stratum};
pub use orbit::{Cause, Cycle, Settling, Starts, WorstStart};
pub(crate) use orbit::{Engine, Irreducible, ring_period};
pub(crate) use powers::{Ceilings, Powers, Threshold, mu};
pub(crate) use recurrence::{Conditions, Recurrence, Release};
