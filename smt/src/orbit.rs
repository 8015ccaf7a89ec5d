//! Max-plus products of symbolic matrices and vectors. Which entries are −∞ follows from the graph alone, so that is
//! settled here and the solver sees finite terms only.

use std::collections::BTreeMap;

use crate::logic::{Fact, Sum, Terms};
use crate::system::Edge;

/// A vector, with `None` for −∞.
pub(crate) type State = Vec<Option<Sum>>;

/// A matrix, as the finite entries of each row.
#[derive(Clone)]
pub(crate) struct Matrix(Vec<Vec<(usize, Sum)>>);

impl Matrix {
    pub(crate) fn new(nodes: usize, entries: impl IntoIterator<Item = (Edge, Sum)>) -> Matrix {
        let mut rows = vec![Vec::new(); nodes];
        for ((from, to), weight) in entries {
            rows[from].push((to, weight));
        }
        Matrix(rows)
    }

    /// The number of finite entries, which is what [`Matrix::apply`] costs.
    pub(crate) fn entries(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// The number of sums that [`Matrix::square`] builds.
    pub(crate) fn squaring_cost(&self) -> usize {
        self.0
            .iter()
            .flatten()
            .map(|(middle, _)| self.0[*middle].len())
            .sum()
    }

    pub(crate) fn apply(&self, terms: &Terms, state: &State) -> State {
        let offer = |(to, weight): &(usize, Sum)| state[*to].as_ref().map(|entry| weight + entry);
        self.0
            .iter()
            .map(|row| terms.max(row.iter().filter_map(offer)))
            .collect()
    }

    pub(crate) fn square(&self, terms: &Terms) -> Matrix {
        let row = |row: &Vec<(usize, Sum)>| {
            let mut offers: BTreeMap<usize, Vec<Sum>> = BTreeMap::new();
            for (middle, first) in row {
                for (to, second) in &self.0[*middle] {
                    offers.entry(*to).or_default().push(first + second);
                }
            }
            let best = |(to, sums)| Some((to, terms.max(sums)?));
            offers.into_iter().filter_map(best).collect()
        };
        Matrix(self.0.iter().map(row).collect())
    }

    /// The states x(0) to x(`steps`).
    pub(crate) fn orbit(&self, terms: &Terms, start: State, steps: usize) -> Vec<State> {
        let mut states = vec![start];
        for step in 0..steps {
            states.push(self.apply(terms, &states[step]));
        }
        states
    }
}

/// Whether two states are equal.
pub(crate) fn same(terms: &Terms, one: &[Option<Sum>], other: &[Option<Sum>]) -> Fact {
    terms.all(one.iter().zip(other).map(|pair| match pair {
        (Some(one), Some(other)) => {
            terms.all([terms.at_most(one, other), terms.at_most(other, one)])
        }
        (one, other) => Fact::known(one.is_none() && other.is_none()),
    }))
}
