//! The exhaustive engine: every graph, every set of loops, every weighting and every vector in a range of integers.
//!
//! The instances on one loopless graph are numbered like an odometer, with one wheel for each edge, one for each loop
//! (with an extra position for "absent") and one for the vector. A run of numbers is thus a piece of work that any thread
//! or shard can take up, and one number says where to resume.
//!
//! Two reductions lose nothing. What the claim does not read is not varied. And adding a constant to the vector changes
//! no quantity but `natural`, so only vectors whose least entry is the low end of the range are tried.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::candidate::Candidate;
use super::graphs::{self, bits};
use super::judge::{Effort, Judge};
use super::run::Run;
use super::settings::{DEFAULT_WEIGHTS, Search, Stop};
use super::space::Space;
use super::state::ExhaustiveCursor;
use super::tally::{Batch, Ending};
use crate::Error;

/// Instances in one piece of work. Shards take pieces in turn, so stored results depend on this number.
const PIECE: u64 = 1024;

/// Batches grow until they take about this long. Their size has no bearing on the result.
const BATCH_TIME: Duration = Duration::from_millis(300);

/// The most optional edges of a pattern whose graphs are listed just to count the instances.
const MOST_COUNTED: usize = 16;

/// The numbering of the instances on a graph. Counts stop at `u64::MAX`, which no run reaches.
struct Odometer<'a> {
    space: Space<'a>,
    /// The nodes that have an entry in the vector.
    nodes: usize,
    low: i64,
    /// The number of values of one weight, and of one entry of the vector.
    weights: u64,
    entries: u64,
    /// Whether only vectors that have the entry `low` are counted.
    grounded: bool,
    vectors: u64,
}

impl<'a> Odometer<'a> {
    fn new(space: Space<'a>) -> Odometer<'a> {
        let (low, high) = space.weights.unwrap_or(DEFAULT_WEIGHTS);
        let values = |read: bool| if read { high.abs_diff(low) + 1 } else { 1 };
        let mut odometer = Odometer {
            nodes: space.nodes - space.inner,
            low,
            weights: values(space.reads.weights),
            entries: values(space.reads.vector),
            grounded: !space.reads.vector_origin,
            vectors: 0,
            space,
        };
        odometer.vectors = match odometer.grounded {
            true => (0..odometer.nodes).fold(0, |sum, first| {
                odometer.grounded_at(first).saturating_add(sum)
            }),
            false => odometer.entries.saturating_pow(odometer.nodes as u32),
        };
        odometer
    }

    /// The number of vectors whose first entry `low` is at the node `first`.
    fn grounded_at(&self, first: usize) -> u64 {
        let after = self.entries.saturating_pow((self.nodes - 1 - first) as u32);
        (self.entries - 1)
            .saturating_pow(first as u32)
            .saturating_mul(after)
    }

    /// How many weights an edge can have. One below the diagonal of a symmetric matrix only repeats its mirror image.
    fn positions(&self, from: usize, to: usize) -> u64 {
        let is_given = self.space.fixed(from, to).is_some() || (self.space.symmetric && from > to);
        if is_given { 1 } else { self.weights }
    }

    /// The positions of a loop's wheel that mean "absent", and those that are weights.
    fn loop_positions(&self, node: usize) -> (u64, u64) {
        let (required, allowed) = self.space.edge_rule(node, node);
        (
            u64::from(!required),
            if allowed {
                self.positions(node, node)
            } else {
                0
            },
        )
    }

    /// The number of instances on a loopless graph.
    fn size(&self, rows: &[u64]) -> u64 {
        let loops = (0..rows.len()).map(|node| self.loop_positions(node));
        let edges = bits::edges(rows).map(|(from, to)| self.positions(from, to));
        let wheels = edges.chain(loops.map(|(absent, present)| absent + present));
        wheels.fold(self.vectors, u64::saturating_mul)
    }

    /// Overwrites `candidate` with the instance of this number on the loopless graph `rows`.
    fn read(&self, rows: &[u64], mut number: u64, candidate: &mut Candidate) {
        let mut vector = turn(&mut number, self.vectors);
        let mut first = None;
        for node in (0..self.nodes).filter(|_| self.grounded) {
            first = Some(node);
            let Some(rest) = vector.checked_sub(self.grounded_at(node)) else {
                break;
            };
            vector = rest;
        }
        let unit = self.space.unit();
        let value = |position: u64| (self.low + position as i64) * unit;
        let (inner, outer) = candidate.vector.split_at_mut(self.space.inner);
        inner.fill(value(0));
        for (node, entry) in outer.iter_mut().enumerate() {
            *entry = value(match first {
                Some(first) if node == first => 0,
                Some(first) if node < first => 1 + turn(&mut vector, self.entries - 1),
                _ => turn(&mut vector, self.entries),
            });
        }
        candidate.denominator = unit;
        candidate.rows.fill(0);
        candidate.weights.fill(0);
        let weight = |from, to, position| self.space.fixed(from, to).unwrap_or(value(position));
        for (from, to) in bits::edges(rows) {
            let weight = match self.space.symmetric && from > to {
                true => candidate.weight(to, from),
                false => weight(from, to, turn(&mut number, self.positions(from, to))),
            };
            candidate.set(from, to, weight);
        }
        for node in 0..rows.len() {
            let (absent, present) = self.loop_positions(node);
            if let Some(position) = turn(&mut number, absent + present).checked_sub(absent) {
                candidate.set(node, node, weight(node, node, position));
            }
        }
    }
}

/// Takes the lowest wheel, which has `positions` positions, off `number`.
fn turn(number: &mut u64, positions: u64) -> u64 {
    let position = *number % positions;
    *number /= positions;
    position
}

/// What a complete run covers, in words.
pub(super) fn scope(search: &Search) -> String {
    let space = search.space();
    let (low, high) = space.weights.unwrap_or(DEFAULT_WEIGHTS);
    let integers = format!("of integers from {low} to {high}");
    let numbers = match (space.reads.weights, space.reads.vector) {
        (true, true) => format!("every weighting and vector {integers}"),
        (true, false) => {
            format!("every weighting {integers} (the claim does not depend on the vector)")
        }
        (false, true) => {
            format!("every vector {integers} (the claim does not depend on the weights)")
        }
        (false, false) => "any weights and vector (the claim depends on the graph alone)".into(),
    };
    let matrices =
        search
            .matrices()
            .describe(search.rank, " up to isomorphism", "every set of loops");
    format!("{matrices}, and {numbers}")
}

/// The number of instances, and whether that is exact. Where listing the graphs takes long, it is a lower bound.
pub(super) fn size(search: &Search) -> (u64, bool) {
    let odometer = Odometer::new(search.space());
    let space = &odometer.space;
    let is_long = match &space.pattern {
        _ if space.is_up_to_isomorphism() => space.nodes > 5,
        Some(pattern) => pattern.optional_edges(space.symmetric).len() > MOST_COUNTED,
        None => false,
    };
    if is_long {
        let row = |from| {
            (0..space.nodes).fold(0, |row, to| {
                row | u64::from(from != to && space.edge_rule(from, to).1) << to
            })
        };
        let densest: Vec<u64> = (0..space.nodes).map(row).collect();
        return (odometer.size(&densest), false);
    }
    let total = graphs::stream(space).fold(0, |sum, rows| odometer.size(&rows).saturating_add(sum));
    (total, total < u64::MAX)
}

struct Piece {
    rows: Vec<u64>,
    numbers: std::ops::Range<u64>,
}

pub(super) fn run(run: &mut Run) -> Result<Ending, Error> {
    let (search, stop) = (run.search, run.stop);
    let odometer = Odometer::new(search.space());
    let total = Some(size(search))
        .filter(|&(_, exact)| exact)
        .map(|(total, _)| search.shard.share(total));
    let mut cursor = run.state.exhaustive;
    let mut stream = graphs::stream(&odometer.space);
    for _ in 0..cursor.graph {
        if stream.next().is_none() || stop() {
            break;
        }
    }
    let (mut graph, mut batch_size) = (stream.next(), 64);
    while graph.is_some() {
        let (started, mut pieces, mut room) =
            (Instant::now(), Vec::new(), batch_size.min(run.allowance()));
        if room == 0 {
            return Ok(Ending::Budget);
        }
        while let Some(rows) = graph.as_ref().filter(|_| room > 0 && !stop()) {
            let size = odometer.size(rows);
            let piece = cursor.instance / PIECE;
            let waiting = search
                .shard
                .pieces_until_turn(cursor.graph.wrapping_add(piece));
            let start = piece
                .saturating_add(waiting)
                .saturating_mul(PIECE)
                .max(cursor.instance)
                .min(size);
            // Short pieces keep all threads busy while batches are small.
            let end = start
                .saturating_add((PIECE - start % PIECE).min(room).min(batch_size / 64))
                .min(size);
            if start < end {
                pieces.push(Piece {
                    rows: rows.clone(),
                    numbers: start..end,
                });
            }
            (room, cursor.instance) = (room - (end - start), end);
            if end == size {
                (graph, cursor) = (
                    stream.next(),
                    ExhaustiveCursor {
                        graph: cursor.graph + 1,
                        instance: 0,
                    },
                );
            }
        }
        let new_judge = || Judge::new(search, Effort::Thorough);
        let judged = pieces.par_iter().map_init(new_judge, |judge, piece| {
            judge_piece(judge, &odometer, piece, stop)
        });
        let mut batch = Batch::joined(
            run.pool
                .install(|| judged.collect::<Result<Vec<_>, _>>())?
                .iter(),
        );
        batch.cut_short |= graph.is_some() && room > 0;
        run.record(&batch)?;
        if batch.cut_short {
            return Ok(Ending::Interrupted);
        }
        run.state.tally.graphs += pieces
            .iter()
            .filter(|piece| piece.numbers.start == 0)
            .count() as u64;
        run.state.exhaustive = cursor;
        run.report(total.map(|total| run.state.tally.evaluated as f64 / total as f64));
        batch_size = if started.elapsed() < BATCH_TIME {
            batch_size * 2
        } else {
            (batch_size * 3 / 4).max(64)
        };
    }
    Ok(Ending::Covered)
}

fn judge_piece(
    judge: &mut Judge,
    odometer: &Odometer,
    piece: &Piece,
    stop: Stop,
) -> Result<Batch, Error> {
    let (mut batch, mut candidate) = (Batch::default(), Candidate::empty(piece.rows.len()));
    for number in piece.numbers.clone() {
        if judge.should_stop(stop) {
            batch.cut_short = true;
            break;
        }
        odometer.read(&piece.rows, number, &mut candidate);
        batch.count(&candidate, &judge.verdict(&candidate)?);
    }
    Ok(batch)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::search::space::Reads;

    /// On the two-way edge with weights −1..1: 3² weightings, 4² choices of loops, and 3² vectors, of which 3² − 2² have
    /// an entry −1.
    #[test]
    fn the_odometer_reads_each_instance_once() {
        for (weights, vector, vector_origin, expected) in [
            (true, true, true, 9 * 16 * 9),
            (true, true, false, 9 * 16 * 5),
            (true, false, false, 9 * 16),
            (false, true, false, 4 * 5),
            (false, false, false, 4),
        ] {
            let space = Space {
                nodes: 2,
                weights: Some((-1, 1)),
                reads: Reads {
                    weights,
                    vector,
                    vector_origin,
                },
                ..Space::default()
            };
            let (odometer, mut candidate) = (Odometer::new(space.clone()), Candidate::empty(2));
            let read = |number| {
                odometer.read(&[0b10, 0b01], number, &mut candidate);
                assert!(
                    space.admits(&candidate) && (vector_origin || candidate.vector.contains(&-1))
                );
                format!("{candidate:?}")
            };
            let distinct: BTreeSet<String> = (0..odometer.size(&[0b10, 0b01])).map(read).collect();
            assert_eq!(
                (odometer.size(&[0b10, 0b01]), distinct.len() as u64),
                (expected, expected)
            );
        }
    }
}
