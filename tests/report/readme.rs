//! Runs the examples of the README and of the pages on output and installing.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command, and the lines up to the
//! next one are what it prints, where a line `...` stands for any lines. Other blocks are not run.

use std::path::Path;

use crate::support::*;

/// The commands of a page, each with the lines that it should print.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut examples: Vec<(String, Vec<&str>)> = Vec::new();
    let mut inside = false;
    for line in page.lines() {
        if line.starts_with("```") {
            inside = line == "```console";
        } else if let (true, Some(command)) = (inside, line.strip_prefix("$ ")) {
            examples.push((command.to_owned(), Vec::new()));
        } else if inside {
            match examples
                .last_mut()
                .expect("a console block starts with a command")
            {
                (command, _) if command.ends_with('\\') => command.extend(["\n", line]),
                (_, expected) => expected.push(line),
            }
        }
    }
    examples
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=found.len()).any(|skip| matches(rest, &found[skip..]))
        }
        Some((line, rest)) => {
            found
                .first()
                .is_some_and(|first| first.trim_end() == line.trim_end())
                && matches(rest, &found[1..])
        }
    }
}

/// Runs a page's commands in a scratch folder that has a copy of the corpus.
fn check(name: &str) {
    let page = std::fs::read_to_string(root().join(name)).unwrap();
    let folder = Folder::new();
    finish(
        command("cp").args(["-R", "corpus", &folder.path("corpus")]),
        "",
    )
    .ok();
    let path = format!(
        "{}:{}",
        Path::new(MPX).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let examples = examples(&page);
    assert!(!examples.is_empty(), "{name} has no console block");
    for (line, expected) in examples {
        let script = format!("exec 2>&1\n{line}");
        let ran = finish(
            command("bash")
                .args(["-o", "pipefail", "-c", &script])
                .current_dir(folder.path(""))
                .env("PATH", &path),
            "",
        );
        let found: Vec<&str> = ran.out.lines().collect();
        assert!(
            matches(&expected, &found),
            "{name}: `{line}` should print\n{}\nbut printed\n{}",
            expected.join("\n"),
            ran.out
        );
        let shows_error = expected.iter().any(|line| line.starts_with("error:"));
        assert_eq!(
            ran.status != 0,
            shows_error,
            "{name}: `{line}` exited with {}",
            ran.status
        );
    }
}

#[test]
fn the_readme_is_right() {
    check("README.md");
}

#[test]
fn the_pages_on_output_and_installing_are_right() {
    check("docs/output.md");
    check("docs/install.md");
}

#[test]
fn only_dots_stand_for_other_lines() {
    assert!(matches(&["a", "...", "d", "..."], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "d"], &["a", "b", "d"]));
    assert!(!matches(&["...", "b"], &["a", "b", "c"]));
    assert!(!matches(&[], &["a"]));
}
