//! The bounds on one quantity as bars, side by side against its true value.
//!
//! A bar that stops short of the line is a bound that fails. The scale is linear while that shows
//! the differences, and logarithmic once the bounds are of other magnitudes than the truth.

use super::axis::{Axis, superscript};
use super::svg::{Font, GREY, GRID, INK, Svg, WIDTH, at, colour};
use crate::report::escape::shortened;
use crate::report::findings::{Findings, Part};
use crate::report::selection::subject;
use crate::report::sheets::claim_name;
use crate::report::wording::{log10, value_within};
use crate::{Claim, Number, Quantity, Status, Value, Verdict};

const ROW: f64 = 17.0;
const TOP: f64 = 24.0;
const LEFT: f64 = 178.0;

/// One figure for each left side that counts steps or belongs to a claim that was asked for.
pub(super) fn figures(findings: &Findings<'_>, part: &Part<'_>) -> Vec<String> {
    let verdicts = part.verdicts();
    let mut groups: Vec<Vec<(&Claim, &Verdict)>> = Vec::new();
    let mut rows: Vec<_> = part
        .claims()
        .zip(verdicts.iter())
        .zip(&findings.selection.asked)
        .collect();
    rows.sort_by_key(|&((claim, _), asked)| (!asked, subject(claim) != Some(Quantity::Transient)));
    for ((claim, verdict), &asked) in rows {
        if verdict.status == Status::NotApplicable
            || verdict.lhs.bounds().is_none()
            || verdict.rhs.bounds().is_none()
        {
            continue;
        }
        match groups
            .iter_mut()
            .find(|group| group[0].0.left() == claim.left())
        {
            Some(group) => group.push((claim, verdict)),
            None if asked || claim.counts_steps() => groups.push(vec![(claim, verdict)]),
            None => {}
        }
    }
    groups.into_iter().map(figure).collect()
}

/// Where values lie along the bars. What is below 0 or infinite lies at an end.
struct Scale {
    largest: Number,
    right: f64,
    logarithmic: bool,
}

impl Scale {
    fn axis(&self) -> Axis {
        Axis::new(&Number::ZERO, &self.largest, (LEFT, self.right))
    }

    fn place(&self, value: &Number) -> f64 {
        let value = value.clamp(&Number::ZERO, &self.largest);
        let decades = |number: &Number| log10(&number.plus(&Number::ONE));
        match self.logarithmic {
            true => LEFT + (self.right - LEFT) * decades(value) / decades(&self.largest),
            false => self.axis().place(value),
        }
    }

    fn ticks(&self) -> Vec<(f64, String)> {
        if !self.logarithmic {
            return self.axis().ticks(5, true).marks;
        }
        let decades = log10(&self.largest) as u32;
        let tick = |exponent: u32| {
            let power = Number::from(10).power(exponent);
            (
                self.place(&power),
                if exponent < 4 {
                    power.to_string()
                } else {
                    format!("10{}", superscript(exponent as i32))
                },
            )
        };
        let stride = decades / 6 + 1;
        [(LEFT, "0".to_owned())]
            .into_iter()
            .chain((stride..=decades).step_by(stride as usize).map(tick))
            .collect()
    }
}

fn ends(value: &Value) -> (&Number, &Number) {
    value
        .bounds()
        .expect("only claims with known sides are drawn")
}

fn figure(mut rows: Vec<(&Claim, &Verdict)>) -> String {
    let (name, truth) = (
        subject(rows[0].0).map_or("left side", Quantity::name),
        &rows[0].1.lhs,
    );
    rows.sort_by_key(|(_, verdict)| ends(&verdict.rhs));
    let note = |verdict: &Verdict| match verdict.status {
        Status::Holds => value_within(&verdict.rhs, 10),
        status => format!("{}  {status}", value_within(&verdict.rhs, 10)),
    };
    let font = Font {
        size: 11.0,
        anchor: "start",
        ..Font::PLAIN
    };
    let notes = rows
        .iter()
        .map(|(_, verdict)| font.width(&note(verdict)))
        .fold(0.0, f64::max);
    let values = rows
        .iter()
        .map(|(_, verdict)| &verdict.rhs)
        .chain([truth])
        .flat_map(|value| <[&Number; 2]>::from(ends(value)));
    let largest = values
        .filter(|value| value.is_finite())
        .max()
        .cloned()
        .unwrap_or(Number::ONE)
        .max(Number::ONE);
    let modest = ends(truth).0.clone().max(2.into()).times(&12.into());
    let scale = Scale {
        logarithmic: largest > modest,
        largest,
        right: WIDTH - 12.0 - notes.min(200.0),
    };
    let bottom = TOP + ROW * rows.len() as f64 + 4.0;

    let mut svg = Svg::default();
    for (x, label) in scale.ticks() {
        svg.line(at(x, TOP), at(x, bottom), GRID, 1.0);
        svg.text(
            at(x, bottom + 10.0),
            Font {
                colour: GREY,
                anchor: "middle",
                ..font
            },
            &label,
        );
    }
    for (row, (claim, verdict)) in rows.iter().enumerate() {
        let (y, colour) = (TOP + ROW * (row as f64 + 0.5) + 2.0, colour(verdict.status));
        let (least, most) = ends(&verdict.rhs);
        let font = Font {
            bold: verdict.status == Status::Violated,
            ..font
        };
        svg.group(&format!("bar {}", verdict.status), claim.text(), |svg| {
            svg.text(
                at(LEFT - 8.0, y),
                Font {
                    anchor: "end",
                    ..font
                },
                &shortened(&claim_name(claim), 28),
            );
            svg.rectangle(
                at(LEFT, y - 5.0),
                at(scale.place(least).max(LEFT + 1.0), y + 5.0),
                0.0,
                colour,
                "none",
            );
            if least < most {
                svg.rectangle(
                    at(scale.place(least), y - 4.5),
                    at(scale.place(most), y + 4.5),
                    0.0,
                    "none",
                    colour,
                );
            }
            svg.text(
                at(scale.right + 8.0, y),
                Font { colour, ..font },
                &note(verdict),
            );
        });
    }
    let (least, most) = ends(truth);
    let label = format!(
        "{name} {} {}",
        if least < most { "in" } else { "=" },
        value_within(truth, 12)
    )
    .replace("= ≈", "≈");
    let bold = Font {
        bold: true,
        ..Font::PLAIN
    };
    let half = bold.width(&label) / 2.0 + 4.0;
    svg.group("truth", &label, |svg| {
        for end in [least, most] {
            svg.path(
                format_args!("M{}V{bottom}", at(scale.place(end), TOP - 4.0)),
                INK,
                1.4,
                least < most,
            );
        }
        svg.text(
            at(scale.place(least).clamp(half, WIDTH - half), 10.0),
            bold,
            &label,
        );
    });

    let mut caption = format!(
        "Bounds on {} against its true value{}.",
        if subject(rows[0].0).is_some() {
            name
        } else {
            "the left side"
        },
        if scale.logarithmic {
            ", on a scale of log(1 + x)"
        } else {
            ""
        }
    );
    if least < most
        || rows
            .iter()
            .any(|(_, verdict)| verdict.rhs.exact().is_none())
    {
        caption += " Hollow bars and dashed lines span proven intervals.";
    }
    svg.figure("bounds", bottom + 20.0, &caption)
}
