//! A Gantt chart of the first rounds, and of the round in which the steady rhythm begins.
//!
//! Its rows are the machines of a flow shop, the actors of a dataflow graph, or else the arcs. So that
//! the bars stay wide enough for their names, the rounds are set in strips below each other.

use std::ops::Range;

use super::findings::TimingReport;
use crate::Number;
use crate::plural::counted;
use crate::report::declared::View;
use crate::report::escape::without_middle;
use crate::report::html::axis::Axis;
use crate::report::html::geometry::{Rect, at};
use crate::report::html::paragraph;
use crate::report::html::svg::{Anchor, CRITICAL, Font, GREY, GRID, INK, Svg, stroke};
use crate::report::network::marks;
use crate::report::wording::within;
use crate::timing::Schedule;

/// In pixels: the time axis, a row, and what a strip needs above and below its rows.
const WIDTH: f64 = 960.0;
const ROW: f64 = 24.0;
const MARGINS: f64 = 62.0;
/// The most rows, the most bars that share a row at one time, and the most strips from round 1 on.
const ROWS: usize = 24;
const LANES: usize = 3;
const STRIPS: usize = 3;
/// The most events of a graph that is drawn.
const EVENTS: usize = 200_000;
/// Neighbours alternate between two shades: first off the bottleneck, and then on it.
const SHADES: [[&str; 2]; 2] = [["#1d63b8", "#4f86c6"], [CRITICAL, "#d9692b"]];

/// A machine, an actor or an arc.
struct Row {
    name: String,
    tasks: Vec<Task>,
}

/// What a row does once in each round.
struct Task {
    /// The name of its job, if it has one.
    job: Option<String>,
    /// It starts or ends with this event, and lasts for these offsets from it.
    event: usize,
    offsets: Range<Number>,
    is_critical: bool,
}

/// One round of a task, in pixels.
struct Bar {
    span: Range<f64>,
    label: String,
    tooltip: String,
    is_critical: bool,
}

/// Consecutive rounds, each with the times of its events.
type Strip = Vec<(Number, Vec<Number>)>;

impl TimingReport<'_> {
    /// The chart and its caption, or a sentence on why there is none.
    pub(super) fn gantt(&self, schedule: &Schedule, view: &View) -> String {
        let absent =
            |cause: &str| paragraph("caveat", &format!("The Gantt chart is not drawn: {cause}."));
        if self.graph.event_count() > EVENTS {
            return absent("there are more than 200,000 events");
        }
        let (rows, left_out) = self.rows(schedule);
        let transient = schedule.transient().exact().cloned();
        let strips = strips(schedule, &rows, transient.as_ref());
        let extents = Vec::from_iter(strips.iter().map(|strip| extent(&rows, strip)));
        // The strips share a scale, so that their bars can be compared, unless that would leave one mostly empty.
        let lengths = extents
            .iter()
            .flatten()
            .map(|extent| extent.end.minus(&extent.start));
        let Some(length) = lengths.max().filter(|length| !length.is_zero()) else {
            return absent("nothing takes time");
        };
        let (mut svg, mut top, mut is_marked) = (Svg::default(), 0.0, false);
        for (strip, extent) in strips.iter().zip(extents) {
            let Some(extent) = extent else { continue };
            let own = extent.end.minus(&extent.start);
            let is_short = !own.is_zero() && own.plus(&own) < length;
            let window =
                extent.start.clone()..extent.start.plus(if is_short { &own } else { &length });
            let axis = Axis::new(&window.start, &window.end, (0.0, WIDTH));
            let bottom = top + ROW * rows.len() as f64;
            self.draw_frame(&mut svg, strip, &axis, &window, top..bottom, view);
            for (row, place) in rows.iter().zip(0..) {
                draw_row(
                    &mut svg,
                    row,
                    self.bars(row, strip, &axis, view),
                    top + ROW * f64::from(place),
                );
            }
            let steady = transient.as_ref().and_then(|transient| {
                let place = strip
                    .iter()
                    .position(|(round, _)| round == transient.max(&Number::ONE))?;
                Some((transient, self::extent(&rows, &strip[place..=place])?.start))
            });
            if let Some((transient, time)) = steady {
                let (x, text) = (
                    axis.place(&time),
                    format!("steady from {} {}", self.round(), within(transient, 14)),
                );
                let anchor = if x < WIDTH / 2.0 {
                    Anchor::Start
                } else {
                    Anchor::End
                };
                svg.line(&[at(x, top - 4.0), at(x, bottom)], INK, 2.0, true);
                svg.text(
                    at(x, top - 12.0),
                    Font::new(12.0, INK).anchored(anchor).bold(true),
                    &text,
                );
                is_marked = true;
            }
            top = bottom + MARGINS;
        }
        svg.figure("gantt", &self.gantt_caption(left_out, is_marked))
    }

    fn gantt_caption(&self, left_out: usize, is_marked: bool) -> String {
        let round = self.round();
        let bar = match (self.graph.flow_shop(), self.graph.actors()) {
            (Some(_), _) => "an operation, named after its job",
            (_, Some(_)) => "a firing, numbered by its iteration",
            _ => "the delay of an arc from the time of its cause, numbered by the round of that",
        };
        let mut caption = format!("Gantt chart. A bar is {bar}. The bottleneck is orange. ");
        caption += &match is_marked {
            true => format!("The transient ends at the dashed line, where that {round} begins."),
            false => format!("The {round} in which the transient ends is not known exactly."),
        };
        if left_out > 0 {
            caption += &format!(" It leaves out {}.", counted(left_out, "more row"));
        }
        caption
    }

    /// The rows that are drawn, and how many are not. Those of the bottleneck are the last to go.
    fn rows(&self, schedule: &Schedule) -> (Vec<Row>, usize) {
        let (graph, cycle) = (self.graph, schedule.bottleneck());
        let is_critical = marks(graph.event_count(), cycle.events.iter().copied());
        let duration = |event| graph.duration(event).unwrap_or(Number::ZERO);
        let task = |event: usize, job, offsets| Task {
            job,
            event,
            offsets,
            is_critical: is_critical[event],
        };
        if let Some(shop) = graph.flow_shop() {
            let machines = shop.machines().len();
            let row = |machine: usize| {
                let operations = shop.jobs().iter().zip((machine..).step_by(machines));
                let tasks = operations.map(|(job, event)| {
                    task(event, Some(job.clone()), Number::ZERO..duration(event))
                });
                Row {
                    name: shop.machines()[machine].clone(),
                    tasks: tasks.filter(|task| !task.offsets.is_empty()).collect(),
                }
            };
            return chosen(
                machines,
                cycle.events.iter().map(|event| event % machines),
                row,
            );
        }
        if let Some(actors) = graph.actors() {
            let row = |actor: usize| {
                let firing = |event| task(event, None, duration(event).negated()..Number::ZERO);
                Row {
                    name: actors[actor].name.clone(),
                    tasks: actors[actor].events.clone().map(firing).collect(),
                }
            };
            return chosen(
                actors.len(),
                cycle.events.iter().map(|&event| graph.actor_of(event)),
                row,
            );
        }
        let row = |index: usize| {
            let arc = graph.arc(index);
            let ends = [arc.from, arc.to].map(|event| without_middle(&self.event_label(event), 16));
            let offsets = arc.delay.clone().min(Number::ZERO)..arc.delay.max(Number::ZERO);
            let task = Task {
                is_critical: cycle.arcs.contains(&index),
                ..task(arc.from, None, offsets)
            };
            Row {
                name: ends.join(" → "),
                tasks: vec![task],
            }
        };
        chosen(graph.arc_count(), cycle.arcs.iter().copied(), row)
    }

    /// The bars of a row from left to right. Those too thin to be seen are joined to their neighbours.
    fn bars(&self, row: &Row, strip: &Strip, axis: &Axis, view: &View) -> Vec<Bar> {
        let mut bars: Vec<Bar> = Vec::new();
        for (round, times) in strip {
            let round = within(round, 14);
            for task in row
                .tasks
                .iter()
                .filter(|task| times[task.event].is_finite())
            {
                let [start, end] = [&task.offsets.start, &task.offsets.end]
                    .map(|offset| times[task.event].plus(offset));
                let span = axis.place(&start)..axis.place(&end);
                let is_joined = |last: &&mut Bar| {
                    let is_thin =
                        last.span.end - last.span.start < 5.0 && span.end - span.start < 5.0;
                    is_thin
                        && (last.span.start..last.span.end + 0.5).contains(&span.start)
                        && last.is_critical == task.is_critical
                };
                if let Some(last) = bars.last_mut().filter(is_joined) {
                    (last.span.end, last.tooltip) = (span.end.max(last.span.end), "several".into());
                    continue;
                }
                let subject = task
                    .job
                    .as_ref()
                    .map_or(row.name.clone(), |job| format!("{job} on {}", row.name));
                let tooltip = format!(
                    "{subject}, {} {round}: {} to {}",
                    self.round(),
                    view.time(&start),
                    view.time(&end)
                );
                let label = task.job.clone().unwrap_or_else(|| round.clone());
                bars.push(Bar {
                    span,
                    label,
                    tooltip,
                    is_critical: task.is_critical,
                });
            }
        }
        bars.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
        bars
    }

    /// The title of a strip, and its time axis with a grid.
    fn draw_frame(
        &self,
        svg: &mut Svg,
        strip: &Strip,
        axis: &Axis,
        window: &Range<Number>,
        heights: Range<f64>,
        view: &View,
    ) {
        let [first, last] = [0, strip.len() - 1].map(|place| within(&strip[place].0, 14));
        let title = match strip.len() {
            1 => format!("{} {first}", self.round()),
            _ => format!("{}s {first} to {last}", self.round()),
        };
        svg.text(
            at(-8.0, heights.start - 12.0),
            Font::new(12.0, GREY).anchored(Anchor::End),
            &title,
        );
        for time in ticks(window, view.notation.clock_fields > 0) {
            let x = axis.place(&time);
            svg.line(
                &[at(x, heights.start), at(x, heights.end + 4.0)],
                GRID,
                1.0,
                false,
            );
            let mut view = view.short();
            view.notation.is_decimal = true;
            svg.tick_label(at(x, heights.end + 14.0), Anchor::Middle, &view.time(&time));
        }
        svg.line(
            &[at(0.0, heights.end), at(WIDTH, heights.end)],
            GREY,
            1.0,
            false,
        );
    }
}

/// At most [`ROWS`] of `count` rows in their order, first of all the `critical` ones; and how many are left out.
fn chosen(
    count: usize,
    critical: impl Iterator<Item = usize>,
    row: impl Fn(usize) -> Row,
) -> (Vec<Row>, usize) {
    let mut kept = std::collections::BTreeSet::new();
    for index in critical.chain(0..count) {
        kept.insert(index);
        if kept.len() == ROWS {
            break;
        }
    }
    let left_out = count - kept.len();
    (kept.into_iter().map(row).collect(), left_out)
}

/// The first rounds, as far as one that repeats the steady rhythm. If that is too far, the last strip jumps there.
fn strips(schedule: &Schedule, rows: &[Row], transient: Option<&Number>) -> Vec<Strip> {
    let tasks = rows.iter().map(|row| row.tasks.len()).max().unwrap_or(1);
    let length = (20 / tasks.max(1)).clamp(1, 8);
    let most = if rows.len() > ROWS / 3 {
        STRIPS - 1
    } else {
        STRIPS
    };
    let steady = transient
        .and_then(Number::as_count)
        .map(|round| round.max(1))
        .filter(|&round| round <= (most * length) as u64);
    let count = steady.map_or(most - 1, |round| {
        (round as usize + 1).div_ceil(length).min(most)
    });
    let mut rounds = (0_u64..).map(Number::from).zip(schedule.times()).skip(1);
    let mut strips =
        Vec::from_iter((0..count).map(|_| Vec::from_iter(rounds.by_ref().take(length))));
    if let (None, Some(transient)) = (steady, transient) {
        let first = transient
            .minus(&(length / 2).into())
            .max((count * length + 1).into());
        let rounds = Vec::from_iter((0..length).map(|place| first.plus(&place.into())));
        strips.extend(
            schedule
                .times_at(&rounds)
                .ok()
                .map(|times| rounds.into_iter().zip(times).collect()),
        );
    }
    strips
}

/// From the first start to the last end; `None` if nothing happens.
fn extent(rows: &[Row], rounds: &[(Number, Vec<Number>)]) -> Option<Range<Number>> {
    let tasks = rows.iter().flat_map(|row| &row.tasks);
    let ends = tasks.flat_map(|task| {
        rounds
            .iter()
            .map(move |(_, times)| (&times[task.event], &task.offsets))
    });
    let ends = ends.filter(|(time, _)| time.is_finite());
    let spans = ends.map(|(time, offsets)| time.plus(&offsets.start)..time.plus(&offsets.end));
    spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end))
}

/// About ten round times in a window. On a clock, 15 and 30 are round, and 50 is not.
fn ticks(window: &Range<Number>, is_clock: bool) -> impl Iterator<Item = Number> {
    let least = window.end.minus(&window.start).over(&12.into());
    let is_clock = is_clock && least > Number::ONE;
    let (base, factors): (Number, &[i64]) = match is_clock {
        true => (60.into(), &[2, 5, 10, 15, 30, 60]),
        false => (10.into(), &[2, 5, 10]),
    };
    let mut power = Number::ONE;
    while power >= least {
        power = power.over(&base);
    }
    while power.times(&base) < least {
        power = power.times(&base);
    }
    let mut steps = factors.iter().map(|&factor| power.times(&factor.into()));
    let step = steps.find(|step| *step >= least).unwrap_or(least);
    let first = window
        .start
        .negated()
        .over(&step)
        .floor()
        .negated()
        .times(&step);
    std::iter::successors(Some(first), move |time| Some(time.plus(&step)))
        .take_while(|time| *time <= window.end)
}

/// Bars that overlap in time share the height of their row.
fn draw_row(svg: &mut Svg, row: &Row, bars: Vec<Bar>, top: f64) {
    let is_critical = row.tasks.iter().any(|task| task.is_critical);
    let font = Font::new(12.0, if is_critical { CRITICAL } else { INK }).anchored(Anchor::End);
    svg.text(
        at(-8.0, top + ROW / 2.0),
        font.bold(is_critical),
        &without_middle(&row.name, 36),
    );
    let mut ends = [f64::NEG_INFINITY; LANES];
    let lanes = Vec::from_iter(bars.iter().map(|bar| {
        let free = ends.iter().position(|&end| end <= bar.span.start + 0.01);
        let lane = free
            .or((0..LANES).min_by(|&a, &b| ends[a].total_cmp(&ends[b])))
            .unwrap_or(0);
        ends[lane] = bar.span.end;
        lane as f64
    }));
    let height = (ROW - 4.0)
        / lanes
            .iter()
            .fold(1.0, |count: f64, lane| count.max(lane + 1.0));
    for (place, (bar, lane)) in bars.iter().zip(lanes).enumerate() {
        let (y, width) = (
            top + 2.0 + lane * height,
            (bar.span.end - bar.span.start).max(1.5),
        );
        let shape = Rect::around(&[
            at(bar.span.start, y),
            at(bar.span.start + width, y + height),
        ]);
        let font = Font::new(if height < 12.0 { 9.0 } else { 11.0 }, "#fff");
        // Where `J12` does not fit, `12` may.
        let labels = [
            &bar.label,
            bar.label
                .trim_start_matches(|letter: char| !letter.is_ascii_digit()),
        ];
        let fits = |label: &&str| {
            !label.is_empty()
                && height >= 10.0
                && 2.0 * font.extent(shape.centre, label).half.x <= width
        };
        let outline = if width < 4.0 {
            String::new()
        } else {
            stroke("#fff", 0.6, false)
        };
        svg.group("bar", &bar.tooltip, |svg| {
            svg.rectangle(
                shape,
                1.0,
                SHADES[usize::from(bar.is_critical)][place % 2],
                &outline,
            );
            labels
                .into_iter()
                .find(fits)
                .into_iter()
                .for_each(|label| svg.text(shape.centre, font, label));
        });
    }
}
