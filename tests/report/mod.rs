//! `mpx exact` and `mpx claims` in all their formats, and the habits that all commands share.

mod browser;
mod csv;
mod habits;
mod json;
mod names;
mod page;
mod schemas;
pub mod support;
mod tex;
mod text;
mod thresholds;
mod whole;
