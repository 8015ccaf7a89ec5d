//! `mpx check` as a user runs it on a machine without a solver.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

/// Standard output, of a run that ends with `status`.
#[track_caller]
fn check(arguments: &[&str], input: &str, status: i32) -> String {
    let mut command = cargo_bin_cmd!("mpx");
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("PATH", "");
    let output = command
        .arg("check")
        .args(arguments)
        .write_stdin(input)
        .assert()
        .code(status);
    String::from_utf8(output.get_output().stdout.clone()).unwrap()
}

/// The same with `--json`, whose lines must fit the schema.
#[track_caller]
fn lines(arguments: &[&str], input: &str, status: i32) -> Vec<Value> {
    let mut schemas = boon::Schemas::new();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/schema/check.schema.json");
    let schema = boon::Compiler::new().compile(path, &mut schemas).unwrap();
    let text = check(&[arguments, &["--json"]].concat(), input, status);
    let lines: Vec<Value> = text
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    lines
        .iter()
        .for_each(|line| schemas.validate(line, schema).unwrap());
    lines
}

fn confirmed(value: &str) -> Value {
    json!({"value": value, "status": "confirmed", "reason": null, "route": "certificate"})
}

const OVERTAKING: &str = r#"{"matrix": [[0, -1000000000000000000000000000000], [null, 1]]}"#;

#[test]
fn certificates_confirm_the_whole_corpus() {
    let corpus = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/corpus")).unwrap();
    let paths: Vec<String> = corpus
        .map(|entry| entry.unwrap().path().display().to_string())
        .collect();
    let files = paths
        .iter()
        .map(String::as_str)
        .filter(|path| path.ends_with(".json"));
    let results = lines(
        &files
            .chain(["--strict", "--route", "certificate"])
            .collect::<Vec<_>>(),
        "",
        0,
    );
    assert!(results.len() >= 40 && results.iter().all(|result| result["status"] == "confirmed"));
    let primes = results
        .iter()
        .find(|result| result["name"] == "prime-cycles")
        .unwrap();
    assert_eq!(primes["checks"]["period"], confirmed("223092870"));
}

#[test]
fn the_whole_system_is_checked_without_a_solver() {
    let result = &lines(&["-"], OVERTAKING, 0)[0];
    assert_eq!(
        result["checks"]["transient"],
        confirmed("1000000000000000000000000000001")
    );
    assert_eq!(result["components"][1]["checks"]["transient"]["value"], "0");
}

#[test]
fn strict_fails_on_what_is_not_checked() {
    let starved = ["-", "--route", "certificate", "--budget", "10"];
    let text = check(&starved, OVERTAKING, 0);
    assert!(
        text.contains("not checked: transient")
            && text.contains("0 confirmed, 1 not fully checked"),
        "{text}"
    );
    check(&[&starved[..], &["--strict"]].concat(), OVERTAKING, 1);
    check(&["-", "--strict"], OVERTAKING, 0);
}

#[test]
fn a_wrong_expect_is_a_disagreement() {
    let file = r#"{"matrix": [[0, -10], [-10, -1]], "expect": {"values": {"transient": "11"}}}"#;
    assert_eq!(lines(&["-"], file, 1)[0]["status"], "refuted");
}

/// Wielandt's graph on four nodes, whose `ep` is (4 − 1)² + 1.
#[test]
fn the_quantities_of_a_claim_are_checked_or_listed() {
    let edges = [[1, 2, 0], [2, 3, 0], [3, 4, 0], [4, 1, 0], [4, 2, 0]];
    let file = json!({"nodes": 4, "edges": edges, "expect": {"claims": {"ep <= 2*N": "violated"}}})
        .to_string();
    let checks = &lines(&["-", "--strict"], &file, 0)[0]["components"][0]["checks"];
    assert_eq!(
        [&checks["ep"], &checks["N"]],
        [&confirmed("10"), &confirmed("4")]
    );

    let ring: Vec<_> = (1..=600).map(|node| [node, node % 600 + 1, 0]).collect();
    let file = json!({"nodes": 600, "edges": ring, "expect": {"claims": {"ep <= 2*N": "holds"}}})
        .to_string();
    let text = check(&["-", "--strict"], &file, 1);
    assert!(text.contains("not checked: ep = 0 (too large"), "{text}");
}

#[test]
fn a_large_ring_and_many_components_fit_a_few_lines() {
    let ring = (1..=5000).map(|node| [node, node % 5000 + 1, 1]);
    let loops = (5001..=5100).map(|node| [node, node, node]);
    let file = json!({"nodes": 5100, "edges": ring.chain(loops).collect::<Vec<_>>()});
    let text = check(&["-", "--strict"], &file.to_string(), 0);
    assert!(
        text.contains("period of 101 components") && text.lines().count() < 10,
        "{text}"
    );
}

#[test]
fn the_results_of_timing_are_checked() {
    // The times are derived in checker/tests/refusals.rs.
    let graph =
        r#"{"events": 3, "arcs": [[1, 2, 2.5, 0], [2, 1, 4.5, 2], [2, 2, 3, 1], [3, 1, 0, 1]]}"#;
    let checks = &lines(&["-", "--timing", "--strict"], graph, 0)[0]["checks"];
    assert_eq!(
        [&checks["rho"], &checks["transient"], &checks["period"]],
        ["7/2", "3", "2"].map(confirmed).each_ref()
    );
    for name in [
        "deadlock",
        "throughput",
        "cycle_time",
        "bottleneck",
        "slack",
    ] {
        assert_eq!(checks[name]["status"], "confirmed");
    }
    let text = check(
        &["-", "--timing", "--strict"],
        &graph.replace("4.5, 2", "4.5, 0"),
        0,
    );
    assert!(
        text.contains("confirmed by certificate: deadlock on a cycle of length 2"),
        "{text}"
    );

    // The rate needs no stepping, but the times would need more memory than there is.
    let crowded = r#"{"events": 1, "arcs": [[1, 1, 1, 1000000000000]]}"#;
    let checks = &lines(&["-", "--timing", "--strict"], crowded, 1)[0]["checks"];
    assert_eq!(
        (&checks["rho"], &checks["period"]["status"]),
        (&confirmed("1/1000000000000"), &json!("not-checked"))
    );
}

#[test]
fn a_coq_proof_is_of_one_instance() {
    assert!(check(&["--coq", "corpus/two-by-two.json"], "", 0).contains("From Mpx Require Import"));
    check(
        &["--coq", "corpus/two-by-two.json", "corpus/rounding.json"],
        "",
        2,
    );
    check(&["--coq", "-"], OVERTAKING, 2);
}
