//! The first n at which products Rⁿ ⊗ X pass a test that, once passed, stays passed.
//!
//! The search steps while that is cheap, and then goes on by repeated squaring and bisection, so
//! its cost grows with the digits of n.

use std::borrow::Cow;

use crate::algebra::{Dense, Integers, Number, Scalar, Value, Width, kernel};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::graph::Digraph;

/// Stepping goes on for the cost of this many products before squaring takes over.
const PRODUCTS_BEFORE_SQUARING: u64 = 24;
/// The matrices that are alive at once, besides the stored squares.
const WORKING_MATRICES: u64 = 8;

/// Multiplies matrices by powers of a matrix R with no positive entry, by whichever of stepping and
/// squaring is cheaper.
pub(super) struct Multiplier<'a, T: Scalar> {
    graph: &'a Digraph,
    weights: Cow<'a, [T]>,
    /// Entries below this are dropped to −∞. No later product has a larger entry on their account.
    floor: Option<T>,
    /// The work of one step of an N × N matrix.
    pub(super) step_work: u64,
    pub(super) product_work: u64,
    /// How many squares may be stored.
    room: u64,
}

impl<'a, T: Scalar> Multiplier<'a, T> {
    /// For products whose numbers stay within `bound`. `None` if the matrices do not fit in memory.
    pub(super) fn new(graph: &'a Digraph, weights: &'a Integers, bound: &Number) -> Option<Self> {
        let nodes = graph.node_count() as u64;
        let room = (MAX_TABLE_BYTES / work([nodes, nodes, Width::bytes(bound)]))
            .checked_sub(WORKING_MATRICES)?;
        // Vector instructions serve the two narrow widths.
        let (lanes, row_lanes) = match T::WIDTH {
            Width::I32 => (64, 4),
            Width::I64 => (32, 2),
            _ => (1, 1),
        };
        Some(Multiplier {
            graph,
            weights: weights.at_width(),
            floor: None,
            step_work: work([graph.size(), nodes, Width::cost(bound)]) / row_lanes / 2 + 20,
            product_work: work([nodes, nodes, nodes / lanes + 4, Width::cost(bound)]) + 100,
            room,
        })
    }

    /// For an R whose powers fall without end, where only entries of at least `floor` matter.
    pub(super) fn down_to(self, floor: &Number) -> Self {
        let floor = Some(T::from_number(floor));
        Multiplier { floor, ..self }
    }

    /// No search for a threshold of this size costs less.
    pub(super) fn least_work(&self, threshold: &Number) -> u64 {
        let stepping = work([2, threshold.as_count().unwrap_or(u64::MAX), self.step_work]);
        let products = PRODUCTS_BEFORE_SQUARING + 5 * threshold.bits();
        stepping.min(work([products, self.product_work]))
    }

    /// Replaces `matrix` by R ⊗ `matrix`, whose old entries go to `spare`. O(N · E).
    pub(super) fn step(&self, matrix: &mut Dense<T>, spare: &mut Vec<T>) {
        spare.resize(matrix.entries.len(), T::BOTTOM);
        kernel::sparse_product(self.graph, &self.weights, &matrix.entries, spare);
        std::mem::swap(&mut matrix.entries, spare);
        self.drop_below_floor(matrix);
    }

    pub(super) fn product(
        &self,
        left: &Dense<T>,
        right: &Dense<T>,
        budget: &mut Budget,
    ) -> Option<Dense<T>> {
        let mut product = budget
            .afford(self.share(self.product_work, right))
            .then(|| left.product(right))?;
        self.drop_below_floor(&mut product);
        Some(product)
    }

    /// The part of the `work` for a square matrix that this one takes. Few columns fill no vector.
    fn share(&self, work: u64, matrix: &Dense<T>) -> u64 {
        work.div_ceil(matrix.rows.div_ceil(matrix.columns.max(16)) as u64)
    }

    fn drop_below_floor(&self, matrix: &mut Dense<T>) {
        if let Some(floor) = &self.floor {
            let low = matrix.entries.iter_mut().filter(|entry| **entry < *floor);
            low.for_each(|entry| *entry = T::BOTTOM);
        }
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
        if stepping <= squaring {
            let mut spare = Vec::new();
            budget.afford(stepping).then_some(())?;
            (0..exponent.as_count()?).for_each(|_| self.step(&mut matrix, &mut spare));
            return Some(matrix);
        }
        let exponent = exponent
            .to_integer()
            .filter(|_| squaring <= budget.left())?;
        let mut square = Dense::adjacency(self.graph, &self.weights);
        for bit in 0..exponent.bits() {
            if bit > 0 {
                square = self.product(&square, &square, budget)?;
            }
            if exponent.bit(bit) {
                matrix = self.product(&square, &matrix, budget)?;
            }
        }
        Some(matrix)
    }
}

/// The first n at which `holds` is true of the `states`, each multiplied n times by the matrix whose
/// index in `matrices` stands beside it. Past the budget it is an interval with no upper end.
pub(super) fn first_holding<T: Scalar, const K: usize>(
    matrices: &[&Multiplier<'_, T>],
    states: [(usize, Dense<T>); K],
    holds: impl Fn(&[Dense<T>; K]) -> bool,
    budget: &mut Budget,
) -> Value {
    let owners: [usize; K] = std::array::from_fn(|state| states[state].0);
    let mut states = states.map(|(_, state)| state);
    let first = matrices[0];
    let room = first.room / matrices.len() as u64;
    let step_work = work([K as u64, first.share(first.step_work, &states[0])]);
    let patience = work([PRODUCTS_BEFORE_SQUARING, first.product_work]) / step_work;
    let (mut time, mut spare) = (0_u64, Vec::new());
    while !holds(&states) {
        if time >= patience && room > 16 {
            drop(spare);
            let mut failing = Number::from(time);
            let done = bisect(matrices, owners, states, holds, &mut failing, room, budget);
            let least = failing.plus(&Number::ONE);
            return Value::between(least.clone(), done.map_or(Number::INF, |()| least));
        }
        time += 1;
        if !budget.afford(step_work) {
            return Value::between(time, Number::INF);
        }
        for (state, owner) in states.iter_mut().zip(owners) {
            matrices[owner].step(state, &mut spare);
        }
    }
    Value::of(time)
}

/// Moves `failing`, the time of the `states`, on to the last at which the test fails: by growing and
/// then by shrinking powers of 2. `None` if the budget or the `room` for squares ends first.
fn bisect<T: Scalar, const K: usize>(
    matrices: &[&Multiplier<'_, T>],
    owners: [usize; K],
    mut states: [Dense<T>; K],
    holds: impl Fn(&[Dense<T>; K]) -> bool,
    failing: &mut Number,
    room: u64,
    budget: &mut Budget,
) -> Option<()> {
    // Tries the states 2^`level` steps later, and moves on to them if the test still fails there.
    let mut leap = |squares: &[Dense<T>], level: usize, budget: &mut Budget| {
        let products = states.iter().zip(owners);
        let products = products
            .map(|(state, owner)| matrices[owner].product(&squares[owner], state, budget))
            .collect::<Option<Vec<_>>>()?;
        let next = <[_; K]>::try_from(products).ok()?;
        let fails = !holds(&next);
        if fails {
            (states, *failing) = (next, failing.plus(&Number::from(2).power(level as u32)));
        }
        Some(fails)
    };
    let adjacency = |matrix: &&Multiplier<'_, T>| Dense::adjacency(matrix.graph, &matrix.weights);
    let (mut levels, mut squares) = (Vec::new(), Vec::from_iter(matrices.iter().map(adjacency)));
    while leap(&squares, levels.len(), budget)? {
        (levels.len() < room as usize).then_some(())?;
        let next = (matrices.iter().zip(&squares))
            .map(|(matrix, square)| matrix.product(square, square, budget))
            .collect::<Option<_>>()?;
        levels.push(std::mem::replace(&mut squares, next));
    }
    // The last leap was too long. Each shorter one fits at most once, as the digits of a binary number.
    for (level, squares) in levels.iter().enumerate().rev() {
        leap(squares, level, budget)?;
    }
    Some(())
}
