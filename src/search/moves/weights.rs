//! Moves on the weights, the vector and their common denominator.
//!
//! Most of them keep something that a good instance has already achieved: a class of equal weights moves as one, a
//! potential keeps every cycle mean, a transfer keeps the cycles through both edges, and scaling keeps every ratio.

use super::Edit;
use crate::search::candidate::range;
use crate::search::graphs::bits;
use crate::search::random::Random;

/// A cycle as the successor of each of its nodes.
struct Cycle {
    nodes: u64,
    next: [u8; bits::MAX_NODES],
    weight: i64,
}

impl Cycle {
    fn length(&self) -> i64 {
        self.nodes.count_ones().into()
    }

    fn has(&self, from: usize, to: usize) -> bool {
        self.nodes >> from & 1 == 1 && usize::from(self.next[from]) == to
    }
}

impl Edit<'_> {
    /// Draws weights and a vector from a few levels: both ends of a range, values close to its top, and any between.
    pub(super) fn draw_numbers(&mut self) {
        let (reads, random) = (self.space.reads, &mut *self.random);
        let unit = self.space.unit();
        let integers = self
            .space
            .weights
            .map(|(low, high)| (low * unit, high * unit));
        let fixed = self
            .space
            .pattern
            .as_ref()
            .map_or((0, 0), |pattern| range(pattern.numerators.iter().copied()));
        let (low, high) = integers.unwrap_or_else(|| {
            let most = if random.one_in(16) { 1 << 20 } else { 200 };
            let spread = random.magnitude(most);
            // The range holds 0 and every fixed weight.
            if random.one_in(if self.space.pattern.is_some() { 2 } else { 4 }) {
                (fixed.0 - spread, fixed.1)
            } else {
                (fixed.0, fixed.1 + spread)
            }
        });
        let near_top = (high - random.magnitude(high - low)).max(low);
        let levels = [
            high,
            low,
            near_top,
            random.between(low, high),
            (near_top - 1).max(low),
        ];
        let used = 2 + random.below(levels.len());
        let draw = |random: &mut Random| match levels.get(random.below(used)) {
            Some(&level) => level,
            None => random.between(low, high),
        };
        if reads.weights {
            self.candidate.map_weights(|_, _, _| draw(random));
        }
        if reads.vector && random.one_in(2) {
            self.candidate.vector.fill_with(|| draw(random));
        }
        if random.one_in(4) {
            self.candidate.denominator = random.magnitude(4 * (high - low));
        }
    }

    pub(super) fn change_weights(&mut self) {
        let (from, to) = self.edge();
        let weight = self.candidate.weight(from, to);
        match self.random.below(24) {
            0..5 => {
                let level = self.level() + self.near_miss();
                self.candidate.set(from, to, level);
            }
            5..9 => {
                let delta = self.delta();
                self.candidate.set(from, to, weight + delta);
            }
            9..12 => self.shift(|_, _, other| other == weight),
            12 => self.shift(|_, _, other| other <= weight),
            13 => self.shift(|tail, _, _| tail == from),
            14 => self.shift(|_, head, _| head == to),
            15 => {
                let cycle = self.cycle();
                self.shift(|tail, head, _| cycle.has(tail, head));
            }
            16 => {
                let (other, delta) = (self.edge(), self.delta());
                let share = |edge| i64::from(edge == (from, to)) - i64::from(edge == other);
                self.candidate
                    .map_weights(|tail, head, weight| weight + delta * share((tail, head)));
            }
            17..20 => self.change_potential(from, to),
            20 => self.tie_cycles(),
            21 => {
                let (cycle, level) = (self.cycle(), self.level());
                self.candidate.map_weights(
                    |tail, head, weight| if cycle.has(tail, head) { level } else { weight },
                );
            }
            _ => self.rescale(weight),
        }
    }

    /// Mostly 0, sometimes ±1.
    fn near_miss(&mut self) -> i64 {
        if self.random.one_in(4) {
            self.random.sign()
        } else {
            0
        }
    }

    /// Moves the chosen edges by one amount.
    fn shift(&mut self, chosen: impl Fn(usize, usize, i64) -> bool) {
        let delta = self.delta();
        self.candidate
            .map_weights(|from, to, weight| weight + delta * i64::from(chosen(from, to, weight)));
    }

    /// Raises the edges out of a set of nodes and lowers those into it, often just so far that `from` → `to` ties.
    fn change_potential(&mut self, from: usize, to: usize) {
        let mut set = 1_u64 << from;
        while self.random.one_in(3) {
            set |= 1 << self.node();
        }
        let delta = if self.random.one_in(2) {
            self.delta()
        } else {
            self.level() - self.candidate.weight(from, to)
        };
        let potential = |node: usize| delta * (set >> node & 1) as i64;
        self.candidate
            .map_weights(|tail, head, weight| weight + potential(tail) - potential(head));
        if self.space.reads.vector && self.random.one_in(3) {
            bits::members(set).for_each(|node| self.candidate.vector[node] += delta);
        }
    }

    /// The cycle that a random walk closes first.
    fn cycle(&mut self) -> Cycle {
        let mut cycle = Cycle {
            nodes: 0,
            next: [0; bits::MAX_NODES],
            weight: 0,
        };
        let (mut node, mut seen) = (self.node(), 0_u64);
        while seen >> node & 1 == 0 {
            seen |= 1 << node;
            cycle.next[node] = self.random.member(self.candidate.rows[node]) as u8;
            node = cycle.next[node].into();
        }
        while cycle.nodes >> node & 1 == 0 {
            cycle.nodes |= 1 << node;
            cycle.weight += self.candidate.weight(node, cycle.next[node].into());
            node = cycle.next[node].into();
        }
        cycle
    }

    /// Changes one edge of a cycle so that its mean meets that of another, or just misses it.
    fn tie_cycles(&mut self) {
        let (cycle, model) = (self.cycle(), self.cycle());
        let wanted = (model.weight * cycle.length()).div_euclid(model.length()) + self.near_miss();
        let from = self.random.member(cycle.nodes);
        let to = cycle.next[from].into();
        self.candidate.set(
            from,
            to,
            self.candidate.weight(from, to) + wanted - cycle.weight,
        );
    }

    /// Makes the grid coarser, or makes it finer and moves the class of `weight` by one new step.
    fn rescale(&mut self, weight: i64) {
        let factor = if self.random.one_in(2) {
            2
        } else {
            1 + self.random.magnitude(9)
        };
        if self.random.one_in(2) {
            let rounding = self.random.between(0, factor - 1);
            self.candidate
                .map_numbers(|number| (number + rounding).div_euclid(factor));
        } else {
            let step = self.random.between(1 - factor, factor - 1);
            self.candidate.map_numbers(|number| number * factor);
            self.candidate
                .map_weights(|_, _, other| other + step * i64::from(other == weight * factor));
            if self.random.one_in(2) {
                self.candidate.denominator *= factor;
            }
        }
    }

    pub(super) fn change_vector(&mut self) {
        let (node, other, delta) = (self.node(), self.node(), self.delta());
        let vector = &mut self.candidate.vector;
        let (entry, other_entry) = (vector[node], vector[other]);
        match self.random.below(8) {
            0 => vector.fill(0),
            1..3 => vector[node] = other_entry,
            3..5 => vector
                .iter_mut()
                .filter(|same| **same == entry)
                .for_each(|same| *same += delta),
            5 => vector[node] = other_entry + delta,
            _ => vector[node] += delta,
        }
    }

    /// Moves that only a claim that depends on the unit or on the origin of the weights can notice.
    pub(super) fn change_units(&mut self) {
        let denominator = self.candidate.denominator;
        match self.random.below(6) {
            0 => self.candidate.denominator = 1,
            1 => {
                self.candidate.denominator +=
                    self.random.magnitude(denominator) * self.random.sign()
            }
            2 => self.candidate.denominator *= 2,
            3 => self.shift(|_, _, _| true),
            4 => {
                let level = self.level();
                self.candidate.map_weights(|_, _, weight| weight - level);
            }
            _ => {
                let (least, least_entry) = (
                    self.weight_range().0,
                    range(self.candidate.vector.iter().copied()).0,
                );
                self.candidate.map_weights(|_, _, weight| weight - least);
                self.candidate
                    .vector
                    .iter_mut()
                    .for_each(|entry| *entry -= least_entry);
            }
        }
    }
}
