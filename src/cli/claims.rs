//! `mpx claims`.

use std::io::Write;

use super::{Exit, Failure, output};
use crate::report::Catalogue;

/// List the built-in claims with their sources, and the quantities that claims are written in
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpx claims\n  mpx claims --json")]
pub(super) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let mut out = output::stdout();
    match args.json {
        true => crate::json::write_line(&mut out, &Catalogue)?,
        false => Catalogue.write(&mut out, &output::terminal_layout(false))?,
    }
    out.flush()?;
    Ok(Exit::Done)
}
