//! What an orbit needs besides its graph: the values up to time 0, and lower bounds on later ones.

use std::borrow::Cow;

use crate::algebra::{Integers, Number, Scalar, Width, with_width};

/// The initial conditions of a recurrence, and lower bounds on its entries, in the user's unit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    /// x(0), whose entries may be −∞.
    pub(crate) start: Vec<Number>,
    /// x(k) = x(0) + k·slope for k < 0. The slopes are finite, and `None` stands for zeros.
    pub(crate) slopes: Option<Vec<Number>>,
    /// Whether x(n) ≥ 0 is imposed for all n ≥ 1.
    pub(crate) from_zero: bool,
    pub(crate) releases: Vec<Release>,
}

/// The lower bound x_`node`(`round`) ≥ `time`, for a round from 1 on and a finite time.
#[derive(Clone, Debug)]
pub(crate) struct Release {
    pub(crate) node: usize,
    pub(crate) round: u32,
    pub(crate) time: Number,
}

impl Conditions {
    /// x(k) = `start` for all k ≤ 0, and no lower bounds.
    pub(crate) fn constant(start: Vec<Number>) -> Conditions {
        Conditions {
            start,
            ..Conditions::default()
        }
    }

    /// All numbers that the unit of the weights must make whole.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = &Number> {
        let times = self.releases.iter().map(|release| &release.time);
        (self.start.iter().chain(self.slopes.iter().flatten())).chain(times)
    }
}

/// [`Conditions`] in the unit of the weights: integers, or −∞.
#[derive(Debug)]
pub(crate) struct Start {
    pub(crate) entries: Integers,
    /// x(−1), where that does not follow from x(0). The slopes then go back from there.
    previous: Option<Integers>,
    slopes: Option<Integers>,
    from_zero: bool,
    pub(crate) releases: Vec<Release>,
    /// Bounds the releases, and the finite values as far back as an edge reads them.
    pub(crate) magnitude: Number,
    /// Whether x(0) is finite, or else x(1) must be. Then each node ends with a single slope.
    pub(crate) is_finite: bool,
}

impl Start {
    /// The conditions multiplied by `unit`, for a graph with that many `nodes` and at most `tokens`
    /// on an edge. A node for which they have no entry starts at 0.
    pub(crate) fn new(conditions: &Conditions, unit: &Number, nodes: usize, tokens: u32) -> Start {
        let scale = |number: &Number| match *unit == Number::ONE {
            true => number.clone(),
            false => number.times(unit),
        };
        let largest = |numbers: &mut dyn Iterator<Item = &Number>| {
            let finite = numbers.filter(|number| number.is_finite() && !number.is_zero());
            scale(&finite.map(Number::abs).fold(Number::ZERO, Number::max))
        };
        let mut magnitude = largest(&mut conditions.numbers());
        if let Some(slopes) = &conditions.slopes {
            let steepest = largest(&mut slopes.iter()).max(Number::ONE);
            magnitude = magnitude.plus(&steepest.times(&tokens.into()));
        }
        let pack = |numbers: &Vec<Number>| {
            with_width!(Width::holding(&magnitude), T => {
                let mut values: Vec<T> = numbers.iter().map(|number| T::from_number(&scale(number))).collect();
                values.resize(nodes, T::ZERO);
                T::pack(values)
            })
        };
        let scaled = |release: &Release| Release {
            time: scale(&release.time),
            ..*release
        };
        Start {
            entries: pack(&conditions.start),
            previous: None,
            slopes: conditions.slopes.as_ref().map(pack),
            from_zero: conditions.from_zero,
            releases: conditions.releases.iter().map(scaled).collect(),
            is_finite: conditions.from_zero || conditions.start.iter().all(Number::is_finite),
            magnitude,
        }
    }

    /// The start of y(n) = x(n+1), given x(1) and a bound on it.
    pub(crate) fn one_round_later(mut self, first: Integers, magnitude: Number) -> Start {
        self.previous = Some(std::mem::replace(&mut self.entries, first));
        self.releases.retain(|release| release.round > 1);
        (self.releases.iter_mut()).for_each(|release| release.round -= 1);
        Start { magnitude, ..self }
    }

    /// The round of the last release, or 0.
    pub(crate) fn last_release(&self) -> u32 {
        let rounds = self.releases.iter().map(|release| release.round);
        rounds.max().unwrap_or(0)
    }

    /// At a width that holds the magnitude.
    pub(crate) fn history<T: Scalar>(&self) -> History<'_, T> {
        History {
            entries: self.entries.at_width(),
            previous: self.previous.as_ref().map(Integers::at_width),
            slopes: self.slopes.as_ref().map(Integers::at_width),
            least: if self.from_zero { T::ZERO } else { T::BOTTOM },
        }
    }
}

/// The values x(k) for k ≤ 0.
pub(crate) struct History<'a, T: Scalar> {
    entries: Cow<'a, [T]>,
    previous: Option<Cow<'a, [T]>>,
    slopes: Option<Cow<'a, [T]>>,
    /// No later value is below this, which is 0 or −∞.
    pub(crate) least: T,
}

impl<T: Scalar> History<'_, T> {
    /// x_`node`(−`age`).
    #[inline]
    pub(crate) fn at(&self, node: usize, age: u32) -> T {
        let (entry, age) = match &self.previous {
            Some(previous) if age > 0 => (&previous[node], age - 1),
            _ => (&self.entries[node], age),
        };
        match &self.slopes {
            Some(slopes) if entry.is_finite() => {
                entry.minus(&slopes[node].times(&T::of(age.into())))
            }
            _ => entry.clone(),
        }
    }

    /// What an edge of this `weight` gives its tail when it reads x_`head`(−`age`).
    #[inline]
    pub(crate) fn offer(&self, weight: &T, head: usize, age: u32) -> T {
        (weight.plus(&self.at(head, age)).settled()).max(self.least.clone())
    }
}

/// Values that enter a recurrence from outside: x_i(n) is at least the input of node i at time n.
/// In terms of walks, a walk may end at node i, with n more tokens and the input as more weight.
pub(crate) struct Inputs<T> {
    /// Node i has the inputs `early[first[i]..first[i + 1]]` at the times 0, 1, 2, ….
    first: Vec<usize>,
    early: Vec<T>,
    /// The releases, which may be at any time, as (node, time, value) and as (time, node, value).
    /// Both lists are sorted.
    by_node: Vec<(usize, u64, T)>,
    by_time: Vec<(u64, usize, T)>,
    /// No node has more early inputs than this.
    longest: usize,
}

impl<T: Scalar> Inputs<T> {
    /// That many early inputs for each node, all −∞.
    pub(crate) fn new(counts: impl Iterator<Item = usize>) -> Inputs<T> {
        let (mut first, mut total, mut longest) = (Vec::new(), 0, 0);
        for count in counts.chain([0]) {
            first.push(total);
            (total, longest) = (total + count, longest.max(count));
        }
        Inputs {
            first,
            early: vec![T::BOTTOM; total],
            by_node: Vec::new(),
            by_time: Vec::new(),
            longest,
        }
    }

    pub(crate) fn none() -> Inputs<T> {
        Inputs::new(std::iter::empty())
    }

    /// An input of 0 at time 0 for some of the nodes. The orbit then holds the heaviest walks to them.
    pub(crate) fn zero_at(nodes: usize, is_end: impl Fn(usize) -> bool) -> Inputs<T> {
        let mut inputs = Inputs::new((0..nodes).map(|node| is_end(node).into()));
        inputs.early.fill(T::ZERO);
        inputs
    }

    /// With the releases of a start, whose nodes are numbered here as `rename` says.
    pub(crate) fn with_releases(mut self, start: &Start, rename: impl Fn(usize) -> usize) -> Self {
        for Release { node, round, time } in &start.releases {
            let (node, round, time) = (rename(*node), u64::from(*round), T::from_number(time));
            self.by_node.push((node, round, time.clone()));
            self.by_time.push((round, node, time));
        }
        self.by_node.sort_unstable();
        self.by_time.sort_unstable();
        self
    }

    pub(crate) fn early_mut(&mut self, node: usize) -> &mut [T] {
        &mut self.early[self.first[node]..self.first[node + 1]]
    }

    /// No input is later than this.
    pub(crate) fn latest(&self) -> u64 {
        let release = self.by_time.last().map_or(0, |&(time, ..)| time);
        release.max(self.longest.saturating_sub(1) as u64)
    }

    /// Calls `visit` with the time and the value of each finite input of a node.
    #[inline]
    pub(crate) fn of_node(&self, node: usize, mut visit: impl FnMut(u64, &T)) {
        let early = (0..).zip(&self.early[self.first[node]..self.first[node + 1]]);
        (early.filter(|(_, value)| value.is_finite())).for_each(|(time, value)| visit(time, value));
        let releases = &self.by_node[self.by_node.partition_point(|entry| entry.0 < node)..];
        for (_, time, value) in releases.iter().take_while(|entry| entry.0 == node) {
            visit(*time, value);
        }
    }

    /// Calls `visit` with the node and the value of each input at a time.
    #[inline]
    pub(crate) fn at_time(&self, time: u64, mut visit: impl FnMut(usize, &T)) {
        if time < self.longest as u64 {
            for (node, ends) in self.first.windows(2).enumerate() {
                if let Some(value) = self.early[ends[0]..ends[1]].get(time as usize) {
                    visit(node, value);
                }
            }
        }
        let releases = &self.by_time[self.by_time.partition_point(|entry| entry.0 < time)..];
        for (_, node, value) in releases.iter().take_while(|entry| entry.0 == time) {
            visit(*node, value);
        }
    }
}
