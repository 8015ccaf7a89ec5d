//! Moves on the graph.
//!
//! In a sparse strongly connected graph almost no edge can go, so adding and removing alone would have to pass through
//! worse graphs. Turning an edge, exchanging two, and moving a node elsewhere step from one sparse graph to the next.

use super::Edit;
use crate::search::graphs::bits;
use crate::search::pattern::Pattern;

impl Edit<'_> {
    /// Draws a graph into an empty candidate. Every strongly connected graph is a cycle with paths ("ears") added to it.
    pub(super) fn draw_graph(&mut self) {
        let nodes = self.candidate.nodes();
        if let Some(list) = self.space.graphs {
            // The list is sorted, and the smaller of two draws favours its sparse end.
            let index = self
                .random
                .below(list.count())
                .min(self.random.below(list.count()));
            self.candidate.rows.copy_from_slice(list.get(index));
        } else if let Some(pattern) = &self.space.pattern {
            return self.draw_from(pattern);
        } else {
            let (mut placed, longest_ear) = (1, 1 + self.random.below(nodes));
            while placed < nodes {
                let (mut from, to) = (self.random.below(placed), self.random.below(placed));
                let ear = (1 + self.random.below(longest_ear)).min(nodes - placed);
                for node in placed..placed + ear {
                    self.candidate.set(from, node, 0);
                    from = node;
                }
                self.candidate.set(from, to, 0);
                placed += ear;
            }
            let most = if self.random.one_in(4) {
                2 * nodes * nodes
            } else {
                nodes + 1
            };
            for _ in 1..self.random.magnitude(most as i64) {
                let (from, to) = (self.node(), self.node());
                self.candidate.set(from, to, 0);
            }
        }
        for _ in 0..self
            .random
            .below(nodes.min(3) + 1)
            .max(usize::from(nodes == 1))
        {
            let node = self.node();
            self.candidate.set(node, node, 0);
        }
    }

    /// Starts from all the edges that a pattern allows, and drops a random share of those that can go.
    fn draw_from(&mut self, pattern: &Pattern) {
        self.candidate.rows.copy_from_slice(&pattern.allowed);
        let attempts = self
            .random
            .magnitude(8 * bits::edge_count(&pattern.allowed) as i64);
        for _ in 1..attempts {
            let (from, to) = self.edge();
            let ends = [
                (from, to),
                if self.space.symmetric {
                    (to, from)
                } else {
                    (from, to)
                },
            ];
            let rows = &mut self.candidate.rows;
            ends.iter()
                .for_each(|&(tail, head)| rows[tail] &= !(1 << head));
            if self.space.edge_rule(from, to).0 || !bits::irreducible(rows) {
                ends.iter()
                    .for_each(|&(tail, head)| rows[tail] |= 1 << head);
            }
        }
    }

    /// One move on the graph; false if the system is no longer irreducible.
    pub(super) fn change_graph(&mut self) -> bool {
        let ((from, to), node, level) = (self.edge(), self.node(), self.level());
        let weight = self.candidate.weight(from, to);
        let pattern = self.space.pattern.as_ref();
        let optional = pattern.map_or(0, |pattern| pattern.allowed[node] & !pattern.required[node]);
        match (self.space.graphs, self.random.below(17)) {
            // Most of the other moves would touch an entry that the pattern settles.
            _ if optional != 0 && self.random.one_in(2) => {
                let other = self.random.member(optional);
                self.toggle(node, other, level);
            }
            (Some(list), 0..4) => {
                let other = list.get(self.random.below(list.count()));
                self.adopt(other, level);
            }
            (Some(_), _) | (None, 0..2) => self.toggle(node, node, level),
            (None, 2..5) => {
                let other = self.node();
                self.toggle(node, other, level);
            }
            (None, 5..8) => _ = self.candidate.remove(from, to),
            (None, kind @ 8..12) => {
                let (tail, head) = match kind {
                    8 => (from, node),
                    9 => (node, to),
                    10 => (node, if from == to { node } else { self.node() }),
                    _ => (to, from),
                };
                self.candidate.remove(from, to);
                self.candidate.set(tail, head, weight);
            }
            (None, 16) => {
                // Cuts a cycle in two, or joins two cycles, and keeps the old edges as light links.
                let ((other_from, other_to), least) = (self.edge(), self.weight_range().0);
                let other_weight = self.candidate.weight(other_from, other_to);
                self.candidate.set(from, to, least);
                self.candidate.set(other_from, other_to, least);
                self.candidate.set(from, other_to, weight);
                self.candidate.set(other_from, to, other_weight);
            }
            (None, 12) => {
                let (other_from, other_to) = self.edge();
                self.candidate.remove(from, to);
                let other_weight = self.candidate.remove(other_from, other_to);
                self.candidate.set(from, other_to, weight);
                self.candidate.set(other_from, to, other_weight);
            }
            (None, _) => {
                let other_level = self.level();
                self.bypass(node);
                if from == node || to == node {
                    return false;
                }
                self.attach(node, (from, to), [level, other_level]);
            }
        }
        bits::irreducible(&self.candidate.rows)
    }

    fn toggle(&mut self, from: usize, to: usize, weight: i64) {
        if self.candidate.has_edge(from, to) {
            self.candidate.remove(from, to);
        } else {
            self.candidate.set(from, to, weight);
        }
    }

    /// Becomes the graph `rows`, keeping the loops and the weights of common edges.
    fn adopt(&mut self, rows: &[u64], new_weight: i64) {
        for (from, row) in rows.iter().enumerate() {
            for to in bits::members((row ^ self.candidate.rows[from]) & !(1 << from)) {
                self.toggle(from, to, new_weight);
            }
        }
    }

    /// Takes all edges off `node`. Half of the time its neighbours are joined instead, through one successor.
    fn bypass(&mut self, node: usize) {
        self.candidate.remove(node, node);
        let successors = self.candidate.rows[node];
        let joined = successors != 0 && self.random.one_in(2);
        let heir = self.random.member(successors);
        for other in 0..self.candidate.nodes() {
            if self.candidate.has_edge(other, node) {
                let weight = self.candidate.remove(other, node);
                if joined && !self.candidate.has_edge(other, heir) {
                    self.candidate.set(other, heir, weight);
                }
            }
            if successors >> other & 1 == 1 {
                let weight = self.candidate.remove(node, other);
                if joined && other != heir && !self.candidate.has_edge(heir, other) {
                    self.candidate.set(heir, other, weight);
                }
            }
        }
    }

    /// Puts a bare node back: inside an edge, as the twin of the edge's tail, or on an ear of its own.
    pub(super) fn attach(&mut self, node: usize, (from, to): (usize, usize), levels: [i64; 2]) {
        self.candidate.vector[node] = self.candidate.vector[from];
        let [into, out] = match self.random.below(4) {
            0 | 1 => {
                let weight = self.candidate.remove(from, to);
                let mut halves = [
                    weight,
                    if self.random.one_in(2) {
                        weight
                    } else {
                        levels[0]
                    },
                ];
                halves.rotate_left(self.random.below(2));
                [(from, halves[0]), (to, halves[1])]
            }
            2 => return self.copy_edges(from, node),
            _ => [(from, levels[0]), (self.node(), levels[1])],
        };
        self.candidate.set(into.0, node, into.1);
        self.candidate.set(node, out.0, out.1);
    }

    fn copy_edges(&mut self, model: usize, twin: usize) {
        for other in (0..self.candidate.nodes()).filter(|&other| other != twin) {
            let image = if other == model { twin } else { other };
            if self.candidate.has_edge(model, other) {
                self.candidate
                    .set(twin, image, self.candidate.weight(model, other));
            }
            if self.candidate.has_edge(other, model) {
                self.candidate
                    .set(image, twin, self.candidate.weight(other, model));
            }
        }
    }
}
