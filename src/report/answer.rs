//! What leads every report: the rate, the transient and the period of the whole system.

use std::collections::BTreeMap;

use super::findings::{Part, Report};
use super::selection::{Field, Scope};
use super::terminal::fitting;
use super::wording::{edge_list, headline, listed, node_list, node_name};
use crate::plural::counted;
use crate::{Number, Quantity, Value};

/// Named results in words. A list is cut to fit the width that was given for it.
pub(super) type Facts = Vec<(&'static str, String)>;

impl Report<'_> {
    /// A selected quantity of the whole system, if the whole has it.
    pub(super) fn whole(&self, quantity: Quantity) -> Option<Value> {
        let selected = self.selection.quantities.contains(&quantity);
        selected.then(|| self.analysis.value(quantity)).flatten()
    }

    /// The selected results of the whole system.
    pub(super) fn answer(&self, width: usize) -> Facts {
        let digits = self.digits(width);
        let mut facts = vec![("rate (rho)", headline(&self.analysis.rho().into(), digits))];
        for quantity in [Quantity::Transient, Quantity::Period] {
            let value = self.whole(quantity);
            facts.extend(value.map(|value| (quantity.name(), headline(&value, digits))));
        }
        if self.selection.has(Field::CycleTime) && !self.analysis.is_irreducible() {
            facts.push(("cycle time", self.cycle_times(width)));
        }
        facts
    }

    /// The selected results of one component that the answer does not already give.
    pub(super) fn details(&self, part: &Part<'_>, width: usize) -> Facts {
        let (instance, component) = (self.instance, part.component);
        let is_whole = self.analysis.is_irreducible();
        let mut facts = Facts::new();
        for &quantity in self.selection.columns() {
            if quantity != Quantity::Nodes && !(is_whole && quantity.is_of_whole_system()) {
                let text = headline(part.value(quantity), self.digits(width));
                facts.push((quantity.name(), text));
            }
        }
        if self.selection.has(Field::Eigenvector) {
            let entries = component.eigenvector();
            let text = self.by_node(|place| part.nodes()[place], &entries, width);
            facts.push(("eigenvector", text));
        }
        if self.selection.has(Field::CriticalGraph) {
            let (nodes, edges) = (component.critical_nodes(), component.critical_edges());
            let nodes = fitting(width, |most| node_list(instance, &nodes, most));
            let edges = fitting(width, |most| edge_list(instance, &edges, most));
            facts.extend([("critical nodes", nodes), ("critical edges", edges)]);
        }
        facts
    }

    /// A number that was asked for by name has all its digits.
    fn digits(&self, width: usize) -> usize {
        match self.selection.scope {
            Scope::Named => usize::MAX,
            _ => width,
        }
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
    fn cycle_times(&self, width: usize) -> String {
        let semiring = self.instance.semiring();
        let mut groups: BTreeMap<Number, Vec<usize>> = BTreeMap::new();
        for (node, time) in self.analysis.cycle_time().iter().enumerate() {
            groups.entry(semiring.signed(time)).or_default().push(node);
        }
        fitting(width, |most| {
            let group = |(time, nodes): (&Number, &Vec<usize>)| {
                let nodes = node_list(self.instance, nodes, most);
                format!("{} at {nodes}", semiring.signed(time))
            };
            let mut texts: Vec<String> = groups.iter().rev().take(most).map(group).collect();
            texts.extend((groups.len() > most).then(|| counted(groups.len() - most, "more value")));
            texts.join("; ")
        })
    }
}
