//! The strata of a matrix one by one, for those who want the walks themselves.

use std::sync::Arc;

use super::decomposition::{Decomposition, Stratum};
use super::terms::heaviest_to;
use crate::algebra::{Instance, Number};
use crate::budget::Budget;
use crate::dynamics::recurrence::TimedGraph;

/// Gives each stratum, with a potential u such that `weight − mean + u[head] ≤ u[tail]` on the edges
/// that were left before it. The potential is −∞ at the other nodes.
#[derive(Clone)]
pub(crate) struct Strata {
    whole: Arc<TimedGraph>,
    decomposition: Decomposition,
    /// It is removed only when the next one is wanted.
    last: Option<Arc<Stratum>>,
}

/// A decomposition goes on without a budget. Only its penalties get coarser, and walks need none.
fn no_budget() -> Budget {
    Budget::new(0)
}

impl Strata {
    pub(crate) fn of(instance: &Instance) -> Strata {
        let whole = TimedGraph::of_matrix(instance.graph(), instance.weights());
        Strata {
            decomposition: Decomposition::new(&whole, &mut no_budget()),
            whole: whole.into(),
            last: None,
        }
    }

    /// Whether each node is left once the last stratum is removed. The caller may take out more, but
    /// only whole strongly connected components.
    pub(crate) fn rest(&mut self) -> &mut [bool] {
        if let Some(last) = self.last.take() {
            (self.decomposition).remove(&self.whole, &last, &mut no_budget());
        }
        &mut self.decomposition.alive
    }
}

impl Iterator for Strata {
    type Item = (Arc<Stratum>, Vec<Number>);

    fn next(&mut self) -> Option<Self::Item> {
        self.rest();
        let stratum = Arc::new(self.decomposition.next_stratum(&mut no_budget())?);
        let (alive, none) = (&self.decomposition.alive, Number::NEG_INF);
        let mean = |node: u32| {
            if alive[node as usize] {
                &stratum.mean
            } else {
                &none
            }
        };
        let potential = heaviest_to(&self.whole, &self.decomposition, mean, |_| true);
        Some((self.last.insert(stratum).clone(), potential))
    }
}
