//! The picture of the graph, with its critical part marked.
//!
//! An edge is straight unless that would hide it: two opposite edges bend apart, an edge bends round
//! a node in its way, and a loop points into the widest gap between its node's other edges.

use std::f64::consts::TAU;

use super::excerpt::{Edge, Excerpt};
use super::layout::{self, Point};
use super::svg::{CRITICAL, CRITICAL_FILL, Font, GREY, INK, Svg, WIDTH, at};
use crate::report::Findings;
use crate::report::escape::shortened;
use crate::report::wording::{node_name, within};

const TALLEST: f64 = 440.0;
/// Up to this many edges all weights are written; beyond, the critical ones if there is room.
const WEIGHTED: usize = 36;

/// A node's outline: a circle, stretched sideways if its name needs that.
struct Shape {
    centre: Point,
    radius: f64,
    stretch: f64,
}

impl Shape {
    fn distance(&self, point: Point) -> f64 {
        let offset = point - self.centre;
        at((offset.x.abs() - self.stretch).max(0.0), offset.y).length() - self.radius
    }
}

/// A cubic Bézier curve from the centre of one node to that of another.
struct Curve([Point; 4]);

impl Curve {
    fn point(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// The parameter between `inside` and the middle at which the curve is `gap` clear of `shape`.
    fn leaving(&self, shape: &Shape, gap: f64, mut inside: f64) -> f64 {
        let mut outside = 0.5;
        for _ in 0..12 {
            let t = (inside + outside) / 2.0;
            *if shape.distance(self.point(t)) < gap {
                &mut inside
            } else {
                &mut outside
            } = t;
        }
        outside
    }

    /// Path data for the piece between two parameters, which is a cubic curve again.
    fn piece(&self, from: f64, to: f64) -> String {
        let [a, b, c, d] = self.0;
        let third = |t: f64| {
            ((b - a) * (1.0 - t).powi(2) + (c - b) * (2.0 * t * (1.0 - t)) + (d - c) * (t * t))
                * (to - from)
        };
        let (start, end) = (self.point(from), self.point(to));
        format!("M{start}C{} {} {end}", start + third(from), end - third(to))
    }
}

pub(super) fn figure(findings: &Findings<'_>) -> String {
    let excerpt = Excerpt::of(findings);
    let roomy = excerpt.nodes.len() <= 14;
    let font = Font {
        size: if roomy { 14.0 } else { 9.0 },
        ..Font::PLAIN
    };
    let name = |index| {
        shortened(
            &node_name(findings.instance, index),
            if roomy { 14 } else { 9 },
        )
    };
    let names: Vec<String> = excerpt.nodes.iter().map(|node| name(node.index)).collect();
    let (shapes, height) = arrange(&excerpt, &names, font);

    let mut svg = Svg::default();
    let curves: Vec<Curve> = excerpt
        .edges
        .iter()
        .map(|edge| route(edge, &excerpt.edges, &shapes))
        .collect();
    for (edge, curve) in excerpt.edges.iter().zip(&curves) {
        let [tail, head] = [edge.ends.0, edge.ends.1]
            .map(|end| node_name(findings.instance, excerpt.nodes[end].index));
        let tooltip = format!(
            "{tail} → {head}: {}",
            within(&findings.weight(edge.index), 60)
        );
        let (class, colour, width) = if edge.critical {
            ("edge critical", CRITICAL, 2.2)
        } else {
            ("edge", GREY, if roomy { 1.1 } else { 0.8 })
        };
        let arrow = 0.45 * font.size + 1.6 * width + 1.0;
        let [tip, back] = [1.0, arrow].map(|gap| curve.leaving(&shapes[edge.ends.1], gap, 1.0));
        svg.group(class, &tooltip, |svg| {
            svg.path(
                curve.piece(curve.leaving(&shapes[edge.ends.0], 0.0, 0.0), back),
                colour,
                width,
                false,
            );
            svg.arrowhead(
                curve.point(tip),
                (curve.point(tip) - curve.point(back)).unit(),
                arrow,
                colour,
            );
        });
    }
    let weighted = write_weights(&mut svg, findings, &excerpt, &curves, &shapes, font);
    for ((node, shape), name) in excerpt.nodes.iter().zip(&shapes).zip(&names) {
        let (class, fill, outline) = if node.critical {
            ("node critical", CRITICAL_FILL, CRITICAL)
        } else {
            ("node", "#fff", INK)
        };
        let half = at(shape.radius + shape.stretch, shape.radius);
        svg.group(class, &node_name(findings.instance, node.index), |svg| {
            let dashes = if node.continues {
                " stroke-dasharray=\"3 2\""
            } else {
                ""
            };
            svg.raw(format_args!(
                "<g stroke-width=\"{}\"{dashes}>",
                if node.critical { 2 } else { 1 }
            ));
            svg.rectangle(
                shape.centre - half,
                shape.centre + half,
                shape.radius,
                fill,
                outline,
            );
            svg.raw(format_args!("</g>"));
            svg.text(shape.centre, font, name);
        });
    }
    svg.figure("graph", height, &caption(findings, &excerpt, weighted))
}

/// The nodes' shapes, spread over the page and clear of each other, and the page's height.
fn arrange(excerpt: &Excerpt, names: &[String], font: Font) -> (Vec<Shape>, f64) {
    let radius = 1.1 * font.size;
    let stretch = |name: &String| (font.width(name) / 2.0 + 0.35 * font.size - radius).max(0.0);
    let ends: Vec<_> = excerpt.edges.iter().map(|edge| edge.ends).collect();
    let points = layout::place(names.len(), &ends);
    let corner = |pick: fn(f64, f64) -> f64| {
        points
            .iter()
            .fold(points[0], |a, b| at(pick(a.x, b.x), pick(a.y, b.y)))
    };
    let (low, high) = (corner(f64::min), corner(f64::max));
    let size = high - low;
    let loops = ends.iter().any(|(tail, head)| tail == head);
    let widest = names.iter().map(stretch).fold(0.0, f64::max);
    // Room for a loop and its weight. The loop of a stretched node reaches farther.
    let margin = if loops {
        4.4 * radius + 0.6 * widest
    } else {
        2.0 * radius
    };
    let side = margin + widest + if loops { radius } else { 0.0 };
    let (across, down) = (
        ((WIDTH - 2.0 * side) / size.x).min(240.0),
        (TALLEST - 2.0 * margin) / size.y,
    );
    let scale = at(across.min(1.4 * down), down.min(across));
    let height = size.y * scale.y + 2.0 * margin;
    let place = |point: Point| {
        let offset = point - (low + high) * 0.5;
        at(
            WIDTH / 2.0 + offset.x * scale.x,
            height / 2.0 + offset.y * scale.y,
        )
    };
    let mut shapes: Vec<Shape> = points
        .iter()
        .zip(names)
        .map(|(&point, name)| Shape {
            centre: place(point),
            radius,
            stretch: stretch(name),
        })
        .collect();
    for _ in 0..40 {
        for (a, b) in (0..shapes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let offset = shapes[a].centre - shapes[b].centre;
            let apart = at(
                (offset.x.abs() - shapes[a].stretch - shapes[b].stretch).max(0.0),
                offset.y,
            )
            .length();
            let push = offset.unit() * ((3.4 * radius - apart).max(0.0) / 2.0);
            for (shape, push) in [(a, push), (b, push * -1.0)] {
                let Point { x, y } = shapes[shape].centre + push;
                let edge = shapes[shape].stretch + margin;
                shapes[shape].centre = at(
                    x.min(WIDTH - edge).max(edge),
                    y.min(height - margin).max(margin),
                );
            }
        }
    }
    (shapes, height)
}

fn route(edge: &Edge, edges: &[Edge], shapes: &[Shape]) -> Curve {
    let (tail, head) = edge.ends;
    let (from, to) = (shapes[tail].centre, shapes[head].centre);
    if tail == head {
        let angle = widest_gap(tail, edges, shapes);
        let reach = 4.4 * shapes[tail].radius + 1.6 * shapes[tail].stretch * angle.cos().abs();
        let handle = |turn: f64| from + Point::towards(angle + turn) * reach;
        return Curve([from, handle(-0.62), handle(0.62), from]);
    }
    let along = to - from;
    let bent = |bend: f64| {
        let aside = along.normal() * bend;
        Curve([
            from,
            from + along * (1.0 / 3.0) + aside,
            to - along * (1.0 / 3.0) + aside,
            to,
        ])
    };
    let is_clear = |curve: &Curve| {
        let mut others = shapes
            .iter()
            .enumerate()
            .filter(|&(node, _)| node != tail && node != head);
        others.all(|(_, shape)| {
            (1..20).all(|step| shape.distance(curve.point(f64::from(step) / 20.0)) > 4.0)
        })
    };
    let paired = edges.iter().any(|other| other.ends == (head, tail));
    let bends: &[f64] = if paired {
        &[0.11, 0.2, 0.3]
    } else {
        &[0.0, 0.1, -0.1, 0.2, -0.2, 0.3, -0.3]
    };
    bends
        .iter()
        .map(|&bend| bent(bend))
        .find(is_clear)
        .unwrap_or_else(|| bent(bends[0]))
}

/// The direction that is farthest from all other edges at `node`; upwards if there is none.
fn widest_gap(node: usize, edges: &[Edge], shapes: &[Shape]) -> f64 {
    let others = edges
        .iter()
        .filter(|edge| (edge.ends.0 == node) != (edge.ends.1 == node));
    let angle = |edge: &Edge| {
        (shapes[edge.ends.0 + edge.ends.1 - node].centre - shapes[node].centre).angle()
    };
    let mut angles: Vec<f64> = others.map(angle).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let widest = angles
        .windows(2)
        .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(-TAU / 4.0, |gap| (gap[0] + gap[1]) / 2.0)
}

/// Writes each weight where its edge is farthest from other edges, weights and nodes. Returns
/// whether all were written.
fn write_weights(
    svg: &mut Svg,
    findings: &Findings<'_>,
    excerpt: &Excerpt,
    curves: &[Curve],
    shapes: &[Shape],
    font: Font,
) -> bool {
    let mut taken: Vec<Point> = Vec::new();
    for (own, (edge, curve)) in excerpt.edges.iter().zip(curves).enumerate().rev() {
        let font = Font {
            size: 0.6 * font.size + 3.6,
            colour: if edge.critical { CRITICAL } else { INK },
            bold: edge.critical,
            ..font
        };
        let text = within(&findings.weight(edge.index), 9).replace('-', "−");
        let half = font.width(&text) / 2.0;
        let is_loop = edge.ends.0 == edge.ends.1;
        let has_room =
            is_loop || (curve.0[3] - curve.0[0]).length() > 2.0 * half + 4.0 * shapes[0].radius;
        if excerpt.edges.len() > WEIGHTED && !(edge.critical && has_room) {
            continue;
        }
        let place = if is_loop {
            let outwards = (curve.point(0.5) - curve.0[0]).unit();
            let beside = curve.point(0.5) + at(outwards.x * (half + 4.0), outwards.y * font.size);
            at(beside.x.clamp(half, WIDTH - half), beside.y)
        } else {
            let others = curves.iter().enumerate().filter(|&(other, _)| other != own);
            let lines: Vec<Point> = others
                .flat_map(|(_, other)| (2..39).map(|step| other.point(f64::from(step) / 40.0)))
                .collect();
            let clearance = |point: Point| {
                let apart = |other: Point, size: f64| {
                    ((point.x - other.x).abs() - size * half)
                        .max((point.y - other.y).abs() - size * font.size / 2.0)
                };
                let lines = lines.iter().map(|&other| apart(other, 1.0));
                let weights = taken.iter().map(|&other| apart(other, 2.0) - 4.0);
                lines
                    .chain(weights)
                    .chain(
                        shapes
                            .iter()
                            .map(|shape| shape.distance(point) - half - 4.0),
                    )
                    .fold(6.0, f64::min)
            };
            // The middle comes last, so that it wins a tie.
            let places = [0.7, 0.22, 0.64, 0.29, 0.57, 0.36, 0.43, 0.5].map(|t| curve.point(t));
            places
                .into_iter()
                .max_by(|&a, &b| clearance(a).total_cmp(&clearance(b)))
                .unwrap_or_default()
        };
        svg.tag(place, font, &text);
        taken.push(place);
    }
    taken.len() == curves.len()
}

fn caption(findings: &Findings<'_>, excerpt: &Excerpt, weighted: bool) -> String {
    let (shown, nodes) = (excerpt.nodes.len(), findings.instance.node_count());
    let critical = excerpt.nodes.iter().filter(|node| node.critical).count();
    let mut text = match excerpt.critical_nodes {
        _ if shown == nodes => "The graph.".to_owned(),
        0 => format!("{shown} of the {nodes} nodes, around the first."),
        all => format!(
            "{shown} of the {nodes} nodes ({critical} of the {all} critical ones), around the critical part that sets the rate."
        ),
    };
    if critical > 0 {
        text += if findings.analysis.is_irreducible() {
            " Critical nodes and edges are orange and bold."
        } else {
            " What is critical within its own component is orange and bold."
        };
    }
    if excerpt.nodes.iter().any(|node| node.continues) {
        text += " A dashed node has neighbours that are not shown.";
    }
    if excerpt.edges.len() < excerpt.edges_between {
        let best = if findings.is_min_plus() {
            "lightest"
        } else {
            "heaviest"
        };
        text += &format!(
            " Of the {} edges between these nodes {} are drawn: critical ones first, then each node's {best}.",
            excerpt.edges_between,
            excerpt.edges.len()
        );
    }
    if !weighted {
        text += " Point at an edge for its weight.";
    }
    text
}
