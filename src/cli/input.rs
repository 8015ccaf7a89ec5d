//! The files that a command reads, and the flags that say how.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::Failure;
use super::output::{note, printable};
use super::printer::Input;
use crate::Semiring;
use crate::formats::{
    self, Columns, DecimalMark, Document, Floats, Format, Graph, Labels, ReadError, ReadOptions,
    Separator, Vector,
};
use crate::report::Origin;
use crate::timing::{EventGraph, Notation, TimeUnit};

const HEADING: &str = "Reading files";

// The flags for a file that holds a graph without weights. (A doc comment would become a command's help.)
#[derive(clap::Args, Default)]
pub(super) struct GraphArgs {
    /// The format, if the content should not decide
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = HEADING)]
    format: Option<Format>,
    /// The file has every edge the other way round: its `A[i][j]` is the edge j → i
    #[arg(long, help_heading = HEADING)]
    transpose: bool,
    /// What stands between the cells of a table
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    separator: Option<Separator>,
    /// The roles of a table's columns, by heading or number: from=Origin,to=2,delay=minutes,tokens=trains
    #[arg(long, value_name = "ROLE=COLUMN,…", help_heading = HEADING)]
    columns: Option<Columns>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "SHEET", help_heading = HEADING)]
    sheet: Option<String>,
}

// The flags for a file that holds instances.
#[derive(clap::Args, Default)]
pub(super) struct InputArgs {
    #[command(flatten)]
    graph: GraphArgs,
    /// The system is min-plus: it is negated first, and no edge is `inf`
    #[arg(long, help_heading = HEADING)]
    min_plus: bool,
    /// The system is max-plus, though a title or comment speaks of min-plus
    #[arg(long, conflicts_with = "min_plus", help_heading = HEADING)]
    max_plus: bool,
    /// x(0) in place of the file's own: a list such as 0,1/2,-inf, or a file
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true, help_heading = HEADING)]
    vector: Option<String>,
    /// How decimals are read
    #[arg(long, value_name = "READING", default_value = "auto", help_heading = HEADING)]
    floats: Floats,
    /// Round every decimal to this many places, to remove the noise of floats
    #[arg(long, value_name = "PLACES", help_heading = HEADING)]
    round: Option<u8>,
    /// The decimal mark of a table, where `1,234` leaves it open
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal: Option<DecimalMark>,
    /// The unit of the times that name none, such as min or s; all others are converted to it
    #[arg(long, value_name = "UNIT", value_parser = formats::parse_unit, help_heading = HEADING)]
    unit: Option<TimeUnit>,
    /// Where a table has its node names, if they look like weights
    #[arg(long, value_name = "PLACE", help_heading = HEADING)]
    labels: Option<Labels>,
    /// `--vector`, read once for all files.
    #[arg(skip)]
    parsed_vector: OnceLock<Result<Vector, String>>,
}

impl GraphArgs {
    /// The graph in a file, whose edges need no weights; prints the notes.
    pub(super) fn load(&self, path: &Path) -> Result<Graph, Failure> {
        let graph = read_bytes(path)
            .and_then(|bytes| formats::read_graph(bytes, &self.options()))
            .map_err(|error| failure(path, error))?;
        print_notes(path, &graph.notes);
        Ok(graph)
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.transpose = self.transpose;
        options.separator = self.separator;
        options.columns = self.columns.clone().unwrap_or_default();
        options.sheet = self.sheet.clone();
        options
    }
}

impl InputArgs {
    /// These files and that of `--vector`: what no output may replace.
    pub(super) fn files<'a>(&self, files: impl IntoIterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
        let vector = self.vector.iter().map(PathBuf::from);
        files.into_iter().cloned().chain(vector).collect()
    }

    /// Each instance of a file with where it came from, or why it cannot be used; prints the notes.
    pub(super) fn documents(&self, path: &Path) -> Vec<Input<Document>> {
        let reading = match formats::read_path(announced(path), &self.options()) {
            Ok(reading) => reading,
            Err(error) => return vec![Err(failure(path, error))],
        };
        print_notes(path, &reading.notes);
        let direction = match reading.is_edge_list {
            true => " An edge i → j means that i waits for j.",
            false => "",
        };
        let several = reading.documents.len() > 1;
        let input = |(place, document): (usize, Result<Document, ReadError>)| {
            let mut origin = Origin::file(path.to_string_lossy());
            (origin.place, origin.notation) = (several.then_some(place), reading.notation);
            let mut how = format!("Read as {}.{direction}", reading.description);
            let document = document.map_err(|error| failure(path, error))?;
            let document = self.with_vector(document, reading.notation, &mut how);
            let document = document.map_err(|cause| Failure::new(format!("{origin}: {cause}")))?;
            origin.reading = Some(how);
            Ok((document, origin))
        };
        (1..).zip(reading.documents).map(input).collect()
    }

    /// The instances of a file, if all are good.
    pub(super) fn load(&self, path: &Path) -> Result<Vec<Document>, Failure> {
        self.documents(path)
            .into_iter()
            .map(|input| Ok(input?.0))
            .collect()
    }

    pub(super) fn options(&self) -> ReadOptions {
        let mut options = self.graph.options();
        options.min_plus = self.min_plus;
        options.max_plus = self.max_plus;
        options.floats = self.floats;
        options.round = self.round;
        options.decimal = self.decimal;
        options.labels = self.labels;
        options.unit = self.unit;
        options
    }

    fn with_vector(
        &self,
        mut document: Document,
        notation: Notation,
        reading: &mut String,
    ) -> Result<Document, String> {
        let instance = &document.instance;
        if let Some((vector, assumed)) = self.vector(notation)? {
            let start = vector.ordered(
                instance.node_count(),
                instance.labels(),
                instance.semiring(),
            );
            document.instance = document
                .instance
                .with_start(start.map_err(of_vector)?)
                .map_err(of_vector)?;
            *reading += &assumed;
        }
        Ok(document)
    }

    /// An event graph with the start of `--vector`. What that assumes of the unit is added to `reading`.
    pub(super) fn with_start(
        &self,
        graph: EventGraph,
        reading: &mut String,
    ) -> Result<EventGraph, String> {
        let Some((vector, assumed)) = self.vector(graph.notation())? else {
            return Ok(graph);
        };
        *reading += &assumed;
        let start = vector.ordered(graph.event_count(), graph.labels(), Semiring::MaxPlus);
        graph
            .with_start(start.map_err(of_vector)?)
            .map_err(of_vector)
    }

    /// `--vector` in the unit of a system, and the sentence on that unit if it is assumed.
    fn vector(&self, notation: Notation) -> Result<Option<(Vector, String)>, String> {
        let Some(argument) = &self.vector else {
            return Ok(None);
        };
        let vector = self
            .parsed_vector
            .get_or_init(|| self.read_vector(argument));
        let (vector, assumed) = vector
            .as_ref()
            .map_err(of_vector)?
            .beside(notation)
            .map_err(of_vector)?;
        Ok(Some((
            vector,
            assumed.map_or_else(String::new, |assumed| format!(" {assumed}")),
        )))
    }

    fn read_vector(&self, argument: &str) -> Result<Vector, String> {
        let (path, mut notes) = (Path::new(argument), Vec::new());
        let is_file = argument == "-" || path.exists();
        let vector = match Vector::from_list(argument, &self.options(), &mut notes) {
            Ok(vector) => Ok(vector),
            Err(_) if is_file => read_bytes(path)
                .and_then(|bytes| Vector::from_file(&bytes, &self.options(), &mut notes))
                .map_err(|error| format!("{}: {error}", shown(path))),
            Err(error) if argument.contains([',', ';']) => Err(error.to_string()),
            Err(error) => Err(format!(
                "there is no file of this name, and it is no list of numbers: {}",
                error.cause()
            )),
        };
        print_notes(Path::new("--vector"), &notes);
        vector
    }
}

fn of_vector(cause: impl Display) -> String {
    format!("--vector: {cause}")
}

/// The text of a file in any of the encodings that instances may have.
pub(super) fn read_text(path: &Path) -> Result<String, Failure> {
    let (bytes, mut notes) = (
        read_bytes(path).map_err(|error| failure(path, error))?,
        Vec::new(),
    );
    let text = formats::decode(&bytes, &mut notes).map_err(|error| failure(path, error))?;
    print_notes(path, &notes);
    Ok(text.into_owned())
}

/// The name of a file in messages.
pub(super) fn shown(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        printable(&path.to_string_lossy()).into_owned().into()
    }
}

pub(super) fn failure(path: &Path, cause: impl Display) -> Failure {
    Failure::new(format!("{}: {cause}", shown(path)))
}

pub(super) fn print_notes(path: &Path, notes: &[String]) {
    for text in notes {
        note(format_args!("{}: {text}", shown(path)));
    }
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    formats::read_file(announced(path))
}

/// A path that is about to be read. Whoever would have to type its contents is told so.
pub(super) fn announced(path: &Path) -> &Path {
    if path == Path::new("-") && io::stdin().is_terminal() {
        note("reading standard input; end it with Ctrl-D");
    }
    path
}
