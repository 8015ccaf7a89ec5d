//! `mpx power`, and how a matrix is printed.

use num_bigint::BigUint;
use serde::Serialize;
use serde_json::{Value, json};

use super::batch::{Batch, Printer};
use super::count::parse_count;
use super::output::note;
use super::progress::Progress;
use super::{Exit, Failure};
use crate::matrix::Matrix;
use crate::report::json::List;
use crate::report::terminal::Columns;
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
    args.batch.for_each(|instance, printer| {
        let (matrix, subtracted) = load_matrix(instance, args.normalise)?;
        let power = Progress::during("multiplying", || matrix.power(&args.exponent));
        let fields = json!({"exponent": args.exponent.to_string(), "subtracted": subtracted});
        print_matrix(instance, printer, &power.map_err(Failure::new)?, fields)
    })
}

/// The instance's matrix, and what was subtracted from it in the user's sign: rho if `normalise`
/// is set and there is a cycle, else 0.
pub(super) fn load_matrix(
    instance: &Instance,
    normalise: bool,
) -> Result<(Matrix, Number), Failure> {
    let matrix = Matrix::from_instance(instance).map_err(Failure::new)?;
    if normalise {
        let analysis = Analysis::new(instance, &Options::default()).map_err(Failure::new)?;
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
pub(super) fn print_matrix(
    instance: &Instance,
    printer: &mut Printer<'_>,
    matrix: &Matrix,
    fields: Value,
) -> Result<(), Failure> {
    let (rows, labels) = (0..instance.node_count(), instance.labels());
    let entries = |row| {
        matrix
            .row(row)
            .map(|entry| instance.semiring().signed(&entry))
    };
    let cells = |row: usize| -> Vec<String> {
        let label = labels.map(|labels| labels[row].clone());
        label
            .into_iter()
            .chain(entries(row).map(|entry| entry.to_string()))
            .collect()
    };
    let heading = labels.map(|labels| [&[String::new()], labels].concat());
    let table = || heading.clone().into_iter().chain(rows.clone().map(cells));
    let matrix = List(|| rows.clone().map(|row| List(move || entries(row))));
    printer.print(instance, WithMatrix { fields, matrix }, |out, _| {
        let columns = Columns::measure(table());
        table().try_for_each(|row| columns.write(out, row, ""))
    })
}
