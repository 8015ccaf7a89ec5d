//! The pages about the paper say what is so.

use crate::docs::{MPX, read, root};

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
#[ignore = "needs Python"]
fn the_comparison_is_what_its_script_prints() {
    let mut python = assert_cmd::Command::new("python3");
    python.arg(root().join("scripts/comparison")).arg(MPX);
    python
        .assert()
        .success()
        .stderr("")
        .stdout(read("docs/comparison.md"));
}
