//! What a sweep says of the formulas that fit its results.

use std::fmt;

use serde::Serialize;

use super::fit::{Formula, Row, fit};
use super::outcome::Outcome;
use super::settings::Engine;
use crate::algebra::Number;

/// A formula that fits the results of a sweep. It is no more than a guess.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Guess {
    /// What it stands for.
    pub of: Series,
    /// The formula in the language of claims, such as `(N - 1)^2 + 1`.
    pub formula: String,
    /// The first size that it fits.
    pub from: usize,
    /// The last size of the run that it fits. No later size of the sweep exceeded it.
    pub to: usize,
    /// Whether some size only came close to it from below.
    pub approached: bool,
    /// Every size of the sweep that it does not fit.
    pub exceptions: Vec<Exception>,
    /// The size after the sweep's last.
    pub next: usize,
    /// Its value at that size.
    pub predicted: Number,
    /// What the search of that size found, if it was run.
    pub trial: Option<Trial>,
}

/// A size whose result contradicts a formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Exception {
    /// The size.
    pub n: usize,
    /// What the search found, if it found a value.
    pub found: Option<Number>,
    /// What the formula gives, if it is defined there.
    pub expected: Option<Number>,
}

/// What a formula stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Series {
    /// The left side of the best instance.
    Left,
    /// The value that the best ratio reaches or approaches.
    Ratio,
}

/// How a formula fared on a size that had no part in choosing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Trial {
    /// The search found what the formula predicts.
    Agrees,
    /// The search found more, so the formula is wrong.
    Exceeded,
    /// The search found less: the formula is wrong, or the search too short.
    NotReached,
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Guess {
            formula,
            from,
            to,
            next,
            predicted,
            ..
        } = self;
        let subject = match self.of {
            Series::Left if self.approached => "the best left side reaches or approaches",
            Series::Left => "the best left side is",
            Series::Ratio => "the best ratio reaches or approaches",
        };
        write!(
            f,
            "Guess, not proved: {subject} {formula}. It fits N = {from} to {to}."
        )?;
        for Exception { n, found, expected } in &self.exceptions {
            let [found, expected] = [found, expected]
                .map(|value| value.as_ref().map_or("no value".into(), Number::to_string));
            write!(
                f,
                " It does not fit N = {n}, where it gives {expected} and the search found {found}."
            )?;
        }
        if self.exceptions.iter().any(|exception| exception.n > *to) {
            write!(f, " So it is wrong, or that search was too short.")?;
        }
        let fate = match self.trial {
            None => "that was not tried",
            Some(Trial::Agrees) => "the search agrees",
            Some(Trial::Exceeded) => "the search found more, so the guess is wrong",
            Some(Trial::NotReached) => "the search did not reach that",
        };
        write!(f, " For N = {next} it predicts {predicted}, and {fate}.")
    }
}

impl Series {
    fn value(self, outcome: &Outcome) -> Option<&Number> {
        let verdict = outcome.best()?.verdict();
        match self {
            Series::Left => verdict.lhs.exact(),
            Series::Ratio => verdict.ratio.as_ref(),
        }
    }
}

/// The formulas for the results of successive sizes, of which there is at least one: at most one for each series.
pub(super) fn formulas(outcomes: &[Outcome]) -> Vec<(Series, Formula)> {
    let is_maximum = outcomes[0].claim().objective().is_some();
    let fitted = |of: Series| {
        // The solver proves a maximum, but seeks a better ratio only for a while.
        let row = |outcome: &Outcome| Row {
            value: of.value(outcome).cloned(),
            is_final: outcome.is_covered()
                && (is_maximum || outcome.identity.engine == Engine::Exhaustive),
        };
        let rows: Vec<Row> = outcomes.iter().map(row).collect();
        Some((
            of,
            fit(
                outcomes[0].nodes(),
                &rows,
                is_maximum || of == Series::Ratio,
            )?,
        ))
    };
    let series = [Series::Left]
        .into_iter()
        .chain((!is_maximum).then_some(Series::Ratio));
    series.filter_map(fitted).collect()
}

/// A formula for `outcomes` as it is reported, with the result of the next size if that was searched.
pub(super) fn guess(
    (of, formula): &(Series, Formula),
    outcomes: &[Outcome],
    tried: Option<&Outcome>,
) -> Option<Guess> {
    let next = outcomes.last()?.nodes() + 1;
    let predicted = formula.at(next)?;
    let fits = |outcome: &Outcome| formula.fits(outcome.nodes(), of.value(outcome));
    let row = |outcome: &Outcome| Exception {
        n: outcome.nodes(),
        found: of.value(outcome).cloned(),
        expected: formula.at(outcome.nodes()),
    };
    let mut fitting = outcomes
        .iter()
        .chain(tried)
        .filter(|outcome| fits(outcome))
        .map(row);
    Some(Guess {
        of: *of,
        formula: formula.text(),
        from: formula.sizes.start,
        to: formula.sizes.end - 1,
        approached: fitting.any(|row| row.found != row.expected),
        exceptions: outcomes
            .iter()
            .filter(|outcome| !fits(outcome))
            .map(row)
            .collect(),
        trial: tried.map(|tried| match of.value(tried) {
            _ if fits(tried) => Trial::Agrees,
            Some(value) if *value > predicted => Trial::Exceeded,
            _ => Trial::NotReached,
        }),
        next,
        predicted,
    })
}
