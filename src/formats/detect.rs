//! Tells the format of a text from how it starts.
//!
//! Every format but the table has a mark in its first lines that no table has, so the table is what
//! remains. The file's name plays no part: standard input has none, and names often mislead.

use super::Format;
use super::decode::{head, is_blank, is_comment, lines};
use super::error::ReadError;
use super::number::{is_entry, parse_count};
use super::scanner::Scanner;
use super::script::is_constant;

/// How a line starts in formats that people may try and mpx does not read, and the way in.
#[rustfmt::skip]
const UNSUPPORTED: [(&str, &str); 13] = [
    ("timedeventgraph|<sdf3", "this is an event graph or a dataflow graph, which is for `mpx timing`"),
    ("@nodes|@arcs|@edges", "LEMON's LGF is not read; save the rows of @arcs below the header `from to weight`"),
    ("*vertices|*arcs", "Pajek files are not read; save the rows of *Arcs below the header `from to weight`"),
    ("<graphml", "GraphML is not read; convert it with `nx.write_edgelist(nx.read_graphml(…), …)`"),
    ("graph [|edge [", "GML is not read; convert it with `nx.write_edgelist(nx.read_gml(…), …)`"),
    ("<gexf|nodedef>", "Gephi's GEXF and GDF are not read; export its table of edges as CSV"),
    ("edge_weight_type", "TSPLIB files are not read; save the full matrix alone, one row on each line"),
    ("<pnml", "PNML is not read; list the places as from,to,delay,tokens for `mpx timing`"),
    ("<!doctype html|<html|<table", "HTML is not read; copy the table into a spreadsheet or a text file"),
    ("<?xml", "XML of this kind is not read; save the matrix or the edges as CSV"),
    ("{\\rtf", "RTF is not read; save it as plain text"),
    ("\\begin{tikzpicture}", "TikZ pictures are not read; list the edges as from,to,weight"),
    ("g.add_edge|g.add_weighted", "networkx scripts are not run; end this one with `nx.write_edgelist`, and give that file"),
];

/// The refusal of a text in a known format that is not read.
pub(super) fn unsupported(text: &str) -> Option<&'static str> {
    // XML may have all its tags on one line.
    let start = head(text, 1 << 14).to_lowercase().replace("><", ">\n<");
    let starts = |mark| lines(&start).any(|(_, line)| line.trim_start().starts_with(mark));
    let known = UNSUPPORTED
        .iter()
        .find(|(marks, _)| marks.split('|').any(starts));
    known.map(|(_, advice)| *advice)
}

/// Why a text failed as a table, if it is what a program prints in a form that is not read.
pub(super) fn unreadable_output(text: &str) -> Option<ReadError> {
    const MATLAB: &str = "print it with `mat2str(A)`, or save it with `writematrix` or `save`";
    (1..)
        .zip(lines(head(text, 1 << 14)))
        .find_map(|(number, (_, line))| {
            let words: Vec<&str> = line.split_whitespace().take(5).collect();
            let (fault, way_in) = match words[..] {
                [factor, "*"] if is_number(factor) => (
                    "the matrix is printed with a common factor, which hides digits",
                    MATLAB,
                ),
                ["Columns", "1", "through" | "and", _] => {
                    ("the matrix is printed in blocks of columns", MATLAB)
                }
                _ if line.contains(" {'weight': ") => (
                    "the names in this edge have blanks or brackets",
                    "write the list with `nx.write_edgelist(…, delimiter=';')`",
                ),
                _ => return None,
            };
            Some(ReadError::on_line(number, format!("{fault}; {way_in}")))
        })
}

/// The format, or `None` for a table with any separator.
pub(super) fn detect(text: &str) -> Option<Format> {
    if is_matrix_market(text) {
        Some(Format::Mtx)
    } else if is_json(text) {
        Some(Format::Json)
    } else if is_dimacs(text) {
        Some(Format::Dimacs)
    } else if is_dot(text) {
        Some(Format::Dot)
    } else if is_latex(text) {
        Some(Format::Latex)
    } else {
        is_script(text).then_some(Format::Matlab)
    }
}

/// Whether the text starts as `digraph NAME {`.
fn is_dot(text: &str) -> bool {
    let mut scanner = Scanner::new(text, 0);
    scanner.peek();
    scanner.eat_text("strict");
    scanner.peek();
    let is_graph = ["digraph", "graph"].contains(&&*scanner.word().to_lowercase());
    is_graph && (scanner.eat(b'{') || (scanner.scalar("").is_ok() && scanner.eat(b'{')))
}

fn is_latex(text: &str) -> bool {
    const MARKS: &str = "atrix} atrix*} matrix{ {array} {tabular {blockarray} \\documentclass";
    let has_mark = |line: &str| MARKS.split(' ').any(|mark| line.contains(mark));
    let is_row = |line: &str| line.contains('&') && line.trim_end().ends_with("\\\\");
    let mut lines = lines(head(text, 1 << 16)).map(|(_, line)| line);
    lines.any(|line| line.contains('\\') && (has_mark(line) || is_row(line)) && !is_comment(line))
}

fn is_matrix_market(text: &str) -> bool {
    let first = lines(text)
        .map(|(_, line)| line.trim_start_matches(is_blank))
        .find(|line| !line.is_empty() && !line.starts_with("```"));
    first
        .and_then(|line| line.trim_start_matches('%').get(..12))
        .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Whether the text starts with an object or a list of objects, rather than with nested lists.
pub(super) fn is_json(text: &str) -> bool {
    let mut scanner = Scanner::new(text, 0);
    scanner.eat(b'[');
    // Mathematica writes a matrix as `{{1, 2}, {3, 4}}`.
    scanner.eat(b'{')
        && scanner.peek() != Some(b'{')
        && (scanner.at_string() || !is_number(scanner.word()))
        && !scanner.since(0).contains("{\\")
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && is_entry(word)
}

fn is_dimacs(text: &str) -> bool {
    let words = |line| {
        str::split(line, is_blank)
            .filter(|word| !word.is_empty())
            .take(100)
            .collect::<Vec<_>>()
    };
    let mut significant = lines(text)
        .map(|(_, line)| line.trim_start_matches(is_blank))
        .filter(|line| !line.is_empty() && !line.starts_with(['c', 'C']) && !is_comment(line))
        .map(words);
    let is_arc =
        |words: &[&str]| matches!(words, ["a" | "A", from, ..] if parse_count(from).is_some());
    match significant.next().as_deref() {
        Some([_, second, ..]) if second.starts_with(['=', '<']) => false,
        // In a table with the labels p and q, the second row starts with neither `a` nor `p`.
        Some(["p" | "P", name, rest @ ..]) => match significant.next() {
            None => !is_entry(name) || !rest.is_empty(),
            Some(next) => {
                (is_arc(&next) && (!is_entry(name) || next.len() != rest.len() + 2))
                    || (!is_entry(name) && rest.last().is_some_and(|arcs| is_entry(arcs)))
            }
        },
        Some(first) => {
            is_arc(first) && first.len() > 3 && significant.next().is_some_and(|next| is_arc(&next))
        }
        None => false,
    }
}

/// Whether one of the first lines opens a bracket as a program would, and not as a title would.
fn is_script(text: &str) -> bool {
    let significant = lines(text).filter(|(_, line)| !line.trim().is_empty() && !is_comment(line));
    // R prints a matrix as a table, with `[,1]` and `[1,]` for names.
    significant
        .take(200)
        .take_while(|(_, line)| !line.trim_start().starts_with("[,1]"))
        .any(|(offset, line)| opens_matrix(head(line, 200), &text[offset..]))
}

/// Whether a line, with which `text` starts, assigns a list or a built matrix, or is a list of entries.
fn opens_matrix(line: &str, text: &str) -> bool {
    const BUILDERS: &str = "atrix(|(c(|-c(| c(|=c(|zeros(|ones(|eye(|sparse(|inf(|Inf(|fill(|full(";
    let Some(bracket) = line.find(['[', '{', '(']) else {
        return false;
    };
    let (before, rest) = (&line[..bracket], &text[bracket..]);
    let has_list = line.contains(['[', '{']);
    if before.contains('=') || before.contains("<-") {
        return has_list || BUILDERS.split('|').any(|call| line.contains(call));
    }
    let call = before.rsplit([';', ':', '>']).next().unwrap_or_default();
    let is_name = |letter: char| letter.is_alphanumeric() || "._#-*".contains(letter);
    let opens = rest.trim_start_matches(|letter| is_blank(letter) || "[{(".contains(letter));
    let mut inside = Scanner::new(opens, 0);
    let (next, word) = (inside.peek(), inside.word().trim_start_matches('-'));
    let is_formula = word.starts_with(char::is_numeric) && word.contains(['+', '*', '^', '-']);
    let holds_entries = matches!(next, None | Some(b']' | b'"' | b'\''))
        || is_number(word)
        || is_formula
        || is_constant(word)
        || inside.peek() == Some(b'(');
    let is_list = rest[..rest.len() - opens.len()].contains(['[', '{']) || rest.starts_with("((");
    let is_built =
        line.contains("(c(") || (call.ends_with("atrix") && has_list && rest.starts_with('('));
    call.trim_matches(is_blank).chars().all(is_name) && ((is_list && holds_entries) || is_built)
}
