//! Finds a short transient by stepping, in the memory of the graph.
//!
//! Let χ be the cycle time, and q the lcm of the cyclicities of the critical components that run at
//! their own mean. One equation x(n+q) = x(n) + q·χ proves nothing, as a node may be following a
//! slower one. But where it holds at n − q and at all times since, an edge to a slower node has lost
//! ground by n, and so does not give x(n). The edge that does has the node's own rate, and carries
//! the equation on to n. So a run of q plus the most tokens of an edge proves it for ever.

use std::hint::select_unpredictable;

use super::history::{History, step_work};
use super::network::{Network, Source, Start};
use super::outcome::{Demand, Outcome};
use super::peeling::{Peeling, Piece};
use super::regime::Rhythms;
use super::terms::{LATEST, Stop, widening};
use crate::algebra::{Number, Scalar, Wide};
use crate::budget::Budget;

/// What an orbit repeats with, if each node ends with one slope.
#[derive(Debug)]
pub(super) struct Repetition {
    /// The cycle time of each fork, in the unit of the weights.
    pub(super) rates: Vec<Number>,
    /// The first fork and the cyclicity of each critical component that runs at its own mean.
    pub(super) leaders: Vec<(u32, usize)>,
    /// q.
    pub(super) period: Number,
    /// The states of the terms of these components.
    pub(super) states: u64,
}

impl Repetition {
    pub(super) fn new(network: &Network, peeling: &Peeling) -> Repetition {
        let fastest = peeling.fastest(&network.core.graph);
        let leaders: Vec<(u32, usize)> = (leading(&fastest))
            .flat_map(|piece| piece.critical(&mut Budget::new(0)))
            .map(|component| (component.nodes[0], component.cyclicity))
            .collect();
        let mut cyclicities = vec![0; fastest.len()];
        for &(fork, cyclicity) in &leaders {
            let first = fastest[fork as usize].map_or(0, |piece| piece.nodes[0] as usize);
            cyclicities[first] = (cyclicity as u64).max(cyclicities[first]);
        }
        let rate = |piece: &Option<&Piece>| {
            piece.map_or(Number::NEG_INF, |piece| piece.certificate.mean.clone())
        };
        Repetition {
            states: fastest
                .iter()
                .flatten()
                .map(|piece| cyclicities[piece.nodes[0] as usize])
                .fold(0, u64::saturating_add),
            rates: fastest.iter().map(rate).collect(),
            period: leaders.iter().fold(Number::ONE, |period, &(_, cyclicity)| {
                period.lcm(&cyclicity.into())
            }),
            leaders,
        }
    }

    /// The cycle time of a node, in the unit of the weights.
    pub(super) fn rate(&self, network: &Network, node: usize) -> &Number {
        &self.rates[network.sources[node].fork as usize]
    }

    /// The exact outcome if the budget carries the orbit that far, and else perhaps lower bounds.
    pub(super) fn outcome(
        &self,
        network: &Network,
        start: &Start,
        demand: &Demand,
        budget: &mut Budget,
    ) -> Option<Outcome> {
        widening!(T => self.run::<T>(network, start, demand, budget).map(|(outcome, _)| outcome); i32, i64, i128, Wide)
    }

    /// The states at those of the `times` that are in the regime.
    pub(super) fn states<T: Scalar>(
        &self,
        network: &Network,
        start: &Start,
        times: &[Number],
        budget: &mut Budget,
    ) -> Result<Vec<Option<Vec<Number>>>, Stop> {
        let (outcome, mut history) =
            self.run::<T>(network, start, &Demand::LastAbove(Number::ZERO), budget)?;
        if !outcome.is_regime_known {
            return Err(Stop::Budget);
        }
        let mut states = vec![None; times.len()];
        for _ in 0..self.period.as_count().unwrap_or(0) {
            for (time, state) in times.iter().zip(&mut states) {
                let later = time.minus(&history.time.into());
                if *time >= outcome.least && later.over(&self.period).is_integer() {
                    let growth: Vec<Number> = (self.rates.iter())
                        .map(|rate| {
                            if rate.is_finite() {
                                rate.times(&later)
                            } else {
                                Number::ZERO
                            }
                        })
                        .collect();
                    let entry = |(node, source): (usize, &Source)| {
                        history
                            .get(node, 1)
                            .to_number()
                            .plus(&growth[source.fork as usize])
                    };
                    *state = Some(network.sources.iter().enumerate().map(entry).collect());
                }
            }
            history.advance(None);
        }
        Ok(states)
    }

    /// The outcome, and the orbit as far as it got, with room for q more steps.
    fn run<T: Scalar>(
        &self,
        network: &Network,
        start: &Start,
        demand: &Demand,
        budget: &mut Budget,
    ) -> Result<(Outcome, History<T, 2>), Stop> {
        let (full, magnitude) = (&network.full, &start.magnitude);
        let period = self.period.as_count().ok_or(Stop::Budget)?;
        let run = period.saturating_add(full.most_tokens().into());
        if budget.left() == 0 {
            return Err(Stop::Budget);
        }
        let step_work = step_work(full, magnitude);
        let steps = (budget.left() / step_work).min(LATEST);
        if steps / 2 < run {
            return Err(Stop::Budget);
        }
        let mut history = History::<T, 2>::new(full, magnitude, 2 * steps)?;
        // q is a multiple of the denominator of every cycle time.
        let growth = |node: usize| T::from_number(&self.rate(network, node).times(&self.period));
        let growth: Vec<T> = (0..network.sources.len()).map(growth).collect();
        let advance = |history: &mut History<T, 2>, budget: &mut Budget| {
            let affordable = history.time < steps && budget.afford(step_work);
            affordable
                .then(|| history.advance(None))
                .ok_or(Stop::Budget)
        };
        // Lane 1 runs q steps ahead of lane 0.
        history.expect_lag(period, &full.graph);
        history.restart(1, &start.entries.at_width());
        (0..period).try_for_each(|_| advance(&mut history, budget))?;
        history.restart(0, &start.entries.at_width());
        let (mut transients, mut latest) = (vec![0; growth.len()], 0);
        let mut gains: Vec<Vec<Number>> = (self.leaders.iter())
            .map(|&(_, cyclicity)| vec![Number::ZERO; cyclicity])
            .collect();
        let is_proven = loop {
            let time = history.time - period;
            for (node, (transient, growth)) in transients.iter_mut().zip(&growth).enumerate() {
                let (now, ahead) = (history.get(node, 0), history.get(node, 1));
                // A node that reaches no cycle must end at −∞.
                let is_off = (now.plus(growth).settled() != *ahead)
                    | (now.is_finite() & !growth.is_finite());
                *transient = select_unpredictable(is_off, time + 1, *transient);
                latest = latest.max(*transient);
            }
            let leaders = self.leaders.iter().zip(&mut gains);
            for (&(fork, cyclicity), gains) in leaders.take_while(|_| time + period > latest + run)
            {
                let (rate, now) = (
                    &self.rates[fork as usize],
                    history.get(network.forks[fork as usize] as usize, 0),
                );
                gains[time as usize % cyclicity] = now
                    .to_number()
                    .minus(&rate.times(&time.into()))
                    .times(&rate.denominator());
            }
            if time >= latest + run || advance(&mut history, budget).is_err() {
                break time >= latest + run;
            }
        };
        // With several slopes at a node, the equation fails in the regime too.
        if !is_proven && !(0..growth.len()).all(|node| start.entries.get(node).is_finite()) {
            return Err(Stop::Budget);
        }
        let mut rhythms = Rhythms::default();
        (self.leaders.iter().zip(gains).filter(|_| is_proven))
            .for_each(|(&(fork, _), gains)| rhythms.add(fork, gains));
        let bounds = transients
            .into_iter()
            .map(|transient| (transient as i64, is_proven.then_some(transient as i64)));
        Ok((Outcome::new(bounds, demand, rhythms), history))
    }
}

/// The pieces that reach no faster one.
fn leading<'a>(fastest: &[Option<&'a Piece>]) -> impl Iterator<Item = &'a Piece> {
    let own =
        |(node, piece): (u32, &Option<&'a Piece>)| piece.filter(|piece| piece.nodes[0] == node);
    (0..).zip(fastest).filter_map(own)
}
