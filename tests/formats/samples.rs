//! Files that other programs wrote, and files that version 1 of mpx wrote.

use mpx::Semiring;
use mpx::formats::{Format, ReadOptions, read, write};

use crate::formats::{in_repository, outcome, shown};

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(in_repository("tests/formats/samples").join(name)).unwrap()
}

#[test]
fn one_matrix_as_numpy_scipy_and_pandas_write_it() {
    let matrix = "3/10 -2 2469/2; -inf 1/10 3; 4 -7 0";
    let found = |name| outcome(&sample(name), &ReadOptions::default()).unwrap().0;
    for name in [
        "numpy-savetxt.txt",
        "numpy-repr.txt",
        "numpy-print.txt",
        "python-dumps.json",
        "scipy-sparse.mtx",
        "scipy-dense.mtx",
    ] {
        assert_eq!(found(name), matrix, "{name}");
    }
    for name in [
        "pandas-german.csv",
        "pandas-print.txt",
        "pandas-openpyxl.xlsx",
        "pandas-xlsxwriter.xlsx",
    ] {
        assert_eq!(found(name), format!("Köln,Bonn,Essen | {matrix}"), "{name}");
    }
}

#[test]
fn what_version_1_wrote_stays_readable() {
    for extension in [
        "json", "d", "csv", "tsv", "txt", "edges", "xlsx", "m", "python", "mtx",
    ] {
        let documents = read(
            sample(&format!("version-1.{extension}")),
            &ReadOptions::default(),
        )
        .unwrap()
        .into_documents()
        .unwrap();
        assert_eq!(documents[0].instance.semiring(), Semiring::MinPlus);
        assert_eq!(
            shown(&documents[0].instance),
            "=a, b,7,Köln | -1/2 -inf 2; -1000000000000000000000000000000 -3 -inf; -inf -inf -inf | -1/3 -inf 0",
            "{extension}"
        );
    }
    let later = outcome(b"# mpx-2 vector: 1\n5", &ReadOptions::default()).unwrap_err();
    assert!(
        later.starts_with("line 1") && later.contains("later"),
        "{later}"
    );
}

#[test]
fn json_keeps_all_of_a_corpus_file() {
    let files = crate::formats::schema::corpus();
    for path in &files {
        let documents = read(std::fs::read(path).unwrap(), &ReadOptions::default())
            .unwrap()
            .into_documents()
            .unwrap();
        let again = read(
            write(&documents, Format::Json).unwrap().bytes,
            &ReadOptions::default(),
        )
        .unwrap();
        assert_eq!(
            again.into_documents().unwrap(),
            documents,
            "{}",
            path.display()
        );
    }
}
