//! Holds each method against plain stepping, also where it would not be chosen.

#[path = "../../../../tests/reference/whole.rs"]
mod reference;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use self::reference::{Entry, Settled};
use super::{Engine, Starts};
use crate::algebra::{Integers, Number, Semiring, Value};
use crate::budget::Budget;
use crate::dynamics::bounds::{Goal, TransientBounds};
use crate::dynamics::recurrence::{Conditions, Recurrence, Release, Start};
use crate::dynamics::stepping::Stepping;
use crate::graph::Digraph;

const STEPS: usize = 3000;

/// A recurrence of the reference, with a history and lower bounds.
#[derive(Clone, Debug)]
struct Run {
    recurrence: reference::Recurrence,
    slopes: Option<Vec<i64>>,
    from_zero: bool,
    /// Node, round and time.
    releases: Vec<(usize, usize, i64)>,
}

impl Run {
    /// Sparse, with many series nodes and ties. A third are matrices, a third start from −∞ in places,
    /// and half have more than a constant history.
    fn random(seed: u64) -> Run {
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
                let toll = [0, 0, 0, 40][random.random_range(0..4)] * i64::from(head != tail);
                edges.push((
                    tail,
                    head,
                    random.random_range(-range..=range) - toll,
                    tokens,
                ));
            }
        }
        let missing = [0.0, 0.0, 0.7][random.random_range(0..3)];
        let entry = |_| (!random.random_bool(missing)).then(|| random.random_range(0..=range));
        let start = (0..nodes).map(entry).collect();
        let [has_slopes, from_zero, has_releases] =
            [0; 3].map(|_| seed.is_multiple_of(2) && random.random_bool(0.5));
        let slopes = has_slopes.then(|| {
            (0..nodes)
                .map(|_| random.random_range(-range..=range))
                .collect()
        });
        let release = |_| {
            (
                random.random_range(0..nodes),
                random.random_range(1..12),
                random.random_range(-20..40),
            )
        };
        Run {
            recurrence: reference::Recurrence { edges, start },
            releases: (0..3 * usize::from(has_releases)).map(release).collect(),
            slopes,
            from_zero,
        }
    }

    /// x(0), …, x(`steps` − 1), straight from the definition.
    fn orbit(&self, steps: usize) -> Vec<Vec<Entry>> {
        if self.slopes.is_none() && !self.from_zero && self.releases.is_empty() {
            return self.recurrence.orbit(steps);
        }
        let mut states = vec![self.recurrence.start.clone()];
        for time in 1..steps {
            states.push(vec![self.from_zero.then_some(0); states[0].len()]);
            for &(node, _, date) in self.releases.iter().filter(|release| release.1 == time) {
                states[time][node] = states[time][node].max(Some(date));
            }
            for &(node, head, weight, tokens) in &self.recurrence.edges {
                let slope = self.slopes.as_ref().map_or(0, |slopes| slopes[head]);
                let earlier = states[time.saturating_sub(tokens)][head];
                let offer = earlier
                    .map(|entry| entry + weight - slope * tokens.saturating_sub(time) as i64);
                states[time][node] = states[time][node].max(offer);
            }
        }
        states
    }

    fn engine(&self) -> (Engine, Conditions) {
        let reference::Recurrence { edges, start } = &self.recurrence;
        let ends: Vec<_> = edges
            .iter()
            .map(|edge| (edge.0 as u32, edge.1 as u32))
            .collect();
        let graph = Digraph::multigraph(start.len(), &ends);
        let edges = graph.origins.iter().map(|&edge| edges[edge as usize]);
        let (weights, tokens): (Vec<_>, Vec<_>) = edges
            .map(|edge| (Number::from(edge.2), edge.3 as u32))
            .unzip();
        let recurrence = Recurrence {
            graph: &graph.graph,
            weights: &Integers::from_numbers(&weights),
            tokens: Some(&tokens),
            scale: &Number::ONE,
        };
        let release = |&(node, round, time): &(usize, usize, i64)| Release {
            node,
            round: round as u32,
            time: time.into(),
        };
        let conditions = Conditions {
            start: start.iter().map(number).collect(),
            slopes: (self.slopes.as_ref())
                .map(|slopes| slopes.iter().map(|&slope| slope.into()).collect()),
            from_zero: self.from_zero,
            releases: self.releases.iter().map(release).collect(),
        };
        (
            Engine::new(recurrence, &conditions, &mut unlimited()).unwrap(),
            conditions,
        )
    }
}

struct Case {
    run: Run,
    states: Vec<Vec<Entry>>,
    truth: Settled,
    engine: Engine,
    start: Start,
}

fn number(entry: &Entry) -> Number {
    entry.map_or(Number::NEG_INF, Number::from)
}

fn unlimited() -> Budget {
    Budget::new(1 << 50)
}

fn runs(stream: u64, count: usize) -> impl Iterator<Item = Run> {
    let factor = std::env::var("MPX_TEST_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (stream << 32..).take(count * factor).map(Run::random)
}

fn cases(stream: u64, count: usize) -> impl Iterator<Item = Case> {
    runs(stream, count).filter_map(|run| {
        let (states, (engine, conditions)) = (run.orbit(STEPS), run.engine());
        let (truth, start) = (reference::settled(&states)?, engine.start(&conditions));
        Some(Case {
            run,
            states,
            truth,
            engine,
            start,
        })
    })
}

impl Case {
    /// Whether the bounds meet the goal. They must be true.
    fn check(&self, bounds: &TransientBounds, goal: &Goal) -> bool {
        let Case { run, truth, .. } = self;
        let holds = |value: &Value, truth: usize| {
            (value.bounds()).is_some_and(|(least, most)| (least..=most).contains(&&truth.into()))
        };
        let mut nodes = bounds.nodes.iter().zip(&truth.node_transients);
        assert!(
            holds(&bounds.transient(), truth.transient)
                && holds(&self.engine.period(bounds), truth.period)
                && nodes.all(|(value, &truth)| holds(value, truth))
                && bounds.least <= truth.node_transients[bounds.last].into(),
            "{run:?} {truth:?} {bounds:?}"
        );
        bounds.meets(goal)
    }
}

#[test]
fn the_terms_alone_and_stepping_alone_find_every_transient() {
    let (mut stepped, mut long) = (0, 0);
    for case in cases(0, 600) {
        let Case {
            engine, start, run, ..
        } = &case;
        for goal in [Goal::EveryNode, Goal::LAST, Goal::LastAbove(5.into())] {
            let by_terms = engine
                .by_terms(start, &goal, &mut |_| false, &mut unlimited())
                .unwrap();
            assert!(case.check(&by_terms, &goal), "{run:?}");
            let mut search = engine.stepping(start, &goal);
            if search.resume(&mut Budget::new(1 << 18)) {
                let bounds = search.bounds().unwrap();
                assert!(
                    case.check(&bounds, &goal) && bounds.has_regime_of(&by_terms),
                    "{run:?}"
                );
                stepped += 1;
            } else {
                assert!(!start.is_finite, "{run:?}");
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
            for goal in [Goal::EveryNode, Goal::LAST] {
                let bounds = (case.engine).transient(&case.start, &goal, &mut Budget::new(work));
                assert!(bounds.most.is_finite());
                intervals += usize::from(!case.check(&bounds, &goal));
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
    for Case {
        engine,
        start,
        run,
        states,
        ..
    } in cases(2, 300)
    {
        let stepped = engine.states_by_steps::<i64>(&start, &numbers).unwrap();
        let by_terms = engine.states_by_terms::<i64>(&start, &numbers, &mut unlimited());
        let by_regime = engine.states_by_regime(&start, &numbers, &mut Budget::new(1 << 18));
        let jumps: Vec<_> = [by_terms.unwrap()].into_iter().chain(by_regime).collect();
        for (index, &time) in times.iter().enumerate() {
            let truth: Vec<Number> = states[time].iter().map(number).collect();
            assert!(stepped[index].starts_with(&truth), "{time} {run:?}");
            for state in jumps.iter().map(|states| states[index].as_ref()) {
                let agrees = state.map_or(time < STEPS / 2, |state| state.starts_with(&truth));
                assert!(agrees, "{time} {run:?}");
            }
        }
    }
}

/// Every way for up to four nodes to be late, or to start higher, by 0, 1 or 2 is tried.
#[test]
fn no_lateness_and_no_disturbance_is_worse_than_the_worst() {
    let mut tried = 0;
    for run in runs(3, 250) {
        let (nodes, first) = (run.recurrence.start.len(), &run.orbit(2)[1]);
        if nodes > 4 || first.contains(&None) {
            continue;
        }
        let ((engine, conditions), delay) = (run.engine(), Number::from(2));
        if !engine.start(&conditions).is_finite {
            continue;
        }
        let late = |by: &[i64]| {
            let mut late = run.clone();
            (late.releases)
                .extend((0..nodes).map(|node| (node, 1, first[node].unwrap() + by[node])));
            late
        };
        let raised = |by: &[i64]| {
            let mut raised = run.clone();
            (raised.recurrence.start.iter_mut().zip(by))
                .for_each(|(entry, by)| *entry = entry.map(|entry| entry + by));
            raised
        };
        let transient = |run: Run| Some(reference::settled(&run.orbit(500))?.transient);
        let worst = |change: &dyn Fn(&[i64]) -> Run| {
            let amounts = |code: i64| {
                Vec::from_iter((0..nodes as u32).map(|node| code / 3_i64.pow(node) % 3))
            };
            (0..3_i64.pow(nodes as u32)).try_fold(0, |worst, code| {
                Some(transient(change(&amounts(code)))?.max(worst))
            })
        };
        if let Some(truth) = worst(&late) {
            let found = engine
                .worst_lateness(&conditions, &delay, &mut unlimited())
                .unwrap();
            assert_eq!(found.transient, Value::of(truth), "{run:?}");
            let by = |(time, first): (&Number, &Entry)| time.as_small().unwrap().0 - first.unwrap();
            let by: Vec<i64> = found.start.iter().zip(first).map(by).collect();
            assert_eq!(transient(late(&by)), Some(truth), "{run:?}");
            tried += 1;
        }
        if let Some(truth) = worst(&raised).filter(|_| !run.recurrence.start.contains(&None)) {
            let (system, starts) = ((Semiring::MaxPlus, None), Starts::Disturbed(delay));
            let found = engine.worst_start(&conditions, system, &starts, &mut unlimited());
            assert_eq!(found.unwrap().transient, Value::of(truth), "{run:?}");
        }
    }
    assert!(tried > 30, "{tried}");
}

/// Node 0 has a loop of weight 0, and waits at a cost of K for node 1, whose loop weighs 1. From an
/// empty start x_0(n) = max(0, n − 2 − K), and a lower bound on x_0 takes the place of the 0.
#[test]
fn transients_under_lower_bounds_are_exact_at_any_length() {
    let graph = Digraph::from_edges(2, &[(0, 0), (0, 1), (1, 1)]);
    for digits in [3, 12, 30, 60] {
        let cost = Number::from(10).power(digits);
        let recurrence = Recurrence {
            graph: &graph,
            weights: &Integers::from_numbers(&[0.into(), cost.negated(), 1.into()]),
            tokens: None,
            scale: &Number::ONE,
        };
        let release = Release {
            node: 0,
            round: 500,
            time: cost.clone(),
        };
        for (releases, lead) in [(vec![], Number::ZERO), (vec![release], cost.clone())] {
            let empty = Conditions {
                from_zero: true,
                releases,
                ..Conditions::constant(vec![Number::NEG_INF; 2])
            };
            let budget = &mut Budget::new(1 << 20);
            let engine = Engine::new(recurrence, &empty, budget).unwrap();
            let found = engine.transient(&engine.start(&empty), &Goal::LAST, budget);
            assert_eq!(found.transient(), cost.plus(&lead).plus(&2.into()).into());
            let worst = engine.worst_lateness(&empty, &5.into(), budget).unwrap();
            assert_eq!(
                worst.transient,
                cost.plus(&lead.max(5.into())).plus(&2.into()).into()
            );
        }
    }
}

/// Each of the 2,000 runs of this ring passes over all its nodes, which 10⁶ units cannot pay for.
#[test]
fn the_runs_of_a_worst_start_are_paid_for() {
    let edge = |node: usize| {
        (
            node,
            (node + 1) % 2000,
            1 + node as i64 % 7,
            usize::from(node.is_multiple_of(100)),
        )
    };
    let recurrence = reference::Recurrence {
        edges: (0..2000).map(edge).collect(),
        start: vec![Some(0); 2000],
    };
    let (engine, conditions) = Run {
        recurrence,
        slopes: None,
        from_zero: false,
        releases: Vec::new(),
    }
    .engine();
    let (system, budget) = ((Semiring::MaxPlus, None), &mut Budget::new(1_000_000));
    let worst = engine.worst_start(&conditions, system, &Starts::Disturbed(10.into()), budget);
    assert!(worst.unwrap().transient.exact().is_none() && budget.left() == 0);
}
