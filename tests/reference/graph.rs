//! Graph notions by brute force on an adjacency table: every path is tried.

use super::system::Matrix;

/// `graph[i][j]` says whether i → j is an edge.
pub(super) type Graph = Vec<Vec<bool>>;

pub(super) fn table<T>(n: usize, cell: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
    (0..n)
        .map(|i| (0..n).map(|j| cell(i, j)).collect())
        .collect()
}

pub(super) fn support(matrix: &Matrix) -> Graph {
    table(matrix.len(), |i, j| matrix[i][j].is_some())
}

/// Which nodes are joined by a walk of one edge or more.
pub(super) fn closure(graph: &Graph) -> Graph {
    let n = graph.len();
    (0..n).fold(graph.clone(), |reach, k| {
        table(n, |i, j| reach[i][j] || reach[i][k] && reach[k][j])
    })
}

/// The strongly connected components that have an edge.
pub(super) fn components(graph: &Graph) -> Vec<Vec<usize>> {
    let reach = closure(graph);
    let n = graph.len();
    (0..n)
        .filter_map(|i| {
            let nodes: Vec<_> = (0..n).filter(|&j| reach[i][j] && reach[j][i]).collect();
            (nodes.first() == Some(&i)).then_some(nodes)
        })
        .collect()
}

/// Visits `path` and every path that extends it by nodes from `lowest` on.
fn extend(graph: &Graph, lowest: usize, path: &mut Vec<usize>, visit: &mut impl FnMut(&[usize])) {
    visit(path);
    let last = path[path.len() - 1];
    for next in lowest..graph.len() {
        if graph[last][next] && !path.contains(&next) {
            path.push(next);
            extend(graph, lowest, path, visit);
            path.pop();
        }
    }
}

/// Every cycle once, as its nodes from the least one on.
pub(super) fn cycles(graph: &Graph) -> Vec<Vec<usize>> {
    let mut cycles = Vec::new();
    for start in 0..graph.len() {
        extend(graph, start, &mut vec![start], &mut |path| {
            if graph[path[path.len() - 1]][start] {
                cycles.push(path.to_vec());
            }
        });
    }
    cycles
}

/// The edges of a cycle that is given by its nodes.
pub(super) fn edges_of(cycle: &[usize]) -> impl Iterator<Item = (usize, usize)> + '_ {
    (0..cycle.len()).map(|k| (cycle[k], cycle[(k + 1) % cycle.len()]))
}

/// The number of edges on a longest path.
pub(super) fn longest_path(graph: &Graph) -> usize {
    let mut longest = 0;
    for start in 0..graph.len() {
        extend(graph, 0, &mut vec![start], &mut |path| {
            longest = longest.max(path.len() - 1);
        });
    }
    longest
}

pub(super) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(super) fn lcm(a: usize, b: usize) -> usize {
    a / gcd(a, b) * b
}

/// The least k such that each node has a closed walk of every length n ≥ k that `cyclicity` divides.
///
/// The Boolean powers at those lengths repeat at some point, and show nothing new after it.
pub(super) fn exploration_penalty(graph: &Graph, cyclicity: usize) -> usize {
    let n = graph.len();
    let mut walks = table(n, |i, j| i == j);
    let mut seen = Vec::new();
    let mut penalty = 0;
    while !seen.contains(&walks) {
        if (0..n).any(|i| !walks[i][i]) {
            penalty = seen.len() * cyclicity + 1;
        }
        seen.push(walks.clone());
        for _ in 0..cyclicity {
            walks = table(n, |i, j| (0..n).any(|k| walks[i][k] && graph[k][j]));
        }
    }
    penalty
}
