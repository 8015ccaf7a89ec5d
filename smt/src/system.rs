//! A max-plus linear system as plain data, and the two facts about a bare digraph that both the cross-check and the
//! search need: its strongly connected components, and their cyclicities.

use std::collections::BTreeSet;

use num_integer::Integer;
use num_rational::BigRational;

use crate::Error;

/// An edge, as its tail and head. Nodes are numbered from 0.
pub type Edge = (usize, usize);

/// The system `x_i(n+1) = max_j (A[i][j] + x_j(n))` with its `x(0)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    edges: Vec<(Edge, BigRational)>,
    vector: Vec<Option<BigRational>>,
}

impl System {
    /// The system with `A[i][j] = w` for each `((i, j), w)` in `edges`, and one node for each entry of `vector`, in which
    /// `None` is −∞.
    ///
    /// # Errors
    /// If an edge is given twice, or names a node that is not there.
    pub fn new(
        mut edges: Vec<(Edge, BigRational)>,
        vector: Vec<Option<BigRational>>,
    ) -> Result<System, Error> {
        edges.sort_by_key(|(edge, _)| *edge);
        validate(vector.len(), edges.iter().map(|(edge, _)| *edge))?;
        Ok(System { edges, vector })
    }

    /// The edges with their weights, in order.
    pub fn edges(&self) -> &[(Edge, BigRational)] {
        &self.edges
    }

    /// `x(0)`.
    pub fn vector(&self) -> &[Option<BigRational>] {
        &self.vector
    }

    /// The strongly connected components that have an edge, in the order of their least nodes: each as its sorted nodes,
    /// and as a system of its own in which those are numbered from 0. Takes nearly linear time.
    pub fn components(&self) -> Vec<(Vec<usize>, System)> {
        let ends: Vec<Edge> = self.edges.iter().map(|(edge, _)| *edge).collect();
        let part = |(nodes, edges): (Vec<usize>, Vec<usize>)| {
            let local = |node: usize| nodes.partition_point(|&other| other < node);
            let renumbered = |index: usize| {
                let ((from, to), weight) = &self.edges[index];
                ((local(*from), local(*to)), weight.clone())
            };
            let system = System {
                edges: edges.into_iter().map(renumbered).collect(),
                vector: nodes
                    .iter()
                    .map(|&node| self.vector[node].clone())
                    .collect(),
            };
            (nodes, system)
        };
        components(self.vector.len(), &ends)
            .into_iter()
            .map(part)
            .collect()
    }
}

pub(crate) fn validate(nodes: usize, edges: impl IntoIterator<Item = Edge>) -> Result<(), Error> {
    let mut seen = BTreeSet::new();
    match edges
        .into_iter()
        .find(|&(from, to)| from.max(to) >= nodes || !seen.insert((from, to)))
    {
        None => Ok(()),
        Some(edge) => Err(Error::Invalid(format!(
            "the edge {edge:?} is given twice, or leaves the {nodes} nodes"
        ))),
    }
}

fn neighbours(nodes: usize, edges: impl Iterator<Item = Edge>) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); nodes];
    edges.for_each(|(from, to)| lists[from].push(to));
    lists
}

/// Kosaraju's two passes: the node that a depth-first search finishes last is reached, among the nodes left, only from
/// its own component. Gives the nodes, and the positions in `edges`, of each component with an edge.
pub(crate) fn components(nodes: usize, edges: &[Edge]) -> Vec<(Vec<usize>, Vec<usize>)> {
    let mut unexplored = neighbours(nodes, edges.iter().copied());
    let (mut seen, mut finished) = (vec![false; nodes], Vec::new());
    for root in 0..nodes {
        let mut path = Vec::from_iter((!std::mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&node) = path.last() {
            match unexplored[node].pop() {
                Some(next) if !std::mem::replace(&mut seen[next], true) => path.push(next),
                Some(_) => {}
                None => finished.extend(path.pop()),
            }
        }
    }
    let before = neighbours(nodes, edges.iter().map(|&(from, to)| (to, from)));
    let mut leader = vec![usize::MAX; nodes];
    let mut found = vec![(Vec::new(), Vec::new()); nodes];
    for &root in finished.iter().rev() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if leader[node] == usize::MAX {
                leader[node] = root;
                found[root].0.push(node);
                pending.extend(&before[node]);
            }
        }
        found[root].0.sort_unstable();
    }
    for (index, &(from, to)) in edges.iter().enumerate() {
        if leader[from] == leader[to] {
            found[leader[from]].1.push(index);
        }
    }
    found.retain(|(_, edges)| !edges.is_empty());
    found.sort_unstable();
    found
}

/// The gcd of the cycle lengths of each component with an edge. If `depth` is the length of some walk from a root, a
/// cycle's length is the sum of `depth[from] + 1 - depth[to]` over its edges, and each such term is the difference of the
/// lengths of two closed walks.
pub(crate) fn cyclicities(nodes: usize, edges: &[Edge]) -> Vec<usize> {
    let parts = components(nodes, edges);
    let inner = parts
        .iter()
        .flat_map(|(_, indices)| indices)
        .map(|&index| edges[index]);
    let after = neighbours(nodes, inner);
    let mut depth = vec![None; nodes];
    let cyclicity = |(members, _): &(Vec<usize>, Vec<usize>)| {
        let (mut gcd, mut pending) = (0, vec![(members[0], 0_usize)]);
        while let Some((node, length)) = pending.pop() {
            if let Some(known) = depth[node] {
                gcd = length.abs_diff(known).gcd(&gcd);
            } else {
                depth[node] = Some(length);
                pending.extend(after[node].iter().map(|&next| (next, length + 1)));
            }
        }
        gcd
    };
    parts.iter().map(cyclicity).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_components_and_cyclicities() {
        // A 2-cycle and a 4-cycle through 0, a bridge over 5, and a loop at 6.
        let edges = [
            (0, 1),
            (1, 0),
            (0, 2),
            (2, 3),
            (3, 4),
            (4, 0),
            (4, 5),
            (5, 6),
            (6, 6),
        ];
        let expected = [
            (vec![0, 1, 2, 3, 4], vec![0, 1, 2, 3, 4, 5]),
            (vec![6], vec![8]),
        ];
        assert_eq!(components(7, &edges), expected);
        assert_eq!(cyclicities(7, &edges), [2, 1]);
    }
}
