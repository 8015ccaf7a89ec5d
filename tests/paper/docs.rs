//! The pages about the paper say what is so.

use std::path::Path;

use crate::support::text;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path))
        .unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The links ``[`name`](../file)`` of a table cell.
fn links(cell: &str) -> Vec<(&str, &str)> {
    let link = |text| {
        let (name, rest) = str::split_once(text, "`](../")?;
        Some((name, rest.split_once(')')?.0))
    };
    cell.split("[`")
        .skip(1)
        .map(|text| link(text).expect("a link to a file"))
        .collect()
}

#[test]
fn every_numbered_statement_has_a_function_and_a_test_that_exist() {
    let page = read("docs/paper.md");
    let rows: Vec<Vec<&str>> = page
        .lines()
        .filter(|line| line.contains("[`"))
        .map(|line| line.split('|').map(str::trim).collect())
        .collect();
    for (kind, count) in [("Lemma", 27), ("Theorem", 9), ("Corollary", 7)] {
        for statement in (1..=count).map(|number| format!("{kind} {number}")) {
            assert_eq!(
                rows.iter().filter(|row| row[1] == statement).count(),
                1,
                "{statement}"
            );
        }
    }
    for row in rows {
        let (code, tests) = (links(row[4]), links(row[5]));
        assert!(!code.is_empty() && !tests.is_empty(), "{}", row[1]);
        for (name, file) in code {
            let (source, function) = (read(file), name.rsplit("::").next().unwrap());
            let is_claim = file.ends_with("table.rs") && mpx::Claim::builtin(name).is_some();
            assert!(
                is_claim
                    || ['(', '<']
                        .iter()
                        .any(|next| source.contains(&format!("fn {function}{next}"))),
                "{name} in {file}"
            );
        }
        for (name, file) in tests {
            let words: Vec<String> = read(file).split_whitespace().map(String::from).collect();
            assert!(
                words.join(" ").contains(&format!("#[test] fn {name}()")),
                "{name} in {file}"
            );
        }
    }
}

#[test]
fn the_examples_of_the_commands_print_what_the_page_shows() {
    let page = read("docs/commands.md");
    let blocks = page
        .split("```console\n")
        .skip(1)
        .map(|block| block.split_once("```").unwrap().0);
    let examples: Vec<&str> = blocks.flat_map(|block| block.split("$ ").skip(1)).collect();
    assert!(examples.len() >= 7);
    for example in examples {
        let (pipeline, shown) = example.split_once('\n').unwrap();
        let output = pipeline.split(" | ").fold(String::new(), |input, command| {
            match command.strip_prefix("echo ") {
                Some(quoted) => quoted.trim_matches('\'').to_owned(),
                None => text(command.strip_prefix("mpx ").unwrap(), &input),
            }
        });
        assert_eq!(output, shown, "{pipeline}");
    }
    for family in mpx::models::Family::ALL {
        assert!(
            page.contains(&format!("| `{}` |", family.name())),
            "{family:?}"
        );
    }
}

#[test]
fn the_comparison_is_what_its_script_prints() {
    let mut python = assert_cmd::Command::new("python3");
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/comparison");
    let run = crate::support::run(python.arg(script).arg(env!("CARGO_BIN_EXE_mpx")));
    assert_eq!(
        (run.err.as_str(), run.out),
        ("", read("docs/comparison.md"))
    );
}
