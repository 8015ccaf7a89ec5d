//! The matrices and vectors that a search is confined to on each graph, as constraints on the weights.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::case::Case;
use super::encoding::Encoding;
use super::graph::{Graph, members};
use crate::logic::{Fact, Sum};
use crate::system::Edge;
use crate::{Error, System};

/// What is asked of the weights. The default asks nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Class {
    /// The edges whose weight is given.
    pub fixed: BTreeMap<Edge, BigRational>,
    /// Whether `A[i][j] = A[j][i]`.
    pub symmetric: bool,
    /// Asks that A = U ⊗ V, with this many columns in U. A system is then found as its factors: a bipartite system
    /// whose first nodes stand for the columns of U, and the others for the nodes of A. A range of integers then holds
    /// the factors' entries in place of A's.
    pub rank: Option<usize>,
}

impl Class {
    /// Whether a positive multiple of a member is a member.
    pub(super) fn is_scale_free(&self) -> bool {
        self.fixed.values().all(Zero::is_zero)
    }

    /// The automorphisms of `graph` that keep each fixed weight, and so map the class onto itself.
    pub(super) fn keeps(&self, graph: &Graph, moved: &[usize]) -> bool {
        let fixed = |edge: usize| self.fixed.get(&graph.edges[edge]);
        (0..moved.len()).all(|edge| fixed(edge) == fixed(moved[edge]))
    }

    /// False if no member has this critical graph: that of a symmetric matrix is symmetric.
    pub(super) fn may_have(&self, case: &Case) -> bool {
        let ends = case.critical_ends();
        let has_reverse = |edge: usize| {
            let (from, to) = case.graph.edges[edge];
            ends.contains(&(to, from))
        };
        !self.symmetric || members(case.critical_edges).all(has_reverse)
    }

    /// The edges of the factors' bipartite graph, from each node to each column of U and back. None without a rank.
    fn factor_edges(&self, nodes: usize) -> impl Iterator<Item = Edge> {
        let rank = self.rank.unwrap_or(0);
        let both = move |node| (0..rank).flat_map(move |inner| [(node, inner), (inner, node)]);
        (rank..rank + nodes).flat_map(both)
    }

    /// The system of a model, whose values are those of [`Encoding::outputs`].
    pub(super) fn system(&self, graph: &Graph, values: &[BigRational]) -> Result<System, Error> {
        let (weights, rest) = values.split_at(graph.edges.len());
        let (vector, factors) = rest.split_at(graph.nodes);
        let edges = match self.rank {
            None => graph.edges.iter().copied().zip(weights.to_vec()).collect(),
            Some(_) => (self.factor_edges(graph.nodes).zip(factors.chunks(2)))
                .filter(|(_, pair)| pair[1].is_positive())
                .map(|(edge, pair)| (edge, pair[0].clone()))
                .collect(),
        };
        // The entries of the inner nodes mean nothing, so any that is in the range will do.
        let inner = std::iter::repeat_n(&vector[0], self.rank.unwrap_or(0));
        System::new(edges, inner.chain(vector).cloned().map(Some).collect())
    }
}

/// The unknowns of a factor's entry: its value, and a number that is positive if the entry is finite.
fn factor_names(rank: usize, (from, to): Edge) -> [String; 2] {
    let name = match from.checked_sub(rank) {
        Some(row) => format!("left_{}_{}", row + 1, to + 1),
        None => format!("right_{}_{}", from + 1, to - rank + 1),
    };
    let finite = format!("has_{name}");
    [name, finite]
}

impl Encoding<'_> {
    /// The weights, the vector, and the unknowns of the factors, under their names in a query.
    pub(super) fn outputs(&self, class: &Class) -> Vec<(String, Sum)> {
        let graph = self.case.graph;
        let weights = (graph.edges.iter()).map(|(from, to)| format!("w_{}_{}", from + 1, to + 1));
        let names = weights.chain((1..=graph.nodes).map(|node| format!("v_{node}")));
        let factors = (class.factor_edges(graph.nodes))
            .flat_map(|edge| factor_names(class.rank.unwrap_or(0), edge))
            .map(|name| (format!("{name}_value"), self.terms.variable(name)));
        let entries = self.weights.iter().chain(&self.vector).cloned();
        names.zip(entries).chain(factors).collect()
    }

    /// Asserts that the system is in `class`, and that its free numbers are integers in `range`.
    pub(super) fn confine(&self, class: &Class, range: Option<&RangeInclusive<i64>>) {
        let (terms, graph) = (&self.terms, self.case.graph);
        let mut free = Vec::new();
        for (&(from, to), weight) in graph.edges.iter().zip(&self.weights) {
            match class.fixed.get(&(from, to)) {
                Some(value) => terms.assert(
                    terms.equal(weight, &Sum::number(value.clone())),
                    "the pattern fixes this weight",
                ),
                None => free.push(weight.clone()),
            }
            if class.symmetric {
                let mirror = self.weight_of((to, from));
                let is_equal = mirror.map_or(Fact::FALSE, |mirror| terms.equal(weight, mirror));
                terms.assert(is_equal, "the matrix is symmetric");
            }
        }
        if let Some(rank) = class.rank {
            free = self.factorise(rank, class);
        }
        // Once a scale is chosen the range means nothing, and leaving it out only adds models.
        let Some(range) = range.filter(|_| !self.setting.scale_free) else {
            return;
        };
        let (least, largest) = (Sum::integer(*range.start()), Sum::integer(*range.end()));
        let bounds = (free.iter().chain(&self.vector))
            .flat_map(|entry| [terms.at_most(&least, entry), terms.at_most(entry, &largest)]);
        let mut integers = vec![
            self.are_integers(&free, "integer_free"),
            self.has_integer_vector(),
        ];
        if class.fixed.values().all(BigRational::is_integer) {
            integers.push(self.has_integer_weights());
        }
        terms.assert(
            terms.all(bounds.chain(integers)),
            "the weights and the vector are integers in the range",
        );
    }

    fn weight_of(&self, edge: Edge) -> Option<&Sum> {
        Some(&self.weights[self.case.graph.edges.binary_search(&edge).ok()?])
    }

    /// Asserts that the matrix is a product over `rank` inner nodes, and returns the entries of the factors.
    fn factorise(&self, rank: usize, class: &Class) -> Vec<Sum> {
        let (terms, nodes) = (&self.terms, self.case.graph.nodes);
        let entry = |edge| {
            let [value, finite] = factor_names(rank, edge).map(|name| terms.variable(name));
            (value, terms.is_positive(&finite))
        };
        for (from, to) in (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to))) {
            let (mut within, mut attained) = (Vec::new(), Vec::new());
            for inner in 0..rank {
                let (left, right) = (entry((rank + from, inner)), entry((inner, rank + to)));
                let (sum, is_finite) = (&left.0 + &right.0, terms.all([left.1, right.1]));
                match self.weight_of((from, to)) {
                    None => within.push(!is_finite),
                    Some(weight) => {
                        within.push(terms.any([!is_finite, terms.at_most(&sum, weight)]));
                        attained.push(terms.all([is_finite, terms.equal(&sum, weight)]));
                    }
                }
            }
            within.extend((!attained.is_empty()).then(|| terms.any(attained)));
            terms.assert(terms.all(within), "an entry of the product of the factors");
        }
        // An inner node without a way in or out adds nothing, and could repeat another. So nothing is lost by this.
        for inner in 0..rank {
            let ways_in = (rank..rank + nodes).map(|node| entry((node, inner)).1);
            let ways_out = (rank..rank + nodes).map(|node| entry((inner, node)).1);
            let is_used = terms.all([terms.any(ways_in), terms.any(ways_out)]);
            terms.assert(is_used, "each inner node is used");
        }
        class
            .factor_edges(nodes)
            .map(|edge| entry(edge).0)
            .collect()
    }
}
