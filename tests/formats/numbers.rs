//! Entries, the float rule, and encodings.

use mpx::formats::{Floats, parse_number};

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, all, check, check_with, options};

#[test]
fn a_number_is_read_from_its_digits() {
    for (text, value) in [
        ("0.1", "1/10"),
        ("-0", "0"),
        ("+.5", "1/2"),
        ("3.", "3"),
        ("1.5e+00", "3/2"),
        ("25E-2", "1/4"),
        ("−7/21", "-1/3"),
        ("7/-3", "-7/3"),
        ("1.5/0.5", "3"),
        ("１２．５", "25/2"),
        ("007", "7"),
        ("9223372036854775807", "9223372036854775807"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("1e39", "1000000000000000000000000000000000000000"),
        ("-2.5e-39", "-1/400000000000000000000000000000000000000"),
        ("0e-99", "0"),
        ("0.30000000000000004", "7500000000000001/25000000000000000"),
        (
            "-600000000000000000000000000000000000000000/-400000000000000000000000000000000000000000",
            "3/2",
        ),
    ] {
        assert_eq!(parse_number(text).unwrap().to_string(), value, "{text}");
    }
    for text in [
        "", "-", "1e", "e5", "1.2.3", "--1", "1/2/3", "0x10", "1 2", "1,5", "1/0", "0/0.0", "nan",
    ] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}

#[test]
fn no_edge_has_many_spellings_in_every_format() {
    for mark in [
        "-inf",
        "-Inf",
        "-INF",
        "-Infinity",
        "−inf",
        "-∞",
        "−∞",
        "ε",
        "Ε",
        "eps",
        "EPS",
        ".",
        "null",
        "NULL",
    ] {
        all(
            Gives(PLAIN),
            [
                format!("3,7.5\n{mark},-4"),
                format!("3 7.5\n{mark} −4"),
                format!("[3 7.5; {mark} -4]"),
                format!(r#"{{"matrix": [[3, 7.5], ["{mark}", -4]]}}"#),
                format!("from,to,weight\n1,1,3\n1,2,7.5\n2,1,{mark}\n2,2,-4"),
            ],
        );
    }
    all(Gives("0 0; 0 0"), ["0,0\n0.0,-0", "[0 0; 0 0]"]);
}

#[test]
fn the_other_infinity_and_nan_are_refused() {
    check([
        ("1,+inf\n2,3", Refused("line 1, column 2", "--min-plus")),
        (
            "[1 2; Inf 3]",
            Refused("line 1, column 7, row 2, entry 1", "--min-plus"),
        ),
        (
            r#"{"matrix": [[Infinity]]}"#,
            Refused("line 1, column 14", "--min-plus"),
        ),
        ("p g 1 1\na 1 1 inf\n", Refused("line 2", "--min-plus")),
        ("1 2\n3 NaN", Refused("line 2, column 2", "NaN")),
        ("#N/A,2\n3,4", Refused("line 1, column 1", "missing value")),
        ("[[np.nan]]", Refused("line 1, column 3", "NaN")),
    ]);
    check_with(
        &options(|options| options.min_plus = true),
        [
            ("1,inf\neps,-3", Gives("-1 -inf; -inf 3")),
            ("from,to,weight\n1,1,5\n1,1,2", Gives("-2")),
            (r#"{"semiring": "min-plus", "matrix": [[2]]}"#, Gives("-2")),
            (
                "1,-inf\n2,3",
                Refused("line 1, column 2", "min-plus does not have"),
            ),
            (
                r#"{"semiring": "max-plus", "matrix": [[2]]}"#,
                Refused("line 1, column 14", "--min-plus"),
            ),
        ],
    );
}

const SAVED: &str =
    "2.999999999999999889e-01 2.000000000000000111e-01\n-inf 1.000000000000000056e-01\n";
const SAVED_DIGITS: &str = "2999999999999999889/10000000000000000000 2000000000000000111/10000000000000000000; \
    -inf 125000000000000007/1250000000000000000";

#[test]
fn only_a_file_of_printed_doubles_is_read_as_doubles() {
    check([
        (SAVED, Notes("3/10 1/5; -inf 1/10", "%.18e")),
        (
            "2,999999999999999889e-01;\n;-0,000000000000000000e+00",
            Notes("3/10 -inf; -inf 0", "%.18e"),
        ),
        (
            "0.2999999999999999889",
            Notes("2999999999999999889/10000000000000000000", "19th digit"),
        ),
        // No double prints as this.
        (
            "1.000000000000000001e+00",
            Notes("1000000000000000001/1000000000000000000", "19th digit"),
        ),
        (
            "2.999999999999999889e-01 1\n1 1",
            Notes(
                "2999999999999999889/10000000000000000000 1; 1 1",
                "--floats shortest",
            ),
        ),
        (
            r#"{"matrix": [[2.999999999999999889e-01]]}"#,
            Notes("2999999999999999889/10000000000000000000", "19th digit"),
        ),
    ]);
    check_with(
        &options(|options| options.floats = Floats::Digits),
        [(SAVED, Notes(SAVED_DIGITS, "19th digit"))],
    );
    check_with(
        &options(|options| options.floats = Floats::Shortest),
        [
            ("0.29999999999999999 1/3\n1 1", Gives("3/10 1/3; 1 1")),
            (r#"{"matrix": [[0.10000000000000001]]}"#, Gives("1/10")),
            (
                "p g 1 1\na 1 1 9007199254740993\n",
                Gives("9007199254740992"),
            ),
            ("1e400", Refused("line 1", "range of a double")),
            ("1e-400", Refused("line 1", "range of a double")),
        ],
    );
}

#[test]
fn every_format_comes_in_every_encoding_and_with_every_line_end() {
    for text in [
        "# Köln\n3,7.5\n,-4\n",
        "% Köln\nA = [3 7.5\n-Inf -4]\n",
        "// Köln\n{\"matrix\":\n[[3, 7.5], [null, -4]]}\n",
        "c Köln\np g 2 3\na 1 1 3\na 1 2 7.5\na 2 2 -4\n",
        "%%MatrixMarket matrix coordinate real general\n% Köln\n2 2 3\n1 1 3\n1 2 7.5\n2 2 -4\n",
    ] {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            let marked = format!("\u{feff}{text}");
            let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
                text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
            };
            let wide = [&text, &marked]
                .map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
            all(Gives(PLAIN), wide.concat());
            all(
                Gives(PLAIN),
                [
                    &text,
                    &marked,
                    text.trim_end(),
                    &format!("```\n{text}```\n"),
                ],
            );
            all(
                Notes(PLAIN, "Windows-1252"),
                [text.chars().map(|letter| letter as u8).collect::<Vec<u8>>()],
            );
        }
    }
    check([
        (
            &b"K\xf6ln,\x80\n3,7.5\n,\x964"[..],
            Notes("Köln,€ | 3 15/2; -inf -4", "Windows-1252"),
        ),
        (b"\xff\xfe1\x00,", Refused("", "cut off")),
        (b"\x1f\x8b\x08\x00", Refused("", "gzip")),
        (&[1; 100], Refused("", "binary")),
        (b" \n", Refused("", "empty")),
    ]);
}
