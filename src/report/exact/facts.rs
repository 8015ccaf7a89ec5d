//! The results in words, each beside its name.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::findings::Report;
use super::judging::best_bound;
use super::part::Part;
use super::selection::Scope;
use crate::plural::counted;
use crate::report::declared::{Block, View, fact};
use crate::report::escape::shortened;
use crate::report::terminal::{COLUMNS, fitting};
use crate::report::wording::{edge_list, headline, listed, node_list, node_name, within};
use crate::{BigInt, Cause, Cycle, Number, Quantity, Settling, Value};

/// The most vectors of a basis that are shown without `--verbose`.
const BASIS: usize = 20;

type Said<'r> = Option<Vec<Block<'r>>>;

impl Report<'_> {
    /// Whether the report is the one that fits a screen.
    pub(super) fn is_brief(&self, view: &View) -> bool {
        !view.is_page && !view.verbose && self.selection.scope != Scope::Named
    }

    /// The characters to which a list is cut.
    fn width(&self, view: &View) -> usize {
        match self.is_brief(view) {
            true => COLUMNS - "worst transient  ".len(),
            false => view.width.max(200),
        }
    }

    fn in_words(&self, value: &Value, view: &View) -> String {
        headline(value, view.digits.max(self.width(view)))
    }

    pub(super) fn say_value(&self, name: &'static str, value: &Value, view: &View) -> Said<'_> {
        Some(vec![fact(name, self.in_words(value, view))])
    }

    /// A vector with an entry for each node of the whole system.
    pub(super) fn say_vector(
        &self,
        name: &'static str,
        entries: &[impl ToString],
        view: &View,
    ) -> Said<'_> {
        let text = self.by_node(|node| node, entries, self.width(view));
        Some(vec![fact(name, text)])
    }

    pub(super) fn say_eigenvector(&self, view: &View) -> Said<'_> {
        if self.is_acyclic() {
            return Some(vec![fact("eigenvector", "none, as there is no cycle")]);
        }
        let mut said = self.say_vector("eigenvector", &self.analysis.eigenvector(), view)?;
        if self.has_several_rates() {
            let caveat = "generalized: it ignores edges between different cycle times";
            said.push(fact("", caveat));
        }
        // One vector must not pass for all. Where a basis is shown, its dimension stands with that.
        let dimension = |part: &Part<'_>| part.component.eigenspace_dimension();
        let widest = self
            .parts()
            .max_by_key(|part| (dimension(part), Reverse(part.number)))?;
        let is_said = dimension(&widest) > 1 || (view.verbose && self.analysis.is_irreducible());
        if is_said && !self.selection.only.names("eigenvectors") {
            let place = match self.analysis.is_irreducible() {
                true => String::new(),
                false => format!(" in component {}", widest.number),
            };
            let text = format!(
                "dimension {}{place}; --only eigenvectors gives a basis",
                dimension(&widest)
            );
            said.push(fact("eigenspace", text));
        }
        Some(said)
    }

    pub(super) fn say_settling_start(&self, view: &View) -> Said<'_> {
        let (by, settled) = self.settled.as_ref()?;
        let mut said = self.say_vector("settling start", &settled.start, view)?;
        let by = within(&BigInt::from(by.clone()).into(), 20);
        let shift = self.in_words(&settled.shift.clone().into(), view);
        let way = if self.is_min_plus() {
            "raised"
        } else {
            "lowered"
        };
        let text = match (settled.shift.is_zero(), settled.is_nearest) {
            (true, _) => format!("the given start, which settles by step {by} already"),
            (false, true) => format!("the nearest start that settles by step {by}"),
            (false, false) => {
                format!("settles by step {by}, but may not be the nearest: the budget ended")
            }
        };
        said.push(fact("", text));
        said.push(fact(
            "settling shift",
            format!("{shift}: no entry is {way} by more"),
        ));
        Some(said)
    }

    /// The dimension of a component's eigenspace, and then its basis.
    fn basis(&self, part: &Part<'_>, view: &View) -> Vec<(&'static str, String)> {
        let dimension = part.component.eigenspace_dimension();
        let Some(basis) = part.component.eigenvectors() else {
            return vec![(
                "eigenspace",
                format!("dimension {dimension}; a basis needs a larger --budget"),
            )];
        };
        let shown = if view.verbose {
            dimension
        } else {
            dimension.min(BASIS)
        };
        let mut facts = vec![(
            "eigenspace",
            format!("dimension {dimension}, with the basis"),
        )];
        let line = |vector: Vec<Number>| {
            self.by_node(|place| part.nodes()[place], &vector, self.width(view))
        };
        facts.extend(basis.take(shown).map(|vector| ("", line(vector))));
        facts.extend((shown < dimension).then(|| {
            (
                "",
                format!(
                    "and {} more, which --verbose or --json gives",
                    dimension - shown
                ),
            )
        }));
        facts
    }

    /// What sets the transient and the rate: the node that settles last, and the facts of a
    /// component that is the whole system.
    pub(super) fn say_causes(&self, view: &View) -> Vec<Block<'_>> {
        let mut facts = Vec::new();
        if self.selection.scope != Scope::Named
            && let Some(settling) = self.analysis.settling()
        {
            let name = |node| shortened(&node_name(self.instance, node), self.width(view) / 3);
            facts.push(("settles last", why_last(&settling, &name)));
        }
        facts.extend(
            self.only_part()
                .iter()
                .flat_map(|part| self.details(part, view)),
        );
        Vec::from_iter(facts.into_iter().map(|(name, text)| fact(name, text)))
    }

    /// The selected results of one component that those of the whole system do not already give.
    pub(super) fn details(&self, part: &Part<'_>, view: &View) -> Vec<(&'static str, String)> {
        let (instance, component, width) = (self.instance, part.component, self.width(view));
        let is_whole = self.analysis.is_irreducible();
        let mut facts = Vec::new();
        for &quantity in self.selection.columns() {
            if quantity != Quantity::Nodes && !(is_whole && quantity.is_of_whole_system()) {
                facts.push((quantity.name(), self.in_words(part.value(quantity), view)));
            }
        }
        if self.selection.has("eigenvector") && !is_whole {
            let entries = component.eigenvector();
            let text = self.by_node(|place| part.nodes()[place], &entries, width);
            facts.push(("eigenvector", text));
        }
        if self.selection.only.names("eigenvectors") {
            facts.extend(self.basis(part, view));
        }
        if self.selection.has("critical_graph") {
            let (nodes, edges) = (component.critical_nodes(), component.critical_edges());
            let nodes = fitting(width, |most| node_list(instance, &nodes, most));
            let edges = fitting(width, |most| edge_list(instance, &edges, most));
            facts.extend([("critical nodes", nodes), ("critical edges", edges)]);
        }
        for threshold in part.thresholds() {
            // It goes on from the threshold's value, if that is shown.
            let (name, words) = (threshold.entry.quantity.name(), threshold.in_words());
            match facts.iter().position(|fact| fact.0 == name) {
                Some(place) => facts.insert(place + 1, ("", words)),
                None => {
                    let value = self.in_words(part.value(threshold.entry.quantity), view);
                    facts.extend([(name, value), ("", words)]);
                }
            }
        }
        if self.is_brief(view)
            && let Some((claim, bound)) = best_bound(&part.verdicts())
        {
            let (id, source) = (claim.id(), claim.source().unwrap_or_default());
            let text = format!("transient <= {}, by {id} ({source})", within(bound, 32));
            facts.push(("best bound", text));
        }
        facts
    }

    fn by_node(
        &self,
        node: impl Fn(usize) -> usize,
        entries: &[impl ToString],
        width: usize,
    ) -> String {
        let entry = |place: usize| {
            let name = node_name(self.instance, node(place));
            format!("{name}: {}", entries[place].to_string())
        };
        fitting(width, |most| listed((0..entries.len()).map(entry), most))
    }

    /// The nodes grouped by cycle time, fastest first.
    pub(super) fn say_cycle_times(&self, view: &View) -> Said<'_> {
        if self.selection.scope != Scope::Named && self.analysis.is_irreducible() {
            return None;
        }
        let (semiring, width) = (self.instance.semiring(), self.width(view));
        let digits = view.digits.max(width / 2);
        let mut groups: BTreeMap<Number, Vec<usize>> = BTreeMap::new();
        for (node, time) in self.analysis.cycle_time().iter().enumerate() {
            groups.entry(semiring.signed(time)).or_default().push(node);
        }
        let text = fitting(width, |most| {
            let group = |(time, nodes): (&Number, &Vec<usize>)| {
                let nodes = match nodes.len() <= most {
                    true => node_list(self.instance, nodes, most),
                    false => counted(nodes.len(), "node"),
                };
                format!("{} at {nodes}", within(&semiring.signed(time), digits))
            };
            let mut texts: Vec<String> = groups.iter().rev().take(most).map(group).collect();
            texts.extend((groups.len() > most).then(|| counted(groups.len() - most, "more value")));
            texts.join("; ")
        });
        Some(vec![fact("cycle time", text)])
    }
}

/// The node that settles last, and why it does.
fn why_last(settling: &Settling, name: &dyn Fn(usize) -> String) -> String {
    let cycle = |cycle: &Cycle| {
        let (mean, first) = (within(&cycle.mean, 11), name(cycle.nodes[0]));
        let names: Vec<String> = cycle.nodes.iter().take(9).map(|&node| name(node)).collect();
        match format!("{} → {first}", names.join(" → ")) {
            _ if names.len() == 1 => format!("the loop at {first} (mean {mean})"),
            text if text.chars().count() <= 24 => format!("the cycle {text} (mean {mean})"),
            _ => format!(
                "a cycle of {} through {first} (mean {mean})",
                counted(cycle.nodes.len(), "edge")
            ),
        }
    };
    let cause = match &settling.cause {
        Cause::Overtaking { faster, slower } => {
            format!(", when {} overtakes {}", cycle(faster), cycle(slower))
        }
        Cause::Arrival { cycle: source } => {
            format!(", when the rhythm of {} reaches it", cycle(source))
        }
        Cause::Start => ", when the start values have passed through".to_owned(),
        _ => String::new(),
    };
    format!("node {}{cause}", name(settling.node))
}
