//! Edges that each name their own attributes, as networkx writes them, and sparse matrices as
//! consoles print them. They become a table, whose rules then pick the weights and number the nodes.

use std::borrow::Cow;
use std::collections::HashSet;

use super::decode::{head, is_blank, is_comment, lines};
use super::draft::{Context, Draft};
use super::error::{Locator, ReadError, Result};
use super::number::{NOT_GIVEN, is_entry, parse_count};
use super::scanner::Scanner;
use super::table::Table;

const SPARSE: &str = "a printed sparse matrix";

pub(super) type Attributes<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

pub(super) struct Records<'a> {
    /// What holds them, as a description names it.
    pub(super) place: &'static str,
    /// Each with its line. One without attributes only declares its ends.
    pub(super) edges: Vec<(usize, [Cow<'a, str>; 2], Option<Attributes<'a>>)>,
}

impl Records<'_> {
    pub(super) fn read(self, text: &str, context: &mut Context<'_>) -> Result<Draft> {
        let mut keys = Vec::new();
        for (key, _) in self.edges.iter().flat_map(|edge| &edge.2).flatten() {
            if keys.len() < 40 && !keys.contains(&&**key) {
                keys.push(key);
            }
        }
        if self.edges.iter().all(|edge| edge.2.is_none()) {
            keys.push("weight");
        }
        let rows = self.edges.iter().map(|(line, ends, attributes)| {
            // An empty cell would be no edge, where a missing weight must be refused.
            let value = |key: &&str| match attributes {
                Some(attributes) => attributes
                    .iter()
                    .rfind(|found| found.0 == *key)
                    .map_or(NOT_GIVEN, |found| &found.1),
                None => "",
            };
            (
                *line,
                ends.iter()
                    .map(|end| &**end)
                    .chain(keys.iter().map(value))
                    .collect::<Vec<_>>(),
            )
        });
        let header = ["from", "to"]
            .into_iter()
            .chain(keys.iter().copied())
            .collect();
        let first = self.edges.first().map_or(1, |edge| edge.0);
        // A graph has only the nodes that it names, so numbers are kept only if they leave no gap.
        let ends: HashSet<_> = self.edges.iter().flat_map(|edge| &edge.1).collect();
        let numbers: HashSet<_> = ends.iter().filter_map(|end| parse_count(end)).collect();
        let is_numbered =
            (0..2).any(|first| (first..first + ends.len()).all(|number| numbers.contains(&number)));
        Table::of_cells(
            [(first, header)].into_iter().chain(rows),
            self.place,
            text,
            context,
        )?
        .with_records(!is_numbered && self.place != SPARSE)
        .read(context)
    }
}

/// The records of a text, if it starts like one of these forms. Any triples count if `are_edges`.
pub(super) fn of_text(text: &str, are_edges: bool) -> Result<Option<Records<'_>>> {
    let significant = || {
        (1..)
            .zip(lines(text))
            .filter(|(_, (_, line))| !line.trim_matches(is_blank).is_empty() && !is_comment(line))
    };
    let is_dictionary = |line: &str| {
        line.split_once('{')
            .is_some_and(|(ends, rest)| rest.starts_with(['\'', '}']) && split_ends(ends).is_some())
    };
    let mut edges = Vec::new();
    let place = if significant()
        .next()
        .is_some_and(|(_, (_, line))| is_dictionary(line))
    {
        for (number, (offset, line)) in significant() {
            let ends = line
                .split_once('{')
                .and_then(|(ends, _)| Some((split_ends(ends)?, ends.len())));
            let (ends, length) = ends.ok_or_else(|| {
                ReadError::on_line(
                    number,
                    "expected `from to {'weight': …}`, as in the first line",
                )
            })?;
            let mut scanner = Scanner::new(&text[..offset + line.len()], offset + length);
            edges.push((number, ends.map(Cow::from), Some(attributes(&mut scanner)?)));
            if !scanner
                .rest()
                .trim_matches(|letter| is_blank(letter) || "\",;".contains(letter))
                .is_empty()
                && scanner.peek().is_some()
            {
                return Err(scanner.unexpected("the end of the line"));
            }
        }
        "networkx's format"
    } else if let Some(titles) = significant()
        .take(5)
        .position(|(_, (_, line))| stored_entry(line).is_some())
    {
        for (index, (number, (_, line))) in significant().enumerate() {
            // Julia and MATLAB start their titles with the size, and Octave has `rows = 3`.
            let size = line
                .split_once("rows = ")
                .map_or(line, |(_, rest)| rest)
                .trim()
                .split(['×', 'x', ','])
                .next()
                .filter(|size| parse_count(size).is_some());
            edges.push(match (stored_entry(line), size) {
                (Some((ends, weight)), _) => (number, ends.map(Cow::from), Some(vec![("weight".into(), weight.into())])),
                _ if index >= titles || line.contains('*') => return Err(ReadError::on_line(number, "expected `(row, column) weight`; if the printout is shortened or scaled, save the matrix as Matrix Market")),
                (None, Some(size)) => (number, [size.into(), size.into()], None),
                (None, None) => continue,
            });
        }
        SPARSE
    } else if let Some(mut scanner) = triples(text, are_edges) {
        let mut locator = Locator::new(text);
        scanner.list("a list of edges", |scanner, _| {
            scanner.peek();
            let line = locator.line_and_column(scanner.offset()).0;
            let close = if scanner.eat(b'[') {
                b']'
            } else {
                scanner
                    .expect(b'(', "an edge (from, to, weight)")
                    .map(|()| b')')?
            };
            let mut end = || {
                scalar(scanner).and_then(|end| {
                    scanner
                        .expect(b',', "`,` and the rest of (from, to, weight)")
                        .map(|()| end)
                })
            };
            let ends = [end()?, end()?];
            let attributes = if scanner.peek() == Some(b'{') {
                attributes(scanner)?
            } else {
                vec![("weight".into(), scalar(scanner)?)]
            };
            edges.push((line, ends, Some(attributes)));
            scanner.expect(close, "the end of (from, to, weight)")
        })?;
        scanner.eat(b')');
        if scanner.peek().is_some() {
            return Err(scanner.error("scripts are not run, and this line could change the graph; delete it, or use `nx.write_edgelist`"));
        }
        "a Python list"
    } else {
        return Ok(None);
    };
    Ok(Some(Records { place, edges }))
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
        .filter(|_| !text.contains(['=', '[', '(']))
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
    let is_preparing = |line: &str| {
        let line = line.trim();
        line.is_empty()
            || is_comment(line)
            || line.starts_with("import ")
            || line.ends_with("DiGraph()")
    };
    let (offset, line) = lines(head(text, 1 << 12)).find(|(_, line)| !is_preparing(line))?;
    let bracket = line.find('[')?;
    let (name, start) = (
        line[..bracket].to_lowercase(),
        Scanner::new(text, offset + bracket),
    );
    let mut first = start;
    let is_list = first.eat(b'[') && (first.eat(b'(') || first.eat(b'['));
    let has_names = first.at_string() && !is_entry(&first.scalar("").ok()?);
    let has_dictionary = first
        .line()
        .split([')', ']'])
        .next()
        .is_some_and(|edge| edge.contains('{'));
    let is_named = name.contains("edge") || name.starts_with("arcs");
    let is_triple = || {
        first
            .line()
            .split([')', ']'])
            .next()
            .is_some_and(|edge| edge.matches(',').count() == 2)
    };
    (is_list && (are_edges || has_dictionary || ((has_names || is_named) && is_triple())))
        .then_some(start)
}
