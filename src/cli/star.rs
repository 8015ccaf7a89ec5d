//! `mpx star`: the Kleene star, or the cycle that rules it out.

use serde_json::json;

use super::batch::{Batch, Sheet, json_nodes};
use super::power::{load_matrix, write_matrix};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::matrix::StarError;
use crate::walks::Walk;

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
    args.batch.for_each(|sheet| {
        let progress = Progress::start("multiplying", None);
        let (matrix, subtracted) = load_matrix(sheet, args.normalise)?;
        let star = matrix.star();
        drop(progress);
        match star {
            Ok(star) => Ok(write_matrix(
                sheet,
                &star,
                json!({"subtracted": subtracted.to_string(), "cycle": null}),
            )?),
            Err(StarError::PositiveCycle(cycle)) => name_cycle(sheet, &cycle),
            Err(error) => Err(Failure::new(error)),
        }
    })
}

fn name_cycle(sheet: &mut Sheet<'_>, cycle: &Walk) -> Result<(), Failure> {
    let weight = sheet.signed(&cycle.edge_weight(sheet.instance).map_err(Failure::new)?);
    if sheet.json {
        let cycle = json!({"nodes": json_nodes(&cycle.nodes()[..cycle.length()]), "weight": weight.to_string()});
        sheet.open(json!({"subtracted": "0", "cycle": cycle, "matrix": null}))?;
        sheet.close(json!({}))?;
    }
    Err(Failure::new(format!(
        "the star does not exist: {} is a {} cycle, of weight {weight}; --normalise subtracts rho first",
        sheet.names().walk(cycle),
        if sheet.is_min_plus() {
            "negative"
        } else {
            "positive"
        },
    )))
}
