//! Refuses dense work before it starts. Size and spread fix the memory and the cost of a product,
//! so a few edges on many nodes are refused without a table being made.

use crate::algebra::Width;
use crate::{Error, Number};

/// The most bytes of one table. A power holds at most six at once, which fits in 1 GiB.
const MAX_BYTES: u128 = 128 << 20;
/// The most work of a power or a star, in steps of the kernel on 32-bit words: some minutes.
const MAX_WORK: u128 = 10_000_000_000_000;

/// Checks a table of cells of magnitude up to `bound`.
pub(super) fn check_memory((rows, columns): (usize, usize), bound: &Number) -> Result<(), Error> {
    let bytes = (rows as u128 * columns as u128).saturating_mul(Width::bytes(bound).into());
    if bytes > MAX_BYTES {
        return Err(Error::TooLarge(format!(
            "a dense {rows} × {columns} matrix is too large: it needs {} MiB of memory, and the limit is {} MiB",
            bytes.div_ceil(1 << 20),
            MAX_BYTES >> 20
        )));
    }
    Ok(())
}

/// Checks `products` products of such tables. Only machine words have a vector kernel.
pub(super) fn check_work(size: usize, bound: &Number, products: u64) -> Result<(), Error> {
    let cost = match Width::holding(bound) {
        Width::I32 => 1,
        Width::I64 => 2,
        Width::I128 | Width::Big => 16 * Width::cost(bound),
    };
    let work = (size as u128)
        .pow(3)
        .saturating_mul(u128::from(cost) * u128::from(products));
    if work > MAX_WORK {
        return Err(Error::TooLarge(format!(
            "{products} products of dense {size} × {size} matrices are too much work: {work} steps, and the limit is {MAX_WORK}"
        )));
    }
    Ok(())
}
