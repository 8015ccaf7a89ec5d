//! A progress bar on standard error, on a terminal only, once the work has taken a second.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::report::wrapped;

/// The bar on the screen, if there is one.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// A bar that clears itself when dropped. Update it through the methods of [`ProgressBar`].
pub(super) struct Progress {
    bar: ProgressBar,
    /// The thread that draws the bar, and the channel whose closing stops it.
    painter: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
    /// The columns that are left for the message.
    room: usize,
}

impl Progress {
    /// A bar over `total` units, or a spinner if the total is not known.
    pub(super) fn start(message: &str, total: Option<u64>) -> Progress {
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let size = terminal_size::terminal_size_of(std::io::stderr());
        let columns = size.map_or(80, |(width, _)| usize::from(width.0));
        // The message matters most, so the bar takes a tenth of the line.
        let (template, taken) = match (total, (columns / 10).min(24)) {
            (Some(_), cells) => (
                format!("{{bar:{cells}}} {{percent:>3}}% {{elapsed}} {{msg}}"),
                cells + 10,
            ),
            (None, _) => ("{spinner} {elapsed} {msg}".to_owned(), 6),
        };
        let painter = std::io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template(&template);
            bar.set_style(style.expect("the template is well-formed"));
            let (stop, stopped) = mpsc::channel();
            let bar = bar.clone();
            (stop, std::thread::spawn(move || paint(&bar, &stopped)))
        });
        let room = columns.saturating_sub(taken + 1);
        let progress = Progress { bar, painter, room };
        progress.set_message(message);
        progress
    }

    /// Shows as many whole words as fit, since a number that is cut would be another number.
    pub(super) fn set_message(&self, message: impl AsRef<str>) {
        let lines = wrapped(message.as_ref(), self.room.saturating_sub(2));
        let more = if lines.len() > 1 { " …" } else { "" };
        let text = format!("{}{more}", lines[0]);
        let fits = unicode_width::UnicodeWidthStr::width(&*text) <= self.room;
        self.bar
            .set_message(if fits { text } else { String::new() });
    }

    /// Shows a spinner while `work` runs.
    pub(super) fn during<R>(message: &str, work: impl FnOnce() -> R) -> R {
        let _progress = Progress::start(message, None);
        work()
    }
}

fn paint(bar: &ProgressBar, stopped: &mpsc::Receiver<()>) {
    let running_after = |millis| {
        stopped.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout)
    };
    if !running_after(1000) {
        return;
    }
    *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
    bar.set_draw_target(ProgressDrawTarget::stderr());
    while running_after(100) {
        bar.tick();
    }
    bar.finish_and_clear();
    *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = None;
}

/// Takes the bar off the screen while `write` prints.
pub(super) fn hidden_during<R>(write: impl FnOnce() -> R) -> R {
    let shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).clone();
    match shown {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

impl std::ops::Deref for Progress {
    type Target = ProgressBar;

    fn deref(&self) -> &ProgressBar {
        &self.bar
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            // A painter that failed has only left a bar undrawn.
            let _ = painter.join();
        }
    }
}
