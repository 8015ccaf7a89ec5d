//! Finds a transient of any length from the times at which the lines of an orbit cross.
//!
//! The fastest terms at a node are its regime. The orbit can be below the regime only while those
//! are not attained, and above it only while a slower term is. When a slower line falls behind for
//! good is a division, so the cost grows with the digits of the transient.
//!
//! Each branch node keeps a lower and an upper bound on the last time at which it is off its regime,
//! and needs no more terms once the envelope cannot raise them. Where the two bounds still differ,
//! they are early, and the orbit is stepped and compared with the regime.

use super::class::Class;
use super::decomposition::Decomposition;
use super::rate::{Rate, count, residue};
use super::regime::Regime;
use super::terms::{Expansion, Rows, Term, Visitor};
use crate::algebra::{Number, Scalar};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::{CriticalLimits, Goal, TransientBounds};
use crate::dynamics::recurrence::{Contraction, History, Start};
use crate::dynamics::stepping::{Stepper, step_work};
use crate::dynamics::widening::{LATEST, Stop, fits};
use crate::spectral::Label;

/// The work of comparing an entry with its regime at one time.
const COMPARISON_WORK: u64 = 12;

/// What is known of the times from 1 on at which a branch node is off its regime. 0 stands for none.
struct Branch<T> {
    regime: Regime<T>,
    /// The largest lag of a series node that repeats it.
    lag: T,
    /// It is proven to be off at this time.
    off: T,
    /// The terms so far can put it off at no later time than this.
    terms_until: T,
    /// After this, the walks that no term has covered are strictly below the regime. `None` for as
    /// long as a later term could still add to the regime.
    others_until: Option<T>,
    /// After this, the slower terms are strictly below the regime.
    slower_until: T,
    /// The line of the regime is not attained at this time.
    unattained: T,
}

impl<T: Scalar> Branch<T> {
    /// It is on its regime after this time, if that is known.
    fn off_until(&self) -> Option<&T> {
        Some(
            (self.others_until.as_ref()?)
                .max(&self.terms_until)
                .max(&self.off),
        )
    }

    /// Takes one more bound on the walks that no term has covered, and gives the best so far.
    fn bound_others(&mut self, until: T) -> &T {
        let until = until.max(T::ZERO);
        let best = self
            .others_until
            .take()
            .map_or(until.clone(), |old| old.min(until));
        self.others_until.insert(best)
    }
}

/// A search in progress.
pub(crate) struct CrossingSearch<'a, T: Scalar> {
    contraction: &'a Contraction,
    branches: Vec<Branch<T>>,
    /// For each branch node: its class, and how long the ways to it can be.
    classes: Vec<Option<&'a Class>>,
    approaches: Vec<(u64, u64)>,
    longest_lag: u64,
    limits: CriticalLimits,
    /// The last time at which a line of a regime may not be attained, at any node.
    last_gap: u64,
    /// If only the last node to settle is wanted: being off up to this time changes nothing, as another
    /// node is off then, or the goal allows it.
    irrelevant: Option<T>,
    /// The terms that were left out put no node off its regime after this time.
    skipped_until: Option<T>,
    /// What the budget had at the start, and the work of a step.
    allowance: u64,
    step_work: u64,
}

impl<'a, T: Scalar> CrossingSearch<'a, T> {
    /// Bounds on the transient, which meet the goal unless the budget ends.
    ///
    /// The lines may leave a long stretch open although the transient is short. So before it steps
    /// through one, it lends a part of that work to `step_instead`, and gives up if that finishes.
    pub(crate) fn run(
        contraction: &'a Contraction,
        decomposition: &'a Decomposition,
        start: &Start,
        goal: &Goal,
        step_instead: &mut dyn FnMut(&mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Result<TransientBounds, Stop> {
        let irrelevant = match goal {
            Goal::EveryNode => None,
            Goal::LastAbove(enough) => {
                fits::<T>(enough)?;
                Some(T::from_number(enough).minus(&T::of(1)).max(T::ZERO))
            }
        };
        let mut expansion = Expansion::of_orbit(contraction, decomposition, start, budget)?;
        let lags = contraction.longest_lags();
        let branch = |&lag: &u32| Branch {
            regime: Regime::EMPTY,
            lag: T::of(lag.into()),
            off: T::ZERO,
            terms_until: T::ZERO,
            others_until: None,
            slower_until: T::ZERO,
            unattained: T::ZERO,
        };
        let mut search = CrossingSearch {
            contraction,
            branches: lags.iter().map(branch).collect(),
            classes: decomposition.containing(),
            approaches: decomposition.approaches(&contraction.reduced),
            longest_lag: lags.into_iter().fold(0, u32::max).into(),
            limits: CriticalLimits::default(),
            last_gap: 0,
            irrelevant,
            skipped_until: None,
            allowance: budget.left(),
            step_work: step_work(&contraction.reduced, &expansion.magnitude),
        };
        // What is proven stays so if the budget ends on the way.
        let all = vec![true; search.branches.len()];
        if expansion.run(&mut search, all, budget) == Err(Stop::Overflow) {
            return Err(Stop::Overflow);
        }
        search.mark_unattained();
        let horizon = search.undecided().map(|(until, ..)| until).max();
        let stepping = work([horizon.unwrap_or(0), search.step_work]);
        if stepping / 8 > search.spent(budget)
            && budget.lend((stepping / 4).min(budget.left() / 2), step_instead)
        {
            return Err(Stop::Budget);
        }
        search.step(&expansion, budget)?;
        Ok(search.bounds(&start.history(), goal))
    }

    fn spent(&self, budget: &Budget) -> u64 {
        self.allowance - budget.left()
    }

    /// Whether a branch node is off at a time up to this changes nothing.
    fn irrelevant_at(&self, branch: usize) -> T {
        let Branch { off, lag, .. } = &self.branches[branch];
        let time = self.irrelevant.as_ref().map(|time| time.minus(lag));
        time.unwrap_or(T::ZERO).max(off.clone())
    }

    /// Records that a branch node is off its regime at a time from 1 on. So are its series nodes, later.
    fn mark_off(&mut self, branch: usize, time: T) {
        let Branch { off, lag, .. } = &mut self.branches[branch];
        if let Some(irrelevant) = &mut self.irrelevant {
            *irrelevant = time.plus(lag).max(irrelevant.clone());
        }
        *off = time.max(off.clone());
    }

    /// Where the one line of a regime is not attained and all else is below it, so is the orbit.
    fn mark_unattained(&mut self) {
        for index in 0..self.branches.len() {
            let (branch, irrelevant) = (&self.branches[index], self.irrelevant_at(index));
            let is_alone =
                |others: &T| others.max(&branch.slower_until).max(&irrelevant) < &branch.unattained;
            if branch.regime.is_one_line() && branch.others_until.as_ref().is_some_and(is_alone) {
                self.mark_off(index, branch.unattained.clone());
            }
        }
    }

    /// The times that the lines leave open, as (until, after, branch node).
    fn undecided(&self) -> impl Iterator<Item = (u64, u64, usize)> {
        self.branches
            .iter()
            .enumerate()
            .filter_map(|(index, branch)| {
                let (until, after) = (branch.off_until()?, self.irrelevant_at(index));
                (*until > after).then(|| (count(until), count(&after), index))
            })
    }

    /// Compares the orbit with the regime at the open times of the nodes that the budget reaches.
    fn step(&mut self, expansion: &Expansion<'_, T>, budget: &mut Budget) -> Result<(), Stop> {
        let limit = (budget.left() / self.step_work).min(LATEST);
        let mut open: Vec<_> = self
            .undecided()
            .filter(|&(until, ..)| until <= limit)
            .collect();
        open.sort_unstable_by(|a, b| b.cmp(a));
        let Some(&(horizon, ..)) = open.first() else {
            return Ok(());
        };
        let bound = self
            .contraction
            .reduced
            .reach(&expansion.magnitude, horizon);
        fits::<T>(&bound)?;
        let Some(mut stepper) = Stepper::new(&self.contraction.reduced, None, &bound) else {
            return Ok(());
        };
        while !open.is_empty() && budget.afford(self.step_work) {
            stepper.advance(&expansion.inputs);
            let time = stepper.time;
            for &(.., branch) in open.iter().filter(|&&(_, after, _)| after < time) {
                budget.charge(COMPARISON_WORK);
                if *stepper.get(branch) != self.branches[branch].regime.at(time as i64) {
                    self.mark_off(branch, T::of(time as i64));
                }
            }
            // Of a node that is through, only the times that were not compared remain in doubt.
            while let Some((_, after, branch)) = open.pop_if(|(until, ..)| *until == time) {
                let branch = &mut self.branches[branch];
                (branch.terms_until, branch.others_until) = (T::of(after as i64), Some(T::ZERO));
            }
        }
        Ok(())
    }

    /// For each node whose branch node is not off from time 1 on, the last time at which it is off
    /// itself, or −1. Up to its lag a node takes its values straight from the history, and those are
    /// compared here. It is `None` where it cannot matter, or the regime is not known.
    fn early_times(&self, history: &History<'_, T>) -> Vec<Option<i64>> {
        let Contraction {
            full,
            links,
            offsets,
            branches,
            series,
            ..
        } = self.contraction;
        let (weights, offsets) = (full.weights.at_width::<T>(), offsets.at_width::<T>());
        let mut last_off: Vec<Option<i64>> = vec![None; links.len()];
        for node in branches.iter().chain(series).map(|&node| node as usize) {
            let (branch, lag) = (&self.branches[links[node].branch as usize], links[node].lag);
            let is_too_early = self
                .irrelevant
                .as_ref()
                .is_some_and(|time| branch.lag < *time);
            if branch.others_until.is_none() || branch.off > T::ZERO || is_too_early {
                continue;
            }
            let regime = |time: u32| {
                let value = branch.regime.at(i64::from(time) - i64::from(lag));
                value.plus(&offsets[node]).settled()
            };
            let mut last = if history.at(node, 0) == regime(0) {
                -1
            } else {
                0
            };
            if !self.contraction.is_branch(node) {
                let edge = full.graph.out_edges(node).start;
                let (head, tokens) = (full.graph.head(edge), full.tokens[edge]);
                let is_off = |&time: &u32| {
                    history.offer(&weights[edge], head, tokens - time) != regime(time)
                };
                last = match last_off[head] {
                    Some(time @ 1..) => time + i64::from(tokens),
                    _ => (1..=tokens).rfind(is_off).map_or(last, i64::from),
                };
            }
            last_off[node] = Some(last);
        }
        last_off
    }

    /// The bounds for all nodes of the full graph.
    fn bounds(mut self, history: &History<'_, T>, goal: &Goal) -> TransientBounds {
        let (early, limits) = (self.early_times(history), std::mem::take(&mut self.limits));
        let of_nodes =
            self.contraction
                .links
                .iter()
                .zip(early)
                .map(|(link, early)| {
                    let branch = &self.branches[link.branch as usize];
                    let after = |time: &T| time.plus(&T::of(i64::from(link.lag) + 1));
                    let least = match branch.off > T::ZERO {
                        true => after(&branch.off),
                        false => T::of(early.map_or(0, |time| time + 1)),
                    };
                    let most = branch.off_until().map(|until| {
                        match *until == T::ZERO && early.is_some() {
                            true => least.clone(),
                            false => after(until),
                        }
                    });
                    (least, most)
                });
        let mut bounds = TransientBounds::new(of_nodes, goal, limits);
        if bounds.is_regime_known {
            bounds.attained = (self.last_gap + 1).into();
        }
        if let Some(time) = self.skipped_until {
            bounds.most = bounds.most.max(time.to_number().plus(&Number::ONE));
        }
        bounds
    }
}

impl<T: Scalar> Visitor<T> for CrossingSearch<'_, T> {
    fn visit_term(
        &mut self,
        node: usize,
        term: &Term<'_, T>,
        row: &[Label<T>],
        budget: &mut Budget,
    ) {
        let (irrelevant, gains) = (
            self.irrelevant_at(node),
            row.iter().map(|label| &label.weight),
        );
        let branch = &mut self.branches[node];
        if (term
            .critical
            .binary_search_by_key(&(node as u32), |class| class.nodes[0]))
        .is_ok()
        {
            let limits = branch.regime.visible(term.rate, gains.clone());
            self.limits.add(node as u32, limits);
        }
        // A line of the regime can keep the node off until it is attained at every residue. One period
        // before the longest of its shortest walks, it is not.
        if branch.regime.offer(term.rate, gains.clone()) {
            let finite = row.iter().filter(|label| label.weight.is_finite());
            let longest = finite.max_by_key(|label| label.length.0).unwrap_or(&row[0]);
            let gap = term.last_gap(longest);
            branch.terms_until = T::of(gap as i64).max(branch.terms_until.clone());
            branch.unattained = T::of(longest.length.0 as i64 - row.len() as i64);
            self.last_gap = self.last_gap.max(gap + count(&branch.lag));
        }
        // A slower line can keep it off until the regime passes it. Its highest gain against the lowest
        // of the regime bounds that time, which for most nodes is too early to matter.
        let top = gains.max().expect("a row has a label");
        let Some(until) = branch.regime.overtakes(term.rate, top) else {
            return;
        };
        branch.slower_until = until.clone().max(branch.slower_until.clone());
        let allowed = budget.left() / COMPARISON_WORK;
        let (line, mut tries) = (
            (term.rate, row.len(), |residue: usize| &row[residue].weight),
            allowed,
        );
        let times = (irrelevant.clone().min(until.clone()), until);
        let last = branch.regime.last_below(line, times, &mut tries);
        budget.charge((allowed - tries) * COMPARISON_WORK);
        let (Ok(time) | Err(time)) = &last;
        branch.terms_until = time.clone().max(branch.terms_until.clone());
        // The line is above the regime then, and so is the orbit if a walk attains the line.
        if let Ok(time) = last
            && time > irrelevant
            && term.attains(&row[residue(&time, row.len())], count(&time))
        {
            self.mark_off(node, time);
        }
    }

    /// Where faster walks beat a term at its own nodes from some time on, they beat it at all nodes that
    /// lead there, later by at most the way. In a chain of classes that spares all terms but a few.
    fn can_skip(&mut self, term: &Term<'_, T>, rows: &Rows<T>) -> bool {
        let is_beaten_early = |(node, row): &(u32, Vec<Label<T>>)| {
            let (regime, modulus) = (&self.branches[*node as usize].regime, row.len() as u64);
            let top = row.iter().map(|label| &label.weight).max();
            let top = top.filter(|top| top.is_finite() && regime.hides(term.rate))?;
            let beaten = (regime.overtakes(term.rate, top)?).max(T::of(self.last_gap as i64));
            let (a, b) = self.approaches[*node as usize];
            let way = work([a, modulus]).saturating_add(work([b, modulus - 1]));
            let way = (way < LATEST).then(|| T::of((way + self.longest_lag) as i64))?;
            Some(beaten.plus(&way) <= *self.irrelevant.as_ref()?)
        };
        let can_skip = rows.iter().all(|row| is_beaten_early(row) == Some(true));
        if can_skip {
            self.skipped_until.clone_from(&self.irrelevant);
        }
        can_skip
    }

    fn visit_envelope(&mut self, node: usize, rate: &Rate<T>, gain: &T, budget: &Budget) -> bool {
        let (irrelevant, steps) = (
            self.irrelevant_at(node),
            self.spent(budget) / self.step_work,
        );
        let branch = &mut self.branches[node];
        // No later term adds to the regime if that is finite wherever a later walk is. That holds at a
        // node of a faster class too, as any walk from it can take in the critical cycles on its way.
        let is_complete = branch.regime.hides(rate)
            || self.classes[node].is_some_and(|class| class.certificate.mean > rate.mean());
        let until = match gain.is_finite() {
            true => branch.regime.overtakes(rate, gain).filter(|_| is_complete),
            false => Some(T::ZERO),
        };
        // More terms are needless if the rest cannot matter, or if stepping through it costs no more
        // than the terms so far have.
        let until = until.map(|until| branch.bound_others(until));
        until.is_some_and(|until| *until <= irrelevant || count(until) <= steps)
    }

    fn visit_paths(&mut self, node: usize, longest: Option<(u64, T)>) {
        let (length, weight) = longest.unwrap_or((0, T::BOTTOM));
        let (time, branch) = (length as i64, &mut self.branches[node]);
        let side = weight.cmp(&branch.regime.at(time));
        branch.bound_others(T::of(time - i64::from(side.is_lt())));
        if side.is_gt() && time > 0 {
            self.mark_off(node, T::of(time));
        }
    }
}
