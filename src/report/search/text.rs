//! The result of a search for people: the verdict first, then the instances, then what was searched.

use std::io::{self, Write};

use anstyle::Style;

use crate::plural::counted;
use crate::report::{BOLD, Cell, Table, paragraph, printable, ratio_text, status_cell};
use crate::search::{Conclusion, Ending, Engine, Outcome, Sweep, Witness};
use crate::{Claim, Status, Verdict, Weight};

fn say(out: &mut impl Write, text: &str) -> io::Result<()> {
    paragraph(out, Style::new(), &printable(text))
}

/// The inequality with its condition.
pub(super) fn statement(claim: &Claim) -> String {
    let condition = claim
        .assumption()
        .map(|condition| format!(", where {condition}"));
    format!("{}{}", claim.text(), condition.unwrap_or_default())
}

fn heading(out: &mut impl Write, claim: &Claim) -> io::Result<()> {
    let name = claim
        .source()
        .map(|source| format!("{} ({source}): ", claim.id()));
    paragraph(
        out,
        BOLD,
        &printable(&(name.unwrap_or_default() + &statement(claim))),
    )
}

/// The report on one claim and one size.
pub(super) fn single(out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
    let claim = outcome.claim();
    heading(out, claim)?;
    paragraph(
        out,
        BOLD,
        &outcome.headline().replacen("violated on", "VIOLATED on", 1),
    )?;
    if let Some(best) = outcome.best() {
        let title = match best.verdict().status {
            Status::Rounding => "Best instance, which fails by rounding alone",
            _ => "Best instance",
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
    say(out, &effort(std::slice::from_ref(outcome)))
}

fn witness(out: &mut impl Write, title: &str, claim: &Claim, witness: &Witness) -> io::Result<()> {
    let (
        instance,
        Verdict {
            lhs,
            rhs,
            ratio,
            status,
            ..
        },
    ) = (witness.instance(), witness.verdict());
    let ratio = ratio
        .as_ref()
        .map(|ratio| format!(", ratio {}", ratio_text(Some(ratio))));
    let ratio = ratio.unwrap_or_default();
    writeln!(
        out,
        "\n{BOLD}{title}{BOLD:#}: left {lhs}, right {rhs}{ratio} ({status})"
    )?;
    let nodes = instance.node_count();
    let cell =
        |weight: &Weight| Cell::from(weight.finite().map_or(".".to_owned(), ToString::to_string));
    let numbers = (1..=nodes).map(|node| node.to_string());
    let heading = ["A".to_owned()]
        .into_iter()
        .chain(numbers)
        .chain(["".into(), "v".into()]);
    let mut table = Table::new(heading, 0..nodes + 3);
    for (from, entry) in instance.vector().iter().enumerate() {
        let mut row = vec![Cell::styled((from + 1).to_string(), BOLD)];
        row.extend((0..nodes).map(|to| cell(&instance.weight(from, to))));
        row.extend(["|".into(), cell(entry)]);
        table.push(row);
    }
    table.write(out, "  ")?;
    let values = witness.values(claim).map_err(io::Error::other)?;
    let values: Vec<_> = values
        .iter()
        .map(|(quantity, value)| format!("{quantity}={value}"))
        .collect();
    values
        .chunks(8)
        .try_for_each(|line| writeln!(out, "  {}", line.join("  ")))
}

/// How much was done by which engine, and why it ended, for at least one search.
fn effort(outcomes: &[Outcome]) -> String {
    let identity = &outcomes[0].identity;
    let evaluated = outcomes
        .iter()
        .map(Outcome::evaluated)
        .fold(0, u64::saturating_add);
    let graphs = outcomes
        .iter()
        .map(|outcome| outcome.tally.graphs)
        .fold(0, u64::max);
    let (instances, graphs) = (
        counted(evaluated, "instance"),
        counted(graphs, "loopless graph"),
    );
    let mut text = match identity.engine {
        Engine::Native => format!("Native engine, seed {}: {instances}.", identity.seed),
        Engine::Exhaustive => format!("Exhaustive engine: {instances} on {graphs}."),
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
    text + match outcomes.iter().map(Outcome::ending).max() {
        Some(Ending::Interrupted) => " Interrupted: this is the best so far.",
        Some(Ending::Time) => " Stopped by --time.",
        Some(Ending::Budget) => {
            " Stopped at the end of its budget; --budget or --time searches longer."
        }
        Some(Ending::Violation) => {
            " Stopped soon after the first violation; --budget or --time searches longer."
        }
        Some(Ending::Covered) | None => "",
    }
}

/// A table with one row for each search, whose first column is `key`.
fn rows<'a>(
    out: &mut impl Write,
    key: &str,
    outcomes: impl Iterator<Item = (String, &'a Outcome)>,
) -> io::Result<()> {
    let mut table = Table::new(
        [
            key,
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
    for (key, outcome) in outcomes {
        let conclusion = outcome.conclusion();
        let verdict = match conclusion {
            Conclusion::Violated => status_cell(Status::Violated),
            _ => Cell::styled(conclusion.to_string(), BOLD),
        };
        let mut row = vec![printable(&key).into(), verdict];
        row.extend(match outcome.best().map(Witness::verdict) {
            Some(best) => [
                status_cell(best.status),
                best.lhs.to_string().into(),
                best.rhs.to_string().into(),
                ratio_text(best.ratio.as_ref()).into(),
            ],
            None => ["none", "", "", ""].map(Cell::from),
        });
        let (undecided, unbroken) = (outcome.tally.undecided, conclusion != Conclusion::Violated);
        let remarks = [
            (undecided > 0).then(|| format!("{undecided} undecided")),
            (unbroken && outcome.rounding().is_some()).then(|| "fails by rounding".into()),
            (outcome.horizon().filter(|_| unbroken))
                .map(|horizon| format!("within the horizon of {horizon}")),
        ];
        let remarks: Vec<String> = remarks.into_iter().flatten().collect();
        row.extend([
            outcome.evaluated().to_string().into(),
            remarks.join(", ").into(),
        ]);
        table.push(row);
    }
    table.write(out, "")?;
    writeln!(out)
}

/// One row for each claim.
pub(super) fn audit(out: &mut impl Write, outcomes: &[Outcome]) -> io::Result<()> {
    let Some(first) = outcomes.first() else {
        return Ok(());
    };
    rows(
        out,
        "claim",
        outcomes
            .iter()
            .map(|outcome| (outcome.claim().id().to_owned(), outcome)),
    )?;
    let counts = [
        Conclusion::Violated,
        Conclusion::NoneExists,
        Conclusion::NoneFound,
    ]
    .map(|conclusion| {
        let alike = outcomes
            .iter()
            .filter(|outcome| outcome.conclusion() == conclusion);
        format!("{} {conclusion}", alike.count())
    });
    say(
        out,
        &format!(
            "{}: {}.",
            counted(outcomes.len() as u64, "claim"),
            counts.join(", ")
        ),
    )?;
    let (id, space) = (first.claim().id(), first.space());
    say(
        out,
        &format!("Searched for {id}: {space}. --json gives the space of each claim."),
    )?;
    say(out, &effort(outcomes))
}

/// One row for each size, and then the guesses.
pub(super) fn sweep(out: &mut impl Write, sweep: &Sweep) -> io::Result<()> {
    let outcomes = sweep.outcomes();
    let last = &outcomes[outcomes.len() - 1];
    heading(out, last.claim())?;
    rows(
        out,
        "n",
        outcomes
            .iter()
            .map(|outcome| (outcome.nodes().to_string(), outcome)),
    )?;
    for guess in sweep.guesses() {
        say(out, &guess.to_string())?;
    }
    match sweep
        .next()
        .map(|next| (next.nodes(), next.best().map(Witness::verdict)))
    {
        Some((
            nodes,
            Some(Verdict {
                lhs, rhs, ratio, ..
            }),
        )) => {
            let ratio = ratio
                .as_ref()
                .map(|ratio| format!(", ratio {}", ratio_text(Some(ratio))));
            let ratio = ratio.unwrap_or_default();
            say(
                out,
                &format!("The trial on {nodes} nodes found left {lhs}, right {rhs}{ratio}."),
            )?;
        }
        _ if sweep.guesses().is_empty() => {
            say(out, "No formula of low degree in N fits these results.")?
        }
        _ => {}
    }
    writeln!(out)?;
    say(
        out,
        &format!("Searched for the last size: {}.", last.space()),
    )?;
    say(out, &effort(outcomes))
}
