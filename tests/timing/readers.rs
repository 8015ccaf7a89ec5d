//! Event graphs in JSON, tables, workbooks, DIMACS and `.teg`.

use std::io::{Cursor, Write};

use mpx::formats::{ReadOptions, read_event_graphs};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::report::support::has;
use crate::timing::{read, refused, texts, timed};

/// Two parallel arcs, one without tokens, and one whose tokens are left out.
const ARCS: &str = "0>1 90 2, 0>1 9/2 0, 1>0 -3 1";

#[track_caller]
fn arcs(bytes: impl AsRef<[u8]>) -> String {
    let arc =
        |arc: mpx::timing::Arc| format!("{}>{} {} {}", arc.from, arc.to, arc.delay, arc.tokens);
    read(bytes).arcs().map(arc).collect::<Vec<_>>().join(", ")
}

fn notes(text: &str) -> String {
    read_event_graphs(text, &ReadOptions::default())
        .unwrap()
        .notes
        .join("\n")
}

#[test]
fn every_format_gives_the_same_arcs() {
    for text in [
        r#"{"events": 2, "arcs": [[1, 2, 90, 2], [1, 2, "9/2", 0], [2, 1, -3]]}"#,
        r#"{"arcs": [[1, 2, "1:30", 2.0], [1, 2, 4.5, "0"], [2, 1, -3, null]], "events": 2}"#,
        "from,to,delay,tokens\na,b,90,2\na,b,4.5,0\nb,a,-3,\n",
        "Plan\r\n\r\nTokens;To;Duration (s);From;Note\r\n2;b;0:01:30;a;x\r\n0;b;0:04,5;a;\r\n1;a;-0:03;b;\r\n",
        "source\ttarget\ttransit time\ttokens\n1\t2\t1:30\t2\n1\t2\t9/2\t0\n2\t1\t-3\t1\n",
        "from to time marking\na b 1:30 2\na b 4.5 0\nb a -3 1\n",
        "a,b,1:30,2\na,b,4.5,0\nb,a,-3\n",
        "first,then,tokens,delay\na,b,2,90\na,b,0,4.5\nb,a,1,-3\n",
        "digraph { a -> b [delay=90, tokens=2]; a -> b [delay=4.5, tokens=0]; b -> a [delay=-3] }",
        "c a comment\np ring 2 3\na 1 2 90 2\na 1 2 9/2 0\na 2 1 -3\n",
        "TimedEventGraph 2 3\n\n0 1: 90 2\n0 1 :   4.5 0\n1 0: -3\n",
        "# a comment\nTimedEventGraph 2 3\n0 1 1:30 2\n0 1:4.5 0\n1 0 -3 1 # last",
    ] {
        assert_eq!(arcs(text), ARCS, "{text}");
        let wide: Vec<u8> = "\u{feff}"
            .encode_utf16()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect();
        assert_eq!(arcs(wide), ARCS, "{text}");
    }
    assert_eq!(arcs("a,b,1:30\nb,a,5\n"), "0>1 90 1, 1>0 5 1");
    assert_eq!(
        arcs("from,to,delay,num_tokens\na,a,0 days 00:01:30,3\n"),
        "0>0 90 3"
    );
}

#[test]
fn a_title_and_empty_tokens_get_a_note() {
    let titled = "Plan\na,b,1:30,2\na,b,4.5,0\nb,a,-3,1\n";
    assert_eq!(arcs(titled), ARCS);
    assert!(notes(titled).contains("line 1 has no weight"));
    assert!(notes("from,to,delay,tokens\na,a,1,2\na,a,1,\n").contains("has one, as on line 3"));
    assert_eq!(notes("from,to,delay,tokens\na,a,1,0\n"), "");
}

#[test]
fn names_and_starts_are_kept() {
    let graph = read(
        r#"{"events": 2, "arcs": [], "vector": ["1/2", null], "labels": ["a", "b"], "name": "g"}"#,
    );
    assert_eq!(
        (texts(graph.vector()), graph.name()),
        (texts(["1/2", "-inf"]), Some("g"))
    );
    assert_eq!(graph.labels().unwrap(), ["a", "b"]);
    assert_eq!(read("TimedEventGraph 2 0").labels().unwrap(), ["0", "1"]);
    assert_eq!(
        texts(read("# mpx-1 vector: 3 4\nfrom,to,delay\na,b,1\n").vector()),
        ["3", "4"]
    );
}

#[test]
fn what_is_assumed_gets_a_note() {
    assert_eq!(notes("from,to,delay,tokens\na,a,1,2\n"), "");
    assert_eq!(notes("p x 1 1\na 1 1 5 2\n"), "");
    has(
        &notes("from,to,delay,tokens\na,a,1:30,2\n"),
        &["`1:30` is 90"],
    );
    has(
        &notes("from,to,delay,tokens\na,b,23:30,0\nb,a,25:00:00,1\n"),
        &["`23:30` is 1410", "minutes and seconds, not hours"],
    );
    has(
        &notes("from,to,delay,crew\na,a,1,2\n"),
        &["every arc has one token"],
    );
    has(
        &notes("# Undirected\nfrom,to,delay,tokens\na,a,1,2\n"),
        &["undirected"],
    );
    has(&notes("a,a,1,2\n"), &["from, to, delay and tokens"]);
}

#[test]
fn bad_tokens_and_delays_are_refused_with_their_places() {
    for (tokens, cause) in [
        ("-1", "is negative"),
        ("1.5", "is a fraction"),
        ("two", "not a number"),
        ("1e19", "limit"),
    ] {
        refused(
            format!("from,to,delay,tokens\na,a,1,1\na,a,1,{tokens}\n"),
            &["line 3, column 4", tokens, cause],
        );
        refused(
            format!("p x 1 1\na 1 1 1 {tokens}\n"),
            &["line 2", tokens, cause],
        );
        refused(
            format!("TimedEventGraph 1 1\n0 0: 1 {tokens}\n"),
            &["line 2", tokens, cause],
        );
        refused(
            format!(r#"{{"events": 1, "arcs": [[1, 1, 1, "{tokens}"]]}}"#),
            &["line 1", "arc 1", tokens, cause],
        );
    }
    for (delay, cause) in [
        ("", "no delay"),
        ("-inf", "no finite delay"),
        ("1:75", "below 60"),
        ("1:2:3:4", "not a time"),
    ] {
        refused(
            format!("from,to,delay,tokens\na,a,{delay},1\n"),
            &["line 2, column 3", cause],
        );
    }
}

#[test]
fn what_is_no_event_graph_is_refused() {
    refused("[[1, 2], [3, 4]]", &["mpx exact"]);
    refused(",a,b\na,1,2\nb,3,4\n", &["mpx exact"]);
    refused(r#"{"nodes": 1, "edges": [[1, 1, 0]]}"#, &["mpx exact"]);
    refused(r#"{"events": 1, "arc": []}"#, &["did you mean `arcs`"]);
    refused(
        r#"{"events": 2, "arcs": [[1, 3, 0]]}"#,
        &["arc 1", "`3`", "1 to 2"],
    );
    refused(
        r#"{"events": 2, "arcs": [[1, 2]]}"#,
        &["arc 1", "2 entries"],
    );
    refused(r#"{"events": 1e12, "arcs": []}"#, &["limit"]);
    refused("TimedEventGraph 2 2\n0 1: 1 1\n", &["line 2", "cut off"]);
    refused("TimedEventGraph 2 1\n0 2: 1 1\n", &["line 2", "0 to 1"]);
    refused("TimedEventGraph 2 0\n0 1: 1 1\n", &["line 2", "more arcs"]);
    refused("from,to,tokens\na,a,1\n", &["`delay`"]);
    refused(
        "id,first,then,delay\nx,a,a,5\n",
        &["line 1", "name the columns"],
    );
    refused(
        "# mpx-1 semiring: min-plus\nfrom,to,delay\na,a,1\n",
        &["max-plus"],
    );
}

/// Loops on one event, with these delays as (style, stored number). Style 1 is `h:mm`, and 2 is `format`.
fn workbook(format: &str, delays: &[(usize, f64)]) -> Vec<u8> {
    let text = |text: &str| format!("<c t='inlineStr'><is><t>{text}</t></is></c>");
    let row = |(style, days): &(usize, f64)| {
        format!(
            "<row>{0}{0}<c s='{style}'><v>{days}</v></c><c><v>2</v></c></row>",
            text("a")
        )
    };
    let (header, rows) = (
        ["from", "to", "delay", "tokens"].map(text).concat(),
        delays.iter().map(row).collect::<String>(),
    );
    let relations = "<Relationship Id='d' Type='x/worksheet' Target='s.xml'/><Relationship Id='t' Type='x/styles' Target='t.xml'/>";
    let styles = "<cellXfs><xf numFmtId='0'/><xf numFmtId='20'/><xf numFmtId='164'/></cellXfs>";
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        (
            "xl/workbook.xml",
            "<workbook><sheets><sheet name='s' r:id='d'/></sheets></workbook>".to_owned(),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{relations}</Relationships>"),
        ),
        (
            "xl/t.xml",
            format!(
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='{format}'/></numFmts>{styles}</styleSheet>"
            ),
        ),
        (
            "xl/s.xml",
            format!("<worksheet><sheetData><row>{header}</row>{rows}</sheetData></worksheet>"),
        ),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_counts_its_times_in_one_unit() {
    let (minute, second) = (1.0 / 1440.0, 1.0 / 86400.0);
    let delays = [(1, 90.0 * minute), (2, 90.0 * second), (0, 7.0)];
    assert_eq!(
        arcs(workbook("[h]:mm", &delays)),
        "0>0 90 2, 0>0 3/2 2, 0>0 7 2"
    );
    assert_eq!(
        arcs(workbook("mm:ss", &delays)),
        "0>0 5400 2, 0>0 90 2, 0>0 7 2"
    );
    assert_eq!(arcs(workbook("[h]:mm:ss", &[(2, 1.5)])), "0>0 129600 2");
    refused(workbook("d-mmm", &delays), &["cell C3", "date"]);
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let samples = [
        r#"{"events": 2, "arcs": [[1, 2, "1:30", 2], [2, 1, 4.5, 0]], "vector": [0, null]}"#,
        "from,to,delay,tokens\nä,b,0:01:30,2\nb,ä,9/2,0\n",
        "TimedEventGraph 2 2\n0 1: 9 2\n1 0: 4.5 0\n",
        &crate::timing::dataflow::pair(),
    ];
    let (mut random, mut good) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for sample in samples.iter().cycle().take(8000) {
        let (mut bytes, marks) = (sample.as_bytes().to_vec(), b"0129:,*-/&;<>'\" \n\xc3");
        let (place, mark) = (
            random.random_range(0..bytes.len()),
            marks[random.random_range(0..marks.len())],
        );
        match random.random_range(0..4) {
            0 => bytes[place] = mark,
            1 => bytes.insert(place, mark),
            2 => _ = bytes.remove(place),
            _ => bytes.truncate(place),
        }
        match read_event_graphs(bytes, &ReadOptions::default()) {
            Ok(reading) => {
                let graphs = reading.graphs.into_iter().flatten().map(timed);
                good += graphs
                    .filter(|timing| timing.schedule().is_ok_and(|found| found.rho().is_finite()))
                    .count();
            }
            Err(error) => assert!(!error.cause().is_empty()),
        }
    }
    assert!((400..4000).contains(&good), "{good}");
}
