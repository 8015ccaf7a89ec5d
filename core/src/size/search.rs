//! The cheapest choice for a goal, for goals that only get harder.
//!
//! A cycle that misses the goal gives a constraint on every choice that meets it. The search takes a
//! cheap choice that satisfies the constraints so far, and repairs it, cycle by cycle, until it meets the
//! goal. That yields a true choice, and new constraints. It ends when these allow nothing cheaper than
//! the best true choice, which is then proven.

use std::cmp::Reverse;

use num_integer::Integer;

use super::constraint::{Constraint, Goal, Inequality, MAX_LEVEL, whole};
use super::cover::Cover;
use super::model::{Adapter, Model, Resource};
use super::network::{SlowCycle, Wanted};
use super::point::{Point, Progress};
use super::program::Column;
use crate::budget::{Budget, work};
use crate::{Error, Number};

/// The work for each term of a constraint or a point that is kept. It is several times the bytes that
/// the term takes, so the budget bounds memory.
const STORE_WORK: u64 = 256;
/// The work of an evaluation for each resource, and for each arc of its cycle.
const RESOURCE_WORK: u64 = 4;
const CYCLE_WORK: u64 = 30;
/// After so many raises of one resource in one repair, each goes twice as far beyond the need as the
/// last, up to doubling the level.
const EXACT_RAISES: u32 = 4;
/// The slowest cycle makes the best guide, but after so many evaluations a repair takes any that are too slow.
const CAREFUL_EVALUATIONS: u64 = 32;

/// A choice that has been evaluated, and has no deadlock.
#[derive(Clone)]
pub(super) struct Choice {
    pub levels: Vec<i128>,
    /// Scaled to an integer, and without the cost of the level 0.
    pub cost: i128,
    /// The cycle time, or 0 if that is less.
    pub rho: Number,
}

pub(super) struct Search<'a> {
    model: Box<dyn Model>,
    pub resources: Vec<Resource>,
    /// The levels that the model has.
    levels: Vec<Option<i128>>,
    cover: Cover,
    /// For each resource, the slow cycles that it has been on.
    uses: Vec<u64>,
    /// The cost of the level 0, and the factor that makes all other costs integers.
    base_cost: Number,
    scale: Number,
    /// The cycle time with every resource at its limit, or 0 if that is less; and the cycle that has it.
    pub least_rho: Number,
    pub obstacle: Option<SlowCycle>,
    pub budget: Budget,
    pub progress: Progress,
    observer: &'a mut dyn FnMut(&Progress),
}

impl<'a> Search<'a> {
    pub(super) fn new(
        (model, resources): Adapter,
        budget: Budget,
        observer: &'a mut dyn FnMut(&Progress),
    ) -> Result<Search<'a>, Error> {
        let (mut base_cost, mut scale) = (Number::ZERO, Number::ONE);
        let too_fine = || {
            let cause =
                "the costs, as multiples of their common fraction, are past the limit of 2^62";
            Error::TooLarge(format!("{cause}; round them"))
        };
        for Resource { least, price, .. } in &resources {
            base_cost = base_cost.plus(&price.times(&(*least).into()));
            scale = Some(scale.lcm(&price.denominator()))
                .filter(|scale| scale.bits() < 1000)
                .ok_or_else(too_fine)?;
        }
        let column = |resource: &Resource| {
            let cost = resource.price.times(&scale).times(&resource.step.into());
            let cost = cost.as_count().filter(|&cost| cost < 1 << 62);
            Ok(Column {
                cost: cost.ok_or_else(too_fine)?.into(),
                floor: 0,
                limit: resource.limit,
            })
        };
        let mut search = Search {
            cover: Cover::new(resources.iter().map(column).collect::<Result<_, Error>>()?),
            levels: vec![Some(0); resources.len()],
            uses: vec![0; resources.len()],
            model,
            resources,
            base_cost,
            scale,
            least_rho: Number::ZERO,
            obstacle: None,
            budget,
            progress: Progress::default(),
            observer,
        };
        let limits = Vec::from_iter(search.resources.iter().map(|resource| resource.limit));
        search.obstacle = search
            .evaluate(limits, Wanted::Slowest(&Number::ZERO))?
            .pop();
        if let Some(cycle) = &search.obstacle {
            search.least_rho = cycle.ratio.clone();
        }
        Ok(search)
    }

    fn evaluate(
        &mut self,
        levels: impl IntoIterator<Item = Option<i128>>,
        wanted: Wanted<'_>,
    ) -> Result<Vec<SlowCycle>, Error> {
        for (resource, level) in levels.into_iter().enumerate() {
            if std::mem::replace(&mut self.levels[resource], level) != level {
                self.model.set(resource, level);
            }
        }
        self.progress.evaluations += 1;
        let cycles = self.model.slow_cycles(wanted, &mut self.budget)?;
        let length: u64 = cycles.iter().map(|cycle| cycle.arcs.len() as u64).sum();
        (self.budget).charge(RESOURCE_WORK * self.levels.len() as u64 + CYCLE_WORK * length);
        (self.observer)(&self.progress);
        Ok(cycles)
    }

    /// The cheapest choice found that meets a goal which some choice meets, starting from these levels.
    /// Choices that cost `ceiling` or more are not improved on.
    pub(super) fn cheapest(
        &mut self,
        goal: &Goal,
        ceiling: i128,
        start: Vec<i128>,
    ) -> Result<Option<Choice>, Error> {
        let Some(mut best) = self.repaired(goal, start)? else {
            return Ok(None);
        };
        loop {
            self.progress.cost = Some(self.cost(best.cost));
            self.progress.rho = Some(best.rho.clone());
            self.progress.lower_bound = Some(self.lower_bound());
            let ceiling = ceiling.min(best.cost);
            if self.is_proven(ceiling) {
                return Ok(Some(best));
            }
            let before = self.budget.left();
            let candidate = self.cover.below(ceiling, &best.levels, &mut self.budget);
            let spent = before.saturating_sub(self.budget.left());
            let repaired = candidate.map(|levels| self.repaired(goal, levels));
            let Some(choice) = repaired.transpose()?.flatten() else {
                return Ok(Some(best));
            };
            // Where candidates take long to find, as much work again is well spent on true choices.
            let choice = self.thinned(goal, choice, spent)?;
            if (choice.cost, &choice.rho) < (best.cost, &best.rho) {
                best = choice;
            }
        }
    }

    /// Raises the levels until they meet the goal. `None` if the budget ends first.
    fn repaired(&mut self, goal: &Goal, mut levels: Vec<i128>) -> Result<Option<Choice>, Error> {
        let (mut raises, start) = (vec![0; levels.len()], self.progress.evaluations);
        while self.budget.left() > 0 {
            let is_hasty = self.progress.evaluations - start >= CAREFUL_EVALUATIONS;
            let cycles = match self.judge(goal, &levels, is_hasty)? {
                Ok(choice) => return Ok(Some(choice)),
                Err(cycles) => cycles,
            };
            for constraint in self.learn(goal, &cycles, &levels) {
                self.satisfy(&constraint, &mut levels, &mut raises)?;
            }
        }
        Ok(None)
    }

    /// Takes back what a choice can do without, within about so much work.
    fn thinned(&mut self, goal: &Goal, mut choice: Choice, work: u64) -> Result<Choice, Error> {
        let end = self.budget.left().saturating_sub(work);
        let mut order =
            Vec::from_iter((0..choice.levels.len()).filter(|&at| choice.levels[at] > 0));
        order.sort_by_key(|&at| (Reverse(self.cover.columns[at].cost), self.uses[at]));
        for at in order {
            let mut fall = 1;
            while self.budget.left() > end && !self.is_proven(choice.cost) {
                let mut levels = choice.levels.clone();
                levels[at] -= fall;
                if !self.cover.admits(&levels, &mut self.budget) {
                    break;
                }
                match self.judge(goal, &levels, true)? {
                    Ok(cheaper) => (choice, fall) = (cheaper, 2 * fall),
                    Err(cycles) => {
                        self.learn(goal, &cycles, &levels);
                        break;
                    }
                }
            }
        }
        Ok(choice)
    }

    /// Keeps the constraints from the cycles that have just missed the goal at these levels.
    fn learn(&mut self, goal: &Goal, cycles: &[SlowCycle], levels: &[i128]) -> Vec<Constraint> {
        let learn = |cycle| {
            let mut constraint = self.model.constraint(cycle, levels, goal);
            constraint.0.retain(|option| self.cover.allows(option));
            constraint.resources().for_each(|at| self.uses[at] += 1);
            (self.budget).charge(work([STORE_WORK, constraint.resources().count() as u64]));
            self.cover.add(constraint.clone(), &mut self.budget);
            constraint
        };
        cycles.iter().map(learn).collect()
    }

    /// Some choice that meets the goal, in a few evaluations whatever the budget: all resources grow alike.
    pub(super) fn any(&mut self, goal: &Goal) -> Result<Choice, Error> {
        let mut rise = 0;
        while rise <= MAX_LEVEL {
            let columns = self.cover.columns.iter();
            let levels =
                columns.map(|column| (column.floor + rise).min(column.limit.unwrap_or(i128::MAX)));
            if let Ok(choice) = self.judge(goal, &Vec::from_iter(levels), false)? {
                // This raises the lower bound as far as it can be without a search.
                (self.cover).below(choice.cost, &choice.levels, &mut Budget::new(0));
                return Ok(choice);
            }
            rise = 1.max(2 * rise);
        }
        Err(too_many())
    }

    /// The choice if it meets the goal, or else its slowest cycle, or in haste any that miss the goal.
    fn judge(
        &mut self,
        goal: &Goal,
        levels: &[i128],
        is_hasty: bool,
    ) -> Result<Result<Choice, Vec<SlowCycle>>, Error> {
        let (least, all) = (self.least_rho.clone(), || levels.iter().copied().map(Some));
        if is_hasty {
            let mut cycles = self.evaluate(all(), Wanted::Any(goal.bound().unwrap_or(&least)))?;
            cycles.retain(|cycle| !goal.is_met_by(&cycle.ratio));
            if !cycles.is_empty() {
                return Ok(Err(cycles));
            }
        }
        Ok(match self.evaluate(all(), Wanted::Slowest(&least))?.pop() {
            Some(cycle) if !goal.is_met_by(&cycle.ratio) => Err(vec![cycle]),
            cycle => Ok(Choice {
                levels: levels.to_vec(),
                cost: self.cover.cost(levels),
                rho: cycle.map_or(least, |cycle| cycle.ratio),
            }),
        })
    }

    /// Raises the resources with which the constraint holds most cheaply. Of equals, one that has been
    /// on more slow cycles is likelier to help with others too.
    fn satisfy(
        &self,
        constraint: &Constraint,
        levels: &mut [i128],
        raises: &mut [u32],
    ) -> Result<(), Error> {
        let columns = &self.cover.columns;
        while !constraint.holds(levels) {
            let steps = constraint.0.iter().flat_map(|option: &Inequality| {
                let shortfall = option.shortfall(levels);
                (option.sum.iter())
                    .map(move |&(at, factor)| (at, Integer::div_ceil(&shortfall, &factor)))
            });
            let open = steps.filter(|&(at, _)| Some(levels[at]) != columns[at].limit);
            let merit = |&(at, step): &(usize, i128)| {
                (
                    columns[at].cost.saturating_mul(step),
                    Reverse(self.uses[at]),
                )
            };
            let (at, step) = open.min_by_key(merit).expect("the limits allow the goal");
            raises[at] += 1;
            let further = (1 << raises[at].saturating_sub(EXACT_RAISES).min(40)) - 1_i128;
            let further = further.min(levels[at]);
            let limit = columns[at].limit.unwrap_or(i128::MAX);
            if limit.min(levels[at] + step) > MAX_LEVEL {
                return Err(too_many());
            }
            levels[at] = (levels[at] + step + further).min(limit).min(MAX_LEVEL);
        }
        Ok(())
    }

    /// Whether nothing that meets the last goal costs less than this.
    pub(super) fn is_proven(&self, cost: i128) -> bool {
        self.cover.lower_bound >= cost
    }

    pub(super) fn lower_bound(&self) -> Number {
        self.cost(self.cover.lower_bound)
    }

    fn cost(&self, scaled: i128) -> Number {
        Number::from(scaled).over(&self.scale).plus(&self.base_cost)
    }

    /// The least scaled cost that is above this one.
    pub(super) fn ceiling(&self, max_cost: &Number) -> i128 {
        let scaled = max_cost.minus(&self.base_cost).times(&self.scale);
        whole(&scaled.clamp((-1).into(), (1_i128 << 126).into()).floor()) + 1
    }

    /// A choice that meets the last goal, in the terms of the model.
    pub(super) fn point(&mut self, choice: &Choice) -> Result<Point, Error> {
        let mut amounts = Vec::new();
        for (resource, &level) in self.resources.iter().zip(&choice.levels) {
            let amount = resource.amount(level)?;
            amounts.extend((amount > 0).then_some((resource.place, amount)));
        }
        self.budget.charge(STORE_WORK * (amounts.len() as u64 + 4));
        Ok(Point {
            cost: self.cost(choice.cost),
            rho: choice.rho.clone(),
            lower_bound: self.lower_bound(),
            amounts,
        })
    }
}

fn too_many() -> Error {
    let cause = "this cycle time needs more than the limit of 10^12 further tokens in one place";
    Error::TooLarge(format!("{cause}; give a larger --target"))
}
