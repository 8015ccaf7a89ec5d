//! Tells the format of a text from how it starts.
//!
//! Every format but the table has a mark in its first lines that no table has, so the table is what
//! remains. The file's name plays no part: standard input has none, and names often mislead.

use super::Format;
use super::decode::{head, is_blank, is_comment, lines};
use super::number::{is_entry, parse_count};
use super::scanner::Scanner;

/// The format, or `None` for a table with any separator.
pub(super) fn detect(text: &str) -> Option<Format> {
    if is_matrix_market(text) {
        Some(Format::Mtx)
    } else if is_json(text) {
        Some(Format::Json)
    } else if is_dimacs(text) {
        Some(Format::Dimacs)
    } else {
        is_literal(text).then_some(Format::Matlab)
    }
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

/// Whether one of the first lines opens a bracket as a program would, and not as a title would.
fn is_literal(text: &str) -> bool {
    let significant = lines(text).filter(|(_, line)| !line.trim().is_empty() && !is_comment(line));
    // R prints a matrix as a table, with `[,1]` and `[1,]` for names.
    significant
        .take(20)
        .take_while(|(_, line)| !line.trim_start().starts_with("[,1]"))
        .any(|(offset, line)| {
            let line = head(line, 200);
            let Some(bracket) = line.find(['[', '{', '(']) else {
                return false;
            };
            let before = line[..bracket]
                .rsplit([';', ':'])
                .next()
                .unwrap_or_default()
                .trim_matches(is_blank);
            let is_call = before
                .chars()
                .all(|letter| letter.is_alphanumeric() || "._#-*".contains(letter));
            let is_assignment = before.contains('=') || before.contains("<-");
            let rest = &text[offset + bracket..];
            let opens =
                rest.trim_start_matches(|letter| is_blank(letter) || "[{(".contains(letter));
            let mut inside = Scanner::new(opens, 0);
            let next = inside.peek();
            let word = inside.word();
            let has_list =
                rest[..rest.len() - opens.len()].contains(['[', '{']) || rest.starts_with("((");
            let holds_entries = matches!(next, None | Some(b']' | b'"' | b'\''))
                || is_number(word)
                || inside.peek() == Some(b'(');
            (is_assignment && line[bracket..].contains(['[', '{']))
                || (is_call && has_list && holds_entries)
        })
}
