//! The engine and the checker agree on random systems: reducible ones, with ties, fractions, −∞ and huge transients.

use mpx::check::{self, Outcome, Settings};
use mpx::timing::{Arc, EventGraph, Timing};
use mpx::{Analysis, BigInt, BigRational, InstanceBuilder, Interrupt, Options, Weight};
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

fn rounds() -> impl Iterator<Item = (u64, Random)> {
    let count = std::env::var("MPX_CHECK_ROUNDS").map_or(400, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, Random::seed_from_u64(seed)))
}

#[test]
fn random_matrices_are_confirmed() {
    for (seed, mut random) in rounds() {
        let (edges, vector) = system(&mut random);
        let mut builder = InstanceBuilder::new(vector.len());
        for (from, to, weight) in edges {
            builder.edge(from, to, weight.into());
        }
        let instance = builder.build().unwrap().with_vector(vector).unwrap();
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
