//! Lists the cycles of a graph by Johnson's algorithm.
//!
//! A depth-first search lists the cycles through one node, which is then removed. A node from
//! which the search failed to get back stays blocked until a node that it waits for is released,
//! so no dead end is entered twice between two cycles.

use super::{Blocks, Digraph};

/// The nodes of each cycle, starting at its least. Loops come first. Each cycle takes
/// O(N + E log E), and nothing is stored about those already listed.
pub(crate) struct Cycles {
    loops: std::vec::IntoIter<usize>,
    /// Graphs whose blocks are still to be searched: the blocks, the next of them, the node names.
    pending: Vec<(Blocks, usize, Vec<usize>)>,
    search: Option<Search>,
    work: u64,
}

/// The search for the cycles through node 0 of one block.
struct Search {
    graph: Digraph,
    names: Vec<usize>,
    /// (node, its next edge, whether a cycle was found below it)
    path: Vec<(usize, usize, bool)>,
    blocked: Vec<bool>,
    /// For each node, the edges into it whose tails are released with it.
    waiting: Vec<Vec<(usize, usize)>>,
    is_waiting: Vec<bool>,
}

/// Splitting a graph into blocks costs about this many steps of the search for each node and edge.
const SPLIT_WORK: u64 = 10;

impl Cycles {
    pub(crate) fn new(graph: &Digraph) -> Cycles {
        let names: Vec<usize> = (0..graph.node_count()).collect();
        let loops: Vec<usize> = names
            .iter()
            .copied()
            .filter(|&node| graph.find_edge(node, node).is_some())
            .collect();
        Cycles {
            loops: loops.into_iter(),
            pending: vec![(Blocks::of(graph), 0, names)],
            search: None,
            work: 0,
        }
    }

    /// The steps taken since the last call.
    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The length of the next cycle, without the cost of writing it down.
    pub(crate) fn next_length(&mut self) -> Option<usize> {
        match self.loops.next() {
            Some(_) => Some(1),
            None => self.advance().map(|search| search.path.len()),
        }
    }

    /// The search, with the next cycle as its path.
    fn advance(&mut self) -> Option<&Search> {
        loop {
            if self
                .search
                .as_mut()
                .is_some_and(|search| search.advance(&mut self.work))
            {
                return self.search.as_ref();
            }
            if let Some(Search { graph, names, .. }) =
                self.search.take().filter(|search| search.names.len() > 2)
            {
                self.work += SPLIT_WORK * graph.size();
                let rest = graph.filter_edges(|tail, _| tail != 0).graph;
                self.pending.push((Blocks::of(&rest), 0, names));
            }
            let (blocks, next, names) = self.pending.last_mut()?;
            if *next < blocks.count() {
                let (nodes, block) = blocks.extract(*next);
                self.search = Some(Search::new(
                    block.graph,
                    nodes.iter().map(|&node| names[node as usize]).collect(),
                ));
                *next += 1;
            }
            if *next == blocks.count() {
                self.pending.pop();
            }
        }
    }
}

impl Iterator for Cycles {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        match self.loops.next() {
            Some(node) => Some(vec![node]),
            None => self.advance().map(|search| {
                search
                    .path
                    .iter()
                    .map(|&(node, ..)| search.names[node])
                    .collect()
            }),
        }
    }
}

impl Search {
    fn new(graph: Digraph, names: Vec<usize>) -> Search {
        let (nodes, edges) = (graph.node_count(), graph.edge_count());
        let mut blocked = vec![false; nodes];
        blocked[0] = true;
        Search {
            graph,
            names,
            path: vec![(0, 0, false)],
            blocked,
            waiting: vec![Vec::new(); nodes],
            is_waiting: vec![false; edges],
        }
    }

    /// Moves on until the path closes into a cycle, or is empty.
    fn advance(&mut self, work: &mut u64) -> bool {
        while let Some((node, edge, found)) = self.path.last_mut() {
            *work += 1;
            if *edge < self.graph.out_edges(*node).end {
                let head = self.graph.head(*edge);
                *edge += 1;
                if head == 0 {
                    *found = true;
                    return true;
                }
                if !std::mem::replace(&mut self.blocked[head], true) {
                    self.path
                        .push((head, self.graph.out_edges(head).start, false));
                }
                continue;
            }
            let (node, found) = (*node, *found);
            self.path.pop();
            if let Some((_, _, parent_found)) = self.path.last_mut() {
                *parent_found |= found;
            }
            if found {
                self.release(node)
            } else {
                self.wait(node)
            }
        }
        false
    }

    fn wait(&mut self, node: usize) {
        for edge in self.graph.out_edges(node) {
            if !std::mem::replace(&mut self.is_waiting[edge], true) {
                self.waiting[self.graph.head(edge)].push((node, edge));
            }
        }
    }

    fn release(&mut self, node: usize) {
        let mut released = Vec::new();
        let mut next = Some(node);
        while let Some(node) = next {
            self.blocked[node] = false;
            for (tail, edge) in self.waiting[node].drain(..) {
                self.is_waiting[edge] = false;
                if self.blocked[tail] {
                    released.push(tail);
                }
            }
            next = released.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_complete_graph_has_the_known_number_of_cycles() {
        // The sum over k of C(6, k) · (k − 1)!.
        let ends: Vec<_> = (0..6)
            .flat_map(|tail| (0..6).map(move |head| (tail, head)))
            .collect();
        let cycles: std::collections::HashSet<_> =
            Cycles::new(&Digraph::from_edges(6, &ends)).collect();
        assert_eq!(cycles.len(), 6 + 15 + 40 + 90 + 144 + 120);
    }
}
