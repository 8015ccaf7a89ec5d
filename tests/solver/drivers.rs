//! Both ways of running a query, with good solvers, missing ones and bad ones.

use std::process::Command;

use assert_cmd::cargo::cargo_bin_cmd;

use crate::solver::{COUNTEREXAMPLE, Run, faulty_solver, mpx, solver_commands};

#[test]
#[ignore = "needs z3 and cvc5"]
fn each_solver_works_as_a_process() {
    for solver in solver_commands()
        .iter()
        .map(String::as_str)
        .chain(["z3 -in"])
    {
        let result = &mpx(
            &["check", "--json", "-", "--solver", solver],
            COUNTEREXAMPLE,
        )
        .json(0)[0];
        assert_eq!(result["status"], "confirmed", "{solver}");
        assert!(result["solver"].as_str().unwrap().ends_with("(process)"));
    }
}

#[test]
#[ignore = "needs z3"]
fn only_the_linked_build_does_without_a_solver_on_the_path() {
    let without_path = |preferred: &str| {
        let mut command = cargo_bin_cmd!("mpx");
        command.env("PATH", "").env("MPX_SOLVER", preferred);
        command.args(["check", "--json", "--route", "solver", "-"]);
        Run::from(command.write_stdin(COUNTEREXAMPLE).output().unwrap())
    };
    let solver_of = |run: Run| run.json(0)[0]["solver"].as_str().unwrap().to_owned();
    without_path("z3").refuses_with("pip install z3-solver");
    assert!(solver_of(without_path(&solver_commands()[1])).ends_with("(process)"));
    if cfg!(feature = "z3") {
        assert!(solver_of(without_path("")).ends_with("(linked)"));
    } else {
        without_path("").refuses_with("pip install z3-solver");
    }
}

#[test]
#[ignore = "needs z3"]
fn what_is_no_solver_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let check = |solver: &str| mpx(&["check", "-", "--solver", solver], COUNTEREXAMPLE);
    check("no-such-solver").refuses_with("Install z3");
    check("").refuses_with("empty");
    check("true").refuses_with("gave no answer");
    check(&faulty_solver(&folder, "check-sat", "echo unsat")).refuses_with("cannot be trusted");
    check(&faulty_solver(
        &folder,
        "flow",
        "echo '(error \"lost\")'; echo unsat",
    ))
    .refuses_with("lost");
}

#[test]
#[ignore = "needs z3"]
fn unknown_a_time_out_and_a_crash_confirm_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (instead, limit, reason) in [
        ("echo unknown", "60", "`unknown`"),
        ("exec sleep 600", "0.1", "ran out of time"),
        ("kill -TERM $$", "60", "signal"),
    ] {
        let solver = faulty_solver(&folder, "flow", instead);
        let arguments = [
            "check",
            "--json",
            "-",
            "--solver",
            &solver,
            "--query-time",
            limit,
            "--route",
            "solver",
        ];
        let fallback = &mpx(&arguments[..7], COUNTEREXAMPLE).json(0)[0];
        assert_eq!(fallback["status"], "confirmed");
        assert_eq!(fallback["checks"]["transient"]["route"], "certificate");
        let result = &mpx(&arguments, COUNTEREXAMPLE).json(0)[0];
        assert_eq!(result["status"], "not-checked");
        for check in result["components"][0]["checks"]
            .as_object()
            .unwrap()
            .values()
        {
            assert!(
                check["reason"].as_str().unwrap().contains(reason),
                "{check}"
            );
        }
    }
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn saved_queries_give_their_recorded_answers_in_every_solver() {
    let folder = tempfile::tempdir().unwrap();
    let queries = folder.path().join("queries");
    let save = ["--json", "--emit-smt", queries.to_str().unwrap()];
    mpx(&[&["check", "-"], &save[..]].concat(), COUNTEREXAMPLE).json(0);
    let search = [
        "search",
        "--bound",
        "explorative",
        "--n",
        "2",
        "--engine",
        "smt",
        "--horizon",
        "4",
    ];
    mpx(&[&search[..], &save].concat(), "").json(0);

    let mut answers = std::collections::BTreeSet::new();
    for (index, entry) in std::fs::read_dir(&queries).unwrap().enumerate() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        let answer = name.split('-').next().unwrap();
        let solver = &solver_commands()[index % 3];
        let output = Command::new(solver.trim_matches('\''))
            .arg(&path)
            .output()
            .unwrap();
        let reply = String::from_utf8(output.stdout).unwrap();
        assert!(
            output.status.success() && reply.lines().next() == Some(answer),
            "{solver} {name}: {reply}"
        );
        answers.insert(answer.to_owned());
    }
    assert_eq!(Vec::from_iter(answers), ["sat", "unsat"]);
}

#[test]
#[ignore = "needs z3"]
fn a_file_cannot_hold_the_queries() {
    mpx(&["check", "-", "--emit-smt", "Cargo.toml"], COUNTEREXAMPLE).refuses_with("Cargo.toml");
}

#[test]
#[ignore = "needs z3"]
fn the_default_solver_keeps_to_the_time_limit() {
    let result = &mpx(
        &[
            "check",
            "--json",
            "-",
            "--query-time",
            "1e-9",
            "--route",
            "solver",
        ],
        COUNTEREXAMPLE,
    )
    .json(0)[0];
    assert_eq!(result["status"], "not-checked");
    mpx(&["check", "-", "--query-time", "0"], COUNTEREXAMPLE).refuses_with("positive");
}
