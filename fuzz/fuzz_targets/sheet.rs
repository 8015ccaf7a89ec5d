//! Any bytes as the XML of a sheet. Mutating a whole workbook would stop at the zip file's checksums.

#![no_main]

use std::io::{Cursor, Write};

use mpx::formats::{ReadOptions, read};
use zip::write::SimpleFileOptions;

const PARTS: [(&str, &str); 4] = [
    ("xl/workbook.xml", r#"<w><sheet name="A" id="1"/></w>"#),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<r><Relationship Id="1" Type="worksheet" Target="sheet"/>
        <Relationship Id="2" Type="sharedStrings" Target="strings"/>
        <Relationship Id="3" Type="styles" Target="styles"/></r>"#,
    ),
    (
        "xl/strings",
        "<s><si><t>from</t></si><si><t>to</t></si><si><t># a</t></si><si><t>-inf</t></si></s>",
    ),
    (
        "xl/styles",
        r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>"#,
    ),
];

libfuzzer_sys::fuzz_target!(|sheet: &[u8]| {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let parts = PARTS.map(|(name, xml)| (name, xml.as_bytes()));
    for (name, xml) in parts.into_iter().chain([("xl/sheet", sheet)]) {
        zip.start_file(name, stored).unwrap();
        zip.write_all(xml).unwrap();
    }
    drop(read(
        zip.finish().unwrap().into_inner(),
        &ReadOptions::default(),
    ));
});
