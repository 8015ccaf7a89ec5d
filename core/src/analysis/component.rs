//! One strongly connected component, as an irreducible system of its own.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::Options;
use crate::Error;
use crate::algebra::{Instance, Integers, Number, Semiring, Value};
use crate::budget::{Budget, Interrupt, work};
use crate::claims::Quantity;
use crate::dynamics::Ceilings;
use crate::graph::{ALWAYS_EXACT, Components, CycleLengths, Digraph};
use crate::spectral::{Certificate, CriticalGraph, NormalForm, Subordinate, max_cycle_mean};

/// An irreducible system: a strongly connected component with an edge, and its part of the vector.
///
/// All its values describe the max-plus system, which for a min-plus instance is the negated one.
/// Nodes are indices of the whole instance. Each quantity is computed once, when first asked for.
pub struct Component<'a> {
    pub(super) instance: &'a Instance,
    pub(super) nodes: Vec<usize>,
    pub(super) graph: Cow<'a, Digraph>,
    /// Multiplied by the scale of the instance.
    pub(super) weights: Cow<'a, Integers>,
    pub(super) certificate: Certificate,
    pub(super) budget: u64,
    interrupt: Option<Interrupt>,
    strict: bool,
    /// `N` and `rho`, which every report has.
    basics: [OnceLock<Value>; 2],
    /// Boxed, as a large graph can have very many components of which only the mean is wanted.
    cache: OnceLock<Box<Cache>>,
}

/// The values so far, and the results that several quantities use.
#[derive(Default)]
pub(super) struct Cache {
    values: OnceLock<Box<[OnceLock<Box<Value>>; Quantity::COUNT]>>,
    spectral: OnceLock<Arc<Spectral>>,
    free: OnceLock<Subgraph>,
    pub(super) cycle_lengths: OnceLock<CycleLengths>,
    pub(super) transient_and_period: OnceLock<(Value, Value)>,
    pub(super) ceilings: OnceLock<Ceilings>,
    pub(super) hartmann_arguelles: OnceLock<Subordinate>,
    pub(super) cycle_threshold: OnceLock<Subordinate>,
    pub(super) csr_star: OnceLock<Option<Integers>>,
}

/// A subgraph with its weights.
pub(super) struct Subgraph {
    pub(super) graph: Digraph,
    pub(super) weights: Integers,
}

/// The critical graph, and the normal form of the eigenvector of its first node.
pub(super) struct Spectral {
    pub(super) critical: CriticalGraph,
    pub(super) form: NormalForm,
}

impl<'a> Component<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        parts: &Components,
        id: usize,
        options: &Options,
    ) -> Result<Component<'a>, Error> {
        let nodes: Vec<usize> = parts
            .members(id)
            .iter()
            .map(|&node| node as usize)
            .collect();
        let (graph, weights) = if parts.count() == 1 {
            (
                Cow::Borrowed(instance.graph()),
                Cow::Borrowed(instance.weights()),
            )
        } else {
            let part = parts.extract(instance.graph(), id);
            (
                Cow::Owned(part.graph),
                Cow::Owned(instance.weights().select(&part.origins)),
            )
        };
        let certificate = max_cycle_mean(&graph, &weights, options.method, &mut options.budget()).ok_or_else(|| {
            Error::OverBudget(format!(
                "the chosen method does not finish within the budget on the component of node {}, which has {} nodes \
                 and {} edges; raise the budget, or use Howard's method",
                nodes[0] + 1,
                graph.node_count(),
                graph.edge_count(),
            ))
        })?;
        Ok(Component {
            instance,
            nodes,
            graph,
            weights,
            certificate,
            budget: options.budget,
            interrupt: options.interrupt.clone(),
            strict: false,
            basics: Default::default(),
            cache: OnceLock::new(),
        })
    }

    /// The same component with a strict budget, and nothing computed yet but its critical graph.
    #[doc(hidden)]
    pub fn with_budget(&self, budget: u64) -> Component<'_> {
        let cache = Cache {
            spectral: self.shared_spectral().clone().into(),
            ..Cache::default()
        };
        Component {
            instance: self.instance,
            nodes: self.nodes.clone(),
            graph: Cow::Borrowed(&self.graph),
            weights: Cow::Borrowed(&self.weights),
            certificate: self.certificate.clone(),
            budget,
            interrupt: self.interrupt.clone(),
            strict: true,
            basics: Default::default(),
            cache: Box::new(cache).into(),
        }
    }

    /// The budget for one quantity.
    pub(super) fn fresh_budget(&self) -> Budget {
        let mut budget = Budget::until(self.budget, self.interrupt.clone());
        budget.strict = self.strict;
        budget
    }

    #[doc(hidden)]
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// Its nodes, in rising order.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// Whether it has more than 20 nodes, so that reports compute a
    /// [costly](Quantity::is_costly) quantity only when it is named.
    pub fn is_large(&self) -> bool {
        self.nodes.len() > ALWAYS_EXACT
    }

    /// The nodes on a cycle of the largest mean, in rising order.
    pub fn critical_nodes(&self) -> Vec<usize> {
        let marked = self.nodes.iter().zip(&self.spectral().critical.is_critical);
        marked
            .filter(|(_, critical)| **critical)
            .map(|(&node, _)| node)
            .collect()
    }

    /// The edges on a cycle of the largest mean, in rising order.
    pub fn critical_edges(&self) -> Vec<(usize, usize)> {
        let mut edges: Vec<_> = self
            .spectral()
            .critical
            .edges()
            .map(|(tail, head)| (self.nodes[tail], self.nodes[head]))
            .collect();
        edges.sort_unstable();
        edges
    }

    /// The nodes of each strongly connected component of the critical graph.
    pub fn critical_components(&self) -> Vec<Vec<usize>> {
        let components = self.spectral().critical.components.iter();
        components
            .map(|component| {
                component
                    .nodes
                    .iter()
                    .map(|&place| self.nodes[place as usize])
                    .collect()
            })
            .collect()
    }

    /// The u with A ⊗ u = ϱ + u that is the column of (A − ϱ)* at the first critical node, and so is
    /// 0 there. Its entries go with [`nodes`](Self::nodes).
    pub fn eigenvector(&self) -> Vec<Number> {
        self.vector_of(&self.spectral().form.potential)
    }

    /// A basis of the eigenspace: the column of (A − ϱ)* at the first node of each critical
    /// component. Each vector takes O(E log N).
    pub fn eigenbasis(&self) -> impl Iterator<Item = Vec<Number>> + '_ {
        let Spectral { critical, form } = self.spectral();
        let firsts = critical
            .components
            .iter()
            .map(|component| component.nodes[0] as usize);
        firsts.map(|node| self.vector_of(&form.eigenvector(&self.graph, node).potential))
    }

    /// The [`eigenbasis`](Self::eigenbasis), each vector shifted so that its largest entry is 0.
    /// It is `None` if so many vectors take more than the budget.
    pub fn eigenvectors(&self) -> Option<impl Iterator<Item = Vec<Number>> + '_> {
        let others = self.eigenspace_dimension() as u64 - 1;
        let is_affordable = (self.fresh_budget()).afford(work([200, others, self.graph.size()]));
        let shifted = self.eigenbasis().map(|vector| {
            let largest = vector.iter().fold(&Number::NEG_INF, Ord::max).clone();
            vector.iter().map(|entry| entry.minus(&largest)).collect()
        });
        is_affordable.then_some(shifted)
    }

    /// The number of independent eigenvectors, which is that of the critical components.
    pub fn eigenspace_dimension(&self) -> usize {
        self.spectral().critical.components.len()
    }

    /// The component alone as a max-plus instance, with its nodes renumbered from 0.
    pub fn system(&self) -> Instance {
        let (graph, weights) = (
            self.graph.clone().into_owned(),
            self.weights.clone().into_owned(),
        );
        let system = Instance::from_scaled(
            graph,
            weights,
            self.instance.scale().clone(),
            Semiring::MaxPlus,
        );
        let system = system.with_start(self.start().collect());
        let labelled = match self.instance.labels() {
            Some(labels) => system.and_then(|system| {
                system.with_labels(
                    self.nodes
                        .iter()
                        .map(|&node| labels[node].clone())
                        .collect(),
                )
            }),
            None => system,
        };
        labelled.expect("there is one entry for each node")
    }

    #[doc(hidden)]
    pub fn rho(&self) -> Number {
        self.certificate.mean.over(self.instance.scale())
    }

    /// Its part of x(0).
    pub(super) fn start(&self) -> impl Iterator<Item = Number> + Clone + '_ {
        self.nodes.iter().map(|&node| self.instance.start(node))
    }

    /// How many units of the normal form make 1.
    pub(super) fn unit(&self) -> Number {
        self.instance
            .scale()
            .times(&self.certificate.mean.denominator())
    }

    fn vector_of(&self, potential: &Integers) -> Vec<Number> {
        let unit = self.unit();
        (0..self.nodes.len())
            .map(|place| potential.get(place).over(&unit))
            .collect()
    }

    /// Its part of x(0), in the coordinates of the normal form.
    pub(super) fn normal_start(&self) -> Vec<Number> {
        let (potential, unit) = (&self.spectral().form.potential, self.unit());
        let entries = self.start().enumerate();
        entries
            .map(|(place, entry)| entry.times(&unit).minus(&potential.get(place)))
            .collect()
    }

    /// From the scale of the instance to the user's.
    pub(super) fn unscaled(&self, weight: Number) -> Value {
        weight.over(self.instance.scale()).into()
    }

    /// From the unit of the normal form to the user's.
    pub(super) fn denormalised(&self, value: &Value) -> Value {
        let unit = self.unit();
        value.map_rising(|number| number.over(&unit))
    }

    pub(super) fn cache(&self) -> &Cache {
        self.cache.get_or_init(Box::default)
    }

    pub(super) fn cached(&self, quantity: Quantity, compute: impl FnOnce() -> Value) -> &Value {
        let empty = || Box::new([const { OnceLock::new() }; Quantity::COUNT]);
        match quantity {
            Quantity::Nodes => self.basics[0].get_or_init(compute),
            Quantity::Rho => self.basics[1].get_or_init(compute),
            _ => self.cache().values.get_or_init(empty)[quantity as usize]
                .get_or_init(|| Box::new(compute())),
        }
    }

    /// The subgraph of the free nodes.
    pub(super) fn free(&self) -> &Subgraph {
        self.cache().free.get_or_init(|| {
            let is_critical = &self.spectral().critical.is_critical;
            let free = self.graph.induced(|node| !is_critical[node]);
            Subgraph {
                weights: self.weights.select(&free.origins),
                graph: free.graph,
            }
        })
    }

    pub(super) fn spectral(&self) -> &Spectral {
        self.shared_spectral()
    }

    fn shared_spectral(&self) -> &Arc<Spectral> {
        self.cache().spectral.get_or_init(|| {
            let first = NormalForm::new(&self.graph, &self.weights, self.certificate.clone());
            let critical = CriticalGraph::new(&self.graph, &first.weights);
            let eigenvector =
                first.eigenvector(&self.graph, critical.components[0].nodes[0] as usize);
            Arc::new(Spectral {
                form: NormalForm::new(&self.graph, &self.weights, eigenvector),
                critical,
            })
        })
    }
}

impl fmt::Debug for Component<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Component")
            .field("nodes", &self.nodes)
            .field("rho", &self.rho())
            .finish_non_exhaustive()
    }
}
