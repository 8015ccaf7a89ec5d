//! The library against the reference, stored answers and hand derivations.

use mpx::timing::{Arc, EventGraph, Schedule, Timing};
use mpx::{BigInt, BigRational, Instance, Number, Options, Starts, Weight};
use num_rational::Ratio;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::report::support::mpx;
use crate::timing::reference::{Cycle, Graph, Time};
use crate::timing::{texts, timed};

/// Up to six events, with parallel arcs, ties, sources, negative delays and now and then −∞ in the start.
fn graphs(count: u64) -> impl Iterator<Item = Graph> {
    (0..count).map(|seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (events, largest) = (random.random_range(1..=6), [2, 9][seed as usize % 2]);
        let least = if seed % 5 == 0 { -largest } else { 0 };
        let arcs = (0..random.random_range(0..=2 * events + 1)).map(|_| {
            let (from, to) = (
                random.random_range(0..events),
                random.random_range(0..events),
            );
            (
                from,
                to,
                random.random_range(least..=largest),
                [0, 1, 1, 1, 2, 3][random.random_range(0..6)],
            )
        });
        let arcs = arcs.collect();
        let start = (0..events).map(|_| {
            (seed % 7 != 0 || random.random_bool(0.6)).then(|| random.random_range(0..=12))
        });
        Graph {
            arcs,
            start: start.collect(),
        }
    })
}

pub fn live_graphs(count: u64) -> impl Iterator<Item = Graph> {
    graphs(count).filter(|graph| graph.cycles().iter().all(|cycle| cycle.tokens > 0))
}

/// The unit of time. Some put the numbers past each width of integer.
pub struct Unit(BigRational);

impl Unit {
    pub fn all() -> [Unit; 5] {
        [(0, 1), (0, 6), (8, 1), (17, 7), (40, 1)]
            .map(|(power, over)| Unit(BigRational::new(BigInt::from(10).pow(power), over.into())))
    }

    pub fn of(&self, number: Ratio<i64>) -> Number {
        (&self.0 * BigRational::new((*number.numer()).into(), (*number.denom()).into())).into()
    }

    pub fn time(&self, time: Time) -> Number {
        time.map_or(Number::NEG_INF, |time| self.of(time.into()))
    }

    pub fn timing(&self, graph: &Graph) -> Timing {
        timed(self.graph(graph))
    }

    pub fn graph(&self, graph: &Graph) -> EventGraph {
        let arcs = graph.arcs.iter().map(|&(from, to, delay, tokens)| {
            Arc::new(from, to, self.of(delay.into()), tokens as u64)
        });
        let start = graph.start.iter().map(|&time| {
            self.time(time)
                .to_rational()
                .map_or(Weight::NegInf, Weight::Finite)
        });
        let graph = EventGraph::new(graph.start.len(), arcs).unwrap();
        graph.with_vector(start.collect()).unwrap()
    }
}

fn is_among(found: &mpx::timing::Cycle, cycles: &[&Cycle], graph: &Graph, unit: &Unit) -> bool {
    cycles.iter().any(|cycle| {
        let arcs: Vec<usize> = cycle
            .arcs
            .iter()
            .copied()
            .filter(|&arc| arc < graph.arcs.len())
            .collect();
        (&cycle.events, &arcs) == (&found.events, &found.arcs)
            && (&found.delay, &found.tokens) == (&unit.of(cycle.delay.into()), &cycle.tokens.into())
    })
}

#[test]
fn deadlocks_rates_and_slacks_are_those_of_the_listed_cycles() {
    let mut deadlocks = 0;
    for (graph, unit) in graphs(3000).zip(Unit::all().iter().cycle()) {
        let (cycles, timing) = (graph.cycles(), unit.timing(&graph));
        let stuck: Vec<_> = cycles.iter().filter(|cycle| cycle.tokens == 0).collect();
        assert_eq!(timing.deadlock().is_some(), !stuck.is_empty(), "{graph:?}");
        let Ok(schedule) = timing.schedule() else {
            assert!(
                is_among(timing.deadlock().unwrap(), &stuck, &graph, unit),
                "{graph:?}"
            );
            deadlocks += 1;
            continue;
        };
        let rho = cycles.iter().map(Cycle::ratio).max().unwrap();
        assert_eq!(schedule.rho(), unit.of(rho), "{graph:?}");
        let critical: Vec<_> = cycles.iter().filter(|cycle| cycle.ratio() == rho).collect();
        assert!(
            is_among(schedule.bottleneck(), &critical, &graph, unit),
            "{graph:?}"
        );

        let cycle_times = graph.cycle_times().into_iter().map(|time| unit.of(time));
        assert_eq!(
            schedule.cycle_time(),
            Vec::from_iter(cycle_times),
            "{graph:?}"
        );

        let slack = |arc| {
            let through = cycles.iter().filter(|cycle| cycle.arcs.contains(&arc));
            through
                .map(|cycle| unit.of(rho * cycle.tokens - cycle.delay))
                .min()
                .unwrap_or(Number::INF)
        };
        let slacks: Vec<Number> = (0..graph.arcs.len()).map(slack).collect();
        assert_eq!(texts(schedule.slack()), texts(&slacks), "{graph:?}");
        let is_other =
            |arc: &usize| slacks[*arc].is_finite() && !schedule.bottleneck().arcs.contains(arc);
        let mut others: Vec<_> = (0..slacks.len())
            .filter(is_other)
            .map(|arc| &slacks[arc])
            .collect();
        others.sort();
        others.truncate(2);
        let least = schedule.least_slack(2).unwrap();
        assert!(
            least
                .iter()
                .all(|(arc, slack)| is_other(arc) && *slack == slacks[*arc]),
            "{graph:?}"
        );
        assert_eq!(
            least.iter().map(|(_, slack)| slack).collect::<Vec<_>>(),
            others,
            "{graph:?}"
        );
    }
    assert!((100..1500).contains(&deadlocks), "{deadlocks}");
}

#[test]
fn times_transients_and_periods_are_those_of_plain_stepping() {
    for (graph, unit) in live_graphs(600).zip(Unit::all().iter().cycle()) {
        let (timing, (period, transients)) = (unit.timing(&graph), graph.regime());
        let schedule = timing.schedule().unwrap();
        assert_eq!(
            schedule.period().to_string(),
            period.to_string(),
            "{graph:?}"
        );
        assert_eq!(
            texts(schedule.node_transients()),
            texts(&transients),
            "{graph:?}"
        );
        assert_eq!(
            schedule.transient().to_string(),
            transients.iter().max().unwrap().to_string(),
            "{graph:?}"
        );

        let system = schedule.first_order().unwrap();
        for (round, (found, expected)) in (0..9_u8).zip(schedule.times().zip(graph.times())) {
            let expected: Vec<Number> = expected.into_iter().map(|time| unit.time(time)).collect();
            assert_eq!(found, expected, "{graph:?}");
            let state = system.state_at(&round.into(), &Options::default()).unwrap();
            assert_eq!(state[..expected.len()], expected, "{graph:?}");
        }
    }
}

/// Every whole start in a box, of which `keep` chooses.
fn worst_of_box(graph: &Graph, side: i64, keep: impl Fn(&[i64]) -> bool) -> usize {
    let events = graph.start.len() as u32;
    let raises = (0..side.pow(events)).map(|code| {
        (0..events)
            .map(|event| code / side.pow(event) % side)
            .collect::<Vec<_>>()
    });
    let transient = |raise: Vec<i64>| {
        let start = graph
            .start
            .iter()
            .zip(raise)
            .map(|(time, raise)| Some(time.unwrap() + raise));
        Graph {
            start: start.collect(),
            ..graph.clone()
        }
        .transient()
    };
    raises
        .filter(|raise| keep(raise))
        .map(transient)
        .max()
        .unwrap()
}

#[test]
fn the_worst_start_is_the_worst_of_a_whole_box() {
    let is_small = |graph: &Graph| graph.start.len() == 3 && !graph.start.contains(&None);
    for graph in live_graphs(300).filter(is_small) {
        let check = |graph: &Graph, starts: Starts, expected: usize| {
            let worst = Unit::all()[0]
                .timing(graph)
                .schedule()
                .unwrap()
                .worst_start(&starts)
                .unwrap();
            assert_eq!(
                worst.transient.to_string(),
                expected.to_string(),
                "{graph:?}"
            );
            let start = worst
                .start
                .iter()
                .map(|time| time.to_string().parse().ok())
                .collect();
            assert_eq!(
                Graph {
                    start,
                    ..graph.clone()
                }
                .transient(),
                expected,
                "{graph:?}"
            );
        };
        check(
            &graph,
            Starts::Disturbed(2.into()),
            worst_of_box(&graph, 3, |_| true),
        );
        // x_0 − x_1 ≥ 0, x_1 − x_2 ≥ −1 and x_2 − x_0 ≥ −2.
        let rows = [
            [None, Some(0), None],
            [None, None, Some(-1)],
            [Some(-2), None, None],
        ];
        let constraints = Instance::from_rows(
            rows.map(|row| row.map(|entry| entry.map_or(Weight::NegInf, Weight::from))),
        );
        let graph = Graph {
            start: vec![Some(0); 3],
            ..graph
        };
        let expected = worst_of_box(&graph, 4, |x| {
            x[0] >= x[1] && x[1] - x[2] >= -1 && x[2] - x[0] >= -2
        });
        check(&graph, Starts::Constrained(constraints.unwrap()), expected);
    }
}

#[test]
fn the_stored_answers_match() {
    let cases: Vec<Value> = include_str!("answers.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let input: String = cases
        .iter()
        .map(|case| format!("{}\n", case["input"]))
        .collect();
    let reports = mpx(&["timing", "-", "--json", "--disturb", "5"], &input).lines();
    assert_eq!(reports.len(), cases.len());
    for (case, report) in cases.iter().zip(reports) {
        for (key, expected) in case["answer"].as_object().unwrap() {
            assert_eq!(
                &report[key.split(' ').next().unwrap()],
                expected,
                "{key} of {case}"
            );
        }
    }
}

fn with_schedule(
    events: usize,
    arcs: impl IntoIterator<Item = Arc>,
    check: impl FnOnce(&Schedule),
) {
    check(
        timed(EventGraph::new(events, arcs).unwrap())
            .schedule()
            .unwrap(),
    );
}

#[test]
fn the_rate_costs_nothing_for_tokens() {
    let many = 10_u64.pow(18);
    with_schedule(
        2,
        [
            Arc::new(0, 1, 3, many),
            Arc::new(1, 0, 4, many),
            Arc::new(0, 0, 1, many),
        ],
        |schedule| {
            assert_eq!(schedule.rho().to_string(), "7/2000000000000000000");
            assert_eq!(texts(schedule.slack()), ["0", "0", "5/2"]);
            assert_eq!(texts(schedule.times().nth(3).unwrap()), ["4", "3"]);
            assert!(
                schedule
                    .first_order()
                    .unwrap_err()
                    .to_string()
                    .contains("limit")
            );
        },
    );
}

#[test]
fn a_long_ring_takes_one_search_for_its_slack() {
    // The ring has ratio 100,000 and the loop 100,007, so each arc of the ring can grow by 7.
    let events = 100_000;
    let ring =
        (0..events).map(|event| Arc::new(event, (event + 1) % events, 1, (event == 0).into()));
    with_schedule(
        events,
        ring.chain([Arc::new(5, 5, 100_007, 1)]),
        |schedule| {
            assert!(
                schedule.slack()[..events]
                    .iter()
                    .all(|slack| slack.exact() == Some(&7.into()))
            );
        },
    );
}

#[test]
fn a_slack_past_the_budget_is_absent() {
    let graph = EventGraph::new(
        2,
        [
            Arc::new(0, 0, 5, 1),
            Arc::new(0, 1, 1, 1),
            Arc::new(1, 0, 1, 1),
            Arc::new(1, 1, 1, 1),
        ],
    );
    let mut options = Options::default();
    options.budget = 0;
    let timing = Timing::new(graph.unwrap(), &options);
    let schedule = timing.schedule().unwrap();
    assert_eq!((schedule.rho(), schedule.least_slack(3)), (5.into(), None));
    assert_eq!(schedule.slack()[3].exact(), None);
}

#[test]
fn bad_arcs_are_refused() {
    let refusal = |events, arc| EventGraph::new(events, [arc]).unwrap_err().to_string();
    assert_eq!(
        refusal(2, Arc::new(0, 2, 1, 1)),
        "arc 1 has an event outside 1 to 2"
    );
    assert_eq!(
        refusal(1, Arc::new(0, 0, Number::NEG_INF, 1)),
        "arc 1 has an infinite delay"
    );
    assert!(refusal(1, Arc::new(0, 0, 1, u64::MAX)).contains("10^18 tokens"));
    assert!(refusal(0, Arc::new(0, 0, 1, 1)).contains("at least one event"));
}

#[test]
fn a_timing_moves_to_another_thread_and_serializes() {
    let timing = timed(EventGraph::new(1, [Arc::new(0, 0, 9, 2)]).unwrap());
    let line = std::thread::spawn(move || mpx::json::to_string(&timing))
        .join()
        .unwrap();
    assert!(line.contains(r#""bottleneck":{"events":[1],"delay":"9","tokens":2,"arcs":[1]},"transient":"0","period":"2""#), "{line}");
}
