//! `mpx exact --only rho` beside LEMON's `HowardMmc`.

use std::path::Path;
use std::process::Command;

use mpx::{Analysis, Number, Options};

use crate::measure::{Process, duration, fastest, output, ratio, table};
use crate::{Setup, graphs};

const ANY: f64 = f64::INFINITY;

pub fn run(setup: &Setup) {
    let columns = [
        "graph", "solve", "LEMON", "ratio", "process", "LEMON", "ratio", "memory", "LEMON", "ratio",
    ];
    table("The largest cycle mean", &columns);
    if let Some(file) = setup.circuit("s38417.d") {
        // Start-up takes much of this process, so only its solve has a target.
        row(setup, "s38417.d", &file, [0.5, ANY, 2.0]);
    }
    let file = graphs::write(setup, "random.d", &graphs::random(200_000, 5));
    row(
        setup,
        "random, 200,000 nodes, 10^6 edges",
        &file,
        [0.5, 0.5, 2.0],
    );
    table("Graphs that are bad for Howard's method", &columns);
    for name in ["bad1.d", "bad3.d", "bad7.d"] {
        if let Some(file) = setup.circuit(name) {
            row(setup, name, &file, [ANY; 3]);
        }
    }
    row(
        setup,
        "tempting ring, 10,000 nodes",
        &graphs::write(setup, "bad.d", &graphs::tempting_ring(10_000)),
        [ANY; 3],
    );
    row(
        setup,
        "staircase, 10,000 nodes",
        &graphs::write(setup, "bad.d", &graphs::staircase(10_000)),
        [ANY; 3],
    );
}

/// `targets` are the largest ratios wanted for the solve, the process and the memory.
fn row(setup: &Setup, name: &str, file: &Path, targets: [f64; 3]) {
    let lemon = || {
        let mut command = Command::new(setup.scratch("lemon"));
        command.arg(file);
        command
    };
    let [ours, theirs] = Process::in_turn([setup.exact(file, "rho"), lemon()]);
    let solves = (1.0 / theirs.seconds).clamp(2.0, 200.0) as usize;
    let answer = output(lemon().arg(solves.to_string()));
    let [weight, length, seconds] = answer.split_whitespace().collect::<Vec<_>>()[..] else {
        panic!("LEMON said {answer}")
    };
    let mean: Number = format!("{weight}/{length}").parse().expect("a fraction");
    assert_eq!(ours.json()["rho"], mean.to_string(), "{name}");
    let instance = graphs::load(file);
    let solve =
        fastest(|| Analysis::new(&instance, &Options::default()).map(|analysis| analysis.rho()));
    let times = |ours: f64, theirs: f64, target: f64| {
        format!(
            "{} | {} | {}",
            duration(ours),
            duration(theirs),
            ratio(ours / theirs, ours <= theirs * target)
        )
    };
    let memory = ours.megabytes / theirs.megabytes;
    println!(
        "| {name} | {} | {} | {:.1} MB | {:.1} MB | {} |",
        times(solve, seconds.parse().expect("seconds"), targets[0]),
        times(ours.seconds, theirs.seconds, targets[1]),
        ours.megabytes,
        theirs.megabytes,
        ratio(memory, memory <= targets[2]),
    );
}
