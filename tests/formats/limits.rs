//! What is just within the limits is read, and what is past them is refused.

use mpx::formats::{Format, ReadOptions, parse_number, read};

use crate::formats::Want::Refused;
use crate::formats::workbooks::workbook;
use crate::formats::{all, check, check_with, options};

fn as_python() -> ReadOptions {
    options(|options| options.format = Some(Format::Python))
}

#[test]
fn long_numbers() {
    let nines = "9".repeat(10_000);
    assert_eq!(parse_number(&nines).unwrap().to_string(), nines);
    assert_eq!(
        parse_number("1e-10000").unwrap().to_string(),
        format!("1/1{}", "0".repeat(10_000))
    );
    all(
        Refused("line 1", "limit of 10,000 digits"),
        [format!("{nines}9"), format!("[1/{nines}9]")],
    );
    all(
        Refused("line ", "limit of ±10,000"),
        [
            "1e10001",
            "1e999999999",
            "[1e-99999999999999999999]",
            r#"{"matrix": [[1e999999999]]}"#,
            "p g 1 1\na 1 1 0e999999999\n",
        ],
    );
}

#[test]
fn sizes_that_a_header_only_claims() {
    all(
        Refused("", "limit of 10,000,000 nodes"),
        [
            r#"{"nodes": 1000000000000, "edges": []}"#,
            r#"{"nodes": 1e30, "edges": []}"#,
            "p g 1000000000000 1\na 1 1 1\n",
            "from,to,weight\n1000000000000,1000000000000,-inf",
            "%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n1 1 1\n",
        ],
    );
    check([
        (
            "p g 2 1000000000000\n",
            Refused("line 1", "limit of 20,000,000 edges"),
        ),
        ("p g 2 20000000\n", Refused("line 1", "cut off")),
        (
            "%%MatrixMarket matrix array real general\n1000000 1000000\n1\n",
            Refused("line 3", "cut off"),
        ),
    ]);
}

#[test]
fn instances_share_the_limit_on_nodes() {
    let text = "{\"nodes\": 1, \"edges\": []}\n{\"nodes\": 10000000, \"edges\": []}";
    let documents = read(text, &ReadOptions::default()).unwrap().documents;
    assert!(documents[0].is_ok());
    assert!(
        documents[1]
            .as_ref()
            .unwrap_err()
            .cause()
            .contains("limit of 10,000,000 nodes")
    );
}

#[test]
fn deep_nesting() {
    let deep = |start: &str, open: &str| format!("{start}{}", open.repeat(100_000));
    all(
        Refused("line 1", "limit of 32"),
        [
            deep("", "["),
            deep("{\"matrix\": ", "["),
            deep("", "{\"a\": "),
        ],
    );
    check_with(
        &as_python(),
        [(deep("A = ", "array("), Refused("line 1", "limit of 32"))],
    );
    all(
        Refused("line 1", ""),
        [deep("[", "float("), deep("", "{"), deep("", "(")],
    );
    all(Refused("line 1", "limit of 32"), [deep("digraph ", "{")]);
    all(Refused("", "limit of 32"), [workbook(&"<a>".repeat(1000))]);
}

#[test]
fn small_files_that_stand_for_much() {
    let doubling = format!("a = 1\n{}A = [a]", "a = Fraction(a, a)\n".repeat(100));
    assert_eq!(
        crate::formats::outcome(doubling.as_bytes(), &as_python())
            .unwrap()
            .0,
        "1"
    );
    let many: String = (0..2000).map(|node| format!("{node} ")).collect();
    check([
        ("A = [2^2^2]".to_owned(), Refused("line 1", "brackets")),
        (
            "A = [10^999999999]".to_owned(),
            Refused("line 1", "limit of 70,000 bits"),
        ),
        (
            format!("a = 9\n{}A = [a]", "a = a*a\n".repeat(100)),
            Refused("line 102", "computed"),
        ),
        (
            format!("digraph {{ a -> {{{many}}} -> {{{many}}} [label=1] }}"),
            Refused("", "limit"),
        ),
        (
            r"\def\a{\a\a}\begin{matrix}\a\end{matrix}".to_owned(),
            Refused("line 1", "not a number"),
        ),
    ]);
    all(
        Refused("", "100 times its size"),
        [workbook(&" ".repeat(5 << 20))],
    );
}
