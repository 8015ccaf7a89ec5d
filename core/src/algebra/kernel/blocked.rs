//! The dense product in `i32` and `i64`, blocked for registers and cache as in fast `gemm`.
//!
//! A tile of the product stays in vector registers while the inner index runs, so each loaded
//! vector of the right matrix is used once for every row of the tile. Both matrices are first
//! copied into the order in which tiles read them, padded with −∞ to whole tiles.

use super::rows::for_each_block;
use super::{Shape, portable_product, vectorised};
use crate::algebra::Scalar;

/// The rows of a tile.
pub(super) const TILE_ROWS: usize = 6;
/// The inner indices of one pass: so many rows of a panel stay in the second-level cache.
const DEPTH: usize = 512;
/// The rows of the product that one thread takes at a time.
const BLOCK_ROWS: usize = 8 * TILE_ROWS;
/// The most columns that a tile has.
const WIDEST_TILE: usize = 64;
/// Packing does not pay for a matrix with a side below this.
const SMALLEST: usize = 12;

/// Overwrites a row-major tile with the product of `TILE_ROWS` rows, stored column by column, and
/// a row-major panel as wide as the tile. Sums with −∞ are not yet settled.
pub(super) type TileFunction<T> = fn(left: &[T], panel: &[T], tile: &mut [T]);

/// A register kernel that this processor can run.
pub(crate) struct Tiler<T> {
    pub(super) columns: usize,
    pub(super) multiply: TileFunction<T>,
}

/// An integer type that has register kernels.
pub(crate) trait Lane: Scalar + Copy {
    /// The kernels that this processor can run, fastest first.
    fn tilers() -> impl Iterator<Item = Tiler<Self>> {
        std::iter::empty()
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Lane for i32 {}
#[cfg(not(target_arch = "x86_64"))]
impl Lane for i64 {}

/// The product by the fastest kernel at hand, on all cores.
pub(crate) fn blocked_product<T: Lane>(left: &[T], right: &[T], shape: Shape) -> Vec<T> {
    match T::tilers()
        .next()
        .filter(|_| shape.rows.min(shape.inner).min(shape.columns) >= SMALLEST)
    {
        Some(tiler) => tiled_product(&tiler, left, right, shape),
        None => portable_product(left, right, shape),
    }
}

fn tiled_product<T: Lane>(tiler: &Tiler<T>, left: &[T], right: &[T], shape: Shape) -> Vec<T> {
    let Shape {
        rows,
        inner,
        columns,
    } = shape;
    let width = tiler.columns;
    let (storage, skipped) = pack_panels(right, shape, width);
    let panels = &storage[skipped..];
    let mut product = vec![T::ZERO; rows * columns];
    for_each_block(
        &mut product,
        BLOCK_ROWS * columns,
        rows * inner * columns,
        |block, entries| {
            let own_rows = &left[block * BLOCK_ROWS * inner..][..entries.len() / columns * inner];
            let strips = pack_strips(own_rows, inner);
            let mut tile = [T::BOTTOM; TILE_ROWS * WIDEST_TILE];
            for from in (0..inner).step_by(DEPTH) {
                let to = inner.min(from + DEPTH);
                for (panel, first) in panels
                    .chunks(inner * width)
                    .zip((0..columns).step_by(width))
                {
                    for (strip, target) in strips
                        .chunks(inner * TILE_ROWS)
                        .zip(entries.chunks_mut(TILE_ROWS * columns))
                    {
                        let tile = &mut tile[..TILE_ROWS * width];
                        (tiler.multiply)(
                            &strip[from * TILE_ROWS..to * TILE_ROWS],
                            &panel[from * width..to * width],
                            tile,
                        );
                        merge(
                            tile.chunks(width),
                            target.chunks_mut(columns).map(|row| &mut row[first..]),
                            from == 0,
                        );
                    }
                }
            }
        },
    );
    product
}

/// Writes the rows of a tile into the product, or raises what earlier passes left there.
#[inline]
fn merge<'a, T: Lane>(
    tile: impl Iterator<Item = &'a [T]>,
    target: impl Iterator<Item = &'a mut [T]>,
    first_pass: bool,
) {
    vectorised(
        #[inline(always)]
        || {
            for (sums, row) in tile.zip(target) {
                for (sum, entry) in sums.iter().zip(row) {
                    *entry = sum
                        .settled()
                        .max(if first_pass { T::BOTTOM } else { *entry });
                }
            }
        },
    );
}

/// The right matrix as panels of `width` columns, after some entries skipped to reach a cache line.
fn pack_panels<T: Lane>(right: &[T], shape: Shape, width: usize) -> (Vec<T>, usize) {
    let mut panels: Vec<T> =
        Vec::with_capacity(shape.inner * shape.columns.next_multiple_of(width) + WIDEST_TILE);
    let skipped = panels.as_ptr().align_offset(64).min(WIDEST_TILE);
    panels.resize(skipped, T::BOTTOM);
    for first in (0..shape.columns).step_by(width) {
        for row in right.chunks(shape.columns) {
            let end = panels.len() + width;
            panels.extend_from_slice(&row[first..shape.columns.min(first + width)]);
            panels.resize(end, T::BOTTOM);
        }
    }
    (panels, skipped)
}

/// Rows of the left matrix as strips of `TILE_ROWS`, each stored column by column.
fn pack_strips<T: Lane>(rows: &[T], inner: usize) -> Vec<T> {
    let mut strips = vec![T::BOTTOM; rows.len().next_multiple_of(inner * TILE_ROWS)];
    for (strip, rows) in strips
        .chunks_mut(inner * TILE_ROWS)
        .zip(rows.chunks(inner * TILE_ROWS))
    {
        for (index, row) in rows.chunks(inner).enumerate() {
            strip
                .chunks_exact_mut(TILE_ROWS)
                .zip(row)
                .for_each(|(column, entry)| column[index] = *entry);
        }
    }
    strips
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Holds every kernel of this processor, and the portable one, against the definition.
    fn agrees_with_the_definition<T: Lane>(limit: i64) {
        let mut seed = 1_u64;
        let mut matrix = |length: usize, holes: u64| -> Vec<Option<i64>> {
            let mut entry = || {
                seed = seed
                    .wrapping_mul(6364136223846793005)
                    .wrapping_add(1442695040888963407);
                let values = [limit, -limit, 1 - limit, 0, -1, (seed >> 4) as i64 % limit];
                ((seed >> 33) % 100 >= holes).then(|| values[(seed >> 50) as usize % 6])
            };
            (0..length).map(|_| entry()).collect()
        };
        let shapes = [
            (1, 1, 1),
            (6, 7, 64),
            (13, 3, 65),
            (49, 17, 130),
            (20, 600, 33),
            (260, 260, 260),
        ];
        for ((rows, inner, columns), holes) in shapes
            .into_iter()
            .flat_map(|shape| [0, 70, 97, 100].map(|holes| (shape, holes)))
        {
            let (left, right) = (matrix(rows * inner, holes), matrix(inner * columns, holes));
            let entry = |place: usize| {
                let (row, column) = (place / columns, place % columns);
                (0..inner)
                    .filter_map(|k| Some(left[row * inner + k]? + right[k * columns + column]?))
                    .max()
            };
            let scalar = |entry: Option<i64>| entry.map_or(T::BOTTOM, T::of);
            let expected: Vec<T> = (0..rows * columns).map(entry).map(scalar).collect();
            let [left, right] =
                [left, right].map(|entries| entries.into_iter().map(scalar).collect::<Vec<_>>());
            let shape = Shape {
                rows,
                inner,
                columns,
            };
            assert!(
                portable_product(&left, &right, shape) == expected,
                "portable, {shape:?}"
            );
            for tiler in T::tilers() {
                assert!(
                    tiled_product(&tiler, &left, &right, shape) == expected,
                    "tile of {}, {shape:?}",
                    tiler.columns
                );
            }
        }
    }

    #[test]
    fn i32_kernels_are_right_at_the_edge_of_the_range() {
        agrees_with_the_definition::<i32>((1 << 28) - 1);
    }

    #[test]
    fn i64_kernels_are_right_at_the_edge_of_the_range() {
        agrees_with_the_definition::<i64>((1 << 60) - 1);
    }
}
