//! Checkpoints, kills and Ctrl-C. The tests wait for the checkpoint to move, never for the clock.

use std::process::{Child, Stdio};

use serde_json::json;

use super::*;

fn saved_evaluations(folder: &Path) -> u64 {
    let saved = std::fs::read(folder.join("state.json"))
        .ok()
        .map(|bytes| serde_json::from_slice::<Value>(&bytes).unwrap());
    saved.map_or(0, |state| state["evaluated"].as_u64().unwrap())
}

/// A search that does not end by itself, once it has saved some work.
fn under_way(folder: &Path, flags: &str) -> Child {
    let mut search = command(
        folder,
        &format!("search {flags} --threads 1 --checkpoint state.json --json"),
    );
    let mut child = search
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    while saved_evaluations(folder) == 0 {
        assert!(
            child.try_wait().unwrap().is_none(),
            "the search ended by itself"
        );
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child
}

#[test]
fn a_killed_search_resumes_to_the_result_of_an_unbroken_one() {
    for flags in [
        "--bound soto --n 4",
        "--bound explorative --n 4 --engine exhaustive",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let mut child = under_way(folder.path(), &format!("{flags} --budget 1e15"));
        child.kill().unwrap();
        child.wait().unwrap();
        let saved = saved_evaluations(folder.path());
        let finish = format!("search {flags} --budget {}", saved + 20_000);
        let resumed = command(
            folder.path(),
            &format!("{finish} --checkpoint state.json --json"),
        )
        .output()
        .unwrap();
        assert!(text(&resumed.stderr).contains(&format!("after {saved} evaluations")));
        assert_eq!(
            output_of(&resumed),
            run_in(folder.path(), &format!("{finish} --json"))
        );
    }
}

#[test]
fn ctrl_c_prints_the_best_so_far() {
    interrupt(&["native --budget 1e15", "exhaustive"]);
}

#[test]
#[ignore = "needs z3"]
fn ctrl_c_stops_the_solver() {
    interrupt(&["smt"]);
}

fn interrupt(engines: &[&str]) {
    for engine in engines {
        let folder = tempfile::tempdir().unwrap();
        let child = under_way(
            folder.path(),
            &format!("--bound critical-safe --n 6 --engine {engine}"),
        );
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -INT {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        let result: Value =
            serde_json::from_str(&output_of(&child.wait_with_output().unwrap())).unwrap();
        assert_eq!(
            json!([result["verdict"], result["ended"]]),
            json!(["none-found", "interrupted"]),
            "{engine}"
        );
        assert!(result["evaluated"].as_u64().unwrap() >= saved_evaluations(folder.path()));
        assert_confirmed("critical-safe", &result["best"]);
    }
}

#[test]
fn a_time_limit_never_counts_as_coverage() {
    let result = search("--bound critical-safe --n 6 --engine exhaustive --time 0.05");
    assert_eq!(
        json!([result["verdict"], result["ended"]]),
        json!(["none-found", "time"])
    );
}

#[test]
fn a_checkpoint_of_anything_else_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, line) = (
        folder.path(),
        "search --bound soto --n 3 --budget 100 --shard 1/2 --checkpoint state.json",
    );
    run_in(folder, line);
    let saved = std::fs::read(folder.join("state.json")).unwrap();
    for (from, to, cause) in [
        ("--n 3", "--n 4", "`n` is 3"),
        ("1/2", "2/2", "shard 1, not 2"),
        ("soto", "soto --seed 1", "`seed` is 0"),
    ] {
        assert!(refusal_in(folder, &line.replace(from, to)).contains(cause));
        assert_eq!(std::fs::read(folder.join("state.json")).unwrap(), saved);
    }
    for damaged in [
        saved[..saved.len() / 2].to_vec(),
        b"my notes".to_vec(),
        text(&saved)
            .replace("\"rows\":[", "\"rows\":[1,")
            .into_bytes(),
    ] {
        std::fs::write(folder.join("state.json"), &damaged).unwrap();
        assert!(refusal_in(folder, line).contains("state.json: not a checkpoint"));
        assert_eq!(std::fs::read(folder.join("state.json")).unwrap(), damaged);
    }
}

/// Resumes a checkpoint that version 0.1.0 wrote when its budget cut it short. Every later version must do so.
fn resume_stored(engine: &str, flags: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let sample = format!("tests/search/samples/checkpoint-{engine}-v1.json");
    std::fs::copy(sample, folder.path().join("state.json")).unwrap();
    let before = saved_evaluations(folder.path());
    let line = format!(
        "search --bound critical-safe --n 2 --engine {engine} {flags} --checkpoint state.json"
    );
    let result = json_in(folder.path(), &line);
    assert!(
        before > 0 && result["evaluated"].as_u64().unwrap() > before,
        "{engine}"
    );
    result["verdict"].clone()
}

#[test]
fn stored_checkpoints_still_resume() {
    assert_eq!(resume_stored("native", "--budget 300"), "none-found");
    assert_eq!(resume_stored("exhaustive", ""), "none-exists");
}

#[test]
#[ignore = "needs z3"]
fn a_stored_checkpoint_of_the_solver_still_resumes() {
    assert_eq!(resume_stored("smt", "--horizon 4"), "none-exists");
}

/// The default horizon here is 9. The sample's 4 stands for the default of another version.
#[test]
#[ignore = "needs z3"]
fn a_resumed_search_keeps_the_default_horizon_that_it_began_with() {
    let folder = tempfile::tempdir().unwrap();
    let sample = std::fs::read_to_string("tests/search/samples/checkpoint-smt-v1.json").unwrap();
    std::fs::write(
        folder.path().join("state.json"),
        sample.replace("\"horizon\":4", "\"horizon\":null"),
    )
    .unwrap();
    let result = json_in(
        folder.path(),
        "search --bound critical-safe --n 2 --engine smt --checkpoint state.json",
    );
    assert_eq!(
        json!([result["verdict"], result["horizon"]]),
        json!(["none-exists", 4])
    );
}
