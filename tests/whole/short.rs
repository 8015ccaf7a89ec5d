//! Transients that the reference steps through.

use mpx::formats::{ReadOptions, read};
use mpx::{Analysis, BigUint, Cause, Instance, Number, Options, Semiring, Starts, Value};

use crate::engine::compare::with_budget;
use crate::engine::random::rounds;
use crate::reference::rational;
use crate::whole::{STEPS, analyse, exactly, plain, scaled, small, truth};

#[test]
fn the_known_answers() {
    for line in include_str!("answers.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let reading = read(case["input"].to_string(), &ReadOptions::default()).unwrap();
        let instance = reading.into_documents().unwrap().remove(0).instance;
        let analysis = analyse(&instance);
        let mut found = serde_json::json!({
            "transient": analysis.transient(),
            "period": analysis.period(),
            "node_transients": analysis.node_transients(),
        });
        if let Ok(worst) = analysis.worst_start(&Starts::Disturbed(5.into())) {
            found["worst_transient with --disturb 5"] = worst.transient.to_string().into();
        }
        assert_eq!(found, case["answer"], "{line}");
    }
}

/// Scaling changes no count of steps. The factors lie on both sides of each integer width.
#[test]
fn random_systems_at_every_width_and_in_both_semirings() {
    for mut random in rounds(70, 400) {
        let infinite = random.percent(35);
        let system = small(&mut random, infinite);
        let (truth, states) = (truth(&system), system.orbit(STEPS));
        let nodes: Vec<Value> = truth
            .node_transients
            .iter()
            .map(|&steps| exactly(steps))
            .collect();
        let bits = random.pick(&[14..=30, 40..=62, 100..=126, 200..=200]);
        let wide = rational(2).pow(random.int(bits) as i32) / rational(random.pick(&[1, 7]));
        for (factor, semiring) in [(rational(1), Semiring::MaxPlus), (wide, Semiring::MinPlus)] {
            let instance = scaled(&system, &factor, semiring);
            let analysis = analyse(&instance);
            assert_eq!(
                (
                    analysis.transient(),
                    analysis.period(),
                    &analysis.node_transients()
                ),
                (exactly(truth.transient), exactly(truth.period), &nodes),
                "{system:?} times {factor}"
            );
            assert_eigenvector(&analysis);
            let times = [STEPS - 1, 0, truth.transient];
            let found = instance
                .orbit(&times.map(BigUint::from), &Options::default())
                .unwrap();
            let entry = |entry: &Option<i64>| {
                entry.map_or(Number::NEG_INF, |entry| (rational(entry) * &factor).into())
            };
            assert_eq!(
                found,
                times.map(|time| Vec::from_iter(states[time].iter().map(entry))),
                "{system:?}"
            );
        }
    }
}

fn assert_eigenvector(analysis: &Analysis<'_>) {
    let instance = analysis.instance();
    let sign = rational(if instance.semiring() == Semiring::MinPlus {
        -1
    } else {
        1
    });
    let signed = |numbers: Vec<Number>| {
        Vec::from_iter(
            numbers
                .iter()
                .map(|number| Some(number.to_rational()? * &sign)),
        )
    };
    let (vector, rates) = (
        signed(analysis.eigenvector()),
        signed(analysis.cycle_time()),
    );
    for node in 0..instance.node_count() {
        let edges = instance
            .edges()
            .filter(|&(tail, head, _)| tail == node && rates[head] == rates[node]);
        let best = edges
            .filter_map(|(_, head, weight)| Some(weight.finite()? + vector[head].as_ref()?))
            .max();
        assert_eq!(
            vector[node].is_some(),
            rates[node].is_some(),
            "{instance:?}"
        );
        assert_eq!(
            best,
            vector[node]
                .clone()
                .zip(rates[node].clone())
                .map(|(entry, rate)| entry + rate),
            "{instance:?}"
        );
    }
}

#[test]
fn a_small_budget_gives_finite_intervals_around_the_truth() {
    let mut intervals = 0;
    for mut random in rounds(71, 80) {
        let infinite = random.percent(30);
        let system = small(&mut random, infinite);
        let (truth, instance) = (truth(&system), plain(&system));
        for budget in [0, 30, 300, 1_000, 3_000, 10_000] {
            let analysis = Analysis::new(&instance, &with_budget(budget)).unwrap();
            let found = [analysis.transient(), analysis.period()]
                .into_iter()
                .chain(analysis.node_transients());
            for (value, &truth) in found.zip(
                [truth.transient, truth.period]
                    .iter()
                    .chain(&truth.node_transients),
            ) {
                let (least, most) = value.bounds().unwrap();
                assert!(
                    (least..=most).contains(&&truth.into()) && most.is_finite(),
                    "{system:?} with {budget}"
                );
                intervals += usize::from(least < most);
            }
        }
    }
    assert!(intervals > 100);
}

/// The named cycles exist, the faster has the node's rate, and a node that is overtaken was ahead.
#[test]
fn the_last_node_and_its_cause() {
    let (mut overtaken, mut arrived) = (0, 0);
    for mut random in rounds(72, 300) {
        let system = small(&mut random, false);
        let (truth, states, instance) = (truth(&system), system.orbit(STEPS), plain(&system));
        let analysis = analyse(&instance);
        let Some(settling) = analysis.settling() else {
            assert_eq!(truth.transient, 0, "{system:?}");
            continue;
        };
        let (node, last) = (settling.node, truth.transient - 1);
        assert_eq!(truth.node_transients[node], truth.transient, "{system:?}");
        let rate = &analysis.cycle_time()[node];
        match &settling.cause {
            Cause::Overtaking { faster, slower } => {
                assert_eq!(
                    (&mean(&instance, &faster.nodes), &faster.mean),
                    (rate, rate),
                    "{system:?}"
                );
                assert!(
                    mean(&instance, &slower.nodes) == slower.mean && slower.mean < *rate,
                    "{system:?}"
                );
                let [a, b, c] =
                    [0, 1, 2].map(|turn| states[last + turn * truth.period][node].unwrap());
                assert!(b - a < c - b, "{system:?}");
                overtaken += 1;
            }
            Cause::Arrival { cycle } => {
                assert_eq!(
                    (&mean(&instance, &cycle.nodes), &cycle.mean),
                    (rate, rate),
                    "{system:?}"
                );
                arrived += 1;
            }
            cause => assert!(
                *cause == Cause::Start && last <= system.start.len(),
                "{system:?}"
            ),
        }
    }
    assert!(overtaken > 20 && arrived > 20, "{overtaken} {arrived}");
}

fn mean(instance: &Instance, cycle: &[usize]) -> Number {
    let edges = cycle.iter().zip(cycle.iter().cycle().skip(1));
    let weights = edges.map(|(&tail, &head)| instance.weight(tail, head).finite().unwrap().clone());
    (weights.sum::<mpx::BigRational>() / rational(cycle.len() as i64)).into()
}
