//! What benches/ measures beyond the public API. No promise of stability covers this module.

use crate::algebra::Scalar;
use crate::algebra::kernel::Shape;

fn product<T: Scalar>(left: &[T], right: &[T], size: usize) -> Vec<T> {
    T::product(
        left,
        right,
        Shape {
            rows: size,
            inner: size,
            columns: size,
        },
    )
}

/// The engine's product of two square row-major matrices whose entries are below 2^28 in magnitude.
pub fn product_i32(left: &[i32], right: &[i32], size: usize) -> Vec<i32> {
    product(left, right, size)
}

/// The engine's product of two square row-major matrices whose entries are below 2^60 in magnitude.
pub fn product_i64(left: &[i64], right: &[i64], size: usize) -> Vec<i64> {
    product(left, right, size)
}
