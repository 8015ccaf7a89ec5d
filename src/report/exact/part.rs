//! One component of a report, with its verdicts.

use std::borrow::Cow;

use super::judging::{self, Verdicts};
use super::selection::{Scope, Selection};
use super::tally::Tally;
use crate::report::declared::{Datum, list, nodes, number, object, quantity, text, verdicts};
use crate::report::threshold::Threshold;
use crate::{Claim, Component, Instance, Quantity, Reason, Status, Value, Verdict};

/// What a report keeps of a component.
#[derive(Debug, Default)]
pub(super) struct Judged<'a> {
    verdicts: Option<Verdicts<'a>>,
    tally: Tally,
    pub(super) breaks_safe: bool,
}

/// One component with its verdicts.
#[derive(Clone, Copy)]
pub(in crate::report) struct Part<'a> {
    /// Its place among the components, from 1.
    pub(super) number: usize,
    pub(super) instance: &'a Instance,
    pub(super) component: &'a Component<'a>,
    pub(in crate::report) selection: &'a Selection,
    pub(super) judged: &'a Judged<'a>,
}

pub(super) fn breaks_safe((claim, verdict): &(&Claim, Verdict)) -> bool {
    verdict.status == Status::Violated && claim.is_safe()
}

/// Whether a selected quantity is computed: on a large component, a costly one has to be named.
pub(super) fn is_computed(
    quantity: Quantity,
    component: &Component<'_>,
    selection: &Selection,
) -> bool {
    selection.scope == Scope::Named || !(quantity.is_costly() && component.is_large())
}

/// Whether a larger budget could say more of this value.
pub(super) fn is_open(value: &Value) -> bool {
    matches!(
        value,
        Value::Interval { .. } | Value::Absent(Reason::OverBudget)
    )
}

impl<'a> Judged<'a> {
    pub(super) fn new(verdicts: Verdicts<'a>, keep: bool) -> Judged<'a> {
        Judged {
            tally: verdicts.iter().map(|(_, verdict)| verdict.status).collect(),
            breaks_safe: verdicts.iter().any(breaks_safe),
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

    /// Whether a selected quantity is computed here.
    pub(super) fn has(&self, quantity: Quantity) -> bool {
        is_computed(quantity, self.component, self.selection)
    }

    /// The selected quantities that are computed here.
    pub(super) fn values(&self) -> impl Iterator<Item = (Quantity, &'a Value)> {
        let quantities = self.selection.quantities.iter().copied();
        let computed = quantities.filter(|&quantity| self.has(quantity));
        computed.map(|quantity| (quantity, self.value(quantity)))
    }

    /// The names of the selected quantities and claims that are not computed here.
    pub(super) fn left_out(&self) -> Vec<&'a str> {
        let quantities = self.selection.quantities.iter();
        let absent = quantities.filter(|&&quantity| !self.has(quantity));
        let mut names: Vec<&str> = absent.map(|quantity| quantity.name()).collect();
        if self.tally().total() < self.selection.claims.len() as u64 {
            self.for_each_claim(|index, verdict| {
                names.extend(verdict.is_none().then(|| self.selection.claims[index].id()));
            });
        }
        names
    }

    /// The claims that were judged here, with their verdicts.
    pub(in crate::report) fn verdicts(&self) -> Cow<'a, [(&'a Claim, Verdict)]> {
        match &self.judged.verdicts {
            Some(verdicts) => Cow::Borrowed(verdicts),
            None => Cow::Owned(judging::in_full(self.component, self.selection)),
        }
    }

    /// Visits the index of each selected claim, with its verdict if it was judged here.
    pub(super) fn for_each_claim(&self, mut visit: impl FnMut(usize, Option<&Verdict>)) {
        let verdicts = self.verdicts();
        let mut verdicts = verdicts.iter().peekable();
        for (index, claim) in self.selection.claims.iter().enumerate() {
            let judged = verdicts.next_if(|(judged, _)| judged.id() == claim.id());
            visit(index, judged.map(|(_, verdict)| verdict));
        }
    }

    /// Its entry in the field `components`.
    pub(super) fn data(&self) -> Datum<'a> {
        let (component, selection) = (self.component, self.selection);
        let values = self.values();
        let values = values.map(|(each, value)| (each.name(), quantity(each, value)));
        let mut parts = vec![("nodes", nodes(self.nodes())), ("values", object(values))];
        let absent = Vec::from_iter(self.values().filter_map(|(quantity, value)| match value {
            Value::Absent(reason) => Some((quantity.name(), text(reason.name()))),
            _ => None,
        }));
        if !absent.is_empty() {
            parts.push(("absent", object(absent)));
        }
        if selection.has("eigenvector") {
            parts.push(("eigenvector", list(component.eigenvector(), number)));
        }
        if selection.only.names("eigenvectors") {
            parts.push(("eigenvectors", self.eigenvectors()));
        }
        if selection.has("critical_graph") {
            let edge = |(tail, head)| list([tail, head], Datum::Node);
            let critical = [
                ("nodes", list(component.critical_nodes(), Datum::Node)),
                ("edges", list(component.critical_edges(), edge)),
            ];
            parts.push(("critical", object(critical)));
        }
        if selection.only.names("deciding_entries") {
            let entries = self
                .thresholds()
                .map(|each| (each.entry.quantity.name(), each.data()));
            parts.push(("deciding_entries", object(entries)));
        }
        parts.push(("claims", verdicts(self.verdicts())));
        let left_out = self.left_out();
        if !left_out.is_empty() {
            parts.push(("left_out", list(left_out, text)));
        }
        object(parts)
    }

    /// The basis of its eigenspace, or null past the budget.
    pub(super) fn eigenvectors(&self) -> Datum<'a> {
        let basis = self.component.eigenvectors();
        basis.map_or(Datum::Null, |basis| {
            list(basis, |vector| list(vector, number))
        })
    }

    pub(super) fn tally(&self) -> &'a Tally {
        &self.judged.tally
    }

    /// What decides each CSR threshold that the selection [is about](Selection::is_about).
    pub(super) fn thresholds(&self) -> impl Iterator<Item = Threshold<'a>> {
        let costly = Quantity::ALL.iter().filter(|each| each.is_costly());
        let asked = costly.filter(|&&each| self.selection.is_about(each));
        asked.filter_map(|&each| Threshold::of(self.instance, self.component, each, true))
    }

    /// Whether more was judged here than the claims that were asked for.
    pub(super) fn has_builtins(&self) -> bool {
        self.tally().total() > self.selection.asked_claims().count() as u64
    }

    /// Whether the budget left a selected value or a verdict open.
    pub(super) fn is_inexact(&self) -> bool {
        self.tally().count(Status::Undecided) > 0 || self.values().any(|(_, value)| is_open(value))
    }
}
