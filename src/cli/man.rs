//! `mpx man`. The pages are made from the same text as `--help`, so the two cannot drift apart.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::{Cli, Exit, Failure, output};
use crate::formats::FileKind;
use crate::report::did_you_mean;

/// Print a man page, or write them all to a folder
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx man | man -l -
  mpx man exact | man -l -
  mpx man --out ~/.local/share/man/man1")]
pub(super) struct Args {
    /// The command whose page to print [default: mpx itself]
    command: Option<String>,
    /// Write mpx.1 and a page for each command into this folder
    #[arg(long, value_name = "DIR", conflicts_with = "command")]
    out: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    if let Some(folder) = args.out {
        std::fs::create_dir_all(&folder).map_err(|error| {
            Failure::new(format!(
                "{}: cannot make the folder: {}",
                folder.display(),
                error.kind()
            ))
        })?;
        for command in root.get_subcommands().chain([&root]) {
            let name = command.get_display_name().unwrap_or(command.get_name());
            let path = folder.join(format!("{name}.1"));
            output::target(path, FileKind::Other("1"), None::<&str>)?.write(page(command)?)?;
        }
        return Ok(Exit::Done);
    }
    let command = match &args.command {
        None => &root,
        Some(name) => root.find_subcommand(name).ok_or_else(|| {
            let hint = did_you_mean(name, root.get_subcommands().map(Command::get_name));
            Failure::new(format!("`{name}` is no command{hint}"))
        })?,
    };
    let mut out = output::stdout();
    out.write_all(&page(command)?)?;
    out.flush()?;
    Ok(Exit::Done)
}

fn page(command: &Command) -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let without_extra = command
        .clone()
        .after_help(None::<&str>)
        .after_long_help(None::<&str>);
    Man::new(without_extra)
        .source(concat!("mpx ", env!("CARGO_PKG_VERSION")))
        .render(&mut page)?;
    // What follows the options in `--help` becomes sections of their own, with its lines kept.
    let extra = command
        .get_after_long_help()
        .or(command.get_after_help())
        .map(ToString::to_string)
        .unwrap_or_default();
    let mut roff = Roff::new();
    for (index, line) in extra.lines().enumerate() {
        let heading = line.strip_suffix(':').filter(|_| !line.starts_with(' '));
        if heading.is_some() || index == 0 {
            roff.control("SH", [heading.unwrap_or("Notes").to_uppercase().as_str()])
                .control("nf", []);
        }
        if heading.is_none() {
            roff.text([roman(line.strip_prefix("  ").unwrap_or(line))]);
        }
    }
    roff.to_writer(&mut page)?;
    // groff reads Latin-1 unless told otherwise, but knows every character by its number.
    let ascii = |c: char| {
        if c.is_ascii() {
            c.to_string()
        } else {
            format!("\\[u{:04X}]", c as u32)
        }
    };
    Ok(String::from_utf8_lossy(&page)
        .chars()
        .map(ascii)
        .collect::<String>()
        .into_bytes())
}
