//! `mpx claims`.

use std::io::Write;

use super::{Exit, Failure, output};
use crate::report::catalogue;

/// List the built-in claims with their sources, and the quantities that claims are written in
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpx claims\n  mpx claims --json")]
pub(super) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let mut out = output::styled_stdout();
    if args.json {
        catalogue::write_json(&mut out)?
    } else {
        catalogue::write(&mut out)?
    }
    out.flush()?;
    Ok(Exit::Done)
}
