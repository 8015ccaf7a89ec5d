//! Heaviest walks of every length, against stepping and against the powers of the matrix.

use mpx::models::Family;
use mpx::walks::{WalksFrom, states};
use mpx::{BigInt, BigRational, BigUint, InstanceBuilder, Number, Options};

use crate::paper::support::*;
use crate::reference::{self, Entry, Extended, Reference, System};

/// The nodes on cycles whose mean is the largest that `from` reaches.
fn critical_for(system: &System, from: usize) -> Vec<usize> {
    let (rate, tables) = (
        system.cycle_time()[from].clone(),
        reachability(&system.matrix, system.vector.len()),
    );
    let mut critical = Vec::new();
    for nodes in system.components() {
        let truth = Reference::new(system.restricted_to(&nodes));
        if truth.value("rho") == rate && tables.iter().any(|table| table[from][nodes[0]]) {
            critical.extend(
                truth
                    .critical_components()
                    .concat()
                    .iter()
                    .map(|&place| nodes[place]),
            );
        }
    }
    critical
}

#[test]
fn a_heaviest_walk_has_the_value_and_passes_a_critical_node_if_any_does() {
    let (mut rng, mut long_and_free) = (rng(80), 0);
    for round in 0..400 {
        let mut system = any_system(&mut rng, 6);
        if round % 2 == 1 {
            // A loop at the start that is a little lighter than the best cycle.
            if let Extended::Finite(rate) = &system.cycle_time()[0] {
                system.matrix[0][0] = Some(rate - reference::rational(1) / reference::rational(50));
            }
        }
        // Large differences in v keep the walks away from the critical nodes for long.
        system
            .vector
            .iter_mut()
            .flatten()
            .for_each(|entry| *entry *= reference::rational(1 + round % 4 * 60));
        let (critical, orbit) = (
            critical_for(&system, 0),
            orbit(&system.matrix, &system.vector, 80),
        );
        let (instance, nodes) = (instance(&system), 0..system.vector.len());
        let walks = WalksFrom::new(&instance, 0).unwrap();
        // The best weights of the walks that pass a critical node.
        let mut through: Vec<Entry> = vec![None; nodes.len()];
        for (length, state) in orbit.iter().enumerate() {
            through = reference::apply(&system.matrix, &through);
            critical
                .iter()
                .for_each(|&node| through[node] = state[node].clone());
            if (10..60).contains(&length) {
                continue;
            }
            let Some(walk) = walks.heaviest(&length.into()).unwrap() else {
                assert_eq!(state[0], None);
                continue;
            };
            let plain = walk.to_walk().unwrap();
            assert_eq!((plain.start(), plain.length()), (0, length));
            assert_eq!(
                Some(
                    edge_weight(&system.matrix, &plain)
                        + system.vector[plain.end()].clone().unwrap()
                ),
                state[0]
            );
            assert_eq!(walk.weight(&instance).unwrap(), number(&state[0]));
            assert_eq!(
                walks.critical_node(&walk).is_some(),
                through[0] == state[0],
                "{system:?} {length}"
            );
            long_and_free += usize::from(length > 64 && through[0] != state[0]);
        }
    }
    assert!(long_and_free > 100, "{long_and_free}");
}

#[test]
fn a_walk_of_huge_length_has_the_value_that_the_power_gives() {
    let mut rng = rng(81);
    for round in 0..60u32 {
        let mut system = any_system(&mut rng, 4);
        // With these entries the transient is near the length, on either side.
        let large = BigRational::from(BigInt::from(10).pow(28 + round % 4));
        system
            .vector
            .iter_mut()
            .flatten()
            .for_each(|entry| *entry *= &large);
        let length = BigUint::from(10u8).pow(30) + round;
        let state = reference::apply(
            &reference::power(&system.matrix, &BigInt::from(length.clone()).into()),
            &system.vector,
        );
        let instance = instance(&system);
        for (from, entry) in state.iter().enumerate() {
            let walk = WalksFrom::new(&instance, from)
                .unwrap()
                .heaviest(&length)
                .unwrap();
            assert_eq!(
                walk.as_ref()
                    .map_or(Number::NEG_INF, |walk| walk.weight(&instance).unwrap()),
                number(entry)
            );
            assert!(
                walk.is_none_or(|walk| walk.length() == length && walk.prefix().start() == from)
            );
        }
    }
}

#[test]
fn a_length_below_the_shortest_walk_of_its_residue_is_followed_edge_by_edge() {
    let wielandt = Family::Wielandt.instance(12, 0).unwrap();
    let walks = WalksFrom::new(&wielandt, 11).unwrap();
    for (length, state) in states(&wielandt).enumerate().take(130) {
        assert_eq!(
            walks
                .heaviest(&length.into())
                .unwrap()
                .unwrap()
                .weight(&wielandt)
                .unwrap(),
            state[11]
        );
    }
}

#[test]
fn a_long_path_can_beat_every_cycle() {
    // From node 0, a loop of weight 0, or a path of 100 edges of weight 1 with nothing after it.
    let mut builder = InstanceBuilder::new(102);
    builder.edge(0, 101, 0.into()).edge(101, 101, 0.into());
    for node in 0..100 {
        builder.edge(node, node + 1, 1.into());
    }
    let instance = builder.build().unwrap();
    let walks = WalksFrom::new(&instance, 0).unwrap();
    let value = |length: u8| {
        walks
            .heaviest(&length.into())
            .unwrap()
            .unwrap()
            .weight(&instance)
            .unwrap()
    };
    assert_eq!(
        [value(99), value(100), value(101)],
        [99.into(), 100.into(), 0.into()]
    );
}

#[test]
fn large_sparse_graphs_give_walks_of_huge_length() {
    let length = BigUint::from(10u8).pow(30);
    for (family, nodes) in [(Family::RandomSparse, 20_000), (Family::PrimeCycles, 1000)] {
        let instance = family.instance(nodes, 1).unwrap();
        let walk = WalksFrom::new(&instance, nodes - 1)
            .unwrap()
            .heaviest(&length)
            .unwrap()
            .unwrap();
        let state = instance.state_at(&length, &Options::default()).unwrap();
        assert_eq!(walk.weight(&instance).unwrap(), state[nodes - 1]);
        assert_eq!(walk.length(), length);
    }
    // A whole number of turns, each of weight 1.
    let ring = Family::Ring.instance(50_000, 0).unwrap();
    let walk = WalksFrom::new(&ring, 7)
        .unwrap()
        .heaviest(&length)
        .unwrap()
        .unwrap();
    assert_eq!(
        walk.weight(&ring).unwrap(),
        BigInt::from(length / 50_000u32).into()
    );
}
