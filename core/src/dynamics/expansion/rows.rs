//! Heaviest walks by length modulo d, with the d labels of a node side by side in a *row*.
//!
//! One edge moves a whole row in a single short loop. Sweeping the edges in an order in which most
//! lead backwards usually settles a class in a few passes, at a fraction of the cost of a priority
//! queue. Where it does not, Dijkstra's algorithm finishes from the labels so far.

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use super::class::{Class, TABLE_WORK};
use super::rate::Rate;
use crate::algebra::Scalar;
use crate::budget::{Budget, work};
use crate::spectral::{Label, heaviest_walks};

/// The work of moving one label along one edge.
pub(super) const LABEL_WORK: u64 = 2;

/// Offers to `row` the walks of `next`, with one more edge in front. Says whether any is better.
#[inline]
pub(super) fn extend<T: Scalar>(
    row: &mut [Label<T>],
    next: &[Label<T>],
    gain: &T,
    tokens: u32,
) -> bool {
    let (mut changed, mut residue) = (false, (tokens % next.len() as u32) as usize);
    for next in next {
        let label = &mut row[residue];
        let (weight, length) = (next.weight.plus(gain), next.length.0 + u64::from(tokens));
        // Which walk wins is too random for branches.
        let is_better = next.weight.is_finite()
            & ((weight > label.weight) | ((weight == label.weight) & (length < label.length.0)));
        label.weight = select_unpredictable(
            is_better,
            weight,
            std::mem::replace(&mut label.weight, T::ZERO),
        );
        label.length = Reverse(select_unpredictable(is_better, length, label.length.0));
        changed |= is_better;
        residue = select_unpredictable(residue + 1 == row.len(), 0, residue + 1);
    }
    changed
}

/// Extends the walks in the `rows` of a class along its edges, as far as that improves any. Each
/// operation on a label counts for `cost`. `None` if the budget ends first.
pub(super) fn settle<T: Scalar>(
    class: &Class,
    rate: &Rate<T>,
    rows: &mut [Label<T>],
    cost: u64,
    budget: &mut Budget,
) -> Option<()> {
    let (own, reversed) = (&class.own, &class.reversed);
    let modulus = rows.len() / class.nodes.len();
    if class.nodes.len() == 1
        && (own.tokens.iter()).all(|&count| (count as usize).is_multiple_of(modulus))
    {
        // Loops that keep the residue cannot improve a walk.
        return Some(());
    }
    let queue_work = work([TABLE_WORK, own.graph.size(), modulus as u64, cost]);
    let weights = own.weights.at_width::<T>();
    let gain = |&edge: &u32| {
        (
            rate.gain(&weights[edge as usize], own.tokens[edge as usize].into()),
            own.tokens[edge as usize],
        )
    };
    let edges: Vec<(T, u32)> = reversed.origins.iter().map(gain).collect();
    let is_finite = |row: &[Label<T>]| row.iter().any(|label| label.weight.is_finite());
    let mut changed: Vec<bool> = rows.chunks(modulus).map(is_finite).collect();
    let (mut next, mut spent) = (rows[..modulus].to_vec(), 0);
    let mut sweep = class.postorder.clone();
    // Bellman and Ford's sweeps may go on for as long as Dijkstra's algorithm would take.
    while spent < queue_work.min(budget.left()) {
        let mut moves = 0;
        for head in sweep.iter().map(|&head| head as usize) {
            if std::mem::take(&mut changed[head]) {
                next.clone_from_slice(&rows[head * modulus..][..modulus]);
                for edge in reversed.graph.out_edges(head) {
                    let ((gain, tokens), tail) = (&edges[edge], reversed.graph.head(edge));
                    changed[tail] |=
                        extend(&mut rows[tail * modulus..][..modulus], &next, gain, *tokens);
                    moves += 1;
                }
            }
        }
        spent += work([LABEL_WORK, moves, modulus as u64 + 4, cost]) + changed.len() as u64;
        if moves == 0 {
            budget.charge(spent);
            return Some(());
        }
        // The edges that this sweep met in the wrong order are in order the other way round.
        sweep.reverse();
    }
    budget.charge(spent);
    budget.afford(queue_work).then(|| {
        // Dijkstra's algorithm needs weights that are not positive, which the potential gives.
        let (potential, weights) = class.normal_form(rate);
        shift(rows, &potential, T::minus);
        heaviest_walks(reversed, &weights, |edge| own.tokens[edge], modulus, rows);
        shift(rows, &potential, T::plus);
    })
}

/// Moves the finite labels of each node by its entry of a potential.
fn shift<T: Scalar>(rows: &mut [Label<T>], potential: &[T], apply: impl Fn(&T, &T) -> T) {
    for (row, entry) in rows.chunks_mut(rows.len() / potential.len()).zip(potential) {
        for label in row.iter_mut().filter(|label| label.weight.is_finite()) {
            label.weight = apply(&label.weight, entry);
        }
    }
}
