//! The exhaustive engine, against plain enumeration with the naive reference and against nauty.

use std::process::Stdio;

use serde_json::json;

use super::*;

/// Every labelled irreducible system on two nodes with numbers from 0 to 2, with no reduction.
fn all_on_two_nodes() -> Vec<reference::Reference> {
    let system = |code: usize| {
        let (loops, digit) = (["-inf", "0", "1", "2"], |place: u32| {
            code / 16 / 3_usize.pow(place) % 3
        });
        let entry = |text: &str| text.parse().ok();
        let number = |place| entry(&digit(place).to_string());
        let matrix = vec![
            vec![entry(loops[code % 4]), number(0)],
            vec![number(1), entry(loops[code / 4 % 4])],
        ];
        reference::Reference::new(reference::System {
            matrix,
            vector: vec![number(2), number(3)],
        })
    };
    (0..16 * 81).map(system).collect()
}

#[test]
fn an_audit_of_two_nodes_agrees_with_plain_enumeration() {
    let systems = all_on_two_nodes();
    let lines = run_in(
        Path::new("."),
        "search --bound all --n 2 --engine exhaustive --weights 0..2 --json",
    );
    assert_eq!(lines.lines().count(), reference::CLAIMS.len());
    for (line, id) in lines.lines().zip(reference::CLAIMS) {
        let result: Value = serde_json::from_str(line).unwrap();
        let verdicts: Vec<_> = systems
            .iter()
            .map(|system| system.claim(id))
            .filter(|verdict| verdict.status != "not-applicable")
            .collect();
        let has = |status| verdicts.iter().any(|verdict| verdict.status == status);
        let contenders = verdicts
            .iter()
            .filter(|verdict| verdict.status == "violated" || !has("violated"));
        let best = contenders
            .map(reference::Verdict::ratio)
            .reduce(|a, b| if b > a { b } else { a })
            .unwrap();
        let verdict = if has("violated") {
            "violated"
        } else {
            "none-exists"
        };
        assert_eq!(
            json!([result["claim"], result["verdict"], result["best"]["ratio"]]),
            json!([id, verdict, best.to_string()])
        );
        assert_eq!(!result["rounding"].is_null(), has("rounding"), "{id}");
        assert_confirmed(id, &result["best"]);
    }
}

#[test]
fn a_failure_by_rounding_is_shown_beside_none_exists() {
    let line = "search --bound explorative --n 2 --engine exhaustive --weights 0..7";
    let result = json_in(Path::new("."), line);
    assert_eq!(
        json!([result["verdict"], result["rounding"]["status"]]),
        json!(["none-exists", "rounding"])
    );
    assert_confirmed("explorative", &result["rounding"]);
    assert!(run_in(Path::new("."), line).contains("fails by rounding"));
}

#[test]
fn none_exists_needs_the_whole_space() {
    // Five graphs with eight sets of loops each.
    let run = |budget| {
        search(&format!(
            "--bound denardo --n 3 --engine exhaustive --budget {budget}"
        ))
    };
    let (short, whole) = (run(39), run(40));
    assert_eq!(
        json!([short["verdict"], short["evaluated"], short["ended"]]),
        json!(["none-found", 39, "budget"])
    );
    assert!(
        short["space"]
            .as_str()
            .unwrap()
            .starts_with("only a first part")
    );
    assert_eq!(
        json!([whole["verdict"], whole["evaluated"]]),
        json!(["none-exists", 40])
    );
}

/// On two nodes `pump_e` is at least 2.
#[test]
fn a_horizon_is_named_and_an_empty_one_proves_nothing() {
    let report = |horizon| {
        let line =
            format!("search --bound explorative --n 2 --engine exhaustive --horizon {horizon}");
        run_in(Path::new("."), &line).replace('\n', " ")
    };
    assert!(report(2).contains("none-exists on 2 nodes: no violation within the horizon of 2"));
    assert!(report(1).contains("none-found on 2 nodes: the horizon of 1 admits no instance"));
}

/// On three nodes the girth is at most 3, and only a ring has it. Of 2 and 3, neither divides the other.
#[test]
fn both_engines_take_strict_claims_and_divisibility() {
    for (claim, expected) in [
        ("girth < N", json!(["violated", "3", "3"])),
        ("N > girth", json!(["violated", "3", "3"])),
        ("girth < N + 1", json!(["holds", "3", "4"])),
        ("lcm(girth, cr) <= N", json!(["violated", "6", "3"])),
        (
            "mod(cr, girth) < gcd(cr, girth)",
            json!(["violated", "1", "1"]),
        ),
    ] {
        for engine in ["native --budget 2000", "exhaustive"] {
            let best = &search(&format!("--claim '{claim}' --n 3 --engine {engine}"))["best"];
            assert_eq!(
                json!([best["status"], best["lhs"], best["rhs"]]),
                expected,
                "{claim}, {engine}"
            );
        }
    }
}

#[test]
fn an_undecided_instance_withholds_none_exists() {
    let result = search("--claim '1 <= (girth + 1)^(10^9)' --n 2 --engine exhaustive");
    assert_eq!(
        json!([result["verdict"], result["undecided"], result["ended"]]),
        json!(["none-found", 4, "covered"])
    );
}

/// Adding a constant to all numbers changes no transient.
#[test]
fn numbers_beyond_the_quick_evaluator_are_covered_too() {
    let result = search(
        "--claim 'transient <= 2' --n 2 --engine exhaustive --weights 999999999999..1000000000000",
    );
    let small = search("--claim 'transient <= 2' --n 2 --engine exhaustive --weights 0..1");
    assert_eq!(
        json!([
            result["verdict"],
            result["undecided"],
            result["best"]["lhs"]
        ]),
        json!([small["verdict"], 0, small["best"]["lhs"]])
    );
}

fn nauty(tool: &str, arguments: &[&str], input: Stdio) -> std::process::Child {
    let name = [tool.to_owned(), format!("nauty-{tool}")]
        .into_iter()
        .find(|name| Command::new(name).arg("-help").output().is_ok());
    let name = name.expect("nauty is missing: run the tests through tests/run");
    Command::new(name)
        .args(arguments)
        .stdin(input)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Of the 9364 connected digraphs on five nodes, 5048 are strongly connected (OEIS A003085 and A035512).
#[test]
#[ignore = "needs nauty"]
fn nautys_graphs_give_the_same_result_as_our_own() {
    let mut geng = nauty("geng", &["-cq", "5"], Stdio::null());
    let mut directg = nauty("directg", &["-q"], geng.stdout.take().unwrap().into());
    let mut listed = command(
        Path::new("."),
        "search --bound penalty --n 5 --engine exhaustive --graphs - --json",
    );
    let listed: Value = serde_json::from_str(&output_of(
        &listed
            .stdin(directg.stdout.take().unwrap())
            .output()
            .unwrap(),
    ))
    .unwrap();
    assert!(geng.wait().unwrap().success() && directg.wait().unwrap().success());
    let own = search("--bound penalty --n 5 --engine exhaustive");
    for (result, skipped) in [(&listed, 9364 - 5048), (&own, 0)] {
        assert_eq!(
            json!([result["graphs"], result["skipped"], result["evaluated"]]),
            json!([5048, skipped, 5048 * 32])
        );
    }
    assert_eq!(
        json!([listed["verdict"], listed["best"]["ratio"]]),
        json!([own["verdict"], own["best"]["ratio"]])
    );
}

#[test]
fn a_search_keeps_to_the_listed_graphs() {
    search_listed_graphs(&["native --budget 500", "exhaustive"]);
}

#[test]
#[ignore = "needs z3"]
fn the_solver_keeps_to_the_listed_graphs() {
    search_listed_graphs(&["smt"]);
}

/// `&B\o` is the complete digraph on three nodes, and `&BO?` a single edge.
fn search_listed_graphs(engines: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("graphs.d6"), "&B\\o\n&BO?\n").unwrap();
    for engine in engines {
        let result = json_in(
            folder.path(),
            &format!("search --claim 'girth <= 1' --graphs graphs.d6 --engine {engine}"),
        );
        assert_eq!(
            json!([result["n"], result["skipped"], result["best"]["lhs"]]),
            json!([3, 1, "2"]),
            "{engine}"
        );
        assert_eq!(
            result["best"]["instance"]["matrix"],
            json!([[null, 0, 0], [0, null, 0], [0, 0, null]]),
            "{engine}"
        );
    }
}
