//! What `simulate`, `power`, `star`, `cycles` and `walk` share: one answer for each instance of a
//! file, as text or as a line of JSON that is written while it is computed.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::input::{InputArgs, shown};
pub(super) use super::output::terminal_layout;
use super::output::{printable, report_error, stdout};
use super::{Exit, Failure};
use crate::report::Layout;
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
    /// Answers for each instance. One that fails is reported, and the others still run.
    pub(super) fn for_each(
        &self,
        answer: impl Fn(&Instance, &mut Printer<'_>) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let documents = self.input.load_each(&self.file);
        let (several, mut exit) = (documents.len() > 1, Exit::Done);
        let mut printer = Printer::new(&self.file, self.json);
        for (number, document) in (1..).zip(documents) {
            let outcome = document.and_then(|document| {
                let (instance, mut place) = (&document.instance, shown(&self.file).into_owned());
                if several {
                    place += &format!(": instance {number}");
                }
                if several && !self.json && number > 1 {
                    writeln!(printer.out)?;
                }
                if several && !self.json && !self.untitled {
                    let title =
                        format!("instance {number} {}", instance.name().unwrap_or_default());
                    writeln!(printer.out, "{}", printable(title.trim_end()))?;
                }
                answer(instance, &mut printer).map_err(|failure| match failure {
                    Failure::Message(cause) => Failure::new(format!("{place}: {cause}")),
                    other => other,
                })
            });
            printer.out.flush()?;
            match outcome {
                Ok(()) => {}
                Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
                Err(failure) => {
                    report_error(&failure);
                    exit = Exit::BadInput;
                }
            }
        }
        Ok(exit)
    }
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

impl<'a, T> Headed<'a, T> {
    fn new(instance: &'a Instance, file: &'a str, result: T) -> Self {
        Headed {
            schema: 1,
            name: instance.name(),
            file,
            nodes: instance.node_count(),
            semiring: instance.semiring(),
            labels: instance.labels(),
            result,
        }
    }
}

/// Standard output, for the results on one file.
pub(super) struct Printer<'a> {
    file: &'a Path,
    json: bool,
    out: BufWriter<io::Stdout>,
}

impl Printer<'_> {
    pub(super) fn new(file: &Path, json: bool) -> Printer<'_> {
        let out = stdout();
        Printer { file, json, out }
    }

    /// Prints a result as JSON, after the fields that name its instance, or else as `text` does.
    pub(super) fn print(
        &mut self,
        instance: &Instance,
        result: impl Serialize,
        text: impl FnOnce(&mut BufWriter<io::Stdout>, &Layout) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let file = self.file.to_string_lossy();
        match self.json {
            true => json::write_line(&mut self.out, &Headed::new(instance, &file, result))?,
            false => text(&mut self.out, &terminal_layout(false))?,
        }
        Ok(self.out.flush()?)
    }
}
