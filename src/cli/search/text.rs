//! The result of a search for people: the verdict first, then the instances, then what was searched.

use std::io::Write;

use anstyle::Style;

use crate::cli::Failure;
use crate::cli::output::printable;
use crate::plural::counted;
use crate::report::{BOLD, Cell, Table, paragraph, ratio_text, status_cell};
use crate::search::{Conclusion, Ending, Engine, Outcome, Witness};
use crate::{Claim, Status, Verdict, Weight};

fn say(out: &mut impl Write, text: &str) -> Result<(), Failure> {
    Ok(paragraph(out, Style::new(), &printable(text))?)
}

fn conclusion_cell(outcome: &Outcome) -> Cell {
    match outcome.conclusion() {
        Conclusion::Violated => status_cell(Status::Violated),
        other => Cell::styled(other.to_string(), BOLD),
    }
}

/// The report on one claim.
pub(super) fn report(out: &mut impl Write, outcome: &Outcome) -> Result<(), Failure> {
    let (claim, identity) = (&outcome.claim, &outcome.identity);
    let name = claim
        .source()
        .map(|source| format!("{} ({source}): ", claim.id()))
        .unwrap_or_default();
    let condition = identity
        .assume
        .as_ref()
        .map(|condition| format!(", where {condition}"))
        .unwrap_or_default();
    paragraph(
        out,
        BOLD,
        &printable(&format!("{name}{}{condition}", claim.text())),
    )?;
    let meaning = match (outcome.conclusion(), outcome.best()) {
        (Conclusion::Violated, _) => "the claim is false",
        (_, None) => "the claim applied to no instance that was found",
        (Conclusion::NoneExists, _) => "no instance in the space below violates the claim",
        _ => "no violation was met, which proves nothing",
    };
    let mut verdict = Table::default();
    verdict.push(vec![
        conclusion_cell(outcome),
        format!("on {}: {meaning}", counted(identity.n as u64, "node")).into(),
    ]);
    verdict.write(out, "")?;

    if let Some(best) = outcome.best() {
        let title = if best.verdict().status == Status::Rounding {
            "Best instance, which fails by rounding alone"
        } else {
            "Best instance"
        };
        witness(out, title, claim, best)?;
        let differs = |other: &&Witness| {
            other.verdict() != best.verdict()
                || other.instance().edge_count() != best.instance().edge_count()
        };
        if let Some(simplest) = outcome.simplest().filter(differs) {
            witness(out, "Simplest violation", claim, simplest)?;
        }
        if let Some(rounding) = outcome.rounding().filter(differs) {
            witness(out, "It also fails by rounding alone", claim, rounding)?;
        }
    }
    writeln!(out)?;
    say(out, &format!("Searched: {}.", outcome.space()))?;
    say(out, &effort(&[outcome]))
}

fn witness(
    out: &mut impl Write,
    title: &str,
    claim: &Claim,
    witness: &Witness,
) -> Result<(), Failure> {
    let (
        instance,
        Verdict {
            lhs,
            rhs,
            ratio,
            status,
        },
    ) = (witness.instance(), witness.verdict());
    let ratio = ratio
        .as_ref()
        .map(|ratio| format!(", ratio {}", ratio_text(Some(ratio))))
        .unwrap_or_default();
    writeln!(
        out,
        "\n{BOLD}{title}{BOLD:#}: left {lhs}, right {rhs}{ratio} ({status})"
    )?;
    let (nodes, vector) = (instance.node_count(), instance.vector());
    let cell = |weight: &Weight| {
        Cell::from(
            weight
                .finite()
                .map_or_else(|| ".".to_owned(), ToString::to_string),
        )
    };
    let heading = ["A".to_owned()]
        .into_iter()
        .chain((1..=nodes).map(|node| node.to_string()))
        .chain([String::new(), "v".to_owned()]);
    let mut table = Table::new(heading, 0..nodes + 3);
    for (from, entry) in vector.iter().enumerate() {
        let weights = (0..nodes).map(|to| cell(&instance.weight(from, to)));
        table.push(
            [Cell::styled((from + 1).to_string(), BOLD)]
                .into_iter()
                .chain(weights)
                .chain(["|".into(), cell(entry)])
                .collect(),
        );
    }
    table.write(out, "  ")?;
    let values: Vec<String> = witness
        .values(claim)
        .map_err(Failure::new)?
        .iter()
        .map(|(quantity, value)| format!("{quantity}={value}"))
        .collect();
    values
        .chunks(8)
        .try_for_each(|line| writeln!(out, "  {}", line.join("  ")))?;
    Ok(())
}

/// How much was done by which engine, and why it ended, for searches that differ only in their claim.
fn effort(outcomes: &[&Outcome]) -> String {
    let identity = &outcomes[0].identity;
    let evaluated = outcomes
        .iter()
        .fold(0, |sum, outcome| outcome.evaluated().saturating_add(sum));
    let graphs = counted(
        outcomes
            .iter()
            .map(|outcome| outcome.tally.graphs)
            .max()
            .unwrap_or(0),
        "loopless graph",
    );
    let mut text = match identity.engine {
        Engine::Native => format!(
            "Native engine, seed {}: {}.",
            identity.seed,
            counted(evaluated, "instance")
        ),
        Engine::Exhaustive => format!(
            "Exhaustive engine: {} on {graphs}.",
            counted(evaluated, "instance")
        ),
        Engine::Smt => format!(
            "SMT engine: {} on {graphs}.",
            counted(evaluated, "solver call")
        ),
    };
    if let Some(list) = identity.graph_list.as_ref().filter(|list| list.skipped > 0) {
        text += &format!(
            " Skipped as not strongly connected: {}.",
            counted(list.skipped, "graph")
        );
    }
    text += match outcomes.iter().map(|outcome| outcome.ending).max() {
        Some(Ending::Interrupted) => " Interrupted: this is the best so far.",
        Some(Ending::Time) => " Stopped by --time.",
        Some(Ending::Budget) => {
            " Stopped at the end of its budget; --budget or --time searches longer."
        }
        Some(Ending::Violation) => {
            " Stopped soon after the first violation; --budget or --time searches longer."
        }
        Some(Ending::Covered) | None => "",
    };
    text
}

/// One row for each claim.
pub(super) fn audit(out: &mut impl Write, outcomes: &[Outcome]) -> Result<(), Failure> {
    let mut table = Table::new(
        [
            "claim",
            "verdict",
            "best",
            "left",
            "right",
            "ratio",
            "evaluated",
            "",
        ],
        3..7,
    );
    for outcome in outcomes {
        let mut row = vec![
            printable(outcome.claim.id()).into(),
            conclusion_cell(outcome),
        ];
        row.extend(match outcome.best().map(Witness::verdict) {
            Some(best) => [
                status_cell(best.status),
                best.lhs.to_string().into(),
                best.rhs.to_string().into(),
                ratio_text(best.ratio.as_ref()).into(),
            ],
            None => ["none", "", "", ""].map(Cell::from),
        });
        let remark = match outcome.tally.undecided {
            0 if outcome.rounding().is_some() && outcome.conclusion() != Conclusion::Violated => {
                "fails by rounding".to_owned()
            }
            0 => String::new(),
            undecided => format!("{undecided} undecided"),
        };
        row.extend([outcome.evaluated().to_string().into(), remark.into()]);
        table.push(row);
    }
    table.write(out, "")?;
    let count = |conclusion| {
        outcomes
            .iter()
            .filter(|outcome| outcome.conclusion() == conclusion)
            .count()
    };
    let counts = [
        Conclusion::Violated,
        Conclusion::NoneExists,
        Conclusion::NoneFound,
    ]
    .map(|conclusion| format!("{} {conclusion}", count(conclusion)));
    writeln!(out)?;
    say(
        out,
        &format!(
            "{}: {}.",
            counted(outcomes.len() as u64, "claim"),
            counts.join(", ")
        ),
    )?;
    if let Some(first) = outcomes.first() {
        say(
            out,
            &format!(
                "Searched for {}: {}. --json gives the space of each claim.",
                first.claim.id(),
                first.space()
            ),
        )?;
        say(out, &effort(&outcomes.iter().collect::<Vec<_>>()))?;
    }
    Ok(())
}
