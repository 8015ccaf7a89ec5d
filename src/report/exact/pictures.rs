//! The graph with its critical part marked, and a chart of the orbit or of a CSR threshold.

use super::findings::Report;
use crate::report::html::{Orbit, bounds};
use crate::report::network::{Network, marks};
use crate::report::wording::{label, node_name};
use crate::{Component, Number, Quantity};

/// The most CSR thresholds that get a chart.
const CHARTED: usize = 3;

impl Report<'_> {
    /// The figures at the top of a page. They compute what they need, if the selection has not.
    pub(super) fn figures(&self) -> Vec<String> {
        let mut figures = vec![self.drawing().figure()];
        for part in self.notable_parts(1) {
            figures.extend(
                part.thresholds()
                    .take(CHARTED)
                    .map(|threshold| threshold.figure()),
            );
        }
        // The orbit from v does not show a threshold of the powers of A.
        if figures.len() == 1 || self.selection.is_about(Quantity::Transient) {
            figures.push(self.orbit());
        }
        figures
    }

    /// Those of the largest component that sets the rate.
    fn critical_nodes(&self) -> Vec<usize> {
        let components = self.analysis.components().iter();
        let fastest = components.max_by_key(|component| (component.rho(), component.nodes().len()));
        fastest.map(Component::critical_nodes).unwrap_or_default()
    }

    /// The graph in the user's sign, with what is critical in its component marked.
    pub(super) fn drawing(&self) -> Network<'_> {
        let (instance, graph) = (self.instance, self.instance.graph());
        let critical = self
            .analysis
            .components()
            .iter()
            .flat_map(Component::critical_edges);
        let critical = critical.filter_map(|(tail, head)| graph.find_edge(tail, head));
        let scope = match self.analysis.is_irreducible() {
            true => "",
            false => " in its own component",
        };
        let mut legend = "An arrow i → j means that i waits for j.".to_owned();
        if !self.is_acyclic() {
            legend += &format!(" What is critical{scope} is orange.");
        }
        Network {
            nodes: graph.node_count(),
            edges: graph.edges().collect(),
            marked: marks(graph.edge_count(), critical),
            // One component's surroundings say more than the bare cycles of many.
            focus: self.critical_nodes(),
            name: Box::new(|node| label(instance.labels(), node)),
            weight: Box::new(|edge| {
                (
                    instance.semiring().signed(&instance.edge_weight(edge)),
                    0.into(),
                )
            }),
            notation: Default::default(),
            is_min_plus: self.is_min_plus(),
            legend,
            caption: format!("rho = {}; bold is critical{scope}", self.analysis.rho()),
        }
    }

    fn orbit(&self) -> String {
        let (instance, analysis) = (self.instance, self.analysis);
        let signed = |entry: &Number| instance.semiring().signed(entry);
        let signed = |state: &Vec<Number>| state.iter().map(signed).collect();
        let orbit = Orbit {
            rates: &analysis.cycle_time(),
            name: &|node| node_name(instance, node),
            marked: &self.critical_nodes(),
            last: analysis.settling().map(|settling| settling.node),
            transient: &analysis.transient(),
            period: &analysis.period(),
            states_at: &|steps| {
                let states = instance.states_at(steps, analysis.options())?;
                Ok(states.iter().map(signed).collect())
            },
            axes: ["step n", "x(n) − n · rate"],
            onset: "transient",
            caption: "The orbit, each node less its own rate.",
            // The bounds speak of a component, so they are marked only if that is the whole system.
            bounds: (self.only_part().as_ref()).map_or(Vec::new(), bounds::on_transient),
        };
        orbit.figure()
    }
}
