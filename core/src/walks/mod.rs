//! Walks, and the paper's constructions on them.
//!
//! The paper says *path* for what is a *walk* here, *simple path* for a *path*, and *elementary
//! closed path* for a *cycle*. Weights are those of the max-plus system that an instance holds.
//!
//! | paper | here |
//! |---|---|
//! | Lemma 1, `Simp`, `Red_{d,k}` | [`Walk::split`], [`Walk::simple_part`], [`Walk::reduce`] |
//! | Lemma 8, realizers | [`WalksFrom::heaviest`], [`WalksFrom::realizer`] |
//! | Lemmas 13 and 19 | [`brauer_threshold`], [`brauer_sum`], [`zero_sum_subset`] |
//! | §4, Lemma 24 | [`closed_walk`], [`gcd_generator`], [`walk_near_length`] |
//! | §5, §6, Theorem 7 | [`WalksFrom::pump`], [`WalksFrom::shorten`] |

mod by_strata;
mod cheapest;
mod closed;
mod level;
mod listing;
mod long_walk;
mod notation;
mod numbers;
mod pumping;
mod reduction;
mod refusals;
mod residue_search;
mod states;
mod stepwise;
mod walk;
mod walks_from;
mod weight;

#[doc(hidden)]
pub use closed::shortest_cycle;
pub use closed::{closed_walk, gcd_generator, walk_near_length};
#[doc(hidden)]
pub use level::critical_cycle;
pub use listing::{Cycle, CycleKind, cycles};
pub use long_walk::LongWalk;
#[doc(hidden)]
pub use notation::Names;
pub use numbers::{brauer_sum, brauer_threshold, zero_sum_subset};
pub use pumping::{Pump, Pumped};
pub use states::states;
pub use walk::Walk;
pub use walks_from::WalksFrom;
