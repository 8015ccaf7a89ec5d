//! The tables that the text and HTML reports have in common.
//!
//! They are built once as rows of plain text, and each format only sets them. `longest` is the most
//! characters that a number takes before it is rounded.

use super::findings::Report;
use super::judging::best_bound;
use super::part::Part;
use super::selection::{Scope, bounds_transient, subject};
use crate::plural::counted;
use crate::report::escape::{printable, shortened};
use crate::report::terminal::{Cell, FAINT, Table, fitting, status_cell};
use crate::report::wording::{node_runs, ratio_within, value_within, within};
use crate::{Claim, Reason, Status, Value, Verdict};

/// A claim's id, with the condition of a typed one.
pub(in crate::report) fn claim_name(claim: &Claim) -> String {
    let name = match (claim.source(), claim.assumption()) {
        (None, Some(condition)) => &format!("{} if {condition}", claim.id()),
        _ => claim.id(),
    };
    printable(name).into_owned()
}

/// The `wanted` claims, typed ones first, with both sides, the ratio and the status.
pub(super) fn claims(part: &Part<'_>, wanted: impl Fn(&Claim) -> bool, longest: usize) -> Table {
    let verdicts = part.verdicts();
    let mut rows: Vec<_> = verdicts.iter().filter(|(claim, _)| wanted(claim)).collect();
    rows.sort_by_key(|(claim, _)| (claim.source().is_some(), !bounds_transient(claim)));
    let heading = ["claim", "source", "on", "left", "right", "ratio", "status"];
    let mut table = Table::new(heading, 3..5);
    let side = |value: &Value| match value {
        Value::Absent(Reason::NotApplicable) => String::new(),
        _ => value_within(value, longest),
    };
    for (claim, verdict) in rows {
        table.push(vec![
            claim_name(claim).into(),
            claim.source().unwrap_or("typed").into(),
            subject(claim).map_or("", |quantity| quantity.name()).into(),
            side(&verdict.lhs).into(),
            side(&verdict.rhs).into(),
            ratio_within(verdict.ratio.as_ref(), longest).into(),
            status_cell(verdict.status),
        ]);
    }
    table
}

/// The selected quantities in full, with their meanings.
pub(super) fn quantities(part: &Part<'_>) -> Table {
    let mut table = Table::new(["quantity", "value", "meaning"], 1..2);
    for (quantity, value) in part.values() {
        let meaning = Cell::styled(quantity.meaning(), FAINT);
        table.push(vec![
            quantity.name().into(),
            value.to_string().into(),
            meaning,
        ]);
    }
    table
}

/// One sentence on all the claims that were judged on a component.
pub(super) fn conclusion(part: &Part<'_>) -> Option<String> {
    let tally = part.tally();
    let mut text = format!("{}: {}.", counted(tally.total(), "claim"), tally.in_full());
    if tally.count(Status::Rounding) > 0 {
        text += " A claim that fails by rounding holds once its bound is rounded up.";
    }
    if let (Scope::Everything, names @ [_, ..]) = (part.selection.scope, &part.left_out()[..]) {
        let names = names.join(", ");
        text += &format!(" On a component of this size, only --only computes these: {names}.");
    }
    (tally.total() > 0).then_some(text)
}

/// The most notable components, in the order of their numbers.
pub(super) fn listed_parts<'a>(report: &'a Report<'_>, most: usize) -> Vec<Part<'a>> {
    let mut parts = report.notable_parts(most);
    parts.sort_by_key(|part| part.number);
    parts
}

/// The heading over the column of a claim that was asked for.
pub(super) fn claim_heading(claim: &Claim) -> String {
    shortened(&claim_name(claim), 30)
}

/// A verdict's status and ratio.
pub(super) fn verdict_cell(verdict: &Verdict, longest: usize) -> Cell {
    let mut cell = status_cell(verdict.status);
    if let Some(ratio) = &verdict.ratio {
        cell.text += &format!(", {}", within(ratio, longest));
    }
    cell
}

/// One row for each of the `most` notable components, and the sentence above those.
pub(super) fn components(report: &Report<'_>, most: usize, longest: usize) -> (String, Table) {
    let parts = listed_parts(report, most);
    let selection = report.selection;
    let has_builtins = selection.scope != Scope::Named;
    let mut names: Vec<String> = vec!["component".into(), "nodes".into()];
    names.extend(selection.columns().iter().map(ToString::to_string));
    names.extend(selection.asked_claims().map(claim_heading));
    if has_builtins {
        names.extend(["best bound".into(), "claims".into()]);
    }
    let mut table = Table::new(names, 2..2 + selection.columns().len());
    for part in &parts {
        let nodes = fitting(longest.clamp(12, 40), |most| {
            match node_runs(report.instance, part.nodes(), most) {
                (text, 0) => text,
                (text, _) => text + ", …",
            }
        });
        let mut row: Vec<Cell> = vec![part.number.to_string().into(), nodes.into()];
        let values = selection
            .columns()
            .iter()
            .map(|&quantity| part.value(quantity));
        row.extend(values.map(|value| value_within(value, longest).into()));
        let verdicts = part.verdicts();
        let asked = verdicts
            .iter()
            .filter(|(claim, _)| selection.is_asked(claim));
        row.extend(asked.map(|(_, verdict)| verdict_cell(verdict, longest)));
        if has_builtins && part.has_builtins() {
            let bound = best_bound(&verdicts).map(|(_, bound)| within(bound, longest));
            row.extend([
                bound.unwrap_or_default().into(),
                part.tally().in_short().into(),
            ]);
        }
        table.push(row);
    }
    let sentence = "Strongly connected components, each as a system of its own";
    match (parts.len(), report.parts().len()) {
        (listed, all) if listed < all => (format!("{sentence} ({listed} of {all}):"), table),
        _ => (format!("{sentence}:"), table),
    }
}
