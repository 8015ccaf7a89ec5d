//! The quick evaluator against the exact engine, with which it shares no algorithm's code.

use super::*;
use crate::analysis::Options;
use crate::claims::Claim;
use crate::search::judge::{Effort, Judge};
use crate::search::random::Random;
use crate::search::space::{Reads, Space};
use crate::search::witness::analysed;
use crate::search::{allocations, moves};

/// Short random walks, so that ties are common and successive instances often share their graph.
fn samples(nodes: usize, weights: Option<(i64, i64)>, count: usize) -> Vec<Candidate> {
    let space = Space {
        nodes,
        weights,
        reads: Reads {
            weights: true,
            vector: true,
            vector_origin: true,
        },
        ..Space::default()
    };
    let (mut random, mut current) = (Random::new(&[nodes as u64]), Candidate::empty(nodes));
    let sample = |index| {
        match index % 8 {
            0 => current = moves::start(&space, &mut random),
            _ => moves::propose(&current.clone(), &mut current, &space, &mut random),
        }
        assert!(
            current.is_well_formed(nodes) && space.admits(&current),
            "{current:?}"
        );
        current.clone()
    };
    (0..count).map(sample).collect()
}

fn has_a_form(quantity: Quantity) -> bool {
    let (mut quick, mut candidate) = (evaluator(1), Candidate::empty(1));
    candidate.set(0, 0, 0);
    quick.load(&candidate);
    quick.value(quantity);
    !quick.needs_exact_engine()
}

/// Every quantity is the exact engine's. Only those that have a limit on their work may be absent, and each on at most
/// half of the samples, so that they are checked too.
fn assert_agreement(candidates: &[Candidate]) {
    use Quantity::*;
    let nodes = candidates[0].nodes();
    let (mut quick, mut absent) = (evaluator(nodes), [0; Quantity::COUNT]);
    let mut order: Vec<Quantity> = Quantity::ALL.to_vec();
    order.retain(|&quantity| has_a_form(quantity) && (nodes <= 16 || quantity != P));
    for candidate in candidates {
        assert!(quick.load(candidate));
        // Each quantity must work whichever was asked for before it.
        order.rotate_left(1);
        let check = |exact: &crate::Component| {
            for &quantity in &order {
                let value = quick.value(quantity);
                if value == Value::Absent(Reason::OverBudget) {
                    let outgrown = [Rho0, Gap0].contains(&quantity) && quick.needs_exact_engine();
                    assert!(
                        nodes > 16 || outgrown || [Mu, MuTransient, Rho1].contains(&quantity),
                        "{quantity}"
                    );
                    absent[quantity as usize] += usize::from(!(outgrown && nodes > 32));
                } else {
                    assert_eq!(&value, exact.value(quantity), "{quantity} of {candidate:?}");
                }
            }
        };
        analysed(
            &candidate.instance().unwrap(),
            Options::DEFAULT_BUDGET,
            check,
        )
        .unwrap();
    }
    assert!(
        absent.iter().all(|count| count * 2 <= candidates.len()),
        "{absent:?} of {}",
        candidates.len()
    );
}

#[test]
fn every_quantity_agrees_with_the_exact_engine() {
    for (nodes, count) in [
        (1, 50),
        (2, 500),
        (3, 1500),
        (4, 1500),
        (6, 2000),
        (9, 400),
        (16, 64),
        (17, 64),
        (32, 32),
    ] {
        assert_agreement(&samples(nodes, None, count));
        assert_agreement(&samples(nodes, Some((-1, 1)), count / 2));
    }
}

#[test]
fn nothing_overflows_at_the_edge_of_the_range() {
    let edge = MAX_WEIGHT as i64;
    for (nodes, count) in [(3, 400), (7, 200), (16, 48), (64, 16)] {
        assert_agreement(&samples(nodes, Some((-edge, edge)), count));
    }
    let mut beyond = samples(3, None, 1).remove(0);
    beyond.vector[0] = -edge - 1;
    assert!(!evaluator(3).load(&beyond));
}

/// Node 2 stays on its loop, losing 1 a step, until that has cost as much as the edge to node 1.
#[test]
fn a_long_transient_is_found_by_bisection() {
    let (mut candidate, mut quick, far) = (Candidate::empty(2), evaluator(2), MAX_WEIGHT as i64);
    for (from, to, weight) in [(0, 0, 0), (0, 1, -far), (1, 0, -far), (1, 1, -1)] {
        candidate.set(from, to, weight);
    }
    assert!(quick.load(&candidate));
    let values = [
        Quantity::Transient,
        Quantity::Onset,
        Quantity::MatrixTransient,
    ]
    .map(|quantity| quick.value(quantity));
    assert_eq!(values, [far, far, 2 * far].map(Value::of));
    assert!(quick.take_work() < 5000);
}

/// Critical rings of these lengths, joined in a circle, with a vector that shows each ring's turning.
fn rings(lengths: &[usize]) -> Candidate {
    let (mut candidate, mut start) = (Candidate::empty(lengths.iter().sum()), 0);
    for length in lengths {
        (0..*length).for_each(|step| candidate.set(start + step, start + (step + 1) % length, 0));
        candidate.set(start, (start + length) % candidate.nodes(), -9);
        candidate.vector[start] = 1;
        start += length;
    }
    candidate
}

/// Critical rings of 4, 5 and 7 nodes have the largest period that 16 nodes allow.
#[test]
fn the_longest_period_fits() {
    let candidate = rings(&[4, 5, 7]);
    let mut quick = evaluator(16);
    assert!(quick.load(&candidate));
    assert_eq!(quick.value(Quantity::Period), Value::of(140));
    assert_agreement(&[candidate]);
}

/// Critical rings of 3, 4, 5, 7 and 11 nodes.
#[test]
fn the_transient_of_a_longer_period_is_left_to_the_exact_engine() {
    let claim = Claim::parse("period <= transient + 1", None).unwrap();
    let mut judge = Judge::of_claim(&claim, 30, Effort::Quick);
    let verdict = judge.verdict(&rings(&[3, 4, 5, 7, 11])).unwrap();
    assert_eq!(verdict.lhs, Value::of(4620));
    assert!(verdict.rhs.exact().is_some());
}

/// The search for paths takes over above 16 nodes, and is held against the table below that.
#[test]
fn the_search_for_paths_agrees_with_the_table() {
    let (mut subsets, mut given_up) = (Subsets::new(9), 0);
    for (index, mut candidate) in samples(9, None, 3000).into_iter().enumerate() {
        // The critical and the free part of a graph need not be connected.
        candidate.rows[..index % 4].fill(0);
        let mut shape = Shape::<16>::new(&candidate.rows);
        for (closed, expected) in [
            (false, shape.longest_path(&mut subsets, &mut 0)),
            (true, shape.longest_cycle(&mut subsets, &mut 0)),
        ] {
            match paths::longest(&candidate.rows, closed, &mut 0) {
                None => given_up += 1,
                found => assert_eq!(found, expected, "{candidate:?}"),
            }
        }
    }
    assert!(given_up < 100, "{given_up}");
}

#[test]
fn judging_any_claim_allocates_nothing() {
    let candidates = samples(6, None, 400);
    let is_quick = |claim: &&Claim| claim.needs().iter().copied().all(has_a_form);
    for claim in Claim::builtins().iter().filter(is_quick) {
        let mut judge = Judge::of_claim(claim, 6, Effort::Quick);
        let judge_all = || {
            candidates
                .iter()
                .for_each(|candidate| _ = judge.verdict(candidate).unwrap())
        };
        assert_eq!(allocations::during(judge_all), 0, "{}", claim.id());
    }
}
