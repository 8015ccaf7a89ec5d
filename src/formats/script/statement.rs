//! A statement that is not constant: where it ends, and what its words say that it may set.

use super::names::last_part;
use crate::formats::scanner::Scanner;

/// The first words of statements that only prepare, or show something.
const INERT: [&str; 22] = [
    "import", "from", "using", "library", "clear", "clc", "close", "format", "end", "print",
    "println", "pprint", "disp", "display", "show", "imshow", "plot", "assert", "return", "if",
    "while", "savetxt",
];
/// Calls and options that write into an argument, besides those of Julia, which end in `!`.
const WRITING: [&str; 14] = [
    "append",
    "extend",
    "insert",
    "pop",
    "remove",
    "reverse",
    "resize",
    "fill",
    "fill_diagonal",
    "put",
    "copyto",
    "shuffle",
    "out",
    "__setitem__",
];
/// Calls whose result shares its entries with their argument.
const VIEWS: [&str; 8] = [
    "asarray",
    "transpose",
    "view",
    "ravel",
    "reshape",
    "vec",
    "enumerate",
    "zip",
];
/// R assigns to these to name the rows and columns.
const NAMING: [&str; 3] = ["rownames", "colnames", "dimnames"];

#[derive(Default)]
pub(super) struct Statement<'a> {
    pub(super) text: &'a str,
    pub(super) words: Vec<&'a str>,
    /// The words on the left of an assignment.
    pub(super) targets: Vec<&'a str>,
    pub(super) is_assignment: bool,
    /// Whether it writes out numbers in several rows.
    pub(super) has_rows: bool,
    /// The index of the first word on the right of the assignment.
    right: usize,
}

impl<'a> Statement<'a> {
    /// Moves past a statement. `None` if a bracket stays open.
    pub(super) fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        let (start, mut found) = (scanner.offset(), Self::default());
        let (mut open, mut last, mut outer) = (Vec::new(), ' ', Vec::new());
        let mut has_strings = false;
        loop {
            let before = *scanner;
            let next = scanner.peek().and_then(|_| scanner.rest().chars().next());
            let gap = scanner.since(before.offset());
            let (is_new_line, rest) = (gap.contains(['\n', '\r']), scanner.rest());
            let goes_on = found.is_assignment && "=+-*/^\\".contains(last);
            let ends = next.is_none_or(|next| {
                next == ';' || (is_new_line && !goes_on) || (next == '{' && last == ')')
            });
            if ends && open.is_empty() && before.offset() > start {
                *scanner = before;
                if next == Some('{') {
                    scanner.eat(b'{');
                }
                found.text = before.since(start);
                found.has_rows &= !has_strings && found.text.contains(char::is_numeric);
                return Some(found);
            }
            let (next, in_list) = (next?, open.last().is_some_and(|&open| open != '('));
            found.has_rows |= in_list
                && (next == ';'
                    || is_new_line
                    || (matches!(next, '[' | '{') && "[{".contains(last)));
            let is_transpose = gap.is_empty() && (last.is_alphanumeric() || ")]}.'".contains(last));
            let name = scanner.name();
            let is_arrow = rest.starts_with("<-");
            let assigns = is_arrow
                || (open.is_empty()
                    && next == '='
                    && !rest.starts_with("==")
                    && !"=<>~!".contains(last))
                || (open.is_empty() && gap.is_empty() && rest.starts_with("++"))
                || (name == "in" && found.words.first() == Some(&"for") && !found.is_assignment);
            if assigns {
                // R changes A in `diag(A) <- 0`; elsewhere a word in brackets is an index, or one of several results.
                let left = &found.words[found.right..];
                let is_all =
                    is_arrow || name == "in" || scanner.since(start).starts_with(['[', '(']);
                let names_nodes = found
                    .words
                    .first()
                    .is_some_and(|word| NAMING.contains(word));
                found.targets.extend(
                    if is_all { left } else { &outer[..] }
                        .iter()
                        .filter(|_| !names_nodes),
                );
                (found.is_assignment, found.right) = (true, found.words.len());
                outer.clear();
            } else if !name.is_empty() {
                found.has_rows |= matches!(name, "matrix" | "rbind" | "cbind")
                    && scanner.rest().starts_with("(c(");
                found.words.push(name);
                outer.extend(open.is_empty().then_some(name));
            }
            match next {
                _ if !name.is_empty() => {}
                '.' if rest.starts_with("...") && open.is_empty() => {
                    scanner.skip_line();
                    scanner.peek();
                }
                '"' | '\'' if (next == '"' || !is_transpose) && scanner.skip_string() => {
                    has_strings |= in_list
                }
                _ => {
                    scanner.skip_letter();
                    match next {
                        '(' | '[' | '{' => open.push(next),
                        ')' | ']' | '}' => _ = open.pop(),
                        _ => {}
                    }
                }
            }
            last = name.chars().next_back().unwrap_or(next);
        }
    }

    pub(super) fn is_inert(&self) -> bool {
        !self.is_assignment
            && self
                .words
                .first()
                .is_none_or(|word| INERT.contains(&last_part(word)))
    }

    /// Whether it is a call for the sake of its effect.
    pub(super) fn is_command(&self) -> bool {
        !self.is_assignment
            && !self.is_inert()
            && (self.text.contains('(') || self.text.starts_with("del "))
    }

    pub(super) fn changes_arguments(&self) -> bool {
        self.text.contains("!(")
            || self.words.iter().any(|word| {
                WRITING.contains(&last_part(word)) && (*word != "out" || self.text.contains("out="))
            })
    }

    /// The word whose entries the left side may share.
    pub(super) fn source(&self) -> Option<&'a str> {
        let mut right = self.words[self.right..]
            .iter()
            .copied()
            .filter(|_| self.is_assignment);
        right.find(|word| {
            !VIEWS.contains(&last_part(word))
                || word
                    .split('.')
                    .next()
                    .is_some_and(|root| root != *word && !["np", "numpy"].contains(&root))
        })
    }
}
