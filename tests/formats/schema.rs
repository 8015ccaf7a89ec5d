//! `schema/input.schema.json` against the corpus, the writer and the reader.

use std::path::PathBuf;

use mpx::formats::{Format, ReadOptions, read, write};

use crate::formats::{in_repository, outcome};

pub(crate) fn corpus() -> Vec<PathBuf> {
    let paths = std::fs::read_dir(in_repository("corpus"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> = paths
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        })
        .collect();
    assert!(files.len() >= 40);
    files
}

fn validator() -> impl Fn(&[u8]) -> Result<(), String> {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    let schema = compiler
        .compile(
            in_repository("schema/input.schema.json").to_str().unwrap(),
            &mut schemas,
        )
        .unwrap();
    move |json| {
        schemas
            .validate(&serde_json::from_slice(json).unwrap(), schema)
            .map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn the_corpus_and_what_mpx_writes_are_valid() {
    let validate = validator();
    for path in corpus()
        .into_iter()
        .chain([in_repository("tests/formats/samples/version-1.json")])
    {
        let bytes = std::fs::read(&path).unwrap();
        let documents = read(&bytes, &ReadOptions::default())
            .unwrap()
            .into_documents()
            .unwrap();
        assert_eq!(validate(&bytes), Ok(()), "{}", path.display());
        assert_eq!(
            validate(&write(&documents, Format::Json).unwrap().bytes),
            Ok(()),
            "{}",
            path.display()
        );
    }
}

#[test]
fn the_schema_and_the_reader_agree() {
    let validate = validator();
    for (json, is_valid) in [
        (
            r#"[{"matrix": [[0, "-21/2"], [null, -1.5]], "vector": ["-inf", "1e3"]}]"#,
            true,
        ),
        (
            r#"{"nodes": 2, "edges": [[1, 2, "inf"]], "semiring": "min-plus"}"#,
            true,
        ),
        (
            r#"{"matrix": [["eps"]], "expect": {"claims": {"N <= 1": "tight"}}}"#,
            true,
        ),
        ("[]", false),
        ("{}", false),
        (r#"{"matrix": []}"#, false),
        (r#"{"matrix": [["1/0"]]}"#, false),
        (r#"{"matrix": [["x"]]}"#, false),
        (r#"{"matrix": [[0]], "vecter": [0]}"#, false),
        (r#"{"matrix": [[0]], "nodes": 1, "edges": []}"#, false),
        (r#"{"edges": []}"#, false),
        (r#"{"nodes": 1, "edges": [[0, 1, 5]]}"#, false),
        (
            r#"{"matrix": [[0]], "expect": {"claims": {"mu": "fine"}}}"#,
            false,
        ),
    ] {
        assert_eq!(
            validate(json.as_bytes()).is_ok(),
            is_valid,
            "schema: {json}"
        );
        assert_eq!(
            outcome(json.as_bytes(), &ReadOptions::default()).is_ok(),
            is_valid,
            "reader: {json}"
        );
    }
}
