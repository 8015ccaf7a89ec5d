//! Running a search: what the engines share, and the steps from their raw leaders to a result.
//!
//! An engine works in batches and moves its cursor only past whole ones. The state that it reports is therefore always
//! one from which a later run continues as if there had been no break.

use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::candidate::Candidate;
use super::identity::Identity;
use super::judge::{confirm, exactly};
use super::outcome::{Outcome, Witness};
use super::rank::{Leader, Leaders, Rank};
use super::tally::{Batch, Ending, Tally};
use super::{Engine, Search, Stop, exhaustive, native, queries, shrink};
use crate::Error;
use crate::algebra::Instance;
use crate::claims::{Status, Verdict};

/// All that is needed to continue a search. Only the cursor of its own engine moves.
#[derive(Clone, Default)]
pub(crate) struct State {
    pub(crate) tally: Tally,
    pub(super) native: native::Cursor,
    pub(super) exhaustive: exhaustive::Cursor,
    pub(super) queries: queries::Cursor,
}

/// Is told of each new state, and of the fraction of the work that is done if that is known.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(&State, Option<f64>);

/// A search under way, as an engine sees it.
pub(super) struct Run<'a> {
    pub(super) search: &'a Search,
    pub(super) state: &'a mut State,
    pub(super) stop: Stop<'a>,
    pub(super) pool: ThreadPool,
    observer: Observer<'a>,
    started: Instant,
    /// The counts of a batch that was cut short. They are part of this run's result, but not of its state.
    pub(super) unfinished: Tally,
}

impl Run<'_> {
    /// How many more evaluations the budget allows.
    pub(super) fn allowance(&self) -> u64 {
        let share = self
            .search
            .budget
            .map_or(u64::MAX, |budget| self.search.shard.share(budget));
        share.saturating_sub(self.state.tally.evaluated)
    }

    /// Counts a batch, and has the exact engine confirm its leaders.
    pub(super) fn record(&mut self, batch: &Batch) -> Result<(), Error> {
        let counts = Tally {
            evaluated: batch.evaluated,
            undecided: batch.undecided,
            ..Tally::default()
        };
        if batch.cut_short {
            &mut self.unfinished
        } else {
            &mut self.state.tally
        }
        .absorb(&counts);
        for leader in batch.leaders.iter() {
            if !self.state.tally.leaders.is_beaten_by(leader) {
                continue;
            }
            let (instance, verdict) = confirm(&self.search.claim, &leader.find, &leader.verdict)?;
            self.state
                .tally
                .leaders
                .offer(&instance, instance.edge_count(), &verdict);
            // A proof cannot stand on an instance that only the quick evaluator could decide.
            self.state.tally.undecided += u64::from(verdict.status == Status::Undecided);
        }
        Ok(())
    }

    /// Has the exact engine judge an instance from outside, and keeps it if it leads.
    pub(super) fn consider(&mut self, instance: &Instance) -> Result<Status, Error> {
        let verdict = exactly(&self.search.claim, instance)?;
        self.state
            .tally
            .leaders
            .offer(instance, instance.edge_count(), &verdict);
        Ok(verdict.status)
    }

    /// Shows the state to the observer. `covered` is the engine's own measure of progress, if it has one.
    pub(super) fn report(&mut self, covered: Option<f64>) {
        let search = self.search;
        let budget = search
            .budget
            .map(|budget| self.state.tally.evaluated as f64 / search.shard.share(budget) as f64);
        let time = search
            .time
            .map(|time| self.started.elapsed().div_duration_f64(time));
        (self.observer)(
            self.state,
            [covered, budget, time]
                .into_iter()
                .flatten()
                .reduce(f64::max),
        );
    }
}

/// Continues `search` from `state` until it is done or `interrupted`, and leaves `state` where the next run can start.
pub(crate) fn resume(
    search: &Search,
    state: &mut State,
    interrupted: Stop,
    observer: Observer,
) -> Result<Outcome, Error> {
    let identity = Identity::of(search)?;
    let pool = ThreadPoolBuilder::new().num_threads(search.threads).build();
    let pool = pool.map_err(|error| {
        Error::TooLarge(format!("cannot start {} threads: {error}", search.threads))
    })?;
    let started = Instant::now();
    let stop = || interrupted() || search.time.is_some_and(|time| started.elapsed() >= time);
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
    if ending == Ending::Interrupted && !interrupted() {
        ending = Ending::Time;
    }
    let mut tally = run.state.tally.clone();
    tally.absorb(&run.unfinished);
    let simplest = run
        .pool
        .install(|| shrink_leaders(search, &mut tally.leaders))?;
    Ok(Outcome::new(
        identity,
        search.claim.clone(),
        vec![search.shard.index + 1],
        ending,
        &tally,
        simplest,
    ))
}

/// Shrinks each leader as far as keeps its rank. Returns the simplest violation that shrinking leads to if the ratio may
/// fall.
fn shrink_leaders(
    search: &Search,
    leaders: &mut Leaders<Instance>,
) -> Result<Option<Witness>, Error> {
    let as_good = |new: &Verdict, held: &Verdict| Rank::of(new) >= Rank::of(held);
    let still_violated = |new: &Verdict, _: &Verdict| new.status == Status::Violated;
    let still_rounding =
        |new: &Verdict, held: &Verdict| new.status == Status::Rounding && as_good(new, held);
    let violation = leaders
        .best
        .as_ref()
        .filter(|best| best.verdict.status == Status::Violated);
    let (best, (rounding, simplest)) = rayon::join(
        || shrunk(search, leaders.best.as_ref(), as_good),
        || {
            (
                shrunk(search, leaders.rounding.as_ref(), still_rounding),
                shrunk(search, violation, still_violated),
            )
        },
    );
    let (best, rounding, simplest) = (best?, rounding?, simplest?);
    // Shrinking may also stumble on a better ratio, so all compete again.
    *leaders = Leaders::default();
    [&best, &rounding, &simplest]
        .into_iter()
        .flatten()
        .for_each(|witness| witness.offer_to(leaders));
    Ok(simplest)
}

/// An instance whose numbers are too long for a [`Candidate`] stays as it is.
fn shrunk(
    search: &Search,
    leader: Option<&Leader<Instance>>,
    passes: impl Fn(&Verdict, &Verdict) -> bool,
) -> Result<Option<Witness>, Error> {
    let Some(leader) = leader else {
        return Ok(None);
    };
    if let Some(candidate) = Candidate::of(&leader.find) {
        let (candidate, found) =
            shrink::shrink(search, candidate, leader.verdict.clone(), &passes)?;
        let (instance, verdict) = confirm(&search.claim, &candidate, &found)?;
        if passes(&verdict, &leader.verdict) {
            return Ok(Some(Witness::new(instance, verdict)));
        }
    }
    Ok(Some(Witness::of(leader)))
}
