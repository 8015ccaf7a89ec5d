//! The dense matrix against the naive reference, also at the edges of each integer width.

use mpx::matrix::{Matrix, StarError};
use mpx::{BigInt, BigRational, BigUint};
use rand::RngExt;

use crate::reference::{self, Extended, System, rational};
use crate::support::*;

fn dense(table: &reference::Matrix) -> Matrix {
    Matrix::from_rows(rows(table)).unwrap()
}

fn assert_same(matrix: &Matrix, table: &reference::Matrix) {
    let nodes = 0..matrix.size();
    let entries: Vec<Vec<_>> = nodes
        .clone()
        .map(|row| {
            nodes
                .clone()
                .map(|column| matrix.entry(row, column))
                .collect()
        })
        .collect();
    assert_eq!(entries, rows(table));
}

fn maximum(left: &reference::Matrix, right: &reference::Matrix) -> reference::Matrix {
    left.iter()
        .zip(right)
        .map(|(a, b)| a.iter().zip(b).map(|(a, b)| a.max(b).clone()).collect())
        .collect()
}

#[test]
fn sums_and_products_agree_with_the_reference_at_every_magnitude() {
    let mut rng = rng(90);
    for bits in (0..140u32).cycle().take(700) {
        let mut left = any_system(&mut rng, 5);
        let right = std::iter::repeat_with(|| any_system(&mut rng, 5))
            .find(|right| right.vector.len() == left.vector.len())
            .unwrap();
        let factor = BigRational::from(BigInt::from(2).pow(bits) - rng.random_range(0..2));
        left.matrix
            .iter_mut()
            .flatten()
            .flatten()
            .for_each(|entry| *entry *= &factor);
        let (a, b) = (dense(&left.matrix), dense(&right.matrix));
        assert_same(
            &a.otimes(&b).unwrap(),
            &reference::product(&left.matrix, &right.matrix),
        );
        assert_same(
            &a.otimes(&a).unwrap(),
            &reference::product(&left.matrix, &left.matrix),
        );
        assert_same(&a.oplus(&b).unwrap(), &maximum(&left.matrix, &right.matrix));
        let vector: Vec<_> = right.vector.iter().map(weight).collect();
        assert_eq!(
            a.apply(&vector).unwrap(),
            reference::apply(&left.matrix, &right.vector)
                .iter()
                .map(weight)
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_spread_at_the_edge_of_a_width_does_not_overflow() {
    for bits in [27, 28, 29, 59, 60, 61, 123, 124, 125] {
        for offset in [-1, 0, 1] {
            let low: BigInt = -BigInt::from(2).pow(bits) + offset;
            let table = System::parse(&format!("0 . .; . . {low}; . {low} ."), "").matrix;
            assert_same(
                &dense(&table).power(&5u8.into()).unwrap(),
                &reference::power(&table, &rational(5)),
            );
        }
    }
}

#[test]
fn powers_agree_with_the_reference() {
    let mut rng = rng(91);
    for round in 0..150u32 {
        let table = any_system(&mut rng, 4).matrix;
        let exponent = if round % 5 == 0 {
            BigUint::from(10u8).pow(round / 3) + round
        } else {
            (round % 17).into()
        };
        assert_same(
            &dense(&table).power(&exponent).unwrap(),
            &reference::power(&table, &BigInt::from(exponent).into()),
        );
    }
}

#[test]
fn the_star_is_the_sum_of_the_powers_or_a_positive_cycle_is_named() {
    let (mut rng, mut outcomes) = (rng(92), [0; 2]);
    for round in 0..300 {
        let mut system = any_system(&mut rng, 7);
        system
            .matrix
            .iter_mut()
            .flatten()
            .flatten()
            .for_each(|entry| *entry -= rational(round % 3));
        let positive = system
            .cycle_time()
            .into_iter()
            .any(|rate| rate > Extended::Finite(rational(0)));
        match dense(&system.matrix).star() {
            Ok(star) if !positive => {
                let powers = (0..system.vector.len() as i64)
                    .map(|length| reference::power(&system.matrix, &rational(length)));
                assert_same(
                    &star,
                    &powers.reduce(|sum, power| maximum(&sum, &power)).unwrap(),
                );
            }
            Err(StarError::PositiveCycle(cycle)) => {
                assert!(cycle.start() == cycle.end() && all_differ(&cycle.nodes()[1..]));
                assert!(edge_weight(&system.matrix, &cycle) > rational(0));
            }
            other => panic!("{system:?}: {other:?}"),
        }
        outcomes[usize::from(positive)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 50));
}

#[test]
fn sizes_must_match_and_fit() {
    let (two, three) = (Matrix::identity(2).unwrap(), Matrix::identity(3).unwrap());
    assert!(two.oplus(&three).is_err() && two.otimes(&three).is_err() && two.apply(&[]).is_err());
    assert!(matches!(
        Matrix::identity(usize::MAX),
        Err(mpx::Error::TooLarge(_))
    ));
}
