//! The one loop over the inputs of a command, and the flags that say what it prints.
//!
//! An input that fails is reported, and the others still run. Inputs that are answered side by side
//! each write to a buffer of their own, so the order of the output cannot depend on the threads, and
//! memory is bounded by the batch. One that is answered alone writes as it computes.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::input::shown;
use super::output::{note, report_error, terminal_layout};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::formats::{FileKind, Target};
use crate::report::{Format, Layout, Only, Origin, Reportable, Series};

/// The most bytes of files that are read together.
const BATCH_BYTES: u64 = 16 << 20;

// The flags of every command that prints a `Reportable`. Other formats join the group `print`.
// (A doc comment would become a command's help.)
#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// Compute only these fields
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub(super) only: Vec<String>,
    /// Print everything, and cut no list
    #[arg(long, short, help_heading = "Output")]
    pub(super) verbose: bool,
    /// Print one line of JSON for each input
    #[arg(long, group = "print", help_heading = "Output")]
    json: bool,
    /// Print CSV
    #[arg(long, group = "print", help_heading = "Output")]
    csv: bool,
    /// Also write a self-contained page of pictures; `-` prints it in place of the report
    #[arg(long, value_name = "OUT", help_heading = "Output")]
    pub(super) html: Option<PathBuf>,
}

/// Lists the fields in the help of `--only`: `#[command(mut_arg("only", list_fields::<R>))]`.
pub(super) fn list_fields<R: Reportable>(flag: clap::Arg) -> clap::Arg {
    flag.help(format!(
        "Compute only these: {}",
        R::field_names().join(", ")
    ))
}

impl OutputArgs {
    pub(super) fn only<R: Reportable>(&self) -> Result<Only, Failure> {
        match self.only.is_empty() {
            true => Ok(Only::default()),
            false => R::only(&self.only).map_err(|error| Failure::new(format!("--only: {error}"))),
        }
    }

    /// `formats` are the command's own flags for a format. No page may replace one of the `inputs`.
    pub(super) fn printer(
        &self,
        formats: &[(bool, Format)],
        inputs: &[PathBuf],
    ) -> Result<Printer, Failure> {
        let usual = [(self.json, Format::Json), (self.csv, Format::Csv)];
        let given = usual
            .iter()
            .chain(formats)
            .find(|flag| flag.0)
            .map(|flag| flag.1);
        let mut printer = match (given, self.html.as_deref()) {
            (None, Some(page)) if page == Path::new("-") => {
                return Ok(Printer::new(Format::Html, self.verbose));
            }
            (Some(_), Some(page)) if page == Path::new("-") => {
                return Err(Failure::new(
                    "--html - needs standard output for itself; give it a file name",
                ));
            }
            _ => Printer::new(given.unwrap_or(Format::Text), self.verbose),
        };
        if let Some(page) = &self.html {
            printer.page = Some(
                crate::cli::output::target(page, FileKind::Html, inputs).map_err(Failure::new)?,
            );
            printer.series = printer.series.with_page();
        }
        Ok(printer)
    }
}

/// One input with where it came from, or why it cannot be used.
pub(super) type Input<I> = Result<(I, Origin), Failure>;

/// The output, the messages and the exit status of a command.
pub(super) struct Printer {
    pub(super) format: Format,
    pub(super) layout: Layout,
    /// Whether the call has more than one input, and how many were refused.
    pub(super) is_many: bool,
    pub(super) refused: usize,
    /// The most inputs that are answered side by side.
    pub(super) side_by_side: usize,
    out: BufWriter<Sink>,
    series: Series,
    page: Option<Target>,
    /// What is to go to standard error once the answer is out.
    messages: Vec<Message>,
    exit: Exit,
    /// Why the output ended early.
    fault: Option<io::Error>,
}

enum Message {
    Note(String),
    Error(Failure),
}

pub(super) enum Sink {
    /// With the progress bar, which gives way to the first output.
    Stdout(Option<Progress>),
    Buffer(Vec<u8>),
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Sink::Buffer(buffer) => buffer.write(bytes),
            Sink::Stdout(progress) => {
                *progress = None;
                io::stdout().write(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Sink::Buffer(_) => Ok(()),
            Sink::Stdout(_) => io::stdout().flush(),
        }
    }
}

impl Printer {
    pub(super) fn new(format: Format, verbose: bool) -> Printer {
        let layout = terminal_layout(verbose);
        let out = BufWriter::with_capacity(1 << 16, Sink::Stdout(None));
        Printer::to(out, Series::new(format, &layout), format, layout)
    }

    fn to(out: BufWriter<Sink>, series: Series, format: Format, layout: Layout) -> Printer {
        Printer {
            format,
            layout,
            is_many: false,
            refused: 0,
            side_by_side: 1,
            out,
            series,
            page: None,
            messages: Vec::new(),
            exit: Exit::Done,
            fault: None,
        }
    }

    /// Prints a report in the chosen format, adds it to the page, and takes its exit status.
    pub(super) fn print(&mut self, report: &impl Reportable) {
        let written = self.series.write(&mut self.out, report);
        self.fault = self.fault.take().or(written.err());
        if report.has_failed() {
            self.fail();
        }
    }

    /// The same, but prints nothing.
    pub(super) fn draw(&mut self, report: &impl Reportable) {
        self.series.draw(report);
        if report.has_failed() {
            self.fail();
        }
    }

    /// Prints anything else.
    pub(super) fn write(
        &mut self,
        write: impl FnOnce(&mut BufWriter<Sink>, &Layout) -> io::Result<()>,
    ) {
        if self.fault.is_none() {
            self.fault = write(&mut self.out, &self.layout).err();
        }
    }

    /// Makes the exit status at least 1.
    pub(super) fn fail(&mut self) {
        self.exit = self.exit.max(Exit::Disagreed);
    }

    /// The same, with a reason on standard error.
    pub(super) fn fail_with(&mut self, reason: String) {
        self.messages.push(Message::Error(Failure::Message(reason)));
        self.fail();
    }

    /// Says how far the answer has come, beside the progress bar.
    pub(super) fn show_progress(&self, message: &str) {
        if let Sink::Stdout(Some(progress)) = self.out.get_ref() {
            progress.set_message(message);
        }
    }

    pub(super) fn note(&mut self, text: String) {
        self.messages.push(Message::Note(text));
    }

    /// Answers for each input of each file, in their order, and gives what the answers return. An
    /// error of `answer` is reported after the name of its input.
    pub(super) fn for_each<I: Send, T: Send>(
        &mut self,
        files: &[PathBuf],
        load: impl Fn(&Path) -> Vec<Input<I>> + Sync,
        answer: impl Fn(I, Origin, &mut Printer) -> Result<T, Failure> + Sync,
    ) -> Vec<T> {
        let (mut results, mut rest) = (Vec::new(), files);
        while !rest.is_empty() && self.is_wanted() {
            let batch;
            (batch, rest) = rest.split_at(batch_length(rest, self.side_by_side));
            let subject = match batch {
                [file] => shown(file).into_owned(),
                _ => format!("{} files, with {} to follow", batch.len(), rest.len()),
            };
            self.close_progress();
            let inputs = Progress::during(&format!("reading {subject}"), || match batch {
                [file] => load(file),
                _ => batch.par_iter().flat_map_iter(|file| load(file)).collect(),
            });
            self.is_many |= files.len() > 1 || inputs.len() > 1;
            let (total, mut inputs) = (inputs.len() as u64, inputs.into_iter());
            while inputs.len() > 0 && self.is_wanted() {
                let Sink::Stdout(progress) = self.out.get_mut() else {
                    break;
                };
                let start = || {
                    Progress::start(
                        &format!("analysing {subject}"),
                        (total > 1).then_some(total),
                    )
                };
                let bar = indicatif::ProgressBar::clone(progress.get_or_insert_with(start));
                bar.set_position(total - inputs.len() as u64);
                let mut group = Vec::from_iter(inputs.by_ref().take(self.side_by_side));
                if group.len() == 1 {
                    results.extend(self.answer(group.remove(0), &answer));
                    self.tell();
                    continue;
                }
                let (series, format, layout, is_many) =
                    (&self.series, self.format, &self.layout, self.is_many);
                let aside = |(ahead, input)| {
                    let out = BufWriter::with_capacity(1 << 10, Sink::Buffer(Vec::new()));
                    let mut fork = Printer::to(out, series.fork(ahead), format, layout.clone());
                    fork.is_many = is_many;
                    let result = fork.answer(input, &answer);
                    bar.inc(1);
                    (fork, result)
                };
                let answers: Vec<_> = group
                    .into_par_iter()
                    .enumerate()
                    .with_max_len(4)
                    .map(aside)
                    .collect();
                for (fork, result) in answers {
                    self.join(fork);
                    results.extend(result);
                }
                self.tell();
            }
        }
        results
    }

    /// With the pipe closed, only a page is left to work for.
    fn is_wanted(&self) -> bool {
        self.fault.is_none() || self.page.is_some()
    }

    fn answer<I, T>(
        &mut self,
        input: Input<I>,
        answer: impl Fn(I, Origin, &mut Printer) -> Result<T, Failure>,
    ) -> Option<T> {
        let result = input.and_then(|(input, origin)| {
            answer(input, origin.clone(), self).map_err(|failure| failure.about(&origin))
        });
        let refuse = |failure| {
            (self.refused, self.exit) = (self.refused + 1, Exit::BadInput);
            self.messages.push(Message::Error(failure));
        };
        result.map_err(refuse).ok()
    }

    fn join(&mut self, fork: Printer) {
        if let Ok(Sink::Buffer(written)) = fork.out.into_inner() {
            let written = self.series.join(&mut self.out, fork.series, &written);
            self.fault = self.fault.take().or(fork.fault).or(written.err());
        }
        (self.refused, self.exit) = (self.refused + fork.refused, self.exit.max(fork.exit));
        self.messages.extend(fork.messages);
    }

    /// Sends off what has been printed, and then the messages about it.
    fn tell(&mut self) {
        self.write(|out, _| out.flush());
        for message in self.messages.drain(..) {
            match message {
                Message::Note(text) => note(text),
                Message::Error(failure) => report_error(&failure),
            }
        }
    }

    fn close_progress(&mut self) {
        *self.out.get_mut() = Sink::Stdout(None);
    }

    /// Writes the page, and gives the exit status. A closed pipe costs neither.
    pub(super) fn finish(mut self) -> Result<Exit, Failure> {
        self.close_progress();
        let written = self.series.finish(&mut self.out);
        self.fault = self.fault.take().or(written.err());
        self.messages
            .extend(self.series.left_off_the_page().map(Message::Note));
        self.tell();
        if let Some((target, page)) = self
            .page
            .and_then(|target| Some((target, self.series.page()?)))
        {
            target.write(page).map_err(Failure::new)?;
        }
        match self.fault.map(Failure::from) {
            None | Some(Failure::ClosedPipe) => Ok(self.exit),
            Some(failure) => Err(failure),
        }
    }
}

/// How many of these files to read together: at least one, and at most `most`.
fn batch_length(files: &[PathBuf], most: usize) -> usize {
    let mut bytes = 0;
    let fits = |path: &&PathBuf| {
        // A pipe has no size, and may be the same as the next one: it is read alone.
        let file = path.metadata().ok().filter(|file| file.is_file());
        bytes += file.map_or(BATCH_BYTES, |file| file.len());
        bytes < BATCH_BYTES
    };
    files.iter().take(most).take_while(fits).count().max(1)
}
