//! `mpx exact --only transient`, as a whole process on the whole graph, beside the loop alone of
//! stepping the largest component in NumPy.

use std::process::Command;

use mpx::{Analysis, Options};

use crate::measure::{Process, duration, output, ratio, table};
use crate::{Setup, graphs};

pub fn run(setup: &Setup) {
    table(
        "The transient (target: 10 times faster)",
        &[
            "graph",
            "transient",
            "mpx process",
            "memory",
            "NumPy loop",
            "times faster",
        ],
    );
    for name in ["s38417.d", "s1423.d"] {
        let Some(file) = setup.circuit(name) else {
            continue;
        };
        let instance = graphs::load(&file);
        let analysis =
            Analysis::new(&instance, &Options::default()).expect("the default method finishes");
        let components = analysis.components().iter().enumerate();
        let (index, largest) = components
            .max_by_key(|(_, component)| component.nodes().len())
            .expect("a cycle");
        let edges: String = largest
            .system()
            .edges()
            .map(|(tail, head, weight)| format!("{tail} {head} {weight}\n"))
            .collect();
        std::fs::write(setup.scratch("component.txt"), edges)
            .expect("the scratch folder is writable");
        let mut python = Command::new(setup.scratch("venv/bin/python"));
        let answer = output(
            python
                .arg(setup.root.join("benches/peers/stepping.py"))
                .arg(setup.scratch("component.txt")),
        );
        let [transient, _, seconds] = answer.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("NumPy said {answer}")
        };
        let ours = Process::measure(setup.exact(&file, "transient"));
        assert_eq!(
            ours.json()["components"][index]["values"]["transient"],
            transient,
            "{name}"
        );
        let seconds: f64 = seconds.parse().expect("seconds");
        let gain = ratio(seconds / ours.seconds, seconds >= 10.0 * ours.seconds);
        println!(
            "| {name} | {transient} | {} | {:.1} MB | {} | {gain} |",
            duration(ours.seconds),
            ours.megabytes,
            duration(seconds)
        );
    }
    let idle = Process::measure(setup.exact(
        &graphs::write(setup, "loop.d", &vec![(0, 0, 0)]),
        "transient",
    ));
    println!(
        "| one node: start-up alone | 0 | {} | {:.1} MB | | |",
        duration(idle.seconds),
        idle.megabytes
    );
}
