//! A few SVG shapes.
//!
//! Every shape carries its own attributes, with no style sheet, id or script, so a figure looks
//! the same when it is saved on its own for a paper. All text passes through one escape here.

use std::fmt::{self, Write};

use super::layout::Point;
use crate::Status;
use crate::report::escape;

pub(super) const WIDTH: f64 = 560.0;

pub(super) const INK: &str = "#1f2933";
pub(super) const GREY: &str = "#66727f";
pub(super) const GRID: &str = "#e4e7eb";
pub(super) const CRITICAL: &str = "#c2410c";
pub(super) const CRITICAL_FILL: &str = "#fde4d3";

/// The colour of a bound with this status. The status is always written beside it too.
pub(super) fn colour(status: Status) -> &'static str {
    match status {
        Status::Violated => "#c81e3a",
        Status::Rounding => "#a86a00",
        Status::Tight => "#0b7a6b",
        Status::Holds => "#4a6fa5",
        _ => GREY,
    }
}

pub(super) fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// How a text is set.
#[derive(Clone, Copy)]
pub(super) struct Font {
    pub(super) size: f64,
    pub(super) colour: &'static str,
    /// `start`, `middle` or `end`.
    pub(super) anchor: &'static str,
    pub(super) bold: bool,
}

impl Font {
    pub(super) const PLAIN: Font = Font {
        size: 12.0,
        colour: INK,
        anchor: "middle",
        bold: false,
    };

    /// About how wide `text` comes out, on the generous side.
    pub(super) fn width(self, text: &str) -> f64 {
        unicode_width::UnicodeWidthStr::width(text) as f64 * self.size * 0.56
    }
}

/// A drawing [`WIDTH`] wide.
#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    /// Appends markup, in which nothing may come from a user unescaped.
    pub(super) fn raw(&mut self, markup: fmt::Arguments<'_>) {
        self.0.write_fmt(markup).expect("a string takes any text");
    }

    /// Draws a group of this class, with a tooltip.
    pub(super) fn group(&mut self, class: &str, tooltip: &str, draw: impl FnOnce(&mut Svg)) {
        self.raw(format_args!(
            "<g class=\"{class}\"><title>{}</title>",
            escape::html(tooltip)
        ));
        draw(self);
        self.0 += "</g>\n";
    }

    pub(super) fn path(&mut self, data: impl fmt::Display, colour: &str, width: f64, dashed: bool) {
        let dashes = if dashed {
            " stroke-dasharray=\"4 3\""
        } else {
            ""
        };
        self.raw(format_args!("<path d=\"{data}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>"));
    }

    pub(super) fn line(&mut self, from: Point, to: Point, colour: &str, width: f64) {
        self.path(format_args!("M{from}L{to}"), colour, width, false);
    }

    /// A rectangle with round ends of this radius, between its top left and bottom right corners.
    pub(super) fn rectangle(
        &mut self,
        from: Point,
        to: Point,
        radius: f64,
        fill: &str,
        outline: &str,
    ) {
        let (
            Point { x, y },
            Point {
                x: width,
                y: height,
            },
        ) = (from, to - from);
        self.raw(format_args!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius:.1}\" fill=\"{fill}\" stroke=\"{outline}\"/>"));
    }

    pub(super) fn dot(&mut self, Point { x, y }: Point, radius: f64, colour: &str) {
        self.raw(format_args!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>"
        ));
    }

    /// An arrowhead whose tip is at `tip` and whose back is `length` behind it.
    pub(super) fn arrowhead(&mut self, tip: Point, direction: Point, length: f64, colour: &str) {
        let (back, side) = (
            tip - direction * length,
            direction.normal() * (0.38 * length),
        );
        self.raw(format_args!(
            "<path d=\"M{tip}L{}L{}Z\" fill=\"{colour}\"/>",
            back + side,
            back - side
        ));
    }

    /// A text whose middle is at the height of `place`.
    pub(super) fn text(&mut self, place: Point, font: Font, text: &str) {
        let Font {
            size,
            colour,
            anchor,
            bold,
        } = font;
        let (x, y, weight) = (
            place.x,
            place.y + 0.35 * size,
            if bold { " font-weight=\"bold\"" } else { "" },
        );
        self.raw(format_args!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\" text-anchor=\"{anchor}\"{weight}>{}</text>", escape::html(text)));
    }

    /// A centred text on a white patch, so that it can lie on a line.
    pub(super) fn tag(&mut self, place: Point, font: Font, text: &str) {
        let half = at(font.width(text) / 2.0 + 3.0, font.size / 2.0 + 1.0);
        self.rectangle(place - half, place + half, 3.0, "#fff", "none");
        self.text(place, font, text);
    }

    /// The drawing as a `<figure>` of this class, with a caption and a link that saves it.
    pub(super) fn figure(self, class: &str, height: f64, caption: &str) -> String {
        let caption = escape::html(caption);
        let element = format!(
            "viewBox=\"0 0 {WIDTH} {height:.0}\" font-family=\"Helvetica,Arial,sans-serif\" stroke-linejoin=\"round\" role=\"img\" aria-label=\"{caption}\">\n{}</svg>",
            self.0
        );
        let file = percent_encoded(&format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {element}"
        ));
        format!(
            "<figure class=\"{class}\"><svg {element}\n<figcaption>{caption} <a download=\"{class}.svg\" href=\"data:image/svg+xml,{file}\">Save as SVG</a></figcaption></figure>\n"
        )
    }
}

fn percent_encoded(text: &str) -> String {
    let mut encoded = String::with_capacity(2 * text.len());
    for byte in text.bytes() {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'.' | b',' | b'-' | b'=' | b'/' | b' ' => {
                encoded.push(byte.into())
            }
            _ => write!(encoded, "%{byte:02X}").expect("a string takes any text"),
        }
    }
    encoded
}
