//! The reports for people.

use crate::support::*;

#[test]
fn the_facts_come_first_and_violations_stand_out() {
    let report = exact(&[], COUNTEREXAMPLE).ok();
    has(
        &report,
        &[
            "example (standard input): 3 nodes, 8 edges, irreducible rate (rho) 10 critical nodes 3 critical edges 3 → 3 transient 20 period 1 claim",
            "explorative Thm 5 transient 20 19 20/19 ≈ 1.053 VIOLATED",
            "explorative-safe Thm 5, repaired transient 20 20 1 tight",
            "39 claims: 11 VIOLATED",
        ],
    );
    assert_eq!(
        report
            .lines()
            .filter(|line| line.ends_with("VIOLATED"))
            .count(),
        11
    );
    assert!(
        report.lines().count() < 40 && !report.contains('\x1b'),
        "{report}"
    );
}

#[test]
fn verbose_names_every_quantity_and_claim() {
    let report = exact(&["--verbose"], COUNTEREXAMPLE).ok();
    let component = &exact_json(&[], COUNTEREXAMPLE)["components"][0];
    for (name, value) in component["values"].as_object().unwrap() {
        has(&report, &[&format!(" {name} {} ", value.as_str().unwrap())]);
    }
    for id in component["claims"].as_object().unwrap().keys() {
        assert!(
            report
                .lines()
                .any(|line| line.starts_with(&format!("  {id} "))),
            "{id}"
        );
    }
    has(&report, &["eigenvector 1: -10, 2: -20, 3: 0"]);
}

#[test]
fn a_typed_claim_is_shown_even_where_it_does_not_apply() {
    let report = exact(&["--claim", "ep <= N", "--assume", "N > 3"], COUNTEREXAMPLE).ok();
    has(&report, &["ep <= N if N > 3 typed ep not-applicable"]);
}

#[test]
fn other_kinds_of_matrix_say_how_to_read_them() {
    has(
        &exact(&[], REDUCIBLE).ok(),
        &[
            "reducible, with 2 components",
            "not the transient of the whole",
            "cycle time 5 at 3, 4 3/2 at 1, 2 -inf at 5",
            "Component 2: node 4",
        ],
    );
    has(
        &exact(&[], ACYCLIC).ok(),
        &["acyclic", "no cycle", "rate (rho) -inf"],
    );
    has(
        &exact(&[], MIN_PLUS).ok(),
        &["min-plus", "negated", "rate (rho) 2"],
    );
    has(
        &exact(&[], &slow()).ok(),
        &[&format!("transient {TEN_TO_THE_30} period 1")],
    );
    has(
        &exact(&["--budget", "1", "--only", "cd,p"], &ring(60, true)).ok(),
        &["proven interval", "--budget"],
    );
}

#[test]
fn the_short_report_stays_short_but_hides_no_violation() {
    let report = exact(&["--claim", "rho <= 100"], &loops(600)).ok();
    has(
        &report,
        &[
            "600 components",
            "588 more components",
            "rho <= 100 (500)",
            "600 600 1 600",
        ],
    );
    for report in [
        report,
        exact(
            &["--only", "rho,critical_graph,eigenvector"],
            &ring(3000, false),
        )
        .ok(),
    ] {
        assert!(
            report.lines().count() < 70 && report.len() < 6000,
            "{report}"
        );
    }
}

#[test]
fn many_instances_make_a_table_and_a_summary() {
    let wrong = r#"{"name": "wrong", "matrix": [[1]], "expect": {"values": {"rho": "2"}}}"#;
    let input = [COUNTEREXAMPLE, REDUCIBLE, ACYCLIC, MIN_PLUS, wrong].join("\n");
    let ran = exact(&[], &input);
    assert_eq!(ran.status, 1);
    has(
        &ran.out,
        &[
            "instance N rho transient period claims expect example #1 3 10 20 1 11 VIOLATED standard input #2 * 5 5 0 2",
            "#3 2 -inf acyclic",
            "#4 † 2 2",
            "FAILED",
            "not the transient of the whole",
            "5 instances",
            "expect matches on 0 of 1",
            "expected 2, found 1",
        ],
    );
    has(
        &exact(&["--only", "mu_transient,explorative"], &input).out,
        &["N rho mu_transient explorative", "3 10 21 VIOLATED, 20/19"],
    );
    assert_eq!(
        exact(&["--verbose"], &input)
            .out
            .matches("rate (rho)")
            .count(),
        5
    );
}
