//! Graphs without weights: components, cycles, shortest and longest paths, cyclicity and exploration penalty.

mod blocks;
mod components;
mod cycle_lengths;
mod cyclicity;
mod digraph;
mod dijkstra;
mod girth;
mod johnson;
mod longest_path;
mod penalty;
mod subsets;

pub(crate) use blocks::Blocks;
pub use components::Components;
pub(crate) use cycle_lengths::CycleLengths;
pub use cyclicity::distances;
pub use digraph::Derived;
pub(crate) use dijkstra::{CostTable, Dijkstra};
pub(crate) use girth::girth;
pub(crate) use johnson::Cycles;
pub(crate) use longest_path::longest_path;
pub(crate) use penalty::exploration_penalty;
pub(crate) use subsets::{ALWAYS_EXACT, TINY, is_small_enough};

/// Proven bounds on a count; they are equal when it is known exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) min: u64,
    pub(crate) max: u64,
}

impl Bounds {
    pub(crate) fn exact(count: u64) -> Bounds {
        Bounds {
            min: count,
            max: count,
        }
    }

    /// Bounds on the larger of two counts.
    pub(crate) fn larger(self, other: Bounds) -> Bounds {
        Bounds {
            min: self.min.max(other.min),
            max: self.max.max(other.max),
        }
    }
}

pub(crate) use cyclicity::cyclicity;
pub use digraph::Digraph;
pub(crate) use digraph::NONE;
