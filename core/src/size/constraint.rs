//! What is asked of a cycle, and what one that is too slow says about every better choice.

use std::rc::Rc;

use num_integer::Integer;

use crate::Number;

/// The highest level. With costs and coefficients below 2^62, no sum over a choice leaves an `i128`.
pub(super) const MAX_LEVEL: i128 = 1_000_000_000_000;

/// What the cycle time must do. A number in it is above 0.
#[derive(Clone, Debug)]
pub(super) enum Goal {
    /// Exist: there is no deadlock.
    Live,
    AtMost(Number),
    Below(Number),
}

impl Goal {
    pub(super) fn bound(&self) -> Option<&Number> {
        match self {
            Goal::Live => None,
            Goal::AtMost(bound) | Goal::Below(bound) => Some(bound),
        }
    }

    pub(super) fn is_met_by(&self, rho: &Number) -> bool {
        match self {
            Goal::Live => rho.is_finite(),
            Goal::AtMost(bound) => rho <= bound,
            Goal::Below(bound) => rho < bound,
        }
    }

    /// By how much the delay of a cycle that misses the goal is above the most that its tokens allow.
    pub(super) fn excess(&self, delay: &Number, tokens: i128) -> Number {
        let bound = self.bound().filter(|_| tokens > 0);
        bound.map_or(Number::INF, |bound| {
            delay.minus(&bound.times(&tokens.into()))
        })
    }

    /// The fewest tokens with which a cycle of this delay meets the goal, or 2^100 if that is less.
    pub(super) fn tokens_for(&self, delay: &Number) -> i128 {
        let tokens = match self {
            Goal::Live => Number::ONE,
            Goal::AtMost(bound) => delay.over(bound).ceil(),
            Goal::Below(bound) => delay.over(bound).floor().plus(&Number::ONE),
        };
        whole(&tokens.clamp(Number::ONE, (1_i128 << 100).into()))
    }
}

/// An integer that is known to be in range.
pub(super) fn whole(number: &Number) -> i128 {
    crate::algebra::Scalar::from_number(number)
}

/// Resources in rising order, each with a coefficient above 0.
pub(super) type Sum = Rc<[(usize, i128)]>;

/// The value of a sum at these levels.
pub(super) fn value(sum: &[(usize, i128)], levels: &[i128]) -> i128 {
    sum.iter().map(|&(at, factor)| factor * levels[at]).sum()
}

/// `sum ≥ least`, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Inequality {
    pub sum: Sum,
    pub least: i128,
}

impl Inequality {
    /// That the sum of these terms, in which a resource may recur, rises by `rise` from its value
    /// at `levels`. `None` if there is no term.
    pub(super) fn rise(
        terms: impl IntoIterator<Item = (usize, i128)>,
        rise: i128,
        levels: &[i128],
    ) -> Option<Inequality> {
        let mut sum: Vec<_> = terms.into_iter().collect();
        sum.sort_unstable();
        sum.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0 };
            is_same
        });
        let divisor = sum.iter().map(|term| term.1).reduce(|a, b| a.gcd(&b))?;
        sum.iter_mut().for_each(|term| term.1 /= divisor);
        Some(Inequality {
            least: value(&sum, levels) + Integer::div_ceil(&rise, &divisor),
            sum: sum.into(),
        })
    }

    /// By how much the sum falls short at these levels; 0 or less if the inequality holds.
    pub(super) fn shortfall(&self, levels: &[i128]) -> i128 {
        self.least - value(&self.sum, levels)
    }
}

/// Inequalities of which at least one holds. They are in order, and no two have the same sum.
#[derive(Clone, Debug)]
pub(super) struct Constraint(pub Vec<Inequality>);

impl Constraint {
    pub(super) fn any(options: impl IntoIterator<Item = Inequality>) -> Constraint {
        let mut options: Vec<_> = options.into_iter().collect();
        options.sort_unstable();
        options.dedup_by(|harder, easier| harder.sum == easier.sum);
        Constraint(options)
    }

    pub(super) fn holds(&self, levels: &[i128]) -> bool {
        self.0.iter().any(|option| option.shortfall(levels) <= 0)
    }

    /// Whether each of its inequalities is one of `other`, or a harder one.
    pub(super) fn implies(&self, other: &Constraint) -> bool {
        self.0.iter().all(|own| {
            let is_easier = |its: &Inequality| its.least <= own.least && its.sum == own.sum;
            other.0.iter().any(is_easier)
        })
    }

    /// The resources in it, some perhaps more than once.
    pub(super) fn resources(&self) -> impl Iterator<Item = usize> + '_ {
        let terms = self.0.iter().flat_map(|option| option.sum.iter());
        terms.map(|term| term.0)
    }
}
