//! The formats of a report, and the writer of each.

use std::io::{self, Write};

use super::findings::Report;
use super::selection::Scope;
use super::series::Format;
use super::terminal::Layout;
use super::{brief, csv, html, latex, many, text};

impl Report<'_> {
    /// Writes what `mpx exact` prints for this instance.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, format: Format, layout: &Layout) -> io::Result<()> {
        write_all(out, std::slice::from_ref(self), format, layout)
    }

    /// The same as a string, in the default layout.
    pub fn render(&self, format: Format) -> String {
        let mut bytes = Vec::new();
        self.write(&mut bytes, format, &Layout::default())
            .expect("a vector takes every write");
        String::from_utf8(bytes).expect("reports are UTF-8")
    }

    /// Writes what does not depend on the other instances of a call, of which there may be `many`.
    pub(crate) fn write_own_part(
        &self,
        out: &mut impl Write,
        format: Format,
        layout: &Layout,
        many: bool,
    ) -> io::Result<()> {
        match format {
            Format::Text if !many && !layout.verbose && self.selection.scope != Scope::Named => {
                brief::write(&mut layout.styled(out), self)
            }
            Format::Text if !many => text::write(&mut layout.styled(out), self, layout.verbose),
            Format::Text if layout.verbose => {
                text::write(&mut layout.styled(&mut *out), self, true)?;
                writeln!(out)
            }
            Format::Text | Format::Html => Ok(()),
            Format::Json => crate::json::write_line(out, self),
            Format::Csv => csv::write(out, self),
            Format::Dot => self.drawing().write_dot(out, &self.title()),
            Format::Latex => latex::write(out, self, layout.verbose),
        }
    }
}

/// Writes what `mpx exact` prints for several instances: one table with a summary, one CSV heading
/// or one page.
///
/// # Errors
/// Those of `out`, or [`io::ErrorKind::InvalidInput`] if the reports differ in what they hold.
pub fn write_all(
    out: &mut impl Write,
    reports: &[Report<'_>],
    format: Format,
    layout: &Layout,
) -> io::Result<()> {
    let Some((first, others)) = reports.split_first() else {
        return Ok(());
    };
    let (selection, has_worst) = (first.selection, first.worst.is_some());
    let is_alike =
        |other: &Report<'_>| (other.selection, other.worst.is_some()) == (selection, has_worst);
    if !others.iter().all(is_alike) {
        let cause =
            "reports that are written together need the same selection, and starts in all or none";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    if format == Format::Csv {
        csv::write_heading(out, selection, has_worst)?;
    }
    for report in reports {
        report.write_own_part(out, format, layout, reports.len() > 1)?;
    }
    match format {
        Format::Text if reports.len() > 1 => {
            let rows: Vec<_> = reports.iter().map(many::Row::of).collect();
            many::write(out, selection, &rows, 0, layout)
        }
        Format::Html => {
            let sections: Vec<_> = reports.iter().map(html::section).collect();
            out.write_all(html::document(many::TITLE, "", &sections).as_bytes())
        }
        _ => Ok(()),
    }
}
