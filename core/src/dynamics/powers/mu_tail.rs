//! The largest difference within a row of Aⁿ over all large n, from the expansion of each column.
//!
//! Along one residue of n modulo all cyclicities, each entry is a maximum of lines. The largest
//! entry of a row is then convex in n, and between two corners of another entry their difference is
//! convex too, so it peaks beside a corner. Where only critical terms are left, the lines are flat,
//! and the Chinese remainder theorem lets each cyclicity take its worst residue on its own.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::Powers;
use crate::algebra::{Number, Scalar, Width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::dynamics::expansion::{Decomposition, Expansion, Rate, Term, Visitor};
use crate::dynamics::recurrence::{Inputs, TimedGraph};
use crate::dynamics::widening::widening;
use crate::graph::cyclicity;
use crate::spectral::Label;

/// The work of handling one line of one entry.
const LINE_WORK: u64 = 30;

/// The largest `spread` of a row over all powers `from` some length on.
pub(crate) struct Tail {
    pub(crate) from: u64,
    pub(crate) spread: Number,
}

impl Tail {
    /// From `periodic_from` on, if the powers are known to be periodic there. Otherwise from a
    /// length of its own choice that is at least `earliest`.
    pub(crate) fn new(
        powers: &Powers<'_>,
        periodic_from: Option<u64>,
        earliest: u64,
        budget: &mut Budget,
    ) -> Option<Tail> {
        let (columns, attained) = expand_columns(powers, periodic_from.is_none(), budget)?;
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
        // Every term is a straight line along each residue of this stride. From N on, no walk is a path.
        let stride = multiple_of(moduli.iter().copied())?;
        let from = attained.max(earliest).max(columns.len() as u64);
        let affordable = budget.afford(work([4, line_work, stride as u64, moduli.len() as u64]));
        let spreads = (from..from + stride as u64)
            .map(|time| spread_along(&columns, time, stride, &potential));
        affordable.then(|| Tail {
            from,
            spread: spreads.fold(Number::ZERO, Number::max),
        })
    }
}

/// Their lcm, if it fits in 32 bits.
fn multiple_of(divisors: impl Iterator<Item = usize>) -> Option<usize> {
    let multiple = divisors.fold(Number::ONE, |multiple, divisor| {
        multiple.lcm(&divisor.into())
    });
    u32::try_from(multiple.as_count()?)
        .ok()
        .map(|multiple| multiple as usize)
}

/// A term of one column.
#[derive(Clone)]
struct Lines {
    modulus: usize,
    /// The weight of `modulus` more steps.
    drop: Number,
    /// For each node and each length below the modulus.
    weights: Vec<Number>,
}

impl Lines {
    /// The line of a node at this length.
    fn at(&self, node: usize, time: usize) -> Number {
        let laps = self.drop.times(&(time / self.modulus).into());
        self.weights[node * self.modulus + time % self.modulus].plus(&laps)
    }
}

/// A visitor that keeps the terms of one column after another: the critical ones, or `all`.
struct Columns {
    all: bool,
    nodes: usize,
    column: usize,
    /// By mean and modulus, and then by column.
    terms: BTreeMap<(Number, usize), Vec<Lines>>,
    /// From this length on, every line is the weight of a walk.
    attained: u64,
    /// The bytes that more terms may take. At 0 the search has failed.
    room: u64,
}

impl<T: Scalar> Visitor<T> for Columns {
    fn visit_term(
        &mut self,
        node: usize,
        term: &Term<'_, T>,
        row: &[Label<T>],
        budget: &mut Budget,
    ) {
        let (mean, modulus, nodes) = (term.rate.mean(), row.len(), self.nodes);
        if !self.all && !mean.is_zero() {
            return;
        }
        let key = (mean.clone(), modulus);
        if !self.terms.contains_key(&key) {
            let entries = work([nodes as u64, nodes as u64, modulus as u64]);
            self.room = self
                .room
                .saturating_sub(work([entries, 2 * size_of::<Number>() as u64]));
            if self.room == 0 {
                return budget.charge(u64::MAX);
            }
        }
        let none = || Lines {
            modulus,
            drop: mean.times(&modulus.into()),
            weights: vec![Number::NEG_INF; nodes * modulus],
        };
        let lines = &mut self.terms.entry(key).or_insert_with(|| vec![none(); nodes])[self.column];
        for (residue, label) in row
            .iter()
            .enumerate()
            .filter(|(_, label)| label.weight.is_finite())
        {
            lines.weights[node * modulus + residue] =
                term.rate.weight(&label.weight, residue as i64).to_number();
            self.attained = self.attained.max(term.last_gap(label) + 1);
        }
    }

    fn visit_envelope(&mut self, _: usize, _: &Rate<T>, gain: &T, _: &Budget) -> bool {
        !self.all || !gain.is_finite()
    }

    fn visit_paths(&mut self, _: usize, _: Option<(u64, T)>) {}
}

/// The terms of each column of the powers, and a length from which they are attained.
fn expand_columns(
    powers: &Powers<'_>,
    all: bool,
    budget: &mut Budget,
) -> Option<(Vec<Vec<Lines>>, u64)> {
    let whole = TimedGraph::of_matrix(powers.graph, &powers.form.weights);
    let (decomposition, nodes) = (
        Decomposition::new(&whole, budget),
        powers.graph.node_count(),
    );
    let mut columns = Columns {
        all,
        nodes,
        column: 0,
        terms: BTreeMap::new(),
        attained: 0,
        room: MAX_TABLE_BYTES,
    };
    for column in 0..nodes {
        columns.column = column;
        widening!(T => {
            Expansion::new(&whole, &decomposition, &Number::ZERO, || Inputs::<T>::zero_at(nodes, |node| node == column))
                .and_then(|mut expansion| expansion.run(&mut columns, vec![true; nodes], budget))
        })?;
    }
    let mut by_column = vec![Vec::new(); nodes];
    for term in columns.terms.into_values() {
        (by_column.iter_mut().zip(term)).for_each(|(terms, lines)| terms.push(lines));
    }
    (columns.room > 0).then_some((by_column, columns.attained))
}

/// The largest spread in the periodic regime over the lengths that are `residue` modulo `shared`.
fn periodic_spread(
    columns: &[Vec<Lines>],
    residue: usize,
    shared: usize,
    potential: &impl Fn(usize) -> Number,
) -> Number {
    let nodes = columns.len();
    let mut spread = Number::ZERO;
    for row in 0..nodes {
        // For each term and each residue that it can take, the entries of the row.
        let table = |(index, term): (usize, &Lines)| -> Vec<Vec<Number>> {
            let common = term.modulus.gcd(&shared);
            let entry = |column: usize, time: usize| {
                columns[column][index]
                    .at(row, time)
                    .minus(&potential(column))
            };
            let times = (residue % common..term.modulus).step_by(common);
            times
                .map(|time| (0..nodes).map(|column| entry(column, time)).collect())
                .collect()
        };
        let tables: Vec<_> = columns[0].iter().enumerate().map(table).collect();
        // The least that each entry can be: every term at its own worst residue.
        let lowest = |column: usize| {
            tables
                .iter()
                .filter_map(|term| term.iter().map(|phase| &phase[column]).min())
                .max()
        };
        let lowest: Vec<_> = (0..nodes).filter_map(lowest).collect();
        // One term gives the largest entry at some residue, and all others are then at their worst.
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
    columns: &[Vec<Lines>],
    time: u64,
    stride: usize,
    potential: &impl Fn(usize) -> Number,
) -> Number {
    let slopes: Vec<Number> = columns[0]
        .iter()
        .map(|term| term.drop.times(&(stride / term.modulus).into()))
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
            columns[column]
                .iter()
                .map(|term| term.at(row, time as usize).minus(&potential(column)))
                .collect()
        };
        let entries: Vec<Vec<Number>> = (0..columns.len()).map(heights).collect();
        let tallest = |index: usize| {
            entries
                .iter()
                .map(|heights| heights[index].clone())
                .fold(Number::NEG_INF, Number::max)
        };
        // The largest entry of the row is the maximum of the tallest line of each slope.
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
