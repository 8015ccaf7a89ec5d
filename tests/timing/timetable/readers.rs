//! The files of a timetable, as planners and the two collections store them.

use serde_json::{Value, json};

use super::{json, tables};
use crate::report::support::{Folder, has, mpx};

const ASK: [&str; 3] = ["--json", "--only", "buffers"];
const TIMES: &str = "event,time\nTown,24\nLake,55\n";
const RUNS: &str = "from,to,minimum\nTown,Lake,27.5\nLake,Town,28\n";

fn read(words: &[&str]) -> Value {
    json(mpx(&[&["timetable"], words, &ASK].concat(), ""))
}

fn buffers(report: &Value) -> Value {
    let rows = report["buffers"].as_array().unwrap();
    rows.iter().map(|row| row["buffer"].clone()).collect()
}

#[test]
fn times_may_be_written_in_many_ways() {
    let ways = [
        (RUNS, TIMES, "--period 60"),
        (RUNS, "event,time\nTown,:24\nLake,:55\n", "--period 1h"),
        (
            RUNS,
            "Event;Time\r\nTown;07:24\r\nLake;23:55\r\n",
            "--period 1:00",
        ),
        (
            "From;To;Min\nTown;Lake;27,5\nLake;Town;28\n",
            TIMES,
            "--period 60",
        ),
        (
            "from,to,minimum (s)\nTown,Lake,1650\nLake,Town,1680\n",
            TIMES,
            "--period 60 --unit min",
        ),
        (
            "from,to,minimum\nTown,Lake,0:27:30\nLake,Town,0:28\n",
            "event,time\nTown,7:24:00\nLake,8:55\n",
            "--period 60",
        ),
        (
            "a,b,Run\nTown,Lake,27.5\nLake,Town,28\n",
            "Id,Due\nTown,24\nLake,-5\n",
            "--period 60 --columns from=a,to=b,minimum=Run,event=Id,time=Due",
        ),
        (
            "from,to,minimum\n1.0,2.0,27.5\n2E+00,1,28\n",
            "event,time\n1,24\n2,55\n",
            "--period 60",
        ),
    ];
    for (runs, times, flags) in ways {
        let report = json(tables(runs, times, &format!("{flags} {}", ASK.join(" "))));
        assert_eq!(buffers(&report), json!(["7/2", "1"]), "{runs}{times}");
    }
}

#[test]
fn types_are_found_under_any_heading() {
    let runs = "from,to,minimum,Activity\nTown,Lake,27,Drive\nLake,Town,28,Change\n";
    let used = |flags| json(tables(runs, TIMES, flags))["activities"].clone();
    assert_eq!(used("--period 60 --json"), 1);
    assert_eq!(used("--period 60 --json --columns type="), 2);
}

#[test]
fn a_workbook_has_both_tables_in_any_order() {
    let book = "tests/timing/samples/timetable.xlsx";
    assert_eq!(
        buffers(&read(&[book, "--period", "60"])),
        json!(["7/2", "1"])
    );
    mpx(&["timetable", book], "").refused(&["timetable.xlsx", "--period"]);
}

const ACTIVITIES: &str =
    "1; \"drive\"; 1; 2; 27; 40\n2; \"headway\"; 1; 3; 3; 57\n3; \"change\"; 2; 3; 4; 63\n";
const EVENTS: &str =
    "1; \"departure\"; 12; 3; >; 1\n2; \"arrival\"; 14; 3; >; 1\n3; \"departure\"; 12; 5; >; 1\n";
const TIMETABLE: &str = "1; 24\n2; 55\n3; 30\n";

#[test]
fn the_folders_of_both_collections_are_read() {
    let folder = Folder::new();
    for name in ["pass", "lintim/basis", "lintim/timetabling"] {
        std::fs::create_dir_all(folder.path(name)).unwrap();
    }
    let heading = "# activity_index; type; from_event; to_event; lower_bound; upper_bound\n";
    for (name, text) in [
        (
            "pass/Config.csv",
            "# config_key; value\nptn_name; \"Lakes\"\nperiod_length; 60\n",
        ),
        ("pass/Activities.csv", &(heading.to_owned() + ACTIVITIES)),
        ("pass/Events.csv", EVENTS),
        ("pass/Timetable.csv", TIMETABLE),
        (
            "lintim/basis/Config.cnf",
            "include; \"../../Global-Config.cnf\"\ninclude; Own.cnf\n",
        ),
        (
            "lintim/basis/Own.cnf",
            "period_length; 30\nperiod_length; 60 # hourly\n",
        ),
        ("lintim/timetabling/Activities-periodic.giv", ACTIVITIES),
        ("lintim/timetabling/Events-periodic.giv", EVENTS),
        ("lintim/timetabling/Timetable-periodic.tim", TIMETABLE),
    ] {
        folder.file(name, text);
    }
    for name in ["pass", "lintim", "lintim/timetabling"] {
        let report = read(&[&folder.path(name)]);
        // The headway is scheduled at 6 minutes, and so at 54 the other way.
        assert_eq!(buffers(&report), json!(["4", "3", "51"]), "{name}");
        assert_eq!(report["descriptions"][1], "line 3 arrives at stop 14");
    }
    let late = |event: &str| mpx(&["timetable", &folder.path("pass"), "--late", event], "").ok();
    assert_eq!(late("1=5"), late("line 3 departs stop 12=5"));
    has(
        &mpx(&["check", &folder.path("pass")], "").ok(),
        &["min_cycle_time = 6"],
    );

    // A spreadsheet has saved this file.
    let quoted = ACTIVITIES
        .replace("; \"", ";\" \"\"")
        .replace("\";", "\"\"\";");
    folder.file("pass/Activities.csv", &quoted);
    assert_eq!(
        buffers(&read(&[&folder.path("pass")])),
        json!(["4", "3", "51"])
    );

    std::fs::remove_file(folder.path("lintim/basis/Own.cnf")).unwrap();
    mpx(&["timetable", &folder.path("lintim")], "").refused(&["Config.cnf", "period is missing"]);
    mpx(&["timetable", &folder.path("lintim/basis")], "").refused(&["neither"]);
}

#[test]
fn errors_name_the_file_and_the_row() {
    let hourly = |runs: &str, times: &str| tables(runs, times, "--period 60");
    hourly(RUNS, "event,time\nTown,24\n").refused(&["runs.csv: line 2", "`Lake` has no time"]);
    hourly(RUNS, "event,time\nTown,24\nLake,\n")
        .refused(&["times.csv: line 3", "`Lake` has no time"]);
    hourly(RUNS, &format!("{TIMES}Town,54\n")).refused(&[
        "times.csv: line 4",
        "two times",
        "line 2",
    ]);
    hourly(&format!("{RUNS}Town,Town,-1\n"), TIMES).refused(&["runs.csv: line 4", "negative"]);
    hourly("from,to,minimum\nTown,Lake,27:30\n", TIMES).refused(&["runs.csv: line 2", "m:ss"]);
    tables(RUNS, TIMES, "").refused(&["times.csv", "period is missing"]);
    tables(RUNS, TIMES, "--period 0").refused(&["above 0"]);
    mpx(&["timetable", "-", "--period", "60"], RUNS).refused(&["--times"]);
}
