//! `mpx star`: the Kleene star, or the cycle that rules it out.

use serde_json::json;

use super::batch::{Batch, Printer};
use super::power::{load_matrix, print_matrix};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::matrix::StarError;
use crate::report::json::Nodes;
use crate::walks::{Names, Walk};
use crate::{Instance, Semiring};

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
    args.batch.for_each(|instance, printer| {
        let (matrix, subtracted) = load_matrix(instance, args.normalise)?;
        let fields = json!({"subtracted": subtracted, "cycle": null});
        match Progress::during("multiplying", || matrix.star()) {
            Ok(star) => print_matrix(instance, printer, &star, fields),
            Err(StarError::PositiveCycle(cycle)) => name_cycle(instance, printer, &cycle),
            Err(error) => Err(Failure::new(error)),
        }
    })
}

fn name_cycle(instance: &Instance, printer: &mut Printer<'_>, cycle: &Walk) -> Result<(), Failure> {
    let weight = cycle.edge_weight(instance).map_err(Failure::new)?;
    let (weight, nodes) = (
        instance.semiring().signed(&weight),
        &cycle.nodes()[..cycle.length()],
    );
    let found = json!({"nodes": Nodes(nodes), "weight": weight});
    let fields = json!({"subtracted": "0", "cycle": found, "matrix": null});
    printer.print(instance, fields, |_, _| Ok(()))?;
    let sign = match instance.semiring() {
        Semiring::MinPlus => "negative",
        _ => "positive",
    };
    Err(Failure::new(format!(
        "the star does not exist: {} is a {sign} cycle, of weight {weight}; --normalise subtracts rho first",
        Names(instance.labels()).walk(cycle),
    )))
}
