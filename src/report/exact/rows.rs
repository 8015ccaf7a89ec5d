//! The CSV of `mpx exact`, with one row for each component.
//!
//! Its columns come in blocks, each with its decimals, so that those of the first release keep their places.

use super::findings::Report;
use super::part::Part;
use super::selection::{Selection, is_costly};
use crate::report::Rows;
use crate::report::declared::{Datum, Heading, integer, quantity, text, verdict_parts};
use crate::report::wording::node_list;

impl Report<'_> {
    /// `system` has the columns of the whole system, which each row repeats.
    pub(super) fn component_rows<'r>(&'r self, system: Vec<(Heading, Datum<'r>)>) -> Rows<'r> {
        let (mut of_system, system): (Vec<Heading>, Vec<_>) = system.into_iter().unzip();
        for column in &mut of_system {
            column.name.insert_str(0, "system.");
        }
        let has_basis = self.selection.only.names("eigenvectors");
        of_system.extend(has_basis.then(|| Heading::new("eigenvectors", false)));
        let row = move |part: Part<'r>| {
            let mut row = vec![
                text(self.semiring()),
                integer(part.number),
                integer(part.nodes()[0] + 1),
                text(node_list(self.instance, part.nodes(), 20)),
            ];
            push_cells(&mut row, &part, false);
            row.extend(system.iter().map(Datum::copied));
            row.extend(has_basis.then(|| part.eigenvectors()));
            push_cells(&mut row, &part, true);
            row
        };
        let keys = ["semiring", "component", "first_node", "nodes"];
        let mut rows = Rows::new(&keys, &[], self.parts().map(row));
        let [usual, costly] = [false, true].map(|costly| headings(self.selection, costly));
        for mut block in [usual, of_system, costly] {
            if let Some(last) = block.last_mut() {
                last.ends_block = true;
            }
            rows.heading.append(&mut block);
        }
        rows
    }
}

/// The columns of the quantities and claims that are costly, or of those that are not.
fn headings(selection: &Selection, costly: bool) -> Vec<Heading> {
    let quantities = selection.quantities.iter();
    let quantities = quantities.filter(|quantity| quantity.is_costly() == costly);
    let mut columns =
        Vec::from_iter(quantities.map(|quantity| Heading::new(quantity.name(), true)));
    let claims = selection.claims.iter();
    for claim in claims.filter(|claim| is_costly(claim) == costly) {
        let column = |part| Heading::new([claim.id(), part].concat(), part != ".status");
        columns.extend([".lhs", ".rhs", ".ratio", ".status"].map(column));
    }
    columns
}

/// The cells under those [`headings`].
fn push_cells(row: &mut Vec<Datum<'_>>, part: &Part<'_>, costly: bool) {
    let selection = part.selection;
    let quantities = selection.quantities.iter();
    for &each in quantities.filter(|quantity| quantity.is_costly() == costly) {
        let value = part.has(each).then(|| quantity(each, part.value(each)));
        row.push(value.unwrap_or_default());
    }
    part.for_each_claim(|index, verdict| {
        let claim = &selection.claims[index];
        if is_costly(claim) == costly {
            let cells = verdict.map(|verdict| verdict_parts(claim, verdict));
            row.extend(cells.unwrap_or_default());
        }
    });
}
