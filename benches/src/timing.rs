//! `mpx timing`, as a whole process: the rate beside Boost's `maximum_cycle_ratio`, and the transient
//! beside a compiled loop that is told where to stop.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use mpx::formats::{ReadOptions, read_event_graphs};
use mpx::timing::Timing;
use mpx::{Number, Options};
use rand::RngExt;

use crate::measure::{Process, duration, output, ratio, table};
use crate::{Setup, graphs};

pub fn run(setup: &Setup) {
    let columns = [
        "graph",
        "Boost's graph",
        "mpx process",
        "Boost",
        "times faster",
        "memory",
        "Boost",
        "ratio",
    ];
    table("The cycle time of an event graph", &columns);
    if let Some(file) = setup.circuit("s38417.d") {
        rate(setup, "s38417.d", &file, 3.0);
    }
    let mut random = graphs::generator();
    let with_tokens = |delay| format!("{delay} {}", random.random_range(1..=30));
    let file = graphs::write_as(setup, "tokens.d", &graphs::random(200_000, 5), with_tokens);
    rate(
        setup,
        "random, 200,000 events, 10^6 arcs of 1 to 30 tokens",
        &file,
        10.0,
    );

    let columns = [
        "graph",
        "transient",
        "mpx process",
        "memory",
        "compiled stepping",
        "times faster",
    ];
    table("The transient of an event graph", &columns);
    for (name, is_stepped) in [("s9234.d", true), ("s38417.d", false)] {
        if let Some(file) = setup.circuit(name) {
            transient(setup, name, &file, is_stepped);
        }
    }
}

fn peer(setup: &Setup, name: &str, file: &Path) -> Command {
    let mut command = Command::new(setup.scratch(name));
    command.arg(file);
    command
}

fn rate(setup: &Setup, name: &str, file: &Path, target: f64) {
    let mut compact = peer(setup, "boost", file);
    compact.arg("compact");
    let [ours, list, rows] = Process::in_turn([
        setup.mpx("timing", file, "rho"),
        peer(setup, "boost", file),
        compact,
    ]);
    for (kind, theirs) in [
        ("adjacency_list", list),
        ("compressed_sparse_row_graph", rows),
    ] {
        let rho: Number = theirs.output.parse().expect("a fraction");
        assert_eq!(ours.json()["rho"], rho.to_string(), "{name}");
        let (gain, memory) = (
            theirs.seconds / ours.seconds,
            ours.megabytes / theirs.megabytes,
        );
        println!(
            "| {name} | `{kind}` | {} | {} | {} | {:.1} MB | {:.1} MB | {} |",
            duration(ours.seconds),
            duration(theirs.seconds),
            ratio(gain, gain >= target),
            ours.megabytes,
            theirs.megabytes,
            ratio(memory, memory <= 1.0),
        );
    }
}

fn transient(setup: &Setup, name: &str, file: &Path, is_stepped: bool) {
    let ours = Process::measure(setup.mpx("timing", file, "transient"));
    let report = ours.json();
    let transient = report["transient"].as_str().expect("an exact transient");
    print!(
        "| {name} | {transient} | {} | {:.1} MB |",
        duration(ours.seconds),
        ours.megabytes
    );
    if !is_stepped {
        return println!(" not run | |");
    }
    let start = Instant::now();
    let stepped = output(peer(setup, "rounds", file).arg(transient));
    let seconds = start.elapsed().as_secs_f64();

    let reading = read_event_graphs(
        std::fs::read(file).expect("it was just read"),
        &ReadOptions::default(),
    );
    let graph = reading
        .and_then(|mut reading| reading.graphs.remove(0))
        .expect("a valid file");
    let timing = Timing::new(graph, &Options::default());
    let times = timing
        .schedule()
        .expect("no deadlock")
        .times_of(&transient.parse().expect("a count"));
    assert!(
        times
            .expect("within the budget")
            .iter()
            .map(Number::to_string)
            .eq(stepped.lines()),
        "{name}"
    );
    let gain = seconds / ours.seconds;
    println!(" {} | {} |", duration(seconds), ratio(gain, gain >= 10.0));
}
