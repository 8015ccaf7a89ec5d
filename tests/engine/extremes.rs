//! Instances far beyond the reference, with values derived by hand.

use mpx::{Analysis, BigRational, Instance, InstanceBuilder, Options, Quantity, Weight};

use crate::engine::compare::{exact, instance};
use crate::engine::random::rounds;
use crate::reference::{System, rational};

fn assert_values(instance: &Instance, expected: &[(Quantity, BigRational)]) {
    let analysis = Analysis::new(instance, &Options::default()).unwrap();
    for (quantity, value) in expected {
        assert_eq!(
            exact(&analysis, *quantity),
            value.clone().into(),
            "{quantity}"
        );
    }
}

fn assert_counts(instance: &Instance, expected: &[(Quantity, i64)]) {
    let expected: Vec<_> = expected
        .iter()
        .map(|&(name, n)| (name, rational(n)))
        .collect();
    assert_values(instance, &expected);
}

fn complete(nodes: usize, mut weight: impl FnMut(usize, usize) -> i64) -> Instance {
    let rows = (0..nodes).map(|i| Vec::from_iter((0..nodes).map(|j| Weight::from(weight(i, j)))));
    Instance::from_rows(Vec::from_iter(rows)).unwrap()
}

/// Node 2 loses 1 a step on its loop, or `far` once by leaving it, or twice that by coming back too.
#[test]
fn a_transient_of_thirty_and_of_sixty_digits() {
    for digits in [30, 60] {
        let far = rational(10).pow(digits);
        let system = System::parse(&format!("0 -{far}; -{far} -1"), "");
        assert_values(
            &instance(&system),
            &[
                (Quantity::Transient, far.clone()),
                (Quantity::Onset, far.clone()),
                (Quantity::Mu, far.clone()),
                (Quantity::MatrixTransient, &far * rational(2)),
                (Quantity::Period, rational(1)),
            ],
        );
    }
}

/// The light edges never count, so each cycle just rotates its part of the vector.
#[test]
fn cycles_of_prime_lengths_multiply_their_periods() {
    let lengths = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    let mut builder = InstanceBuilder::new(100);
    let mut vector = vec![Weight::from(-1); 100];
    let mut first = 0;
    for length in lengths {
        for step in 0..length {
            builder.edge(first + step, first + (step + 1) % length, 0.into());
        }
        builder.edge(first, (first + length) % 100, (-1_000_000).into());
        vector[first] = 0.into();
        first += length;
    }
    let flat = builder.build().unwrap();
    assert_counts(
        &flat,
        &[(Quantity::Period, 1), (Quantity::CycC, 223_092_870)],
    );
    assert_counts(
        &flat.with_vector(vector).unwrap(),
        &[(Quantity::Period, 223_092_870), (Quantity::Transient, 0)],
    );
}

/// Only the first loop is critical. The cycle 1 → 2 → 1 has the next mean, and a free loop the least loss.
#[test]
fn hard_quantities_are_exact_on_a_complete_graph_of_twenty_nodes() {
    let weight = |i, j| match (i, j) {
        (0, 0 | 1) => 0,
        _ if i == j => -3,
        _ => -4,
    };
    assert_counts(
        &complete(20, weight),
        &[
            (Quantity::Cd, 19),
            (Quantity::Cr, 20),
            (Quantity::CdNc, 18),
            (Quantity::CrNc, 19),
            (Quantity::CrC, 1),
            (Quantity::P, 232_792_560),
            (Quantity::Rho1, -2),
            (Quantity::F, 3),
        ],
    );
}

/// All edges weigh 0 but one of −20. The best cycle through that edge passes all nodes.
#[test]
fn the_second_mean_needs_a_hamiltonian_cycle() {
    assert_counts(
        &complete(20, |i, j| if (i, j) == (3, 11) { -20 } else { 0 }),
        &[(Quantity::Rho1, -1), (Quantity::F, 20), (Quantity::CrC, 20)],
    );
}

/// No search can stop early here: paths and cycles alternate between sides of 8 and 12 nodes.
#[test]
fn an_unbalanced_bipartite_graph_has_no_long_path() {
    let mut builder = InstanceBuilder::new(20);
    for (i, j) in (0..8).flat_map(|i| (8..20).map(move |j| (i, j))) {
        builder.edge(i, j, 0.into()).edge(j, i, 0.into());
    }
    assert_counts(
        &builder.build().unwrap(),
        &[
            (Quantity::Cd, 16),
            (Quantity::Cr, 16),
            (Quantity::CrC, 16),
            (Quantity::P, 1_680),
        ],
    );
}

/// A loop of 0 at node 1 and one of −1 at node 2, with every other edge −100 or lighter.
#[test]
fn a_complete_graph_of_forty_nodes() {
    for mut random in rounds(60, 1) {
        let weight = |i, j| match (i, j) {
            (0, 0) => 0,
            (1, 1) => -1,
            (1, 0) => -100,
            (_, 0) => -101,
            _ => random.int(-900..=-200),
        };
        assert_counts(
            &complete(40, weight),
            &[
                (Quantity::Rho, 0),
                (Quantity::RhoNc, -1),
                (Quantity::Transient, 100),
                (Quantity::Period, 1),
            ],
        );
    }
}

/// Wielandt's graph is a ring with one chord that skips a node. Its exponent is (N − 1)² + 1.
#[test]
fn a_wielandt_graph_of_fifty_nodes() {
    let mut builder = InstanceBuilder::new(50);
    for node in 0..50 {
        builder.edge(node, (node + 1) % 50, 0.into());
    }
    builder.edge(48, 0, 0.into());
    assert_counts(
        &builder.build().unwrap(),
        &[
            (Quantity::Ep, 2_402),
            (Quantity::EpC, 2_402),
            (Quantity::MatrixTransient, 2_402),
            (Quantity::P, 2_450),
            (Quantity::Girth, 49),
        ],
    );
}
