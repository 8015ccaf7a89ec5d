//! No integer width overflows. Multiplying the weights and the vector by a positive factor, or adding
//! a constant to the weights or to the vector, changes each quantity in a known way. So a small system
//! that the reference can solve gives the truth for a copy whose numbers sit at the edge of a width.

use mpx::{Analysis, BigRational, Method, Quantity};

use crate::engine::compare::{Demand, agrees, instance, show, with_method};
use crate::engine::random::{Random, rounds};
use crate::reference::{Extended, Reference, System, rational};

/// w ↦ factor·w + shift on the weights, and v ↦ factor·v + lift on the vector.
struct Map {
    factor: BigRational,
    shift: BigRational,
    lift: BigRational,
}

impl Map {
    fn system(&self, system: &System) -> System {
        let mut image = system.clone();
        for weight in image.matrix.iter_mut().flatten().flatten() {
            *weight = &*weight * &self.factor + &self.shift;
        }
        for entry in image.vector.iter_mut().flatten() {
            *entry = &*entry * &self.factor + &self.lift;
        }
        image
    }

    /// What becomes of a quantity, unless it asks for integers.
    fn value(&self, name: &str, value: Extended) -> Option<Extended> {
        let scaled = value.clone() * Extended::Finite(self.factor.clone());
        match name {
            "integer" | "natural" => None,
            "rho" | "rho_nc" | "rho_1" | "rho_0" | "rho_ct" | "w_max" | "w_min" | "w_max_nc" => {
                Some(scaled + Extended::Finite(self.shift.clone()))
            }
            "f" | "norm_v" | "mu" | "mu_simple" | "gap" | "up" | "low" | "spread" | "gap_0" => {
                Some(scaled)
            }
            _ => Some(value),
        }
    }
}

/// A system with integer entries, and the largest of them in absolute value.
fn integer_system(random: &mut Random) -> (System, BigRational) {
    let clear = Map {
        factor: rational(6),
        shift: rational(0),
        lift: rational(0),
    };
    let mut system = random.irreducible(6);
    if !system
        .matrix
        .iter()
        .chain([&system.vector])
        .flatten()
        .flatten()
        .all(BigRational::is_integer)
    {
        system = clear.system(&system);
    }
    if random.percent(15) {
        random.erase(&mut system.vector);
    }
    let entries = system
        .matrix
        .iter()
        .chain([&system.vector])
        .flatten()
        .flatten();
    let largest = entries
        .flat_map(|x| [x.clone(), -x])
        .fold(rational(1), Ord::max);
    (system, largest)
}

fn check_image(random: &mut Random, system: &System, truth: &Reference, map: &Map) {
    let image = map.system(system);
    let method = random.pick(&[Method::Karp, Method::Cycles, Method::Howard]);
    let instance = instance(&image);
    let analysis = Analysis::new(&instance, &with_method(method)).unwrap();
    for &quantity in Quantity::ALL {
        let found = analysis.components()[0].value(quantity).clone();
        if let Some(expected) = map.value(quantity.name(), truth.value(quantity.name())) {
            assert!(
                agrees(&found, &expected, Demand::Exact),
                "{quantity} is {expected}, but {method:?} gives {found} on {}",
                show(&image)
            );
        }
    }
}

/// Each algorithm needs its own headroom, so every size up to 16 bits below an edge is tried.
#[test]
fn scaling_up_to_and_past_each_width() {
    for mut random in rounds(40, 20) {
        let (system, largest) = integer_system(&mut random);
        let truth = Reference::new(system.clone());
        for bits in [31, 63, 127]
            .into_iter()
            .flat_map(|edge| edge - 16..=edge + 1)
            .chain([300])
        {
            let factor = ((rational(2).pow(bits) - rational(1)) / &largest).floor();
            let map = Map {
                factor,
                shift: rational(0),
                lift: rational(0),
            };
            check_image(&mut random, &system, &truth, &map);
        }
    }
}

#[test]
fn shifting_weights_and_vector_to_each_edge() {
    for mut random in rounds(41, 20) {
        let (system, _) = integer_system(&mut random);
        let truth = Reference::new(system.clone());
        let weights = || system.matrix.iter().flatten().flatten();
        let (least, largest) = (weights().min().unwrap(), weights().max().unwrap());
        for bits in [
            28, 29, 30, 31, 32, 60, 61, 62, 63, 64, 124, 125, 126, 127, 128, 200,
        ] {
            let edge = rational(2).pow(bits);
            // The extreme weight lands on the last value that fits, or on the first that does not.
            let over = rational(random.int(0..=1));
            for shift in [
                &edge - rational(1) - largest + &over,
                -&edge - least - &over,
            ] {
                let lift = random.pick(&[rational(0), shift.clone(), -&shift]);
                let shift = if random.percent(20) {
                    rational(0)
                } else {
                    shift
                };
                let map = Map {
                    factor: rational(1),
                    shift,
                    lift,
                };
                check_image(&mut random, &system, &truth, &map);
            }
        }
    }
}

#[test]
fn huge_denominators() {
    for mut random in rounds(42, 20) {
        let (system, _) = integer_system(&mut random);
        let truth = Reference::new(system.clone());
        for bits in [15, 28, 31, 32, 60, 63, 64, 127, 200] {
            let mut tiny = || (rational(2).pow(bits) + rational(random.int(-3..=3))).recip();
            let (a, b, c) = (tiny(), tiny(), tiny());
            let one = || rational(1);
            for (factor, shift, lift) in [
                (a.clone(), one(), one()),
                (one(), one(), c.clone()),
                (a, b, c),
            ] {
                check_image(
                    &mut random,
                    &system,
                    &truth,
                    &Map {
                        factor,
                        shift,
                        lift,
                    },
                );
            }
        }
    }
}
