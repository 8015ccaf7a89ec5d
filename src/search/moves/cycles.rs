//! Moves on whole cycles.
//!
//! What a system does in the long run is set by its heavy cycles: their lengths, how they are linked, and where on each
//! the vector peaks. A move on one edge breaks such a cycle or its tie with the others, so it seldom leads from one such
//! structure to the next. These moves deal the nodes of a few cycles out to new ones of the same mean.

use super::Edit;
use crate::search::candidate::range;
use crate::search::graphs::bits;

impl Edit<'_> {
    /// Replaces the graph by disjoint rings, each of one weight, that edges of another weight join in a circle.
    pub(super) fn regroup_into_rings(&mut self) {
        let (nodes, (least, largest), other) =
            (self.candidate.nodes(), self.weight_range(), self.level());
        let link = if self.random.one_in(2) {
            least
        } else {
            self.level()
        };
        let weights = [
            largest,
            if self.random.one_in(2) {
                largest
            } else {
                other
            },
        ];
        let count = self.random.magnitude(nodes as i64) as usize;
        let order: [usize; bits::MAX_NODES] = std::array::from_fn(|node| node);
        let ends = self.cuts(nodes, count);
        self.lay_rings(&order[..nodes], ends, weights, link);
    }

    /// Takes up to four heavy cycles, and perhaps the nodes that are on none, and makes about as many new cycles of
    /// their nodes. So it splits a cycle, joins cycles, or changes their lengths. Half of the time all other heavy cycles
    /// are laid anew too, with their own lengths, which clears away what earlier moves have left on them.
    pub(super) fn regroup_cycles(&mut self) {
        let nodes = self.candidate.nodes();
        let mut next = [0; bits::MAX_NODES];
        for (from, head) in next[..nodes].iter_mut().enumerate() {
            let heads = bits::members(self.candidate.rows[from]);
            *head = heads
                .max_by_key(|&to| self.candidate.weight(from, to))
                .unwrap_or(from);
        }
        // The heavy cycles are those of each node's heaviest edge. Following it N times ends on one of them.
        let on_cycles = (0..nodes).fold(bits::all(nodes), |set, _| {
            bits::members(set).fold(0, |image, node| image | 1 << next[node])
        });
        let (wanted, takes_all) = (1 + self.random.below(4), self.random.one_in(2));
        let mut pool = if takes_all || self.random.one_in(2) {
            bits::all(nodes) & !on_cycles
        } else {
            0
        };
        let (mut order, mut size) = ([0; bits::MAX_NODES], pool.count_ones() as usize);
        order
            .iter_mut()
            .zip(bits::members(pool))
            .for_each(|(slot, node)| *slot = node);
        // The first `dealt` nodes of `order` are cut anew, and the later ones keep their cycles.
        let (mut taken, mut dealt, mut ends, mut mean) = (0, 0, 0, i64::MIN);
        while on_cycles & !pool != 0 && (taken < wanted || takes_all) {
            let (mut node, mut weight, first) = (self.random.member(on_cycles & !pool), 0, size);
            while pool >> node & 1 == 0 {
                (pool, order[size], size) = (pool | 1 << node, node, size + 1);
                weight += self.candidate.weight(node, next[node]);
                node = next[node];
            }
            mean = mean.max(weight.div_euclid((size - first) as i64));
            if taken < wanted {
                (taken, dealt) = (taken + 1, size);
            } else {
                ends |= 1 << (size - 1);
            }
        }
        let count = taken + self.random.below(3) - 1;
        ends |= self.cuts(dealt, count);
        let link = self.weight_range().0.min(mean - 1);
        self.lay_rings(&order[..size], ends, [mean; 2], link);
    }

    /// The last places of about `count` random pieces of `0..size`, as a set.
    fn cuts(&mut self, size: usize, count: usize) -> u64 {
        (1..count).fold(1 << (size - 1), |ends, _| {
            ends | 1 << self.random.below(size)
        })
    }

    /// Replaces the edges among the nodes of `order` by rings that end at the places `ends`. Each ring has one of the
    /// `weights`, and edges of weight `link` join them in a circle, so the whole graph stays strongly connected.
    fn lay_rings(&mut self, order: &[usize], ends: u64, weights: [i64; 2], link: i64) {
        let (pool, size) = (
            order.iter().fold(0, |set, node| set | 1 << node),
            order.len(),
        );
        for &node in order {
            bits::members(self.candidate.rows[node] & pool)
                .for_each(|to| _ = self.candidate.remove(node, to));
        }
        // Most often the vector is given one peak on each ring, so that it tells the ring's nodes apart.
        let (low, high) = range(self.candidate.vector.iter().copied());
        let has_peaks = self.space.reads.vector && !self.random.one_in(4);
        let mut first = 0;
        for last in bits::members(ends) {
            let (ring, weight) = (&order[first..=last], weights[self.random.below(2)]);
            self.candidate.set(
                ring[self.random.below(ring.len())],
                order[(last + 1) % size],
                link,
            );
            for (step, &node) in ring.iter().enumerate() {
                self.candidate
                    .set(node, ring[(step + 1) % ring.len()], weight);
                if has_peaks {
                    self.candidate.vector[node] = if step == 0 { high.max(low + 1) } else { low };
                }
            }
            first = last + 1;
        }
    }
}
