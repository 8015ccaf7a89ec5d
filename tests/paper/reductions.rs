//! The path split, both reductions, the zero-sum lemma and Theorem 7.

use std::collections::BTreeSet;
use std::num::NonZeroU64;

use mpx::walks::{CycleKind, LongWalk, Walk, WalksFrom, cycles, zero_sum_subset};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::paper::support::*;
use crate::reference::{Extended, rational};

fn any_nodes(rng: &mut Rng, most_edges: usize) -> Walk {
    let (nodes, length) = (rng.random_range(1..=5), rng.random_range(0..=most_edges));
    Walk::new((0..=length).map(|_| rng.random_range(0..nodes)).collect()).unwrap()
}

#[test]
fn lemma_1_a_walk_splits_round_a_cycle() {
    let mut rng = rng(1);
    for _ in 0..2000 {
        let walk = any_nodes(&mut rng, 8);
        let (before, cycle, after) = walk.split();
        assert_eq!(
            [before.nodes(), &cycle.nodes()[1..], &after.nodes()[1..]].concat(),
            walk.nodes()
        );
        assert_eq!(
            [cycle.start(), cycle.end(), after.start()],
            [before.end(); 3]
        );
        assert!(all_differ(&cycle.nodes()[1..]));
        assert_eq!(cycle.length() == 0, all_differ(walk.nodes()));
    }
}

#[test]
fn simp_is_the_limit_of_the_split() {
    let mut rng = rng(2);
    for _ in 0..2000 {
        let walk = any_nodes(&mut rng, 20);
        let limit = (0..walk.length()).fold(walk.clone(), |walk, _| {
            let (before, _, after) = walk.split();
            Walk::new([before.nodes(), &after.nodes()[1..]].concat()).unwrap()
        });
        assert_eq!(walk.simple_part(), limit);
        assert!(all_differ(limit.nodes()));
    }
}

#[test]
fn lemma_12_simp_of_a_free_walk_loses_at_most_rho_nc_for_each_edge() {
    let (mut rng, mut shortened) = (rng(12), 0);
    for case in irreducible(12, 500, 6) {
        for from in (0..case.nodes).filter(|&node| !case.is_critical(node)) {
            let walk = walk_within(&mut rng, &case.system.matrix, from, 12, |node| {
                !case.is_critical(node)
            });
            let simple = walk.simple_part();
            let Extended::Finite(rate) = case.truth.value("rho_nc") else {
                assert_eq!(simple, walk);
                continue;
            };
            let removed = rational((walk.length() - simple.length()) as i64);
            let bound = simple
                .weight(&case.instance)
                .unwrap()
                .to_rational()
                .unwrap()
                + rate * removed;
            assert!(walk.weight(&case.instance).unwrap() <= bound.into());
            shortened += usize::from(simple != walk);
        }
    }
    assert!(shortened > 100);
}

#[test]
fn lemma_19_some_of_d_numbers_sum_to_a_multiple_of_d() {
    let mut rng = rng(19);
    for modulus in (1..=12u64).cycle().take(2000) {
        let numbers: Vec<i64> = (0..modulus)
            .map(|_| rng.random::<i64>() >> rng.random_range(0..64))
            .collect();
        let subset = zero_sum_subset(&numbers, NonZeroU64::new(modulus).unwrap()).unwrap();
        assert!(!subset.is_empty());
        assert_eq!(
            numbers[subset]
                .iter()
                .map(|&number| i128::from(number))
                .sum::<i128>()
                % i128::from(modulus),
            0
        );
    }
    assert_eq!(zero_sum_subset(&[1, 1], NonZeroU64::new(3).unwrap()), None);
}

/// Everything that is left when disjoint cycles are removed.
fn remainders(nodes: &[usize]) -> BTreeSet<Vec<usize>> {
    if nodes.len() == 1 {
        return BTreeSet::from([nodes.to_vec()]);
    }
    let kept = remainders(&nodes[1..])
        .into_iter()
        .map(|rest| [&nodes[..1], &rest].concat());
    let closing =
        (1..nodes.len()).filter(|&end| nodes[end] == nodes[0] && all_differ(&nodes[..end]));
    kept.chain(closing.flat_map(|end| remainders(&nodes[end..])))
        .collect()
}

/// Every `Red_{d,k}` that some choice function gives, by the definition.
fn every_reduction(nodes: &[usize], modulus: usize, keep: usize) -> BTreeSet<Vec<usize>> {
    let mut allowed = remainders(nodes);
    allowed
        .retain(|rest| rest.contains(&keep) && (nodes.len() - rest.len()).is_multiple_of(modulus));
    let least = allowed.iter().map(Vec::len).min().unwrap();
    if least == nodes.len() {
        return allowed;
    }
    allowed
        .iter()
        .filter(|rest| rest.len() == least)
        .flat_map(|rest| every_reduction(rest, modulus, keep))
        .collect()
}

#[test]
fn red_is_one_that_the_definition_allows() {
    let mut rng = rng(53);
    for _ in 0..1500 {
        let (walk, modulus) = (any_nodes(&mut rng, 13), rng.random_range(1..=5));
        let keep = *walk.nodes().choose(&mut rng).unwrap();
        let reduced = walk.reduce(modulus, keep).unwrap();
        assert!(
            every_reduction(walk.nodes(), modulus, keep).contains(reduced.nodes()),
            "{walk:?} {modulus} {keep}"
        );
    }
}

#[test]
fn red_of_a_folded_walk_is_one_that_the_definition_allows() {
    let mut rng = rng(54);
    for _ in 0..300 {
        let turn: Vec<usize> = (0..rng.random_range(1..=3)).collect();
        let (before, after) = (any_nodes(&mut rng, 3), any_nodes(&mut rng, 3));
        let walk = Walk::new(
            [
                before.nodes(),
                &turn.repeat(rng.random_range(0..16)),
                after.nodes(),
            ]
            .concat(),
        )
        .unwrap();
        let folded = LongWalk::from(walk.clone());
        assert_eq!(folded.to_walk().unwrap(), walk);
        assert!(folded.prefix().length() + folded.suffix().length() <= 14);
        let (modulus, keep) = (
            rng.random_range(1..=4),
            *walk.nodes().choose(&mut rng).unwrap(),
        );
        assert_eq!(
            folded.reduce(modulus, keep).unwrap(),
            walk.reduce(modulus, keep).unwrap(),
            "{walk:?} {modulus} {keep}"
        );
    }
}

#[test]
fn red_takes_a_large_modulus_when_the_cycles_are_long() {
    // A cycle of 4999 edges and three of 5000, which alone can go.
    let turn = |length: usize| (0..length).collect::<Vec<_>>();
    let walk = Walk::new([turn(4999), turn(5000).repeat(3), vec![0]].concat()).unwrap();
    assert_eq!(
        walk.reduce(5000, 0).unwrap().nodes(),
        [turn(4999), vec![0]].concat()
    );
}

#[test]
fn lemma_20_bounds_the_length_of_red() {
    let (mut rng, mut tight) = (rng(20), 0);
    for case in irreducible(20, 500, 6) {
        for modulus in 1..=6 {
            let length = rng.random_range(0..80);
            let walk = any_walk(&mut rng, &case, length);
            let keep = *walk.nodes().choose(&mut rng).unwrap();
            let reduced = walk.reduce(modulus, keep).unwrap();
            let bound = (modulus - 1) * case.count("cr") + (modulus + 1) * case.count("cd");
            assert!(reduced.length() <= bound, "{walk:?} {modulus} {keep}");
            assert_eq!((reduced.start(), reduced.end()), (walk.start(), walk.end()));
            assert_eq!(reduced.length() % modulus, walk.length() % modulus);
            assert!(reduced.nodes().contains(&keep) && case.gain(&reduced) >= case.gain(&walk));
            tight += usize::from(reduced.length() == bound && case.nodes > 1);
        }
    }
    assert!(tight > 0);
}

#[test]
fn theorem_7_holds_for_every_critical_cycle() {
    let (mut rng, mut tested) = (rng(7), 0);
    for case in irreducible(77, 400, 6) {
        for cycle in cycles(&case.instance)
            .filter(|cycle| cycle.kind == CycleKind::Critical)
            .take(10)
        {
            let length = case.nodes.pow(2) + rng.random_range(0..12);
            let (walk, modulus) = (any_walk(&mut rng, &case, length), cycle.walk.length());
            let walks = WalksFrom::new(&case.instance, walk.start()).unwrap();
            for &node in cycle
                .walk
                .nodes()
                .iter()
                .filter(|node| walk.nodes().contains(node))
            {
                let short = walks.shorten(&walk.clone().into(), modulus, node).unwrap();
                assert!(
                    short.length() < case.nodes.pow(2),
                    "{:?} {walk:?}",
                    case.system
                );
                assert_eq!((short.start(), short.end()), (walk.start(), walk.end()));
                assert_eq!(short.length() % modulus, walk.length() % modulus);
                assert!(short.nodes().contains(&node) && case.gain(&short) >= case.gain(&walk));
                tested += 1;
            }
        }
    }
    assert!(tested > 1000);
}
