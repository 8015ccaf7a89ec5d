//! One stratum of a graph, with the weights of what is left written as losses.
//!
//! Let ρ be the largest cycle mean, and u a potential for which every loss u_i − (A_ij − ρ + u_j) is
//! at least 0. A walk from i to j then weighs ℓ·ρ + u_i − u_j minus its losses, so heaviest walks
//! become cheapest ones, and the critical cycles are those of edges that lose nothing.

use std::sync::Arc;

use super::Walk;
use super::closed::shortest_cycle;
use crate::algebra::Semiring;
use crate::dynamics::{Strata, Stratum};
use crate::graph::{Digraph, NONE, distances};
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
pub fn critical_cycle(instance: &Instance) -> Result<Option<(Walk, Number)>, Error> {
    let Some(level) = Level::of(instance) else {
        return Ok(None);
    };
    let node = level.components().map(|nodes| nodes[0]).min().unwrap_or(0);
    Ok(shortest_cycle(&level.critical, node as usize)?.map(|cycle| (cycle, level.rho)))
}

/// The losses and the critical graph of one stratum.
pub(super) struct Level {
    pub(super) rho: Number,
    /// The factor that makes losses and potentials integers.
    scale: Number,
    /// −∞ at the nodes that are gone, whose edges lose +∞.
    potential: Vec<Number>,
    losses: Vec<Number>,
    stratum: Arc<Stratum>,
    /// The critical component of each node, or [`NONE`].
    parts: Vec<u32>,
    /// All nodes, and the edges of the cycles of mean `rho`.
    pub(super) critical: Digraph,
}

impl Level {
    /// The first stratum, unless `instance` has no cycle.
    pub(super) fn of(instance: &Instance) -> Option<Level> {
        Level::next(instance, &mut Strata::of(instance))
    }

    /// The next of the `strata` of `instance`.
    pub(super) fn next(instance: &Instance, strata: &mut Strata) -> Option<Level> {
        let (stratum, mut potential) = strata.next()?;
        let (graph, unit) = (instance.graph(), stratum.mean.denominator());
        (potential.iter_mut()).for_each(|entry| *entry = entry.times(&unit));
        let rate = stratum.mean.times(&unit);
        let loss = |(edge, (tail, head)): (usize, (usize, usize))| {
            if !potential[tail].is_finite() {
                return Number::INF;
            }
            let gain = instance.weights().get(edge).times(&unit).minus(&rate);
            potential[tail].minus(&gain.plus(&potential[head]))
        };
        let losses: Vec<Number> = graph.edges().enumerate().map(loss).collect();
        let mut parts = vec![NONE; graph.node_count()];
        for (component, index) in stratum.critical.iter().zip(0..) {
            (component.nodes.iter()).for_each(|&node| parts[node as usize] = index);
        }
        let critical = graph.filter_edges(|tail, edge| {
            parts[tail] != NONE && parts[tail] == parts[graph.head(edge)] && losses[edge].is_zero()
        });
        Some(Level {
            rho: stratum.mean.over(instance.scale()),
            scale: unit.times(instance.scale()),
            critical: critical.graph,
            potential,
            losses,
            stratum,
            parts,
        })
    }

    /// The loss of an edge, times `scale`.
    pub(super) fn loss(&self, edge: usize) -> &Number {
        &self.losses[edge]
    }

    /// What it costs, in the unit of the losses, to end at `node` and gain `weight` there.
    pub(super) fn ending(&self, node: usize, weight: &Number) -> Number {
        match &self.potential[node] {
            own if own.is_finite() => own.minus(&weight.times(&self.scale)),
            _ => Number::INF,
        }
    }

    /// The weight, less the rate for each edge, of a walk from `node` whose losses and ending add up
    /// to `cost`.
    pub(super) fn gain(&self, node: usize, cost: &Number) -> Number {
        self.potential[node].minus(cost).over(&self.scale)
    }

    /// The nodes of each critical component, rising.
    pub(super) fn components(&self) -> impl Iterator<Item = &[u32]> {
        self.stratum.critical.iter().map(|part| &part.nodes[..])
    }

    pub(super) fn is_critical(&self, node: usize) -> bool {
        self.cyclicity(node).is_some()
    }

    /// The cyclicity of the critical component of `node`, if it is critical.
    pub(super) fn cyclicity(&self, node: usize) -> Option<usize> {
        let part = *self.parts.get(node)? as usize;
        Some(self.stratum.critical.get(part)?.cyclicity)
    }
}
