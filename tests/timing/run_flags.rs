//! The flags for runs, as a user gives them. The values are derived by hand.

use serde_json::{Value, json};

use crate::report::support::*;

/// The events are cut, drill, label and pack. The drill needs 5 minutes for a part, and two pallets need 9.
const CELL: &str = "examples/cell.csv";
const DUE: &str = "examples/cell-due.csv";

fn run(flags: &str, input: &str) -> Ran {
    mpx(
        &Vec::from_iter(["timing"].into_iter().chain(flags.split(' '))),
        input,
    )
}

fn cell(flags: &str, input: &str) -> Value {
    run(&format!("{CELL} --json {flags}"), input)
        .lines()
        .remove(0)
}

/// A table of numbers as `1 2|3 4`.
fn rows(table: &Value) -> String {
    let cell = |cell: &Value| cell.to_string().replace('"', "");
    let row = |row: &Value| Vec::from_iter(row.as_array().unwrap().iter().map(cell)).join(" ");
    Vec::from_iter(table.as_array().unwrap().iter().map(row)).join("|")
}

#[test]
fn an_idle_run_starts_at_zero_and_waits_for_its_releases() {
    let idle = cell("--initial empty --steps 3", "");
    assert_eq!(
        rows(&idle["times"]),
        "-inf -inf -inf -inf|0 3 1 8|0 8 1 13|9 13 10 18"
    );
    assert_eq!(idle["transient"], "3");
    let released = cell(
        "--initial empty --steps 2 --release -",
        "round;cut;label\n2;600 s;\n",
    );
    assert!(rows(&released["times"]).ends_with("|0 3 1 8|10 13 11 18"));
}

#[test]
fn a_late_event_passes_its_delay_on_within_the_round() {
    let steady = cell("--initial steady --only steady_start,transient", "");
    assert_eq!(
        (&steady["steady_start"], &steady["transient"]),
        (&json!(["0", "4", "1", "9"]), &json!("0"))
    );
    for late in ["cut=3", "1=180s"] {
        let late = cell(&format!("--initial steady --late {late} --steps 3"), "");
        assert_eq!(
            rows(&late["times"]),
            "0 4 1 9|8 11 9 16|10 16 11 21|17 21 18 26"
        );
        assert_eq!(late["transient"], "3");
    }
    // A late `pack` of round 1 holds back `cut` in round 3, and so `drill`, whose `pack` reaches `cut` in round 5.
    assert_eq!(
        cell("--initial steady --disturb 3", "")["worst_transient"],
        "5"
    );
}

#[test]
fn a_schedule_has_earliest_and_latest_times() {
    let expected = json!({"cycle_time": "5", "earliest": ["0", "3", "1", "8"], "latest": ["0", "3", "6", "8"]});
    assert_eq!(cell("--only schedule", "")["schedule"], expected);
    assert!(cell("--cycle-time 6", "").get("schedule").is_none());
    has(
        &run(&format!("{CELL} --cycle-time 6"), "").ok(),
        &["every 6 min", "label 1 min 6 min"],
    );
    assert_eq!(cell("--latency cut,pack", "")["latency"], "8");
    assert_eq!(
        cell("--latency pack,1 --cycle-time 0.1h", "")["latency"],
        "-11"
    );
    let commas = "from,to,delay,tokens\n\"a,b\",c,4,0\n";
    assert_eq!(
        run("- --json --latency a,b,c", commas).lines()[0]["latency"],
        "4"
    );
    assert_eq!(
        run("- --json --latency c,a,b", commas).lines()[0]["latency"],
        "-inf"
    );
}

/// The first actor takes 5, and then the second fires three times for 2.
#[test]
fn the_latency_between_actors_runs_from_a_start_to_an_end() {
    let pair = crate::timing::dataflow::pair();
    let actors = &run("- --json", &pair).lines()[0]["actors"];
    let ends = format!(
        "{},{}",
        actors[0].as_str().unwrap(),
        actors[1].as_str().unwrap()
    );
    assert_eq!(
        run(&format!("- --json --latency {ends}"), &pair).lines()[0]["latency"],
        "11"
    );
    assert_eq!(
        run("- --json --latency 1,4", &pair).lines()[0]["latency"],
        "6"
    );
}

#[test]
fn due_dates_give_latest_times_and_misses() {
    let flags = format!("--initial empty --due {DUE}");
    let report = cell(&flags, "");
    assert_eq!(
        (rows(&report["latest_times"]), &report["missed"]),
        ("-1 2 8 10|4 7 10 12".into(), &json!([[4, 2, "1"]]))
    );
    let text = run(&format!("{CELL} {flags}"), "");
    assert_eq!(text.status, 1);
    has(
        &text.out,
        &["1 missed, by up to 1 min", "pack 2 12 min 1 min"],
    );
    let open = cell("--initial empty --due -", "round,label\n1,1\n2,\n");
    assert_eq!(
        (rows(&open["latest_times"]), &open["missed"]),
        ("0 inf 1 inf|inf inf inf inf".into(), &json!([]))
    );
}

#[test]
fn the_latest_times_are_release_dates_that_just_meet_the_due_dates() {
    let folder = Folder::new();
    let due = folder.file("due.csv", "round,pack\n1,20.5\n2,30\n3,\n");
    let latest = run(&format!("{CELL} --initial empty --due {due} --csv"), "").ok();
    assert_eq!(
        latest,
        "round,cut,drill,label,pack\n1,12.5,15.5,18.5,20.5\n2,22,25,28,30\n3,,,,\n"
    );
    let report = cell(
        &format!("--initial empty --due {due} --release - --steps 2"),
        &latest,
    );
    assert_eq!(
        (&report["missed"], &report["times"][2][3]),
        (&json!([]), &json!("30"))
    );
}

#[test]
fn a_heading_names_a_unit_unless_it_is_the_name_of_an_event() {
    let folder = Folder::new();
    let graph = folder.file(
        "graph.csv",
        "from,to,delay (min),tokens\nHill (S),Lake,1,0\n",
    );
    let report = run(
        &format!("{graph} --json --steps 1 --release -"),
        "Round,Hill (S),LAKE (h)\n1,30,2\n",
    );
    assert_eq!(rows(&report.lines()[0]["times"]), "0 0|30 120");
}

#[test]
fn the_rows_of_arcs_carry_the_further_columns() {
    let table = "from,to,delay,tokens,type,slack\na,b,1.5,0,drive,x\nb,a,2,1,turn,y\n";
    has(
        &run("- --only slack --csv", table).ok(),
        &[
            "slack,delay,type,input.slack,",
            ",0,3/2,drive,x,",
            ",0,2,turn,y,",
        ],
    );
    has(&run("- --dot", table).ok(), &["label=\"1.5\""]);
}

#[test]
fn the_text_says_where_an_idle_start_has_another_transient() {
    let machine = "from,to,delay\na,a,5\n";
    has(
        &run("-", machine).ok(),
        &["transient 0", "(--initial empty) it is 1"],
    );
    for same in [run("- --initial steady", machine), run(CELL, "")] {
        assert!(!same.ok().contains("--initial"));
    }
}

#[test]
fn decimals_and_durations_come_back_as_they_were_written() {
    let decimal = run(
        "- --steps 1",
        "from,to,delay,tokens\na,b,3.72,0\nb,a,3.72,1\n",
    )
    .ok();
    has(&decimal, &["cycle time 7.44 for", "1 3.72 7.44"]);
    assert!(!decimal.contains("186/25"), "{decimal}");
    let clock = "from,to,delay,tokens\na,b,0:01:30,0\nb,a,0:02:00,1\n";
    has(
        &run("- --only schedule", clock).ok(),
        &["cycle time 0:03:30", "b 0:01:30 0:01:30"],
    );
    has(&run("-", clock).ok(), &["120/7 ≈ 17.14 rounds per hour"]);
    assert_eq!(run("- --json", clock).lines()[0]["rho"], "210");
}

/// On a ring with a token on each arc, a delay moves on by one event in each round.
#[test]
fn the_steps_of_a_large_system_are_those_out_of_rhythm() {
    let arcs = (0..2000).map(|event| format!("e{event},e{},10\n", (event + 1) % 2000));
    let ring = format!("from,to,delay\n{}", String::from_iter(arcs));
    let text = run("- --only rho --initial steady --late e7=4 --steps 3", &ring).ok();
    has(
        &text,
        &["difference 1 e7 14 10 +4 2 e8 24 20 +4 3 e9 34 30 +4 standard input"],
    );

    // Each of these events goes its own pace of 1 from 6, until the first, at a pace of 3, overtakes it in round 3.
    let arcs = (1..20).map(|event| format!("[1, {0}, 0, 0], [{0}, {0}, 1, 1]", event + 1));
    let (arcs, start) = (Vec::from_iter(arcs).join(", "), ", 6".repeat(19));
    let star = format!(r#"{{"events": 20, "arcs": [[1, 1, 3, 1], {arcs}], "vector": [0{start}]}}"#);
    let text = run("- --only rho --steps 50", &star).ok();
    has(
        &text,
        &[
            "0 2 6 0 +6",
            "1 2 7 3 +4",
            "2 9 8 6 +2 2 and 11 more standard input",
        ],
    );
}

#[test]
fn the_gantt_chart_marks_the_bottleneck_and_the_end_of_the_transient() {
    let page = run(&format!("{CELL} --initial empty --html -"), "").ok();
    has(
        &page,
        &[
            "cut → drill, round 3: 9 min to 12 min",
            "steady from round 3",
        ],
    );
    has(
        &page,
        &["<title>drill → drill, round 1: 3 min to 8 min</title><rect"],
    );
    let slow = "from,to,delay,tokens\na,a,2,1\nb,b,1,1\na,b,0,0\n";
    has(
        &run("- --initial empty --late b=1000 --html -", slow).ok(),
        &["steady from round 1001", "a → a, round 1001: 2000 to 2002"],
    );
}

#[test]
fn the_check_takes_the_same_flags() {
    let flags = format!(
        "check --timing --json {CELL} --initial steady --late cut=2 --due {DUE} --latency cut,pack --cycle-time 7 --disturb 1"
    );
    let checks = &mpx(&Vec::from_iter(flags.split(' ')), "").lines()[0]["checks"];
    for name in [
        "transient",
        "steady_start",
        "schedule",
        "latency",
        "latest_times",
        "missed",
    ] {
        assert_eq!(checks[name]["status"], "confirmed", "{name}");
    }
    assert_eq!(checks["worst_transient"]["status"], "not-checked");
    for start in [&[][..], &["--initial", "empty"], &["--initial", "steady"]] {
        let flags = ["check", "--timing", "--json", CELL, "--disturb", "9"];
        let checks = &mpx(&[&flags[..], start].concat(), "").lines()[0]["checks"];
        assert_eq!(checks["worst_transient"]["status"], "confirmed");
    }
    mpx(&["check", CELL, "--late", "cut=1"], "").refused(&["--timing"]);
}

#[test]
fn an_error_names_the_flag_and_the_cause() {
    for (flags, input, words) in [
        ("--late saw=1", "", &["--late", "no event \"saw\""][..]),
        ("--late dril=1", "", &["did you mean `drill`"]),
        (
            "--due -",
            "round,cut\n1,n/a\n",
            &["line 2", "an empty cell says nothing"],
        ),
        ("--late cut=-1", "", &["--late", "0 or more"]),
        ("--late cut", "", &["--late", "an event and a delay"]),
        ("--latency cut,9", "", &["--latency", "no event \"9\""]),
        ("--latency cut", "", &["--latency", "FROM,TO"]),
        (
            "--cycle-time 4.5",
            "",
            &["4.5 min is too short", "\"drill\", needs 5 min"],
        ),
        ("--initial idle", "", &["empty or steady"]),
        (
            "--initial empty --vector 0,0,0,0",
            "",
            &["--initial", "--vector"],
        ),
        ("--only latency", "", &["--latency"]),
        ("--only missed", "", &["--due"]),
        (
            "--due -",
            "round,saw\n1,5\n",
            &["--due", "no event \"saw\""],
        ),
        (
            "--release -",
            "round,cut\n0,5\n",
            &["line 2", "a round is a whole number"],
        ),
        ("--release -", "round,cut\n1,soon\n", &["line 2", "soon"]),
        (
            "--due examples/cell-due.csv --html examples/cell-due.csv",
            "",
            &["input"],
        ),
    ] {
        run(&format!("{CELL} {flags}"), input).refused(words);
    }
}
