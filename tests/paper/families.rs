//! Each family shows what it is there for; the values are derived beside the families' code.

use mpx::models::Family;

use crate::paper::support::*;

fn cases(
    family: Family,
    sizes: std::ops::RangeInclusive<usize>,
) -> impl Iterator<Item = (usize, Case)> {
    sizes.map(move |nodes| {
        (
            nodes,
            Case::new(system_of(&family.instance(nodes, 0).unwrap())),
        )
    })
}

#[test]
fn every_instance_is_irreducible_has_its_size_and_repeats_for_its_seed() {
    for &family in Family::ALL {
        for nodes in (*family.sizes().start()..=12).chain([40]) {
            let instance = family.instance(nodes, 3).unwrap();
            assert_eq!(
                system_of(&instance).components(),
                [(0..nodes).collect::<Vec<_>>()],
                "{family:?}"
            );
            assert_eq!(instance, family.instance(nodes, 3).unwrap());
        }
        let [one, other] = [1, 2].map(|seed| system_of(&family.instance(20, seed).unwrap()));
        assert_eq!(one != other, family.is_random());
        assert!(family.instance(family.sizes().start() - 1, 0).is_err());
        assert!(family.instance(family.sizes().end() + 1, 0).is_err());
    }
    let edges = |family: Family| family.instance(50, 0).unwrap().edge_count();
    assert_eq!(
        [edges(Family::RandomDense), edges(Family::RandomSparse)],
        [2500, 150]
    );
}

#[test]
fn wielandt_graphs_rings_and_prime_cycles_have_their_transients_and_periods() {
    for (nodes, case) in cases(Family::Wielandt, 2..=8) {
        assert_eq!(case.count("transient"), (nodes - 1).pow(2) + 1);
    }
    for (nodes, case) in cases(Family::Ring, 1..=8) {
        assert_eq!(case.count("period"), nodes);
    }
    for (nodes, period) in [(2, 2), (4, 2), (5, 6), (10, 30), (100, 223_092_870)] {
        assert_eq!(
            engine(&Family::PrimeCycles.instance(nodes, 0).unwrap(), "period"),
            period.into()
        );
    }
}

#[test]
fn each_cause_of_failure_has_its_family() {
    let theorems = [
        "critical",
        "explorative-primitive",
        "explorative",
        "repetitive",
        "repetitive-ha",
    ];
    for (nodes, case) in cases(Family::NegativeUp, 3..=8) {
        assert_eq!(
            (case.count("transient"), case.count("B_c")),
            (nodes * nodes + nodes - 2, nodes * nodes)
        );
        assert!(
            theorems
                .iter()
                .all(|id| case.truth.claim(id).status == "violated")
        );
    }
    for (nodes, case) in cases(Family::NoFreeCycle, 2..=8) {
        assert_eq!((case.count("onset"), case.count("B_c")), (nodes - 1, 0));
    }
    for (_, case) in cases(Family::Rounding, 2..=8) {
        assert!(
            theorems
                .iter()
                .all(|id| case.truth.claim(id).status == "rounding")
        );
    }
}

#[test]
fn the_families_of_the_comparison_have_their_best_bounds() {
    let bounds = [
        "explorative",
        "repetitive",
        "repetitive-ha",
        "even-rajsbaum",
        "hartmann-arguelles",
        "soto",
    ];
    for (family, best) in [
        (Family::LoopedRing, 0),
        (Family::LoopedChain, 1),
        (Family::Ring, 2),
        (Family::NearTie, 4),
    ] {
        for (_, case) in cases(family, 6..=9) {
            let verdicts = bounds.map(|id| case.truth.claim(id));
            let others = verdicts
                .iter()
                .zip(0..)
                .filter(|(verdict, place)| *place != best && verdict.status != "not-applicable");
            assert!(
                others
                    .into_iter()
                    .all(|(other, _)| verdicts[best].rhs < other.rhs),
                "{family:?}"
            );
        }
    }
    for (nodes, case) in cases(Family::LoopedChain, 2..=9) {
        assert_eq!(case.count("B_r"), 3 * nodes - 1);
    }
}

/// The suprema and their derivations are in docs/suprema.md.
#[test]
fn the_worst_families_approach_the_suprema() {
    use crate::reference::{Extended, rational};
    type Supremum = fn(i64) -> (i64, i64);
    let families: [(Family, &[&str], Supremum); 4] = [
        (
            Family::WorstExplorative,
            &["explorative-primitive", "explorative", "repetitive"],
            |n| (3 * n - 3, 2 * n - 2),
        ),
        (
            Family::WorstExplorativeSimple,
            &[
                "explorative-primitive-simple",
                "explorative-simple",
                "repetitive-simple",
            ],
            |n| (3 * n - 2, 2 * n - 2),
        ),
        (Family::WorstRepetitiveHa, &["repetitive-ha"], |n| {
            (n * n + n - 1, n * n)
        }),
        (
            Family::WorstRepetitiveHaSimple,
            &["repetitive-ha-simple"],
            |n| (n * n + n, n * n),
        ),
    ];
    for (family, claims, supremum) in families {
        for nodes in 2..=8 {
            let (transient, bound) = supremum(nodes as i64);
            for epsilon in [1, 7, 1_000_000].map(|parts| rational(1) / rational(parts)) {
                let instance = family.approaching(nodes, &epsilon.clone().into()).unwrap();
                let truth = Case::new(system_of(&instance)).truth;
                for verdict in claims.iter().map(|id| truth.claim(id)) {
                    let expected = [rational(transient), rational(bound) + &epsilon];
                    assert_eq!([verdict.lhs, verdict.rhs], expected.map(Extended::Finite));
                }
            }
        }
        assert!(family.approaching(3, &0.into()).is_err());
        assert!(family.approaching(3, &2.into()).is_err());
    }
    assert!(Family::Ring.approaching(3, &1.into()).is_err());
}
