//! `mpx search --engine smt`: it finds what is there, and says `none-exists` only of what it covered.

use mpx::Claim;
use serde_json::Value;

use crate::solver::{Run, faulty_solver, mpx, solver_commands};

fn run(claim: &str, nodes: &str, more: &[&str]) -> Run {
    let flag = if claim.contains(['<', '>']) {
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
#[ignore = "needs z3"]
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
#[ignore = "needs z3 and cvc5"]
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
#[ignore = "needs z3"]
fn drives_a_safe_bound_to_tight() {
    let result = assert_verdict("explorative-safe", "2", &[], "none-exists");
    assert_eq!(result["best"]["status"], "tight");
}

#[test]
#[ignore = "needs z3"]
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
#[ignore = "needs z3"]
fn the_horizon_is_the_edge_of_the_space() {
    // Two nodes have transients of any size, so only the horizon can keep a violation out.
    assert_verdict("transient <= 7", "2", &["--horizon", "6"], "none-found");
    let needs_free_cycle = "transient <= if(rho_nc > -inf, 7, 6) + if(N_nc, 0, inf)";
    assert_verdict(needs_free_cycle, "2", &["--horizon", "6"], "none-exists");
    assert_verdict("explorative", "3", &["--horizon", "3"], "none-found");
    assert_verdict(
        "transient <= 7",
        "2",
        &["--horizon", "7", "--budget", "20"],
        "violated",
    );
    assert_verdict("transient <= 30", "2", &["--budget", "10"], "violated");
}

#[test]
#[ignore = "needs z3"]
fn no_spelling_turns_a_violation_into_rounding() {
    // On [[0, 0], [0, null]], ep is 2.
    assert_verdict("ep <= 0.999*ep", "2", &[], "none-exists");
    assert_verdict("-(-ep) <= 0.999*ep", "2", &[], "violated");
    assert_verdict("ep <= 2", "2", &[], "none-exists");
    assert_verdict("ep < 2", "2", &[], "violated");
    assert_verdict("2.5 > ep", "2", &[], "none-exists");
}

#[test]
#[ignore = "needs z3"]
fn the_default_horizon_admits_the_condition() {
    // [[6, 0], [0, 11/2]] with the vector 0, 1 has the transient 14.
    assert_verdict(
        "transient <= N*spread",
        "2",
        &["--assume", "spread >= 6", "--budget", "60"],
        "violated",
    );
    // The least right side is 12.
    let result = assert_verdict(
        "period <= N*spread",
        "2",
        &["--assume", "spread >= 6"],
        "none-exists",
    );
    assert!(
        result["space"].as_str().unwrap().contains("at most 20"),
        "{result}"
    );
}

#[test]
#[ignore = "needs z3"]
fn a_wrapped_solver_that_times_out_costs_one_query() {
    let folder = tempfile::tempdir().unwrap();
    for instead in [
        "timeout 0.01 sleep 9",
        "echo 'cvc5 interrupted by SIGTERM.'; exit 143",
        "echo 'cvc5 interrupted by timeout.' >&2; exit 1",
    ] {
        let solver = faulty_solver(&folder, "Critical edges: 1->2 2->1$", instead);
        let result = assert_verdict(
            "transient <= 3",
            "2",
            &["--solver", &solver, "--budget", "30"],
            "violated",
        );
        assert!(
            result["space"].as_str().unwrap().contains("cut off"),
            "{result}"
        );
    }
}

#[test]
#[ignore = "needs z3"]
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
#[ignore = "needs z3"]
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
#[ignore = "needs z3"]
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
#[ignore = "needs z3"]
fn what_cannot_be_encoded_is_refused() {
    run("transient <= 2^norm_v", "2", &[]).refuses_with("exponent");
    run("explorative", "2", &["--horizon", "1001"]).refuses_with("at most 1000");
    run("explorative", "2", &["--solver", "no-such-solver"]).refuses_with("Install z3");
}
