//! The gcd and the lcm of symbolic integers.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::terms::Node;
use super::{Sum, Terms, rational};

/// The largest constant whose divisors are listed.
const LARGEST_LISTED: u32 = 100_000;

impl Terms {
    /// The caller guarantees that both are integers in every model. The result is linear if one is a small constant.
    pub(super) fn gcd_and_lcm(&self, a: &Sum, b: &Sum) -> (Sum, Sum) {
        if let (Some(a), Some(b)) = (a.constant(), b.constant()) {
            let (gcd, lcm) = a.numer().gcd_lcm(b.numer());
            return (Sum::integer(gcd), Sum::integer(lcm));
        }
        let magnitude = |sum: &Sum| self.choice(self.is_positive(sum), sum, &-sum);
        let choose = |condition, first: (Sum, Sum), second: (Sum, Sum)| {
            (
                self.choice(condition, &first.0, &second.0),
                self.choice(condition, &first.1, &second.1),
            )
        };
        for (one, other) in [(a, b), (b, a)] {
            let Some(constant) = one
                .constant()
                .and_then(|value| value.numer().abs().to_u32())
            else {
                continue;
            };
            if constant == 0 {
                return (magnitude(other), Sum::default());
            } else if constant <= LARGEST_LISTED {
                // The gcd is the last divisor of the constant that divides the other number too.
                let with = |gcd: u32| {
                    (
                        Sum::integer(gcd),
                        magnitude(other).times(&rational(constant / gcd)),
                    )
                };
                let divisors = (2..=constant).filter(|divisor| constant % divisor == 0);
                return divisors.fold(with(1), |smaller, divisor| {
                    let divides = self.is_integer(&other.times(&rational(divisor).recip()));
                    choose(divides, with(divisor), smaller)
                });
            }
        }
        // By Bézout, a = g·x and b = g·y with s·x + t·y = 1. Some integers meet that for every a and b, so nothing is lost.
        let pair = self.intern(Node::Product(a.clone(), b.clone()));
        let [g, x, y, s, t] = ["g", "x", "y", "s", "t"].map(|name| {
            self.floor(
                &self.variable(format!("gcd_{pair}_{name}")),
                &Sum::integer(1),
            )
        });
        let facts = [
            !self.is_positive(&-&g),
            self.equal(a, &self.product(&g, &x)),
            self.equal(b, &self.product(&g, &y)),
            self.equal(
                &(&self.product(&s, &x) + &self.product(&t, &y)),
                &Sum::integer(1),
            ),
        ];
        self.assert(self.all(facts), "a greatest common divisor");
        (g, magnitude(&self.product(a, &y)))
    }
}
