//! `mpx power`, and how a matrix is printed.

use std::io;

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::batch::{Batch, Sheet, cell_width, parse_count};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::matrix::Matrix;
use crate::{Analysis, Number, Options};

/// Print the matrix power A^K
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen wielandt --n 4 | mpx power - 10
  mpx power system.json 10^30 --normalise --json")]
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
    args.batch.for_each(|sheet| {
        let progress = Progress::start("multiplying", None);
        let (matrix, subtracted) = load_matrix(sheet, args.normalise)?;
        let power = matrix.power(&args.exponent).map_err(Failure::new)?;
        drop(progress);
        let fields =
            json!({"exponent": args.exponent.to_string(), "subtracted": subtracted.to_string()});
        Ok(write_matrix(sheet, &power, fields)?)
    })
}

/// The instance's matrix, and what was subtracted from it in the user's sign: rho if `normalise`
/// is set and there is a cycle, else 0.
pub(super) fn load_matrix(sheet: &Sheet<'_>, normalise: bool) -> Result<(Matrix, Number), Failure> {
    let matrix = Matrix::from_instance(sheet.instance).map_err(Failure::new)?;
    if !normalise {
        return Ok((matrix, Number::ZERO));
    }
    let rho = Analysis::new(sheet.instance, &Options::default())
        .map_err(Failure::new)?
        .rho();
    match sheet.signed(&rho).to_rational() {
        Some(amount) => Ok((matrix.shifted(&-amount), rho)),
        None => {
            super::output::note(
                "the graph has no cycle and so no rho: --normalise subtracts nothing",
            );
            Ok((matrix, Number::ZERO))
        }
    }
}

/// Writes JSON with `fields`, or a table that mpx can read again.
pub(super) fn write_matrix(
    sheet: &mut Sheet<'_>,
    matrix: &Matrix,
    fields: Value,
) -> io::Result<()> {
    let rows = || (0..matrix.size()).map(|row| matrix.row(row));
    if sheet.json {
        sheet.open(fields)?;
        sheet.vectors("matrix", rows())?;
        return sheet.close(json!({}));
    }
    let (semiring, labels) = (sheet.instance.semiring(), sheet.instance.labels());
    let cells = |row: usize| {
        let entries = matrix
            .row(row)
            .map(|entry| semiring.signed(&entry).to_string());
        labels
            .map(|labels| labels[row].clone())
            .into_iter()
            .chain(entries)
    };
    let heading = || {
        labels
            .into_iter()
            .flat_map(|labels| std::iter::once(String::new()).chain(labels.iter().cloned()))
    };
    let mut widths: Vec<usize> = heading().map(|text| cell_width(&text)).collect();
    widths.resize(matrix.size() + usize::from(labels.is_some()), 0);
    for row in 0..matrix.size() {
        for (width, text) in widths.iter_mut().zip(cells(row)) {
            *width = cell_width(&text).max(*width);
        }
    }
    if labels.is_some() {
        sheet.row(heading().zip(widths.iter().copied()), "")?;
    }
    (0..matrix.size()).try_for_each(|row| sheet.row(cells(row).zip(widths.iter().copied()), ""))
}
