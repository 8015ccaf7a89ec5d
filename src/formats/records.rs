//! Edges that each name their own attributes, as networkx writes them, and sparse matrices as
//! consoles print them. They become a table, whose rules then pick the weights and number the nodes.

use std::borrow::Cow;
use std::collections::HashSet;

use super::decode::{head, is_blank, is_comment, lines};
use super::draft::{Context, Draft};
use super::error::{Locator, ReadError, Result};
use super::limits::MAX_ATTRIBUTES;
use super::number::{NOT_GIVEN, is_entry, parse_count};
use super::scanner::Scanner;
use super::table::source::Cells;

const SPARSE: &str = "a printed sparse matrix";

pub(super) type Attributes<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;
/// The line, ends and attributes of an edge.
pub(super) type Record<'a> = (usize, [Cow<'a, str>; 2], Attributes<'a>);

/// The edges of a file.
pub(super) struct Records<'a> {
    /// The nodes that it declares apart from them.
    pub(super) nodes: Vec<Cow<'a, str>>,
    pub(super) edges: Vec<Record<'a>>,
    /// What holds them, as a description names it.
    pub(super) place: &'static str,
}

impl<'a> Records<'a> {
    fn new(edges: Vec<Record<'a>>, place: &'static str) -> Self {
        let mut seen = HashSet::new();
        let ends = edges.iter().flat_map(|edge| &edge.1);
        let nodes = ends.filter(|&end| seen.insert(end)).cloned().collect();
        Self {
            nodes,
            edges,
            place,
        }
    }

    pub(super) fn read(self, text: &str, context: &mut Context<'_>) -> Result<Draft> {
        let mut header = vec!["from", "to"];
        for (line, _, attributes) in &self.edges {
            for (key, _) in attributes {
                header.extend((!header.contains(&&**key)).then_some(&**key));
                if header.len() > MAX_ATTRIBUTES + 2 {
                    let cause = format!(
                        "the edges have more than the limit of {MAX_ATTRIBUTES} attributes"
                    );
                    return Err(ReadError::on_line(*line, cause));
                }
            }
        }
        header.extend(self.edges.is_empty().then_some("weight"));
        let rows = self.edges.iter().map(|(line, [from, to], attributes)| {
            // An empty cell would be no edge, where a missing weight must be refused.
            let find = |key: &&str| attributes.iter().rfind(|found| found.0 == *key);
            let mut cells = vec![&**from, to];
            cells.extend(
                header[2..]
                    .iter()
                    .map(|key| find(key).map_or(NOT_GIVEN, |found| &found.1)),
            );
            (*line, cells)
        });
        let first = (self.edges.first().map_or(1, |edge| edge.0), header.clone());
        let mut table = Cells::of_rows([first].into_iter().chain(rows), self.place, text, context)?;
        table.grid.nodes = self
            .nodes
            .iter()
            .map(|node| node.trim_matches(is_blank).into())
            .collect();
        (table.grid.is_records, table.grid.has_numbered_nodes) = (true, self.place == SPARSE);
        table.read(context)
    }
}

/// The number, offset and text of each line that is no comment.
fn significant(text: &str) -> impl Iterator<Item = (usize, usize, &str)> {
    let all = (1..).zip(lines(text));
    all.map(|(number, (offset, line))| (number, offset, line))
        .filter(|(.., line)| !line.trim_matches(is_blank).is_empty() && !is_comment(line))
}

/// The records of a text, if it starts like one of these forms. Any triples count if `are_edges`.
pub(super) fn of_text(text: &str, are_edges: bool) -> Result<Option<Records<'_>>> {
    let mut start = significant(text).take(5).map(|(.., line)| line).peekable();
    let (ends, rest) = start.peek().and_then(|line| line.split_once('{')).unzip();
    let is_dictionary = rest.is_some_and(|rest| rest.starts_with(['\'', '}']));
    Ok(if is_dictionary && ends.and_then(split_ends).is_some() {
        Some(Records::new(edge_list(text)?, "networkx's format"))
    } else if let Some(titles) = start.position(|line| stored_entry(line).is_some()) {
        Some(printed(text, titles)?)
    } else if let Some(scanner) = triples(text, are_edges) {
        Some(Records::new(python_list(text, scanner)?, "a Python list"))
    } else {
        None
    })
}

/// Lines such as `a b {'weight': 3}`.
fn edge_list(text: &str) -> Result<Vec<Record<'_>>> {
    let mut edges = Vec::new();
    for (number, offset, line) in significant(text) {
        let malformed = || ReadError::on_line(number, "expected `from to {'weight': …}`");
        let line = line.trim_end_matches(|letter| is_blank(letter) || "\",;".contains(letter));
        let brace = line.find('{').ok_or_else(malformed)?;
        let ends = split_ends(&line[..brace]).ok_or_else(malformed)?;
        let mut scanner = Scanner::new(&text[..offset + line.len()], offset + brace);
        edges.push((number, ends.map(Cow::from), attributes(&mut scanner)?));
        scanner.peek().map_or(Ok(()), |_| Err(malformed()))?;
    }
    Ok(edges)
}

/// Lines such as `(1,2)  5`, below this many titles.
fn printed(text: &str, titles: usize) -> Result<Records<'_>> {
    const MALFORMED: &str = "expected `(row, column) weight`; if the printout is shortened or scaled, save the matrix as Matrix Market";
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for (index, (number, _, line)) in significant(text).enumerate() {
        // Julia and MATLAB start their titles with the size, and Octave has `rows = 3`.
        let title = line.split_once("rows = ").map_or(line, |(_, rest)| rest);
        let size = title.trim().split(['×', 'x', ',']).next().unwrap_or("");
        if let Some((ends, weight)) = stored_entry(line) {
            let attributes = vec![("weight".into(), weight.into())];
            edges.push((number, ends.map(Cow::from), attributes));
        } else if index >= titles || line.contains('*') {
            return Err(ReadError::on_line(number, MALFORMED));
        } else if parse_count(size).is_some() {
            nodes.push(size.into());
        }
    }
    Ok(Records {
        nodes,
        edges,
        place: SPARSE,
    })
}

/// `[('a', 'b', 3), …]`, whose triples may also end in a dictionary.
fn python_list<'a>(text: &str, mut scanner: Scanner<'a>) -> Result<Vec<Record<'a>>> {
    const WANTED: &str = "the rest of (from, to, weight)";
    let (mut edges, mut locator) = (Vec::new(), Locator::new(text));
    let close = opening(&mut scanner).unwrap_or(b']');
    scanner.items(close, "`,` or the end of the list", |scanner, _| {
        let close = opening(scanner).unwrap_or(b')');
        let (line, from) = (
            locator.line_and_column(scanner.offset()).0,
            scalar(scanner)?,
        );
        scanner.expect(b',', WANTED)?;
        let to = scalar(scanner)?;
        scanner.expect(b',', WANTED)?;
        let attributes = match scanner.peek() {
            Some(b'{') => attributes(scanner)?,
            _ => vec![("weight".into(), scalar(scanner)?)],
        };
        edges.push((line, [from, to], attributes));
        scanner.expect(close, WANTED)
    })?;
    scanner.eat(b')');
    scanner.eat(b';');
    match scanner.peek() {
        Some(_) => Err(scanner.error("scripts are not run, and this line could change the graph; delete it, or use `nx.write_edgelist`")),
        None => Ok(edges),
    }
}

/// Moves past a bracket of any kind, and gives the one that closes it.
fn opening(scanner: &mut Scanner<'_>) -> Option<u8> {
    [b"[]", b"{}", b"()"]
        .into_iter()
        .find(|pair| scanner.eat(pair[0]))
        .map(|pair| pair[1])
}

/// The two ends before a dictionary, split by the mark that follows them.
fn split_ends(text: &str) -> Option<[&str; 2]> {
    let text = text.trim_end_matches('"');
    let mark = text
        .trim_end_matches(' ')
        .chars()
        .next_back()
        .filter(|mark| ",;\t|".contains(*mark))
        .unwrap_or(' ');
    let ends: Vec<&str> = text
        .split(mark)
        .map(|end| end.trim().trim_matches('"'))
        .filter(|end| !end.is_empty())
        .take(3)
        .collect();
    ends.try_into()
        .ok()
        .filter(|_| mark == ';' || !text.contains(['=', '[', '(']))
}

/// A name or a number, also as Python shows `np.float64(3.0)` and `Fraction(1, 3)`.
fn scalar<'a>(scanner: &mut Scanner<'a>) -> Result<Cow<'a, str>> {
    let start = *scanner;
    let word = scanner.scalar("a name or a number")?;
    if !scanner.eat_text("(") {
        return Ok(word);
    } else if !(word.starts_with("np.float")
        || word.starts_with("np.int")
        || ["np.str_", "Fraction", "Decimal", "float"].contains(&&*word))
    {
        return Err(start.unexpected("a name or a number"));
    }
    let mut value = scanner.scalar("a number")?;
    if word == "Fraction" && scanner.eat(b',') {
        value = format!("{value}/{}", scanner.scalar("a denominator")?).into();
    }
    scanner.expect(b')', "`)`").map(|()| value)
}

fn attributes<'a>(scanner: &mut Scanner<'a>) -> Result<Attributes<'a>> {
    let mut attributes = Attributes::new();
    scanner.object("a dictionary", |scanner, key, _| {
        match scanner.peek() {
            Some(b'[' | b'{') => _ = scanner.skip_value(1)?,
            _ => attributes.push((key.to_owned().into(), scalar(scanner)?)),
        }
        Ok(())
    })?;
    Ok(attributes)
}

/// The ends and the weight of `(1,2)  5`, `(1, 2) -> 5` or `[1, 2] = 5`.
fn stored_entry(line: &str) -> Option<([&str; 2], &str)> {
    let (place, weight) = line
        .trim()
        .strip_prefix(['(', '['])?
        .split_once([')', ']'])?;
    let (row, column) = place.split_once(',')?;
    let (ends, weight) = (
        [row.trim(), column.trim()],
        weight
            .trim()
            .trim_start_matches("->")
            .trim_start_matches('=')
            .trim(),
    );
    (ends.iter().all(|end| parse_count(end).is_some()) && !weight.is_empty() && is_entry(weight))
        .then_some((ends, weight))
}

/// The cursor at a list of triples that are edges by their name or their content, if only lines that
/// prepare a directed graph come before it.
fn triples(text: &str, are_edges: bool) -> Option<Scanner<'_>> {
    let is_preparing =
        |line: &str| line.starts_with("import ") || line.trim().ends_with("DiGraph()");
    let (_, offset, line) =
        significant(head(text, 1 << 12)).find(|(.., line)| !is_preparing(line))?;
    // Mathematica has braces, and Python also tuples.
    let bracket = line
        .find('[')
        .or_else(|| line.find(['{', '(']).filter(|_| are_edges))?;
    let (name, start) = (&line[..bracket], Scanner::new(text, offset + bracket));
    let mut first = start;
    let is_list = opening(&mut first)
        .and_then(|_| opening(&mut first))
        .is_some_and(|close| are_edges || close != b'}');
    let edge = first.line().split([')', ']']).next()?;
    let has_names = first.at_string() && !is_entry(&first.scalar("").ok()?);
    let is_named = name.to_lowercase().contains("edge") || name.starts_with("arcs");
    let is_triple = edge.matches(',').count() == 2 && (has_names || is_named);
    (is_list && (are_edges || is_triple || edge.contains('{'))).then_some(start)
}
