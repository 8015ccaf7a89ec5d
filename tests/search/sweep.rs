//! A range of sizes, and the formulas that are guessed from it.

use serde_json::json;

use super::*;

/// Wielandt's bound. The budget is too small to find his graph on 12 nodes from nothing.
#[test]
fn the_largest_penalty_is_guessed_and_confirmed() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = json_in(
        folder.path(),
        "search --claim 'ep <= 2*N' --n 2..12 --budget 2000 --out w.json",
    );
    assert_eq!(
        sweep["guesses"][0],
        json!({"of": "left", "formula": "(N - 1)^2 + 1", "from": 2, "to": 12, "predicted": "145", "trial": "agrees"})
    );
    assert_eq!(
        json!([sweep["next"]["n"], sweep["next"]["best"]["lhs"]]),
        json!([13, "145"])
    );
    assert_eq!(
        run_in(folder.path(), "exact w.json --only ep --json")
            .lines()
            .count(),
        11
    );
}

/// The largest left side is N up to 6, and then leaves that line.
#[test]
fn a_guess_that_fails_on_the_next_size_says_so() {
    for (left, trial) in [
        ("girth + max(N - 6, 0)", "exceeded"),
        ("min(girth, 6)", "not-reached"),
    ] {
        let sweep = search(&format!("--claim '{left} <= 0' --n 2..6 --budget 500"));
        let guess = &sweep["guesses"][0];
        assert_eq!(
            json!([guess["formula"], guess["trial"]]),
            json!(["N", trial])
        );
    }
}

#[test]
fn a_sweep_without_a_pattern_offers_none() {
    let report = run_in(
        Path::new("."),
        "search --claim '2^girth <= 0' --n 2..6 --budget 500",
    );
    assert!(
        report.contains("No formula") && report.matches("VIOLATED").count() == 10,
        "{report}"
    );
}

#[test]
fn a_sweep_resumes_and_repeats_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let line = "search --claim 'cd*ep <= N' --n 2..4 --budget 900";
    let first = json_in(
        folder.path(),
        &format!("{line} --threads 1 --checkpoint state"),
    );
    let resumed = command(folder.path(), &format!("{line} --checkpoint state --json"))
        .output()
        .unwrap();
    assert!(text(&resumed.stderr).contains("after 2700 evaluations"));
    assert_eq!(output_of(&resumed).trim(), first.to_string());
    assert_eq!(
        json_in(folder.path(), &format!("{line} --threads 3")),
        first
    );
}
