//! The engine and the checker agree on random systems: reducible ones, with ties, fractions, −∞ and huge transients.

use mpx::check::{self, Outcome, Settings};
use mpx::timing::{Arc, EventGraph, Timing};
use mpx::{
    Analysis, BigInt, BigRational, Expect, ExpectComponent, Instance, InstanceBuilder, Interrupt,
    Options, Quantity, Weight,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

type Edges = Vec<(usize, usize, BigRational)>;

fn system(random: &mut Random) -> (Edges, Vec<Weight>) {
    let nodes = random.random_range(1..=9);
    let (span, denominator) = (
        [1, 3, 50][random.random_range(0..3)],
        random.random_range(1..=3),
    );
    let light = BigInt::from(10).pow([0, 2, 5, 18, 30][random.random_range(0..5)]);
    let number = |random: &mut Random| {
        let drop = &light * u8::from(random.random_ratio(1, 4));
        BigRational::new(random.random_range(0..=span) - drop, denominator.into())
    };
    let count = random.random_range(nodes..=3 * nodes);
    let edges = (0..count)
        .map(|_| {
            (
                random.random_range(0..nodes),
                random.random_range(0..nodes),
                number(random),
            )
        })
        .collect();
    let gaps = random.random_range(0..3);
    let entry = |_| {
        if random.random_ratio(gaps, 3) {
            Weight::NegInf
        } else {
            Weight::Finite(number(random))
        }
    };
    (edges, (0..nodes).map(entry).collect())
}

fn matrix(edges: Edges, vector: Vec<Weight>) -> Instance {
    let mut builder = InstanceBuilder::new(vector.len());
    for (from, to, weight) in edges {
        builder.edge(from, to, weight.into());
    }
    builder.build().unwrap().with_vector(vector).unwrap()
}

fn rounds() -> impl Iterator<Item = (u64, Random)> {
    let count = std::env::var("MPX_CHECK_ROUNDS").map_or(400, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, Random::seed_from_u64(seed)))
}

#[test]
fn random_matrices_are_confirmed() {
    for (seed, mut random) in rounds() {
        let (edges, vector) = system(&mut random);
        let instance = matrix(edges, vector);
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        let result = check::matrix(&analysis, &Settings::default()).unwrap();
        assert_eq!(
            result.outcome(),
            Outcome::Confirmed,
            "seed {seed}:\n{result}"
        );
    }
}

#[test]
fn every_quantity_of_small_matrices_is_confirmed() {
    let mut confirmed = std::collections::BTreeSet::new();
    for (seed, mut random) in rounds().take(150) {
        let (edges, vector) = system(&mut random);
        let instance = matrix(edges, vector);
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        let mut expect = Expect::default();
        for component in analysis.components() {
            let known = |&quantity| Some((quantity, component.value(quantity).exact()?.clone()));
            let mut part = ExpectComponent::default();
            part.values = Quantity::ALL.iter().filter_map(known).collect();
            expect.components.push(part);
        }
        let mut settings = Settings::default();
        settings.budget = 1_000_000_000;
        let result = check::matrix(&analysis, &settings)
            .unwrap()
            .with_expect(&expect, &analysis);
        assert_ne!(result.outcome(), Outcome::Refuted, "seed {seed}:\n{result}");
        for part in serde_json::to_value(&result).unwrap()["components"]
            .as_array()
            .unwrap()
        {
            for (name, item) in part["checks"].as_object().unwrap() {
                // `mu` alone takes a step for each power up to the transient.
                assert!(
                    item["status"] == "confirmed" || name.starts_with("mu"),
                    "seed {seed}:\n{result}"
                );
                confirmed.extend((item["status"] == "confirmed").then(|| name.clone()));
            }
        }
    }
    assert!(
        Quantity::ALL
            .iter()
            .all(|quantity| confirmed.contains(quantity.name()))
    );
}

#[test]
fn random_event_graphs_are_confirmed() {
    let mut live = 0;
    for (seed, mut random) in rounds() {
        let (edges, vector) = system(&mut random);
        let arc = |(from, to, delay)| {
            Arc::new(
                from,
                to,
                delay,
                [0, 1, 1, 1, 2, 2, 3, 7][random.random_range(0..8)],
            )
        };
        let graph = EventGraph::new(vector.len(), edges.into_iter().map(arc)).unwrap();
        let timing = Timing::new(graph.with_vector(vector).unwrap(), &Options::default());
        live += usize::from(timing.deadlock().is_none());
        let result = check::event_graph(&timing, &Settings::default()).unwrap();
        assert_eq!(
            result.outcome(),
            Outcome::Confirmed,
            "seed {seed}:\n{result}"
        );
    }
    assert!(live > rounds().count() / 2 && live < rounds().count());
}

#[test]
fn an_interrupt_leaves_values_unchecked() {
    let graph = EventGraph::new(2, [Arc::new(0, 1, 1, 100_000), Arc::new(1, 0, 2, 1)]).unwrap();
    let (mut settings, interrupt) = (Settings::default(), Interrupt::default());
    interrupt.raise();
    settings.interrupt = Some(interrupt);
    let result = check::event_graph(&Timing::new(graph, &Options::default()), &settings).unwrap();
    assert_eq!(result.outcome(), Outcome::NotChecked);
}
