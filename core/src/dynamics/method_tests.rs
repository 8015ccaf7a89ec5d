//! Holds each method against plain stepping, with tokens, also where it would not be chosen.

#[path = "../../../tests/reference/whole.rs"]
mod reference;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use self::reference::{Entry, Settled};
use super::network::Start;
use super::{Demand, Orbits, Outcome, Recurrence};
use crate::algebra::{Integers, Number, Value};
use crate::budget::Budget;
use crate::graph::Digraph;

const STEPS: usize = 3000;

struct Case {
    recurrence: reference::Recurrence,
    states: Vec<Vec<Entry>>,
    truth: Settled,
    orbits: Orbits,
    start: Start,
}

fn number(entry: &Entry) -> Number {
    entry.map_or(Number::NEG_INF, Number::from)
}

fn unlimited() -> Budget {
    Budget::new(1 << 50)
}

/// Sparse recurrences with many delays and ties. A third are matrices, and a third start from −∞ in places.
fn cases(stream: u64, count: u64) -> impl Iterator<Item = Case> {
    let factor = std::env::var("MPX_TEST_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (stream << 32..)
        .take((count * factor) as usize)
        .filter_map(|seed| {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let (nodes, range) = (
                random.random_range(1..9),
                [1, 2, 9][random.random_range(0..3)],
            );
            let mut edges = Vec::new();
            for tail in 0..nodes {
                for _ in 0..[0, 1, 1, 1, 2, 2, 2, 3][random.random_range(0..8)] {
                    let head = random.random_range(0..nodes);
                    let tokens = match seed % 3 {
                        0 => 1,
                        _ => random.random_range(usize::from(head >= tail)..4),
                    };
                    let toll = [0, 0, 0, 40][random.random_range(0..4)];
                    let weight =
                        random.random_range(-range..=range) - toll * i64::from(head != tail);
                    edges.push((tail, head, weight, tokens));
                }
            }
            let missing = [0.0, 0.0, 0.7][random.random_range(0..3)];
            let entry = |_| (!random.random_bool(missing)).then(|| random.random_range(0..=range));
            let recurrence = reference::Recurrence {
                start: (0..nodes).map(entry).collect(),
                edges,
            };
            let states = recurrence.orbit(STEPS);
            let truth = reference::settled(&states)?;
            let ends: Vec<_> = (recurrence.edges.iter())
                .map(|&(tail, head, ..)| (tail as u32, head as u32))
                .collect();
            let graph = Digraph::multigraph(nodes, &ends);
            let edges = graph
                .origins
                .iter()
                .map(|&edge| recurrence.edges[edge as usize]);
            let (weights, tokens): (Vec<Number>, Vec<u32>) = edges
                .map(|(_, _, weight, tokens)| (Number::from(weight), tokens as u32))
                .unzip();
            let whole = Recurrence {
                graph: &graph.graph,
                weights: &Integers::from_numbers(&weights),
                tokens: Some(&tokens),
                scale: &Number::ONE,
            };
            Some(Case {
                orbits: Orbits::new(whole, [].into_iter(), &mut unlimited()).unwrap(),
                start: Start::new(recurrence.start.iter().map(number)),
                recurrence,
                states,
                truth,
            })
        })
}

impl Case {
    /// Whether the outcome is exact. It must be sound.
    fn check(&self, outcome: &Outcome, demand: &Demand) -> bool {
        let (
            Case {
                recurrence, truth, ..
            },
            period,
        ) = (self, self.orbits.period(outcome));
        let holds = |value: &Value, truth: usize| {
            value
                .bounds()
                .is_some_and(|(least, most)| (least..=most).contains(&&truth.into()))
        };
        let transient = Value::between(outcome.least.clone(), outcome.most.clone());
        let mut nodes = outcome.nodes.iter().zip(&truth.node_transients);
        assert!(
            holds(&transient, truth.transient)
                && holds(&period, truth.period)
                && nodes.all(|(value, &truth)| holds(value, truth))
                && outcome.least <= truth.node_transients[outcome.last].into(),
            "{recurrence:?} {truth:?} {outcome:?}"
        );
        outcome.meets(demand)
    }
}

#[test]
fn the_terms_alone_and_stepping_alone_find_every_transient() {
    let (mut stepped, mut long) = (0, 0);
    for case in cases(0, 600) {
        let Case {
            orbits,
            start,
            recurrence,
            ..
        } = &case;
        for demand in [
            Demand::EveryNode,
            Demand::LastAbove(0.into()),
            Demand::LastAbove(5.into()),
        ] {
            let by_terms = orbits.by_terms(start, &demand, &mut |_| false, &mut unlimited());
            assert!(case.check(&by_terms, &demand), "{recurrence:?}");
            match orbits.repetition.outcome(
                &orbits.network,
                start,
                &demand,
                &mut Budget::new(1 << 20),
            ) {
                Some(outcome) => {
                    assert!(
                        case.check(&outcome, &demand) && outcome.has_regime_of(&by_terms),
                        "{recurrence:?}"
                    );
                    stepped += 1;
                }
                None => assert!(recurrence.start.contains(&None), "{recurrence:?}"),
            }
        }
        long += usize::from(case.truth.transient > 50);
    }
    assert!(stepped > 1000 && long > 5, "{stepped} stepped, {long} long");
}

#[test]
fn any_budget_gives_true_bounds() {
    let mut intervals = 0;
    for case in cases(1, 150) {
        for work in (0..14).map(|doublings| 5 << doublings) {
            for demand in [Demand::EveryNode, Demand::LastAbove(0.into())] {
                let outcome = case
                    .orbits
                    .outcome(&case.start, &demand, &mut Budget::new(work));
                assert!(outcome.most.is_finite());
                intervals += usize::from(!case.check(&outcome, &demand));
            }
        }
    }
    assert!(intervals > 100);
}

#[test]
fn each_way_to_a_state_agrees_with_stepping() {
    let times: Vec<usize> = (0..12)
        .chain([30, 31, 100])
        .chain(STEPS - 5..STEPS)
        .collect();
    let numbers: Vec<Number> = times.iter().map(|&time| time.into()).collect();
    for case in cases(2, 300) {
        let Case {
            orbits,
            start,
            recurrence,
            ..
        } = &case;
        let stepped = orbits.step_to::<i64>(start, &numbers).unwrap();
        let read = orbits
            .read::<i64>(start, &numbers, &mut unlimited())
            .unwrap();
        let repeated = orbits.repetition.states::<i64>(
            &orbits.network,
            start,
            &numbers,
            &mut Budget::new(1 << 20),
        );
        for (index, &time) in times.iter().enumerate() {
            let truth: Vec<Number> = case.states[time].iter().map(number).collect();
            assert_eq!(stepped[index], truth, "{time} {recurrence:?}");
            for states in [&read].into_iter().chain(&repeated) {
                let agrees = states[index]
                    .as_ref()
                    .map_or(time < STEPS / 2, |state| *state == truth);
                assert!(agrees, "{time} {recurrence:?}");
            }
        }
    }
}
