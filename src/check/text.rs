//! The result of a cross-check for people: a line for each group of values that fared alike.

use std::collections::BTreeSet;
use std::fmt;
use std::io::{self, Write};

use anstyle::AnsiColor;

use super::findings::{CrossCheck, Item, Outcome, Part, Route};
use crate::plural::counted;
use crate::report::{Layout, printable};

/// With more components, those that are confirmed share a line.
const MOST_LISTED: usize = 10;

fn verdict(outcome: Outcome, routes: impl IntoIterator<Item = Route>) -> String {
    let (style, word, link) = match outcome {
        Outcome::Confirmed => (AnsiColor::Green.on_default(), "confirmed", "by"),
        Outcome::NotChecked => (AnsiColor::Yellow.on_default(), "not checked", "by"),
        Outcome::Refuted => (AnsiColor::Red.on_default().bold(), "DISAGREES", "with"),
    };
    let name = |route| {
        if route == Route::Solver {
            "solver"
        } else {
            "certificate"
        }
    };
    let routes: Vec<&str> = routes.into_iter().map(name).collect();
    match routes.is_empty() {
        true => format!("{style}{word}{style:#}"),
        false => format!("{style}{word}{style:#} {link} {}", routes.join(" or ")),
    }
}

fn lines(out: &mut impl Write, indent: &str, items: &[Item]) -> io::Result<()> {
    let label = |item: &Item| match (item.name, &item.value) {
        ("deadlock", Some(length)) => format!("deadlock on a cycle of length {length}"),
        ("deadlock", None) => "no deadlock".into(),
        ("critical_edges", _) => "critical edges".into(),
        ("next_cycles", _) => "next cycles".into(),
        ("steady_start", _) => "steady start".into(),
        ("latest_times", _) => "latest times".into(),
        ("cycle_time", _) => "cycle times".into(),
        (name, Some(value)) => format!("{name} = {value}"),
        (name, None) => name.into(),
    };
    for group in
        items.chunk_by(|a, b| (a.status, a.route, &a.reason) == (b.status, b.route, &b.reason))
    {
        let labels: Vec<String> = group.iter().map(label).collect();
        let reason = group[0]
            .reason
            .as_ref()
            .map_or(String::new(), |reason| format!(" ({reason})"));
        writeln!(
            out,
            "{indent}{}: {}{reason}",
            verdict(group[0].status, group[0].route),
            labels.join(", ")
        )?;
    }
    Ok(())
}

impl CrossCheck {
    /// Writes the text, which has no title.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, layout: &Layout) -> io::Result<()> {
        let out = &mut layout.styled(out);
        if self.is_negated {
            writeln!(out, "  The values are those of the negated system.")?;
        }
        match &self.components[..] {
            [whole] if whole.nodes.len() == self.nodes => {
                let is_new = |item: &&Item| {
                    !whole
                        .checks
                        .iter()
                        .any(|own| (own.name, &own.value) == (item.name, &item.value))
                };
                let items: Vec<Item> = whole
                    .checks
                    .iter()
                    .chain(self.checks.iter().filter(is_new))
                    .cloned()
                    .collect();
                lines(out, "  ", &items)?;
            }
            components => {
                lines(
                    out,
                    "  ",
                    &self
                        .checks
                        .iter()
                        .chain(&self.split)
                        .cloned()
                        .collect::<Vec<_>>(),
                )?;
                let is_summed_up = |part: &&Part| {
                    let is_confirmed = part
                        .checks
                        .iter()
                        .all(|item| item.status == Outcome::Confirmed);
                    // One with further quantities is listed, to name them.
                    is_confirmed
                        && part.checks.len() == 5
                        && components.len() > MOST_LISTED
                        && !layout.verbose
                };
                let (summed_up, listed): (Vec<_>, Vec<_>) =
                    components.iter().partition(is_summed_up);
                if !summed_up.is_empty() {
                    let routes: BTreeSet<_> = summed_up
                        .iter()
                        .flat_map(|part| &part.checks)
                        .filter_map(|item| item.route)
                        .collect();
                    let (verdict, count) = (
                        verdict(Outcome::Confirmed, routes),
                        counted(summed_up.len() as u64, "component"),
                    );
                    writeln!(
                        out,
                        "  {verdict}: rho, rho_nc, critical edges, transient and period of {count}"
                    )?;
                }
                for Part { nodes, checks } in listed {
                    match nodes.len() {
                        1 => writeln!(out, "  component of node {}", nodes[0])?,
                        size => writeln!(out, "  component of node {} ({size} nodes)", nodes[0])?,
                    }
                    lines(out, "    ", checks)?;
                }
            }
        }
        let disagrees = verdict(Outcome::Refuted, None);
        self.mismatches
            .iter()
            .try_for_each(|mismatch| writeln!(out, "  {disagrees}: {}", printable(mismatch)))
    }
}

impl fmt::Display for CrossCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bytes = Vec::new();
        self.write(&mut bytes, &Layout::default())
            .map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&bytes))
    }
}
