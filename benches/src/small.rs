//! Instances of 6 nodes, beside the naive reference of the tests in plain big rationals.

use std::hint::black_box;
use std::time::Instant;

use mpx::search::internals::{Evaluator, Loaded};
use mpx::{Claim, Instance, Weight};
use num_rational::BigRational;
use rand::RngExt;
use serde_json::{Value, json};

use crate::measure::{Process, duration, fastest, ratio, table};
use crate::reference::{CLAIMS, Entry, QUANTITIES, Reference, System};
use crate::{Setup, graphs};

const NODES: usize = 6;

/// Strongly connected systems with half of all edges, and entries from −20 to 20 over 1, 2 or 3.
fn systems(count: usize) -> Vec<System> {
    let mut random = graphs::generator();
    let mut row = |density: f64| -> Vec<Entry> {
        let mut entry = || {
            let weight = BigRational::new(
                random.random_range(-20..=20).into(),
                random.random_range(1..=3).into(),
            );
            random.random_bool(density).then_some(weight)
        };
        (0..NODES).map(|_| entry()).collect()
    };
    let candidates = std::iter::repeat_with(|| System {
        matrix: (0..NODES).map(|_| row(0.5)).collect(),
        vector: row(1.0),
    });
    candidates
        .filter(|system| {
            system
                .components()
                .first()
                .is_some_and(|nodes| nodes.len() == NODES)
        })
        .take(count)
        .collect()
}

pub fn search(_: &Setup) {
    let columns = [
        "one core",
        "big rationals",
        "times faster",
        "two cores, for each evaluation",
        "times one core",
    ];
    table("One search evaluation of `explorative` at n = 6", &columns);
    let (systems, claim) = (
        systems(1_000),
        Claim::builtin("explorative").expect("a built-in claim"),
    );
    let weights = |row: &Vec<Entry>| {
        row.iter()
            .map(|entry| entry.clone().map_or(Weight::NegInf, Weight::Finite))
            .collect::<Vec<_>>()
    };
    let load = |system: &System| {
        let instance = Instance::from_rows(system.matrix.iter().map(weights).collect::<Vec<_>>());
        Loaded::new(
            &instance
                .and_then(|instance| instance.with_vector(weights(&system.vector)))
                .ok()?,
        )
    };
    let loaded: Vec<Loaded> = systems
        .iter()
        .map(|system| load(system).expect("the search takes it"))
        .collect();
    let naive = |system: &System| Reference::new(system.clone()).claim("explorative");
    let mut evaluator = Evaluator::new(claim, NODES);
    for (system, loaded) in systems.iter().zip(&loaded) {
        let (ours, theirs) = (
            evaluator.evaluate(loaded).expect("six nodes"),
            naive(system),
        );
        assert_eq!(
            (ours.lhs.to_string(), ours.rhs.to_string()),
            (theirs.lhs.to_string(), theirs.rhs.to_string())
        );
    }
    const ROUNDS: usize = 20;
    let rounds = || {
        let mut evaluator = Evaluator::new(claim, NODES);
        loaded
            .iter()
            .cycle()
            .take(ROUNDS * loaded.len())
            .for_each(|loaded| drop(black_box(evaluator.evaluate(loaded))));
    };
    // In turn, so that a slow spell of the machine falls on both.
    let (mut one, mut two) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..3 {
        one = one.min(fastest(rounds) / (ROUNDS * loaded.len()) as f64);
        two = two.min(fastest(|| rayon::join(rounds, rounds)) / (2 * ROUNDS * loaded.len()) as f64);
    }
    let slow = fastest(|| systems.iter().map(naive).collect::<Vec<_>>()) / systems.len() as f64;
    let (gain, scaling) = (
        ratio(slow / one, slow >= 50.0 * one),
        ratio(one / two, one >= 1.8 * two),
    );
    println!(
        "| {} | {} | {gain} | {} | {scaling} |",
        duration(one),
        duration(slow),
        duration(two)
    );
}

pub fn many(setup: &Setup) {
    let columns = [
        "mpx process",
        "memory",
        "reference, one core",
        "times faster",
    ];
    table(
        "All quantities and claims of 10,000 instances of 6 nodes",
        &columns,
    );
    let systems = systems(10_000);
    let row = |row: &Vec<Entry>| {
        row.iter()
            .map(|entry| entry.as_ref().map(BigRational::to_string))
            .collect::<Vec<_>>()
    };
    let line = |system: &System| {
        format!(
            "{}\n",
            json!({"matrix": system.matrix.iter().map(row).collect::<Vec<_>>(), "vector": row(&system.vector)})
        )
    };
    let file = setup.scratch("many.json");
    std::fs::write(&file, systems.iter().map(line).collect::<String>())
        .expect("the scratch folder is writable");
    let ours = Process::measure(setup.exact(&file, ""));
    assert_eq!(ours.output.lines().count(), systems.len());
    let mut slow = 0.0;
    for (system, line) in systems.iter().zip(ours.output.lines()) {
        let start = Instant::now();
        let truth = Reference::new(system.clone());
        let (values, claims) = (
            QUANTITIES.map(|name| truth.value(name)),
            CLAIMS.map(|id| truth.claim(id)),
        );
        slow += start.elapsed().as_secs_f64();
        let report: Value = serde_json::from_str(line).expect("a line of JSON");
        let component = &report["components"][0];
        for (name, reported) in component["values"].as_object().expect("values") {
            let index = QUANTITIES
                .iter()
                .position(|known| known == name)
                .expect("a known quantity");
            assert_eq!(*reported, values[index].to_string(), "{name} of {system:?}");
        }
        for (id, verdict) in CLAIMS.iter().zip(claims) {
            assert_eq!(
                component["claims"][id]["status"], verdict.status,
                "{id} of {system:?}"
            );
        }
    }
    let gain = ratio(slow / ours.seconds, slow >= 20.0 * ours.seconds);
    println!(
        "| {} | {:.1} MB | {} | {gain} |",
        duration(ours.seconds),
        ours.megabytes,
        duration(slow)
    );
}
