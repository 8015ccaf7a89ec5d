//! Finds a transient of any length from the terms of an orbit.
//!
//! The fastest terms at a node are its regime. The orbit can be below the regime only while those
//! are not attained, and above it only while a slower term is. When a slower line falls behind for
//! good is a division, so the cost grows with the digits of the transient. Each fork keeps bounds on
//! the last time at which it is off its regime, and needs no more terms once the envelope cannot
//! raise them. The few early times that the terms leave open are stepped.

use super::history::{History, step_work};
use super::network::{Inputs, Network, Start};
use super::outcome::{Demand, Outcome};
use super::peeling::{Peeling, Piece, Rate};
use super::regime::{Regime, Rhythms, count, residue};
use super::terms::{Expansion, Inquiry, LATEST, Rows, Stop, Term, fits};
use crate::algebra::{Number, Scalar};
use crate::budget::{Budget, work};
use crate::spectral::Label;

/// The work of comparing an entry with its regime at one time.
const COMPARISON_WORK: u64 = 12;

/// What is known of the times from 1 on at which a fork is off its regime. 0 stands for none.
struct Fork<T> {
    regime: Regime<T>,
    /// The longest run of delays that repeats it.
    lag: T,
    /// It is off at this time.
    off: T,
    /// The terms so far can put it off at no later time than this.
    terms: T,
    /// Nor can the other walks, which stay strictly below the regime after this. `None` until the
    /// regime is complete.
    others: Option<T>,
    /// The slower terms stay strictly below the regime after this.
    slower: T,
    /// The first term is not attained at this time.
    unattained: T,
}

/// A search in progress.
pub(super) struct Overtaking<'a, T: Scalar> {
    network: &'a Network,
    forks: Vec<Fork<T>>,
    pieces: Vec<Option<&'a Piece>>,
    rhythms: Rhythms,
    /// The last time at which a line of a regime may not be attained.
    last_gap: u64,
    /// The [depths](Peeling::depths) of the forks, the longest lag, and the floor at the last skip.
    depths: Vec<(u64, u64)>,
    lag: u64,
    skipped: Option<T>,
    /// Times up to this do not matter at any node, unless every node's transient is wanted.
    floor: Option<T>,
    /// The budget at the start, and the work of a step.
    budget: u64,
    step_work: u64,
}

impl<'a, T: Scalar> Overtaking<'a, T> {
    /// Before it steps at much more than its cost so far, it offers a part of that work to a `rival`,
    /// and gives up if that finishes.
    pub(super) fn run(
        network: &'a Network,
        peeling: &'a Peeling,
        start: &Start,
        demand: &Demand,
        rival: &mut dyn FnMut(&mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let magnitude = network.input_magnitude(start).ok_or(Stop::Budget)?;
        let floor = match demand {
            Demand::EveryNode => None,
            Demand::LastAbove(floor) => Some(floor.minus(&Number::ONE).max(Number::ZERO)),
        };
        fits::<T>(&floor.clone().unwrap_or(Number::ZERO).max(magnitude.clone()))?;
        let start = start.entries.at_width::<T>();
        let mut expansion = Expansion::new(&network.core, peeling, &magnitude, || {
            network.inputs(&start)
        })?;
        let step_work = step_work(&network.core, &magnitude);
        let mut search = Overtaking::new(
            network,
            peeling,
            floor.as_ref().map(T::from_number),
            budget.left(),
            step_work,
        );
        let open = vec![true; network.forks.len()];
        if expansion.run(&mut search, open, budget) == Err(Stop::Overflow) {
            return Err(Stop::Overflow);
        }
        search.compare_with_unattained();
        let stepping = work([search.horizon(u64::MAX), step_work]);
        if stepping / 8 > search.budget - budget.left()
            && budget.lend((stepping / 4).min(budget.left() / 2), rival)
        {
            return Err(Stop::Budget);
        }
        if search.step(&expansion.inputs, &magnitude, budget) == Err(Stop::Overflow) {
            return Err(Stop::Overflow);
        }
        Ok(search.outcome(&start, demand))
    }

    fn new(
        network: &'a Network,
        peeling: &'a Peeling,
        floor: Option<T>,
        budget: u64,
        step_work: u64,
    ) -> Self {
        let mut lags = vec![0; network.forks.len()];
        for source in &network.sources {
            lags[source.fork as usize] = source.lag.max(lags[source.fork as usize]);
        }
        let fork = |lag: u32| Fork {
            regime: Regime::EMPTY,
            lag: T::of(lag.into()),
            off: T::ZERO,
            terms: T::ZERO,
            others: None,
            slower: T::ZERO,
            unattained: T::ZERO,
        };
        Overtaking {
            network,
            depths: peeling.depths(&network.core),
            lag: lags.iter().copied().fold(0, u32::max).into(),
            skipped: None,
            forks: lags.into_iter().map(fork).collect(),
            pieces: peeling.containing(),
            rhythms: Rhythms::default(),
            last_gap: 0,
            floor,
            budget,
            step_work,
        }
    }

    /// Times up to this do not matter at a fork.
    fn floor_at(&self, fork: usize) -> T {
        let Fork { off, lag, .. } = &self.forks[fork];
        let floor = self
            .floor
            .as_ref()
            .map_or(T::ZERO, |floor| floor.minus(lag));
        floor.max(off.clone())
    }

    /// Records that a fork is off its regime at a time from 1 on.
    fn is_off(&mut self, fork: usize, time: T) {
        let Fork { off, lag, .. } = &mut self.forks[fork];
        if let Some(floor) = &mut self.floor {
            *floor = time.plus(lag).max(floor.clone());
        }
        *off = time.max(off.clone());
    }

    /// A fork is on its regime after this time, if that is known.
    fn ceiling_at(&self, fork: usize) -> Option<T> {
        let fork = &self.forks[fork];
        let others = fork.others.as_ref()?;
        Some(others.max(&fork.terms).max(&fork.off).clone())
    }

    /// Where the one term of a regime is not attained and all else is below it, so is the orbit.
    fn compare_with_unattained(&mut self) {
        for index in 0..self.forks.len() {
            let (fork, floor) = (&self.forks[index], self.floor_at(index));
            let is_alone = |others: &T| others.max(&fork.slower).max(&floor) < &fork.unattained;
            if fork.regime.is_one_line() && fork.others.as_ref().is_some_and(is_alone) {
                self.is_off(index, fork.unattained.clone());
            }
        }
    }

    /// The forks that need stepping, and how far, if that is at most `limit`.
    fn undecided(&self, limit: u64) -> impl Iterator<Item = (usize, u64)> {
        let open = move |fork: usize| {
            let ceiling = self
                .ceiling_at(fork)
                .filter(|ceiling| *ceiling > self.floor_at(fork))?;
            Some((fork, count(&ceiling))).filter(|&(_, ceiling)| ceiling <= limit)
        };
        (0..self.forks.len()).filter_map(open)
    }

    fn horizon(&self, limit: u64) -> u64 {
        self.undecided(limit)
            .map(|(_, ceiling)| ceiling)
            .max()
            .unwrap_or(0)
    }

    /// Compares the orbit with the regime at the times that are still open, where the budget reaches.
    fn step(
        &mut self,
        inputs: &Inputs<T>,
        magnitude: &Number,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let limit = (budget.left() / self.step_work).min(LATEST);
        let mut open: Vec<(u64, u64, usize)> = (self.undecided(limit))
            .map(|(fork, ceiling)| (ceiling, count(&self.floor_at(fork)), fork))
            .collect();
        open.sort_unstable_by(|a, b| b.cmp(a));
        let Some(&(horizon, ..)) = open.first() else {
            return Ok(());
        };
        let mut history = History::<T, 1>::new(&self.network.core, magnitude, horizon)?;
        while !open.is_empty() && budget.afford(self.step_work) {
            history.advance(Some(inputs));
            let time = history.time;
            for &(.., fork) in open.iter().filter(|&&(_, floor, _)| floor < time) {
                budget.charge(COMPARISON_WORK);
                if *history.get(fork, 0) != self.forks[fork].regime.at(time as i64) {
                    self.is_off(fork, T::of(time as i64));
                }
            }
            while let Some((_, floor, fork)) = open.pop_if(|(ceiling, ..)| *ceiling == time) {
                let fork = &mut self.forks[fork];
                (fork.terms, fork.others) = (T::of(floor as i64), Some(T::ZERO));
            }
        }
        Ok(())
    }

    /// The last time at which each node is off its regime by what it takes straight from the start,
    /// or −1. Only where that can matter: at a fork that is never off later, and at its delays.
    fn early_times(&self, start: &[T]) -> Vec<i64> {
        let network = self.network;
        let (full, sources, offsets) = (&network.full, &network.sources, &network.offsets);
        let (weights, offsets) = (full.weights.at_width::<T>(), offsets.at_width::<T>());
        let mut times = vec![-1; sources.len()];
        for node in network.forks.iter().chain(&network.delays) {
            let node = *node as usize;
            let (fork, lag) = (
                &self.forks[sources[node].fork as usize],
                i64::from(sources[node].lag),
            );
            let is_early = self.floor.as_ref().is_some_and(|floor| fork.lag < *floor);
            if fork.others.is_none() || fork.off > T::ZERO || is_early {
                // Unknown, unless the fork says more.
                times[node] = UNKNOWN;
                continue;
            }
            let regime = |time: i64| fork.regime.at(time - lag).plus(&offsets[node]).settled();
            if !self.network.is_fork(node) {
                let edge = full.graph.out_edges(node).start;
                let (head, tokens) = (full.graph.head(edge), i64::from(full.tokens[edge]));
                let input = weights[edge].plus(&start[head]).settled();
                times[node] = match times[head] {
                    1.. => times[head] + tokens,
                    _ => (1..=tokens)
                        .rfind(|&time| input != regime(time))
                        .unwrap_or(-1),
                };
            }
            if start[node] != regime(0) {
                times[node] = times[node].max(0);
            }
        }
        times
    }

    fn outcome(self, start: &[T], demand: &Demand) -> Outcome {
        let ceilings: Vec<Option<T>> = (0..self.forks.len())
            .map(|fork| self.ceiling_at(fork))
            .collect();
        let early = self.early_times(start);
        let bounds = self
            .network
            .sources
            .iter()
            .zip(early)
            .map(|(source, early)| {
                let after = |time: &T| time.plus(&T::of(i64::from(source.lag) + 1));
                let least = match &self.forks[source.fork as usize].off {
                    off if *off > T::ZERO => after(off),
                    _ => T::of((early + 1).max(0)),
                };
                let most = ceilings[source.fork as usize].as_ref().map(|ceiling| {
                    if *ceiling > T::ZERO || early == UNKNOWN {
                        after(ceiling)
                    } else {
                        least.clone()
                    }
                });
                (least, most)
            });
        let outcome = Outcome::new(bounds, demand, self.rhythms);
        Outcome {
            attained: if outcome.is_regime_known {
                (self.last_gap + 1).into()
            } else {
                Number::INF
            },
            most: (self
                .skipped
                .map(|floor| floor.to_number().plus(&Number::ONE)))
            .into_iter()
            .fold(outcome.most.clone(), Number::max),
            ..outcome
        }
    }
}

/// Among the early times, one that was not looked for.
const UNKNOWN: i64 = -2;

impl<T: Scalar> Inquiry<T> for Overtaking<'_, T> {
    fn read(&mut self, node: usize, term: &Term<'_, T>, row: &[Label<T>], budget: &mut Budget) {
        let (floor, gains) = (self.floor_at(node), row.iter().map(|label| &label.weight));
        let fork = &mut self.forks[node];
        if term
            .components
            .binary_search_by_key(&(node as u32), |part| part.nodes[0])
            .is_ok()
        {
            self.rhythms
                .add(node as u32, fork.regime.visible(term.rate, gains.clone()));
        }
        if fork.regime.offer(term.rate, gains.clone()) {
            let gaps = row.iter().filter(|label| label.weight.is_finite());
            let latest = gaps.max_by_key(|label| label.length.0).unwrap_or(&row[0]);
            fork.terms = T::of(term.last_gap(latest) as i64).max(fork.terms.clone());
            self.last_gap = self.last_gap.max(term.last_gap(latest) + count(&fork.lag));
            fork.unattained = T::of(latest.length.0 as i64 - row.len() as i64);
        }
        // The highest gain against the lowest of the regime rules out most nodes.
        let Some(until) = gains
            .max()
            .and_then(|top| fork.regime.overtakes(term.rate, top))
        else {
            return;
        };
        fork.slower = until.clone().max(fork.slower.clone());
        let mut tries = budget.left() / COMPARISON_WORK;
        let line = (term.rate, row.len(), |residue: usize| &row[residue].weight);
        let last =
            fork.regime
                .last_below(line, (floor.clone().min(until.clone()), until), &mut tries);
        budget.charge(
            budget
                .left()
                .saturating_sub(tries * COMPARISON_WORK + COMPARISON_WORK),
        );
        let (Ok(time) | Err(time)) = &last;
        fork.terms = time.clone().max(fork.terms.clone());
        if let Ok(time) = last
            && time > floor
            && term.attains(&row[residue(&time, row.len())], count(&time))
        {
            self.is_off(node, time);
        }
    }

    /// Where faster walks beat a term at its own nodes, they beat it at all nodes that lead there,
    /// later by at most the way. In a chain of components that spares all terms but a few.
    fn can_skip(&mut self, term: &Term<'_, T>, rows: &Rows<T>) -> bool {
        let is_beaten = |(node, row): &(u32, Vec<Label<T>>)| {
            let (regime, (a, b)) = (
                &self.forks[*node as usize].regime,
                self.depths[*node as usize],
            );
            let top = row.iter().map(|label| &label.weight).max();
            let from = regime.overtakes(
                term.rate,
                top.filter(|top| top.is_finite() && regime.hides(term.rate))?,
            )?;
            let way = work([a, row.len() as u64]).checked_add(work([b, row.len() as u64 - 1]))?;
            let way = Some(way).filter(|&way| way < LATEST)? + self.lag;
            let from = from.max(T::of(self.last_gap as i64));
            (from.plus(&T::of(way as i64)) <= *self.floor.as_ref()?).then_some(())
        };
        let can_skip = rows.iter().all(|row| is_beaten(row).is_some());
        if can_skip {
            self.skipped.clone_from(&self.floor);
        }
        can_skip
    }

    fn is_answered(&mut self, node: usize, rate: &Rate<T>, gain: &T, budget: &Budget) -> bool {
        let floor = self.floor_at(node);
        let Fork { regime, others, .. } = &mut self.forks[node];
        // A walk from a component can take in its critical cycles on the way, so once those are in
        // the regime, that is finite wherever a later walk is.
        let is_complete = regime.hides(rate)
            || self.pieces[node].is_some_and(|piece| piece.certificate.mean > rate.mean());
        let until = match gain.is_finite() {
            true => regime.overtakes(rate, gain).filter(|_| is_complete),
            false => Some(T::ZERO),
        };
        let Some(until) = until.map(|until| until.max(T::ZERO)) else {
            return false;
        };
        let until = others.insert(others.clone().map_or(until.clone(), |old| old.min(until)));
        // Stepping that far costs no more than the terms so far have.
        *until <= floor || count(until) <= (self.budget - budget.left()) / self.step_work
    }

    fn finish(&mut self, node: usize, longest: Option<(u64, T)>) {
        let (length, weight) = longest.unwrap_or((0, T::BOTTOM));
        let (time, Fork { regime, others, .. }) = (length as i64, &mut self.forks[node]);
        let side = weight.cmp(&regime.at(time));
        let until = T::of((time - i64::from(side.is_lt())).max(0));
        *others = Some(others.clone().map_or(until.clone(), |old| old.min(until)));
        if side.is_gt() && time > 0 {
            self.is_off(node, T::of(time));
        }
    }
}
