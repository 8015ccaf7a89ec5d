//! What a caller can say about a file that its content does not.

use std::path::Path;
use std::str::FromStr;

use serde::Deserialize;
use serde::de::{IntoDeserializer, value};

use super::columns::roles::Columns;
use super::error::ReadError;
use super::models::ModelOptions;
use crate::timing::TimeUnit;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// JSON: one instance, an array of them, or one per line
    #[cfg_attr(feature = "cli", value(alias = "jsonl"))]
    Json,
    /// DIMACS: `p NAME nodes arcs`, then `a from to weight`
    Dimacs,
    /// A table with commas or semicolons
    Csv,
    /// A table with tabs
    Tsv,
    /// A table with spaces
    #[cfg_attr(feature = "cli", value(alias = "txt"))]
    Text,
    /// A table of from, to and weight, with or without a header
    Edges,
    /// A sheet of a workbook
    Xlsx,
    /// A script of MATLAB, Octave, Scilab or Julia: `A = [3 7; -Inf 4];`
    #[cfg_attr(feature = "cli", value(aliases = ["literal", "octave", "scilab", "julia"]))]
    Matlab,
    /// A script of Python, Sage or R
    #[cfg_attr(feature = "cli", value(aliases = ["numpy", "sage", "r"]))]
    Python,
    /// Matrix Market
    #[cfg_attr(feature = "cli", value(alias = "matrix-market"))]
    Mtx,
    /// A matrix in LaTeX: `pmatrix`, `array` and the like
    #[cfg_attr(feature = "cli", value(alias = "tex"))]
    Latex,
    /// A graph in Graphviz's language, with a `weight` or `label` on each edge
    #[cfg_attr(feature = "cli", value(alias = "graphviz"))]
    Dot,
}

impl Format {
    /// The format in which a file is written unless one is named: that of its extension, or without one JSON.
    pub fn for_output(path: impl AsRef<Path>) -> Option<Self> {
        (path.as_ref().extension()).map_or(Some(Self::Json), |_| Self::of_path(&path))
    }

    /// The format that the extension of a path names. Only writing goes by it.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match &*path.as_ref().extension()?.to_str()?.to_lowercase() {
            "d" | "gr" => Some(Self::Dimacs),
            "m" | "jl" => Some(Self::Matlab),
            "py" => Some(Self::Python),
            "dat" | "txt" => Some(Self::Text),
            "tex" => Some(Self::Latex),
            "gv" => Some(Self::Dot),
            "jsonl" => Some(Self::Json),
            extension => extension.parse().ok(),
        }
    }

    /// The name in messages.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::Dimacs => "DIMACS",
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Text | Self::Edges => "a table",
            Self::Xlsx => "a workbook",
            Self::Matlab | Self::Python => "a script",
            Self::Mtx => "Matrix Market",
            Self::Latex => "LaTeX",
            Self::Dot => "DOT",
        }
    }

    pub(super) fn is_text_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::Text | Self::Edges)
    }
}

/// How decimals are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Floats {
    /// `shortest` for xlsx numbers and np.savetxt's %.18e, else `digits`
    #[default]
    Auto,
    /// Exactly as written
    Digits,
    /// As the shortest decimal that gives the same double
    Shortest,
}

/// The decimal mark of a table. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What stands between the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Separator {
    /// One tab
    Tab,
    /// `;`
    #[cfg_attr(feature = "cli", value(alias = ";"))]
    Semicolon,
    /// `,`
    #[cfg_attr(feature = "cli", value(alias = ","))]
    Comma,
    /// `|`
    #[cfg_attr(feature = "cli", value(alias = "|"))]
    Bar,
    /// Any run of spaces and tabs
    Space,
}

/// Where a table has the names of its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Labels {
    /// Nowhere: every cell is a weight
    None,
    /// In the first row
    Row,
    /// In the first column
    Column,
    /// In the first row and the first column
    Both,
    /// In the ends of a list of edges, though they are numbers
    Ids,
}

macro_rules! from_str {
    ($($option:ty),*) => {$(
        /// Reads the name that the command line has for it, such as `csv` or `both`.
        impl FromStr for $option {
            type Err = ReadError;

            fn from_str(name: &str) -> Result<Self, ReadError> {
                Self::deserialize(name.to_lowercase().into_deserializer())
                    .map_err(|error: value::Error| ReadError::new(error.to_string()))
            }
        }
    )*};
}
from_str!(Format, Floats, DecimalMark, Separator, Labels);

/// How to read a file. The default tells everything from the content.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// Whether the system is min-plus, though the file does not say so.
    pub min_plus: bool,
    /// Whether the system is max-plus, though a title, comment or type in the file speaks of min-plus.
    pub max_plus: bool,
    /// Whether `A[i][j]` is the edge j → i.
    pub transpose: bool,
    /// How decimals are read.
    pub floats: Floats,
    /// The places to which every decimal is rounded, a half away from zero. Fractions stay exact.
    pub round: Option<u8>,
    /// The decimal mark of a table.
    pub decimal: Option<DecimalMark>,
    /// What stands between the cells of a table.
    pub separator: Option<Separator>,
    /// Where a table has the names of its nodes.
    pub labels: Option<Labels>,
    /// The roles of columns, where their headings should not decide.
    pub columns: Columns,
    /// The sheet of a workbook: its name, or its number from 1 among the visible ones.
    pub sheet: Option<String>,
    /// The unit in which all times are counted, and that of the numbers that name none.
    pub unit: Option<TimeUnit>,
    /// Whether an arc may have a fraction of a token. See [`EventGraph::with_token_parts`](crate::timing::EventGraph::with_token_parts).
    pub fractional_tokens: bool,
    /// For event graphs: whether the file is a flow shop, and the sizes of buffers.
    pub model: ModelOptions,
}
