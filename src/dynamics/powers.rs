//! The transient of the powers of a matrix, and of a family of N start vectors.
//!
//! Both ask for the first n with Rⁿ⁺ᶜ ⊗ X = Rⁿ ⊗ X, where c is the cyclicity of the critical graph.
//! That holds from then on, so after stepping for a while it is found by repeated squaring and
//! bisection. With big integers, whose products are slow, each column goes through the sparse
//! search instead.

use super::system::System;
use super::transient::transient_and_period;
use crate::algebra::{Dense, Number, Scalar, Value, Width, kernel, with_width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::graph::Digraph;
use crate::spectral::{CriticalGraph, NormalForm};

/// Stepping goes on for the cost of this many products before squaring takes over.
const PRODUCTS_BEFORE_SQUARING: u64 = 24;
/// The matrices that are alive at once, besides the stored squares.
const WORKING_MATRICES: u64 = 5;

/// An irreducible matrix R in the normal form of an eigenvector u.
pub(crate) struct Powers<'a> {
    pub(crate) graph: &'a Digraph,
    pub(crate) form: &'a NormalForm,
    pub(crate) critical: &'a CriticalGraph,
    /// Bounds the magnitude of every finite entry of a power, and the range of u.
    pub(crate) entries: Number,
}

impl Powers<'_> {
    /// n_A, given that it is `at_least` this. An interval has no upper end.
    pub(crate) fn matrix_transient(&self, at_least: &Number, budget: &mut Budget) -> Value {
        let column = |node: usize, column: usize| {
            if node == column {
                Number::ZERO
            } else {
                Number::NEG_INF
            }
        };
        self.transient_of(&column, at_least, budget)
    }

    /// The largest transient of the vectors v^j of Theorem 9, for `mu` in the unit of the normal form.
    pub(crate) fn mu_transient(&self, mu: &Number, budget: &mut Budget) -> Value {
        let (least, _) = self.form.potential.range();
        let entry = |node: usize, column: usize| {
            let shifted = least.minus(&self.form.potential.get(node));
            if node == column {
                shifted
            } else {
                shifted.minus(mu)
            }
        };
        self.transient_of(&entry, &Number::ZERO, budget)
    }

    /// Bounds every number that a product or step can hold.
    pub(super) fn bound(&self) -> Number {
        self.entries
            .times(&2.into())
            .max(self.form.weights.magnitude())
    }

    fn transient_of(
        &self,
        entry: &dyn Fn(usize, usize) -> Number,
        at_least: &Number,
        budget: &mut Budget,
    ) -> Value {
        let nodes = self.graph.node_count();
        if self.graph.is_ring() {
            return Value::of(0);
        }
        let outcome = match Width::holding(&self.bound()) {
            Width::Big => self.by_columns(entry, budget),
            width => {
                with_width!(width, T => Engine::<T>::new(self).ok_or(Number::ZERO).and_then(|engine| {
                    if engine.least_work(at_least) > budget.left() {
                        return Err(Number::ZERO);
                    }
                    let entries = (0..nodes * nodes).map(|place| T::from_number(&entry(place / nodes, place % nodes)));
                    engine.first_periodic(Dense { rows: nodes, columns: nodes, entries: entries.collect() }, budget)
                }))
            }
        };
        outcome.map_or_else(
            |reached| Value::between(reached.max(at_least.clone()), Number::INF),
            Value::Exact,
        )
    }

    /// The answer, or a lower bound on it.
    fn by_columns(
        &self,
        entry: &dyn Fn(usize, usize) -> Number,
        budget: &mut Budget,
    ) -> Result<Number, Number> {
        let nodes = self.graph.node_count();
        let mut largest = Number::ZERO;
        for column in 0..nodes {
            let start = (0..nodes).map(|node| entry(node, column)).collect();
            let system = System::new(self.graph, &self.form.weights, self.critical, start)
                .map_err(|_| largest.clone())?;
            let share = budget.left() / (nodes - column).min(16) as u64;
            let (transient, _) = budget.lend(share, |part| transient_and_period(&system, part));
            largest = transient
                .bounds()
                .map_or(Number::ZERO, |(least, _)| least.clone())
                .max(largest);
            if transient.exact().is_none() {
                return Err(largest);
            }
        }
        Ok(largest)
    }
}

/// Multiplies N × N matrices by powers of R, by whichever of stepping and squaring is cheaper.
pub(super) struct Engine<'a, T: Scalar> {
    graph: &'a Digraph,
    weights: std::borrow::Cow<'a, [T]>,
    cyclicity: Number,
    pub(super) step_work: u64,
    product_work: u64,
    /// How many squares may be stored.
    room: u64,
}

impl<'a, T: Scalar> Engine<'a, T> {
    /// `None` if the matrices do not fit in memory.
    pub(super) fn new(powers: &'a Powers<'_>) -> Option<Engine<'a, T>> {
        let (nodes, bound) = (powers.graph.node_count() as u64, powers.bound());
        let room = (MAX_TABLE_BYTES / work([nodes, nodes, Width::bytes(&bound)]))
            .checked_sub(WORKING_MATRICES)?;
        // Vector instructions serve the two narrow widths.
        let (lanes, row_lanes) = match T::WIDTH {
            Width::I32 => (64, 4),
            Width::I64 => (32, 2),
            _ => (1, 1),
        };
        Some(Engine {
            graph: powers.graph,
            weights: powers.form.weights.at_width(),
            cyclicity: powers.critical.cyclicity(),
            step_work: work([powers.graph.size(), nodes, Width::cost(&bound)]) / row_lanes / 2 + 20,
            product_work: work([nodes, nodes, nodes / lanes + 4, Width::cost(&bound)]) + 100,
            room,
        })
    }

    /// No search for a transient of this length costs less.
    fn least_work(&self, transient: &Number) -> u64 {
        let stepping = work([2, transient.as_count().unwrap_or(u64::MAX), self.step_work]);
        stepping.min(work([
            PRODUCTS_BEFORE_SQUARING + 5 * transient.bits(),
            self.product_work,
        ]))
    }

    /// Replaces `matrix` by R ⊗ `matrix`, whose old entries go to `spare`. O(N · E).
    pub(super) fn step(&self, matrix: &mut Dense<T>, spare: &mut Vec<T>) {
        spare.resize(matrix.entries.len(), T::BOTTOM);
        kernel::sparse_product(self.graph, &self.weights, &matrix.entries, spare);
        std::mem::swap(&mut matrix.entries, spare);
    }

    fn product(&self, left: &Dense<T>, right: &Dense<T>, budget: &mut Budget) -> Option<Dense<T>> {
        budget
            .afford(self.product_work)
            .then(|| left.product(right))
    }

    /// R^`exponent` ⊗ `matrix`.
    pub(super) fn advance(
        &self,
        mut matrix: Dense<T>,
        exponent: &Number,
        budget: &mut Budget,
    ) -> Option<Dense<T>> {
        let stepping = work([exponent.as_count().unwrap_or(u64::MAX), self.step_work]);
        let squaring = work([2, exponent.bits(), self.product_work]);
        if !budget.afford(stepping.min(squaring)) {
            return None;
        }
        if stepping <= squaring {
            let mut spare = Vec::new();
            (0..exponent.as_count()?).for_each(|_| self.step(&mut matrix, &mut spare));
            return Some(matrix);
        }
        let exponent = exponent.to_integer()?;
        let mut square = Dense::adjacency(self.graph, &self.weights);
        for bit in 0..exponent.bits() {
            if bit > 0 {
                square = square.product(&square);
            }
            if exponent.bit(bit) {
                matrix = square.product(&matrix);
            }
        }
        Some(matrix)
    }

    /// The first n at which Rⁿ ⊗ `now` is periodic, or a lower bound on it.
    fn first_periodic(&self, mut now: Dense<T>, budget: &mut Budget) -> Result<Number, Number> {
        let mut ahead = self
            .advance(now.clone(), &self.cyclicity, budget)
            .ok_or(Number::ZERO)?;
        let (mut time, mut spare) = (0_u64, Vec::new());
        let patience = work([PRODUCTS_BEFORE_SQUARING / 2, self.product_work]) / self.step_work;
        while now != ahead {
            if time >= patience && self.room > 16 {
                drop(spare);
                let mut failing = time.into();
                return self
                    .bisect([now, ahead], &mut failing, budget)
                    .ok_or(failing.plus(&Number::ONE));
            }
            time += 1;
            if !budget.afford(2 * self.step_work) {
                return Err(time.into());
            }
            self.step(&mut now, &mut spare);
            self.step(&mut ahead, &mut spare);
        }
        Ok(time.into())
    }

    /// Leaps by growing and then by shrinking powers of 2, as long as the `pair` of states at
    /// `failing` and c steps later stays different.
    fn bisect(
        &self,
        mut pair: [Dense<T>; 2],
        failing: &mut Number,
        budget: &mut Budget,
    ) -> Option<Number> {
        let mut leap = |square: &Dense<T>, level: usize, budget: &mut Budget| {
            let next = [
                self.product(square, &pair[0], budget)?,
                self.product(square, &pair[1], budget)?,
            ];
            let differs = next[0] != next[1];
            if differs {
                (pair, *failing) = (next, failing.plus(&Number::from(2).power(level as u32)));
            }
            Some(differs)
        };
        let mut squares = Vec::new();
        let mut square = Dense::adjacency(self.graph, &self.weights);
        while leap(&square, squares.len(), budget)? {
            if squares.len() as u64 == self.room {
                return None;
            }
            let next = self.product(&square, &square, budget)?;
            squares.push(std::mem::replace(&mut square, next));
        }
        for (level, square) in squares.iter().enumerate().rev() {
            leap(square, level, budget)?;
        }
        Some(failing.plus(&Number::ONE))
    }
}
