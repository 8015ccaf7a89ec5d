//! The theorems and corollaries that are claims, and Lemma 26.

use mpx::matrix::Matrix;
use mpx::models::Family;
use mpx::{Analysis, Claim, Instance, Options, Status, Weight};

use crate::paper::support::*;

pub fn status(instance: &Instance, id: &str) -> Status {
    Analysis::new(instance, &Options::default())
        .unwrap()
        .components()[0]
        .judge(Claim::builtin(id).unwrap())
        .status
}

fn assert_never_fail(seed: u64, ids: &[&str]) {
    for case in irreducible(seed, 200, 5) {
        for id in ids {
            let status = status(&case.instance, id);
            assert!(
                matches!(status, Status::Holds | Status::Tight),
                "{id}: {:?}",
                case.system
            );
            assert_eq!(status.name(), case.truth.claim(id).status);
        }
    }
}

/// The printed claims are violated, and the repaired ones hold.
fn assert_repaired(seed: u64, printed: &[&str], repaired: &[&str]) {
    let witness = Family::NegativeUp.instance(3, 0).unwrap();
    for id in printed {
        assert_eq!(status(&witness, id), Status::Violated, "{id}");
    }
    assert_never_fail(seed, repaired);
}

#[test]
fn theorem_2_and_corollary_1_fail_and_their_repairs_hold() {
    assert_repaired(
        102,
        &["critical", "critical-simple", "critical-order"],
        &["critical-safe", "critical-simple-safe"],
    );
}

#[test]
fn theorem_3_bounds_the_exploration_penalty() {
    assert_never_fail(103, &["penalty", "denardo"]);
}

#[test]
fn theorems_4_and_5_and_corollaries_2_and_3_fail_and_their_repairs_hold() {
    let printed = [
        "explorative-primitive",
        "explorative-primitive-simple",
        "explorative",
        "explorative-simple",
    ];
    assert_repaired(
        105,
        &printed,
        &["explorative-safe", "explorative-simple-safe"],
    );
}

#[test]
fn theorem_6_and_corollary_4_fail_and_their_repairs_hold() {
    assert_repaired(
        106,
        &["repetitive", "repetitive-simple"],
        &["repetitive-safe", "repetitive-simple-safe"],
    );
}

#[test]
fn theorem_8_and_corollary_5_fail_and_their_repairs_hold() {
    assert_repaired(
        108,
        &["repetitive-ha", "repetitive-ha-simple"],
        &["repetitive-ha-safe", "repetitive-ha-simple-safe"],
    );
}

#[test]
fn lemma_26_a_dominant_entry_of_v_shows_a_column_of_the_powers() {
    let mut repeats = 0;
    for (case, column) in irreducible(26, 150, 5).into_iter().zip(0..) {
        let column = column % case.nodes;
        let normal = Matrix::from_instance(&case.instance)
            .unwrap()
            .shifted(&-case.value("rho"));
        let entry = |node| {
            if node == column {
                0.into()
            } else {
                Weight::Finite(-case.value("mu"))
            }
        };
        let vector: Vec<Weight> = (0..case.nodes).map(entry).collect();
        for (length, step) in
            (case.count("B_ms")..).zip([1, 2, 3, 6].map(|factor| factor * case.count("cyc")))
        {
            let [now, later] =
                [length, length + step].map(|exponent| normal.power(&exponent.into()).unwrap());
            let (state, later_state) = (now.apply(&vector).unwrap(), later.apply(&vector).unwrap());
            for row in (0..case.nodes).filter(|&row| state[row] == later_state[row]) {
                assert_eq!(now.entry(row, column), later.entry(row, column));
                repeats += 1;
            }
        }
    }
    assert!(repeats > 500);
}

#[test]
fn lemma_27_and_corollary_6_bound_mu() {
    assert_never_fail(127, &["mu", "mu-simple"]);
}

#[test]
fn theorem_9_bounds_the_matrix_transient_by_n_systems() {
    assert_never_fail(109, &["matrix-system"]);
}

#[test]
fn corollary_7_repaired_bounds_the_matrix_transient() {
    assert_never_fail(117, &["matrix-safe"]);
}
