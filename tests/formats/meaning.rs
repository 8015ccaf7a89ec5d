//! What a file means beyond its numbers: remarks, names, totals, placeholders and the noise of floats.

use mpx::formats::{Floats, Labels, ReadOptions, float_noise, read, read_cells, shortest_decimal};

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, all, check, check_with, options};

#[test]
fn a_mention_of_min_plus_is_followed_or_reported() {
    // A min-plus system is shown negated.
    all(
        Notes("-1 -2; -3 -4", "read as min-plus"),
        [
            "A Min-Plus matrix\n1 2\n3 4",
            "# Min plus\n1 2\n3 4",
            "# (min , +)\n1 2\n3 4",
            "# (min;+)\n1 2\n3 4",
            "# ⊕ = min, ⊗ = +\n1 2\n3 4",
            r"With $a \oplus b = \min(a, b)$: \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}",
            "# min‑plus, with nonnegative weights of the residual graph\n1 2\n3 4",
            "% the $(\\min,\\,+)$ semiring\nA = [1 2; 3 4]",
            "# shortest paths, (min, +)\n1,2\n3,4",
            "A = [1 2; 3 4]; % in min plus algebra",
            "c min-plus\np g 2 4\na 1 1 1\na 1 2 2\na 2 1 3\na 2 2 4\n",
            r"Over $\mathbb{R}_{\min}$: \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}",
        ],
    );
    all(
        Notes("1 2; 3 4", "mentions min-plus, which is passed over"),
        [
            "# not min-plus\n1 2\n3 4",
            "# the min-plus weights, negated\n1 2\n3 4",
            "# max-plus or min-plus\n1 2\n3 4",
            "// min-plus\n{\"matrix\": [[1, 2], [3, 4]]}",
        ],
    );
    all(
        Gives("1 2; 3 4"),
        [
            "# 5 min plus a buffer; in min, +2 at night\n1 2\n3 4",
            "# Dauer_min, transfer_minutes, adminplus\n1 2\n3 4",
            "# travel times in min, plus dwell\n1 2\n3 4",
            r"With $\tau_{\min}$: \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}",
            "# (max,+)\n1 2\n3 4",
        ],
    );
    check([("# min-plus\n3 7.5\n-inf -4", Notes(PLAIN, "passed over"))]);
    check_with(
        &options(|options| options.max_plus = true),
        [
            ("min-plus\n1 2\n3 4", Notes("1 2; 3 4", "passed over")),
            (
                "# mpx-1 semiring: min-plus\n1",
                Refused("line 1", "--max-plus"),
            ),
        ],
    );
}

#[test]
fn a_short_title_above_edges_is_told_from_an_edge_without_a_weight() {
    all(
        Notes("a,b | -inf 5; 3 -inf", "line 1 has no weight"),
        [
            "Travel times\na b 5\nb a 3",
            "Travel times\na,b,5\nb,a,3",
            "Times;;\na;b;5\nb;a;3",
        ],
    );
    check([
        ("a b\nb c 5\nc a 3\nc c 1", Refused("line 1", "no weight")),
        (
            "a,b,about 7\nb,a,3\na,a,1",
            Refused("line 1, column 3", "`about 7` is not a number"),
        ),
        (
            "a,b,unknown\nb,a,3",
            Notes("b,a | -inf 3; -inf -inf", "line 1 is read as a header"),
        ),
    ]);
}

#[test]
fn a_column_of_ids_before_the_names_is_passed_over() {
    all(
        Notes("a,b | 3 15/2; -inf -4", "passed over as ids"),
        [
            "id,name,a,b\n17,a,3,7.5\n4,b,,-4",
            ",station,b,a\n0,a,7.5,3\n1,b,-4,-inf",
        ],
    );
}

#[test]
fn two_spellings_of_a_node_number_are_reported() {
    check([
        ("from,to,weight\n01,1,5", Notes("5", "`01` and `1`")),
        ("from,to,weight\n01,02,5", Gives("-inf 5; -inf -inf")),
    ]);
}

#[test]
fn other_remarks_are_reported() {
    check([
        (
            "# Undirected graph\nfrom,to,weight\n1,2,5",
            Notes("-inf 5; -inf -inf", "one direction"),
        ),
        (
            "% stored transposed\n1 2\n3 4",
            Notes("1 2; 3 4", "--transpose"),
        ),
        (
            "# 0 means no edge\n0 2\n3 0",
            Notes("0 2; 3 0", "write -inf"),
        ),
        (
            "(max, min) matrix\n1 2\n3 4",
            Notes("1 2; 3 4", "another semiring"),
        ),
        (
            "from;to;weight\n#a;b;1\nb;b;2",
            Notes("b | 2", "line 2 has the shape"),
        ),
        ("from,to,weight\n# a,b,1\nb,b,2", Gives("b | 2")),
    ]);
    all(
        Notes("a,b | 1 5; 5 -inf", "1 edge as undirected"),
        [
            "Source;Target;Type;Weight\na;a;Directed;1\na;b;UNDIRECTED;5",
            "from,to,weight,remark\na,a,1,\na,b,5,Undirected.",
            "from,to,directed,minutes\na,a,False,1\na,b,False,5",
        ],
    );
}

#[test]
fn totals_are_no_node() {
    all(
        Notes("a,b | 1 2; 3 9/2", "are no node"),
        [
            "von;a;b;Insgesamt\na;1;2;3\nb;3;4,5;7,5\nInsgesamt;4;6,5;10,5",
            "Pivot\n\n,a,b,Yhteensä\na,1,2,3\nb,3,4.5,7.5\nSumma,4,6.5,10.5",
            ",a,b,Sum,remark\na,1,2,3,ok\nb,3,4.5,7.5,late\nSum,4,6.5,10.5,",
            ",a,b,razem\na,1,2,3\nb,3,4.5,7.5",
            ",a,b\na,1,2\nb,3,4.5\nΣ,4,6.5",
            "from,a,b,All\na,1,2,1.5\nb,3,4.5,3.75\nAll,2,3.25,2.625",
            "a b Sum\na 1 2 3\nb 3 4.5 7.5\nSum 4 6.5 10.5",
        ],
    );
    check([
        (
            "to,1,2,Sum\n1,,2,2\n2,3,4,7\nSum,3,6,9",
            Notes("1,2 | -inf 2; 3 4", "totals"),
        ),
        (
            ",a,b,Total\na,1,2,9\nb,3,4,9\nTotal,9,9,9",
            Refused("line 4", "cannot confirm"),
        ),
        (
            ",A,B,C\nA,1,2,3\nB,2,4,6\nC,3,6,9",
            Gives("A,B,C | 1 2 3; 2 4 6; 3 6 9"),
        ),
        (
            ",a,b,Razem\na,0.33,0.33,0.67\nb,1,2,3\nRazem,1.33,2.33,3.67",
            Notes("a,b | 33/100 33/100; 1 2", "are no node"),
        ),
        (
            ",a,b,Toplam\na,1,-inf,-inf\nb,3,4,7\nToplam,4,-inf,-inf",
            Notes("a,b | 1 -inf; 3 4", "are no node"),
        ),
        (
            ",a,b,Mittel\na,1,3,2\nb,3,5,4\nMittel,2,4,3",
            Notes("a,b,Mittel | 1 3 2; 3 5 4; 2 4 3", "totals or means"),
        ),
        (
            ",Total,a\nTotal,1,1\na,1,1",
            Notes("Total,a | 1 1; 1 1", "totals or means"),
        ),
        (",Ann,Max\nAnn,1,2\nMax,3,4", Gives("Ann,Max | 1 2; 3 4")),
    ]);
    check_with(
        &options(|options| options.labels = Some(Labels::Both)),
        [(
            ",a,b,Sum\na,1,2,3\nb,3,4,7\nSum,4,6,10",
            Gives("a,b,Sum | 1 2 3; 3 4 7; 4 6 10"),
        )],
    );
}

#[test]
fn names_are_not_taken_for_weights() {
    check([
        (";40;17\n40;;1\n17;2;", Refused("line 1", "--labels both")),
        (
            "from,1,2\n1,5,6\n2,7,8\n3,9,9",
            Refused("line 1", "look like node names"),
        ),
        (
            ",Bonn,Köln\nBonn,1,2\nKoeln,3,4",
            Notes("Bonn,Koeln | 1 2; 3 4", "order of the rows"),
        ),
        (
            ",Gate A,Gate D\nGate A,1,2\nGate C,3,4",
            Refused("line 1", "different nodes"),
        ),
        (
            ",S1,S12\nS1,1,2\nS2,3,4",
            Refused("line 1", "different nodes"),
        ),
        (
            "1 2 5\n2 3 1\n3 1 2",
            Notes("1 2 5; 2 3 1; 3 1 2", "--format edges"),
        ),
        (
            "edge_id,from,to,minutes\n7,a,a,3",
            Notes("a | 3", "`minutes`"),
        ),
        (
            "from,to,weight\n3,1,5",
            Notes(
                "-inf -inf -inf; -inf -inf -inf; 5 -inf -inf",
                "--labels ids",
            ),
        ),
        (
            "from,to,weight\n1,99999999,5",
            Gives("1,99999999 | -inf 5; -inf -inf"),
        ),
        ("from,to,weight\na,#N/A,5", Refused("", "placeholder")),
        (
            "from,to,weight\na,nan,5",
            Notes("a,nan | -inf 5; -inf -inf", "missing value"),
        ),
        (
            "x,y,1\na,b,2\nb,b,3",
            Notes(
                "x,y,a,b | -inf 1 -inf -inf; -inf -inf -inf -inf; -inf -inf -inf 2; -inf -inf -inf 3",
                "if it is a header",
            ),
        ),
    ]);
    all(
        Refused("line 1", "no column holds them"),
        [
            "source,target,key\na,b,0",
            "Nr;von;nach\n1;a;b",
            "Lfd. Nr.;von;nach\n1;a;b\n2;b;a",
            "Source,Target,Type,Id,Label\na,b,Directed,0,x",
            "from,to,tokens\na,b,1",
            "from,to,trip_id\na,b,4",
        ],
    );
    all(
        Notes("a,b | 3 15/2; -inf -4", "read as a header"),
        [
            ",,0\na,a,3\na,b,7.5\nb,b,-4",
            "here,there,0\na,a,3\na,b,7.5\nb,b,-4",
            "0,1,2\na,a,3\na,b,7.5\nb,b,-4",
        ],
    );
    check_with(
        &options(|options| options.labels = Some(Labels::Ids)),
        [(
            "from,to,weight\n99999999,7,5",
            Gives("99999999,7 | -inf 5; -inf -inf"),
        )],
    );
}

#[test]
fn durations_are_weights_in_a_stated_unit() {
    check([
        ("from,to,time\na,a,0:01:30", Notes("a | 90", "seconds")),
        (
            "from,to,time\na,a,1 days 00:00:01",
            Notes("a | 86401", "seconds"),
        ),
        (
            ",a,b\na,1:30,\nb,0:05,0",
            Notes("a,b | 90 -inf; 5 0", "`1:30` is 90"),
        ),
        (
            ",8:00,9:00\n8:00,1,2\n9:00,3,4",
            Gives("8:00,9:00 | 1 2; 3 4"),
        ),
        (
            "from,to,time\na,b,1:30\nb,a,7",
            Refused("line 3", "no unit"),
        ),
    ]);
}

#[test]
fn the_noise_of_floats_is_reported_and_can_be_rounded_away() {
    let noisy = "0.7999999999999999 1/3\n-5.551115123125783e-17 -0.0000000005";
    check([
        (
            "0.7999999999999999",
            Notes("7999999999999999/10000000000000000", "16th digit"),
        ),
        (
            "1.1000000000000001",
            Notes(
                "11000000000000001/10000000000000000",
                "--floats shortest reads this one as 1.1",
            ),
        ),
        ("12345678901234567", Gives("12345678901234567")),
    ]);
    check_with(
        &options(|options| options.round = Some(9)),
        [(noisy, Gives("4/5 1/3; 0 -1/1000000000"))],
    );
    check_with(
        &options(|options| options.floats = Floats::Shortest),
        [("1.1000000000000001", Gives("11/10"))],
    );
    assert_eq!(shortest_decimal(-0.3).unwrap().to_string(), "-3/10");
    assert_eq!(
        shortest_decimal(f64::NEG_INFINITY).unwrap().to_string(),
        "-inf"
    );
    assert!(
        shortest_decimal(f64::NAN)
            .unwrap_err()
            .cause()
            .contains("-inf")
    );
    assert!(
        float_noise([0.7 + 0.1])
            .unwrap()
            .contains("0.7999999999999999")
    );
}

#[test]
fn a_reading_says_what_the_file_was_taken_for() {
    for (file, description, is_edge_list) in [
        (
            ";a\na;1",
            "a matrix in CSV, with named rows and columns",
            false,
        ),
        (
            "from\tto\tminutes\na\ta\t1",
            "a list of edges in TSV, weights from `minutes`, with times in minutes",
            true,
        ),
        (
            "m <- matrix(c(1, 2, 3, 4), 2)",
            "a matrix in a script, filled by column",
            false,
        ),
        (
            r#"{"nodes": 1, "edges": [], "semiring": "min-plus"}"#,
            "a list of edges in JSON, min-plus",
            true,
        ),
    ] {
        let reading = read(file, &ReadOptions::default()).unwrap();
        assert_eq!(
            (&*reading.description, reading.is_edge_list),
            (description, is_edge_list)
        );
    }
    let cells = read_cells(
        [["", "a"], ["a", "0.30000000000000004"]],
        &ReadOptions::default(),
    )
    .unwrap();
    assert!(cells.notes[0].contains("noise"));
}
