//! The cycles of an instance with their weights and kinds.
//!
//! A cycle lies in one strongly connected component, and is judged there: by Lemma 7 it is critical
//! exactly if its mean is that component's rate.

use super::Walk;
use super::level::Level;
use crate::algebra::Semiring;
use crate::graph::{Components, Cycles};
use crate::{Instance, Number};

/// How a cycle lies to the critical graph of its strongly connected component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CycleKind {
    /// Its mean is the component's rate.
    Critical,
    /// It has no critical node.
    Free,
    /// It has a critical node, but a smaller mean.
    Neither,
}

impl CycleKind {
    /// `critical`, `free` or `neither`.
    pub fn name(self) -> &'static str {
        match self {
            CycleKind::Critical => "critical",
            CycleKind::Free => "free",
            CycleKind::Neither => "neither",
        }
    }
}

/// One cycle of an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// From its least node back to it.
    pub walk: Walk,
    /// The sum of its edges' weights.
    pub weight: Number,
    /// Weight over length.
    pub mean: Number,
    /// Critical, free or neither.
    pub kind: CycleKind,
}

/// Every cycle of `instance` once, loops first. Each takes O(N + E·log E), and none is stored.
///
/// ```
/// use mpx_core::walks::{CycleKind, cycles};
/// let instance = mpx_core::Instance::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
/// let critical = cycles(&instance).find(|cycle| cycle.kind == CycleKind::Critical).unwrap();
/// assert_eq!((critical.walk.nodes(), critical.mean.to_string()), (&[0, 1, 0][..], "9/2".into()));
/// # Ok::<(), mpx_core::Error>(())
/// ```
pub fn cycles(instance: &Instance) -> impl Iterator<Item = Cycle> + '_ {
    let graph = instance.graph();
    // For each critical node, the rate of its component.
    let mut rates = vec![None; graph.node_count()];
    let components = Components::of(graph);
    for id in components.cyclic(graph) {
        let part = components.extract(graph, id);
        let weights = instance.weights().select(&part.origins);
        let part = Instance::from_scaled(
            part.graph,
            weights,
            instance.scale().clone(),
            Semiring::MaxPlus,
        );
        let level = Level::of(&part).expect("the component has a cycle");
        for (place, &node) in components.members(id).iter().enumerate() {
            rates[node as usize] = level.is_critical(place).then(|| level.rho.clone());
        }
    }
    Cycles::new(graph).map(move |mut nodes| {
        nodes.push(nodes[0]);
        let walk = Walk::along(nodes);
        let weight = walk
            .edge_weight(instance)
            .expect("the cycle is one of this graph");
        let mean = weight.over(&walk.length().into());
        let kind = match walk.nodes().iter().find_map(|&node| rates[node].as_ref()) {
            None => CycleKind::Free,
            Some(rate) if *rate == mean => CycleKind::Critical,
            Some(_) => CycleKind::Neither,
        };
        Cycle {
            walk,
            weight,
            mean,
            kind,
        }
    })
}
