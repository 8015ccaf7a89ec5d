//! ϱ_1 of Soto y Koelemeijer: the largest cycle mean below the largest.
//!
//! Any other cycle leaves a given critical cycle somewhere, or never meets it. Splitting on the
//! first node whose edge it does not take gives smaller graphs without that critical cycle, and
//! once none is left the largest mean is an answer. With many critical cycles this is exponential,
//! as the problem is hard; small graphs then fall back on a table over sets of nodes.

use super::CriticalGraph;
use super::cycle_sets::for_each_negative_cycle;
use super::mean::certified_mean;
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{ALWAYS_EXACT, Blocks, Digraph, NONE, TINY, is_small_enough};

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
            if nodes <= TINY || is_small_enough(nodes, budget) {
                best = best.max(by_subsets(&graph, &weights));
            } else {
                complete = false;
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

fn by_subsets(graph: &Digraph, weights: &Integers) -> Number {
    let bound = weights.magnitude().times(&graph.node_count().into());
    with_width!(Width::holding(&bound), T => {
        let mut heaviest = vec![T::BOTTOM; graph.node_count() + 1];
        for_each_negative_cycle::<T>(graph, &weights.at_width(), |set, weight| {
            let best = &mut heaviest[set.count_ones() as usize];
            if weight > *best {
                *best = weight;
            }
        });
        let mean = |length: usize| heaviest[length].to_number().over(&length.into());
        (1..heaviest.len()).map(mean).fold(Number::NEG_INF, Number::max)
    })
}
