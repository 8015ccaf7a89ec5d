//! Coq accepts the engine's values for small instances, and no others.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Once;

use mpx::formats::{self, ReadOptions};
use mpx::{Analysis, Error, Options};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The files of the corpus that are irreducible, but past a limit.
const TOO_LARGE: [&str; 3] = ["huge-transient", "prime-cycles", "tiny-gap"];

/// The proof for an instance in JSON, or `None` if it is refused as reducible.
fn proof(json: &str) -> Option<Result<String, Error>> {
    let reading = formats::read(json.as_bytes(), &ReadOptions::default()).unwrap();
    let documents = reading.into_documents().unwrap();
    let analysis = Analysis::new(&documents[0].instance, &Options::default()).unwrap();
    let proof = mpx::coq::proof(&analysis);
    let reducible = matches!(&proof, Err(Error::Invalid(why)) if why.contains("irreducible"));
    assert_eq!(reducible, !analysis.is_irreducible());
    (!reducible).then_some(proof)
}

fn corpus() -> Vec<(String, Result<String, Error>)> {
    let entries = Path::new(ROOT).join("corpus").read_dir().unwrap();
    let files = entries.map(|entry| entry.unwrap().path());
    let named = |path: PathBuf| {
        let proof = proof(&std::fs::read_to_string(&path).unwrap())?;
        Some((path.file_stem()?.to_str()?.to_owned(), proof))
    };
    let files = files.filter(|path| path.extension() == Some("json".as_ref()));
    files.filter_map(named).collect()
}

fn check(text: &str) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let mut command = Command::new(Path::new(ROOT).join("proofs/check"));
    command.arg(file.path()).output().unwrap()
}

/// Has one `coqc` run `command` on each named proof, in a module of its own, since starting Coq
/// takes longer than most proofs. Unlike `check`, this lists no assumptions.
fn compile(command: &str, proofs: &[(String, String)]) -> Output {
    static LIBRARY: Once = Once::new();
    LIBRARY.call_once(|| assert_accepted(check(&example())));
    let folder = tempfile::tempdir().unwrap();
    let mut script = "From Mpx Require Definitions Lemmas.Computation.\n".to_owned();
    for (index, (name, text)) in proofs.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{name}.v")), text).unwrap();
        script += &format!("Module M{index}. {command} \"./{name}.v\". End M{index}.\n");
    }
    std::fs::write(folder.path().join("All.v"), script).unwrap();
    let mut coq = Command::new("coqc");
    // In its test mode, Coq prints why a command under `Fail` has failed.
    coq.args(["-test-mode", "-w", "-require-in-module", "-Q"]);
    coq.args([&format!("{ROOT}/proofs"), "Mpx", "All.v"]);
    coq.current_dir(&folder).output().unwrap()
}

#[track_caller]
fn assert_accepted(output: Output) {
    assert!(output.status.success(), "{output:?}");
}

#[track_caller]
fn assert_refused(output: Output, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success(), "Coq accepts it");
    assert!(message.contains(cause), "{message}");
}

/// The critical cycles 1 → 2 → 1 and 1 → 2 → 3 → 4 → 1 give `ep_c` 4 and period 2; node 5 is free.
fn example() -> String {
    let json = r#"{"nodes": 5, "vector": [0, 1, 0, 0, "7/2"], "edges": [[1, 2, 0], [2, 1, 0], [2, 3, 0],
        [3, 4, 0], [4, 1, 0], [1, 5, -3], [5, 1, -2], [5, 5, "-1/2"]]}"#;
    proof(json).unwrap().unwrap()
}

#[test]
fn the_proof_states_the_values_of_the_errata() {
    let json = r#"{"matrix": [[2, 0, null], [null, 1, 0], [0, null, null]], "vector": [0, 1, 0]}"#;
    let text = proof(json).unwrap().unwrap();
    for part in [
        "[[Some 2; Some 0; None];",
        "transient := 5;",
        "B_e q == 4 ",
        "B_c_safe q == 5 ",
    ] {
        assert!(text.contains(part), "{text} lacks {part}");
    }
}

#[test]
fn what_is_too_large_is_refused_with_the_cause() {
    let ring: Vec<_> = (1..=17).map(|node| [node, node % 17 + 1, 0]).collect();
    for (json, cause) in [
        (format!(r#"{{"nodes": 17, "edges": {ring:?}}}"#), "17 nodes"),
        (format!("{:?}", [[0; 8]; 8]), "more than 20000 paths"),
        ("[[0, 0], [-5001, -1]]".into(), "transient is 5001"),
        ("[[1e100]]".into(), "more than 100 digits"),
    ] {
        let refusal = proof(&json).unwrap();
        assert!(
            matches!(&refusal, Err(Error::TooLarge(why)) if why.contains(cause)),
            "{json}: {refusal:?}"
        );
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_values_of_the_small_corpus_files() {
    let corpus = corpus();
    assert!(corpus.len() >= 45);
    let mut proofs = Vec::new();
    for (name, proof) in corpus {
        match proof {
            Ok(text) => proofs.push((name, text)),
            Err(error) => assert!(TOO_LARGE.contains(&name.as_str()), "{name}: {error}"),
        }
    }
    assert_accepted(compile("Load", &proofs));
}

#[test]
#[ignore = "needs Coq"]
fn coq_refuses_each_value_once_it_is_changed() {
    let text = example();
    assert_accepted(compile("Load", &[("right".into(), text.clone())]));
    let mut wrong = Vec::new();
    for line in text.lines().filter(|line| line.starts_with("  ")) {
        let Some((name, _)) = line.split_once(" := ").or(line.split_once(" == ")) else {
            continue;
        };
        // The first number of the value, which is its numerator.
        let (left, value) = line.split_at(name.len());
        let mut numbers = value.split(|letter: char| !letter.is_ascii_digit());
        let number: u32 = numbers.find_map(|digits| digits.parse().ok()).unwrap();
        let mut others = vec![number + 1];
        // These four are handed to Coq and not computed by it, so each side has a test of its own.
        if ["ep_c", "period", "transient", "onset"].contains(&name.trim()) {
            others.extend([number - 1, 2 * number]);
        }
        for other in others {
            let value = value.replacen(&number.to_string(), &other.to_string(), 1);
            let changed = text.replace(&format!("\n{line}"), &format!("\n{left}{value}"));
            wrong.push((format!("wrong{}", wrong.len()), changed));
        }
    }
    assert_eq!(wrong.len(), 18 + 11 + 2 * 4);
    let output = compile("Fail Load", &wrong);
    let causes =
        String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    assert_eq!(
        causes.matches("Unable to unify").count(),
        wrong.len(),
        "{causes}"
    );
    assert_accepted(output);
}

#[test]
#[ignore = "needs Coq"]
fn the_check_refuses_an_admitted_proof_and_an_axiom() {
    let (text, proof) = (example(), "Proof. compute_quantities. Qed.");
    let with_axiom = text
        .replace("Definition s", "Axiom all : forall P, P.\nDefinition s")
        .replace(proof, "Proof. apply all. Qed.");
    for text in [text.replace(proof, "Admitted."), with_axiom] {
        assert_refused(check(&text), "rests on an assumption");
    }
}
