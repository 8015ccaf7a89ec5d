//! Reads a solver's reply. z3 carries on after an error without the command that caused it, so a verdict counts only if
//! it is the first thing said.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::Answer;

/// A value is at most `(- (/ (- 1) 3))`; deeper nesting is not a rational.
const DEEPEST_VALUE: usize = 4;

pub(super) fn unknown() -> Answer {
    Answer::Unknown("the solver answered `unknown`".into())
}

/// The answer in `reply`, with the values of `outputs` constants if it is `sat`, or what is wrong with the reply.
pub(super) fn answer(reply: &str, outputs: usize) -> Result<Answer, String> {
    let spaced = reply.replace('(', " ( ").replace(')', " ) ");
    // `success` acknowledges a command, and `unsupported` an option or a logic that the solver can do without.
    let mut words = spaced
        .split_whitespace()
        .skip_while(|word| ["success", "unsupported"].contains(word));
    match words.next() {
        Some("unsat") => Ok(Answer::Unsat),
        Some("unknown") => Ok(unknown()),
        Some("timeout") => Ok(Answer::Unknown("the solver ran out of time".into())),
        Some("sat") => match values(&mut words, outputs) {
            Some(values) => Ok(Answer::Sat(values)),
            None if ["root-obj", "algebraic", "witness"]
                .iter()
                .any(|sign| reply.contains(sign)) =>
            {
                Ok(Answer::Unknown(
                    "the solver's instance has irrational weights".into(),
                ))
            }
            None => Err(format!(
                "gave a model that cannot be read: {}",
                excerpt(reply)
            )),
        },
        Some(_) if reply.contains("out of memory") => {
            Ok(Answer::Unknown("the solver ran out of memory".into()))
        }
        Some(_) => Err(format!(
            "answered `{}` where `sat` or `unsat` was due",
            excerpt(reply)
        )),
        None => Err("gave no answer".into()),
    }
}

/// The solver's name and version, from its reply to `get-info`.
pub(super) fn name(reply: &str) -> Option<String> {
    let field = |key: &str| reply.split_once(key)?.1.split('"').nth(1);
    Some(excerpt(&format!(
        "{} {}",
        field(":name")?.to_lowercase(),
        field(":version")?
    )))
}

/// The start of `text` as one printable line.
pub(super) fn excerpt(text: &str) -> String {
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    text.trim().chars().take(200).map(printable).collect()
}

fn values<'a>(words: &mut impl Iterator<Item = &'a str>, count: usize) -> Option<Vec<BigRational>> {
    if count > 0 && words.next()? != "(" {
        return None;
    }
    let pair = |_| {
        let (opening, _name, first) = (words.next()?, words.next()?, words.next()?);
        let value = value(first, words, DEEPEST_VALUE)?;
        (opening == "(" && words.next()? == ")").then_some(value)
    };
    (0..count).map(pair).collect()
}

fn value<'a>(
    first: &str,
    words: &mut impl Iterator<Item = &'a str>,
    depth: usize,
) -> Option<BigRational> {
    if first != "(" {
        let (whole, fraction) = first.split_once('.').unwrap_or((first, ""));
        let scale = num_traits::pow(BigInt::from(10), fraction.len());
        return Some(BigRational::new(
            format!("{whole}{fraction}").parse().ok()?,
            scale,
        ));
    }
    let (operator, depth) = (words.next()?, depth.checked_sub(1)?);
    let mut operand = || value(words.next()?, words, depth);
    let result = match operator {
        "-" => -operand()?,
        "/" => operand()? / operand().filter(|divisor| !divisor.is_zero())?,
        _ => return None,
    };
    (words.next()? == ")").then_some(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_solver_s_way_of_writing_a_rational() {
        let reply = "sat\n((a (- (/ 1.0 3.0)))\n (b (/ (- 7) 2)) (c 0.25) (d 12))";
        let expected = ["-1/3", "-7/2", "1/4", "12"].map(|text| text.parse().unwrap());
        assert_eq!(answer(reply, 4), Ok(Answer::Sat(expected.to_vec())));
    }

    #[test]
    fn a_verdict_after_an_error_does_not_count() {
        assert!(answer("(error \"line 3: unknown constant\")\nunsat\n", 0).is_err());
        assert_eq!(answer("unsat\n(error \"no model\")", 2), Ok(Answer::Unsat));
    }

    #[test]
    fn broken_models_are_refused() {
        for reply in [
            "",
            "sat",
            "sat ((a",
            "sat ((a (/ 1 0)))",
            "sat ((a (+ 1 2)))",
            "sat ((a 1.4142?))",
        ] {
            assert!(answer(reply, 1).is_err(), "{reply}");
        }
        let irrational = "sat ((a (root-obj (+ (^ x 2) (- 2)) 2)))";
        assert!(matches!(answer(irrational, 1), Ok(Answer::Unknown(_))));
    }
}
