//! The pictures of a timetable's page. Each has a few named rows, however large the network is.

use super::delays::LateLine;
use super::facts::PAGE_ROWS;
use super::findings::{TimetableReport, grouped, sum};
use super::names::short;
use crate::Number;
use crate::plural::counted;
use crate::report::declared::View;
use crate::report::html::chart::{COOL, Chart};
use crate::report::html::geometry::{Rect, at};
use crate::report::html::svg::{Anchor, CRITICAL, Font, GREY, GRID, INK, Svg};
use crate::report::wording::value_within;
use crate::timetable::{Harm, Late, Process};

/// The width of a plot, and the height of a row, in pixels.
const WIDTH: f64 = 560.0;
const ROW: f64 = 20.0;
/// The most rows of a circuit.
const CIRCUIT_ROWS: usize = 40;
/// The stretches of time for which a line gets a bar each.
const SLOTS: usize = 70;

/// Rows over an axis of time, each with a name on its left and a remark on its right.
struct Bars {
    chart: Chart,
    row_height: f64,
}

impl Bars {
    /// The axis runs from 0 to `end`.
    fn new(rows: usize, row_height: f64, end: &Number, title: &str, view: &View) -> Bars {
        let end = if end.is_zero() { &Number::ONE } else { end };
        let size = at(WIDTH, rows as f64 * row_height + 4.0);
        let mut chart = Chart::new(size, [&Number::ZERO, end], [&Number::ZERO, end]);
        let unit = view.notation.unit.map(|unit| format!(" ({unit})"));
        chart.draw_across(&(title.to_owned() + &unit.unwrap_or_default()), false);
        Bars { chart, row_height }
    }

    /// A thin line where each period ends, unless they are too many to tell apart.
    fn mark_periods(&mut self, period: &Number, end: &Number) {
        let Chart {
            svg, across, size, ..
        } = &mut self.chart;
        let count = end
            .over(period)
            .floor()
            .as_count()
            .filter(|&count| count <= 40);
        for index in 1..=count.unwrap_or(0) {
            let x = across.place(&period.times(&index.into()));
            svg.line(&[at(x, 0.0), at(x, size.y)], GRID, 1.5, false);
        }
    }

    /// `bars` are the left end, the right end, the share of the row's height and the colour of each.
    fn row(&mut self, row: usize, name: &str, remark: &str, bars: &[(f64, f64, f64, &str)]) {
        let (foot, room) = (
            (row + 1) as f64 * self.row_height - 2.0,
            self.row_height - 5.0,
        );
        let draw = |svg: &mut Svg| {
            let (middle, font) = (foot - 7.5, |colour| Font::new(12.0, colour));
            svg.text(at(-8.0, middle), font(INK).anchored(Anchor::End), name);
            svg.text(
                at(WIDTH + 10.0, middle),
                font(GREY).anchored(Anchor::Start),
                remark,
            );
            for &(left, right, share, colour) in bars {
                // Nothing is so small that it cannot be seen.
                let corner = at(right.max(left + 1.5), foot - (share * room).max(1.5));
                svg.rectangle(Rect::around(&[at(left, foot), corner]), 0.0, colour, "");
            }
        };
        self.chart
            .svg
            .group("row", &format!("{name}: {remark}"), draw);
    }
}

impl TimetableReport {
    /// The activities of the circuit one after the other in time, each as its minimum and its buffer.
    pub(super) fn circuit_picture(&self, circuit: &[&Process], view: &View) -> String {
        let line = |event: usize| self.events()[event].line.as_ref();
        let stays = |it: &Process| line(it.from).is_some() && line(it.from) == line(it.to);
        // A long circuit gets one row for each ride on a line, and a very long one a row for several.
        let mut legs = Vec::from_iter(
            circuit.chunk_by(|a, b| circuit.len() > PAGE_ROWS && stays(a) && stays(b)),
        );
        if legs.len() > CIRCUIT_ROWS {
            legs = circuit
                .chunks(circuit.len().div_ceil(CIRCUIT_ROWS))
                .collect();
        }
        let end = sum(circuit.iter().map(|process| &process.scheduled));
        let mut bars = Bars::new(
            legs.len(),
            ROW,
            &end,
            "scheduled time along the circuit",
            view,
        );
        bars.mark_periods(self.period(), &end);
        let mut start = Number::ZERO;
        for (row, leg) in legs.into_iter().enumerate() {
            let minimum = sum(leg.iter().map(|process| &process.minimum));
            let scheduled = sum(leg.iter().map(|process| &process.scheduled));
            let (from, to) = (leg[0].from, leg[leg.len() - 1].to);
            let name = short(&self.whereabouts(from, to).unwrap_or(self.ends(from, to)));
            let kind = match leg {
                [process] => self.type_of(process),
                _ => counted(leg.len(), "activity") + ",",
            };
            let (buffer, next) = (scheduled.minus(&minimum), start.plus(&scheduled));
            let [left, ready, right] =
                [&start, &start.plus(&minimum), &next].map(|it| bars.chart.across.place(it));
            let mut remark = format!("{kind} {}", view.short().time(&minimum));
            let mut parts = vec![(left, ready, 1.0, CRITICAL)];
            if !buffer.is_zero() {
                remark += &format!(" + {} buffer", view.short().time(&buffer));
                parts.push((ready, right, 1.0, COOL[1]));
            }
            bars.row(row, &name, remark.trim_start(), &parts);
            start = next;
        }
        let caption = "The critical circuit, from top to bottom and then round again. Orange is the minimum time and green the buffer. To gain stability, shorten an orange bar or break the circuit.";
        bars.chart.svg.figure("circuit", caption)
    }

    /// For each of the lines that are most late, its largest delay in each stretch of time.
    pub(super) fn delay_picture(
        &self,
        all: &[&Late],
        mut lines: Vec<LateLine<'_>>,
        view: &View,
    ) -> String {
        // The lines on which the delay starts come first, however little they suffer.
        let is_first =
            |late: &&Late| late.period == 0 && self.late.iter().any(|it| it.0 == late.event);
        lines.sort_by_cached_key(|line| !line.late.iter().any(is_first));
        let (shown, rest) = lines.split_at(lines.len().min(PAGE_ROWS));
        let others = (!rest.is_empty()).then(|| LateLine {
            name: format!("{} more", rest.len()),
            total: sum(rest.iter().map(|line| &line.total)),
            late: rest
                .iter()
                .flat_map(|line| line.late.iter().copied())
                .collect(),
        });
        let rows = Vec::from_iter(shown.iter().chain(&others));
        let periods = all.iter().map(|late| late.period + 1).max().unwrap_or(1);
        let end = self.period().times(&periods.into());
        let largest = all
            .iter()
            .map(|late| &late.delay)
            .max()
            .unwrap_or(&Number::ONE);
        let height = (240.0 / rows.len() as f64).clamp(1.3 * ROW, 3.0 * ROW);
        let mut bars = Bars::new(
            rows.len(),
            height,
            &end,
            "scheduled time, from the start of period 0",
            view,
        );
        bars.mark_periods(self.period(), &end);
        let width = WIDTH / SLOTS as f64;
        for (row, line) in rows.into_iter().enumerate() {
            let slot = |late: &&&Late| (bars.chart.across.place(&self.due(late)) / width) as usize;
            let colour = if row < shown.len() { COOL[0] } else { GREY };
            let bar = |(slot, late): (usize, Vec<&&Late>)| {
                let delay = late.iter().map(|late| &late.delay).max()?;
                let left = slot as f64 * width;
                Some((
                    left,
                    left + width - 1.0,
                    delay.over(largest).approximate(),
                    colour,
                ))
            };
            let parts = Vec::from_iter(grouped(&line.late, slot).into_iter().filter_map(bar));
            let remark = format!(
                "{} in all, {}",
                view.short().time(&line.total),
                counted(line.late.len(), "late event")
            );
            bars.row(row, &line.name, &remark, &parts);
        }
        let caption = format!(
            "The delay over time, by line. A bar is the largest delay at that time, and the tallest is {}. Each grey line ends a period.",
            view.time(largest)
        );
        bars.chart.svg.figure("delays", &caption)
    }

    /// The total delay that each of these events causes.
    pub(super) fn ranking_picture(
        &self,
        ranking: &[(usize, &Harm)],
        delay: &str,
        view: &View,
    ) -> String {
        let total = |harm: &Harm| {
            let least = harm.total_delay.bounds().map(|bounds| bounds.0.clone());
            least.filter(Number::is_finite)
        };
        let end = ranking.iter().filter_map(|(_, harm)| total(harm)).max();
        let mut bars = Bars::new(
            ranking.len(),
            ROW,
            &end.unwrap_or(Number::ZERO),
            "total delay",
            view,
        );
        for (row, &(event, harm)) in ranking.iter().enumerate() {
            let (bar, remark) = match total(harm) {
                None => ((0.0, WIDTH, 1.0, CRITICAL), "never dies out".into()),
                Some(total) => (
                    (0.0, bars.chart.across.place(&total), 1.0, COOL[0]),
                    format!(
                        "{}, {}, {}",
                        view.short().time_value(&harm.total_delay),
                        counted(value_within(&harm.late_events, 14), "late event"),
                        counted(value_within(&harm.periods, 14), "period")
                    ),
                ),
            };
            bars.row(row, &self.event_phrase(event), &remark, &[bar]);
        }
        let caption = format!("The events that do the most harm if they alone are {delay} late.");
        bars.chart.svg.figure("ranking", &caption)
    }
}
