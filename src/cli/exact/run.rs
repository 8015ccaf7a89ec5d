//! Runs `mpx exact` over its files, in parallel, and prints in the order of the input.
//!
//! Files are read, and instances analysed, a batch at a time. Within a batch each has a buffer of
//! its own, so the order of the output cannot depend on the threads, and memory is bounded by the
//! batch. A batch of one needs neither thread nor buffer.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use rayon::prelude::*;

use super::tolerant::Tolerant;
use super::{Args, Print, write_page};
use crate::Options;
use crate::cli::progress::{self, Progress};
use crate::cli::{Exit, Failure, output};
use crate::formats::Document;
use crate::report::{Findings, Origin, Selection, batch, csv, dot, html, json, latex, text};

/// The most files or instances in a batch, and the most bytes of files.
const BATCH: usize = 512;
const BATCH_BYTES: u64 = 16 << 20;
/// The most instances on one page. A browser would choke on thousands.
const DRAWN: usize = 200;

/// One instance to work on.
struct Job {
    file: usize,
    place: Option<usize>,
    document: Document,
}

/// What remains to be told of an instance once its own output is written.
#[derive(Default)]
struct Outcome {
    row: Option<batch::Row>,
    section: Option<html::Section>,
    disagreements: Vec<String>,
    note: Option<String>,
}

/// What is the same for all instances.
struct Plan<'a> {
    args: &'a Args,
    print: Print,
    selection: &'a Selection,
    options: &'a Options,
    names: Vec<String>,
    /// Whether the call has more than one instance.
    many: bool,
}

/// Standard output, and what has been gathered for the end.
struct Results<W> {
    out: Tolerant<W>,
    rows: Vec<batch::Row>,
    sections: Vec<html::Section>,
    analysed: usize,
    refused: usize,
    exit: Exit,
}

pub(super) fn all(
    args: &Args,
    print: Print,
    selection: &Selection,
    options: &Options,
) -> Result<Exit, Failure> {
    let names = args
        .files
        .iter()
        .map(|path| path.to_string_lossy().into_owned())
        .collect();
    let plan = Plan {
        args,
        print,
        selection,
        options,
        names,
        many: args.files.len() > 1,
    };
    match print {
        Print::Text => plan.run(output::styled_stdout()),
        _ => plan.run(output::stdout()),
    }
}

impl Plan<'_> {
    fn run(mut self, out: impl Write) -> Result<Exit, Failure> {
        let out = Tolerant { out, closed: false };
        let mut results = Results {
            out,
            rows: Vec::new(),
            sections: Vec::new(),
            analysed: 0,
            refused: 0,
            exit: Exit::Done,
        };
        if self.print == Print::Csv {
            csv::write_heading(&mut results.out, self.selection)?;
        }
        let files = &self.args.files;
        let mut next = 0;
        while next < files.len() && self.is_wanted(&results) {
            let end = next + batch_length(&files[next..]);
            let jobs = {
                let _progress = Progress::start(
                    &format!("reading {}", output::printable(&self.names[next])),
                    None,
                );
                self.load(next..end)
            };
            self.many |= jobs.len() > 1;
            let message = match end - next {
                1 => format!("analysing {}", output::printable(&self.names[next])),
                _ => format!("analysing files {} to {end} of {}", next + 1, files.len()),
            };
            let progress = Progress::start(&message, (jobs.len() > 1).then_some(jobs.len() as u64));
            let mut jobs = jobs.into_iter();
            while jobs.len() > 0 && self.is_wanted(&results) {
                self.work(jobs.by_ref().take(BATCH).collect(), &mut results, &progress)?;
            }
            next = end;
        }
        self.finish(results)
    }

    /// Whether anyone is left to see more results.
    fn is_wanted<W>(&self, results: &Results<W>) -> bool {
        !results.out.closed || self.args.html.is_some()
    }

    fn load(&self, files: std::ops::Range<usize>) -> Vec<Result<Job, Failure>> {
        let load = |file: usize| {
            let documents = self.args.input.load_each(&self.args.files[file]);
            let several = documents.len() > 1;
            let job = move |(place, document): (usize, Result<Document, Failure>)| {
                Ok(Job {
                    file,
                    place: several.then_some(place),
                    document: document?,
                })
            };
            (1..).zip(documents).map(job)
        };
        match files.len() {
            1 => load(files.start).collect(),
            _ => files.into_par_iter().flat_map_iter(load).collect(),
        }
    }

    fn work(
        &self,
        jobs: Vec<Result<Job, Failure>>,
        results: &mut Results<impl Write>,
        progress: &Progress,
    ) -> Result<(), Failure> {
        let room = if self.args.html.is_some() {
            DRAWN.saturating_sub(results.analysed)
        } else {
            0
        };
        if let [Ok(job)] = &jobs[..] {
            let outcome = match self.analyse(job) {
                Ok(findings) => {
                    let outcome = self.outcome(&findings, room > 0);
                    results.print(|out| self.write(out, &findings))?;
                    Ok(outcome)
                }
                Err(failure) => Err(failure),
            };
            progress.inc(1);
            self.record(outcome, results);
            return Ok(());
        }
        let work = |(index, job): (usize, Result<Job, Failure>)| {
            let mut buffer = Vec::with_capacity(if self.print == Print::Json {
                6 << 10
            } else {
                0
            });
            let outcome = job.and_then(|job| {
                let findings = self.analyse(&job)?;
                self.write(&mut buffer, &findings)?;
                Ok(self.outcome(&findings, index < room))
            });
            progress.inc(1);
            (buffer, outcome)
        };
        let (buffers, outcomes): (Vec<_>, Vec<_>) = jobs
            .into_par_iter()
            .enumerate()
            .with_max_len(4)
            .map(work)
            .unzip();
        results.print(|out| buffers.iter().try_for_each(|buffer| out.write_all(buffer)))?;
        outcomes
            .into_iter()
            .for_each(|outcome| self.record(outcome, results));
        Ok(())
    }

    fn analyse<'a>(&'a self, job: &'a Job) -> Result<Findings<'a>, Failure> {
        let document = &job.document;
        let origin = Origin {
            file: Some(&self.names[job.file]),
            place: job.place,
        };
        Findings::new(
            &document.instance,
            document.expect.as_ref(),
            origin,
            self.selection,
            self.options,
        )
        .map_err(|error| Failure::new(format!("{origin}: {error}")))
    }

    fn write(&self, out: &mut impl Write, findings: &Findings<'_>) -> io::Result<()> {
        match self.print {
            Print::Text if !self.many => text::write(out, findings, self.args.verbose),
            Print::Text if self.args.verbose => {
                text::write(out, findings, true).and_then(|()| writeln!(out))
            }
            Print::Text | Print::Html => Ok(()),
            Print::Json => json::write(out, findings),
            Print::Csv => csv::write(out, findings),
            Print::Dot => dot::write(out, findings),
            Print::Latex => latex::write(out, findings, self.args.verbose),
        }
    }

    fn outcome(&self, findings: &Findings<'_>, draw: bool) -> Outcome {
        let origin = findings.origin();
        Outcome {
            row: (self.print == Print::Text && self.many).then(|| batch::Row::of(findings)),
            section: draw.then(|| html::section(findings)),
            disagreements: findings
                .disagreements()
                .iter()
                .map(|text| format!("{origin}: {text}"))
                .collect(),
            note: (self.print == Print::Csv && findings.is_acyclic()).then(|| {
                format!("{origin}: the graph has no cycle, so it has no component and no row")
            }),
        }
    }

    fn record(&self, outcome: Result<Outcome, Failure>, results: &mut Results<impl Write>) {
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
            if self.print != Print::Text || !io::stdout().is_terminal() {
                output::report_error(&Failure::Message(disagreement));
            }
        }
    }

    fn finish(&self, mut results: Results<impl Write>) -> Result<Exit, Failure> {
        let out = &mut results.out;
        if !results.rows.is_empty() {
            if !self.args.verbose {
                batch::write_table(out, self.selection, &results.rows)?;
            }
            batch::write_summary(out, self.selection, &results.rows, results.refused)?;
        }
        out.flush()?;
        if let Some(path) = self.args.html.as_ref().filter(|_| results.analysed > 0) {
            let (drawn, analysed) = (results.sections.len(), results.analysed);
            let mut intro = String::new();
            if drawn < analysed {
                intro = format!("The page shows the first {drawn} of {analysed} instances.");
                output::note(&intro);
            }
            let page = html::document(
                "Exact transients and their bounds",
                &intro,
                &results.sections,
            );
            match self.print {
                Print::Html => out.write_all(page.as_bytes()).and_then(|()| out.flush())?,
                _ => write_page(path, &page)?,
            }
        }
        Ok(results.exit)
    }
}

impl<W: Write> Results<W> {
    /// Writes and flushes with the progress bar out of the way.
    fn print(
        &mut self,
        write: impl FnOnce(&mut Tolerant<W>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        Ok(progress::hidden_during(|| {
            write(&mut self.out).and_then(|()| self.out.flush())
        })?)
    }
}

/// How many of these files to read together: at least one.
fn batch_length(files: &[PathBuf]) -> usize {
    let mut bytes = 0;
    let fits = |path: &&PathBuf| {
        // A pipe has no size, and may be the same as the next one: it is read alone.
        bytes += path
            .metadata()
            .ok()
            .filter(|file| file.is_file())
            .map_or(BATCH_BYTES, |file| file.len());
        bytes < BATCH_BYTES
    };
    files.iter().take(BATCH).take_while(fits).count().max(1)
}
