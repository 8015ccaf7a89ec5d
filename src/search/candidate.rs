//! A small system in the form that a search changes in place.
//!
//! All weights and the vector share one denominator, so a move is integer arithmetic and ties are exact.

use serde::{Deserialize, Serialize};

use super::graphs::bits;
use crate::Error;
use crate::algebra::{Instance, InstanceBuilder, Number};

/// The largest size of a numerator or denominator. Sums over all edges of a walk then still fit `i64`.
pub(crate) const MAX_NUMBER: i64 = 1_000_000_000_000_000;

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Candidate {
    /// The graph, as in [`bits`].
    pub(super) rows: Vec<u64>,
    /// Numerators, row by row; 0 where there is no edge.
    pub(super) weights: Vec<i64>,
    pub(super) vector: Vec<i64>,
    pub(super) denominator: i64,
}

impl Clone for Candidate {
    fn clone(&self) -> Self {
        let mut copy = Candidate::empty(0);
        copy.clone_from(self);
        copy
    }

    /// Reuses the buffers, which the derived method would not.
    fn clone_from(&mut self, source: &Self) {
        self.rows.clone_from(&source.rows);
        self.weights.clone_from(&source.weights);
        self.vector.clone_from(&source.vector);
        self.denominator = source.denominator;
    }
}

impl Candidate {
    /// No edges, and the zero vector.
    pub(super) fn empty(nodes: usize) -> Candidate {
        Candidate {
            rows: vec![0; nodes],
            weights: vec![0; nodes * nodes],
            vector: vec![0; nodes],
            denominator: 1,
        }
    }

    /// The same system, if it is irreducible, its vector is finite, and its size and numbers are within the limits.
    pub(super) fn of(instance: &Instance) -> Option<Candidate> {
        let nodes = instance.node_count();
        if nodes > bits::MAX_NODES {
            return None;
        }
        let vector: Vec<Number> = (0..nodes).map(|node| instance.start(node)).collect();
        let scale = vector
            .iter()
            .fold(instance.scale().clone(), |scale, entry| {
                scale.lcm(&entry.denominator())
            });
        let numerator = |number: &Number| Some(number.checked_mul(&scale)?.as_small()?.0);
        let mut candidate = Candidate::empty(nodes);
        candidate.denominator = scale.as_small()?.0;
        candidate.vector = vector.iter().map(numerator).collect::<Option<_>>()?;
        for (edge, (from, to, _)) in instance.edges().enumerate() {
            candidate.set(from, to, numerator(&instance.edge_weight(edge))?);
        }
        candidate.is_well_formed(nodes).then_some(candidate)
    }

    /// Whether this is an irreducible system on `nodes` nodes within the limits, as one from a file may not be.
    pub(super) fn is_well_formed(&self, nodes: usize) -> bool {
        [self.rows.len(), self.vector.len()] == [nodes; 2]
            && self.weights.len() == nodes * nodes
            && self.rows.iter().all(|row| row & !bits::all(nodes) == 0)
            && bits::irreducible(&self.rows)
            && self.denominator > 0
            && self.magnitude() <= MAX_NUMBER as u64
    }

    pub(super) fn instance(&self) -> Result<Instance, Error> {
        let number = |numerator: i64| Number::fraction(numerator.into(), self.denominator.into());
        let mut builder = InstanceBuilder::new(self.nodes());
        for (from, to) in self.edges() {
            builder.number_edge(from, to, number(self.weight(from, to)));
        }
        builder
            .build()?
            .with_start(self.vector.iter().copied().map(number).collect())
    }

    pub(super) fn nodes(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        bits::edges(&self.rows)
    }

    pub(super) fn edge_count(&self) -> usize {
        bits::edge_count(&self.rows)
    }

    pub(super) fn has_edge(&self, from: usize, to: usize) -> bool {
        self.rows[from] >> to & 1 == 1
    }

    pub(super) fn weight(&self, from: usize, to: usize) -> i64 {
        self.weights[from * self.nodes() + to]
    }

    /// The weight, or `None` for no edge.
    pub(super) fn entry(&self, from: usize, to: usize) -> Option<i64> {
        self.has_edge(from, to).then(|| self.weight(from, to))
    }

    /// Becomes the product of `factors`: a bipartite system whose last nodes are this one's.
    pub(super) fn multiply(&mut self, factors: &Candidate) {
        let rank = factors.nodes() - self.nodes();
        self.rows.fill(0);
        self.weights.fill(0);
        for (from, inner) in factors.edges().filter(|&(from, _)| from >= rank) {
            for to in bits::members(factors.rows[inner]) {
                let walk = factors.weight(from, inner) + factors.weight(inner, to);
                let best = self
                    .entry(from - rank, to - rank)
                    .map_or(walk, |other| other.max(walk));
                self.set(from - rank, to - rank, best);
            }
        }
        self.vector.copy_from_slice(&factors.vector[rank..]);
        self.denominator = factors.denominator;
    }

    /// Adds the edge, or changes its weight.
    pub(super) fn set(&mut self, from: usize, to: usize, weight: i64) {
        self.rows[from] |= 1 << to;
        self.weights[from * self.rows.len() + to] = weight;
    }

    /// Removes the edge, if it is there, and returns its weight.
    pub(super) fn remove(&mut self, from: usize, to: usize) -> i64 {
        self.rows[from] &= !(1 << to);
        std::mem::take(&mut self.weights[from * self.rows.len() + to])
    }

    /// Replaces each edge's weight by `change(from, to, weight)`.
    pub(super) fn map_weights(&mut self, mut change: impl FnMut(usize, usize, i64) -> i64) {
        let nodes = self.nodes();
        for (from, &row) in self.rows.iter().enumerate() {
            for to in bits::members(row) {
                let weight = &mut self.weights[from * nodes + to];
                *weight = change(from, to, *weight);
            }
        }
    }

    /// Replaces each weight and each entry of the vector by `change` of it.
    pub(super) fn map_numbers(&mut self, change: impl Fn(i64) -> i64) {
        self.map_weights(|_, _, weight| change(weight));
        self.vector
            .iter_mut()
            .for_each(|entry| *entry = change(*entry));
    }

    /// The weights, then the vector.
    pub(super) fn numbers(&self) -> impl Iterator<Item = i64> {
        let weights = self.edges().map(|(from, to)| self.weight(from, to));
        weights.chain(self.vector.iter().copied())
    }

    /// The largest size of a numerator or the denominator.
    pub(super) fn magnitude(&self) -> u64 {
        let sizes = self.numbers().map(i64::unsigned_abs);
        sizes.fold(self.denominator.unsigned_abs(), u64::max)
    }
}

/// The least and the largest of some numbers, of which there is at least one.
pub(super) fn range(numbers: impl Iterator<Item = i64>) -> (i64, i64) {
    numbers.fold((i64::MAX, i64::MIN), |(least, largest), number| {
        (least.min(number), largest.max(number))
    })
}
