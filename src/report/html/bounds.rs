//! The bounds on one quantity as bars, side by side against its true value.
//!
//! A bar that stops short of the line is a bound that fails. The scale is linear while that shows
//! the differences, and logarithmic once the bounds are of other magnitudes than the truth.

use std::collections::BTreeMap;

use super::axis::{Axis, superscript};
use super::geometry::{Rect, at};
use super::orbit::Bound;
use super::svg::{Anchor, Font, GRID, INK, Svg, colour, stroke};
use crate::report::escape::shortened;
use crate::report::exact::part::Part;
use crate::report::exact::selection::{bounds_transient, subject};
use crate::report::exact::tables::claim_name;
use crate::report::wording::{log10, value_within};
use crate::{Claim, Number, Quantity, Status, Value, Verdict};

const ROW: f64 = 17.0;
/// The length of the longest bar.
const LENGTH: f64 = 270.0;
/// How many bounds that nobody asked for are marked on the orbit.
const MARKED: usize = 4;

type Row<'a> = (&'a Claim, &'a Verdict);

/// One figure for each left side that belongs to a claim that was asked for, or that counts steps
/// and is not 0, which any bound on steps would meet.
pub(crate) fn figures(part: &Part<'_>) -> Vec<String> {
    let verdicts = part.verdicts();
    let mut rows: Vec<_> = verdicts
        .iter()
        .map(|(claim, verdict)| ((*claim, verdict), part.selection.is_asked(claim)))
        .collect();
    rows.retain(|((_, verdict), _)| {
        verdict.status != Status::NotApplicable
            && verdict.lhs.bounds().and(verdict.rhs.bounds()).is_some()
    });
    rows.sort_by_key(|&((claim, _), asked)| (!asked, !bounds_transient(claim)));
    let mut groups: Vec<Vec<Row<'_>>> = Vec::new();
    for ((claim, verdict), asked) in rows {
        match groups
            .iter_mut()
            .find(|group| group[0].0.left() == claim.left())
        {
            Some(group) => group.push((claim, verdict)),
            None if asked || (claim.counts_steps() && !ends(&verdict.lhs)[1].is_zero()) => {
                groups.push(vec![(claim, verdict)])
            }
            None => {}
        }
    }
    groups.into_iter().filter_map(figure).collect()
}

/// The least few values among the featured bounds on the transient, and all that were asked for.
pub(crate) fn on_transient(part: &Part<'_>) -> Vec<Bound> {
    let (selection, verdicts) = (part.selection, part.verdicts());
    let mut groups: BTreeMap<&Number, Vec<_>> = BTreeMap::new();
    for (claim, verdict) in verdicts.iter() {
        // A bound that is known only as an interval is marked at its lower end.
        if let Some((least, _)) = verdict.rhs.bounds()
            && least.is_finite()
            && least.sign().is_ge()
            && bounds_transient(claim)
            && (selection.is_asked(claim) || !claim.id().contains("-simple"))
        {
            groups
                .entry(least)
                .or_default()
                .push((selection.is_asked(claim), claim.id(), verdict));
        }
    }
    let mut bounds = Vec::new();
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
            shortened(id, 40),
            value_within(rhs, 12)
        );
        bounds.extend((asked || rank < MARKED).then(|| Bound {
            value: value.clone(),
            label,
            status,
        }));
    }
    bounds
}

/// Where values lie along the bars. What is below 0 or infinite lies at an end.
struct Scale {
    largest: Number,
    logarithmic: bool,
}

impl Scale {
    fn axis(&self) -> Axis {
        Axis::new(&Number::ZERO, &self.largest, (0.0, LENGTH))
    }

    fn place(&self, value: &Number) -> f64 {
        let value = value.clamp(&Number::ZERO, &self.largest);
        let decades = |number: &Number| log10(&number.plus(&Number::ONE));
        match self.logarithmic {
            true => LENGTH * decades(value) / decades(&self.largest),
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
            let label = if exponent < 4 {
                power.to_string()
            } else {
                format!("10{}", superscript(exponent as i32))
            };
            (self.place(&power), label)
        };
        let stride = decades / 6 + 1;
        let powers = (stride..=decades).step_by(stride as usize).map(tick);
        [(0.0, "0".to_owned())].into_iter().chain(powers).collect()
    }
}

fn ends(value: &Value) -> [&Number; 2] {
    value
        .bounds()
        .expect("only claims with known sides are drawn")
        .into()
}

/// There is no figure where no bar would have a length.
fn figure(mut rows: Vec<Row<'_>>) -> Option<String> {
    let (name, truth) = (
        subject(rows[0].0).map_or("the left side", Quantity::name),
        &rows[0].1.lhs,
    );
    rows.sort_by_key(|(_, verdict)| ends(&verdict.rhs));
    let values = || rows.iter().map(|(_, verdict)| &verdict.rhs).chain([truth]);
    let largest = values()
        .flat_map(ends)
        .filter(|end| end.is_finite() && end.sign().is_gt())
        .max()?;
    let modest = ends(truth)[0].clone().max(2.into()).times(&12.into());
    let scale = Scale {
        logarithmic: *largest > modest,
        largest: largest.clone().max(Number::ONE),
    };
    let bottom = ROW * rows.len() as f64 + 4.0;

    let mut svg = Svg::default();
    for (x, label) in scale.ticks() {
        svg.line(&[at(x, 0.0), at(x, bottom)], GRID, 1.0, false);
        svg.tick_label(at(x, bottom + 10.0), Anchor::Middle, &label);
    }
    for (row, &(claim, Verdict { rhs, status, .. })) in rows.iter().enumerate() {
        let (y, colour) = (ROW * (row as f64 + 0.5) + 2.0, colour(*status));
        let font = |colour, anchor| {
            Font::new(11.0, colour)
                .anchored(anchor)
                .bold(*status == Status::Violated)
        };
        let [least, most] = ends(rhs).map(|end| scale.place(end));
        let note = match status {
            Status::Holds => value_within(rhs, 10),
            _ => format!("{} {status}", value_within(rhs, 10)),
        };
        svg.group(&format!("bar {status}"), claim.text(), |svg| {
            svg.text(
                at(-8.0, y),
                font(INK, Anchor::End),
                &shortened(&claim_name(claim), 44),
            );
            svg.rectangle(
                Rect::around(&[at(0.0, y - 5.0), at(least.max(1.0), y + 5.0)]),
                0.0,
                colour,
                "",
            );
            if least < most {
                let hollow = Rect::around(&[at(least, y - 4.5), at(most, y + 4.5)]);
                svg.rectangle(hollow, 0.0, "none", &stroke(colour, 1.0, false));
            }
            svg.text(at(LENGTH + 8.0, y), font(colour, Anchor::Start), &note);
        });
    }
    let open = truth.exact().is_none();
    let label = format!(
        "{name} {} {}",
        if open { "in" } else { "=" },
        value_within(truth, 12)
    )
    .replace("= ≈", "≈");
    svg.group("truth", &label, |svg| {
        let places = ends(truth).map(|end| scale.place(end));
        for x in places {
            svg.line(&[at(x, -4.0), at(x, bottom)], INK, 1.4, open);
        }
        svg.text(
            at(places[0], -14.0),
            Font::new(12.0, INK).bold(true),
            &label,
        );
    });

    let log = if scale.logarithmic {
        ", on a scale of log(1 + x)"
    } else {
        ""
    };
    let mut caption = format!("Bounds on {name} against its true value{log}.");
    if values().any(|value| value.exact().is_none()) {
        caption += " Hollow bars and dashed lines span proven intervals.";
    }
    Some(svg.figure("bounds", &caption))
}
