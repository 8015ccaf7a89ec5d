//! The reports for people.

use serde_json::json;

use crate::report::support::*;

#[track_caller]
fn fits_the_screen(report: &str) {
    let widest = report
        .lines()
        .map(unicode_width::UnicodeWidthStr::width)
        .max();
    assert!(
        report.lines().count() <= 24 && widest <= Some(80),
        "{report}"
    );
}

#[test]
fn the_answer_comes_first_and_a_failing_theorem_is_put_down_to_the_paper() {
    let report = exact(&[], COUNTEREXAMPLE).ok();
    has(
        &report,
        &[
            "example (standard input): 3 nodes, 8 edges, irreducible Read as a matrix in JSON",
            "rate (rho) 10 transient 20 period 1 eigenvector 1: -10, 2: -20, 3: 0 settles last node 2",
            "critical nodes 3 critical edges 3 → 3",
            "best bound transient <= 20, by explorative-safe",
            "Printed theorems fail on this instance: Thm 2, 4, 5, 6, 8 and Cor 1, 2, 3, 4, 5",
            "arXiv:1111.4600",
            "explorative has transient 20 > 19",
            "docs/errata.md",
            "11 of 48 claims fail",
        ],
    );
    assert!(
        !report.contains("VIOLATED") && !report.contains('\x1b'),
        "{report}"
    );
}

#[test]
fn the_default_report_fits_the_screen() {
    let labels: Vec<String> = (0..40)
        .map(|node| format!("{node} {}", "駅 station ".repeat(9)))
        .collect();
    let mut edges = vec![json!([1, 1, "1/3"])];
    for node in 1..40 {
        let weight = format!("{}/7", "123456789".repeat(node));
        edges.extend([
            json!([node, node + 1, weight]),
            json!([node + 1, node + 1 - node % 2, node]),
        ]);
    }
    let long = json!({"name": "n".repeat(300), "nodes": 40, "labels": labels, "edges": edges, "expect": {}});
    for input in [
        &long.to_string(),
        &loops(600),
        &ring(200, false),
        &slow(),
        ACYCLIC,
    ] {
        for flags in [
            &[][..],
            &["--min-plus", "--disturb", "3"],
            &["--budget", "1"],
        ] {
            fits_the_screen(&exact(flags, input).ok());
        }
    }
    for file in files("corpus", ".json") {
        fits_the_screen(&mpx(&["exact", file.to_str().unwrap()], "").ok());
    }
}

/// The default report spends less work, but what it does say must be what the full one says.
#[test]
fn the_best_bound_and_the_count_of_failures_agree_with_the_full_results() {
    for file in files("corpus", "counterexample.json") {
        let input = std::fs::read_to_string(file).unwrap();
        let full = exact_json(&[], &input);
        let claims = full["components"][0]["claims"].as_object().unwrap();
        let fails = |status: &str| ["violated", "rounding"].contains(&status);
        let failing = claims
            .values()
            .filter(|verdict| fails(verdict["status"].as_str().unwrap()));
        let bound = claims["explorative-safe"]["rhs"].as_str().unwrap();
        has(
            &exact(&[], &input).ok(),
            &[
                &format!(" {} of 48 claims", failing.count()),
                &format!("transient <= {bound},"),
            ],
        );
    }
}

/// Up to 20 nodes the full report fills tables over all sets of nodes, whatever the budget.
#[test]
fn the_default_report_keeps_to_its_budget_on_a_small_graph() {
    let input = ring(14, true);
    let cd =
        &exact_json(&["--budget", "1", "--only", "cd,rho_1"], &input)["components"][0]["values"];
    assert!(cd["cd"].is_string() && cd["rho_1"].is_string(), "{cd}");
    assert!(!exact(&[], &input).ok().contains("Left out"));
    has(
        &exact(&["--budget", "1"], &input).ok(),
        &["Left out to save time"],
    );
}

#[test]
fn what_is_left_out_is_said() {
    has(
        &exact(&[], &ring(200, false)).ok(),
        &["Left out to save time", "--verbose"],
    );
    has(
        &exact(&["--claim", "rho <= 100"], &loops(600)).ok(),
        &[
            "600 components",
            "of 600):",
            "rho <= 100 (500)",
            "600 600 1 600",
            "550 small components",
        ],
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
        assert!(report.contains(&format!("\n  {id} ")), "{id}");
    }
    has(
        &report,
        &[
            "explorative Thm 5 transient 20 19 20/19 ≈ 1.053 VIOLATED",
            "Printed theorems fail",
        ],
    );
}

#[test]
fn a_typed_claim_is_shown_even_where_it_does_not_apply() {
    let report = exact(&["--claim", "ep <= N", "--assume", "N > 3"], COUNTEREXAMPLE).ok();
    has(&report, &["ep <= N if N > 3 typed ep not-applicable"]);
}

#[test]
fn a_reducible_matrix_leads_with_the_whole_and_says_who_settles_last() {
    has(
        &exact(&["--disturb", "5"], OVERTAKING).ok(),
        &[
            "rate (rho) 1 cycle time 1 at 1, 2 transient 1001 period 1",
            "settles last node 1, when the loop at 2 (mean 1) overtakes the loop at 1 (mean 0)",
            "worst transient 1006 worst start 1: 5, 2: 0",
            "each as a system of its own",
        ],
    );
    has(
        &exact(&[], REDUCIBLE).ok(),
        &["cycle time 5 at 3, 4; 3/2 at 1, 2; -inf at 5"],
    );
}

#[test]
fn other_kinds_of_matrix_say_how_to_read_them() {
    has(
        &exact(&[], ACYCLIC).ok(),
        &[
            "acyclic",
            "no cycle",
            "rate (rho) -inf cycle time -inf at 1, 2 transient 2 period 1 eigenvector none",
            "i waits for j",
        ],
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
    has(&mpx(&["exact", "--help"], "").ok(), &["i waits for j"]);
}

#[test]
fn many_instances_make_a_table_and_a_summary() {
    let wrong = r#"{"name": "wrong", "matrix": [[1]], "expect": {"values": {"rho": "2"}}}"#;
    let input = [COUNTEREXAMPLE, OVERTAKING, ACYCLIC, MIN_PLUS, wrong].join("\n");
    let ran = finish(
        command(MPX).args(["exact", "-"]).env("COLUMNS", "100"),
        &input,
    );
    assert_eq!(ran.status, 1);
    has(
        &ran.out,
        &[
            "instance N rho transient period paper's claims expect example #1 3 10 20 1 11 fail",
            "standard input #2 2 1 1001 1",
            "#3 2 -inf 2 1 acyclic",
            "#4 † 2 2",
            "DIFFERS",
            "5 instances",
            "expect matches on 0 of 1",
            "expected 2, found 1",
        ],
    );
    has(
        &exact(&["--only", "mu_transient,explorative"], &input).out,
        &[
            "N rho mu_transient explorative",
            "3 10 21 VIOLATED, 20/19",
            "#2 *",
        ],
    );
    let verbose = exact(&["--verbose"], &input).out;
    assert_eq!(verbose.matches("rate (rho)").count(), 5);
}

#[test]
fn the_table_of_many_comes_after_the_blame_and_keeps_names_whole() {
    let name = "long/".repeat(40);
    let long = json!({"name": name, "matrix": [[1]]});
    let report = exact(&[], &format!("{long}\n{COUNTEREXAMPLE}")).ok();
    let (above, table) = report.split_once("\ninstance ").unwrap();
    has(
        above,
        &[
            "2 instances, 1 on which a claim fails",
            "The error is the paper's",
        ],
    );
    has(table, &[&format!("{name} #1 1 1 0 1 none fails")]);
}

/// Each component has transient 0, and the whole 1001.
#[test]
fn a_claim_that_only_the_whole_system_breaks_is_not_passed_over() {
    let claim = ["--claim", "transient <= 5"];
    let with = |flags: &[&str], input: &str| exact(&[&claim, flags].concat(), input).ok();
    let broken = "The whole system breaks transient <= 5: 1001 against 5.";
    let line = format!("Claims are judged on each component: none of 49 claims fails. {broken}");
    has(&with(&[], OVERTAKING), &[&line]);
    for flags in [&["-v"][..], &["--only", "rho"]] {
        has(&with(flags, OVERTAKING), &[broken]);
    }
    has(
        &with(&["--html", "-"], OVERTAKING),
        &["whole system breaks"],
    );
    has(&with(&["--latex"], OVERTAKING), &["whole system breaks"]);
    has(
        &with(&[], &[OVERTAKING; 2].join("\n")),
        &["2 on which a claim fails", "VIOLATED, 1001/5, as a whole"],
    );
    assert_eq!(
        exact_json(&claim, OVERTAKING)["claims"],
        json!({"transient <= 5": {"lhs": "1001", "rhs": "5", "ratio": "1001/5", "status": "violated"}})
    );
    // The first holds of the whole, and the second names what only a component has.
    for claim in ["transient <= 1001", "transient <= cd"] {
        let report = exact(&["--claim", claim], OVERTAKING).ok();
        has(&report, &["Claims are judged on each component"]);
        assert!(!report.contains("breaks"), "{report}");
    }
    // Claims speak of the negated system, whose rate is -2.
    let min_plus = ["--min-plus", "--claim", "rho <= 0"];
    let verdict = &exact_json(&min_plus, "[[2, 0], [null, 3]]")["claims"]["rho <= 0"];
    assert_eq!(verdict["lhs"], "-2");
}

/// A ⊗ (0, 0) is (1, 9) for the first matrix, while the second has A ⊗ u = 1 + u.
#[test]
fn a_generalized_eigenvector_is_called_so() {
    let several_rates = "[[1, null], [9, 3]]";
    has(
        &exact(&[], several_rates).ok(),
        &["eigenvector 1: 0, 2: 0 generalized"],
    );
    has(
        &exact(&["--latex"], several_rates).ok(),
        &["generalized eigenvector"],
    );
    assert!(!exact(&[], OVERTAKING).ok().contains("generalized"));
}
