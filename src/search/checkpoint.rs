//! The checkpoint file: one line for each claim and size, replaced as a whole about once a second, so that a kill at any
//! moment leaves a file that can be resumed.

use std::path::Path;
use std::time::{Duration, Instant};

use super::identity::Identity;
use super::monitor::Monitor;
use super::settings::Search;
use super::state::State;
use super::stored::{self, Job};
use crate::{Error, formats};

const INTERVAL: Duration = Duration::from_secs(1);

/// Dropping it saves it, so that neither an error nor an early end loses work.
pub(super) struct Checkpoint<'a> {
    path: &'a Path,
    monitor: &'a dyn Monitor,
    lines: Vec<String>,
    saved: Instant,
    failing: bool,
}

impl<'a> Checkpoint<'a> {
    /// Gives each job its stored state, if it has one. A file that holds anything else is refused and left as it is.
    pub(super) fn open(
        path: &'a Path,
        jobs: &mut [Job],
        monitor: &'a dyn Monitor,
    ) -> Result<Checkpoint<'a>, Error> {
        let shown = path.display();
        let refusal = |cause: String| {
            Error::Invalid(format!("{shown}: {cause}; name another checkpoint file"))
        };
        if path == Path::new("-") || (path.exists() && !path.is_file()) {
            return Err(refusal("a checkpoint must be a regular file".into()));
        }
        if path.exists() {
            let bytes = std::fs::read(path).map_err(|error| refusal(error.to_string()))?;
            let text = formats::decode(&bytes, &mut Vec::new());
            let text = text.map_err(|error| refusal(error.to_string()))?;
            for line in text.trim().lines() {
                stored::read_checkpoint_line(line, jobs).map_err(refusal)?;
            }
            let counts = jobs.iter().map(|job| job.state.tally.evaluated);
            if let evaluated @ 1.. = counts.fold(0, u64::saturating_add) {
                monitor.note(&format!(
                    "resuming from {shown} after {evaluated} evaluations"
                ));
            }
        }
        let line = |job: &Job| stored::checkpoint_line(&job.search, &job.identity, &job.state);
        let lines: Vec<String> = jobs.iter().map(line).collect();
        formats::write_atomically(path, lines.concat().as_bytes())?;
        Ok(Checkpoint {
            path,
            monitor,
            lines,
            saved: Instant::now(),
            failing: false,
        })
    }

    pub(super) fn is_due(&self) -> bool {
        self.saved.elapsed() >= INTERVAL
    }

    /// Notes the state of the job at `index`, and writes the file if that is due. A failure is reported once and the
    /// search goes on, since stopping would lose more.
    pub(super) fn update(
        &mut self,
        index: usize,
        search: &Search,
        identity: &Identity,
        state: &State,
    ) {
        self.lines[index] = stored::checkpoint_line(search, identity, state);
        if self.is_due() {
            let failure = self.write().err();
            if let Some(error) = failure.as_ref().filter(|_| !self.failing) {
                self.monitor.note(&format!("{error}; the search goes on"));
            }
            (self.failing, self.saved) = (failure.is_some(), Instant::now());
        }
    }

    fn write(&self) -> Result<(), Error> {
        formats::write_atomically(self.path, self.lines.concat().as_bytes())
    }
}

impl Drop for Checkpoint<'_> {
    fn drop(&mut self) {
        if let Err(error) = self.write() {
            self.monitor.save_failed(&error);
        }
    }
}
