//! The commands as a user runs them, on systems small enough to work out by hand.

use serde_json::json;

use crate::paper::support::{json, mpx, text};

const TWO: &str = r#"{"matrix": [[3, 7], [2, 4]]}"#;
/// Node 2 stays on its loop for 10 steps, and then pays 10 to reach node 1.
const SLOW: &str = r#"{"matrix": [[0, -10], [-10, -1]]}"#;
const REDUCIBLE: &str = r#"{"matrix": [[1, 0, null], [null, "1/2", null], [null, null, null]]}"#;
const MIN_PLUS: &str =
    r#"{"matrix": [[1, 5], [null, 2]], "semiring": "min-plus", "vector": [0, 1]}"#;
const LABELLED: &str = ",mill,oven\nmill,0,-10\noven,-10,-1\n";

#[test]
fn simulate_lists_the_states_and_marks_the_transient() {
    let answer = json("simulate - --steps 2", TWO);
    assert_eq!(
        answer["states"],
        json!([["0", "0"], ["7", "4"], ["11", "9"]])
    );
    assert_eq!(
        [&answer["transient"], &answer["period"], &answer["rho"]],
        ["1", "2", "9/2"]
    );
    let report = text("simulate - --steps 12", SLOW);
    let marked: Vec<&str> = report
        .lines()
        .filter(|line| line.contains("periodic from here"))
        .collect();
    assert_eq!(marked, ["10    0  -10  ← periodic from here"]);
    assert!(text("simulate - --steps 3", SLOW).contains("transient 10, period 1"));
}

#[test]
fn simulate_takes_reducible_matrices_and_distant_steps() {
    let answer = json("simulate - --steps 1", REDUCIBLE);
    assert_eq!(
        (&answer["states"], &answer["transient"]),
        (&json!([["0", "0", "0"], ["1", "1/2", "-inf"]]), &json!("1"))
    );
    assert!(text("simulate -", REDUCIBLE).contains("1/2  -inf  ← periodic from here"));
    assert_eq!(
        text("simulate - --steps 1 --csv", REDUCIBLE),
        "n,x_1,x_2,x_3\n0,0,0,0\n1,1,1/2,-inf\n"
    );
    let huge = format!("1{}", "0".repeat(30));
    for step in [&huge, "1e30", "10^30"] {
        let half = format!("5{}", "0".repeat(29));
        assert_eq!(
            json(&format!("simulate - --at {step}"), REDUCIBLE)["states"],
            json!([[huge, half, "-inf"]])
        );
    }
    assert_eq!(
        json("simulate - --at 0 --vector 1/2,-inf", TWO)["states"],
        json!([["1/2", "-inf"]])
    );
}

#[test]
fn power_and_star_give_matrices() {
    assert_eq!(
        json("power - 0", TWO)["matrix"],
        json!([["0", "-inf"], ["-inf", "0"]])
    );
    assert_eq!(
        json("power - 2", TWO)["matrix"],
        json!([["9", "11"], ["6", "9"]])
    );
    assert_eq!(
        json("power - 1e30", SLOW)["matrix"],
        json!([["0", "-10"], ["-10", "-20"]])
    );
    assert_eq!(
        json("power - 2 --normalise", TWO)["matrix"],
        json!([["0", "2"], ["-3", "0"]])
    );
    assert_eq!(
        json("star - --normalise", TWO)["matrix"],
        json!([["0", "5/2"], ["-5/2", "0"]])
    );
    assert_eq!(
        json(
            "star - --normalise",
            r#"{"matrix": [[null, 3], [null, null]]}"#
        )["matrix"],
        json!([["0", "3"], ["-inf", "0"]])
    );
    // The text is a table that can be read again.
    assert_eq!(
        json("power - 3", &text("power - 2", LABELLED))["matrix"],
        json("power - 6", SLOW)["matrix"]
    );
}

#[test]
fn star_names_a_positive_cycle() {
    let run = mpx("star - --json", TWO);
    assert_eq!(run.status, 2);
    assert!(
        run.err
            .contains("1 → 2 → 1 is a positive cycle, of weight 9"),
        "{}",
        run.err
    );
    let answer: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(
        (&answer["matrix"], &answer["cycle"]),
        (&json!(null), &json!({"nodes": [1, 2], "weight": "9"}))
    );
}

#[test]
fn min_plus_results_are_in_the_users_sign() {
    assert_eq!(
        json("simulate - --steps 2", MIN_PLUS)["states"],
        json!([["0", "1"], ["1", "3"], ["2", "5"]])
    );
    assert_eq!(
        json("simulate - --at 100", MIN_PLUS)["states"],
        json!([["100", "201"]])
    );
    assert_eq!(json("simulate - --min-plus", TWO)["rho"], "3");
    assert_eq!(
        json("power - 2", MIN_PLUS)["matrix"],
        json!([["2", "6"], ["inf", "4"]])
    );
    assert_eq!(
        json("star -", MIN_PLUS)["matrix"],
        json!([["0", "5"], ["inf", "0"]])
    );
    let normalised = json("star - --normalise", MIN_PLUS);
    assert_eq!(
        (&normalised["matrix"][0][1], &normalised["subtracted"]),
        (&json!("4"), &json!("1"))
    );
    assert!(
        mpx("star - --min-plus", SLOW)
            .err
            .contains("negative cycle, of weight -20")
    );
    assert_eq!(json("cycles -", MIN_PLUS)["cycles"][1]["mean"], "2");
    let walk = json("walk - --from 2 --length 100", MIN_PLUS);
    assert_eq!(
        [&walk["value"], &walk["rho"], &walk["simp"]["weight"]],
        ["201", "2", "1"]
    );
    assert!(text("walk - --from 1 --length 3", MIN_PLUS).contains("lightest walk"));
}

#[test]
fn cycles_are_listed_with_their_kinds_up_to_the_limit() {
    let answer = json("cycles -", SLOW);
    let expected = json!([
        {"nodes": [1], "length": 1, "weight": "0", "mean": "0", "kind": "critical"},
        {"nodes": [2], "length": 1, "weight": "-1", "mean": "-1", "kind": "free"},
        {"nodes": [1, 2], "length": 2, "weight": "-20", "mean": "-10", "kind": "neither"},
    ]);
    assert_eq!(
        (&answer["cycles"], &answer["complete"]),
        (&expected, &json!(true))
    );
    assert_eq!(json("cycles - --limit 3", SLOW)["complete"], true);
    let complete_graph = text("gen random-dense --n 40", "");
    let answer = json("cycles - --limit 100", &complete_graph);
    assert_eq!(
        (
            answer["cycles"].as_array().unwrap().len(),
            &answer["complete"]
        ),
        (100, &json!(false))
    );
    assert!(
        mpx("cycles -", &complete_graph)
            .err
            .contains("more than 1000 cycles")
    );
}

#[test]
fn walk_explains_a_value_before_at_and_after_the_onset() {
    let early = json("walk - --from 2 --length 9", SLOW);
    assert_eq!(
        (
            &early["value"],
            &early["passes_critical"],
            &early["explorative"]
        ),
        (&json!("-9"), &json!(false), &json!(null))
    );
    assert_eq!(
        json("walk - --from 2 --length 10", SLOW)["passes_critical"],
        true
    );
    let late = json("walk - --from 2 --length 1e30", SLOW);
    let walk = &late["heaviest"];
    assert_eq!(
        [&walk["prefix"], &walk["cycle"], &walk["suffix"]],
        [&json!([2, 1]), &json!([1, 1]), &json!([1])]
    );
    assert_eq!(
        (&walk["times"], &late["value"]),
        (&json!("9".repeat(30)), &json!("-10"))
    );
    for way in ["explorative", "repetitive"] {
        assert_eq!(
            (
                &late[way]["reduced"]["nodes"],
                &late[way]["pumped"],
                &late[way]["realizer"]
            ),
            (&json!([2, 1]), walk, &json!(true))
        );
    }
    let none = json("walk - --from 3 --length 1e30", REDUCIBLE);
    assert_eq!(
        (&none["value"], &none["heaviest"]),
        (&json!("-inf"), &json!(null))
    );
}

#[test]
fn walk_reduces_and_pumps_a_given_walk() {
    let answer = json("walk - --walk 2,2,2,2,1,2 --modulus 2", SLOW);
    assert_eq!(
        (&answer["given"]["weight"], &answer["simp"]["nodes"]),
        (&json!("-23"), &json!([2]))
    );
    assert_eq!(answer["red"]["reduced"]["nodes"], json!([2, 2, 1, 2]));
    let pump = &answer["repetitive"];
    assert_eq!(
        (&pump["pumped"]["nodes"], &pump["realizer"]),
        (&json!([2, 1, 1, 1, 1, 2]), &json!(false))
    );
    // The critical cycle has 2 edges, so an even walk cannot be pumped to an odd length.
    assert_eq!(
        json("walk - --walk 1,2,1 --length 7", TWO)["explorative"]["pumped"],
        json!(null)
    );
}

#[test]
fn labels_name_the_nodes_and_cannot_steer_a_terminal() {
    assert!(text("walk - --from oven --length 20", LABELLED).contains("oven → mill (→ mill)^19"));
    assert!(text("cycles -", LABELLED).contains("mill → oven → mill"));
    assert!(
        mpx("star - --min-plus", LABELLED)
            .err
            .contains("mill → oven → mill")
    );
    let hostile = r#"{"matrix": [[0]], "labels": ["a\u001b[2J\u009b"]}"#;
    for command in [
        "simulate -",
        "power - 2",
        "star -",
        "cycles -",
        "walk - --from 1 --length 2",
    ] {
        assert!(text(command, LABELLED).contains("mill"), "{command}");
        for output in [
            text(command, hostile),
            text(&format!("{command} --json"), hostile),
        ] {
            assert!(!output.contains(['\u{1b}', '\u{9b}']), "{command}");
        }
    }
}

#[test]
fn each_instance_of_a_file_gets_its_answer_even_after_a_failure() {
    let run = mpx("star - --json", &format!("{TWO}\n{SLOW}\n"));
    assert_eq!((run.status, run.out.lines().count()), (2, 2));
    assert!(
        run.err
            .contains("standard input #1: the star does not exist"),
        "{}",
        run.err
    );
}

#[test]
fn reversal_reads_each_format_and_reports_routing() {
    let graphs = [
        r#"{"nodes": 3, "edges": [[1, 1], [1, 2], [3, 2]]}"#,
        "1 1\n1 2\n3 2\n",
        "p graph 3 3\na 1 1\na 1 2\na 3 2\n",
    ];
    for graph in graphs {
        // Node 2 reverses both edges, and then node 3 reverses its one.
        let answer = json("reversal -", graph);
        assert_eq!(
            [
                &answer["mode"],
                &answer["transient"],
                &answer["period"],
                &answer["throughput"]
            ],
            ["routing", "2", "1", "0"]
        );
        assert_eq!(
            (&answer["work"], &answer["agree"]),
            (&json!(["0", "1", "1"]), &json!(true))
        );
        assert_eq!(
            answer["claims"]["routing"],
            json!({"lhs": "2", "rhs": "4", "ratio": "1/2", "status": "holds"})
        );
    }
}

#[test]
fn reversal_shows_the_printed_tree_bound_failing_and_emits_its_system() {
    let chain = text("gen scheduling-chain --n 5 --graph", "");
    let answer = json("reversal -", &chain);
    assert_eq!(
        [
            &answer["mode"],
            &answer["transient"],
            &answer["period"],
            &answer["throughput"]
        ],
        ["scheduling", "3", "2", "1/2"]
    );
    assert_eq!(
        answer["claims"]["scheduling-tree"],
        json!({"lhs": "14", "rhs": "12", "ratio": "7/6", "status": "violated"})
    );
    assert!(text("reversal -", &chain).contains("VIOLATED"));

    let system = text("reversal - --emit", &chain);
    assert_eq!(system, text("reversal --emit -", &chain));
    assert_eq!(system, text("gen scheduling-chain --n 5", ""));
    assert_eq!(
        json("simulate - --at 3", &system)["states"][0],
        answer["work"]
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("system.json");
    assert_eq!(
        json(&format!("reversal - --emit {}", file.display()), &chain),
        answer
    );
    assert_eq!(
        json(&format!("simulate {}", file.display()), "")["transient"],
        "3"
    );
}

#[test]
fn gen_writes_one_readable_instance_for_each_size() {
    for family in mpx::models::Family::ALL {
        let lines = text(&format!("gen {} --n 3..15 --seed 4", family.name()), "");
        assert_eq!(lines.lines().count(), 13);
        assert_eq!(
            lines.lines().last(),
            text(&format!("gen {} --n 15 --seed 4 --json", family.name()), "")
                .lines()
                .next()
        );
        assert_eq!(
            text("exact - --only rho --json", &lines).lines().count(),
            13
        );
    }
}
