//! The whole graph for Graphviz, with its critical part marked.
//!
//! Nodes are identified by their numbers, and users' names appear only inside quoted labels.

use std::io::{self, Write};

use super::escape::{self, shortened};
use super::findings::Report;
use super::wording::node_name;

pub(super) const CRITICAL_NODE: &str =
    ", color=\"#c2410c\", fillcolor=\"#fde4d3\", style=filled, penwidth=2";
pub(super) const CRITICAL_EDGE: &str = ", color=\"#c2410c\", fontcolor=\"#c2410c\", penwidth=2";

/// Writes one `digraph`, with weights in the user's sign.
pub(super) fn write(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    let (instance, rho) = (report.instance, report.analysis.rho());
    let (critical_nodes, critical_edges) = report.critical_marks();
    let title = escape::dot(&shortened(&report.title(), 200));
    let scope = match report.analysis.is_irreducible() {
        true => "",
        false => " within its own component",
    };
    let shape = instance.labels().map_or("circle", |_| "ellipse");
    if report.is_min_plus() {
        writeln!(out, "// mpx-1 semiring: min-plus")?;
    }
    writeln!(out, "digraph {{")?;
    writeln!(
        out,
        "  label=\"{title}\\nrho = {rho}; bold is critical{scope}\";"
    )?;
    writeln!(out, "  node [shape={shape}];")?;
    for (node, critical) in critical_nodes.into_iter().enumerate() {
        let label = escape::dot(&node_name(instance, node));
        let style = if critical { CRITICAL_NODE } else { "" };
        writeln!(out, "  {} [label=\"{label}\"{style}];", node + 1)?;
    }
    for (edge, critical) in instance.graph().edges().enumerate().zip(critical_edges) {
        let (weight, (tail, head)) = (report.weight(edge.0), edge.1);
        let (tail, head) = (tail + 1, head + 1);
        let style = if critical { CRITICAL_EDGE } else { "" };
        writeln!(out, "  {tail} -> {head} [label=\"{weight}\"{style}];")?;
    }
    writeln!(out, "}}")
}
