//! Workbooks, built here from their XML.

use std::io::{Cursor, Write};

use mpx::formats::Floats;
use zip::write::SimpleFileOptions;

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, check, check_with, options};

const STRINGS: &str = "<sst><si><t>-inf</t></si><si><r><t>A&amp;</t></r><r><t>&#66;</t></r><rPh><t>x</t></rPh></si></sst>";
/// Styles 1 and 2 are dates. Style 3 only has their letters in a literal. Styles 4 and 5 are durations, with and without seconds.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\-mmm"/>
    <numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="46"/><xf numFmtId="20"/></cellXfs></styleSheet>"#;

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A workbook whose first sheet has this XML, and whose other sheets are as listed before it.
pub(crate) fn workbook_after(sheets: &str, sheet: &str) -> Vec<u8> {
    let other = if sheets.is_empty() {
        ""
    } else {
        r#"<Relationship Id="o" Type="x/worksheet" Target="worksheets/sheet1.xml"/>"#
    };
    zipped(&[
        (
            "xl/workbook.xml",
            &format!(
                r#"<workbook><sheets>{sheets}<sheet name="Data" r:id="d"/></sheets></workbook>"#
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &format!(
                r#"<Relationships>{other}<Relationship Id="d" Type="x/worksheet" Target="/xl/worksheets/sheet2.xml"/>
            <Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/><Relationship Id="t" Type="x/styles" Target="styles.xml"/></Relationships>"#
            ),
        ),
        ("xl/strings.xml", STRINGS),
        ("xl/styles.xml", STYLES),
        (
            "xl/worksheets/sheet1.xml",
            "<worksheet><row><c><v>99</v></c></row></worksheet>",
        ),
        (
            "xl/worksheets/sheet2.xml",
            &format!("<x:worksheet>{sheet}</x:worksheet>"),
        ),
    ])
}

pub(crate) fn workbook(sheet: &str) -> Vec<u8> {
    workbook_after("", sheet)
}

/// A workbook with rows such as `A1=3 B1=x; B2=4`, and XML before and after them.
pub(crate) fn sheet(before: &str, rows: &str, after: &str) -> Vec<u8> {
    let cell = |cell: &str| match cell.split_once('=').unwrap() {
        (name, number) if number.parse::<f64>().is_ok() => {
            format!(r#"<c r="{name}"><v>{number}</v></c>"#)
        }
        (name, text) => format!(r#"<c r="{name}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |row: &str| {
        format!(
            r#"<row r="{}">{}</row>"#,
            &row[1..2],
            row.split(' ').map(cell).collect::<String>()
        )
    };
    workbook(&format!(
        "{before}{}{after}",
        rows.split("; ").map(row).collect::<String>()
    ))
}

fn one_cell(cell: &str) -> Vec<u8> {
    workbook(&format!(
        "<row><c><v>1</v></c>{cell}</row><row><c><v>3</v></c><c><v>4</v></c></row>"
    ))
}

#[test]
fn a_number_is_the_shortest_decimal_of_its_double() {
    let stored = one_cell("<c><v>0.29999999999999999</v></c>");
    check([
        (stored.clone(), Gives("1 3/10; 3 4")),
        (
            one_cell("<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>"),
            Notes("1 7500000000000001/25000000000000000; 3 4", "--round"),
        ),
        (
            one_cell(r#"<c s="3"><v>1.2E+3</v></c>"#),
            Gives("1 1200; 3 4"),
        ),
        (
            one_cell(r#"<c t="str"><v>0.29999999999999999</v></c>"#),
            Notes("1 29999999999999999/100000000000000000; 3 4", "17th digit"),
        ),
        (one_cell(r#"<c t="s"><v>0</v></c>"#), Gives("1 -inf; 3 4")),
        (
            one_cell(r#"<c t="e"><f>-inf</f><v>#NAME?</v></c>"#),
            Gives("1 -inf; 3 4"),
        ),
        (
            sheet("", "A1=1.234 B1=2,5; A2=1/3 B2=4", ""),
            Gives("617/500 5/2; 1/3 4"),
        ),
        (
            workbook(r#"<row><c t="s"><v>1</v></c></row><row><c><v>5</v></c></row>"#),
            Gives("A&B | 5"),
        ),
    ]);
    check_with(
        &options(|options| options.floats = Floats::Digits),
        [(
            stored,
            Notes("1 29999999999999999/100000000000000000; 3 4", "17th digit"),
        )],
    );
}

#[test]
fn what_only_looks_like_a_weight_is_refused() {
    check([
        (
            one_cell(r#"<c s="1"><v>45293</v></c>"#),
            Refused("cell B1", "date"),
        ),
        (
            one_cell(r#"<c s="2"><v>45293</v></c>"#),
            Refused("cell B1", "date"),
        ),
        (
            one_cell(r#"<c t="b"><v>1</v></c>"#),
            Refused("cell B1", "TRUE"),
        ),
        (
            one_cell(r#"<c t="e"><f>1/0</f><v>#DIV/0!</v></c>"#),
            Refused("cell B1", "error value"),
        ),
        (
            one_cell("<c><f>A1+1</f><v/></c>"),
            Refused("cell B1", "no stored result"),
        ),
        (
            one_cell(r#"<c t="s"><v>9</v></c>"#),
            Refused("cell B1", "missing"),
        ),
        (
            sheet("", "A1=1; A2=3 B2=4", r#"<mergeCell ref="A1:B1"/>"#),
            Refused("", "merged"),
        ),
    ]);
}

#[test]
fn the_matrix_is_found_on_its_sheet() {
    check([
        (sheet("", "A1=3 B1=7.5; B2=-4", ""), Gives(PLAIN)),
        (
            sheet(
                "",
                "A1=Title; A3=3 B3=7.5; B5=-4",
                r#"<mergeCell ref="A1:B1"/>"#,
            ),
            Gives(PLAIN),
        ),
        (
            sheet("", "B2=3 C2=7.5; A3=#comment; C4=-4", ""),
            Notes(PLAIN, "column 2 of row 2"),
        ),
        (
            sheet("", "C2=A D2=B; B3=A C3=3 D3=7.5; B4=B D4=-4", ""),
            Gives("A,B | 3 15/2; -inf -4"),
        ),
        (
            sheet(
                "",
                "A1=from B1=to C1=weight; A2=1 B2=1 C2=3; A3=1 B3=2 C3=7.5; A4=2 B4=2 C4=-4",
                "",
            ),
            Gives(PLAIN),
        ),
        (sheet("", "B1=1; B2=2", ""), Gives("-inf 1; -inf 2")),
        (
            sheet(r#"<dimension ref="A1:B2"/>"#, "B1=1", ""),
            Notes("-inf 1; -inf -inf", "row 2 is empty"),
        ),
        (sheet("", "A1=1 B1=2", ""), Refused("row 1", "write -inf")),
        (
            workbook_after(
                r#"<sheet name="Old" state="hidden" r:id="o"/>"#,
                "<row><c><v>5</v></c></row>",
            ),
            Notes("5", "`Data`"),
        ),
        (
            workbook_after(r#"<sheet name="Old" r:id="o"/>"#, ""),
            Notes("99", "`Old`"),
        ),
    ]);
}

/// A list of edges below its header. `@4:0.5` is a number of style 4, and `<` starts a cell's XML.
fn edges(before: &str, rows: &[(&str, [&str; 3])]) -> Vec<u8> {
    let cell = |cell: &str| match cell.strip_prefix('@').and_then(|cell| cell.split_once(':')) {
        Some((style, number)) => format!(r#"<c s="{style}"><v>{number}</v></c>"#),
        None if cell.starts_with('<') => cell.to_owned(),
        None => format!(r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#),
    };
    let header = ("", ["from", "to", "weight"]);
    let row = |(attributes, cells): &(&str, [&str; 3])| {
        format!("<row {attributes}>{}</row>", cells.map(cell).concat())
    };
    workbook(&format!(
        "{before}{}",
        [&header]
            .into_iter()
            .chain(rows)
            .map(row)
            .collect::<String>()
    ))
}

#[test]
fn a_cell_is_what_it_shows() {
    let back = ("", ["b", "a", "2"]);
    check([
        // 1/96 of a day is a quarter of an hour.
        (
            edges(
                "",
                &[
                    ("", ["a", "b", "@4:0.010416666666666666"]),
                    ("", ["b", "a", "@4:1.5"]),
                ],
            ),
            Notes("a,b | -inf 900; 129600 -inf", "count in seconds"),
        ),
        (
            edges("", &[("", ["a", "a", "@5:0.010416666666666666"])]),
            Notes("a | 15", "`0:15` is 15"),
        ),
        (
            edges("", &[("", ["a", "b", "@4:0.5"]), back]),
            Refused("cell C3", "no unit"),
        ),
        (
            edges(
                "",
                &[
                    ("", ["@4:0.25", "@4:0.75", "1"]),
                    ("", ["@4:0.75", "@4:0.25", "2"]),
                ],
            ),
            Gives("6:00:00,18:00:00 | -inf 1; 2 -inf"),
        ),
        // Day 45351 is the leap day of 2024.
        (
            edges("", &[("", ["@1:45351", "@1:45352.5", "1"])]),
            Gives("2024-02-29,2024-03-01 12:00:00 | -inf 1; -inf -inf"),
        ),
        (
            edges("", &[("", ["a_x000A_", "_x0062_", "1"]), back]),
            Gives("a,b | -inf 1; 2 -inf"),
        ),
        (
            edges("", &[("", ["a_x005F_x0041_", "a_x", "1"])]),
            Gives("a_x0041_,a_x | -inf 1; -inf -inf"),
        ),
        (
            edges("", &[("", ["a", r#"<c t="e"><v>#N/A</v></c>"#, "1"]), back]),
            Refused("", "placeholder"),
        ),
        (
            edges("", &[("", ["#7", "b", "1"]), back]),
            Notes("b,a | -inf 2; -inf -inf", "row 2 holds a weight"),
        ),
        (
            edges("", &[(r#"hidden="1""#, ["a", "b", "1"]), back]),
            Notes(
                "a,b | -inf 1; 2 -inf",
                "hidden rows and columns count like any other, as at A2",
            ),
        ),
        (
            edges(
                r#"<cols><col min="3" max="3" hidden="true"/></cols>"#,
                &[back],
            ),
            Notes("b,a | -inf 2; -inf -inf", "as at C1"),
        ),
    ]);
}

#[test]
fn a_stored_zero_may_be_a_placeholder() {
    let formula = "<row><c><f>2*4</f><v>0</v></c></row>";
    check([
        (
            workbook_after(r#"<calcPr fullCalcOnLoad="1"/>"#, formula),
            Refused("", "placeholder 0"),
        ),
        (workbook(formula), Notes("0", "placeholder")),
        (
            one_cell("<c><f>A1-1</f><v>0</v></c>"),
            Notes("1 0; 3 4", "at B1"),
        ),
    ]);
}

#[test]
fn a_damaged_workbook_is_refused() {
    let whole = one_cell("<c/>");
    check([
        (whole[..whole.len() / 2].to_vec(), Refused("", "cut off")),
        (zipped(&[("a.csv", "1")]), Refused("", "no xlsx workbook")),
        (workbook("<row>"), Refused("", "damaged")),
        (
            workbook(r#"<row r="2"/><row r="1"/>"#),
            Refused("", "out of order"),
        ),
        (
            workbook(r#"<row r="99999999999"/>"#),
            Refused("", "out of order"),
        ),
        (
            workbook("<row><c><v>&big;</v></c></row>"),
            Refused("", "entity"),
        ),
        (workbook(""), Refused("", "empty")),
    ]);
}
