//! Lists of arcs as users write them, each with the cycle time that its author means.

use mpx::Options;
use mpx::formats::{
    ReadOptions, Time, Vector, read, read_event_graphs, read_event_path, read_path,
};
use mpx::timing::{EventGraph, TimeUnit, Timing};

use crate::formats::Want::{Gives, Notes};
use crate::formats::workbooks::{sheet, workbook_after};
use crate::formats::{check, check_with, options, shown};

fn graph(file: impl AsRef<[u8]>, options: &ReadOptions) -> EventGraph {
    read_event_graphs(file, options)
        .unwrap()
        .graphs
        .remove(0)
        .unwrap()
}

/// The cycle time as the report writes it, or the refusal.
fn rho(file: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    match read_event_graphs(file, options) {
        Ok(mut reading) => {
            let timing = Timing::new(reading.graphs.remove(0).unwrap(), &Options::default());
            timing
                .graph()
                .notation()
                .show(&timing.schedule().unwrap().rho())
        }
        Err(error) => format!("refused: {error}"),
    }
}

fn columns(list: &str) -> ReadOptions {
    options(|options| options.columns = list.parse().unwrap())
}

/// Checks files whose rows `|` separates. A wanted refusal is any that starts so.
#[track_caller]
fn check_rho(options: &ReadOptions, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(file, wanted)| {
        let found = rho(file.replace('|', "\n"), options);
        let is_met =
            found == *wanted || (wanted.starts_with("refused") && found.starts_with(wanted));
        (!is_met).then(|| format!("\n{file}: wanted {wanted}, found {found}"))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
#[rustfmt::skip]
fn headings_give_the_roles() {
    check_rho(&ReadOptions::default(), &[
        ("from,to,delay,trains|a,b,30,0|b,a,40,1", "70"),
        ("from,to,No. of pallets,run time,cost|a,b,0,30,9|b,a,1,40,9", "70"),
        ("from,to,transit (min),trains|a,b,30,1|b,a,40,1", "35 min"),
        ("from,to,cost,transit|a,b,30,3|b,a,40,4", "10"),
        ("from,to,length,minutes|a,b,900,5|b,a,900,7", "6 min"),
        ("From station,To station,trains,minutes|a,b,1,5|b,a,1,7", "6 min"),
        ("line,From station,To station,delay,tokens|1,a,b,5,0|1,b,a,7,1", "12"),
        ("id,predecessor,successor,duration,tokens|1,a,b,30,0|2,b,a,40,1", "70"),
        ("task,duration,depends on,tokens|a,30,b,0|b,40,a,1", "70"),
        ("from,to,weight,minutes|a,a,100,5", "refused: line 1: several columns"),
        ("A,B,foo,bar|a,b,5,0|b,a,7,1", "12"),
        ("A,B,delay,distance|a,b,5,20|b,a,7,30", "6"),
        ("start,end,5,0|end,start,7,1", "12"),
        ("a,a,9,1|source,target,5,1", "9"),
        ("digraph { a -> b [weight=6, tokens=1]; b -> a [weight=4, tokens=3] }", "5/2"),
        ("a -> b, 30, 0|b -> a, 40, 1", "refused: line 1"),
        ("from,to,cost,time|a,b,9,2|b,a,3,3", "refused: line 1: several columns"),
        ("from,to,delay,trains on the line|a,a,9,2", "refused: line 1: the column `trains on the line`"),
        ("from,to,delay|a,a,9,2", "refused: line 2"),
    ]);
    check_rho(&columns("delay=cost,tokens=time"), &[("from,to,cost,time|a,b,9,2|b,a,3,3", "12/5")]);
    check_rho(&columns("tokens="), &[("from,to,delay,trains|a,b,30,0|b,a,40,1", "35")]);
    check_rho(&columns("from=3,to=2,delay=5,tokens=4"), &[
        ("x,b,a,0,5|y,a,b,1,7", "12"),
        ("Plan|id,p,q,r,s|x,b,a,0,5|y,a,b,1,7", "12"),
        ("from,to,delay|a,a,1", "refused"),
        ("p x 1 1|a 1 1 5 2", "refused: --columns is for tables"),
    ]);
}

#[test]
fn the_cause_comes_first() {
    for header in [
        "task,depends on",
        "successor,task",
        "to station,from station",
        "nach,x",
    ] {
        let graph = graph(
            format!("{header},duration,tokens\nb,a,5,0\n"),
            &ReadOptions::default(),
        );
        assert_eq!(graph.labels().unwrap()[graph.arc(0).from], "a", "{header}");
    }
}

#[test]
fn the_reading_names_what_it_took_and_left_out() {
    let table = "from;to;crew;minutes;trains;price;limit;kind;name\na;a;4;9;2;1,5;;drive;Ring\n";
    let mut reading = read_event_graphs(table, &ReadOptions::default()).unwrap();
    for words in [
        "`minutes` as `delay`",
        "`trains` as `tokens`",
        "left out: `crew`",
        "in minutes",
    ] {
        assert!(
            reading.description.contains(words),
            "{}",
            reading.description
        );
    }
    let graph = reading.graphs.remove(0).unwrap();
    let cells =
        ["crew", "cost", "limit", "type", "name"].map(|name| graph.column(name).unwrap().cell(0));
    assert_eq!(cells, ["4", "1.5", "", "drive", "Ring"]);
}

#[test]
#[rustfmt::skip]
fn rows_of_units_and_totals_are_no_arcs() {
    check_rho(&ReadOptions::default(), &[
        ("from,to,delay,tokens|,,min,trains|a,b,30,0|b,a,40,1", "70 min"),
        ("task,depends on,work,tokens|-,-,[s],|a,b,30,0|b,a,40,1", "70 s"),
        ("from,to,delay,tokens|a,b,30,0|b,a,40,1|Total,,70,1", "70"),
        ("from,to,delay,tokens|a,b,30,0|b,a,40,1|,,70,1", "70"),
        ("from,to,delay,tokens|a,b,30,0|b,a,40,1|,,71,5", "refused: line 4"),
        ("from,to,delay,tokens,,|a,b,30,0,,ask Ann|b,a,40,1,,|,,,,,checked", "70"),
    ]);
    check([
        ("from,to,weight\na,b,5\nb,a,7\nTotal,Total,12", Notes("a,b | -inf 5; 7 -inf", "totals")),
        ("from,to,weight\na,sum,5\nsum,sum,5", Gives("a,sum | -inf 5; -inf 5")),
    ]);
}

#[test]
fn a_workbook_may_have_remarks_and_a_cover() {
    let rows = "A1=from B1=to C1=delay; A2=a B2=a C2=9 E2=check; E3=5";
    assert_eq!(rho(sheet("", rows, ""), &ReadOptions::default()), "9");
    let unheaded = sheet("", "A1=from B1=to C1=delay; A2=a B2=a C2=9 D2=3", "");
    assert!(rho(unheaded, &ReadOptions::default()).contains("row 2: this row has more cells"));
    let text = |text| format!("<c t='inlineStr'><is><t>{text}</t></is></c>");
    let rows = [["from", "to", "delay"], ["a", "a", "9"]]
        .map(|row| format!("<row>{}</row>", row.map(text).concat()));
    let book = workbook_after(r#"<sheet name="Cover" r:id="o"/>"#, &rows.concat());
    for (name, wanted) in [
        (None, "9"),
        (Some("data"), "9"),
        (Some("2"), "9"),
        (Some("3"), "refused: there is no sheet `3`"),
    ] {
        let found = rho(
            &book,
            &options(|options| options.sheet = name.map(String::from)),
        );
        assert!(found.starts_with(wanted), "{name:?}: {found}");
    }
}

#[test]
fn sparse_numbers_are_names() {
    let codes = "from,to,weight\n8000207,8000105,5\n8000105.0,8000207,6\n";
    check([(codes, Gives("8000207,8000105 | -inf 5; 6 -inf"))]);
    assert_eq!(graph(codes, &ReadOptions::default()).event_count(), 2);
    let count = |file, options: &ReadOptions| {
        read(file, options).unwrap().into_documents().unwrap()[0]
            .instance
            .node_count()
    };
    for (file, nodes) in [
        ("from,to,weight\n1,90,5", 90),
        // As `mpx convert` of the first releases wrote it.
        ("from,to,weight\n1,1000,1\n1000,1,2", 1000),
        ("from,to,weight\n1000,1,2\n1,1000,1", 2),
        ("from,to,minutes\n1,1000,1\n1000,1,2", 2),
    ] {
        assert_eq!(count(file, &ReadOptions::default()), nodes, "{file}");
    }
    assert_eq!(
        count(
            "from,to,weight\n900,900,-inf\n1,900,5",
            &ReadOptions::default()
        ),
        900
    );
}

#[test]
#[rustfmt::skip]
fn all_times_count_in_one_unit() {
    check_rho(&ReadOptions::default(), &[
        ("from,to,delay,tokens|a,b,5 min,0|b,a,1h05,1", "70 min"),
        ("from,to,delay,tokens|a,b,2 h,0|b,c,1.5 min,0|c,a,30 s,1", "7320 s"),
        ("from,to,delay (min),tokens|a,b,5,0|b,a,0:01:30,1", "0:06:30"),
        (r#"{"events": 1, "arcs": [[1, 1, "1 h"], [1, 1, "59 min"]]}"#, "60 min"),
        ("from,to,delay|a,b,2 h|b,a,7", "refused: line 3"),
        ("from,to,delay (min)|a,b,1:30|b,a,7", "refused: line 3"),
    ]);
    let minutes = options(|options| options.unit = Some(TimeUnit::Minute));
    check_rho(&minutes, &[("from,to,delay,tokens|a,b,90 s,0|b,a,7,1", "8.5 min")]);
    check([(",a,b\na,1 h,\nb,5 min,0", Gives("a,b | 60 -inf; 5 0"))]);
    check_with(&minutes, [(",a,b\na,0:01:30,\nb,1:00,0", Gives("a,b | 3/2 -inf; 60 0"))]);

    let delays = "from,to,delay\na,b,1:05\n";
    let start = Vector::from_file(b"event,time\nb,06:30:00\na,06:00:00\n", &minutes, &mut Vec::new()).unwrap();
    assert!(start.beside(graph(delays, &ReadOptions::default()).notation()).is_err());
    let graph = graph(delays, &minutes);
    let (start, assumed) = start.beside(graph.notation()).unwrap();
    let start = start.ordered(2, graph.labels(), mpx::Semiring::MaxPlus).unwrap();
    assert_eq!((start, assumed), (vec![360.into(), 390.into()], None));
    assert_eq!("0:10".parse::<Time>().unwrap().beside(graph.notation()).unwrap(), 10.into());
}

#[test]
fn a_large_dimacs_file_is_read_as_its_bytes_are() {
    let arcs = (0..20_000).map(|arc| match arc % 1000 {
        7 => format!("c a remark\r\na  1 2 {arc}/7 1\n"),
        _ => format!(
            "a {} {} {arc} {}\n",
            arc % 30 + 1,
            arc % 29 + 1,
            arc % 3 + 1
        ),
    });
    let text = format!("c (max,+)\np ring 30 20000\n{}", arcs.collect::<String>());
    let (file, options) = (
        tempfile::NamedTempFile::new().unwrap(),
        ReadOptions::default(),
    );
    let seen = |reading: mpx::formats::Reading| {
        (
            shown(&reading.documents[0].as_ref().unwrap().instance),
            reading.notes,
            reading.description,
        )
    };
    for text in [
        &text,
        text.trim_end(),
        &text[..text.len() - 100],
        &text.replace(" 19999 ", " x "),
    ] {
        std::fs::write(&file, text).unwrap();
        assert_eq!(
            read_path(file.path(), &options).map(seen),
            read(text, &options).map(seen)
        );
        let graphs = |reading: mpx::formats::EventReading| reading.graphs;
        assert_eq!(
            read_event_path(file.path(), &options).map(graphs),
            read_event_graphs(text, &options).map(graphs)
        );
    }
}

#[test]
fn fractions_of_tokens_give_ratios_but_no_rounds() {
    let fractional = options(|options| options.fractional_tokens = true);
    for file in [
        "from,to,delay,tokens\na,a,2,\na,b,3,0.5\nb,a,4,1.5\nb,b,1,1/4\na,a,3,\n",
        "p x 2 5\na 1 1 2 1\na 1 2 3 0.5\na 2 1 4 1.5\na 2 2 1 0.25\na 1 1 3 1\n",
        r#"{"events": 2, "arcs": [[1, 1, 2], [1, 2, 3, 0.5], [2, 1, 4, 1.5], [2, 2, 1, 0.25], [1, 1, 3]]}"#,
    ] {
        let timing = Timing::new(graph(file, &fractional), &Options::default());
        let schedule = timing.schedule().unwrap();
        assert_eq!(schedule.cycle_time(), [4.into(), 4.into()]);
        assert_eq!(schedule.least_ratio().ratio, 2.into());
        // The slack of a cycle is 4 · tokens − delay.
        let slack: Vec<_> = schedule.slack().iter().map(ToString::to_string).collect();
        assert_eq!(slack, ["2", "1", "1", "0", "1"]);
        assert!(schedule.transient().exact().is_none() && schedule.first_order().is_err());
        assert!(rho(file, &ReadOptions::default()).contains("is a fraction"));
    }
    let timing = |flags: &[&str]| {
        let mut command = assert_cmd::cargo::cargo_bin_cmd!("mpx");
        command
            .args(["timing", "-"])
            .args(flags)
            .write_stdin("a,a,1,0.25")
            .output()
            .unwrap()
    };
    let text = String::from_utf8(timing(&[]).stdout).unwrap();
    assert!(
        text.contains("4 for each round") && text.contains("needs whole tokens"),
        "{text}"
    );
    for flags in [
        ["--steps", "2"],
        ["--only", "schedule"],
        ["--initial", "steady"],
        ["--disturb", "1"],
    ] {
        assert_eq!(timing(&flags).status.code(), Some(2), "{flags:?}");
    }
}
