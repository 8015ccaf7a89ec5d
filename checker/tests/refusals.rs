//! The checker confirms values that were derived by hand, and refuses each that is off and each damaged certificate.

use std::collections::BTreeSet;

use mpx_checker::{
    Checked, Effort, Expansion, Int, Potential, Progression, Rates, Refusal, System, verify_orbit,
};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

/// `-inf` and `inf` become `None`.
fn numbers(text: &str) -> Vec<Option<BigRational>> {
    text.split(' ').map(|word| word.parse().ok()).collect()
}

fn matrix(entries: &[(usize, usize, &str)], start: &str) -> System {
    System::of_matrix(
        entries
            .iter()
            .map(|&(i, j, weight)| (i, j, number(weight)))
            .collect(),
        numbers(start),
    )
    .unwrap()
}

/// `c` for confirmed, `W` for a wrong value, `I` for an invalid certificate and `L` for too large.
fn letter<T>(checked: &Checked<T>) -> char {
    match checked {
        Ok(_) => 'c',
        Err(Refusal::Wrong(_)) => 'W',
        Err(Refusal::Invalid(_)) => 'I',
        Err(_) => 'L',
    }
}

/// For each node, each progression as its values and then its gain.
type Table = Vec<Vec<Vec<Option<BigInt>>>>;

fn table(nodes: &[&[&str]]) -> Table {
    let row = |text: &&str| text.split(' ').map(|word| word.parse().ok()).collect();
    nodes
        .iter()
        .map(|list| list.iter().map(row).collect())
        .collect()
}

/// The letters for the transient and the period.
fn orbit(system: &System, from: u32, table: &Table, transient: u128, period: u32) -> String {
    let progression = |row: &Vec<Option<BigInt>>| {
        let mut values: Vec<_> = row
            .iter()
            .map(|value| value.clone().map(Int::from))
            .collect();
        let gain = values.pop().flatten().unwrap();
        Progression::new(values, gain).unwrap()
    };
    let expansion = Expansion {
        from,
        nodes: table
            .iter()
            .map(|list| list.iter().map(progression).collect())
            .collect(),
    };
    let effort = Effort::new(1_000_000, &|| false);
    match verify_orbit(system, &expansion, &transient.into(), &effort) {
        Ok(orbit) => [
            orbit.transient.clone(),
            orbit.period(&BigUint::from(period), &effort),
        ]
        .iter()
        .map(letter)
        .collect(),
        refused => letter(&refused).into(),
    }
}

/// The right values are confirmed, their neighbours are not, and no number or progression of the table can change or go.
fn only_these(system: &System, from: u32, table: &Table, transient: u128, period: u32) {
    assert_eq!(orbit(system, from, table, transient, period), "cc");
    for (wrong_transient, wrong_period) in [
        (transient + 1, period + 1),
        (transient - 1, period - 1),
        (0, 2 * period),
    ] {
        assert_eq!(
            orbit(system, from, table, wrong_transient, wrong_period),
            "WW"
        );
    }
    let refuses = |damaged: Table| {
        assert_eq!(
            orbit(system, from, &damaged, transient, period),
            "I",
            "{damaged:?}"
        )
    };
    refuses(table[1..].to_vec());
    for (node, list) in table.iter().enumerate() {
        for (member, row) in list.iter().enumerate() {
            let mut damaged = table.clone();
            damaged[node].remove(member);
            refuses(damaged);
            for (place, change) in (0..row.len())
                .filter(|&place| row[place].is_some())
                .flat_map(|place| [(place, 1), (place, -1)])
            {
                let mut damaged = table.clone();
                *damaged[node][member][place].as_mut().unwrap() += change;
                refuses(damaged);
            }
        }
    }
}

#[test]
fn an_overtaking_at_any_distance() {
    // x_0(n) = max(0, n − 1 − D) and x_1(n) = n.
    for distance in [1000, i64::MAX as u128, 10_u128.pow(30)] {
        let system = matrix(
            &[(0, 0, "0"), (0, 1, &format!("-{distance}")), (1, 1, "1")],
            "0 0",
        );
        only_these(
            &system,
            1,
            &table(&[&["0 0", &format!("-{distance} 1")], &["1 1"]]),
            distance + 1,
            1,
        );
    }
}

#[test]
fn a_state_that_repeats_for_a_while_is_no_proof() {
    let system = matrix(&[(0, 0, "0"), (0, 1, "-1000"), (1, 1, "1")], "0 0");
    assert_eq!(orbit(&system, 1, &table(&[&["0 0"], &["1 1"]]), 0, 1), "I");
    // This one obeys the recurrence, but is the orbit of another start.
    assert_eq!(
        orbit(&system, 1, &table(&[&["-1000 1"], &["1 1"]]), 0, 1),
        "I"
    );
    // Past the transient the limit is enough, and the earlier times are stepped.
    only_these(&system, 1010, &table(&[&["9 1"], &["1010 1"]]), 1001, 1);
    assert_eq!(
        orbit(&system, u32::MAX, &table(&[&["9 1"], &["1010 1"]]), 1001, 1),
        "L"
    );
}

#[test]
fn a_node_with_two_slopes() {
    // A token circles 1 and 2, gaining 2 a step, and node 3 stays at 0. So x_0(n) is 2(n − 1) − 7 at odd n where that is
    // positive, and otherwise 0. It is last off its slope at n = 3.
    let system = matrix(
        &[
            (0, 1, "-7"),
            (0, 3, "0"),
            (1, 2, "2"),
            (2, 1, "2"),
            (3, 3, "0"),
        ],
        "0 0 -inf 0",
    );
    only_these(
        &system,
        1,
        &table(&[
            &["-7 -inf 4", "0 0"],
            &["-inf 4 4"],
            &["2 -inf 4"],
            &["0 0"],
        ]),
        4,
        2,
    );
}

/// Events 0 and 1 form a cycle of delay 7 with two tokens, and 1 has a loop of ratio 3. Event 2 has no cause.
fn event_graph(tokens: i64) -> System {
    let arcs = [
        (0, 1, "5/2", 0),
        (1, 0, "9/2", tokens),
        (1, 1, "3", 1),
        (2, 0, "0", 1),
    ];
    System::of_event_graph(
        arcs.map(|(from, to, delay, tokens)| (from, to, number(delay), tokens))
            .into(),
        numbers("0 0 0"),
    )
    .unwrap()
}

/// In halves, the ratio is 7, and event 1 comes 5 after event 0.
fn potentials(weight: i64, lead: i64) -> Vec<Potential> {
    let potential = |weight: i64, values: &[i64]| Potential {
        weight: weight.into(),
        tokens: 1.into(),
        values: values.iter().map(|&value| value.into()).collect(),
    };
    vec![potential(weight, &[0, lead]), potential(0, &[0])]
}

#[test]
fn the_times_of_an_event_graph() {
    // In halves, x_0 is 0, 9, 9, 23, 29, 37, 43, … and x_1 is 0, 14, 20, 28, 34, 42, 48, …
    only_these(
        &event_graph(2),
        3,
        &table(&[&["23 29 14"], &["28 34 14"], &["0 0"]]),
        3,
        2,
    );
}

#[test]
fn a_damaged_potential_is_refused() {
    let system = event_graph(2);
    let verify = |potentials| letter(&Rates::verify(&system, potentials));
    assert_eq!(verify(potentials(7, 5)), 'c');
    for (weight, lead) in [(6, 5), (8, 5), (7, 4), (7, 6)] {
        assert_eq!(verify(potentials(weight, lead)), 'I');
    }
    let damages: [fn(&mut Vec<Potential>); 3] = [
        |all| all.truncate(1),
        |all| all[0].values.truncate(1),
        |all| all[1].tokens = 0.into(),
    ];
    for damage in damages {
        let mut damaged = potentials(7, 5);
        damage(&mut damaged);
        assert_eq!(verify(damaged), 'I');
    }
}

#[test]
fn each_wrong_rate_is_refused() {
    let (system, effort) = (event_graph(2), Effort::new(1_000_000, &|| false));
    let rates = Rates::verify(&system, potentials(7, 5)).unwrap();
    let letters = |texts: &[&str], check: &dyn Fn(&[Option<BigRational>]) -> Checked| -> String {
        texts
            .iter()
            .map(|text| letter(&check(&numbers(text))))
            .collect()
    };
    assert_eq!(
        letters(&["7/2", "9/2", "3", "-inf"], &|rho| rates
            .rho(rho[0].as_ref())),
        "cWWW"
    );
    assert_eq!(
        letters(&["2/7", "7/2", "inf"], &|rate| rates
            .throughput(rate[0].as_ref())),
        "cWW"
    );
    assert_eq!(
        letters(
            &["7/2 7/2 0", "7/2 7/2 7/2", "7/2 3 0", "7/2 7/2"],
            &|times| rates.cycle_times(times)
        ),
        "cWWW"
    );
    assert_eq!(
        letters(
            &["0 0 1/2 inf", "0 0 3/2 inf", "0 1 1/2 inf", "0 0 1/2 0"],
            &|slack| rates.slack(slack, &effort)
        ),
        "cWWW"
    );

    let critical = |edges: &[(usize, usize)]| {
        letter(&rates.critical_edges(&BTreeSet::from_iter(edges.iter().copied())))
    };
    assert_eq!(
        [
            critical(&[(0, 1), (1, 0)]),
            critical(&[(0, 1)]),
            critical(&[(0, 1), (1, 0), (1, 1)])
        ],
        ['c', 'W', 'W']
    );
    assert_eq!(rates.free_part().node_count(), 1);

    let bottleneck = |events: &[usize], arcs: &[usize], delay, tokens| {
        letter(&rates.bottleneck(events, arcs, &number(delay), &number(tokens)))
    };
    assert_eq!(bottleneck(&[0, 1], &[0, 1], "7", "2"), 'c');
    let wrong = [
        bottleneck(&[0, 1], &[0, 1], "14", "4"),
        bottleneck(&[0, 1, 0, 1], &[0, 1, 0, 1], "14", "4"),
        bottleneck(&[0, 1], &[1, 0], "7", "2"),
        bottleneck(&[1], &[2], "3", "1"),
        bottleneck(&[2], &[], "0", "1"),
        bottleneck(&[9], &[9], "7", "2"),
    ];
    assert_eq!(wrong, ['W'; 6]);
}

#[test]
fn a_deadlock_is_neither_missed_nor_invented() {
    let cycle = Some((&[0, 1][..], &[0, 1][..]));
    let (live, dead) = (event_graph(2), event_graph(0));
    assert_eq!(
        [
            live.deadlock(None),
            live.deadlock(cycle),
            dead.deadlock(None),
            dead.deadlock(cycle)
        ]
        .each_ref()
        .map(letter),
        ['c', 'W', 'W', 'c']
    );
    assert_eq!(letter(&Rates::verify(&dead, potentials(7, 5))), 'I');
}
