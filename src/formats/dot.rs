//! Graphviz's DOT language.
//!
//! The parser knows only a part of DOT's words: no `{ rank=same }` without `subgraph`, no bare `Köln`,
//! and `007` is three nodes to it. So it gets the text with every name in quotes, line for line.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use graphviz_rust::dot_structures::{
    Attribute, Edge, EdgeTy, Graph, GraphAttributes, Id, Stmt, Vertex,
};

use super::decode::{head, is_blank, line_end};
use super::draft::Context;
use super::error::{ReadError, Result};
use super::limits::{MAX_DOT_BYTES, MAX_DOT_DEPTH, grouped};
use super::number::is_entry;
use super::records::{Attributes, Records};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
/// The attributes that may hold weights or tokens. The rest are about drawing.
const DATA: [&str; 11] = [
    "weight", "label", "xlabel", "len", "cost", "delay", "duration", "time", "w", "tokens", "dir",
];

fn is_arrow(text: &str) -> bool {
    text.starts_with("->") || text.starts_with("--")
}

fn is_comment(text: &str) -> bool {
    ["//", "/*", "#", "```"]
        .iter()
        .any(|mark| text.starts_with(mark))
}

/// The length of the token that a text starts with; `None` if it is never closed.
fn token_length(text: &str, first: char) -> Option<usize> {
    let (mut level, mut is_escaped) = (0, true);
    let ends_string = |letter| {
        let was_escaped = is_escaped;
        is_escaped = letter == '\\' && !was_escaped;
        letter == '"' && !was_escaped
    };
    let ends_html = |letter| {
        level += i32::from(letter == '<') - i32::from(letter == '>');
        level == 0
    };
    let ends_word = |&(at, letter): &(usize, char)| {
        is_blank(letter)
            || "{}[];,=:\"<".contains(letter)
            || is_arrow(&text[at..])
            || is_comment(&text[at..])
    };
    let word = || text.char_indices().find(ends_word).unzip().0;
    Some(match first {
        '"' => text.find(ends_string)? + 1,
        '<' => text.find(ends_html)? + 1,
        _ if text.starts_with("/*") => text.find("*/")? + 2,
        _ if is_comment(text) => line_end(text, 0),
        _ if is_arrow(text) || text.starts_with("\r\n") => 2,
        _ => word().unwrap_or(text.len()).max(first.len_utf8()),
    })
}

/// The text for the parser, and the line of each `->` and `--`.
fn normalized(text: &str) -> Result<(String, Vec<usize>)> {
    let (mut out, mut arrows) = (String::with_capacity(text.len() * 2), Vec::new());
    let (mut offset, mut line, mut depth, mut is_headed) = (0, 1, 0_usize, false);
    while let Some(letter) = text[offset..].chars().next() {
        let unclosed = || ReadError::at(offset, "what opens here is never closed");
        let length = token_length(&text[offset..], letter).ok_or_else(unclosed)?;
        let token = &text[offset..offset + length];
        let lower = token.to_lowercase();
        let breaks = token.matches('\n').count().max(token.matches('\r').count());
        match letter {
            '"' => out += token,
            '<' => out += &format!("\"{}\"", token[1..length - 1].replace(['"', '\\'], "")),
            _ if is_blank(letter) || is_comment(token) => {
                out += &format!(" {}", "\n".repeat(breaks))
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
    for Attribute(key, value) in attributes {
        if let Some(key) = DATA.into_iter().find(|known| *known == text_of(key)) {
            all.retain(|(known, _)| known != key);
            // A longer text is no number, and must not be copied to every edge.
            all.push((key.into(), head(&text_of(value), 25_000).to_owned().into()));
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

    /// Collects the edges of `a -> b -> {c d}`, and gives its nodes.
    fn chain(&mut self, edge: &Edge, defaults: &Attributes<'static>) -> Result<Vec<String>> {
        let attributes = with(defaults, &edge.attributes);
        let size: usize = attributes.iter().map(|(_, value)| value.len()).sum();
        let vertices = match &edge.ty {
            EdgeTy::Pair(tail, head) => vec![tail, head],
            EdgeTy::Chain(chain) => chain.iter().collect(),
        };
        let mut groups: Vec<Vec<String>> = Vec::new();
        for vertex in vertices {
            let line = groups.last().and_then(|_| self.arrows.pop()).unwrap_or(1);
            let heads = match vertex {
                Vertex::N(node) => vec![self.node(&node.0)],
                Vertex::S(subgraph) => self.visit(&subgraph.stmts, defaults.clone())?,
            };
            for tail in groups.last().into_iter().flatten() {
                for head in &heads {
                    // Two subgraphs of n nodes make n² edges.
                    self.bytes += 64 + tail.len() + head.len() + size;
                    if self.bytes > MAX_DOT_BYTES * 8 {
                        return Err(too_large());
                    }
                    let ends = [tail.clone(), head.clone()];
                    self.edges.push((line, ends, attributes.clone()));
                }
            }
            groups.push(heads);
        }
        Ok(groups.concat())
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
                Stmt::Edge(edge) => nodes.extend(self.chain(edge, &defaults)?),
                _ => {}
            }
        }
        Ok(nodes)
    }
}

fn too_large() -> ReadError {
    let limit = grouped(MAX_DOT_BYTES);
    ReadError::new(format!(
        "the graph is past the limit of {limit} bytes for DOT; list its edges as from,to,weight"
    ))
}

pub(super) fn records(text: &str, context: &mut Context<'_>) -> Result<Records<'static>> {
    if text.len() > MAX_DOT_BYTES {
        return Err(too_large());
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
    let both_ways = is_undirected.then(|| ("dir".into(), "both".into()));
    walk.visit(stmts, both_ways.iter().cloned().collect())?;
    let (nodes, labels) = (walk.nodes, walk.labels);
    // Labels name the nodes if each has its own.
    let names = labels.values().flatten().filter(|label| !is_entry(label));
    let are_names = names.collect::<HashSet<_>>().len() == nodes.len();
    let label = |id: &String| labels[id].clone().filter(|_| are_names);
    let name = |id: &String| Cow::from(label(id).unwrap_or_else(|| id.clone()));
    let mut edges: Vec<_> = nodes
        .iter()
        .map(|id| (1, [name(id), name(id)], None))
        .collect();
    let mut places = HashMap::new();
    for (line, mut ends, mut attributes) in walk.edges {
        if is_undirected {
            ends.sort();
            attributes.extend(both_ways.clone());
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
    Ok(Records(edges, "DOT"))
}
