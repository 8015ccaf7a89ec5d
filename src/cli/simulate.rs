//! `mpx simulate`.

use num_bigint::BigUint;

use super::batch::Batch;
use super::budget::BudgetArgs;
use super::count::parse_count;
use super::{Exit, Failure};
use crate::report::Simulation;
use crate::{Analysis, Error};

/// Print the states x(0) … x(K), or the one state x(N) for an N of any size
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen negative-up --n 3 | mpx simulate - --steps 12
  mpx simulate corpus/two-by-two.json --at 10^30 --json")]
pub(super) struct Args {
    /// Print x(0) to x(K), and mark where the periodic regime starts
    #[arg(long, value_name = "K", default_value = "20", value_parser = parse_steps, allow_negative_numbers = true)]
    steps: u64,
    /// Print x(N) alone; N may be written out, or as 1e30 or 10^30
    #[arg(long, value_name = "N", conflicts_with = "steps", value_parser = parse_count, allow_negative_numbers = true)]
    at: Option<BigUint>,
    #[command(flatten)]
    budget: BudgetArgs,
    /// Print a CSV row for each step
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    batch: Batch,
}

fn parse_steps(text: &str) -> Result<u64, String> {
    u64::try_from(parse_count(text)?)
        .map_err(|_| "too many states to print; --at gives a single one".into())
}

pub(super) fn run(mut args: Args) -> Result<Exit, Failure> {
    let options = args.budget.options();
    args.batch.untitled = args.csv;
    args.batch.for_each(|instance, answer| {
        let simulation = match &args.at {
            Some(step) => Simulation::at(instance, step, &options),
            None => Ok(Simulation::steps(
                &Analysis::new(instance, &options)?,
                args.steps,
            )),
        };
        let simulation = simulation.map_err(|error| match error {
            Error::OverBudget(cause) => Failure::new(format!("{cause}; raise --budget")),
            other => Failure::new(other),
        })?;
        answer.print(&simulation, |out, layout| match args.csv {
            true => simulation.write_csv(out),
            false => simulation.write(out, layout),
        });
        Ok(())
    })
}
