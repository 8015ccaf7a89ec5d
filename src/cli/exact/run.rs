//! Runs `mpx exact` over its files, in parallel, and prints in the order of the input.
//!
//! Files are read, and instances analysed, a batch at a time. Within a batch each has a buffer of
//! its own, so the order of the output cannot depend on the threads, and memory is bounded by the
//! batch. A batch of one needs neither thread nor buffer.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::Args;
use super::tolerant::Tolerant;
use crate::cli::progress::{self, Progress};
use crate::cli::{Exit, Failure, input, output};
use crate::formats::{Document, Target};
use crate::report::{Format, Layout, Origin, Report, Selection, csv, html, many};
use crate::{Analysis, Options, Starts};

/// The most files or instances in a batch, and the most bytes of files.
const BATCH: usize = 512;
const BATCH_BYTES: u64 = 16 << 20;
/// The most instances on one page. A browser would choke on thousands.
const DRAWN: usize = 200;

/// One instance to work on, or why it cannot be used.
type Job = Result<(Origin, Document), Failure>;

type Out = Tolerant<BufWriter<io::Stdout>>;

/// What remains to be told of an instance once its own output is written.
struct Outcome {
    row: Option<many::Row>,
    section: Option<html::Section>,
    disagreements: Vec<String>,
    note: Option<String>,
}

/// What is the same for all instances.
pub(super) struct Plan<'a> {
    pub(super) args: &'a Args,
    /// What goes to standard output.
    pub(super) format: Format,
    pub(super) layout: Layout,
    pub(super) selection: Selection,
    pub(super) starts: Option<Starts>,
    pub(super) options: Options,
    pub(super) page: Option<Target>,
    /// Whether the call has more than one instance.
    pub(super) many: bool,
}

/// Standard output, and what has been gathered for the end.
struct Results {
    out: Out,
    rows: Vec<many::Row>,
    sections: Vec<html::Section>,
    analysed: usize,
    refused: usize,
    exit: Exit,
}

impl Plan<'_> {
    pub(super) fn run(mut self) -> Result<Exit, Failure> {
        let mut results = Results {
            out: Tolerant::new(output::stdout()),
            rows: Vec::new(),
            sections: Vec::new(),
            analysed: 0,
            refused: 0,
            exit: Exit::Done,
        };
        if self.format == Format::Csv {
            csv::write_heading(&mut results.out, &self.selection, self.starts.is_some())?;
        }
        // With the pipe closed, only a page is left to work for.
        let is_wanted = |results: &Results| !results.out.closed || self.page.is_some();
        let mut rest = &self.args.files[..];
        while !rest.is_empty() && is_wanted(&results) {
            let files;
            (files, rest) = rest.split_at(batch_length(rest));
            let subject = match files {
                [file] => input::shown(file).into_owned(),
                _ => format!("{} files, with {} to follow", files.len(), rest.len()),
            };
            let jobs: Vec<Job> = Progress::during(&format!("reading {subject}"), || match files {
                [file] => self.load(file).collect(),
                _ => files
                    .par_iter()
                    .flat_map_iter(|file| self.load(file))
                    .collect(),
            });
            self.many |= jobs.len() > 1;
            let total = (jobs.len() > 1).then_some(jobs.len() as u64);
            let progress = Progress::start(&format!("analysing {subject}"), total);
            let mut jobs = jobs.into_iter();
            while jobs.len() > 0 && is_wanted(&results) {
                self.work(jobs.by_ref().take(BATCH).collect(), &mut results, &progress)?;
            }
        }
        self.finish(results)
    }

    fn load(&self, path: &Path) -> impl Iterator<Item = Job> + use<> {
        let loaded = self.args.input.read(path);
        let mut origin = Origin::file(path.to_string_lossy());
        let direction = match loaded.is_edge_list {
            true => " An edge i → j means that i waits for j.",
            false => "",
        };
        origin.reading = Some(format!("Read as {}.{direction}", loaded.description));
        let several = loaded.documents.len() > 1;
        (1..).zip(loaded.documents).map(move |(place, document)| {
            let place = several.then_some(place);
            Ok((
                Origin {
                    place,
                    ..origin.clone()
                },
                document?,
            ))
        })
    }

    fn work(
        &self,
        mut jobs: Vec<Job>,
        results: &mut Results,
        progress: &Progress,
    ) -> io::Result<()> {
        let drawn = if self.args.html.is_some() { DRAWN } else { 0 };
        let room = drawn.saturating_sub(results.analysed);
        let (format, layout, many) = (self.format, &self.layout, self.many);
        let mut written = Ok(());
        let outcomes = if jobs.len() == 1 {
            let print = |report: &Report<'_>| {
                written = results.print(|out| report.write_own_part(out, format, layout, many));
            };
            vec![self.analyse(jobs.remove(0), room > 0, print)]
        } else {
            let work = |(index, job)| {
                let mut buffer = Vec::new();
                let print = |report: &Report<'_>| {
                    let written = report.write_own_part(&mut buffer, format, layout, many);
                    written.expect("a vector takes every write");
                };
                let outcome = self.analyse(job, index < room, print);
                progress.inc(1);
                (buffer, outcome)
            };
            let jobs = jobs.into_par_iter().enumerate().with_max_len(4);
            let (buffers, outcomes): (Vec<_>, Vec<_>) = jobs.map(work).unzip();
            written = results.print(|out| buffers.iter().try_for_each(|text| out.write_all(text)));
            outcomes
        };
        outcomes
            .into_iter()
            .for_each(|outcome| self.record(outcome, results));
        written
    }

    fn analyse(
        &self,
        job: Job,
        draw: bool,
        print: impl FnOnce(&Report<'_>),
    ) -> Result<Outcome, Failure> {
        let (origin, document) = job?;
        let failed = |error| Failure::new(format!("{origin}: {error}"));
        let analysis = Analysis::new(&document.instance, &self.options).map_err(failed)?;
        let mut report = Report::new(&analysis, &self.selection);
        if let Some(starts) = &self.starts {
            report = report.with_starts(starts).map_err(failed)?;
        }
        report = report.with_origin(origin);
        if let Some(expect) = &document.expect {
            report = report.with_expect(expect);
        }
        print(&report);
        let about = |text: &str| format!("{}: {text}", report.origin);
        let has_no_row = self.format == Format::Csv && report.is_acyclic();
        Ok(Outcome {
            row: (self.format == Format::Text && self.many).then(|| many::Row::of(&report)),
            section: draw.then(|| html::section(&report)),
            disagreements: report
                .disagreements()
                .iter()
                .map(|text| about(text))
                .collect(),
            note: has_no_row
                .then(|| about("the graph has no cycle, so it has no component and no row")),
        })
    }

    fn record(&self, outcome: Result<Outcome, Failure>, results: &mut Results) {
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(failure) => {
                output::report_error(&failure);
                (results.refused, results.exit) = (results.refused + 1, Exit::BadInput);
                return;
            }
        };
        results.analysed += 1;
        results.rows.extend(outcome.row);
        results.sections.extend(outcome.section);
        outcome.note.into_iter().for_each(output::note);
        for disagreement in outcome.disagreements {
            results.exit = results.exit.max(Exit::Disagreed);
            // The text report says it too, and a terminal need not show it twice.
            if self.format != Format::Text || !io::stdout().is_terminal() {
                output::report_error(&Failure::Message(disagreement));
            }
        }
    }

    fn finish(&self, mut results: Results) -> Result<Exit, Failure> {
        let out = &mut results.out;
        if !results.rows.is_empty() {
            many::write(
                out,
                &self.selection,
                &results.rows,
                results.refused,
                &self.layout,
            )?;
        }
        out.flush()?;
        if let (drawn @ 1.., analysed) = (results.sections.len(), results.analysed) {
            let mut intro = String::new();
            if drawn < analysed {
                intro = format!("The page shows the first {drawn} of {analysed} instances.");
                output::note(&intro);
            }
            let page = html::document(many::TITLE, &intro, &results.sections);
            match &self.page {
                Some(target) => target.write(page).map_err(Failure::new)?,
                None => out.write_all(page.as_bytes()).and_then(|()| out.flush())?,
            }
        }
        Ok(results.exit)
    }
}

impl Results {
    /// Writes and flushes with the progress bar out of the way.
    fn print(&mut self, write: impl FnOnce(&mut Out) -> io::Result<()>) -> io::Result<()> {
        progress::hidden_during(|| write(&mut self.out).and_then(|()| self.out.flush()))
    }
}

/// How many of these files to read together: at least one.
fn batch_length(files: &[PathBuf]) -> usize {
    let mut bytes = 0;
    let fits = |path: &&PathBuf| {
        // A pipe has no size, and may be the same as the next one: it is read alone.
        let file = path.metadata().ok().filter(|file| file.is_file());
        bytes += file.map_or(BATCH_BYTES, |file| file.len());
        bytes < BATCH_BYTES
    };
    files.iter().take(BATCH).take_while(fits).count().max(1)
}
