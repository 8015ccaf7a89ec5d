//! `mpx merge`: one result from those of a search's shards.

use std::path::PathBuf;

use super::search::results::ResultArgs;
use super::{Exit, Failure, input, output};
use crate::search::Merge;

/// The most missing shards that a note lists.
const LISTED: usize = 20;

/// Join the JSON results of the shards of one search
///
/// Every instance in them is judged again. Results of different searches are refused, and the verdict is `none-exists`
/// only if every shard is there and covered its part. A merged result can be merged further.
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  parallel -q mpx search --claim 'ep <= N*N' --n 5 --engine exhaustive \\
      --shard {}/4 --json ::: 1 2 3 4 | mpx merge -")]
pub(super) struct Args {
    /// Outputs of `mpx search --json`, one or more to a file; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    results: ResultArgs,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let outputs = args.results.check(&args.files.iter().collect::<Vec<_>>())?;
    let (mut merge, mut exit) = (Merge::default(), Exit::Done);
    for path in &args.files {
        let failure = |cause: &dyn std::fmt::Display| {
            Failure::new(format!("{}: {cause}", input::shown(path)))
        };
        // A job that was killed leaves nothing, or a cut line. Its shard is then missing, and the rest still count.
        let failures: Vec<Failure> = match input::read_bytes(path) {
            Ok(bytes) => {
                let damaged = merge.add_bytes(&bytes).map_err(|error| failure(&error))?;
                damaged.iter().map(|error| failure(error)).collect()
            }
            Err(error) => vec![failure(&error)],
        };
        for failure in &failures {
            output::report_error(failure);
            exit = Exit::BadInput;
        }
    }
    let outcomes = merge.outcomes();
    if let Some(outcome) = outcomes
        .iter()
        .find(|outcome| outcome.missing_shards().next().is_some())
    {
        let mut shards = outcome.missing_shards();
        let mut missing: Vec<_> = shards
            .by_ref()
            .take(LISTED)
            .map(|number| number.to_string())
            .collect();
        missing.extend(shards.next().map(|_| "and more".to_owned()));
        let count = outcome.shard_count();
        output::note(format!(
            "missing of the {count} shards: {}",
            missing.join(", ")
        ));
    }
    Ok(if outcomes.is_empty() {
        exit
    } else {
        outputs.deliver(outcomes, None).max(exit)
    })
}
