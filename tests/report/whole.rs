//! The results of the whole system in JSON, CSV and `expect`, and the same from the library.

use mpx::report::{Format, Layout, Origin, Report, Selection, write_all};
use mpx::{Analysis, Options, formats};
use serde_json::{Value, json};

use crate::report::csv::rows;
use crate::report::support::*;

/// Checks these fields of the top level. In [`OVERTAKING`], x_1(n) = max(v_1, v_2 + n − 1001).
#[track_caller]
fn gives(flags: &[&str], input: &str, fields: Value) {
    let result = exact_json(flags, input);
    for (name, value) in fields.as_object().unwrap() {
        assert_eq!(&result[name], value, "{name} with {flags:?}");
    }
}

#[test]
fn json_has_the_whole_system_beside_its_components() {
    let fields = json!({"transient": "1001", "period": "1", "eigenvector": ["-1001", "0"],
        "node_transients": null, "worst_transient": null});
    gives(&[], OVERTAKING, fields);
    let fields = json!({"transient": null, "eigenvector": null, "node_transients": ["1001", "0"]});
    gives(
        &["--only", "node_transients,eigenvalue"],
        OVERTAKING,
        fields,
    );
    let result = exact_json(&["--only", "transient"], OVERTAKING);
    assert_eq!(result["transient"], "1001");
    assert_eq!(
        result["components"][0]["values"],
        json!({"N": "1", "rho": "0", "transient": "0"})
    );
}

#[test]
fn the_worst_start_needs_a_set_of_starts() {
    let fields = json!({"worst_transient": "1006", "worst_start": ["5", "0"]});
    gives(
        &["--disturb", "5", "--only", "worst_transient"],
        OVERTAKING,
        fields,
    );
    let folder = Folder::new();
    // x_1 − x_2 lies between −3 and 7.
    let starts = folder.file("starts.json", "[[null, -3], [-7, null]]");
    gives(
        &["--starts", &starts],
        OVERTAKING,
        json!({"worst_transient": "1008"}),
    );
    let impossible = folder.file("impossible.json", "[[null, 3], [-2, null]]");
    exact(&["--starts", &impossible], OVERTAKING).refused(&["cycle"]);
    exact(&["--starts", &starts, "--html", &starts], OVERTAKING).refused(&["input"]);
    exact(&["--disturb", "-1"], OVERTAKING).refused(&["--disturb", "from 0 on"]);
    exact(&["--only", "worst_start"], OVERTAKING).refused(&["--disturb"]);
}

#[test]
fn csv_adds_the_whole_system_after_the_first_releases_columns() {
    let table = exact(&["--csv", "--disturb", "5"], OVERTAKING).ok();
    let heading: Vec<&str> = table.lines().next().unwrap().split(',').collect();
    // 7 that name the row, 45 quantities twice, and 7 for each of 39 claims.
    assert_eq!(heading[7 + 2 * 45 + 7 * 39], "system.transient");
    for row in rows(&table) {
        let names = [
            "transient",
            "system.transient",
            "system.eigenvector",
            "system.worst_transient",
            "T1",
        ];
        assert_eq!(
            names.map(|name| &*row[name]),
            ["0", "1001", "[-1001, 0]", "1006", "0"]
        );
    }
}

#[test]
fn expect_checks_each_field_of_the_whole() {
    let run = |expect: Value, flags: &[&str]| {
        exact(
            flags,
            &json!({"matrix": [[0, -1000], [null, 1]], "expect": expect}).to_string(),
        )
    };
    let right = json!({"eigenvalue": 1, "transient": 1001, "period": "1", "node_transients": [1001, 0],
        "eigenvector": [0, 1001], "worst_transient": 1006, "worst_start": [5, 0]});
    has(
        &run(right.clone(), &["--disturb", "5"]).ok(),
        &["everything matches"],
    );
    assert_eq!(run(right.clone(), &[]).status, 1);
    for (name, value) in right.as_object().unwrap() {
        let wrong = if value.is_array() {
            json!([7, 0])
        } else {
            json!(7)
        };
        let ran = run(json!({name: wrong}), &["--disturb", "5", "--only", "rho"]);
        assert_eq!(ran.status, 1, "{name}");
        has(&ran.err, &["expected 7"]);
    }
}

#[test]
fn costly_results_of_a_large_component_have_to_be_named() {
    let component =
        |flags: &[&str], nodes| exact_json(flags, &ring(nodes, false))["components"][0].clone();
    let (small, large) = (component(&[], 5), component(&[], 21));
    assert!(small["values"]["T1"].is_string() && small["claims"]["csr-kim"].is_object());
    assert!(large["values"].get("T1").is_none() && large["claims"].get("csr-kim").is_none());
    assert_eq!(
        (
            small.get("left_out"),
            large["left_out"].as_array().unwrap().len()
        ),
        (None, 12 + 9)
    );
    let named = component(&["--only", "T1,csr-kim"], 21);
    assert!(named["values"]["T1"].is_string() && named["claims"]["csr-kim"].is_object());
    assert!(component(&["--claim", "T1 <= N*N"], 21)["claims"]["T1 <= N*N"]["lhs"].is_string());
    let row = &rows(&exact(&["--csv"], &ring(21, false)).ok())[0];
    assert_eq!(
        [&row["T1"], &row["csr-kim.status"], &row["N"]],
        ["", "", "21"]
    );
    has(
        &mpx(&["claims"], "").ok(),
        &["not checked against the printed text"],
    );
}

#[test]
fn the_library_writes_what_the_command_prints() {
    let input = [COUNTEREXAMPLE, OVERTAKING].join("\n");
    let reading = formats::read(input.as_bytes(), &Default::default()).unwrap();
    let documents = reading.into_documents().unwrap();
    let analyse = |document: &'_ formats::Document| {
        mpx::OwnedAnalysis::new(document.instance.clone(), &Options::default())
    };
    let analyses: Vec<_> = documents
        .iter()
        .map(|each| analyse(each).unwrap())
        .collect();
    let formats: [(Format, &[&str]); 7] = [
        (Format::Text, &[]),
        (Format::Json, &["--json"]),
        (Format::Csv, &["--csv"]),
        (Format::Html, &["--html", "-"]),
        (Format::Dot, &["--dot"]),
        (Format::Latex, &["--latex"]),
        (Format::Tikz, &["--tikz"]),
    ];
    for (format, flags) in formats {
        let selection = if format == Format::Text {
            Selection::brief()
        } else {
            Selection::everything()
        };
        let mut reports = Vec::new();
        for (place, analysis) in (1..).zip(&analyses) {
            let (analysis, mut origin): (&Analysis<'_>, _) = (analysis.get(), Origin::file("-"));
            origin.place = Some(place);
            origin.reading = Some(format!("Read as {}.", "a matrix in JSON"));
            reports.push(Report::new(analysis, &selection).with_origin(origin));
        }
        let mut written = Vec::new();
        write_all(&mut written, &reports, format, &Layout::default()).unwrap();
        assert_eq!(
            String::from_utf8(written).unwrap(),
            exact(flags, &input).ok(),
            "{format:?}"
        );
    }
}

#[test]
fn an_eigenspace_has_its_dimension_and_a_basis() {
    // Both loops are critical, and the matrix is its own Kleene star.
    let two_loops = "[[0, -1], [-1, 0]]";
    assert!(exact(&[], two_loops).out.contains("dimension 2"));
    let result = exact_json(&["--only", "eigenvectors"], two_loops);
    let basis = json!([["0", "-1"], ["-1", "0"]]);
    assert_eq!(result["components"][0]["eigenvectors"], basis);
    let text = exact(&["--only", "eigenvectors"], two_loops).out;
    assert!(text.contains("1: -1, 2: 0"), "{text}");
    let csv = exact(&["--only", "eigenvectors", "--csv"], two_loops).out;
    assert_eq!(rows(&csv)[0]["eigenvectors"], "[[0, -1], [-1, 0]]");
    let starved = exact_json(&["--only", "eigenvectors", "--budget", "1"], two_loops);
    assert_eq!(starved["components"][0]["eigenvectors"], Value::Null);
}

#[test]
fn a_reducible_matrix_has_the_transient_and_period_of_its_powers() {
    // Entry (1, 3) of the n-th power is max(0, n − 1002) from n = 1 on.
    let matrix = "[[0, -1000, 0], [null, 1, 0], [null, null, null]]";
    let fields = json!({"matrix_transient": "1002", "matrix_period": "1"});
    gives(
        &["--only", "matrix_transient,matrix_period"],
        matrix,
        fields,
    );
    gives(&[], matrix, json!({"matrix_transient": null}));
    let result = exact_json(&["--claim", "matrix_transient <= N"], matrix);
    assert_eq!(
        result["claims"]["matrix_transient <= N"]["status"],
        "violated"
    );
}

#[test]
fn a_start_settles_by_the_given_step() {
    // x_1(n) = max(v_1, v_2 + n − 1001), so that v_1 ≤ v_2 − 998 settles by step 3.
    let matrix = "[[0, -1000], [-1000, 1]]";
    let fields = json!({"settling_start": ["-998", "0"], "settling_shift": "998", "settling_is_nearest": true});
    gives(&["--settle-by", "3"], matrix, fields);
    let fields = json!({"settling_start": ["998", "0"], "settling_shift": "998"});
    let negated = "[[0, 1000], [1000, -1]]";
    gives(&["--settle-by", "3", "--min-plus"], negated, fields);
    let fields = json!({"settling_start": ["0", "0"], "settling_shift": "0"});
    gives(&["--settle-by", "1e30"], matrix, fields);
    let starved = exact(&["--settle-by", "3", "--budget", "1"], matrix).out;
    assert!(starved.contains("may not be the nearest"), "{starved}");
    exact(&["--settle-by", "3"], OVERTAKING).refused(&["irreducible"]);
    exact(&["--settle-by", "-1"], matrix).refused(&["--settle-by", "from 0 on"]);
    exact(&["--only", "settling_shift"], matrix).refused(&["--settle-by"]);
}
