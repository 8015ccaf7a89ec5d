//! The Full Reversal algorithm of §8.3, and the min-plus system that describes it.
//!
//! Every sink reverses all its edges, so the two ends of an edge take turns. If the initial graph
//! has the edge i → j, it points to j while W_i = W_j, and to i while W_j = W_i + 1. With A_ij = 0
//! and A_ji = 1, node i is therefore a sink exactly if W_i + 1 ≤ A_ij + W_j for all its neighbours,
//! and else the least of these is W_i. That is W(t+1) = A ⊗ W(t) in min-plus. A destination's loop
//! of weight 0 keeps its work at 0. The paper prints the transpose of this matrix.

mod claims;
mod execution;
mod greedy;
mod shadow;

pub use execution::Execution;

use crate::graph::{Components, Digraph};
use crate::walks::{Names, shortest_cycle};
use crate::{Error, Instance, InstanceBuilder, Semiring};

/// What Full Reversal is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Some nodes are destinations, and the algorithm ends when every node has a path to one.
    Routing,
    /// No node is a destination, and the algorithm runs for ever.
    Scheduling,
}

impl Mode {
    /// `routing` or `scheduling`.
    pub fn name(self) -> &'static str {
        match self {
            Mode::Routing => "routing",
            Mode::Scheduling => "scheduling",
        }
    }
}

/// An initial graph for Full Reversal: connected, and acyclic but for the destinations' loops.
///
/// ```
/// use mpx::models::FullReversal;
/// let chain = FullReversal::new(3, &[(0, 0), (0, 1), (1, 2)])?;
/// let execution = chain.execute(1_000_000)?;
/// assert_eq!((execution.transient, execution.work), (3, vec![0, 1, 2]));
/// # Ok::<(), mpx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FullReversal {
    initial: Digraph,
    /// Its graph has each edge of `initial` in both directions.
    system: Instance,
}

impl FullReversal {
    /// The visits of an edge after which the command gives up.
    pub const DEFAULT_BUDGET: u64 = 10_000_000_000;

    /// The initial graph with these `edges`, of which a loop marks a destination. Takes O(N + E).
    ///
    /// # Errors
    /// If a node is out of range, or the graph has a cycle, falls into parts or has no edge. The
    /// message names the cycle or the parts.
    pub fn new(nodes: usize, edges: &[(usize, usize)]) -> Result<FullReversal, Error> {
        FullReversal::labelled(nodes, edges, None)
    }

    /// The same with names for the nodes.
    ///
    /// # Errors
    /// Those of [`new`](Self::new), or if the names do not suit the nodes.
    pub fn labelled(
        nodes: usize,
        edges: &[(usize, usize)],
        labels: Option<Vec<String>>,
    ) -> Result<FullReversal, Error> {
        let mut unweighted = InstanceBuilder::new(nodes);
        edges
            .iter()
            .for_each(|&(tail, head)| unweighted.integer_edge(tail, head, 0));
        let initial = unweighted.build()?.graph().clone();
        let names = Names(labels.as_deref());
        check_acyclic(&initial, names)?;
        let mut builder = InstanceBuilder::new(initial.node_count());
        builder.semiring(Semiring::MinPlus);
        for (tail, head) in initial.edges() {
            builder.integer_edge(tail, head, 0);
            builder.integer_edge(head, tail, i64::from(tail != head));
        }
        let mut system = builder.build()?;
        check_connected(system.graph(), names)?;
        if let Some(labels) = labels {
            system = system.with_labels(labels)?;
        }
        Ok(FullReversal { initial, system })
    }

    /// Names the [`system`](Self::system).
    #[must_use]
    pub fn with_name(self, name: String) -> FullReversal {
        FullReversal {
            system: self.system.with_name(name),
            ..self
        }
    }

    /// The edges of the initial graph, in order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.initial.edges()
    }

    /// The nodes with a loop.
    pub fn destinations(&self) -> impl Iterator<Item = usize> + '_ {
        self.edges()
            .filter(|(tail, head)| tail == head)
            .map(|(node, _)| node)
    }

    /// Routing if there is a destination, else scheduling.
    pub fn mode(&self) -> Mode {
        match self.destinations().next() {
            Some(_) => Mode::Routing,
            None => Mode::Scheduling,
        }
    }

    /// Whether the graph, without directions and loops, is a tree.
    pub fn is_tree(&self) -> bool {
        self.initial.edge_count() - self.destinations().count() + 1 == self.initial.node_count()
    }

    /// The min-plus system whose states are the work vectors W(t).
    pub fn system(&self) -> &Instance {
        &self.system
    }
}

fn check_acyclic(initial: &Digraph, names: Names<'_>) -> Result<(), Error> {
    let loopless = initial
        .filter_edges(|tail, edge| initial.head(edge) != tail)
        .graph;
    let components = Components::of(&loopless);
    if let Some(&id) = components.cyclic(&loopless).first()
        && let Some(cycle) = shortest_cycle(&loopless, components.members(id)[0] as usize)?
    {
        return Err(Error::Invalid(format!(
            "the graph has the cycle {}, but Full Reversal needs an acyclic one",
            names.walk(&cycle)
        )));
    }
    Ok(())
}

fn check_connected(two_way: &Digraph, names: Names<'_>) -> Result<(), Error> {
    const PARTS_SHOWN: usize = 10;
    let parts = Components::of(two_way);
    if parts.count() > 1 {
        let part = |id| {
            let nodes: Vec<usize> = parts
                .members(id)
                .iter()
                .map(|&node| node as usize)
                .collect();
            format!("{{{}}}", names.list(&nodes, ", "))
        };
        let mut shown: Vec<String> = (0..parts.count().min(PARTS_SHOWN)).map(part).collect();
        if parts.count() > PARTS_SHOWN {
            shown.push("…".into());
        }
        return Err(Error::Invalid(format!(
            "the graph is disconnected, but Full Reversal needs a connected one; its {} parts are {}",
            parts.count(),
            shown.join(", ")
        )));
    }
    if two_way.edge_count() == 0 {
        return Err(Error::Invalid(
            "the graph has no edge, so there is nothing to reverse; a loop makes its node a destination".into(),
        ));
    }
    Ok(())
}
