//! Realizers, and the lemmas that pump a reduced walk back to one. Lemmas 18 and 21 to 23 are tested
//! with `B_c_safe`; as printed they are false, which `errata` shows.

use mpx::BigRational;
use mpx::walks::{LongWalk, Pump, WalksFrom};
use rand::RngExt;

use crate::paper::support::*;

/// The weight of a walk in the system of rate 0.
fn normalised_weight(case: &Case, walk: &LongWalk) -> Option<BigRational> {
    let walk = walk.to_walk().unwrap();
    Some(case.gain(&walk) + case.system.vector[walk.end()].clone()?)
}

/// The supremum of x_node(n) − n·rho over n = `first`, `first + step`, …; it is reached within one
/// period after the transient.
fn supremum(case: &Case, node: usize, first: usize, step: usize) -> Option<BigRational> {
    let orbit =
        case.normalised_orbit(first + case.count("transient") + step * case.count("period"));
    orbit[first..]
        .iter()
        .step_by(step)
        .map(|state| state[node].clone())
        .max()
        .unwrap()
}

#[test]
fn lemma_11_a_realizer_attains_the_supremum() {
    let mut rng = rng(11);
    for case in irreducible(11, 300, 5) {
        let (node, first, step) = (
            rng.random_range(0..case.nodes),
            rng.random_range(0..8usize),
            rng.random_range(1..=4usize),
        );
        let walks = WalksFrom::new(&case.instance, node).unwrap();
        let realizer = walks
            .realizer(&first.into(), &step.into())
            .unwrap()
            .unwrap();
        assert_eq!((realizer.to_walk().unwrap().length() - first) % step, 0);
        assert_eq!(
            normalised_weight(&case, &realizer),
            supremum(&case, node, first, step)
        );
    }
}

#[test]
fn lemma_2_realizers_of_every_length_make_the_sequence_periodic() {
    let mut outcomes = [0; 2];
    for case in irreducible(2, 120, 4) {
        let (step, transient) = (case.count("cyc_c"), case.count("transient"));
        let (walks, orbit) = (
            WalksFrom::new(&case.instance, 0).unwrap(),
            case.normalised_orbit(transient + 3 * step + 3),
        );
        for start in 1..=3 {
            let lengths = start..transient + step + 3;
            let realized = lengths.clone().all(|length| {
                let first = start + (length - start) % step;
                normalised_weight(
                    &case,
                    &walks
                        .realizer(&first.into(), &step.into())
                        .unwrap()
                        .unwrap(),
                ) == orbit[length][0]
            });
            assert_eq!(
                realized,
                lengths
                    .into_iter()
                    .all(|length| orbit[length + step][0] == orbit[length][0])
            );
            outcomes[usize::from(realized)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20));
}

/// Follows the proofs: takes a realizer for the residue of n ≥ B, and pumps it to length n.
fn assert_pumping(cases: impl IntoIterator<Item = Case>, way: Pump, term: impl Fn(&Case) -> usize) {
    for (case, node) in cases.into_iter().zip(0..) {
        let (node, step) = (node % case.nodes, case.count("p"));
        let bound = case.count("B_c_safe").max(term(&case));
        let walks = WalksFrom::new(&case.instance, node).unwrap();
        for length in [bound, bound + 1, bound + 2 + step] {
            let first = bound + (length - bound) % step;
            let realizer = walks
                .realizer(&first.into(), &step.into())
                .unwrap()
                .unwrap();
            let critical = walks
                .critical_node(&realizer)
                .expect("the repaired Theorem 2 applies");
            let pumped = walks
                .pump(&realizer, critical, way, &length.into())
                .unwrap();
            let walk = pumped.walk.expect("the reduced walk is short enough");
            assert_eq!(
                (walk.prefix().start(), walk.length()),
                (node, length.into())
            );
            assert_eq!(
                normalised_weight(&case, &walk),
                supremum(&case, node, first, step)
            );
            assert!(step.is_multiple_of(pumped.modulus));
        }
    }
}

#[test]
fn lemma_18_repaired_explorative_pumping_for_primitive_critical_graphs() {
    let primitive = irreducible(18, 200, 5)
        .into_iter()
        .filter(|case| case.count("cyc_c") == 1);
    assert_pumping(primitive, Pump::Explorative, |case| {
        2 * case.count("cd") + case.count("ep_c")
    });
}

#[test]
fn lemma_21_repaired_explorative_pumping() {
    assert_pumping(irreducible(21, 150, 5), Pump::Explorative, |case| {
        case.count("pump_e")
    });
}

#[test]
fn lemma_22_repaired_repetitive_pumping() {
    assert_pumping(irreducible(22, 150, 5), Pump::Repetitive, |case| {
        case.count("pump_r")
    });
}

#[test]
fn lemma_23_repaired_pumping_after_theorem_7() {
    assert_pumping(irreducible(23, 150, 5), Pump::HartmannArguelles, |case| {
        case.nodes.pow(2)
    });
}
