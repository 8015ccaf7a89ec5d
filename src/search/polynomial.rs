//! Polynomials in N with rational coefficients, and their shortest way of writing.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(super) fn rational(integer: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(integer.into())
}

/// Newton's form: the sum over k of `differences[k]` · (N − first)(N − first − 1)…, with k factors.
#[derive(Clone)]
pub(super) struct Polynomial {
    first: usize,
    differences: Vec<BigRational>,
}

impl Polynomial {
    /// The polynomial of least degree with these values from N = `first` on, by finite differences.
    pub(super) fn through(first: usize, mut values: Vec<BigRational>) -> Polynomial {
        let mut differences = Vec::new();
        while differences.is_empty() || !values.iter().all(Zero::is_zero) {
            differences.push(values[0].clone());
            let order = rational(differences.len());
            values = values
                .windows(2)
                .map(|pair| (&pair[1] - &pair[0]) / &order)
                .collect();
        }
        Polynomial { first, differences }
    }

    pub(super) fn degree(&self) -> usize {
        self.differences.len() - 1
    }

    /// The least common denominator of the coefficients.
    pub(super) fn scale(&self) -> BigInt {
        (self.about(0).iter()).fold(BigInt::one(), |scale, c| scale.lcm(c.denom()))
    }

    pub(super) fn plus(mut self, constant: &BigRational) -> Polynomial {
        self.differences[0] += constant;
        self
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

    pub(super) fn at(&self, nodes: usize) -> BigRational {
        let terms = self.differences.iter().enumerate().rev();
        terms.fold(BigRational::zero(), |inner, (k, difference)| {
            inner * rational(nodes as i64 - (self.first + k) as i64) + difference
        })
    }

    /// `scale` times the polynomial, about the origin that needs the fewest terms.
    pub(super) fn text(&self, scale: &BigInt) -> String {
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
