//! Making a find as simple as it can be while it stays as good.
//!
//! An instance is simpler if it has fewer edges, or as many and shorter numbers. Each proposed simplification is judged,
//! and kept only if the instance still passes, so no step needs to be right by itself. A fixed list of steps does most
//! of it. The search's own moves then reach what no single step does, since they may also drift among equals.

use num_integer::Integer;

use super::candidate::{Candidate, MAX_NUMBER};
use super::graphs::bits;
use super::judge::{Effort, Judge, confirm};
use super::moves;
use super::random::Random;
use super::rank::{Leader, Leaders, Rank};
use super::settings::Search;
use super::space::Space;
use super::witness::Witness;
use crate::Error;
use crate::claims::{Status, Verdict};

/// The counted steps of one shrinking, and of each stretch of random moves in it.
const MAX_WORK: u64 = 300_000_000;
const DRIFT_WORK: u64 = 15_000_000;

/// Edges, then the length of the numbers, then their sum.
fn size(candidate: &Candidate) -> (usize, u32, u64) {
    let sizes = || {
        candidate
            .numbers()
            .map(i64::unsigned_abs)
            .chain([candidate.denominator.unsigned_abs() - 1])
    };
    (
        candidate.edge_count(),
        (candidate.magnitude() + 1).ilog2(),
        sizes().sum(),
    )
}

struct Shrinker<'a, Passes> {
    space: Space<'a>,
    judge: Judge<'a>,
    /// Whether a new verdict is as good as the one held.
    passes: Passes,
    held: Candidate,
    verdict: Verdict,
    trial: Candidate,
}

/// Simplifies each leader without lowering its rank. Returns the violation simplified further, at any cost in ratio.
pub(super) fn shrink_leaders(
    search: &Search,
    leaders: &mut Leaders<Witness>,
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
        .for_each(|witness| leaders.enter(witness));
    Ok(simplest)
}

/// An instance whose numbers are too long for a [`Candidate`] stays as it is.
fn shrunk(
    search: &Search,
    leader: Option<&Leader<Witness>>,
    passes: impl Fn(&Verdict, &Verdict) -> bool,
) -> Result<Option<Witness>, Error> {
    let Some(leader) = leader else {
        return Ok(None);
    };
    if let Some(candidate) = Candidate::of(&leader.find.searched) {
        let (candidate, found) = shrink(search, candidate, leader.verdict.clone(), &passes)?;
        let witness = confirm(search, &candidate, &found)?;
        if passes(witness.verdict(), &leader.verdict) {
            return Ok(Some(witness));
        }
    }
    Ok(Some(leader.find.clone()))
}

/// Simplifies `candidate`, which has `verdict`, within the search's space. `passes(new, held)` says whether a new verdict
/// may replace the one held. The same arguments always give the same result.
fn shrink(
    search: &Search,
    candidate: Candidate,
    verdict: Verdict,
    passes: impl Fn(&Verdict, &Verdict) -> bool,
) -> Result<(Candidate, Verdict), Error> {
    let judge = Judge::new(search, Effort::Quick);
    let mut shrinker = Shrinker {
        space: search.space(),
        judge,
        passes,
        trial: candidate.clone(),
        held: candidate,
        verdict,
    };
    let mut random = Random::new(&[]);
    let mut drifted = false;
    loop {
        let before = size(&shrinker.held);
        shrinker.drop_edges()?;
        shrinker.simplify_together()?;
        shrinker.simplify_each()?;
        if size(&shrinker.held) < before {
            drifted = false;
        } else if drifted {
            return Ok((shrinker.held, shrinker.verdict));
        } else {
            shrinker.drift(&mut random)?;
            drifted = size(&shrinker.held) == before;
        }
    }
}

impl<Passes: Fn(&Verdict, &Verdict) -> bool> Shrinker<'_, Passes> {
    /// Keeps `change` if the result is simpler and passes.
    fn attempt(&mut self, change: impl FnOnce(&mut Candidate)) -> Result<bool, Error> {
        self.trial.clone_from(&self.held);
        change(&mut self.trial);
        self.space.mirror(&mut self.trial, &self.held);
        let sound =
            self.trial.magnitude() <= MAX_NUMBER as u64 && bits::irreducible(&self.trial.rows);
        Ok(sound
            && size(&self.trial) < size(&self.held)
            && self.space.admits(&self.trial)
            && self.judge_trial()?)
    }

    fn judge_trial(&mut self) -> Result<bool, Error> {
        if self.judge.work >= MAX_WORK {
            return Ok(false);
        }
        let verdict = self.judge.verdict(&self.trial)?;
        let passes = (self.passes)(&verdict, &self.verdict);
        if passes {
            self.verdict = verdict;
            std::mem::swap(&mut self.held, &mut self.trial);
        }
        Ok(passes)
    }

    /// A listed graph keeps its edges, and may lose only loops.
    fn drop_edges(&mut self) -> Result<(), Error> {
        for (from, to) in self.held.clone().edges() {
            if from == to || self.space.graphs.is_none() {
                self.attempt(|candidate| _ = candidate.remove(from, to))?;
            }
        }
        Ok(())
    }

    /// Steps on all numbers at once: a new origin, a new unit, a coarser grid.
    fn simplify_together(&mut self) -> Result<(), Error> {
        self.attempt(|candidate| candidate.vector.fill(0))?;
        self.attempt(|candidate| candidate.denominator = 1)?;
        for origin in self.held.numbers().collect::<Vec<_>>() {
            self.attempt(|candidate| candidate.map_weights(|_, _, weight| weight - origin))?;
            self.attempt(|candidate| {
                candidate
                    .vector
                    .iter_mut()
                    .for_each(|entry| *entry -= origin)
            })?;
        }
        let common = self
            .held
            .numbers()
            .fold(0, |common, number| number.gcd(&common));
        for divisor in [common, common.gcd(&self.held.denominator), 1000, 10, 3, 2]
            .into_iter()
            .filter(|&divisor| divisor > 1)
        {
            for (rounding, same_unit) in [0, divisor / 2, divisor - 1]
                .into_iter()
                .flat_map(|rounding| [(rounding, true), (rounding, false)])
            {
                self.attempt(|candidate| {
                    candidate.map_numbers(|number| (number + rounding).div_euclid(divisor));
                    if same_unit {
                        candidate.denominator = (candidate.denominator / divisor).max(1);
                    }
                })?;
            }
        }
        Ok(())
    }

    /// Steps towards 0, of halving size: all numbers from some value outwards, all of one value, or a single number.
    fn simplify_each(&mut self) -> Result<(), Error> {
        let (nodes, edges) = (self.held.nodes(), self.held.edges().collect::<Vec<_>>());
        let cells = edges
            .iter()
            .map(|&(from, to)| from * nodes + to)
            .chain(nodes * nodes..nodes * nodes + nodes);
        for cell in cells {
            let mut step = cell_of(&mut self.held, cell).abs();
            while step > 0 {
                let value = *cell_of(&mut self.held, cell);
                let inwards = step.min(value.abs()) * value.signum();
                let outwards =
                    |number: i64| number.signum() == value.signum() && number.abs() >= value.abs();
                let moved = self.attempt(|candidate| {
                    candidate.map_numbers(|number| number - inwards * i64::from(outwards(number)))
                })? || self.attempt(|candidate| {
                    candidate.map_numbers(|number| number - inwards * i64::from(number == value))
                })? || self
                    .attempt(|candidate| *cell_of(candidate, cell) -= inwards)?;
                if !moved {
                    step /= 2;
                }
            }
        }
        Ok(())
    }

    /// Random moves that pass and add no edge and no digit. It ends on the simplest instance that it met.
    fn drift(&mut self, random: &mut Random) -> Result<(), Error> {
        let mut simplest = (self.held.clone(), self.verdict.clone());
        let end = (self.judge.work + DRIFT_WORK).min(MAX_WORK);
        while self.judge.work < end {
            moves::propose(&self.held, &mut self.trial, &self.space, random);
            let ((edges, digits, _), (held_edges, held_digits, _)) =
                (size(&self.trial), size(&self.held));
            if (edges, digits) > (held_edges, held_digits) {
                self.judge.work += 200;
            } else if self.judge_trial()? && size(&self.held) < size(&simplest.0) {
                simplest = (self.held.clone(), self.verdict.clone());
            }
        }
        (self.held, self.verdict) = simplest;
        Ok(())
    }
}

/// A weight by its place in the matrix, or past those an entry of the vector.
fn cell_of(candidate: &mut Candidate, cell: usize) -> &mut i64 {
    match cell.checked_sub(candidate.weights.len()) {
        Some(node) => &mut candidate.vector[node],
        None => &mut candidate.weights[cell],
    }
}
