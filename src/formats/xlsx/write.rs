//! A workbook of one sheet, with only the parts that the format requires.
//!
//! Texts are stored as inline strings, which a spreadsheet never takes for formulas.

use std::fmt::Write as _;
use std::io::{Cursor, Write as _};

use quick_xml::escape::escape;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter, result::ZipResult};

use crate::formats::table::grid::cell_name;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const CONTENT: &str = "application/vnd.openxmlformats";

pub(in crate::formats) enum Cell {
    /// A decimal that a double gives back.
    Number(String),
    Text(String),
}

/// Whether a file has only the five parts that [`write`] packs. Spreadsheet programs add their styles.
pub(in crate::formats) fn is_own_workbook(bytes: &[u8]) -> bool {
    ZipArchive::new(Cursor::new(bytes))
        .is_ok_and(|zip| zip.len() == 5 && zip.index_for_name("xl/worksheets/sheet1.xml").is_some())
}

pub(in crate::formats) fn write(rows: impl Iterator<Item = Vec<Cell>>) -> ZipResult<Vec<u8>> {
    let mut sheet = format!(r#"<worksheet xmlns="{SCHEMAS}/spreadsheetml/2006/main"><sheetData>"#);
    for (line, row) in (1..).zip(rows) {
        _ = write!(sheet, r#"<row r="{line}">"#);
        for (column, cell) in row.iter().enumerate() {
            let name = cell_name(line, column);
            _ = match cell {
                Cell::Number(number) => write!(sheet, r#"<c r="{name}"><v>{number}</v></c>"#),
                Cell::Text(text) => write!(
                    sheet,
                    r#"<c r="{name}" t="inlineStr"><is><t>{}</t></is></c>"#,
                    escape(text.replace("_x", "_x005F_x"))
                ),
            };
        }
        sheet.push_str("</row>");
    }
    sheet.push_str("</sheetData></worksheet>");
    let relations = |kind: &str, target: &str| {
        format!(
            r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let types = format!(
        r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="{CONTENT}-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/xl/workbook.xml" ContentType="{CONTENT}-officedocument.spreadsheetml.sheet.main+xml"/><Override PartName="/xl/worksheets/sheet1.xml" ContentType="{CONTENT}-officedocument.spreadsheetml.worksheet+xml"/></Types>"#
    );
    let workbook = format!(
        r#"<workbook xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships"><sheets><sheet name="A" sheetId="1" r:id="rId1"/></sheets></workbook>"#
    );
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (part, xml) in [
        ("[Content_Types].xml", types),
        (
            "_rels/.rels",
            relations("officeDocument", "xl/workbook.xml"),
        ),
        ("xl/workbook.xml", workbook),
        (
            "xl/_rels/workbook.xml.rels",
            relations("worksheet", "worksheets/sheet1.xml"),
        ),
        ("xl/worksheets/sheet1.xml", sheet),
    ] {
        zip.start_file(part, SimpleFileOptions::default())?;
        zip.write_all(br#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#)?;
        zip.write_all(xml.as_bytes())?;
    }
    Ok(zip.finish()?.into_inner())
}
