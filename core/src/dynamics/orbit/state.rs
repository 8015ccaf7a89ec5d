//! The state x(n) of any recurrence, for an n of any size.
//!
//! Near times are stepped to. For far ones the terms are read, best mean first, until the envelope
//! can beat no entry. Where the terms would be large, the orbit is first stepped until it repeats.

use super::Engine;
use crate::Error;
use crate::algebra::{Number, Scalar};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::Goal;
use crate::dynamics::expansion::{Expansion, Rate, Term, Visitor, count, split};
use crate::dynamics::recurrence::{Contraction, History, Start};
use crate::dynamics::stepping::{Stepper, Stepping, step_work};
use crate::dynamics::widening::{LATEST, Stop, fits, widening};
use crate::spectral::Label;

/// Times that take less work than this are stepped to without a try at anything else.
const NEAR: u64 = 1 << 24;
/// The work of reader one entry from one line.
const ENTRY_WORK: u64 = 100;

/// A state in the unit of the weights, once it is known.
type Found = Option<Vec<Number>>;

impl Engine {
    /// x(n) for each of the `times`, which are integers that rise from 0 or later.
    pub(crate) fn states_at(
        &self,
        start: &Start,
        times: &[Number],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Number>>, Error> {
        let step_work = step_work(&self.contraction.reduced, &start.magnitude);
        let stepping = |time: &Number| work([time.as_count().unwrap_or(u64::MAX), step_work]);
        let far = &times[times.partition_point(|time| stepping(time) <= NEAR.min(budget.left()))..];
        // No way to the far times may cost more than stepping to the last of them would.
        let share = |budget: &Budget| far.last().map_or(0, stepping).min(budget.left() / 2);
        let by_regime = |budget: &mut Budget| self.states_by_regime(start, far, budget);
        let by_terms =
            |budget: &mut Budget| widening!(T => self.states_by_terms::<T>(start, far, budget));
        let jumped = (budget.lend(self.head_start(share(budget)), by_regime))
            .or_else(|| budget.lend(share(budget), by_terms))
            .or_else(|| budget.lend(share(budget), by_regime));
        let mut states: Vec<Found> = vec![None; times.len() - jumped.as_ref().map_or(0, Vec::len)];
        states.extend(jumped.into_iter().flatten());
        // The near times, and the far ones that are still unknown, are stepped to.
        let open = times
            .iter()
            .zip(&states)
            .filter(|(_, state)| state.is_none());
        let open: Vec<Number> = open.map(|(time, _)| time.clone()).collect();
        if let Some(last) = open.last() {
            let affordable = *last <= LATEST.into() && budget.afford(stepping(last));
            let stepped = affordable
                .then(|| widening!(T => self.states_by_steps::<T>(start, &open)))
                .flatten();
            let stepped = stepped.ok_or_else(|| {
                Error::OverBudget(format!("x({last}) needs more work than the budget allows"))
            })?;
            let open = states.iter_mut().filter(|state| state.is_none());
            open.zip(stepped)
                .for_each(|(state, stepped)| *state = Some(stepped));
        }
        let mut states: Vec<Vec<Number>> = states.into_iter().flatten().collect();
        (states.iter_mut()).for_each(|state| state.truncate(self.nodes));
        if self.unit != Number::ONE {
            (states.iter_mut().flatten()).for_each(|entry| *entry = entry.over(&self.unit));
        }
        Ok(states)
    }

    /// The states at the times that are in the regime, by stepping until that is reached.
    pub(super) fn states_by_regime(
        &self,
        start: &Start,
        times: &[Number],
        budget: &mut Budget,
    ) -> Option<Vec<Found>> {
        let mut search = self.stepping(start, &Goal::EveryNode);
        search.resume(budget).then(|| search.states(times))?
    }

    /// The states at rising times up to [`LATEST`], by stepping the branch nodes.
    pub(super) fn states_by_steps<T: Scalar>(
        &self,
        start: &Start,
        times: &[Number],
    ) -> Result<Vec<Vec<Number>>, Stop> {
        let contraction = &self.contraction;
        let (links, offsets) = (&contraction.links, &contraction.offsets);
        let (magnitude, _) = contraction.input_size(start).ok_or(Stop::Budget)?;
        let steps: Vec<u64> = times.iter().filter_map(Number::as_count).collect();
        let bound = contraction
            .reduced
            .reach(&magnitude, steps[steps.len() - 1]);
        fits::<T>(&bound)?;
        let mut stepper =
            Stepper::<T>::new(&contraction.reduced, None, &bound).ok_or(Stop::Budget)?;
        let inputs = contraction.inputs(start);
        let mut states = early_entries(contraction, &start.history::<T>(), times);
        // x_node(n) is known once its branch node is at time n − lag. So each state gets its entries by
        // falling lag, and `waiting` holds the nodes that it still lacks.
        let mut nodes: Vec<usize> = (0..links.len()).collect();
        nodes.sort_by_key(|&node| links[node].lag);
        let lag = |node: usize| u64::from(links[node].lag);
        let mut waiting: Vec<&[usize]> = (steps.iter())
            .map(|&step| &nodes[..nodes.partition_point(|&node| lag(node) < step)])
            .collect();
        let longest = lag(nodes[nodes.len() - 1]);
        while stepper.time < steps[steps.len() - 1] {
            stepper.advance(&inputs);
            let first = steps.partition_point(|&step| step < stepper.time);
            for index in
                (first..steps.len()).take_while(|&index| steps[index] <= stepper.time + longest)
            {
                while let [rest @ .., node] = waiting[index]
                    && lag(*node) + stepper.time == steps[index]
                {
                    let entry = stepper.get(links[*node].branch as usize);
                    states[index][*node] = entry.to_number().plus(&offsets.get(*node));
                    waiting[index] = rest;
                }
            }
        }
        Ok(states)
    }

    /// The states at the times for which the terms settle every entry.
    pub(super) fn states_by_terms<T: Scalar>(
        &self,
        start: &Start,
        times: &[Number],
        budget: &mut Budget,
    ) -> Result<Vec<Found>, Stop> {
        let contraction = &self.contraction;
        if times.is_empty() {
            return Ok(Vec::new());
        }
        let mut expansion =
            Expansion::<T>::of_orbit(contraction, self.decomposition(budget), start, budget)?;
        let mut nodes: Vec<u32> = (0..contraction.links.len() as u32).collect();
        nodes.sort_by_key(|&node| contraction.links[node as usize].branch);
        let branch = |node: &u32| contraction.links[*node as usize].branch;
        let mut reader = StateReader {
            contraction,
            followers: nodes.chunk_by(|a, b| branch(a) == branch(b)).collect(),
            offsets: &contraction.offsets.at_width::<T>(),
            times,
            phases: None,
            states: early_entries(contraction, &start.history::<T>(), times),
            unsure: Vec::new(),
        };
        expansion.run(&mut reader, vec![true; contraction.branches.len()], budget)?;
        let mut states: Vec<Found> = reader.states.into_iter().map(Some).collect();
        // A state is unknown if a walk that may or may not exist would raise one of its entries.
        for (index, node, bound) in reader.unsure {
            states[index].take_if(|state| state[node] < bound);
        }
        Ok(states)
    }
}

/// For each time, the entries that come straight from the history, and −∞ for the others. They are
/// those of time 0, and of the series nodes whose lag is at least the time. O(N log N) for each.
fn early_entries<T: Scalar>(
    contraction: &Contraction,
    history: &History<'_, T>,
    times: &[Number],
) -> Vec<Vec<Number>> {
    let (graph, offsets) = (&contraction.full.graph, &contraction.offsets);
    let weights = contraction.full.weights.at_width::<T>();
    let lag = |node: usize| u64::from(contraction.links[node].lag);
    let next = |node: usize| graph.head(graph.out_edges(node).start);
    // Myers's skew-binary jump pointers, with their lengths, reach any node of a chain in O(log N) moves.
    let mut leaps: Vec<(usize, u32)> = (0..graph.node_count()).map(|node| (node, 0)).collect();
    for node in contraction.series.iter().map(|&node| node as usize) {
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
        if time == 0 {
            return history.at(node, 0).to_number();
        }
        // The walk ends on the edge that uses up its tokens, when `left` of the chain's are ahead.
        let mut last = node;
        while lag(next(last)) > left {
            last = Some(leaps[last].0)
                .filter(|&far| lag(far) > left)
                .unwrap_or(next(last));
        }
        let (weight, head) = (&weights[graph.out_edges(last).start], next(last));
        let offer = history.offer(weight, head, (left - lag(head)) as u32);
        (offsets.get(node).minus(&offsets.get(last))).plus(&offer.to_number())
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

/// Reads the entries of all nodes at some times from the terms.
struct StateReader<'a, T> {
    contraction: &'a Contraction,
    /// The nodes that repeat each branch node, itself included.
    followers: Vec<&'a [u32]>,
    offsets: &'a [T],
    times: &'a [Number],
    /// The phases of the times, kept from one node to the next for as long as rate and modulus stay.
    phases: Option<(Rate<T>, usize, Vec<Phase>)>,
    /// The heaviest walks so far.
    states: Vec<Vec<Number>>,
    /// Times and nodes with a line that is not known to be attained, and its weight.
    unsure: Vec<(usize, usize, Number)>,
}

impl<T: Scalar> StateReader<'_, T> {
    /// The entries that a branch node gives: the index of the time, the node, and the time less its lag.
    fn entries(&self, branch: usize) -> impl Iterator<Item = (usize, usize, u64)> + use<'_, T> {
        self.times
            .iter()
            .enumerate()
            .flat_map(move |(index, time)| {
                let time = time.as_count().unwrap_or(u64::MAX);
                let lagged = move |node: usize| {
                    (
                        index,
                        node,
                        time.saturating_sub(self.contraction.links[node].lag.into()),
                    )
                };
                (self.followers[branch]
                    .iter()
                    .map(move |&node| lagged(node as usize)))
                .filter(|&(.., time)| time > 0)
            })
    }

    /// The entries of a branch node at which a periodic line is above the heaviest walk so far, each with the
    /// residue and the weight of the line. Only one sum for each is of numbers of any size.
    fn above<'a>(
        &mut self,
        branch: usize,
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
        let above = self.entries(branch).filter_map(|entry @ (index, node, _)| {
            let (residue, growth) = &phases.2[index];
            let time = residue - i64::from(self.contraction.links[node].lag);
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

impl<T: Scalar> Visitor<T> for StateReader<'_, T> {
    fn visit_term(
        &mut self,
        branch: usize,
        term: &Term<'_, T>,
        row: &[Label<T>],
        budget: &mut Budget,
    ) {
        budget.charge(work([
            ENTRY_WORK,
            self.times.len() as u64,
            self.followers[branch].len() as u64,
        ]));
        for ((index, node, time), residue, weight) in
            self.above(branch, term.rate, row.len(), |residue| &row[residue].weight)
        {
            if term.attains(&row[residue], time) {
                self.states[index][node] = weight;
            } else {
                self.unsure.push((index, node, weight));
            }
        }
    }

    fn visit_envelope(&mut self, branch: usize, rate: &Rate<T>, gain: &T, _: &Budget) -> bool {
        self.above(branch, rate, count(&rate.denominator) as usize, |_| gain)
            .is_empty()
    }

    fn visit_paths(&mut self, branch: usize, longest: Option<(u64, T)>) {
        let longest = longest.map_or(0, |(length, _)| length);
        let short = self.entries(branch).filter(|&(.., time)| time <= longest);
        let short: Vec<_> = short
            .map(|(index, node, _)| (index, node, Number::INF))
            .collect();
        self.unsure.extend(short);
    }
}
