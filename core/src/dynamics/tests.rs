//! Holds each shortcut against plain stepping, also on short transients where it would not be chosen.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::delays::Delays;
use super::mu_tail::Tail;
use super::stepper::Stepper;
use super::stepping::{CycleFinding, Stepping};
use super::{Demand, Powers, System, step};
use crate::algebra::{Instance, InstanceBuilder, Integers, Number};
use crate::budget::Budget;
use crate::spectral::{CriticalGraph, Method, NormalForm, max_cycle_mean};

/// Integer systems with many ties and long cycles; strongly connected if `ring`.
fn instances(count: u64, ring: bool) -> impl Iterator<Item = Instance> {
    (0..count).map(move |seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (nodes, range) = (random.random_range(2..9), [1, 3, 30][seed as usize % 3]);
        let mut builder = InstanceBuilder::new(nodes);
        for node in 0..nodes {
            let heads = [
                ring.then_some((node + 1) % nodes),
                Some(random.random_range(0..nodes)),
                Some(random.random_range(0..nodes)),
            ];
            for (index, head) in heads.into_iter().enumerate() {
                if let Some(head) = head.filter(|_| index == 0 || random.random_bool(0.5)) {
                    builder.integer_edge(
                        node,
                        head,
                        -random.random_range(0..=range) * random.random_range(0..3),
                    );
                }
            }
        }
        let entry = |_| match random.random_range(0..=4 * range) {
            0 => Number::NEG_INF,
            entry => entry.into(),
        };
        builder
            .build()
            .unwrap()
            .with_start((0..nodes).map(entry).collect())
            .unwrap()
    })
}

fn normal_form(instance: &Instance) -> (NormalForm, CriticalGraph) {
    let (graph, weights) = (instance.graph(), instance.weights());
    let certificate = max_cycle_mean(graph, weights, Method::Howard, &mut Budget::new(0)).unwrap();
    let first = NormalForm::new(graph, weights, certificate);
    let critical = CriticalGraph::new(graph, &first.weights);
    (
        NormalForm::new(
            graph,
            weights,
            first.eigenvector(graph, critical.components[0].nodes[0] as usize),
        ),
        critical,
    )
}

fn orbit(instance: &Instance, start: Vec<Number>, steps: usize) -> Vec<Vec<Number>> {
    std::iter::successors(Some(start), |state| Some(step(instance, state)))
        .take(steps)
        .collect()
}

fn in_normal_form(instance: &Instance, weights: &Integers) -> Instance {
    Instance::from_scaled(
        instance.graph().clone(),
        weights.clone(),
        Number::ONE,
        Default::default(),
    )
}

/// The onset is the transient if that is later than the time from which the regime is attained.
#[test]
fn the_regime_is_attained_through_critical_nodes_when_the_terms_say() {
    let mut later = 0;
    for instance in instances(300, true) {
        let ((form, critical), nodes) = (normal_form(&instance), instance.node_count());
        let start = (0..nodes).map(|node| instance.start(node)).collect();
        let system = System::new(instance.graph(), &form.weights, &critical, start).unwrap();
        let normal = in_normal_form(&instance, &form.weights);
        let states = orbit(
            &normal,
            (0..nodes).map(|node| system.start.get(node)).collect(),
            900,
        );
        let mut through = vec![Number::NEG_INF; nodes];
        let onset = states.iter().position(|state| {
            through = step(&normal, &through);
            (0..nodes)
                .filter(|&node| critical.is_critical[node])
                .for_each(|node| through[node] = state[node].clone());
            through == *state
        });
        let (onset, budget) = (Number::from(onset.unwrap()), &mut Budget::new(1 << 50));
        let (orbits, start) = system.orbits(budget);
        let outcome = orbits.by_terms(
            &start,
            &Demand::LastAbove(Number::ZERO),
            &mut |_| false,
            budget,
        );
        if outcome.least > outcome.attained {
            assert_eq!(onset, outcome.least, "{instance:?}");
            later += 1;
        } else {
            assert!(
                onset <= outcome.attained && outcome.attained.is_finite(),
                "{instance:?}"
            );
        }
    }
    assert!(later > 10, "only {later} onsets came from the terms");
}

#[test]
fn the_tail_of_mu_agrees_with_a_scan_of_the_powers() {
    for instance in instances(200, true) {
        let (form, critical) = normal_form(&instance);
        let (nodes, normal) = (
            instance.node_count(),
            in_normal_form(&instance, &form.weights),
        );
        let unit = |column| {
            (0..nodes)
                .map(|node| {
                    if node == column {
                        Number::ZERO
                    } else {
                        Number::NEG_INF
                    }
                })
                .collect()
        };
        let columns: Vec<_> = (0..nodes)
            .map(|column| orbit(&normal, unit(column), 700))
            .collect();
        let spread = |(time, row): (usize, usize)| {
            let entries = (0..nodes)
                .map(|column| columns[column][time][row].minus(&form.potential.get(column)));
            let finite: Vec<Number> = entries.filter(Number::is_finite).collect();
            finite
                .iter()
                .max()
                .unwrap()
                .minus(finite.iter().min().unwrap())
        };
        let cyclicity = critical.cyclicity().as_count().unwrap() as usize;
        assert!(
            columns
                .iter()
                .all(|states| states[600] == states[600 + cyclicity]),
            "a short transient"
        );
        let powers = Powers {
            graph: instance.graph(),
            form: &form,
            critical: &critical,
            entries: (1 << 20).into(),
        };
        for periodic_from in [None, Some(600)] {
            let tail = Tail::new(&powers, periodic_from, 0, &mut Budget::new(u64::MAX)).unwrap();
            let places =
                (tail.from as usize..700).flat_map(|time| (0..nodes).map(move |row| (time, row)));
            assert_eq!(
                Some(tail.spread),
                places.map(spread).max(),
                "{periodic_from:?} {instance:?}"
            );
        }
    }
}

/// Each edge of a small system becomes a run of up to 100 nodes, most of them delays.
#[test]
fn stepping_the_forks_alone_finds_the_transient_of_the_whole() {
    let mut shortened = 0;
    for (seed, small) in instances(150, true).enumerate() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed as u64);
        let (mut builder, mut nodes) = (InstanceBuilder::new(0), small.node_count());
        for (edge, (tail, head)) in small.graph().edges().enumerate() {
            let length = if small.weights().is_zero(edge) {
                random.random_range(0..4)
            } else {
                random.random_range(0..100)
            };
            let run: Vec<usize> = [tail]
                .into_iter()
                .chain(nodes..nodes + length)
                .chain([head])
                .collect();
            run.windows(2).for_each(|ends| {
                builder.number_edge(
                    ends[0],
                    ends[1],
                    if ends[0] == tail {
                        small.weights().get(edge)
                    } else {
                        Number::ZERO
                    },
                )
            });
            nodes += length;
        }
        builder.set_node_count(nodes);
        let instance = builder.build().unwrap();
        let (form, critical) = normal_form(&instance);
        let start = (0..nodes)
            .map(|_| random.random_range(0..[1, 2, 9][seed % 3]).into())
            .collect();
        let system = System::new(instance.graph(), &form.weights, &critical, start).unwrap();
        let cyclicity = critical.cyclicity().as_count().unwrap();
        let mut stepper = Stepper::<i64>::new(instance.graph(), &system.weights.at_width());
        let mut now = stepper.arrange(&system.start.at_width());
        if instance.edge_count() == nodes
            || Delays::new(&system, &mut stepper, &now, cyclicity).is_none()
        {
            continue;
        }
        let (mut ahead, mut transient) = (now.clone(), 0);
        (0..cyclicity).for_each(|_| stepper.advance(&mut ahead));
        while now != ahead {
            [&mut now, &mut ahead]
                .into_iter()
                .for_each(|state| stepper.advance(state));
            transient += 1;
        }
        let mut search = CycleFinding::<i64>::new(&system);
        let found = std::iter::repeat_with(|| {
            assert!(search.at_least() <= transient, "seed {seed}");
            search.run(&mut Budget::new(1_000))
        });
        assert_eq!(found.flatten().next(), Some(transient), "seed {seed}");
        shortened += usize::from(transient > 30);
    }
    assert!(
        shortened >= 20,
        "only {shortened} long transients went through the forks"
    );
}
