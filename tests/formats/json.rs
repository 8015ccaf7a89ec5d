//! JSON instances, and what is said about bad ones.

use mpx::formats::{ReadOptions, read};
use mpx::{Number, Quantity, Semiring, Status};

use crate::formats::Want::{Gives, Refused};
use crate::formats::{PLAIN, all, check, check_with, options, shown};

#[test]
fn a_matrix_and_its_edges_are_the_same() {
    all(
        Gives(PLAIN),
        [
            r#"{"matrix": [[3, "15/2"], [null, -4]], "vector": [0, 0]}"#,
            r#"{"edges": [[1, 2, 7], [2, 2, -4], [1, 2, 7.5], [1, 1, 3], [1, 2, -1]], "nodes": 2}"#,
            r#"[{"matrix": [[3.0, 75e-1], [-Infinity, "-4"]], "vector": null, "schema": 1, "$schema": "x"}]"#,
            "/* pasted */ {'matrix': [[3, 7.5], [None, -4],],}",
        ],
    );
    check([
        (
            r#"{"matrix": [[1, 2], [3, 4]], "vector": ["-inf", 0.5], "labels": ["\u00e4", "b\"c"]}"#,
            Gives("ä,b\"c | 1 2; 3 4 | -inf 1/2"),
        ),
        (
            r#"{"vector": [1, "inf"], "matrix": [[1, "inf"], [null, -2]], "semiring": "min-plus"}"#,
            Gives("-1 -inf; -inf 2 | -1 -inf"),
        ),
        (r#"{"nodes": 1, "edges": []}"#, Gives("-inf")),
        (
            "{\"matrix\": [[1]]}\n\n{\"matrix\": [[2]]}\n",
            Gives("1\n2"),
        ),
        (r#"[{"matrix": [[1]]}, {"matrix": [[2]]}]"#, Gives("1\n2")),
    ]);
    check_with(
        &options(|options| options.transpose = true),
        [(
            r#"{"matrix": [[1, 2], [null, 4]], "vector": [5, 6]}"#,
            Gives("1 -inf; 2 4 | 5 6"),
        )],
    );
}

#[test]
fn a_fault_is_named_with_its_place() {
    check([
        (
            "{\"matrix\": [[1, 2],\n [3]]}",
            Refused("line 2, column 2", "row 2 has 1 entry, but row 1 has 2"),
        ),
        (
            r#"{"matrix": [[1, 2, 3], [4, 5, 6]]}"#,
            Refused("line 1, column 13", "not square"),
        ),
        (r#"{"matrix": []}"#, Refused("line 1, column 12", "empty")),
        (r#"{"matrix": [[]]}"#, Refused("line 1, column 13", "empty")),
        (
            r#"{"nodes": 0, "edges": []}"#,
            Refused("line 1, column 11", "empty"),
        ),
        (
            r#"{"matrix": [["1/0"]]}"#,
            Refused(
                "line 1, column 14, matrix row 1, entry 1",
                "zero denominator",
            ),
        ),
        (
            r#"{"matrix": [[true]]}"#,
            Refused("line 1, column 14", "not a number"),
        ),
        (
            r#"{"matrix": [[1]], "vector": [0, 0]}"#,
            Refused("line 1, column 29", "2 entries, but the system has 1 node"),
        ),
        (
            r#"{"matrix": [[1]], "vecter": [0]}"#,
            Refused("line 1, column 19", "did you mean `vector`?"),
        ),
        (
            r#"{"matrix": [[1]], "matrix": [[2]]}"#,
            Refused("line 1, column 19", "twice"),
        ),
        (
            r#"{"matrix": [[1]], "nodes": 1, "edges": []}"#,
            Refused("line 1, column 40", "not both"),
        ),
        (
            r#"{"matrix": [[1]], "nodes": 2}"#,
            Refused("line 1, column 28", "disagrees"),
        ),
        (
            r#"{"matrix": [[1]], "semiring": "plus"}"#,
            Refused("line 1, column 31", "unknown semiring"),
        ),
        (
            r#"{"matrix": [[1]], "schema": 2}"#,
            Refused("line 1, column 29", "later"),
        ),
        (
            r#"{"matrix": [[1, 1], [1, 1]], "labels": ["a", "a"]}"#,
            Refused("line 1, column 40", "two nodes are named `a`"),
        ),
        (
            r#"{"edges": []}"#,
            Refused("line 1, column 1", "needs `nodes`"),
        ),
        ("{}", Refused("line 1, column 1", "needs `matrix`")),
        (
            r#"{"nodes": 2, "edges": [[1, 1, 0], [1, 3, 0]]}"#,
            Refused("line 1, column 39, edge 2", "node `3` is out of range"),
        ),
        (
            r#"{"nodes": 2, "edges": [[0, 1, 0]]}"#,
            Refused("line 1, column 25, edge 1", "from 1 to 2"),
        ),
        (
            r#"{"nodes": 2, "edges": [[1.5, 1, 0]]}"#,
            Refused("line 1, column 25", "not a node number"),
        ),
        (
            r#"{"nodes": 2, "edges": [[1, 2]]}"#,
            Refused("line 1, column 24", "no weight"),
        ),
        (
            r#"{"nodes": 2, "edges": [[1, 2, 3, 4]]}"#,
            Refused("line 1, column 24", "4 entries"),
        ),
        (
            r#"{"matrix": [[1 2], [3 4]]}"#,
            Refused("line 1, column 16", "expected `,` or `]`"),
        ),
        (
            r#"{"matrix": [[1]]} 7"#,
            Refused("instance 2, line 1, column 19", "found `7`"),
        ),
        (
            r#"{"schema": 1, "claim": "mu", "verdict": "violated", "best": null}"#,
            Refused("line 1", "mpx search --out"),
        ),
        (
            r#"{"schema": 1, "nodes": 1, "irreducible": true}"#,
            Refused("line 1", "mpx exact --json"),
        ),
        (
            "{\"\u{1b}[31m\": 1}",
            Refused("line 1, column 2", "\\u{1b}[31m"),
        ),
    ]);
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    let text =
        r#"{"name": "a\"b", "matrix": [[10, "1/2"], [null, -1.5]], "expect": {"rho": "10"}}"#;
    all(
        Refused("line 1", "cut off"),
        (1..text.len()).map(|length| &text[..length]),
    );
}

#[test]
fn good_instances_survive_a_bad_one() {
    for (bad, message) in [
        (
            r#"{"matrix": [[1, 2]]}"#,
            "instance 2, line 2, column 13: the matrix is not square",
        ),
        (
            r#"{"matrix": [[1]"#,
            "instance 2, line 2, column 16: the line is cut off",
        ),
        (
            r#"{"matrix": ["#,
            "instance 2, line 2, column 13: the line is cut off",
        ),
        (
            r#"{"matrix" [[1]]}"#,
            "instance 2, line 2, column 11: expected `:`",
        ),
    ] {
        let text =
            format!("{{\"matrix\": [[1]]}}\n{bad}\n{{\"matrix\": [[3]]}}\n{{\"matrix\": [[4]]}}\n");
        let documents = read(text, &ReadOptions::default()).unwrap().documents;
        let good: Vec<String> = documents
            .iter()
            .flatten()
            .map(|document| shown(&document.instance))
            .collect();
        assert_eq!(good, ["1", "3", "4"], "{bad}");
        let error = documents[1].as_ref().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
    let array = read(
        r#"[{"matrx": 1}, {"matrix": [[2]]}]"#,
        &ReadOptions::default(),
    )
    .unwrap()
    .documents;
    assert_eq!(
        array.iter().map(Result::is_ok).collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn expectations_are_read_and_their_names_checked() {
    let text = r#"{"name": "n", "why": "w", "semiring": "min-plus", "matrix": [[1, null], [0, 2]], "expect": {"rho": 1,
        "cycle_time": ["1", "inf"], "components": [{"nodes": [2], "values": {"f": "inf"}, "claims": {"mu": "tight", "N <= 2": "holds"}}]}}"#;
    let document = read(text, &ReadOptions::default())
        .unwrap()
        .into_documents()
        .unwrap()
        .remove(0);
    assert_eq!(
        (
            document.instance.name(),
            document.why.as_deref(),
            document.instance.semiring()
        ),
        (Some("n"), Some("w"), Semiring::MinPlus)
    );
    let expect = document.expect.unwrap();
    assert_eq!(
        (expect.rho, expect.cycle_time),
        (Some(Number::ONE), Some(vec![Number::ONE, Number::INF]))
    );
    assert_eq!(expect.components[0].nodes, [1]);
    assert_eq!(expect.components[0].values, [(Quantity::F, Number::INF)]);
    assert_eq!(
        expect.components[0].claims,
        [
            ("mu".into(), Status::Tight),
            ("N <= 2".into(), Status::Holds)
        ]
    );
    let with = |expect: &str| format!(r#"{{"matrix": [[0]], "expect": {expect}}}"#);
    check([
        (
            with(r#"{"value": {}}"#),
            Refused("line 1, column 30", "`values`?"),
        ),
        (
            with(r#"{"values": {"transiant": "1"}}"#),
            Refused("line 1, column 41", "`transient`?"),
        ),
        (
            with(r#"{"values": {"rho": null}}"#),
            Refused("line 1, column 48", "not a number"),
        ),
        (
            with(r#"{"claims": {"explorativ": "holds"}}"#),
            Refused("line 1, column 41", "`explorative`?"),
        ),
        (
            with(r#"{"claims": {"mu": "hold"}}"#),
            Refused("line 1, column 47", "`holds`?"),
        ),
        (
            with(r#"{"components": [{"nodes": [2]}]}"#),
            Refused("line 1, column 56", "out of range"),
        ),
    ]);
}
