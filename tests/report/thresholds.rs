//! The entry and the power that decide a CSR threshold.

use serde_json::json;

use crate::report::support::*;

/// Nine turns of the loop at node 2 weigh -9, and the way through node 1 weighs -10: T2 is 10.
const SLOW_LOOP: &str = "[[0, -5], [-5, -1]]";
const DECIDED: &str = "decided by entry (2, 2) at n = 9, where C S^n R has -10 and B^n has -9";

#[test]
fn the_entry_is_named_wherever_the_threshold_is_asked_for() {
    for flags in [["--only", "T2"], ["--claim", "T2 <= N"]] {
        has(
            &exact(&flags, SLOW_LOOP).ok(),
            &[&format!("T2 10 {DECIDED}")],
        );
    }
    assert!(!exact(&["-v"], SLOW_LOOP).ok().contains("decided by"));
    // From v = 0, node 2 has -5 by way of node 1, and -n on its loop.
    let on_v = "decided by entry 2 at n = 4, where C S^n R v has -5 and B^n v has -4";
    has(&mpx(&["csr", "-"], SLOW_LOOP).ok(), &[DECIDED, on_v]);

    let entry = json!({"power": "9", "row": 2, "column": 2, "A": "-9", "CSR": "-10", "B": "-9"});
    let csr = &mpx(&["csr", "-", "--json"], SLOW_LOOP).lines()[0];
    let part = &exact_json(&["--only", "T2,deciding_entries"], SLOW_LOOP)["components"][0];
    assert_eq!(csr["deciding_entries"]["T2"], entry);
    assert_eq!(part["deciding_entries"], json!({"T2": entry}));
}

/// `mpx exact` describes the negated system, and `mpx csr` the given one.
#[test]
fn the_entry_has_the_sign_of_its_report() {
    let negated = "[[0, 5], [5, 1]]";
    has(
        &exact(&["--min-plus", "--only", "T2"], negated).ok(),
        &[DECIDED],
    );
    let csr = mpx(&["csr", "-", "--min-plus"], negated).ok();
    has(&csr, &["C S^n R has 10 and B^n has 9"]);
}

#[test]
fn the_page_plots_the_entry_in_place_of_the_orbit() {
    let page = |claim| exact(&["--html", "-", "--claim", claim], SLOW_LOOP).ok();
    let shows =
        |page: String| ["power n", "The orbit, each node"].map(|words| page.contains(words));
    assert_eq!(shows(page("T2 <= N")), [true, false]);
    assert_eq!(shows(page("T2 <= transient")), [true, true]);
    assert_eq!(shows(page("ep <= N")), [false, true]);
}
