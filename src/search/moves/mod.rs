//! Random instances, and random changes to an instance. None of them knows which claim is being searched.
//!
//! A bound is piecewise linear in the weights, so its extremes lie where many pieces meet: few edges, few distinct
//! weights, and one or two near ties. Independent noise would almost never land there. These moves therefore copy
//! values that are already present, move equal values together, and refine the grid when a finer tie is needed.

mod cycles;
mod structure;
mod weights;

use super::candidate::{Candidate, range};
use super::graphs::bits;
use super::random::Random;
use super::space::Space;

/// How often a change that leaves the space is tried again.
const ATTEMPTS: usize = 16;

/// A candidate being changed.
struct Edit<'a> {
    candidate: &'a mut Candidate,
    random: &'a mut Random,
    space: &'a Space<'a>,
}

/// A random member of the space, most often a sparse one with few distinct weights.
pub(super) fn start(space: &Space, random: &mut Random) -> Candidate {
    let empty = Candidate::empty(space.nodes);
    let mut candidate = empty.clone();
    let mut edit = Edit {
        candidate: &mut candidate,
        random,
        space,
    };
    edit.draw_graph();
    edit.draw_numbers();
    if space.has_all_graphs() && edit.random.one_in(3) {
        edit.regroup_into_rings();
    }
    space.confine(&mut candidate, &empty);
    candidate
}

/// `smaller` with one more node: inside an edge, as the twin of a node, or on an ear of its own.
pub(super) fn grow(smaller: &Candidate, space: &Space, random: &mut Random) -> Candidate {
    let node = smaller.nodes();
    loop {
        let mut candidate = Candidate::empty(node + 1);
        for (from, to) in smaller.edges() {
            candidate.set(from, to, smaller.weight(from, to));
        }
        candidate.vector[..node].copy_from_slice(&smaller.vector);
        candidate.denominator = smaller.denominator;
        let before = candidate.clone();
        let mut edit = Edit {
            candidate: &mut candidate,
            random,
            space,
        };
        let (edge, levels) = (edit.edge(), [edit.level(), edit.level()]);
        edit.attach(node, edge, levels);
        if bits::irreducible(&candidate.rows) && space.confine(&mut candidate, &before) {
            return candidate;
        }
    }
}

/// Overwrites `next` with a member of the space that is a few moves away from `current`, or in rare cases equal to it.
pub(super) fn propose(
    current: &Candidate,
    next: &mut Candidate,
    space: &Space,
    random: &mut Random,
) {
    for _ in 0..ATTEMPTS {
        next.clone_from(current);
        let mut edit = Edit {
            candidate: next,
            random,
            space,
        };
        let mut sound = edit.one_move() && space.confine(edit.candidate, current);
        while sound && edit.random.one_in(3) {
            sound = edit.one_move() && space.confine(edit.candidate, current);
        }
        if sound && next != current {
            return;
        }
    }
    next.clone_from(current);
}

/// The same with one move on whole cycles, in a space that has all graphs.
pub(super) fn propose_cycles(
    current: &Candidate,
    next: &mut Candidate,
    space: &Space,
    random: &mut Random,
) {
    next.clone_from(current);
    let candidate = next;
    Edit {
        candidate,
        random,
        space,
    }
    .regroup_cycles();
    if !space.confine(candidate, current) {
        candidate.clone_from(current);
    }
}

impl Edit<'_> {
    /// Makes one move that the claim can notice; false if the system is no longer irreducible.
    fn one_move(&mut self) -> bool {
        let reads = self.space.reads;
        match self.random.below(20) {
            _ if !reads.weights && !reads.vector => return self.change_graph(),
            0..6 => return self.change_graph(),
            6..9 if reads.vector => self.change_vector(),
            9 if self.random.one_in(2) => self.change_units(),
            _ => self.change_weights(),
        }
        true
    }

    fn node(&mut self) -> usize {
        self.random.below(self.candidate.nodes())
    }

    /// An edge, given that every node has one that leaves it.
    fn edge(&mut self) -> (usize, usize) {
        let mut rank = self.random.below(self.candidate.edge_count());
        for (from, &row) in self.candidate.rows.iter().enumerate() {
            match rank.checked_sub(row.count_ones() as usize) {
                Some(rest) => rank = rest,
                None => return (from, self.random.member(row)),
            }
        }
        (0, 0)
    }

    fn weight_range(&self) -> (i64, i64) {
        range(bits::edges(&self.candidate.rows).map(|(from, to)| self.candidate.weight(from, to)))
    }

    /// A weight that is already in use.
    fn level(&mut self) -> i64 {
        match self.random.below(8) {
            0 => self.weight_range().0,
            1 => self.weight_range().1,
            _ => {
                let (from, to) = self.edge();
                self.candidate.weight(from, to)
            }
        }
    }

    /// An amount to move by: the finest step, a distance between two weights, or any size up to the spread.
    fn delta(&mut self) -> i64 {
        let size = match self.random.below(8) {
            0 | 1 => 1,
            2 | 3 => (self.level() - self.level()).abs().max(1),
            _ => {
                let (least, largest) = self.weight_range();
                self.random.magnitude(largest - least + 2)
            }
        };
        size * self.random.sign()
    }
}
