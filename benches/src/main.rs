//! Runs mpx beside its peers and prints the ratios. Start it with `benches/run`.
//!
//! Every row first checks that both sides give the same answer, and stops the run if they do not.
//! A time is the fastest of several runs, which is the one least disturbed by other work.

mod cycle_mean;
mod graphs;
mod growth;
mod measure;
mod models;
mod peak;
mod product;
mod python;
#[path = "../../tests/reference/mod.rs"]
pub mod reference;
mod runs;
mod size;
mod small;
mod timetable;
mod timing;
mod transient;

use std::path::{Path, PathBuf};
use std::process::Command;

/// Where the programs and inputs are.
struct Setup {
    root: PathBuf,
    circuits: Option<PathBuf>,
    swiss: Option<PathBuf>,
    dataflow: Option<PathBuf>,
}

impl Setup {
    /// A file under `target/peers`, which holds the peers and the generated inputs.
    fn scratch(&self, name: &str) -> PathBuf {
        self.root.join("target/peers").join(name)
    }

    /// `mpx exact --json FILE`, with `--only` unless that is empty.
    fn exact(&self, file: &Path, only: &str) -> Command {
        self.mpx("exact", file, only)
    }

    /// The same for any command.
    fn mpx(&self, name: &str, file: &Path, only: &str) -> Command {
        let mut command = Command::new(self.root.join("target/release/mpx"));
        command.args([name, "--json"]).arg(file);
        if !only.is_empty() {
            command.args(["--only", only]);
        }
        command
    }

    /// A circuit file. If there is none, the table gets a row that says so.
    fn circuit(&self, name: &str) -> Option<PathBuf> {
        if self.circuits.is_none() {
            println!("| {name} | not run: it needs `--circuits DIR` |");
        }
        Some(self.circuits.as_ref()?.join(name))
    }
}

type Section = (&'static str, fn(&Setup));

const SECTIONS: &[Section] = &[
    ("rho", cycle_mean::run),
    ("transient", transient::run),
    ("timing", timing::run),
    ("models", models::run),
    ("runs", runs::run),
    ("timetable", timetable::run),
    ("size", size::run),
    ("product", product::run),
    ("search", small::search),
    ("many", small::many),
    ("python", python::run),
    ("growth", growth::run),
];

fn main() {
    let mut arguments = std::env::args().skip(1);
    let mut setup = Setup {
        root: arguments
            .next()
            .expect("start this with benches/run")
            .into(),
        circuits: None,
        swiss: None,
        dataflow: None,
    };
    let mut chosen = Vec::new();
    while let Some(argument) = arguments.next() {
        match SECTIONS.iter().find(|(name, _)| *name == argument) {
            Some(section) => chosen.push(*section),
            None if argument == "--circuits" => {
                setup.circuits = arguments.next().map(PathBuf::from)
            }
            None if argument == "--swiss" => setup.swiss = arguments.next().map(PathBuf::from),
            None if argument == "--dataflow" => {
                setup.dataflow = arguments.next().map(PathBuf::from)
            }
            None => {
                eprintln!("unknown argument {argument:?}; the top of benches/run lists them");
                std::process::exit(2);
            }
        }
    }
    let processor = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let processor = processor.lines().find_map(|line| {
        Some(
            line.strip_prefix("model name")?
                .trim_start_matches(['\t', ':', ' ']),
        )
    });
    println!(
        "{}, {} cores",
        processor.unwrap_or("unknown processor"),
        rayon::current_num_threads()
    );
    for (_, run) in if chosen.is_empty() {
        SECTIONS.to_vec()
    } else {
        chosen
    } {
        run(&setup);
    }
}
