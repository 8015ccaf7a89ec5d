//! `mpx merge`: one result from those of a search's shards.

use std::path::{Path, PathBuf};

use super::search::results::ResultArgs;
use super::{Exit, Failure, input, output};
use crate::search::{Outcome, stored};

/// The most missing shards that a note lists.
const LISTED: usize = 20;

/// Join the JSON results of the shards of one search
///
/// Every instance in them is judged again. Results of different searches are refused, and the verdict is `none-exists`
/// only if every shard is there and covered its part. A merged result can be merged further.
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  parallel 'mpx search --bound penalty --n 5 --engine exhaustive --shard {}/4 --json > part{}.json' ::: 1 2 3 4
  mpx merge part*.json")]
pub(super) struct Args {
    /// Outputs of `mpx search --json`, one or more to a file; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    results: ResultArgs,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    args.results.check_paths(args.files.iter())?;
    let (mut merged, mut exit) = (Vec::new(), Exit::Done);
    for path in &args.files {
        match read(path) {
            Ok(outcomes) => outcomes
                .into_iter()
                .try_for_each(|outcome| join(&mut merged, outcome))
                .map_err(|cause| refusal(path, cause))?,
            // A job that was killed leaves an empty or cut-off file. Its shard is then missing, and the rest still count.
            Err(failure) => {
                output::report_error(&failure);
                exit = Exit::BadInput;
            }
        }
    }
    if merged.is_empty() {
        return Ok(exit);
    }
    if let Some(outcome) = merged
        .iter()
        .find(|outcome| outcome.missing_shards().next().is_some())
    {
        let mut missing: Vec<String> = outcome
            .missing_shards()
            .take(LISTED)
            .map(|number| number.to_string())
            .collect();
        missing.extend(
            outcome
                .missing_shards()
                .nth(LISTED)
                .map(|_| "and more".to_owned()),
        );
        output::note(format!(
            "missing of the {} shards: {}",
            outcome.identity.shard_count,
            missing.join(", ")
        ));
    }
    Ok(args.results.deliver(&merged)?.max(exit))
}

fn refusal(path: &Path, cause: String) -> Failure {
    Failure::new(format!("{}: {cause}", input::shown(path)))
}

fn read(path: &Path) -> Result<Vec<Outcome>, Failure> {
    stored::read_results(&input::read_text(path)?).map_err(|cause| refusal(path, cause))
}

/// Merges `outcome` into the result for its claim. Only an audit of all claims has more than one.
fn join(merged: &mut Vec<Outcome>, outcome: Outcome) -> Result<(), String> {
    let same_claim = merged
        .iter()
        .position(|known| known.identity.claim == outcome.identity.claim);
    match (same_claim, merged.first()) {
        (Some(index), _) => merged[index].merge(outcome)?,
        (None, Some(first)) => {
            first.identity.check_same_audit(&outcome.identity)?;
            merged.push(outcome);
        }
        (None, None) => merged.push(outcome),
    }
    Ok(())
}
