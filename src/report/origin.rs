//! Where the subject of a report came from.

use std::fmt;

use crate::timing::Notation;

/// Where an instance came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The path as the user gave it; `-` is standard input.
    pub file: Option<String>,
    /// Its place in a file of several instances, from 1.
    pub place: Option<usize>,
    /// How the file was read, in a sentence.
    pub reading: Option<String>,
    /// The unit of the file's times, and how they are written.
    pub notation: Notation,
}

impl Origin {
    /// The only instance of this file.
    pub fn file(path: impl Into<String>) -> Origin {
        Origin {
            file: Some(path.into()),
            ..Origin::default()
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.file.as_deref() {
            Some("-") => "standard input",
            Some(file) => file,
            None => "instance",
        })?;
        self.place.map_or(Ok(()), |place| write!(f, " #{place}"))
    }
}
