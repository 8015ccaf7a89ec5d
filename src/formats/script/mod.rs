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
        check_instance_count(reader.evaluator.arrays.len())?;
        check_instance_count(reader.evaluator.variables.len())?;
    }
    let Reader {
        evaluator,
        failure,
        skipped,
        ..
    } = reader;
    let arrays = evaluator.arrays;
    let has_rows = |array: &Array<'_>| array.is_square() || (array.rows > 1 && array.columns > 1);
    if let Some((_, failure)) = failure
        && !arrays.iter().any(has_rows)
    {
        return Err(failure);
    }
    if let Some(&first) = skipped.first() {
        let (line, _) = Locator::new(text).line_and_column(first);
        evaluator.context.notes.push(format!(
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
        // In a branch or a loop, which of two values a name has is not known.
        let old = name
            .and_then(|name| self.evaluator.variables.get(name))
            .filter(|_| self.is_in_control);
        let is_uncertain = old.is_some();
        if old.is_some_and(Variable::is_used_constant) {
            return Err(could_change(start, &quoted(name.unwrap_or_default())));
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
            if VECTORS.contains(&name) && !VECTORS.contains(&array.name) {
                array.name = name;
            }
        }
        let variable = Variable::new((!is_uncertain).then_some(value), array);
        self.evaluator.variables.insert(name, variable);
        Ok(())
    }

    /// Refuses a change to a matrix. A vector that changes is no x(0), and the rest are not used anyway.
    fn change(&mut self, name: &str, array: Option<usize>, start: Scanner<'_>) -> Result<()> {
        match array.map(|index| &mut self.evaluator.arrays[index]) {
            Some(array) if array.is_square() => return Err(could_change(start, &quoted(name))),
            // `x = x0` makes a copy to step with.
            Some(array) if VECTORS.contains(&array.name) && array.name != name => {}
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

    /// Moves past a statement that is not constant, unless that would lose or change a matrix.
    fn pass_over(
        &mut self,
        start: Scanner<'a>,
        name: Option<&'a str>,
        error: ReadError,
    ) -> Result<()> {
        let scanner = &mut self.evaluator.scanner;
        let reached = std::mem::replace(scanner, start).offset();
        let Some(statement) = Statement::scan(scanner).filter(|_| scanner.offset() >= reached)
        else {
            return Err(error);
        };
        // An array that cannot be read is never dropped in favour of another.
        let is_derived = statement
            .words
            .iter()
            .any(|word| self.array_of(word).is_some());
        let is_start = name.is_some_and(|name| VECTORS.contains(&name)) && statement.assigns_list();
        let is_array =
            is_start || (statement.has_rows && statement.is_assignment && !statement.sets_part());
        if (is_array && !is_derived) || (statement.is_data() && !self.evaluator.is_session) {
            return Err(error);
        }
        self.forget(&statement, name.is_some(), start)?;
        let is_title = self.evaluator.variables.is_empty() && !self.has_matrix;
        if !is_title && !statement.is_inert() {
            self.skipped.push(start.offset());
        }
        let has_list = statement.has_list();
        let is_better = self
            .failure
            .as_ref()
            .is_none_or(|(had_list, _)| has_list && !had_list);
        if is_better && (has_list || statement.is_assignment) {
            self.failure = Some((has_list, error));
        }
        Ok(())
    }

    /// The array that a word such as `A` or `A.sort` names.
    fn array_of(&self, word: &str) -> Option<usize> {
        let (variables, root) = (&self.evaluator.variables, word.split('.').next()?);
        variables.get(word).or_else(|| variables.get(root))?.array
    }

    /// Marks all that a statement may set as unknown. `is_plain` says that it starts as `name =`.
    fn forget(
        &mut self,
        statement: &Statement<'a>,
        is_plain: bool,
        start: Scanner<'a>,
    ) -> Result<()> {
        if statement.is_loading() && self.has_matrix {
            return Err(could_change(start, "the matrix"));
        } else if statement.is_loading() {
            self.evaluator.variables.clear();
        }
        if statement.changes_arguments() || (self.has_lists && statement.is_command()) {
            statement
                .words
                .iter()
                .try_for_each(|word| self.change(word, self.array_of(word), start))?;
        }
        // In Python, `row = A[0]` and `for row in A` name parts of A itself.
        let view = statement
            .source()
            .filter(|_| self.has_lists)
            .and_then(|word| self.array_of(word));
        for &word in &statement.targets {
            let old = self.evaluator.variables.get(word);
            if self.is_in_control && self.has_matrix && old.is_some_and(Variable::is_used_constant)
            {
                return Err(could_change(start, &quoted(word)));
            }
            // The name of a part may be given to something else.
            if !is_plain || old.is_none_or(|old| old.own_array().is_some()) {
                self.change(word, self.array_of(word), start)?;
            }
            self.evaluator
                .variables
                .insert(word, Variable::new(None, view));
        }
        self.is_in_control |= statement.is_control();
        Ok(())
    }
}

fn could_change(start: Scanner<'_>, subject: &str) -> ReadError {
    let advice = match ["'", ".T", "transpose", " t("]
        .iter()
        .any(|mark| start.line().contains(mark))
    {
        true => "if it is a transpose, delete it and use --transpose",
        false => "write the final matrix in brackets, with numbers and not formulas",
    };
    start.error(format!(
        "this statement could change {subject}, and scripts are not run; {advice}"
    ))
}
