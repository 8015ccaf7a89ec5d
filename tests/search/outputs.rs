//! The files that a search writes, and those that it must leave alone.

use serde_json::json;

use super::*;

#[test]
fn a_saved_witness_passes_as_a_corpus_file() {
    let folder = tempfile::tempdir().unwrap();
    let report = run_in(
        folder.path(),
        "search --bound critical-order --n 3 --budget 3000 --out w.json --html w.html",
    );
    assert!(
        report.contains("VIOLATED") && report.contains("Searched:"),
        "{report}"
    );
    let exact = json_in(folder.path(), "exact w.json");
    assert_eq!(
        exact["components"][0]["claims"]["critical-order"]["status"],
        "violated"
    );
    let saved: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("w.json")).unwrap()).unwrap();
    assert_eq!(
        saved["expect"]["claims"],
        json!({"critical-order": "violated"})
    );
    assert!(saved["why"].as_str().unwrap().contains("B_c <= B_c_simple"));
    assert!(
        std::fs::read_to_string(folder.path().join("w.html"))
            .unwrap()
            .contains("<svg")
    );
}

#[test]
fn a_claim_of_the_paper_is_named_and_spelled_out_and_its_simplest_violation_leads() {
    let report = run_in(
        Path::new("."),
        "search --bound explorative --n 3 --budget 20000",
    )
    .replace('\n', " ");
    let parts = [
        "Theorem 5",
        "Charron-Bost",
        "B_e = max(B_c, pump_e)",
        "Simplest violation",
        "Strongest violation",
    ];
    let places = parts.map(|part| report.find(part));
    assert!(places[0].is_some() && places.is_sorted(), "{report}");
}

/// Any two different weights violate the claim, and the ratio grows with their distance.
#[test]
fn the_simplest_witness_can_be_saved_and_printed() {
    let folder = tempfile::tempdir().unwrap();
    let line = "search --claim 'spread < 1' --n 2 --weights 0..1000 --budget 2000 --out w.json";
    let saved = |flags| {
        let printed = run_in(folder.path(), &format!("{line} {flags}"));
        let exact = json_in(folder.path(), "exact w.json --only spread");
        (exact["components"][0]["values"]["spread"].clone(), printed)
    };
    assert_eq!(saved("").0, "1000");
    let (spread, latex) = saved("--simplest --latex");
    assert_eq!(spread, "1");
    for part in [
        "is violated by",
        "\\begin{array}{rr}",
        "-\\infty",
        "left side is $1$",
    ] {
        assert!(latex.contains(part), "{latex}");
    }
}

/// The search here would never end, so each refusal comes before it.
#[test]
fn no_file_of_another_kind_and_no_protected_file_is_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let files = [("data.csv", "1,2\n3,4\n"), ("kept.json", "{}")];
    for (name, contents) in files {
        std::fs::write(folder.join(name), contents).unwrap();
    }
    let mut permissions = folder.join("kept.json").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.join("kept.json"), permissions).unwrap();
    for command in [
        "search --bound soto --n 4 --budget 1e15",
        "merge absent.jsonl",
    ] {
        for (flags, cause) in [
            ("--html data.csv", "does not overwrite"),
            ("--out data.csv", "does not overwrite"),
            ("--out kept.json", "read-only"),
            ("--out data.csv/w.json", "cannot write"),
            ("--out w --html w", "for something else"),
        ] {
            let message = refusal_in(folder, &format!("{command} {flags}"));
            assert!(message.contains(cause), "{flags}: {message}");
        }
    }
    for (name, contents) in files {
        assert_eq!(
            std::fs::read_to_string(folder.join(name)).unwrap(),
            contents
        );
    }
}
