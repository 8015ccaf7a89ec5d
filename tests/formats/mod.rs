//! The readers and writers, against the matrix that each file was written to hold.

mod advice;
mod command;
mod event_lists;
mod graphs;
mod graphviz;
mod json;
mod limits;
mod meaning;
mod notations;
mod numbers;
mod properties;
mod samples;
mod schema;
mod scripts;
mod sparse;
mod tables;
mod workbooks;

use std::path::PathBuf;

use mpx::formats::{ReadOptions, read};
use mpx::{Instance, Weight};

/// The matrix that most tests write in many ways.
const PLAIN: &str = "3 15/2; -inf -4";

fn in_repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

/// An instance as `names | rows | vector`, without the names if it has none or the vector if it is zero.
fn shown(instance: &Instance) -> String {
    let nodes = 0..instance.node_count();
    let joined = |weights: Vec<Weight>| {
        weights
            .iter()
            .map(Weight::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let row = |from| joined(nodes.clone().map(|to| instance.weight(from, to)).collect());
    let rows = nodes.clone().map(row).collect::<Vec<_>>().join("; ");
    let vector =
        Some(instance.vector()).filter(|vector| vector.iter().any(|entry| *entry != 0.into()));
    let parts = [
        instance.labels().map(|labels| labels.join(",")),
        Some(rows),
        vector.map(joined),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" | ")
}

/// The file's instances as [`shown`] gives them, one on each line, and its notes.
fn outcome(file: &[u8], options: &ReadOptions) -> Result<(String, String), String> {
    let reading = read(file, options).map_err(|error| error.to_string())?;
    let notes = reading.notes.join("\n");
    let documents = reading
        .into_documents()
        .map_err(|error| error.to_string())?;
    let instances: Vec<String> = documents
        .iter()
        .map(|document| shown(&document.instance))
        .collect();
    Ok((instances.join("\n"), notes))
}

/// What a file should give.
#[derive(Clone, Copy, Debug)]
enum Want<'a> {
    /// This instance, and no note.
    Gives(&'a str),
    /// This instance, and a note with these words.
    Notes(&'a str, &'a str),
    /// An error that starts with this place and has these words.
    Refused(&'a str, &'a str),
}

/// Checks all the files, and reports every one that fails.
#[track_caller]
fn check_with<F: AsRef<[u8]>>(
    options: &ReadOptions,
    cases: impl IntoIterator<Item = (F, Want<'static>)>,
) {
    let mut failures = String::new();
    for (file, want) in cases {
        let found = outcome(file.as_ref(), options);
        let is_met = match (want, &found) {
            (Want::Gives(wanted), Ok((instance, notes))) => instance == wanted && notes.is_empty(),
            (Want::Notes(wanted, words), Ok((instance, notes))) => {
                instance == wanted && notes.contains(words)
            }
            (Want::Refused(place, words), Err(error)) => {
                error.starts_with(place) && error.contains(words)
            }
            _ => false,
        };
        if !is_met {
            let start: String = String::from_utf8_lossy(file.as_ref())
                .chars()
                .take(200)
                .collect();
            failures += &format!("\n{start:?}\n  wanted {want:?}\n  found  {found:?}");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[track_caller]
fn check<F: AsRef<[u8]>>(cases: impl IntoIterator<Item = (F, Want<'static>)>) {
    check_with(&ReadOptions::default(), cases);
}

/// Checks that every file gives the same.
#[track_caller]
fn all<F: AsRef<[u8]>>(want: Want<'static>, files: impl IntoIterator<Item = F>) {
    check(files.into_iter().map(|file| (file, want)));
}
