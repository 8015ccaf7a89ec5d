//! Bad input and requests past a limit get a message and exit status 2; long output streams.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::paper::support::{Run, mpx, run};

const SYSTEM: &str = r#"{"matrix": [[0, -1], [-1, null]]}"#;

fn assert_refused(run: Run, cause: &str) {
    assert_eq!(
        (run.status, run.out.as_str()),
        (2, ""),
        "{cause}: {}",
        run.err
    );
    assert!(run.err.contains(cause), "{cause}: {}", run.err);
}

#[test]
fn bad_arguments_are_named() {
    for (arguments, cause) in [
        ("simulate - --steps -1", "whole number"),
        ("simulate - --steps 1e30", "--at gives a single one"),
        ("simulate - --steps 2 --at 2", "cannot be used with"),
        ("simulate - --at 1e999999999", "limit"),
        ("power - 1/2", "whole number"),
        ("power - -1", "whole number"),
        ("power - 9^999999999999", "limit is 1000 digits"),
        ("walk - --from 0 --length 1", "the nodes are 1 to 2"),
        ("walk - --from 3 --length 1", "the nodes are 1 to 2"),
        ("walk - --from 1", "--length"),
        ("walk - --walk 1,2,2", "no edge 2 → 2"),
        ("walk - --walk 1,2 --from 2", "does not start"),
        ("walk - --walk 1,1 --keep 2", "does not pass node 2"),
        ("walk - --walk 1,1 --modulus 0", "--modulus"),
        ("gen wielandt --n 1", "at least 2"),
        ("gen ring --n 5..3", "range is empty"),
        ("gen ring --n 3..1e12", "limit"),
        ("gen random-dense --n 100000", "limit"),
        ("gen ring --n 3 --graph", "no Full Reversal family"),
        ("gen wieland --n 3", "wielandt"),
    ] {
        assert_refused(mpx(arguments, SYSTEM), cause);
    }
}

#[test]
fn bad_files_are_named() {
    for command in [
        "simulate @",
        "power @ 2",
        "star @",
        "cycles @",
        "walk @ --from 1 --length 2",
        "reversal @",
    ] {
        assert_refused(
            mpx(&command.replace('@', "no-such-file.json"), ""),
            "no-such-file.json",
        );
        assert_refused(
            mpx(&command.replace('@', "-"), r#"{"nodes": 2, "edges": [[1,"#),
            "standard input",
        );
    }
}

#[test]
fn reversal_names_the_cycle_or_the_parts() {
    for (graph, cause) in [
        ("1 1\n1 2\n2 3\n3 4\n4 2\n", "the cycle 2 → 3 → 4 → 2"),
        ("1 2\n2 1\n", "the cycle 1 → 2 → 1"),
        (
            "from,to\nmill,oven\noven,mill\n",
            "the cycle mill → oven → mill",
        ),
        (
            r#"{"nodes": 5, "edges": [[1, 3], [4, 2]]}"#,
            "3 parts are {1, 3}, {2, 4}, {5}",
        ),
        (r#"{"nodes": 1, "edges": []}"#, "no edge"),
    ] {
        assert_refused(mpx("reversal -", graph), cause);
    }
    assert_refused(
        mpx("reversal - --budget 3", "1 2\n2 3\n3 4\n"),
        "raise --budget",
    );
}

#[test]
fn emit_does_not_replace_the_graph() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("graph.txt");
    std::fs::write(&file, "1 2\n").unwrap();
    assert_refused(
        mpx(&format!("reversal {0} --emit {0}", file.display()), ""),
        "this is the input",
    );
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "1 2\n");
}

#[test]
fn a_dense_table_that_cannot_fit_is_refused_under_a_memory_cap() {
    for nodes in [20_000, 1_000_000] {
        for command in ["power - 2", "power - 0", "star - --normalise"] {
            let mut shell = assert_cmd::Command::new("sh");
            shell.args([
                "-c",
                &format!(r#"ulimit -v 2000000; exec "$0" {command}"#),
                env!("CARGO_BIN_EXE_mpx"),
            ]);
            shell.write_stdin(format!(
                r#"{{"nodes": {nodes}, "edges": [[1, 2, 0], [2, 1, 1]]}}"#
            ));
            assert_refused(run(&mut shell), "too large");
        }
    }
    assert_refused(
        mpx("power - 1e999", r#"{"nodes": 2000, "edges": [[1, 1, 0]]}"#),
        "too much work",
    );
}

#[test]
fn endless_output_streams_and_stops_at_a_closed_pipe() {
    let complete_graph = mpx("gen random-dense --n 30", "").out;
    for arguments in [
        "simulate - --steps 1e18",
        "simulate - --steps 1e18 --json",
        "cycles - --limit 1e18",
        "cycles - --limit 1e18 --json",
        "gen ring --n 1..1000000",
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mpx"));
        command
            .args(arguments.split(' '))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(complete_graph.as_bytes())
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut vec![0; 200_000])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(0), vec![]),
            "{arguments}"
        );
    }
}
