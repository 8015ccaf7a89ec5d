//! The greatest x ≤ v with P ⊗ x = Q ⊗ x, by strategy iteration (Björklund and Vorobyov; Gawlitza and Seidl).
//!
//! With L = [P; Q] and R = [Q; P], the equation is L ⊗ x ≤ R ⊗ x: each x_j is at most v_j, and at most
//! (R ⊗ x)_i − L_ij for each row i. A *strategy* picks one of these limits for each j. It starts with v, and changes
//! only to a limit that is strictly below x_j, so every cycle of picks has a negative weight. The picked limits then
//! have one solution, the heaviest paths to v, and no solution of the equation exceeds it. Where alternating residuation
//! would go round such a cycle once in each round, this goes to the end at once.

use super::Equation;
use crate::algebra::{Number, Width};
use crate::budget::{Budget, work};
use crate::matrix::Matrix;

/// The powers are written out in full.
const MOST_NODES: usize = 400;
/// The work of adding and comparing two numbers.
const ENTRY_WORK: u64 = 30;

type Rows = Vec<Vec<Number>>;

/// `None` if the graph is too large, or the budget ends.
pub(super) fn solve(
    equation: &Equation<'_>,
    given: &[Number],
    budget: &mut Budget,
) -> Option<Vec<Number>> {
    let (early, late) = powers(equation, budget)?;
    let (left, right): (Vec<_>, Vec<_>) = early
        .iter()
        .zip(&late)
        .chain(late.iter().zip(&early))
        .unzip();
    let size = given.len();
    let (mut start, mut picks) = (given.to_vec(), vec![None; size]);
    loop {
        budget
            .afford(work([5, size as u64, size as u64, ENTRY_WORK]))
            .then_some(())?;
        let sums = right.iter().map(|row| {
            let offers = row
                .iter()
                .zip(&start)
                .map(|(weight, entry)| weight.plus(entry));
            offers.fold(Number::NEG_INF, Number::max)
        });
        let mut limits = start.clone();
        for (row, sum) in sums.enumerate() {
            for (node, weight) in left[row]
                .iter()
                .enumerate()
                .filter(|(_, weight)| weight.is_finite())
            {
                let limit = sum.minus(weight);
                if limit < limits[node] {
                    (limits[node], picks[node]) = (limit, Some(row));
                }
            }
        }
        if limits == start {
            return Some(start);
        }
        let edges = |node: usize| picks[node].map(|row: usize| (&right[row][..], &left[row][node]));
        start = heaviest_paths(edges, &start);
    }
}

/// A^K and A^(K+γ) − γ·rho.
fn powers(equation: &Equation<'_>, budget: &mut Budget) -> Option<(Rows, Rows)> {
    let (instance, size) = (equation.matrix, equation.matrix.node_count());
    let exponent = equation.by.plus(&equation.period);
    let cost = Width::cost(&exponent.times(&instance.weights().magnitude()));
    let products = work([
        2 * exponent.bits(),
        size as u64,
        size as u64,
        size as u64,
        cost,
    ]);
    // The kernel takes several steps at a time.
    (size <= MOST_NODES && budget.afford(products / 4)).then_some(())?;
    let matrix = Matrix::from_instance(instance).ok()?;
    let power = |exponent: &Number| matrix.power(&exponent.to_integer()?.to_biguint()?).ok();
    let early = power(&equation.by)?;
    let late = early.otimes(&power(&equation.period)?).ok()?;
    let late = late.shifted(&-equation.growth.to_rational()?);
    let rows = |matrix: Matrix| (0..size).map(|row| matrix.row(row).collect()).collect();
    Some((rows(early), rows(late)))
}

/// The solution of x_j = max_k (row_k + x_k) − offset, where `edges` gives j a row and an offset, and of x_j = `above`_j
/// where it does not. No right side exceeds `above`, so that is a potential, and Dijkstra's algorithm applies. O(N²).
fn heaviest_paths<'a>(
    edges: impl Fn(usize) -> Option<(&'a [Number], &'a Number)>,
    above: &[Number],
) -> Vec<Number> {
    let mut open = Vec::from_iter(0..above.len());
    // By how much each entry falls.
    let mut falls = Vec::from_iter(
        open.iter()
            .map(|&node| edges(node).map_or(Number::ZERO, |_| Number::INF)),
    );
    let mut solution = above.to_vec();
    while let Some(place) = (0..open.len()).min_by_key(|&place| &falls[open[place]]) {
        let settled = open.swap_remove(place);
        solution[settled] = above[settled].minus(&falls[settled]);
        for &node in &open {
            if let Some((row, offset)) = edges(node).filter(|(row, _)| row[settled].is_finite()) {
                let offer = row[settled].plus(&solution[settled]).minus(offset);
                falls[node] = above[node].minus(&offer).min(falls[node].clone());
            }
        }
    }
    solution
}
