//! One search for each size, to find the pattern in N.
//!
//! An extreme instance is most often the one of the size before with a node added in the right place. So the native
//! engine starts each size from the best instances of the last, each grown in many ways.

use serde::{Serialize, Serializer};
use serde_json::json;

use super::candidate::Candidate;
use super::graphs::bits;
use super::guess::{self, Guess};
use super::monitor::Monitor;
use super::moves;
use super::outcome::Outcome;
use super::random::Random;
use super::schedule::Schedule;
use super::settings::{Engine, Role, Search};
use super::shard::Shard;
use super::stored::SCHEMA;
use super::tally::Ending;
use crate::Error;

/// In how many ways each instance of a result is grown.
const WAYS_TO_GROW: usize = 64;

/// The results for a range of sizes, and the formulas that they suggest. It serializes as `mpx search --n A..B --json`.
#[derive(Clone, Debug)]
pub struct Sweep {
    outcomes: Vec<Outcome>,
    next: Option<Outcome>,
    guesses: Vec<Guess>,
}

impl Sweep {
    /// One result for each size, in rising order. A sweep that was stopped ends with the size that was under way.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The native search of the size after the last, which is run only to try the guesses.
    pub fn next(&self) -> Option<&Outcome> {
        self.next.as_ref()
    }

    /// At most one formula for the left sides, and one for the ratios.
    pub fn guesses(&self) -> &[Guess] {
        &self.guesses
    }
}

impl Serialize for Sweep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let claim = self.outcomes[0].claim().id();
        json!({"schema": SCHEMA, "claim": claim, "sizes": self.outcomes, "next": self.next, "guesses": self.guesses})
            .serialize(serializer)
    }
}

impl Search {
    /// Runs this search on each number of nodes from its own to `last`. Where the results fit a formula in N, that is
    /// tried on one more size. The sizes divide the time, and each has the whole budget, or an eighth of the default work.
    ///
    /// ```
    /// let search = mpx::search::Search::new(mpx::Claim::parse("ep <= N", None)?, 2).with_budget(3000);
    /// assert_eq!(search.sweep(6, &())?.guesses()[0].formula, "(N - 1)^2 + 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`run`](Self::run), an empty range, a shard, a pattern, or a list of graphs.
    pub fn sweep(&self, last: usize, monitor: &dyn Monitor) -> Result<Sweep, Error> {
        let first = self.nodes;
        if last < first {
            return Err(Error::Invalid(format!(
                "the range of sizes {first}..{last} is empty"
            )));
        } else if self.shard != Shard::WHOLE || self.graphs.is_some() || self.pattern.is_some() {
            return Err(Error::Invalid(
                "shards, patterns and lists of graphs are for one size, not for a range".into(),
            ));
        }
        if let Some(start) = self
            .starts
            .iter()
            .find(|start| !(first..=last).contains(&start.node_count()))
        {
            return Err(Error::Invalid(format!(
                "an instance to start from has {} nodes, which is not in {first}..{last}",
                start.node_count()
            )));
        }
        let of_size = |nodes| Search {
            nodes,
            starts: self
                .starts
                .iter()
                .filter(|start| start.node_count() == nodes)
                .cloned()
                .collect(),
            role: Role::InSweep,
            ..self.clone()
        };
        of_size(last).check()?;
        let trial = (last + self.rank.unwrap_or(0) < bits::MAX_NODES).then(|| Search {
            engine: Engine::Native,
            weights: self.matrices().weights,
            horizon: self.horizon.filter(|_| self.claim.objective().is_none()),
            ..of_size(last + 1)
        });
        let searches = (first..=last).map(of_size).chain(trial).collect();
        let mut schedule = Schedule::new(self, searches, monitor)?;
        let is_stopped = |outcome: &Outcome| outcome.ending() == Ending::Interrupted;
        let mut outcomes: Vec<Outcome> = Vec::new();
        while first + outcomes.len() <= last && !outcomes.last().is_some_and(is_stopped) {
            outcomes.push(run_next(&mut schedule, &outcomes)?);
        }
        let formulas = guess::formulas(&outcomes);
        let can_try = !outcomes.iter().any(is_stopped) && outcomes.len() < schedule.jobs.len();
        let next = (can_try && !formulas.is_empty()).then(|| run_next(&mut schedule, &outcomes));
        let next = next.transpose()?;
        let tried = next.as_ref().filter(|next| !is_stopped(next));
        let guesses = formulas
            .iter()
            .filter_map(|formula| guess::guess(formula, &outcomes, tried))
            .collect();
        Ok(Sweep {
            outcomes,
            next,
            guesses,
        })
    }
}

/// Runs the size after those that are `done`. Unless it resumes, it starts from the last size's instances, grown.
fn run_next(schedule: &mut Schedule, done: &[Outcome]) -> Result<Outcome, Error> {
    if let (Some(last), ([.., before], [job, ..])) =
        (done.last(), schedule.jobs.split_at_mut(done.len()))
        && job.search.engine == Engine::Native
        && job.state.native.round == 0
    {
        let witnesses = [last.best(), last.simplest(), last.rounding()];
        let witnesses: Vec<_> = (witnesses.into_iter().flatten())
            .filter_map(|witness| Candidate::of(&witness.searched))
            .collect();
        let parents = witnesses.iter().flat_map(|parent| [parent; WAYS_TO_GROW]);
        let (space, mut random) = (job.search.space(), Random::new(&[job.search.seed]));
        job.state.native.population = parents
            .chain(&before.state.native.population)
            .map(|parent| moves::grow(parent, &space, &mut random))
            .collect();
    }
    schedule.run(done.len())
}
