//! The report on one instance, for people.
//!
//! What a reader looks for comes first: the rate, the critical graph, the transient and the period.
//! The short form cuts every list to a fixed length and says what it cut, so its size does not grow
//! with the instance. It never leaves out that a claim fails.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anstyle::Style;

use super::escape::{printable, shortened};
use super::findings::{Findings, Part};
use super::sheets;
use super::table::{ALARM, BOLD, Cell, FAINT, Table, paragraph, status_style};
use super::tally::{Tally, fails};
use super::wording::{
    INTERVALS, edge_list, listed, node_list, node_name, node_phrase, with_decimal,
};
use crate::plural::counted;
use crate::{Number, Quantity, Status, Value};

/// How many components the short form lists, and up to how many it describes one by one.
const LISTED: usize = 12;
const DESCRIBED: usize = 3;

/// Writes the short report, or everything if `verbose`.
pub(crate) fn write(
    out: &mut impl Write,
    findings: &Findings<'_>,
    verbose: bool,
) -> io::Result<()> {
    Writer {
        out,
        findings,
        verbose,
    }
    .instance()
}

struct Writer<'a, W> {
    out: &'a mut W,
    findings: &'a Findings<'a>,
    verbose: bool,
}

impl<W: Write> Writer<'_, W> {
    fn instance(&mut self) -> io::Result<()> {
        let findings = self.findings;
        let (title, origin) = (findings.title(), findings.origin.to_string());
        write!(
            self.out,
            "{BOLD}{}{BOLD:#}",
            shortened(&title, self.most(200))
        )?;
        if title != origin {
            write!(self.out, " ({})", printable(&origin))?;
        }
        writeln!(self.out, ": {}", findings.shape())?;
        for caveat in findings.caveats() {
            paragraph(self.out, Style::new(), caveat)?;
        }
        let mut facts = Table::default();
        facts.push(fact("rate (rho)", with_decimal(&findings.analysis.rho())));
        match findings
            .parts()
            .next()
            .filter(|_| findings.analysis.is_irreducible())
        {
            Some(part) => self.component(&part, facts)?,
            None => self.reducible(facts)?,
        }
        if findings.parts().any(|part| sheets::is_inexact(&part)) {
            self.paragraph(FAINT, INTERVALS)?;
        }
        if findings.mismatches.as_ref().is_some_and(Vec::is_empty) {
            self.paragraph(status_style(Status::Holds), "expect: everything matches")?;
        }
        write_disagreements(self.out, &findings.disagreements())
    }

    fn reducible(&mut self, mut facts: Table) -> io::Result<()> {
        let findings = self.findings;
        if findings.selection.cycle_time {
            self.cycle_times(&mut facts);
        }
        self.table(&facts)?;
        let count = findings.parts().len();
        if count == 0 {
            return Ok(());
        }
        let parts = sheets::listed_parts(findings, self.most(LISTED));
        self.table(&sheets::components(findings, &parts, self.verbose))?;
        if parts.len() < count {
            let rest = counted(count - parts.len(), "more component");
            writeln!(
                self.out,
                "  and {rest}, which --verbose, --csv and --json list"
            )?;
        }
        let selection = findings.selection;
        let has_detail = selection.complete
            || selection.critical
            || selection.eigenvector
            || !selection.claims.is_empty();
        let described = if self.verbose || count <= DESCRIBED {
            parts
        } else {
            findings.notable_parts(1)
        };
        if described.len() < count {
            for (status, text) in
                sheets::failures(findings.selection, &findings.tallies(), "component")
            {
                self.paragraph(status_style(status), &text)?;
            }
        }
        for part in described.iter().filter(|_| has_detail) {
            let nodes = node_phrase(findings.instance, part.nodes(), self.most(8));
            let rank = if described.len() < count {
                ", the largest"
            } else {
                ""
            };
            writeln!(
                self.out,
                "\n{BOLD}Component {}{rank}{BOLD:#}: {nodes}",
                part.number
            )?;
            let mut facts = Table::default();
            facts.push(fact("rho", headline(part.value(Quantity::Rho))));
            self.component(part, facts)?;
        }
        Ok(())
    }

    /// The nodes grouped by cycle time, fastest first.
    fn cycle_times(&self, facts: &mut Table) {
        let instance = self.findings.instance;
        let mut groups: BTreeMap<Number, Vec<usize>> = BTreeMap::new();
        for (node, time) in self.findings.analysis.cycle_time().iter().enumerate() {
            groups
                .entry(instance.semiring().signed(time))
                .or_default()
                .push(node);
        }
        let most = self.most(5);
        for (index, (time, nodes)) in groups.iter().rev().take(most).enumerate() {
            let text = format!(
                "{} at {}",
                instance.semiring().signed(time),
                node_list(instance, nodes, self.most(8))
            );
            facts.push(fact(if index == 0 { "cycle time" } else { "" }, text));
        }
        if groups.len() > most {
            facts.push(fact(
                "",
                format!("and {}", counted(groups.len() - most, "more value")),
            ));
        }
    }

    fn component(&mut self, part: &Part<'_>, mut facts: Table) -> io::Result<()> {
        let Findings {
            instance,
            selection,
            ..
        } = *self.findings;
        if selection.critical {
            facts.push(fact(
                "critical nodes",
                node_list(instance, &part.component.critical_nodes(), self.most(12)),
            ));
            facts.push(fact(
                "critical edges",
                edge_list(instance, &part.component.critical_edges(), self.most(6)),
            ));
        }
        for quantity in selection.columns() {
            if !matches!(quantity, Quantity::Nodes | Quantity::Rho) {
                facts.push(fact(quantity.name(), headline(part.value(quantity))));
            }
        }
        if selection.eigenvector && (self.verbose || !selection.complete) {
            let eigenvector = part.component.eigenvector();
            let entry = |(&node, entry)| format!("{}: {entry}", node_name(instance, node));
            facts.push(fact(
                "eigenvector",
                listed(
                    part.nodes().iter().zip(&eigenvector).map(entry),
                    self.most(20),
                ),
            ));
        }
        self.table(&facts)?;
        if self.verbose && selection.complete {
            self.table(&sheets::quantities(part))?;
        }
        self.claims(part)
    }

    fn claims(&mut self, part: &Part<'_>) -> io::Result<()> {
        let selection = self.findings.selection;
        let verdicts = part.verdicts();
        let shown = |index: usize| {
            let status = verdicts[index].status;
            let featured = selection.features(index) && status != Status::NotApplicable;
            self.verbose || selection.asked[index] || featured || fails(status)
        };
        let (shown, hidden): (Vec<usize>, Vec<usize>) =
            (0..verdicts.len()).partition(|&index| shown(index));
        if !shown.is_empty() {
            self.table(&sheets::claims(part, &shown, self.verbose))?;
        }
        if !hidden.is_empty() {
            let rest: Tally = hidden.iter().map(|&index| verdicts[index].status).collect();
            writeln!(
                self.out,
                "  {}, which --verbose lists: {}",
                if shown.is_empty() {
                    counted(hidden.len(), "claim")
                } else {
                    format!("and {} more", hidden.len())
                },
                rest.in_full()
            )?;
        }
        match sheets::conclusion(part) {
            Some((status, text)) => self.paragraph(status_style(status), &text),
            None => Ok(()),
        }
    }

    /// `short`, or no limit if the report is verbose.
    fn most(&self, short: usize) -> usize {
        if self.verbose { usize::MAX } else { short }
    }

    fn table(&mut self, table: &Table) -> io::Result<()> {
        writeln!(self.out)?;
        table.write(self.out, "  ")
    }

    fn paragraph(&mut self, style: Style, text: &str) -> io::Result<()> {
        writeln!(self.out)?;
        paragraph(self.out, style, text)
    }
}

/// Writes each reason for exit status 1 on a line of its own, after an empty one.
pub(super) fn write_disagreements(
    out: &mut impl Write,
    disagreements: &[String],
) -> io::Result<()> {
    if !disagreements.is_empty() {
        writeln!(out)?;
    }
    disagreements
        .iter()
        .try_for_each(|text| writeln!(out, "{ALARM}{text}{ALARM:#}"))
}

fn fact(name: &str, text: String) -> Vec<Cell> {
    vec![name.into(), Cell::styled(text, BOLD)]
}

fn headline(value: &Value) -> String {
    value
        .exact()
        .map_or_else(|| value.to_string(), with_decimal)
}
