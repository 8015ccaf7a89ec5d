//! The second path reduction, `Red_{d,k}` of §5.3.
//!
//! One `Step_{d,k}` removes disjoint cycles of the largest total length that d divides, such that
//! node k stays. At most one cycle starts at each place of a walk, so the choice is a shortest-path
//! problem along the walk: at each place, keep the next edge or jump over that cycle. Its state is
//! the residue still to be removed and whether k is still to be met.

use num_integer::Integer;

use super::Walk;
use super::refusals::{check_modulus, not_on_walk, too_large};
use crate::Error;

/// The most cells in the table of one step, and in those of all steps together.
const MAX_CELLS: usize = 50_000_000;
const MAX_TOTAL_CELLS: usize = 1_000_000_000;
/// What finding the cycles at one place costs, counted in cells.
const CELLS_PER_PLACE: usize = 16;

const IMPOSSIBLE: u32 = u32::MAX;

impl Walk {
    /// `Red_{d,k}(π)` of §5.3, for d = `modulus` and k = `keep`: a walk with the same ends that
    /// passes k, and whose length has the same residue modulo d. By Lemma 20 it has at most
    /// (d − 1)·cr + (d + 1)·cd edges.
    ///
    /// Each step takes O(ℓ·d) time and memory. Among the largest removals it takes the one whose
    /// cycles come first.
    ///
    /// # Errors
    /// If `modulus` is 0, `keep` is not on the walk, or ℓ·d is beyond 25 million.
    ///
    /// ```
    /// # use mpx::walks::Walk;
    /// let walk = Walk::new(vec![0, 0, 0, 0, 1, 2, 1])?;
    /// assert_eq!(walk.reduce(2, 0)?.nodes(), [0, 0, 1]);
    /// assert_eq!(walk.reduce(2, 2)?.nodes(), [0, 0, 1, 2, 1]);
    /// # Ok::<(), mpx::Error>(())
    /// ```
    pub fn reduce(&self, modulus: usize, keep: usize) -> Result<Walk, Error> {
        check_modulus(modulus)?;
        if !self.nodes().contains(&keep) {
            return Err(not_on_walk(keep));
        }
        let mut walk = self.clone();
        let mut cells_left = MAX_TOTAL_CELLS;
        while modulus <= walk.length() {
            let shorter = step(&walk, modulus, keep, &mut cells_left)?;
            if shorter.length() == walk.length() {
                break;
            }
            walk = shorter;
        }
        Ok(walk)
    }
}

/// `Step_{d,k}(π)`.
fn step(walk: &Walk, modulus: usize, keep: usize, cells_left: &mut usize) -> Result<Walk, Error> {
    let (nodes, end) = (walk.nodes(), walk.length());
    let cycles = walk.cycle_lengths();
    // Only multiples of `unit` can be removed, so residues are counted in that unit.
    let unit = cycles.iter().fold(modulus, |unit, length| unit.gcd(length));
    let residues = modulus / unit;

    let cells = nodes.len().saturating_mul(2 * residues);
    if cells > MAX_CELLS {
        return Err(too_large(
            "reducing the walk",
            MAX_CELLS,
            "table cells at once",
        ));
    }
    *cells_left = cells_left
        .checked_sub(cells + nodes.len() * CELLS_PER_PLACE)
        .ok_or_else(|| too_large("reducing the walk", MAX_TOTAL_CELLS, "steps"))?;

    // The fewest edges kept from `place` on, if the removals from there must add up to `owed`.
    let mut kept = vec![IMPOSSIBLE; cells];
    let cell = |place: usize, met: bool, owed: usize| {
        (2 * place + usize::from(met || nodes[place] == keep)) * residues + owed
    };
    let after_jump =
        |place: usize, owed: usize| (owed + residues - cycles[place] / unit % residues) % residues;
    kept[cell(end, true, 0)] = 0;
    for place in (0..end).rev() {
        for met in [nodes[place] == keep, true] {
            for owed in 0..residues {
                let mut fewest = kept[cell(place + 1, met, owed)].saturating_add(1);
                if cycles[place] > 0 {
                    let landing = cell(place + cycles[place], met, after_jump(place, owed));
                    fewest = fewest.min(kept[landing]);
                }
                kept[cell(place, met, owed)] = fewest;
            }
        }
    }

    let mut rest = vec![nodes[0]];
    let (mut place, mut met, mut owed) = (0, false, 0);
    while place < end {
        met |= nodes[place] == keep;
        let (landing, still_owed) = (place + cycles[place], after_jump(place, owed));
        if landing > place && kept[cell(landing, met, still_owed)] == kept[cell(place, met, owed)] {
            (place, owed) = (landing, still_owed);
        } else {
            place += 1;
            rest.push(nodes[place]);
        }
    }
    Ok(Walk::along(rest))
}
