//! Every file of the corpus gives what it expects, and the reference agrees with what it expects.

use std::path::{Path, PathBuf};

use mpx::formats::{self, Document, ReadOptions};
use mpx::{Analysis, Claim, Instance, Options, Quantity, Status};

use crate::engine::compare::number;
use crate::reference::{Reference, System};

/// Too large or too slow to step through. Their values come from closed forms, as in `extremes.rs`.
const BEYOND_THE_REFERENCE: [&str; 3] = ["huge-transient", "prime-cycles", "tiny-gap"];

fn files() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let entries = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .filter(|path| path.extension() == Some("json".as_ref()))
        .collect();
    files.sort();
    assert!(files.len() >= 40);
    files
}

fn read(path: &Path) -> Document {
    let reading = formats::read(std::fs::read(path).unwrap(), &ReadOptions::default()).unwrap();
    let [document] = reading
        .into_documents()
        .unwrap()
        .try_into()
        .expect("one instance in a file");
    document
}

fn system(instance: &Instance) -> System {
    let nodes = 0..instance.node_count();
    let entry = |i, j| instance.weight(i, j).finite().cloned();
    System {
        matrix: nodes
            .clone()
            .map(|i| nodes.clone().map(|j| entry(i, j)).collect())
            .collect(),
        vector: instance
            .vector()
            .iter()
            .map(|x| x.finite().cloned())
            .collect(),
    }
}

#[test]
fn every_file_is_named_explained_and_met_by_the_engine() {
    for path in files() {
        let document = read(&path);
        assert_eq!(document.instance.name(), path.file_stem().unwrap().to_str());
        assert!(document.why.is_some_and(|why| !why.is_empty()), "{path:?}");
        let analysis = Analysis::new(&document.instance, &Options::default()).unwrap();
        let mismatches = document.expect.expect("an expect").check(&analysis);
        assert!(mismatches.is_empty(), "{path:?}: {mismatches:?}");
    }
}

/// Eleven of the files come from an independent implementation, so this checks the reference too.
#[test]
fn the_reference_gives_what_the_files_expect() {
    for document in files().iter().map(|path| read(path)) {
        let name = document.instance.name().unwrap();
        if BEYOND_THE_REFERENCE.contains(&name) {
            continue;
        }
        let (system, expect) = (system(&document.instance), document.expect.unwrap());
        let check = |part: System, values: &[(Quantity, _)], claims: &[(String, Status)]| {
            let truth = Reference::new(part);
            for (quantity, value) in values {
                assert_eq!(
                    number(&truth.value(quantity.name())).as_ref(),
                    Some(value),
                    "{quantity} of {name}"
                );
            }
            for (id, status) in claims {
                assert_eq!(truth.claim(id).status, status.name(), "{id} on {name}");
            }
        };
        for part in &expect.components {
            check(
                system.restricted_to(&part.nodes),
                &part.values,
                &part.claims,
            );
        }
        if expect.rho.is_none() {
            check(system, &expect.values, &expect.claims);
        }
    }
}

/// The claims that the errata refute each have a violation here, and no other claim fails.
#[test]
fn just_the_false_claims_have_counterexamples() {
    let expected: Vec<_> = files()
        .iter()
        .flat_map(|path| read(path).expect.unwrap().claims)
        .collect();
    for claim in Claim::builtins() {
        let has = |status| expected.contains(&(claim.id().to_owned(), status));
        let rests_on_theorem_2 = ["critical", "explorative", "repetitive"]
            .iter()
            .any(|family| claim.id().starts_with(family));
        let is_false = rests_on_theorem_2 && !claim.is_safe();
        assert_eq!(has(Status::Violated), is_false, "{}", claim.id());
        assert!(is_false || !has(Status::Rounding), "{}", claim.id());
    }
}

#[test]
fn the_command_passes_the_corpus() {
    let mut mpx = assert_cmd::cargo::cargo_bin_cmd!("mpx");
    mpx.arg("exact").args(files()).assert().success();
}

#[test]
fn a_wrong_expectation_fails_with_both_values() {
    let file = r#"{"matrix": [[0, -37], [-37, -1]], "expect": {"values": {"transient": "4242"}}}"#;
    let mut mpx = assert_cmd::cargo::cargo_bin_cmd!("mpx");
    let run = mpx.args(["exact", "-"]).write_stdin(file).assert().code(1);
    let output = run.get_output();
    let text = String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap();
    let names_both = |line: &str| {
        ["transient", "4242", "37"]
            .iter()
            .all(|part| line.contains(part))
    };
    assert!(text.lines().any(names_both), "{text}");
}
