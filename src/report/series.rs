//! The formats of a report, and the one place that tells them apart.

use std::io::{self, Write};

use super::declared::{self, Datum, Declared, Only, Rows, integer, object, text};
use super::html::{self, Section};
use super::terminal::Layout;
use crate::Error;

/// The most reports on one page. A browser would choke on thousands.
const DRAWN: usize = 200;

/// A form in which a report can be written. `docs/output.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people.
    Text,
    /// One line for each instance.
    Json,
    /// A heading, and one row for each component, event or the like.
    Csv,
    /// A self-contained page of pictures.
    Html,
    /// The graph for Graphviz, with its critical part marked.
    Dot,
    /// The matrix and the table of bounds, to `\input` into a paper.
    Latex,
    /// The graph as a TikZ picture, with its critical part marked.
    Tikz,
}

/// What every report of an analysis can do. Only the reports of mpx have this trait.
#[expect(private_bounds, reason = "it seals the trait")]
pub trait Reportable: Declared {
    /// The names that [`only`](Self::only) takes.
    fn field_names() -> Vec<&'static str> {
        Self::nameable()
    }

    /// Just these fields, and those that are always there.
    ///
    /// # Errors
    /// If a name is unknown. The message has the nearest one that is known.
    fn only(names: impl IntoIterator<Item: AsRef<str>>) -> Result<Only, Error> {
        let advice = format!("The fields are {}", Self::nameable().join(", "));
        Only::among(&Self::spellings(), names, &advice)
    }

    /// The field with this name, whether it is selected or not. It is null if it lacks its flag.
    fn field(&self, name: &str) -> Option<Datum<'_>> {
        let field = Self::fields()
            .into_iter()
            .find(|field| field.name == name)?;
        let get = field.get.filter(|_| (field.is_given)(self));
        Some(get.and_then(|get| get(self)).unwrap_or_default())
    }

    /// All that the JSON has.
    fn data(&self) -> Datum<'_> {
        let [name, file] =
            [self.name(), self.origin().file.as_deref()].map(|name| name.map_or(Datum::Null, text));
        let fields = self
            .present()
            .filter_map(|field| Some((field.name, field.get?(self).unwrap_or_default())));
        let heading = [("schema", integer(1)), ("name", name), ("file", file)];
        object(heading.into_iter().chain(fields))
    }

    /// The table of a field or of a kind of row, such as `event`; without a name, that of the CSV.
    fn table(&self, name: Option<&str>) -> Option<Rows<'_>> {
        match name {
            Some(name) => declared::named_rows(self, name),
            None => Some(declared::csv_rows(self)),
        }
    }

    /// Whether the command exits with 1, as for a deadlock.
    fn has_failed(&self) -> bool {
        self.is_failure()
    }

    /// Writes what the command prints for this input alone.
    ///
    /// # Errors
    /// Those of `out`, or [`io::ErrorKind::Unsupported`] if the report has no such form.
    fn write(&self, out: &mut impl Write, format: Format, layout: &Layout) -> io::Result<()> {
        let mut series = Series::new(format, layout);
        series.write(out, self)?;
        series.finish(out)
    }

    /// The same as a string, in the default layout.
    ///
    /// # Errors
    /// [`io::ErrorKind::Unsupported`] if the report has no such form.
    fn render(&self, format: Format) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.write(&mut bytes, format, &Layout::default())?;
        String::from_utf8(bytes).map_err(io::Error::other)
    }
}

impl<R: Declared> Reportable for R {}

/// Writes the reports of one call, one after the other: under one CSV heading, or on one page.
pub struct Series {
    format: Format,
    layout: Layout,
    /// The number of reports so far, and whether any of them was written.
    count: usize,
    has_written: bool,
    /// The last CSV heading that was written.
    heading: String,
    /// The title and the sections of the page, and the most sections that it takes.
    title: &'static str,
    sections: Vec<Section>,
    room: usize,
}

impl Series {
    /// A series with no report yet.
    pub fn new(format: Format, layout: &Layout) -> Series {
        Series {
            format,
            layout: layout.clone(),
            count: 0,
            has_written: false,
            heading: String::new(),
            title: "",
            sections: Vec::new(),
            room: if format == Format::Html { DRAWN } else { 0 },
        }
    }

    /// Also gathers a [`page`](Self::page), whatever the format.
    #[must_use]
    pub fn with_page(self) -> Series {
        Series {
            room: DRAWN,
            ..self
        }
    }

    /// Puts the next report on the page, if there is one, and writes nothing.
    pub fn draw<R: Reportable>(&mut self, report: &R) {
        self.count += 1;
        if self.sections.len() < self.room {
            self.title = R::TITLE;
            self.sections.push(declared::section(report));
        }
    }

    /// Writes the next report, and puts it on the page.
    ///
    /// # Errors
    /// Those of `out`, or [`io::ErrorKind::Unsupported`] if the report has no such form.
    pub fn write<R: Reportable>(&mut self, out: &mut impl Write, report: &R) -> io::Result<()> {
        self.draw(report);
        self.separate(out, true)?;
        let format = self.format;
        let unsupported = || {
            let cause = format!("this report has no form in {format:?}");
            io::Error::new(io::ErrorKind::Unsupported, cause)
        };
        let network = || report.network().ok_or_else(unsupported);
        match format {
            Format::Text => {
                declared::write_text(&mut self.layout.styled(out), report, self.layout.verbose)
            }
            Format::Json => crate::json::write_line(out, report),
            Format::Csv => {
                let rows = declared::csv_rows(report);
                let heading = rows.csv_heading();
                if rows.stands_alone || heading != self.heading {
                    out.write_all(heading.as_bytes())?;
                }
                self.heading = heading;
                rows.write_csv(out, &|node| report.label(node))
            }
            Format::Html => Ok(()),
            Format::Dot => network()?.write_dot(out, &report.drawing_title()),
            Format::Tikz => network()?.write_tikz(out, &report.drawing_title()),
            Format::Latex => {
                (report.write_latex(out, self.layout.verbose)).ok_or_else(unsupported)?
            }
        }
    }

    /// Writes the empty line that comes between two texts, if one `follows`.
    fn separate(&mut self, out: &mut impl Write, follows: bool) -> io::Result<()> {
        let is_between = self.has_written && follows && self.format == Format::Text;
        self.has_written |= follows;
        out.write_all(if is_between { b"\n" } else { b"" })
    }

    /// A series in which another thread can write the report that is `ahead` places from the next.
    pub fn fork(&self, ahead: usize) -> Series {
        Series {
            room: self.room.saturating_sub(self.sections.len() + ahead),
            ..Series::new(self.format, &self.layout)
        }
    }

    /// Takes in a fork, and passes on what it has `written`.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn join(&mut self, out: &mut impl Write, fork: Series, written: &[u8]) -> io::Result<()> {
        if !fork.sections.is_empty() {
            self.title = fork.title;
            self.sections.extend(fork.sections);
        }
        self.count += fork.count;
        self.separate(out, fork.has_written)?;
        let rest = written.strip_prefix(self.heading.as_bytes());
        if !fork.heading.is_empty() {
            self.heading = fork.heading;
        }
        out.write_all(rest.unwrap_or(written))
    }

    /// A sentence on what the page leaves out, if anything.
    pub fn left_off_the_page(&self) -> Option<String> {
        let (drawn, count) = (self.sections.len(), self.count);
        (0 < drawn && drawn < count)
            .then(|| format!("The page shows the first {drawn} of {count} instances."))
    }

    /// The page of the reports so far, if there is one.
    pub fn page(&self) -> Option<String> {
        let intro = self.left_off_the_page().unwrap_or_default();
        (!self.sections.is_empty()).then(|| html::document(self.title, &intro, &self.sections))
    }

    /// Writes what must wait for the last report, which is the page if that is the format.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn finish(&self, out: &mut impl Write) -> io::Result<()> {
        let page = (self.format == Format::Html).then(|| self.page()).flatten();
        out.write_all(page.unwrap_or_default().as_bytes())
    }
}
