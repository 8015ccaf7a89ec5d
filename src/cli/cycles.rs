//! `mpx cycles`.

use super::batch::Batch;
use super::count::parse_small_count;
use super::{Exit, Failure};
use crate::report::CycleList;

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
    args.batch.for_each(|instance, answer| {
        let (list, limit, mut complete) = (CycleList::new(instance, args.limit), args.limit, true);
        answer.print(list, |out, layout| {
            list.write(out, layout).map(|all| complete = all)
        });
        if !complete {
            answer.printer.note(format!(
                "there are more than {limit} cycles; --limit lists more"
            ));
        }
        Ok(())
    })
}
