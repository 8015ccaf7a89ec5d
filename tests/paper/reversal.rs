//! Full Reversal on every valid graph of up to 5 nodes, against the rule applied to a list of edges.

use std::collections::HashMap;

use mpx::models::{Family, FullReversal, Mode};
use mpx::{Number, Options, Status};

use crate::paper::support::*;
use crate::reference::rational;

/// Every set of edges on `nodes` nodes in which no two are opposite, with every set of loops.
fn every_graph(nodes: usize) -> impl Iterator<Item = Vec<(usize, usize)>> {
    let pairs: Vec<(usize, usize)> = (0..nodes)
        .flat_map(|a| (0..a).map(move |b| (a, b)))
        .collect();
    (0..3usize.pow(pairs.len() as u32)).map(move |code| {
        let edge =
            |(&(a, b), place)| [None, Some((a, b)), Some((b, a))][code / 3usize.pow(place) % 3];
        pairs.iter().zip(0..).filter_map(edge).collect()
    })
}

fn with_loops(edges: &[(usize, usize)], nodes: usize, loops: usize) -> Vec<(usize, usize)> {
    edges
        .iter()
        .copied()
        .chain(
            (0..nodes)
                .filter(|node| loops >> node & 1 == 1)
                .map(|node| (node, node)),
        )
        .collect()
}

/// The transient, the period, and the work vectors until the graph repeats.
fn by_the_rule(nodes: usize, mut edges: Vec<(usize, usize)>) -> (usize, usize, Vec<Vec<u64>>) {
    let (mut seen, mut work) = (HashMap::new(), vec![vec![0; nodes]]);
    loop {
        let time = seen.len();
        if let Some(first) = seen.insert(edges.clone(), time) {
            return (first, time - first, work);
        }
        let is_sink: Vec<bool> = (0..nodes)
            .map(|node| edges.iter().all(|&(tail, _)| tail != node))
            .collect();
        work.push(
            work[time]
                .iter()
                .zip(&is_sink)
                .map(|(done, &sink)| done + u64::from(sink))
                .collect(),
        );
        edges
            .iter_mut()
            .filter(|edge| is_sink[edge.1])
            .for_each(|edge| *edge = (edge.1, edge.0));
    }
}

#[test]
fn every_valid_graph_of_up_to_5_nodes_follows_the_rule_and_the_bounds() {
    // The numbers of connected acyclic digraphs on 1 to 5 labelled nodes (OEIS A082402).
    for (nodes, expected) in (1..=5).zip([1, 2, 18, 446, 26430]) {
        let valid: Vec<_> = every_graph(nodes)
            .filter(|edges| FullReversal::new(nodes, &with_loops(edges, nodes, 1)).is_ok())
            .collect();
        assert_eq!(valid.len(), expected);
        // Renumbering takes any k destinations to the first k, so 5 nodes need only those sets.
        let sets = (usize::from(nodes == 1)..1 << nodes)
            .filter(|loops| nodes < 5 || (loops + 1).is_power_of_two());
        for edges in sets.flat_map(|loops| {
            valid
                .iter()
                .map(move |edges| with_loops(edges, nodes, loops))
        }) {
            let reversal = FullReversal::new(nodes, &edges).unwrap();
            let execution = reversal.execute(u64::MAX).unwrap();
            let (transient, period, work) = by_the_rule(nodes, edges.clone());
            assert_eq!(
                (execution.transient, execution.period),
                (transient as u64, period as u64),
                "{edges:?}"
            );
            assert_eq!(
                (&execution.work, execution.disagreement),
                (&work[transient], None)
            );
            let reversals = (work[transient + period][0] - work[transient][0]) as i64;
            assert_eq!(
                execution.throughput,
                (rational(reversals) / rational(period as i64)).into()
            );
            let claims = reversal.judge(&execution, &Options::default());
            let links = edges.iter().filter(|(tail, head)| tail != head).count();
            let expected = match (links < edges.len(), links + 1 == nodes) {
                (true, false) => &["routing"][..],
                (true, true) => &["routing", "routing-tree"],
                (false, false) => &["scheduling"],
                (false, true) => &["scheduling", "scheduling-tree", "scheduling-tree-safe"],
            };
            assert!(claims.iter().map(|(id, ..)| id).eq(expected));
            for (id, _, verdict) in claims {
                assert!(
                    id == "scheduling-tree"
                        || matches!(verdict.status, Status::Holds | Status::Tight),
                    "{id}: {edges:?}"
                );
            }
        }
    }
}

#[test]
fn the_system_has_the_work_vectors_and_the_quantities_that_are_judged() {
    for (nodes, stride) in [(2, 1), (3, 1), (4, 1), (5, 97)] {
        for (edges, loops) in every_graph(nodes)
            .step_by(stride)
            .zip([0, 0, 1, 0, 3].into_iter().cycle())
        {
            let edges = with_loops(&edges, nodes, loops);
            let Ok(reversal) = FullReversal::new(nodes, &edges) else {
                continue;
            };
            let case = Case::new(system_of(reversal.system()));
            let (transient, period, work) = by_the_rule(nodes, edges);
            let negated: Vec<Vec<_>> = work
                .iter()
                .map(|work| {
                    work.iter()
                        .map(|&done| Some(-rational(done as i64)))
                        .collect()
                })
                .collect();
            assert_eq!(
                orbit(&case.system.matrix, &case.system.vector, transient + period),
                negated
            );
            assert_eq!(
                (case.count("transient"), case.count("period")),
                (transient, period)
            );
            for (id, claim, verdict) in
                reversal.judge(&reversal.execute(u64::MAX).unwrap(), &Options::default())
            {
                let left = claim.text().split(' ').next().unwrap();
                assert_eq!(verdict.lhs.exact(), Some(&case.value(left).into()), "{id}");
            }
        }
    }
}

#[test]
fn large_chains_and_trees_settle_within_quadratic_work() {
    let run = |family: Family, nodes: usize| {
        let reversal = family.reversal(nodes, 5).unwrap().unwrap();
        let execution = reversal.execute(8 * (nodes as u64).pow(2)).unwrap();
        let claims = reversal.judge(&execution, &Options::default());
        assert!(
            claims
                .iter()
                .all(|(.., verdict)| verdict.status == Status::Holds)
        );
        assert_eq!(execution.disagreement, None);
        assert_eq!(
            execution.throughput.to_string(),
            if reversal.mode() == Mode::Routing {
                "0"
            } else {
                "1/2"
            }
        );
        execution
    };
    // Node k is k − 1 wrongly directed edges from the destination, and reverses as often.
    let chain = run(Family::ReversalChain, 10_000);
    assert_eq!(
        (chain.transient, chain.work),
        (19_997, (0..10_000).collect())
    );
    assert_eq!(run(Family::SchedulingChain, 3_000).transient, 2_998);
    run(Family::ReversalTree, 10_000);
    assert_eq!(
        Number::from(run(Family::SchedulingTree, 10_000).period),
        2.into()
    );
}
