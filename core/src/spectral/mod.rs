//! Cycle means: Karp, Howard, the critical graph, eigenvectors, the second-best cycles,
//! max-balancing and cycle thresholds. All weights here are scaled integers.

mod balancing;
mod certificate;
mod critical;
mod cycle_sets;
mod cycle_threshold;
mod deficit;
mod enumeration;
mod heaviest_walks;
mod howard;
mod karp;
mod mean;
mod normal;
mod second_mean;
mod spectrum;
mod subordinate;

pub(crate) use balancing::hartmann_arguelles;
pub(crate) use certificate::Certificate;
pub(crate) use critical::CriticalGraph;
pub(crate) use cycle_threshold::cycle_threshold;
pub(crate) use deficit::least_deficit;
pub(crate) use heaviest_walks::{Label, heaviest_walks};
pub use howard::critical_cycle;
pub use mean::Method;
pub(crate) use mean::{max_cycle_mean, max_cycle_ratio};
pub(crate) use normal::NormalForm;
pub(crate) use second_mean::second_mean;
pub(crate) use spectrum::Spectrum;
pub(crate) use subordinate::Subordinate;

pub(crate) use howard::{Policy, token_counts};
