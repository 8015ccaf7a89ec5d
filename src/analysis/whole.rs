//! A system as a whole: its components and its rates of growth.

use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::{Component, Options};
use crate::algebra::{Instance, Number};
use crate::budget::Budget;
use crate::graph::Components;
use crate::{Error, dynamics};

/// From this many edges on, components are worth sharing among the cores.
const PARALLEL_EDGES: usize = 20_000;

/// An instance, split into strongly connected components whose largest cycle means are known.
/// Every other quantity is computed when it is first asked for.
///
/// ```
/// use mpx::{Analysis, Instance, Options, Weight};
/// // Node 0 has a loop of weight 1 and leads to node 1, whose loop weighs 2.
/// let instance = Instance::from_rows([[1.into(), 0.into()], [Weight::NegInf, 2.into()]])?;
/// let analysis = Analysis::new(&instance, &Options::default())?;
/// assert_eq!(analysis.components().len(), 2);
/// assert_eq!(analysis.cycle_time(), [2.into(), 2.into()]);
/// # Ok::<(), mpx::Error>(())
/// ```
#[derive(Debug)]
pub struct Analysis<'a> {
    instance: &'a Instance,
    parts: Components,
    components: Vec<Component<'a>>,
}

impl<'a> Analysis<'a> {
    /// Finds the components and their means, in a few passes over the edges.
    ///
    /// # Errors
    /// Only if `options` force a method that does not finish within the budget.
    pub fn new(instance: &'a Instance, options: &Options) -> Result<Analysis<'a>, Error> {
        let parts = Components::of(instance.graph());
        let component = |id| Component::new(instance, &parts, id, options);
        let cyclic = parts.cyclic(instance.graph());
        let components: Vec<_> = if cyclic.len() > 1 && instance.edge_count() >= PARALLEL_EDGES {
            cyclic.into_par_iter().map(component).collect()
        } else {
            cyclic.into_iter().map(component).collect()
        };
        let components = components.into_iter().collect::<Result<_, _>>()?;
        Ok(Analysis {
            instance,
            parts,
            components,
        })
    }

    /// The instance that is analysed.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// Whether the graph is strongly connected and has an edge. Only then is the transient of its
    /// one component that of the whole system.
    pub fn is_irreducible(&self) -> bool {
        self.parts.count() == 1 && self.components.len() == 1
    }

    /// The components that have an edge, in the order of their first nodes.
    pub fn components(&self) -> &[Component<'a>] {
        &self.components
    }

    /// The largest cycle mean, or −∞ if there is no cycle. For a min-plus system it is in the
    /// user's sign: the least mean, or +∞.
    pub fn rho(&self) -> Number {
        let largest = self
            .components
            .iter()
            .map(Component::rho)
            .fold(Number::NEG_INF, Number::max);
        self.instance.semiring().signed(&largest)
    }

    /// The growth of each entry for each step in the long run: the largest mean among the
    /// components that its node reaches. It is in the user's sign, like [`rho`](Self::rho). O(N + E).
    pub fn cycle_time(&self) -> Vec<Number> {
        let graph = self.instance.graph();
        let mut rates = vec![Number::NEG_INF; self.parts.count()];
        for component in &self.components {
            rates[self.parts.containing(component.nodes()[0])] = component.rho();
        }
        for id in 0..rates.len() {
            let heads = self
                .parts
                .members(id)
                .iter()
                .flat_map(|&node| graph.successors(node as usize));
            let reached = heads
                .map(|&head| self.parts.containing(head as usize))
                .filter(|&other| other != id);
            rates[id] = reached
                .map(|other| &rates[other])
                .fold(&rates[id], Ord::max)
                .clone();
        }
        (0..graph.node_count())
            .map(|node| {
                self.instance
                    .semiring()
                    .signed(&rates[self.parts.containing(node)])
            })
            .collect()
    }
}

impl Instance {
    /// x(`time`), for any matrix and a time of any size, in the sign of [`vector`](Self::vector).
    /// The cost grows with the digits of the time, and a sparse matrix stays sparse.
    ///
    /// ```
    /// use mpx::{BigUint, Instance, Options};
    /// let instance = Instance::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
    /// let state = instance.state_at(&BigUint::from(10_u8).pow(30), &Options::default())?;
    /// assert_eq!(state[1].to_string(), "4500000000000000000000000000000");
    /// # Ok::<(), mpx::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it takes more work than the budget allows.
    pub fn state_at(&self, time: &BigUint, options: &Options) -> Result<Vec<Number>, Error> {
        Ok(self
            .states_at(&[BigInt::from(time.clone()).into()], options)?
            .concat())
    }

    /// The states at several rising times, at little more than the cost of the last.
    pub(crate) fn states_at(
        &self,
        times: &[Number],
        options: &Options,
    ) -> Result<Vec<Vec<Number>>, Error> {
        dynamics::states_at(self, times, &mut Budget::new(options.budget))
    }

    /// A ⊗ `state`.
    pub(crate) fn step(&self, state: &[Number]) -> Vec<Number> {
        dynamics::step(self, state)
    }
}
