//! `mpx timing`, as a whole process: a schedule beside the cycle ratio alone, and the memory of a run.

use rand::RngExt;

use crate::measure::{Process, duration, ratio, table};
use crate::{Setup, graphs};

pub fn run(setup: &Setup) {
    let mut random = graphs::generator();
    let mut write = |name: &str, edges: &graphs::Edges| {
        graphs::write_as(setup, name, edges, |delay| {
            format!("{delay} {}", random.random_range(1..=3))
        })
    };
    let columns = ["graph", "`--only schedule`", "`--only rho`", "ratio"];
    table("The schedule of a million arcs", &columns);
    for (name, edges) in [
        ("random, 200,000 events", graphs::random(200_000, 5)),
        ("one ring", graphs::ring(1_000_000)),
    ] {
        let file = write("schedule.d", &edges);
        let [schedule, rho] =
            Process::in_turn(["schedule", "rho"].map(|only| setup.mpx("timing", &file, only)));
        assert_eq!(schedule.json()["schedule"]["cycle_time"], rho.json()["rho"]);
        let cost = schedule.seconds / rho.seconds;
        println!(
            "| {name} | {} | {} | {} |",
            duration(schedule.seconds),
            duration(rho.seconds),
            ratio(cost, cost <= 3.0)
        );
    }

    let columns = ["arcs", "rounds printed", "memory", "ratio to the first row"];
    table(
        "The memory of an idle start with a late event, its transient, its schedule and its first rounds",
        &columns,
    );
    let mut first = None;
    for (events, rounds, most) in [(10_000, 10, 1.0), (10_000, 100, 1.1), (40_000, 10, 4.0)] {
        let file = write("run.d", &graphs::random(events, 5));
        let mut command = setup.mpx("timing", &file, "transient,schedule");
        command.args([
            "--initial",
            "empty",
            "--late",
            "1=500",
            "--steps",
            &rounds.to_string(),
        ]);
        let process = Process::untimed(&command);
        assert_eq!(
            process.json()["times"].as_array().map(Vec::len),
            Some(rounds + 1)
        );
        let growth = process.megabytes / *first.get_or_insert(process.megabytes);
        println!(
            "| {} | {rounds} | {:.1} MB | {} |",
            5 * events,
            process.megabytes,
            ratio(growth, growth <= most)
        );
    }
}
