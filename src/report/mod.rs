//! Results as text, JSON, CSV, HTML, DOT and LaTeX: all that the commands print.
//!
//! A [`Selection`] says what is wanted, and a [`Report`] computes just that for one instance. Each
//! format reads from the report, so that no two can disagree.
//!
//! ```
//! use mpx::report::{Format, Report, Selection};
//! use mpx::{Analysis, Instance, Options};
//!
//! let instance = Instance::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
//! let analysis = Analysis::new(&instance, &Options::default())?;
//! let selection = Selection::only(["period", "explorative-safe"])?;
//! let report = Report::new(&analysis, &selection);
//! assert!(mpx::json::to_string(&report).contains(r#""period":"2""#));
//! assert!(report.render(Format::Text).contains("9/2"));
//! # Ok::<(), mpx::Error>(())
//! ```

mod answer;
mod brief;
mod catalogue;
mod csr;
pub(crate) mod csv;
mod cycles;
mod declared;
mod escape;
mod findings;
mod format;
pub(crate) mod html;
pub(crate) mod json;
mod judging;
mod latex;
pub(crate) mod many;
mod network;
mod origin;
mod part;
mod remarks;
mod reversal;
pub mod search;
mod selection;
mod series;
mod simulation;
mod tables;
mod tally;
pub(crate) mod terminal;
mod text;
pub mod timetable;
pub mod timing;
mod walk;
mod wording;

pub use catalogue::Catalogue;
pub use csr::CsrReport;
pub use cycles::CycleList;
pub use declared::{Datum, Only, Rows};
pub(crate) use escape::printable;
pub use findings::Report;
pub use format::write_all;
pub use origin::Origin;
pub use reversal::ReversalReport;
pub use selection::Selection;
pub use series::{Format, Reportable, Series};
pub use simulation::Simulation;
pub use terminal::Layout;
pub(crate) use terminal::{BOLD, Cell, Table, paragraph, status_cell};
pub use walk::{WalkReport, WalkRequest};
pub(crate) use wording::ratio_text;
