//! The second path reduction, `Red_{d,k}` of §5.3.
//!
//! One `Step_{d,k}` removes disjoint cycles of the largest total length that d divides, such that
//! node k stays. At most one cycle starts at each place of a walk, so the choice is a shortest-path
//! problem along the walk: at each place, keep the next edge or jump over that cycle. Its state is
//! the residue still to be removed and whether k is still to be met. Only the residues that the
//! cycles can add up to are stored, which are few when d is large and the cycles are long.

use super::Walk;
use super::refusals::{check_modulus, not_on_walk, too_large};
use crate::Error;

/// The most cells in the table of one step, and the most work of all steps, counted in cells.
const MAX_CELLS: usize = 25_000_000;
const MAX_WORK: usize = 1_000_000_000;
/// What finding the cycle at one place costs.
const WORK_PER_PLACE: usize = 8;

impl Walk {
    /// `Red_{d,k}(π)` of §5.3, for d = `modulus` and k = `keep`: a walk with the same ends that
    /// passes k, and whose length has the same residue modulo d. By Lemma 20 it has at most
    /// (d − 1)·cr + (d + 1)·cd edges.
    ///
    /// Each step takes O(ℓ·d) time and memory at worst. Among the largest removals it takes the one whose
    /// cycles come first.
    ///
    /// # Errors
    /// If `modulus` is 0, `keep` is not on the walk, or a step meets over 25 million residues.
    ///
    /// ```
    /// # use mpx_core::walks::Walk;
    /// let walk = Walk::new(vec![0, 0, 0, 0, 1, 2, 1])?;
    /// assert_eq!(walk.reduce(2, 0)?.nodes(), [0, 0, 1]);
    /// assert_eq!(walk.reduce(2, 2)?.nodes(), [0, 0, 1, 2, 1]);
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn reduce(&self, modulus: usize, keep: usize) -> Result<Walk, Error> {
        check_modulus(modulus)?;
        if !self.nodes().contains(&keep) {
            return Err(not_on_walk(keep));
        }
        let mut walk = self.clone();
        let mut work = 0;
        while modulus <= walk.length() {
            if work > MAX_WORK {
                return Err(too_large("reducing the walk", MAX_WORK, "steps"));
            }
            let (shorter, spent) = step(&walk, modulus, keep)?;
            work += spent;
            if shorter.length() == walk.length() {
                break;
            }
            walk = shorter;
        }
        Ok(walk)
    }
}

/// One way to finish a walk from some place. The order puts the best of its kind first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Finish {
    /// The length that it removes, modulo d.
    removed: u32,
    passes_keep: bool,
    kept_edges: u32,
}

/// For each place of a walk, the best finish of each kind that there is, in order.
struct Table {
    finishes: Vec<Finish>,
    /// The finishes from a place are `ends[place + 1]..ends[place]`.
    ends: Vec<usize>,
}

impl Table {
    /// Fills the table from the end of the walk backwards.
    fn new(nodes: &[usize], cycles: &[usize], modulus: usize, keep: usize) -> Result<Table, Error> {
        let mut table = Table {
            finishes: Vec::new(),
            ends: vec![0; nodes.len() + 1],
        };
        let mut options = vec![Finish {
            removed: 0,
            passes_keep: false,
            kept_edges: 0,
        }];
        for place in (0..nodes.len()).rev() {
            if cycles[place] > 0 {
                options.extend(
                    table
                        .at(place + cycles[place])
                        .iter()
                        .map(|&finish| Finish {
                            removed: ((finish.removed as usize + cycles[place]) % modulus) as u32,
                            ..finish
                        }),
                );
            }
            options
                .iter_mut()
                .for_each(|finish| finish.passes_keep |= nodes[place] == keep);
            options.sort();
            options.dedup_by_key(|finish| (finish.removed, finish.passes_keep));
            if table.finishes.len() + options.len() > MAX_CELLS {
                return Err(too_large("reducing the walk", MAX_CELLS, "table cells"));
            }
            table.finishes.extend(&options);
            table.ends[place] = table.finishes.len();
            // From the place before, these are the finishes that keep its edge.
            options.iter_mut().for_each(|finish| finish.kept_edges += 1);
        }
        Ok(table)
    }

    fn at(&self, place: usize) -> &[Finish] {
        &self.finishes[self.ends[place + 1]..self.ends[place]]
    }

    /// The fewest edges kept from `place` on, if the removals must add up to `owed`, and k must be
    /// passed unless it has been `met`.
    fn fewest(&self, place: usize, met: bool, owed: usize) -> Option<u32> {
        let finishes = self.at(place);
        let first = finishes.partition_point(|finish| (finish.removed as usize) < owed);
        let fitting = finishes[first..]
            .iter()
            .take_while(|finish| finish.removed as usize == owed);
        fitting
            .filter(|finish| met || finish.passes_keep)
            .map(|finish| finish.kept_edges)
            .min()
    }
}

/// `Step_{d,k}(π)`, and the work that it took.
fn step(walk: &Walk, modulus: usize, keep: usize) -> Result<(Walk, usize), Error> {
    let (nodes, cycles) = (walk.nodes(), walk.cycle_lengths());
    let table = Table::new(nodes, &cycles, modulus, keep)?;
    let mut rest = vec![nodes[0]];
    let (mut place, mut met, mut owed) = (0, false, 0);
    while place < walk.length() {
        met |= nodes[place] == keep;
        let landing = place + cycles[place];
        let still_owed = (owed + modulus - cycles[place] % modulus) % modulus;
        if landing > place
            && table.fewest(landing, met, still_owed) == table.fewest(place, met, owed)
        {
            (place, owed) = (landing, still_owed);
        } else {
            place += 1;
            rest.push(nodes[place]);
        }
    }
    Ok((
        Walk::along(rest),
        table.finishes.len() + nodes.len() * WORK_PER_PLACE,
    ))
}
