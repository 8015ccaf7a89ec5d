//! The result of a search for people: the verdict first, then the instances, then what was searched.

use std::io::{self, Write};

use anstyle::Style;

use super::instance;
use crate::plural::counted;
use crate::report::wording::PAPER;
use crate::report::{BOLD, Cell, Table, paragraph, printable, ratio_text, status_cell};
use crate::search::{Conclusion, Ending, Engine, Outcome, Sweep, Witness};
use crate::{Claim, Status};

fn say(out: &mut impl Write, text: &str) -> io::Result<()> {
    paragraph(out, Style::new(), &printable(text))
}

/// The inequality, or what is to be maximized, with its condition.
pub(super) fn statement(claim: &Claim) -> String {
    let condition = claim
        .assumption()
        .map(|condition| format!(", where {condition}"));
    let text = claim.objective().map_or(claim.text(), |_| claim.id());
    format!("{text}{}", condition.unwrap_or_default())
}

/// The claim, where it is from, and the formulas that it names.
fn heading(out: &mut impl Write, claim: &Claim) -> io::Result<()> {
    let name = claim
        .source()
        .map(|source| format!("{} ({source}): ", claim.id()));
    paragraph(
        out,
        BOLD,
        &printable(&(name.unwrap_or_default() + &statement(claim))),
    )?;
    if let Some(origin) = claim.source().and_then(origin) {
        say(out, &origin)?;
    }
    for quantity in instance::derived(claim) {
        writeln!(
            out,
            "  {quantity} = {}",
            quantity.definition().unwrap_or_default()
        )?;
    }
    writeln!(out)
}

/// Where the paper states a built-in claim, as a sentence. The CSR bounds are not from it.
fn origin(source: &str) -> Option<String> {
    let (place, remark) = source.split_once(", ").unwrap_or((source, ""));
    let words = [
        ("Thm", "Theorem"),
        ("Cor", "Corollary"),
        ("Lem", "Lemma"),
        ("§", "Section "),
    ];
    let place = words
        .iter()
        .find_map(|(short, long)| Some(format!("{long}{}", place.strip_prefix(short)?)))?;
    let paper = format!("\"On the Transience of Linear Max-Plus Dynamical Systems\" by {PAPER}");
    Some(match remark {
        "" => format!("This is {place} of {paper}, as printed."),
        "repaired" => format!("This is mpx's repair of {place} of {paper}."),
        _ => format!("This is {place} of {paper}, as {remark}."),
    })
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
    let best = match outcome.best().map(|best| best.verdict().status) {
        Some(Status::Violated) => "Strongest violation found",
        Some(Status::Rounding) => "Best instance, which fails by rounding alone",
        _ => "Best instance",
    };
    // The one that a reader can check by hand comes first, and none comes twice.
    let titled = [
        ("Simplest violation", outcome.simplest()),
        (best, outcome.best()),
        ("It also fails by rounding alone", outcome.rounding()),
    ];
    let mut shown = Vec::new();
    for (title, witness) in titled
        .into_iter()
        .filter_map(|(title, witness)| Some((title, witness?)))
    {
        let key = (witness.verdict(), witness.instance().edge_count());
        if !shown.contains(&key) {
            instance::write(out, title, claim, witness, shown.is_empty())?;
            shown.push(key);
        }
    }
    if !shown.is_empty() {
        writeln!(out)?;
        say(
            out,
            "A[i][j] is the weight of the edge i → j, and a dot is no edge. The system is x(0) = v and x_i(n+1) = max_j (A[i][j] + x_j(n)).",
        )?;
    }
    writeln!(out)?;
    say(out, &format!("Searched: {}.", outcome.space()))?;
    say(out, &effort(std::slice::from_ref(outcome)))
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

/// A table with one row for each search, whose first column is `column` and holds `key`; then the instances `shown`.
fn rows(
    out: &mut impl Write,
    (column, key): (&str, fn(&Outcome) -> String),
    outcomes: &[Outcome],
    shown: &[(&Outcome, &Witness)],
) -> io::Result<()> {
    let is_maximum = outcomes
        .iter()
        .all(|outcome| outcome.claim().objective().is_some());
    let mut table = match is_maximum {
        true => Table::new([column, "maximum", "largest", "evaluated", ""], 2..4),
        false => Table::new(
            [
                column,
                "verdict",
                "best",
                "left",
                "right",
                "ratio",
                "evaluated",
                "",
            ],
            3..7,
        ),
    };
    for outcome in outcomes {
        let conclusion = outcome.conclusion();
        let verdict = match conclusion {
            Conclusion::Violated => status_cell(Status::Violated),
            Conclusion::NoneExists if is_maximum => Cell::styled("proved", BOLD),
            _ if is_maximum => "not proved".into(),
            _ => Cell::styled(conclusion.to_string(), BOLD),
        };
        let mut row = vec![printable(&key(outcome)).into(), verdict];
        row.extend(match outcome.best().map(Witness::verdict) {
            best if is_maximum => vec![
                best.map_or("none".into(), |best| best.lhs.to_string())
                    .into(),
            ],
            Some(best) => vec![
                status_cell(best.status),
                best.lhs.to_string().into(),
                best.rhs.to_string().into(),
                ratio_text(best.ratio.as_ref()).into(),
            ],
            None => ["none", "", "", ""].map(Cell::from).into(),
        });
        let (undecided, unbroken) = (outcome.tally.undecided, conclusion != Conclusion::Violated);
        let remarks = [
            (undecided > 0).then(|| format!("{undecided} undecided")),
            (unbroken && outcome.rounding().is_some()).then(|| "fails by rounding".into()),
            (outcome.limiting_horizon().filter(|_| unbroken))
                .map(|horizon| format!("within the horizon of {horizon}")),
            (outcome.is_complete() && outcome.horizon().is_some())
                .then(|| "the proof is complete".into()),
        ];
        let remarks: Vec<String> = remarks.into_iter().flatten().collect();
        row.extend([
            outcome.evaluated().to_string().into(),
            remarks.join(", ").into(),
        ]);
        table.push(row);
    }
    table.write(out, "")?;
    for (outcome, witness) in shown {
        let title = format!("{column} = {}", key(outcome));
        instance::write(out, &title, outcome.claim(), witness, false)?;
    }
    writeln!(out)
}

/// One row for each claim.
pub(super) fn audit(
    out: &mut impl Write,
    outcomes: &[Outcome],
    shown: &[(&Outcome, &Witness)],
) -> io::Result<()> {
    let Some(first) = outcomes.first() else {
        return Ok(());
    };
    rows(
        out,
        ("claim", |outcome| outcome.claim().id().to_owned()),
        outcomes,
        shown,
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
pub(super) fn sweep(
    out: &mut impl Write,
    sweep: &Sweep,
    shown: &[(&Outcome, &Witness)],
) -> io::Result<()> {
    let outcomes = sweep.outcomes();
    let last = &outcomes[outcomes.len() - 1];
    heading(out, last.claim())?;
    rows(
        out,
        ("n", |outcome| outcome.nodes().to_string()),
        outcomes,
        shown,
    )?;
    for guess in sweep.guesses() {
        say(out, &guess.to_string())?;
    }
    if let Some(next) = sweep.next() {
        let found = next
            .best()
            .map(|best| instance::sides(next.claim(), best.verdict()));
        let (nodes, found) = (next.nodes(), found.unwrap_or("no instance".into()));
        say(out, &format!("The trial on {nodes} nodes found {found}."))?;
    } else if sweep.guesses().is_empty() {
        say(out, "No formula of low degree in N fits these results.")?;
    }
    writeln!(out)?;
    say(
        out,
        &format!("Searched for the last size: {}.", last.space()),
    )?;
    say(out, &effort(outcomes))
}
