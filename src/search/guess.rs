//! Formulas in N that fit the results of a sweep.
//!
//! The left sides are fitted by a polynomial, by finite differences. A best ratio seldom reaches its supremum, but comes
//! close from below. So each simple denominator is tried: the ratios times it must fall just short of integers, and those
//! must fit a polynomial. Small sizes are often exceptions and large ones harder to search, so a formula need fit only a
//! run of half the sizes, if no later size exceeds it.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde::Serialize;

use super::outcome::Outcome;
use crate::algebra::Number;

const MAX_DEGREE: usize = 3;
/// How many sizes a polynomial must fit beyond those that determine it.
const CONFIRMATIONS: usize = 2;

/// A formula that fits the results of a sweep. It is no more than a guess.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Guess {
    /// What it stands for.
    pub of: Series,
    /// The formula in the language of claims, such as `(N - 1)^2 + 1`.
    pub formula: String,
    /// The first size that it fits.
    pub from: usize,
    /// The last size that it fits. Any later size of the sweep fell short of it.
    pub to: usize,
    /// Its value at the size after the sweep's last.
    pub predicted: Number,
    /// What the search of that size found, if it was run.
    pub trial: Option<Trial>,
}

/// What a formula stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Series {
    /// The left side of the best instance.
    Left,
    /// The value that the best ratio reaches or approaches.
    Ratio,
}

/// How a formula fared on a size that had no part in choosing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Trial {
    /// The search found what the formula predicts.
    Agrees,
    /// The search found more, so the formula is wrong.
    Exceeded,
    /// The search found less: the formula is wrong, or the search too short.
    NotReached,
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Guess {
            formula,
            from,
            to,
            predicted,
            ..
        } = self;
        let subject = match self.of {
            Series::Left => "the best left side is",
            Series::Ratio => "the best ratio reaches or approaches",
        };
        write!(
            f,
            "Guess, not proved: {subject} {formula}. It fits N = {from} to {to}"
        )?;
        let fate = match self.trial {
            None => return write!(f, ", and was not tried on the next size."),
            Some(Trial::Agrees) => "the search agrees",
            Some(Trial::Exceeded) => "the search found more, so the guess is wrong",
            Some(Trial::NotReached) => "the search did not reach that",
        };
        write!(
            f,
            ". For the next size it predicts {predicted}, and {fate}."
        )
    }
}

fn rational(integer: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(integer.into())
}

/// Newton's form: the sum over k of `differences[k]` · (N − first)(N − first − 1)…, with k factors.
#[derive(Clone)]
struct Polynomial {
    first: usize,
    differences: Vec<BigRational>,
}

impl Polynomial {
    /// The polynomial of least degree with these values from N = `first` on, if `spare` of them are left to confirm it.
    fn through(first: usize, mut values: Vec<BigRational>, spare: usize) -> Option<Polynomial> {
        let mut differences = Vec::new();
        while differences.len() <= MAX_DEGREE && values.len() > spare {
            differences.push(values[0].clone());
            let order = rational(differences.len());
            values = values
                .windows(2)
                .map(|pair| (&pair[1] - &pair[0]) / &order)
                .collect();
            if values.iter().all(Zero::is_zero) {
                return Some(Polynomial { first, differences });
            }
        }
        None
    }

    /// The coefficients of the powers of N − `origin`, lowest first, by Horner's rule.
    fn about(&self, origin: i64) -> Vec<BigRational> {
        let mut coefficients: Vec<BigRational> = Vec::new();
        for (k, difference) in self.differences.iter().enumerate().rev() {
            let offset = rational(origin - (self.first + k) as i64);
            coefficients.insert(0, difference.clone());
            for power in 1..coefficients.len() {
                let carried = &coefficients[power] * &offset;
                coefficients[power - 1] += carried;
            }
        }
        coefficients
    }

    fn at(&self, nodes: usize) -> BigRational {
        self.about(nodes as i64).swap_remove(0)
    }

    /// `scale` times the polynomial, about the origin that needs the fewest terms.
    fn text(&self, scale: &BigInt) -> String {
        let terms = |&origin: &i64| self.about(origin).iter().filter(|c| !c.is_zero()).count();
        let origin = [0, 1, -1, 2, -2].into_iter().min_by_key(terms).unwrap_or(0);
        let base = match origin {
            0 => "N".to_owned(),
            1.. => format!("(N - {origin})"),
            _ => format!("(N + {})", -origin),
        };
        let mut text = String::new();
        for (power, coefficient) in self.about(origin).iter().enumerate().rev() {
            let size = (coefficient * scale).abs();
            let factor = if size.is_one() {
                String::new()
            } else {
                format!("{size}*")
            };
            let term = match power {
                _ if size.is_zero() => continue,
                0 => size.to_string(),
                1 => format!("{factor}{base}"),
                _ => format!("{factor}{base}^{power}"),
            };
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &term;
        }
        match text.as_str() {
            "" => "0".into(),
            only if only == base => base.replace(['(', ')'], ""),
            _ => text,
        }
    }
}

/// A quotient of polynomials, and the sizes that it fits.
pub(super) struct Formula {
    of: Series,
    numerator: Polynomial,
    denominator: Polynomial,
    to: usize,
    /// The size after the sweep's last.
    next: usize,
}

impl Series {
    fn value(self, outcome: &Outcome) -> Option<BigRational> {
        let verdict = outcome.best()?.verdict();
        match self {
            Series::Left => verdict.lhs.exact()?.to_rational(),
            Series::Ratio => verdict.ratio.as_ref()?.to_rational(),
        }
    }

    /// The numerator that `value` stands for. A ratio may fall short of it by a hundredth, and by 1/20 of a unit.
    fn numerator(self, value: &BigRational, denominator: &BigRational) -> Option<BigRational> {
        let scaled = value * denominator;
        if self == Series::Left {
            return Some(scaled);
        }
        let whole = scaled.ceil();
        let shortfall = &whole - scaled;
        (shortfall * rational(100) <= rational(5).min(whole.clone())).then_some(whole)
    }
}

/// The formulas for the results of successive sizes: at most one for each series.
pub(super) fn formulas(outcomes: &[&Outcome]) -> Vec<Formula> {
    let fitted = |of: Series| {
        let values: Vec<_> = outcomes.iter().map(|outcome| of.value(outcome)).collect();
        fit(of, outcomes.first()?.nodes(), &values)
    };
    [Series::Left, Series::Ratio]
        .into_iter()
        .filter_map(fitted)
        .collect()
}

/// The formula that fits the longest run of `values`, which start at N = `first`; of those, the simplest.
fn fit(of: Series, first: usize, values: &[Option<BigRational>]) -> Option<Formula> {
    let (count, next) = (values.len(), first + values.len());
    let mut best: Option<Formula> = None;
    for denominator in denominators(of) {
        let divisors: Vec<_> = (first..=next).map(|nodes| denominator.at(nodes)).collect();
        let numerator = |at: usize| of.numerator(values[at].as_ref()?, &divisors[at]);
        let numerators: Vec<_> = (0..count)
            .map(|at| numerator(at).filter(|_| divisors[at].is_positive()))
            .collect();
        let to_beat = best
            .as_ref()
            .map_or(0, |best| best.to + 1 - best.numerator.first);
        let lengths = (count.div_ceil(2).max(to_beat + 1)..=count).rev();
        let mut runs = lengths.flat_map(|length| {
            (0..=count - length)
                .rev()
                .map(move |start| start..start + length)
        });
        let spare = CONFIRMATIONS.max(denominator.differences.len());
        let found = runs.find_map(|run| {
            let fitted = numerators[run.clone()]
                .iter()
                .cloned()
                .collect::<Option<_>>()?;
            let numerator = Polynomial::through(first + run.start, fitted, spare)?;
            let is_exceeded = |at: usize| {
                let value = values.get(at).and_then(Option::as_ref);
                !divisors[at].is_positive()
                    || value.is_some_and(|value| value * &divisors[at] > numerator.at(first + at))
            };
            (!(run.end..=count).any(is_exceeded)).then_some((numerator, first + run.end - 1))
        });
        if let Some((numerator, to)) = found {
            best = Some(Formula {
                of,
                numerator,
                denominator,
                to,
                next,
            });
        }
    }
    best
}

/// 1 for the left sides. For the ratios, the polynomials of degree up to 2 with small coefficients, simplest first.
fn denominators(of: Series) -> impl Iterator<Item = Polynomial> {
    let linear = (1..=4).flat_map(|b| (-6..=6).map(move |c| [0, b, c]));
    let quadratic =
        (1..=2).flat_map(|a| (-4..=4).flat_map(move |b| (-4..=4).map(move |c| [a, b, c])));
    let mut all: Vec<[i64; 3]> = (1..=12)
        .map(|c| [0, 0, c])
        .chain(linear)
        .chain(quadratic)
        .collect();
    all.sort_by_key(|&[a, b, c]| (a > 0, a > 0 || b > 0, a + b.abs() + c.abs()));
    all.truncate(if of == Series::Left { 1 } else { all.len() });
    all.into_iter().filter_map(|[a, b, c]| {
        let values = (0..4).map(|n| rational(a * n * n + b * n + c));
        Polynomial::through(0, values.collect(), 1)
    })
}

impl Formula {
    fn text(&self) -> String {
        let coefficients = self.numerator.about(0);
        let scale = coefficients
            .iter()
            .fold(BigInt::one(), |scale, c| scale.lcm(c.denom()));
        // A sum needs brackets on either side of the stroke, and a product below it.
        let bracketed = |text: String, operators: &[char]| {
            let mut depth = 0;
            let is_loose = text.chars().any(|c| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth == 0 && operators.contains(&c)
            });
            if is_loose { format!("({text})") } else { text }
        };
        match (self.numerator.text(&scale), self.denominator.text(&scale)) {
            (above, below) if below == "1" => above,
            (above, below) => format!(
                "{}/{}",
                bracketed(above, &[' ']),
                bracketed(below, &[' ', '*'])
            ),
        }
    }

    /// The formula as it is reported, with the result of the next size if that was searched.
    pub(super) fn guess(&self, next: Option<&Outcome>) -> Guess {
        let (numerator, denominator) =
            (self.numerator.at(self.next), self.denominator.at(self.next));
        let predicted = &numerator / &denominator;
        let trial = next.map(|next| match self.of.value(next) {
            Some(value) if value > predicted => Trial::Exceeded,
            Some(value) if self.of.numerator(&value, &denominator) == Some(numerator) => {
                Trial::Agrees
            }
            _ => Trial::NotReached,
        });
        Guess {
            of: self.of,
            formula: self.text(),
            from: self.numerator.first,
            to: self.to,
            predicted: predicted.into(),
            trial,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guessed(of: Series, values: impl Iterator<Item = BigRational>) -> Option<String> {
        let guess = fit(of, 2, &values.map(Some).collect::<Vec<_>>())?.guess(None);
        Some(format!("{} on {}..{}", guess.formula, guess.from, guess.to))
    }

    #[test]
    fn left_sides_fit_a_polynomial_or_nothing() {
        for (values, expected) in [
            (&[2, 5, 10, 17, 26][..], Some("(N - 1)^2 + 1 on 2..6")),
            (&[1, 3, 6, 10, 15], Some("(N^2 - N)/2 on 2..6")),
            (&[9, 2, 3, 4, 5], Some("N - 1 on 3..6")),
            (&[-4, -6, -8, -10, -13], Some("-2*N on 2..5")),
            (&[0, 0, 0], Some("0 on 2..4")),
            (&[2, 4, 6, 8, 11], None),
            (&[2, 5, 10, 17], None),
            (&[2, 3, 4, 6, 6, 12, 15, 20, 30, 30, 60], None),
        ] {
            let found = guessed(Series::Left, values.iter().map(|&value| rational(value)));
            assert_eq!(found.as_deref(), expected);
        }
    }

    #[test]
    fn ratios_fit_the_fraction_that_they_approach_from_below() {
        let near = |fraction: fn(i64) -> (i64, i64)| {
            let value = |n| {
                rational(fraction(n).0) / rational(fraction(n).1) - rational(n) / rational(99_991)
            };
            guessed(Series::Ratio, (2..=9).map(value))
        };
        assert_eq!(near(|_| (3, 2)).unwrap(), "3/2 on 2..9");
        assert_eq!(near(|n| (n + 1, n)).unwrap(), "(N + 1)/N on 2..9");
        assert_eq!(
            near(|n| (3 * n - 2, 2 * n - 2)).unwrap(),
            "(3*N - 2)/(2*(N - 1)) on 2..9"
        );
        assert_eq!(
            near(|n| (n * n + n - 1, n * n)).unwrap(),
            "(N^2 + N - 1)/N^2 on 2..9"
        );
        assert_eq!(near(|n| (1000 + n.pow(5) % 97, 1013)), None);
    }
}
