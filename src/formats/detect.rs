//! Tells the format of a text from how it starts.
//!
//! Every format but the table has a mark in its first lines that no table has, so the table is what
//! remains. The file's name plays no part: standard input has none, and names often mislead.

use super::Format;
use super::decode::{head, is_blank, is_comment, lines};
use super::number::{is_entry, parse_count};
use super::scanner::Scanner;
use super::script::is_constant;

/// How a line starts in formats that people may try and mpx does not read, and the way in.
const UNSUPPORTED: [(&[&str], &str); 13] = [
    (
        &["timedeventgraph", "<sdf3"],
        "this is an event graph or a dataflow graph, which is for `mpx timing`",
    ),
    (
        &["@nodes", "@arcs", "@edges"],
        "this is LEMON's LGF, which mpx does not read; save the rows of @arcs below the header `from to weight`",
    ),
    (
        &["<graphml"],
        "this is GraphML, which mpx does not read; convert it with `nx.write_edgelist(nx.read_graphml(…), …)`",
    ),
    (
        &["<gexf"],
        "this is GEXF, which mpx does not read; export Gephi's table of edges as CSV",
    ),
    (
        &["nodedef>"],
        "this is GDF, which mpx does not read; export Gephi's table of edges as CSV",
    ),
    (
        &["graph [", "edge ["],
        "this is GML, which mpx does not read; convert it with `nx.write_edgelist(nx.read_gml(…), …)`",
    ),
    (
        &["*vertices", "*arcs"],
        "this is a Pajek file, which mpx does not read; save the rows of *Arcs below the header `from to weight`",
    ),
    (
        &["edge_weight_type", "node_coord_section"],
        "this is a TSPLIB file, which mpx does not read; save its full matrix alone, one row on each line",
    ),
    (
        &["<pnml"],
        "this is a Petri net in PNML, which mpx does not read; list its places as from,to,delay,tokens for `mpx timing`",
    ),
    (
        &["<!doctype html", "<html", "<table"],
        "this is HTML, which mpx does not read; copy the table into a spreadsheet or a text file",
    ),
    (&["{\\rtf"], "this is RTF; save it as plain text"),
    (
        &["\\begin{tikzpicture}"],
        "this is a TikZ picture, which mpx does not read; list its edges as from,to,weight",
    ),
    (
        &["g.add_edge", "g.add_weighted_edges_from"],
        "this script builds a networkx graph, and scripts are not run; end it with `nx.write_edgelist`, and give that file",
    ),
];

/// The refusal of a text in a known format that is not read.
pub(super) fn unsupported(text: &str) -> Option<&'static str> {
    let start = head(text, 1 << 14).to_lowercase();
    // XML may have all its tags on one line.
    let is_xml = start.trim_start_matches(is_blank).starts_with("<?xml");
    let starts = |mark: &&str| {
        (is_xml && start.contains(mark) && mark.starts_with('<'))
            || lines(&start).any(|(_, line)| line.trim_start().starts_with(mark))
    };
    let known = UNSUPPORTED
        .iter()
        .find(|(marks, _)| marks.iter().any(starts));
    let xml = "this is XML of a kind that mpx does not read; save the matrix or the edges as CSV";
    known.map(|(_, advice)| *advice).or(is_xml.then_some(xml))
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
    let has_mark = |line: &str| {
        [
            "atrix}",
            "matrix*}",
            "matrix{",
            "{array}",
            "{tabular",
            "{blockarray}",
            "\\documentclass",
        ]
        .iter()
        .any(|mark| line.contains(mark))
    };
    let start = head(text, 1 << 16);
    start.contains('\\')
        && lines(start).any(|(_, line)| {
            line.contains('\\')
                && (has_mark(line) || (line.contains('&') && line.trim_end().ends_with("\\\\")))
                && !is_comment(line)
        })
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

/// Whether a line above any row of numbers opens a bracket as a program would, and not as a title would.
fn is_script(text: &str) -> bool {
    const BUILDERS: [&str; 9] = [
        "atrix(", "(c(", "-c(", " c(", "=c(", "zeros(", "ones(", "eye(", "sparse(",
    ];
    // R prints a matrix as a table, with `[,1]` and `[1,]` for names.
    let is_row = |line: &str| {
        let mut cells = line
            .split([' ', '\t', ',', ';'])
            .filter(|cell| !cell.is_empty());
        line.trim_start().starts_with("[,1]")
            || (cells.clone().nth(1).is_some() && cells.all(is_entry))
    };
    let significant =
        lines(head(text, 1 << 16)).filter(|(_, line)| !line.trim().is_empty() && !is_comment(line));
    let mut candidates = significant
        .map(|(offset, line)| (offset, head(line, 200)))
        .take(500)
        .take_while(|(_, line)| !is_row(line));
    candidates.any(|(offset, line)| {
        let Some(bracket) = line.find(['[', '{', '(']) else {
            return false;
        };
        let before = line[..bracket]
            .rsplit([';', ':', '>'])
            .next()
            .unwrap_or_default()
            .trim_matches(is_blank);
        let is_call = before
            .chars()
            .all(|letter| letter.is_alphanumeric() || "._#-*".contains(letter));
        let is_assignment = line[..bracket].contains('=') || line[..bracket].contains("<-");
        let rest = &text[offset + bracket..];
        let opens = rest.trim_start_matches(|letter| is_blank(letter) || "[{(".contains(letter));
        let mut inside = Scanner::new(opens, 0);
        let next = inside.peek();
        let word = inside.word().trim_start_matches('-');
        let has_list = rest[..rest.len() - opens.len()].contains(['[', '{'])
            || rest.starts_with("((")
            || line.contains("([");
        let holds_entries = matches!(next, None | Some(b']' | b'"' | b'\''))
            || word.starts_with(|letter: char| letter.is_ascii_digit())
                && word.contains(['+', '*', '^', '-'])
            || is_number(word)
            || is_constant(word)
            || inside.peek() == Some(b'(');
        let is_built = BUILDERS.iter().any(|call| line.contains(call));
        (is_assignment && (line[bracket..].contains(['[', '{']) || is_built))
            || (is_call
                && ((has_list && holds_entries)
                    || line.contains("(c(")
                    || (before.ends_with("atrix") && line.contains('['))))
    })
}
