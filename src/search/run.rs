//! A search under way, as its engine sees it.
//!
//! An engine works in batches and moves its cursor only past whole ones. The state that it reports is therefore always
//! one from which a later run continues as if there had been no break.

use std::time::Instant;

use rayon::ThreadPool;

use super::judge::confirm;
use super::settings::{Search, Stop};
use super::state::State;
use super::tally::{Batch, Tally};
use crate::Error;
use crate::claims::Status;

/// Is told of each new state, and of the fraction of the work that is done if that is known.
pub(super) type Observer<'a> = &'a mut dyn FnMut(&State, Option<f64>);

pub(super) struct Run<'a> {
    pub(super) search: &'a Search,
    pub(super) state: &'a mut State,
    pub(super) stop: Stop<'a>,
    pub(super) pool: ThreadPool,
    pub(super) observer: Observer<'a>,
    pub(super) started: Instant,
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
            let witness = confirm(self.search, &leader.find, &leader.verdict)?;
            self.state.tally.leaders.enter(&witness);
            // A proof cannot stand on an instance that only the quick evaluator could decide.
            self.state.tally.undecided += u64::from(witness.verdict().status == Status::Undecided);
        }
        Ok(())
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
