//! Numbers, nodes and sentences as people read them, shared by the text, HTML and LaTeX reports.
//!
//! A rounded number always carries `≈`, so it cannot be taken for an exact one.

use super::escape::shortened;
use crate::timing::Notation;
use crate::{Instance, Number, Value};

pub(crate) const PAPER: &str = "Charron-Bost, Függer and Nowak (arXiv:1111.4600)";
pub(crate) const ACYCLIC: &str = "With no cycle, every entry of x ends infinite.";
pub(crate) const MIN_PLUS: &str = "Components and claims describe the negated, max-plus system.";
pub(crate) const INTERVALS: &str =
    "[a, b] is a proven interval, which a larger --budget may close.";

/// The longest number that a table writes out: 10^30 and its like still fit.
pub(crate) const LONGEST: usize = 34;

/// A finite number as `mantissa · 10^exponent` with the mantissa in a double's range.
fn split(number: &Number) -> (f64, i64) {
    let double = number.approximate();
    let Some(exact) = number
        .to_rational()
        .filter(|_| !double.is_normal() && !number.is_zero())
    else {
        return (double, 0);
    };
    let bits = exact.numer().bits() as f64 - exact.denom().bits() as f64;
    let exponent = (bits * std::f64::consts::LOG10_2) as i64;
    let power = Number::from(10).power(exponent.unsigned_abs() as u32);
    let scaled = if exponent < 0 {
        number.times(&power)
    } else {
        number.over(&power)
    };
    (scaled.approximate(), exponent)
}

/// The decimal logarithm of a positive number of any size, for drawing.
pub(crate) fn log10(number: &Number) -> f64 {
    let (mantissa, exponent) = split(number);
    mantissa.log10() + exponent as f64
}

/// The number rounded to `figures` significant figures, in a form that any program reads.
pub(crate) fn decimal(number: &Number, figures: usize) -> String {
    if !number.is_finite() {
        return number.to_string();
    }
    let (mantissa, shift) = split(number);
    let rounded = format!("{mantissa:.*e}", figures - 1);
    let (digits, exponent) = rounded.split_once('e').unwrap_or((&rounded, "0"));
    match exponent.parse::<i64>().unwrap_or(0) + shift {
        exponent if (-4..figures.max(6) as i64).contains(&exponent) => {
            format!(
                "{mantissa:.*}",
                (figures as i64 - 1 - exponent).max(0) as usize
            )
        }
        exponent => format!("{digits}e{exponent}"),
    }
}

/// The number itself if it takes at most `most` characters, and with an exponent if not.
pub(crate) fn within(number: &Number, most: usize) -> String {
    let exact = (number.bits() / 4 < most as u64).then(|| number.to_string());
    exact
        .filter(|text| text.len() <= most)
        .or_else(|| round_figure(number))
        .unwrap_or_else(|| format!("≈ {}", decimal(number, 4)))
}

/// The same in the notation of a file's times, where that fits.
pub(crate) fn time_within(time: &Number, notation: Notation, most: usize) -> String {
    let exact = (time.bits() / 4 < most as u64).then(|| notation.show(time));
    exact
        .filter(|text| text.len() <= most)
        .unwrap_or_else(|| within(time, most))
}

/// A long integer that a few figures and an exponent give exactly, such as `1e30` or `2.5e40`.
fn round_figure(number: &Number) -> Option<String> {
    let text = number.to_integer()?.to_string();
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let (first, rest) = digits.trim_end_matches('0').split_at_checked(1)?;
    let point = if rest.is_empty() { "" } else { "." };
    (rest.len() < 4).then(|| format!("{sign}{first}{point}{rest}e{}", digits.len() - 1))
}

/// A value in at most about `most` characters.
pub(crate) fn value_within(value: &Value, most: usize) -> String {
    match value {
        Value::Exact(number) => within(number, most),
        Value::Interval { min, max } => format!("[{}, {}]", within(min, most), within(max, most)),
        absent => absent.to_string(),
    }
}

/// A value in about `most` characters, with its decimal form if it is a fraction: "20/19 ≈ 1.053".
pub(crate) fn headline(value: &Value, most: usize) -> String {
    let text = value_within(value, most);
    match value.exact() {
        Some(number) if text.contains('/') => format!("{text} ≈ {}", decimal(number, 4)),
        _ => text,
    }
}

/// A ratio for a table, or nothing if there is none.
pub fn ratio_text(ratio: Option<&Number>) -> String {
    ratio_within(ratio, LONGEST)
}

/// The same, where each side of the claim may take `most` characters.
pub(crate) fn ratio_within(ratio: Option<&Number>, most: usize) -> String {
    let text = |ratio: &Number| headline(&ratio.clone().into(), most.saturating_mul(2));
    ratio.map(text).unwrap_or_default()
}

/// A node's label as it is, or its number from 1.
pub(crate) fn label(labels: Option<&[String]>, node: usize) -> String {
    labels.map_or_else(|| (node + 1).to_string(), |labels| labels[node].clone())
}

/// The same for people.
pub(crate) fn node_name(instance: &Instance, node: usize) -> String {
    shortened(&label(instance.labels(), node), 60)
}

/// The first `most` items with commas between, and how many are left out.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let left_out = items.len().saturating_sub(most);
    let text = items.take(most).collect::<Vec<_>>().join(", ");
    if left_out == 0 {
        text
    } else {
        format!("{text} and {left_out} more")
    }
}

/// Rising nodes as at most `most` names or runs such as `4..19`, and how many are left out.
pub(crate) fn node_list(instance: &Instance, nodes: &[usize], most: usize) -> String {
    match node_runs(instance, nodes, most) {
        (text, 0) => text,
        (text, left_out) => format!("{text} and {left_out} more"),
    }
}

/// The two parts of a [`node_list`].
pub(crate) fn node_runs(instance: &Instance, nodes: &[usize], most: usize) -> (String, usize) {
    let (mut pieces, mut rest) = (Vec::new(), nodes);
    while let (Some(&first), true) = (rest.first(), pieces.len() < most) {
        let run = rest
            .iter()
            .zip(first..)
            .take_while(|&(&node, next)| node == next);
        let length = if instance.labels().is_some() {
            1
        } else {
            run.count()
        };
        if length > 3 {
            pieces.push(format!("{}..{}", first + 1, first + length));
            rest = &rest[length..];
        } else {
            pieces.push(node_name(instance, first));
            rest = &rest[1..];
        }
    }
    (pieces.join(", "), rest.len())
}

/// A [`node_list`] after the word "node" or "nodes".
pub(crate) fn node_phrase(instance: &Instance, nodes: &[usize], most: usize) -> String {
    let noun = if nodes.len() == 1 { "node" } else { "nodes" };
    format!("{noun} {}", node_list(instance, nodes, most))
}

/// At most `most` edges, and how many are left out.
pub(crate) fn edge_list(instance: &Instance, edges: &[(usize, usize)], most: usize) -> String {
    let arrow = |&(tail, head): &(usize, usize)| {
        format!(
            "{} → {}",
            node_name(instance, tail),
            node_name(instance, head)
        )
    };
    listed(edges.iter().map(arrow), most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_rounded_number_is_marked_so() {
        let short = |text: &str| within(&text.parse().unwrap(), 8);
        assert_eq!(short("-1234/56"), "-617/28");
        assert_eq!(short("-2500000000"), "-2.5e9");
        assert_eq!(short("1000000000"), "1e9");
        assert_eq!(short("1000000001"), "≈ 1.000e9");
        assert_eq!(ratio_text(Some(&Number::from(10).power(400))), "1e400");
    }

    #[test]
    fn decimals_are_right_beyond_the_range_of_a_double() {
        let rounded = |text: &str| decimal(&text.parse().unwrap(), 4);
        assert_eq!(rounded("20/19"), "1.053");
        assert_eq!(rounded("-1/300"), "-0.003333");
        assert_eq!(rounded("99999/10000"), "10.00");
        assert_eq!(rounded("123456789"), "1.235e8");
        let zeros = "0".repeat(400);
        assert_eq!(rounded(&format!("2{zeros}/3")), "6.667e399");
        assert_eq!(rounded(&format!("-1/3{zeros}")), "-3.333e-401");
    }
}
