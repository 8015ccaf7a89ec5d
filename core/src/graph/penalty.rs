//! The exploration penalty ep(G) of §4.
//!
//! Let ℓ be the length of a shortest cycle through a node. If the node has a closed walk of length
//! n it has one of length n + ℓ, so it is enough to know its shortest closed walk in each residue
//! modulo ℓ, which a breadth-first search over (node, residue) finds. The longest of these, less
//! ℓ, is the last length that the node misses.
//!
//! Most nodes need no search. A node misses no more than a node whose every closed walk passes
//! it, and at most a round trip more than any other node. Where that leaves many nodes with
//! low bounds, their walks are stepped together, as bits.

use super::girth::{CycleFinder, SEARCH_STEP};
use super::{Bounds, Digraph, NONE, cyclicity, distances};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};

/// How many nodes [`batch_penalty`] follows at once, one bit each.
const BATCH: usize = 128;

/// ep(G) of a strongly connected graph with an edge. O(N · E · ℓ) at worst.
pub(crate) fn exploration_penalty(graph: &Digraph, budget: &mut Budget) -> Bounds {
    let nodes = graph.node_count();
    if graph.is_ring() {
        return Bounds::exact(0);
    }
    let reversed = graph.reversed().graph;
    let cyclicity = cyclicity(graph);
    // Each pending node, with a bound on its own penalty. The first bound is Wielandt's, which
    // Schwarz extended to imprimitive graphs.
    let wielandt = (nodes as u64 - 1).pow(2) + 1;
    let mut pending: Vec<(u64, u32)> = undominated(graph).map(|node| (wielandt, node)).collect();
    let mut finder = CycleFinder::new(graph);
    let (mut penalty, mut searched) = (0, 0_usize);
    while let Some((ceiling, node)) = pending.pop().filter(|&(ceiling, _)| ceiling > penalty) {
        let before = budget.left();
        let shortest = if budget.left() > 0 {
            finder.through(graph, node, NONE, budget)
        } else {
            None
        };
        let Some(own) =
            shortest.and_then(|length| node_penalty(graph, node, length, cyclicity, budget))
        else {
            return Bounds {
                min: penalty,
                max: ceiling,
            };
        };
        penalty = penalty.max(own);
        searched += 1;
        if searched.is_power_of_two() && nodes > super::TINY {
            let (outward, back) = (
                distances(graph, node as usize),
                distances(&reversed, node as usize),
            );
            for (ceiling, other) in &mut pending {
                let round_trip = u64::from(outward[*other as usize] + back[*other as usize]);
                *ceiling = (*ceiling).min(if own == 0 {
                    round_trip + 1 - u64::from(cyclicity)
                } else {
                    round_trip + own
                });
            }
            pending.retain(|&(ceiling, _)| ceiling > penalty);
            pending.sort_unstable();
            let steps = pending.last().map_or(0, |&(ceiling, _)| ceiling);
            let together = work([
                pending.len().div_ceil(BATCH) as u64,
                steps,
                graph.size(),
                SEARCH_STEP,
            ]);
            if together < work([pending.len() as u64, before - budget.left()])
                && budget.afford(together)
            {
                let penalties = pending
                    .chunks(BATCH)
                    .map(|batch| batch_penalty(graph, batch, cyclicity));
                return Bounds::exact(penalties.fold(penalty, u64::max));
            }
        }
    }
    Bounds::exact(penalty)
}

/// Leaves out each node that is the only successor of another. The graph is no ring, so a chain
/// of such nodes starts at one that is kept.
fn undominated(graph: &Digraph) -> impl Iterator<Item = u32> {
    let mut dominated = vec![false; graph.node_count()];
    for node in 0..graph.node_count() {
        if let [successor] = *graph.successors(node) {
            dominated[successor as usize] = true;
        }
    }
    (0..graph.node_count() as u32).filter(move |&node| !dominated[node as usize])
}

/// The largest penalty among nodes that are given with rising bounds on it.
fn batch_penalty(graph: &Digraph, batch: &[(u64, u32)], cyclicity: u32) -> u64 {
    // The members of the batch to which each node has a walk of the present length.
    let mut reaches = vec![0_u128; graph.node_count()];
    batch
        .iter()
        .zip(0..)
        .for_each(|(&(_, node), bit)| reaches[node as usize] = 1 << bit);
    let (mut next, mut penalty) = (reaches.clone(), 0);
    let edges: Vec<(usize, usize)> = graph.edges().collect();
    for length in 1..batch.last().map_or(0, |&(ceiling, _)| ceiling) {
        next.fill(0);
        edges
            .iter()
            .for_each(|&(tail, head)| next[tail] |= reaches[head]);
        std::mem::swap(&mut reaches, &mut next);
        let missed = |(&(_, node), bit): (&(u64, u32), u32)| reaches[node as usize] >> bit & 1 == 0;
        if length.is_multiple_of(cyclicity.into()) && batch.iter().zip(0..).any(missed) {
            penalty = length + 1;
        }
    }
    penalty
}

/// The least k such that `source` has a closed walk of every length from k on that the cyclicity
/// divides, given that its shortest cycle has `modulus` edges.
fn node_penalty(
    graph: &Digraph,
    source: u32,
    modulus: u32,
    cyclicity: u32,
    budget: &mut Budget,
) -> Option<u64> {
    let residues = (modulus / cyclicity) as usize;
    if residues == 1 {
        return Some(0);
    }
    let words = (graph.node_count() * residues).div_ceil(64);
    if 8 * words as u64 > MAX_TABLE_BYTES || !budget.afford(words as u64) {
        return None;
    }
    let mut seen = vec![0_u64; words];
    let mut first_visit = |node: u32, residue: usize| {
        let state = residue * graph.node_count() + node as usize;
        let (word, bit) = (&mut seen[state / 64], 1 << (state % 64));
        let fresh = *word & bit == 0;
        *word |= bit;
        fresh
    };
    first_visit(source, 0);
    let (mut frontier, mut next) = (vec![source], Vec::new());
    let (mut missing, mut length) = (residues - 1, 0_u64);
    loop {
        length += 1;
        let residue = (length % u64::from(modulus)) as usize / cyclicity as usize;
        for node in frontier.drain(..) {
            let successors = graph.successors(node as usize);
            if !budget.afford(SEARCH_STEP * (1 + successors.len() as u64)) {
                return None;
            }
            for &successor in successors {
                if first_visit(successor, residue) {
                    missing -= usize::from(successor == source);
                    if missing == 0 {
                        return Some(length - u64::from(modulus) + 1);
                    }
                    next.push(successor);
                }
            }
        }
        std::mem::swap(&mut frontier, &mut next);
    }
}
