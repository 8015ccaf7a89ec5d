//! `mpx timetable` and `mpx check`, against values derived by hand.

use serde_json::json;

use super::{json, tables};
use crate::report::support::{Ran, has, mpx};

/// A shuttle with buffers of 3 and 1, and a bus that leaves Lake 2 minutes after it could.
const RUNS: &str =
    "from,to,minimum,type\nTown,Lake,27,drive\nLake,Town,29,drive\nLake,Bus,3,change\n";
const TIMES: &str = "event,time\nTown,0\nLake,30\nBus,35\n";

fn shuttle(flags: &str) -> Ran {
    tables(RUNS, TIMES, &format!("--period 60 {flags}"))
}

fn example(command: &str, flags: &str) -> Ran {
    let files = "examples/timetable-activities.csv --times examples/timetable-events.csv";
    let line = format!("{command} {files} --period 60 {flags}");
    mpx(&Vec::from_iter(line.split_whitespace()), "")
}

/// The lines of a CSV in these columns.
fn csv(flags: &str, columns: &[&str]) -> Vec<String> {
    let text = shuttle(&format!("--csv {flags}")).ok();
    let mut lines = text.lines().map(|line| Vec::from_iter(line.split(',')));
    let heading = lines.next().unwrap();
    let place = |name: &str| heading.iter().position(|own| *own == name).expect(name);
    let cells = |line: Vec<_>| Vec::from_iter(columns.iter().map(|name| line[place(name)]));
    lines.map(|line| cells(line).join(" ")).collect()
}

#[test]
fn the_json_has_every_answer() {
    let report = json(shuttle(
        "--json --with change --late Town=6 --recovery Lake --disturb 4",
    ));
    let harm = |count: &str, total: &str, periods: &str| json!({"late_events": count, "total_delay": total, "periods": periods});
    let expected = json!({
        "period": "60", "events": 3, "labels": ["Town", "Lake", "Bus"], "activities": 3,
        "violations": [], "deadlock": null, "near_misses": [],
        "stable": true, "min_cycle_time": "56", "stability_margin": "2",
        "bottleneck": {"events": [1, 2], "delay": "56", "tokens": 1, "arcs": [1, 2]},
        "recovery_from": ["1", "4", "2"], "recovery_to": ["3", "4", "inf"],
        "propagation": {
            "late": [[1, 0, "6"], [2, 0, "3"], [3, 0, "1"], [1, 1, "2"]],
            "late_events": "4", "total_delay": "12", "periods": "2",
        },
        "exposure": [harm("2", "5", "1"), harm("3", "9", "2"), harm("1", "4", "1")],
    });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&report[name], value, "{name}");
    }
}

#[test]
fn each_question_has_its_csv() {
    assert_eq!(
        csv("", &["activities", "min_cycle_time", "stable"]),
        ["2 56 true"]
    );
    assert_eq!(
        csv("--late Town=6", &["event", "period", "due", "delay"]),
        ["Town 0 0 6", "Lake 0 30 3", "Town 1 60 2"]
    );
    assert_eq!(
        csv(
            "--recovery Lake",
            &["event", "recovery_from", "recovery_to"]
        ),
        ["Town 1 3", "Lake 4 4", "Bus inf inf"]
    );
    assert_eq!(
        csv("--disturb 4", &["event", "total_delay"]),
        ["Lake 7", "Town 5", "Bus 4"]
    );
    assert_eq!(
        csv(
            "--only buffers --supplement 10%",
            &["activity", "tokens", "scheduled", "buffer", "buffer.approx"]
        ),
        ["1 0 30 57/10 5.7", "2 1 30 39/10 3.9"]
    );
    assert_eq!(
        csv("--only circuit", &["from", "to"]),
        ["Town Lake", "Lake Town"]
    );
    assert_eq!(
        shuttle("--only recovery_matrix --with change --csv").ok(),
        "from,Town,Lake,Bus\nTown,4,3,5\nLake,1,4,2\nBus,inf,inf,inf\n"
    );
    shuttle("--csv --late Town=1 --disturb 1").refused(&["one table"]);
}

#[test]
fn the_first_screen_speaks_of_lines_and_types() {
    let text = example("timetable", "").ok();
    has(
        &text,
        &[
            "can be run yes",
            "54 min, 90% of the period",
            "Central → Lake → Central",
            "(2 drive, 2 turnaround) on line Branch",
            "margin 1.5 min:",
            "1 headway (both ways)",
            "left out 3 change",
            "13 headway 3 → 9 Central: line Main → line Branch 3 min 0 min",
        ],
    );
    assert!(text.lines().count() < 24 && text.lines().all(|line| line.chars().count() <= 80));
}

#[test]
fn a_late_train_makes_others_late() {
    // The buffers to Central are 1 and 1, and the branch train is held by a headway without any.
    has(
        &example("timetable", "--late 1=0:30").ok(),
        &["9 line Branch departs Central 0 0:27 28 min"],
    );
    // A trip of two periods has the buffer of those two periods, and leaves a punctual train punctual.
    let long = |flags| {
        json(tables(
            "from,to,minimum\na,a,110\n",
            "event,time\na,0\n",
            flags,
        ))
    };
    let spread = |flags| long(flags)["propagation"]["late"].clone();
    assert_eq!(spread("--period 60 --json --late a=0"), json!([]));
    assert_eq!(
        spread("--period 60 --json --late a=15"),
        json!([[1, 0, "15"], [1, 2, "5"]])
    );
}

#[test]
fn a_timetable_that_cannot_be_run_exits_with_1() {
    let runs = "from,to,minimum,maximum,tokens\nTown,Lake,31,40,\nLake,Town,31,,1\nLake,Bus,1,4,\n";
    let ran = tables(runs, TIMES, "--period 60 --late Town=1 --json");
    let report = &ran.lines()[0];
    assert_eq!((ran.status, &report["violations"]), (1, &json!([1, 2, 3])));
    for name in [
        "stable",
        "min_cycle_time",
        "bottleneck",
        "stability_margin",
        "propagation",
    ] {
        assert_eq!(report.get(name), Some(&json!(null)), "{name}");
    }
    has(
        &tables(runs, TIMES, "--period 60").out,
        &[
            "no: 3 activities",
            "from Town to Lake, is given 30, but needs 31. A period later it would take 90",
            "from Lake to Town, is given 30, but needs 31.",
            "is given 5, above its maximum of 4",
        ],
    );
    let ran = tables(
        "from,to,minimum\na,b,0\nb,a,0\n",
        "event,time\na,5\nb,5\n",
        "--period 60",
    );
    assert_eq!(ran.status, 1);
    has(&ran.out, &["deadlock a → b → a", "activities 1, 2"]);
}

#[test]
fn an_activity_that_just_misses_its_time_is_pointed_out() {
    let text = tables("from,to,minimum\nTown,Lake,31\n", TIMES, "--period 60").ok();
    has(
        &text,
        &[
            "misses its time by 1, and so is taken to last 90",
            "no circuit",
        ],
    );
}

#[test]
fn a_delay_that_stays_is_never_an_empty_list() {
    let runs = "from,to,minimum\nTown,Lake,27\nLake,Lake,60\n";
    let ran = |flags: &str| tables(runs, TIMES, &format!("--period 60 --late Town=4 {flags}"));
    has(
        &ran("--disturb 4").ok(),
        &[
            "stable no",
            "never",
            "Town is at most 3 late",
            "it never ends for 2 of 3 events",
        ],
    );
    assert_eq!(
        json(ran("--json"))["propagation"],
        json!({"late": null, "late_events": "inf", "total_delay": "inf", "periods": "inf"})
    );
    has(
        &ran("--csv").ok(),
        &["late_events,total_delay,periods", "inf,inf,inf"],
    );
}

#[test]
fn the_budget_holds_a_slow_delay_as_an_interval() {
    let flags = "--period 60 --late Town=10 --disturb 10 --budget 10000";
    let ran = |more: &str| {
        tables(
            "from,to,minimum\nTown,Town,59.999999\n",
            TIMES,
            &format!("{flags} {more}"),
        )
    };
    has(&ran("").ok(), &["proven interval"]);
    let report = json(ran("--json"));
    for periods in [
        &report["propagation"]["periods"],
        &report["exposure"][0]["periods"],
    ] {
        let [least, most] =
            ["min", "max"].map(|end| periods[end].as_str().unwrap().parse::<u64>().unwrap());
        assert!(least < 10_000_000 && 10_000_000 <= most, "{periods}");
    }
}

#[test]
fn a_question_that_cannot_be_meant_is_refused() {
    shuttle("--late Twon=5").refused(&["no event `Twon`", "`Town`"]);
    shuttle("--late Town").refused(&["17=5"]);
    shuttle("--disturb -1").refused(&["0 or more"]);
    shuttle("--late Town=5min").refused(&["--unit"]);
    shuttle("--only exposure").refused(&["--disturb"]);
    shuttle("--without chnage").refused(&["`chnage`", "change, drive"]);
    // A place stands for an event only where no name is a number.
    assert_eq!(csv("--late 3=1", &["event"]), ["Bus"]);
    tables(
        "from,to,minimum\n10,20,1\n",
        "event,time\n10,0\n20,5\n",
        "--period 60 --late 2=1",
    )
    .refused(&["no event `2`"]);
}

#[test]
fn check_confirms_the_cycle_time_and_the_margin() {
    has(
        &example("check", "--strict --with change").ok(),
        &[
            "confirmed by certificate",
            "min_cycle_time = 56",
            "stability_margin = 4/5",
        ],
    );
    example("check", "--route solver").refused(&["solver"]);
    example("check", "--transpose").refused(&["transposed"]);
}
