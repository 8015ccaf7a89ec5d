//! Max-balancing (Schneider and Schneider): reweight by node potentials until, across every cut, the
//! heaviest edge out is as heavy as the heaviest edge in. Such a reweighting is unique, so a check at
//! the end proves the result, whatever the construction did: if each edge has a way back on edges at
//! least as heavy, then every cut is balanced.

use super::extended::rational;
use super::graph::{self, Graph, table};
use super::orbit::apply;
use super::quantities::{Cycle, shifted};
use super::system::{Entry, Matrix};

/// The max-balanced reweighting of an irreducible matrix.
pub(super) fn balanced(matrix: &Matrix) -> Matrix {
    let n = matrix.len();
    let mut matrix = matrix.clone();
    // Each group of merged nodes goes by the name of one member.
    let mut group: Vec<usize> = (0..n).collect();
    loop {
        let between = table(n, |g, h| {
            heaviest_edge(&matrix, |i, j| g != h && (group[i], group[j]) == (g, h))
        });
        let cycles = Cycle::all(&between);
        let Some(best) = cycles.iter().max_by_key(|cycle| &cycle.mean) else {
            break;
        };
        // The heaviest walk out of each group, once no cycle is positive.
        let level = shifted(&between, &best.mean);
        let mut potential = vec![rational(0); n];
        for _ in 0..n {
            let entries: Vec<Entry> = potential.iter().cloned().map(Some).collect();
            potential = apply(&level, &entries)
                .into_iter()
                .map(|walk| walk.unwrap_or(rational(0)).max(rational(0)))
                .collect();
        }
        matrix = table(n, |i, j| {
            Some(matrix[i][j].as_ref()? + &potential[group[j]] - &potential[group[i]])
        });
        for name in group.iter_mut().filter(|name| best.nodes.contains(name)) {
            *name = best.nodes[0];
        }
    }
    for (i, row) in matrix.iter().enumerate() {
        for (j, weight) in row.iter().enumerate().filter(|(_, w)| w.is_some()) {
            let reach = graph::closure(&at_least(&matrix, weight));
            assert!(reach[j][i], "the reference failed to balance an edge");
        }
    }
    matrix
}

pub(super) fn at_least(matrix: &Matrix, threshold: &Entry) -> Graph {
    table(matrix.len(), |i, j| matrix[i][j] >= *threshold)
}

/// The largest weight among the edges that `wanted` accepts.
pub(super) fn heaviest_edge(matrix: &Matrix, wanted: impl Fn(usize, usize) -> bool) -> Entry {
    let n = matrix.len();
    (0..n)
        .flat_map(|i| (0..n).map(move |j| (i, j)))
        .filter(|&(i, j)| wanted(i, j))
        .filter_map(|(i, j)| matrix[i][j].as_ref())
        .max()
        .cloned()
}
