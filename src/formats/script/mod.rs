//! Scripts and sessions of MATLAB, Octave, Scilab, Julia, Python, Sage, R and Mathematica.
//!
//! One grammar serves them all, since they write constant matrices nearly alike. This is no
//! interpreter: [`expression`] works out what is constant, and any other statement is passed over,
//! unless its words show that it could change a matrix. Then the file is refused.

mod brackets;
mod calls;
mod expression;
mod names;
mod statement;

use expression::{Evaluator, Value, Variable};
use statement::Statement;

use super::arrays::{Array, VECTORS};
use super::draft::Context;
use super::error::{Locator, ReadError, Result, quoted};
use super::limits::check_instance_count;
use super::scanner::Scanner;
use crate::plural::counted;

pub(super) use names::is_constant;

/// What a console shows before its input.
const PROMPTS: [&str; 6] = [">>>", ">>", "-->", "julia>", "sage:", ">"];
/// After one of these, a statement may run many times or never.
const CONTROL: [&str; 10] = [
    "if", "for", "parfor", "while", "repeat", "switch", "select", "try", "function", "def",
];
/// Commands that can set any variable.
const LOADERS: [&str; 10] = [
    "load", "eval", "evalin", "exec", "execstr", "run", "source", "include", "assign", "assignin",
];

struct Reader<'a, 'r, 'c> {
    evaluator: Evaluator<'a, 'r, 'c>,
    is_in_control: bool,
    has_matrix: bool,
    /// Whether some matrix is a list of lists. In their languages a call may change its argument.
    has_lists: bool,
    /// Why the first assignment, or better the first with brackets, gave no array.
    failure: Option<(bool, ReadError)>,
    /// Where the statements start that compute something and are passed over.
    skipped: Vec<usize>,
}

/// The constant arrays of the text from `offset` on.
pub(super) fn read<'a>(
    text: &'a str,
    offset: usize,
    context: &mut Context<'_>,
) -> Result<Vec<Array<'a>>> {
    let mut reader = Reader {
        evaluator: Evaluator::new(text, offset, context),
        is_in_control: false,
        has_matrix: false,
        has_lists: false,
        failure: None,
        skipped: Vec::new(),
    };
    while reader.statement()? {
        check_instance_count(
            reader
                .evaluator
                .arrays
                .len()
                .max(reader.evaluator.variables.len()),
        )?;
    }
    let Reader {
        evaluator: Evaluator { arrays, .. },
        failure,
        skipped,
        has_matrix,
        ..
    } = reader;
    let has_rows = has_matrix
        || arrays
            .iter()
            .any(|array| array.rows > 1 && array.columns > 1);
    if let Some((_, failure)) = failure.filter(|_| !has_rows) {
        return Err(failure);
    }
    if let Some(&first) = skipped.first() {
        let (line, _) = Locator::new(text).line_and_column(first);
        context.notes.push(format!(
            "scripts are not run: from line {line} on, mpx passes over {} in which the matrix is not set",
            counted(skipped.len(), "statement")
        ));
    }
    Ok(arrays)
}

/// Moves past a prompt, also one with a number: `octave:3>`, `In [3]:`, `Out[3]:`.
fn eat_prompt(scanner: &mut Scanner<'_>) -> bool {
    let rest = scanner.rest();
    let numbered = [("octave:", ">"), ("In [", "]:"), ("Out[", "]:")]
        .iter()
        .find_map(|(open, close)| {
            let after = rest
                .strip_prefix(open)?
                .trim_start_matches(char::is_numeric)
                .strip_prefix(close)?;
            Some(&rest[..rest.len() - after.len()])
        });
    numbered
        .into_iter()
        .chain(PROMPTS)
        .any(|prompt| scanner.eat_text(prompt))
}

/// Moves past `name =`, and gives the name.
fn eat_assignment<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let mut ahead = *scanner;
    ahead.peek();
    _ = ["const ", "global ", "local "]
        .iter()
        .any(|word| ahead.eat_text(word));
    let name = ahead.name();
    ahead.peek();
    let is_assignment = !name.is_empty()
        && !ahead.rest().starts_with("==")
        && ["=", ":=", "<-"].iter().any(|mark| ahead.eat_text(mark));
    is_assignment.then(|| *scanner = ahead).map(|()| name)
}

impl<'a> Reader<'a, '_, '_> {
    /// Reads one statement, unless the text has ended.
    fn statement(&mut self) -> Result<bool> {
        let (scanner, mut has_prompt) = (&mut self.evaluator.scanner, false);
        let before = scanner.offset();
        while [b';', b',', b'}'].iter().any(|&mark| scanner.eat(mark)) {}
        while scanner.peek().is_some() && eat_prompt(scanner) {
            has_prompt = true;
        }
        if scanner.peek().is_none() {
            return Ok(false);
        }
        let (start, starts_line) = (*scanner, scanner.since(before).contains(['\n', '\r']));
        let name = eat_assignment(scanner);
        let has_value =
            scanner.line().contains('=') || (name.is_some() && !scanner.line().trim().is_empty());
        // What a console has printed in answer repeats its input.
        if self.evaluator.is_session && self.has_matrix && starts_line && !has_prompt && !has_value
        {
            scanner.skip_line();
            return Ok(true);
        }
        self.evaluator.is_session |= has_prompt;
        let old = name
            .and_then(|name| self.evaluator.variables.get(name))
            .cloned();
        let is_uncertain = self.is_in_control && (old.is_some() || name.is_some_and(is_constant));
        if is_uncertain
            && old
                .as_ref()
                .is_some_and(|old| old.is_used && old.array.is_none())
        {
            return Err(could_change(start, name.unwrap_or_default()));
        }
        match self.value(name.is_some()) {
            Ok(Value::Array(array)) => self.store(name, *array)?,
            Ok(value) => match name {
                Some(name) => self.bind(name, value, is_uncertain, start)?,
                None if matches!(value, Value::Number(..)) && !self.evaluator.is_session => {
                    return Err(start.unexpected("a matrix in brackets"));
                }
                None => {}
            },
            Err(error) => self.pass_over(start, name, error)?,
        }
        Ok(true)
    }

    /// The value of an expression that ends its statement.
    fn value(&mut self, is_assigned: bool) -> Result<Value<'a>> {
        self.evaluator.semiring = None;
        let value = self.evaluator.expression(0, false)?;
        let (mut ahead, end) = (self.evaluator.scanner, self.evaluator.scanner.offset());
        let has_ended = matches!(ahead.peek(), None | Some(b';'))
            || ahead.since(end).contains(['\n', '\r'])
            || (ahead.eat(b',')
                && (ahead.line().trim().is_empty()
                    || (is_assigned && eat_assignment(&mut ahead).is_some())));
        if !has_ended {
            return Err(self
                .evaluator
                .scanner
                .unexpected("the end of the statement (a matrix holds numbers, not formulas)"));
        }
        Ok(value)
    }

    fn store(&mut self, name: Option<&'a str>, mut array: Array<'a>) -> Result<()> {
        let Evaluator {
            arrays,
            variables,
            semiring,
            ..
        } = &mut self.evaluator;
        (array.name, array.semiring) = (name.unwrap_or_default(), array.semiring.or(*semiring));
        self.has_lists |= array.is_nested;
        // Sage prints each row of a matrix in brackets of its own, and SymPy puts empty ones between them.
        let is_open = |last: &&mut Array<'_>| last.name.is_empty() && last.rows < last.columns;
        match arrays.last_mut().filter(is_open) {
            Some(last) if name.is_none() && array.rows <= 1 => last.push_row(array)?,
            _ => arrays.push(array),
        }
        self.has_matrix |= arrays.last().is_some_and(Array::is_square);
        let index = arrays.len() - 1;
        variables.extend(
            name.map(|name| (name, Variable::new(Some(Value::Stored(index)), Some(index)))),
        );
        Ok(())
    }

    /// Gives a name a constant, a type, or an array that has a name already.
    fn bind(
        &mut self,
        name: &'a str,
        value: Value<'a>,
        is_uncertain: bool,
        start: Scanner<'_>,
    ) -> Result<()> {
        let array = match value {
            Value::Stored(index) => Some(index),
            _ => None,
        };
        let own = self
            .evaluator
            .variables
            .get(name)
            .and_then(Variable::own_array);
        if own.is_some() && own != array {
            self.change(name, own, start)?;
        }
        if let Some(array) = array.map(|index| &mut self.evaluator.arrays[index]) {
            array.semiring = array.semiring.or(self.evaluator.semiring);
            array.name = if VECTORS.contains(&name) {
                name
            } else {
                array.name
            };
        }
        let variable = Variable::new((!is_uncertain).then_some(value), array);
        self.evaluator.variables.insert(name, variable);
        Ok(())
    }

    /// Refuses a change to a matrix. A vector that changes is no x(0), and the rest are not used anyway.
    fn change(&mut self, name: &str, array: Option<usize>, start: Scanner<'_>) -> Result<()> {
        match array.map(|index| &mut self.evaluator.arrays[index]) {
            Some(array) if array.is_square() => return Err(could_change(start, name)),
            Some(array) if VECTORS.contains(&array.name) => {
                let name = quoted(array.name);
                self.evaluator.context.notes.push(format!(
                    "the script changes {name}, so it is not taken as x(0); use --vector"
                ));
                *array = Array::default();
            }
            Some(array) => *array = Array::default(),
            None => {}
        }
        Ok(())
    }

    /// Moves past a statement that is not constant, and forgets what it may have set.
    fn pass_over(
        &mut self,
        start: Scanner<'a>,
        name: Option<&'a str>,
        error: ReadError,
    ) -> Result<()> {
        let reached = std::mem::replace(&mut self.evaluator.scanner, start).offset();
        let Some(statement) = Statement::scan(&mut self.evaluator.scanner)
            .filter(|_| self.evaluator.scanner.offset() >= reached)
        else {
            return Err(error);
        };
        let Statement {
            words,
            targets,
            text,
            is_assignment,
            has_rows,
            ..
        } = &statement;
        let first = words.first().copied().unwrap_or_default();
        let variables = &self.evaluator.variables;
        let array_of = |word: &&'a str| {
            let root = word.split('.').next().unwrap_or(word);
            let found = variables.get(word).or_else(|| variables.get(root))?;
            Some((*word, found.array?))
        };
        let mentioned: Vec<(&str, usize)> = words.iter().filter_map(array_of).collect();
        // A matrix that cannot be read is never dropped in favour of another.
        let is_vector = name.is_some_and(|name| {
            VECTORS.contains(&name)
                && text
                    .split_once('=')
                    .is_some_and(|(_, value)| value.trim_start().starts_with('['))
        });
        let is_data = !text.starts_with(|c: char| c.is_alphabetic() || "_@!?`\"'.".contains(c))
            && !is_assignment;
        if (mentioned.is_empty() && (is_vector || (*has_rows && *is_assignment)))
            || (is_data && !self.evaluator.is_session)
        {
            return Err(error);
        }
        if LOADERS.contains(&first) && self.has_matrix {
            return Err(start.error(format!(
                "{} could change the matrix, and scripts are not run; delete this line",
                quoted(first)
            )));
        }
        let may_change =
            statement.changes_arguments() || (self.has_lists && statement.is_command());
        let is_target = |word: &&str| {
            variables
                .get(word)
                .is_none_or(|variable| name.is_none() || variable.own_array().is_some())
        };
        let mut changed: Vec<_> = targets
            .iter()
            .copied()
            .filter(is_target)
            .filter_map(|word| array_of(&word))
            .collect();
        changed.extend(mentioned.iter().filter(|_| may_change));
        // In Python, `row = A[0]` and `for row in A` name parts of A itself.
        let view = statement
            .source()
            .and_then(|word| array_of(&word))
            .filter(|_| self.has_lists);
        let is_used = |word: &&&str| {
            variables
                .get(**word)
                .is_some_and(|variable| variable.is_used && variable.array.is_none())
        };
        if let Some(word) = targets
            .iter()
            .find(is_used)
            .filter(|_| self.is_in_control && self.has_matrix)
        {
            return Err(could_change(start, word));
        }
        for (word, index) in changed {
            self.change(word, Some(index), start)?;
        }
        if LOADERS.contains(&first) {
            self.evaluator.variables.clear();
        }
        for word in targets {
            self.evaluator
                .variables
                .insert(word, Variable::new(None, view.map(|(_, index)| index)));
        }
        self.is_in_control |= words.iter().any(|word| CONTROL.contains(word))
            && (*is_assignment || CONTROL.contains(&first));
        let is_title = self.evaluator.variables.is_empty() && !self.has_matrix;
        if !is_title && !statement.is_inert() {
            self.skipped.push(start.offset());
        }
        let has_list = *has_rows || text.contains(['[', '{']) || text.contains("c(");
        if (*has_rows || *is_assignment)
            && self
                .failure
                .as_ref()
                .is_none_or(|(had_list, _)| has_list && !had_list)
        {
            self.failure = Some((has_list, error));
        }
        Ok(())
    }
}

fn could_change(start: Scanner<'_>, name: &str) -> ReadError {
    let advice = match start.line().contains(['\'', '′'])
        || start.line().contains(".T")
        || start.line().contains("transpose")
    {
        true => "if it is a transpose, delete it and use --transpose",
        false => "write the final matrix in brackets, with numbers and not formulas",
    };
    start.error(format!(
        "this statement could change {}, and scripts are not run; {advice}",
        quoted(name)
    ))
}
