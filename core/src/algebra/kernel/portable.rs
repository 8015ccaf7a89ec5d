//! The dense product for any width on any machine.

use super::Shape;
use super::rows::{for_each_block, raise};
use crate::algebra::{Scalar, Width};

/// Rows of the product that share one pass over the right matrix.
const BLOCK_ROWS: usize = 16;

/// Adds each finite entry of `left` to a whole row of `right`, a loop that vectorises well.
pub(crate) fn portable_product<T: Scalar>(left: &[T], right: &[T], shape: Shape) -> Vec<T> {
    let Shape {
        rows,
        inner,
        columns,
    } = shape;
    let mut product = vec![T::BOTTOM; rows * columns];
    let slowness = if T::WIDTH == Width::Big { 1024 } else { 32 };
    for_each_block(
        &mut product,
        BLOCK_ROWS * columns,
        rows * inner * columns * slowness,
        |block, entries| {
            for (middle, other) in right.chunks(columns).enumerate() {
                for (row, target) in entries.chunks_mut(columns).enumerate() {
                    let factor = &left[(block * BLOCK_ROWS + row) * inner + middle];
                    if factor.is_finite() {
                        raise(target, factor, other);
                    }
                }
            }
            entries
                .iter_mut()
                .filter(|entry| !entry.is_finite())
                .for_each(|entry| *entry = T::BOTTOM);
        },
    );
    product
}
