//! The native engine: rounds of annealing walks over graphs, rational weights and vectors.
//!
//! The walks of a round start from the population that the round before left, each with a random stream named by the
//! seed, the shard, the round and its own number. Their results are merged in that order. So the threads only decide
//! when a walk runs, never what it finds, and the population between two rounds is all that a checkpoint needs.

mod guide;
mod population;
mod walk;

use rayon::prelude::*;

use self::population::{Elite, Population};
use super::candidate::Candidate;
use super::judge::{Effort, Judge};
use super::random::Random;
use super::run::Run;
use super::settings::Search;
use super::space::DEFAULT_LIMIT;
use super::state::NativeCursor;
use super::tally::{Batch, Ending};
use super::witness::Witness;
use crate::Error;
use crate::plural::counted;

/// The counted steps of a search with neither a budget nor a time limit.
const DEFAULT_WORK: u64 = 8_000_000_000;

/// The walks of one round.
const WALKS: u64 = 128;
/// Walks double in length from round to round, between these numbers of evaluations.
const SHORTEST_WALK: u64 = 64;
const LONGEST_WALK: u64 = 2048;

/// What the walks range over, in words.
pub(super) fn scope(search: &Search) -> String {
    let numbers = match search.weights {
        Some((low, high)) => format!("integer weights and vectors from {low} to {high}"),
        None => format!(
            "rational weights and vectors of numerator and denominator up to 2^{}",
            DEFAULT_LIMIT.ilog2()
        ),
    };
    let matrices = search.matrices().describe(search.rank, "", "any loops");
    let starts = match search.starts.len() as u64 {
        0 => String::new(),
        count => format!(", starting from {}", counted(count, "given instance")),
    };
    format!("{matrices}, and {numbers}{starts}")
}

pub(super) fn run(run: &mut Run) -> Result<Ending, Error> {
    let search = run.search;
    let mut members = run.state.native.population.clone();
    if run.state.native.round == 0 {
        for start in search.start_candidates()? {
            let witness = Witness::judged(&search.claim, start.instance()?, None)?;
            let is_within = |most: u64| {
                witness
                    .verdict()
                    .rhs
                    .bounds()
                    .is_some_and(|(least, _)| *least <= most.into())
            };
            if search.horizon.is_none_or(is_within) {
                run.state.tally.leaders.enter(&witness);
            }
            members.push(start);
        }
    }
    let mut population = restore(search, members)?;
    let work_limit = search
        .default_effort(DEFAULT_WORK)
        .map(|work| search.shard.share(work));
    loop {
        let (NativeCursor { round, work, .. }, allowed) = (&run.state.native, run.allowance());
        if allowed == 0 || work_limit.is_some_and(|limit| *work >= limit) {
            return Ok(Ending::Budget);
        }
        let (round, stop) = (*round, run.stop);
        let length = (SHORTEST_WALK << round.min(32)).min(LONGEST_WALK);
        let numbers = 0..allowed.div_ceil(length).min(WALKS) as usize;
        let one_walk = |number: usize| {
            let random = Random::new(&[search.seed, search.shard.index, round, number as u64]);
            walk::walk(
                search,
                &population,
                random,
                length.min(allowed - number as u64 * length),
                stop,
            )
        };
        let walked: Vec<_> = run.pool.install(|| {
            numbers
                .into_par_iter()
                .with_max_len(1)
                .map(one_walk)
                .collect::<Result<_, _>>()
        })?;
        let batch = Batch::joined(walked.iter().map(|walk| &walk.batch));
        run.record(&batch)?;
        if batch.cut_short {
            return Ok(Ending::Interrupted);
        }
        let work = walked.iter().fold(run.state.native.work, |sum, walk| {
            sum.saturating_add(walk.work)
        });
        population.admit(walked.into_iter().flat_map(|walk| walk.elites));
        run.state.native = NativeCursor {
            round: round.saturating_add(1),
            work,
            population: population.candidates(),
        };
        run.report(work_limit.map(|limit| work as f64 / limit as f64));
    }
}

fn restore(search: &Search, candidates: Vec<Candidate>) -> Result<Population, Error> {
    let mut judge = Judge::new(search, Effort::Quick);
    let elites = candidates
        .into_iter()
        .map(|candidate| Elite::new(candidate, &search.claim, &mut judge));
    let mut population = Population::default();
    population.admit(elites.collect::<Result<Vec<_>, _>>()?);
    Ok(population)
}
