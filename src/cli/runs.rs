//! The flags for a run and the questions about it, which `timing` and `check` share.

use std::path::PathBuf;

use super::Failure;
use super::input::{InputArgs, failure, print_notes, read_bytes};
use crate::formats::{DateTable, Source, Time};
use crate::report::timing::RunOptions;
use crate::timing::Initial;

const HEADING: &str = "Runs and schedules";

// (A doc comment would become a command's help.)
#[derive(clap::Args)]
#[group(id = "run")]
pub(super) struct RunArgs {
    /// Start idle at time 0, or in the steady rhythm [default: every earlier round at the times of --vector, or 0]
    #[arg(long, value_name = "empty|steady", conflicts_with = "vector", help_heading = HEADING)]
    initial: Option<Initial>,
    /// In round 1 this event, a name or a number, is D late. Repeatable
    #[arg(long, value_name = "EVENT=D", value_parser = parse_late, allow_hyphen_values = true, help_heading = HEADING)]
    late: Vec<(String, Time)>,
    /// A table with a column `round` and columns for events: none comes before its entry
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    release: Option<PathBuf>,
    /// A table of the same form: find the latest times that meet these dates, and the dates that the run misses
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    due: Option<PathBuf>,
    /// The cycle time of the schedule and of --latency [default: the least, rho]
    #[arg(long, value_name = "C", allow_hyphen_values = true, help_heading = HEADING)]
    cycle_time: Option<Time>,
    /// Find the least time from one event or actor to another in a periodic schedule
    #[arg(long, value_name = "FROM,TO", allow_hyphen_values = true, help_heading = HEADING)]
    latency: Option<String>,
}

fn parse_late(text: &str) -> Result<(String, Time), String> {
    let (event, delay) = text
        .rsplit_once('=')
        .ok_or("give an event and a delay, as in drill=5")?;
    let delay = delay
        .trim()
        .parse::<Time>()
        .map_err(|error| error.to_string())?;
    Ok((event.trim().to_owned(), delay))
}

impl RunArgs {
    /// The tables of dates, which no output may replace.
    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.release.iter().chain(&self.due)
    }

    /// Reads those tables, and prints their notes.
    pub(super) fn load(&self, input: &InputArgs) -> Result<RunOptions, Failure> {
        let read = |path: &PathBuf| {
            let table = read_bytes(path)
                .and_then(|bytes| DateTable::read(Source::Bytes(&bytes), &input.options()));
            let table = table.map_err(|error| failure(path, error))?;
            print_notes(path, table.notes());
            Ok::<_, Failure>(table)
        };
        let mut run = RunOptions::default();
        (run.initial, run.late) = (self.initial, self.late.clone());
        (run.cycle_time, run.latency) = (self.cycle_time.clone(), self.latency.clone());
        run.release = self.release.as_ref().map(read).transpose()?;
        run.due = self.due.as_ref().map(read).transpose()?;
        Ok(run)
    }
}
