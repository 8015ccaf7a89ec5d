//! The length of a longest path, cd(G).
//!
//! A path never returns to a component that it has left, so components are solved one at a time,
//! sinks first, each by depth-first search. A search stops when it has used every node of the
//! component and its best way out. Forests, where the search would be quadratic, have a linear
//! recurrence, and small graphs fall back on the table of subsets.

use super::{Bounds, Components, Digraph, NONE, TINY, subsets};
use crate::budget::Budget;

/// The work that one step of the search counts for. It is set high because the search either ends
/// soon or does not end at all.
const SEARCH_STEP: u64 = 200;
/// What each search may spend after the budget is gone, so that small components stay exact.
const LEAST_SHARE: u64 = 50 * SEARCH_STEP;

/// For any graph. Exact up to 20 nodes, for forests, and where the search ends within the budget.
pub(crate) fn longest_path(graph: &Digraph, budget: &mut Budget) -> Bounds {
    if graph.node_count() <= TINY {
        return Bounds::exact(subsets::longest_path(graph));
    }
    if let Some(length) = in_forest(graph) {
        return Bounds::exact(length);
    }
    let small = graph.node_count() <= subsets::ALWAYS_EXACT;
    let share = if small {
        SEARCH_STEP << graph.node_count()
    } else {
        budget.left() / 2
    };
    let bounds = budget.lend(share, |part| by_components(graph, part));
    if bounds.min < bounds.max && subsets::affordable(graph, budget) {
        return Bounds::exact(subsets::longest_path(graph));
    }
    bounds
}

/// The answer if the graph, seen without directions and loops, is a forest.
fn in_forest(graph: &Digraph) -> Option<u64> {
    let nodes = graph.node_count();
    if graph.edge_count() > 3 * nodes {
        return None;
    }
    let undirected = graph.undirected(|_, _| true);
    let mut parent = vec![NONE; nodes];
    let mut order = Vec::with_capacity(nodes);
    for root in 0..nodes {
        let mut next = order.len();
        if parent[root] == NONE {
            parent[root] = root as u32;
            order.push(root);
        }
        while let Some(&node) = order.get(next) {
            for &neighbour in undirected.successors(node) {
                if neighbour == parent[node] {
                    continue;
                }
                if std::mem::replace(&mut parent[neighbour as usize], node as u32) != NONE {
                    return None;
                }
                order.push(neighbour as usize);
            }
            next += 1;
        }
    }
    // The longest paths that run down from a node and up to it, through the children seen so far.
    let (mut down, mut up, mut longest) = (vec![0_u64; nodes], vec![0_u64; nodes], 0);
    for &child in order
        .iter()
        .rev()
        .filter(|&&node| parent[node] as usize != node)
    {
        let node = parent[child] as usize;
        let falling = graph.find_edge(node, child).map_or(0, |_| down[child] + 1);
        let rising = graph.find_edge(child, node).map_or(0, |_| up[child] + 1);
        longest = longest.max(up[node] + falling).max(rising + down[node]);
        (down[node], up[node]) = (down[node].max(falling), up[node].max(rising));
    }
    Some(longest)
}

fn by_components(graph: &Digraph, budget: &mut Budget) -> Bounds {
    let components = Components::of(graph);
    let mut entered = vec![false; graph.node_count()];
    for (tail, head) in graph.edges() {
        entered[head] |= components.containing(tail) != components.containing(head);
    }
    // The longest path from each node at which a path can enter its component.
    let mut from = vec![Bounds::exact(0); graph.node_count()];
    let mut longest = Bounds::exact(0);
    for id in 0..components.count() {
        let members = components.members(id);
        let way_out = |&node: &u32| {
            let outside = graph
                .successors(node as usize)
                .iter()
                .filter(|&&head| components.containing(head as usize) != id);
            outside
                .map(|&head| from[head as usize])
                .fold(Bounds::exact(0), |best, onward| {
                    best.larger(Bounds {
                        min: onward.min + 1,
                        max: onward.max + 1,
                    })
                })
        };
        let exits: Vec<Bounds> = members.iter().map(way_out).collect();
        let best_exit = exits
            .iter()
            .fold(Bounds::exact(0), |best, &exit| best.larger(exit));
        let inside = members.len() as u64 - 1;
        let ceiling = Bounds {
            min: inside + best_exit.min,
            max: inside + best_exit.max,
        };
        let mut search = Search::new(components.extract(graph, id).graph, exits, ceiling);
        for (start, &node) in members.iter().enumerate() {
            if entered[node as usize] || longest.min < ceiling.max {
                let mut share = Budget::new((budget.left() / 4).max(LEAST_SHARE));
                let before = share.left();
                from[node as usize] = search.from(start, &mut share);
                budget.charge(before - share.left());
                longest = longest.larger(from[node as usize]);
            }
        }
    }
    longest
}

/// The search within one component.
struct Search {
    graph: Digraph,
    /// The longest path that leaves the component at once from each node.
    exits: Vec<Bounds>,
    /// What a path through every node and the best exit would give.
    ceiling: Bounds,
    used: Vec<bool>,
}

impl Search {
    fn new(graph: Digraph, exits: Vec<Bounds>, ceiling: Bounds) -> Search {
        Search {
            used: vec![false; exits.len()],
            graph,
            exits,
            ceiling,
        }
    }

    fn from(&mut self, start: usize, budget: &mut Budget) -> Bounds {
        let mut best = self.exits[start];
        let mut path = vec![(start, self.graph.successors(start).iter())];
        self.used[start] = true;
        while let Some((node, successors)) = path.last_mut() {
            if best.min == self.ceiling.min || !budget.afford(SEARCH_STEP) {
                path.iter().for_each(|&(node, _)| self.used[node] = false);
                return Bounds {
                    min: best.min,
                    max: self.ceiling.max,
                };
            }
            let before = successors.len();
            let next = successors
                .map(|&next| next as usize)
                .find(|&next| !self.used[next]);
            budget.charge(SEARCH_STEP / 8 * (before - successors.len()) as u64);
            if let Some(next) = next {
                let (length, exit) = (path.len() as u64, self.exits[next]);
                best = best.larger(Bounds {
                    min: length + exit.min,
                    max: length + exit.max,
                });
                self.used[next] = true;
                path.push((next, self.graph.successors(next).iter()));
            } else {
                self.used[*node] = false;
                path.pop();
            }
        }
        best
    }
}
