//! Sorts the cycles of a graph into *strata*, after Nachtigall's expansion of matrix powers.
//!
//! The first stratum is the critical graph. Removing its nodes leaves a graph with a critical graph
//! of its own, and so on until no cycle is left. Only the classes that lose a node are solved again,
//! so a stratum costs the size of its classes and not that of the graph.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::class::{Class, CriticalClass, TABLE_WORK};
use crate::algebra::Number;
use crate::budget::{Budget, work};
use crate::dynamics::recurrence::{TimedGraph, memory_cost};
use crate::graph::{Components, Digraph};

/// The cycles of the largest mean that is left.
pub(crate) struct Stratum {
    pub(crate) mean: Number,
    /// By cyclicity, then by first node.
    pub(crate) critical: Vec<CriticalClass>,
    classes: Vec<Arc<Class>>,
}

impl Stratum {
    /// The number of nodes in the classes that it lies in.
    pub(super) fn size(&self) -> u64 {
        self.classes
            .iter()
            .map(|class| class.nodes.len() as u64)
            .sum()
    }
}

/// What is left of a graph once some strata are removed, cut into its classes.
#[derive(Clone, Debug)]
pub(crate) struct Decomposition {
    /// All nodes, with those of a class together. An edge that is left leads to an earlier node,
    /// or stays in a class.
    pub(super) order: Vec<u32>,
    /// Where each node stands in `order`.
    pub(super) place: Vec<u32>,
    /// Whether each node is left.
    pub(super) alive: Vec<bool>,
    /// Each class, at its first node.
    classes: Vec<Option<Arc<Class>>>,
    /// The mean and the first node of each class that no stratum has come from yet.
    by_mean: BinaryHeap<(Number, u32)>,
    /// Bounds the potential of every class.
    pub(super) potential: Number,
}

impl Decomposition {
    /// The whole graph, with the largest mean of each of its critical.
    pub(crate) fn new(whole: &TimedGraph, budget: &mut Budget) -> Decomposition {
        let count = whole.graph.node_count();
        let nodes: Vec<u32> = (0..count as u32).collect();
        let edges: Vec<u32> = (0..whole.graph.edge_count() as u32).collect();
        let mut decomposition = Decomposition {
            order: nodes.clone(),
            place: nodes.clone(),
            alive: vec![true; count],
            classes: vec![None; count],
            by_mean: BinaryHeap::new(),
            potential: Number::ZERO,
        };
        decomposition.split(whole, &whole.graph, &nodes, &edges, budget);
        decomposition
    }

    /// Cuts a subgraph into classes, and finds their means. Its `nodes` and `edges` are given by their
    /// numbers in the whole graph, and the nodes stand together in `order`.
    fn split(
        &mut self,
        whole: &TimedGraph,
        graph: &Digraph,
        nodes: &[u32],
        edges: &[u32],
        budget: &mut Budget,
    ) {
        budget.charge(work([TABLE_WORK, graph.size() + 20, memory_cost(graph)]));
        let parts = Components::of(graph);
        let mut place = self.place[nodes[0] as usize];
        let rename = |items: &[u32], names: &[u32]| -> Vec<u32> {
            items.iter().map(|&item| names[item as usize]).collect()
        };
        for id in 0..parts.count() {
            let members = parts.members(id);
            for node in members.iter().map(|&member| nodes[member as usize]) {
                (self.order[place as usize], self.place[node as usize]) = (node, place);
                place += 1;
            }
            if !parts.has_cycle(graph, id) {
                continue;
            }
            let part = parts.extract(graph, id);
            let (nodes, edges) = (rename(members, nodes), rename(&part.origins, edges));
            let own = TimedGraph {
                graph: part.graph,
                weights: whole.weights.select(&edges),
                tokens: rename(&edges, &whole.tokens),
            };
            let class = Class::new(own, nodes, edges, budget);
            let (certificate, first) = (&class.certificate, class.nodes[0]);
            self.potential = (certificate.potential.magnitude()).max(self.potential.clone());
            self.by_mean.push((certificate.mean.clone(), first));
            self.classes[first as usize] = Some(class.into());
        }
    }

    /// The `nodes`, sorted as in `order`.
    pub(super) fn in_order(&self, mut nodes: Vec<u32>) -> Vec<u32> {
        (nodes.iter_mut()).for_each(|node| *node = self.place[*node as usize]);
        nodes.sort_unstable();
        (nodes.iter_mut()).for_each(|place| *place = self.order[*place as usize]);
        nodes
    }

    /// Every class that is left.
    pub(crate) fn classes(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().flatten().map(Arc::as_ref)
    }

    /// For each node, (a, b) such that a walk to it is at most a·d + b·(d − 1) long if it repeats no
    /// node with the same residue modulo d.
    pub(super) fn approaches(&self, whole: &TimedGraph) -> Vec<(u64, u64)> {
        let larger = |x: (u64, u64), y: (u64, u64)| (x.0.max(y.0), x.1.max(y.1));
        let mut bounds = vec![(0, 0); self.order.len()];
        // Tails come before their heads here, so all ways into a class are known when its turn comes.
        for (nodes, class) in Vec::from_iter(self.parts(&self.order)).into_iter().rev() {
            let nodes = nodes.iter().map(|&node| node as usize);
            let (a, b) = nodes.clone().map(|node| bounds[node]).fold((0, 0), larger);
            // Within a class of k nodes, such a walk has fewer than k·d edges.
            let most = class.map_or(0, |class| u64::from(class.own.most_tokens()));
            let own = (a + most * (nodes.len() as u64 - 1), b + most);
            for edge in nodes.clone().flat_map(|node| whole.graph.out_edges(node)) {
                let head = &mut bounds[whole.graph.head(edge)];
                *head = larger(*head, (own.0 + u64::from(whole.tokens[edge]), own.1));
            }
            nodes.for_each(|node| bounds[node] = own);
        }
        bounds
    }

    /// Cuts `nodes`, which are in order and hold whole classes, into classes and single nodes.
    pub(super) fn parts<'a>(
        &'a self,
        mut nodes: &'a [u32],
    ) -> impl Iterator<Item = (&'a [u32], Option<&'a Class>)> {
        std::iter::from_fn(move || {
            let class = self.classes[*nodes.first()? as usize].as_deref();
            let part = nodes.split_off(..class.map_or(1, |class| class.nodes.len()))?;
            Some((part, class))
        })
    }

    /// The next stratum, which stays in the graph until it is [removed](Self::remove).
    pub(crate) fn next_stratum(&mut self, budget: &mut Budget) -> Option<Stratum> {
        let mut classes: Vec<Arc<Class>> = Vec::new();
        while let Some((mean, first)) = self.by_mean.peek()
            && (classes.first()).is_none_or(|class| class.certificate.mean == *mean)
        {
            // A class that nobody asks about any more has been taken out as a whole.
            if self.alive[*first as usize] {
                classes.extend(self.classes[*first as usize].clone());
            }
            self.by_mean.pop();
        }
        let critical = classes.iter().flat_map(|class| class.critical(budget));
        let mut critical: Vec<CriticalClass> = critical.collect();
        critical.sort_unstable_by_key(|component| (component.cyclicity, component.nodes[0]));
        Some(Stratum {
            mean: classes.first()?.certificate.mean.clone(),
            critical,
            classes,
        })
    }

    /// Takes the nodes of a stratum out of the graph.
    pub(super) fn remove(&mut self, whole: &TimedGraph, stratum: &Stratum, budget: &mut Budget) {
        let critical = stratum.critical.iter().flat_map(|part| &part.nodes);
        critical.for_each(|&node| self.alive[node as usize] = false);
        for class in &stratum.classes {
            self.classes[class.nodes[0] as usize] = None;
            let alive = |node: usize| self.alive[class.nodes[node] as usize];
            if (0..class.nodes.len()).any(alive) {
                let graph = &class.own.graph;
                let rest = graph.filter_edges(|tail, edge| alive(tail) && alive(graph.head(edge)));
                let edges = rest.origins.iter().map(|&edge| class.edges[edge as usize]);
                let edges: Vec<u32> = edges.collect();
                self.split(whole, &rest.graph, &class.nodes, &edges, budget);
            }
        }
    }

    /// The class of each node, if it is in one.
    pub(super) fn containing(&self) -> Vec<Option<&Class>> {
        let mut classes = vec![None; self.order.len()];
        for (nodes, class) in self.parts(&self.order) {
            nodes
                .iter()
                .for_each(|&node| classes[node as usize] = class);
        }
        classes
    }

    /// For each node of a graph that has lost nothing yet, the class of the largest mean that it
    /// reaches. Of equals, that is its own.
    pub(crate) fn fastest(&self, graph: &Digraph) -> Vec<Option<&Class>> {
        let mut fastest: Vec<Option<&Class>> = vec![None; graph.node_count()];
        for (nodes, mut best) in self.parts(&self.order) {
            let heads = (nodes.iter()).flat_map(|&node| graph.successors(node as usize));
            for other in heads.filter_map(|&head| fastest[head as usize]) {
                if best.is_none_or(|best| best.certificate.mean < other.certificate.mean) {
                    best = Some(other);
                }
            }
            nodes.iter().for_each(|&node| fastest[node as usize] = best);
        }
        fastest
    }
}
