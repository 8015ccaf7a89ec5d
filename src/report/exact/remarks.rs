//! Sentences on the claims that fail, which say whose fault that is.

use std::cmp::Reverse;

use super::findings::Report;
use super::selection::{Selection, bounds_transient, is_unchecked, subject};
use super::tables::claim_name;
use super::tally::{Tally, fails};
use crate::report::declared::Block;
use crate::report::wording::{PAPER, value_within};
use crate::{Claim, Status, Verdict};

/// Whether a claim stands as the paper prints it.
pub(super) fn is_printed(claim: &Claim) -> bool {
    claim.source().is_some() && !claim.is_safe() && !is_unchecked(claim)
}

impl Report<'_> {
    /// What it means that built-in claims fail on this instance, if any do.
    pub(super) fn remarks(&self) -> Vec<String> {
        let failing = |status: Option<Status>| status.is_some_and(fails);
        match self.parts().any(|part| failing(part.tally().worst())) {
            true => on_sources(
                self.selection,
                &self.tallies(),
                "this instance",
                self.example(),
            ),
            false => Vec::new(),
        }
    }

    /// A sentence, after a space, for each claim that a reducible system breaks as a whole.
    pub(super) fn on_whole_verdicts(&self) -> String {
        let sentence = |(claim, verdict): &(&Claim, Verdict)| {
            let [lhs, rhs] = [&verdict.lhs, &verdict.rhs].map(|side| value_within(side, 12));
            let (name, sides) = (claim_name(claim), format!("{lhs} against {rhs}"));
            match verdict.status {
                Status::Undecided => format!(" On the whole system {name} is undecided: {sides}."),
                status if fails(status) => format!(" The whole system breaks {name}: {sides}."),
                _ => String::new(),
            }
        };
        self.whole_verdicts.iter().map(sentence).collect()
    }

    /// That `expect` matches, and each reason for exit status 1.
    pub(super) fn on_expect<'r>(&self) -> impl Iterator<Item = Block<'r>> + use<'r> {
        let matches = self.mismatches.as_ref().is_some_and(Vec::is_empty);
        let matches = matches.then(|| Block::Paragraph("expect: everything matches".into()));
        let alarm = Some(self.disagreements().join("\n")).filter(|text| !text.is_empty());
        matches.into_iter().chain(alarm.map(Block::Alarm))
    }

    /// A printed claim that fails, with its sides: if possible, a main theorem on the transient.
    fn example(&self) -> Option<String> {
        self.parts().find_map(|part| {
            let verdicts = part.verdicts();
            let failing = verdicts
                .iter()
                .filter(|(claim, verdict)| is_printed(claim) && fails(verdict.status));
            let (claim, verdict) = failing.min_by_key(|(claim, _)| {
                let is_theorem = claim.source().is_some_and(|text| text.starts_with("Thm"));
                Reverse((
                    bounds_transient(claim),
                    is_theorem,
                    claim.assumption().is_none(),
                ))
            })?;
            let left = subject(claim).map_or("its left side", |quantity| quantity.name());
            let [lhs, rhs] = [&verdict.lhs, &verdict.rhs].map(|side| value_within(side, 12));
            let place = match self.analysis.is_irreducible() {
                true => String::new(),
                false => format!(" on component {}", part.number),
            };
            Some(format!("; {} has {left} {lhs} > {rhs}{place}", claim.id()))
        })
    }
}

/// Names the sources of the built-in claims that fail on `place`, and where the repairs are.
pub(super) fn on_sources(
    selection: &Selection,
    tallies: &[Tally],
    place: &str,
    example: Option<String>,
) -> Vec<String> {
    let claims = selection.claims.iter().zip(tallies);
    let failing = claims.filter(|(_, tally)| tally.worst().is_some_and(fails));
    let failing = failing.map(|(claim, _)| claim);
    let printed = failing.clone().filter(|claim| is_printed(claim));
    let mut sources: Vec<&str> = printed.filter_map(Claim::source).collect();
    sources.sort_by_key(|source| (!source.starts_with("Thm"), *source));
    sources.dedup();
    let mut sentences = Vec::new();
    if !sources.is_empty() {
        let opening = match sources.len() {
            1 => "A printed theorem fails",
            _ => "Printed theorems fail",
        };
        let (sources, example) = (cited(&sources), example.unwrap_or_default());
        sentences.push(format!(
            "{opening} on {place}: {sources} of {PAPER}{example}. The error is the paper's, not \
             your data's; docs/errata.md has the repairs (-safe)."
        ));
    }
    let unchecked: Vec<&str> = failing
        .filter(|claim| is_unchecked(claim))
        .map(Claim::id)
        .collect();
    if !unchecked.is_empty() {
        sentences.push(format!(
            "Failing on {place}: {}. These formulas are not checked against the printed text, so \
             this shows no error in any paper.",
            unchecked.join(", ")
        ));
    }
    sentences
}

/// "Thm 2, 5 and Cor 1" for "Thm 2", "Thm 5" and "Cor 1".
fn cited(sources: &[&str]) -> String {
    let (mut text, mut last_kind) = (String::new(), None);
    for source in sources {
        let (kind, number) = source.split_once(' ').unwrap_or((source, ""));
        match last_kind.replace(kind) {
            None => text += source,
            Some(last) if last == kind => text.extend([", ", number]),
            Some(_) => text.extend([" and ", source]),
        }
    }
    text
}

/// A sentence for each way to fail, naming the `wanted` claims that do and on how many of `unit`.
pub(super) fn counts(
    selection: &Selection,
    tallies: &[Tally],
    unit: &str,
    wanted: impl Fn(&Claim) -> bool,
) -> Vec<String> {
    let sentence = |(status, opening): (Status, &str)| {
        let claims = selection.claims.iter().zip(tallies);
        let names: Vec<String> = claims
            .filter(|(claim, tally)| wanted(claim) && tally.count(status) > 0)
            .map(|(claim, tally)| format!("{} ({})", claim_name(claim), tally.count(status)))
            .collect();
        (!names.is_empty())
            .then(|| format!("{opening} (on how many {unit}s): {}.", names.join(", ")))
    };
    let ways = [
        (Status::Violated, "Failing"),
        (Status::Rounding, "Failing by rounding"),
    ];
    ways.into_iter().filter_map(sentence).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No instance is known to break a CSR claim, so it is handed a failure.
    #[test]
    fn a_failing_csr_claim_blames_no_paper() {
        let selection = Selection::only(["csr-kim"]).unwrap();
        let tallies = [[Status::Violated].into_iter().collect()];
        let [sentence] = &on_sources(&selection, &tallies, "this instance", None)[..] else {
            panic!("one sentence is due")
        };
        assert!(sentence.contains("csr-kim") && sentence.contains("no error in any paper"));
    }
}
