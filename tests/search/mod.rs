//! `mpx search` and `mpx merge`, as a user runs them.

mod audit;
mod bad_input;
mod classes;
mod csr_bounds;
mod exhaustive;
mod library;
mod long_runs;
mod native;
mod outputs;
mod shards;
mod sweep;

use crate::reference;
use std::path::Path;
use std::process::{Command, Output};

use num_rational::BigRational;
use serde_json::Value;

const MPX: &str = env!("CARGO_BIN_EXE_mpx");

/// `mpx` in `folder`, with the arguments of a line in which single quotes group words.
fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(MPX);
    for (index, part) in line.split('\'').enumerate() {
        if index % 2 == 1 {
            command.arg(part);
        } else {
            command.args(part.split_whitespace());
        }
    }
    command.current_dir(folder);
    command
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

fn output_of(output: &Output) -> String {
    assert_eq!(output.status.code(), Some(0), "{}", text(&output.stderr));
    text(&output.stdout)
}

/// The standard output of a command that must succeed.
fn run_in(folder: &Path, line: &str) -> String {
    output_of(&command(folder, line).output().unwrap())
}

fn json_in(folder: &Path, line: &str) -> Value {
    serde_json::from_str(&run_in(folder, &format!("{line} --json"))).unwrap()
}

fn search(flags: &str) -> Value {
    json_in(Path::new("."), &format!("search {flags}"))
}

/// The message of a command that must exit with status 2 and print no result.
fn refusal_in(folder: &Path, line: &str) -> String {
    let output = command(folder, line).output().unwrap();
    assert_eq!(
        (output.status.code(), text(&output.stdout).as_str()),
        (Some(2), ""),
        "{line}"
    );
    text(&output.stderr)
}

fn rational(value: &Value) -> BigRational {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
        .parse()
        .unwrap()
}

fn system(witness: &Value) -> reference::System {
    let row = |row: &Value| {
        row.as_array()
            .unwrap()
            .iter()
            .map(|entry| (!entry.is_null()).then(|| rational(entry)))
            .collect()
    };
    let instance = &witness["instance"];
    reference::System {
        matrix: instance["matrix"]
            .as_array()
            .unwrap()
            .iter()
            .map(row)
            .collect(),
        vector: row(&instance["vector"]),
    }
}

/// The naive reference gives the witness the sides and the status that the search reports.
fn assert_confirmed(id: &str, witness: &Value) {
    let truth = reference::Reference::new(system(witness)).claim(id);
    let reported = ["lhs", "rhs", "status"].map(|key| witness[key].as_str().unwrap());
    assert_eq!(
        reported,
        [&truth.lhs.to_string(), &truth.rhs.to_string(), truth.status],
        "{id}: {witness}"
    );
}
