//! Dense matrices of scaled integers.

use super::{Scalar, kernel};

/// A row-major matrix. The caller proves that the entries of every product stay in range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dense<T> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) entries: Vec<T>,
}

impl<T: Scalar> Dense<T> {
    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        entry: impl Fn(usize, usize) -> T,
    ) -> Dense<T> {
        let entries = (0..rows * columns).map(|place| entry(place / columns, place % columns));
        Dense {
            rows,
            columns,
            entries: entries.collect(),
        }
    }

    /// A square matrix with 0 on the diagonal and `elsewhere` off it.
    pub(crate) fn with_zero_diagonal(size: usize, elsewhere: T) -> Dense<T> {
        let mut entries = vec![elsewhere; size * size];
        entries
            .iter_mut()
            .step_by(size + 1)
            .for_each(|entry| *entry = T::ZERO);
        Dense {
            rows: size,
            columns: size,
            entries,
        }
    }

    pub(crate) fn identity(size: usize) -> Dense<T> {
        Dense::with_zero_diagonal(size, T::BOTTOM)
    }

    /// The adjacency matrix of a graph with one weight for each edge.
    pub(crate) fn adjacency(graph: &crate::graph::Digraph, weights: &[T]) -> Dense<T> {
        let size = graph.node_count();
        let mut entries = vec![T::BOTTOM; size * size];
        for ((tail, head), weight) in graph.edges().zip(weights) {
            entries[tail * size + head] = weight.clone();
        }
        Dense {
            rows: size,
            columns: size,
            entries,
        }
    }

    /// `self ⊗ right`, in O(rows · inner · columns).
    pub(crate) fn product(&self, right: &Dense<T>) -> Dense<T> {
        assert_eq!(self.columns, right.rows);
        let shape = kernel::Shape {
            rows: self.rows,
            inner: self.columns,
            columns: right.columns,
        };
        let entries = T::product(&self.entries, &right.entries, shape);
        Dense {
            rows: self.rows,
            columns: right.columns,
            entries,
        }
    }
}
