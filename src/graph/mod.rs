//! Graphs without weights: components, cycles, longest paths, cyclicity and exploration penalty.

mod components;
mod digraph;

pub(crate) use components::Components;
pub(crate) use digraph::{Derived, Digraph, NONE};
