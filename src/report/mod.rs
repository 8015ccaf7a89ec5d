//! Results as text, JSON, CSV, HTML, DOT, LaTeX and TikZ: all that the commands print.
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

mod catalogue;
mod csr;
mod cycles;
mod declared;
mod escape;
mod exact;
mod html;
mod latex;
mod matrix;
mod network;
mod origin;
mod reversal;
pub mod search;
mod series;
mod simulation;
pub mod size;
mod terminal;
mod threshold;
pub mod timetable;
pub mod timing;
mod walk;
mod wording;

pub use crate::claims::did_you_mean;
pub use catalogue::Catalogue;
pub use csr::CsrReport;
pub use cycles::CycleList;
pub use declared::{Datum, Only, Rows};
pub use escape::printable;
pub use exact::{Report, Selection, Summary, write_all};
pub use matrix::MatrixTable;
pub use origin::Origin;
pub use reversal::ReversalReport;
pub use series::{Format, Reportable, Series};
pub use simulation::Simulation;
pub(crate) use terminal::{BOLD, Cell, Table, paragraph, status_cell};
pub use terminal::{Layout, wrapped};
pub use walk::{WalkReport, WalkRequest};
pub use wording::ratio_text;
