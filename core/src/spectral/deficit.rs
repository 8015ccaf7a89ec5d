//! f(G) of Even and Rajsbaum: the least that a cycle which is not critical falls short.
//!
//! In normal form such a cycle has a negative edge, and the best cycle through a given edge
//! closes it with a heaviest path, which Dijkstra's algorithm finds. Nodes are tried in the order
//! of their best negative edge in, until that edge alone is worse than the best cycle.

use crate::algebra::{Integers, Number, Scalar, Value, Width, with_width};
use crate::budget::Budget;
use crate::graph::{ALWAYS_EXACT, Blocks, Digraph, Dijkstra};

/// The work of following one edge with a heap.
const HEAP_STEP: u64 = 40;

/// The least positive `−weight` of a cycle, for weights in normal form; +∞ if there is none.
/// O(N · E log N) at worst.
pub(crate) fn least_deficit(graph: &Digraph, weights: &Integers, budget: &mut Budget) -> Value {
    let bound = weights.magnitude().times(&graph.node_count().into());
    let step = HEAP_STEP * Width::cost(&bound);
    with_width!(Width::holding(&bound), T => by_blocks::<T>(graph, &weights.at_width(), step, budget))
}

fn by_blocks<T: Scalar>(graph: &Digraph, weights: &[T], step: u64, budget: &mut Budget) -> Value {
    let mut search = Search {
        best: T::BOTTOM,
        ceiling: T::BOTTOM,
        step,
    };
    if graph.node_count() <= ALWAYS_EXACT {
        search.run(graph, weights, &mut Budget::new(u64::MAX));
    } else {
        let loops = graph
            .edges()
            .zip(weights.iter())
            .filter(|((tail, head), weight)| tail == head && **weight < T::ZERO);
        search.best = loops
            .map(|(_, weight)| weight.clone())
            .max()
            .unwrap_or(T::BOTTOM);
        for block in Blocks::of(graph).iter() {
            let own: Vec<T> = block
                .origins
                .iter()
                .map(|&edge| weights[edge as usize].clone())
                .collect();
            search.run(&block.graph, &own, budget);
        }
    }
    let deficit = |weight: &T| Number::negated(&weight.to_number());
    Value::between(
        deficit(&search.best).min(deficit(&search.ceiling)),
        deficit(&search.best),
    )
}

struct Search<T> {
    /// The heaviest negative cycle found.
    best: T,
    /// No cycle that the budget left untried is heavier.
    ceiling: T,
    step: u64,
}

impl<T: Scalar> Search<T> {
    fn run(&mut self, graph: &Digraph, weights: &[T], budget: &mut Budget) {
        let mut best_in = vec![T::BOTTOM; graph.node_count()];
        for (edge, weight) in weights
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight < T::ZERO)
        {
            let entry = &mut best_in[graph.head(edge)];
            *entry = weight.clone().max(entry.clone());
        }
        let mut sources: Vec<(T, usize)> = best_in.into_iter().zip(0..).collect();
        sources.sort_unstable_by(|a, b| b.cmp(a));
        // The cost of a path is minus its weight.
        let mut paths = Dijkstra::new(graph.node_count());
        for (closing, source) in sources {
            if closing <= self.best {
                return;
            }
            if budget.left() == 0 {
                self.ceiling = closing.max(self.ceiling.clone());
                return;
            }
            paths.clear();
            paths.offer(source, T::ZERO);
            while let Some((node, cost)) = paths.settle() {
                budget.charge(self.step * graph.out_edges(node).len() as u64);
                for edge in graph.out_edges(node) {
                    let (weight, head) = (weights[edge].minus(&cost), graph.head(edge));
                    if head == source {
                        if weights[edge] < T::ZERO && weight > self.best {
                            self.best = weight;
                        }
                    } else if weight.plus(&closing) > self.best {
                        paths.offer(head, T::ZERO.minus(&weight));
                    }
                }
            }
        }
    }
}
