//! What `simulate`, `power`, `star`, `csr`, `cycles` and `walk` share: one answer for each instance of
//! a file, as text or as a line of JSON that is written while it is computed.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::input::InputArgs;
use super::printer::{Printer, Sink};
use super::{Exit, Failure};
use crate::report::{Format, Layout, printable};
use crate::{Instance, Semiring, json};

#[derive(clap::Args)]
pub(super) struct Batch {
    /// The instances, in any format that `mpx exact` reads; - is standard input
    file: PathBuf,
    /// Print one line of JSON for each instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
    /// Whether the text is data, which no title may interrupt.
    #[arg(skip)]
    pub(super) untitled: bool,
}

impl Batch {
    pub(super) fn for_each(
        &self,
        answer: impl Fn(&Instance, &mut Answer<'_>) -> Result<(), Failure> + Sync,
    ) -> Result<Exit, Failure> {
        let mut printer = Answer::printer(self.json);
        let (files, load) = ([self.file.clone()], |path: &Path| {
            self.input.documents(path)
        });
        printer.for_each(&files, load, |document, origin, printer| {
            let (instance, file) = (&document.instance, &self.file);
            if let (Some(number), false) = (origin.place, self.json) {
                let title = format!("instance {number} {}", instance.name().unwrap_or_default());
                printer.write(|out, _| {
                    write!(out, "{}", if number > 1 { "\n" } else { "" })?;
                    match self.untitled {
                        true => Ok(()),
                        false => writeln!(out, "{}", printable(title.trim_end())),
                    }
                });
            }
            answer(
                instance,
                &mut Answer {
                    instance,
                    file,
                    printer,
                },
            )
        });
        printer.finish()
    }
}

/// Where the result on one instance goes.
pub(super) struct Answer<'a> {
    pub(super) instance: &'a Instance,
    pub(super) file: &'a Path,
    pub(super) printer: &'a mut Printer,
}

/// The fields that name an instance, followed by those of a result.
#[derive(Serialize)]
struct Headed<'a, T> {
    schema: u32,
    name: Option<&'a str>,
    file: &'a str,
    nodes: usize,
    semiring: Semiring,
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<&'a [String]>,
    #[serde(flatten)]
    result: T,
}

impl Answer<'_> {
    pub(super) fn printer(json: bool) -> Printer {
        Printer::new(if json { Format::Json } else { Format::Text }, false)
    }

    /// Prints a result as JSON, after the fields that name its instance, or else as `text` does.
    pub(super) fn print(
        &mut self,
        result: impl Serialize,
        text: impl FnOnce(&mut BufWriter<Sink>, &Layout) -> io::Result<()>,
    ) {
        let headed = Headed {
            schema: 1,
            name: self.instance.name(),
            file: &self.file.to_string_lossy(),
            nodes: self.instance.node_count(),
            semiring: self.instance.semiring(),
            labels: self.instance.labels(),
            result,
        };
        match self.printer.format {
            Format::Json => self.printer.write(|out, _| json::write_line(out, &headed)),
            _ => self.printer.write(text),
        }
    }
}
