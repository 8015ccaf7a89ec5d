//! `--html`, as a real browser sees it.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::report::browser::{inspect, strings};
use crate::report::support::*;

/// One page with every kind of instance, since a browser is slow to start.
static PAGE: LazyLock<Value> = LazyLock::new(|| {
    let matrix = |rows: &str| format!(r#"{{"matrix": {rows}}}"#);
    let unreached = r#"{"matrix": [[null, 1], [1, null]], "vector": [0, null]}"#;
    let beyond_floats = slow().replace(TEN_TO_THE_30, &format!("7{}", "3".repeat(400)));
    let dense: Vec<Vec<usize>> = (0..12)
        .map(|i| (0..12).map(|j| (i * i * 7 + j * 13 + i * j) % 31).collect())
        .collect();
    let instances = [
        COUNTEREXAMPLE.to_owned(),
        matrix(&slow()),
        ring(150, true),
        REDUCIBLE.to_owned(),
        ACYCLIC.to_owned(),
        MIN_PLUS.to_owned(),
        unreached.to_owned(),
        matrix(&beyond_floats),
        matrix(&format!("{dense:?}")),
        matrix("[[0]]"),
        matrix("[[null]]"),
        loops(60),
        railway(),
        twelve_nodes(),
        matrix("[[0, -1000], [null, 1]]"),
    ];
    let folder = Folder::new();
    let path = folder.path("page.html");
    has(
        &exact(
            &["--html", &path, "--budget", "3000000"],
            &instances.join("\n"),
        )
        .ok(),
        &["15 instances"],
    );
    inspect(&std::fs::read_to_string(path).unwrap())
});

const STATIONS: [&str; 6] = [
    "Amsterdam Centraal, platform 14b",
    "Frankfurt (Main) Flughafen Fernbahnhof",
    "Llanfairpwllgwyngyllgogerychwyrndrobwll",
    "MÜNCHEN WWW MMM HAUPTBAHNHOF",
    "Wien",
    "Шереметьево Южный",
];

fn railway() -> String {
    let lines = (1..=6).flat_map(|stop| [[stop, stop % 6 + 1, 7 * stop], [stop % 6 + 1, stop, 31]]);
    let edges: Vec<_> = lines.chain([[1, 1, 32], [3, 3, 12]]).collect();
    json!({"nodes": 6, "labels": STATIONS, "edges": edges}).to_string()
}

/// Each node has edges to the next, the third and the fifth after it, with long weights that all differ.
fn twelve_nodes() -> String {
    let edge = |node: u32, step: u32| {
        json!([
            node + 1,
            (node + step) % 12 + 1,
            format!("-{}/7", 700 * node + 70 * step + 1)
        ])
    };
    let edges: Vec<_> = (0..12)
        .flat_map(|node| [1, 3, 5].map(|step| edge(node, step)))
        .collect();
    json!({"nodes": 12, "edges": edges}).to_string()
}

fn section(index: usize) -> &'static Value {
    &PAGE["sections"][index]
}

fn text(index: usize) -> &'static str {
    section(index)["text"].as_str().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_needs_nothing_and_everything_fits() {
    assert_eq!(
        [
            &PAGE["requests"],
            &PAGE["outside_links"],
            &PAGE["broken_downloads"]
        ],
        [0, 0, 0]
    );
    assert_eq!(PAGE["too_wide"], false);
    let (wide, narrow) = (&PAGE["wide_font"], &PAGE["narrow_font"]);
    assert!(
        number(&wide["text_length"]) > 1.2 * number(&narrow["text_length"]),
        "the fonts DejaVu Sans and Roboto Condensed are needed"
    );
    assert_eq!([&wide["faults"], &narrow["faults"]], [&json!([]); 2]);
}

#[test]
#[ignore = "needs Chromium"]
fn no_chart_is_empty_and_each_line_has_a_name() {
    for index in 0..15 {
        let mut figures = strings(&section(index)["figures"]);
        figures.dedup();
        let expected: &[&str] = match index {
            // These grow at their rates from the start, or end at once.
            9..=11 => &["graph"],
            // In these the components, if there are any, take no step to settle.
            3 | 4 | 6 | 14 => &["graph", "orbit"],
            _ => &["graph", "orbit", "bounds"],
        };
        assert_eq!(figures, expected, "section {index}");
        let [curves, names] =
            ["curves", "curve_names"].map(|list| section(index)[list].as_array().unwrap().len());
        assert_eq!(curves, names, "section {index}");
    }
    assert_eq!(strings(&section(13)["curve_names"]).len(), 12);
}

#[test]
#[ignore = "needs Chromium"]
fn long_names_are_whole_and_twelve_nodes_keep_all_weights() {
    assert_eq!(strings(&section(12)["node_texts"]), STATIONS);
    assert_eq!(strings(&section(12)["curve_names"]), STATIONS);
    for (index, edges) in [(8, 49), (12, 14), (13, 36)] {
        assert_eq!(strings(&section(index)["weights"]).len(), edges);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_graph_marks_its_critical_part() {
    let graph = section(0);
    assert_eq!(
        (strings(&graph["nodes"]), &graph["edges"]),
        (vec!["1", "2", "3"], &json!(8))
    );
    assert_eq!(
        (
            strings(&graph["critical_nodes"]),
            strings(&graph["critical_edges"])
        ),
        (vec!["3"], vec!["3 → 3: 10"])
    );
    assert_eq!(
        strings(&section(3)["critical_edges"]),
        ["1 → 2: 1", "2 → 1: 2", "4 → 4: 5"]
    );
    assert_eq!(strings(&section(5)["critical_edges"]), ["1 → 1: 2"]);
}

#[test]
#[ignore = "needs Chromium"]
fn the_orbit_and_its_marks_are_to_scale() {
    let orbit = section(0);
    let [origin, height] = [0, 1].map(|axis| number(&orbit["curves"][0][0][axis]));
    // The curves fall from 0 to the eigenvector (-10, -20, 0).
    let falls = [0, 1, 2].map(|node| number(&orbit["curves"][node][1][1]) - height);
    assert!(
        falls[0] > 50.0 && (falls[1] - 2.0 * falls[0]).abs() < 0.3 && falls[2].abs() < 0.1,
        "{falls:?}"
    );
    let ratio =
        (number(&orbit["transient"]) - origin) / (number(&orbit["violated_bound"]) - origin);
    assert!((ratio - 20.0 / 19.0).abs() < 0.002, "{ratio}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_whole_system_leads_and_each_node_is_drawn_less_its_own_rate() {
    let lead = text(14).split_once("The graph.").unwrap().0;
    has(lead, &["transient1001", "period1", "eigenvector"]);
    // Node 1 falls behind by 1 a step until it follows node 2, which is level throughout.
    let fall = |node: usize| {
        let [start, end] = [0, 1].map(|end| number(&section(14)["curves"][node][end][1]));
        end - start
    };
    assert!(fall(0) > 200.0 && fall(1).abs() < 0.1);
}

#[test]
#[ignore = "needs Chromium"]
fn a_bar_stops_short_of_the_truth_just_where_its_claim_fails() {
    let bars = section(0)["bars"].as_array().unwrap();
    assert_eq!(bars.iter().filter(|bar| bar[0] == "violated").count(), 8);
    for bar in bars {
        let beyond = number(&bar[1]);
        let status = if beyond.abs() < 0.2 {
            "tight"
        } else if beyond < 0.0 {
            "violated"
        } else {
            "holds"
        };
        assert_eq!(bar[0], status);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn huge_transients_and_big_graphs_are_drawn_in_part_and_say_so() {
    has(text(1), &["transient 1e30", "steps apart", TEN_TO_THE_30]);
    for slow in [section(1), section(7)] {
        assert!(number(&slow["curves"][1][1][1]) - number(&slow["curves"][1][0][1]) > 200.0);
    }
    assert_eq!(
        (
            strings(&section(2)["nodes"]).len(),
            strings(&section(2)["critical_nodes"])
        ),
        (48, vec!["1"])
    );
    has(text(2), &["48 of the 150 nodes", "12 of the 150 nodes"]);
    has(text(8), &["Of the 144 edges"]);

    has(text(11), &["Of 60 components"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_timetable_of_any_size_has_three_pictures_that_fit() {
    // A train runs round a ring of 60 lines, with a minute to spare at every tenth stop.
    let (mut times, mut runs) = (
        "event,time,line,stop\n".to_owned(),
        "from,to,minimum\n".to_owned(),
    );
    for event in 0..600 {
        times += &format!(
            "{event},{},{},\"<{}>\"\n",
            5 * event,
            event / 10,
            STATIONS[event % 6]
        );
        runs += &format!(
            "{event},{},{}\n",
            (event + 1) % 600,
            5 - usize::from(event % 10 == 9)
        );
    }
    let folder = Folder::new();
    let times = folder.file("times.csv", &times);
    let flags = "--period 60 --late 7=50 --disturb 9 --html -".split(' ');
    let words = Vec::from_iter(
        ["timetable", "-", "--times", &times]
            .into_iter()
            .chain(flags),
    );
    let page = inspect(&mpx(&words, &runs).ok());
    let section = &page["sections"][0];
    assert_eq!(
        strings(&section["figures"]),
        ["circuit", "delays", "ranking"]
    );
    let faults = [&page["wide_font"]["faults"], &section["clipped"]];
    assert_eq!(
        (faults, &page["too_wide"]),
        ([&json!([]); 2], &json!(false))
    );
    has(section["text"].as_str().unwrap(), &["30 more"]);
}

#[test]
fn the_page_never_overwrites_other_files() {
    let folder = Folder::new();
    let (first, second) = (
        folder.file("a.json", COUNTEREXAMPLE),
        folder.file("b.json", REDUCIBLE),
    );
    mpx(&["exact", "--html", &first, &second], "").refused(&["a.json", "does not overwrite"]);
    assert_eq!(std::fs::read_to_string(&first).unwrap(), COUNTEREXAMPLE);
    mpx(
        &["exact", &first, "--html", &folder.path("no/page.html")],
        "",
    )
    .refused(&["its folder does not exist"]);
    let page = folder.file("page.html", "the last good page");
    exact(&["--html", &page], "[[1]]").refused(&["--force"]);
    exact(&["--html", &page, "--force"], "[[1, 2]]").refused(&["standard input"]);
    assert_eq!(
        std::fs::read_to_string(&page).unwrap(),
        "the last good page"
    );
}
