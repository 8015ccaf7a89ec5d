//! DIMACS and Matrix Market.

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, all, check};

#[test]
fn dimacs_is_the_same_on_the_fast_and_the_slow_path() {
    all(
        Gives(PLAIN),
        [
            "c a comment\np g 2 4\na 1 1 3\nc another\na 1 2 7\na 1 2 15/2\na 2 2 -4\n",
            "p sp 2 3\n\n  a\t1  1\t3 \na 1 2 7.5 c heavy\na 02 2 −4",
        ],
    );
    check([
        (
            "p g 2 3\na 1 1 3 1\na 1 2 7.5 2\na 2 2 -4 1\n",
            Notes(PLAIN, "transit"),
        ),
        (
            "p g 2 4\na 1 1 1234567\na 1 2 -12345678\na 2 1 999999999999999\na 2 2 -99999999999999999999\n",
            Gives("1234567 -12345678; 999999999999999 -99999999999999999999"),
        ),
        ("p g 1 0\n", Gives("-inf")),
    ]);
}

#[test]
fn a_bad_dimacs_file_is_refused_at_its_line() {
    check([
        ("p g 2 3\na 1 1 3\na 1 2 7\n", Refused("line 3", "cut off")),
        ("p g 2 2\na 1 1 3\na 1 2", Refused("line 3", "cut off")),
        (
            "p g 2 3\na 1 1 3 1\na 2 2 3 1\na 1 2 7",
            Refused("line 4", "cut off"),
        ),
        (
            "p g 2 1\na 1 1 3\na 1 2 7\nc padding\n",
            Refused("line 3", "more arcs"),
        ),
        (
            "p g 2 2\r\na 1 1 3\r\na 1 3 7\r\nc padding\r\n",
            Refused("line 3", "node `3` is out of range"),
        ),
        (
            "p g 2 1\na 0 1 3\nc padding\n",
            Refused("line 2", "node `0` is out of range"),
        ),
        ("p g 2 1\na 1 2\n", Refused("line 2", "no weight")),
        ("p g 2 1\na 1 2 3 4 5\n", Refused("line 2", "too many")),
        ("p g 2 1\na 1 2 3x\n", Refused("line 2", "not a number")),
        ("p g 2 1\ne 1 2\n", Refused("line 2", "`p`, `a` or `c`")),
        ("p g 2\na 1 2 3\n", Refused("line 1", "p NAME nodes arcs")),
        ("p g 0 0\n", Refused("line 1", "empty")),
        (
            "p g 1 1\na 1 1 1\np h 1 0\n",
            Refused("line 3", "second `p`"),
        ),
        ("a 1 2 3\na 2 1 3\n", Refused("line 1", "before the line")),
        (
            "a 1 2 3\na 2 1 3\na 2 2 3\n",
            Refused("line 1", "before the line"),
        ),
    ]);
}

#[test]
fn matrix_market_lists_only_the_edges() {
    let file =
        |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n% a comment\n{body}");
    check([
        (
            file(
                "coordinate real general",
                "2 2 3\n1 1 3\n1 2 7.5\n2 2 -4e0\n",
            ),
            Gives(PLAIN),
        ),
        (
            file("array real general", "2 2\n3\n-inf\n7.5\n-4\n"),
            Gives(PLAIN),
        ),
        (
            file("coordinate integer symmetric", "2 2 2\n1 1 0\n2 1 5\n"),
            Gives("0 5; 5 -inf"),
        ),
        (
            file("coordinate integer skew-symmetric", "2 2 1\n2 1 5\n"),
            Gives("-inf -5; 5 -inf"),
        ),
        (
            file("array integer symmetric", "3 3\n1\n2\n3\n4\n5\n6\n"),
            Gives("1 2 3; 2 4 5; 3 5 6"),
        ),
        (
            file("array integer skew-symmetric", "3 3\n1\n2\n3\n"),
            Gives("0 -1 -2; 1 0 -3; 2 3 0"),
        ),
        (
            file("coordinate real general", "2 3 0\n"),
            Refused("line 3", "not square"),
        ),
        (
            file("coordinate real general", "2 2 2\n1 1 3\n"),
            Refused("line 4", "cut off"),
        ),
        (
            file("coordinate real general", "2 2 1\n1 1 3\n1 2 3\n"),
            Refused("line 5", "more entries"),
        ),
        (
            file("coordinate real general", "2 2 1\n1 3 3\n"),
            Refused("line 4", "out of range"),
        ),
        (
            file("coordinate complex general", "1 1 1\n1 1 3 4\n"),
            Refused("line 1", "complex"),
        ),
        (
            file("coordinate pattern general", "1 1 1\n1 1\n"),
            Refused("line 1", "no weights"),
        ),
    ]);
}
