//! The engine on an irreducible matrix in normal form.
//!
//! Its critical graph is known already, its regime does not grow, and its orbit stays within a bound.
//! So stepping needs no preparation, and mostly runs in 32 bits.

use std::sync::{Arc, OnceLock};

use super::Engine;
use crate::Error;
use crate::algebra::{Integers, Number, Value, Width, common_denominator, with_width};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::{CriticalLimits, Goal};
use crate::dynamics::recurrence::{Conditions, Contraction, Start, TimedGraph, memory_cost};
use crate::dynamics::stepping::{OnsetSearch, Periodicity, Stepping, first_repetition};
use crate::graph::Digraph;
use crate::spectral::CriticalGraph;

/// The work of the first terms for each residue, node and edge.
const TERM_WORK: u64 = 30;
/// Up to this many nodes and steps, setting up the engine costs more than the steps do.
const SMALL: u64 = 64;

/// y(n+1) = R ⊗ y(n), where R is in the normal form of an eigenvector u and
/// y(n) = x(n) − n·ϱ − u − constant. It has the transient, period and onset of x.
pub(crate) struct Irreducible<'a> {
    matrix: Arc<TimedGraph>,
    /// y(0), whose largest entry is 0 unless all are −∞.
    pub(crate) start: Start,
    critical: &'a CriticalGraph,
    /// No finite entry of any y(n), and no weight, is larger in magnitude.
    bound: Number,
}

impl<'a> Irreducible<'a> {
    /// `start` is v − u, in the unit of `weights`. O(N + E).
    ///
    /// # Errors
    /// If its denominators are too long.
    pub(crate) fn new(
        graph: &Digraph,
        weights: &Integers,
        critical: &'a CriticalGraph,
        mut start: Vec<Number>,
    ) -> Result<Irreducible<'a>, Error> {
        let nodes = graph.node_count();
        let factor =
            common_denominator(start.iter().map(Number::denominator), graph.size() as usize)?;
        if let Some(top) = start.iter().max().cloned().filter(Number::is_finite) {
            (start.iter_mut()).for_each(|entry| *entry = entry.minus(&top));
        }
        let start = Start::new(&Conditions::constant(start), &factor, nodes, 1);
        let matrix = Arc::new(TimedGraph::of_matrix(graph, &weights.scaled(&factor)));
        // No edge is positive, so no entry ever exceeds 0. Every node has an edge of weight 0, so none
        // falls below the least of y(0). If that is −∞, a walk to a finite entry can be chosen with
        // fewer than (N + 1)² edges off a critical cycle, by Wielandt's bound.
        let lowest = matrix.weights.magnitude();
        let bound = match start.is_finite {
            true => lowest.max(start.magnitude.clone()),
            false => (lowest.times(&Number::from(nodes + 1).power(2))).plus(&start.magnitude),
        };
        Ok(Irreducible {
            matrix,
            start,
            critical,
            bound,
        })
    }

    /// O(N + E).
    pub(crate) fn engine(&self) -> Engine {
        let (graph, critical) = (&self.matrix.graph, self.critical);
        let contraction = Contraction::new(self.matrix.clone(), std::iter::empty());
        // The one edge of a critical series node is critical, so its branch node is in its class.
        let classes = critical.components.iter().map(|class| {
            let branch = contraction.links[class.nodes[0] as usize].branch;
            (branch, class.cyclicity as usize)
        });
        let cycle_times = vec![Number::ZERO; contraction.branches.len()];
        let residues: u64 = critical.moduli().into_iter().map(u64::from).sum();
        let reduced = &contraction.reduced.graph;
        let moves = work([residues, reduced.size() + 60]).saturating_add(graph.size() + 60);
        Engine {
            periodicity: Periodicity::new(cycle_times, classes.collect(), Some(self.bound.clone())),
            decomposition: OnceLock::new(),
            term_work: work([TERM_WORK, moves, memory_cost(reduced)]),
            unit: Number::ONE,
            nodes: graph.node_count(),
            contraction,
        }
    }

    /// n_{A,v} and the least period. An interval of the transient may have no upper end.
    pub(crate) fn transient_and_period(&self, budget: &mut Budget) -> (Value, Value) {
        // Brent's method has the first try on a small graph. So it does where the cyclicity is long:
        // both other methods cost in proportion to that, though the orbit may repeat far sooner.
        let (graph, cyclicity) = (&self.matrix.graph, self.critical.cyclicity());
        let cyclicity = cyclicity.as_count().unwrap_or(u64::MAX);
        let steps = cyclicity.max(SMALL);
        let brent = |allowance: u64, budget: &mut Budget| {
            let (transient, period) = budget.lend(allowance, |part| {
                with_width!(Width::holding(&self.bound), T => {
                    first_repetition::<T>(&self.matrix, &self.start, &self.bound, (cyclicity, steps), part)
                })
            })?;
            Some((Value::of(transient), Value::of(period)))
        };
        let is_small = steps == SMALL && graph.node_count() as u64 <= SMALL;
        if is_small && let Some(found) = brent(budget.left() / 2, budget) {
            return found;
        }
        let engine = self.engine();
        if steps > SMALL
            && let Some(found) = brent(engine.head_start(budget.left()) / 2, budget)
        {
            return found;
        }
        let bounds = engine.search(&self.start, &Goal::LAST, budget);
        (bounds.transient(), engine.period(&bounds))
    }

    /// The least length from which every node has a heaviest walk through a critical node (Theorem 2),
    /// by its own [`engine`](Self::engine). An interval may have no upper end.
    pub(crate) fn onset(&self, engine: &Engine, budget: &mut Budget) -> Value {
        let (start, is_critical) = (&self.start, &self.critical.is_critical);
        with_width!(Width::holding(&self.bound), T => {
            let mut stepping = OnsetSearch::<T>::new(&self.matrix, start, is_critical, &self.bound);
            // Once the regime is attained, the heaviest walks through critical nodes weigh just that. So
            // a transient after that time is the onset too, and otherwise the onset is no later.
            let (least, most) = match engine.schedule(start, &Goal::LAST, &mut stepping, budget) {
                Some(bounds) if bounds.least > bounds.attained => (bounds.least, bounds.most),
                Some(bounds) => (Number::ZERO, bounds.most.max(bounds.attained)),
                None => (Number::ZERO, Number::INF),
            };
            if least.is_zero() {
                stepping.resume(budget);
            }
            let most = if stepping.is_over() { stepping.least().into() } else { most };
            Value::between(least.max(stepping.least().into()), most)
        })
    }
}

/// The period of a ring in normal form, which only rotates its `start`. O(N).
pub(crate) fn ring_period(ring: &Digraph, mut start: Vec<Number>) -> Number {
    let nodes = std::iter::successors(Some(0), |&node| Some(ring.head(node))).take(start.len());
    let mut limits = CriticalLimits::default();
    limits.add(
        0,
        nodes
            .map(|node| std::mem::replace(&mut start[node], Number::ZERO))
            .collect(),
    );
    limits.period()
}
