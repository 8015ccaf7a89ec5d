//! `mpx reversal`: Full Reversal on one graph, and the bounds of §8.3.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::batch::{Sheet, json_nodes, parse_small_count};
use super::input::{GraphArgs, shown};
use super::output::{printable, report_error, stdout, styled_stdout, write_atomically};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::formats::{self, Document};
use crate::models::{Execution, FullReversal, Mode};
use crate::report::{self, Table, ratio_text, status_cell};
use crate::walks::Names;
use crate::{Claim, Options, Status, Verdict};

/// Run Full Reversal on a directed graph, check it against its min-plus system, and judge §8.3
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  echo '{"nodes": 3, "edges": [[1, 1], [1, 2], [3, 2]]}' | mpx reversal -
  mpx gen scheduling-chain --n 5 --graph | mpx reversal - --emit | mpx exact -"#)]
pub(super) struct Args {
    /// The initial graph as JSON, an edge list or DIMACS, where a loop marks a destination; - is
    /// standard input
    #[arg(required_unless_present = "emit")]
    file: Option<PathBuf>,
    /// Write the min-plus system as an instance: to OUT, or to standard output in place of the report
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-")]
    emit: Option<PathBuf>,
    /// Give up after this many visits of an edge
    #[arg(long, value_name = "WORK", default_value = "1e10", value_parser = parse_small_count)]
    budget: u64,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: GraphArgs,
}

/// The work of more nodes than this is left to `--json`.
const NODES_SHOWN: usize = 30;

type Judged = (&'static str, Claim, Verdict);

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    // In `mpx reversal --emit FILE` the one name is the graph's.
    let (file, emit) = match args.file {
        Some(file) => (file, args.emit),
        None => (args.emit.unwrap_or_default(), Some("-".into())),
    };
    let about_file = |cause| Failure::new(format!("{}: {cause}", shown(&file)));
    let graph = args.input.load(&file)?;
    let mut reversal = FullReversal::labelled(graph.nodes, &graph.edges, graph.labels)
        .map_err(|error| about_file(error.to_string()))?;
    if let Some(name) = graph.name {
        reversal = reversal.with_name(name);
    }
    if let Some(path) = &emit {
        let document = Document::from(reversal.system().clone());
        if path == Path::new("-") {
            let mut out = stdout();
            out.write_all(formats::document_to_json_line(&document).as_bytes())?;
            out.flush()?;
            return Ok(Exit::Done);
        }
        if path
            .canonicalize()
            .is_ok_and(|path| file.canonicalize().is_ok_and(|file| file == path))
        {
            return Err(about_file(
                "--emit would replace the graph; name another file".into(),
            ));
        }
        write_atomically(path, formats::document_to_json(&document).as_bytes())?;
    }

    let progress = Progress::start("reversing", None);
    let execution = reversal
        .execute(args.budget)
        .map_err(|error| about_file(format!("{error}; raise --budget")))?;
    let claims = reversal.judge(&execution, &Options::default());
    drop(progress);
    if args.json {
        write_json(&file, &reversal, &execution, &claims)?;
    } else {
        write_text(&reversal, &execution, &claims)?;
    }

    if let Some(time) = execution.disagreement {
        report_error(&about_file(format!(
            "the algorithm and its min-plus system disagree at t = {time}"
        )));
        return Ok(Exit::Disagreed);
    }
    let broken =
        |(id, _, verdict): &Judged| id.ends_with("-safe") && verdict.status == Status::Violated;
    Ok(if claims.iter().any(broken) {
        Exit::Disagreed
    } else {
        Exit::Done
    })
}

fn write_json(
    file: &Path,
    reversal: &FullReversal,
    execution: &Execution,
    claims: &[Judged],
) -> io::Result<()> {
    let mut out = stdout();
    let mut sheet = Sheet::for_json(reversal.system(), file, &mut out);
    sheet.open(json!({
        "mode": reversal.mode().name(),
        "tree": reversal.is_tree(),
        "destinations": json_nodes(&reversal.destinations().collect::<Vec<_>>()),
        "transient": execution.transient.to_string(),
        "period": execution.period.to_string(),
        "throughput": execution.throughput.to_string(),
        "agree": execution.disagreement.is_none(),
    }))?;
    sheet.list("work", execution.work.iter(), |out, &work| {
        report::json::number(out, &work.into())
    })?;
    write!(sheet.out, r#","claims":"#)?;
    let verdicts = claims.iter().map(|(id, _, verdict)| (*id, verdict));
    report::json::object(sheet.out, verdicts, report::json::verdict)?;
    sheet.close(json!({}))?;
    out.flush()
}

fn write_text(reversal: &FullReversal, execution: &Execution, claims: &[Judged]) -> io::Result<()> {
    let (nodes, names) = (execution.work.len(), Names(reversal.system().labels()));
    let Execution {
        transient,
        period,
        throughput,
        ..
    } = execution;
    let shape = if reversal.is_tree() {
        "a tree"
    } else {
        "a graph"
    };
    let mut out = styled_stdout();
    writeln!(
        out,
        "Full Reversal {} on {shape} with N = {nodes}\n",
        reversal.mode().name()
    )?;
    if reversal.mode() == Mode::Routing {
        let destinations = names.list(&reversal.destinations().collect::<Vec<_>>(), ", ");
        writeln!(out, "destinations  {}", printable(&destinations))?;
        writeln!(out, "transient     {transient}, the termination time")?;
    } else {
        writeln!(out, "transient     {transient}")?;
    }
    writeln!(out, "period        {period}\nthroughput    {throughput}")?;
    let entries = execution.work.iter().enumerate().take(NODES_SHOWN);
    let mut work: Vec<String> = entries
        .map(|(node, work)| format!("{}: {work}", names.node(node)))
        .collect();
    if nodes > NODES_SHOWN {
        work.push(format!("and {} more in --json", nodes - NODES_SHOWN));
    }
    writeln!(out, "work          {}", printable(&work.join(", ")))?;
    if execution.disagreement.is_none() {
        writeln!(
            out,
            "\nThe greedy algorithm and its min-plus system agree at every step."
        )?;
    }

    let mut table = Table::new(["claim", "", "left", "right", "ratio", "status"], 2..4);
    for (id, claim, verdict) in claims {
        let (left, right) = (verdict.lhs.to_string(), verdict.rhs.to_string());
        let ratio = ratio_text(verdict.ratio.as_ref());
        table.push(vec![
            (*id).into(),
            claim.text().into(),
            left.into(),
            right.into(),
            ratio.into(),
            status_cell(verdict.status),
        ]);
    }
    writeln!(out)?;
    table.write(&mut out, "")?;
    out.flush()
}
