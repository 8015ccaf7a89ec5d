//! Strongly connected components, by Tarjan's depth-first search on an explicit stack.
//!
//! A node is the root of a component when nothing below it in the search reaches a node that was
//! entered earlier and is still open. Components close in reverse topological order.

use super::digraph::{Derived, Digraph, NONE, offsets};

/// The components of a graph, numbered so that an edge never leads to a higher number.
#[derive(Clone, Debug)]
pub struct Components {
    component: Vec<u32>,
    /// The place of each node among the members of its component.
    place: Vec<u32>,
    first: Vec<u32>,
    members: Vec<u32>,
}

impl Components {
    /// O(N + E).
    pub fn of(graph: &Digraph) -> Components {
        let (component, count) = label(graph);
        let first = offsets(count, component.iter().copied());
        let mut sizes = vec![0; count];
        let mut members = vec![0; component.len()];
        let mut place = Vec::with_capacity(component.len());
        for (node, &id) in component.iter().enumerate() {
            let size = &mut sizes[id as usize];
            members[(first[id as usize] + *size) as usize] = node as u32;
            place.push(*size);
            *size += 1;
        }
        Components {
            component,
            place,
            first,
            members,
        }
    }

    pub fn count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(crate) fn containing(&self, node: usize) -> usize {
        self.component[node] as usize
    }

    /// The nodes of a component, in rising order.
    #[inline]
    pub fn members(&self, id: usize) -> &[u32] {
        &self.members[self.first[id] as usize..self.first[id + 1] as usize]
    }

    /// The components that have an edge, and so a cycle, in the order of their first nodes.
    pub fn cyclic(&self, graph: &Digraph) -> Vec<usize> {
        let leaders = (0..graph.node_count()).filter(|&node| self.place[node] == 0);
        let ids = leaders.map(|node| self.containing(node));
        ids.filter(|&id| self.has_cycle(graph, id)).collect()
    }

    pub(crate) fn has_cycle(&self, graph: &Digraph, id: usize) -> bool {
        match *self.members(id) {
            [node] => graph.successors(node as usize).contains(&node),
            _ => true,
        }
    }

    /// One component as a graph of its own, in time proportional to its edges.
    pub(crate) fn extract(&self, graph: &Digraph, id: usize) -> Derived {
        let nodes = self.members(id).iter().map(|&node| node as usize);
        graph.subgraph(nodes, |_, edge| {
            let head = graph.head(edge);
            (self.containing(head) == id).then(|| self.place[head])
        })
    }
}

/// The component of each node, and how many there are.
fn label(graph: &Digraph) -> (Vec<u32>, usize) {
    let nodes = graph.node_count();
    // One table serves for both: an open node holds its entry time, counted up from 0, and a
    // closed one its component, counted down from above every entry time.
    let mut mark = vec![NONE; nodes];
    let (mut clock, mut closed) = (0, NONE - 1);
    let mut open: Vec<u32> = Vec::new();
    // (node, the earliest open node that it reaches, its remaining successors)
    let mut path: Vec<(u32, u32, std::slice::Iter<'_, u32>)> = Vec::new();
    for root in 0..nodes as u32 {
        let mut entering = (mark[root as usize] == NONE).then_some(root);
        loop {
            if let Some(node) = entering {
                mark[node as usize] = clock;
                open.push(node);
                path.push((node, clock, graph.successors(node as usize).iter()));
                clock += 1;
            }
            let Some((node, low, successors)) = path.last_mut() else {
                break;
            };
            entering = successors.copied().find(|&next| {
                *low = (*low).min(mark[next as usize]);
                mark[next as usize] == NONE
            });
            if entering.is_some() {
                continue;
            }
            let (node, low) = (*node, *low);
            path.pop();
            if low == mark[node as usize] {
                while let Some(member) = open.pop() {
                    mark[member as usize] = closed;
                    if member == node {
                        break;
                    }
                }
                closed -= 1;
            } else if let Some((_, parent_low, _)) = path.last_mut() {
                *parent_low = (*parent_low).min(low);
            }
        }
    }
    mark.iter_mut().for_each(|id| *id = NONE - 1 - *id);
    (mark, (NONE - 1 - closed) as usize)
}
