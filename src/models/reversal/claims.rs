//! The bounds of §8.3, judged on one execution.
//!
//! On a tree the quantities that are hard in general are plain. Its cycles are its edges there and
//! back, and its longest path is found by two searches: the node farthest from any node ends one.

use super::{Execution, FullReversal, Mode};
use crate::graph::distances;
use crate::{Analysis, Claim, Number, Options, Quantity, Reason, Value, Verdict};

/// Id, the mode and whether only trees are meant, and the inequality.
const CLAIMS: [(&str, Mode, bool, &str); 5] = [
    ("routing", Mode::Routing, false, "transient <= (N - 1)^2"),
    (
        "routing-tree",
        Mode::Routing,
        true,
        "transient <= 2*(N - 1)",
    ),
    (
        "scheduling",
        Mode::Scheduling,
        false,
        "B_c <= N^2*(N - 1)/4",
    ),
    (
        "scheduling-tree",
        Mode::Scheduling,
        true,
        "B_e <= 6*(N - 3)",
    ),
    (
        "scheduling-tree-safe",
        Mode::Scheduling,
        true,
        "B_e <= 6*(N - 1)",
    ),
];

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
                Quantity::Transient => exact(execution.transient.into()),
                Quantity::Cd if tree => exact(self.diameter().into()),
                Quantity::Cr | Quantity::CrC if tree => exact(2.into()),
                _ if quantity.definition().is_some() => None,
                _ => Some(match &*analysis {
                    Ok(analysis) => analysis.components()[0].value(quantity).clone(),
                    Err(_) => Value::Absent(Reason::OverBudget),
                }),
            }
        };
        let applicable = CLAIMS
            .into_iter()
            .filter(|&(_, mode, trees_only, _)| mode == self.mode() && (tree || !trees_only));
        let judge = |(id, _, _, text)| {
            let claim = Claim::parse(text, None).expect("the table is well-formed");
            let verdict = claim.judge(value);
            (id, claim, verdict)
        };
        applicable.map(judge).collect()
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
