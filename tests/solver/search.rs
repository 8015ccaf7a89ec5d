//! `mpx search --engine smt`: it finds what is there, and says `none-exists` only of what it covered.

use mpx::Claim;
use serde_json::Value;

use crate::{Run, faulty_solver, mpx, solver_commands};

fn run(claim: &str, nodes: &str, more: &[&str]) -> Run {
    let flag = if claim.contains("<=") {
        "--claim"
    } else {
        "--bound"
    };
    mpx(
        &[
            &[
                "search", "--engine", "smt", "--json", flag, claim, "--n", nodes,
            ],
            more,
        ]
        .concat(),
        "",
    )
}

fn search(claim: &str, nodes: &str, more: &[&str]) -> Value {
    run(claim, nodes, more).json(0).remove(0)
}

#[track_caller]
fn assert_verdict(claim: &str, nodes: &str, more: &[&str], verdict: &str) -> Value {
    let result = search(claim, nodes, more);
    assert_eq!(result["verdict"], verdict, "{claim} {more:?}: {result}");
    result
}

#[test]
fn finds_the_failure_of_the_explorative_bound() {
    let result = assert_verdict("explorative", "3", &["--budget", "60"], "violated");
    let witness = result["best"]["instance"].to_string();
    let exact = &mpx(&["exact", "--json", "-"], &witness).json(0)[0];
    assert_eq!(
        exact["components"][0]["claims"]["explorative"]["status"],
        "violated"
    );
}

#[test]
fn every_solver_tells_rounding_from_violation() {
    for solver in solver_commands() {
        let result = assert_verdict(
            "explorative",
            "2",
            &["--horizon", "6", "--solver", &solver],
            "none-exists",
        );
        assert_eq!(result["best"]["status"], "rounding");
        assert!(
            result["space"]
                .as_str()
                .unwrap()
                .contains("right side is at most 6")
        );
    }
}

#[test]
fn drives_a_safe_bound_to_tight() {
    let result = assert_verdict("explorative-safe", "2", &[], "none-exists");
    assert_eq!(result["best"]["status"], "tight");
}

#[test]
fn every_built_in_claim_is_encoded() {
    let rows = run("all", "1", &[]).json(0);
    assert_eq!(rows.len(), Claim::builtins().len());
    for row in rows {
        assert!(
            row["verdict"] == "none-exists" || row["verdict"] == "violated",
            "{row}"
        );
    }
}

#[test]
fn the_horizon_is_the_edge_of_the_space() {
    // Two nodes have transients of any size, so only the horizon can keep a violation out.
    assert_verdict("transient <= 7", "2", &["--horizon", "6"], "none-exists");
    assert_verdict(
        "transient <= 7",
        "2",
        &["--horizon", "7", "--budget", "20"],
        "violated",
    );
    assert_verdict("transient <= 30", "2", &["--budget", "10"], "violated");
}

#[test]
fn claims_that_depend_on_scale_or_shift_are_not_normalised() {
    let rarely = |condition| ["--assume", condition, "--budget", "20"];
    assert_verdict(
        "transient <= 3",
        "2",
        &rarely("gap > 1000 and gap < 1001 and rho == -17/3"),
        "violated",
    );
    assert_verdict(
        "transient <= 3",
        "2",
        &rarely("gap < 1/1000 and w_min > 50"),
        "violated",
    );
    assert_verdict(
        "transient <= 3",
        "2",
        &rarely("gap < 1/1000 and integer == 1"),
        "none-exists",
    );
}

#[test]
fn integer_conditions_and_ranges_are_exact() {
    // Two loops of integer weight differ by at least 1.
    assert_verdict("integer-gap", "2", &[], "none-exists");
    assert_verdict("1/gap <= 1", "2", &["--assume", "integer == 0"], "violated");
    assert_verdict(
        "0 <= w_min",
        "2",
        &["--assume", "natural == 1"],
        "none-exists",
    );
    assert_verdict("spread <= 3", "2", &["--weights", "2..5"], "none-exists");
    assert_verdict("spread <= 3", "2", &["--weights", "2..6"], "violated");
}

#[test]
fn what_is_left_open_is_not_called_clean() {
    let folder = tempfile::tempdir().unwrap();
    let solver = faulty_solver(&folder, "Critical edges: 1->2 2->1$", "echo unknown");
    let result = assert_verdict(
        "explorative-safe",
        "2",
        &["--solver", &solver],
        "none-found",
    );
    assert!(result.to_string().contains("`unknown`"), "{result}");
    // Past the horizon the transient is only known to be large, so this false claim cannot come out as proved.
    assert_ne!(
        search("transient/100 <= 1", "2", &["--horizon", "3"])["verdict"],
        "none-exists"
    );
    let result = assert_verdict("mu", "2", &["--horizon", "5"], "none-exists");
    assert!(
        result["space"]
            .as_str()
            .unwrap()
            .contains("matrix transient are at most 5")
    );
}

#[test]
fn what_cannot_be_encoded_is_refused() {
    run("transient <= 2^norm_v", "2", &[]).refuses_with("exponent");
    run("explorative", "2", &["--horizon", "1001"]).refuses_with("at most 1000");
    run("explorative", "2", &["--solver", "no-such-solver"]).refuses_with("Install z3");
}
