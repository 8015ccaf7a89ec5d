//! Points, rectangles and curves on the page.

use std::fmt;
use std::ops::{Add, Mul, Sub};

/// A place or a displacement.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

pub(crate) const fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The unit vector at `angle`.
    pub(crate) fn towards(angle: f64) -> Point {
        at(angle.cos(), angle.sin())
    }

    pub(crate) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// This direction at length 1; the zero vector stays as it is.
    pub(crate) fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned by a right angle.
    pub(crate) fn normal(self) -> Point {
        at(self.y, -self.x)
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        at(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        at(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        at(self.x * factor, self.y * factor)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub(crate) centre: Point,
    /// Half its width and half its height.
    pub(crate) half: Point,
}

impl Rect {
    /// The least one that holds these points, of which there must be one.
    pub(crate) fn around(points: &[Point]) -> Rect {
        let [low, high] = [f64::min, f64::max].map(|pick| {
            points
                .iter()
                .fold(points[0], |a, b| at(pick(a.x, b.x), pick(a.y, b.y)))
        });
        Rect {
            centre: (low + high) * 0.5,
            half: (high - low) * 0.5,
        }
    }

    pub(crate) fn union(self, other: Rect) -> Rect {
        let corners = [self, other].map(|rect| [rect.centre - rect.half, rect.centre + rect.half]);
        Rect::around(corners.as_flattened())
    }

    /// The room between the two along the axis where there is more. It is negative if they overlap.
    pub(crate) fn gap(self, other: Rect) -> f64 {
        let (apart, reach) = (self.centre - other.centre, self.half + other.half);
        (apart.x.abs() - reach.x).max(apart.y.abs() - reach.y)
    }

    /// How far `point` is outside, when the corners are rounded to `radius`.
    pub(crate) fn distance(self, point: Point, radius: f64) -> f64 {
        let (apart, core) = (point - self.centre, self.half - at(radius, radius));
        at(
            (apart.x.abs() - core.x).max(0.0),
            (apart.y.abs() - core.y).max(0.0),
        )
        .length()
            - radius
    }
}

/// A cubic Bézier curve.
pub(crate) struct Curve(pub(crate) [Point; 4]);

impl Curve {
    pub(crate) fn point(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// Points along it, close enough together to stand for it.
    pub(crate) fn samples(&self) -> [Point; 41] {
        std::array::from_fn(|step| self.point(step as f64 / 40.0))
    }

    /// The parameter at which the curve leaves `inside`, going from the parameter `end` to the middle.
    pub(crate) fn leaving(&self, mut end: f64, inside: impl Fn(Point) -> bool) -> f64 {
        let mut outside = 0.5;
        for _ in 0..12 {
            let t = (end + outside) / 2.0;
            if inside(self.point(t)) {
                end = t;
            } else {
                outside = t;
            }
        }
        outside
    }

    /// Path data for the piece between two parameters, which is a cubic curve again.
    pub(crate) fn piece(&self, from: f64, to: f64) -> String {
        let [a, b, c, d] = self.0;
        let third = |t: f64| {
            ((b - a) * (1.0 - t).powi(2) + (c - b) * (2.0 * t * (1.0 - t)) + (d - c) * (t * t))
                * (to - from)
        };
        let (start, end) = (self.point(from), self.point(to));
        format!("M{start}C{} {} {end}", start + third(from), end - third(to))
    }
}
