//! Parses expressions by precedence climbing.
//!
//! From loosest to tightest: `or`, `and`, `not`, comparisons, `+ -`, `* / mod`, a sign, `^`. Only `^`
//! groups to the right, and comparisons do not chain. Constant parts are computed while parsing,
//! so a constant that is too large is refused with its place.

use super::Quantity;
use super::expr::{Binary, Comparison, Expr, Unary};
use super::lexer::{Token, tokens};
use super::parse_error::{ParseError, did_you_mean};
use crate::algebra::{MAX_POWER_BITS, Number, Reason, Value};

/// The longest text, in bytes.
const MAX_LENGTH: usize = 10_000;
/// The deepest nesting of brackets, signs and powers.
const MAX_NESTING: usize = 100;
/// The most operations in one expression. It bounds the depth of the tree, and so the stack.
const MAX_OPERATIONS: usize = 1_000;

const FUNCTIONS: [&str; 8] = ["max", "min", "ceil", "floor", "if", "mod", "gcd", "lcm"];

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SUM: u8 = 5;
const SIGN: u8 = 7;

/// Parses a whole expression, such as a condition.
pub(super) fn expression(text: &str) -> Result<Expr, ParseError> {
    let mut parser = Parser::new(text)?;
    let expr = parser.climb(0)?;
    parser.finish()?;
    Ok(expr)
}

/// Parses `left <= right` or `left < right`, or either turned round, or `left == right`. The comparison that comes back
/// is one of the three.
pub(super) fn claim(text: &str) -> Result<(Expr, Comparison, Expr), ParseError> {
    let mut parser = Parser::new(text)?;
    let first = parser.climb(SUM)?;
    let (swapped, comparison) = match *parser.peek() {
        Token::Compare(Comparison::Unequal) | Token::End => {
            return Err(parser.error(
                "expected `<=`, `<`, `==`, `>=` or `>`: a claim has the form LEFT <= RIGHT",
            ));
        }
        Token::Compare(Comparison::AtLeast) => (true, Comparison::AtMost),
        Token::Compare(Comparison::Greater) => (true, Comparison::Less),
        Token::Compare(comparison) => (false, comparison),
        _ => return Err(parser.unexpected()),
    };
    parser.next += 1;
    let second = parser.climb(SUM)?;
    if matches!(
        parser.peek(),
        Token::Compare(_) | Token::Name("and" | "or" | "if")
    ) {
        return Err(parser.error("a claim is one comparison; a condition goes in --assume"));
    }
    parser.finish()?;
    Ok(if swapped {
        (second, comparison, first)
    } else {
        (first, comparison, second)
    })
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(usize, Token<'a>)>,
    next: usize,
    nesting: usize,
    operations: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Parser<'a>, ParseError> {
        if text.len() > MAX_LENGTH {
            return Err(ParseError::new(
                text,
                0,
                format!("the text is longer than {MAX_LENGTH} bytes, the limit"),
            ));
        }
        Ok(Parser {
            text,
            tokens: tokens(text)?,
            next: 0,
            nesting: 0,
            operations: 0,
        })
    }

    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.next].1
    }

    fn error(&self, cause: impl Into<String>) -> ParseError {
        self.error_at(self.next, cause)
    }

    fn error_at(&self, token: usize, cause: impl Into<String>) -> ParseError {
        ParseError::new(self.text, self.tokens[token].0, cause)
    }

    fn unexpected(&self) -> ParseError {
        self.error(match self.peek() {
            Token::Symbol(')') => "this bracket was never opened",
            Token::Symbol(',') => "a comma belongs between the arguments of a function",
            _ => "expected an operator; a product needs its `*`",
        })
    }

    fn finish(&self) -> Result<(), ParseError> {
        if *self.peek() == Token::End {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    fn accept(&mut self, symbol: char) -> bool {
        let found = *self.peek() == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn close(&mut self) -> Result<(), ParseError> {
        match self.accept(')') {
            true => Ok(()),
            false if matches!(self.peek(), Token::Name(_) | Token::Number(_)) => {
                Err(self.unexpected())
            }
            false => Err(self.error("expected `)`")),
        }
    }

    /// An expression whose operators bind at least as tightly as `floor`.
    fn climb(&mut self, floor: u8) -> Result<Expr, ParseError> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.error(format!("nested more than {MAX_NESTING} deep, the limit")));
        }
        let mut left = self.operand()?;
        loop {
            let at = self.next;
            let (operator, binding, right_floor) = match *self.peek() {
                Token::Compare(comparison) if floor <= COMPARISON => {
                    self.next += 1;
                    left = Expr::Compare(comparison, left.into(), self.climb(SUM)?.into());
                    if matches!(self.peek(), Token::Compare(_)) {
                        return Err(self.error("comparisons do not chain; join them with `and`"));
                    }
                    continue;
                }
                Token::Name("or") => (Binary::Or, 1, 2),
                Token::Name("and") => (Binary::And, 2, NOT),
                Token::Symbol('+') => (Binary::Add, SUM, SUM + 1),
                Token::Symbol('-') => (Binary::Subtract, SUM, SUM + 1),
                Token::Symbol('*') => (Binary::Multiply, SUM + 1, SIGN),
                Token::Symbol('/') => (Binary::Divide, SUM + 1, SIGN),
                Token::Name("mod") => (Binary::Mod, SUM + 1, SIGN),
                Token::Symbol('^') => (Binary::Power, SIGN + 1, SIGN),
                _ => break,
            };
            if binding < floor {
                break;
            }
            self.next += 1;
            let right = self.climb(right_floor)?;
            left = self.binary(at, operator, left, right)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expr, ParseError> {
        let (at, token) = (self.next, self.peek().clone());
        self.next += 1;
        match token {
            Token::Number(number) => Ok(Expr::Number(number)),
            Token::Name("inf") => Ok(Expr::Number(Number::INF)),
            Token::Name("not") => Ok(unary(Unary::Not, self.climb(NOT)?)),
            Token::Symbol('-') => Ok(unary(Unary::Negate, self.climb(SIGN)?)),
            Token::Symbol('+') => self.climb(SIGN),
            Token::Symbol('(') => {
                let inner = self.climb(0)?;
                self.close()?;
                Ok(inner)
            }
            Token::Name(name) if FUNCTIONS.contains(&name) => self.call(at, name),
            Token::Name(name) if name != "and" && name != "or" => Quantity::from_name(name)
                .map(Expr::Quantity)
                .ok_or_else(|| self.unknown(at, name)),
            _ => Err(self.error_at(at, "expected a number, a quantity or `(`")),
        }
    }

    fn unknown(&self, at: usize, name: &str) -> ParseError {
        let shown: String = name.chars().take(40).collect();
        let cause = if *self.peek() == Token::Symbol('(') {
            let (hint, all) = (did_you_mean(name, FUNCTIONS), FUNCTIONS.join(", "));
            format!("unknown function `{shown}`{hint} The functions are {all}")
        } else {
            let names = Quantity::ALL.iter().map(|quantity| quantity.name());
            let hint = did_you_mean(name, names.chain(["inf"]));
            format!("unknown name `{shown}`{hint} `mpx claims` lists the quantities")
        };
        self.error_at(at, cause)
    }

    fn call(&mut self, at: usize, name: &str) -> Result<Expr, ParseError> {
        if !self.accept('(') {
            return Err(self.error(format!("expected `(` after `{name}`")));
        }
        let first = self.climb(0)?;
        let mut rest = Vec::new();
        while self.accept(',') {
            rest.push(self.climb(0)?);
        }
        self.close()?;
        let operator = match (name, rest.len()) {
            ("ceil", 0) => return Ok(unary(Unary::Ceil, first)),
            ("floor", 0) => return Ok(unary(Unary::Floor, first)),
            ("if", 2) => {
                let (then, otherwise) = (rest.remove(0), rest.remove(0));
                return Ok(Expr::If(first.into(), then.into(), otherwise.into()));
            }
            ("max", _) => Binary::Max,
            ("min", _) => Binary::Min,
            ("mod", 1) => Binary::Mod,
            ("gcd", 1..) => Binary::Gcd,
            ("lcm", 1..) => Binary::Lcm,
            _ => {
                let arguments = match name {
                    "if" => "three arguments: if(condition, then, otherwise)",
                    "mod" => "two arguments",
                    "gcd" | "lcm" => "two or more arguments",
                    _ => "one argument",
                };
                return Err(self.error_at(at, format!("`{name}` takes {arguments}")));
            }
        };
        rest.into_iter()
            .try_fold(first, |left, right| self.binary(at, operator, left, right))
    }

    fn binary(
        &mut self,
        at: usize,
        operator: Binary,
        left: Expr,
        right: Expr,
    ) -> Result<Expr, ParseError> {
        self.operations += 1;
        if self.operations > MAX_OPERATIONS {
            return Err(self.error_at(
                at,
                format!("more than {MAX_OPERATIONS} operations, the limit"),
            ));
        }
        if operator == Binary::Power
            && matches!(&right, Expr::Number(exponent) if !exponent.is_integer())
        {
            return Err(self.error_at(at, "an exponent must be an integer"));
        }
        if let (Expr::Number(a), Expr::Number(b)) = (&left, &right) {
            match operator.apply(&a.clone().into(), &b.clone().into()) {
                Value::Exact(number) if number.bits() <= 2 * MAX_POWER_BITS => {
                    return Ok(Expr::Number(number));
                }
                Value::Absent(Reason::Undefined) => {}
                _ => {
                    return Err(self.error_at(
                        at,
                        format!("the result has more than {MAX_POWER_BITS} bits, the limit"),
                    ));
                }
            }
        }
        Ok(Expr::Binary(operator, left.into(), right.into()))
    }
}

fn unary(operator: Unary, operand: Expr) -> Expr {
    if let Expr::Number(number) = &operand
        && let Value::Exact(result) = operator.apply(&number.clone().into())
    {
        return Expr::Number(result);
    }
    Expr::Unary(operator, operand.into())
}
