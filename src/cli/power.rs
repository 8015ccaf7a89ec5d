//! `mpx power`, and how a matrix is printed.

use num_bigint::BigUint;
use serde::Serialize;
use serde_json::{Value, json};

use super::batch::{Answer, Batch};
use super::count::parse_count;
use super::output::note;
use super::{Exit, Failure};
use crate::matrix::Matrix;
use crate::report::MatrixTable;
use crate::{Analysis, Instance, Number, Options};

/// Print the matrix power A^K
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen wielandt --n 4 | mpx power - 10
  mpx power corpus/two-by-two.json 10^30 --normalise --json")]
pub(super) struct Args {
    #[command(flatten)]
    batch: Batch,
    /// The exponent: written out, or as 1e30 or 10^30
    #[arg(value_name = "K", value_parser = parse_count, allow_negative_numbers = true)]
    exponent: BigUint,
    /// Subtract rho from every weight first
    #[arg(long, alias = "normalize")]
    normalise: bool,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    args.batch.for_each(|instance, answer| {
        let (matrix, subtracted) = load_matrix(instance, args.normalise)?;
        let power = matrix.power(&args.exponent)?;
        let fields = json!({"exponent": args.exponent.to_string(), "subtracted": subtracted});
        print_matrix(answer, &power, fields);
        Ok(())
    })
}

/// The instance's matrix, and what was subtracted from it in the user's sign: rho if `normalise`
/// is set and there is a cycle, else 0.
pub(super) fn load_matrix(
    instance: &Instance,
    normalise: bool,
) -> Result<(Matrix, Number), Failure> {
    let matrix = Matrix::from_instance(instance)?;
    if normalise {
        let analysis = Analysis::new(instance, &Options::default())?;
        match instance.semiring().signed(&analysis.rho()).to_rational() {
            Some(amount) => return Ok((matrix.shifted(&-amount), analysis.rho())),
            None => note("the graph has no cycle and so no rho: --normalise subtracts nothing"),
        }
    }
    Ok((matrix, Number::ZERO))
}

#[derive(Serialize)]
struct WithMatrix<M> {
    #[serde(flatten)]
    fields: Value,
    matrix: M,
}

/// Prints JSON with `fields`, or a table that mpx can read again.
pub(super) fn print_matrix(answer: &mut Answer<'_>, matrix: &Matrix, fields: Value) {
    let matrix = MatrixTable::new(answer.instance, matrix);
    answer.print(WithMatrix { fields, matrix }, |out, _| matrix.write(out));
}
