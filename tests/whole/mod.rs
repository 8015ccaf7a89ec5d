//! The transient, period and worst start of whole systems, against values from outside the engine.
//!
//! `answers.jsonl` comes from a separate program that steps far past each transient.

mod long;
mod powers;
mod settling;
mod short;
mod starts;

use mpx::{
    Analysis, BigRational, Instance, InstanceBuilder, Number, Options, Semiring, Value, Weight,
};

use crate::engine::random::Random;
use crate::reference::rational;
use crate::reference::whole::{self, Recurrence, Settled};

/// How far the reference steps.
const STEPS: usize = 2400;

fn analyse(instance: &Instance) -> Analysis<'_> {
    Analysis::new(instance, &Options::default()).unwrap()
}

fn exactly(number: impl Into<Number>) -> Value {
    Value::Exact(number.into())
}

/// A small matrix, mostly reducible, with ties and with costly edges between its loops.
fn small(random: &mut Random, infinite: bool) -> Recurrence {
    let (nodes, range) = (random.size(1..=7), random.pick(&[1, 2, 6]));
    let mut edges = Vec::new();
    for (tail, head) in (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head))) {
        if random.percent(if head < tail { 14 } else { 32 }) {
            let toll = if head != tail && random.percent(25) {
                25
            } else {
                0
            };
            edges.push((tail, head, random.int(-range..=range) - toll, 1));
        }
    }
    let entry = |_| Some(random.int(0..=2 * range)).filter(|_| !infinite || random.percent(40));
    Recurrence {
        start: (0..nodes).map(entry).collect(),
        edges,
    }
}

fn truth(system: &Recurrence) -> Settled {
    whole::settled(&system.orbit(STEPS)).expect("a short transient")
}

/// The system times `factor`, as a user of `semiring` would write it.
fn scaled(system: &Recurrence, factor: &BigRational, semiring: Semiring) -> Instance {
    let sign = rational(if semiring == Semiring::MinPlus { -1 } else { 1 });
    let mut builder = InstanceBuilder::new(system.start.len());
    builder.semiring(semiring);
    for &(tail, head, weight, _) in &system.edges {
        builder.edge(tail, head, (rational(weight) * factor * &sign).into());
    }
    let entry = |entry: &Option<i64>| {
        entry.map_or(Weight::NegInf, |entry| (rational(entry) * factor).into())
    };
    let vector = system.start.iter().map(entry).collect();
    builder.build().unwrap().with_vector(vector).unwrap()
}

fn plain(system: &Recurrence) -> Instance {
    scaled(system, &rational(1), Semiring::MaxPlus)
}
