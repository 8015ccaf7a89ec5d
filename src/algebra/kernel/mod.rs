//! Kernels for the dense max-plus product.

use super::Scalar;

/// The product of a `rows × inner` and an `inner × columns` matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) rows: usize,
    pub(crate) inner: usize,
    pub(crate) columns: usize,
}

/// The product for any width on any machine.
pub(crate) fn portable_product<T: Scalar>(left: &[T], right: &[T], shape: Shape) -> Vec<T> {
    let mut product = vec![T::BOTTOM; shape.rows * shape.columns];
    for (row, factors) in product
        .chunks_mut(shape.columns.max(1))
        .zip(left.chunks(shape.inner.max(1)))
    {
        for (factor, other) in factors.iter().zip(right.chunks(shape.columns)) {
            if factor.is_finite() {
                for (entry, term) in row.iter_mut().zip(other) {
                    let sum = factor.plus(term).settled();
                    if sum > *entry {
                        *entry = sum;
                    }
                }
            }
        }
    }
    product
}

/// Overwrites `product` with R ⊗ `right`, where R is a graph with no positive edge and `right` has
/// one row for each node. O(E · columns).
pub(crate) fn sparse_product<T: Scalar>(
    graph: &crate::graph::Digraph,
    weights: &[T],
    right: &[T],
    product: &mut [T],
) {
    let columns = right.len() / graph.node_count();
    for (node, row) in product.chunks_mut(columns).enumerate() {
        row.fill(T::BOTTOM);
        for edge in graph.out_edges(node) {
            for (entry, term) in row.iter_mut().zip(&right[graph.head(edge) * columns..]) {
                *entry = weights[edge]
                    .plus(term)
                    .max(std::mem::replace(entry, T::BOTTOM));
            }
        }
    }
}
