//! A progress bar on standard error, on a terminal only, once the work has taken a second.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The bar on the screen, if there is one.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// A bar that clears itself when dropped. Update it through the methods of [`ProgressBar`].
pub(super) struct Progress {
    bar: ProgressBar,
    /// The thread that draws the bar, and the channel whose closing stops it.
    painter: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// A bar over `total` units, or a spinner if the total is not known.
    pub(super) fn start(message: &str, total: Option<u64>) -> Progress {
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let painter = std::io::stderr().is_terminal().then(|| {
            let template = match total {
                Some(_) => "{bar:24} {percent:>3}% {elapsed} {wide_msg}",
                None => "{spinner} {elapsed} {wide_msg}",
            };
            bar.set_style(
                ProgressStyle::with_template(template).expect("the template is well-formed"),
            );
            bar.set_message(message.to_owned());
            let (stop, stopped) = mpsc::channel();
            let bar = bar.clone();
            (stop, std::thread::spawn(move || paint(&bar, &stopped)))
        });
        Progress { bar, painter }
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
