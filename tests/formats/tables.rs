//! Tables in text: separators, names, empty rows, decimal marks, lists of edges.

use mpx::formats::{DecimalMark, Format, Labels, Separator};

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, all, check, check_with, options};

const NAMED: &str = "A,B | 3 15/2; -inf -4";

#[test]
fn separators_and_clutter_change_nothing() {
    all(
        Gives(PLAIN),
        [
            "3,7.5\n,-4\n",
            "3;7,5\n;-4",
            "3;7.5\n;-4",
            "3\t7.5\n\t-4\n",
            "3\t7,5\n\t-4\n",
            "  3   7.5\n  .  -4  \n",
            "3 7,5\n. -4",
            "3, 7.5\n , -4",
            "\"3\", \"7,5\"\n\"\",\"-4\"",
            "sep=;\n3;7,5\n;-4",
            "3,7.5,\n,-4,\n",
            "3,7.5\n\n \n,-4\n\n",
            "3,7.5\n,\n,-4\n,\n",
            "# one, two\n3,7.5\n% \"three\n,-4\n// four",
            "Travel times\n3,7.5\n,-4",
            "Travel times,\n,\n3,7.5\n,-4",
            "Times; in minutes, by bus, by night\n\n3 7.5\n. -4",
            "A =\n\n  3  7.5\n -Inf  -4\n",
            "2×2 Matrix{Float64}:\n 3.0 7.5\n -Inf -4.0",
            "3 7.5;\n. -4;",
            "3,7.5  # first, then\n,-4 % second",
        ],
    );
    check([
        (
            "2\n3 7.5\n. -4",
            Notes(PLAIN, "line 1, with the number `2`"),
        ),
        ("Example 2\n3 7.5\n. -4", Notes(PLAIN, "title")),
        ("5", Gives("5")),
        (
            "Version; 2\n1,2,3\n4,5,6\n7,8,9",
            Gives("1 2 3; 4 5 6; 7 8 9"),
        ),
        (
            "# from x to weight\n1 2 1 2\n2 1 2 1\n1 1 1 1\n2 2 2 2",
            Gives("1 2 1 2; 2 1 2 1; 1 1 1 1; 2 2 2 2"),
        ),
    ]);
}

#[test]
fn names_come_from_a_header_a_column_or_both() {
    all(
        Gives(NAMED),
        [
            "A,B\n3,7.5\n,-4",
            "A,3,7.5\nB,,-4",
            ",A,B\nA,3,7.5\nB,,-4",
            "from\\to;A;B\nA;3;7,5\nB;;-4",
            // The columns follow their names, not their places.
            ",B,A\nA,7.5,3\nB,-4,",
            ",b,a\nA,7.5,3\nB,-4,",
            ",B,A\n,min,min\nA,7.5,3\nB,-4,",
            "Title,,\n,,\n,A,B\nA,3,7.5\n,,\nB,,-4\n,,",
            "Title,,\nA,3,7.5\nB,,-4",
            "A,B\nmin,min\n3,7.5\n,-4",
            "   A    B\nA  3  7.5\nB  .   -4",
            ",A,B\n0,3,7.5\n1,,-4",
            "node,A,B\n1,3,7.5\n2,,-4",
            "\"A\" \"B\"\n\"1\" 3 7.5\n\"2\" -Inf -4",
            "|   | A | B |\n|---|--:|--:|\n| A | 3 | 7.5 |\n| B | ε | -4 |",
        ],
    );
    check([
        (
            ",\"a, \"\"b\"\"\",\"c\nd\"\n\"a, \"\"b\"\"\",1,2\n\"c\nd\",3,4",
            Gives("a, \"b\",c\nd | 1 2; 3 4"),
        ),
        (
            "New York,Gate 1 North\n1,2\n3,4",
            Gives("New York,Gate 1 North | 1 2; 3 4"),
        ),
        (
            ",Ko\u{308}ln,B\nB,1,2\nKöln,3,4",
            Gives("B,Köln | 2 1; 4 3"),
        ),
        (
            "\tLine 1\tLine 2\nLine 1\t1\t2\nLine 2\t3\t4",
            Gives("Line 1,Line 2 | 1 2; 3 4"),
        ),
        (
            "Line 1; 1; 2\nLine 2; 3; 4",
            Gives("Line 1,Line 2 | 1 2; 3 4"),
        ),
        ("n,1,2\n1,3,7\n2,2,4", Gives("1,2 | 3 7; 2 4")),
        ("p q\np 1 2\nq 3 4", Gives("p,q | 1 2; 3 4")),
        ("a 1 2\nc 3 4", Gives("a,c | 1 2; 3 4")),
        (
            "     [,1] [,2]\n[1,]    3    7\n[2,]    2    4",
            Gives("[1,],[2,] | 3 7; 2 4"),
        ),
        (
            ",A,B,remark\nA,3,7.5,checked\nB,,-4,",
            Notes(NAMED, "not used"),
        ),
        (
            ",to A,to B\nA,3,7.5\nB,,-4",
            Notes(NAMED, "order of the rows"),
        ),
        (
            ",B,X\nA,1,2\nB,3,4",
            Refused("line 1", "no row is named `X`"),
        ),
        ("A,1,2\nA,3,4", Refused("", "two nodes are named `A`")),
        (
            ",A,B,Total\nA,1,2,3\nB,3,4,7\nTotal,4,6,10",
            Notes("A,B | 1 2; 3 4", "totals"),
        ),
    ]);
}

#[test]
fn names_that_look_like_weights_need_a_flag() {
    let pandas = ",0,1\n0,3,7\n1,2,4";
    check([
        (pandas, Notes("0,1 | 3 7; 2 4", "--labels none")),
        (",10,20\n10,3,7\n20,2,4", Refused("line 1", "--labels both")),
        (
            ",5,7\n5,,2\n7,2,",
            Notes("-inf 5 7; 5 -inf 2; 7 2 -inf", "--labels both"),
        ),
        ("0,1\n3,7\n2,4", Notes("0,1 | 3 7; 2 4", "names")),
        (
            "0,1,1,1\n1,2,2,2\n2,3,3,3",
            Notes("0,1,2 | 1 1 1; 2 2 2; 3 3 3", "names"),
        ),
        ("1,2\n3,7\n2,4", Refused("line 1", "--labels row")),
        ("1,3,7\n2,2,4", Refused("line 1", "--labels column")),
    ]);
    check_with(
        &options(|options| options.labels = Some(Labels::Row)),
        [("# nothing", Refused("", "empty"))],
    );
    for (labels, file, instance) in [
        (Labels::Both, pandas, "0,1 | 3 7; 2 4"),
        (Labels::None, pandas, "-inf 0 1; 0 3 7; 1 2 4"),
        (Labels::Row, "0,1\n3,7\n2,4", "0,1 | 3 7; 2 4"),
        (Labels::Column, "1,3,7\n2,2,4", "1,2 | 3 7; 2 4"),
        (
            Labels::Row,
            "u,v,w\n1,2,5\n2,1,3\n1,1,0",
            "u,v,w | 1 2 5; 2 1 3; 1 1 0",
        ),
    ] {
        check_with(
            &options(|options| options.labels = Some(labels)),
            [(file, Gives(instance))],
        );
    }
}

#[test]
fn an_empty_row_or_column_is_a_node_if_the_square_needs_it() {
    check([
        (
            "Title\n5,\n,",
            Notes("5 -inf; -inf -inf", "line 3 is empty"),
        ),
        (",1\n,2", Gives("-inf 1; -inf 2")),
        ("1,\n2,", Gives("1 -inf; 2 -inf")),
        (",\n1,2", Notes("-inf -inf; 1 2", "line 1 is empty")),
        ("1\t2\n\t\n", Notes("1 2; -inf -inf", "line 2 is empty")),
        ("1,2\n,\n,\n,", Notes("1 2; -inf -inf", "node 2")),
        ("A,,\nB,1,", Gives("A,B | -inf -inf; 1 -inf")),
        (",A,B\nA,,1\nB,,", Gives("A,B | -inf 1; -inf -inf")),
        ("A,B\n,\n1,2", Notes("A,B | -inf -inf; 1 2", "node 1")),
        (",1,2\n,3,4", Notes("1 2; 3 4", "column 2 of line 1")),
        ("1,2,3\n,,\n4,5,6\n,,", Refused("line 2", "ambiguous")),
        ("Title,\n,\n1,2", Refused("line 3", "ambiguous")),
    ]);
}

#[test]
fn a_table_that_is_no_square_of_weights_is_refused() {
    check([
        ("1,2\n3", Refused("line 2", "ragged")),
        ("1 2 3\n4 5\n6 7 8", Refused("line 2", "ragged")),
        ("1,2\n3,4,5", Refused("line 2", "ragged")),
        ("1,2,3\n4,5,6", Refused("line 1", "2 rows and 3 columns")),
        ("1,2\n3,4\n5,6", Refused("line 1", "3 rows and 2 columns")),
        (
            "x,2\n3,4",
            Refused("line 1, column 1", "`x` is not a number"),
        ),
        (
            "1,2\n3,4o",
            Refused("line 2, column 2", "`4o` is not a number"),
        ),
        (
            "1,2,3\nx,y,z\n4,5,6\n7,8,9",
            Refused("line 2, column 1", "`x`"),
        ),
        (",A,B,C\nA,1,2,3\nB,4,5,6", Refused("line 2", "not square")),
        (",A,B\nA,1,2\nB,3,4\nC,5,6", Refused("line 2", "not square")),
        (
            ",A,B\nA,1,2\nB,3,4\n\n,A,B\nA,5,6\nB,7,8",
            Refused("line 5", ""),
        ),
        ("A,B\n", Refused("line 1", "no rows of weights")),
        ("1,\"2\n3,4", Refused("line 1", "never closed")),
        ("# nothing", Refused("", "empty")),
    ]);
}

#[test]
fn a_comma_is_a_decimal_mark_only_where_the_file_shows_it() {
    check([
        ("1,234;2,5\n3;4", Gives("617/500 5/2; 3 4")),
        ("0,125;2\n3;4", Gives("1/8 2; 3 4")),
        ("1.234,5;1\u{a0}000\n3;4", Gives("2469/2 1000; 3 4")),
        ("\"1,234.5\",2\n3,4", Gives("2469/2 2; 3 4")),
        ("1,234\n5,678", Gives("1 234; 5 678")),
        ("1.234;2\n3;4", Notes("617/500 2; 3 4", "--decimal comma")),
        ("1,234", Refused("line 1", "--decimal comma")),
        (
            "1,234;2\n3;4",
            Refused(
                "line 1, column 1",
                "1234 with --decimal point, and 1.234 with --decimal comma",
            ),
        ),
        ("1 2\n3 1,234", Refused("line 2, column 2", "ambiguous")),
        (
            "\"1,234\",2.5\n3,4",
            Refused("line 1, column 1", "ambiguous"),
        ),
        ("1.234;2,5\n3;4", Refused("line 1, column 1", "ambiguous")),
        ("1.5;2,5\n3;4", Refused("line 1, column 2", "one way")),
        ("1,5,2,5\n3,5,4,5", Refused("line 1", "--decimal")),
    ]);
    check_with(
        &options(|options| options.decimal = Some(DecimalMark::Comma)),
        [
            ("1,234;1.000\n3;4", Gives("617/500 1000; 3 4")),
            ("1,234", Gives("617/500")),
            ("1.5;2\n3;4", Refused("line 1, column 1", "decimal comma")),
        ],
    );
    let grouped = options(|options| {
        (options.decimal, options.separator) = (Some(DecimalMark::Point), Some(Separator::Space))
    });
    check_with(&grouped, [("1,234", Gives("1234"))]);
}

#[test]
fn three_edges_are_not_taken_for_a_matrix() {
    all(
        Gives(PLAIN),
        [
            "from,to,weight\n1,1,3\n1,2,7.5\n2,2,-4",
            "Weight (min);Target;Source\n3;1;1\n7,5;2;1\n-4;2;2",
            "Lines\n\nFrom Node\tTo Node\tminutes\n1\t1\t3\n1\t2\t7.5\n2\t2\t-4",
            "# from to weight\n1 1 3\n1.0 2.0 7.5\n2 2 -4",
            "u,v,w\n1,1,3\n1,2,7.5\n2,2,-4\n1,2,0",
        ],
    );
    all(
        Gives(NAMED),
        [
            "from,to,weight\nA,A,3\nA,B,7.5\nB,B,-4",
            "A A 3\nA B 7.5\nB B -4",
            "a,b,c\nA,A,3\nA,B,7.5\nB,B,-4",
        ],
    );
    check([
        (
            "from,to,weight\n0,1,2\n1,0,3",
            Notes("0,1 | -inf 2; 3 -inf", "from 0"),
        ),
        ("line,from,to,weight\nx,1,1,3", Notes("3", "other columns")),
        (
            "from,to,weight\nA,a,1",
            Notes("A,a | -inf 1; -inf -inf", "different nodes"),
        ),
        (
            "from,to,weight\n2,1,1\n1,2o,1",
            Notes(
                "2,1,2o | -inf 1 -inf; -inf -inf 1; -inf -inf -inf",
                "`2o` is no number",
            ),
        ),
        (
            "from,to,weight\nA,#1,1\n#1,A,2",
            Notes("A,#1 | -inf 1; -inf -inf", "in quotes"),
        ),
        (
            "from,to,weight\nA,#1,1\n\"#1\",A,2",
            Notes("A,#1 | -inf 1; 2 -inf", "in quotes"),
        ),
        (",from,to\nfrom,1,2\nto,3,4", Gives("from,to | 1 2; 3 4")),
        ("u,v,w\n1,1,3\n1,2,7\n2,2,-4", Refused("", "--format edges")),
        ("1 2 5\n2 1 3", Refused("line 1", "--format edges")),
        ("from,to,weight\n1,2,1,5", Refused("line 2", "more cells")),
        ("from,to,weight\n1,2,1\n2,1", Refused("line 3", "no weight")),
        (
            "from,to,weight\n1,-2,1",
            Refused("line 2, column 2", "not a node number"),
        ),
        (
            "from,to,weight\n1,,1",
            Refused("line 2, column 2", "missing"),
        ),
        (
            "from,to,cost,time\n1,2,3,4",
            Refused("line 1", "--columns delay=time"),
        ),
        ("from,to\n1,2", Refused("line 1", "no weights")),
        ("from,to,weight\n", Refused("", "empty")),
    ]);
    check_with(
        &options(|options| options.format = Some(Format::Edges)),
        [("1 1 3\n1 2 7.5\n2 2 -4", Gives(PLAIN))],
    );
}
