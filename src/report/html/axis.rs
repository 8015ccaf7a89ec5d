//! A linear axis over exact numbers.
//!
//! A transient can have a thousand digits, which no float holds. Positions are therefore taken as
//! exact fractions of the range, and only that fraction, which lies in [0, 1], is rounded.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::Number;

/// Maps a range of numbers onto a range of pixels.
pub(crate) struct Axis {
    low: Number,
    length: Number,
    pixels: (f64, f64),
}

/// Round values along an axis.
pub(crate) struct Ticks {
    /// The pixel and the label of each.
    pub(crate) marks: Vec<(f64, String)>,
    /// What must be added to each label, where the labels would otherwise differ only in their last
    /// few of many digits.
    pub(crate) offset: Option<Number>,
}

impl Axis {
    /// An axis with `low` at `pixels.0` and `high` at `pixels.1`, both finite. An empty range is
    /// widened.
    pub(crate) fn new(low: &Number, high: &Number, pixels: (f64, f64)) -> Self {
        let margin = Number::from(low >= high);
        let low = low.minus(&margin);
        Self {
            length: high.plus(&margin).minus(&low),
            low,
            pixels,
        }
    }

    /// The pixel at which a finite `value` lies.
    pub(crate) fn place(&self, value: &Number) -> f64 {
        let fraction = value.minus(&self.low).over(&self.length).approximate();
        self.pixels.0 + fraction * (self.pixels.1 - self.pixels.0)
    }

    /// At most `most + 1` multiples of 1, 2 or 5 times a power of ten; only integers if `whole`.
    pub(crate) fn ticks(&self, most: u32, whole: bool) -> Ticks {
        let [low, length] =
            [&self.low, &self.length].map(|end| end.to_rational().expect("the ends are finite"));
        let high = &low + &length;
        let mut least = length / BigInt::from(most);
        if whole {
            least = least.max(BigRational::one());
        }
        let (digit, exponent) = round_up(&least);
        let step = power_of_ten(exponent) * BigInt::from(digit);
        let first = (low / &step).ceil().to_integer();
        let base = if first.abs() > BigInt::from(100_000) {
            first.clone()
        } else {
            BigInt::zero()
        };
        let marks = std::iter::successors(Some(first), |count| Some(count + 1))
            .map(|count| (&step * &count, (count - &base) * digit))
            .take_while(|(value, _)| *value <= high)
            .map(|(value, digits)| (self.place(&value.into()), decimal(&digits, exponent)))
            .collect();
        Ticks {
            marks,
            offset: (!base.is_zero()).then(|| (step * base).into()),
        }
    }
}

fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from_integer(BigInt::from(10)).pow(exponent)
}

/// The least `digit · 10^exponent` with digit 1, 2 or 5 that is at least the positive `value`.
fn round_up(value: &BigRational) -> (u32, i32) {
    let bits = value.numer().bits() as f64 - value.denom().bits() as f64;
    let mut exponent = (bits * std::f64::consts::LOG10_2) as i32 - 2;
    loop {
        let power = power_of_ten(exponent);
        if let Some(digit) = [1, 2, 5]
            .into_iter()
            .find(|&d| &power * BigInt::from(d) >= *value)
        {
            return (digit, exponent);
        }
        exponent += 1;
    }
}

/// `digits · 10^exponent`, written out if that is short and with a power of ten if not.
fn decimal(digits: &BigInt, exponent: i32) -> String {
    let sign = if digits.is_negative() { "−" } else { "" };
    let text = digits.abs().to_string();
    let figures = text.trim_end_matches('0');
    // The value is 0.figures · 10^point.
    let point = text.len() as i32 + exponent;
    let zeros = |count: i32| "0".repeat(count.unsigned_abs() as usize);
    let with_point = |at: usize| match figures.split_at(at) {
        (whole, "") => whole.to_owned(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    match point {
        _ if figures.is_empty() => "0".to_owned(),
        -3..=0 => format!("{sign}0.{}{figures}", zeros(point)),
        1..=6 if point as usize <= figures.len() => format!("{sign}{}", with_point(point as usize)),
        1..=6 => format!("{sign}{figures}{}", zeros(point - figures.len() as i32)),
        _ => format!("{sign}{}·10{}", with_point(1), superscript(point - 1)),
    }
}

/// An exponent in raised digits.
pub(crate) fn superscript(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    exponent.to_string().chars().map(raise).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(low: &str, high: &str) -> (Vec<String>, Option<String>) {
        let axis = Axis::new(&low.parse().unwrap(), &high.parse().unwrap(), (0.0, 100.0));
        let ticks = axis.ticks(4, false);
        let labels = ticks.marks.into_iter().map(|mark| mark.1).collect();
        (labels, ticks.offset.map(|offset| offset.to_string()))
    }

    #[test]
    fn labels_are_round_at_every_size() {
        assert_eq!(ticks("-21", "3").0, ["−20", "−10", "0"]);
        assert_eq!(ticks("0", "7/100").0, ["0", "0.02", "0.04", "0.06"]);
        assert_eq!(ticks("0", "0").0, ["−1", "−0.5", "0", "0.5", "1"]);
        let huge = format!("16{}", "0".repeat(399));
        assert_eq!(
            ticks("0", &huge).0,
            ["0", "5·10³⁹⁹", "1·10⁴⁰⁰", "1.5·10⁴⁰⁰"]
        );
    }

    #[test]
    fn a_narrow_range_far_from_zero_gets_an_offset() {
        let (labels, offset) = ticks("1000000000001", "1000000000004");
        assert_eq!(labels, ["0", "1", "2", "3"]);
        assert_eq!(offset.as_deref(), Some("1000000000001"));
    }
}
