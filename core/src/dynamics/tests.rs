//! Holds each shortcut against plain stepping, also on short transients where it would not be chosen.

use std::collections::HashMap;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::powers::mu_tail::Tail;
use super::{Goal, Irreducible, Powers};
use crate::algebra::{Instance, InstanceBuilder, Integers, Number, Value};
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
    std::iter::successors(Some(start), |state| Some(instance.step(state)))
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

/// With no budget for stepping first, the terms give the onset or bound it.
#[test]
fn the_onset_agrees_with_its_definition_by_either_method() {
    for instance in instances(300, true) {
        let ((form, critical), nodes) = (normal_form(&instance), instance.node_count());
        let start: Vec<Number> = (0..nodes).map(|node| instance.start(node)).collect();
        let normal = in_normal_form(&instance, &form.weights);
        let mut through = vec![Number::NEG_INF; nodes];
        let onset = orbit(&normal, start.clone(), 900).iter().position(|state| {
            through = normal.step(&through);
            for node in (0..nodes).filter(|&node| critical.is_critical[node]) {
                through[node] = state[node].clone();
            }
            through == *state
        });
        let system = Irreducible::new(instance.graph(), &form.weights, &critical, start).unwrap();
        for term_work in [1 << 30, 0] {
            let mut engine = system.engine();
            engine.term_work = term_work;
            let found = system.onset(&engine, &mut Budget::new(1 << 50));
            assert_eq!(found, Value::of(onset.unwrap()), "{instance:?}");
        }
    }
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

/// Each edge of a small system becomes a chain of up to 100 nodes.
#[test]
fn stepping_the_branch_nodes_alone_finds_the_transient_of_the_whole() {
    let mut long = 0;
    for (seed, small) in instances(60, true).enumerate() {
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
        let entry = |_| random.random_range(0..[1, 2, 9][seed % 3]).into();
        let start: Vec<Number> = (0..nodes).map(entry).collect();
        let normal = in_normal_form(&instance, &form.weights);
        let (mut seen, mut state) = (HashMap::new(), start.clone());
        while !seen.contains_key(&state) {
            seen.insert(state.clone(), seen.len());
            state = normal.step(&state);
        }
        let (transient, period) = (seen[&state], seen.len() - seen[&state]);
        let system = Irreducible::new(instance.graph(), &form.weights, &critical, start).unwrap();
        let (mut engine, budget) = (system.engine(), &mut Budget::new(1 << 50));
        engine.term_work = 1 << 40;
        let bounds = engine.transient(&system.start, &Goal::LAST, budget);
        let truth = (Value::of(transient), Value::of(period));
        assert_eq!(
            (bounds.transient(), engine.period(&bounds)),
            truth,
            "seed {seed}"
        );
        assert_eq!(system.transient_and_period(budget), truth, "seed {seed}");
        long += usize::from(transient > 30);
    }
    assert!(long >= 8, "only {long} long transients");
}
