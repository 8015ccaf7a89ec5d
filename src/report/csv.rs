//! One CSV row for each component.
//!
//! A plotting program cannot read `9/2`, and a decimal is not exact, so each numeric column comes
//! twice: exact under its name, and later in the row as a decimal under `NAME.approx`. The columns
//! of the first release come first, so that they keep their places.

use std::io::{self, Write};

use super::escape;
use super::findings::Report;
use super::part::Part;
use super::selection::{Field, Selection, is_costly};
use super::wording::{decimal, listed, node_list};
use crate::{Number, Quantity, Value};

/// The most entries of a vector in a cell. Some readers refuse a cell of more than 128 kB.
const ENTRIES: usize = 200;

/// The exact cells and the decimals of a block of columns, each after its comma.
#[derive(Default)]
pub(super) struct Block {
    exact: String,
    decimals: String,
}

impl Block {
    pub(super) fn text(&mut self, text: &str) {
        self.exact.extend([",", &escape::csv(text)]);
    }

    pub(super) fn name(&mut self, name: &str) {
        self.text(name);
        self.decimals
            .extend([",", &escape::csv(&format!("{name}.approx"))]);
    }

    pub(super) fn value(&mut self, value: Option<&Value>) {
        self.exact.push(',');
        self.decimals.push(',');
        match value {
            Some(Value::Exact(number)) => {
                self.exact += &number.to_string();
                self.decimals
                    .extend(number.is_finite().then(|| plottable(number)));
            }
            Some(Value::Interval { min, max }) => self.exact += &format!("\"[{min}, {max}]\""),
            _ => {}
        }
    }

    pub(super) fn vector(&mut self, entries: &[impl ToString]) {
        let entries = entries.iter().map(ToString::to_string);
        self.text(&format!("[{}]", listed(entries, ENTRIES)));
    }

    pub(super) fn finish(self) -> String {
        self.exact + &self.decimals
    }
}

/// Writes the names of the columns. `has_worst` tells whether the reports have a worst start.
pub(crate) fn write_heading(
    out: &mut impl Write,
    selection: &Selection,
    has_worst: bool,
) -> io::Result<()> {
    let [first, costly] = [false, true].map(|costly| {
        let mut block = Block::default();
        let quantities = selection.quantities.iter();
        for quantity in quantities.filter(|quantity| quantity.is_costly() == costly) {
            block.name(quantity.name());
        }
        for claim in selection
            .claims
            .iter()
            .filter(|claim| is_costly(claim) == costly)
        {
            for side in ["lhs", "rhs", "ratio"] {
                block.name(&format!("{}.{side}", claim.id()));
            }
            block.text(&format!("{}.status", claim.id()));
        }
        block.finish()
    });
    let mut whole = Block::default();
    for quantity in of_whole(selection) {
        whole.name(&format!("system.{quantity}"));
    }
    if selection.has(Field::Eigenvector) {
        whole.text("system.eigenvector");
    }
    if selection.has(Field::NodeTransients) {
        whole.text("system.node_transients");
    }
    if has_worst {
        whole.name("system.worst_transient");
        whole.text("system.worst_start");
    }
    let whole = whole.finish();
    writeln!(
        out,
        "file,name,instance,semiring,component,first_node,nodes{first}{whole}{costly}"
    )
}

fn of_whole(selection: &Selection) -> impl Iterator<Item = Quantity> {
    let wanted = [Quantity::Transient, Quantity::Period].into_iter();
    wanted.filter(|quantity| selection.quantities.contains(quantity))
}

/// Writes the rows of one instance.
pub(super) fn write(out: &mut impl Write, report: &Report<'_>) -> io::Result<()> {
    let (instance, selection) = (report.instance, report.selection);
    let file = report.origin.file.as_deref().filter(|&file| file != "-");
    let [file, name] = [file, instance.name()].map(|text| escape::csv(text.unwrap_or_default()));
    let place = report.origin.place.unwrap_or(1);
    let semiring = if report.is_min_plus() { "min" } else { "max" };
    let mut whole = Block::default();
    for quantity in of_whole(selection) {
        whole.value(report.whole(quantity).as_ref());
    }
    if selection.has(Field::Eigenvector) {
        whole.vector(&report.analysis.eigenvector());
    }
    if selection.has(Field::NodeTransients) {
        whole.vector(&report.analysis.node_transients());
    }
    if let Some(worst) = &report.worst {
        whole.value(Some(&worst.transient));
        whole.vector(&worst.start);
    }
    let whole = whole.finish();
    for part in report.parts() {
        let (number, node) = (part.number, part.nodes()[0] + 1);
        let nodes = escape::csv(&node_list(instance, part.nodes(), 20));
        let [first, costly] = [false, true].map(|costly| cells(&part, costly));
        write!(
            out,
            "{file},{name},{place},{semiring}-plus,{number},{node},{nodes}"
        )?;
        writeln!(out, "{first}{whole}{costly}")?;
    }
    Ok(())
}

/// The cells of the quantities and claims that are costly, or of those that are not.
fn cells(part: &Part<'_>, costly: bool) -> String {
    let (selection, mut block) = (part.selection, Block::default());
    let quantities = selection.quantities.iter();
    for &quantity in quantities.filter(|quantity| quantity.is_costly() == costly) {
        block.value(part.has(quantity).then(|| part.value(quantity)));
    }
    part.for_each_claim(|index, verdict| {
        if is_costly(&selection.claims[index]) == costly {
            block.value(verdict.map(|verdict| &verdict.lhs));
            block.value(verdict.map(|verdict| &verdict.rhs));
            let ratio = verdict.and_then(|verdict| verdict.ratio.clone());
            block.value(ratio.map(Value::Exact).as_ref());
            block.text(verdict.map_or("", |verdict| verdict.status.name()));
        }
    });
    block.finish()
}

fn plottable(number: &Number) -> String {
    match number.approximate() {
        double if (1e-5..1e15).contains(&double.abs()) || number.is_zero() => double.to_string(),
        _ => decimal(number, 15),
    }
}
