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
        json!({"of": "left", "formula": "(N - 1)^2 + 1", "from": 2, "to": 12, "approached": false, "exceptions": [], "next": 13, "predicted": "145", "trial": "agrees"})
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

/// The largest left side is N, except on 2 and on 8 nodes.
#[test]
fn a_guess_names_each_size_that_contradicts_it_and_the_size_that_it_predicts() {
    let line = "search --claim 'if(N == 2, 9, if(N == 8, 1, N)) <= 0' --n 2..8 --budget 10";
    let guess = &json_in(Path::new("."), line)["guesses"][0];
    let exceptions =
        json!([{"n": 2, "found": "9", "expected": "2"}, {"n": 8, "found": "1", "expected": "8"}]);
    assert_eq!(
        json!([guess["exceptions"], guess["next"], guess["predicted"]]),
        json!([exceptions, 9, "9"])
    );
    let report = run_in(Path::new("."), line).replace('\n', " ");
    for part in [
        "not fit N = 8, where it gives 8 and the search found 1",
        "For N = 9 it predicts 9",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

/// A digraph of cyclicity 2 is bipartite, and so has at most 2·⌊N/2⌋·⌈N/2⌉ edges.
#[test]
fn a_guess_may_have_a_floor_and_each_size_its_witness() {
    let line = "search --maximize edges --assume 'cyc == 2' --n 2..7 --budget 3000 --witnesses";
    let report = run_in(Path::new("."), line).replace('\n', " ");
    for part in [
        "is floor(N^2/2). It fits N = 2 to 7.",
        "n = 2: value 2",
        "n = 7: value 24",
    ] {
        assert!(report.contains(part), "{report}");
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
