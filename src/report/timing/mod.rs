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

mod csv;
mod facts;
mod findings;
mod json;
mod pictures;
mod selection;
mod text;

use std::io::{self, Write};

pub use findings::TimingReport;
pub use selection::TimingSelection;

use super::{Format, Layout, html};

impl TimingReport<'_> {
    /// Writes what `mpx timing` prints for this graph.
    ///
    /// # Errors
    /// Those of `out`, or [`io::ErrorKind::Unsupported`] for LaTeX.
    pub fn write(&self, out: &mut impl Write, format: Format, layout: &Layout) -> io::Result<()> {
        self.write_part(out, format, layout, true)
    }

    /// The same as a string, in the default layout.
    ///
    /// # Errors
    /// [`io::ErrorKind::Unsupported`] for LaTeX.
    pub fn render(&self, format: Format) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.write(&mut bytes, format, &Layout::default())?;
        String::from_utf8(bytes).map_err(io::Error::other)
    }

    /// Writes the part of one graph among several. One CSV heading serves for all.
    pub(crate) fn write_part(
        &self,
        out: &mut impl Write,
        format: Format,
        layout: &Layout,
        is_first: bool,
    ) -> io::Result<()> {
        match format {
            Format::Text => {
                out.write_all(if is_first { b"" } else { b"\n" })?;
                text::write(&mut layout.styled(out), self, layout.verbose)
            }
            Format::Json => crate::json::write_line(out, self),
            Format::Csv => csv::write(out, self, is_first),
            Format::Dot => pictures::write_dot(out, self),
            Format::Html => out.write_all(page(&[self.section()]).as_bytes()),
            Format::Latex => Err(io::Error::new(
                io::ErrorKind::Unsupported,
                "a timing report has no form in LaTeX",
            )),
        }
    }
}

/// One page for the sections of several graphs.
pub(crate) fn page(sections: &[html::Section]) -> String {
    html::document("Timed event graphs", "", sections)
}
