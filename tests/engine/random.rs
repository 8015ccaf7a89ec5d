//! Seeded random systems. Faults hide at ties, near ties and sparse graphs, which uniform weights on
//! dense graphs rarely give, so each of those has a generator of its own.

use std::ops::RangeInclusive;

use mpx::BigRational;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::reference::{Entry, System, rational};

pub struct Random(Xoshiro256PlusPlus);

/// A generator for each of `rounds` instances. Tests pass different values of `stream`.
pub fn rounds(stream: u64, rounds: u64) -> impl Iterator<Item = Random> {
    let setting = |name, default: u64| {
        std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
    };
    let seed = setting("MPX_TEST_SEED", 0) << 44 | stream << 32;
    (0..rounds * setting("MPX_TEST_ROUNDS", 1))
        .map(move |round| Random(Xoshiro256PlusPlus::seed_from_u64(seed + round)))
}

/// The edges of a graph on `nodes` nodes.
pub struct Shape {
    nodes: usize,
    edges: Vec<(usize, usize)>,
}

impl Shape {
    fn weighted(&self, mut weight: impl FnMut(usize, usize) -> BigRational) -> System {
        let mut matrix = vec![vec![None; self.nodes]; self.nodes];
        for &(i, j) in &self.edges {
            matrix[i][j] = Some(weight(i, j));
        }
        let vector = vec![Some(rational(0)); self.nodes];
        System { matrix, vector }
    }

    fn is_strongly_connected(&self) -> bool {
        let reaches_all = |forward: bool| {
            let mut seen = vec![false; self.nodes];
            let mut open = vec![0];
            while let Some(node) = open.pop() {
                for &(i, j) in &self.edges {
                    let (from, to) = if forward { (i, j) } else { (j, i) };
                    if from == node && !std::mem::replace(&mut seen[to], true) {
                        open.push(to);
                    }
                }
            }
            !seen.contains(&false)
        };
        reaches_all(true) && reaches_all(false)
    }
}

impl Random {
    pub fn int(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0.random_range(range)
    }

    pub fn size(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.random_range(range)
    }

    pub fn percent(&mut self, chance: i64) -> bool {
        self.int(0..=99) < chance
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.size(0..=choices.len() - 1)].clone()
    }

    /// Each edge with the same chance, so most often reducible.
    pub fn any_graph(&mut self, nodes: usize, chance: i64) -> Shape {
        let pairs = (0..nodes).flat_map(|i| (0..nodes).map(move |j| (i, j)));
        let edges = pairs.filter(|_| self.percent(chance)).collect();
        Shape { nodes, edges }
    }

    /// A strongly connected graph with no edge to spare, and then up to `extra` more edges. All its
    /// cycle lengths are multiples of `classes`, which is at most `nodes`.
    pub fn strong_graph(&mut self, nodes: usize, classes: usize, extra: usize) -> Shape {
        let mut class: Vec<_> = (0..nodes).map(|node| node % classes).collect();
        class.shuffle(&mut self.0);
        let mut shape = self.any_graph(nodes, 100);
        shape
            .edges
            .retain(|&(i, j)| (class[i] + 1) % classes == class[j]);
        shape.edges.shuffle(&mut self.0);
        let mut spare = Vec::new();
        for place in (0..shape.edges.len()).rev() {
            let edge = shape.edges.swap_remove(place);
            if shape.is_strongly_connected() {
                spare.push(edge);
            } else {
                shape.edges.push(edge);
            }
        }
        if classes == 1 {
            spare.extend((0..nodes).map(|node| (node, node)));
        }
        spare.shuffle(&mut self.0);
        shape.edges.extend(spare.into_iter().take(extra));
        shape
    }

    /// A tree with edges both ways, and `extra` more edges: many small blocks, or a few larger ones.
    pub fn tree(&mut self, nodes: usize, extra: usize) -> Shape {
        let mut edges = Vec::new();
        for node in 1..nodes {
            let parent = self.size(node.saturating_sub(4)..=node - 1);
            edges.extend([(node, parent), (parent, node)]);
        }
        edges.extend((0..extra).map(|_| (self.size(0..=nodes - 1), self.size(0..=nodes - 1))));
        Shape { nodes, edges }
    }

    pub fn sparse_graph(&mut self, nodes: RangeInclusive<usize>) -> Shape {
        let (nodes, extra) = (self.size(nodes), self.size(0..=5));
        self.strong_graph(nodes, 1, extra)
    }

    pub fn dense_graph(&mut self, nodes: RangeInclusive<usize>) -> Shape {
        let nodes = self.size(nodes);
        let extra = self.size(nodes * nodes / 3..=nodes * nodes);
        self.strong_graph(nodes, 1, extra)
    }

    pub fn imprimitive_graph(&mut self, nodes: RangeInclusive<usize>) -> Shape {
        let nodes = self.size(nodes);
        let (classes, extra) = (self.size(2..=nodes.min(4)), self.size(0..=6));
        self.strong_graph(nodes, classes, extra)
    }

    /// Small natural numbers, or small fractions of either sign.
    pub fn plain(&mut self, shape: &Shape) -> System {
        let (least, denominators) = self.pick(&[(0, 1), (-6, 1), (-6, 3)]);
        let mut number = || rational(self.int(least..=6)) / rational(self.int(1..=denominators));
        let mut system = shape.weighted(|_, _| number());
        system.vector.fill_with(|| Some(number()));
        system
    }

    /// Many cycles of the same mean.
    pub fn tied(&mut self, shape: &Shape) -> System {
        self.with_slack(shape, 3, |random| rational(random.pick(&[0, 0, 0, 1, 2])))
    }

    /// Edges that lose nothing, 1, or about `far`: the transient is then of the order of `far`.
    pub fn near_tie(&mut self, shape: &Shape, far: &BigRational) -> System {
        let mut system = self.with_slack(shape, 3, |random| match random.int(0..=9) {
            0..=2 => rational(0),
            3..=6 => rational(random.int(1..=2)),
            _ => far * rational(random.int(1..=4)) + rational(random.int(0..=5)),
        });
        self.widen(&mut system.vector, far);
        system
    }

    /// Rings of different lengths, some with chords, that lose little or nothing on a turn. Edges that
    /// lose about `far` join them. This gives several cyclicities at once, and a transient of the
    /// order of `far` in which one ring takes over from another.
    pub fn rings(&mut self, most_rings: usize, longest: usize, far: &BigRational) -> System {
        let mut slacks = Vec::new();
        let mut rings: Vec<RangeInclusive<usize>> = Vec::new();
        let mut nodes = 0;
        for _ in 0..self.size(2..=most_rings) {
            let (length, loss) = (self.size(1..=longest), self.pick(&[0, 0, 1, 1, 2, 3]));
            for step in 0..length {
                let slack = rational(if step == 0 { loss } else { 0 });
                slacks.push(((nodes + step, nodes + (step + 1) % length), slack));
            }
            let ring = nodes..=nodes + length - 1;
            if self.percent(30) {
                let chord = (self.size(ring.clone()), self.size(ring.clone()));
                slacks.push((chord, rational(self.pick(&[loss, loss + 1]))));
            }
            rings.push(ring);
            nodes += length;
        }
        for link in 0..rings.len() + self.size(0..=rings.len()) {
            let (from, to) = match rings.get(link) {
                Some(ring) => (ring.clone(), rings[(link + 1) % rings.len()].clone()),
                None => (self.pick(&rings), self.pick(&rings)),
            };
            let slack = far * rational(self.int(0..=3)) + rational(self.int(1..=9));
            slacks.push(((self.size(from), self.size(to)), slack));
        }
        let edges = slacks.iter().map(|(edge, _)| *edge).collect();
        let mut slacks = slacks.into_iter().map(|(_, slack)| slack);
        let mut system = self.with_slack(&Shape { nodes, edges }, 3, |_| slacks.next().unwrap());
        self.widen(&mut system.vector, far);
        system
    }

    /// Half of the time, spreads the vector over a range of the order of `far`.
    fn widen(&mut self, vector: &mut [Entry], far: &BigRational) {
        if self.percent(50) {
            for entry in vector.iter_mut().flatten() {
                *entry += far * rational(self.int(0..=3));
            }
        }
    }

    /// Weights of a common rate less a slack, disguised by node potentials.
    fn with_slack(
        &mut self,
        shape: &Shape,
        range: i64,
        mut slack: impl FnMut(&mut Random) -> BigRational,
    ) -> System {
        let rate = rational(self.int(-4..=4)) / rational(self.int(1..=3));
        let height = self.pick(&[0, range]);
        let potential: Vec<_> = (0..shape.nodes).map(|_| self.int(0..=height)).collect();
        let mut system =
            shape.weighted(|i, j| &rate + rational(potential[i] - potential[j]) - slack(self));
        let height = self.pick(&[0, 1, range]);
        system
            .vector
            .fill_with(|| Some(rational(self.int(0..=height))));
        system
    }

    /// An irreducible system of any of the kinds above, with at least two nodes.
    pub fn irreducible(&mut self, most_nodes: usize) -> System {
        let shape = match self.int(0..=3) {
            0 => self.dense_graph(2..=most_nodes.min(5)),
            1 => self.imprimitive_graph(2..=most_nodes),
            _ => self.sparse_graph(2..=most_nodes),
        };
        match self.int(0..=2) {
            0 => self.plain(&shape),
            1 => self.tied(&shape),
            _ => self.near_tie(&shape, &rational(5)),
        }
    }

    /// Puts −∞ in some entries of the vector, or in all.
    pub fn erase(&mut self, vector: &mut [Entry]) {
        let chance = self.pick(&[30, 60, 85]);
        for entry in vector.iter_mut().filter(|_| self.percent(chance)) {
            *entry = None;
        }
    }
}
