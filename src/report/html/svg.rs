//! A few SVG shapes, on a canvas that grows to hold them.
//!
//! Every shape carries its own attributes, with no style sheet, id or script, so a figure looks
//! the same when it is saved on its own for a paper. The reader's font is unknown, so each text is
//! given the room that it takes in the widest of the common ones.

use std::fmt::{self, Write};

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::geometry::{Point, Rect, at};
use crate::Status;
use crate::report::escape;

pub(crate) const INK: &str = "#1f2933";
pub(crate) const GREY: &str = "#66727f";
pub(crate) const GRID: &str = "#e4e7eb";
pub(crate) const CRITICAL: &str = "#c2410c";

/// The colour of a bound with this status. The status is always written beside it too.
pub(crate) fn colour(status: Status) -> &'static str {
    match status {
        Status::Violated => "#c81e3a",
        Status::Rounding => "#a86a00",
        Status::Tight => "#0b7a6b",
        Status::Holds => "#4a6fa5",
        _ => GREY,
    }
}

/// Which part of a text lies at its place.
#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// How a text is set.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub(crate) size: f64,
    colour: &'static str,
    anchor: Anchor,
    bold: bool,
}

impl Font {
    pub(crate) const fn new(size: f64, colour: &'static str) -> Font {
        Font {
            size,
            colour,
            anchor: Anchor::Middle,
            bold: false,
        }
    }

    pub(crate) fn anchored(self, anchor: Anchor) -> Font {
        Font { anchor, ..self }
    }

    pub(crate) fn bold(self, bold: bool) -> Font {
        Font { bold, ..self }
    }

    /// The room for `text` with a margin, which keeps a minus sign apart from a line that it lies on.
    pub(crate) fn patch(self, place: Point, text: &str) -> Rect {
        let Rect { centre, half } = self.extent(place, text);
        Rect {
            centre,
            half: half + at(3.0, 0.0),
        }
    }

    /// The room that `text` takes at `place` in DejaVu Sans or Verdana, whichever is wider.
    pub(crate) fn extent(self, place: Point, text: &str) -> Rect {
        let ems = |c: char| match c {
            'i' | 'j' | 'l' | 'f' | '\'' | '.' | ',' | ' ' => 0.37,
            'I' | 'J' | 'r' | 't' | ':' | ';' | '/' | '(' | ')' | '[' | ']' | '-' => 0.46,
            'm' | 'M' | 'W' | '%' | '@' | '…' => 1.0,
            'w' | '&' | '#' | '+' | '<' | '=' | '>' | '^' | '~' | '−' | '≈' | '→' | '×' => {
                0.85
            }
            'A'..='Z' => 0.79,
            '!'..='~' | '·' | '¹' | '²' | '³' | '⁰'..='⁻' => 0.64,
            _ => [0.0, 1.12, 1.3][c.width().unwrap_or(1).min(2)],
        };
        // Accents are split off first, as they take no room.
        let letters = text.nfd().map(ems).filter(|&ems| ems > 0.0);
        let width: f64 = letters
            .map(|ems| ems + if self.bold { 0.1 } else { 0.0 })
            .sum();
        let half = at(width / 2.0, 0.62) * self.size;
        let shift = match self.anchor {
            Anchor::Start => half.x,
            Anchor::Middle => 0.0,
            Anchor::End => -half.x,
        };
        Rect {
            centre: place + at(shift, 0.0),
            half,
        }
    }
}

/// A drawing, whose frame is fitted to it at the end.
#[derive(Default)]
pub(crate) struct Svg {
    markup: String,
    frame: Option<Rect>,
    texts: Vec<Rect>,
}

impl Svg {
    /// Appends markup that covers `extent`. Nothing in it may come from a user unescaped.
    fn add(&mut self, extent: Rect, markup: fmt::Arguments<'_>) {
        self.frame = Some(self.frame.map_or(extent, |frame| frame.union(extent)));
        self.markup
            .write_fmt(markup)
            .expect("a string takes any text");
    }

    /// Draws a group of this class, with a tooltip.
    pub(crate) fn group(&mut self, class: &str, tooltip: &str, draw: impl FnOnce(&mut Svg)) {
        self.markup += &format!(
            "<g class=\"{class}\"><title>{}</title>",
            escape::html(tooltip)
        );
        draw(self);
        self.markup += "</g>\n";
    }

    /// A line through at least one point.
    pub(crate) fn line(&mut self, points: &[Point], colour: &str, width: f64, dashed: bool) {
        let data: Vec<String> = points.iter().map(Point::to_string).collect();
        self.path(
            &format!("M{}", data.join(" ")),
            Rect::around(points),
            colour,
            width,
            dashed,
        );
    }

    pub(crate) fn path(
        &mut self,
        data: &str,
        extent: Rect,
        colour: &str,
        width: f64,
        dashed: bool,
    ) {
        let stroke = stroke(colour, width, dashed);
        self.add(
            extent,
            format_args!("<path d=\"{data}\" fill=\"none\" {stroke}/>"),
        );
    }

    /// A rectangle with corners of this radius. `outline` is a [`stroke`], or empty.
    pub(crate) fn rectangle(&mut self, rect: Rect, radius: f64, fill: &str, outline: &str) {
        let (Point { x, y }, size) = (rect.centre - rect.half, rect.half * 2.0);
        let (width, height) = (size.x, size.y);
        self.add(rect, format_args!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius:.1}\" fill=\"{fill}\" {outline}/>"));
    }

    /// An arrowhead with its tip at `tip` and the middle of its back at `back`.
    pub(crate) fn arrowhead(&mut self, back: Point, tip: Point, colour: &str) {
        let side = (tip - back).normal() * 0.38;
        let (left, right) = (back + side, back - side);
        let extent = Rect::around(&[tip, left, right]);
        self.add(
            extent,
            format_args!("<path d=\"M{tip}L{left}L{right}Z\" fill=\"{colour}\"/>"),
        );
    }

    /// A text whose middle is at the height of `place`.
    pub(crate) fn text(&mut self, place: Point, font: Font, text: &str) {
        let Font { size, colour, .. } = font;
        let (x, y, extent) = (place.x, place.y + 0.35 * size, font.extent(place, text));
        let anchor = ["start", "middle", "end"][font.anchor as usize];
        let weight = if font.bold {
            " font-weight=\"bold\""
        } else {
            ""
        };
        self.texts.push(extent);
        self.add(extent, format_args!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\" text-anchor=\"{anchor}\"{weight}>{}</text>", escape::html(text)));
    }

    /// The label of a tick, which is left out if it would touch an earlier text.
    pub(crate) fn tick_label(&mut self, place: Point, anchor: Anchor, text: &str) {
        let font = Font::new(11.0, GREY).anchored(anchor);
        if self
            .texts
            .iter()
            .all(|other| other.gap(font.extent(place, text)) > 0.0)
        {
            self.text(place, font, text);
        }
    }

    /// A text on a white patch, so that it can lie on a line.
    pub(crate) fn tag(&mut self, place: Point, font: Font, text: &str) {
        self.rectangle(font.patch(place, text), 3.0, "#fff", "");
        self.text(place, font, text);
    }

    /// The drawing as a `<figure>` of this class, with a caption and a link that saves it.
    pub(crate) fn figure(self, class: &str, caption: &str) -> String {
        let frame = self.frame.unwrap_or_default();
        // A small drawing is centred in the usual width, which its caption needs.
        let half = at(frame.half.x.max(250.0), frame.half.y) + at(5.0, 5.0);
        let (corner, size, caption) = (frame.centre - half, half * 2.0, escape::html(caption));
        let element = format!(
            "viewBox=\"{corner} {size}\" font-family=\"Helvetica,Arial,sans-serif\" stroke-linejoin=\"round\" role=\"img\" aria-label=\"{caption}\">\n{}</svg>",
            self.markup
        );
        let file = percent_encoded(&format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {element}"
        ));
        // It shares a row with another figure only where it then keeps most of its size.
        let (least, most) = (0.85 * size.x, 1.1 * size.x);
        format!(
            "<figure class=\"{class}\" style=\"flex-basis:{least:.0}px;max-width:{most:.0}px\"><svg {element}\n\
             <figcaption>{caption} <a download=\"{class}.svg\" href=\"data:image/svg+xml,{file}\">Save as SVG</a></figcaption></figure>\n"
        )
    }
}

/// The attributes of an outline.
pub(crate) fn stroke(colour: &str, width: f64, dashed: bool) -> String {
    let dashes = if dashed {
        " stroke-dasharray=\"4 3\""
    } else {
        ""
    };
    format!("stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}")
}

fn percent_encoded(text: &str) -> String {
    let mut encoded = String::with_capacity(2 * text.len());
    for byte in text.bytes() {
        match byte.is_ascii_alphanumeric() || b".,-=/ ".contains(&byte) {
            true => encoded.push(byte.into()),
            false => write!(encoded, "%{byte:02X}").expect("a string takes any text"),
        }
    }
    encoded
}
