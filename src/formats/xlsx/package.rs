//! The parts of a workbook, and the XML in them.
//!
//! A zip file can unpack to a thousand times its size. Sheets reach about thirty, so a part that
//! passes a hundred is refused: by its declared size before anything is unpacked, and by its true size
//! in case that was a lie. The XML parser expands no entities of a document's own.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::formats::decode;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits::{MAX_DEPTH, MAX_UNPACKED, MAX_UNPACKING_RATIO, grouped};

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The bytes that one part may have.
    pub(super) limit: usize,
}

/// A part that another refers to.
pub(super) struct Relation {
    pub(super) id: String,
    /// The last word of its type, such as `worksheet`.
    pub(super) kind: String,
    pub(super) part: String,
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> ReadError {
    let cause: String = cause
        .to_string()
        .replace(char::is_control, " ")
        .chars()
        .take(200)
        .collect();
    ReadError::new(format!(
        "this is not a readable xlsx workbook; it may be cut off or damaged ({cause})"
    ))
}

impl<'a> Package<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.index_for_name("_rels/.rels").is_none()
            && archive.index_for_name("xl/workbook.xml").is_none()
        {
            let has = |ending| {
                archive
                    .file_names()
                    .any(|name| name.is_ok_and(|name| name.ends_with(ending)))
            };
            return Err(ReadError::new(match () {
                _ if has("content.xml") => {
                    "this is an OpenDocument file, which mpx does not read; save the table as .xlsx or CSV"
                }
                _ if has(".npy") => {
                    "this is NumPy's .npz, which mpx does not read; write the matrix with `np.savetxt`"
                }
                _ => {
                    "this is a zip file, but no xlsx workbook; unpack it, or save the table as .xlsx or CSV"
                }
            }));
        }
        let limit = bytes
            .len()
            .saturating_mul(MAX_UNPACKING_RATIO)
            .clamp(1 << 22, MAX_UNPACKED);
        Ok(Self { archive, limit })
    }

    pub(super) fn too_large(&self) -> ReadError {
        let (ratio, most) = (MAX_UNPACKING_RATIO, grouped(MAX_UNPACKED));
        ReadError::new(format!(
            "the workbook unpacks to more than the limit of {ratio} times its size, or of {most} bytes"
        ))
    }

    /// Calls `visit` for each piece of a part's XML.
    pub(super) fn walk(
        &mut self,
        part: &str,
        visit: impl FnMut(Xml<'_>) -> Result<()>,
    ) -> Result<()> {
        let (limit, too_large) = (self.limit, self.too_large());
        let file = self
            .archive
            .by_name(part)
            .map_err(|error| damaged(format_args!("{}: {error}", quoted(part))))?;
        if file.size() > limit as u64 {
            return Err(too_large);
        }
        let mut bytes = Vec::with_capacity(file.size() as usize + 1);
        file.take(limit as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        if bytes.len() > limit {
            return Err(too_large);
        }
        walk(&decode(&bytes, &mut Vec::new()).map_err(damaged)?, visit)
    }

    /// The parts that `part` refers to; the empty name stands for the package itself.
    pub(super) fn relations(&mut self, part: &str) -> Result<Vec<Relation>> {
        let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let (list, mut relations) = (format!("{folder}_rels/{name}.rels"), Vec::new());
        if self.archive.index_for_name(&list).is_none() {
            return Ok(relations);
        }
        self.walk(&list, |xml| {
            if let Xml::Open("Relationship", tag) = xml
                && let [Some(id), Some(kind), Some(target)] =
                    ["Id", "Type", "Target"].map(|name| attribute(tag, name))
            {
                let part = target.strip_prefix('/').map_or_else(
                    || format!("{folder}{}", target.trim_start_matches("./")),
                    str::to_owned,
                );
                relations.push(Relation {
                    id: id.into(),
                    kind: kind.rsplit('/').next().unwrap_or_default().into(),
                    part,
                });
            }
            Ok(())
        })?;
        Ok(relations)
    }
}

/// A piece of XML. Names come without their prefixes, and an empty element both opens and closes.
pub(super) enum Xml<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

fn walk(text: &str, mut visit: impl FnMut(Xml<'_>) -> Result<()>) -> Result<()> {
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0_usize);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(damaged(format_args!(
                    "its XML is nested deeper than the limit of {MAX_DEPTH}"
                )));
            }
            Event::Start(tag) => {
                depth += 1;
                visit(Xml::Open(tag.local_name().as_ref(), &tag))?;
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(Xml::Close(tag.local_name().as_ref()))?;
            }
            Event::Text(text) => visit(Xml::Text(&text))?,
            Event::CData(text) => visit(Xml::Text(&text))?,
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(letter) => visit(Xml::Text(letter.encode_utf8(&mut [0; 4])))?,
                None => visit(Xml::Text(
                    resolve_xml_entity(&entity)
                        .ok_or_else(|| damaged("its XML has an entity of its own"))?,
                ))?,
            },
            Event::Eof if depth > 0 => return Err(damaged("its XML ends early")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

pub(super) fn attribute<'a>(tag: &'a BytesStart<'_>, name: &str) -> Option<Cow<'a, str>> {
    let found = tag
        .attributes()
        .with_checks(false)
        .map_while(|found| found.ok())
        .find(|found| found.key.local_name().as_ref() == name)?;
    match found.value {
        Cow::Borrowed(raw) => unescape(raw).ok(),
        Cow::Owned(raw) => Some(unescape(&raw).ok()?.into_owned().into()),
    }
}
