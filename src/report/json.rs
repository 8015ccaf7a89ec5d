//! One line of JSON for each instance.
//!
//! A small instance is analysed in microseconds, and a tree of JSON values would cost more than
//! that, so the text is written directly. `schema/exact.schema.json` describes it.

use std::io::{self, Write};

use serde_json::ser::{CompactFormatter, Formatter};

use super::escape::steers;
use super::findings::{Findings, Part};
use crate::{Number, Reason, Value, Verdict};

/// Writes the findings and a newline.
pub(crate) fn write(out: &mut impl Write, findings: &Findings<'_>) -> io::Result<()> {
    let Findings {
        instance, analysis, ..
    } = findings;
    out.write_all(b"{\"schema\":1,\"name\":")?;
    nullable(out, instance.name(), string)?;
    out.write_all(b",\"file\":")?;
    nullable(out, findings.origin.file, string)?;
    write!(
        out,
        ",\"nodes\":{},\"irreducible\":{},\"rho\":",
        instance.node_count(),
        analysis.is_irreducible()
    )?;
    number(out, &analysis.rho())?;
    if findings.selection.cycle_time {
        out.write_all(b",\"cycle_time\":")?;
        array(out, &analysis.cycle_time(), number)?;
    }
    out.write_all(b",\"semiring\":")?;
    string(out, findings.semiring())?;
    if let Some(labels) = instance.labels() {
        out.write_all(b",\"labels\":")?;
        array(out, labels, |out, label| string(out, label))?;
    }
    out.write_all(b",\"components\":")?;
    array(out, findings.parts(), |out, part| {
        component(out, findings, &part)
    })?;
    if let Some(mismatches) = &findings.mismatches {
        out.write_all(b",\"mismatches\":")?;
        array(out, mismatches, |out, mismatch| string(out, mismatch))?;
    }
    out.write_all(b"}\n")
}

fn component(out: &mut impl Write, findings: &Findings<'_>, part: &Part<'_>) -> io::Result<()> {
    out.write_all(b"{\"nodes\":")?;
    array(out, part.nodes().iter().copied(), node)?;
    out.write_all(b",\"values\":")?;
    let mut absent = Vec::new();
    object(
        out,
        part.values().map(|entry| (entry.0.name(), entry)),
        |out, (quantity, known)| {
            if let Value::Absent(reason) = known {
                absent.push((quantity.name(), reason_name(*reason)));
            }
            value(out, known)
        },
    )?;
    if !absent.is_empty() {
        out.write_all(b",\"absent\":")?;
        object(out, absent, string)?;
    }
    if findings.selection.eigenvector {
        out.write_all(b",\"eigenvector\":")?;
        array(out, &part.component.eigenvector(), number)?;
    }
    if findings.selection.critical {
        out.write_all(b",\"critical\":{\"nodes\":")?;
        array(out, part.component.critical_nodes(), node)?;
        out.write_all(b",\"edges\":")?;
        array(out, part.component.critical_edges(), |out, (tail, head)| {
            array(out, [tail, head], node)
        })?;
        out.write_all(b"}")?;
    }
    out.write_all(b",\"claims\":")?;
    object(
        out,
        part.claims()
            .map(|claim| claim.id())
            .zip(part.verdicts().iter()),
        verdict,
    )?;
    out.write_all(b"}")
}

fn reason_name(reason: Reason) -> &'static str {
    match reason {
        Reason::Undefined => "undefined",
        Reason::OverBudget => "over-budget",
        Reason::TooLarge => "too-large",
        Reason::NotApplicable => "not-applicable",
    }
}

/// An object with `lhs`, `rhs`, `ratio` and `status`.
pub(crate) fn verdict(out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
    out.write_all(b"{")?;
    verdict_fields(out, verdict)?;
    out.write_all(b"}")
}

/// The members of [`verdict`], without the braces.
pub(crate) fn verdict_fields(out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
    out.write_all(b"\"lhs\":")?;
    value(out, &verdict.lhs)?;
    out.write_all(b",\"rhs\":")?;
    value(out, &verdict.rhs)?;
    out.write_all(b",\"ratio\":")?;
    nullable(out, verdict.ratio.as_ref(), number)?;
    out.write_all(b",\"status\":")?;
    string(out, verdict.status.name())
}

/// A string, an object with `min` and `max`, or null.
pub(crate) fn value(out: &mut impl Write, value: &Value) -> io::Result<()> {
    match value {
        Value::Exact(exact) => number(out, exact),
        Value::Interval { min, max } => object(out, [("min", min), ("max", max)], number),
        Value::Absent(_) => out.write_all(b"null"),
    }
}

/// A number as a string in lowest terms.
pub(crate) fn number(out: &mut impl Write, number: &Number) -> io::Result<()> {
    let Some((numerator, denominator)) = number.as_small() else {
        return write!(out, "\"{number}\"");
    };
    out.write_all(b"\"")?;
    CompactFormatter.write_i64(out, numerator)?;
    if denominator != 1 {
        out.write_all(b"/")?;
        CompactFormatter.write_i64(out, denominator)?;
    }
    out.write_all(b"\"")
}

/// A node's number from 1.
pub(crate) fn node(out: &mut impl Write, node: usize) -> io::Result<()> {
    CompactFormatter.write_u64(out, node as u64 + 1)
}

/// A string in which all that could steer a terminal is escaped, which is more than JSON demands.
pub(crate) fn string(out: &mut impl Write, text: &str) -> io::Result<()> {
    out.write_all(b"\"")?;
    if text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\')
    {
        out.write_all(text.as_bytes())?;
    } else {
        for c in text.chars() {
            match c {
                '"' | '\\' => write!(out, "\\{c}")?,
                _ if steers(c) => write!(out, "\\u{:04x}", c as u32)?,
                _ => write!(out, "{c}")?,
            }
        }
    }
    out.write_all(b"\"")
}

/// The text of a JSON value, with the same escapes as [`string`].
pub(crate) fn harmless(value: &serde_json::Value) -> String {
    let escaped = |c: char| {
        if steers(c) {
            format!("\\u{:04x}", c as u32)
        } else {
            c.to_string()
        }
    };
    value.to_string().chars().map(escaped).collect()
}

/// The item as `each` writes it, or null.
pub(crate) fn nullable<W: Write, T>(
    out: &mut W,
    item: Option<T>,
    each: impl FnOnce(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    match item {
        Some(item) => each(out, item),
        None => out.write_all(b"null"),
    }
}

/// An array of the items as `each` writes them.
pub(crate) fn array<W: Write, T>(
    out: &mut W,
    items: impl IntoIterator<Item = T>,
    each: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    enclosed(out, *b"[]", items, each)
}

/// An object of the named items as `each` writes them.
pub(crate) fn object<'k, W: Write, T>(
    out: &mut W,
    members: impl IntoIterator<Item = (&'k str, T)>,
    mut each: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    enclosed(out, *b"{}", members, |out, (key, item)| {
        string(out, key)?;
        out.write_all(b":")?;
        each(out, item)
    })
}

fn enclosed<W: Write, T>(
    out: &mut W,
    [open, close]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    mut each: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(&[open])?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        each(out, item)?;
    }
    out.write_all(&[close])
}
