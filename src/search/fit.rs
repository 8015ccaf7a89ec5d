//! Finding a formula in N for the results of successive sizes.
//!
//! A best value often does not reach its supremum, but comes close from below. So each simple denominator is tried: the
//! values times it must be integers or fall just short, and those must fit a polynomial. For a floor, the remainders
//! that it drops at the first sizes are tried in turn. Small sizes are often exceptions and large ones harder to search,
//! so a formula need fit only a run of half the sizes, if no later size refutes it.

use std::cmp::Reverse;
use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::polynomial::{Polynomial, rational};
use crate::algebra::Number;

const MAX_DEGREE: usize = 3;
/// How many sizes a polynomial must fit beyond those that determine it.
const CONFIRMATIONS: usize = 2;
/// The largest divisor under a floor.
const MAX_DIVISOR: usize = 4;

/// What the search of one size gave.
pub(super) struct Row {
    pub(super) value: Option<Number>,
    /// Whether it is proved that no longer search would find more.
    pub(super) is_final: bool,
}

/// A formula but for its numerator.
#[derive(Clone)]
enum Shape {
    /// The values are exactly a polynomial.
    Exact,
    /// They reach or approach a quotient whose numerator takes integer values.
    Quotient(Polynomial),
    /// They reach or approach the floor of a polynomial with integer coefficients over this divisor.
    Floor(usize),
}

impl Shape {
    fn denominator(&self, nodes: usize) -> BigRational {
        match self {
            Shape::Quotient(denominator) => denominator.at(nodes),
            Shape::Exact | Shape::Floor(_) => BigRational::one(),
        }
    }

    /// The numerator that `value` stands for. A value may fall short of it by a hundredth, and by half a unit;
    /// but by only 1/20 of a unit under any of the many denominators, one of which would else fit by chance.
    fn numerator(&self, value: &Number, nodes: usize) -> Option<BigRational> {
        let scaled =
            value.to_rational()? * Some(self.denominator(nodes)).filter(Signed::is_positive)?;
        if matches!(self, Shape::Exact) {
            return Some(scaled);
        }
        let whole = scaled.ceil();
        let shortfall = &whole - scaled;
        let most = if self.denominator(nodes).is_one() {
            50
        } else {
            5
        };
        (shortfall * rational(100) <= rational(most).min(whole.abs())).then_some(whole)
    }

    /// The more freedom a shape has, the more sizes must confirm it. A floor must go through all its remainders again.
    fn confirmations(&self) -> usize {
        CONFIRMATIONS.max(match self {
            Shape::Exact => 0,
            Shape::Quotient(denominator) => denominator.degree() + 1,
            Shape::Floor(divisor) => *divisor,
        })
    }

    /// The numerators of the formulas of this shape that the sizes from `first` on determine.
    fn polynomials(&self, first: usize, numerators: &[BigRational]) -> Vec<Polynomial> {
        let &Shape::Floor(divisor) = self else {
            return vec![Polynomial::through(first, numerators.to_vec())];
        };
        let with_remainders = |digits: usize| {
            let value = |(place, floor): (u32, &BigRational)| {
                floor * rational(divisor) + rational(digits / divisor.pow(place) % divisor)
            };
            Polynomial::through(first, (0..).zip(numerators).map(value).collect())
        };
        let all = (0..divisor.pow(numerators.len() as u32)).map(with_remainders);
        all.filter(|polynomial| polynomial.scale().is_one())
            .collect()
    }
}

/// A formula, and the sizes that it fits.
pub(super) struct Formula {
    shape: Shape,
    numerator: Polynomial,
    pub(super) sizes: Range<usize>,
}

impl Formula {
    fn numerator_at(&self, nodes: usize) -> BigRational {
        match self.shape {
            Shape::Floor(divisor) => (self.numerator.at(nodes) / rational(divisor)).floor(),
            _ => self.numerator.at(nodes),
        }
    }

    /// Its value, unless its denominator is not positive there.
    pub(super) fn at(&self, nodes: usize) -> Option<Number> {
        let denominator = Some(self.shape.denominator(nodes)).filter(Signed::is_positive)?;
        Some((self.numerator_at(nodes) / denominator).into())
    }

    /// Whether `value` reaches or approaches it.
    pub(super) fn fits(&self, nodes: usize, value: Option<&Number>) -> bool {
        value.and_then(|value| self.shape.numerator(value, nodes)) == Some(self.numerator_at(nodes))
    }

    fn is_refuted_by(&self, nodes: usize, row: &Row) -> bool {
        let expected = self.at(nodes);
        expected.is_none()
            || row.value > expected
            || (row.is_final && !self.fits(nodes, row.value.as_ref()))
    }

    /// In the language of claims.
    pub(super) fn text(&self) -> String {
        let scale = self.numerator.scale();
        let below = match &self.shape {
            Shape::Exact => scale.to_string(),
            Shape::Quotient(denominator) => denominator.text(&scale),
            Shape::Floor(divisor) => return self.floor_text(*divisor),
        };
        quotient(self.numerator.text(&scale), below)
    }

    /// The whole part of the constant term stands outside the floor where that is shorter.
    fn floor_text(&self, divisor: usize) -> String {
        let floor = |above: &Polynomial| {
            format!(
                "floor({})",
                quotient(above.text(&BigInt::one()), divisor.to_string())
            )
        };
        let whole = (self.numerator.at(0) / rational(divisor)).floor();
        let rest = self.numerator.clone().plus(&(-&whole * rational(divisor)));
        let sign = if whole.is_negative() { '-' } else { '+' };
        let texts = [
            floor(&self.numerator),
            format!("{} {sign} {}", floor(&rest), whole.abs()),
        ];
        texts
            .into_iter()
            .min_by_key(String::len)
            .unwrap_or_default()
    }
}

fn quotient(above: String, below: String) -> String {
    // A sum needs brackets on either side of the stroke, and a product below it.
    let bracketed = |text: String, operators: &[char]| {
        let mut depth = 0;
        let is_loose = text.chars().any(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && operators.contains(&c)
        });
        if is_loose { format!("({text})") } else { text }
    };
    match below.as_str() {
        "1" => above,
        _ => format!(
            "{}/{}",
            bracketed(above, &[' ']),
            bracketed(below, &[' ', '*'])
        ),
    }
}

/// The formula that fits the longest run of `rows`, which start at N = `first`; of those, the simplest. Only with
/// `has_denominator` may it divide by a polynomial.
pub(super) fn fit(first: usize, rows: &[Row], has_denominator: bool) -> Option<Formula> {
    let next = first + rows.len();
    let mut formulas = Vec::new();
    for (complexity, shape) in shapes(has_denominator).enumerate() {
        let numerator = |(nodes, row): (usize, &Row)| shape.numerator(row.value.as_ref()?, nodes);
        let numerators: Vec<_> = (first..).zip(rows).map(numerator).collect();
        for (start, degree) in (0..=rows.len() / 2)
            .flat_map(|start| (0..=MAX_DEGREE).map(move |degree| (start, degree)))
        {
            let needed = rows
                .len()
                .div_ceil(2)
                .max(degree + 1 + shape.confirmations());
            let known: Vec<_> = numerators[start..].iter().map_while(Clone::clone).collect();
            if known.len() < needed {
                continue;
            }
            let from = first + start;
            for numerator in shape.polynomials(from, &known[..=degree]) {
                let (shape, sizes) = (shape.clone(), from..from);
                let mut formula = Formula {
                    shape,
                    numerator,
                    sizes,
                };
                let fitting = (from..)
                    .zip(&known)
                    .take_while(|&(nodes, value)| formula.numerator_at(nodes) == *value);
                let end = from + fitting.count();
                let is_refuted = |nodes| formula.is_refuted_by(nodes, &rows[nodes - first]);
                if end - from >= needed
                    && !(end..next).any(is_refuted)
                    && formula.at(next).is_some()
                {
                    formula.sizes.end = end;
                    formulas.push((complexity, formula));
                }
            }
        }
    }
    let merit = |(complexity, formula): &(usize, Formula)| {
        (
            Reverse(formula.sizes.len()),
            *complexity,
            Reverse(formula.sizes.end),
            formula.text().len(),
        )
    };
    Some(formulas.into_iter().min_by_key(merit)?.1)
}

/// Simplest first: polynomials with integer values, floors, quotients by a polynomial of degree up to 2 with small
/// coefficients, and any other polynomials.
fn shapes(has_denominator: bool) -> impl Iterator<Item = Shape> {
    let linear = (1..=4).flat_map(|b| (-6..=6).map(move |c| [0, b, c]));
    let quadratic =
        (1..=2).flat_map(|a| (-4..=4).flat_map(move |b| (-4..=4).map(move |c| [a, b, c])));
    let mut all: Vec<[i64; 3]> = (1..=12)
        .map(|c| [0, 0, c])
        .chain(linear)
        .chain(quadratic)
        .collect();
    all.sort_by_key(|&[a, b, c]| (a > 0, a > 0 || b > 0, a + b.abs() + c.abs()));
    all.truncate(if has_denominator { all.len() } else { 1 });
    let mut quotients = all.into_iter().map(|[a, b, c]| {
        let values = (0..3).map(|n| rational(a * n * n + b * n + c));
        Shape::Quotient(Polynomial::through(0, values.collect()))
    });
    let polynomial = quotients.next().into_iter();
    polynomial
        .chain((2..=MAX_DIVISOR).map(Shape::Floor))
        .chain(quotients)
        .chain([Shape::Exact])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guessed(
        has_denominator: bool,
        is_final: bool,
        values: impl Iterator<Item = Number>,
    ) -> Option<String> {
        let rows: Vec<_> = values
            .map(|value| Row {
                value: Some(value),
                is_final,
            })
            .collect();
        let formula = fit(2, &rows, has_denominator)?;
        Some(format!(
            "{} on {}..{}",
            formula.text(),
            formula.sizes.start,
            formula.sizes.end - 1
        ))
    }

    #[test]
    fn left_sides_fit_a_polynomial_or_a_floor_or_nothing() {
        for (values, expected) in [
            ("2 5 10 17 26", Some("(N - 1)^2 + 1 on 2..6")),
            ("1 3 6 10 15", Some("(N^2 - N)/2 on 2..6")),
            ("9 2 3 4 5", Some("N - 1 on 3..6")),
            ("-4 -6 -8 -10 -13", Some("-2*N on 2..5")),
            ("0 0 0", Some("0 on 2..4")),
            ("2 4 8 12 18", Some("floor(N^2/2) on 2..6")),
            (
                "1.999 3.999 7.999 11.999 17.999 23.999",
                Some("floor(N^2/2) on 2..7"),
            ),
            (
                "200/101 400/101 800/101 1200/101 1800/101 2400/101",
                Some("floor(N^2/2) on 2..7"),
            ),
            ("3 5 9 13 19 25", Some("floor(N^2/2) + 1 on 2..7")),
            ("1 2 4 6 9 12 16", Some("floor(N^2/4) on 2..8")),
            ("0 1 1 1 2 2 2", Some("floor(N/3) on 2..8")),
            ("2 4 6 8 11", None),
            ("2 4 6 8 inf", None),
            ("2 5 10 17", None),
            ("2 3 4 6 6 12 15 20 30 30 60", None),
        ] {
            let found = guessed(
                false,
                false,
                values
                    .split(' ')
                    .map(|text| crate::formats::parse_number(text).unwrap_or(Number::INF)),
            );
            assert_eq!(found.as_deref(), expected, "{values}");
        }
    }

    #[test]
    fn a_size_that_was_covered_in_full_cannot_fall_short() {
        let found = |is_final| {
            guessed(
                false,
                is_final,
                [2, 3, 4, 5, 3].map(Number::from).into_iter(),
            )
        };
        assert_eq!([false, true].map(found), [Some("N on 2..5".into()), None]);
    }

    #[test]
    fn ratios_fit_the_fraction_that_they_approach_from_below() {
        let near = |fraction: fn(i128) -> (i128, i128)| {
            let value = |n| {
                Number::fraction(fraction(n).0, fraction(n).1).minus(&Number::fraction(n, 99_991))
            };
            guessed(true, false, (2..=9).map(value))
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
