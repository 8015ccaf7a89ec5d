//! The files that mpx writes.
//!
//! A slip such as `--html *.csv` names a file that holds someone's data, and a search may run for
//! hours before it writes. So a path is checked before the work starts, and written in one step.

use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::decode::{decode, head, lines};
use super::detect::detect;
use super::xlsx::is_own_workbook;
use super::{Format, ReadOptions, read, read_event_graphs, read_file, write};
use crate::Error;

/// What a [`Target`] is to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A page of mpx.
    Html,
    /// Instances in this format.
    Data(Format),
    /// An event graph, in any format.
    EventGraph,
    /// Any other text, by its extension, such as `smt2`.
    Other(&'static str),
}

impl FileKind {
    /// Whether an existing file is empty, or is what mpx itself writes for this kind.
    fn is_kind_of(self, path: &Path, bytes: &[u8]) -> bool {
        let (text, is_workbook) = (
            decode(bytes, &mut Vec::new()).unwrap_or_default(),
            bytes.starts_with(b"PK"),
        );
        match self {
            _ if bytes.is_empty() => true,
            Self::Other(name) => path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case(name)),
            Self::Html => {
                text.starts_with("<!doctype html>")
                    && head(&text, 1 << 10).contains("default-src 'none'")
            }
            Self::Data(format) if is_workbook => format == Format::Xlsx && is_own_workbook(bytes),
            Self::EventGraph if is_workbook => is_own_workbook(bytes),
            Self::EventGraph => read_event_graphs(bytes, &ReadOptions::default()).is_ok(),
            Self::Data(format) => {
                let is_script = |format| matches!(format, Format::Matlab | Format::Python);
                let is_alike = |found: Format| {
                    found == format
                        || (is_script(found) && is_script(format))
                        || (found.is_text_table() && format.is_text_table())
                };
                written_in(&text)
                    .is_some_and(|found| is_alike(found) || Format::of_path(path) == Some(format))
            }
        }
    }

    fn name(self) -> String {
        match self {
            Self::Html => "a page of mpx".into(),
            Self::Data(format) => format!("{} as mpx writes it", format.name()),
            Self::EventGraph => "an event graph as mpx writes it".into(),
            Self::Other(extension) => format!("a .{extension} file"),
        }
    }
}

/// The format of a text that holds instances and nothing else. Titles, remarks, further columns or code show
/// as lines or words that mpx would not write again.
fn written_in(text: &str) -> Option<Format> {
    let reading = read(text, &ReadOptions::default()).ok()?;
    let formats = match detect(text) {
        Some(Format::Matlab) => vec![Format::Matlab, Format::Python],
        Some(format) => vec![format],
        None if reading.is_edge_list => vec![Format::Edges],
        None => vec![Format::Csv, Format::Text],
    };
    let documents = reading.into_documents().ok()?;
    let size = |text: &str| {
        let words = text.split(|letter: char| letter.is_whitespace() || ",;".contains(letter));
        let filled = lines(text).filter(|(_, line)| !line.trim().is_empty());
        (
            filled.count(),
            words.filter(|word| !word.is_empty()).count(),
        )
    };
    let (rows, words) = size(text);
    let is_whole = |again: (usize, usize)| again.0 == rows && again.1 >= words;
    // The reader of JSON passes over no key.
    formats.into_iter().find(|&format| {
        format == Format::Json
            || write(&documents, format)
                .is_ok_and(|again| is_whole(size(&String::from_utf8_lossy(&again.bytes))))
    })
}

/// A file that can be written, and whose loss would be no accident.
#[derive(Clone, Debug)]
pub struct Target(PathBuf);

impl Target {
    /// Checks a path, and changes nothing. `others` are the other files of the same call, read or
    /// written, with `-` for standard input. A device or a pipe always passes.
    ///
    /// # Errors
    /// If the path cannot be written, is read-only, is one of `others`, or holds something that
    /// mpx does not write for this `kind`. The message names the path.
    pub fn new(
        path: impl AsRef<Path>,
        kind: FileKind,
        others: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        let (target, path) = (Self::forced(&path, others)?, path.as_ref());
        if path.is_file() && !read_file(path).is_ok_and(|bytes| kind.is_kind_of(path, &bytes)) {
            let kind = kind.name();
            let cause = format!(
                "this file is not {kind}, so mpx does not overwrite it; name another file, or use --force"
            );
            return Err(refusal(path, cause));
        }
        Ok(target)
    }

    /// [`new`](Self::new) for a file that may be replaced whatever it holds.
    ///
    /// # Errors
    /// If the path cannot be written, is read-only, or is one of `others`.
    pub fn forced(
        path: impl AsRef<Path>,
        others: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let failed = |error| cannot_write(path, error);
        if path == Path::new("-") {
            return Err(refusal(path, "cannot write: name a file here"));
        } else if path.is_dir() {
            return Err(refusal(path, "cannot write: this is a folder"));
        } else if path.exists() && !path.is_file() {
            return Ok(Self(path.into()));
        }
        let place = resolved(path).map_err(failed)?;
        let is_same = |other: &Path| match other.to_str() {
            Some("-") => resolved(Path::new("/dev/stdin")).is_ok_and(|other| other == place),
            _ => resolved(other).is_ok_and(|other| other == place),
        };
        if others.into_iter().any(|other| is_same(other.as_ref())) {
            return Err(refusal(
                path,
                "cannot write: this is the input, or a file that this command uses for something else; name another file",
            ));
        }
        draft_of(&place).map_err(failed)?;
        Ok(Self(path.into()))
    }

    /// The path, as it was given.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Replaces the file in one step, so that a failure or a kill leaves the old contents. A link is
    /// followed, and a device or pipe is written to directly.
    ///
    /// # Errors
    /// If the file cannot be written after all. The message names the path.
    pub fn write(&self, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        write_atomically(&self.0, contents.as_ref())
    }
}

/// [`Target::write`] for a path whose kind the caller has checked.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    let replace = || {
        if path.exists() && !path.is_file() {
            return fs::write(path, contents);
        }
        let place = resolved(path)?;
        let mut file = draft_of(&place)?;
        file.write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(place).map(drop).map_err(|failed| failed.error)
    };
    replace().map_err(|error| cannot_write(path, error))
}

/// The path without links, so that two spellings of one file compare equal, even before it exists.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        let name = path.file_name().filter(|_| !ends_in_slash).ok_or(error)?;
        let folder = Path::new(".").join(path.parent().unwrap_or(path));
        Ok(folder.canonicalize()?.join(name))
    })
}

/// An empty file beside `place` that can replace it, and is deleted unless it does.
fn draft_of(place: &Path) -> io::Result<NamedTempFile> {
    let permissions = match place.metadata() {
        Ok(metadata) => Some(metadata.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // Renaming asks only the folder for leave, so the file's own protection is checked here.
    if let Some(permissions) = &permissions
        && (permissions.readonly() || OpenOptions::new().write(true).open(place).is_err())
    {
        return Err(io::Error::other("the file is read-only"));
    }
    // Opened like any new file, so that the umask decides who may read it.
    let file = tempfile::Builder::new()
        .prefix(".mpx-")
        .make_in(place.parent().unwrap_or(place), |name| {
            File::create_new(name)
        })?;
    permissions.map_or(Ok(()), |old| file.as_file().set_permissions(old))?;
    Ok(file)
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".into(),
        io::ErrorKind::Other => error.to_string(),
        kind => kind.to_string(),
    };
    refusal(path, format_args!("cannot write: {cause}"))
}

fn refusal(path: &Path, cause: impl Display) -> Error {
    Error::Invalid(format!("{}: {cause}", path.display()))
}
