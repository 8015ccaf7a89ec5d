//! Walks (the paper's "paths"), the path split of Lemma 1 and the simple part `Simp` of §3.1.
//!
//! The first node that a walk meets twice closes a cycle: nothing between its two visits repeats,
//! or that would have come first. Cutting this cycle out is one `Step`, and what lies before the
//! cut is already simple, so one pass with a stack makes all the steps.

use std::collections::HashMap;

use super::refusals::not_on_walk;
use crate::Error;

/// A walk, as the nodes that it passes. The empty walk has one node and no edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Walk {
    nodes: Vec<usize>,
}

impl Walk {
    /// The walk along `nodes`. Whether its edges exist is checked when it is weighed.
    ///
    /// # Errors
    /// If `nodes` is empty.
    pub fn new(nodes: Vec<usize>) -> Result<Self, Error> {
        if nodes.is_empty() {
            return Err(Error::Invalid("a walk needs at least one node".into()));
        }
        Ok(Self { nodes })
    }

    /// The empty walk at `node`.
    pub fn at(node: usize) -> Self {
        Self { nodes: vec![node] }
    }

    /// The walk along nodes that the caller knows to be at least one.
    pub(crate) fn along(nodes: impl Into<Vec<usize>>) -> Self {
        let nodes = nodes.into();
        debug_assert!(!nodes.is_empty());
        Self { nodes }
    }

    /// The nodes in order, one more than the edges.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// The number of edges, ℓ(π).
    pub fn length(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The first node, Start(π).
    pub fn start(&self) -> usize {
        self.nodes[0]
    }

    /// The last node, End(π).
    pub fn end(&self) -> usize {
        self.nodes[self.length()]
    }

    /// Lemma 1: the walk as π₁·γ·π₂, where γ is a cycle, or empty if no node repeats.
    ///
    /// Takes time linear in the length.
    ///
    /// ```
    /// # use mpx_core::walks::Walk;
    /// let (before, cycle, after) = Walk::new(vec![0, 1, 2, 1, 3])?.split();
    /// assert_eq!(before.nodes(), [0, 1]);
    /// assert_eq!(cycle.nodes(), [1, 2, 1]);
    /// assert_eq!(after.nodes(), [1, 3]);
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn split(&self) -> (Walk, Walk, Walk) {
        let mut seen = HashMap::new();
        let (from, to) = (self.nodes.iter().enumerate())
            .find_map(|(place, node)| Some((seen.insert(node, place)?, place)))
            .unwrap_or((self.length(), self.length()));
        (
            Walk::along(&self.nodes[..=from]),
            Walk::along(&self.nodes[from..=to]),
            Walk::along(&self.nodes[to..]),
        )
    }

    /// `Simp(π)` of §3.1: the path that is left when [`split`](Self::split) is applied and its
    /// cycle dropped until none remains.
    ///
    /// Takes time linear in the length.
    ///
    /// ```
    /// # use mpx_core::walks::Walk;
    /// assert_eq!(Walk::new(vec![0, 1, 2, 1, 0, 3])?.simple_part().nodes(), [0, 3]);
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn simple_part(&self) -> Walk {
        let mut path = Vec::new();
        let mut places = HashMap::new();
        for &node in &self.nodes {
            if let Some(&place) = places.get(&node) {
                for dropped in path.drain(place + 1..) {
                    places.remove(&dropped);
                }
            } else {
                places.insert(node, path.len());
                path.push(node);
            }
        }
        Walk::along(path)
    }

    /// The concatenation with `next`, which starts where this walk ends.
    pub(crate) fn then(mut self, next: &Walk) -> Walk {
        debug_assert_eq!(self.end(), next.start());
        self.nodes.extend(&next.nodes[1..]);
        self
    }

    /// The parts before and after the first visit of `node`.
    pub(crate) fn cut_at(&self, node: usize) -> Result<(Walk, Walk), Error> {
        let place = self.nodes.iter().position(|&other| other == node);
        let place = place.ok_or_else(|| not_on_walk(node))?;
        Ok((
            Walk::along(&self.nodes[..=place]),
            Walk::along(&self.nodes[place..]),
        ))
    }

    /// For each place on the walk, the length of the cycle that starts there, or 0 for none.
    ///
    /// The stretch up to the next visit of the same node is a cycle exactly if no node that
    /// comes later returns sooner.
    pub(crate) fn cycle_lengths(&self) -> Vec<usize> {
        let mut next_visit = HashMap::new();
        let mut first_return = usize::MAX;
        let mut lengths = vec![0; self.nodes.len()];
        for (place, node) in self.nodes.iter().enumerate().rev() {
            if let Some(next) = next_visit.insert(node, place)
                && next < first_return
            {
                first_return = next;
                lengths[place] = next - place;
            }
        }
        lengths
    }
}
