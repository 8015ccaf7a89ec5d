//! Timed event graphs: the library against a naive reference, the readers, and `mpx timing`.

mod agreement;
mod command;
mod cycles;
mod dataflow;
mod flow_shop;
mod models;
mod readers;
mod reference;
mod run_flags;
mod runs;
mod size;
mod timetable;
mod tokens;

use mpx::Options;
use mpx::formats::{ReadOptions, read_event_graphs};
use mpx::timing::{EventGraph, Timing};

use crate::report::support;

/// The only graph of a file.
#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> EventGraph {
    let mut reading = read_event_graphs(bytes, &ReadOptions::default()).unwrap();
    assert_eq!(reading.graphs.len(), 1);
    reading.graphs.remove(0).unwrap()
}

/// Checks that a file is refused with all these words.
#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, words: &[&str]) {
    let error = read_event_graphs(bytes, &ReadOptions::default()).unwrap_err();
    support::has(&error.to_string(), words);
}

fn timed(graph: EventGraph) -> Timing {
    Timing::new(graph, &Options::default())
}

fn texts(values: impl IntoIterator<Item: ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}
