//! One annealing walk.
//!
//! A walk takes a worse neighbour with a chance that falls as it cools, so it first crosses between kinds of instance
//! and then settles into the best of one kind. It depends on its random stream and its start alone, and it allocates
//! only before its first step and for its first leaders.

use super::guide::{Goal, Standing, log2};
use super::population::{Elite, Population};
use crate::Error;
use crate::search::judge::{Effort, Judge};
use crate::search::moves;
use crate::search::random::Random;
use crate::search::settings::{Search, Stop};
use crate::search::tally::Batch;

/// The counted steps that a walk may spend for each evaluation that it is allowed, so that one among slow instances
/// does not hold up its round.
fn work_per_evaluation(nodes: usize) -> u64 {
    (31 * nodes * nodes).max(8000) as u64
}

/// The evaluations that a walk makes however slow they are.
const LEAST_EVALUATIONS: u64 = 24;

pub(super) struct Walked {
    pub(super) batch: Batch,
    pub(super) work: u64,
    /// The instance that it ended on, and the best that it saw.
    pub(super) elites: Vec<Elite>,
}

/// Walks for up to `length` evaluations, from a member of the population or from a random instance.
pub(super) fn walk(
    search: &Search,
    population: &Population,
    mut random: Random,
    length: u64,
    stop: Stop,
) -> Result<Walked, Error> {
    let (claim, space) = (&search.claim, search.space());
    let mut judge = Judge::new(search, Effort::Quick);
    let goal = if random.one_in(if population.has_violation() { 6 } else { 2 }) {
        Goal::Difference
    } else {
        Goal::Ratio
    };
    let smooth = random.one_in(2);
    let parent = if random.one_in(4) {
        None
    } else {
        population.choose(goal, &mut random)
    };
    // Of every 32 moves, this many are on whole cycles. Some walks make little else, so that those moves can build on
    // each other before the small ones blur the cycles.
    let on_cycles = if random.one_in(6) { 28 } else { 1 };
    let coolest = if parent.is_some() { 256 } else { 16 };
    let heat = 0.25 / random.magnitude(coolest) as f64;

    let mut next = parent
        .cloned()
        .unwrap_or_else(|| moves::start(&space, &mut random));
    let (mut current, mut best) = (next.clone(), next.clone());
    let (mut current_score, mut best_score) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
    let (mut batch, allowance) = (Batch::default(), length * work_per_evaluation(space.nodes));
    while batch.evaluated < length
        && (judge.work < allowance || batch.evaluated < LEAST_EVALUATIONS)
    {
        if judge.should_stop(stop) {
            batch.cut_short = true;
            break;
        }
        let verdict = judge.verdict(&next)?;
        batch.count(&next, &verdict);
        let standing = Standing::of(claim, &mut judge, &next, &verdict);
        if standing.score(goal, false) >= best_score {
            best_score = standing.score(goal, false);
            best.clone_from(&next);
        }
        let spent =
            (batch.evaluated as f64 / length as f64).max(judge.work as f64 / allowance as f64);
        let remaining = (1.0 - spent).max(0.0);
        let score = standing.score(goal, smooth);
        if score >= current_score + heat * remaining * remaining * log2(random.fraction()) {
            current_score = score;
            std::mem::swap(&mut current, &mut next);
        }
        if space.has_all_graphs() && random.below(32) < on_cycles {
            moves::propose_cycles(&current, &mut next, &space, &mut random);
        } else {
            moves::propose(&current, &mut next, &space, &mut random);
        }
    }
    let work = judge.work;
    let ends = [current, best].into_iter().filter(|_| !batch.cut_short);
    let elites = ends
        .map(|candidate| Elite::new(candidate, claim, &mut judge))
        .collect::<Result<_, _>>()?;
    Ok(Walked {
        batch,
        work,
        elites,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::claims::Claim;
    use crate::search::allocations;

    /// The three buffers of the first failure by rounding may come late; nothing else may.
    #[test]
    fn a_longer_walk_allocates_no_more() {
        let search = Search::new(Claim::builtin("explorative").unwrap().clone(), 6);
        let count = |length| {
            allocations::during(|| {
                let walked = walk(
                    &search,
                    &Population::default(),
                    Random::new(&[1]),
                    length,
                    &|| false,
                )
                .unwrap();
                assert_eq!(walked.batch.evaluated, length);
            })
        };
        // The first walk also parses the table of formulas.
        let (_, short, long) = (count(10), count(10), count(20_000));
        assert!(
            short > 0 && long <= short + 3,
            "{short} allocations for 10 steps, {long} for 20000"
        );
    }
}
