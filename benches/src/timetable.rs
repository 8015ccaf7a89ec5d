//! `mpx timetable` on TimPassLib's Swiss network: every delay beside a compiled loop that is told where
//! to stop, and the cost of the report and of one delay as the network grows.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use mpx::formats::{ReadOptions, TableInput, TimetableInput};
use mpx::timetable::{Network, Rules, Timetable};
use mpx::{Number, Options};

use crate::Setup;
use crate::measure::{Process, duration, fastest, ratio, table};

const DELAY: &str = "15";

pub fn run(setup: &Setup) {
    let Some(swiss) = &setup.swiss else {
        return println!("\n### Timetables\n\nNot run: they need `--swiss DIR`.");
    };
    every_delay(setup, swiss);
    let timetable = read(swiss);
    let folders = [1, 10, 100].map(|count| (count, copies(setup, &timetable, count)));
    report(setup, &folders);
    one_delay(&folders);
}

fn read(folder: &Path) -> Timetable {
    let reading = TimetableInput::new(TableInput::Path(folder)).read(&ReadOptions::default());
    reading.expect("a folder of TimPassLib").timetable
}

fn with_changes(timetable: Timetable) -> Network {
    let mut rules = Rules::default();
    rules.with.push("change".into());
    Network::new(timetable, &rules, &Options::default()).expect("a valid timetable")
}

fn command(setup: &Setup, folder: &Path) -> Command {
    let mut command = Command::new(setup.root.join("target/release/mpx"));
    command.arg("timetable").arg(folder);
    command.args(["--with", "change"]);
    command
}

fn write(path: PathBuf, text: &str) -> PathBuf {
    std::fs::write(&path, text).expect("the scratch folder can be written");
    path
}

fn every_delay(setup: &Setup, swiss: &Path) {
    let columns = [
        "delays",
        "mpx process",
        "memory",
        "compiled loop",
        "times faster",
    ];
    table("Every delay of a timetable", &columns);
    let mut ours = command(setup, swiss);
    ours.args(["--disturb", DELAY, "--json"]);

    let network = with_changes(read(swiss));
    let harms = network.stability().expect("it can be run");
    let harms = harms.exposure(&DELAY.parse().expect("a number"));
    let harms = harms.expect("a valid delay");
    let stops = String::from_iter(harms.iter().map(|harm| format!("{}\n", harm.periods)));
    // The loop needs the activities into an event before those that leave it within the period. The order
    // of the clock does that, as the only activities that take no time are stops.
    let (events, mut processes) = (network.timetable().events(), network.processes().to_vec());
    processes.sort_by_key(|process| (&events[process.to].time, process.scheduled.is_zero()));
    let mut arcs = format!("p timetable {} {}\n", events.len(), processes.len());
    for process in processes {
        let (from, to, tokens) = (process.from + 1, process.to + 1, process.tokens);
        writeln!(arcs, "a {from} {to} {} {tokens}", process.buffer()).expect("a string");
    }
    let mut theirs = Command::new(setup.scratch("delays"));
    theirs
        .arg(write(setup.scratch("buffers.d"), &arcs))
        .arg(DELAY);
    theirs.arg(write(setup.scratch("stops.txt"), &stops));

    let [ours, theirs] = Process::in_turn([ours, theirs]);
    let report = ours.json();
    let exposure = report["exposure"].as_array().expect("a list");
    let line = |harm: &serde_json::Value| {
        let sums = ["late_events", "total_delay"].map(|sum| harm[sum].as_str().expect("exact"));
        sums.join(" ")
    };
    assert!(exposure.iter().map(line).eq(theirs.output.lines()));
    let gain = theirs.seconds / ours.seconds;
    println!(
        "| {} | {} | {:.1} MB | {} | {} |",
        exposure.len(),
        duration(ours.seconds),
        ours.megabytes,
        duration(theirs.seconds),
        ratio(gain, gain >= 3.0)
    );
}

/// A folder with so many copies of a timetable in a ring: every hundredth connection leads to the next copy.
fn copies(setup: &Setup, timetable: &Timetable, count: usize) -> PathBuf {
    let size = timetable.events().len();
    let [mut times, mut events, mut activities] = [const { String::new() }; 3];
    for copy in 0..count {
        let number = |copy: usize, event: usize| copy % count * size + event + 1;
        for (index, event) in timetable.events().iter().enumerate() {
            let (number, line) = (number(copy, index), event.line.as_deref().unwrap_or("0"));
            times += &format!("{number}; {}\n", event.time);
            events += &format!("{number}; \"departure\"; {index}; {line}\n");
        }
        for (row, activity) in timetable.activities().iter().enumerate() {
            let kind = activity.kind.as_deref().expect("a type");
            let next = copy + usize::from(kind == "change" && row % 100 == 0);
            let (from, to) = (number(copy, activity.from), number(next, activity.to));
            let (least, most) = (
                &activity.minimum,
                activity.maximum.as_ref().expect("a maximum"),
            );
            activities += &format!("{row}; \"{kind}\"; {from}; {to}; {least}; {most}\n");
        }
    }
    let folder = setup.scratch(&format!("swiss-{count}"));
    std::fs::create_dir_all(&folder).expect("the scratch folder can be written");
    let config = format!("period_length; {}\n", timetable.period());
    let files = [
        ("Config", config),
        ("Timetable", times),
        ("Events", events),
        ("Activities", activities),
    ];
    for (name, text) in files {
        write(folder.join(format!("{name}.csv")), &text);
    }
    folder
}

fn report(setup: &Setup, folders: &[(usize, PathBuf); 3]) {
    let columns = [
        "copies of the Swiss network",
        "time",
        "grows by",
        "memory",
        "grows by",
    ];
    table("The plain report on a timetable", &columns);
    let runs = folders
        .each_ref()
        .map(|(_, folder)| Process::measure(command(setup, folder)));
    for (place, ((count, _), run)) in folders.iter().zip(&runs).enumerate() {
        let growth = |of: fn(&Process) -> f64| {
            let factor = place.checked_sub(1).map(|last| of(run) / of(&runs[last]));
            factor.map_or(String::new(), |factor| ratio(factor, factor <= 13.0))
        };
        println!(
            "| {count} | {} | {} | {:.0} MB | {} |",
            duration(run.seconds),
            growth(|run| run.seconds),
            run.megabytes,
            growth(|run| run.megabytes)
        );
    }
}

fn one_delay(folders: &[(usize, PathBuf)]) {
    let columns = [
        "copies of the Swiss network",
        "delay",
        "late events",
        "time",
        "for each late event",
    ];
    table("One delay of event 1, in the library", &columns);
    for (count, folder) in folders {
        let network = with_changes(read(folder));
        let stability = network.stability().expect("it can be run");
        for delay in [3, 8, 15] {
            let follow = || stability.propagation(&[(0, Number::from(delay))]);
            let late = follow()
                .expect("a valid delay")
                .late
                .expect("it dies out")
                .len();
            let seconds = fastest(follow);
            let each = seconds / late as f64 * 1e9;
            println!(
                "| {count} | {delay} | {late} | {} | {each:.0} ns |",
                duration(seconds)
            );
        }
    }
}
