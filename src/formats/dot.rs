//! Graphviz's DOT language, with the meaning that Graphviz gives it.
//!
//! An edge takes the defaults of its subgraph as they are when it is made. A subgraph that is opened again
//! keeps its nodes and defaults. In a strict graph, or under the same `key`, a second edge changes the
//! first. One thing is read that Graphviz refuses or splits: a bare word such as `1/3`, `1e5` or `-inf`.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::decode::{is_blank, line_end};
use super::draft::Context;
use super::error::{Locator, ReadError, Result, quoted};
use super::limits::{MAX_ATTRIBUTES, MAX_DEPTH, MAX_DOT_BYTES, grouped};
use super::number::is_entry;
use super::records::{Attributes, Record, Records};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
/// The attributes of edges that are about drawing, and so are no columns.
const DRAWING: &str = "arrowhead arrowsize arrowtail class color colorscheme comment constraint decorate \
    edgehref edgetarget edgetooltip edgeURL fillcolor fontcolor fontname fontsize head_lp headclip headhref \
    headlabel headport headtarget headtooltip headURL href id labelangle labeldistance labelfloat \
    labelfontcolor labelfontname labelfontsize labelhref labeltarget labeltooltip labelURL layer lhead lp \
    ltail minlen nojustify penwidth pos samehead sametail showboxes style tail_lp tailclip tailhref \
    taillabel tailport tailtarget tailtooltip tailURL target tooltip URL xlp";

#[derive(Clone, PartialEq)]
enum Token<'a> {
    Name(Cow<'a, str>),
    /// A keyword in lower case, an arrow, or a punctuation mark.
    Mark(&'a str),
    End,
}

/// The tokens of a text, of which one is read ahead.
struct Lexer<'a> {
    text: &'a str,
    next: Token<'a>,
    /// Where the next token starts, and where the text after it does.
    start: usize,
    offset: usize,
}

impl<'a> Lexer<'a> {
    fn unclosed(&self) -> ReadError {
        ReadError::at(self.offset, "what opens here is never closed")
    }

    /// Passes blanks and comments, and gives the text after them.
    fn skip(&mut self) -> Result<&'a str> {
        loop {
            let rest = self.text[self.offset..].trim_start_matches(is_blank);
            self.offset = self.text.len() - rest.len();
            self.offset += match rest.strip_prefix("/*") {
                Some(inside) => inside.find("*/").ok_or_else(|| self.unclosed())? + 4,
                None if is_comment(rest) => line_end(rest, 0),
                None => return Ok(rest),
            };
        }
    }

    /// Reads `"text"` or `<text>`, if one comes next.
    fn string(&mut self) -> Result<Option<Cow<'a, str>>> {
        let (rest, mut level, mut is_escaped) = (self.skip()?, 0, true);
        let end = match rest.as_bytes().first() {
            Some(b'"') => rest.find(|letter| {
                let was_escaped = is_escaped;
                is_escaped = letter == '\\' && !was_escaped;
                letter == '"' && !was_escaped
            }),
            Some(b'<') => rest.find(|letter| {
                level += i32::from(letter == '<') - i32::from(letter == '>');
                level == 0
            }),
            _ => return Ok(None),
        };
        let inside = &rest[1..end.ok_or_else(|| self.unclosed())?];
        self.offset += inside.len() + 2;
        if rest.starts_with('<') || !inside.contains('\\') {
            return Ok(Some(inside.into()));
        }
        // A backslash hides a quote or the end of a line. Two of them stay as they are.
        let plain = |piece: &str| {
            piece
                .replace("\\\"", "\"")
                .replace("\\\r\n", "")
                .replace("\\\n", "")
        };
        Ok(Some(
            inside
                .split("\\\\")
                .map(plain)
                .collect::<Vec<_>>()
                .join("\\\\")
                .into(),
        ))
    }

    /// Gives the next token, and reads the one after it.
    fn advance(&mut self) -> Result<Token<'a>> {
        let rest = self.skip()?;
        self.start = self.offset;
        let token = if let Some(mut string) = self.string()? {
            while self.skip()?.starts_with('+') {
                self.offset += 1;
                let unjoined = ReadError::at(self.offset, "expected a string in quotes after `+`");
                string.to_mut().push_str(&self.string()?.ok_or(unjoined)?);
            }
            Token::Name(string)
        } else {
            let is_arrow = |text: &str| text.starts_with("->") || text.starts_with("--");
            let ends_word = |&(at, letter): &(usize, char)| {
                let rest = &rest[at..];
                is_blank(letter)
                    || "{}[];,=:\"<".contains(letter)
                    || is_arrow(rest)
                    || is_comment(rest)
            };
            let word = rest
                .char_indices()
                .find(ends_word)
                .map_or(rest, |(at, _)| &rest[..at]);
            let (token, length) = match KEYWORDS.iter().find(|key| key.eq_ignore_ascii_case(word)) {
                _ if rest.is_empty() => (Token::End, 0),
                _ if is_arrow(rest) => (Token::Mark(&rest[..2]), 2),
                _ if word.is_empty() => (Token::Mark(&rest[..1]), 1),
                Some(keyword) => (Token::Mark(keyword), word.len()),
                None => (Token::Name(word.into()), word.len()),
            };
            self.offset += length;
            token
        };
        Ok(std::mem::replace(&mut self.next, token))
    }

    fn eat(&mut self, mark: &str) -> Result<bool> {
        match self.next == Token::Mark(mark) {
            true => self.advance().map(|_| true),
            false => Ok(false),
        }
    }

    fn unexpected(&self, wanted: &str) -> ReadError {
        let found = match &self.next {
            Token::Name(name) => quoted(name),
            Token::Mark(mark) => quoted(mark),
            Token::End => "the end of the file".into(),
        };
        ReadError::at(self.start, format!("expected {wanted}, but found {found}"))
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        self.eat(mark)?
            .then_some(())
            .ok_or_else(|| self.unexpected(&quoted(mark)))
    }

    fn optional_name(&mut self) -> Result<Option<Cow<'a, str>>> {
        match self.next.clone() {
            Token::Name(name) => self.advance().map(|_| Some(name)),
            _ => Ok(None),
        }
    }

    fn name(&mut self, wanted: &str) -> Result<Cow<'a, str>> {
        self.optional_name()?.ok_or_else(|| self.unexpected(wanted))
    }

    /// Reads any number of lists such as `[weight=5, color=red]`.
    fn attributes(&mut self) -> Result<Attributes<'a>> {
        let mut attributes = Attributes::new();
        while self.eat("[")? {
            while !self.eat("]")? {
                let key = self.name("an attribute such as `weight=5`, or `]`")?;
                self.expect("=")?;
                let value = self.name("the value of this attribute")?;
                if !DRAWING.split(' ').any(|drawing| drawing == key) {
                    set(&mut attributes, &[(key, value)]);
                }
                _ = self.eat(",")? || self.eat(";")?;
            }
        }
        Ok(attributes)
    }
}

fn is_comment(text: &str) -> bool {
    ["//", "/*", "#", "```"]
        .iter()
        .any(|mark| text.starts_with(mark))
}

/// Puts attributes in place of those of the same names.
fn set<'a>(all: &mut Attributes<'a>, changes: &[(Cow<'a, str>, Cow<'a, str>)]) {
    for change in changes {
        match all.iter().position(|(key, _)| *key == change.0) {
            Some(place) => all[place] = change.clone(),
            None if all.len() <= MAX_ATTRIBUTES => all.push(change.clone()),
            None => {}
        }
    }
}

#[derive(Default)]
struct Subgraph<'a> {
    /// The defaults for edges that it sets itself.
    defaults: Attributes<'a>,
    nodes: BTreeSet<usize>,
    named: HashMap<Cow<'a, str>, usize>,
}

/// What stands on one side of an arrow.
enum Side {
    Nodes(Vec<usize>),
    Subgraph(usize),
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    locator: Locator<'a>,
    is_strict: bool,
    is_directed: bool,
    /// Each node's id and label, as it first appears.
    nodes: Vec<(Cow<'a, str>, Option<Cow<'a, str>>)>,
    places: HashMap<Cow<'a, str>, usize>,
    /// The whole graph comes first. `open` lists those around the statement that is being read.
    subgraphs: Vec<Subgraph<'a>>,
    open: Vec<usize>,
    /// The line, ends and attributes of each edge, and the edges that a later statement can change.
    edges: Vec<(usize, [usize; 2], Attributes<'a>)>,
    known: HashMap<([usize; 2], Option<Cow<'a, str>>), usize>,
    bytes: usize,
}

impl<'a> Parser<'a> {
    fn innermost(&mut self) -> &mut Subgraph<'a> {
        &mut self.subgraphs[self.open[self.open.len() - 1]]
    }

    /// Reads the statements of a graph or subgraph, with their braces.
    fn body(&mut self, subgraph: usize) -> Result<()> {
        if self.open.len() > MAX_DEPTH {
            let cause = format!("subgraphs are nested deeper than the limit of {MAX_DEPTH}");
            return Err(ReadError::at(self.lexer.start, cause));
        }
        self.lexer.expect("{")?;
        self.open.push(subgraph);
        while !self.lexer.eat("}")? {
            if self.lexer.eat("edge")? {
                let defaults = self.lexer.attributes()?;
                set(&mut self.innermost().defaults, &defaults);
            } else if self.lexer.eat("node")? || self.lexer.eat("graph")? {
                self.lexer.attributes()?;
            } else if self.lexer.next != Token::Mark(";") {
                self.statement()?;
            }
            self.lexer.eat(";")?;
        }
        self.open.pop();
        Ok(())
    }

    /// Reads `a, b`, a subgraph, or a setting such as `rankdir=LR`, which has no nodes.
    fn side(&mut self) -> Result<Side> {
        if self.lexer.next == Token::Mark("{") || self.lexer.eat("subgraph")? {
            let (name, new) = (self.lexer.optional_name()?, self.subgraphs.len());
            let subgraph = name.map_or(new, |name| {
                *self.innermost().named.entry(name).or_insert(new)
            });
            self.subgraphs
                .extend((subgraph == new).then(Subgraph::default));
            self.charge(200)?;
            return self.body(subgraph).map(|()| Side::Subgraph(subgraph));
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.lexer.eat(",")? {
            let id = self
                .lexer
                .name("a statement of DOT such as `a -> b [weight=5];`, or `}`")?;
            if nodes.is_empty() && self.lexer.eat("=")? {
                self.lexer.name("the value of this attribute")?;
                break;
            }
            while self.lexer.eat(":")? {
                self.lexer.name("a port")?;
            }
            let node = *self.places.entry(id.clone()).or_insert(self.nodes.len());
            self.nodes
                .extend((node == self.nodes.len()).then_some((id, None)));
            self.charge(8 * self.open.len())?;
            for &subgraph in &self.open[1..] {
                self.subgraphs[subgraph].nodes.insert(node);
            }
            nodes.push(node);
        }
        Ok(Side::Nodes(nodes))
    }

    /// Reads nodes with their attributes, or edges such as `a -> b -> {c d} [weight=5]`.
    fn statement(&mut self) -> Result<()> {
        let (mut sides, mut lines) = (vec![self.side()?], Vec::new());
        while matches!(self.lexer.next, Token::Mark("->" | "--")) {
            lines.push(self.locator.line_and_column(self.lexer.start).0);
            self.lexer
                .expect(if self.is_directed { "->" } else { "--" })?;
            sides.push(self.side()?);
        }
        let mut own = self.lexer.attributes()?;
        let mut take =
            |name: &str| Some(own.remove(own.iter().position(|(key, _)| key == name)?).1);
        if let [Side::Nodes(nodes)] = &sides[..] {
            if let Some(label) = take("label") {
                self.charge(label.len() * nodes.len())?;
                nodes
                    .iter()
                    .for_each(|&node| self.nodes[node].1 = Some(label.clone()));
            }
            return Ok(());
        }
        let (key, mut all) = (take("key"), Attributes::new());
        for &subgraph in &self.open {
            set(&mut all, &self.subgraphs[subgraph].defaults);
        }
        set(&mut all, &own);
        let size = all
            .iter()
            .map(|(key, value)| 48 + key.len() + value.len())
            .sum::<usize>()
            + key.as_ref().map_or(0, |key| key.len());
        for (pair, line) in sides.windows(2).zip(lines) {
            let [tails, heads] = [&pair[0], &pair[1]].map(|side| match side {
                Side::Nodes(nodes) => nodes.clone(),
                Side::Subgraph(subgraph) => {
                    self.subgraphs[*subgraph].nodes.iter().copied().collect()
                }
            });
            self.charge(size + tails.len() + heads.len())?;
            for ends in tails
                .iter()
                .flat_map(|&tail| heads.iter().map(move |&head| [tail, head]))
            {
                self.charge(size + self.nodes[ends[0]].0.len() + self.nodes[ends[1]].0.len())?;
                if let Some(edge) = self.edge(line, ends, key.clone(), &all)? {
                    set(&mut self.edges[edge].2, &own);
                }
            }
        }
        Ok(())
    }

    /// Adds an edge, unless the statement means an earlier one, which is then returned.
    fn edge(
        &mut self,
        line: usize,
        ends: [usize; 2],
        key: Option<Cow<'a, str>>,
        all: &Attributes<'a>,
    ) -> Result<Option<usize>> {
        let [tail, head] = ends;
        let pair = if self.is_directed {
            ends
        } else {
            [tail.min(head), tail.max(head)]
        };
        let (named, any) = ((pair, key), (pair, None));
        if let Some(&edge) = self.known.get(&named) {
            return Ok(Some(edge));
        } else if self.known.contains_key(&any) {
            // Graphviz keeps such an edge in some subgraphs and drops it in others.
            return Err(ReadError::on_line(
                line,
                "a strict graph has no parallel edges, but this one has a `key` of its own; delete `strict` or the key",
            ));
        }
        let entries = [
            named.1.is_some().then_some(named),
            self.is_strict.then_some(any),
        ];
        self.known.extend(
            entries
                .into_iter()
                .flatten()
                .map(|entry| (entry, self.edges.len())),
        );
        self.edges.push((line, ends, all.clone()));
        Ok(None)
    }

    /// Counts memory, since two subgraphs of n nodes make n² edges.
    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        if self.bytes <= MAX_DOT_BYTES {
            return Ok(());
        }
        let limit = grouped(MAX_DOT_BYTES);
        Err(ReadError::new(format!(
            "the edges of this graph take more than the limit of {limit} bytes for DOT; list them as from,to,weight"
        )))
    }
}

fn parse(text: &str) -> Result<Parser<'_>> {
    let mut lexer = Lexer {
        text,
        next: Token::End,
        start: 0,
        offset: 0,
    };
    lexer.advance()?;
    let (is_strict, is_directed) = (lexer.eat("strict")?, !lexer.eat("graph")?);
    if is_directed {
        lexer.expect("digraph")?;
    }
    lexer.optional_name()?;
    let mut parser = Parser {
        lexer,
        locator: Locator::new(text),
        is_strict,
        is_directed,
        nodes: Vec::new(),
        places: HashMap::new(),
        subgraphs: vec![Subgraph::default()],
        open: Vec::new(),
        edges: Vec::new(),
        known: HashMap::new(),
        bytes: 0,
    };
    parser.body(0)?;
    parser.lexer.eat(";")?;
    match parser.lexer.next {
        Token::End => Ok(parser),
        _ => Err(parser
            .lexer
            .unexpected("the end of the file after its one graph")),
    }
}

pub(super) fn records<'a>(text: &'a str, context: &mut Context<'_>) -> Result<Records<'a>> {
    let Parser {
        nodes,
        edges,
        is_directed,
        ..
    } = parse(text)?;
    // Labels name the nodes if each has its own.
    let labels = nodes
        .iter()
        .filter_map(|(_, label)| label.as_deref().map(str::trim));
    let are_names = labels
        .filter(|label| !is_entry(label))
        .collect::<HashSet<_>>()
        .len()
        == nodes.len();
    let names: Vec<_> = nodes
        .into_iter()
        .map(|(id, label)| label.filter(|_| are_names).unwrap_or(id))
        .collect();
    let mut seen = HashSet::new();
    if let Some(name) = names
        .iter()
        .find(|name| !seen.insert(name.trim_matches(is_blank)))
    {
        let name = quoted(name);
        return Err(ReadError::new(format!(
            "the name {name} differs from another only by blanks; rename one"
        )));
    }
    let is_passed_over = |(key, value): &(Cow<'_, str>, Cow<'_, str>)| {
        key == "dir" && ["back", "none"].contains(&&**value)
    };
    if let Some((line, ..)) = edges
        .iter()
        .find(|edge| is_directed && edge.2.iter().any(is_passed_over))
    {
        context.notes.push(format!("the `dir` on line {line} is passed over: each edge runs as its `->` does, or both ways with dir=both"));
    }
    let record = |(line, ends, mut attributes): (usize, [usize; 2], Attributes<'a>)| -> Record<'a> {
        // Graphviz writes an attribute that is not set as an empty one.
        attributes.retain(|(_, value)| !value.is_empty());
        if !is_directed {
            set(&mut attributes, &[("dir".into(), "both".into())]);
        }
        (line, ends.map(|end| names[end].clone()), attributes)
    };
    let edges = edges.into_iter().map(record).collect();
    Ok(Records {
        nodes: names,
        edges,
        place: "DOT",
    })
}
