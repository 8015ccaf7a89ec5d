//! The paper's statements as seeded properties, and the commands that run its constructions.

mod bounds;
mod closed_walks;
mod commands;
mod errata;
mod families;
mod heaviest;
mod matrices;
mod preliminaries;
mod realizers;
mod reductions;
mod refusals;
mod reversal;
mod support;
