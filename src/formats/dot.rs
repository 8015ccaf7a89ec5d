//! Graphviz's DOT language.
//!
//! The parser knows only a part of DOT's words: no `{ rank=same }` without `subgraph`, no bare `Köln`,
//! and `007` is three nodes to it. So it gets the text with every name in quotes, line for line.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use graphviz_rust::dot_structures::{Attribute, EdgeTy, Graph, GraphAttributes, Id, Stmt, Vertex};

use super::decode::{is_blank, line_end};
use super::draft::Context;
use super::error::{ReadError, Result};
use super::limits::{MAX_DOT_BYTES, MAX_DOT_DEPTH, MAX_EDGES, grouped};
use super::number::is_entry;
use super::records::{Attributes, Records};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
/// The attributes that may hold weights or tokens. The rest are about drawing.
const DATA: [&str; 11] = [
    "weight", "label", "xlabel", "len", "cost", "delay", "duration", "time", "w", "tokens", "dir",
];

/// The text for the parser, and the line of each `->` and `--`.
fn normalized(text: &str) -> Result<(String, Vec<usize>)> {
    let (mut out, mut arrows) = (String::with_capacity(text.len() * 2), Vec::new());
    let (mut offset, mut line, mut depth, mut is_headed) = (0, 1, 0_usize, false);
    while let Some(letter) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let unclosed = || ReadError::at(offset, "what opens here is never closed");
        let is_arrow = |text: &str| text.starts_with("->") || text.starts_with("--");
        let (mut level, mut is_escaped) = (0, false);
        let length = match letter {
            '"' => {
                rest[1..]
                    .find(|next| {
                        let was_escaped = std::mem::replace(&mut is_escaped, false);
                        is_escaped = next == '\\' && !was_escaped;
                        next == '"' && !was_escaped
                    })
                    .ok_or_else(unclosed)?
                    + 2
            }
            '<' => {
                rest.find(|next| {
                    level += i32::from(next == '<') - i32::from(next == '>');
                    level == 0
                })
                .ok_or_else(unclosed)?
                    + 1
            }
            _ if rest.starts_with("/*") => rest.find("*/").ok_or_else(unclosed)? + 2,
            _ if rest.starts_with("//") || rest.starts_with("```") || letter == '#' => {
                line_end(rest, 0)
            }
            _ if is_arrow(rest) || rest.starts_with("\r\n") => 2,
            _ => {
                let ends = |&(at, next): &(usize, char)| {
                    is_blank(next)
                        || "{}[];,=:\"<#".contains(next)
                        || is_arrow(&rest[at..])
                        || rest[at..].starts_with("//")
                        || rest[at..].starts_with("/*")
                };
                rest.char_indices()
                    .find(ends)
                    .map_or(rest.len(), |(at, _)| at)
                    .max(letter.len_utf8())
            }
        };
        let token = &rest[..length];
        let (lower, breaks) = (
            token.to_lowercase(),
            token.matches('\n').count().max(token.matches('\r').count()),
        );
        match letter {
            '"' => out += token,
            '<' => out += &format!("\"{}\"", token[1..length - 1].replace(['"', '\\'], "")),
            _ if is_blank(letter)
                || "#`".contains(letter)
                || token.starts_with("//")
                || token.starts_with("/*") =>
            {
                out += &format!(" {}", "\n".repeat(breaks));
            }
            '{' if depth > MAX_DOT_DEPTH => {
                return Err(ReadError::at(
                    offset,
                    format!("subgraphs are nested deeper than the limit of {MAX_DOT_DEPTH}"),
                ));
            }
            '{' => {
                out += if std::mem::take(&mut is_headed) {
                    "{"
                } else {
                    " subgraph{"
                };
                depth += 1;
            }
            _ if is_arrow(token) || "}[];,=:".contains(letter) || KEYWORDS.contains(&&*lower) => {
                arrows.extend(is_arrow(token).then_some(line));
                depth = depth.saturating_sub(usize::from(letter == '}'));
                is_headed = lower.ends_with("graph");
                out += &lower;
            }
            _ => out += &format!("\"{}\"", token.replace('\\', "\\\\")),
        }
        (offset, line) = (offset + length, line + breaks);
    }
    Ok((out, arrows))
}

fn text_of(id: &Id) -> String {
    let (Id::Escaped(text) | Id::Plain(text) | Id::Html(text) | Id::Anonymous(text)) = id;
    let inside = text
        .strip_prefix('"')
        .and_then(|text| text.strip_suffix('"'));
    inside
        .unwrap_or(text)
        .replace("\\\"", "\"")
        .trim()
        .to_owned()
}

/// These attributes, in place of those of the same names among the defaults.
fn with(defaults: &Attributes<'static>, attributes: &[Attribute]) -> Attributes<'static> {
    let mut all = defaults.clone();
    for (key, value) in attributes
        .iter()
        .map(|Attribute(key, value)| (text_of(key), text_of(value)))
    {
        if let Some(key) = DATA.into_iter().find(|known| *known == key) {
            all.retain(|(known, _)| known != key);
            // A text this long is no number, and must not be copied to every edge.
            all.push((
                key.into(),
                super::decode::head(&value, 25_000).to_owned().into(),
            ));
        }
    }
    all
}

#[derive(Default)]
struct Walk {
    /// The lines of the arrows that are still to come, the next one last.
    arrows: Vec<usize>,
    /// Each node as it first appears, and the labels that nodes have.
    nodes: Vec<String>,
    labels: HashMap<String, Option<String>>,
    edges: Vec<(usize, [String; 2], Attributes<'static>)>,
    bytes: usize,
}

impl Walk {
    fn node(&mut self, id: &Id) -> String {
        let name = text_of(id);
        self.labels.entry(name.clone()).or_insert_with(|| {
            self.nodes.push(name.clone());
            None
        });
        name
    }

    /// Collects the edges of a graph or subgraph, and gives its nodes.
    fn visit(
        &mut self,
        statements: &[Stmt],
        mut defaults: Attributes<'static>,
    ) -> Result<Vec<String>> {
        let mut nodes = Vec::new();
        for statement in statements {
            match statement {
                Stmt::GAttribute(GraphAttributes::Edge(attributes)) => {
                    defaults = with(&defaults, attributes)
                }
                Stmt::Subgraph(subgraph) => {
                    nodes.extend(self.visit(&subgraph.stmts, defaults.clone())?)
                }
                Stmt::Node(node) => {
                    let name = self.node(&node.id.0);
                    if let Some((_, label)) = with(&Vec::new(), &node.attributes)
                        .into_iter()
                        .find(|(key, _)| key == "label")
                    {
                        self.labels.insert(name.clone(), Some(label.into_owned()));
                    }
                    nodes.push(name);
                }
                Stmt::Edge(edge) => {
                    let (attributes, mut tails) =
                        (with(&defaults, &edge.attributes), None::<Vec<String>>);
                    let chain = match &edge.ty {
                        EdgeTy::Pair(tail, head) => vec![tail, head],
                        EdgeTy::Chain(chain) => chain.iter().collect(),
                    };
                    for vertex in chain {
                        let line = tails.as_ref().and_then(|_| self.arrows.pop()).unwrap_or(1);
                        let heads = match vertex {
                            Vertex::N(node) => vec![self.node(&node.0)],
                            Vertex::S(subgraph) => self.visit(&subgraph.stmts, defaults.clone())?,
                        };
                        for (tail, head) in tails
                            .iter()
                            .flatten()
                            .flat_map(|tail| heads.iter().map(move |head| (tail, head)))
                        {
                            self.bytes += 64
                                + tail.len()
                                + head.len()
                                + attributes
                                    .iter()
                                    .map(|(_, value)| value.len())
                                    .sum::<usize>();
                            if self.bytes > MAX_DOT_BYTES * 8 || self.edges.len() == MAX_EDGES {
                                return Err(ReadError::on_line(
                                    line,
                                    "the edges between subgraphs pass the limit on the size of a DOT file",
                                ));
                            }
                            self.edges.push((
                                line,
                                [tail.clone(), head.clone()],
                                attributes.clone(),
                            ));
                        }
                        nodes.extend(heads.iter().cloned());
                        tails = Some(heads);
                    }
                }
                _ => {}
            }
        }
        Ok(nodes)
    }
}

pub(super) fn records(text: &str, context: &mut Context<'_>) -> Result<Records<'static>> {
    if text.len() > MAX_DOT_BYTES {
        let limit = grouped(MAX_DOT_BYTES);
        return Err(ReadError::new(format!(
            "the file is past the limit of {limit} bytes for DOT; list the edges as from,to,weight"
        )));
    }
    let (normal, mut arrows) = normalized(text)?;
    let graph = graphviz_rust::parse(&normal).map_err(|message| {
        let line = message.split_once("--> ").and_then(|(_, rest)| rest.split(':').next()?.parse().ok());
        ReadError::on_line(line.unwrap_or(1), "expected a closing brace, or a statement of DOT such as `a -> b [weight=5];` that starts with a node")
    })?;
    let (Graph::Graph { strict, stmts, .. } | Graph::DiGraph { strict, stmts, .. }) = &graph;
    let is_undirected = matches!(graph, Graph::Graph { .. });
    arrows.reverse();
    let mut walk = Walk {
        arrows,
        ..Walk::default()
    };
    walk.visit(
        stmts,
        is_undirected
            .then(|| ("dir".into(), "both".into()))
            .into_iter()
            .collect(),
    )?;
    let Walk {
        nodes,
        labels,
        edges: found,
        ..
    } = walk;
    // Labels name the nodes if each has its own.
    let distinct: HashSet<&String> = labels
        .values()
        .flatten()
        .filter(|label| !is_entry(label))
        .collect();
    let name = |id: &String| {
        Cow::from(
            labels[id]
                .as_ref()
                .filter(|_| distinct.len() == nodes.len())
                .unwrap_or(id)
                .clone(),
        )
    };
    let mut edges: Vec<_> = nodes
        .iter()
        .map(|id| (1, [name(id), name(id)], None))
        .collect();
    let mut places = HashMap::new();
    for (line, mut ends, mut attributes) in found {
        if is_undirected {
            ends.sort();
            attributes.push(("dir".into(), "both".into()));
        } else if attributes
            .iter()
            .any(|(key, value)| key == "dir" && ["back", "none"].contains(&&**value))
            && !context.notes.iter().any(|note| note.contains("`dir`"))
        {
            context.notes.push(format!("the `dir` on line {line} is passed over: each edge runs as its `->` does, or both ways with dir=both"));
        }
        // A strict graph has no parallel edges: a second one changes the first.
        match *places.entry(ends.clone()).or_insert(edges.len()) {
            first if *strict && first < edges.len() => {
                edges[first].2.get_or_insert(Vec::new()).extend(attributes)
            }
            _ => edges.push((line, ends.each_ref().map(name), Some(attributes))),
        }
    }
    Ok(Records {
        place: "DOT",
        edges,
    })
}
