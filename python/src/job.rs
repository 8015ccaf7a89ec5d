//! What a running call shares with the thread that waits for it.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use mpx::search::{Monitor, Progress};
use mpx::{Interrupt, Options};
use pyo3::prelude::*;

use crate::errors::Result;

#[pyclass(frozen, module = "mpx._core")]
#[derive(Default)]
pub struct Job {
    pub interrupt: Interrupt,
    news: Mutex<News>,
}

#[derive(Default)]
struct News {
    progress: String,
    notes: Vec<String>,
}

#[pymethods]
impl Job {
    #[new]
    fn new() -> Job {
        Job::default()
    }

    fn stop(&self) {
        self.interrupt.raise();
    }

    #[getter]
    fn stopped(&self) -> bool {
        self.interrupt.is_raised()
    }

    #[pyo3(name = "progress")]
    fn progress_line(&self) -> String {
        self.news().progress.clone()
    }

    fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut self.news().notes)
    }
}

impl Job {
    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_progress(&self, progress: &impl ToString) {
        self.news().progress = progress.to_string();
    }

    pub fn options(&self, budget: Option<u64>) -> Options {
        let mut options = Options::default();
        options.budget = budget.unwrap_or(options.budget);
        options.interrupt = Some(self.interrupt.clone());
        options
    }

    /// What `write` writes. Lists that are computed as they are written end when the job is stopped.
    pub fn text<T>(&self, write: impl FnOnce(&mut Output<'_>) -> io::Result<T>) -> Result<String> {
        let mut output = Output(Vec::new(), &self.interrupt);
        write(&mut output)?;
        Ok(String::from_utf8_lossy(&output.0).into_owned())
    }

    pub fn json(&self, result: &impl serde::Serialize) -> Result<String> {
        self.text(|out| mpx::json::write_line(out, result))
    }
}

pub struct Output<'a>(Vec<u8>, &'a Interrupt);

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// Python's objects take some twenty times as much again.
        const MAX_BYTES: usize = 256 << 20;
        match self.0.len() {
            _ if self.1.is_raised() => Err(io::Error::other("interrupted")),
            MAX_BYTES.. => Err(io::Error::other(
                "the result takes over 256 MiB as text; the command can stream it",
            )),
            _ => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Monitor for Job {
    fn should_stop(&self) -> bool {
        self.interrupt.is_raised()
    }

    fn progress(&self, progress: &Progress<'_>) {
        let done = progress
            .fraction
            .map(|part| format!(", {:.0}% done", 100.0 * part));
        let best = progress
            .best
            .map(|best| format!(", status of the best: {}", best.status));
        let (nodes, evaluated) = (progress.nodes, progress.evaluated);
        self.news().progress = format!(
            "n = {nodes}, {evaluated} evaluated{}{}",
            done.unwrap_or_default(),
            best.unwrap_or_default()
        );
    }

    fn note(&self, note: &str) {
        self.news().notes.push(note.to_owned());
    }

    fn save_failed(&self, error: &mpx::Error) {
        self.note(&error.to_string());
    }
}
