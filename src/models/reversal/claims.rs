//! The bounds of §8.3, judged on one execution.
//!
//! On a tree the quantities that are hard in general are plain. Its cycles are its edges there and
//! back, and its longest path is found by two searches: the node farthest from any node ends one.

use super::{Execution, FullReversal, Mode};
use crate::graph::distances;
use crate::{Analysis, Claim, Number, Options, Quantity, Reason, Status, Value, Verdict};

impl FullReversal {
    /// The bounds of §8.3 that speak of this graph, with their ids and verdicts on its `execution`.
    /// `scheduling-tree` is as printed and fails on small trees; `scheduling-tree-safe` repairs it.
    pub fn judge(
        &self,
        execution: &Execution,
        options: &Options,
    ) -> Vec<(&'static str, Claim, Verdict)> {
        let analysis = std::cell::LazyCell::new(|| Analysis::new(&self.system, options));
        let tree = self.is_tree();
        let value = |quantity: Quantity| {
            let exact = |number: Number| Some(Value::Exact(number));
            match quantity {
                Quantity::Nodes => exact(self.system.node_count().into()),
                Quantity::NormV => exact(Number::ZERO),
                Quantity::Rho if self.mode() == Mode::Routing => exact(Number::ZERO),
                Quantity::Transient => exact(execution.transient.into()),
                Quantity::Cd if tree => exact(self.diameter().into()),
                Quantity::Cr | Quantity::CrC if tree => exact(2.into()),
                // Off a tree, only the conditions ask for it.
                Quantity::Cr => Some(Value::between(3, self.system.node_count())),
                _ if quantity.definition().is_some() => None,
                _ => Some(match &*analysis {
                    Ok(analysis) => analysis.components()[0].value(quantity).clone(),
                    Err(_) => Value::Absent(Reason::OverBudget),
                }),
            }
        };
        let claims = Claim::of_reversal().iter();
        claims
            .map(|claim| (claim.id(), claim.clone(), claim.judge(value)))
            .filter(|(_, _, verdict)| verdict.status != Status::NotApplicable)
            .collect()
    }

    /// The length of the longest path of a tree.
    fn diameter(&self) -> u32 {
        let farthest = |from| {
            distances(self.system.graph(), from)
                .into_iter()
                .zip(0..)
                .max()
                .unwrap_or_default()
        };
        farthest(farthest(0).1).0
    }
}
