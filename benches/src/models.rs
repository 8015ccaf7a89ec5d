//! The plain report of `mpx timing` on a large flow shop and a large dataflow graph, beside one of its
//! own values.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use rand::RngExt;

use crate::measure::{Process, duration, ratio, table};
use crate::{Setup, graphs};

/// A plain report should cost at most so many times the one value.
const TARGET: f64 = 20.0;

pub fn run(setup: &Setup) {
    let columns = [
        "model",
        "plain report",
        "memory",
        "beside",
        "that alone",
        "ratio",
    ];
    table("The plain report on a model", &columns);
    let file = setup.scratch("shop.csv");
    std::fs::write(&file, shop(500, 20)).expect("the folder can be written");
    for (pallets, places) in [("15", "0"), ("30", "2"), ("100", "5"), ("400", "30")] {
        let name = format!("500 jobs on 20 machines, {pallets} pallets, buffers of {places}");
        let flags = ["--flow-shop", "--pallets", pallets, "--buffer", places];
        compare(setup, &name, &file, &flags, "rho");
    }
    let file = setup.scratch("ring.xml");
    std::fs::write(&file, ring(40, 1000)).expect("the folder can be written");
    compare(
        setup,
        "a ring of 40 actors, 39,001 firings",
        &file,
        &[],
        "transient",
    );
}

fn compare(setup: &Setup, name: &str, file: &Path, flags: &[&str], only: &str) {
    let mut plain = Command::new(setup.root.join("target/release/mpx"));
    plain.arg("timing").arg(file).args(flags);
    let mut alone = setup.mpx("timing", file, only);
    alone.args(flags);
    let [plain, alone] = Process::in_turn([plain, alone]);
    let value = alone.json()[only]
        .as_str()
        .expect("an exact value")
        .to_owned();
    assert!(
        plain.output.contains(&value) && !plain.output.contains("--budget"),
        "{name}"
    );
    let cost = plain.seconds / alone.seconds;
    println!(
        "| {name} | {} | {:.1} MB | `--only {only}` | {} | {} |",
        duration(plain.seconds),
        plain.megabytes,
        duration(alone.seconds),
        ratio(cost, cost <= TARGET),
    );
}

/// Processing times from 1 to 99, as in Taillard's shops.
fn shop(jobs: usize, machines: usize) -> String {
    let mut random = graphs::generator();
    let mut row = |_| {
        let times = (0..machines).map(|_| random.random_range(1..100).to_string());
        times.collect::<Vec<_>>().join(",") + "\n"
    };
    (0..jobs).map(&mut row).collect()
}

/// The first actor hands out a block of samples, which the others pass on one by one. None overlaps itself.
fn ring(actors: usize, block: usize) -> String {
    let (mut random, mut graph, mut times) = (graphs::generator(), String::new(), String::new());
    for actor in 0..actors {
        let (next, rate) = ((actor + 1) % actors, if actor == 0 { block } else { 1 });
        let (tokens, time) = (
            if next == 0 { block } else { 0 },
            random.random_range(1..100),
        );
        let _ = write!(
            graph,
            "<actor name='a{actor}'><port name='i' type='in' rate='{rate}'/><port name='o' type='out' rate='{rate}'/>\
             <port name='si' type='in' rate='1'/><port name='so' type='out' rate='1'/></actor>\
             <channel name='c{actor}' srcActor='a{actor}' srcPort='o' dstActor='a{next}' dstPort='i' initialTokens='{tokens}'/>\
             <channel name='s{actor}' srcActor='a{actor}' srcPort='so' dstActor='a{actor}' dstPort='si' initialTokens='1'/>"
        );
        let _ = write!(
            times,
            "<actorProperties actor='a{actor}'><processor><executionTime time='{time}'/></processor></actorProperties>"
        );
    }
    format!(
        "<sdf3><applicationGraph><sdf>{graph}</sdf><sdfProperties>{times}</sdfProperties></applicationGraph></sdf3>"
    )
}
