//! Handing over the results of `mpx search` and `mpx merge`: the report, the corpus file and the page.
//!
//! A search may have run for days, so paths are checked before it starts, and at the end each output is tried whatever
//! became of the others.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::text;
use crate::cli::{Exit, Failure, input, output};
use crate::formats::{self, Document};
use crate::report::html;
use crate::search::{Conclusion, Outcome};

#[derive(clap::Args)]
pub(in crate::cli) struct ResultArgs {
    /// Print the result as one line of JSON (one for each claim with `--bound all`)
    #[arg(long)]
    json: bool,
    /// Save the best instance as a corpus file, with its `expect` (an array with `--bound all`)
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Show the best instance in a self-contained web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

/// The path with its folder resolved, so that two spellings of one file compare equal.
fn resolved(path: &Path) -> Option<PathBuf> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    path.canonicalize().ok().or_else(|| {
        Some(
            folder
                .canonicalize()
                .ok()
                .filter(|folder| folder.is_dir())?
                .join(path.file_name()?),
        )
    })
}

impl ResultArgs {
    /// Refuses an output that has no folder to go in, or that would replace another file of this command.
    pub(in crate::cli) fn check_paths<'a>(
        &self,
        others: impl Iterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        let mut taken: Vec<PathBuf> = others.filter_map(|path| resolved(path)).collect();
        for path in self.out.iter().chain(&self.html) {
            let cause = match resolved(path) {
                _ if path == Path::new("-") => {
                    return Err(Failure::new(
                        "--out and --html take a file; --json prints the instance",
                    ));
                }
                None => "its folder does not exist",
                Some(path) if path.is_dir() => "it is a folder",
                Some(path) if taken.contains(&path) && (path.is_file() || !path.exists()) => {
                    "this command uses that file for something else"
                }
                Some(path) => {
                    taken.push(path);
                    continue;
                }
            };
            return Err(Failure::new(format!(
                "{}: cannot write: {cause}",
                input::shown(path)
            )));
        }
        Ok(())
    }

    /// Writes everything that was asked for, and gives the exit status.
    pub(in crate::cli) fn deliver(&self, outcomes: &[Outcome]) -> Result<Exit, Failure> {
        let saved = [
            self.out
                .as_deref()
                .map(|path| save(path, outcomes, corpus_file)),
            self.html.as_deref().map(|path| save(path, outcomes, page)),
        ];
        let mut exit = Exit::Done;
        for failure in saved
            .into_iter()
            .flatten()
            .chain([self.print(outcomes)])
            .filter_map(Result::err)
        {
            output::report_error(&failure);
            if matches!(failure, Failure::Message(_)) {
                exit = Exit::BadInput;
            }
        }
        for outcome in outcomes.iter().filter(|outcome| {
            outcome.claim.is_safe() && outcome.conclusion() == Conclusion::Violated
        }) {
            output::note(format!(
                "the repaired bound {} is violated: please report this instance",
                outcome.claim.id()
            ));
            exit = exit.max(Exit::Disagreed);
        }
        Ok(exit)
    }

    fn print(&self, outcomes: &[Outcome]) -> Result<(), Failure> {
        let mut out = output::styled_stdout();
        match outcomes {
            _ if self.json => outcomes
                .iter()
                .try_for_each(|outcome| writeln!(out, "{}", outcome.to_json()))?,
            [outcome] if !outcome.identity.all => text::report(&mut out, outcome)?,
            _ => text::audit(&mut out, outcomes)?,
        }
        Ok(out.flush()?)
    }
}

type Found<'a> = (&'a Outcome, Document);

fn save(
    path: &Path,
    outcomes: &[Outcome],
    render: fn(&[Found]) -> Result<Vec<u8>, Failure>,
) -> Result<(), Failure> {
    let documents = outcomes.iter().filter_map(|outcome| {
        Some(
            outcome
                .document()
                .transpose()?
                .map(|document| (outcome, document)),
        )
    });
    let found: Vec<Found> = documents.collect::<Result<_, _>>().map_err(Failure::new)?;
    if found.is_empty() {
        output::note(format!(
            "{} is not written, since the claim applied to no instance",
            input::shown(path)
        ));
        return Ok(());
    }
    output::write_atomically(path, &render(&found)?)
}

fn corpus_file(found: &[Found]) -> Result<Vec<u8>, Failure> {
    let texts: Vec<String> = found
        .iter()
        .map(|(_, document)| formats::document_to_json(document))
        .collect();
    let trimmed: Vec<&str> = texts.iter().map(|text| text.trim_end()).collect();
    Ok(if found[0].0.identity.all {
        format!("[\n{}\n]\n", trimmed.join(",\n"))
    } else {
        texts.concat()
    }
    .into_bytes())
}

fn page(found: &[Found]) -> Result<Vec<u8>, Failure> {
    let witnesses: Vec<_> = found
        .iter()
        .map(|(outcome, document)| (&document.instance, &outcome.claim))
        .collect();
    let (title, intro) = match found {
        [(outcome, _)] => (
            outcome.claim.id(),
            format!(
                "Verdict: {}. Searched: {}.",
                outcome.conclusion(),
                outcome.space()
            ),
        ),
        _ => (
            "All claims",
            "For each claim, the best instance that the search found.".to_owned(),
        ),
    };
    Ok(html::page(title, &intro, &witnesses)
        .map_err(Failure::new)?
        .into_bytes())
}
