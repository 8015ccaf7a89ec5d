//! An execution of Full Reversal, with the bounds of §8.3 judged on it.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::json;

use super::terminal::{Layout, Table, status_cell, write_facts};
use super::wording::{listed, node_list, node_name, ratio_text};
use crate::lists::{List, Nodes, Object};
use crate::models::{Execution, FullReversal, Mode};
use crate::{Claim, Number, Options, Status, Verdict};

/// Unless verbose, the most nodes in a list.
const NODES_SHOWN: usize = 30;

/// What `mpx reversal` prints. It serializes as the JSON of that command, from `mode` on.
#[derive(Clone, Debug)]
pub struct ReversalReport<'a> {
    reversal: &'a FullReversal,
    execution: &'a Execution,
    claims: Vec<(&'static str, Claim, Verdict)>,
}

impl<'a> ReversalReport<'a> {
    /// Judges the bounds on an execution of this graph.
    pub fn new(reversal: &'a FullReversal, execution: &'a Execution, options: &Options) -> Self {
        let claims = reversal.judge(execution, options);
        ReversalReport {
            reversal,
            execution,
            claims,
        }
    }

    /// Why `mpx reversal` exits with 1, if it does.
    pub fn disagreements(&self) -> Vec<String> {
        let time = self.execution.disagreement.iter();
        let broken = self
            .claims
            .iter()
            .filter(|(_, claim, verdict)| claim.is_safe() && verdict.status == Status::Violated);
        time.map(|time| format!("the algorithm and its min-plus system disagree at t = {time}"))
            .chain(broken.map(|(id, ..)| format!("the repaired bound {id} is violated")))
            .collect()
    }

    /// Writes the report for people.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, layout: &Layout) -> io::Result<()> {
        let (out, system, execution) = (
            &mut layout.styled(out),
            self.reversal.system(),
            self.execution,
        );
        let most = if layout.verbose {
            usize::MAX
        } else {
            NODES_SHOWN
        };
        let (mode, nodes) = (self.reversal.mode(), system.node_count());
        let shape = if self.reversal.is_tree() {
            "tree"
        } else {
            "graph"
        };
        writeln!(
            out,
            "Full Reversal {} on a {shape} with N = {nodes}",
            mode.name()
        )?;
        let work = |node: usize| format!("{}: {}", node_name(system, node), execution.work[node]);
        let mut facts = vec![
            ("transient", execution.transient.to_string()),
            ("period", execution.period.to_string()),
            ("throughput", execution.throughput.to_string()),
            ("work", listed((0..nodes).map(work), most)),
        ];
        if mode == Mode::Routing {
            facts[0].1 += ", the termination time";
            let destinations: Vec<usize> = self.reversal.destinations().collect();
            facts.insert(0, ("destinations", node_list(system, &destinations, most)));
        }
        write_facts(out, &facts)?;
        if execution.disagreement.is_none() {
            writeln!(
                out,
                "\nThe greedy algorithm and its min-plus system agree at every step."
            )?;
        }
        let mut table = Table::new(["claim", "", "left", "right", "ratio", "status"], 2..4);
        for (id, claim, verdict) in &self.claims {
            table.push(vec![
                (*id).into(),
                claim.text().into(),
                verdict.lhs.to_string().into(),
                verdict.rhs.to_string().into(),
                ratio_text(verdict.ratio.as_ref()).into(),
                status_cell(verdict.status),
            ]);
        }
        writeln!(out)?;
        table.write(out, "  ")
    }
}

impl Serialize for ReversalReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (reversal, execution) = (self.reversal, self.execution);
        json!({
            "mode": reversal.mode().name(),
            "tree": reversal.is_tree(),
            "destinations": Nodes(reversal.destinations().collect::<Vec<_>>()),
            "transient": Number::from(execution.transient),
            "period": Number::from(execution.period),
            "throughput": execution.throughput,
            "agree": execution.disagreement.is_none(),
            "work": List(|| execution.work.iter().map(|&work| Number::from(work))),
            "claims": Object(|| self.claims.iter().map(|(id, _, verdict)| (id, verdict))),
        })
        .serialize(serializer)
    }
}
