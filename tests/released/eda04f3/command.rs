//! Scripts that were written against the release, and the files that it stored. The flags and calls
//! are in the form that `../command.rs` describes.

use assert_cmd::Command;
use serde_json::{Value, json};

use crate::command::{answers_are_kept, flags_are_taken};

#[test]
fn every_flag_is_still_taken() {
    flags_are_taken(include_str!("flags.txt"));
}

#[test]
fn every_call_gets_its_answer() {
    answers_are_kept(include_str!("calls.jsonl"));
}

/// The JSON and the notes of a call in a folder that holds `stored` as the file `stored`.
fn with_file(stored: &str, arguments: &[&str]) -> (Value, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("stored"), stored).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_mpx"));
    let output = command
        .current_dir(&folder)
        .args(arguments)
        .arg("--json")
        .unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    (serde_json::from_slice(&output.stdout).unwrap(), notes)
}

/// The largest `ep` on N nodes is Wielandt's (N − 1)² + 1, which the stored sweep had reached.
#[test]
fn the_checkpoint_of_a_sweep_still_resumes() {
    let stored = include_str!("samples/sweep-checkpoint-1.json");
    let sweep = [
        "search",
        "--claim",
        "ep <= 2*N",
        "--n",
        "2..4",
        "--checkpoint",
        "stored",
    ];
    for budget in [300, 600] {
        let limit = ["--budget", &budget.to_string()];
        let (found, notes) = with_file(stored, &[&sweep[..], &limit].concat());
        assert!(notes.contains("after 900 evaluations"), "{notes}");
        for (size, largest) in ["2", "5", "10"].into_iter().enumerate() {
            let result = &found["sizes"][size];
            assert_eq!(
                json!([result["evaluated"], result["best"]["lhs"]]),
                json!([budget, largest])
            );
        }
    }
}

#[test]
fn a_search_result_still_opens() {
    let stored = include_str!("samples/search-result-1.json");
    let (merged, _) = with_file(stored, &["merge", "stored"]);
    let stored: Value = serde_json::from_str(stored).unwrap();
    for field in ["claim", "n", "seed", "evaluated", "verdict", "best"] {
        crate::command::assert_kept(&stored[field], &merged[field], field);
    }
}
