//! Steps only the nodes that have a choice.
//!
//! In normal form, a node with one edge just repeats what its successor had a step earlier. Most
//! gates of a circuit are such delays. So it is enough to step the other nodes, the *forks*, and to
//! keep their last few values: every entry of the state is one of those.

use super::stepper::{Diagonals, Stepper, by_degree};
use super::system::System;
use crate::algebra::Scalar;
use crate::budget::Budget;
use crate::graph::NONE;

/// A longer run of delays is cut by an extra fork, so that the kept values stay in cache.
const LONGEST_DELAY: usize = 12;
/// Below this many nodes, or above this cyclicity or number of forks, plain stepping is as good.
const FEWEST_NODES: usize = 256;
const LONGEST_PERIOD: u64 = 64;
const MOST_FORKS: usize = 1 << 14;

/// The recent values of the forks, searched for the last time at which one of them is not periodic.
pub(super) struct Delays<T> {
    diagonals: Diagonals<T>,
    /// Where each node's value is, in the `LONGEST_DELAY + 1` rows that end with the present one.
    places: Vec<u32>,
    forks: usize,
    cyclicity: usize,
    /// One row for each time, the last being that of `time`.
    history: Vec<T>,
    time: u64,
    step_work: u64,
    /// No earlier time is periodic.
    pub(super) at_least: u64,
}

impl<T: Scalar> Delays<T> {
    /// `None` unless it saves at least half of the work of a step.
    pub(super) fn new(
        system: &System<'_>,
        stepper: &mut Stepper<T>,
        start: &[T],
        cyclicity: u64,
    ) -> Option<Delays<T>> {
        let graph = system.graph;
        if graph.node_count() < FEWEST_NODES || cyclicity > LONGEST_PERIOD {
            return None;
        }
        let sources = sources(system);
        let forks = by_degree(
            graph,
            (0..sources.len()).filter(|&node| sources[node].1 == 0),
        );
        let size = forks
            .iter()
            .map(|&fork| 1 + graph.out_edges(fork).len() as u64)
            .sum::<u64>();
        if forks.len() > MOST_FORKS || 2 * size > graph.size() {
            return None;
        }
        let mut columns = vec![0; sources.len()];
        forks
            .iter()
            .zip(0..)
            .for_each(|(&fork, column)| columns[fork] = column);
        let place = |&(fork, delay): &(u32, u32)| {
            (LONGEST_DELAY as u32 - delay) * forks.len() as u32 + columns[fork as usize]
        };
        let places: Vec<u32> = sources.iter().map(place).collect();
        let cyclicity = cyclicity as usize;
        let mut history = Vec::with_capacity(2 * kept_rows(cyclicity) * forks.len());
        let mut state = start.to_vec();
        for _ in 0..=LONGEST_DELAY {
            history.extend(forks.iter().map(|&fork| state[stepper.place(fork)].clone()));
            stepper.advance(&mut state);
        }
        Some(Delays {
            diagonals: Diagonals::new(graph, &system.weights.at_width(), &forks, &places),
            places,
            forks: forks.len(),
            cyclicity,
            history,
            time: LONGEST_DELAY as u64,
            step_work: (system.step_work() * size).div_ceil(graph.size()),
            at_least: 0,
        })
    }

    /// Steps until the forks have been periodic for as long as any delay remembers, or the budget
    /// ends. Returns whether they have.
    pub(super) fn run(&mut self, budget: &mut Budget) -> bool {
        let (forks, lag) = (self.forks, self.cyclicity);
        while self.time < self.at_least + (lag + LONGEST_DELAY) as u64 {
            if !budget.afford(self.step_work) {
                return false;
            }
            if self.history.len() >= 2 * kept_rows(lag) * forks {
                self.history
                    .drain(..self.history.len() - kept_rows(lag) * forks);
            }
            let end = self.history.len();
            self.history.resize(end + forks, T::BOTTOM);
            let (past, row) = self.history.split_at_mut(end);
            self.diagonals
                .apply(&past[end - (LONGEST_DELAY + 1) * forks..], row);
            self.time += 1;
            if self.time >= lag as u64 && *row != past[end - lag * forks..][..forks] {
                self.at_least = self.time - lag as u64 + 1;
            }
        }
        true
    }

    /// After a finished run: the last time at which a fork was not periodic, and the whole state
    /// then, by node. `None` if that was too early for the delays to have filled.
    pub(super) fn last_change(&self) -> Option<(u64, Vec<T>)> {
        let time = self
            .at_least
            .checked_sub(1)
            .filter(|&time| time >= LONGEST_DELAY as u64)?;
        let rows = (self.time - time) as usize + LONGEST_DELAY + 1;
        let window = &self.history[self.history.len() - rows * self.forks..];
        Some((
            time,
            self.places
                .iter()
                .map(|&place| window[place as usize].clone())
                .collect(),
        ))
    }
}

/// The rows from the delays of the last change to the end of a run.
fn kept_rows(cyclicity: usize) -> usize {
    2 * LONGEST_DELAY + cyclicity + 2
}

/// For each node, the fork that it repeats and by how many steps. A fork repeats itself by 0.
fn sources(system: &System<'_>) -> Vec<(u32, u32)> {
    let graph = system.graph;
    let mut sources = vec![(NONE, 0); graph.node_count()];
    let mut run = Vec::new();
    for mut node in 0..graph.node_count() {
        // The graph is strongly connected and no ring, so every run of delays ends in a fork.
        while sources[node].0 == NONE {
            let edges = graph.out_edges(node);
            if edges.len() == 1 && system.weights.is_zero(edges.start) {
                run.push(node);
                node = graph.head(edges.start);
            } else {
                sources[node] = (node as u32, 0);
            }
        }
        while let Some(earlier) = run.pop() {
            let (fork, delay) = sources[node];
            sources[earlier] = if delay as usize == LONGEST_DELAY {
                (earlier as u32, 0)
            } else {
                (fork, delay + 1)
            };
            node = earlier;
        }
    }
    sources
}
