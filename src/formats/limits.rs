//! How much a file may hold.
//!
//! A few bytes can stand for a great deal of memory: a header that claims 10^12 nodes, `1e999999999`,
//! a thousand fractions whose common denominator every other weight must then carry. Each limit is
//! checked before the memory is asked for, so a refusal is quick. Nodes, edges and bits are counted
//! over the whole file, so that many instances cannot add up to what one may not.

use super::error::{self, ReadError};

/// Bytes in a file, and in its text once decoded.
pub(crate) const MAX_BYTES: usize = 1 << 30;
/// Bytes in one part of a workbook, unpacked.
pub(crate) const MAX_UNPACKED: usize = 1 << 28;
/// How many times the size of its workbook a part of more than 4 MiB may have.
pub(crate) const MAX_UNPACKING_RATIO: usize = 100;
/// Nodes in all the instances of a file.
pub(crate) const MAX_NODES: usize = 10_000_000;
/// Edges in all the instances of a file, parallel ones included.
pub(crate) const MAX_EDGES: usize = 20_000_000;
/// Instances in a file.
pub(crate) const MAX_INSTANCES: usize = 1_000_000;
/// Cells in a table or a written matrix, empty ones included.
pub(crate) const MAX_CELLS: usize = 100_000_000;
/// Rows in a table: one for each edge and each node of a list.
pub(crate) const MAX_ROWS: usize = MAX_EDGES + MAX_NODES;
/// Digits in a number, and in each half of a fraction.
pub(crate) const MAX_DIGITS: usize = 10_000;
/// Size of a decimal exponent.
pub(crate) const MAX_EXPONENT: usize = 10_000;
/// Bits in the operands of arithmetic in a script: a fraction with the most digits just fits.
pub(crate) const MAX_COMPUTED_BITS: u64 = 70_000;
/// Bytes that the edges of a graph in DOT take once its subgraphs and defaults are spelt out.
pub(crate) const MAX_DOT_BYTES: usize = 1 << 27;
/// Different attributes on the edges of a graph.
pub(crate) const MAX_ATTRIBUTES: usize = 40;
/// Brackets, or subgraphs, that are open at once.
pub(crate) const MAX_DEPTH: usize = 32;
/// Bits in all the numbers of a file that are too long for machine integers, common denominators
/// included.
pub(crate) const MAX_TOTAL_BITS: u64 = 1 << 31;

/// Checks that `bytes` more can be had, so that a cap on memory gives a message and not an abort.
///
/// The memory is asked for and given back untouched, which costs next to nothing.
pub(super) fn check_memory(bytes: usize) -> Result<(), &'static str> {
    let mut trial = Vec::<u8>::new();
    if bytes >= 1 << 24 && trial.try_reserve_exact(bytes).is_err() {
        return Err("there is not enough memory to read so large a file");
    }
    std::hint::black_box(trial);
    Ok(())
}

/// Whether node numbers up to `last` leave most nodes out of a list of this many edges, as station codes do.
pub(super) fn are_sparse(last: usize, edges: usize) -> bool {
    last > 100 && last / 10 > edges
}

/// A limit as people write it: `10,000,000`.
pub(super) fn grouped(limit: impl ToString) -> String {
    let digits = limit.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

pub(super) fn check_instance_count(count: usize) -> error::Result<()> {
    if count > MAX_INSTANCES {
        return Err(ReadError::new(format!(
            "the file has more than the limit of {} instances",
            grouped(MAX_INSTANCES)
        )));
    }
    Ok(())
}
