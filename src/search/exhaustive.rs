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

/// The numbering of the instances on a graph. Counts stop at `u64::MAX`, which no run reaches.
struct Odometer {
    nodes: usize,
    low: i64,
    /// The number of values of one weight, and of one entry of the vector.
    weights: u64,
    entries: u64,
    /// Whether only vectors that have the entry `low` are counted.
    grounded: bool,
    vectors: u64,
}

impl Odometer {
    fn new(space: &Space) -> Odometer {
        let (low, high) = space.weights.unwrap_or(DEFAULT_WEIGHTS);
        let values = |read: bool| if read { high.abs_diff(low) + 1 } else { 1 };
        let mut odometer = Odometer {
            nodes: space.nodes,
            low,
            weights: values(space.reads.weights),
            entries: values(space.reads.vector),
            grounded: !space.reads.vector_origin,
            vectors: 0,
        };
        odometer.vectors = match odometer.grounded {
            true => (0..space.nodes).fold(0, |sum, first| {
                odometer.grounded_at(first).saturating_add(sum)
            }),
            false => odometer.entries.saturating_pow(space.nodes as u32),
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

    /// The positions of a loop's wheel. A lone node must have its loop.
    fn loops(&self) -> u64 {
        self.weights + u64::from(self.nodes > 1)
    }

    /// The number of instances on a loopless graph with this many edges.
    fn size(&self, edges: usize) -> u64 {
        let loops = self.loops().saturating_pow(self.nodes as u32);
        self.weights
            .saturating_pow(edges as u32)
            .saturating_mul(loops)
            .saturating_mul(self.vectors)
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
        for (node, entry) in candidate.vector.iter_mut().enumerate() {
            *entry = self.low
                + match first {
                    Some(first) if node == first => 0,
                    Some(first) if node < first => 1 + turn(&mut vector, self.entries - 1),
                    _ => turn(&mut vector, self.entries),
                } as i64;
        }
        candidate.rows.copy_from_slice(rows);
        candidate.weights.fill(0);
        candidate.map_weights(|_, _, _| self.low + turn(&mut number, self.weights) as i64);
        for node in 0..self.nodes {
            if let Some(weight) =
                turn(&mut number, self.loops()).checked_sub(self.loops() - self.weights)
            {
                candidate.set(node, node, self.low + weight as i64);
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
    let classes = if space.graphs.is_none() {
        " up to isomorphism"
    } else {
        ""
    };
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
    format!(
        "{}{classes}, with every set of loops, and {numbers}",
        space.describe_graphs()
    )
}

/// The number of instances, and whether that is exact. Where listing the graphs takes long, it is a lower bound.
pub(super) fn size(search: &Search) -> (u64, bool) {
    let odometer = Odometer::new(&search.space());
    if search.graphs.is_none() && search.nodes > 5 {
        return (odometer.size(search.nodes * (search.nodes - 1)), false);
    }
    let graphs = graphs::stream(search.nodes, search.graphs.as_ref());
    let total = graphs.fold(0, |sum, rows| {
        odometer.size(bits::edge_count(&rows)).saturating_add(sum)
    });
    (total, total < u64::MAX)
}

struct Piece {
    rows: Vec<u64>,
    numbers: std::ops::Range<u64>,
}

pub(super) fn run(run: &mut Run) -> Result<Ending, Error> {
    let (search, stop) = (run.search, run.stop);
    let odometer = Odometer::new(&search.space());
    let total = Some(size(search))
        .filter(|&(_, exact)| exact)
        .map(|(total, _)| search.shard.share(total));
    let mut cursor = run.state.exhaustive;
    let mut stream = graphs::stream(search.nodes, search.graphs.as_ref());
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
            let size = odometer.size(bits::edge_count(rows));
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
        let new_judge = || {
            Judge::new(
                &search.claim,
                search.nodes,
                search.horizon,
                Effort::Thorough,
            )
        };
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
    let (mut batch, mut candidate) = (Batch::default(), Candidate::empty(odometer.nodes));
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
                graphs: None,
                reads: Reads {
                    weights,
                    vector,
                    vector_origin,
                },
            };
            let (odometer, mut candidate) = (Odometer::new(&space), Candidate::empty(2));
            let read = |number| {
                odometer.read(&[0b10, 0b01], number, &mut candidate);
                assert!(
                    space.admits(&candidate) && (vector_origin || candidate.vector.contains(&-1))
                );
                format!("{candidate:?}")
            };
            let distinct: BTreeSet<String> = (0..odometer.size(2)).map(read).collect();
            assert_eq!(
                (odometer.size(2), distinct.len() as u64),
                (expected, expected)
            );
        }
    }
}
