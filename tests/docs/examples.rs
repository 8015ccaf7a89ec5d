//! Runs the examples of every page.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command, and the lines up to the
//! next one are what it prints, where a line `...` stands for any lines. Other blocks are not run.

use std::path::Path;
use std::process::Command;

use crate::docs::{MPX, pages, read, root};

/// These pages show only some lines of each output, and align them as suits the page.
const EXCERPTS: [&str; 4] = ["csr", "errata", "quantities", "suprema"];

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

fn occur(expected: &[&str], found: &str) -> bool {
    let squeezed = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    let found = squeezed(found);
    !expected.is_empty() && expected.iter().all(|line| found.contains(&squeezed(line)))
}

/// Runs a page's commands in a scratch folder with copies of the files that they may name, and
/// returns how many there are.
fn check(name: &str) -> usize {
    let (page, folder) = (read(name), tempfile::tempdir().unwrap());
    let mut copy = Command::new("cp");
    copy.args(["-R", "corpus", "examples"]).arg(folder.path());
    assert!(copy.current_dir(root()).status().unwrap().success());
    let programs = Path::new(MPX).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    let examples = examples(&page);
    for (line, expected) in &examples {
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-c", &format!("exec 2>&1\n{line}")]);
        shell.env_clear().env("PATH", &path);
        // A build with z3 linked needs the first to start, and the second to run z3 as a process.
        let kept = ["LD_LIBRARY_PATH", "MPX_SOLVER"];
        shell.envs(std::env::vars().filter(|(name, _)| kept.contains(&name.as_str())));
        let ran = shell.current_dir(folder.path()).output().unwrap();
        let found = String::from_utf8(ran.stdout).unwrap();
        let right = match EXCERPTS
            .iter()
            .any(|page| name == format!("docs/{page}.md"))
        {
            true => occur(expected, &found),
            false => matches(expected, &Vec::from_iter(found.lines())),
        };
        let shown = expected.join("\n");
        assert!(
            right,
            "{name}: `{line}` should print\n{shown}\nbut printed\n{found}"
        );
        let shows_error = expected.iter().any(|line| line.starts_with("error:"));
        assert_eq!(
            !ran.status.success(),
            shows_error,
            "{name}: `{line}`: {}",
            ran.status
        );
    }
    examples.len()
}

#[test]
fn every_example_prints_what_its_page_shows() {
    let count: usize = pages().iter().map(|page| check(page)).sum();
    assert!(count >= 40, "only {count} examples were found");
}

#[test]
fn only_dots_stand_for_other_lines() {
    assert!(matches(&["a", "...", "d", "..."], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "d"], &["a", "b", "d"]));
    assert!(!matches(&["...", "b"], &["a", "b", "c"]));
    assert!(!matches(&[], &["a"]));
}
