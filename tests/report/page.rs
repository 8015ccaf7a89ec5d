//! `--html`, as a real browser sees it.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::browser::{inspect, strings};
use crate::support::*;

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
    ];
    let folder = Folder::new();
    let path = folder.path("page.html");
    has(
        &exact(
            &["--html", &path, "--budget", "3000000"],
            &instances.join("\n"),
        )
        .ok(),
        &["12 instances"],
    );
    inspect(&std::fs::read_to_string(path).unwrap())
});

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
    assert_eq!(PAGE["sections"].as_array().unwrap().len(), 12);
    for index in 0..12 {
        assert_eq!(section(index)["clipped"], json!([]), "section {index}");
        let figures = strings(&section(index)["figures"]);
        let expected = if [4, 10].contains(&index) {
            &["graph"][..]
        } else {
            &["graph", "orbit", "bounds"]
        };
        assert!(
            figures.starts_with(expected),
            "section {index}: {figures:?}"
        );
    }
}

#[test]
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
    has(text(2), &["48 of the 150 nodes", "24 of the 150 nodes"]);
    has(text(8), &["Of the 144 edges"]);
    has(text(3), &["not the transient of the whole"]);
    has(text(11), &["Of 60 components"]);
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
    .refused(&["no such folder"]);
    let page = folder.file("page.html", "the last good page");
    exact(&["--html", &page], "[[1, 2]]").refused(&["standard input"]);
    assert_eq!(
        std::fs::read_to_string(&page).unwrap(),
        "the last good page"
    );
}
