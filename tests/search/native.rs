//! The native engine: what it finds, and that it repeats.

use serde_json::{Value, json};

use super::*;

fn edge_count(witness: &Value) -> usize {
    system(witness).matrix.iter().flatten().flatten().count()
}

#[test]
fn explorative_is_broken_by_nearly_a_half_on_six_nodes() {
    let result = search("--bound explorative --n 6 --budget 200000");
    let head = [
        "schema",
        "claim",
        "n",
        "engine",
        "seed",
        "evaluated",
        "verdict",
    ]
    .map(|key| result[key].clone());
    assert_eq!(
        json!(head),
        json!([1, "explorative", 6, "native", 0, 200_000, "violated"])
    );
    assert!(
        rational(&result["best"]["ratio"]) >= rational(&json!("149/100")),
        "{result}"
    );
    for key in ["best", "simplest", "rounding"] {
        assert_eq!(system(&result[key]).matrix.len(), 6);
        assert_confirmed("explorative", &result[key]);
    }
}

#[test]
fn the_repaired_bounds_are_tight() {
    for id in [
        "critical-safe",
        "explorative-safe",
        "explorative-simple-safe",
        "repetitive-safe",
        "repetitive-ha-simple-safe",
    ] {
        let result = search(&format!("--bound {id} --n 5 --budget 60000"));
        assert_eq!(
            json!([result["verdict"], result["best"]["status"]]),
            json!(["none-found", "tight"]),
            "{id}"
        );
        assert_ne!(result["best"]["lhs"], "0");
        assert_confirmed(id, &result["best"]);
    }
}

/// Wielandt's graph, a ring with one chord, has the largest exploration penalty: (N − 1)² + 1.
#[test]
fn a_typed_claim_leads_to_wielandts_graph() {
    let result = search("--claim 'ep <= 2*N' --n 6 --budget 30000");
    assert_eq!(
        json!([
            result["claim"],
            result["best"]["lhs"],
            edge_count(&result["best"])
        ]),
        json!(["ep <= 2*N", "26", 7])
    );
}

/// Critical rings of 3 and 4 nodes are the only way to a cyclicity of 12 on 7 nodes.
#[test]
fn a_rare_condition_is_met() {
    let result = search("--claim 'period <= N' --assume 'cyc_c == 12' --n 7 --budget 150000");
    assert_eq!(result["best"]["lhs"], "12");
}

#[test]
fn a_seed_and_a_budget_repeat_on_any_number_of_threads() {
    let run = |flags| search(&format!("--bound soto --n 4 --budget 30001 {flags}"));
    let result = run("--seed 7 --threads 1");
    assert_eq!(result, run("--seed 7 --threads 3"));
    assert_eq!(result["evaluated"], 30_001);
    assert_ne!(result["best"], run("--seed 8")["best"]);
}

/// The least instance with `w_max` = 4·`w_min` > 0 is a ring with weights 1 and one 4.
#[test]
fn shrinking_keeps_the_ratio() {
    let result =
        search("--claim 'min(w_max/w_min, 4) <= 3' --assume 'w_min > 0' --n 4 --budget 5000");
    let found = system(&result["best"]);
    let mut weights: Vec<String> = found
        .matrix
        .iter()
        .flatten()
        .flatten()
        .map(ToString::to_string)
        .collect();
    weights.sort();
    assert_eq!(weights, ["1", "1", "1", "4"]);
    assert_eq!(result["best"]["instance"]["vector"], json!([0, 0, 0, 0]));
}

#[test]
fn weights_and_horizon_confine_the_search() {
    let result = search("--claim 'transient <= N' --n 3 --weights 5..9 --budget 9000");
    let found = system(&result["best"]);
    let allowed: Vec<_> = (5..=9).map(reference::rational).collect();
    assert!(
        found
            .matrix
            .iter()
            .flatten()
            .chain(&found.vector)
            .flatten()
            .all(|number| allowed.contains(number)),
        "{result}"
    );
    let result =
        search("--claim 'spread^2 <= spread' --n 2 --weights -99..99 --horizon 7 --budget 9000");
    assert_eq!(result["best"]["lhs"], "49");
}

/// With no ratio to go by, left − right ranks.
#[test]
fn negative_sides_are_ranked_by_their_difference() {
    let best = &search("--claim '-girth <= -9' --n 4 --budget 2000")["best"];
    assert_eq!(
        json!([best["lhs"], best["ratio"], best["status"]]),
        json!(["-1", null, "violated"])
    );
}

#[test]
fn a_claim_that_never_applies_has_no_best() {
    let result = search("--bound explorative --assume 'N > 9' --n 3 --budget 500");
    assert_eq!(
        json!([result["verdict"], result["best"]]),
        json!(["none-found", null])
    );
}

/// A longest path has at most N − 1 edges.
#[test]
fn every_size_up_to_the_limit_is_searched() {
    for nodes in [17, 33, 64] {
        let result = search(&format!("--claim 'cd <= N - 2' --n {nodes} --budget 1000"));
        assert_eq!(result["best"]["lhs"], (nodes - 1).to_string());
        assert_eq!(system(&result["best"]).matrix.len(), nodes);
    }
}

#[test]
fn numbers_beyond_the_quick_evaluator_go_to_the_exact_engine() {
    let result = search("--claim 'spread <= 1' --n 2 --weights 0..1000000000000000 --budget 500");
    assert_eq!(result["best"]["lhs"], "1000000000000000");
}
