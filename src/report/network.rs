//! A graph with a part of it marked, from which the page, Graphviz and TikZ all draw.

use std::io::{self, Write};

use super::escape::{self, shortened};
use crate::Number;
use crate::plural::counted;
use crate::timing::{Notation, exact_decimal};

/// A weighted graph to be drawn. It may have loops and parallel edges.
pub(crate) struct Network<'a> {
    pub(crate) nodes: usize,
    pub(crate) edges: Vec<(usize, usize)>,
    /// For each edge, whether it and its ends stand out.
    pub(crate) marked: Vec<bool>,
    /// The nodes around which a big graph is drawn. They stand out too.
    pub(crate) focus: Vec<usize>,
    /// The whole name of a node.
    pub(crate) name: Box<dyn Fn(usize) -> String + 'a>,
    /// The weight and the tokens of an edge.
    pub(crate) weight: Box<dyn Fn(usize) -> (Number, Number) + 'a>,
    pub(crate) notation: Notation,
    /// In a min-plus system the lightest edges matter most.
    pub(crate) is_min_plus: bool,
    /// Says what the marks mean: in sentences on a page, and in a few words for Graphviz.
    pub(crate) legend: String,
    pub(crate) caption: String,
}

/// For each of `count` places, whether it is among the `marked`.
pub(crate) fn marks(count: usize, marked: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut marks = vec![false; count];
    marked.into_iter().for_each(|index| marks[index] = true);
    marks
}

impl Network<'_> {
    /// For each node, whether it stands out.
    pub(super) fn marked_nodes(&self) -> Vec<bool> {
        let edges = self.edges.iter().zip(&self.marked);
        let ends = edges.filter(|edge| *edge.1).flat_map(|(&(a, b), _)| [a, b]);
        marks(self.nodes, ends.chain(self.focus.iter().copied()))
    }

    /// Writes one `digraph`. Nodes go by their numbers, and users' names only into quoted labels.
    pub(super) fn write_dot(&self, out: &mut impl Write, title: &str) -> io::Result<()> {
        const NODE: &str = r##", color="#c2410c", fillcolor="#fde4d3", style=filled, penwidth=2"##;
        const EDGE: &str = r##", color="#c2410c", fontcolor="#c2410c", penwidth=2"##;
        if self.is_min_plus {
            writeln!(out, "// mpx-1 semiring: min-plus")?;
        }
        let (title, caption) = (escape::dot(&shortened(title, 200)), &self.caption);
        writeln!(out, "digraph {{\n  label=\"{title}\\n{caption}\";")?;
        let is_numbered = (0..self.nodes).all(|node| (self.name)(node) == (node + 1).to_string());
        let shape = if is_numbered { "circle" } else { "ellipse" };
        writeln!(out, "  node [shape={shape}];")?;
        for (node, is_marked) in self.marked_nodes().into_iter().enumerate() {
            let label = escape::dot(&(self.name)(node));
            let style = if is_marked { NODE } else { "" };
            writeln!(out, "  {} [label=\"{label}\"{style}];", node + 1)?;
        }
        for (edge, &(tail, head)) in self.edges.iter().enumerate() {
            let (weight, tokens) = (self.weight)(edge);
            let decimal = exact_decimal(&weight).filter(|_| self.notation != Notation::default());
            let label = match (decimal.unwrap_or_else(|| weight.to_string()), tokens) {
                (weight, tokens) if tokens.is_zero() => weight,
                (weight, tokens) => format!("{weight}, {}", counted(tokens, "token")),
            };
            let (tail, head) = (tail + 1, head + 1);
            let style = if self.marked[edge] { EDGE } else { "" };
            writeln!(out, "  {tail} -> {head} [label=\"{label}\"{style}];")?;
        }
        writeln!(out, "}}")
    }
}
