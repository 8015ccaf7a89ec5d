//! The tables and conclusions that the text, HTML and LaTeX reports have in common.
//!
//! They are built once as rows of plain text, and each format only sets them.

use super::Selection;
use super::escape::{printable, shortened};
use super::findings::{Findings, Part};
use super::selection::{bounds_transient, subject};
use super::table::{Cell, FAINT, Table, status_cell, tally_cell};
use super::tally::Tally;
use super::wording::{cell_text, node_list, ratio_text, with_decimal};
use crate::plural::counted;
use crate::{Claim, Reason, Status, Value, Verdict};

/// Whether a selected value or a verdict of this component was left open by the budget.
pub(super) fn is_inexact(part: &Part<'_>) -> bool {
    let open = |value: &Value| {
        matches!(
            value,
            Value::Interval { .. } | Value::Absent(Reason::OverBudget)
        )
    };
    part.tally().count(Status::Undecided) > 0 || part.values().any(|(_, value)| open(value))
}

/// A claim's id, with the condition of a typed one.
pub(super) fn claim_name(claim: &Claim) -> String {
    match (claim.source(), claim.assumption()) {
        (None, Some(condition)) => {
            printable(&format!("{} if {condition}", claim.id())).into_owned()
        }
        _ => printable(claim.id()).into_owned(),
    }
}

/// The claims with these indices, typed ones first, with both sides, the ratio and the status.
pub(super) fn claims(part: &Part<'_>, indices: &[usize], verbose: bool) -> Table {
    let (claims, verdicts): (Vec<&Claim>, _) = (part.claims().collect(), part.verdicts());
    let mut indices = indices.to_vec();
    indices.sort_by_key(|&index| {
        (
            claims[index].source().is_some(),
            !bounds_transient(claims[index]),
        )
    });
    let mut table = Table::new(
        ["claim", "source", "on", "left", "right", "ratio", "status"],
        3..5,
    );
    for index in indices {
        let (
            claim,
            Verdict {
                lhs,
                rhs,
                ratio,
                status,
                ..
            },
        ) = (claims[index], &verdicts[index]);
        let side = |value: &Value| match value {
            Value::Absent(Reason::NotApplicable) => String::new(),
            _ => cell_text(value, verbose),
        };
        table.push(vec![
            claim_name(claim).into(),
            claim.source().unwrap_or("typed").into(),
            subject(claim).map_or("", |quantity| quantity.name()).into(),
            side(lhs).into(),
            side(rhs).into(),
            ratio
                .as_ref()
                .filter(|_| verbose)
                .map_or_else(|| ratio_text(ratio.as_ref()), with_decimal)
                .into(),
            status_cell(*status),
        ]);
    }
    table
}

/// The selected quantities in full, with their meanings.
pub(super) fn quantities(part: &Part<'_>) -> Table {
    let mut table = Table::new(["quantity", "value", "meaning"], 1..2);
    for (quantity, value) in part.values() {
        table.push(vec![
            quantity.name().into(),
            value.to_string().into(),
            Cell::styled(quantity.meaning(), FAINT),
        ]);
    }
    table
}

/// One sentence on all the selected claims of a component, and the status that colours it.
pub(super) fn conclusion(part: &Part<'_>) -> Option<(Status, String)> {
    let tally = part.tally();
    let mut text = format!("{}: {}.", counted(tally.total(), "claim"), tally.in_full());
    if tally.count(Status::Rounding) > 0 {
        text += " A claim that fails by rounding holds once its bound is rounded up.";
    }
    (tally.total() > 0).then(|| (tally.overall(), text))
}

/// The most notable components, in the order of their numbers.
pub(super) fn listed_parts<'a>(findings: &'a Findings<'_>, most: usize) -> Vec<Part<'a>> {
    let mut parts = findings.notable_parts(most);
    parts.sort_by_key(|part| part.number);
    parts
}

/// The heading over [`part_cells`].
pub(super) fn part_heading(selection: &Selection) -> impl Iterator<Item = String> {
    let quantities = selection
        .columns()
        .into_iter()
        .map(|quantity| quantity.name().to_owned());
    let claims = selection
        .asked_claims()
        .map(|(_, claim)| shortened(&claim_name(claim), 44));
    quantities.chain(claims)
}

/// A component in one row: its main quantities, and each claim that was asked for.
pub(super) fn part_cells(selection: &Selection, part: &Part<'_>, verbose: bool) -> Vec<Cell> {
    let mut cells: Vec<Cell> = selection
        .columns()
        .into_iter()
        .map(|quantity| cell_text(part.value(quantity), verbose).into())
        .collect();
    let verdicts = part.verdicts();
    for (index, _) in selection.asked_claims() {
        let mut cell = status_cell(verdicts[index].status);
        if let ratio @ Some(_) = verdicts[index].ratio.as_ref() {
            cell.text += &format!(", {}", ratio_text(ratio));
        }
        cells.push(cell);
    }
    cells
}

/// One row for each of these components.
pub(super) fn components(findings: &Findings<'_>, parts: &[Part<'_>], verbose: bool) -> Table {
    let selection = findings.selection;
    let heading = ["component", "nodes"]
        .map(String::from)
        .into_iter()
        .chain(part_heading(selection));
    let heading = heading.chain(selection.complete.then(|| "claims".to_owned()));
    let mut table = Table::new(heading, 2..2 + selection.columns().len());
    for part in parts {
        let mut row = vec![
            part.number.to_string().into(),
            node_list(findings.instance, part.nodes(), 3).into(),
        ];
        row.extend(part_cells(selection, part, verbose));
        row.extend(selection.complete.then(|| tally_cell(part.tally())));
        table.push(row);
    }
    table
}

/// A sentence for each way to fail, naming the claims that do and on how many of `unit`.
pub(super) fn failures(
    selection: &Selection,
    tallies: &[Tally],
    unit: &str,
) -> Vec<(Status, String)> {
    let sentence = |(status, opening): (Status, &str)| {
        let counts = selection
            .claims
            .iter()
            .zip(tallies)
            .map(|(claim, tally)| (claim, tally.count(status)));
        let names: Vec<String> = counts
            .filter(|&(_, count)| count > 0)
            .map(|(claim, count)| format!("{} ({count})", claim_name(claim)))
            .collect();
        (!names.is_empty()).then(|| {
            (
                status,
                format!("{opening} (on how many {unit}s): {}.", names.join(", ")),
            )
        })
    };
    [
        (Status::Violated, "VIOLATED"),
        (Status::Rounding, "Failing by rounding"),
    ]
    .into_iter()
    .filter_map(sentence)
    .collect()
}
