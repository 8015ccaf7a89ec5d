//! `mpx exact --json`, and the flags that choose what is computed.

use serde_json::{Value, json};

use crate::report::support::*;

fn keys(object: &Value) -> Vec<&str> {
    object
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .collect()
}

#[test]
fn the_counterexample_has_the_documented_fields() {
    let result = exact_json(&[], COUNTEREXAMPLE);
    let component = &result["components"][0];
    let mut top = result.clone();
    top["components"] = json!([]);
    assert_eq!(
        top,
        json!({"schema": 1, "name": "example", "file": "-", "nodes": 3, "irreducible": true, "rho": "10", "semiring": "max-plus", "cycle_time": ["10", "10", "10"], "transient": "20", "period": "1", "eigenvector": ["-10", "-20", "0"], "components": []})
    );
    assert_eq!(
        keys(component),
        ["nodes", "values", "eigenvector", "critical", "claims"]
    );
    assert_eq!(component["nodes"], json!([1, 2, 3]));
    assert_eq!(component["values"]["transient"], "20");
    assert_eq!(component["eigenvector"], json!(["-10", "-20", "0"]));
    assert_eq!(
        component["critical"],
        json!({"nodes": [3], "edges": [[3, 3]]})
    );
    assert_eq!(
        component["claims"]["explorative"],
        json!({"lhs": "20", "rhs": "19", "ratio": "20/19", "status": "violated"})
    );
}

#[test]
fn a_reducible_matrix_gets_components_and_cycle_times() {
    let result = exact_json(&[], REDUCIBLE);
    assert_eq!(
        (&result["irreducible"], &result["rho"]),
        (&json!(false), &json!("5"))
    );
    assert_eq!(
        result["cycle_time"],
        json!(["3/2", "3/2", "5", "5", "-inf"])
    );
    let [first, second] = &result["components"].as_array().unwrap()[..] else {
        panic!("{result}")
    };
    assert_eq!(
        first["critical"],
        json!({"nodes": [1, 2], "edges": [[1, 2], [2, 1]]})
    );
    assert_eq!(first["values"]["period"], "2");
    assert_eq!(second["critical"], json!({"nodes": [4], "edges": [[4, 4]]}));
}

#[test]
fn an_acyclic_matrix_gets_an_answer() {
    let result = exact_json(&[], ACYCLIC);
    assert_eq!(
        result,
        json!({"schema": 1, "name": null, "file": "-", "nodes": 2, "irreducible": false, "rho": "-inf", "semiring": "max-plus", "cycle_time": ["-inf", "-inf"], "transient": "2", "period": "1", "eigenvector": ["-inf", "-inf"], "components": []})
    );
    assert_eq!(exact_json(&["--min-plus"], ACYCLIC)["rho"], "inf");
}

#[test]
fn min_plus_keeps_the_users_sign_at_the_top_only() {
    let result = exact_json(&[], MIN_PLUS);
    assert_eq!(
        (&result["rho"], &result["semiring"]),
        (&json!("2"), &json!("min-plus"))
    );
    assert_eq!(result["cycle_time"], json!(["2", "2"]));
    assert_eq!(result["components"][0]["values"]["rho"], "-2");
}

#[test]
fn only_gives_just_what_it_names() {
    let result = exact_json(
        &["--only", "transient,explorative", "--only", "transient"],
        COUNTEREXAMPLE,
    );
    assert_eq!(
        keys(&result),
        [
            "schema",
            "name",
            "file",
            "nodes",
            "irreducible",
            "rho",
            "transient",
            "semiring",
            "components"
        ]
    );
    let component = &result["components"][0];
    assert_eq!(keys(component), ["nodes", "values", "claims"]);
    assert_eq!(
        component["values"],
        json!({"N": "3", "rho": "10", "transient": "20"})
    );
    assert_eq!(keys(&component["claims"]), ["explorative"]);

    let result = exact_json(
        &["--only", "cycle_time, eigenvector,critical,mu,gap"],
        COUNTEREXAMPLE,
    );
    let component = &result["components"][0];
    assert!(
        result["cycle_time"].is_array()
            && component["eigenvector"].is_array()
            && component["critical"].is_object()
    );
    assert_eq!(
        component["values"],
        json!({"N": "3", "rho": "10", "mu": "16", "gap": "1"})
    );
    assert_eq!(keys(&component["claims"]), ["critical", "mu"]);

    exact(&["--only", "transiant"], COUNTEREXAMPLE)
        .refused(&["--only", "did you mean `transient`"]);
    exact(&["--only", "rho,"], COUNTEREXAMPLE).refused(&["empty"]);
}

#[test]
fn typed_claims_are_judged_under_their_text() {
    let (square, negative) = ("transient <= 2*N*N", "-rho <= 1/(N - 3)");
    let args = [
        "--only", "rho", "--claim", square, "--claim", negative, "--claim", square,
    ];
    let ran = exact(&[&args[..], &["--json"]].concat(), COUNTEREXAMPLE);
    assert_eq!((ran.status, ran.out.matches(square).count()), (0, 1));
    let claims = &ran.lines()[0]["components"][0]["claims"];
    assert_eq!(
        claims[square],
        json!({"lhs": "20", "rhs": "18", "ratio": "10/9", "status": "violated"})
    );
    assert_eq!(
        claims[negative],
        json!({"lhs": "-10", "rhs": null, "ratio": null, "status": "not-applicable"})
    );

    let claims = &exact_json(
        &["--claim", square, "--assume", "N_nc == 0"],
        COUNTEREXAMPLE,
    )["components"][0]["claims"];
    assert_eq!(claims[square]["status"], "not-applicable");
    assert_eq!(claims["explorative"]["status"], "violated");
}

#[test]
fn mistakes_in_claims_and_flags_are_explained() {
    exact(&["--claim", "transeint <= N"], COUNTEREXAMPLE).refused(&["--claim", "^", "transient"]);
    exact(&["--claim", "N <= 1", "--assume", "N =="], COUNTEREXAMPLE).refused(&["--assume", "^"]);
    exact(&["--claim", "sotto"], COUNTEREXAMPLE).refused(&["--claim", "sotto"]);
    exact(&["--assume", "N == 3"], COUNTEREXAMPLE).refused(&["--claim"]);
    exact(&["--json", "--csv"], COUNTEREXAMPLE).refused(&["--json", "--csv"]);
    exact(&["--budget", "1.5"], COUNTEREXAMPLE).refused(&["--budget"]);
}

#[test]
fn every_method_prints_the_same() {
    let input = [COUNTEREXAMPLE, REDUCIBLE, MIN_PLUS].join("\n");
    let chosen = exact(&["--json"], &input).ok();
    for method in ["karp", "cycles", "howard"] {
        assert_eq!(
            exact(&["--json", "--method", method], &input).ok(),
            chosen,
            "{method}"
        );
    }
}

#[test]
fn a_small_budget_gives_an_interval_or_a_reason() {
    let component = &exact_json(&["--budget", "1"], &ring(60, true))["components"][0];
    let end = |name: &str| {
        component["values"]["p"][name]
            .as_str()
            .or(component["values"]["cd"][name].as_str())
    };
    assert!(end("min").is_some() && end("max").is_some(), "{component}");
    for (name, value) in component["values"].as_object().unwrap() {
        assert_eq!(
            value.is_null(),
            component["absent"][name].is_string(),
            "{name}"
        );
    }
}

#[test]
fn results_keep_the_order_of_the_input_and_bad_files_stop_nothing() {
    let folder = Folder::new();
    let lines: Vec<String> = (0..1300)
        .map(|rate| format!(r#"{{"matrix": [[{rate}]]}}"#))
        .collect();
    let mut files = vec![
        folder.file("many.json", &lines.join("\n")),
        folder.file("bad.json", "[[1, 2], [3]]"),
        folder.path("missing.json"),
    ];
    files.extend(
        (1300..1900).map(|rate| folder.file(&format!("{rate}.json"), &format!("[[{rate}]]"))),
    );
    let args: Vec<&str> = ["exact", "--json", "--only", "transient"]
        .into_iter()
        .chain(files.iter().map(String::as_str))
        .collect();
    let ran = mpx(&args, "");
    let rates: Vec<String> = ran
        .lines()
        .iter()
        .map(|line| line["rho"].as_str().unwrap().to_owned())
        .collect();
    assert_eq!(
        rates,
        (0..1900).map(|rate| rate.to_string()).collect::<Vec<_>>()
    );
    ran.refused(&["bad.json", "missing.json"]);
}

#[test]
fn thousands_of_components_all_get_their_verdicts() {
    let result = exact_json(&["--only", "rho", "--claim", "rho <= 4500"], &loops(5000));
    for (rate, component) in (1..).zip(result["components"].as_array().unwrap()) {
        let status =
            ["holds", "tight", "violated"][usize::from(rate >= 4500) + usize::from(rate > 4500)];
        assert_eq!(
            (
                &component["nodes"],
                &component["claims"]["rho <= 4500"]["status"]
            ),
            (&json!([rate]), &json!(status))
        );
    }
    assert_eq!(result["components"].as_array().unwrap().len(), 5000);
}

#[test]
fn a_wrong_expect_exits_1_in_every_format() {
    let wrong = r#"{"matrix": [[8, 8, 0], [0, 9, null], [8, 9, 10]], "expect": {"values": {"transient": "19", "period": "1"}}}"#;
    for flags in [
        &[][..],
        &["--json"],
        &["--csv"],
        &["--dot"],
        &["--latex"],
        &["--html", "-"],
        &["--only", "rho"],
    ] {
        let ran = exact(flags, wrong);
        assert_eq!(ran.status, 1, "{flags:?}");
        has(
            &ran.err,
            &["standard input", "transient", "expected 19", "found 20"],
        );
    }
    assert_eq!(
        exact(&["--json"], wrong).lines()[0]["mismatches"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
    assert_eq!(
        exact_json(&[], &wrong.replace("19", "20"))["mismatches"],
        json!([])
    );
    assert_eq!(mpx(&["exact", "-", "no-such-file"], wrong).status, 2);
}

#[test]
fn claims_lists_exactly_the_claims_that_exact_judges() {
    let listed = &mpx(&["claims", "--json"], "").lines()[0];
    let ids: Vec<&str> = listed["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| claim["id"].as_str().unwrap())
        .collect();
    assert_eq!(
        ids,
        keys(&exact_json(&[], COUNTEREXAMPLE)["components"][0]["claims"])
    );
    has(
        &mpx(&["claims"], "").ok(),
        &[
            "explorative Thm 5 transient <= B_e",
            "when cyc_c == 1",
            "= max(B_c, pump_e)",
        ],
    );
}
