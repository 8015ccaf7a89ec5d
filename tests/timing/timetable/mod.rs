//! Periodic timetables: the library against plain stepping, the readers, and `mpx timetable`.

mod agreement;
mod command;
mod readers;
mod reference;

use serde_json::Value;

use crate::report::support::{Folder, Ran, mpx};

/// `mpx timetable` with these two tables, and flags with spaces between them.
fn tables(activities: &str, times: &str, flags: &str) -> Ran {
    let folder = Folder::new();
    let files = [("runs.csv", activities), ("times.csv", times)];
    let [activities, times] = files.map(|(name, text)| folder.file(name, text));
    let mut words = vec!["timetable", &activities, "--times", &times];
    words.extend(flags.split_whitespace());
    mpx(&words, "")
}

#[track_caller]
fn json(ran: Ran) -> Value {
    serde_json::from_str(&ran.ok()).unwrap()
}
