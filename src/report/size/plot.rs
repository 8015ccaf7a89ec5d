//! The front as a staircase: the least cycle time for each cost.

use super::findings::SizeReport;
use super::words::cost;
use crate::Number;
use crate::report::declared::View;
use crate::report::html::chart::{COOL, Chart};
use crate::report::html::geometry::{Point, Rect, at};
use crate::report::html::svg::{Anchor, CRITICAL, Font, GREY, stroke};
use crate::report::wording::within;

const PLOT: Point = at(680.0, 300.0);
/// The most points that get a mark and a tooltip.
const MARKS: usize = 1000;

impl SizeReport<'_> {
    /// The front has a point.
    pub(super) fn plot(&self, view: &View) -> String {
        let (points, least) = (self.front.points(), self.front.least_rho());
        let (first, last) = (&points[0], &points[points.len() - 1]);
        // A single point is seen beside the graph as it is.
        let present = self
            .present_rho()
            .filter(|rho| rho.is_finite() && *rho > first.rho);
        let left = if present.is_some() {
            &Number::ZERO
        } else {
            &first.lower_bound
        };
        let (bottom, top) = (
            least.clone().min(Number::ZERO),
            present.as_ref().unwrap_or(&first.rho),
        );
        let margin = last.cost.minus(left).over(&40.into());
        let (from, to) = (left.minus(&margin), last.cost.plus(&margin));
        let mut chart = Chart::new(PLOT, [&from, &to], [&bottom, top]);
        let unit = view
            .notation
            .unit
            .map(|unit| format!(" ({unit})"))
            .unwrap_or_default();
        chart.draw_up(&format!("cycle time{unit}"), false, 12.0);
        let offset = chart.draw_across("cost", points.iter().all(|point| point.cost.is_integer()));
        let Chart {
            mut svg,
            across,
            up,
            ..
        } = chart;
        let place = |cost: &Number, rho: &Number| at(across.place(cost), up.place(rho));
        let mut caption =
            "The least cycle time found for each cost. Point at a mark for its choice.".to_owned();

        if *least > Number::ZERO {
            let (y, font) = (
                up.place(least),
                Font::new(11.0, CRITICAL).anchored(Anchor::Start),
            );
            svg.line(&[at(0.0, y), at(PLOT.x, y)], CRITICAL, 1.2, true);
            svg.text(
                at(6.0, y + 10.0),
                font,
                &format!("no choice is below {}", view.short().time(least)),
            );
        }
        let corners = Vec::from_iter(points.iter().map(|point| place(&point.cost, &point.rho)));
        let mut stairs = vec![corners[0]];
        for &corner in &corners[1..] {
            // Steps of less than half a pixel are left out.
            let before = stairs[stairs.len() - 1];
            if (corner.x - before.x).max(corner.y - before.y) >= 0.5 {
                stairs.extend([at(corner.x, before.y), corner]);
            }
        }
        svg.line(&stairs, COOL[0], 1.6, false);
        let radius = if points.len() > 60 { 1.8 } else { 4.0 };
        let dot = |centre| Rect {
            centre,
            half: at(radius, radius),
        };
        if let Some(rho) = &present {
            let centre = place(&Number::ZERO, rho);
            svg.rectangle(dot(centre), radius, GREY, "");
            svg.tag(
                centre + at(10.0, 0.0),
                Font::new(11.0, GREY).anchored(Anchor::Start),
                "as it is",
            );
        }
        let stride = points.len().div_ceil(MARKS);
        for (point, &centre) in points.iter().zip(&corners).rev().step_by(stride) {
            let choice = self.choice(&self.entries(point), 200);
            let tooltip = format!(
                "cost {}, cycle time {}: {choice}",
                cost(&point.cost),
                view.time(&point.rho)
            );
            svg.group("point", &tooltip, |svg| {
                let is_proven = point.lower_bound == point.cost;
                if !is_proven {
                    svg.line(
                        &[place(&point.lower_bound, &point.rho), centre],
                        GREY,
                        1.0,
                        true,
                    );
                }
                let fill = if is_proven { COOL[0] } else { "#fff" };
                svg.rectangle(dot(centre), radius, fill, &stroke(COOL[0], 1.2, false));
            });
        }
        if points.iter().any(|point| point.lower_bound < point.cost) {
            caption += " A hollow mark is not proven optimal; its dashes reach to the least that it can cost.";
        }
        caption.extend(offset.map(|offset| format!(" Here c = {}.", within(&offset, 200))));
        svg.figure("front", &caption)
    }
}
