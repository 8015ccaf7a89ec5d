//! Scripts that were written against the release: its flags, JSON fields, CSV columns and exit statuses.

use assert_cmd::Command;
use serde_json::Value;

fn mpx(
    arguments: impl IntoIterator<Item: AsRef<std::ffi::OsStr>>,
    input: &str,
) -> std::process::Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mpx"));
    command.args(arguments).write_stdin(input).output().unwrap()
}

/// A line of `flags.txt` is a command and one of its flags, with a value if it takes one. The flags
/// are parsed in order, so `--help` succeeds only after a flag that is still known.
#[test]
fn every_flag_is_still_taken() {
    flags_are_taken(include_str!("flags.txt"));
}

pub fn flags_are_taken(flags: &str) {
    for line in flags.lines() {
        let output = mpx(line.split(' ').chain(["--help"]), "");
        assert!(output.status.success(), "{line}: {output:?}");
    }
    assert!(
        !mpx(["exact", "--no-such-flag", "--help"], "")
            .status
            .success()
    );
}

/// Objects may have gained fields; all else is as it was.
pub fn assert_kept(then: &Value, now: &Value, place: &str) {
    match (then, now) {
        (Value::Object(fields), Value::Object(later)) => {
            for (name, value) in fields {
                let place = format!("{place}.{name}");
                let kept = later.get(name).unwrap_or_else(|| panic!("{place} is gone"));
                assert_kept(value, kept, &place);
            }
        }
        (Value::Array(items), Value::Array(later)) if items.len() == later.len() => {
            for (index, (item, kept)) in items.iter().zip(later).enumerate() {
                assert_kept(item, kept, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(then, now, "{place}"),
    }
}

/// A line of `calls.jsonl` is a call and what the release answered: lines of JSON, or rows of CSV
/// as objects. Sentences for people are left out.
#[test]
fn every_call_gets_its_answer() {
    answers_are_kept(include_str!("calls.jsonl"));
}

pub fn answers_are_kept(calls: &str) {
    for line in calls.lines() {
        let call: Value = serde_json::from_str(line).unwrap();
        let arguments: Vec<String> = serde_json::from_value(call["arguments"].clone()).unwrap();
        let output = mpx(&arguments, call["input"].as_str().unwrap());
        assert_eq!(
            call["status"],
            output.status.code().unwrap(),
            "{arguments:?}"
        );
        let answer: Value = if arguments.iter().any(|argument| argument == "--csv") {
            let mut reader = csv::Reader::from_reader(&*output.stdout);
            let names = reader.headers().unwrap().clone();
            let object = |row: csv::StringRecord| Value::from_iter(names.iter().zip(row.iter()));
            reader.records().map(|row| object(row.unwrap())).collect()
        } else {
            let values = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
            values.map(Result::unwrap).collect()
        };
        assert_kept(&call["answer"], &answer, &arguments.join(" "));
    }
}
