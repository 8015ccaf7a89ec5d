//! What `mpx exact` says of a matrix: the whole system first, and then each of its components.

mod brief;
mod facts;
mod fields;
mod findings;
mod judging;
mod latex;
pub(super) mod part;
mod pictures;
mod remarks;
mod rows;
pub(super) mod selection;
mod summary;
pub(super) mod tables;
mod tally;
mod words;

use std::io::{self, Write};

pub use findings::Report;
pub use selection::Selection;
pub use summary::Summary;

use super::declared::{Declared, section};
use super::{Format, Layout, Reportable, Series, html};
use crate::{Analysis, BigUint, Claim, Error, Expect, Instance, Options, Starts};

impl<'a> Report<'a> {
    /// [`new`](Self::new), with whatever starts, step to settle by and `expect` there are.
    ///
    /// # Errors
    /// If a field is selected without what it needs, or the system does not suit the starts or has no
    /// [start that settles](Analysis::settling_start).
    pub fn with_all(
        analysis: &'a Analysis<'a>,
        selection: &'a Selection,
        starts: Option<&Starts>,
        settle_by: Option<&BigUint>,
        expect: Option<&Expect>,
    ) -> Result<Report<'a>, Error> {
        let mut report = Report::new(analysis, selection);
        if let Some(by) = settle_by {
            report.settled = Some((by.clone(), analysis.settling_start(by)?));
        }
        let report = starts.into_iter().try_fold(report, Report::with_starts)?;
        expect
            .into_iter()
            .fold(report, Report::with_expect)
            .checked()
    }

    /// Writes what `mpx exact` prints for this instance.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, format: Format, layout: &Layout) -> io::Result<()> {
        Reportable::write(self, out, format, layout)
    }

    /// The same as a string, in the default layout.
    pub fn render(&self, format: Format) -> String {
        Reportable::render(self, format).expect("this report has every format")
    }
}

impl Selection {
    /// What `mpx exact` selects: the fields that `only` names, or else what suits the format.
    ///
    /// # Errors
    /// Those of [`only`](Self::only).
    pub fn for_format(
        only: Option<&[String]>,
        format: Format,
        verbose: bool,
    ) -> Result<Selection, Error> {
        match (only, format) {
            (Some(names), _) => Selection::only(names),
            // A drawing shows no quantity and no claim.
            (None, Format::Dot | Format::Tikz) => Selection::only(["rho"]),
            (None, Format::Text) if !verbose => Ok(Selection::brief()),
            (None, _) => Ok(Selection::everything()),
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
    let is_alike = |pair: &[Report<'_>]| {
        let given = |report: &Report<'_>| (report.worst.is_some(), report.settled.is_some());
        pair[0].selection == pair[1].selection && given(&pair[0]) == given(&pair[1])
    };
    if !reports.windows(2).all(is_alike) {
        let cause = "reports that are written together need the same selection, and starts or a step to settle by in all or none";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let is_summed_up = format == Format::Text && reports.len() > 1;
    let mut series = Series::new(format, layout);
    for report in reports.iter().filter(|_| !is_summed_up || layout.verbose) {
        series.write(out, report)?;
    }
    if is_summed_up {
        let summaries = Vec::from_iter(reports.iter().map(Summary::of));
        Summary::write_table(out, &summaries, reports[0].selection, 0, layout)?;
    }
    series.finish(out)
}

/// A page on these instances, each with its claim marked. `title` and `intro` are plain text.
pub(super) fn page(
    title: &str,
    intro: &str,
    witnesses: &[(&Instance, &Claim)],
) -> Result<String, Error> {
    let mut sections = Vec::new();
    for &(instance, claim) in witnesses {
        let selection = Selection::everything().with_claim(claim.clone());
        let analysis = Analysis::new(instance, &Options::default())?;
        sections.push(section(&Report::new(&analysis, &selection)));
    }
    Ok(html::document(title, intro, &sections))
}
