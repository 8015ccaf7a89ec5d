//! `mpx check` as a user runs it.

use serde_json::json;

use crate::solver::{COUNTEREXAMPLE, faulty_solver, mpx};

#[test]
#[ignore = "needs z3"]
fn the_solver_confirms_the_corpus() {
    let corpus = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/corpus")).unwrap();
    let paths = corpus.map(|entry| entry.unwrap().path().display().to_string());
    let files: Vec<String> = paths.filter(|path| path.ends_with(".json")).collect();
    let mut arguments = vec!["check", "--json"];
    arguments.extend(files.iter().map(String::as_str));
    let results = mpx(&arguments, "").json(0);
    assert!(files.len() >= 40 && results.len() >= files.len());
    for result in results {
        assert_eq!(result["status"], "confirmed", "{result}");
        if result["name"] == "prime-cycles" {
            // A period of 223092870 on 100 nodes is too large for the solver.
            let checks = &result["components"][0]["checks"];
            assert_eq!(checks["critical_edges"]["route"], "solver");
            assert_eq!(checks["period"]["route"], "certificate");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn a_reducible_table_is_checked_by_component() {
    let result = &mpx(&["check", "--json", "-"], "3,,0\n,,\u{2212}1\n,4,\n").json(0)[0];
    let confirmed =
        |value| json!({"value": value, "status": "confirmed", "reason": null, "route": "solver"});
    assert_eq!(result["split"]["value"], "2");
    assert_eq!(result["checks"]["period"]["route"], "certificate");
    let components = result["components"].as_array().unwrap();
    assert_eq!(
        (&components[0]["nodes"], &components[1]["nodes"]),
        (&json!([1]), &json!([2, 3]))
    );
    assert_eq!(components[0]["checks"]["rho"], confirmed("3"));
    assert_eq!(components[1]["checks"]["rho"], confirmed("3/2"));
    assert_eq!(components[1]["checks"]["rho_nc"], confirmed("-inf"));
    assert_eq!(components[1]["checks"]["period"], confirmed("2"));
}

#[test]
#[ignore = "needs z3"]
fn a_disagreement_with_the_solver_exits_with_1() {
    // The engine cannot be made wrong from outside, so the solver is shown another weight.
    let folder = tempfile::tempdir().unwrap();
    let solver = faulty_solver(&folder, "rho_nc", "sed 's/9\\.0/7.0/g' \"$1\" | z3 -in");
    let run = mpx(&["check", "-", "--solver", &solver], COUNTEREXAMPLE);
    assert_eq!(run.status, 1, "{}", run.stderr);
    assert!(
        run.stdout
            .contains("DISAGREES with solver: rho_nc = 9 (the solver derives 8)"),
        "{}",
        run.stdout
    );
    assert!(
        run.stdout
            .contains("confirmed by solver: critical edges, transient = 20, period = 1"),
        "{}",
        run.stdout
    );
}

#[test]
#[ignore = "needs z3"]
fn a_wrong_expect_exits_with_1() {
    let file = r#"{"matrix": [[0, -10], [-10, -1]], "expect": {"values": {"transient": "11"}}}"#;
    let result = &mpx(&["check", "--json", "-"], file).json(1)[0];
    assert_eq!(result["status"], "refuted");
    assert_eq!(
        result["components"][0]["checks"]["transient"]["value"],
        "10"
    );
    assert!(result["mismatches"][0].as_str().unwrap().contains("11"));
}

#[test]
#[ignore = "needs z3"]
fn a_bad_file_does_not_stop_the_others() {
    let run = mpx(
        &["check", "--json", "no-such-file.json", "-"],
        COUNTEREXAMPLE,
    );
    run.refuses_with("no-such-file.json");
    assert_eq!(run.json(2)[0]["status"], "confirmed");
}

#[test]
#[ignore = "needs z3"]
fn the_solver_alone_leaves_a_large_graph_unchecked() {
    let edges: Vec<_> = (1..=5000).map(|node| [node, node % 5000 + 1, 1]).collect();
    let run = mpx(
        &["check", "-", "--route", "solver"],
        &json!({"nodes": 5000, "edges": edges}).to_string(),
    );
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert!(
        run.stdout.contains("not checked: rho = 1, "),
        "{}",
        run.stdout
    );
    assert!(
        run.stdout.contains("0 confirmed, 1 not fully checked"),
        "{}",
        run.stdout
    );
}
