//! The results for one instance, computed once for all the writers.
//!
//! Components share nothing, so they are worked out in parallel. Each caches its quantities, and
//! the writers then only read.

use std::borrow::Cow;
use std::cmp::Reverse;

use rayon::prelude::*;

use super::Selection;
use super::escape::printable;
use super::tally::{Tally, fails};
use super::wording::{self};
use crate::plural::counted;
use crate::{
    Analysis, Claim, Component, Error, Expect, Instance, Number, Options, Quantity, Semiring,
    Status, Value, Verdict,
};

/// Verdicts take some kilobytes a component. Past this many components they are judged again when
/// they are written, from the cached quantities.
const KEPT: usize = 4096;

/// Where an instance came from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin<'a> {
    /// The path as the user gave it.
    pub(crate) file: Option<&'a str>,
    /// Its place in a file of several, from 1.
    pub(crate) place: Option<usize>,
}

/// An analysed instance.
pub(crate) struct Findings<'a> {
    pub(super) instance: &'a Instance,
    pub(super) origin: Origin<'a>,
    pub(super) selection: &'a Selection,
    pub(super) options: &'a Options,
    pub(super) analysis: Analysis<'a>,
    /// How the instance differs from its `expect`, if it has one.
    pub(super) mismatches: Option<Vec<String>>,
    judged: Vec<Judged>,
}

struct Judged {
    verdicts: Option<Vec<Verdict>>,
    tally: Tally,
    breaks_safe: bool,
}

/// One component with its verdicts.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    /// Its place among the components, from 1.
    pub(super) number: usize,
    pub(super) component: &'a Component<'a>,
    selection: &'a Selection,
    judged: &'a Judged,
}

impl<'a> Findings<'a> {
    /// Computes what `selection` and `expect` name, and nothing else.
    ///
    /// # Errors
    /// If the instance cannot be analysed with these options.
    pub(crate) fn new(
        instance: &'a Instance,
        expect: Option<&Expect>,
        origin: Origin<'a>,
        selection: &'a Selection,
        options: &'a Options,
    ) -> Result<Findings<'a>, Error> {
        let analysis = Analysis::new(instance, options)?;
        let judge = |(index, component)| Judged::of(component, selection, index < KEPT);
        let components = analysis.components();
        // N and rho are known by now, and not worth waking a thread for.
        let judged = if components.len() < 2
            || (selection.quantities.len() == 2 && selection.claims.is_empty())
        {
            components.iter().enumerate().map(judge).collect()
        } else {
            components
                .par_iter()
                .enumerate()
                .with_max_len(1)
                .map(judge)
                .collect()
        };
        let mismatches = expect.map(|expect| {
            expect
                .check(&analysis)
                .iter()
                .map(ToString::to_string)
                .collect()
        });
        Ok(Findings {
            instance,
            origin,
            selection,
            options,
            analysis,
            mismatches,
            judged,
        })
    }

    pub(super) fn parts(&self) -> impl ExactSizeIterator<Item = Part<'_>> {
        let pairs = self
            .analysis
            .components()
            .iter()
            .zip(&self.judged)
            .enumerate();
        pairs.map(|(index, (component, judged))| Part {
            number: index + 1,
            component,
            selection: self.selection,
            judged,
        })
    }

    /// The `most` components that matter most, in that order: the largest, the largest that sets the
    /// rate, those on which a claim fails, and then the rest by size.
    pub(super) fn notable_parts(&self, most: usize) -> Vec<Part<'_>> {
        let size = |part: &Part<'_>| (Reverse(part.nodes().len()), part.number);
        let rate = Value::from(self.instance.semiring().signed(&self.analysis.rho()));
        let largest = self.parts().min_by_key(size).map(|part| part.number);
        let fastest = self
            .parts()
            .filter(|part| part.value(Quantity::Rho) == &rate)
            .min_by_key(size)
            .map(|part| part.number);
        let mut parts: Vec<Part<'_>> = self.parts().collect();
        parts.sort_by_key(|part| {
            let number = Some(part.number);
            let failing = part.tally().worst().is_some_and(fails);
            (
                number != largest,
                number != fastest,
                !part.judged.breaks_safe,
                !failing,
                size(part),
            )
        });
        parts.truncate(most);
        parts
    }

    /// For each selected claim, how it fares over the components.
    pub(super) fn tallies(&self) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); self.selection.claims.len()];
        for part in self.parts() {
            tallies
                .iter_mut()
                .zip(part.verdicts().iter())
                .for_each(|(tally, verdict)| tally.record(verdict.status));
        }
        tallies
    }

    /// Why the exit status must be 1: each mismatch with `expect`, and each violated `-safe` claim.
    pub(crate) fn disagreements(&self) -> Vec<String> {
        let mut all: Vec<String> = self
            .mismatches
            .iter()
            .flatten()
            .map(|text| format!("expect failed: {}", printable(text)))
            .collect();
        for part in self.parts().filter(|part| part.judged.breaks_safe) {
            let verdicts = part.verdicts();
            all.extend(part.claims().zip(verdicts.iter()).filter(breaks_safe).map(
                |(claim, Verdict { lhs, rhs, .. })| {
                    format!(
                        "the repaired bound {} is violated on component {}: {lhs} > {rhs}",
                        claim.id(),
                        part.number
                    )
                },
            ));
        }
        all
    }

    /// The instance's name, or else where it came from. Not yet escaped.
    pub(super) fn title(&self) -> String {
        match self.instance.name() {
            Some(name) if !name.trim().is_empty() => name.to_owned(),
            _ => self.origin.to_string(),
        }
    }

    /// Its size and kind, as in "3 nodes, 8 edges, irreducible".
    pub(super) fn shape(&self) -> String {
        let kind = match self.judged.len() {
            0 => "acyclic".to_owned(),
            _ if self.analysis.is_irreducible() => "irreducible".to_owned(),
            count => format!("reducible, with {}", counted(count, "component")),
        };
        let (nodes, edges) = (
            counted(self.instance.node_count(), "node"),
            counted(self.instance.edge_count(), "edge"),
        );
        format!(
            "{nodes}, {edges}, {}{kind}",
            if self.is_min_plus() { "min-plus, " } else { "" }
        )
    }

    /// What a reader must know so as not to misread the numbers.
    pub(super) fn caveats(&self) -> impl Iterator<Item = &'static str> {
        let acyclic = self.is_acyclic();
        let caveats = [
            (acyclic, wording::ACYCLIC),
            (
                !acyclic && !self.analysis.is_irreducible(),
                wording::REDUCIBLE,
            ),
            (!acyclic && self.is_min_plus(), wording::MIN_PLUS),
        ];
        caveats
            .into_iter()
            .filter_map(|(applies, text)| applies.then_some(text))
    }

    pub(crate) fn origin(&self) -> Origin<'a> {
        self.origin
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        self.judged.is_empty()
    }

    pub(super) fn semiring(&self) -> &'static str {
        if self.is_min_plus() {
            "min-plus"
        } else {
            "max-plus"
        }
    }

    pub(super) fn is_min_plus(&self) -> bool {
        self.instance.semiring() == Semiring::MinPlus
    }

    /// The weight of an edge of the instance's graph, in the user's sign.
    pub(super) fn weight(&self, edge: usize) -> Number {
        self.instance
            .semiring()
            .signed(&self.instance.edge_weight(edge))
    }

    /// Whether each node, and each edge of the instance's graph, is critical in its component.
    pub(super) fn critical_marks(&self) -> (Vec<bool>, Vec<bool>) {
        let graph = self.instance.graph();
        let (mut nodes, mut edges) = (
            vec![false; graph.node_count()],
            vec![false; graph.edge_count()],
        );
        for (tail, head) in self
            .parts()
            .flat_map(|part| part.component.critical_edges())
        {
            nodes[tail] = true;
            graph
                .find_edge(tail, head)
                .into_iter()
                .for_each(|edge| edges[edge] = true);
        }
        (nodes, edges)
    }
}

fn breaks_safe((claim, verdict): &(&Claim, &Verdict)) -> bool {
    verdict.status == Status::Violated && claim.is_safe()
}

fn verdicts_of(component: &Component<'_>, selection: &Selection) -> Vec<Verdict> {
    selection
        .claims
        .iter()
        .map(|claim| component.judge(claim))
        .collect()
}

impl Judged {
    fn of(component: &Component<'_>, selection: &Selection, keep: bool) -> Judged {
        for &quantity in &selection.quantities {
            component.value(quantity);
        }
        Judged::with(verdicts_of(component, selection), selection, keep)
    }

    fn with(verdicts: Vec<Verdict>, selection: &Selection, keep: bool) -> Judged {
        Judged {
            tally: verdicts.iter().map(|verdict| verdict.status).collect(),
            breaks_safe: selection
                .claims
                .iter()
                .map(Cow::as_ref)
                .zip(&verdicts)
                .any(|pair| breaks_safe(&pair)),
            verdicts: keep.then_some(verdicts),
        }
    }
}

impl<'a> Part<'a> {
    pub(super) fn nodes(&self) -> &'a [usize] {
        self.component.nodes()
    }

    pub(super) fn value(&self, quantity: Quantity) -> &'a Value {
        self.component.value(quantity)
    }

    /// The selected quantities.
    pub(super) fn values(&self) -> impl Iterator<Item = (Quantity, &'a Value)> {
        self.selection
            .quantities
            .iter()
            .map(|&quantity| (quantity, self.value(quantity)))
    }

    /// The selected claims.
    pub(super) fn claims(&self) -> impl Iterator<Item = &'a Claim> + use<'a> {
        self.selection.claims.iter().map(Cow::as_ref)
    }

    /// One verdict for each of [`claims`](Self::claims).
    pub(super) fn verdicts(&self) -> Cow<'a, [Verdict]> {
        match &self.judged.verdicts {
            Some(verdicts) => Cow::Borrowed(verdicts),
            None => Cow::Owned(verdicts_of(self.component, self.selection)),
        }
    }

    pub(super) fn tally(&self) -> &'a Tally {
        &self.judged.tally
    }
}

impl std::fmt::Display for Origin<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self.file {
            Some("-") => "standard input",
            Some(file) => file,
            None => "instance",
        })?;
        self.place.map_or(Ok(()), |place| write!(f, " #{place}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No instance is known to break a repaired bound, so it is handed the printed bound's verdict.
    #[test]
    fn only_a_violated_repaired_bound_is_a_disagreement() {
        let document = crate::formats::read(
            &b"[[8, 8, 0], [0, 9, null], [8, 9, 10]]"[..],
            &Default::default(),
        );
        let instance = &document.unwrap().into_documents().unwrap()[0].instance;
        let [printed, repaired] =
            ["explorative", "explorative-safe"].map(|id| Selection::only([id]).unwrap());
        let options = Options::default();
        let mut findings =
            Findings::new(instance, None, Origin::default(), &printed, &options).unwrap();
        assert!(findings.disagreements().is_empty());
        let violated = findings.parts().next().unwrap().verdicts().into_owned();
        (findings.selection, findings.judged) =
            (&repaired, vec![Judged::with(violated, &repaired, true)]);
        assert_eq!(
            findings.disagreements(),
            ["the repaired bound explorative-safe is violated on component 1: 20 > 19"]
        );
    }
}
