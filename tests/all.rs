//! The tests of today's product, in one program, so that what they share is compiled and linked once.
//! `cargo test --test all timing::` runs one folder.

mod check;
mod coq;
mod docs;
mod engine;
mod formats;
mod paper;
pub mod reference;
mod report;
mod search;
mod solver;
mod timing;
mod whole;
