//! The results of a search, an audit or a sweep: as text, as a web page, in LaTeX, or as a corpus file.

mod instance;
mod text;
mod witnesses;

use std::io::Write;

use super::Layout;
use crate::Error;
use crate::search::{Outcome, Sweep, Witness};

/// A report on what [`search`](crate::search) found. Its JSON is that of the outcomes or of the sweep.
///
/// ```
/// use mpx::report::search::SearchReport;
///
/// let outcome = mpx::search::Search::new(mpx::Claim::parse("cd <= 1", None)?, 3).with_budget(99).run()?;
/// assert!(SearchReport::new(&[outcome]).text().contains("the claim is false"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SearchReport<'a> {
    outcomes: &'a [Outcome],
    sweep: Option<&'a Sweep>,
    simplest: bool,
    witnesses: bool,
}

impl<'a> SearchReport<'a> {
    /// A report on one search, or on an audit.
    pub fn new(outcomes: &'a [Outcome]) -> Self {
        SearchReport {
            outcomes,
            sweep: None,
            simplest: false,
            witnesses: false,
        }
    }

    /// A report on a sweep over sizes.
    pub fn of_sweep(sweep: &'a Sweep) -> Self {
        SearchReport {
            sweep: Some(sweep),
            ..SearchReport::new(sweep.outcomes())
        }
    }

    /// Whether the text of a sweep or an audit shows an instance for each row.
    pub fn with_witnesses(self, witnesses: bool) -> Self {
        SearchReport { witnesses, ..self }
    }

    /// Whether the rows' instances, the page, the LaTeX and the corpus file take the simplest violation, where there is one, for the best.
    pub fn with_simplest(self, simplest: bool) -> Self {
        SearchReport { simplest, ..self }
    }

    /// The report for people, without colour.
    pub fn text(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory does not fail, and a witness has been analysed before.
        _ = self.write_text(&mut bytes, &Layout::default());
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Writes the report for people.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_text(&self, out: &mut impl Write, layout: &Layout) -> std::io::Result<()> {
        let out = &mut layout.styled(out);
        let shown = if self.witnesses {
            self.found()
        } else {
            Vec::new()
        };
        match (self.sweep, self.outcomes) {
            (Some(sweep), _) => text::sweep(out, sweep, &shown),
            (_, [outcome]) if !outcome.identity.all => text::single(out, outcome),
            (_, outcomes) => text::audit(out, outcomes, &shown),
        }
    }

    /// The instances in a self-contained web page; `None` if there is none.
    ///
    /// # Errors
    /// If an instance cannot be analysed.
    pub fn html(&self) -> Result<Option<String>, Error> {
        self.render(|found| witnesses::page(found, self.sweep))
    }

    /// The instances as a fragment to `\input` into a paper; `None` if there is none.
    ///
    /// # Errors
    /// If an instance cannot be analysed.
    pub fn latex(&self) -> Result<Option<String>, Error> {
        self.render(|found| witnesses::latex(found, self.sweep))
    }

    /// The instances as JSON with `why` and `expect`, which `mpx exact` checks; `None` if there is none. An audit or a
    /// sweep gives an array.
    ///
    /// # Errors
    /// If an instance cannot be analysed.
    pub fn corpus_file(&self) -> Result<Option<String>, Error> {
        self.render(|found| {
            let is_array = self.sweep.is_some() || found.len() > 1 || found[0].0.identity.all;
            witnesses::corpus_file(found, is_array)
        })
    }

    fn render(
        &self,
        render: impl FnOnce(&[(&Outcome, &Witness)]) -> Result<String, Error>,
    ) -> Result<Option<String>, Error> {
        let found = self.found();
        (!found.is_empty()).then(|| render(&found)).transpose()
    }

    /// The chosen instance of each search that has one.
    fn found(&self) -> Vec<(&'a Outcome, &'a Witness)> {
        let chosen = |outcome: &'a Outcome| {
            let simplest = outcome.simplest().filter(|_| self.simplest);
            Some((outcome, simplest.or(outcome.best())?))
        };
        self.outcomes.iter().filter_map(chosen).collect()
    }
}
