//! A statement that is not constant: where it ends, and what its words say that it may set.

use super::names::last_part;
use crate::formats::scanner::Scanner;

/// After one of these, a statement may run many times or never.
const CONTROL: [&str; 10] = [
    "if", "for", "parfor", "while", "repeat", "switch", "select", "try", "function", "def",
];
/// Commands that can set any variable.
const LOADERS: [&str; 10] = [
    "load", "eval", "evalin", "exec", "execstr", "run", "source", "include", "assign", "assignin",
];
/// The first words of statements that only prepare, or show something.
const INERT: [&str; 22] = [
    "import", "from", "using", "library", "clear", "clc", "close", "format", "end", "print",
    "println", "pprint", "disp", "display", "show", "imshow", "plot", "assert", "return", "if",
    "while", "savetxt",
];
/// Calls that write into an argument, besides those with `out=` and those of Julia, which end in `!`.
#[rustfmt::skip]
const WRITING: [&str; 13] = [
    "append", "extend", "insert", "pop", "remove", "reverse", "resize", "fill", "fill_diagonal",
    "put", "copyto", "shuffle", "__setitem__",
];
/// Calls whose result shares its entries with their argument.
#[rustfmt::skip]
const VIEWS: [&str; 8] = [
    "asarray", "transpose", "view", "ravel", "reshape", "vec", "enumerate", "zip",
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
            // An assignment goes on after an operator, and a brace after `)` opens a block of R.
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
                // R also assigns to the right.
                if !found.is_assignment && found.text.contains("->") {
                    found.targets.extend(found.words.last());
                }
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
                || (name == "in" && found.first() == "for" && !found.is_assignment);
            if assigns {
                // R changes A in `diag(A) <- 0`; elsewhere a word in brackets is an index, or one of several results.
                let left = &found.words[found.right..];
                let is_all =
                    is_arrow || name == "in" || scanner.since(start).starts_with(['[', '(']);
                if !NAMING.contains(&found.first()) {
                    found.targets.extend(if is_all { left } else { &outer[..] });
                }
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

    fn first(&self) -> &'a str {
        self.words.first().copied().unwrap_or_default()
    }

    /// Whether it starts as numbers do, and not as a command or a sentence.
    pub(super) fn is_data(&self) -> bool {
        !self.is_assignment
            && !self
                .text
                .starts_with(|c: char| c.is_alphabetic() || "_@!?`\"'.".contains(c))
    }

    pub(super) fn has_list(&self) -> bool {
        self.has_rows || self.text.contains(['[', '{']) || self.text.contains("c(")
    }

    pub(super) fn assigns_list(&self) -> bool {
        self.text
            .split_once('=')
            .is_some_and(|(_, value)| value.trim_start().starts_with('['))
    }

    /// Whether it assigns to some entries of a variable, as `X(:, 1) = …` does.
    pub(super) fn sets_part(&self) -> bool {
        let index = self.text.trim_start().strip_prefix(self.first());
        self.targets == [self.first()] && index.is_some_and(|index| index.starts_with(['(', '[']))
    }

    pub(super) fn is_control(&self) -> bool {
        CONTROL.contains(&self.first())
            || (self.is_assignment && self.words.iter().any(|word| CONTROL.contains(word)))
    }

    pub(super) fn is_loading(&self) -> bool {
        LOADERS.contains(&self.first()) && !self.targets.contains(&self.first())
    }

    pub(super) fn is_inert(&self) -> bool {
        !self.is_assignment && (self.words.is_empty() || INERT.contains(&last_part(self.first())))
    }

    /// Whether it is a call for the sake of its effect.
    pub(super) fn is_command(&self) -> bool {
        let is_query = self.first().contains("eig") || self.first().contains("mean");
        let is_call = self.text.contains('(') || self.first() == "del";
        is_call && !self.is_assignment && !self.is_inert() && !is_query
    }

    pub(super) fn changes_arguments(&self) -> bool {
        ["!(", " out=", ",out="]
            .iter()
            .any(|mark| self.text.contains(mark))
            || self
                .words
                .iter()
                .any(|word| WRITING.contains(&last_part(word)))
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
