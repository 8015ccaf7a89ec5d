//! A system as a whole: its components and its rates of growth.

use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::{Component, Options, Orbit, Settling, Starts, WorstStart};
use crate::Error;
use crate::algebra::{Instance, Number, Value};
use crate::claims::Quantity;
use crate::graph::Components;

/// From this many edges on, components are worth sharing among the cores.
const PARALLEL_EDGES: usize = 20_000;

/// An instance, split into strongly connected components whose largest cycle means are known.
/// Every other quantity is computed when it is first asked for.
///
/// ```
/// use mpx_core::{Analysis, Instance, Options, Weight};
/// // Node 0 has a loop of weight 1 and leads to node 1, whose loop weighs 2.
/// let instance = Instance::from_rows([[1.into(), 0.into()], [Weight::NegInf, 2.into()]])?;
/// let analysis = Analysis::new(&instance, &Options::default())?;
/// assert_eq!(analysis.components().len(), 2);
/// assert_eq!(analysis.cycle_time(), [2.into(), 2.into()]);
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Analysis<'a> {
    instance: &'a Instance,
    parts: Components,
    components: Vec<Component<'a>>,
    options: Options,
    orbit: OnceLock<Box<Orbit>>,
    pub(super) matrix_transient: OnceLock<Box<Value>>,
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
            options: options.clone(),
            orbit: OnceLock::new(),
            matrix_transient: OnceLock::new(),
        })
    }

    /// The instance that is analysed.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The settings that it was made with.
    pub fn options(&self) -> &Options {
        &self.options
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

    /// The least n from which each entry of x, along each residue modulo the [period](Self::period), is
    /// an arithmetic progression or −∞ throughout. It can be far above or below the transients of the
    /// components. The cost grows with its digits.
    ///
    /// ```
    /// use mpx_core::{Analysis, Instance, Options, Weight};
    /// // Node 0 follows its own loop until that of node 1 has made up the 1000.
    /// let instance = Instance::from_rows([[0.into(), (-1000).into()], [Weight::NegInf, 1.into()]])?;
    /// let analysis = Analysis::new(&instance, &Options::default())?;
    /// assert_eq!(analysis.transient().to_string(), "1001");
    /// assert_eq!(analysis.settling().map(|settling| settling.node), Some(0));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn transient(&self) -> Value {
        self.of_whole(Quantity::Transient, Orbit::transient)
    }

    /// The least q for which each entry of x, along each residue modulo q, ends as an arithmetic
    /// progression or as −∞.
    pub fn period(&self) -> Value {
        self.of_whole(Quantity::Period, Orbit::period)
    }

    fn of_whole(&self, quantity: Quantity, measure: impl Fn(&Orbit) -> Value) -> Value {
        match self.is_irreducible() {
            true => self.components[0].value(quantity).clone(),
            false => measure(self.orbit()),
        }
    }

    /// The transient of each node alone.
    pub fn node_transients(&self) -> Vec<Value> {
        self.orbit().node_transients()
    }

    /// The node that settles last, and why. `None` if the transient is 0 or not exact. Each call
    /// searches for the cause anew.
    pub fn settling(&self) -> Option<Settling> {
        self.orbit().settling()
    }

    /// A u with `u_i + χ_i = max (A[i][j] + u_j)` over the j of the same [cycle time](Self::cycle_time) χ.
    /// It is infinite just where χ is, and like χ it is in the user's sign.
    pub fn eigenvector(&self) -> Vec<Number> {
        let mut vector = match self.is_irreducible() {
            true => self.components[0].eigenvector(),
            false => self.orbit().eigenvector(self.instance),
        };
        (vector.iter_mut()).for_each(|entry| *entry = self.instance.semiring().signed(entry));
        vector
    }

    /// The longest transient over a set of starts, and a start that has it. The starts run on all
    /// cores and share one budget. Each call searches anew.
    ///
    /// # Errors
    /// If the disturbance is negative or the vector is not finite; if the constraints have another
    /// size or other names, are not irreducible, or cannot all be met.
    pub fn worst_start(&self, starts: &Starts) -> Result<WorstStart, Error> {
        self.orbit().worst_start(starts, self.instance.labels())
    }

    fn orbit(&self) -> &Orbit {
        (self.orbit).get_or_init(|| Box::new(Orbit::of(self.instance, &self.options)))
    }
}

impl Instance {
    /// x(`time`), for any matrix and a time of any size, in the sign of [`vector`](Self::vector).
    /// The cost grows with the digits of the time, and a sparse matrix stays sparse.
    ///
    /// ```
    /// use mpx_core::{BigUint, Instance, Options};
    /// let instance = Instance::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
    /// let state = instance.state_at(&BigUint::from(10_u8).pow(30), &Options::default())?;
    /// assert_eq!(state[1].to_string(), "4500000000000000000000000000000");
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it takes more work than the budget allows.
    pub fn state_at(&self, time: &BigUint, options: &Options) -> Result<Vec<Number>, Error> {
        Ok(self
            .states_at(&[BigInt::from(time.clone()).into()], options)?
            .concat())
    }

    /// [`state_at`](Self::state_at) for several times, in any order, at little more than the cost of one.
    ///
    /// # Errors
    /// If it takes more work than the budget allows.
    pub fn orbit(&self, times: &[BigUint], options: &Options) -> Result<Vec<Vec<Number>>, Error> {
        let times: Vec<Number> = times
            .iter()
            .map(|time| BigInt::from(time.clone()).into())
            .collect();
        let mut rising = times.clone();
        rising.sort_unstable();
        let states = self.states_at(&rising, options)?;
        Ok(times
            .iter()
            .map(|time| states[rising.partition_point(|other| other < time)].clone())
            .collect())
    }

    /// The states at several rising times, at little more than the cost of the last.
    #[doc(hidden)]
    pub fn states_at(
        &self,
        times: &[Number],
        options: &Options,
    ) -> Result<Vec<Vec<Number>>, Error> {
        Orbit::of(self, options).states_at(times)
    }

    /// A ⊗ `state`. O(N + E).
    pub(crate) fn step(&self, state: &[Number]) -> Vec<Number> {
        let graph = self.graph();
        let offer = |edge: usize| self.edge_weight(edge).plus(&state[graph.head(edge)]);
        let entry = |node: usize| {
            graph
                .out_edges(node)
                .map(offer)
                .fold(Number::NEG_INF, Number::max)
        };
        (0..graph.node_count()).map(entry).collect()
    }
}
