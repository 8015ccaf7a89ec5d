//! Symbolic values of the claim language: a real number, ±∞, or undefined (`x/0`, `inf - inf`, `0*inf`).
//!
//! The finite part is a fraction whose denominator is positive in every model. A comparison then cross-multiplies, so
//! `x/gap <= 12` becomes the linear `x <= 12*gap`, and two fractions over one denominator compare by their numerators.
//! Only different unknown denominators, and products of unknowns, make a query nonlinear.

use num_rational::BigRational;

use super::{Fact, Sum, Terms};

/// Where `defined` is false the other fields mean nothing; otherwise at most one of `plus` and `minus` holds, and where
/// neither does the value is `numerator / denominator`.
#[derive(Clone)]
pub(crate) struct Extended {
    pub(crate) defined: Fact,
    plus: Fact,
    minus: Fact,
    numerator: Sum,
    denominator: Sum,
}

impl From<Sum> for Extended {
    fn from(numerator: Sum) -> Extended {
        Extended {
            defined: Fact::TRUE,
            plus: Fact::FALSE,
            minus: Fact::FALSE,
            numerator,
            denominator: Sum::integer(1),
        }
    }
}

/// A maximum, which is −∞ if it is over nothing.
impl From<Option<Sum>> for Extended {
    fn from(maximum: Option<Sum>) -> Extended {
        maximum.map_or_else(|| Extended::infinity().negated(), Extended::from)
    }
}

impl Extended {
    pub(crate) fn number(value: BigRational) -> Extended {
        Sum::number(value).into()
    }

    pub(crate) fn infinity() -> Extended {
        Extended {
            plus: Fact::TRUE,
            ..Sum::default().into()
        }
    }

    /// 1 or 0, as `holds` says.
    pub(crate) fn truth(terms: &Terms, defined: Fact, holds: Fact) -> Extended {
        Extended {
            defined,
            ..terms.indicator(holds).into()
        }
    }

    /// The same value, undefined where `defined` fails.
    pub(crate) fn only_if(self, terms: &Terms, defined: Fact) -> Extended {
        Extended {
            defined: terms.all([self.defined, defined]),
            ..self
        }
    }

    /// The value, if it is the same finite number in every model.
    pub(crate) fn constant(&self) -> Option<BigRational> {
        let finite =
            (self.defined, self.plus, self.minus) == (Fact::TRUE, Fact::FALSE, Fact::FALSE);
        let (numerator, denominator) = (self.numerator.constant()?, self.denominator.constant()?);
        finite.then(|| numerator / denominator)
    }

    pub(crate) fn is_finite(&self, terms: &Terms) -> Fact {
        terms.all([!self.plus, !self.minus])
    }

    pub(crate) fn is_zero(&self, terms: &Terms) -> Fact {
        terms.all([self.is_finite(terms), terms.is_zero(&self.numerator)])
    }

    fn is_positive(&self, terms: &Terms) -> Fact {
        terms.any([
            self.plus,
            terms.all([!self.minus, terms.is_positive(&self.numerator)]),
        ])
    }

    /// Sets the finite part, and moves a constant denominator into the numerator.
    fn with_fraction(self, numerator: Sum, denominator: Sum) -> Extended {
        let (numerator, denominator) = match denominator.constant() {
            _ if numerator == Sum::default() => (numerator, Sum::integer(1)),
            Some(divisor) => (numerator.times(&divisor.recip()), Sum::integer(1)),
            None => (numerator, denominator),
        };
        Extended {
            numerator,
            denominator,
            ..self
        }
    }

    /// The numerators of both values over a common denominator, and that denominator.
    fn aligned(&self, terms: &Terms, other: &Extended) -> (Sum, Sum, Sum) {
        if self.denominator == other.denominator {
            return (
                self.numerator.clone(),
                other.numerator.clone(),
                self.denominator.clone(),
            );
        }
        (
            terms.product(&self.numerator, &other.denominator),
            terms.product(&other.numerator, &self.denominator),
            terms.product(&self.denominator, &other.denominator),
        )
    }

    /// Whether this is below `other`, given that both are defined.
    pub(crate) fn less(&self, terms: &Terms, other: &Extended) -> Fact {
        let (left, right, _) = self.aligned(terms, other);
        let below = terms.any([self.minus, other.plus, terms.less(&left, &right)]);
        terms.all([!self.plus, !other.minus, below])
    }

    /// Whether this is `other`, given that both are defined.
    pub(crate) fn equal(&self, terms: &Terms, other: &Extended) -> Fact {
        let (left, right, _) = self.aligned(terms, other);
        terms.any([
            terms.all([self.plus, other.plus]),
            terms.all([self.minus, other.minus]),
            terms.all([
                self.is_finite(terms),
                other.is_finite(terms),
                terms.equal(&left, &right),
            ]),
        ])
    }

    pub(crate) fn negated(&self) -> Extended {
        Extended {
            plus: self.minus,
            minus: self.plus,
            numerator: -&self.numerator,
            ..self.clone()
        }
    }

    pub(crate) fn sum(&self, terms: &Terms, other: &Extended) -> Extended {
        let (plus, minus) = (
            terms.any([self.plus, other.plus]),
            terms.any([self.minus, other.minus]),
        );
        let (left, right, denominator) = self.aligned(terms, other);
        let kind = Extended {
            defined: terms.all([self.defined, other.defined, !terms.all([plus, minus])]),
            plus,
            minus,
            ..Extended::infinity()
        };
        kind.with_fraction(&left + &right, denominator)
    }

    pub(crate) fn product(&self, terms: &Terms, other: &Extended) -> Extended {
        let infinite = !terms.all([self.is_finite(terms), other.is_finite(terms)]);
        let zero = terms.any([self.is_zero(terms), other.is_zero(terms)]);
        let other_positive = other.is_positive(terms);
        let like_signs = terms.either(self.is_positive(terms), other_positive, !other_positive);
        let kind = Extended {
            defined: terms.all([self.defined, other.defined, !terms.all([infinite, zero])]),
            plus: terms.all([infinite, like_signs]),
            minus: terms.all([infinite, !like_signs]),
            ..Extended::infinity()
        };
        if self.denominator == other.numerator {
            kind.with_fraction(self.numerator.clone(), other.denominator.clone())
        } else if self.numerator == other.denominator {
            kind.with_fraction(other.numerator.clone(), self.denominator.clone())
        } else {
            kind.with_fraction(
                terms.product(&self.numerator, &other.numerator),
                terms.product(&self.denominator, &other.denominator),
            )
        }
    }

    /// 1/x, which is 0 for ±∞ and undefined for 0.
    pub(crate) fn reciprocal(&self, terms: &Terms) -> Extended {
        let finite = self.is_finite(terms);
        let positive = terms.all([finite, terms.is_positive(&self.numerator)]);
        let negative = terms.all([finite, terms.is_positive(&-&self.numerator)]);
        let signed = |sum: &Sum, otherwise: i8| {
            terms.choice(
                positive,
                sum,
                &terms.choice(negative, &-sum, &Sum::integer(otherwise)),
            )
        };
        let kind = Extended::truth(
            terms,
            terms.all([self.defined, !self.is_zero(terms)]),
            Fact::FALSE,
        );
        kind.with_fraction(signed(&self.denominator, 0), signed(&self.numerator, 1))
    }

    pub(crate) fn floor(&self, terms: &Terms) -> Extended {
        self.clone().with_fraction(
            terms.floor(&self.numerator, &self.denominator),
            Sum::integer(1),
        )
    }

    /// The gcd and the lcm, which are defined where both values are integers.
    pub(crate) fn gcd_and_lcm(&self, terms: &Terms, other: &Extended) -> (Extended, Extended) {
        let [(a, a_defined), (b, b_defined)] = [self, other].map(|value| {
            let floor = value.floor(terms);
            let facts = [
                value.defined,
                value.is_finite(terms),
                value.equal(terms, &floor),
            ];
            (floor.numerator, terms.all(facts))
        });
        let defined =
            |sum: Sum| Extended::from(sum).only_if(terms, terms.all([a_defined, b_defined]));
        let (gcd, lcm) = terms.gcd_and_lcm(&a, &b);
        (defined(gcd), defined(lcm))
    }

    /// This value where `condition` holds, else `other`.
    pub(crate) fn or_else(&self, terms: &Terms, condition: Fact, other: &Extended) -> Extended {
        let kind = Extended {
            defined: terms.either(condition, self.defined, other.defined),
            plus: terms.either(condition, self.plus, other.plus),
            minus: terms.either(condition, self.minus, other.minus),
            ..Extended::infinity()
        };
        let is_open = condition != Fact::TRUE && condition != Fact::FALSE;
        if is_open && (self.constant().is_some() || other.constant().is_some()) {
            // A constant takes on the other denominator for free, and later comparisons may share it.
            let (first, second, denominator) = self.aligned(terms, other);
            return kind.with_fraction(terms.choice(condition, &first, &second), denominator);
        }
        kind.with_fraction(
            terms.choice(condition, &self.numerator, &other.numerator),
            terms.choice(condition, &self.denominator, &other.denominator),
        )
    }

    pub(crate) fn max(&self, terms: &Terms, other: &Extended) -> Extended {
        let larger = other.or_else(terms, self.less(terms, other), self);
        Extended {
            defined: terms.all([self.defined, other.defined]),
            ..larger
        }
    }
}
