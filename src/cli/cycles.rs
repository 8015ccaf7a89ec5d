//! `mpx cycles`: the cycles of a graph, printed as they are found.

use std::io::Write;

use serde_json::json;

use super::batch::{Batch, json_nodes, parse_small_count};
use super::output::note;
use super::{Exit, Failure};
use crate::walks;

/// List the cycles with length, weight and mean, and whether each is critical, free or neither
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  mpx gen near-tie --n 4 | mpx cycles -

A critical cycle has the mean rho of its strongly connected component; a free one has no node on
a critical cycle.")]
pub(super) struct Args {
    /// Stop after this many cycles
    #[arg(long, value_name = "COUNT", default_value = "1000", value_parser = parse_small_count, allow_negative_numbers = true)]
    limit: u64,
    #[command(flatten)]
    batch: Batch,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    args.batch.for_each(|sheet| {
        let mut all = walks::cycles(sheet.instance).peekable();
        let acyclic = all.peek().is_none();
        let listed = (0..args.limit).map_while(|_| all.next());
        if sheet.json {
            let semiring = sheet.instance.semiring();
            sheet.open(json!({}))?;
            sheet.list("cycles", listed, |out, cycle| {
                let length = cycle.walk.length();
                let entry = json!({
                    "nodes": json_nodes(&cycle.walk.nodes()[..length]),
                    "length": length,
                    "weight": semiring.signed(&cycle.weight).to_string(),
                    "mean": semiring.signed(&cycle.mean).to_string(),
                    "kind": cycle.kind.name(),
                });
                write!(out, "{entry}")
            })?;
            return Ok(sheet.close(json!({"complete": all.next().is_none()}))?);
        }
        if acyclic {
            return Ok(sheet.line("The graph has no cycle.")?);
        }
        sheet.line(format_args!(
            "length  {:>10}  {:>10}  kind      cycle",
            "weight", "mean"
        ))?;
        for cycle in listed {
            let (weight, mean) = (sheet.signed(&cycle.weight), sheet.signed(&cycle.mean));
            let (length, kind, nodes) = (
                cycle.walk.length(),
                cycle.kind.name(),
                sheet.names().walk(&cycle.walk),
            );
            sheet.line(format_args!(
                "{length:>6}  {weight:>10}  {mean:>10}  {kind:<8}  {nodes}"
            ))?;
        }
        if all.next().is_some() {
            sheet.out.flush()?;
            note(format_args!(
                "there are more than {} cycles; --limit lists more",
                args.limit
            ));
        }
        Ok(())
    })
}
