//! The states x(0), x(1), … of a system, straight from its definition.
//!
//! They are wanted for printing, which costs more than the arithmetic, so they are stepped as exact
//! numbers and need no bound on how far they will grow.

use crate::{Instance, Number};

/// x(0), x(1), … without end, for any matrix, in the max-plus sign that `instance` holds. Each
/// takes O(N + E), and only the last is stored.
///
/// ```
/// let instance = mpx_core::Instance::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]])?;
/// assert_eq!(mpx_core::walks::states(&instance).nth(2), Some(vec![11.into(), 9.into()]));
/// # Ok::<(), mpx_core::Error>(())
/// ```
pub fn states(instance: &Instance) -> impl Iterator<Item = Vec<Number>> + '_ {
    let start = (0..instance.node_count())
        .map(|node| instance.start(node))
        .collect();
    std::iter::successors(Some(start), |state: &Vec<Number>| {
        Some(instance.step(state))
    })
}
