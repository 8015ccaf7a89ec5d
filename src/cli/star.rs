//! `mpx star`: the Kleene star, or the cycle that rules it out.

use serde_json::json;

use super::batch::{Answer, Batch};
use super::power::{load_matrix, print_matrix};
use super::{Exit, Failure};
use crate::Semiring;
use crate::matrix::StarError;
use crate::walks::{Names, Walk};

/// Print the Kleene star A* = I ⊕ A ⊕ A² ⊕ …, or name a positive cycle
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  mpx gen random-dense --n 4 | mpx star - --normalise

Where the star does not exist, the exit status is 2.")]
pub(super) struct Args {
    /// Subtract rho from every weight first, so that the star exists
    #[arg(long, alias = "normalize")]
    normalise: bool,
    #[command(flatten)]
    batch: Batch,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    args.batch.for_each(|instance, answer| {
        let (matrix, subtracted) = load_matrix(instance, args.normalise)?;
        let fields = json!({"subtracted": subtracted, "cycle": null});
        match matrix.star() {
            Ok(star) => print_matrix(answer, &star, fields),
            Err(StarError::PositiveCycle(cycle)) => name_cycle(answer, &cycle)?,
            Err(error) => return Err(Failure::new(error)),
        }
        Ok(())
    })
}

fn name_cycle(answer: &mut Answer<'_>, cycle: &Walk) -> Result<(), Failure> {
    let instance = answer.instance;
    let weight = instance.semiring().signed(&cycle.edge_weight(instance)?);
    let nodes = Vec::from_iter(cycle.nodes()[..cycle.length()].iter().map(|node| node + 1));
    let found = json!({"nodes": nodes, "weight": weight});
    let fields = json!({"subtracted": "0", "cycle": found, "matrix": null});
    answer.print(fields, |_, _| Ok(()));
    let sign = match instance.semiring() {
        Semiring::MinPlus => "negative",
        _ => "positive",
    };
    Err(Failure::new(format!(
        "the star does not exist: {} is a {sign} cycle, of weight {weight}; --normalise subtracts rho first",
        Names(instance.labels()).walk(cycle),
    )))
}
