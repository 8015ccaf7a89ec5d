//! Random typed claims. Each is built as text together with its true value, so precedence, the
//! infinities and interval arithmetic are all held against the reference's plain arithmetic.

use mpx::{Analysis, BigInt, Claim, Options};
use num_integer::Integer;

use crate::engine::compare::{Demand, agrees, instance, show, with_budget};
use crate::engine::random::{Random, rounds};
use crate::reference::Extended::{self, Finite, Inf, Undefined};
use crate::reference::{QUANTITIES, Reference, rational};

fn int(n: impl Into<i64>) -> Extended {
    Finite(rational(n.into()))
}

/// An expression in brackets, unless it is a single name or number, and its value.
fn expression(random: &mut Random, truth: &Reference, depth: u32) -> (String, Extended) {
    if depth == 0 {
        return match random.int(0..=11) {
            0 => ("inf".into(), Inf),
            n @ 1..=4 => ((n - 1).to_string(), int(n - 1)),
            _ => {
                // Half of the time, a quantity that a small budget leaves as an interval.
                let hard = [
                    "cd",
                    "cr",
                    "p",
                    "f",
                    "rho_1",
                    "mu",
                    "cr_nc",
                    "matrix_transient",
                ];
                let names = if random.percent(50) {
                    &hard[..]
                } else {
                    &QUANTITIES[..]
                };
                let name = random.pick(names);
                (name.into(), truth.value(name))
            }
        };
    }
    let [(x, a), (y, b), (z, c)] = [(); 3].map(|()| {
        let depth = random.int(0..=i64::from(depth) - 1) as u32;
        expression(random, truth, depth)
    });
    let defined = a != Undefined && b != Undefined;
    let strictly = |value: Extended| if defined { value } else { Undefined };
    let rounded = |round: fn(&mpx::BigRational) -> mpx::BigRational| match &a {
        Finite(a) => Finite(round(a)),
        other => other.clone(),
    };
    let on_integers = |apply: fn(&BigInt, &BigInt) -> BigInt| match (&a, &b) {
        (Finite(a), Finite(b)) if a.is_integer() && b.is_integer() => {
            Finite(apply(a.numer(), b.numer()).into())
        }
        _ => Undefined,
    };
    let is_true = |value: &Extended| *value != Undefined && *value != int(0);
    match random.int(0..=20) {
        0 => (format!("({x} + {y} * {z})"), a + b * c),
        1 => (format!("({x} - {y} - {z})"), a - b - c),
        2 => (format!("({x} / {y} * {z})"), a / b * c),
        3 => (format!("({x} - {y})"), a - b),
        4 => (format!("({x} / {y})"), a / b),
        5 => (format!("max({x}, {y})"), strictly(a.max(b))),
        6 => (format!("min({x}, {y})"), strictly(a.min(b))),
        7 => (format!("ceil({x})"), rounded(|a| a.ceil())),
        8 => (format!("floor({x})"), rounded(|a| a.floor())),
        9 => (format!("(-{x}^2)"), -(a.clone() * a)),
        10 => (format!("({x}^-3)"), int(1) / (a.clone() * a.clone() * a)),
        11 => (format!("({x} < {y})"), strictly(int(a < b))),
        12 => (format!("({x} >= {y})"), strictly(int(a >= b))),
        13 => (format!("({x} == {y})"), strictly(int(a == b))),
        14 => (format!("(not {x} != {y})"), strictly(int(a == b))),
        15 if a == int(0) || b == int(0) => (format!("({x} and {y})"), int(0)),
        15 => (format!("({x} and {y})"), strictly(int(1))),
        16 if is_true(&a) || is_true(&b) => (format!("({x} or {y})"), int(1)),
        16 => (format!("({x} or {y})"), strictly(int(0))),
        17 => (
            format!("({x} mod {y})"),
            match (a, b) {
                (Finite(a), Finite(b)) if b != rational(0) => Finite(&a - (&a / &b).floor() * b),
                _ => Undefined,
            },
        ),
        18 => (format!("gcd({x}, {y})"), on_integers(Integer::gcd)),
        19 => (format!("lcm({x}, {y})"), on_integers(Integer::lcm)),
        _ if a == Undefined => (format!("if({x}, {y}, {z})"), Undefined),
        _ => (
            format!("if({x}, {y}, {z})"),
            if is_true(&a) { b } else { c },
        ),
    }
}

#[test]
fn typed_expressions_have_their_true_value_or_enclose_it() {
    for mut random in rounds(70, 60) {
        let system = random.irreducible(7);
        let (instance, truth) = (instance(&system), Reference::new(system.clone()));
        let small = with_budget(random.pick(&[0, 10, 100]));
        let runs = [(Options::default(), Demand::Exact), (small, Demand::Sound)];
        for (options, demand) in runs {
            let analysis = Analysis::new(&instance, &options).unwrap();
            for _ in 0..100 {
                let (text, expected) = expression(&mut random, &truth, 3);
                let claim = Claim::parse(&format!("{text} <= 0"), None).unwrap();
                let found = analysis.components()[0].judge(&claim).lhs;
                assert!(
                    agrees(&found, &expected, demand),
                    "{text} is {expected}, but the engine has {found} on {} with {options:?}",
                    show(&system)
                );
            }
        }
    }
}
