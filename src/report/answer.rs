//! What leads every report: the rate, the transient and the period of the whole system.

use std::collections::BTreeMap;

use super::escape::shortened;
use super::findings::Report;
use super::part::Part;
use super::selection::{Field, Scope};
use super::terminal::fitting;
use super::wording::{edge_list, headline, listed, node_list, node_name, within};
use crate::plural::counted;
use crate::{Cause, Cycle, Number, Quantity, Settling};

/// Named results in words. A list is cut to fit the width that was given for it.
pub(super) type Facts = Vec<(&'static str, String)>;

impl Report<'_> {
    /// The selected results of the whole system.
    pub(super) fn answer(&self, width: usize) -> Facts {
        let digits = self.digits(width);
        let mut facts = vec![("rate (rho)", headline(&self.analysis.rho().into(), digits))];
        for quantity in [Quantity::Transient, Quantity::Period] {
            let value = self.whole(quantity);
            facts.extend(value.map(|value| (quantity.name(), headline(&value, digits))));
        }
        let (analysis, selection) = (self.analysis, self.selection);
        if selection.has(Field::Eigenvector) {
            facts.push((
                "eigenvector",
                self.by_node(|node| node, &analysis.eigenvector(), width),
            ));
        }
        if selection.has(Field::CycleTime)
            && (selection.scope == Scope::Named || !analysis.is_irreducible())
        {
            facts.push(("cycle time", self.cycle_times(width)));
        }
        if selection.has(Field::NodeTransients) {
            let text = self.by_node(|node| node, &analysis.node_transients(), width);
            facts.push(("node transients", text));
        }
        if selection.scope != Scope::Named {
            facts.extend(
                self.last_to_settle(width)
                    .map(|text| ("settles last", text)),
            );
        }
        if let Some(worst) = &self.worst {
            facts.push(("worst transient", headline(&worst.transient, digits)));
            facts.push((
                "worst start",
                self.by_node(|node| node, &worst.start, width),
            ));
        }
        facts
    }

    /// The node that becomes periodic last, and why, if the transient is known and not 0.
    fn last_to_settle(&self, width: usize) -> Option<String> {
        let settling = self.analysis.settling()?;
        let name = |node| shortened(&node_name(self.instance, node), width / 3);
        Some(format!("node {}", why_last(&settling, &name)))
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
        if self.selection.has(Field::Eigenvector) && !is_whole {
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
                let nodes = match nodes.len() <= most {
                    true => node_list(self.instance, nodes, most),
                    false => counted(nodes.len(), "node"),
                };
                format!(
                    "{} at {nodes}",
                    within(&semiring.signed(time), self.digits(width / 2))
                )
            };
            let mut texts: Vec<String> = groups.iter().rev().take(most).map(group).collect();
            texts.extend((groups.len() > most).then(|| counted(groups.len() - most, "more value")));
            texts.join("; ")
        })
    }
}

/// The name of the node that settles last, and why it does.
pub(super) fn why_last(settling: &Settling, name: &dyn Fn(usize) -> String) -> String {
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
    format!("{}{cause}", name(settling.node))
}
