//! The second method: write an orbit as a maximum of periodic lines, and read the answers off them.
//! Its cost grows with the digits of a transient, and not with its length.
//!
//! | file | job |
//! |---|---|
//! | `rate` | the arithmetic of lines in integers |
//! | `class` | one strongly connected subgraph, with its largest cycle mean and its critical cycles |
//! | `decomposition` | all cycles, sorted into strata of falling mean |
//! | `rows`, `terms` | the lines of each stratum, as heaviest walks by length modulo a cyclicity |
//! | `regime` | the steepest lines at a node, and when they pass a slower one |
//! | `crossing` | the transient from those times |
//! | `strata` | the strata of a matrix, for those who want the walks themselves |

mod class;
mod crossing;
mod decomposition;
mod rate;
mod regime;
mod rows;
mod strata;
mod terms;

pub(super) use class::{Class, TABLE_WORK};
pub(super) use crossing::CrossingSearch;
pub(super) use decomposition::Decomposition;
pub(crate) use decomposition::Stratum;
pub(super) use rate::{Rate, count, split};
pub(crate) use strata::Strata;
pub(super) use terms::{Expansion, Term, Visitor, heaviest_to};
