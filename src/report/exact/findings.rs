//! The results for one instance, computed once for all the writers.
//!
//! Components share nothing, so they are worked out in parallel. Each caches its quantities, and
//! the writers then only read.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::judging::{self, JUDGED_BRIEFLY, Verdicts};
use super::part::{Judged, Part, breaks_safe, is_computed, is_open};
use super::selection::{Scope, Selection};
use super::tally::{Tally, fails};
use crate::plural::counted;
use crate::report::{Origin, printable, wording};
use crate::{
    Analysis, BigUint, Component, Error, Expect, Instance, Number, Quantity, Semiring,
    SettlingStart, Starts, Status, Value, WorstStart,
};

/// Verdicts take some kilobytes a component. Past this many components they are judged again when
/// they are written, from the cached quantities.
const KEPT: usize = 4096;

/// What `mpx exact` says of one instance. It serializes as the JSON of that command.
#[derive(Debug)]
pub struct Report<'a> {
    pub(super) instance: &'a Instance,
    pub(super) analysis: &'a Analysis<'a>,
    pub(super) selection: &'a Selection,
    pub(super) origin: Origin,
    /// How the instance differs from its `expect`, if it has one.
    pub(super) mismatches: Option<Vec<String>>,
    pub(super) worst: Option<WorstStart>,
    /// A step, and the nearest start that settles by it.
    pub(super) settled: Option<(BigUint, SettlingStart)>,
    /// The verdicts on a reducible system as a whole, of the claims that were asked for and can have one.
    pub(super) whole_verdicts: Verdicts<'a>,
    judged: Vec<Judged<'a>>,
}

impl<'a> Report<'a> {
    /// Computes what `selection` names, and nothing else. The values stay cached in `analysis`.
    pub fn new(analysis: &'a Analysis<'a>, selection: &'a Selection) -> Report<'a> {
        let components = analysis.components();
        let mut report = Report {
            instance: analysis.instance(),
            analysis,
            selection,
            origin: Origin::default(),
            mismatches: None,
            worst: None,
            settled: None,
            whole_verdicts: Vec::new(),
            judged: components.iter().map(|_| Judged::default()).collect(),
        };
        if !selection.needs_work() {
            return report;
        }
        let briefly: Vec<usize> = match selection.scope {
            Scope::Brief => report.notable_parts(JUDGED_BRIEFLY),
            _ => Vec::new(),
        }
        .iter()
        .map(|part| part.number - 1)
        .collect();
        let judge = |(index, component): (usize, &Component<'_>)| {
            if briefly.contains(&index) {
                let budget = analysis.options().budget;
                let verdicts = judging::briefly(component, selection, budget, briefly.len());
                return Judged::new(verdicts, true);
            }
            if selection.scope != Scope::Brief {
                let quantities = selection.quantities.iter();
                for &quantity in quantities.filter(|&&each| is_computed(each, component, selection))
                {
                    component.value(quantity);
                }
            }
            Judged::new(judging::in_full(component, selection), index < KEPT)
        };
        let whole = || report.whole(Quantity::Transient);
        let judged = match components {
            [only] if analysis.is_irreducible() => vec![judge((0, only))],
            _ => {
                let all = components.par_iter().enumerate().with_max_len(1);
                rayon::join(whole, || all.map(judge).collect()).1
            }
        };
        report.judged = judged;
        report.whole_verdicts = judging::on_whole(analysis, selection);
        report
    }

    /// Adds the largest transient over a set of starts, and a start that has it.
    ///
    /// # Errors
    /// Those of [`Analysis::worst_start`].
    pub fn with_starts(mut self, starts: &Starts) -> Result<Report<'a>, Error> {
        self.worst = Some(self.analysis.worst_start(starts)?);
        Ok(self)
    }

    /// Says where the instance came from.
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Report<'a> {
        Report { origin, ..self }
    }

    /// Checks all that `expect` names, whatever the selection. Give any set of starts first.
    #[must_use]
    pub fn with_expect(mut self, expect: &Expect) -> Report<'a> {
        let mut mismatches = expect.check(self.analysis);
        mismatches.extend(expect.check_worst(self.worst.as_ref()));
        self.mismatches = Some(mismatches.iter().map(ToString::to_string).collect());
        self
    }

    /// Why `mpx exact` exits with 1: each mismatch with `expect`, and each violated `-safe` claim.
    pub fn disagreements(&self) -> Vec<String> {
        let mismatches = self.mismatches.iter().flatten();
        let mut all: Vec<String> = mismatches
            .map(|text| format!("expect failed: {}", printable(text)))
            .collect();
        for part in self.parts().filter(|part| part.judged.breaks_safe) {
            for (claim, verdict) in part.verdicts().iter().filter(|pair| breaks_safe(pair)) {
                let (id, number, lhs, rhs) = (claim.id(), part.number, &verdict.lhs, &verdict.rhs);
                all.push(format!(
                    "the repaired bound {id} is violated on component {number}: {lhs} > {rhs}"
                ));
            }
        }
        all
    }

    pub(super) fn parts(&self) -> impl ExactSizeIterator<Item = Part<'_>> {
        let pairs = self.analysis.components().iter().zip(&self.judged);
        pairs.enumerate().map(|(index, (component, judged))| Part {
            number: index + 1,
            instance: self.instance,
            component,
            selection: self.selection,
            judged,
        })
    }

    /// A selected quantity of the whole system, if the whole has it.
    pub(super) fn whole(&self, quantity: Quantity) -> Option<Value> {
        let selected = self.selection.quantities.contains(&quantity);
        selected.then(|| self.analysis.value(quantity)).flatten()
    }

    /// The one component of an irreducible matrix.
    pub(super) fn only_part(&self) -> Option<Part<'_>> {
        let first = self.parts().next();
        first.filter(|_| self.analysis.is_irreducible())
    }

    /// The `most` components that matter most, in that order: the largest, the largest that sets the
    /// rate, those on which a claim fails, and then the rest by size.
    pub(super) fn notable_parts(&self, most: usize) -> Vec<Part<'_>> {
        let size = |part: &Part<'_>| (Reverse(part.nodes().len()), part.number);
        let rate = self.instance.semiring().signed(&self.analysis.rho());
        let fastest = self.parts().filter(|part| part.component.rho() == rate);
        let leading = [self.parts().min_by_key(size), fastest.min_by_key(size)];
        let mut parts: Vec<Part<'_>> = self.parts().collect();
        parts.sort_by_cached_key(|part| {
            let leads = leading.map(|lead| lead.is_some_and(|lead| lead.number == part.number));
            let failing = part.tally().worst().is_some_and(fails);
            (
                Reverse((leads, part.judged.breaks_safe, failing)),
                size(part),
            )
        });
        parts.truncate(most);
        parts
    }

    /// For each selected claim, how it fares over the components.
    pub(super) fn tallies(&self) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); self.selection.claims.len()];
        for part in self.parts().filter(|part| part.tally().total() > 0) {
            part.for_each_claim(|index, verdict| {
                tallies[index].extend(verdict.map(|verdict| verdict.status));
            });
        }
        tallies
    }

    /// How many claims lack a verdict on some component that was judged, though they fail on none,
    /// and how many components were not judged.
    pub(super) fn left_out(&self, tallies: &[Tally]) -> (usize, usize) {
        let judged = self.parts().filter(Part::has_builtins).count();
        let is_open = |tally: &&Tally| {
            let decided = tally.total() - tally.count(Status::Undecided);
            decided < judged as u64 && !tally.worst().is_some_and(fails)
        };
        (
            tallies.iter().filter(is_open).count(),
            self.judged.len() - judged,
        )
    }

    /// The instance's name, or else where it came from. Not yet escaped.
    pub(super) fn short_title(&self) -> String {
        match self.instance.name() {
            Some(name) if !name.trim().is_empty() => name.to_owned(),
            _ => self.origin.to_string(),
        }
    }

    /// Its size and kind, as in "3 nodes, 8 edges, irreducible".
    pub(super) fn size_and_kind(&self) -> String {
        let kind = match self.judged.len() {
            0 => "acyclic".to_owned(),
            _ if self.analysis.is_irreducible() => "irreducible".to_owned(),
            count => format!("reducible, with {}", counted(count, "component")),
        };
        let nodes = counted(self.instance.node_count(), "node");
        let edges = counted(self.instance.edge_count(), "edge");
        let semiring = if self.is_min_plus() { "min-plus, " } else { "" };
        format!("{nodes}, {edges}, {semiring}{kind}")
    }

    /// What a reader must know so as not to misread the numbers.
    pub(super) fn how_to_read(&self) -> Option<&'static str> {
        match self.is_acyclic() {
            true => Some(wording::ACYCLIC),
            false => self.is_min_plus().then_some(wording::MIN_PLUS),
        }
    }

    /// Whether the budget left a result of the whole system open.
    pub(super) fn is_inexact(&self) -> bool {
        let values = [Quantity::Transient, Quantity::Period].map(|each| self.whole(each));
        let powers = self.has_powers().then(|| self.analysis.matrix_transient());
        let worst = self.worst.iter().map(|worst| &worst.transient);
        (values.iter().chain([&powers]).flatten().chain(worst)).any(is_open)
    }

    /// Whether it has the transient of the powers of the whole matrix.
    fn has_powers(&self) -> bool {
        self.selection.only.names("matrix_transient")
    }

    pub(super) fn is_acyclic(&self) -> bool {
        self.judged.is_empty()
    }

    /// Whether cycles of different means set the nodes' rates. No eigenvector then has an entry for
    /// each of those nodes, and the field of that name holds a generalized one.
    pub(super) fn has_several_rates(&self) -> bool {
        let rho = self.analysis.rho();
        let is_other = |rate: &Number| rate.is_finite() && *rate != rho;
        self.judged.len() > 1 && self.analysis.cycle_time().iter().any(is_other)
    }

    pub(super) fn semiring(&self) -> &'static str {
        match self.is_min_plus() {
            true => "min-plus",
            false => "max-plus",
        }
    }

    pub(super) fn is_min_plus(&self) -> bool {
        self.instance.semiring() == Semiring::MinPlus
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Claim;

    /// No instance is known to break a repaired bound, so it is handed the printed bound's verdict.
    #[test]
    fn only_a_violated_repaired_bound_is_a_disagreement() {
        let text = b"[[8, 8, 0], [0, 9, null], [8, 9, 10]]";
        let reading = crate::formats::read(&text[..], &Default::default()).unwrap();
        let instance = &reading.into_documents().unwrap()[0].instance;
        let analysis = Analysis::new(instance, &Default::default()).unwrap();
        let selection = Selection::only(["explorative"]).unwrap();
        let mut report = Report::new(&analysis, &selection);
        assert!(report.disagreements().is_empty());
        let violated = report.only_part().unwrap().verdicts()[0].1.clone();
        let repaired = Claim::builtin("explorative-safe").unwrap();
        report.judged = vec![Judged::new(vec![(repaired, violated)], true)];
        assert_eq!(
            report.disagreements(),
            ["the repaired bound explorative-safe is violated on component 1: 20 > 19"]
        );
    }
}
