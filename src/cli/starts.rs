//! `--disturb` and `--starts`, which `mpx exact` and `mpx timing` share.

use std::path::PathBuf;

use super::Failure;
use super::input::{InputArgs, shown};
use crate::{Number, Starts, formats};

// The sets of starts among which the worst is sought. (A doc comment would become a command's help.)
#[derive(clap::Args)]
pub(super) struct StartsArgs {
    /// Also find the worst transient after any delay of up to D in each entry of the start
    #[arg(long, value_name = "D", value_parser = parse_delay, allow_hyphen_values = true)]
    disturb: Option<Number>,
    /// Also find the worst transient of all starts with x_i - x_j >= S(i, j), for the irreducible
    /// matrix S in this file
    #[arg(long, value_name = "FILE", conflicts_with = "disturb")]
    starts: Option<PathBuf>,
}

fn parse_delay(text: &str) -> Result<Number, String> {
    match formats::parse_number(text).map_err(|error| error.to_string())? {
        delay if delay.is_finite() && delay.sign().is_ge() => Ok(delay),
        _ => Err("a delay is a finite number from 0 on".to_owned()),
    }
}

impl StartsArgs {
    /// The file of `--starts`, which no output may replace.
    pub(super) fn file(&self) -> Option<&PathBuf> {
        self.starts.as_ref()
    }

    /// The starts that the flags describe. The flags for reading the system do not apply to S.
    pub(super) fn load(&self) -> Result<Option<Starts>, Failure> {
        let Some(path) = &self.starts else {
            return Ok(self.disturb.clone().map(Starts::Disturbed));
        };
        let documents = InputArgs::default().load(path).map_err(|failure| match failure {
            Failure::Message(cause) if cause.contains(" --") => Failure::new(format!(
                "{cause}. No flag applies to the file of --starts, so first `mpx convert` it with that flag"
            )),
            other => other,
        });
        match <[_; 1]>::try_from(documents?) {
            Ok([document]) => Ok(Some(Starts::Constrained(document.instance))),
            Err(all) => Err(Failure::new(format!(
                "--starts: {} holds {} matrices, but one is needed",
                shown(path),
                all.len()
            ))),
        }
    }
}
