//! `mpx check`, and the flags that choose a solver.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::input::{InputArgs, shown};
use super::output::{printable, report_error, styled_stdout};
use super::progress::{Progress, hidden_during};
use super::{Exit, Failure};
use crate::analysis::{Analysis, Options};
use crate::formats::Document;
use crate::solver::{CrossCheck, Finding, Item, Solver, cross_check};

/// Cross-check rho, rho_nc, the critical edges, the transient and the period with an SMT solver
///
/// The solver derives the first three from the instance alone, and proves the engine's transient and period right and
/// least. A reducible matrix is checked by component, and a file's `expect` is checked too. What is too large for the
/// solver is listed as not checked. A disagreement exits with 1.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen wielandt --n 5 | mpx check -
  mpx check corpus/*.json --solver cvc5 --emit-smt queries")]
pub(super) struct Args {
    /// Files of instances, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(clap::Args)]
pub(super) struct SolverArgs {
    /// The command of an SMT-LIB solver, such as cvc5 [default: z3]
    #[arg(long, value_name = "CMD")]
    solver: Option<String>,
    /// Save each query in this directory, as a script that any solver can rerun
    #[arg(long, value_name = "DIR")]
    emit_smt: Option<PathBuf>,
    /// Give up on a query after this long, and report it as unknown [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    query_time: Option<Duration>,
}

/// Reads a time limit.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let limit = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit
        .filter(|limit| !limit.is_zero())
        .ok_or("expected a positive number of seconds")
}

impl SolverArgs {
    /// Whether the user typed any of these flags.
    pub(super) fn is_given(&self) -> bool {
        self.solver.is_some() || self.emit_smt.is_some() || self.query_time.is_some()
    }

    /// The solver, or a message that says how to get one.
    pub(super) fn locate(&self) -> Result<Solver, Failure> {
        let solver = Solver::locate(self.solver.as_deref())
            .map_err(Failure::new)?
            .with_time_limit(self.query_time.unwrap_or(Solver::DEFAULT_TIME_LIMIT));
        match &self.emit_smt {
            Some(directory) => solver.saving_queries_in(directory).map_err(Failure::new),
            None => Ok(solver),
        }
    }
}

/// How an instance fared. Of its values, the worst counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Confirmed,
    NotChecked,
    Refuted,
}

impl Outcome {
    fn of(finding: &Finding) -> (Outcome, Option<&str>) {
        match finding {
            Finding::Confirmed => (Outcome::Confirmed, None),
            Finding::NotChecked(reason) => (Outcome::NotChecked, Some(reason)),
            Finding::Refuted(reason) => (Outcome::Refuted, Some(reason)),
        }
    }

    fn name(self) -> &'static str {
        ["confirmed", "not-checked", "refuted"][self as usize]
    }

    fn styled(self) -> String {
        let (style, text): (Style, _) = match self {
            Outcome::Confirmed => (AnsiColor::Green.on_default(), "confirmed"),
            Outcome::NotChecked => (AnsiColor::Yellow.on_default(), "not checked"),
            Outcome::Refuted => (AnsiColor::Red.on_default().bold(), "DISAGREES"),
        };
        format!("{style}{text}{style:#}")
    }
}

struct Checked<'a> {
    path: &'a Path,
    /// The file, and the instance's name or place in it.
    title: String,
    document: Document,
    findings: CrossCheck,
    /// Where the file's `expect` differs from the engine.
    mismatches: Vec<String>,
}

/// The instances that are checked side by side before their results are printed.
const BATCH: usize = 16;

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let solver = args.solver.locate()?;
    let mut inputs = args.files.iter().flat_map(|path| {
        let documents = args.input.load_each(path);
        let several = documents.len() > 1;
        (documents.into_iter().zip(1..))
            .map(move |(document, place)| (path, several.then_some(place), document))
    });
    let progress = Progress::start("checking", None);
    let (mut out, mut exit, mut tally) = (styled_stdout(), Exit::Done, [0; 3]);
    loop {
        let batch: Vec<_> = inputs.by_ref().take(BATCH).collect();
        if batch.is_empty() {
            break;
        }
        let results: Vec<_> = (batch.into_par_iter())
            .map(|(path, place, document)| check(path, place, document?, &solver))
            .collect();
        for result in results {
            match result {
                Ok(checked) => {
                    tally[checked.outcome() as usize] += 1;
                    let text = if args.json {
                        format!("{}\n", crate::json::to_string(&checked.json(&solver)))
                    } else {
                        checked.text()
                    };
                    hidden_during(|| out.write_all(text.as_bytes()).and_then(|()| out.flush()))?;
                }
                Err(failure) => {
                    report_error(&failure);
                    exit = Exit::BadInput;
                }
            }
        }
    }
    drop(progress);
    let [confirmed, open, refuted] = tally;
    if !args.json && tally != [0; 3] {
        writeln!(
            out,
            "\n{solver}: {confirmed} confirmed, {open} not fully checked, {refuted} in disagreement"
        )?;
        out.flush()?;
    }
    Ok(exit.max(if refuted > 0 {
        Exit::Disagreed
    } else {
        Exit::Done
    }))
}

fn check<'a>(
    path: &'a Path,
    place: Option<usize>,
    document: Document,
    solver: &Solver,
) -> Result<Checked<'a>, Failure> {
    let instance = &document.instance;
    let title = match (instance.name(), place) {
        (Some(name), _) if place.is_some() => format!("{} ({})", shown(path), printable(name)),
        (_, Some(place)) => format!("{} (instance {place})", shown(path)),
        _ => shown(path).into_owned(),
    };
    let failure = |cause: &dyn std::fmt::Display| Failure::new(format!("{title}: {cause}"));
    let analysis = Analysis::new(instance, &Options::default()).map_err(|error| failure(&error))?;
    let findings =
        cross_check(instance, &analysis, solver, &title).map_err(|error| failure(&error))?;
    let mismatches = document
        .expect
        .iter()
        .flat_map(|expect| expect.check(&analysis));
    let mismatches = mismatches.map(|mismatch| mismatch.to_string()).collect();
    drop(analysis);
    Ok(Checked {
        path,
        title,
        document,
        findings,
        mismatches,
    })
}

fn label(item: &Item) -> String {
    match &item.value {
        Some(value) => format!("{} = {value}", item.name),
        None => item.name.replace("critical_", "critical "),
    }
}

impl Checked<'_> {
    fn outcome(&self) -> Outcome {
        let worst = self
            .findings
            .items()
            .map(|item| Outcome::of(&item.finding).0)
            .max();
        worst
            .filter(|_| self.mismatches.is_empty())
            .unwrap_or(Outcome::Refuted)
    }

    fn is_irreducible(&self) -> bool {
        matches!(&self.findings.components[..], [(nodes, _)] if nodes.len() == self.document.instance.node_count())
    }

    /// The title, and for each component a line for each group of values that fared alike.
    fn text(&self) -> String {
        let negated = match self.document.instance.semiring() {
            crate::Semiring::MinPlus => " (values of the negated system)",
            _ => "",
        };
        let mut text = format!("{}{negated}\n", self.title);
        let mut describe = |heading: Option<String>, items: &[Item]| {
            let indent = if heading.is_some() { "    " } else { "  " };
            text.extend(heading);
            for group in items.chunk_by(|one, other| one.finding == other.finding) {
                let (outcome, reason) = Outcome::of(&group[0].finding);
                let labels: Vec<String> = group.iter().map(label).collect();
                let reason = reason.map_or(String::new(), |reason| format!(" ({reason})"));
                text += &format!(
                    "{indent}{}: {}{reason}\n",
                    outcome.styled(),
                    labels.join(", ")
                );
            }
        };
        if !self.is_irreducible() {
            describe(None, std::slice::from_ref(&self.findings.split));
        }
        for (nodes, items) in &self.findings.components {
            let heading = match nodes.len() {
                1 => format!("  component of node {}\n", nodes[0] + 1),
                size => format!("  component of node {} ({size} nodes)\n", nodes[0] + 1),
            };
            describe((!self.is_irreducible()).then_some(heading), items);
        }
        for mismatch in &self.mismatches {
            text += &format!("  {}: {}\n", Outcome::Refuted.styled(), printable(mismatch));
        }
        text
    }

    fn json(&self, solver: &Solver) -> Value {
        let entry = |item: &Item| {
            let (outcome, reason) = Outcome::of(&item.finding);
            json!({"value": item.value.as_ref().map(ToString::to_string), "status": outcome.name(), "reason": reason})
        };
        let component = |(nodes, items): &(Vec<usize>, Vec<Item>)| {
            let checks: Map<String, Value> = items
                .iter()
                .map(|item| (item.name.into(), entry(item)))
                .collect();
            json!({"nodes": nodes.iter().map(|node| node + 1).collect::<Vec<_>>(), "checks": checks})
        };
        json!({
            "schema": 1,
            "name": self.document.instance.name(),
            "file": self.path.to_string_lossy(),
            "nodes": self.document.instance.node_count(),
            "solver": solver.to_string(),
            "status": self.outcome().name(),
            "split": entry(&self.findings.split),
            "components": self.findings.components.iter().map(component).collect::<Vec<_>>(),
            "mismatches": self.mismatches,
        })
    }
}
