//! `mpx timing`, as a user runs it.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::report::support::*;

const RAILWAY: &str = "examples/railway.csv";
const TIMETABLE: &str = "tests/timing/samples/clocked.csv";
const START: &str = "tests/timing/samples/clocked-start.csv";
const STUCK: &str = "from,to,delay,tokens\nin,a,1,0\na,b,5,0\nb,c,1,0\nc,a,7,0\nb,a,1,1\n";

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join(name)).unwrap()
}

fn report(arguments: &[&str], input: &str) -> Value {
    mpx(&[&["timing", "--json"], arguments].concat(), input)
        .lines()
        .remove(0)
}

/// The railway has three cycles: the branch, 56 minutes with one train; the main line, 104 with two;
/// and the way round by both connections, 101 with two.
#[test]
fn the_railway_is_as_derived_by_hand() {
    let railway = report(&[RAILWAY], "");
    assert_eq!(
        (&railway["rho"], &railway["throughput"]),
        (&json!("56"), &json!("1/56"))
    );
    assert_eq!(
        railway["bottleneck"],
        json!({"events": [5, 6], "delay": "56", "tokens": 1, "arcs": [5, 6]})
    );
    assert_eq!(
        railway["slack"],
        json!(["8", "8", "8", "8", "0", "0", "11", "11"])
    );
    assert_eq!(
        report(&["-"], &example(RAILWAY).replace("Lake,27,0", "Lake,27,1"))["rho"],
        "52"
    );

    // The branch makes up 4 minutes in a round: 10 late at Lake, then 6, then 2.
    assert_eq!(
        report(&[TIMETABLE, "--vector", START], "")["transient"],
        "0"
    );
    let late = report(
        &[TIMETABLE, "--vector", "-", "--steps", "3"],
        &example(START).replace("Lake,55", "Lake,65"),
    );
    let at_lake: Vec<&Value> = late["times"]
        .as_array()
        .unwrap()
        .iter()
        .map(|times| &times[5])
        .collect();
    assert_eq!(
        (&late["transient"], json!(at_lake)),
        (&json!("3"), json!(["65", "121", "177", "235"]))
    );
}

#[test]
fn a_deadlock_names_its_cycle_and_exits_with_one() {
    let ran = mpx(&["timing", "-"], STUCK);
    assert_eq!(ran.status, 1);
    has(&ran.out, &["deadlock", "a → b → c → a"]);
    let stuck = report(&["-", "--disturb", "1"], STUCK);
    assert_eq!(stuck["deadlock"], json!([2, 3, 4]));
    for field in [
        "rho",
        "throughput",
        "cycle_time",
        "bottleneck",
        "transient",
        "period",
        "slack",
        "worst_start",
    ] {
        assert_eq!(stuck.get(field), Some(&Value::Null), "{field}");
    }
    for flags in [
        &["--csv"][..],
        &["--dot"],
        &["--html", "-"],
        &["--matrix"],
        &["--steps", "2"],
    ] {
        assert_eq!(
            mpx(&[&["timing", "-"], flags].concat(), STUCK).status,
            1,
            "{flags:?}"
        );
    }
}

#[test]
fn the_report_fits_one_screen() {
    let name = |event: usize| format!("Bahnhof 東京 mit einem sehr langen Namen {}", event % 60);
    let mut table = "from,to,delay,tokens\nsource,source,1/3,1\nother,other,1/7,1\n".to_owned();
    for event in 0..60 {
        table += &format!(
            "{},{},{TEN_TO_THE_30}{event}/7,1\n",
            name(event),
            name(event + 1)
        );
        table += &format!("{},{},{event},3\n", name(event), name(event * 7));
    }
    for flags in [
        &[][..],
        &["--disturb", "1e20", "--budget", "1e7"],
        &["--disturb", "5", "--budget", "0"],
    ] {
        let text = mpx(&[&["timing", "-"], flags].concat(), &table).ok();
        assert!(
            text.lines().count() <= 24 && text.lines().all(|line| line.width() <= 80),
            "{text}"
        );
        has(
            &text,
            &[
                "cycle time",
                "throughput",
                "bottleneck",
                "slack",
                "transient",
                "period",
            ],
        );
    }
}

#[test]
fn only_what_is_named_is_there() {
    let keys = |report: Value| {
        report
            .as_object()
            .unwrap()
            .keys()
            .skip(6)
            .cloned()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        keys(report(&[RAILWAY], "")),
        "rho throughput cycle_time bottleneck transient period slack"
    );
    assert_eq!(
        keys(report(&[RAILWAY, "--only", "slack,node_transients"], "")),
        "rho node_transients slack"
    );
    let large = format!("p x 1 1001\n{}", "a 1 1 1 1\n".repeat(1001));
    assert!(report(&["-"], &large).get("slack").is_none());
    mpx(&["timing", RAILWAY, "--only", "slak"], "").refused(&["--only", "did you mean `slack`"]);
    mpx(&["timing", RAILWAY, "--only", "worst_start"], "").refused(&["--disturb"]);
    mpx(&["timing", RAILWAY, "--disturb=-1"], "").refused(&["--disturb"]);
}

#[test]
fn every_form_of_json_meets_the_schema() {
    let mut schema: Value = serde_json::from_str(&example("schema/timing.schema.json")).unwrap();
    schema["additionalProperties"] = false.into();
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:mpx:timing", schema).unwrap();
    let index = compiler.compile("urn:mpx:timing", &mut schemas).unwrap();
    let folder = Folder::new();
    let due = folder.file("due.csv", "round,2\n2,1\n");
    for input in [
        &example(RAILWAY),
        STUCK,
        r#"{"events": 2, "arcs": [[1, 2, 3, 0]]}"#,
        &crate::timing::dataflow::pair(),
    ] {
        for flags in [
            &[][..],
            &["--disturb", "3", "--steps", "2"],
            &["--initial", "empty", "--latency", "1,2", "--due", &due],
            &["--only", "steady_start,schedule", "--cycle-time", "100"],
            &["--only", "node_transients,slack", "--budget", "0"],
        ] {
            let report = report(&[&["-"], flags].concat(), input);
            schemas
                .validate(&report, index)
                .unwrap_or_else(|error| panic!("{error:#}"));
        }
    }
}

#[test]
fn csv_has_a_row_for_each_graph_event_arc_or_round() {
    let column = |flags: &[&str], name: &str| {
        let text = mpx(&[&["timing", "--csv", RAILWAY], flags].concat(), STUCK).out;
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let place = reader
            .headers()
            .unwrap()
            .iter()
            .position(|own| own == name)
            .unwrap();
        reader
            .records()
            .map(|row| row.unwrap()[place].to_owned())
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(column(&["-", TIMETABLE], "rho"), "56||60");
    assert_eq!(column(&["-"], "deadlock"), "|a → b → c → a");
    assert_eq!(
        column(&["-"], "bottleneck"),
        "Central east → Lake → Central east|"
    );
    assert_eq!(column(&["--only", "slack"], "slack"), "8|8|8|8|0|0|11|11");
    assert_eq!(
        column(&["--only", "cycle_time"], "cycle_time.approx"),
        "56|56|56|56|56|56"
    );
    assert_eq!(column(&["--steps", "2"], "Lake"), "0|73|129");
}

#[test]
fn the_pictures_mark_the_bottleneck_and_hold_names_as_text() {
    let table = "from,to,delay,tokens\n\"<b>\"\"x\",y,5,1\ny,\"<b>\"\"x\",4,0\ny,y,1,2\n";
    let dot = mpx(&["timing", "-", "--dot"], table).ok();
    has(
        &dot,
        &[
            r#"1 [label="<b>\"x", color"#,
            r#"1 -> 2 [label="5, 1 token", color"#,
            r#"2 -> 2 [label="1, 2 tokens"];"#,
        ],
    );
    let page = mpx(&["timing", "-", "--html", "-"], table).ok();
    has(
        &page,
        &["&lt;b&gt;", "The bottleneck is orange", "rhythm begins at"],
    );
    assert_eq!(
        (page.matches("<svg").count(), page.contains("<b>\"x")),
        (3, false)
    );
}

#[test]
fn the_first_order_system_is_one_that_exact_reads() {
    let (folder, system) = (
        Folder::new(),
        mpx(&["timing", RAILWAY, "--matrix"], "").ok(),
    );
    assert_eq!(
        mpx(&["exact", "-", "--json", "--only", "rho"], &system).lines()[0]["rho"],
        "56"
    );
    assert_eq!(mpx(&["timing", "--matrix", RAILWAY], "").ok(), system);
    let path = folder.path("system.json");
    for _ in 0..2 {
        mpx(&["timing", RAILWAY, "--matrix", &path], "").ok();
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), system);
    let graph = r#"{"events": 1, "arcs": []}"#;
    std::fs::write(&path, graph).unwrap();
    mpx(&["timing", "--matrix", &path, RAILWAY], "").refused(&["does not overwrite"]);
    mpx(&["timing", &path, "--html", &path], "").refused(&["input"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), graph);
}

#[test]
fn a_bad_file_or_graph_costs_the_others_nothing() {
    let lines =
        "{\"events\": 1, \"arcs\": [[1, 1, 1, -1]]}\n{\"events\": 1, \"arcs\": [[1, 1, 3, 2]]}\n";
    let ran = mpx(&["timing", "--json", "missing.csv", "-", RAILWAY], lines);
    assert_eq!(
        ran.lines()
            .iter()
            .map(|report| &report["rho"])
            .collect::<Vec<_>>(),
        ["3/2", "56"]
    );
    ran.refused(&[
        "missing.csv",
        "standard input: instance 1, line 1",
        "negative",
    ]);
}

#[test]
fn a_transient_past_the_limit_on_tokens_has_no_value() {
    let graph = r#"{"events": 1, "arcs": [[1, 1, 5, 1e15]]}"#;
    assert_eq!(report(&["-"], graph)["transient"], Value::Null);
    has(
        &mpx(&["timing", "-"], graph).ok(),
        &["1/200000000000000", "transient not found"],
    );
}

#[test]
fn transposing_turns_every_arc_round() {
    let table = "from,to,delay\na,a,5\na,b,0\nb,b,1\n";
    assert_eq!(report(&["-"], table)["cycle_time"], json!(["5", "5"]));
    assert_eq!(
        report(&["-", "--transpose"], table)["cycle_time"],
        json!(["5", "1"])
    );
}

#[test]
fn a_start_file_may_have_ids_and_times() {
    let folder = tempfile::tempdir().unwrap();
    let start = folder.path().join("start.csv");
    let graph = "from,to,delay,tokens\n10,20,5,0\n20,10,7,1\n";
    std::fs::write(&start, "event,time\n20,1\n10,2\n").unwrap();
    let flags = ["-", "--steps", "0", "--vector", start.to_str().unwrap()];
    let found = report(&[&flags[..], &["--labels", "ids"]].concat(), graph);
    assert_eq!(found["times"], json!([["2", "1"]]));
    std::fs::write(&start, "event,time\nb,0:05\na,1:00\n").unwrap();
    let found = report(&flags, &graph.replace("10", "a").replace("20", "b"));
    assert_eq!(found["times"], json!([["60", "5"]]));
}

#[test]
fn the_first_order_system_replaces_neither_a_faulty_graph_nor_a_paper() {
    let folder = Folder::new();
    for (name, text) in [
        ("graph.csv", "from,to,delay,tokens\na,b,5,0\nb,a,7,1.5\n"),
        (
            "paper.tex",
            "\\documentclass{article}\\begin{pmatrix}1\\end{pmatrix}",
        ),
    ] {
        let path = folder.file(name, text);
        mpx(&["timing", "--matrix", &path, RAILWAY], "").refused(&["does not overwrite"]);
        assert_eq!(std::fs::read_to_string(path).unwrap(), text);
    }
}

/// The core crate writes this JSON by itself. It leaves out the slack, and what a cycle means in a model.
#[test]
fn a_timing_serializes_as_its_default_report() {
    use mpx::report::timing::{TimingReport, TimingSelection};
    for input in [&example(RAILWAY), STUCK, &crate::timing::dataflow::pair()] {
        let mut reading = mpx::formats::read_event_graphs(input, &Default::default()).unwrap();
        let graph = reading.graphs.remove(0).unwrap();
        let timing = mpx::timing::Timing::new(graph, &Default::default());
        let selection = TimingSelection::default();
        let mut report = json!(TimingReport::new(&timing, &selection).unwrap());
        report.as_object_mut().unwrap().shift_remove("slack");
        if let Some(cycle) = report["bottleneck"].as_object_mut() {
            cycle.retain(|name, _| !["actors", "channels", "buffers"].contains(&name.as_str()));
        }
        assert_eq!(mpx::json::to_string(&timing), report.to_string());
    }
}
