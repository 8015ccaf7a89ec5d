//! The files that mpx writes.
//!
//! A slip such as `--html *.csv` names a file that holds someone's data, and a search may run for
//! hours before it writes. So a path is checked before the work starts, and written in one step.

use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Format;
use super::decode::{decode, is_blank, is_comment, lines};
use super::detect::detect;
use crate::Error;

/// What a [`Target`] is to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A web page.
    Html,
    /// A file in one of the formats of instances, whatever it holds: a certificate is JSON too.
    Data(Format),
    /// Any other text, by its extension, such as `smt2`.
    Other(&'static str),
}

impl FileKind {
    /// Whether the name or the start of an existing file shows that it is of this kind.
    fn is_kind_of(self, path: &Path) -> io::Result<bool> {
        let mut bytes = Vec::new();
        File::open(path)?.take(1 << 16).read_to_end(&mut bytes)?;
        let text = decode(&bytes, &mut Vec::new()).unwrap_or_default();
        let text = text.trim_start_matches(is_blank);
        let is_named = |name: &str| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case(name))
        };
        let is_page = text.to_lowercase().starts_with("<!doctype html");
        let has_numbers = |line: &str| !is_comment(line) && line.contains(char::is_numeric);
        let is_alike = |format: Format| match detect(text) {
            _ if is_page => false,
            Some(Format::Matlab) => matches!(format, Format::Matlab | Format::Python),
            Some(found) => found == format,
            None if format == Format::Xlsx => bytes.starts_with(b"PK"),
            None => format.is_text_table() && lines(text).any(|(_, line)| has_numbers(line)),
        };
        // mpx writes fragments of LaTeX, so a whole document is someone's paper.
        if text.contains("\\documentclass") {
            return Ok(false);
        }
        Ok(bytes.is_empty()
            || match self {
                Self::Html => is_page || is_named("html") || is_named("htm"),
                Self::Data(format) => Format::of_path(path) == Some(format) || is_alike(format),
                Self::Other(extension) => is_named(extension),
            })
    }

    fn name(self) -> String {
        match self {
            Self::Html => "HTML".into(),
            Self::Data(format) => format.name().into(),
            Self::Other(extension) => format!("a .{extension} file"),
        }
    }
}

/// A file that can be written, and whose loss would be no accident.
#[derive(Clone, Debug)]
pub struct Target(PathBuf);

impl Target {
    /// Checks a path, and changes nothing. `others` are the other files of the same call, read or
    /// written, with `-` for standard input. A device or a pipe always passes.
    ///
    /// # Errors
    /// If the path cannot be written, is read-only, is one of `others`, or is a file of another kind
    /// by both its extension and its content. The message names the path.
    pub fn new(
        path: impl AsRef<Path>,
        kind: FileKind,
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
        if path.exists() && !kind.is_kind_of(path).map_err(failed)? {
            let kind = kind.name();
            let cause =
                format!("this file is not {kind}, so mpx does not overwrite it; name another file");
            return Err(refusal(path, cause));
        }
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
