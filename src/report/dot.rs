//! The whole graph for Graphviz, with its critical part marked.
//!
//! Nodes are identified by their numbers, and users' names appear only inside quoted labels.

use std::io::{self, Write};

use super::Findings;
use super::escape::{self, shortened};
use super::wording::node_name;

const CRITICAL_NODE: &str = ", color=\"#c2410c\", fillcolor=\"#fde4d3\", style=filled, penwidth=2";
const CRITICAL_EDGE: &str = ", color=\"#c2410c\", fontcolor=\"#c2410c\", penwidth=2";

/// Writes one `digraph`, with weights in the user's sign.
pub(crate) fn write(out: &mut impl Write, findings: &Findings<'_>) -> io::Result<()> {
    let instance = findings.instance;
    let (critical_nodes, critical_edges) = findings.critical_marks();
    let title = escape::dot(&shortened(&findings.title(), 200));
    let scope = if findings.analysis.is_irreducible() {
        ""
    } else {
        " within its own component"
    };
    writeln!(out, "digraph {{")?;
    writeln!(
        out,
        "  label=\"{title}\\nrho = {}; bold is critical{scope}\";",
        findings.analysis.rho()
    )?;
    writeln!(
        out,
        "  node [shape={}];",
        if instance.labels().is_some() {
            "ellipse"
        } else {
            "circle"
        }
    )?;
    for (node, critical) in critical_nodes.into_iter().enumerate() {
        let label = escape::dot(&node_name(instance, node));
        writeln!(
            out,
            "  {} [label=\"{label}\"{}];",
            node + 1,
            if critical { CRITICAL_NODE } else { "" }
        )?;
    }
    for (edge, (tail, head)) in instance.graph().edges().enumerate() {
        let style = if critical_edges[edge] {
            CRITICAL_EDGE
        } else {
            ""
        };
        writeln!(
            out,
            "  {} -> {} [label=\"{}\"{style}];",
            tail + 1,
            head + 1,
            findings.weight(edge)
        )?;
    }
    writeln!(out, "}}")
}
