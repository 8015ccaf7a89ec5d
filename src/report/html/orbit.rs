//! The picture of an orbit, each node less its own rate, with the transient and its bounds marked.
//!
//! With the rates taken out, the periodic regime is level, and the transient is where the curves
//! stop drifting. A long orbit is sampled: the engine jumps to each sample, so every point drawn is
//! a true state.

use std::cmp::Reverse;

use super::axis::Axis;
use super::chart::{COOL, Chart};
use super::geometry::{Point, Rect, at};
use super::markup::paragraph;
use super::svg::{Anchor, CRITICAL, Font, INK, Svg, colour};
use crate::report::wording::{value_within, within};
use crate::{Error, Number, Status, Value};

/// Up to this many steps are drawn one by one; a longer orbit gets about half as many samples.
const STEPS: usize = 240;
/// The most entries of states held at once, which a huge system meets with fewer samples.
const ENTRIES: usize = 8_000_000;
/// Of a big system, this many nodes are looked at to find the curves that move the most.
const CANDIDATES: usize = 1000;
const CURVES: usize = 12;
const WARM: [&str; 6] = [
    CRITICAL, "#e08a00", "#8c2d04", "#e8613c", "#b8860b", "#a63d2f",
];

/// The size of the plot, whose top left corner is the origin, and the height of a row of text.
const PLOT: Point = at(440.0, 240.0);
const ROW: f64 = 16.0;

type States = Result<Vec<Vec<Number>>, Error>;

/// An orbit to be drawn.
pub(crate) struct Orbit<'a> {
    /// The growth of each node for each step.
    pub(crate) rates: &'a [Number],
    pub(crate) name: &'a dyn Fn(usize) -> String,
    /// The nodes that stand out.
    pub(crate) marked: &'a [usize],
    /// The node that settles last, which is always drawn.
    pub(crate) last: Option<usize>,
    pub(crate) transient: &'a Value,
    pub(crate) period: &'a Value,
    /// The states at rising steps.
    pub(crate) states_at: &'a dyn Fn(&[Number]) -> States,
    /// What is plotted across, and what upwards.
    pub(crate) axes: [&'a str; 2],
    /// The words before the transient in its label.
    pub(crate) onset: &'a str,
    /// How the caption starts.
    pub(crate) caption: &'a str,
    /// Bounds on the transient, rising.
    pub(crate) bounds: Vec<Bound>,
}

pub(crate) struct Bound {
    pub(super) value: Number,
    pub(super) label: String,
    pub(super) status: Status,
}

/// One node's heights at the sampled steps.
struct Series {
    node: usize,
    marked: bool,
    heights: Vec<Number>,
}

impl Series {
    fn finite(&self) -> impl Iterator<Item = &Number> {
        self.heights.iter().filter(|height| height.is_finite())
    }
}

impl Orbit<'_> {
    /// The picture and its caption, or a sentence on why there is none.
    pub(crate) fn figure(&self) -> String {
        let period = value_within(self.period, 40);
        self.figure_until(&format!("the period is {period}"))
    }

    /// The same, where `regime` says what holds from the marked step on.
    pub(crate) fn figure_until(&self, regime: &str) -> String {
        self.draw(regime).unwrap_or_else(|cause| {
            paragraph("caveat", &format!("The orbit is not drawn: {cause}."))
        })
    }

    fn draw(&self, regime: &str) -> Result<String, String> {
        let (transient, period) = (self.transient.exact().zip(self.period.exact()))
            .filter(|(transient, period)| transient.is_finite() && period.is_finite())
            .ok_or("the transient or the period is not known exactly")?;
        let end = self.last_step(transient, period);
        let (steps, stride) = sample(transient, period, &end, self.rates.len());
        let series = self.series(&steps).map_err(|error| error.to_string())?;
        let finite = || series.iter().flat_map(Series::finite);
        let lasts = |series: &Series| series.heights[1..].iter().any(Number::is_finite);
        let (low, high) = finite()
            .min()
            .zip(finite().max())
            .filter(|_| series.iter().any(lasts))
            .ok_or("no entry is finite after the start")?;
        if low == high && transient.is_zero() && *period == Number::ONE {
            return Err("every node grows at its rate from the start".to_owned());
        }

        let mut chart = Chart::new(PLOT, [&Number::ZERO, &end], [low, high]);
        let settled = chart.across.place(transient);
        let shade = Rect::around(&[at(settled, 0.0), PLOT]);
        chart.svg.rectangle(shade, 0.0, "#f1f5f9", "");
        let offset = chart.draw_up(
            self.axes[1],
            false,
            ROW * (self.bounds.len() + 2) as f64 + 2.0,
        );
        chart.draw_across(self.axes[0], true);
        let Chart {
            mut svg,
            across,
            up,
            ..
        } = chart;
        // From the top row down, so that each label lies over the lines that pass it.
        for (row, bound) in self.bounds.iter().enumerate().rev() {
            let (y, colour) = (-ROW * (row + 2) as f64, colour(bound.status));
            let font = Font::new(11.0, colour);
            svg.group(&format!("bound {}", bound.status), &bound.label, |svg| {
                if bound.value <= end {
                    svg.line(
                        &[
                            at(across.place(&bound.value), y - 5.0),
                            at(across.place(&bound.value), PLOT.y),
                        ],
                        colour,
                        1.2,
                        true,
                    );
                    flag(svg, at(across.place(&bound.value), y), font, &bound.label);
                } else {
                    svg.tag(
                        at(PLOT.x, y),
                        font.anchored(Anchor::End),
                        &format!("{} →", bound.label),
                    );
                }
            });
        }
        let label = format!("{} {}", self.onset, within(transient, 16));
        svg.group("transient", &label, |svg| {
            svg.line(
                &[at(settled, -ROW - 5.0), at(settled, PLOT.y)],
                INK,
                1.2,
                false,
            );
            flag(
                svg,
                at(settled, -ROW),
                Font::new(12.0, INK).bold(true),
                &label,
            );
        });
        let columns: Vec<f64> = steps.iter().map(|step| across.place(step)).collect();
        self.draw_series(&mut svg, &series, &columns, &up);

        let mut caption = format!(
            "{} From {} on (shaded) {regime}.",
            self.caption,
            within(transient, 40),
        );
        if stride > Number::ONE {
            caption += &format!(
                " Exact states {} steps apart are joined by straight lines.",
                within(&stride, 12)
            );
        }
        if stride > Number::ONE && *period > Number::ONE {
            caption += " What happens within a period does not show.";
        }
        if series.len() < self.rates.len() {
            caption += &format!(
                " Drawn are {} of the {} nodes, chosen from those that move most.",
                series.len(),
                self.rates.len()
            );
        }
        if let Some(offset) = offset {
            caption += &format!(" Here c = {}.", within(&offset, 200));
        }
        Ok(svg.figure("orbit", &caption))
    }

    /// Far enough to see the orbit repeat, and to take in the bounds that are near.
    fn last_step(&self, transient: &Number, period: &Number) -> Number {
        let periods = period
            .times(&2.into())
            .min(transient.clone().max(32.into()));
        let end = transient.plus(&transient.over(&3.into()).ceil().max(periods).max(4.into()));
        let reach = end.times(&Number::fraction(3, 2));
        let beyond = self
            .bounds
            .iter()
            .map(|bound| bound.value.plus(&Number::ONE).floor());
        beyond.filter(|step| *step <= reach).fold(end, Number::max)
    }

    /// The curves to draw: that of the last node to settle, a few marked ones, and a spread of the rest.
    fn series(&self, steps: &[Number]) -> Result<Vec<Series>, Error> {
        let (states, nodes) = ((self.states_at)(steps)?, self.rates.len());
        let marked = &self.marked[..self.marked.len().min(3)];
        let is_kept = |node: usize| Some(node) == self.last || marked.contains(&node);
        let series = |node: usize| {
            // A node that reaches no cycle has no rate to take off.
            let rate = Some(&self.rates[node])
                .filter(|rate| rate.is_finite())
                .unwrap_or(&Number::ZERO);
            let heights = states
                .iter()
                .zip(steps)
                .map(|(state, step)| state[node].minus(&step.times(rate)));
            Series {
                node,
                marked: self.marked.contains(&node),
                heights: heights.collect(),
            }
        };
        let candidates =
            (0..nodes).filter(|&node| node % nodes.div_ceil(CANDIDATES) == 0 || is_kept(node));
        let (mut kept, mut rest): (Vec<_>, Vec<_>) = candidates
            .map(series)
            .partition(|series| is_kept(series.node));
        rest.sort_by_cached_key(|series| {
            let last_move = series
                .heights
                .iter()
                .rposition(|height| Some(height) != series.heights.last());
            let range = series
                .finite()
                .max()
                .zip(series.finite().min())
                .map(|(high, low)| high.minus(low));
            Reverse((last_move, range))
        });
        let room = CURVES - kept.len();
        let stride = (rest.len() / (2 * room)).max(1);
        kept.extend(rest.into_iter().step_by(stride).take(room));
        kept.sort_by_key(|series| series.node);
        Ok(kept)
    }

    /// Draws each curve, and its name at the height where it ends.
    fn draw_series(&self, svg: &mut Svg, series: &[Series], columns: &[f64], up: &Axis) {
        let (mut cool, mut warm) = (COOL.iter().cycle(), WARM.iter().cycle());
        let all_marked = series.iter().all(|series| series.marked);
        let mut ends = Vec::new();
        for series in series {
            let colour = if series.marked && !all_marked {
                warm.next()
            } else {
                cool.next()
            }
            .unwrap_or(&INK);
            let place =
                |(&x, height): (&f64, &Number)| height.is_finite().then(|| at(x, up.place(height)));
            let points: Vec<Option<Point>> =
                columns.iter().zip(&series.heights).map(place).collect();
            let Some(&last) = points.iter().flatten().last() else {
                continue;
            };
            let name = (self.name)(series.node);
            svg.group("curve", &name, |svg| {
                for run in points.split(Option::is_none).filter(|run| !run.is_empty()) {
                    let run: Vec<Point> = run.iter().flatten().copied().collect();
                    svg.line(&run, colour, 1.6, false);
                    // A single state between two infinite ones would not show as a line.
                    for &centre in run.iter().filter(|_| run.len() == 1 || points.len() <= 50) {
                        svg.rectangle(
                            Rect {
                                centre,
                                half: at(2.0, 2.0),
                            },
                            2.0,
                            colour,
                            "",
                        );
                    }
                }
            });
            ends.push((last.y, name, *colour));
        }
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut least = 0.0_f64;
        for (index, (y, name, colour)) in ends.iter().enumerate() {
            let place = y
                .max(least)
                .min(PLOT.y - 2.0 - ROW * (ends.len() - 1 - index) as f64);
            svg.group("name", name, |svg| {
                svg.line(
                    &[at(PLOT.x + 4.0, *y), at(PLOT.x + 15.0, place)],
                    colour,
                    0.7,
                    false,
                );
                svg.text(
                    at(PLOT.x + 18.0, place),
                    Font::new(12.0, colour).anchored(Anchor::Start),
                    name,
                );
            });
            least = place + ROW;
        }
    }
}

/// Rising steps up to `end` with the transient among them, and their distance. That is a multiple of
/// the period where it can be, since otherwise the oscillation would show as a false, slower one.
fn sample(
    transient: &Number,
    period: &Number,
    end: &Number,
    nodes: usize,
) -> (Vec<Number>, Number) {
    let most = (ENTRIES / nodes).clamp(8, STEPS);
    let mut stride = Number::ONE;
    if *end > most.into() {
        stride = end.over(&(most / 2).into()).ceil();
        if *period <= stride.times(&3.into()) {
            stride = stride.over(period).ceil().times(period);
        }
    }
    let first = transient.minus(&transient.over(&stride).floor().times(&stride));
    let start = (!first.is_zero()).then_some(Number::ZERO);
    let rest = std::iter::successors(Some(first), |step| Some(step.plus(&stride)));
    (
        start
            .into_iter()
            .chain(rest.take_while(|step| step <= end))
            .collect(),
        stride,
    )
}

/// The label of a vertical line, on the side that has more room.
fn flag(svg: &mut Svg, top: Point, font: Font, label: &str) {
    match top.x > PLOT.x / 2.0 {
        true => svg.tag(top - at(6.0, 0.0), font.anchored(Anchor::End), label),
        false => svg.tag(top + at(6.0, 0.0), font.anchored(Anchor::Start), label),
    }
}
