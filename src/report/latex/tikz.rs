//! A graph as a TikZ picture, laid out as on the page.

use std::io::{self, Write};

use super::math;
use crate::report::escape::{latex as escaped, shortened};
use crate::report::html::geometry::{Point, Rect};
use crate::report::html::graph::{Sketch, lines};
use crate::report::network::Network;

/// The points of TeX in a pixel of the page, and the most in the width of a picture: that of an `article`.
const POINTS: f64 = 0.75;
const WIDEST: f64 = 340.0;

const STYLES: &str = r"    vertex/.style={draw, rounded corners=\pgfkeysvalueof{/pgf/minimum height}/2, inner sep=1pt, align=center},
    arc/.style={->, draw=black!60, shorten >=1pt},
    weight/.style={fill=white, inner sep=1pt},
    marked/.style={draw=orange!80!black, very thick},
    marked vertex/.style={vertex, marked, fill=orange!15},
    marked arc/.style={arc, marked},
    marked weight/.style={weight, text=orange!60!black}]";

impl Network<'_> {
    /// Writes one `tikzpicture`, which needs the package `tikz` and none of its libraries.
    pub(crate) fn write_tikz(&self, out: &mut impl Write, title: &str) -> io::Result<()> {
        let sketch = self.sketch();
        let Sketch {
            excerpt, placed, ..
        } = &sketch;
        let outlines = placed
            .curves
            .iter()
            .map(|curve| Rect::around(&curve.samples()));
        let frame = outlines
            .chain(placed.nodes.clone())
            .reduce(Rect::union)
            .unwrap_or_default();
        // The weights of loops stand outside the frame.
        let scale = (WIDEST / (POINTS * (2.0 * frame.half.x + 80.0))).min(1.0);
        let size = POINTS * sketch.font.size;
        writeln!(out, "% {}: {}", shortened(title, 200), self.caption)?;
        writeln!(
            out,
            "\\begin{{tikzpicture}}[x={POINTS}pt, y=-{POINTS}pt, scale={scale:.2}, transform shape, >=stealth,\n    \
             font=\\{},\n{STYLES}",
            if size > 9.0 { "small" } else { "scriptsize" }
        )?;
        let at = |point: Point| format!("({:.0}, {:.0})", point.x, point.y);
        let style = |is_marked| if is_marked { "marked " } else { "" };
        for (place, node) in excerpt.nodes.iter().enumerate() {
            let Rect { centre, half } = placed.nodes[place];
            let name = lines(&sketch.names[place], sketch.font).into_iter();
            writeln!(
                out,
                "  \\node[minimum width={:.0}pt, minimum height={:.0}pt, {}vertex{}] (v{}) at {} {{{}}};",
                2.0 * POINTS * half.x,
                2.0 * POINTS * half.y,
                style(node.marked),
                if node.continues { ", dashed" } else { "" },
                node.index + 1,
                at(centre),
                Vec::from_iter(name.map(|(_, line)| escaped(&line))).join(r" \\ "),
            )?;
        }
        // Marked edges are drawn last, over the others, and the weights over all.
        for (&edge, curve) in excerpt.edges.iter().zip(&placed.curves).rev() {
            let (tail, head) = (self.edges[edge].0 + 1, self.edges[edge].1 + 1);
            let (style, first, second) = (style(self.marked[edge]), at(curve.0[1]), at(curve.0[2]));
            writeln!(
                out,
                "  \\draw[{style}arc] (v{tail}) .. controls {first} and {second} .. (v{head});"
            )?;
        }
        for (&edge, place) in excerpt.edges.iter().zip(&placed.weights) {
            let Some((place, _)) = place else { continue };
            let (weight, tokens) = (self.weight)(edge);
            let tokens = match tokens.as_count() {
                Some(0) => String::new(),
                Some(1) => r"\,{\bullet}".to_owned(),
                _ => format!(r"\,{{\bullet}}{{\times}}{tokens}"),
            };
            let (style, weight) = (style(self.marked[edge]), math(&weight, false));
            writeln!(
                out,
                "  \\node[{style}weight] at {} {{${weight}{tokens}$}};",
                at(*place)
            )?;
        }
        // What is left out is said in the picture, where it cannot be missed.
        let weights = placed.weights.iter().flatten().count();
        if excerpt.nodes.len() < self.nodes || weights < self.edges.len() {
            writeln!(
                out,
                "  \\node[below=6pt] at (current bounding box.south) \
                 {{Shown: {} of {} nodes, {} of {} edges, and the weights of {weights}.}};",
                excerpt.nodes.len(),
                self.nodes,
                excerpt.edges.len(),
                self.edges.len(),
            )?;
        }
        writeln!(out, "\\end{{tikzpicture}}")
    }
}
