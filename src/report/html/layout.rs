//! Places the nodes of a small graph in the plane, by stress majorization.
//!
//! A drawing reads well when distances on the page follow distances in the graph. The squared error
//! between the two (the stress) is bounded above by a quadratic, so moving one node to the minimum of
//! that quadratic never raises it (Gansner, Koren and North, *Graph drawing by stress majorization*,
//! 2004). The starts are fixed, so a graph always gets the same picture.

use std::f64::consts::TAU;

use super::geometry::{Point, at};

const STARTS: usize = 4;
const SWEEPS: usize = 120;

/// Positions for `nodes` nodes, with an edge about one unit long and the long axis horizontal.
///
/// Takes O(nodes³) time, so it is meant for the hundred or so nodes that a picture can show.
pub(super) fn place(nodes: usize, edges: &[(usize, usize)]) -> Vec<Point> {
    let distances = distances(nodes, edges);
    let mut best = (f64::INFINITY, Vec::new());
    for start in 0..STARTS {
        let mut points = spiral(nodes, start);
        for _ in 0..SWEEPS {
            sweep(&mut points, &distances);
        }
        // A later start must be clearly better, since the first keeps the nodes in their order.
        let stress = stress(&points, &distances);
        if stress < 0.98 * best.0 {
            best = (stress, points);
        }
    }
    lay_flat(best.1)
}

/// Undirected distances. Nodes with no path between them are put a little beyond the diameter.
fn distances(nodes: usize, edges: &[(usize, usize)]) -> Vec<Vec<f64>> {
    let mut table = vec![vec![f64::INFINITY; nodes]; nodes];
    for &(from, to) in edges {
        table[from][to] = 1.0;
        table[to][from] = 1.0;
    }
    for via in 0..nodes {
        table[via][via] = 0.0;
        let onward = table[via].clone();
        for row in &mut table {
            let first = row[via];
            for (direct, second) in row.iter_mut().zip(&onward) {
                *direct = direct.min(first + second);
            }
        }
    }
    let finite = table
        .iter()
        .flatten()
        .filter(|distance| distance.is_finite());
    let apart = finite.fold((nodes as f64).sqrt() / 2.0, |a, &b| a.max(b)) * 0.7 + 1.0;
    for distance in table
        .iter_mut()
        .flatten()
        .filter(|distance| distance.is_infinite())
    {
        *distance = apart;
    }
    table
}

/// Start 0 is a circle; the others wind round the centre at unrelated angles.
fn spiral(nodes: usize, start: usize) -> Vec<Point> {
    let size = (nodes as f64).sqrt();
    let place = |node: usize| match start {
        0 => Point::towards(TAU * (0.5 + node as f64 / nodes as f64)) * size,
        _ => Point::towards(2.399_963 * (node * start) as f64) * (node as f64 + 0.5).sqrt(),
    };
    (0..nodes).map(place).collect()
}

/// Moves each node to the weighted mean of where the others want it.
fn sweep(points: &mut [Point], distances: &[Vec<f64>]) {
    for (node, row) in distances.iter().enumerate() {
        let (mut sum, mut total) = (Point::default(), 0.0);
        for (&other, &distance) in points
            .iter()
            .zip(row)
            .filter(|&(_, &distance)| distance > 0.0)
        {
            let weight = 1.0 / (distance * distance);
            sum = sum + (other + (points[node] - other).unit() * distance) * weight;
            total += weight;
        }
        if total > 0.0 {
            points[node] = sum * (1.0 / total);
        }
    }
}

fn stress(points: &[Point], distances: &[Vec<f64>]) -> f64 {
    let mut sum = 0.0;
    for (node, row) in distances.iter().enumerate() {
        for (&other, distance) in points[..node].iter().zip(row) {
            sum += ((points[node] - other).length() / distance - 1.0).powi(2);
        }
    }
    sum
}

/// Centres the points and turns their principal axis horizontal, with the first node on the left.
fn lay_flat(points: Vec<Point>) -> Vec<Point> {
    let centre = points.iter().fold(Point::default(), |a, &b| a + b) * (1.0 / points.len() as f64);
    let centred = || points.iter().map(|&point| point - centre);
    let spread: f64 = centred().map(|p| p.x * p.x - p.y * p.y).sum();
    let skew: f64 = centred().map(|p| 2.0 * p.x * p.y).sum();
    // A round drawing has no long axis, and rounding noise must not choose one.
    let round = spread.hypot(skew) < 0.01 * points.len() as f64;
    let axis = Point::towards(if round { 0.0 } else { skew.atan2(spread) / 2.0 });
    let turn = |p: Point| at(p.x * axis.x + p.y * axis.y, p.y * axis.x - p.x * axis.y);
    let flip = centred().next().is_some_and(|first| turn(first).x > 0.0);
    centred()
        .map(|p| turn(p) * if flip { -1.0 } else { 1.0 })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_becomes_a_regular_polygon() {
        let edges: Vec<_> = (0..12)
            .map(|node| (node * 5 % 12, (node + 1) * 5 % 12))
            .collect();
        let points = place(12, &edges);
        let radius = points[0].length();
        assert!(
            points
                .iter()
                .all(|point| (point.length() / radius - 1.0).abs() < 0.05)
        );
        let side = 2.0 * radius * (TAU / 24.0).sin();
        for (from, to) in edges {
            assert!(((points[from] - points[to]).length() / side - 1.0).abs() < 0.05);
        }
    }

    #[test]
    fn nodes_without_edges_stay_apart() {
        let points = place(5, &[]);
        for (index, &point) in points.iter().enumerate() {
            assert!(
                points[..index]
                    .iter()
                    .all(|&other| (point - other).length() > 0.8)
            );
        }
    }
}
