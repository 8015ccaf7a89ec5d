//! The engine cannot be made wrong from outside, so here its values are changed on their way to the checker.

use mpx_checker::{Effort, Refusal};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::expansion::check_orbit;
use crate::{Analysis, InstanceBuilder, Number, Options, Value};

#[test]
fn a_transient_or_period_that_is_off_by_one_is_refuted() {
    for seed in 0..60 {
        let random = &mut Random::seed_from_u64(seed);
        let nodes = random.random_range(1..=6);
        // Light edges make for transients that no stepping reaches.
        let light = if seed % 3 == 0 { -10_i128.pow(30) } else { -20 };
        let mut builder = InstanceBuilder::new(nodes);
        for _ in 0..2 * nodes {
            let weight =
                random.random_range(0..4) + if random.random_ratio(1, 3) { light } else { 0 };
            builder.number_edge(
                random.random_range(0..nodes),
                random.random_range(0..nodes),
                weight.into(),
            );
        }
        let entry = |_| {
            if random.random_ratio(1, 4) {
                Number::NEG_INF
            } else {
                random.random_range(0..9).into()
            }
        };
        let instance = builder
            .build()
            .unwrap()
            .with_start((0..nodes).map(entry).collect())
            .unwrap();
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        let system = super::matrix::system_of(&instance);

        for change in [-1, 0, 1] {
            let changed = |value: Value| {
                (value.exact().unwrap().to_integer().unwrap() + crate::BigInt::from(change))
                    .to_biguint()
            };
            let (Some(transient), Some(period)) =
                (changed(analysis.transient()), changed(analysis.period()))
            else {
                continue;
            };
            let found = check_orbit(
                &system,
                &transient,
                &period,
                &Effort::new(1_000_000_000, &|| false),
            );
            for checked in found.unwrap() {
                let is_right = if change == 0 {
                    checked.is_ok()
                } else {
                    matches!(checked, Err(Refusal::Wrong(_)))
                };
                assert!(is_right, "seed {seed}, change {change}: {checked:?}");
            }
        }
    }
}
