//! The SMT cross-check and search, end to end. `source tests/setup/z3.sh` provides the solvers. Where a test names none it
//! gets the default: that of `MPX_SOLVER`, else under `--features z3` the linked one, else the `z3` on PATH.

mod check;
mod drivers;
mod engines;
mod search;
mod wrong_values;

use std::process::Output;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// What a run of `mpx` gave.
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        Run {
            status: output.status.code().expect("mpx was killed"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// The lines of JSON of a run that ended with `status`.
    #[track_caller]
    fn json(&self, status: i32) -> Vec<Value> {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    #[track_caller]
    fn refuses_with(&self, words: &str) {
        assert_eq!(self.status, 2, "{}{}", self.stdout, self.stderr);
        assert!(self.stderr.contains(words), "{}", self.stderr);
    }
}

fn mpx(arguments: &[&str], input: &str) -> Run {
    let mut command = cargo_bin_cmd!("mpx");
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
        .args(arguments)
        .write_stdin(input)
        .output()
        .unwrap()
        .into()
}

/// The commands of the solver processes: the machine's z3, a current one, and cvc5.
fn solver_commands() -> [String; 3] {
    let current =
        std::env::var("MPX_TEST_CURRENT_Z3").expect("run `source tests/setup/z3.sh` first");
    ["z3".into(), format!("'{current}'"), "cvc5".into()]
}

/// The command of a solver that is z3, except that it runs the shell text `instead` on each query that holds `trigger`.
fn faulty_solver(folder: &tempfile::TempDir, trigger: &str, instead: &str) -> String {
    let path = folder.path().join("solver.sh");
    let script =
        format!("if grep -q '{trigger}' \"$1\"; then {instead}; else exec z3 \"$1\"; fi\n");
    std::fs::write(&path, script).unwrap();
    format!("sh '{}'", path.display())
}

/// Transient 20, against an explorative bound of 19.
const COUNTEREXAMPLE: &str = r#"{"matrix": [[8, 8, 0], [0, 9, null], [8, 9, 10]]}"#;
