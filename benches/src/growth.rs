//! How the cost of mpx grows with the graph and with the transient.

use std::path::Path;

use rand::RngExt;

use crate::measure::{Process, duration, table};
use crate::{Setup, graphs};

pub fn run(setup: &Setup) {
    table(
        "Ten times the graph",
        &[
            "graph",
            "`--only`",
            "10^5 nodes",
            "10^6 nodes",
            "time grows by",
            "memory grows by",
        ],
    );
    type Family = fn(usize) -> graphs::Edges;
    let families: [(&str, Family, &str); 8] = [
        (
            "random, 5 edges a node",
            |nodes| graphs::random(nodes, 5),
            "rho",
        ),
        ("ring", graphs::ring, "rho"),
        ("chain", graphs::chain, "rho"),
        ("tempting ring", graphs::tempting_ring, "rho"),
        ("ring", graphs::ring, "transient"),
        ("chain", graphs::chain, "transient"),
        (
            "random, 5 edges a node, and a node that waits for it",
            reducible,
            "transient",
        ),
        (
            "loops that overtake each other",
            |nodes| overtaking(nodes, 10_000_000),
            "transient",
        ),
    ];
    for (name, family, only) in families {
        let [small, large] = [100_000, 1_000_000].map(|nodes| {
            exactly(
                setup,
                &graphs::write(setup, "growth.d", &family(nodes)),
                only,
            )
            .0
        });
        let cell = |process: &Process| {
            format!("{}, {:.0} MB", duration(process.seconds), process.megabytes)
        };
        let (time, memory) = (
            large.seconds / small.seconds,
            large.megabytes / small.megabytes,
        );
        println!(
            "| {name} | {only} | {} | {} | {time:.1} | {memory:.1} |",
            cell(&small),
            cell(&large)
        );
    }
    table(
        "Long transients (`--only transient`)",
        &["graph", "transient", "time", "memory"],
    );
    for zeros in [6, 60] {
        let edges = vec![(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, -1)];
        let spell = |weight: i128| {
            if weight == 1 {
                format!("-1{}", "0".repeat(zeros))
            } else {
                weight.to_string()
            }
        };
        let transient = long_row(
            setup,
            "2 nodes",
            &graphs::write_as(setup, "long.d", &edges, spell),
        );
        assert_eq!(transient, format!("1{}", "0".repeat(zeros)));
    }
    for nodes in [2, 1_000, 10_000] {
        let cost = 10_i128.pow(30);
        let file = graphs::write(setup, "long.d", &overtaking(nodes, cost));
        let transient = long_row(
            setup,
            &format!("{nodes} loops that overtake each other"),
            &file,
        );
        assert_eq!(transient, (cost + 2 * nodes as i128 - 3).to_string());
    }
    for zeros in [6, 60] {
        // Loops of 0 and −1 in a graph whose other edges weigh about −10^zeros / 2.
        let mut random = graphs::generator();
        let mut edges = graphs::random(5_000, 3);
        edges
            .iter_mut()
            .for_each(|edge| edge.2 = random.random_range(1_000..100_000));
        edges.extend([(0, 0, 0), (2_500, 2_500, -1)]);
        let spell = |weight: i128| {
            if weight > 0 {
                format!("-{weight}{}1", "0".repeat(zeros - 6))
            } else {
                weight.to_string()
            }
        };
        long_row(
            setup,
            "5,000 nodes, 15,000 edges",
            &graphs::write_as(setup, "long.d", &edges, spell),
        );
    }
}

fn reducible(nodes: usize) -> graphs::Edges {
    let mut edges = graphs::random(nodes, 5);
    edges.push((nodes, 0, 0));
    edges
}

/// A chain of components: node i has a loop of weight i, and waits for node i + 1 at a `cost`.
fn overtaking(nodes: usize, cost: i128) -> graphs::Edges {
    let loops = (0..nodes).map(|node| (node, node, node as i128));
    loops
        .chain((1..nodes).map(|node| (node - 1, node, -cost)))
        .collect()
}

/// The run, and the quantity, which must have come out exact.
fn exactly(setup: &Setup, file: &Path, only: &str) -> (Process, String) {
    let process = Process::measure(setup.exact(file, only));
    let value = &process.json()[only];
    let exact = value
        .as_str()
        .unwrap_or_else(|| panic!("{only} is not exact: {value}"))
        .to_owned();
    (process, exact)
}

fn long_row(setup: &Setup, name: &str, file: &Path) -> String {
    let (process, transient) = exactly(setup, file, "transient");
    let size = format!(
        "{}.{}·10^{}",
        &transient[..1],
        &transient[1..2],
        transient.len() - 1
    );
    println!(
        "| {name} | {size} | {} | {:.1} MB |",
        duration(process.seconds),
        process.megabytes
    );
    transient
}
