//! What a scheme of a CSR expansion chooses.

use crate::algebra::{Number, Value};

/// The matrix B that is left of A when the rows and columns of a set X of nodes are put to −∞.
#[derive(Debug)]
pub(crate) struct Subordinate {
    /// The largest cycle mean of B, in the unit of the normal form.
    pub(crate) mean: Value,
    /// Whether each node is in X, unless the budget ran out.
    pub(crate) removed: Option<Vec<bool>>,
}

impl Subordinate {
    pub(super) fn exact(mean: Number, removed: Vec<bool>) -> Subordinate {
        Subordinate {
            mean: mean.into(),
            removed: Some(removed),
        }
    }

    /// Where no cycle is left, X is every node.
    pub(super) fn empty(nodes: usize) -> Subordinate {
        Subordinate::exact(Number::NEG_INF, vec![true; nodes])
    }

    pub(super) fn at_most(mean: Number) -> Subordinate {
        Subordinate {
            mean: Value::between(Number::NEG_INF, mean),
            removed: None,
        }
    }
}
