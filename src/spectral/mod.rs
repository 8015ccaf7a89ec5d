//! Cycle means: Karp, Howard, the critical graph, eigenvectors, the second-best cycles and
//! max-balancing. All weights here are scaled integers.

mod balancing;
mod critical;
mod deficit;
mod dijkstra;
mod enumeration;
mod howard;
mod karp;
mod mean;
mod normal;
mod runner_up;
mod spectrum;

pub(crate) use balancing::balanced_rate;
pub(crate) use critical::CriticalGraph;
pub(crate) use deficit::least_deficit;
pub(crate) use dijkstra::{Label, heaviest_walks};
pub use mean::Method;
pub(crate) use mean::*;
pub(crate) use normal::NormalForm;
pub(crate) use runner_up::second_mean;
pub(crate) use spectrum::Spectrum;
