//! `mpx size`, with the default budget: circuits beside HiGHS, and the buffers of dataflow graphs.

use std::path::Path;
use std::process::Command;

use mpx::Options;
use mpx::formats::{ReadOptions, read_event_graphs};
use mpx::size::{Front, Request, Target, Vary};
use serde_json::Value;

use crate::Setup;
use crate::measure::{Process, duration, fastest, output, ratio, table};

const CIRCUITS: [(&str, &str); 8] = [
    ("s27.d", "73"),
    ("s208.d", "133"),
    ("s382.d", "128"),
    ("s420.d", "60"),
    ("s641.d", "95"),
    ("s1423.d", "302"),
    ("s5378.d", "118"),
    ("s9234.d", "129"),
];

/// Each with its flags, and the seconds that it should take at most.
const GRAPHS: [(&str, &str, f64); 5] = [
    ("mp3playback.xml", "", 10.0),
    ("mp3decoder_block_parallelism.xml", "--max-cost 632", 5.0),
    ("mp3decoder_block_parallelism.xml", "", 60.0),
    ("BlackScholes.xml", "--target best", 10.0),
    ("Echo.xml", "--target best", 10.0),
];

pub fn run(setup: &Setup) {
    let columns = [
        "circuit",
        "cycle time",
        "fewest tokens",
        "mpx process",
        "solve",
        "HiGHS solve",
        "times faster",
    ];
    table("The fewest tokens for a cycle time", &columns);
    for (name, target) in CIRCUITS {
        if let Some(file) = setup.circuit(name) {
            circuit(setup, name, &file, target);
        }
    }
    let columns = [
        "graph",
        "flags",
        "points",
        "last cost",
        "gap",
        "mpx process",
        "memory",
    ];
    table("The buffers of a dataflow graph", &columns);
    for (name, flags, seconds) in GRAPHS {
        match &setup.dataflow {
            Some(folder) => buffers(setup, name, &folder.join(name), flags, seconds),
            None => println!("| {name} | not run: it needs `--dataflow DIR` |"),
        }
    }
}

fn circuit(setup: &Setup, name: &str, file: &Path, target: &str) {
    let mut command = setup.mpx("size", file, "");
    command.args(["--vary", "all", "--target", target]);
    let ours = Process::measure(command);
    let bytes = std::fs::read(file).expect("the circuit can be read");
    let reading = read_event_graphs(bytes, &ReadOptions::default()).expect("DIMACS");
    let graph = reading.graphs[0].as_ref().expect("an event graph");
    let wanted = Target::CycleTime(target.parse().expect("an integer"));
    let request = Request::default().with_vary(Vary::All).with_target(wanted);
    let solve = fastest(|| Front::of(graph.clone(), &request, &Options::default()));
    let mut highs = Command::new(setup.scratch("venv/bin/python"));
    let printed = output(
        highs
            .arg(setup.root.join("benches/peers/highs.py"))
            .arg(file)
            .arg(target),
    );
    let (cost, seconds) = printed.trim().split_once(' ').expect("a cost and a time");
    let (report, seconds) = (ours.json(), seconds.parse::<f64>().expect("seconds"));
    assert!(
        report["complete"] == true && report["front"][0]["cost"] == cost,
        "{name}"
    );
    let factor = seconds / solve;
    println!(
        "| {name} | {target} | {cost} | {} | {} | {} | {} |",
        duration(ours.seconds),
        duration(solve),
        duration(seconds),
        ratio(factor, factor >= 1.0)
    );
}

fn buffers(setup: &Setup, name: &str, file: &Path, flags: &str, most_seconds: f64) {
    let mut command = setup.mpx("size", file, "");
    command.args(flags.split_whitespace());
    let ours = Process::measure(command);
    let report = ours.json();
    let front = report["front"].as_array().expect("a front");
    let last = front.last().expect("a point");
    // The last choice must have its cycle time when it is timed on its own.
    let mut timing = setup.mpx("timing", file, "rho");
    for (channel, size) in last["choice"].as_object().expect("sizes") {
        timing.args(["--buffer", &format!("{channel}={size}")]);
    }
    let timed: Value = serde_json::from_str(&output(&mut timing)).expect("one line of JSON");
    assert_eq!(timed["rho"], last["rho"], "{name}");
    let whole = |value: &Value| value.as_str()?.parse::<u64>().ok();
    let cost = whole(&last["cost"]).expect("a sum of sizes");
    let gap = match whole(&last["lower_bound"]) {
        Some(bound) => format!("{}, not complete", cost - bound),
        None => "0".into(),
    };
    println!(
        "| {name} | {flags} | {} | {cost} | {gap} | {}{} | {:.1} MB |",
        front.len(),
        duration(ours.seconds),
        if ours.seconds <= most_seconds {
            ""
        } else {
            " (missed)"
        },
        ours.megabytes
    );
}
