//! Running searches one after another, with one time limit, one checkpoint file and one monitor.

use std::time::Instant;

use rayon::ThreadPoolBuilder;

use super::checkpoint::Checkpoint;
use super::identity::Identity;
use super::monitor::{Monitor, Progress};
use super::outcome::Outcome;
use super::run::{Observer, Run};
use super::settings::{Engine, Role, Search};
use super::shrink::shrink_leaders;
use super::state::State;
use super::stored::Job;
use super::tally::{Ending, Tally};
use super::{exhaustive, native, queries};
use crate::claims::Claim;
use crate::{Error, solver};

/// An exhaustive search of more instances than this, with no limit, gets a note.
const LONG_SEARCH: u64 = 1_000_000_000;

impl Search {
    /// Runs the search. Each instance in the result has been shrunk, and judged by [`Analysis`](crate::Analysis).
    ///
    /// The native engine takes time in proportion to its budget. The other two, unless they are limited, take as long as
    /// their space needs, which grows faster than exponentially with the nodes.
    ///
    /// # Errors
    /// A size or a range past the limits, a claim that the solver cannot encode, no solver, or a checkpoint file that
    /// cannot be written or is not of this search.
    pub fn run(&self) -> Result<Outcome, Error> {
        self.run_with(&())
    }

    /// [`run`](Self::run), under a monitor.
    ///
    /// # Errors
    /// Those of [`run`](Self::run).
    pub fn run_with(&self, monitor: &dyn Monitor) -> Result<Outcome, Error> {
        Schedule::new(self, vec![self.clone()], monitor)?.run(0)
    }

    /// Runs this search for each of `claims` in place of its own. They divide the time, and each has the whole budget,
    /// or a sixteenth of the default work. The SMT engine leaves out, with a note, a claim that it cannot encode.
    ///
    /// # Errors
    /// Those of [`run`](Self::run).
    pub fn audit(&self, claims: &[Claim], monitor: &dyn Monitor) -> Result<Vec<Outcome>, Error> {
        let can_be_searched = |claim: &&Claim| {
            let refusal = (self.engine == Engine::Smt)
                .then(|| solver::refusal(claim))
                .flatten();
            refusal
                .inspect(|cause| monitor.note(&format!("{} is left out: {cause}", claim.id())))
                .is_none()
        };
        let searches = claims.iter().filter(can_be_searched).map(|claim| Search {
            claim: claim.clone(),
            role: Role::InAudit,
            ..self.clone()
        });
        let mut schedule = Schedule::new(self, searches.collect(), monitor)?;
        (0..schedule.jobs.len())
            .map(|index| schedule.run(index))
            .collect()
    }
}

pub(super) struct Schedule<'a> {
    whole: &'a Search,
    pub(super) jobs: Vec<Job>,
    checkpoint: Option<Checkpoint<'a>>,
    monitor: &'a dyn Monitor,
    started: Instant,
}

impl<'a> Schedule<'a> {
    /// Checks all `searches` before any is run. The time limit and the checkpoint are those of `whole`.
    pub(super) fn new(
        whole: &'a Search,
        searches: Vec<Search>,
        monitor: &'a dyn Monitor,
    ) -> Result<Schedule<'a>, Error> {
        let job = |mut search: Search| {
            let identity = Identity::of(&search)?;
            // Choosing the solver's default horizon can take queries, so it is done once.
            search.horizon = identity.horizon_in_force();
            Ok(Job {
                identity,
                search,
                state: State::default(),
            })
        };
        let mut jobs: Vec<Job> = searches.into_iter().map(job).collect::<Result<_, _>>()?;
        let path = whole.checkpoint.as_deref();
        let checkpoint = path.map(|path| Checkpoint::open(path, &mut jobs, monitor));
        let checkpoint = checkpoint.transpose()?;
        let unlimited = whole.budget.is_none() && whole.time.is_none();
        let mut sizes = (jobs.iter().map(|job| &job.search))
            .filter(|search| unlimited && search.engine == Engine::Exhaustive)
            .map(|search| search.shard.share(exhaustive::size(search).0));
        if let Some(size) = sizes.find(|&size| size >= LONG_SEARCH) {
            monitor.note(&format!(
                "this space has at least 10^{} instances; Ctrl-C gives the best so far, and a time limit, fewer weights or shards cut it down",
                size.ilog10()
            ));
        }
        Ok(Schedule {
            whole,
            jobs,
            checkpoint,
            monitor,
            started: Instant::now(),
        })
    }

    /// Continues the job at `index` until it is done or stopped.
    pub(super) fn run(&mut self, index: usize) -> Result<Outcome, Error> {
        let (count, monitor) = (self.jobs.len(), self.monitor);
        let job = &mut self.jobs[index];
        // A job that comes late still gets a quarter of its even share of the time.
        job.search.time = self.whole.time.map(|time| {
            let left = time.saturating_sub(self.started.elapsed());
            (left / (count - index) as u32).max(time / (4 * count) as u32)
        });
        let (search, identity, checkpoint) = (&job.search, &job.identity, &mut self.checkpoint);
        let mut observer = |state: &State, done: Option<f64>| {
            let done = done.or((count > 1).then_some(0.0));
            monitor.progress(&Progress {
                claim: &search.claim,
                nodes: search.nodes,
                evaluated: state.tally.evaluated,
                best: state.tally.best(),
                fraction: done.map(|done| (index as f64 + done.min(1.0)) / count as f64),
            });
            if let Some(checkpoint) = checkpoint.as_mut().filter(|file| file.is_due()) {
                checkpoint.update(index, search, identity, state);
            }
        };
        let outcome = resume(search, identity, &mut job.state, monitor, &mut observer);
        if let Some(checkpoint) = checkpoint {
            checkpoint.update(index, search, identity, &job.state);
        }
        outcome
    }
}

/// Continues `search` from `state`, and leaves `state` where the next run can start.
fn resume(
    search: &Search,
    identity: &Identity,
    state: &mut State,
    monitor: &dyn Monitor,
    observer: Observer,
) -> Result<Outcome, Error> {
    let pool = ThreadPoolBuilder::new().num_threads(search.threads).build();
    let pool = pool.map_err(|error| {
        Error::TooLarge(format!("cannot start {} threads: {error}", search.threads))
    })?;
    let started = Instant::now();
    let stop =
        || monitor.should_stop() || search.time.is_some_and(|time| started.elapsed() >= time);
    let mut run = Run {
        search,
        state,
        stop: &stop,
        pool,
        observer: &mut |state, done| observer(state, done),
        started,
        unfinished: Tally::default(),
    };
    let mut ending = match search.engine {
        _ if search.graphs.as_ref().is_some_and(|list| list.count() == 0) => Ending::Covered,
        Engine::Native => native::run(&mut run)?,
        Engine::Exhaustive => exhaustive::run(&mut run)?,
        Engine::Smt => queries::run(&mut run)?,
    };
    if ending == Ending::Interrupted && !monitor.should_stop() {
        ending = Ending::Time;
    }
    let mut tally = run.state.tally.clone();
    tally.absorb(&run.unfinished);
    let simplest = (run.pool).install(|| shrink_leaders(search, &mut tally.leaders))?;
    Ok(Outcome {
        identity: identity.clone(),
        claim: search.claim.clone(),
        shards: vec![search.shard.index + 1],
        ending,
        tally,
        simplest,
    })
}
