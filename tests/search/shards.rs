//! Shards, and joining them with `mpx merge`.

use serde_json::json;

use super::*;

const SEARCH: &str = "search --bound explorative-safe --n 3 --engine exhaustive --weights 0..1";

fn write_shards(folder: &Path, search: &str, count: usize) {
    for number in 1..=count {
        std::fs::write(
            folder.join(format!("{number}.json")),
            run_in(folder, &format!("{search} --shard {number}/{count} --json")),
        )
        .unwrap();
    }
}

fn summary(result: &Value) -> Value {
    json!([
        result["verdict"],
        result["space"],
        result["evaluated"],
        result["graphs"],
        result["best"]["ratio"]
    ])
}

/// The recipe of docs/search.md, with a typed claim, which a shell would take apart without `-q`.
#[test]
#[ignore = "needs GNU parallel"]
fn shards_under_gnu_parallel_add_up_to_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let whole =
        "search --claim 'transient <= max(B_c_safe, N*N)' --n 3 --engine exhaustive --weights 0..1";
    let mut parallel = Command::new("parallel");
    parallel
        .args(["--will-cite", "-q", MPX])
        .args(command(folder.path(), whole).get_args())
        .args("--threads 1 --shard {}/5 --json ::: 1 2 3 4 5".split(' '));
    let output = parallel
        .env("HOME", folder.path())
        .output()
        .expect("GNU parallel is missing: run the tests through tests/run");
    std::fs::write(folder.path().join("parts.jsonl"), output_of(&output)).unwrap();
    let merged = json_in(folder.path(), "merge parts.jsonl");
    assert_eq!(merged["verdict"], "none-exists");
    assert_eq!(summary(&merged), summary(&json_in(folder.path(), whole)));
}

#[test]
fn none_exists_is_withheld_until_every_shard_is_complete() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write_shards(folder, SEARCH, 3);
    assert_eq!(json_in(folder, "merge 2.json")["verdict"], "none-found");
    let partial = command(folder, "merge 3.json 1.json --json")
        .output()
        .unwrap();
    assert!(
        text(&partial.stderr).contains("missing of the 3 shards: 2")
            && output_of(&partial).contains("none-found")
    );

    std::fs::write(folder.join("13.json"), partial.stdout).unwrap();
    let whole = json_in(folder, "merge 2.json 13.json");
    assert_eq!(
        (&whole["verdict"], &whole),
        (
            &json!("none-exists"),
            &json_in(folder, "merge 1.json 2.json 3.json")
        )
    );

    std::fs::write(
        folder.join("cut.json"),
        run_in(folder, &format!("{SEARCH} --shard 2/3 --budget 30 --json")),
    )
    .unwrap();
    assert_eq!(
        json_in(folder, "merge 13.json cut.json")["verdict"],
        "none-found"
    );

    std::fs::write(folder.join("killed.json"), "").unwrap();
    let output = command(folder, "merge 13.json killed.json --json")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        text(&output.stderr).contains("killed.json: it is empty")
            && text(&output.stdout).contains("none-found")
    );
}

#[test]
fn a_cut_line_costs_only_itself() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let shard = |number| {
        run_in(
            folder,
            &format!("search --bound soto --n 2 --engine exhaustive --shard {number}/3 --json"),
        )
    };
    let [first, second, third] = [1, 2, 3].map(shard);
    let spread_out = format!("{:#}\n", serde_json::from_str::<Value>(&third).unwrap());
    for cut in [
        1,
        12,
        second.find("\"best\":").unwrap() + 7,
        second.len() - 2,
    ] {
        // A killed job leaves no line end, and a crashed disk may leave zeros.
        for (end, third) in [
            ("\n", &third),
            ("", &third),
            ("\0\0", &third),
            ("\n", &spread_out),
        ] {
            let parts = format!("{first}{}{end}{third}", &second[..cut]);
            std::fs::write(folder.join("parts.jsonl"), parts).unwrap();
            let output = command(folder, "merge parts.jsonl --json")
                .output()
                .unwrap();
            let merged: Value = serde_json::from_slice(&output.stdout).unwrap();
            assert_eq!(
                json!([output.status.code(), merged["shards"], merged["verdict"]]),
                json!([2, [1, 3], "none-found"])
            );
            let message = text(&output.stderr);
            assert!(
                message.contains("parts.jsonl: line 2: it is cut off")
                    && message.matches("error").count() == 1,
                "{message}"
            );
        }
    }
}

#[test]
fn results_that_do_not_belong_together_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write_shards(folder, SEARCH, 2);
    for (from, to, field) in [
        ("explorative", "repetitive", "claim"),
        ("--n 3", "--n 2", "n"),
        ("0..1", "1..2", "weights"),
        ("exhaustive", "native", "engine"),
        ("2/2", "2/3", "shard_count"),
        ("--json", "--assume 'cd > 1' --json", "assume"),
    ] {
        let other = run_in(
            folder,
            &format!("{SEARCH} --budget 50 --shard 2/2 --json").replace(from, to),
        );
        std::fs::write(folder.join("other.json"), other).unwrap();
        let message = refusal_in(folder, "merge 1.json other.json");
        assert!(
            message.contains(&format!(
                "other.json: it is of a different search: its `{field}`"
            )),
            "{message}"
        );
    }
    assert!(refusal_in(folder, "merge 1.json 1.json").contains("shard 1/2 is given twice"));

    let mut forged = json_in(folder, "merge 1.json");
    forged["best"]["status"] = json!("violated");
    std::fs::write(folder.join("forged.json"), forged.to_string()).unwrap();
    assert!(refusal_in(folder, "merge forged.json").contains("stored with `status` \"violated\""));
    std::fs::write(folder.join("later.json"), r#"{"schema": 2}"#).unwrap();
    assert!(refusal_in(folder, "merge later.json").contains("its `schema` is 2"));
}

#[test]
fn native_shards_divide_the_budget_and_the_best_wins() {
    let folder = tempfile::tempdir().unwrap();
    write_shards(folder.path(), "search --bound soto --n 4 --budget 3001", 2);
    let [first, second, both] = ["1.json", "2.json", "1.json 2.json"]
        .map(|files| json_in(folder.path(), &format!("merge {files}")));
    assert_eq!(
        json!([first["evaluated"], second["evaluated"], both["evaluated"]]),
        json!([1501, 1500, 3001])
    );
    let [first, second, both] =
        [first, second, both].map(|result| rational(&result["best"]["ratio"]));
    assert!(first != second && both == first.max(second));
}

#[test]
#[ignore = "needs z3"]
fn the_solvers_graphs_are_divided_among_shards() {
    let (folder, search) = (
        tempfile::tempdir().unwrap(),
        "search --bound even-rajsbaum-gap --n 2 --engine smt",
    );
    write_shards(folder.path(), search, 2);
    assert_eq!(
        json_in(folder.path(), "merge 1.json")["verdict"],
        "none-found"
    );
    let merged = json_in(folder.path(), "merge 1.json 2.json");
    assert_eq!(
        json!([merged["verdict"], merged["graphs"]]),
        json!(["none-exists", 1])
    );
}

#[test]
fn audits_merge_claim_by_claim() {
    let (folder, audit) = (
        tempfile::tempdir().unwrap(),
        "search --bound all --n 1 --engine exhaustive",
    );
    write_shards(folder.path(), audit, 2);
    assert_eq!(
        run_in(folder.path(), "merge 2.json 1.json"),
        run_in(folder.path(), audit)
    );
}

/// Written by version 0.1.0; every later version must read them.
#[test]
fn stored_results_still_merge() {
    let merged = json_in(Path::new("tests/search/samples"), "merge results-v1.jsonl");
    assert_eq!(
        json!([
            merged["verdict"],
            merged["evaluated"],
            merged["best"]["status"]
        ]),
        json!(["none-exists", 8 * 8 * 9 * 9 * 15, "rounding"])
    );
}
