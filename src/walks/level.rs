//! A part of a graph, with its weights written as slacks.
//!
//! Let ρ be the largest cycle mean, and u a potential for which every slack u_i − (A_ij − ρ + u_j)
//! is at least 0. A walk from i to j then weighs ℓ·ρ + u_i − u_j minus its slacks, so heaviest walks
//! become cheapest ones, and the critical cycles are those of edges without slack.

use super::Walk;
use super::closed::shortest_cycle;
use crate::algebra::Semiring;
use crate::budget::Budget;
use crate::graph::{Digraph, NONE, distances};
use crate::spectral::{CriticalGraph, NormalForm, Spectrum};
use crate::{Error, Instance, Number};

/// The part of `instance` that `from` reaches through nodes that are `allowed`. The other nodes
/// stay, without edges, so that all keep their numbers.
pub(super) fn reached_part(
    instance: &Instance,
    from: usize,
    allowed: impl Fn(usize) -> bool,
) -> Result<Instance, Error> {
    let graph = instance.graph();
    let open = |tail, edge| allowed(tail) && allowed(graph.head(edge));
    let distance = distances(&graph.filter_edges(open).graph, from);
    let part = graph.filter_edges(|tail, edge| distance[tail] != NONE && open(tail, edge));
    let weights = instance.weights().select(&part.origins);
    Instance::from_scaled(
        part.graph,
        weights,
        instance.scale().clone(),
        Semiring::MaxPlus,
    )
    .with_start(
        (0..graph.node_count())
            .map(|node| instance.start(node))
            .collect(),
    )
}

/// A cycle of the largest mean, and that mean.
pub(crate) fn critical_cycle(instance: &Instance) -> Result<Option<(Walk, Number)>, Error> {
    let Some(level) = Level::of(instance) else {
        return Ok(None);
    };
    let node = level.parts.components[0].nodes[0] as usize;
    Ok(shortest_cycle(&level.critical, node)?.map(|cycle| (cycle, level.rho)))
}

/// The slacks and the critical graph of an instance that has a cycle.
pub(super) struct Level {
    pub(super) rho: Number,
    /// The factor that makes slacks and potentials integers.
    scale: Number,
    normal: NormalForm,
    pub(super) parts: CriticalGraph,
    /// All nodes, and the edges of the cycles of mean `rho`.
    pub(super) critical: Digraph,
}

impl Level {
    /// `None` if `instance` has no cycle.
    pub(super) fn of(instance: &Instance) -> Option<Level> {
        let (graph, weights) = (instance.graph(), instance.weights());
        let certificate =
            Spectrum::of(graph, weights, &mut Budget::new(u64::MAX)).certificate(graph, weights)?;
        let normal = NormalForm::new(graph, weights, certificate);
        let parts = CriticalGraph::new(graph, &normal.weights);
        let ends: Vec<(u32, u32)> = parts
            .edges()
            .map(|(tail, head)| (tail as u32, head as u32))
            .collect();
        Some(Level {
            rho: normal.mean.over(instance.scale()),
            scale: normal.mean.denominator().times(instance.scale()),
            critical: Digraph::from_edges(graph.node_count(), &ends),
            normal,
            parts,
        })
    }

    /// The slack of an edge, times `scale`.
    pub(super) fn slack(&self, edge: usize) -> Number {
        self.normal.weights.get(edge).negated()
    }

    /// What it costs, in the unit of the slacks, to end at `node` and gain `weight` there.
    pub(super) fn ending(&self, node: usize, weight: &Number) -> Number {
        self.normal
            .potential
            .get(node)
            .minus(&weight.times(&self.scale))
    }

    /// The weight, less the rate for each edge, of a walk from `node` whose slacks and ending add up
    /// to `cost`.
    pub(super) fn gain(&self, node: usize, cost: &Number) -> Number {
        self.normal
            .potential
            .get(node)
            .minus(cost)
            .over(&self.scale)
    }

    pub(super) fn is_critical(&self, node: usize) -> bool {
        self.parts.is_critical.get(node) == Some(&true)
    }

    /// The cyclicity of the critical component of `node`, if it is critical.
    pub(super) fn cyclicity(&self, node: usize) -> Option<usize> {
        let node = u32::try_from(node).ok()?;
        let component = self
            .parts
            .components
            .iter()
            .find(|part| part.nodes.binary_search(&node).is_ok())?;
        Some(component.cyclicity as usize)
    }
}
