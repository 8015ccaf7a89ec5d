//! The state x(n) of any recurrence, for an n of any size.
//!
//! Near times are stepped to. For far ones the terms are read, best mean first, until the envelope
//! can beat no entry. Where the terms would be large, the orbit is first stepped until it repeats.

use super::history::{History, step_work};
use super::network::{Network, Start};
use super::orbits::Orbits;
use super::peeling::Rate;
use super::regime::count;
use super::terms::{Expansion, Inquiry, LATEST, Stop, Term, split, widening};
use crate::Error;
use crate::algebra::{Instance, Number, Scalar, Wide};
use crate::budget::{Budget, work};
use crate::spectral::Label;

/// Times that take less work than this are stepped to without a try at anything else.
const NEAR: u64 = 1 << 24;
/// The work of reading one entry from one line.
const ENTRY_WORK: u64 = 100;

/// A state in the unit of the weights, once it is known.
type Found = Option<Vec<Number>>;

/// A ⊗ `state`. O(N + E).
pub(crate) fn step(instance: &Instance, state: &[Number]) -> Vec<Number> {
    let graph = instance.graph();
    let entry = |node: usize| {
        let offers = graph
            .out_edges(node)
            .map(|edge| instance.edge_weight(edge).plus(&state[graph.head(edge)]));
        offers.fold(Number::NEG_INF, Number::max)
    };
    (0..graph.node_count()).map(entry).collect()
}

impl Orbits {
    /// x(n) for each of the `times`, which are integers that rise from 0 or later.
    pub(crate) fn states_at(
        &self,
        start: &Start,
        times: &[Number],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Number>>, Error> {
        let (network, repetition) = (&self.network, &self.repetition);
        let step_work = step_work(&network.core, &start.magnitude);
        let stepping = |time: &Number| work([time.as_count().unwrap_or(u64::MAX), step_work]);
        let far = &times[times.partition_point(|time| stepping(time) <= NEAR.min(budget.left()))..];
        // Neither jump may cost more than stepping to the last time would.
        let share = |budget: &Budget| far.last().map_or(0, stepping).min(budget.left() / 2);
        let repeat = |budget: &mut Budget| widening!(T => repetition.states::<T>(network, start, far, budget); i32, i64, i128, Wide);
        let jumped = budget
            .lend(self.head_start(share(budget)), repeat)
            .or_else(|| {
                budget.lend(
                    share(budget),
                    |budget| widening!(T => self.read::<T>(start, far, budget)),
                )
            })
            .or_else(|| budget.lend(share(budget), repeat));
        let mut states: Vec<Found> = vec![None; times.len() - jumped.as_ref().map_or(0, Vec::len)];
        states.extend(jumped.into_iter().flatten());
        let open = times
            .iter()
            .zip(&states)
            .filter(|(_, state)| state.is_none());
        let open: Vec<Number> = open.map(|(time, _)| time.clone()).collect();
        if let Some(last) = open.last() {
            let affordable = *last <= LATEST.into() && budget.afford(stepping(last));
            let stepped = affordable
                .then(|| widening!(T => self.step_to::<T>(start, &open)))
                .flatten();
            let stepped = stepped.ok_or_else(|| {
                Error::OverBudget(format!("x({last}) needs more work than the budget allows"))
            })?;
            let open = states.iter_mut().filter(|state| state.is_none());
            open.zip(stepped)
                .for_each(|(state, stepped)| *state = Some(stepped));
        }
        let mut states: Vec<Vec<Number>> = states.into_iter().flatten().collect();
        if self.unit != Number::ONE {
            (states.iter_mut().flatten()).for_each(|entry| *entry = entry.over(&self.unit));
        }
        Ok(states)
    }

    /// The states at rising times up to [`LATEST`], by stepping the forks.
    pub(super) fn step_to<T: Scalar>(
        &self,
        start: &Start,
        times: &[Number],
    ) -> Result<Vec<Vec<Number>>, Stop> {
        let network = &self.network;
        let (core, sources, offsets) = (&network.core, &network.sources, &network.offsets);
        let magnitude = self.network.input_magnitude(start).ok_or(Stop::Budget)?;
        let steps: Vec<u64> = times.iter().filter_map(Number::as_count).collect();
        let mut history = History::<T, 1>::new(core, &magnitude, steps[steps.len() - 1])?;
        let inputs = self.network.inputs(&start.entries.at_width::<T>());
        let mut states = early_entries(&self.network, start, times);
        // Each state waits for its nodes in the order in which their forks get there.
        let mut nodes: Vec<usize> = (0..sources.len()).collect();
        nodes.sort_by_key(|&node| sources[node].lag);
        let lag = |node: usize| u64::from(sources[node].lag);
        let mut waiting: Vec<&[usize]> = (steps.iter())
            .map(|&step| &nodes[..nodes.partition_point(|&node| lag(node) < step)])
            .collect();
        let longest = lag(nodes[nodes.len() - 1]);
        while history.time < steps[steps.len() - 1] {
            history.advance(Some(&inputs));
            let first = steps.partition_point(|&step| step < history.time);
            for index in
                (first..steps.len()).take_while(|&index| steps[index] <= history.time + longest)
            {
                while let [rest @ .., node] = waiting[index]
                    && lag(*node) + history.time == steps[index]
                {
                    let entry = history.get(sources[*node].fork as usize, 0);
                    states[index][*node] = entry.to_number().plus(&offsets.get(*node));
                    waiting[index] = rest;
                }
            }
        }
        Ok(states)
    }

    /// The states at the times for which the terms settle every entry.
    pub(super) fn read<T: Scalar>(
        &self,
        start: &Start,
        times: &[Number],
        budget: &mut Budget,
    ) -> Result<Vec<Found>, Stop> {
        let network = &self.network;
        let magnitude = (network.input_magnitude(start))
            .filter(|_| !times.is_empty())
            .ok_or(Stop::Budget)?;
        let mut expansion = Expansion::new(&network.core, &self.peeling, &magnitude, || {
            network.inputs(&start.entries.at_width::<T>())
        })?;
        let mut nodes: Vec<u32> = (0..network.sources.len() as u32).collect();
        nodes.sort_by_key(|&node| network.sources[node as usize].fork);
        let same_fork = |a: &u32, b: &u32| {
            network.sources[*a as usize].fork == network.sources[*b as usize].fork
        };
        let mut reading = Reading {
            network,
            followers: nodes.chunk_by(same_fork).collect(),
            offsets: &network.offsets.at_width::<T>(),
            times,
            phases: None,
            states: early_entries(network, start, times),
            unsure: Vec::new(),
        };
        expansion.run(&mut reading, vec![true; network.forks.len()], budget)?;
        let mut states: Vec<Found> = reading.states.into_iter().map(Some).collect();
        for (index, node, bound) in reading.unsure {
            states[index].take_if(|state| state[node] < bound);
        }
        Ok(states)
    }
}

/// For each time, the entries of the nodes whose one walk ends before it has passed their fork, and
/// −∞ for the others. O(N log N) for each.
fn early_entries(network: &Network, start: &Start, times: &[Number]) -> Vec<Vec<Number>> {
    let (graph, lag) = (&network.full.graph, |node: usize| {
        u64::from(network.sources[node].lag)
    });
    let next = |node: usize| graph.head(graph.out_edges(node).start);
    // Skew-binary leaps along each run, which reach any node of it in O(log N) moves.
    let mut leaps: Vec<(usize, u32)> = (0..graph.node_count()).map(|node| (node, 0)).collect();
    for node in network.delays.iter().map(|&node| node as usize) {
        let (first, length) = leaps[next(node)];
        leaps[node] = match leaps[first] {
            (second, same) if same == length => (second, 2 * length + 1),
            _ => (next(node), 1),
        };
    }
    let entry = |node: usize, time: u64| {
        let Some(left) = lag(node).checked_sub(time) else {
            return Number::NEG_INF;
        };
        let mut end = node;
        while lag(end) > left {
            end = Some(leaps[end].0)
                .filter(|&far| lag(far) > left)
                .unwrap_or_else(|| next(end));
        }
        (network.offsets.get(node).minus(&network.offsets.get(end))).plus(&start.entries.get(end))
    };
    let state = |time: u64| {
        (0..graph.node_count())
            .map(|node| entry(node, time))
            .collect()
    };
    times
        .iter()
        .map(|time| state(time.as_count().unwrap_or(u64::MAX)))
        .collect()
}

/// The residue of a time, and the growth of a line over the rest of it.
type Phase = (i64, Number);

/// An inquiry about all nodes at some times.
struct Reading<'a, T> {
    network: &'a Network,
    /// The nodes that repeat each fork, itself included.
    followers: Vec<&'a [u32]>,
    offsets: &'a [T],
    times: &'a [Number],
    /// Those of the times, for the latest rate and modulus.
    phases: Option<(Rate<T>, usize, Vec<Phase>)>,
    /// The heaviest walks so far.
    states: Vec<Vec<Number>>,
    /// Times and nodes with a line that is not known to be attained, and its weight.
    unsure: Vec<(usize, usize, Number)>,
}

impl<T: Scalar> Reading<'_, T> {
    /// The entries that a fork gives: the index of the time, the node and the time at the fork.
    fn entries(&self, fork: usize) -> impl Iterator<Item = (usize, usize, u64)> + use<'_, T> {
        self.times
            .iter()
            .enumerate()
            .flat_map(move |(index, time)| {
                let time = time.as_count().unwrap_or(u64::MAX);
                let lagged = move |node: usize| {
                    (
                        index,
                        node,
                        time.saturating_sub(self.network.sources[node].lag.into()),
                    )
                };
                (self.followers[fork]
                    .iter()
                    .map(move |&node| lagged(node as usize)))
                .filter(|&(.., time)| time > 0)
            })
    }

    /// The entries of a fork at which a periodic line is above the heaviest walk so far, each with the
    /// residue and the weight of the line. Only one sum for each is of numbers of any size.
    fn above<'a>(
        &mut self,
        fork: usize,
        rate: &Rate<T>,
        modulus: usize,
        gain: impl Fn(usize) -> &'a T,
    ) -> Vec<((usize, usize, u64), usize, Number)> {
        self.phases
            .take_if(|(known, period, _)| (&*known, *period) != (rate, modulus));
        let phase = |time: &Number| {
            let (multiple, residue) = split(time, modulus);
            (residue as i64, multiple.times(&rate.mean()))
        };
        let phases = (self.phases.take()).unwrap_or_else(|| {
            (
                rate.clone(),
                modulus,
                self.times.iter().map(phase).collect(),
            )
        });
        let above = self.entries(fork).filter_map(|entry @ (index, node, _)| {
            let (residue, growth) = &phases.2[index];
            let time = residue - i64::from(self.network.sources[node].lag);
            let residue = time.rem_euclid(modulus as i64) as usize;
            let gain = Some(gain(residue)).filter(|gain| gain.is_finite())?;
            let weight = (rate
                .weight(gain, time)
                .plus(&self.offsets[node])
                .to_number())
            .plus(growth);
            (weight > self.states[index][node]).then_some((entry, residue, weight))
        });
        let above = above.collect();
        self.phases = Some(phases);
        above
    }
}

impl<T: Scalar> Inquiry<T> for Reading<'_, T> {
    fn read(&mut self, fork: usize, term: &Term<'_, T>, row: &[Label<T>], budget: &mut Budget) {
        budget.charge(work([
            ENTRY_WORK,
            self.times.len() as u64,
            self.followers[fork].len() as u64,
        ]));
        for ((index, node, time), residue, weight) in
            self.above(fork, term.rate, row.len(), |residue| &row[residue].weight)
        {
            if term.attains(&row[residue], time) {
                self.states[index][node] = weight;
            } else {
                self.unsure.push((index, node, weight));
            }
        }
    }

    fn is_answered(&mut self, fork: usize, rate: &Rate<T>, gain: &T, _: &Budget) -> bool {
        self.above(fork, rate, count(&rate.denominator) as usize, |_| gain)
            .is_empty()
    }

    fn finish(&mut self, fork: usize, longest: Option<(u64, T)>) {
        let longest = longest.map_or(0, |(length, _)| length);
        let short = self.entries(fork).filter(|&(.., time)| time <= longest);
        let short: Vec<_> = short
            .map(|(index, node, _)| (index, node, Number::INF))
            .collect();
        self.unsure.extend(short);
    }
}
