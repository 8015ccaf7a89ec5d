//! The frame of a chart: two axes over exact numbers, with a grid, ticks and titles.

use super::axis::Axis;
use super::geometry::{Point, at};
use super::svg::{Anchor, Font, GREY, GRID, INK, Svg};
use crate::Number;

/// Colours that tell curves or bars apart. Orange is kept for what is critical.
pub(crate) const COOL: [&str; 8] = [
    "#1d63b8", "#0b8a6b", "#7a4bb5", "#2a9fcf", "#6b8e1e", "#34495e", "#b0479a", "#7c8ad6",
];

/// A plot whose top left corner is the origin of its drawing.
pub(crate) struct Chart {
    pub(crate) svg: Svg,
    pub(crate) size: Point,
    pub(crate) across: Axis,
    pub(crate) up: Axis,
}

impl Chart {
    /// An empty plot over these finite ranges.
    pub(crate) fn new(size: Point, across: [&Number; 2], up: [&Number; 2]) -> Chart {
        Chart {
            svg: Svg::default(),
            size,
            across: Axis::new(across[0], across[1], (0.0, size.x)),
            up: Axis::new(up[0], up[1], (size.y - 10.0, 10.0)),
        }
    }

    /// Draws the axis along the bottom, with ticks only at integers if `whole`. Returns the c of
    /// the title, if the labels need one added; the caption should give it.
    pub(crate) fn draw_across(&mut self, title: &str, whole: bool) -> Option<Number> {
        let (
            svg,
            Point {
                x: right,
                y: bottom,
            },
        ) = (&mut self.svg, self.size);
        let ticks = self.across.ticks(7, whole);
        for &(x, ref label) in &ticks.marks {
            svg.line(&[at(x, bottom), at(x, bottom + 4.0)], GREY, 1.0, false);
            svg.tick_label(at(x, bottom + 14.0), Anchor::Middle, label);
        }
        svg.line(
            &[at(0.0, 0.0), at(0.0, bottom), self.size],
            GREY,
            1.0,
            false,
        );
        let title = title.to_owned() + ticks.offset.as_ref().map_or("", |_| " − c");
        svg.text(at(right / 2.0, bottom + 32.0), Font::new(12.0, INK), &title);
        ticks.offset
    }

    /// The same for the axis on the left and its grid, with the title `height` pixels above the plot.
    pub(crate) fn draw_up(&mut self, title: &str, whole: bool, height: f64) -> Option<Number> {
        let (svg, ticks) = (&mut self.svg, self.up.ticks(6, whole));
        for &(y, ref label) in &ticks.marks {
            svg.line(&[at(0.0, y), at(self.size.x, y)], GRID, 1.0, false);
            svg.tick_label(at(-6.0, y), Anchor::End, label);
        }
        let title = title.to_owned() + ticks.offset.as_ref().map_or("", |_| " − c");
        let font = Font::new(12.0, INK).anchored(Anchor::Start);
        svg.text(at(-30.0, -height), font, &title);
        ticks.offset
    }
}
