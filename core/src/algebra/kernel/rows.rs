//! Work on whole rows, and its sharing among the cores.

use std::sync::Mutex;

use super::vectorised;
use crate::algebra::Scalar;
use crate::graph::Digraph;

/// Below this many vectorised additions, starting a thread costs more than it saves.
const WORK_PER_THREAD: usize = 1 << 23;

/// `target[j] = max(target[j], factor + other[j])`.
#[inline(always)]
pub(super) fn raise<T: Scalar>(target: &mut [T], factor: &T, other: &[T]) {
    for (entry, term) in target.iter_mut().zip(other) {
        *entry = factor.plus(term).max(std::mem::replace(entry, T::BOTTOM));
    }
}

/// Calls `fill` on each numbered block of `entries`, on as many cores as the `work` is worth.
///
/// The threads are its own: a thread of the shared pool that waits here could take up a task that
/// needs the very quantity being computed, and never return.
pub(super) fn for_each_block<T: Send>(
    entries: &mut [T],
    length: usize,
    work: usize,
    fill: impl Fn(usize, &mut [T]) + Sync,
) {
    let mut blocks = entries.chunks_mut(length.max(1)).enumerate();
    let wanted = (work / WORK_PER_THREAD).min(blocks.len());
    if wanted < 2 {
        return blocks
            .by_ref()
            .for_each(|(index, block)| fill(index, block));
    }
    let blocks = Mutex::new(blocks);
    let drain = || {
        while let Some((index, block)) = blocks.lock().ok().and_then(|mut blocks| blocks.next()) {
            fill(index, block);
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..wanted.min(rayon::current_num_threads()) {
            // If no thread can be had, this one does the work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, drain);
        }
        drain();
    });
}

/// Overwrites `product` with R ⊗ `right`, where R is a graph with no positive edge and `right` has
/// one row for each node. O(E · columns).
pub(crate) fn sparse_product<T: Scalar>(
    graph: &Digraph,
    weights: &[T],
    right: &[T],
    product: &mut [T],
) {
    let columns = right.len() / graph.node_count();
    vectorised(
        #[inline(always)]
        || {
            for (node, row) in product.chunks_mut(columns).enumerate() {
                row.fill(T::BOTTOM);
                for edge in graph.out_edges(node) {
                    raise(
                        row,
                        &weights[edge],
                        &right[graph.head(edge) * columns..][..columns],
                    );
                }
            }
        },
    );
}
