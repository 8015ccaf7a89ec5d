//! `--disturb` and `--starts`, which `mpx exact` and `mpx timing` share.

use std::path::{Path, PathBuf};

use super::Failure;
use super::input::{InputArgs, failure, print_notes, read_bytes};
use crate::formats::{self, Time};
use crate::timing::{Notation, TimeUnit};
use crate::{Instance, Starts};

// The sets of starts among which the worst is sought. (A doc comment would become a command's help.)
#[derive(clap::Args)]
pub(super) struct StartsArgs {
    /// Also find the worst transient after any delay of up to D in each entry of the start;
    /// D may be a duration such as 0:10 or 90s
    #[arg(long, value_name = "D", value_parser = parse_delay, allow_hyphen_values = true)]
    disturb: Option<Time>,
    /// Also find the worst transient of all starts with x_i - x_j >= S(i, j), for the irreducible
    /// matrix S in this file
    #[arg(long, value_name = "FILE", conflicts_with = "disturb")]
    starts: Option<PathBuf>,
}

fn parse_delay(text: &str) -> Result<Time, String> {
    let delay: Time = text
        .parse()
        .map_err(|error: formats::ReadError| error.to_string())?;
    match delay.amount() {
        amount if amount.is_finite() && amount.sign().is_ge() => Ok(delay),
        _ => Err("a delay is a finite number from 0 on".to_owned()),
    }
}

/// The starts that the flags describe, before the unit of their system is known.
pub(super) enum GivenStarts<'a> {
    None,
    Disturbed(&'a Time),
    /// The file of S, its bytes, and S with its own notation.
    Constrained(&'a Path, Vec<u8>, Box<(Instance, Notation)>),
}

impl StartsArgs {
    /// The file of `--starts`, which no output may replace.
    pub(super) fn file(&self) -> Option<&PathBuf> {
        self.starts.as_ref()
    }

    /// Reads the file of `--starts`. The flags for reading the system do not apply to it.
    pub(super) fn load(&self) -> Result<GivenStarts<'_>, Failure> {
        let Some(path) = &self.starts else {
            return Ok(self
                .disturb
                .as_ref()
                .map_or(GivenStarts::None, GivenStarts::Disturbed));
        };
        let bytes = read_bytes(path).map_err(|error| failure(path, error))?;
        let (matrix, notation, notes) = constraints(path, &bytes, None)?;
        print_notes(path, &notes);
        Ok(GivenStarts::Constrained(
            path,
            bytes,
            Box::new((matrix, notation)),
        ))
    }
}

impl GivenStarts<'_> {
    /// The starts in the unit of a system that is written in `notation`.
    pub(super) fn beside(&self, notation: Notation) -> Result<Option<Starts>, Failure> {
        Ok(Some(match self {
            Self::None => return Ok(None),
            Self::Disturbed(delay) => Starts::Disturbed(
                delay
                    .beside(notation)
                    .map_err(|error| Failure::new(error).about("--disturb"))?,
            ),
            Self::Constrained(path, bytes, read) => {
                Starts::Constrained(match (read.1.unit, notation.unit) {
                    (Some(_), None) if notation.clock_fields > 0 => {
                        return Err(failure(
                            path,
                            "these times have a unit, but the system's times with two fields have none; name it with --unit min or --unit s",
                        ));
                    }
                    (own, Some(unit))
                        if own != Some(unit) && (own.is_some() || read.1.clock_fields > 0) =>
                    {
                        constraints(path, bytes, Some(unit))?.0
                    }
                    _ => read.0.clone(),
                })
            }
        }))
    }
}

/// The one matrix in the file of `--starts`, with its notation and the notes on it.
fn constraints(
    path: &Path,
    bytes: &[u8],
    unit: Option<TimeUnit>,
) -> Result<(Instance, Notation, Vec<String>), Failure> {
    let refused = |error: formats::ReadError| match error.cause().contains(" --") {
        true => failure(
            path,
            format!(
                "{error}. No flag applies to the file of --starts, so first `mpx convert` it with that flag"
            ),
        ),
        false => failure(path, error),
    };
    let mut options = InputArgs::default().options();
    options.unit = unit;
    let reading = formats::read(bytes, &options).map_err(refused)?;
    let (notation, notes) = (reading.notation, reading.notes.clone());
    match <[_; 1]>::try_from(reading.into_documents().map_err(refused)?) {
        Ok([document]) => Ok((document.instance, notation, notes)),
        Err(all) => Err(failure(
            path,
            format!("the file holds {} matrices, but one is needed", all.len()),
        )
        .about("--starts")),
    }
}
