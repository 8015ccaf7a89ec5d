//! `rho_ct`: the largest t such that the cycles of mean t or more form a component of free nodes.
//!
//! Let X be joined to critical nodes by cycles of mean t or more, where t is the largest mean
//! outside X. Above t every cycle touches X, so no component is free. Now add to X the cycles of
//! mean t or more that touch it, as long as there are any. If a cycle of mean t is still outside,
//! its component is free and t is the answer; otherwise t falls. Finding those cycles is hard, so a
//! search that gives up on a small graph falls back on a table over sets of nodes.

use super::cycle_sets::for_each_negative_cycle;
use super::{Spectrum, Subordinate};
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{ALWAYS_EXACT, Digraph, is_small_enough};

/// The work of trying one edge in the search.
const STEP: u64 = 200;

/// The cycle threshold scheme for weights in normal form, grown from the X of Hartmann and
/// Arguelles. That X will do, since each of its max-balanced edges of weight `rho_0` or more lies
/// on a cycle of such edges.
pub(crate) fn cycle_threshold(
    graph: &Digraph,
    weights: &Integers,
    mut removed: Vec<bool>,
    budget: &mut Budget,
) -> Subordinate {
    let (nodes, mut level) = (graph.node_count(), Number::ZERO);
    loop {
        let rest = graph.induced(|node| !removed[node]);
        let mean = Spectrum::of(&rest.graph, &weights.select(&rest.origins), budget).top();
        if !mean.is_finite() {
            return Subordinate::empty(nodes);
        } else if mean == level {
            return Subordinate::exact(mean, removed);
        }
        level = mean;
        // On a small graph the search may cost about as much as the table.
        let share = match nodes {
            ..=ALWAYS_EXACT => work([8 * STEP, 1 << nodes]),
            _ => budget.left(),
        };
        if !budget.lend(share, |part| {
            grow_by_search(graph, weights, &level, &mut removed, part)
        }) {
            if !is_small_enough(nodes, budget) {
                return Subordinate::at_most(level);
            }
            grow_by_table(graph, weights, &level, &mut removed);
        }
    }
}

/// Tries the paths from each node outside X in depth-first order. Returns whether it finished.
fn grow_by_search(
    graph: &Digraph,
    weights: &Integers,
    level: &Number,
    removed: &mut [bool],
    budget: &mut Budget,
) -> bool {
    let nodes = graph.node_count();
    // No edge is positive, so no part of a cycle that is wanted weighs less.
    let floor = level.times(&nodes.into()).ceil();
    let step = work([STEP, Width::cost(&floor)]);
    let (mut on_path, mut grown) = (vec![false; nodes], true);
    while std::mem::take(&mut grown) {
        for start in 0..nodes {
            if removed[start] {
                continue;
            }
            let mut path = vec![(start, graph.out_edges(start), Number::ZERO)];
            while let Some((node, edges, so_far)) = path.last_mut() {
                let Some(edge) = edges.next() else {
                    on_path[*node] = false;
                    path.pop();
                    continue;
                };
                if !budget.afford(step) {
                    return false;
                }
                let (head, weight) = (graph.head(edge), so_far.plus(&weights.get(edge)));
                if head != start {
                    if !on_path[head] && weight >= floor {
                        on_path[head] = true;
                        path.push((head, graph.out_edges(head), weight));
                    }
                } else if weight >= level.times(&path.len().into())
                    && path.iter().any(|&(node, ..)| removed[node])
                {
                    for (node, ..) in path.drain(..) {
                        (removed[node], on_path[node], grown) = (true, false, true);
                    }
                }
            }
        }
    }
    true
}

fn grow_by_table(graph: &Digraph, weights: &Integers, level: &Number, removed: &mut [bool]) {
    let nodes = graph.node_count();
    // The cycles with one highest node meet there, so their union stands for them all.
    let mut unions = vec![0_usize; nodes];
    with_width!(Width::holding(&weights.magnitude().times(&nodes.into())), T => {
        let least = |length: usize| T::from_number(&level.times(&length.into()).ceil());
        let least: Vec<T> = (0..=nodes).map(least).collect();
        for_each_negative_cycle::<T>(graph, &weights.at_width(), |set, weight| {
            if weight >= least[set.count_ones() as usize] {
                unions[set.ilog2() as usize] |= set;
            }
        });
    });
    let members = |set: usize| (0..nodes).filter(move |node| set >> node & 1 == 1);
    while let Some(place) = unions
        .iter()
        .position(|&set| members(set).any(|node| removed[node]))
    {
        members(unions.swap_remove(place)).for_each(|node| removed[node] = true);
    }
}
