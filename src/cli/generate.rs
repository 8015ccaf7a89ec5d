//! `mpx gen`: instances of the named families, one line of JSON for each.

use std::io::Write;
use std::ops::RangeInclusive;

use serde_json::json;

use super::count::parse_count;
use super::output::stdout;
use super::{Exit, Failure};
use crate::Number;
use crate::formats::{self, Document};
use crate::models::Family;

/// Write instances of a named family, for `mpx exact -` and the other commands
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen wielandt --n 3..30 | mpx exact -
  mpx gen random-sparse --n 1000 --seed 7 > sparse.json
  mpx gen reversal-tree --n 10000 --graph | mpx reversal -")]
pub(super) struct Args {
    /// The family
    #[arg(ignore_case = true)]
    family: Family,
    /// The number of nodes, or a range such as 3..30, which includes both ends
    #[arg(long, value_name = "N|LO..HI", value_parser = parse_sizes, allow_negative_numbers = true)]
    n: RangeInclusive<usize>,
    /// The seed of a random family
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// For a worst- family, how far the bound lies above its limit: the smaller, the nearer the
    /// ratio is to its supremum [default: 0.000001]
    #[arg(long, value_parser = formats::parse_number, allow_negative_numbers = true, conflicts_with = "graph")]
    epsilon: Option<Number>,
    /// For a Full Reversal family, write the initial graph for `mpx reversal` in place of the system
    #[arg(long)]
    graph: bool,
    /// Changes nothing: the output is always one line of JSON for each instance
    #[arg(long)]
    json: bool,
}

fn parse_sizes(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (least, most) = text
        .split_once("..=")
        .or_else(|| text.split_once(".."))
        .unwrap_or((text, text));
    let (least, most) = (parse_count(least)?, parse_count(most)?);
    if least > most {
        return Err("the range is empty: its first end is above its second".into());
    }
    // What does not fit is past every family's limit, which names it.
    let size = |count| usize::try_from(count).unwrap_or(usize::MAX);
    Ok(size(least)..=size(most))
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let bad_size = |error| Failure::new(format!("--n: {error}"));
    args.family.check_size(*args.n.start()).map_err(bad_size)?;
    args.family.check_size(*args.n.end()).map_err(bad_size)?;
    let mut out = stdout();
    for nodes in args.n {
        if args.graph {
            let reversal = args
                .family
                .reversal(nodes, args.seed)
                .map_err(Failure::new)?
                .ok_or_else(|| {
                    Failure::new(format!(
                        "--graph: {} is no Full Reversal family",
                        args.family.name()
                    ))
                })?;
            let edges = Vec::from_iter(reversal.edges().map(|(tail, head)| [tail + 1, head + 1]));
            let name = reversal.system().name();
            let graph = json!({"schema": 1, "name": name, "nodes": nodes, "edges": edges});
            crate::json::write_line(&mut out, &graph)?;
        } else {
            let instance = match &args.epsilon {
                Some(epsilon) => args.family.approaching(nodes, epsilon),
                None => args.family.instance(nodes, args.seed),
            };
            let document = Document::from(instance.map_err(Failure::new)?);
            out.write_all(formats::document_to_json_line(&document).as_bytes())?;
        }
    }
    out.flush()?;
    Ok(Exit::Done)
}
