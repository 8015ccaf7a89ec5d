//! The transient and period of the powers of any matrix, and the bases of eigenspaces.

use mpx::{BigRational, Number};
use num_integer::Integer;

use crate::engine::compare::{instance, show};
use crate::engine::random::rounds;
use crate::reference::whole::Recurrence;
use crate::reference::{Reference, power, rational};
use crate::whole::{analyse, exactly, plain, small, truth};

#[test]
fn the_powers_settle_with_the_last_of_their_columns() {
    for mut random in rounds(71, 60) {
        let system = small(&mut random, false);
        let nodes = system.start.len();
        let column = |column: usize| {
            let start = (0..nodes)
                .map(|node| (node == column).then_some(0))
                .collect();
            truth(&Recurrence {
                start,
                ..system.clone()
            })
        };
        let columns: Vec<_> = (0..nodes).map(column).collect();
        let transient = columns.iter().map(|column| column.transient).max().unwrap();
        let period = columns
            .iter()
            .fold(1, |period, column| period.lcm(&column.period));
        let instance = plain(&system);
        let analysis = analyse(&instance);
        assert_eq!(
            analysis.matrix_transient(),
            exactly(transient),
            "{system:?}"
        );
        assert_eq!(analysis.matrix_period(), period.into(), "{system:?}");
    }
}

#[test]
fn the_basis_is_a_column_of_the_star_for_each_critical_component() {
    let mut most = 0;
    for mut random in rounds(72, 100) {
        let system = random.irreducible(6);
        let truth = Reference::new(system.clone());
        let mut closure = truth.normalised().clone();
        (0..closure.len()).for_each(|node| closure[node][node] = Some(rational(0)));
        let star = power(&closure, &rational(6));
        let column = |nodes: Vec<usize>| -> Vec<Number> {
            let column: Vec<BigRational> = star
                .iter()
                .map(|row| row[nodes[0]].clone().unwrap())
                .collect();
            column
                .iter()
                .map(|entry| (entry - column.iter().max().unwrap()).into())
                .collect()
        };
        let basis: Vec<_> = truth
            .critical_components()
            .into_iter()
            .map(column)
            .collect();
        let instance = instance(&system);
        let found: Vec<_> = analyse(&instance).components()[0]
            .eigenvectors()
            .unwrap()
            .collect();
        assert_eq!(found, basis, "{}", show(&system));
        most = most.max(basis.len());
    }
    assert!(most > 1);
}
