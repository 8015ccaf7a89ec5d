//! Reading and writing instances, in the formats that people keep them in.
//!
//! [`read`] tells the format and the encoding from the content. It never guesses silently: what has
//! two readings is refused with the option that settles it, and what has one likely reading gets a
//! note. Time and memory are proportional to the file.
//!
//! ```
//! use mpx::formats::{ReadOptions, read};
//!
//! let reading = read(r#"{"matrix": [[3, 7], [null, 0.1]]}"#, &ReadOptions::default())?;
//! let instance = &reading.into_documents()?[0].instance;
//! assert_eq!(instance.weight(1, 1).to_string(), "1/10");
//! # Ok::<(), mpx::formats::ReadError>(())
//! ```

mod arcs;
mod arrays;
pub(crate) mod columns;
mod dates;
mod decode;
mod detect;
mod dimacs;
mod dot;
mod draft;
mod error;
pub(crate) mod events;
mod expect;
mod extras;
mod file;
mod floats;
mod json;
mod latex;
pub(crate) mod limits;
mod market;
mod members;
mod models;
mod number;
mod octave;
mod options;
mod reading;
mod records;
mod remarks;
mod scanner;
mod script;
mod table;
mod target;
pub(crate) mod time;
mod timetable;
mod units;
mod vector;
mod write;
mod xlsx;

pub use columns::{ColumnsRead, roles::Columns};
pub use dates::DateTable;
pub use decode::decode;
pub use error::ReadError;
pub use events::{EventReading, read_event_graphs, read_event_path};
pub use file::read_file;
pub use floats::{float_noise, shortest_decimal};
pub use models::{Buffer, ModelOptions};
pub use number::parse_number;
pub use options::{DecimalMark, Floats, Format, Labels, ReadOptions, Separator};
pub use reading::{Graph, Reading, read, read_cells, read_graph, read_path};
pub use table::source::Source;
pub(crate) use target::write_atomically;
pub use target::{FileKind, Target};
pub use time::Time;
#[doc(hidden)]
pub use time::parse_unit;
pub use timetable::{TableInput, TimetableInput, TimetableReading};
pub use vector::Vector;
pub use write::events::{GraphFormat, write_event_graph};
pub(crate) use write::json::to_matrix_json;
pub use write::json::{document_to_json, document_to_json_line};
pub use write::{Written, write};

use crate::{Expect, Instance};

/// The version of what mpx writes: `schema` in JSON, and the `mpx-1` comments elsewhere.
const VERSION: usize = crate::algebra::input_form::VERSION;

/// An instance with what its file says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The system.
    pub instance: Instance,
    /// The results that it should give.
    pub expect: Option<Expect>,
    /// Why it is of interest.
    pub why: Option<String>,
}

impl From<Instance> for Document {
    fn from(instance: Instance) -> Self {
        Self {
            instance,
            expect: None,
            why: None,
        }
    }
}
