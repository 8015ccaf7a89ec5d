//! ϱ_1 of Soto y Koelemeijer: the largest cycle mean below the largest.
//!
//! Any other cycle leaves a given critical cycle somewhere, or never meets it. Splitting on the
//! first node whose edge it does not take gives smaller graphs without that critical cycle, and
//! once none is left the largest mean is an answer. With many critical cycles this is exponential,
//! as the problem is hard; small graphs then fall back on a table over sets of nodes.

use super::CriticalGraph;
use super::mean::certified_mean;
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{ALWAYS_EXACT, Blocks, Digraph, NONE, TINY};

/// The work of splitting a graph, for each node and edge. It also bounds the memory of the search.
const SPLIT_WORK: u64 = 1_000;

/// The best negative cycle mean found for weights in normal form (−∞ for none), and whether it is
/// proven the best. The search stops early at `ceiling`, a proven upper bound.
pub(crate) fn second_mean(
    graph: &Digraph,
    weights: &Integers,
    ceiling: &Number,
    budget: &mut Budget,
) -> (Number, bool) {
    let nodes = graph.node_count();
    if nodes <= TINY {
        return (by_subsets(graph, weights), true);
    }
    let loops = (0..nodes)
        .filter_map(|node| graph.find_edge(node, node))
        .filter(|&edge| !weights.is_zero(edge));
    let mut best = loops
        .map(|edge| weights.get(edge))
        .max()
        .unwrap_or(Number::NEG_INF);
    let mut complete = true;
    for block in Blocks::of(graph).iter() {
        let (graph, weights) = (block.graph, weights.select(&block.origins));
        let nodes = graph.node_count();
        let share = if nodes <= ALWAYS_EXACT {
            work([SPLIT_WORK / 8, 1 << nodes])
        } else {
            budget.left()
        };
        if nodes <= TINY
            || !budget.lend(share, |part| {
                by_splitting(&graph, &weights, &mut best, ceiling, part)
            })
        {
            complete &= nodes <= ALWAYS_EXACT;
            if nodes <= ALWAYS_EXACT {
                best = best.max(by_subsets(&graph, &weights));
            }
        }
    }
    let complete = complete || best == *ceiling;
    (best, complete)
}

/// A graph with a critical cycle, and the edges of that cycle still to be left out in turn.
struct Split {
    graph: Digraph,
    weights: Integers,
    /// (tail, edge), only where the tail has another edge.
    forks: Vec<(usize, usize)>,
    /// The only edge that each node may use, for the forks already tried.
    forced: Vec<u32>,
}

/// Raises `best` to the answer for a strongly connected graph. Returns whether it finished.
fn by_splitting(
    graph: &Digraph,
    weights: &Integers,
    best: &mut Number,
    ceiling: &Number,
    budget: &mut Budget,
) -> bool {
    let mut splits: Vec<Split> = examine(graph.clone(), weights.clone(), best, budget)
        .into_iter()
        .collect();
    while let Some(split) = splits.last_mut().filter(|_| *best < *ceiling) {
        let Some((fork, left_out)) = split.forks.pop() else {
            splits.pop();
            continue;
        };
        if !budget.afford(work([SPLIT_WORK, split.graph.size()])) {
            return false;
        }
        let allowed = |tail: usize, edge: usize| {
            edge != left_out && [NONE, edge as u32].contains(&split.forced[tail])
        };
        let rest = split.graph.filter_edges(allowed);
        let weights = split.weights.select(&rest.origins);
        split.forced[fork] = left_out as u32;
        for block in Blocks::of(&rest.graph).iter() {
            splits.extend(examine(
                block.graph,
                weights.select(&block.origins),
                best,
                budget,
            ));
        }
    }
    true
}

/// Settles a strongly connected graph that has no critical cycle, or only such; splits any other.
fn examine(
    graph: Digraph,
    weights: Integers,
    best: &mut Number,
    budget: &mut Budget,
) -> Option<Split> {
    if weights.magnitude().is_zero() {
        return None;
    }
    let critical = CriticalGraph::new(&graph, &weights);
    let Some(component) = critical.components.first() else {
        *best = certified_mean(&graph, &weights, budget)
            .mean
            .max(best.clone());
        return None;
    };
    // Following first edges ends in a cycle, which is entered within as many steps as there are nodes.
    let next = |place: usize| component.graph.successors(place)[0] as usize;
    let start = (0..component.nodes.len()).fold(0, |place, _| next(place));
    let cycle = std::iter::successors(Some(start), |&place| {
        Some(next(place)).filter(|&place| place != start)
    });
    let node = |place: usize| component.nodes[place] as usize;
    let forks = cycle.filter(|&place| graph.successors(node(place)).len() > 1);
    let forks = forks
        .filter_map(|place| {
            Some((
                node(place),
                graph.find_edge(node(place), node(next(place)))?,
            ))
        })
        .collect();
    Some(Split {
        forced: vec![NONE; graph.node_count()],
        graph,
        weights,
        forks,
    })
}

/// O(2^N · E) time and O(2^N · N) memory.
fn by_subsets(graph: &Digraph, weights: &Integers) -> Number {
    let bound = weights.magnitude().times(&graph.node_count().into());
    let heaviest: Vec<Number> = with_width!(Width::holding(&bound), T => {
        heaviest_negative_cycles::<T>(graph, &weights.at_width()).iter().map(T::to_number).collect()
    });
    heaviest
        .iter()
        .zip(1_usize..)
        .map(|(weight, length)| weight.over(&length.into()))
        .max()
        .unwrap_or(Number::NEG_INF)
}

/// The weight of the heaviest negative cycle of each length from 1 on.
fn heaviest_negative_cycles<T: Scalar>(graph: &Digraph, weights: &[T]) -> Vec<T> {
    let nodes = graph.node_count();
    let mut cycles = vec![T::BOTTOM; nodes];
    // For paths from `highest` through a set of lower nodes: the heaviest negative one to each
    // end, and the ends of those of weight 0.
    let (mut negative, mut zero) = (Vec::new(), Vec::new());
    for highest in 0..nodes {
        negative.clear();
        negative.resize(highest << highest, T::BOTTOM);
        zero.clear();
        zero.resize(1 << highest, 0_u32);
        zero[0] = 1 << highest;
        for set in 0..1_usize << highest {
            for end in (0..=highest).filter(|&end| {
                if set == 0 {
                    end == highest
                } else {
                    set >> end & 1 == 1
                }
            }) {
                let so_far = if set == 0 {
                    T::BOTTOM
                } else {
                    negative[set * highest + end].clone()
                };
                let has_zero = zero[set] >> end & 1 == 1;
                if !has_zero && !so_far.is_finite() {
                    continue;
                }
                for edge in graph.out_edges(end) {
                    let (head, weight) = (graph.head(edge), &weights[edge]);
                    if head > highest || set >> head & 1 == 1 {
                        continue;
                    }
                    let offer = if has_zero && *weight < T::ZERO {
                        weight.clone()
                    } else {
                        so_far.plus(weight).settled()
                    };
                    let entry = if head == highest {
                        &mut cycles[set.count_ones() as usize]
                    } else {
                        zero[set | 1 << head] |= u32::from(has_zero && *weight == T::ZERO) << head;
                        &mut negative[(set | 1 << head) * highest + head]
                    };
                    if offer > *entry {
                        *entry = offer;
                    }
                }
            }
        }
    }
    cycles
}
