//! `mpx convert`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::input::{InputArgs, shown};
use super::progress::Progress;
use super::{Exit, Failure, output};
use crate::formats::{self, FileKind, Format};

/// Write an instance in another format, exactly
///
/// No weight is rounded. Where the format has no place for the vector, the semiring or the names of
/// the nodes, they go into comment lines that mpx reads again. Only JSON holds several instances.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx convert times.xlsx times.json
  mpx convert book.m --transpose --vector 0,1/2,3 --to dimacs")]
pub(super) struct Args {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// The file to write; standard output if it is left out or -
    output: Option<PathBuf>,
    /// The same as OUTPUT
    #[arg(long, short, value_name = "OUTPUT", conflicts_with = "output")]
    out: Option<PathBuf>,
    /// The format to write [default: by the extension of OUTPUT, or json]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Format>,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let target = args
        .output
        .or(args.out)
        .filter(|path| path != Path::new("-"));
    let format = match (args.to, &target) {
        (Some(format), _) => format,
        (None, Some(path)) => format_of(path)?,
        (None, None) => Format::Json,
    };
    if target.is_none() && format == Format::Xlsx && io::stdout().is_terminal() {
        return Err(Failure::new(
            "a workbook is not text; name a file to write it to",
        ));
    }
    let inputs = args.input.files([&args.file]);
    let target = target.map(|path| output::target(path, FileKind::Data(format), inputs));
    let target = target.transpose().map_err(Failure::new)?;
    let progress = Progress::start("converting", None);
    let documents = args.input.load(&args.file)?;
    let written = formats::write(&documents, format)
        .map_err(|error| Failure::new(format!("{}: {error}", shown(&args.file))))?;
    drop(progress);
    written.notes.iter().for_each(output::note);
    match target {
        Some(target) => target.write(&written.bytes).map_err(Failure::new)?,
        None => {
            let mut stdout = output::stdout();
            stdout.write_all(&written.bytes)?;
            stdout.flush()?;
        }
    }
    Ok(Exit::Done)
}

fn format_of(path: &Path) -> Result<Format, Failure> {
    Format::for_output(path).ok_or_else(|| {
        Failure::new(format!(
            "{}: the extension names no format; choose one with --to",
            shown(path)
        ))
    })
}
