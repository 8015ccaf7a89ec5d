//! The period, read off one periodic state.
//!
//! In the periodic regime the entries of a critical component are equal within each cyclic class,
//! and a step rotates the classes. The critical entries determine all others, so the period is the
//! least common multiple of the shortest rotations that leave each component as it is.

use crate::algebra::Number;
use crate::graph::distances;
use crate::spectral::CriticalGraph;

/// The period of the orbit through a periodic state in normal form, given by node.
pub(super) fn period(critical: &CriticalGraph, state: impl Fn(usize) -> Number) -> Number {
    critical
        .components
        .iter()
        .fold(Number::ONE, |period, component| {
            let count = component.cyclicity as usize;
            let mut classes = vec![Number::ZERO; count];
            for (&node, distance) in component.nodes.iter().zip(distances(&component.graph, 0)) {
                classes[distance as usize % count] = state(node as usize);
            }
            let repeats = |shift: &usize| {
                count.is_multiple_of(*shift) && classes[*shift..] == classes[..count - shift]
            };
            period.lcm(&(1..count).find(repeats).unwrap_or(count).into())
        })
}
