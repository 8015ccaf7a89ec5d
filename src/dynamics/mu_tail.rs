//! The largest difference within a row of Aⁿ over all large n, from the expansion of each column.
//!
//! Along one residue of n modulo all cyclicities, each entry is a maximum of lines. The largest
//! entry of a row is then convex in n, and between two corners of another entry their difference is
//! convex too, so it peaks beside a corner. Where only critical terms are left, the lines are flat,
//! and the Chinese remainder theorem lets each cyclicity take its worst residue on its own.

use num_integer::Integer;

use super::powers::Powers;
use super::stratum::{Remainder, Stratum, Term};
use crate::algebra::{Number, Width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::graph::cyclicity;

/// The work of handling one line of one entry.
const LINE_WORK: u64 = 30;

/// The largest `spread` of a row over all powers `from` some length on.
pub(super) struct Tail {
    pub(super) from: u64,
    pub(super) spread: Number,
}

impl Tail {
    /// From `periodic_from` on, if the powers are known to be periodic there. Otherwise from a
    /// length of its own choice that is at least `earliest`.
    pub(super) fn new(
        powers: &Powers<'_>,
        periodic_from: Option<u64>,
        earliest: u64,
        budget: &mut Budget,
    ) -> Option<Tail> {
        let columns = expand_columns(powers, periodic_from.is_none(), budget)?;
        let line_work = work([
            LINE_WORK,
            Width::cost(&powers.bound()).isqrt(),
            columns.len().pow(2) as u64,
        ]);
        let potential = |node: usize| powers.form.potential.get(node);
        let moduli: Vec<usize> = columns[0].iter().map(|term| term.modulus).collect();
        if let Some(from) = periodic_from {
            // Given n modulo this, its residues modulo the cyclicities are independent.
            let pairs = moduli
                .iter()
                .enumerate()
                .flat_map(|(index, a)| moduli[..index].iter().map(move |b| a.gcd(b)));
            let shared = multiple_of(pairs.chain([cyclicity(powers.graph) as usize]))?;
            let affordable = budget.afford(work([
                line_work,
                shared as u64,
                moduli.iter().sum::<usize>() as u64,
            ]));
            let spreads =
                (0..shared).map(|residue| periodic_spread(&columns, residue, shared, &potential));
            return affordable.then(|| Tail {
                from,
                spread: spreads.fold(Number::ZERO, Number::max),
            });
        }
        let stride = multiple_of(moduli.iter().copied())?;
        let from = columns
            .iter()
            .flatten()
            .map(Term::exact_from)
            .fold(earliest.max(columns.len() as u64), u64::max);
        let affordable = budget.afford(work([4, line_work, stride as u64, moduli.len() as u64]));
        let spreads = (from..from + stride as u64)
            .map(|time| spread_along(&columns, time, stride, &potential));
        affordable.then(|| Tail {
            from,
            spread: spreads.fold(Number::ZERO, Number::max),
        })
    }
}

fn multiple_of(divisors: impl Iterator<Item = usize>) -> Option<usize> {
    let multiple = divisors.fold(Number::ONE, |multiple, divisor| {
        multiple.lcm(&divisor.into())
    });
    u32::try_from(multiple.as_count()?)
        .ok()
        .map(|multiple| multiple as usize)
}

/// The terms of each column of the powers: the critical ones, or `all`.
fn expand_columns(powers: &Powers<'_>, all: bool, budget: &mut Budget) -> Option<Vec<Vec<Term>>> {
    let (graph, weights) = (powers.graph, &powers.form.weights);
    let nodes = graph.node_count();
    let mut columns: Vec<Vec<Term>> = (0..nodes).map(|_| Vec::new()).collect();
    let (mut alive, mut ends, mut room) = (
        vec![true; nodes],
        vec![Number::ZERO; nodes],
        MAX_TABLE_BYTES,
    );
    let mut stratum = Stratum::top(graph, weights, powers.critical, budget);
    loop {
        for (column, terms) in columns.iter_mut().enumerate() {
            let mut start = vec![Number::NEG_INF; nodes];
            start[column] = ends[column].clone();
            terms.extend(stratum.terms(&start, budget, &mut room)?);
        }
        stratum.remove(&mut alive, &mut ends);
        match all.then(|| Remainder::of(graph, weights, &alive, budget)) {
            Some(Remainder::Cyclic(next)) => stratum = next,
            _ => return Some(columns),
        }
    }
}

/// The largest spread in the periodic regime over the lengths that are `residue` modulo `shared`.
fn periodic_spread(
    columns: &[Vec<Term>],
    residue: usize,
    shared: usize,
    potential: &impl Fn(usize) -> Number,
) -> Number {
    let nodes = columns.len();
    // For each term, the residues that it can take, as one row of all columns' terms for each.
    let phases: Vec<Vec<Vec<_>>> = (columns[0].iter().enumerate())
        .map(|(index, term)| {
            let common = term.modulus.gcd(&shared);
            let phase = |time: usize| {
                columns
                    .iter()
                    .map(|terms| terms[index].at(&time.into()))
                    .collect()
            };
            (residue % common..term.modulus)
                .step_by(common)
                .map(phase)
                .collect()
        })
        .collect();
    let mut spread = Number::ZERO;
    for row in 0..nodes {
        let entries = |phase: &Vec<super::stratum::TermAt<'_>>| -> Vec<Number> {
            phase
                .iter()
                .enumerate()
                .map(|(column, term)| term.value(row).minus(&potential(column)))
                .collect()
        };
        let tables: Vec<Vec<Vec<Number>>> = phases
            .iter()
            .map(|term| term.iter().map(entries).collect())
            .collect();
        // The least that each entry can be: every term at its own worst residue.
        let lowest = |column: usize| {
            tables
                .iter()
                .filter_map(|term| term.iter().map(|phase| &phase[column]).min())
                .max()
        };
        let lowest: Vec<_> = (0..nodes).filter_map(lowest).collect();
        for phase in tables.iter().flatten() {
            let least = phase
                .iter()
                .zip(&lowest)
                .map(|(own, &floor)| own.max(floor))
                .filter(|entry| entry.is_finite())
                .min();
            if let (Some(largest), Some(least)) = (phase.iter().max(), least) {
                spread = spread.max(largest.minus(least));
            }
        }
    }
    spread
}

/// The largest spread over the lengths `time + k·stride`, for k from 0 on.
fn spread_along(
    columns: &[Vec<Term>],
    time: u64,
    stride: usize,
    potential: &impl Fn(usize) -> Number,
) -> Number {
    let slopes: Vec<Number> = columns[0]
        .iter()
        .map(|term| term.drop.times(&(stride / term.modulus).into()))
        .collect();
    let terms: Vec<Vec<_>> = columns
        .iter()
        .map(|terms| terms.iter().map(|term| term.at(&time.into())).collect())
        .collect();
    let at = |heights: &[Number], k: &Number| {
        let lines = heights
            .iter()
            .zip(&slopes)
            .map(|(height, slope)| height.plus(&slope.times(k)));
        lines
            .zip(0_usize..)
            .max()
            .expect("there is a critical term")
    };
    let mut spread = Number::ZERO;
    for row in 0..columns.len() {
        let heights = |column: usize| {
            terms[column]
                .iter()
                .map(|term| term.value(row).minus(&potential(column)))
                .collect()
        };
        let entries: Vec<Vec<Number>> = (0..columns.len()).map(heights).collect();
        let tallest = |index: usize| {
            entries
                .iter()
                .map(|heights| heights[index].clone())
                .fold(Number::NEG_INF, Number::max)
        };
        let largest: Vec<Number> = (0..slopes.len()).map(tallest).collect();
        for heights in entries
            .iter()
            .filter(|heights| heights.iter().any(Number::is_finite))
        {
            let difference = |k: &Number| at(&largest, k).0.minus(&at(heights, k).0);
            let mut k = Number::ZERO;
            loop {
                // The line on top stays there until the first flatter one overtakes it.
                let (_, top) = at(heights, &k);
                let flatter = (0..slopes.len())
                    .filter(|&other| slopes[other] > slopes[top] && heights[other].is_finite());
                let crossing = |other: usize| {
                    heights[top]
                        .minus(&heights[other])
                        .over(&slopes[other].minus(&slopes[top]))
                        .floor()
                };
                spread = spread.max(difference(&k));
                let Some(last) = flatter.map(crossing).min() else {
                    break;
                };
                spread = spread.max(difference(&last));
                k = last.plus(&Number::ONE);
            }
        }
    }
    spread
}
