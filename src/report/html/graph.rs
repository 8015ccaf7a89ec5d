//! The picture of a graph, with its critical part marked.
//!
//! An edge is straight unless that would hide it: edges between the same nodes bend apart, an edge
//! bends round a node in its way, and a loop points into the widest gap between its node's other
//! edges. A weight is written only where it touches no other text, and the drawing is spread out
//! until all have such a place.

use std::f64::consts::TAU;

use super::excerpt::Excerpt;
use super::geometry::{Curve, Point, Rect, at};
use super::layout;
use super::svg::{CRITICAL, Font, GREY, INK, Svg, stroke};
use crate::report::escape::without_middle;
use crate::report::network::Network;
use crate::report::wording::time_within;

/// Up to this many nodes are drawn large, and get all their weights.
const FEW: usize = 14;
/// The characters in a line of a node's name.
const LINE: usize = 16;

/// Where everything lies.
pub(crate) struct Placed {
    pub(crate) nodes: Vec<Rect>,
    pub(crate) curves: Vec<Curve>,
    /// The place of each weight that has one, and whether another edge crosses it there.
    pub(crate) weights: Vec<Option<(Point, bool)>>,
}

/// What a picture shows and where, in pixels.
pub(crate) struct Sketch {
    pub(crate) excerpt: Excerpt,
    /// The names of the nodes and their font, and the weights with theirs.
    pub(crate) names: Vec<String>,
    pub(crate) font: Font,
    labels: Vec<(Font, String)>,
    radius: f64,
    pub(crate) placed: Placed,
}

impl Network<'_> {
    pub(crate) fn sketch(&self) -> Sketch {
        let excerpt = self.excerpt();
        let few = excerpt.nodes.len() <= FEW;
        let font = Font::new(if few { 13.0 } else { 9.0 }, INK);
        let radius = 1.1 * font.size;
        let names: Vec<String> = excerpt
            .nodes
            .iter()
            .map(|node| without_middle(&(self.name)(node.index), 40))
            .collect();
        let label = |&edge: &usize| {
            let (marked, size) = (self.marked[edge], if few { 11.5 } else { 9.0 });
            let font = Font::new(size, if marked { CRITICAL } else { INK }).bold(marked);
            (font, self.label(edge, 9))
        };
        // In a big graph only the marked edges, which come first, have room for a weight.
        let labelled = |&&edge: &&usize| few || excerpt.edges.len() <= 36 || self.marked[edge];
        let labels: Vec<_> = excerpt
            .edges
            .iter()
            .take_while(labelled)
            .map(label)
            .collect();
        let sizes: Vec<Point> = names
            .iter()
            .map(|name| half_size(name, font, radius))
            .collect();
        let placed = place(
            &excerpt.ends,
            &sizes,
            &labels,
            radius,
            if few { 6 } else { 1 },
        );
        Sketch {
            excerpt,
            names,
            font,
            labels,
            radius,
            placed,
        }
    }

    /// The picture and its caption.
    pub(crate) fn figure(&self) -> String {
        let Sketch {
            excerpt,
            names,
            font,
            labels,
            radius,
            placed,
        } = self.sketch();
        let (few, mut svg) = (excerpt.nodes.len() <= FEW, Svg::default());
        // Marked edges are drawn last, over the others.
        for (place, &edge) in excerpt.edges.iter().enumerate().rev() {
            let ((tail, head), curve) = (excerpt.ends[place], &placed.curves[place]);
            let (class, colour, width) = match self.marked[edge] {
                true => ("edge critical", CRITICAL, 2.2),
                false => ("edge", GREY, if few { 1.1 } else { 0.8 }),
            };
            let clear = |node: usize, end: f64, gap: f64| {
                curve.leaving(end, |point| {
                    placed.nodes[node].distance(point, radius) < gap
                })
            };
            let arrow = 0.45 * font.size + 1.6 * width + 1.0;
            let (start, end) = (clear(tail, 0.0, 0.01), clear(head, 1.0, 1.0));
            let tip = curve.point(end);
            let back = curve.leaving(end, |point| (point - tip).length() < arrow);
            let tooltip = format!(
                "{} → {}: {}",
                names[tail],
                names[head],
                self.label(edge, 60)
            );
            svg.group(class, &tooltip, |svg| {
                svg.path(
                    &curve.piece(start, back),
                    Rect::around(&curve.samples()),
                    colour,
                    width,
                    false,
                );
                svg.arrowhead(tip + (curve.point(back) - tip).unit() * arrow, tip, colour);
            });
        }
        for (place, (font, text)) in placed.weights.iter().zip(&labels) {
            if let Some((place, _)) = place {
                svg.group("weight", text, |svg| svg.tag(*place, *font, text));
            }
        }
        for ((node, &rect), name) in excerpt.nodes.iter().zip(&placed.nodes).zip(&names) {
            let (class, fill, outline) = match node.marked {
                true => (
                    "node critical",
                    "#fde4d3",
                    stroke(CRITICAL, 2.0, node.continues),
                ),
                false => ("node", "#fff", stroke(INK, 1.0, node.continues)),
            };
            svg.group(class, name, |svg| {
                svg.rectangle(rect, radius, fill, &outline);
                for (offset, line) in lines(name, font) {
                    svg.text(rect.centre + offset, font, &line);
                }
            });
        }
        let weights = placed.weights.iter().flatten().count();
        svg.figure("graph", &self.caption(&excerpt, weights))
    }

    /// The weight in at most about `most` characters, and the tokens.
    fn label(&self, edge: usize, most: usize) -> String {
        let (weight, tokens) = (self.weight)(edge);
        let weight = time_within(&weight, self.notation, most).replace('-', "−");
        match tokens.as_count() {
            Some(0) => weight,
            Some(1) => weight + " ●",
            _ => format!("{weight} ●×{tokens}"),
        }
    }

    fn caption(&self, excerpt: &Excerpt, weights: usize) -> String {
        let (shown, drawn) = (excerpt.nodes.len(), excerpt.edges.len());
        let mut text = match self.nodes {
            all if all == shown => "The graph. ".to_owned(),
            all if self.focus.is_empty() => {
                format!("{shown} of the {all} nodes, around the first. ")
            }
            all => format!("{shown} of the {all} nodes, around the part that sets the rate. "),
        } + &self.legend;
        if excerpt.nodes.iter().any(|node| node.continues) {
            text += " A dashed node has neighbours that are not shown.";
        }
        if drawn < excerpt.edges_between {
            text += &format!(
                " Of the {} edges between these nodes {drawn} are drawn: the orange ones, then each node's {}.",
                excerpt.edges_between,
                if self.is_min_plus {
                    "lightest"
                } else {
                    "heaviest"
                }
            );
        }
        if weights < drawn {
            text += " Point at an edge for its weight.";
        }
        text
    }
}

/// A name broken at spaces into short lines, each with its offset from the middle of the node.
pub(crate) fn lines(name: &str, font: Font) -> Vec<(Point, String)> {
    let mut lines: Vec<String> = Vec::new();
    for word in name.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < LINE => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let middle = (lines.len() - 1) as f64 / 2.0;
    let offset = |row: usize| at(0.0, (row as f64 - middle) * 1.25 * font.size);
    lines
        .into_iter()
        .enumerate()
        .map(|(row, line)| (offset(row), line))
        .collect()
}

/// Half the size of a node: a circle, stretched as far as its name needs.
fn half_size(name: &str, font: Font, radius: f64) -> Point {
    let text = lines(name, font)
        .into_iter()
        .map(|(offset, line)| font.extent(offset, &line));
    let half = text.fold(Rect::default(), Rect::union).half;
    at(
        (half.x + 0.35 * radius).max(radius),
        (half.y + 0.35 * radius).max(radius),
    )
}

/// Places everything, in up to `tries` drawings of growing size.
fn place(
    ends: &[(usize, usize)],
    sizes: &[Point],
    labels: &[(Font, String)],
    radius: f64,
    tries: i32,
) -> Placed {
    let points = layout::place(sizes.len(), ends);
    // The first fills the usual frame, which is wider than high, and more if the names are long.
    let span = Rect::around(&points).half * 2.0;
    let usual = sizes.iter().fold(Point::default(), |a, &b| a + b) * (2.0 / sizes.len() as f64);
    let (across, down) = ((420.0 / span.x).min(200.0), (340.0 / span.y).min(200.0));
    let scale = at(
        across.min(1.4 * down).max(1.2 * usual.x),
        down.min(across).max(1.5 * usual.y),
    );
    let attempt = |round: i32| {
        let zoom = 1.18_f64.powi(round);
        let node = |(point, &half): (&Point, &Point)| Rect {
            centre: at(point.x * scale.x, point.y * scale.y) * zoom,
            half,
        };
        let mut nodes: Vec<Rect> = points.iter().zip(sizes).map(node).collect();
        separate(&mut nodes, 1.5 * radius * zoom);
        let curves: Vec<Curve> = (0..ends.len())
            .map(|edge| route(edge, ends, &nodes, radius))
            .collect();
        let weights = place_weights(labels, &curves, &nodes);
        Placed {
            nodes,
            curves,
            weights,
        }
    };
    // A weight that another edge crosses could be taken for that edge's, so there may be only a few.
    let complete = |placed: &Placed| {
        let crossed = placed
            .weights
            .iter()
            .flatten()
            .filter(|(_, crossed)| *crossed);
        placed.weights.iter().all(Option::is_some) && 6 * crossed.count() <= labels.len()
    };
    (0..tries - 1)
        .map(attempt)
        .find(complete)
        .unwrap_or_else(|| attempt(tries - 1))
}

/// Pushes nodes apart until there is `room` between any two.
fn separate(nodes: &mut [Rect], room: f64) {
    for _ in 0..1000 {
        let mut moved = false;
        for (a, b) in (0..nodes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let lack = room - nodes[a].gap(nodes[b]);
            if lack > 1.0 {
                // The small offset parts two nodes that lie at one point.
                let push =
                    (nodes[a].centre - nodes[b].centre + at(0.0, 0.01)).unit() * (lack / 2.0);
                (nodes[a].centre, nodes[b].centre, moved) =
                    (nodes[a].centre + push, nodes[b].centre - push, true);
            }
        }
        if !moved {
            break;
        }
    }
}

/// A curve from the centre of the edge's tail to that of its head.
fn route(edge: usize, ends: &[(usize, usize)], nodes: &[Rect], radius: f64) -> Curve {
    let (tail, head) = ends[edge];
    let (from, to) = (nodes[tail].centre, nodes[head].centre);
    let count = |edges: &[(usize, usize)], pair| {
        edges.iter().filter(|&&other| other == pair).count() as f64
    };
    let (rank, parallel) = (
        count(&ends[..edge], (tail, head)),
        count(ends, (tail, head)),
    );
    if tail == head {
        let (start, width) = widest_gap(tail, ends, nodes);
        let angle = start + width * (rank + 1.0) / (parallel + 1.0);
        let (outwards, half) = (Point::towards(angle), nodes[tail].half);
        // The tip of the loop lies a little beyond the outline, at 3/4 of the way to its handles.
        let tip = (half.x / outwards.x.abs()).min(half.y / outwards.y.abs()) + 1.6 * radius;
        let handle =
            |side: f64| from + outwards * (tip / 0.75) + outwards.normal() * (side * 2.6 * radius);
        return Curve([from, handle(1.0), handle(-1.0), from]);
    }
    let along = to - from;
    let bent = |bend: f64| {
        let aside = along.normal() * (bend + 0.25 * rank);
        Curve([
            from,
            from + along * (1.0 / 3.0) + aside,
            to - along * (1.0 / 3.0) + aside,
            to,
        ])
    };
    let is_clear = |curve: &Curve| {
        let mut others = nodes
            .iter()
            .enumerate()
            .filter(|&(node, _)| node != tail && node != head);
        let samples = curve.samples();
        others.all(|(_, rect)| {
            samples
                .iter()
                .all(|&point| rect.distance(point, radius) > 4.0)
        })
    };
    let bends: &[f64] = match parallel + count(ends, (head, tail)) > 1.0 {
        true => &[0.11, 0.2, 0.3],
        false => &[0.0, 0.1, -0.1, 0.2, -0.2, 0.3, -0.3],
    };
    bends
        .iter()
        .map(|&bend| bent(bend))
        .find(is_clear)
        .unwrap_or_else(|| bent(bends[0]))
}

/// The widest angle at `node` without an edge to another node, as its start and its width.
fn widest_gap(node: usize, ends: &[(usize, usize)], nodes: &[Rect]) -> (f64, f64) {
    let others = ends
        .iter()
        .filter(|&&(tail, head)| (tail == node) != (head == node));
    let directions =
        others.map(|&(tail, head)| nodes[tail + head - node].centre - nodes[node].centre);
    let mut angles: Vec<f64> = directions.map(|to| to.y.atan2(to.x)).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let gaps = angles.windows(2).map(|pair| (pair[0], pair[1] - pair[0]));
    gaps.max_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap_or((TAU / 4.0, TAU))
}

/// For each weight, the place on its edge that is clear of nodes and weights and farthest from other edges.
fn place_weights(
    labels: &[(Font, String)],
    curves: &[Curve],
    nodes: &[Rect],
) -> Vec<Option<(Point, bool)>> {
    let samples: Vec<_> = curves.iter().map(Curve::samples).collect();
    let mut taken = nodes.to_vec();
    let place = |(own, ((font, text), curve)): (usize, (&(Font, String), &Curve))| {
        let half = font.patch(Point::default(), text).half;
        let places = if curve.0[0] == curve.0[3] {
            // A loop's weight stands beside its tip.
            let beside = |t: f64| {
                let outwards = (curve.point(t) - curve.0[0]).unit();
                curve.point(t) + at(outwards.x * (half.x + 4.0), outwards.y * (half.y + 4.0))
            };
            [0.4, 0.6, 0.5].map(beside).to_vec()
        } else {
            // The middle comes last, so that it wins a tie.
            [0.78, 0.2, 0.71, 0.27, 0.64, 0.34, 0.57, 0.42, 0.5]
                .map(|t| curve.point(t))
                .to_vec()
        };
        let clearance = |rect: &Rect| {
            let others = samples
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != own);
            let points = others.flat_map(|(_, points)| points);
            points
                .map(|&centre| {
                    rect.gap(Rect {
                        centre,
                        half: at(0.0, 0.0),
                    })
                })
                .fold(4.0, f64::min)
        };
        let rects = places.into_iter().map(|centre| Rect { centre, half });
        let free = rects.filter(|rect| taken.iter().all(|other| other.gap(*rect) > 5.0));
        let best = free.max_by(|a, b| clearance(a).total_cmp(&clearance(b)))?;
        taken.push(best);
        Some((best.centre, clearance(&best) < -2.0))
    };
    labels.iter().zip(curves).enumerate().map(place).collect()
}
