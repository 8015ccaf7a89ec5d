//! Runs the real program, and holds the instances that several topics use.

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;

pub const MPX: &str = env!("CARGO_BIN_EXE_mpx");

/// Node 2 keeps to its loop, losing 1 a step, until that costs more than the 20 of the way to
/// node 3: the transient is 20, against the paper's bound of 19.
pub const COUNTEREXAMPLE: &str =
    r#"{"name": "example", "matrix": [[8, 8, 0], [0, 9, null], [8, 9, 10]]}"#;

/// Components {1, 2} of rate 3/2 and {4} of rate 5. Node 3 reaches both and node 5 neither.
pub const REDUCIBLE: &str =
    r#"{"nodes": 5, "edges": [[1, 2, 1], [2, 1, 2], [3, 1, 0], [3, 4, 0], [4, 4, 5], [4, 5, 0]]}"#;

/// Node 1 follows its own loop until that of node 2 has made up 1000.
pub const OVERTAKING: &str = r#"{"matrix": [[0, -1000], [null, 1]]}"#;

pub const ACYCLIC: &str = r#"{"nodes": 2, "edges": [[1, 2, 7]]}"#;

/// The loop at node 1, of mean 2, is the cheapest cycle.
pub const MIN_PLUS: &str = r#"{"matrix": [[2, 5], [3, 4]], "semiring": "min-plus"}"#;

pub const TEN_TO_THE_30: &str = "1000000000000000000000000000000";

/// Its transient is 10^30.
pub fn slow() -> String {
    format!("[[0, -{TEN_TO_THE_30}], [-{TEN_TO_THE_30}, -1]]")
}

/// A ring with a loop of weight 1 at node 1, and two chords at each node if `chords`.
pub fn ring(nodes: usize, chords: bool) -> String {
    let mut edges = vec!["[1, 1, 1]".to_owned()];
    for node in 0..nodes {
        let heads = [node + 1, 7 * node + 3, node * node + 5];
        for head in &heads[..if chords { 3 } else { 1 }] {
            edges.push(format!(
                "[{}, {}, -{}]",
                node + 1,
                head % nodes + 1,
                (node + 3 * head) % 10
            ));
        }
    }
    format!(r#"{{"nodes": {nodes}, "edges": [{}]}}"#, edges.join(", "))
}

/// Nodes 1 to `count`, each a component of its own whose rate is its number.
pub fn loops(count: usize) -> String {
    let edges: Vec<String> = (1..=count)
        .map(|node| format!("[{node}, {node}, {node}]"))
        .collect();
    format!(r#"{{"nodes": {count}, "edges": [{}]}}"#, edges.join(", "))
}

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// Standard output as lines of JSON.
    #[track_caller]
    pub fn lines(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| {
                serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"))
            })
            .collect()
    }

    /// Checks that the run was refused with all these words.
    #[track_caller]
    pub fn refused(self, words: &[&str]) {
        assert_eq!(self.status, 2, "{}{}", self.out, self.err);
        has(&self.err, words);
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A program in the repository's root, with nothing in its environment that asks for colour.
pub fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command
        .current_dir(root())
        .env_remove("COLUMNS")
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR_FORCE")
        .env_remove("CLICOLOR");
    command
}

pub fn finish(command: &mut Command, input: &str) -> Ran {
    let output = command.write_stdin(input).output().unwrap_or_else(|error| {
        panic!(
            "cannot run {:?} ({error}); tests/run installs what the tests need",
            command.get_program()
        )
    });
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    Ran {
        status: output.status.code().expect("no signal ended it"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn mpx(args: &[&str], input: &str) -> Ran {
    finish(command(MPX).args(args), input)
}

/// `mpx exact -` on this input.
pub fn exact(args: &[&str], input: &str) -> Ran {
    mpx(&[&["exact", "-"], args].concat(), input)
}

/// The one line of `mpx exact --json`.
#[track_caller]
pub fn exact_json(args: &[&str], input: &str) -> Value {
    serde_json::from_str(&exact(&[&["--json"], args].concat(), input).ok()).unwrap()
}

/// Checks that `text` has each phrase, with any run of white space counting as one space.
#[track_caller]
pub fn has(text: &str, phrases: &[&str]) {
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(squeezed.contains(phrase), "no `{phrase}` in:\n{text}");
    }
}

/// A folder that is removed with this value.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Writes a file and returns its path.
    pub fn file(&self, name: &str, contents: &str) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}

/// The files with this ending in a folder of the repository, sorted.
pub fn files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = entries
        .filter(|path| path.to_string_lossy().ends_with(ending))
        .collect();
    files.sort();
    assert!(!files.is_empty(), "nothing in {folder}");
    files
}

/// The commands that `mpx --help` lists.
pub fn commands() -> Vec<String> {
    let help = mpx(&["--help"], "").ok();
    let list = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = list
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    let names: Vec<String> = names
        .filter(|name| *name != "help")
        .map(String::from)
        .collect();
    assert!(names.len() >= 15, "{help}");
    names
}
