//! Names from users' files are used in every report, and stay text in each.

use serde_json::json;

use crate::report::browser::{inspect, strings};
use crate::report::support::*;

const NAME: &str = "=1+2 </title><b id=\"x\">\\input{x}%\u{1b}[31m\u{9b}\u{202e}";
const LABELS: [&str; 3] = ["@a;+b", "\"]; 9 [\\N", "<i>&lt;$_^#\n"];

pub fn awkward() -> String {
    json!({"name": NAME, "labels": LABELS, "matrix": [[8, 8, 0], [0, 9, null], [8, 9, 10]]})
        .to_string()
}

#[test]
fn no_format_passes_on_a_control_code() {
    let twice = [awkward(), awkward()].join("\n");
    for flags in [
        &[][..],
        &["-v"],
        &["--json"],
        &["--csv"],
        &["--dot"],
        &["--latex"],
        &["--tikz"],
        &["--html", "-"],
    ] {
        for input in [&awkward(), &twice] {
            let output = finish(
                command(MPX)
                    .args(["exact", "-"])
                    .args(flags)
                    .env("CLICOLOR_FORCE", "1"),
                input,
            )
            .ok();
            assert!(
                !output.contains(['\u{9b}', '\u{202e}']) && !output.contains("%\u{1b}[31m"),
                "{flags:?}"
            );
        }
    }
    has(
        &exact(&[], &awkward()).ok(),
        &[
            "%\\u{1b}[31m\\u{9b}\\u{202e}",
            "critical nodes <i>&lt;$_^#\\n",
        ],
    );
}

#[test]
fn json_gives_names_back_unchanged() {
    let result = exact_json(&[], &awkward());
    assert_eq!(
        (&result["name"], &result["labels"]),
        (&json!(NAME), &json!(LABELS))
    );
}

#[test]
fn csv_holds_no_formula() {
    let row = &crate::report::csv::rows(&exact(&["--csv"], &awkward()).ok())[0];
    assert!(
        row["name"].starts_with("'=1+2 </title><b id=\"x\">"),
        "{}",
        row["name"]
    );
    assert!(
        row["nodes"].starts_with("'@a;'+b, \"]; 9"),
        "{}",
        row["nodes"]
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_browser_shows_names_as_text() {
    let page = inspect(
        &exact(
            &["--html", "-", "--claim", "N <= if(N<4, 1, 2)"],
            &awkward(),
        )
        .ok(),
    );
    let section = &page["sections"][0];
    assert!(
        section["title"]
            .as_str()
            .unwrap()
            .starts_with("=1+2 </title><b id=\"x\">")
    );
    assert_eq!(
        strings(&section["nodes"]),
        [LABELS[1], "<i>&lt;$_^#\\n", LABELS[0]]
    );
    assert!(
        !strings(&page["tags"])
            .iter()
            .any(|tag| ["b", "i", "script"].contains(tag))
    );
    assert_eq!(
        (&page["broken_downloads"], &section["clipped"]),
        (&json!(0), &json!([]))
    );
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_graph_with_names_as_text() {
    let drawn = finish(
        command("dot").arg("-Tjson"),
        &exact(&["--dot"], &awkward()).ok(),
    );
    assert_eq!(drawn.err, "");
    let graph: serde_json::Value = serde_json::from_str(&drawn.ok()).unwrap();
    let shown = |kind: &str, critical_only: bool| -> Vec<String> {
        let items = graph[kind]
            .as_array()
            .unwrap()
            .iter()
            .filter(|item| !critical_only || item["penwidth"] == "2");
        let steps = items.flat_map(|item| item["_ldraw_"].as_array().unwrap());
        steps
            .filter_map(|step| step["text"].as_str().map(String::from))
            .collect()
    };
    assert_eq!(
        shown("objects", false),
        [LABELS[0], LABELS[1], "<i>&lt;$_^#\\n"]
    );
    assert_eq!(
        shown("edges", false),
        ["8", "8", "0", "0", "9", "8", "9", "10"]
    );
    assert_eq!(
        (shown("objects", true).len(), shown("edges", true)),
        (1, vec!["10".to_owned()])
    );
}

#[test]
fn latex_has_the_matrix_the_bounds_and_names_as_text() {
    has(
        &exact(&["--latex"], &awkward()).ok(),
        &[
            r"\textbackslash{}input\{x\}\%",
            r"\mbox{\textless{}i\textgreater{}\&lt;\$\_\textasciicircum{}\#\textbackslash{}n}",
            r"8 & 8 & 0 \\ 0 & 9 & -\infty \\ 8 & 9 & 10",
            r"explorative & Thm 5 & $20$ & $19$ & $20/19$ & \textbf{violated} \\",
        ],
    );
    has(
        &exact(&["--latex"], &slow()).ok(),
        &["0 & -10^{30}", r"$10^{30}$ & $\approx 1.000 \cdot 10^{30}$"],
    );
    has(
        &exact(&["--latex", "-v"], &slow()).ok(),
        &[&format!("$10^{{30}}$ & ${}$", "9".repeat(30))],
    );
    has(
        &exact(&["--latex", "--min-plus"], ACYCLIC).ok(),
        &[r"\infty & 7 \\ \infty & \infty"],
    );
    has(
        &exact(&["--latex", "--only", "rho"], &ring(40, false)).ok(),
        &["The matrix is left out"],
    );
}
