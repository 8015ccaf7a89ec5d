//! Starts, late events, releases, due dates and schedules against the reference, on seeded random graphs.

use mpx::check::{self, Outcome, Settings};
use mpx::timing::{Arc, Date, EventGraph, Initial, Timing};
use mpx::{Number, Options, Starts};
use num_integer::Integer;
use num_rational::Ratio;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::report::support::has;
use crate::timing::agreement::{Unit, live_graphs};
use crate::timing::reference::{Graph, ROUNDS, Time, regime};
use crate::timing::{texts, timed};

/// (event, round, time)
type Dates = Vec<(usize, usize, i64)>;

/// A run as the reference sees it. Its times are in a unit that makes the cycle times whole.
#[derive(Clone, Debug)]
struct Run {
    graph: Graph,
    /// So many of the reference's units make one of the library's.
    parts: i64,
    initial: Option<Initial>,
    releases: Dates,
    late: Vec<(usize, i64)>,
    /// The library's steady start, which is one of many, and the reference's cycle times.
    steady: Vec<(i64, i64)>,
}

fn dates(random: &mut Xoshiro256PlusPlus, events: usize, parts: i64) -> Dates {
    let date = |random: &mut Xoshiro256PlusPlus| {
        let round = random.random_range(1..=6);
        let time = random.random_range(-3..=8 * round as i64);
        (random.random_range(0..events), round, time * parts)
    };
    (0..random.random_range(1..=4))
        .map(|_| date(random))
        .collect()
}

fn runs(count: u64) -> impl Iterator<Item = Run> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(20);
    live_graphs(count).map(move |mut graph| {
        let events = graph.start.len();
        let parts = graph
            .cycle_times()
            .iter()
            .fold(1, |parts, time| parts.lcm(time.denom()));
        graph.arcs.iter_mut().for_each(|arc| arc.2 *= parts);
        graph
            .start
            .iter_mut()
            .flatten()
            .for_each(|time| *time *= parts);
        let start = Unit::all()[0]
            .timing(&graph)
            .schedule()
            .unwrap()
            .steady_start();
        let start = start.iter().map(|time| time.to_string().parse().unwrap());
        let late = |random: &mut Xoshiro256PlusPlus| {
            (
                random.random_range(0..events),
                random.random_range(0..=15) * parts,
            )
        };
        Run {
            initial: [None, Some(Initial::Empty), Some(Initial::Steady)][random.random_range(0..3)],
            releases: if random.random_bool(0.4) {
                dates(&mut random, events, parts)
            } else {
                Vec::new()
            },
            late: (0..random.random_range(0..=2))
                .map(|_| late(&mut random))
                .collect(),
            steady: start
                .zip(graph.cycle_times().iter().map(Ratio::to_integer))
                .collect(),
            parts,
            graph,
        }
    })
}

impl Run {
    fn times_under(&self, dates: &Dates, rounds: usize) -> Vec<Vec<Time>> {
        let past = |event: usize, round: i64| match self.initial {
            None => self.graph.start[event],
            Some(Initial::Empty) => None,
            _ => Some(self.steady[event].0 + round * self.steady[event].1),
        };
        let floor = |event, round| {
            let own = dates
                .iter()
                .filter(|date| (date.0, date.1) == (event, round));
            let zero = (self.initial == Some(Initial::Empty)).then_some(0);
            own.map(|date| date.2).max().max(zero)
        };
        self.graph.run(past, floor, rounds)
    }

    fn times(&self) -> Vec<Vec<Time>> {
        let first = &self.times_under(&self.releases, 2)[1];
        let late = self
            .late
            .iter()
            .filter_map(|&(event, delay)| Some((event, 1, first[event]? + delay)));
        self.times_under(&late.chain(self.releases.clone()).collect(), ROUNDS)
    }

    fn transient(&self) -> usize {
        regime(&self.times()).1.into_iter().max().unwrap()
    }

    fn number(&self, unit: &Unit, time: Time) -> Number {
        time.map_or(Number::NEG_INF, |time| {
            unit.of(Ratio::new(time, self.parts))
        })
    }

    fn dates(&self, unit: &Unit, dates: &Dates) -> Vec<Date> {
        let date = |&(event, round, time): &(usize, usize, i64)| {
            Date::new(event, round as u64, self.number(unit, Some(time)))
        };
        dates.iter().map(date).collect()
    }

    /// The same run in the library, with its fractions.
    fn timing(&self, unit: &Unit) -> Timing {
        let mut whole = self.graph.clone();
        whole.arcs.iter_mut().for_each(|arc| arc.2 /= self.parts);
        whole
            .start
            .iter_mut()
            .flatten()
            .for_each(|time| *time /= self.parts);
        let mut graph = self
            .initial
            .into_iter()
            .fold(unit.graph(&whole), EventGraph::with_initial);
        for &(event, delay) in &self.late {
            graph = graph
                .with_late(event, self.number(unit, Some(delay)))
                .unwrap();
        }
        timed(
            graph
                .with_releases(self.dates(unit, &self.releases))
                .unwrap(),
        )
    }
}

#[test]
fn a_steady_start_stays_steady() {
    for run in runs(3000) {
        let run = Run {
            initial: Some(Initial::Steady),
            ..run
        };
        assert_eq!(
            run.steady.iter().map(|entry| entry.0).min(),
            Some(0),
            "{run:?}"
        );
        for (round, times) in (0..).zip(run.times_under(&Vec::new(), 12)) {
            let steady = run
                .steady
                .iter()
                .map(|(start, gain)| Some(start + round * gain));
            assert_eq!(times, Vec::from_iter(steady), "{run:?}");
        }
    }
}

#[test]
fn times_transients_and_periods_of_runs_are_those_of_plain_stepping() {
    for (run, unit) in runs(900).zip(Unit::all().iter().cycle()) {
        let (timing, times) = (run.timing(unit), run.times());
        let (schedule, (period, transients)) = (timing.schedule().unwrap(), regime(&times));
        assert_eq!(texts([schedule.period()]), texts([period]), "{run:?}");
        assert_eq!(
            texts(schedule.node_transients()),
            texts(&transients),
            "{run:?}"
        );
        assert_eq!(
            texts([schedule.transient()]),
            texts(transients.iter().max()),
            "{run:?}"
        );

        let expected =
            |round: usize| Vec::from_iter(times[round].iter().map(|&time| run.number(unit, time)));
        let system = schedule.first_order().unwrap();
        for (round, found) in (0..10).zip(schedule.times()) {
            assert_eq!(found, expected(round), "{run:?}");
            let state = system.state_at(&round.into(), &Options::default()).unwrap();
            assert_eq!(state[..found.len()], found, "{run:?}");
        }
        for round in [0, 1, 3, ROUNDS - 1] {
            assert_eq!(
                schedule.times_of(&round.into()).unwrap(),
                expected(round),
                "{run:?}"
            );
        }
    }
}

#[test]
fn the_worst_case_is_the_worst_of_all_ways_to_be_late() {
    let is_small =
        |run: &Run| run.graph.start.len() <= 3 && run.graph.start.iter().all(Option::is_some);
    for (run, unit) in runs(500).filter(is_small).zip(Unit::all().iter().cycle()) {
        let (events, most) = (run.graph.start.len() as u32, 2 * run.parts);
        let transient = |code: i64| {
            let delay = |event: u32| code / 3_i64.pow(event) % 3 * run.parts;
            let mut other = Run {
                late: Vec::new(),
                ..run.clone()
            };
            for event in 0..events {
                match run.initial {
                    Some(_) => other.late.push((event as usize, delay(event))),
                    None => *other.graph.start[event as usize].as_mut().unwrap() += delay(event),
                }
            }
            other.transient()
        };
        let starts = Starts::Disturbed(run.number(unit, Some(most)));
        let worst = run
            .timing(unit)
            .schedule()
            .unwrap()
            .worst_start(&starts)
            .unwrap();
        assert_eq!(
            texts([worst.transient]),
            texts((0..3_i64.pow(events)).map(transient).max()),
            "{run:?}"
        );
    }
}

#[test]
fn schedules_and_latencies_are_the_longest_walks() {
    for ((graph, unit), place) in live_graphs(3000).zip(Unit::all().iter().cycle()).zip(0..) {
        let spare = [0.into(), 0.into(), Ratio::new(1, 7), 3.into()][place % 4];
        let cycle_time = graph.cycle_times().into_iter().max().unwrap() + spare;
        let (timing, walks) = (unit.timing(&graph), graph.longest_walks(cycle_time));
        let (schedule, cycle_time) = (timing.schedule().unwrap(), unit.of(cycle_time));
        let earliest = |to: usize| walks.iter().filter_map(|row| row[to]).max().unwrap();
        let end = (0..walks.len()).map(earliest).max().unwrap();
        let found = schedule.periodic(&cycle_time).unwrap();
        for (from, row) in walks.iter().enumerate() {
            assert_eq!(found.earliest[from], unit.of(earliest(from)), "{graph:?}");
            assert_eq!(
                found.latest[from],
                unit.of(end - row.iter().flatten().max().unwrap()),
                "{graph:?}"
            );
            for (to, walk) in row.iter().enumerate() {
                let expected = walk.map_or(Number::NEG_INF, |walk| unit.of(walk));
                assert_eq!(
                    schedule.latency(from, to, &cycle_time).unwrap(),
                    expected,
                    "{graph:?}"
                );
            }
        }
    }
}

/// The latest time of an event follows from what a run does that has that event at 0 and nothing else.
#[test]
fn latest_times_just_meet_the_due_dates() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(21);
    let mut misses = 0;
    for (run, unit) in runs(800).zip(Unit::all().iter().cycle()) {
        let due = dates(&mut random, run.graph.start.len(), run.parts);
        let (timing, times) = (run.timing(unit), run.times());
        let schedule = timing.schedule().unwrap();
        let latest = schedule.latest_times(&run.dates(unit, &due)).unwrap();
        assert_eq!(Some(latest.len()), due.iter().map(|date| date.1).max());
        for (round, row) in (1..).zip(&latest) {
            for (event, found) in row.iter().enumerate() {
                let only = |other, when| ((other, when) == (event, round)).then_some(0);
                let effects = run.graph.run(|_, _| None, only, latest.len() + 1);
                let room = due
                    .iter()
                    .filter_map(|&(event, round, time)| Some(time - effects[round][event]?));
                let expected = room
                    .min()
                    .map_or(Number::INF, |time| run.number(unit, Some(time)));
                assert_eq!(*found, expected, "{run:?} {due:?}");
            }
        }

        let mut expected = std::collections::BTreeMap::new();
        for &(event, round, time) in due
            .iter()
            .filter(|date| times[date.1][date.0] > Some(date.2))
        {
            let entry = expected
                .entry((round as u64, event))
                .or_insert(Number::ZERO);
            *entry = run
                .number(unit, times[round][event].map(|own| own - time))
                .max(entry.clone());
        }
        let found = schedule.missed(&run.dates(unit, &due)).unwrap().into_iter();
        let found: Vec<_> = found
            .map(|miss| ((miss.date.round, miss.date.event), miss.lateness))
            .collect();
        misses += found.len();
        assert_eq!(found, Vec::from_iter(expected), "{run:?} {due:?}");
    }
    assert!(misses > 100);
}

#[test]
fn the_checker_confirms_each_run() {
    for (run, unit) in runs(400).zip(Unit::all().iter().cycle()) {
        let checked = check::event_graph(&run.timing(unit), &Settings::default()).unwrap();
        assert_eq!(checked.outcome(), Outcome::Confirmed, "{run:?}\n{checked}");
    }
}

/// `b` keeps the pace of 1 of its own loop until `a`, which gains 1 in each round, makes up 10^30.
#[test]
fn a_transient_from_an_idle_start_is_exact_at_any_length() {
    let lead = mpx::formats::parse_number("1e30").unwrap();
    let arcs = [
        Arc::new(0, 0, 2, 1),
        Arc::new(1, 1, 1, 1),
        Arc::new(0, 1, 0, 0),
    ];
    let graph = EventGraph::new(2, arcs)
        .unwrap()
        .with_initial(Initial::Empty);
    let timing = timed(graph.with_late(1, lead).unwrap());
    // x_a(k) = 2(k − 1) meets x_b(k) = 10^30 + k − 1 in round 10^30 + 1.
    assert_eq!(
        timing.schedule().unwrap().transient().to_string(),
        format!("1{}1", "0".repeat(29))
    );
}

#[test]
fn what_no_run_can_be_is_refused() {
    let graph = || EventGraph::new(2, [Arc::new(0, 1, 3, 0), Arc::new(1, 0, 4, 2)]).unwrap();
    has(
        &graph().with_late(2, 1).unwrap_err().to_string(),
        &["no event 3"],
    );
    has(
        &graph().with_late(0, -1).unwrap_err().to_string(),
        &["0 or more"],
    );
    for (date, words) in [
        (Date::new(0, 0, 1), "not for round 0"),
        (Date::new(0, 1, Number::INF), "no run can keep"),
    ] {
        has(
            &graph().with_releases([date]).unwrap_err().to_string(),
            &[words],
        );
    }
    let timing = timed(graph());
    let schedule = timing.schedule().unwrap();
    has(
        &schedule.periodic(&3.into()).unwrap_err().to_string(),
        &["3 is too short", "needs 7/2"],
    );
    has(
        &schedule
            .latency(0, 1, &Number::INF)
            .unwrap_err()
            .to_string(),
        &["finite"],
    );
    has(
        &schedule
            .missed(&[Date::new(5, 1, 0)])
            .unwrap_err()
            .to_string(),
        &["no event 6"],
    );
}
