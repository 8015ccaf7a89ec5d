//! `mpx exact --only transient`, as a whole process, beside a compiled loop that steps the whole graph
//! and is told where to stop.

use std::path::Path;
use std::process::Command;

use mpx::{Analysis, Instance, Number, Options};

use crate::Setup;
use crate::graphs::{self, Edges};
use crate::measure::{Process, duration, fastest, ratio, table};

pub fn run(setup: &Setup) {
    let columns = [
        "graph",
        "transient",
        "mpx process",
        "memory",
        "compiled loop",
        "times faster",
    ];
    table("The transient of a whole system", &columns);
    for name in ["s38417.d", "s1423.d"] {
        let Some(file) = setup.circuit(name) else {
            continue;
        };
        row(setup, name, &file);
        let copies = graphs::write(setup, "copies.d", &ten_copies(&file));
        row(setup, &format!("ten copies of {name}"), &copies);
    }
    settling(setup);
}

/// `--settle-by 0` beside the transient of the same matrix, both in the library and from the instance.
fn settling(setup: &Setup) {
    let columns = [
        "graph",
        "nodes",
        "start that settles by 0",
        "transient",
        "ratio",
    ];
    table("A start that settles", &columns);
    let Some(circuit) = setup.circuit("s38417.d").map(|file| graphs::load(&file)) else {
        return;
    };
    fn analyse(instance: &Instance) -> Analysis<'_> {
        Analysis::new(instance, &Options::default()).expect("the default method")
    }
    let whole = analyse(&circuit);
    let largest = whole
        .components()
        .iter()
        .max_by_key(|part| part.nodes().len());
    let matrix = largest.expect("a cycle").system();
    let settle = || {
        analyse(&matrix)
            .settling_start(&0_u8.into())
            .expect("irreducible")
    };
    let settled = matrix.clone().with_start(settle().start).expect("a start");
    assert!(settle().is_nearest && analyse(&settled).transient() == Number::from(0).into());
    let (ours, transient) = (fastest(settle), fastest(|| analyse(&matrix).transient()));
    println!(
        "| the largest component of s38417.d | {} | {} | {} | {} |",
        matrix.node_count(),
        duration(ours),
        duration(transient),
        ratio(ours / transient, ours <= 3.0 * transient)
    );
}

fn row(setup: &Setup, name: &str, file: &Path) {
    let report = Process::measure(setup.exact(file, "transient")).json();
    let transient = report["transient"].as_str().expect("an exact transient");
    let mut peer = Command::new(setup.scratch("steps"));
    peer.arg(file).arg(transient);
    let [ours, theirs] = Process::in_turn([setup.exact(file, "transient"), peer]);
    let state =
        graphs::load(file).state_at(&transient.parse().expect("a count"), &Options::default());
    let state = state.expect("within the budget");
    assert!(
        state
            .iter()
            .map(Number::to_string)
            .eq(theirs.output.lines()),
        "{name}"
    );
    let gain = theirs.seconds / ours.seconds;
    println!(
        "| {name} | {transient} | {} | {:.1} MB | {} | {} |",
        duration(ours.seconds),
        ours.megabytes,
        duration(theirs.seconds),
        ratio(gain, gain >= 5.0)
    );
}

/// Side by side, with the weights of each copy 1 higher than those of the last, so that no two have the
/// same means and each has the transient of the first.
fn ten_copies(file: &Path) -> Edges {
    let instance = &graphs::load(file);
    let copy = |copy: usize| {
        let first = copy * instance.node_count();
        instance.edges().map(move |(tail, head, weight)| {
            let weight: i128 = weight.to_string().parse().expect("an integer");
            (first + tail, first + head, weight + copy as i128)
        })
    };
    (0..10).flat_map(copy).collect()
}
