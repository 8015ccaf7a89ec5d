//! The dense matrix against the naive reference, also at the edges of each integer width.

use mpx::matrix::{Matrix, StarError};
use mpx::{Analysis, BigInt, BigRational, BigUint, Instance, Interrupt, Number, Options, Quantity};
use rand::RngExt;

use crate::paper::support::*;
use crate::reference::{self, Extended, System, rational};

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

#[test]
fn rectangular_products_and_subsolutions_agree_with_their_definitions() {
    let mut rng = rng(93);
    for round in 0..300 {
        let [rows, inner, columns] = [0; 3].map(|_| rng.random_range(1..20));
        let mut table = |rows: usize, columns: usize| -> Vec<Vec<Option<i128>>> {
            let mut entry = |_| {
                rng.random_bool(0.7)
                    .then(|| rng.random_range(-9..9) << (round % 100))
            };
            (0..rows)
                .map(|_| (0..columns).map(&mut entry).collect())
                .collect()
        };
        let (a, b, bound) = (
            table(rows, inner),
            table(inner, columns),
            table(1, rows).remove(0),
        );
        let numbers = |row: &Vec<Option<i128>>| -> Vec<Number> {
            row.iter()
                .map(|entry| entry.map_or(Number::NEG_INF, Number::from))
                .collect()
        };
        let matrix = |table: &[Vec<Option<i128>>]| {
            Matrix::from_numbers(table.iter().map(numbers).collect::<Vec<_>>()).unwrap()
        };
        let entry = |i: usize, j: usize| (0..inner).filter_map(|k| Some(a[i][k]? + b[k][j]?)).max();
        let product: Vec<Vec<_>> = (0..rows)
            .map(|i| (0..columns).map(|j| entry(i, j)).collect())
            .collect();
        assert_eq!(matrix(&a).otimes(&matrix(&b)).unwrap(), matrix(&product));
        assert_eq!(
            matrix(&b)
                .transposed()
                .otimes(&matrix(&a).transposed())
                .unwrap(),
            matrix(&product).transposed()
        );

        // Each finite entry of a column limits that unknown, and nothing else does.
        let most = |j: usize| {
            (0..rows)
                .filter_map(|i| a[i][j].map(|weight| bound[i].map(|b| b - weight)))
                .min()
        };
        let expected: Vec<Number> = (0..inner)
            .map(|j| most(j).map_or(Number::INF, |x| x.map_or(Number::NEG_INF, Number::from)))
            .collect();
        assert_eq!(
            matrix(&a).greatest_subsolution(&numbers(&bound)).unwrap(),
            expected
        );
        assert_eq!(matrix(&a).power(&0u8.into()).is_ok(), rows == inner);
    }
}

#[test]
fn a_matrix_of_integers_is_the_same_instance_at_every_width() {
    for largest in [
        0,
        (1 << 28) - 1,
        1 << 28,
        1 << 32,
        1 << 60,
        i64::MAX,
        i64::MIN,
    ] {
        let rows = [[1, largest], [-3, 4]];
        let direct = Instance::from_integers(2, rows.as_flattened().iter().copied());
        assert_eq!(
            direct,
            Instance::from_rows(rows.map(|row| row.map(Into::into)))
        );
    }
    assert!(Instance::from_integers(2, [1, 2, 3].into_iter()).is_err());
}

#[test]
fn an_interrupt_ends_the_work_as_a_spent_budget_does() {
    let instance = Instance::from_integers(2, [0, -1000, -1000, -1].into_iter()).unwrap();
    let (interrupt, mut options) = (Interrupt::default(), Options::default());
    options.interrupt = Some(interrupt.clone());
    let transient = || {
        Analysis::new(&instance, &options).unwrap().components()[0]
            .value(Quantity::MatrixTransient)
            .clone()
    };
    assert_eq!(transient(), Number::from(2000).into());
    interrupt.raise();
    let cut_short = transient();
    assert!(
        cut_short
            .bounds()
            .is_some_and(|(min, max)| *min < 2000.into() && *max >= 2000.into()),
        "{cut_short}"
    );
    let matrix = Matrix::from_instance(&instance).unwrap();
    assert!(matrix.power_until(&9u8.into(), &interrupt).is_err());
    assert!(matrix.otimes_until(&matrix, &interrupt).is_err());
}

/// Big integers and this size take several bands of rows.
#[test]
fn a_product_in_bands_has_every_row() {
    let (size, unit) = (600, BigInt::from(2).pow(130));
    let diagonal = |factor: usize| {
        let mut rows = vec![vec![Number::NEG_INF; size]; size];
        (0..size).for_each(|node| rows[node][node] = (&unit * node * factor).into());
        Matrix::from_numbers(rows).unwrap()
    };
    assert!(diagonal(1).otimes(&diagonal(2)).unwrap() == diagonal(3));
}
