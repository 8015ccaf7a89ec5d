//! What a file says its instance should give.

use crate::algebra::Number;
use crate::claims::{Quantity, Status};

/// The `expect` of an instance. Only what it names is checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expect {
    /// Quantities of an irreducible system.
    pub values: Vec<(Quantity, Number)>,
    /// Statuses of claims, each given by a built-in id or as `LEFT <= RIGHT`.
    pub claims: Vec<(String, Status)>,
    /// The largest cycle mean, in the user's sign.
    pub rho: Option<Number>,
    /// The cycle time of each node, in the user's sign.
    pub cycle_time: Option<Vec<Number>>,
    /// Components of the system, in any order.
    pub components: Vec<ExpectComponent>,
}

/// What is expected of one component.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpectComponent {
    /// Its nodes, as indices from 0. If empty, the component at the same place in the list is meant.
    pub nodes: Vec<usize>,
    /// Its quantities.
    pub values: Vec<(Quantity, Number)>,
    /// Statuses of claims, as in [`Expect::claims`].
    pub claims: Vec<(String, Status)>,
}
