//! Transients too long to step through. Once x(n + q) = x(n) holds it holds for ever, so a claimed
//! transient T is proved by two powers of the matrix: the equation holds at T and fails at T − 1.
//! The same goes for the onset.

use mpx::{Analysis, BigRational, Options, Quantity};

use crate::engine::compare::{exact, instance, number, show};
use crate::engine::random::rounds;
use crate::reference::{Entry, Matrix, Reference, System, apply, power, product, rational};

/// Whether `settled` holds for the power `time` of `matrix`, and not for the one before.
fn first_holds_at(time: &BigRational, matrix: &Matrix, settled: impl Fn(&Matrix) -> bool) -> bool {
    if *time == rational(0) {
        return settled(&power(matrix, time));
    }
    let before = power(matrix, &(time - rational(1)));
    !settled(&before) && settled(&product(matrix, &before))
}

fn largest_difference_in_a_row(matrix: &Matrix) -> BigRational {
    let difference = |row: &Vec<Entry>| {
        row.iter().flatten().max().unwrap() - row.iter().flatten().min().unwrap()
    };
    matrix.iter().map(difference).max().unwrap()
}

/// Proves the engine's dynamic quantities, and returns the transient.
fn certify(system: &System) -> BigRational {
    let (instance, truth) = (instance(system), Reference::new(system.clone()));
    let analysis = Analysis::new(&instance, &Options::default()).unwrap();
    let found = |quantity| exact(&analysis, quantity).to_rational().unwrap();
    let context = show(system);
    let (level, start, n) = (truth.normalised(), &system.vector, system.vector.len());
    let cyclicity: i64 = truth.value("cyc_c").to_string().parse().unwrap();
    let turn = power(level, &rational(cyclicity));
    let periodic = |power: &Matrix, start: &[Entry]| {
        let state = apply(power, start);
        apply(&turn, &state) == state
    };

    let transient = found(Quantity::Transient);
    assert!(
        first_holds_at(&transient, level, |power| periodic(power, start)),
        "transient of {context}"
    );
    let state = apply(&power(level, &transient), start);
    let period = (1..=cyclicity)
        .map(rational)
        .find(|q| apply(&power(level, q), &state) == state);
    assert_eq!(Some(found(Quantity::Period)), period, "period of {context}");

    let matrix_transient = found(Quantity::MatrixTransient);
    let repeats = |power: &Matrix| product(&turn, power) == *power;
    assert!(
        first_holds_at(&matrix_transient, level, repeats),
        "matrix_transient of {context}"
    );

    // A second copy of the nodes holds the walks that have yet to pass a critical node.
    let critical = truth.critical_components().concat();
    let absent = vec![None; n];
    let row = |i: usize| match i < n || critical.contains(&(i - n)) {
        true => [&level[i % n][..], &absent].concat(),
        false => [&absent[..], &level[i - n]].concat(),
    };
    let doubled: Matrix = (0..2 * n).map(row).collect();
    let through = (0..n).map(|i| start[i].clone().filter(|_| critical.contains(&i)));
    let both: Vec<Entry> = start.iter().cloned().chain(through).collect();
    let copies_agree = |power: &Matrix| {
        let state = apply(power, &both);
        state[..n] == state[n..]
    };
    assert!(
        first_holds_at(&found(Quantity::Onset), &doubled, copies_agree),
        "onset of {context}"
    );

    let mu = found(Quantity::Mu);
    for time in [
        found(Quantity::Bms),
        found(Quantity::Bms) + matrix_transient,
    ] {
        assert!(
            largest_difference_in_a_row(&power(level, &time)) <= mu,
            "mu of {context}"
        );
    }
    let peak = |j| Vec::from_iter((0..n).map(|k| Some(if k == j { rational(0) } else { -&mu })));
    let all_periodic = |power: &Matrix| (0..n).all(|j| periodic(power, &peak(j)));
    assert!(
        first_holds_at(&found(Quantity::MuTransient), level, all_periodic),
        "mu_transient of {context}"
    );
    transient
}

#[test]
fn far_states_of_any_matrix() {
    for mut random in rounds(51, 80) {
        let far = rational(10).pow(random.pick(&[1, 7, 20]));
        let (nodes, chance) = (random.size(1..=7), random.int(15..=40));
        let shape = random.any_graph(nodes, chance);
        let mut system = match random.percent(60) {
            true => random.near_tie(&shape, &far),
            false => random.rings(3, 3, &far),
        };
        if random.percent(40) {
            random.erase(&mut system.vector);
        }
        let time = far * rational(random.int(0..=12)) + rational(random.int(0..=20));
        let expected = apply(&power(&system.matrix, &time), &system.vector).into_iter();
        let expected: Vec<_> = expected
            .map(|entry| number(&entry.into()).unwrap())
            .collect();
        let found = instance(&system).state_at(time.numer().magnitude(), &Options::default());
        assert_eq!(found.unwrap(), expected, "x({time}) of {}", show(&system));
    }
}

#[test]
fn near_ties_of_every_size() {
    let mut long = 0;
    for mut random in rounds(50, 60) {
        let far = rational(10).pow(random.pick(&[3, 4, 6, 8, 9, 12, 18, 19, 30, 38]));
        let shape = match random.int(0..=2) {
            0 => random.dense_graph(2..=4),
            1 => random.imprimitive_graph(4..=7),
            _ => random.sparse_graph(2..=6),
        };
        let mut system = match random.percent(40) {
            true => random.near_tie(&shape, &far),
            false => random.rings(3, 3, &far),
        };
        if random.percent(20) {
            random.erase(&mut system.vector);
        }
        long += usize::from(certify(&system) > rational(1_000_000));
    }
    assert!(long >= 5, "only {long} transients were long");
}
