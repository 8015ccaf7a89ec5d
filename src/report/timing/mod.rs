//! What `mpx timing` says of an event graph, as text, JSON, CSV, DOT and HTML.
//!
//! ```
//! use mpx::Options;
//! use mpx::report::Format;
//! use mpx::report::timing::{TimingReport, TimingSelection};
//! use mpx::timing::{Arc, EventGraph, Timing};
//!
//! let timing = Timing::new(EventGraph::new(1, [Arc::new(0, 0, 9, 2)])?, &Options::default());
//! let selection = TimingSelection::only(["throughput"])?;
//! let report = TimingReport::new(&timing, &selection)?;
//! assert!(mpx::json::to_string(&report).ends_with(r#""rho":"9/2","throughput":"2/9"}"#));
//! assert!(report.render(Format::Text)?.contains("cycle time"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cycles;
mod facts;
mod fields;
mod findings;
mod gantt;
mod least_ratio;
mod options;
mod pictures;
pub(crate) mod route;
mod runs;
mod selection;
mod shop;
mod steps;

use std::io::{self, Write};

pub(crate) use cycles::NEXT_CYCLES;
pub use findings::TimingReport;
pub use least_ratio::LeastRatioReport;
pub use options::RunOptions;
pub use selection::TimingSelection;

use super::declared::Declared;
use super::{Format, Layout, Reportable};
use crate::Error;
use crate::timing::Timing;

impl<'a> TimingReport<'a> {
    /// Finds the worst start, the latency and what due dates ask for, if those are selected. The rest is computed when it is written.
    ///
    /// # Errors
    /// If a field is named without what it needs, the starts or the dates do not suit the graph, or the
    /// cycle time is too short.
    pub fn new(timing: &'a Timing, selection: &'a TimingSelection) -> Result<Self, Error> {
        TimingReport::find(timing, selection)?.checked()
    }

    /// Writes what `mpx timing` prints for this graph.
    ///
    /// # Errors
    /// Those of `out`, or [`io::ErrorKind::Unsupported`] for LaTeX.
    pub fn write(&self, out: &mut impl Write, format: Format, layout: &Layout) -> io::Result<()> {
        Reportable::write(self, out, format, layout)
    }

    /// The same as a string, in the default layout.
    ///
    /// # Errors
    /// [`io::ErrorKind::Unsupported`] for LaTeX.
    pub fn render(&self, format: Format) -> io::Result<String> {
        Reportable::render(self, format)
    }
}
