//! The least and the largest cycle ratio, the next cycles, and slack in graphs too large to list.

use mpx::Number;
use mpx::timing::{Arc, EventGraph, max_cycle_ratio, min_cycle_ratio};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::timing::reference::{Cycle, Graph};
use crate::timing::{texts, timed};

fn built(graph: &Graph) -> EventGraph {
    let arc =
        |&(from, to, delay, tokens): &(_, _, i64, usize)| Arc::new(from, to, delay, tokens as u64);
    EventGraph::new(graph.start.len(), graph.arcs.iter().map(arc)).unwrap()
}

/// Graphs of up to 7 events, each with the cycles that its arcs form.
fn small_graphs() -> impl Iterator<Item = (Graph, Vec<Cycle>)> {
    (0..1500).map(|seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let events = random.random_range(1..=7);
        let arc = |_| {
            let [from, to] = [(); 2].map(|()| random.random_range(0..events));
            (
                from,
                to,
                random.random_range(-9..10),
                random.random_range(0..6),
            )
        };
        let graph = Graph {
            arcs: (0..seed % 15).map(arc).collect(),
            start: vec![Some(0); events],
        };
        let mut cycles = graph.cycles();
        cycles.retain(|cycle| cycle.arcs[0] < graph.arcs.len());
        (graph, cycles)
    })
}

#[test]
fn the_extreme_ratios_are_those_of_the_listed_cycles() {
    let mut hidden = 0;
    for (graph, cycles) in small_graphs() {
        let events = built(&graph);
        let found = [min_cycle_ratio(&events), max_cycle_ratio(&events)];
        if cycles.iter().any(|cycle| cycle.tokens == 0) {
            assert!(found.iter().all(Result::is_err), "{graph:?}");
            continue;
        }
        let ratios = || cycles.iter().map(Cycle::ratio);
        for (found, (right, none)) in found
            .into_iter()
            .zip([(ratios().min(), "inf"), (ratios().max(), "-inf")])
        {
            let found = found.unwrap();
            assert_eq!(
                found.ratio.to_string(),
                right.map_or(none.into(), |ratio| ratio.to_string())
            );
            let listed = found
                .cycle
                .and_then(|found| cycles.iter().find(|cycle| cycle.arcs == found.arcs));
            assert_eq!(listed.map(Cycle::ratio), right, "{graph:?}");
        }
        let (largest, timing) = (max_cycle_ratio(&events).unwrap(), timed(events));
        let schedule = timing.schedule().unwrap();
        let is_hidden = largest.ratio.is_finite() && largest.ratio != schedule.rho();
        assert_eq!(schedule.hidden_cycle().is_some(), is_hidden, "{graph:?}");
        hidden += usize::from(is_hidden);
    }
    assert!(hidden > 50, "{hidden}");
}

#[test]
fn each_next_cycle_is_the_tightest_that_has_a_new_arc() {
    for (graph, cycles) in small_graphs() {
        let timing = timed(built(&graph));
        let Ok(schedule) = timing.schedule() else {
            continue;
        };
        let slack = |cycle: &Cycle| {
            schedule
                .rho()
                .times(&cycle.tokens.into())
                .minus(&cycle.delay.into())
        };
        let least = |seen: &[usize]| {
            let is_new = |cycle: &&Cycle| cycle.arcs.iter().any(|arc| !seen.contains(arc));
            cycles.iter().filter(is_new).map(slack).min()
        };
        let mut seen = schedule.bottleneck().arcs.clone();
        for next in schedule.next_cycles(usize::MAX).unwrap() {
            let listed = cycles.iter().find(|cycle| cycle.arcs == next.cycle.arcs);
            assert_eq!(listed.map(slack), Some(next.slack.clone()), "{graph:?}");
            assert_eq!(least(&seen), Some(next.slack), "{graph:?}");
            assert!(next.cycle.arcs.contains(&next.arc) && !seen.contains(&next.arc));
            seen.extend(next.cycle.arcs);
        }
        assert_eq!(least(&seen), None, "{graph:?}");
    }
}

/// Long chains with few tokens, as in a dataflow graph, make the search take pivots.
#[test]
fn slack_is_that_of_floyd_and_warshall() {
    const EVENTS: usize = 60;
    for seed in 0..40 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut arc = |from: usize, to: usize| {
            let tokens = if to <= from {
                random.random_range(1..3)
            } else {
                0
            };
            (from, to, random.random_range(0..30), tokens)
        };
        let mut arcs: Vec<_> = (0..EVENTS)
            .map(|from| arc(from, (from + 1) % EVENTS))
            .collect();
        let chords = 0..4 * seed as usize;
        arcs.extend(
            chords.map(|chord| arc(chord * 7 % EVENTS, (chord * 7 + chord % 13 + 57) % EVENTS)),
        );
        let graph = Graph {
            arcs,
            start: vec![Some(0); EVENTS],
        };
        let timing = timed(built(&graph));
        let schedule = timing.schedule().unwrap();
        let (delay, tokens) = schedule.rho().as_small().unwrap();
        let cost = |arc: &(usize, usize, i64, usize)| delay * arc.3 as i64 - tokens * arc.2;
        let mut paths = vec![vec![i64::MAX / 4; EVENTS]; EVENTS];
        (0..EVENTS).for_each(|event| paths[event][event] = 0);
        for arc in &graph.arcs {
            paths[arc.0][arc.1] = paths[arc.0][arc.1].min(cost(arc));
        }
        for step in 0..EVENTS.pow(3) {
            let (via, from, to) = (
                step / EVENTS / EVENTS,
                step / EVENTS % EVENTS,
                step % EVENTS,
            );
            paths[from][to] = paths[from][to].min(paths[from][via] + paths[via][to]);
        }
        let slack = |arc| Number::from(cost(arc) + paths[arc.1][arc.0]).over(&tokens.into());
        let slacks: Vec<Number> = graph.arcs.iter().map(slack).collect();
        assert_eq!(texts(schedule.slack()), texts(&slacks), "seed {seed}");

        let others = (0..slacks.len()).filter(|arc| !schedule.bottleneck().arcs.contains(arc));
        let mut least: Vec<_> = others.map(|arc| &slacks[arc]).collect();
        least.sort();
        let found = schedule.least_slack(25).unwrap();
        assert!(found.iter().all(|(arc, slack)| *slack == slacks[*arc]));
        assert!(
            found
                .iter()
                .map(|(_, slack)| slack)
                .eq(least.into_iter().take(25)),
            "seed {seed}"
        );
    }
}
