//! Splits the text of an expression into tokens.

use num_bigint::BigInt;

use super::expr::Comparison;
use super::parse_error::ParseError;
use crate::algebra::{MAX_POWER_BITS, Number, Value};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(Number),
    Name(&'a str),
    Compare(Comparison),
    /// One of `+ - * / ^ ( ) ,`.
    Symbol(char),
    End,
}

/// Spellings of operators, each before its own prefixes. The Unicode ones come from pasted papers.
const OPERATORS: &[(&str, Token<'static>)] = &[
    ("<=", Token::Compare(Comparison::AtMost)),
    ("≤", Token::Compare(Comparison::AtMost)),
    (">=", Token::Compare(Comparison::AtLeast)),
    ("≥", Token::Compare(Comparison::AtLeast)),
    ("==", Token::Compare(Comparison::Equal)),
    ("=", Token::Compare(Comparison::Equal)),
    ("!=", Token::Compare(Comparison::Unequal)),
    ("≠", Token::Compare(Comparison::Unequal)),
    ("<", Token::Compare(Comparison::Less)),
    (">", Token::Compare(Comparison::Greater)),
    ("**", Token::Symbol('^')),
    ("−", Token::Symbol('-')),
    ("·", Token::Symbol('*')),
    ("×", Token::Symbol('*')),
    ("%", Token::Name("mod")),
    ("∞", Token::Name("inf")),
];

/// The tokens with their byte offsets. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, ParseError> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let (length, token) = if first.is_ascii_digit() || first == '.' {
            number(rest).map_err(|cause| ParseError::new(text, at, cause))?
        } else if first.is_alphabetic() || first == '_' {
            let length = prefix(rest, |c| c.is_alphanumeric() || c == '_');
            (length, Token::Name(&rest[..length]))
        } else if let Some((spelling, token)) = OPERATORS
            .iter()
            .find(|(spelling, _)| rest.starts_with(spelling))
        {
            (spelling.len(), token.clone())
        } else if "+-*/^(),".contains(first) {
            (1, Token::Symbol(first))
        } else {
            let hint = if "&|!".contains(first) {
                "; write `and`, `or`, `not`"
            } else {
                ""
            };
            return Err(ParseError::new(
                text,
                at,
                format!("unexpected character {first:?}{hint}"),
            ));
        };
        tokens.push((at, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}

fn prefix(text: &str, accepted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accepted(c)).unwrap_or(text.len())
}

/// Reads a decimal, with an optional exponent, exactly.
fn number(text: &str) -> Result<(usize, Token<'static>), String> {
    let mut length = prefix(text, |c| c.is_ascii_digit() || c == '.');
    let (whole, fraction) = text[..length]
        .split_once('.')
        .unwrap_or((&text[..length], ""));
    let digits: BigInt = format!("{whole}{fraction}")
        .parse()
        .map_err(|_| format!("`{}` is not a number", &text[..length]))?;
    let mut exponent = -BigInt::from(fraction.len());
    if let Some(signed) = text[length..].strip_prefix(['e', 'E']) {
        let sign = usize::from(signed.starts_with(['+', '-']));
        let end = sign + prefix(&signed[sign..], |c| c.is_ascii_digit());
        if let Ok(written) = signed[..end].parse::<BigInt>() {
            exponent += written;
            length += 1 + end;
        }
    }
    match Value::of(10).power(&Value::of(exponent)) {
        Value::Exact(factor) => Ok((length, Token::Number(factor.times(&digits.into())))),
        _ => Err(format!(
            "this number has more than {MAX_POWER_BITS} bits, the limit"
        )),
    }
}
