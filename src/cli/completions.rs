//! `mpx completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Exit, Failure, output};

/// Print a script that lets a shell complete mpx's commands and flags
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx completions bash > ~/.local/share/bash-completion/completions/mpx
  mpx completions zsh > ~/.zfunc/_mpx
  mpx completions fish > ~/.config/fish/completions/mpx.fish")]
pub(super) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "mpx", &mut script);
    let mut out = output::stdout();
    out.write_all(&script)?;
    out.flush()?;
    Ok(Exit::Done)
}
