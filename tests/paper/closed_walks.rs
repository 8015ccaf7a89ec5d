//! §4 and the start of §7: Brauer's lemma, and walks of given lengths.

use mpx::BigUint;
use mpx::walks::{
    brauer_sum, brauer_threshold, closed_walk, cycles, gcd_generator, walk_near_length,
};
use num_integer::Integer;
use rand::RngExt;

use crate::paper::support::*;

#[test]
fn lemma_13_every_multiple_from_the_threshold_on_is_a_sum() {
    let mut rng = rng(13);
    for _ in 0..300 {
        let factor = rng.random_range(1..=3);
        let generators: Vec<u64> = (0..rng.random_range(1..=4))
            .map(|_| factor * rng.random_range(1..=12))
            .collect();
        let divisor = generators
            .iter()
            .fold(0, |divisor, generator| generator.gcd(&divisor));
        let threshold = brauer_threshold(&generators) as u64;
        let mut is_sum = Vec::new();
        for total in 0..threshold + 40 {
            is_sum.push(
                total == 0
                    || generators
                        .iter()
                        .any(|&part| part <= total && is_sum[(total - part) as usize]),
            );
            let counts = brauer_sum(&generators, total).unwrap();
            let sum = counts.map(|counts| {
                counts
                    .iter()
                    .zip(&generators)
                    .map(|(count, part)| count * part)
                    .sum()
            });
            assert_eq!(sum, is_sum[total as usize].then_some(total));
            assert!(sum.is_some() || total < threshold || total % divisor != 0);
        }
    }
    // For two generators it is Sylvester's number, which is sharp.
    assert_eq!(
        (brauer_threshold(&[5, 7]), brauer_sum(&[5, 7], 23).unwrap()),
        (24, None)
    );
    assert_eq!(brauer_sum(&[u64::MAX - 1, 2], u64::MAX).unwrap(), None);
}

/// Checks that each node has a closed walk of the next multiples of the cyclicity from `first` on.
fn assert_closed_walks_from(case: &Case, first: usize) {
    for node in 0..case.nodes {
        for length in (first..first + 12).filter(|length| length % case.count("cyc") == 0) {
            let walk = closed_walk(&case.instance, node, &length.into())
                .unwrap()
                .unwrap()
                .to_walk()
                .unwrap();
            edge_weight(&case.system.matrix, &walk);
            assert_eq!(
                (walk.start(), walk.end(), walk.length()),
                (node, node, length)
            );
        }
    }
}

#[test]
fn a_closed_walk_is_found_exactly_where_there_is_one() {
    let mut rng = rng(40);
    for _ in 0..300 {
        let system = any_system(&mut rng, 6);
        for (length, table) in reachability(&system.matrix, 14).iter().enumerate() {
            for (node, row) in table.iter().enumerate() {
                assert_eq!(
                    closed_walk(&instance(&system), node, &length.into())
                        .unwrap()
                        .is_some(),
                    row[node]
                );
            }
        }
    }
    let (wielandt, huge) = (
        mpx::models::Family::Wielandt.instance(30, 0).unwrap(),
        BigUint::from(10u8).pow(30),
    );
    let walk = closed_walk(&wielandt, 29, &huge).unwrap().unwrap();
    assert_eq!(
        (walk.length(), walk.weight(&wielandt).unwrap()),
        (huge, 1.into())
    );
}

#[test]
fn lemma_14_denardos_bound_gives_closed_walks() {
    for case in irreducible(14, 200, 7)
        .iter()
        .filter(|case| case.count("cyc") == 1)
    {
        assert_closed_walks_from(
            case,
            case.nodes + case.nodes * case.count("girth") - 2 * case.count("girth"),
        );
    }
}

#[test]
fn lemma_15_the_walks_between_two_nodes_share_a_residue() {
    for case in irreducible(15, 200, 6) {
        let (tables, cyclicity) = (
            reachability(&case.system.matrix, 30),
            case.engine("cyc").to_string().parse::<usize>().unwrap(),
        );
        for (from, to) in (0..case.nodes).flat_map(|from| (0..case.nodes).map(move |to| (from, to)))
        {
            let lengths: Vec<usize> = (0..tables.len())
                .filter(|&length| tables[length][from][to])
                .collect();
            assert_eq!(
                lengths
                    .iter()
                    .fold(0, |divisor, length| (length - lengths[0]).gcd(&divisor)),
                cyclicity
            );
        }
    }
}

#[test]
fn lemma_16_short_closed_walks_generate_the_cyclicity() {
    for case in irreducible(16, 200, 6) {
        let tables = reachability(&case.system.matrix, 2 * case.nodes);
        let closed = |node: usize, length: usize| tables[length][node][node];
        for node in 0..case.nodes {
            let closes = |&length: &usize| closed(node, length);
            let lengths = gcd_generator(&case.instance, node).unwrap();
            assert_eq!(
                lengths
                    .iter()
                    .fold(0, |divisor, length| length.gcd(&divisor)),
                case.count("cyc")
            );
            assert!(
                lengths
                    .iter()
                    .all(|length| (case.count("girth")..2 * case.nodes).contains(length))
            );
            assert!(lengths.iter().all(closes));
            let mut through =
                cycles(&case.instance).filter(|cycle| cycle.walk.nodes().contains(&node));
            assert!(through.all(|cycle| lengths.contains(&cycle.walk.length())));
        }
    }
}

#[test]
fn lemma_17_the_bound_from_brauer_gives_closed_walks() {
    for case in irreducible(17, 300, 7) {
        let (girth, cyclicity) = (case.count("girth"), case.count("cyc"));
        assert_closed_walks_from(
            &case,
            (2 * case.nodes - 1) * girth / cyclicity + cyclicity - 2 * girth,
        );
    }
}

fn lemma_24_start(case: &Case) -> usize {
    case.count("ep") + case.count("cyc") + case.count("cd") - 1
}

#[test]
fn lemma_24_a_walk_falls_short_by_less_than_the_cyclicity() {
    let mut rng = rng(24);
    for case in irreducible(24, 400, 6) {
        for length in (lemma_24_start(&case)..).take(6) {
            let (from, to) = (
                rng.random_range(0..case.nodes),
                rng.random_range(0..case.nodes),
            );
            let walk = walk_near_length(&case.instance, from, to, &length.into())
                .unwrap()
                .unwrap()
                .to_walk()
                .unwrap();
            edge_weight(&case.system.matrix, &walk);
            assert_eq!((walk.start(), walk.end()), (from, to));
            assert!(length - walk.length() < case.count("cyc"));
        }
    }
}

#[test]
fn lemma_25_the_infinite_entries_of_the_powers_repeat() {
    for case in irreducible(25, 200, 6) {
        let matrix = mpx::matrix::Matrix::from_instance(&case.instance).unwrap();
        let pattern = |exponent: usize| {
            let (power, nodes) = (matrix.power(&exponent.into()).unwrap(), case.nodes);
            (0..nodes * nodes)
                .map(|cell| power.entry(cell / nodes, cell % nodes).finite().is_some())
                .collect::<Vec<_>>()
        };
        for length in (lemma_24_start(&case)..).take(3) {
            assert_eq!(pattern(length), pattern(length + case.count("cyc")));
        }
    }
}
