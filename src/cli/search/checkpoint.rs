//! The checkpoint file: one line for each claim, replaced as a whole every few seconds, so that a kill at any moment
//! leaves a file that can be resumed.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::cli::{Exit, Failure, input, output};
use crate::search::{Identity, Search, State, stored};

const INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct Checkpoint<'a> {
    /// `None` if the user asked for no checkpoint.
    path: Option<&'a Path>,
    identities: Vec<Identity>,
    /// The latest state of each search, if it is newer than its line.
    unsaved: Vec<Option<State>>,
    lines: Vec<String>,
    saved: Instant,
    failing: bool,
}

impl<'a> Checkpoint<'a> {
    /// The file, and the state that each search starts from. A file that holds anything else is left as it is.
    pub(super) fn open(
        path: Option<&'a Path>,
        searches: &[Search],
    ) -> Result<(Checkpoint<'a>, Vec<State>), Failure> {
        let identities: Vec<Identity> = searches
            .iter()
            .map(Identity::of)
            .collect::<Result<_, _>>()
            .map_err(Failure::new)?;
        let states = match path {
            Some(path) => read(path, searches, &identities)?,
            None => None,
        };
        let states = states.unwrap_or_else(|| vec![State::default(); searches.len()]);
        let lines = searches
            .iter()
            .zip(&identities)
            .zip(&states)
            .map(|((search, identity), state)| stored::checkpoint_line(search, identity, state));
        let checkpoint = Checkpoint {
            path,
            lines: lines.collect(),
            unsaved: vec![None; searches.len()],
            identities,
            saved: Instant::now(),
            failing: false,
        };
        checkpoint.write()?;
        Ok((checkpoint, states))
    }

    fn write(&self) -> Result<(), Failure> {
        self.path.map_or(Ok(()), |path| {
            output::write_atomically(path, (self.lines.join("\n") + "\n").as_bytes())
        })
    }

    /// Notes the state of the search at `index`, and writes the file if it is time or if `now`. A failure is reported
    /// once and the search goes on, since stopping would lose more.
    pub(super) fn update(&mut self, index: usize, search: &Search, state: &State, now: bool) {
        if self.path.is_none() {
            return;
        }
        self.unsaved[index] = Some(state.clone());
        if !now && self.saved.elapsed() < INTERVAL {
            return;
        }
        for ((line, unsaved), identity) in self
            .lines
            .iter_mut()
            .zip(&mut self.unsaved)
            .zip(&self.identities)
        {
            if let Some(state) = unsaved.take() {
                *line = stored::checkpoint_line(search, identity, &state);
            }
        }
        let failure = self.write().err();
        failure
            .iter()
            .filter(|_| !self.failing)
            .for_each(output::report_error);
        (self.failing, self.saved) = (failure.is_some(), Instant::now());
    }

    /// Bad input if the last state could not be saved.
    pub(super) fn exit(&self) -> Exit {
        if self.failing {
            Exit::BadInput
        } else {
            Exit::Done
        }
    }
}

/// `None` if there is no file yet, or an empty one.
fn read(
    path: &Path,
    searches: &[Search],
    identities: &[Identity],
) -> Result<Option<Vec<State>>, Failure> {
    let refusal = |cause: String| {
        Failure::new(format!(
            "{}: {cause}; name another file with --checkpoint",
            input::shown(path)
        ))
    };
    if path == Path::new("-") || (path.exists() && !path.is_file()) {
        return Err(refusal("a checkpoint must be a regular file".into()));
    }
    let text = if path.exists() {
        input::read_text(path)?
    } else {
        String::new()
    };
    let lines: Vec<&str> = text.trim().lines().collect();
    let states = lines
        .iter()
        .zip(searches)
        .zip(identities)
        .map(|((line, search), identity)| stored::read_checkpoint_line(line, search, identity));
    let states: Vec<State> = states.collect::<Result<_, _>>().map_err(refusal)?;
    match lines.len() {
        0 => Ok(None),
        count if count != searches.len() => Err(refusal(format!(
            "it has {count} lines, and this search needs {}",
            searches.len()
        ))),
        _ => {
            let evaluated = states
                .iter()
                .fold(0, |sum, state| state.tally.evaluated.saturating_add(sum));
            output::note(format!(
                "resuming from {} after {evaluated} evaluations",
                input::shown(path)
            ));
            Ok(Some(states))
        }
    }
}
