//! The picture of x_i(n) − n·rho against n, with the transient and its bounds marked.
//!
//! With the rate taken out, the periodic regime is level, and the transient is where the curves
//! stop drifting.

use std::collections::BTreeMap;

use super::axis::Axis;
use super::layout::Point;
use super::samples::{Curve, curves, last_step, sample};
use super::svg::{CRITICAL, Font, GREY, GRID, INK, Svg, WIDTH, at, colour};
use crate::report::escape::shortened;
use crate::report::findings::{Findings, Part};
use crate::report::selection::bounds_transient;
use crate::report::wording::{node_name, value_within, within};
use crate::{Number, Quantity, Status, Verdict};

/// Up to this many curves get a colour and a name each.
const NAMED: usize = 8;
const MARKS: usize = 4;

const FREE: [&str; NAMED] = [
    "#1d63b8", "#0b8a6b", "#7a4bb5", "#2a9fcf", "#6b8e1e", "#34495e", "#b0479a", "#7c8ad6",
];
const WARM: [&str; NAMED] = [
    CRITICAL, "#e08a00", "#8c2d04", "#e8613c", "#b8860b", "#a63d2f", "#f0a04b", "#6e3b12",
];
const PLOT_HEIGHT: f64 = 240.0;
const ROW: f64 = 15.0;

/// The bounds on the transient that have one value.
struct Mark {
    value: Number,
    label: String,
    status: Status,
}

/// The figure, or why there is none.
pub(super) fn figure(findings: &Findings<'_>, part: &Part<'_>) -> Result<String, String> {
    let exact = |quantity| {
        part.value(quantity)
            .exact()
            .filter(|number| number.is_finite())
            .cloned()
    };
    let (Some(transient), Some(period)) = (exact(Quantity::Transient), exact(Quantity::Period))
    else {
        return Err("the transient or the period is not known exactly".to_owned());
    };
    let marks = marks(findings, part);
    let end = last_step(
        &transient,
        &period,
        marks.iter().map(|mark| mark.value.clone()),
    );
    let (steps, stride) = sample(&transient, &period, &end, part.nodes().len());
    let curves = curves(findings, part, &steps)?;
    let finite = || {
        curves
            .iter()
            .flat_map(|curve| &curve.heights)
            .filter(|height| height.is_finite())
    };
    let (Some(low), Some(high)) = (finite().min(), finite().max()) else {
        return Err("no entry of x is finite".to_owned());
    };

    let named = curves.len() <= NAMED;
    let name = |curve: &Curve| shortened(&node_name(findings.instance, curve.node), 12);
    let names = curves
        .iter()
        .filter(|_| named)
        .map(|curve| Font::PLAIN.width(&name(curve)));
    let top = ROW * marks.len() as f64 + 26.0;
    let bottom = top + PLOT_HEIGHT;
    let up = Axis::new(low, high, (bottom - 10.0, top + 10.0));
    let ticks = up.ticks(6, false);
    let left = ticks
        .marks
        .iter()
        .map(|(_, label)| Font::PLAIN.width(label))
        .fold(0.0, f64::max)
        + 30.0;
    let right = WIDTH - 22.0 - names.fold(0.0, f64::max);
    let along = Axis::new(&Number::ZERO, &end, (left, right));

    let mut svg = Svg::default();
    let settled = along.place(&transient);
    svg.rectangle(at(settled, top), at(right, bottom), 0.0, "#f1f5f9", "none");
    let small = Font {
        size: 11.0,
        colour: GREY,
        ..Font::PLAIN
    };
    for (y, label) in &ticks.marks {
        svg.line(at(left, *y), at(right, *y), GRID, 1.0);
        svg.text(
            at(left - 6.0, *y),
            Font {
                anchor: "end",
                ..small
            },
            label,
        );
    }
    for (x, label) in along.ticks(7, true).marks {
        svg.line(at(x, bottom), at(x, bottom + 4.0), GREY, 1.0);
        svg.text(at(x, bottom + 13.0), small, &label);
    }
    svg.path(
        format_args!("M{}V{bottom}H{right:.1}", at(left, top)),
        GREY,
        1.0,
        false,
    );
    svg.text(
        at((left + right) / 2.0, bottom + 30.0),
        Font::PLAIN,
        "step n",
    );
    let offset = ticks.offset.as_ref().map_or("", |_| " − c");
    svg.raw(format_args!(
        "<g transform=\"translate(10 {:.1}) rotate(-90)\">",
        (top + bottom) / 2.0
    ));
    svg.text(
        Point::default(),
        Font::PLAIN,
        &format!("xᵢ(n) − n·ϱ{offset}"),
    );
    svg.raw(format_args!("</g>\n"));

    // From the top row down, so that each label lies over the lines that pass it.
    for (row, mark) in marks.iter().enumerate().rev() {
        let (y, font) = (
            top - 12.0 - ROW * (row + 1) as f64,
            Font {
                size: 11.0,
                colour: colour(mark.status),
                ..Font::PLAIN
            },
        );
        svg.group(
            &format!("bound {}", mark.status),
            &mark.label,
            |svg| match mark.value <= end {
                true => flag(
                    svg,
                    at(along.place(&mark.value), y),
                    bottom,
                    font,
                    &mark.label,
                    true,
                ),
                false => svg.text(
                    at(WIDTH - 2.0, y),
                    Font {
                        anchor: "end",
                        ..font
                    },
                    &format!("{} →", mark.label),
                ),
            },
        );
    }
    let label = format!("transient {}", within(&transient, 16));
    svg.group("transient", &label, |svg| {
        flag(
            svg,
            at(settled, top - 12.0),
            bottom,
            Font {
                bold: true,
                ..Font::PLAIN
            },
            &label,
            false,
        )
    });

    let columns: Vec<f64> = steps.iter().map(|step| along.place(step)).collect();
    let any_free = curves.iter().any(|curve| !curve.critical);
    let mut ends = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let kin = curves[..index]
            .iter()
            .filter(|other| other.critical == curve.critical)
            .count();
        let colour = (if curve.critical && (any_free || !named) {
            WARM
        } else {
            FREE
        })[if named { kin } else { 0 }];
        let place =
            |(&x, height): (&f64, &Number)| height.is_finite().then(|| at(x, up.place(height)));
        let points: Vec<Option<Point>> = columns.iter().zip(&curve.heights).map(place).collect();
        svg.group("curve", &node_name(findings.instance, curve.node), |svg| {
            trace(svg, &points, colour, named)
        });
        ends.extend(
            points
                .iter()
                .flatten()
                .last()
                .filter(|_| named)
                .map(|last| (last.y, name(curve), colour)),
        );
    }
    name_curves(&mut svg, ends, right, bottom);

    let mut caption = format!(
        "The orbit, less the rate. From step {} on (shaded) it repeats with period {}.",
        within(&transient, 40),
        within(&period, 40)
    );
    if stride > Number::ONE {
        caption += &format!(
            " Exact states {} steps apart are joined by straight lines.",
            within(&stride, 12)
        );
    }
    if stride > Number::ONE && period > Number::ONE {
        caption += " What happens within a period does not show.";
    }
    if curves.len() < part.nodes().len() {
        caption += &format!(
            " Drawn are {} of the {} nodes: some critical ones, and others that move far.",
            curves.len(),
            part.nodes().len()
        );
    }
    if !named {
        caption += " Critical nodes are orange.";
    }
    if let Some(offset) = ticks.offset {
        caption += &format!(" Here c = {}.", within(&offset, 200));
    }
    Ok(svg.figure("orbit", bottom + 40.0, &caption))
}

/// The least few values among the featured bounds on the transient, and all that were asked for.
fn marks(findings: &Findings<'_>, part: &Part<'_>) -> Vec<Mark> {
    let selection = findings.selection;
    let verdicts = part.verdicts();
    let mut groups: BTreeMap<&Number, Vec<_>> = BTreeMap::new();
    for (index, (claim, verdict)) in part.claims().zip(verdicts.iter()).enumerate() {
        // A bound that is known only as an interval is marked at its lower end.
        let value = verdict
            .rhs
            .bounds()
            .map(|(least, _)| least)
            .filter(|least| least.is_finite() && least.sign().is_ge());
        if let Some(value) = value.filter(|_| bounds_transient(claim) && selection.features(index))
        {
            groups
                .entry(value)
                .or_default()
                .push((selection.asked[index], claim.id(), verdict));
        }
    }
    let mut marks = Vec::new();
    for (rank, (value, mut claims)) in groups.into_iter().enumerate() {
        claims.sort_by_key(|&(asked, id, _)| (!asked, id.len() > 16));
        let (
            asked,
            id,
            &Verdict {
                ref rhs, status, ..
            },
        ) = claims[0];
        // Only those that the label is true of are counted in it.
        claims.retain(|(_, _, other)| other.rhs == *rhs && other.status == status);
        let others = if claims.len() > 1 {
            format!(" and {} more", claims.len() - 1)
        } else {
            String::new()
        };
        let label = format!(
            "{}{others}: {}, {status}",
            shortened(id, 28),
            value_within(rhs, 12)
        );
        marks.extend((asked || rank < MARKS).then(|| Mark {
            value: value.clone(),
            label,
            status,
        }));
    }
    marks
}

/// A vertical line from `top` down to `bottom`, labelled on the side that has more room.
fn flag(svg: &mut Svg, top: Point, bottom: f64, font: Font, label: &str, dashed: bool) {
    svg.path(
        format_args!("M{}V{bottom}", top - at(0.0, 5.0)),
        if dashed { font.colour } else { INK },
        1.2,
        dashed,
    );
    let (anchor, shift): (_, f64) = if top.x > WIDTH / 2.0 {
        ("end", -5.0)
    } else {
        ("start", 5.0)
    };
    let width = font.width(label).min(WIDTH / 2.0 - 8.0);
    let middle = top + at(shift + shift.signum() * width / 2.0, 0.0);
    let half = at(width / 2.0 + 2.0, font.size / 2.0);
    svg.rectangle(middle - half, middle + half, 0.0, "#fff", "none");
    svg.text(top + at(shift, 0.0), Font { anchor, ..font }, label);
}

/// A line through the finite points, with a dot where it would otherwise not show.
fn trace(svg: &mut Svg, points: &[Option<Point>], colour: &str, bold: bool) {
    for run in points.split(Option::is_none).filter(|run| !run.is_empty()) {
        let places: Vec<String> = run.iter().flatten().map(Point::to_string).collect();
        svg.path(
            format_args!("M{}", places.join(" ")),
            colour,
            if bold { 1.6 } else { 0.9 },
            false,
        );
        if run.len() == 1 || (bold && points.len() <= 50) {
            run.iter()
                .flatten()
                .for_each(|&point| svg.dot(point, 2.0, colour));
        }
    }
}

/// Writes each name at the height where its curve ends, moved apart where they would overlap.
fn name_curves(svg: &mut Svg, mut ends: Vec<(f64, String, &'static str)>, right: f64, bottom: f64) {
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut least = 0.0_f64;
    for (index, (y, name, colour)) in ends.iter().enumerate() {
        let place = y
            .max(least)
            .min(bottom - 13.0 * (ends.len() - 1 - index) as f64);
        svg.line(at(right + 4.0, *y), at(right + 13.0, place), colour, 0.7);
        svg.text(
            at(right + 16.0, place),
            Font {
                colour,
                anchor: "start",
                ..Font::PLAIN
            },
            name,
        );
        least = place + 13.0;
    }
}
