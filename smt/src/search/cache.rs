//! The parts of an encoding that are built when they are first needed. All orbits are under the reduced weights.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use super::graph::NodeSet;
use super::quantity::Scheme;
use crate::logic::{Extended, Fact};
use crate::orbit::State;

/// What a CSR scheme makes of a system.
pub(super) struct Split {
    /// `rho_0` or `rho_ct`, less `rho`.
    pub(super) threshold: Extended,
    /// Each set of nodes that B may have, and when it does.
    pub(super) remainders: Vec<(NodeSet, Fact)>,
}

#[derive(Default)]
pub(super) struct Caches {
    pub(super) orbit: OnceCell<Vec<State>>,
    pub(super) through_critical: OnceCell<Vec<State>>,
    pub(super) columns: OnceCell<Vec<Vec<State>>>,
    pub(super) mu_orbits: OnceCell<Vec<Vec<State>>>,
    pub(super) splits: Cache<Scheme, Split>,
    /// By start, which is a column of the identity, or after those the vector.
    pub(super) csr_orbits: Cache<usize, Vec<State>>,
    /// By the nodes of B and the start.
    pub(super) b_orbits: Cache<(NodeSet, usize), Vec<State>>,
}

type Cache<K, V> = RefCell<HashMap<K, Rc<V>>>;

pub(super) fn cached<K: Hash + Eq, V>(
    cache: &Cache<K, V>,
    key: K,
    build: impl FnOnce() -> V,
) -> Rc<V> {
    Rc::clone(
        cache
            .borrow_mut()
            .entry(key)
            .or_insert_with(|| Rc::new(build())),
    )
}
