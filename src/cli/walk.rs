//! `mpx walk`.

use std::num::NonZeroUsize;

use num_bigint::BigUint;

use super::batch::Batch;
use super::count::parse_count;
use super::{Exit, Failure};
use crate::report::{WalkReport, WalkRequest};

/// Show a heaviest walk behind x_I(N), its reductions Simp and Red, and both ways to pump it back
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen negative-up --n 3 | mpx walk - --from 2 --length 10^30
  mpx gen wielandt --n 4 | mpx walk - --walk 1,2,3,1,2,3,4,1,2 --modulus 3 --keep 4

A node is given by its label, or by its number from 1. `2 (→ 3 → 2)^7 → 1` goes round 2 → 3 → 2
seven times.")]
pub(super) struct Args {
    /// The node I at which the walk starts
    #[arg(long, value_name = "I", required_unless_present = "walk")]
    from: Option<String>,
    /// The number N of edges: written out, or as 1e30 or 10^30. With --walk, the length to pump to
    #[arg(long, value_name = "N", required_unless_present = "walk", value_parser = parse_count, allow_negative_numbers = true)]
    length: Option<BigUint>,
    /// Reduce and pump this walk in place of the heaviest: its nodes, with commas between them
    #[arg(long, value_name = "NODES", value_delimiter = ',')]
    walk: Vec<String>,
    /// The d of Red_{d,k} [default: the cyclicity of k's critical component, or 1]
    #[arg(long, value_name = "D")]
    modulus: Option<NonZeroUsize>,
    /// The k of Red_{d,k} and of the pumping [default: the walk's first critical node, or its start]
    #[arg(long, value_name = "K")]
    keep: Option<String>,
    #[command(flatten)]
    batch: Batch,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let mut request = WalkRequest::default();
    (request.from, request.keep) = (args.from, args.keep);
    (request.length, request.walk, request.modulus) = (args.length, args.walk, args.modulus);
    args.batch.for_each(|instance, answer| {
        let report = WalkReport::new(instance, &request)?;
        answer.print(&report, |out, layout| report.write(out, layout));
        Ok(())
    })
}
