//! Karp's algorithm, cycle enumeration and Howard's iteration give the same critical data.

use mpx::{Analysis, Instance, InstanceBuilder, Method, Semiring};

use crate::engine::compare::{check_in, with_method};
use crate::engine::random::{Random, rounds};

const METHODS: [Method; 3] = [Method::Karp, Method::Cycles, Method::Howard];

#[test]
fn each_method_matches_the_reference() {
    for mut random in rounds(30, 50) {
        let shape = random.any_graph(7, 22);
        for system in [random.irreducible(7), random.tied(&shape)] {
            for method in METHODS {
                check_in(&system, Semiring::MaxPlus, &with_method(method));
            }
        }
    }
}

/// A ring, or a chain if it is left open, with `chords` more edges.
fn ring_with_chords(random: &mut Random, nodes: usize, chords: usize) -> Instance {
    let range = random.pick(&[1, 3, 1_000, 1 << 30, i64::MAX]);
    let mut builder = InstanceBuilder::new(nodes);
    for node in usize::from(random.percent(30))..nodes {
        builder.edge(node, (node + 1) % nodes, random.int(-range..=range).into());
    }
    for _ in 0..chords {
        let [tail, head] = [(); 2].map(|()| random.size(0..=nodes - 1));
        builder.edge(tail, head, random.int(-range..=range).into());
    }
    builder.build().unwrap()
}

fn assert_same_critical_data(instance: &Instance, methods: &[Method]) {
    let critical_data = |method| {
        let analysis = Analysis::new(instance, &with_method(method)).unwrap();
        let components = analysis.components().iter().map(|component| {
            let rho_nc = component.value(mpx::Quantity::RhoNc).clone();
            assert!(rho_nc.exact().is_some());
            (rho_nc, component.critical_edges(), component.eigenvector())
        });
        (analysis.cycle_time(), components.collect::<Vec<_>>())
    };
    let first = critical_data(methods[0]);
    for &method in &methods[1..] {
        assert_eq!(critical_data(method), first, "{method:?} on {instance:?}");
    }
}

#[test]
fn all_three_agree_where_cycles_are_few() {
    for mut random in rounds(31, 150) {
        let (nodes, chords) = (random.size(10..=80), random.size(0..=12));
        assert_same_critical_data(&ring_with_chords(&mut random, nodes, chords), &METHODS);
    }
}

#[test]
fn karp_and_howard_agree_where_cycles_are_many() {
    for mut random in rounds(32, 100) {
        let nodes = random.size(10..=120);
        let chords = nodes * random.pick(&[1, 3, 20]);
        let instance = ring_with_chords(&mut random, nodes, chords);
        assert_same_critical_data(&instance, &[Method::Karp, Method::Howard]);
    }
}
