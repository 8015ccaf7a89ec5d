//! Transient, onset and `mu` of a small system whose weights are normalised to `rho` = 0.
//!
//! The period divides the critical graph's cyclicity γ, so the transient is the first n with x(n + γ) = x(n). That
//! equation stays true once it holds, as does "every node has a heaviest walk through a critical node". The first time
//! of such a property is found by stepping while that is cheap, and then by doubling and bisection on the powers A^(2^k).
//!
//! Every number is twice a weight, plus a *mark* in its lowest bit that says that the walk passes a critical node. A
//! maximum then prefers the marked walk among equally heavy ones, so one set of powers serves onset and transient alike.
//! A state that starts with all marks set keeps them, and they then play no part.
//!
//! Range: weights are below 2^40 and starting states below 2^52 in size. Plain steps number fewer than 2^14 in a row,
//! and each power and each jump is checked against 2^56, so no finite number comes near [`NONE`].

use super::{Edge, NONE, is_finite};
use crate::search::graphs::bits::members;

/// Times up to 2^`MAX_POWERS` are found.
const MAX_POWERS: usize = 56;
const MAX_ENTRY: i64 = 1 << 56;
/// The most powers that are scanned for `mu`.
const MAX_SCAN: u64 = 1 << 13;

/// The normalised system, with the buffers that its orbits need.
pub(super) struct Orbits<const N: usize> {
    nodes: usize,
    edges: Vec<Edge<N>>,
    critical: u64,
    cyclicity: usize,
    /// A ring of the last `cyclicity + 1` states.
    recent: Vec<[i64; N]>,
    /// A^(2^k), as rows `k·nodes..`, for as many k as have been needed.
    powers: Vec<[i64; N]>,
    pub(super) work: u64,
}

/// Where an orbit becomes periodic.
#[derive(Clone, Copy)]
pub(super) struct Settled {
    pub(super) time: u64,
    /// The largest entry of |x(n + γ) − x(n)| / γ at the last n before `time`. It only guides the search.
    pub(super) last_change: f64,
}

/// The product of two marked weights.
fn join(a: i64, b: i64) -> i64 {
    a + b - (a & b & 1)
}

/// One step of the system. The edges come row by row and every node has one, so each entry is simply overwritten.
#[inline]
fn step<const N: usize>(edges: &[Edge<N>], state: &[i64; N], next: &mut [i64; N]) {
    let (mut row, mut best) = (0, NONE);
    for edge in edges {
        let so_far = if edge.from() == row { best } else { NONE };
        let rest = state[edge.to()];
        (row, best) = (
            edge.from(),
            so_far.max(if rest == NONE {
                NONE
            } else {
                edge.weight + rest
            }),
        );
        next[row] = best;
    }
}

/// Puts a sum with an absent term back to [`NONE`]; `None` if a finite one has left the safe range.
fn checked(entry: i64) -> Option<i64> {
    if is_finite(entry) {
        (entry.abs() <= MAX_ENTRY).then_some(entry)
    } else {
        Some(NONE)
    }
}

impl<const N: usize> Orbits<N> {
    /// The largest lcm of cyclicities that is handled. By Landau's function, that is all of them up to 24 nodes.
    pub(super) const MAX_CYCLICITY: usize = if N <= 16 { 140 } else { 840 };

    pub(super) fn new(nodes: usize) -> Self {
        Self {
            nodes,
            edges: Vec::with_capacity(nodes * nodes),
            critical: 0,
            cyclicity: 1,
            recent: vec![[NONE; N]; Self::MAX_CYCLICITY + 1],
            powers: Vec::with_capacity(MAX_POWERS * nodes),
            work: 0,
        }
    }

    /// Becomes the system of the `normalised` edges, with its set of critical nodes and their cyclicity.
    pub(super) fn load(
        &mut self,
        normalised: impl Iterator<Item = Edge<N>>,
        critical: u64,
        cyclicity: u32,
    ) {
        self.edges.clear();
        self.edges.extend(normalised.map(|edge| Edge {
            weight: 2 * edge.weight,
            ..edge
        }));
        self.powers.clear();
        (self.critical, self.cyclicity) = (critical, cyclicity as usize);
    }

    /// The state with the given entries (`None` is −∞), all marked.
    pub(super) fn state(&self, entry: impl Fn(usize) -> Option<i64>) -> [i64; N] {
        let mut state = [NONE; N];
        for (node, slot) in state[..self.nodes].iter_mut().enumerate() {
            *slot = entry(node).map_or(NONE, |value| 2 * value + 1);
        }
        state
    }

    fn step(&mut self, state: &[i64; N]) -> [i64; N] {
        self.work += self.step_work();
        let mut next = [NONE; N];
        step(&self.edges, state, &mut next);
        next
    }

    fn step_work(&self) -> u64 {
        (self.edges.len() + self.nodes) as u64
    }

    /// How many steps cost about as much as a bisection.
    fn plain_steps(&self) -> u64 {
        (24 + self.nodes * self.nodes + self.cyclicity) as u64
    }

    /// The transient from `start`, or `None` if it is out of range.
    pub(super) fn settle(&mut self, start: [i64; N]) -> Option<Settled> {
        let (cyclicity, plain_steps) = (self.cyclicity, self.plain_steps());
        self.recent[0] = start;
        let (mut newest, mut change) = (0, 0);
        let after = |slot: usize| if slot == cyclicity { 0 } else { slot + 1 };
        for steps in 1..=cyclicity as u64 + plain_steps {
            let [state, next] = self.recent.get_disjoint_mut([newest, after(newest)]).ok()?;
            step(&self.edges, state, next);
            self.work += self.step_work();
            newest = after(newest);
            let Some(time) = steps.checked_sub(cyclicity as u64) else {
                continue;
            };
            match self.distance(&self.recent[after(newest)], &self.recent[newest]) {
                0 => return Some(self.settled(time, change)),
                distance => change = distance,
            }
        }
        let (time, before) =
            self.last_before(start, |orbits, state| orbits.change_in_a_period(state) == 0)?;
        let change = self.change_in_a_period(&before);
        Some(self.settled(time + 1, change))
    }

    fn settled(&self, time: u64, change: i64) -> Settled {
        Settled {
            time,
            last_change: change as f64 / (2 * self.cyclicity) as f64,
        }
    }

    fn distance(&self, a: &[i64; N], b: &[i64; N]) -> i64 {
        a[..self.nodes]
            .iter()
            .zip(b)
            .fold(0, |largest, (a, b)| largest.max((a - b).abs()))
    }

    fn change_in_a_period(&mut self, state: &[i64; N]) -> i64 {
        let later = (0..self.cyclicity).fold(*state, |state, _| self.step(&state));
        self.distance(state, &later)
    }

    /// The onset from the finite state `start`, or `None` if it is out of range.
    pub(super) fn onset(&mut self, mut start: [i64; N]) -> Option<u64> {
        let all_marked = |orbits: &mut Self, state: &[i64; N]| {
            state[..orbits.nodes].iter().all(|entry| entry & 1 == 1)
        };
        for node in (0..self.nodes).filter(|node| self.critical >> node & 1 == 0) {
            start[node] &= !1;
        }
        let mut state = start;
        for time in 0..self.plain_steps() {
            if all_marked(self, &state) {
                return Some(time);
            }
            state = self.step(&state);
            members(self.critical).for_each(|node| state[node] |= 1);
        }
        Some(self.last_before(start, all_marked)?.0 + 1)
    }

    /// The last time and state at which `holds` is still false. It is false at `state`, and stays true once it is true.
    fn last_before(
        &mut self,
        mut state: [i64; N],
        holds: impl Fn(&mut Self, &[i64; N]) -> bool,
    ) -> Option<(u64, [i64; N])> {
        let (mut time, mut level, mut rising) = (0, 0, true);
        loop {
            let later = self.jump(&state, level)?;
            if holds(self, &later) {
                rising = false;
            } else {
                (state, time) = (later, time + (1 << level));
            }
            match (rising, level) {
                (true, _) => level += 1,
                (false, 0) => return Some((time, state)),
                (false, _) => level -= 1,
            }
        }
    }

    /// The state 2^`level` steps later. Levels are asked for in rising order at first, so at most one power is missing.
    fn jump(&mut self, state: &[i64; N], level: usize) -> Option<[i64; N]> {
        let nodes = self.nodes;
        if self.powers.len() == level * nodes {
            self.add_power(level)?;
        }
        self.work += (nodes * nodes) as u64;
        let mut later = [NONE; N];
        for (entry, row) in later
            .iter_mut()
            .zip(self.powers.get(level * nodes..(level + 1) * nodes)?)
        {
            *entry = checked(
                row[..nodes]
                    .iter()
                    .zip(state)
                    .fold(NONE, |best, (&a, &b)| best.max(join(a, b))),
            )?;
        }
        Some(later)
    }

    fn add_power(&mut self, level: usize) -> Option<()> {
        let nodes = self.nodes;
        if level == 0 {
            self.powers.resize(nodes, [NONE; N]);
            for edge in &self.edges {
                self.powers[edge.from()][edge.to()] =
                    edge.weight | (self.critical >> edge.from() & 1) as i64;
            }
            return Some(());
        }
        if level == MAX_POWERS {
            return None;
        }
        self.work += (nodes * nodes * nodes) as u64;
        for from in 0..nodes {
            let half = &self.powers[(level - 1) * nodes..level * nodes];
            let mut row = [NONE; N];
            for (&first, onward) in half[from]
                .iter()
                .zip(half)
                .filter(|&(&first, _)| is_finite(first))
            {
                for (entry, &second) in row[..nodes].iter_mut().zip(onward) {
                    *entry = (*entry).max(join(first, second));
                }
            }
            for entry in &mut row[..nodes] {
                *entry = checked(*entry)?;
            }
            self.powers.push(row);
        }
        Some(())
    }

    /// The orbit that settles last among the N that start with one entry 0 and the others `rest`. With −∞ for the
    /// others they are the columns of the powers of A.
    pub(super) fn slowest_column(&mut self, rest: Option<i64>) -> Option<Settled> {
        let mut slowest: Option<Settled> = None;
        for column in 0..self.nodes {
            let settled =
                self.settle(self.state(|node| if node == column { Some(0) } else { rest }))?;
            if slowest.is_none_or(|other| {
                (other.time, other.last_change) < (settled.time, settled.last_change)
            }) {
                slowest = Some(settled);
            }
        }
        slowest
    }

    /// The largest difference of two finite entries in a row of Aⁿ over n ≥ `from`, given the matrix transient; `None`
    /// if there are too many powers to scan.
    pub(super) fn row_spread(&mut self, from: u64, matrix_transient: u64) -> Option<i64> {
        let end = from.max(matrix_transient) + self.cyclicity as u64;
        if end > MAX_SCAN {
            return None;
        }
        let mut columns = [[NONE; N]; N];
        (0..self.nodes).for_each(|node| columns[node][node] = 0);
        let (columns, mut spread) = (&mut columns[..self.nodes], 0);
        for time in 0..end {
            for row in (0..columns.len()).filter(|_| time >= from) {
                let finite = columns
                    .iter()
                    .map(|column| column[row])
                    .filter(|&entry| is_finite(entry));
                let (least, largest) =
                    finite.fold((-NONE, NONE), |(a, b), entry| (a.min(entry), b.max(entry)));
                spread = spread.max(largest - least);
            }
            columns
                .iter_mut()
                .for_each(|column| *column = self.step(column));
        }
        Some(spread / 2)
    }
}
