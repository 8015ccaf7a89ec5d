//! Constant expressions, and their arithmetic.
//!
//! Where the languages give the same text different meanings, the expression is refused.

use std::borrow::Cow;
use std::collections::HashMap;

use super::names::{Type, constant};
use crate::formats::arrays::Array;
use crate::formats::decode::{head, is_blank, lines};
use crate::formats::draft::Context;
use crate::formats::error::Result;
use crate::formats::limits::{MAX_COMPUTED_BITS, MAX_DEPTH, grouped};
use crate::formats::number::{Entry, is_entry, sign};
use crate::formats::scanner::Scanner;
use crate::{Number, Semiring};

#[derive(Clone)]
pub(super) enum Value<'a> {
    Number(Entry, Type),
    Text(Cow<'a, str>),
    Type(Type),
    Array(Box<Array<'a>>),
    /// The array of an earlier statement.
    Stored(usize),
}

#[derive(Clone)]
pub(super) struct Variable<'a> {
    /// `None` if it is computed.
    pub(super) value: Option<Value<'a>>,
    /// The array that it is, or is a part of.
    pub(super) array: Option<usize>,
    pub(super) is_used: bool,
}

impl<'a> Variable<'a> {
    pub(super) fn new(value: Option<Value<'a>>, array: Option<usize>) -> Self {
        Self {
            value,
            array,
            is_used: false,
        }
    }

    pub(super) fn is_used_constant(&self) -> bool {
        self.is_used && self.value.is_some() && self.array.is_none()
    }

    pub(super) fn own_array(&self) -> Option<usize> {
        self.value.as_ref().and(self.array)
    }
}

pub(super) struct Evaluator<'a, 'r, 'c> {
    pub(super) scanner: Scanner<'a>,
    pub(super) context: &'r mut Context<'c>,
    pub(super) variables: HashMap<&'a str, Variable<'a>>,
    pub(super) arrays: Vec<Array<'a>>,
    /// The semiring whose types or constants this statement has used.
    pub(super) semiring: Option<Semiring>,
    /// Whether a prompt has been met.
    pub(super) is_session: bool,
    is_python: bool,
    is_julia: bool,
    /// The lists that are open.
    pub(super) lists: usize,
}

/// Each operator as it may be written.
#[rustfmt::skip]
const OPERATORS: [(&str, char); 11] = [
    ("**", '^'), (".^", '^'), ("^", '^'), ("//", '/'), ("./", '/'), ("/", '/'), (".*", '*'),
    ("*", '*'), ("+", '+'), ("-", '-'), ("−", '-'),
];
const SUM: u8 = 1;
const POWER: u8 = 4;

impl<'a, 'r, 'c> Evaluator<'a, 'r, 'c> {
    pub(super) fn new(text: &'a str, offset: usize, context: &'r mut Context<'c>) -> Self {
        let start = head(&text[offset..], 1 << 16);
        let has_line = |test: &dyn Fn(&str) -> bool| {
            lines(start).any(|(_, line)| test(line.trim_start_matches(['>', ' '])))
        };
        let is_python = has_line(&|line| {
            line.starts_with("import numpy")
                || ["np.array(", "np.matrix(", "numpy."]
                    .iter()
                    .any(|call| line.contains(call))
                || line.starts_with("import math")
                || (line.starts_with("from ") && line.contains(" import "))
        });
        let is_r = has_line(&|line| {
            line.split_once("<-")
                .is_some_and(|(name, _)| !name.trim().contains([' ', '%', '#', '(']))
        });
        let is_scilab = has_line(&has_scilab_constant);
        Self {
            scanner: Scanner::new(text, offset)
                .with_percent_as_code(is_python || is_r || is_scilab || start.contains("(c(")),
            context,
            variables: HashMap::new(),
            arrays: Vec::new(),
            semiring: None,
            is_session: false,
            is_python: is_python && !start.contains("sage"),
            is_julia: has_line(&|line| line.starts_with("using ") || line.starts_with("julia>")),
            lists: 0,
        }
    }

    /// `in_row` says that blanks separate entries here, so that `[1 -2]` has two and `[1 - 2]` one.
    pub(super) fn expression(&mut self, depth: usize, in_row: bool) -> Result<Value<'a>> {
        // Nearly every expression is one number, which is read as in any other format.
        self.peek();
        let start = self.scanner;
        let word = self.scanner.word();
        let is_name =
            || self.variables.contains_key(sign(word).1) || (self.is_python && word.contains("//"));
        if !word.is_empty()
            && !is_name()
            && !self.scanner.rest().starts_with('(')
            && self.operator(in_row)?.is_none()
        {
            match self.context.entry(word) {
                Ok(entry) => return Ok(Value::Number(entry, Type::Real)),
                Err(cause) if is_entry(word) && !self.scanner.is_percent_code() => {
                    return Err(start.error(cause));
                }
                Err(_) => {}
            }
        }
        self.scanner = start;
        self.operation(depth, in_row, SUM)
    }

    /// Moves past blanks, comments and the marks with which a statement goes on in the next line.
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            let before = self.scanner.offset();
            let next = self.scanner.peek();
            let may_be_prompt =
                self.is_session && self.scanner.since(before).contains(['\n', '\r']);
            if !(may_be_prompt
                && ["....:", "...:", "... ", "+ "]
                    .iter()
                    .any(|mark| self.scanner.eat_text(mark)))
            {
                return next;
            }
        }
    }

    /// The operator that follows, with its precedence and the cursor past it.
    fn operator(&self, in_row: bool) -> Result<Option<(char, u8, Scanner<'a>)>> {
        let rest = self.scanner.rest();
        let text = rest.trim_start_matches([' ', '\t']);
        if text.starts_with(|c: char| c == ',' || c.is_ascii_digit()) || text.starts_with("/*") {
            return Ok(None);
        }
        let Some(&(mark, operator)) = OPERATORS.iter().find(|(mark, ..)| text.starts_with(mark))
        else {
            return Ok(None);
        };
        let level = match (mark, operator) {
            (_, '^') => POWER,
            ("//", _) => POWER - 1,
            (_, '*' | '/') => SUM + 1,
            _ => SUM,
        };
        let (is_spaced, mut ahead) = (text.len() < rest.len(), self.scanner);
        ahead.eat_text(&rest[..rest.len() - text.len() + mark.len()]);
        let is_tight = !ahead.rest().starts_with(is_blank);
        if self.is_python && matches!(mark, "//" | "^") {
            return Err(self.scanner.error(format!(
                "Python's `{mark}` is not read; write `/` for a fraction and `**` for a power"
            )));
        } else if mark == "//" && (is_spaced || !is_tight) && !self.is_julia {
            // Scilab starts a comment so. Words show that it is one, and the end of a row that it is not.
            let line = ahead.line().split('#').next().unwrap_or_default();
            let is_operand = |word: &str| {
                is_entry(word) || constant(word).is_some() || self.variables.contains_key(word)
            };
            let is_code = line.contains(char::is_alphanumeric)
                && line
                    .split(|c: char| is_blank(c) || ",;[]()/+-*".contains(c))
                    .all(is_operand);
            if !is_code {
                return Ok(None);
            } else if !line.contains([']', ';']) && !line.contains("Inf") {
                return Err(self.scanner.error("this `//` may make a fraction of Julia or a comment of Scilab; write a fraction without spaces, as 15//2"));
            }
        }
        Ok(
            (!(in_row && level == SUM && is_spaced && is_tight))
                .then_some((operator, level, ahead)),
        )
    }

    /// An expression whose operators have at least this precedence.
    fn operation(&mut self, depth: usize, in_row: bool, least: u8) -> Result<Value<'a>> {
        self.peek();
        let start = self.scanner;
        if depth >= MAX_DEPTH {
            return Err(start.too_deep());
        }
        let is_negative = self.scanner.eat_text("-") || self.scanner.eat_text("−");
        let mut left = if is_negative || self.scanner.eat_text("+") {
            match self.operation(depth + 1, in_row, least.max(POWER))? {
                Value::Number(Some(number), kind) => Value::Number(
                    Some(if is_negative {
                        number.negated()
                    } else {
                        number
                    }),
                    kind,
                ),
                _ => return Err(start.error(NO_ARITHMETIC)),
            }
        } else {
            self.operand(depth)?
        };
        let mut is_power = false;
        while let Some((operator, level, ahead)) =
            self.operator(in_row)?.filter(|found| found.1 >= least)
        {
            let place = std::mem::replace(&mut self.scanner, ahead);
            let right = self.operation(depth + 1, in_row, level + 1)?;
            left = match (left, right) {
                _ if is_power && level == POWER => {
                    Err("languages disagree on a^b^c; put brackets".into())
                }
                (Value::Number(_, Type::Tropical(_)), _)
                | (_, Value::Number(_, Type::Tropical(_))) => {
                    Err("arithmetic on max-plus numbers is not worked out; write its result".into())
                }
                (Value::Number(Some(left), _), Value::Number(Some(right), _)) => {
                    self.arithmetic(&left, operator, &right)
                }
                _ => Err(NO_ARITHMETIC.into()),
            }
            .map_err(|cause| place.error(cause))?;
            is_power = level == POWER;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Value<'a>> {
        let start = self.scanner;
        let (next, number) = (self.scanner.peek(), self.scanner.number());
        let value = match next {
            _ if !number.is_empty() => {
                // R's mark for an integer.
                self.scanner.eat_text("L");
                Value::Number(
                    self.context
                        .entry(number)
                        .map_err(|cause| start.error(cause))?,
                    Type::Real,
                )
            }
            Some(b'[' | b'{' | b'(') => self.list(depth + 1)?,
            Some(b'"' | b'\'') => Value::Text(self.scanner.string("a text")?),
            Some(b'.') if start.rest().starts_with("...") => {
                self.continuation()?;
                self.operation(depth + 1, false, POWER + 1)?
            }
            _ => self.named(depth + 1)?,
        };
        let end = self.scanner;
        let is_transposed = ["'", ".'", ".T"]
            .iter()
            .any(|mark| self.scanner.eat_text(mark));
        match &value {
            Value::Array(array) if array.is_vector() => Ok(value),
            _ if is_transposed => Err(end.error(NO_TRANSPOSE)),
            _ => Ok(value),
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        left: &Number,
        operator: char,
        right: &Number,
    ) -> std::result::Result<Value<'a>, String> {
        let exponent = right
            .abs()
            .as_count()
            .filter(|_| operator == '^' && left.is_finite());
        let bits = exponent.map_or(left.bits() + right.bits(), |exponent| {
            left.bits().saturating_mul(exponent.max(1))
        });
        if bits > MAX_COMPUTED_BITS || exponent.is_some_and(|exponent| exponent > MAX_COMPUTED_BITS)
        {
            return Err(format!(
                "this arithmetic passes the limit of {} bits",
                grouped(MAX_COMPUTED_BITS)
            ));
        }
        let result = match (operator, exponent) {
            ('+', _) => left.checked_add(right),
            ('-', _) => left.checked_add(&right.negated()),
            ('*', _) => left.checked_mul(right),
            ('/', _) => left.checked_div(right),
            (_, Some(exponent)) if *right < Number::ZERO => {
                left.power(exponent as u32).reciprocal()
            }
            (_, exponent) => exponent.map(|exponent| left.power(exponent as u32)),
        };
        let undefined = || match operator == '/' && right.is_zero() {
            true => "this fraction has a zero denominator".into(),
            false => "this arithmetic has no exact rational result".to_owned(),
        };
        let result = result.ok_or_else(undefined)?;
        // A few bytes of arithmetic on long numbers take far longer than reading them.
        self.context.charge(&result, 16)?;
        Ok(Value::Number(Some(result), Type::Real))
    }
}

/// Whether a line has `%0` or `%1` where it cannot be a comment of MATLAB.
fn has_scilab_constant(line: &str) -> bool {
    let Some((before, after)) = line.split_once('%') else {
        return false;
    };
    let is_constant = |rest: &str| {
        rest.strip_prefix(['0', '1']).is_some_and(|rest| {
            !rest.starts_with(|c: char| c.is_alphanumeric() || ".):".contains(c))
        })
    };
    let is_code = ["#(", "maxplus("].iter().any(|call| before.contains(call))
        || before.trim_end().ends_with(['[', '=', '-'])
        || after.trim_end().ends_with(';')
        || after.matches(']').count() > after.matches('[').count();
    is_code && after.split('%').any(is_constant) && !after.starts_with(' ')
}

const NO_ARITHMETIC: &str =
    "only arithmetic on single numbers is worked out: a matrix holds numbers, not formulas";
pub(super) const NO_TRANSPOSE: &str =
    "a transpose is not applied here; delete it and use --transpose";
