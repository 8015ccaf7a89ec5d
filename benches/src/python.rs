//! The Python package beside the library that it wraps, on the same arrays of `int64`.

use std::fs;
use std::process::Command;

use mpx::{Analysis, Instance, Options, Value};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Setup;
use crate::measure::{duration, fastest, output, table};

pub fn run(setup: &Setup) {
    let package = setup.scratch("python/mpx");
    fs::create_dir_all(&package).expect("a folder under target/");
    for entry in fs::read_dir(setup.root.join("python/mpx"))
        .expect("the package")
        .flatten()
    {
        if entry
            .path()
            .extension()
            .is_some_and(|extension| extension == "py")
        {
            fs::copy(entry.path(), package.join(entry.file_name())).expect("a copy");
        }
    }
    let module = setup.root.join("target/release/libmpx_python.so");
    fs::copy(module, package.join("_core.abi3.so")).expect("benches/run builds the module");

    table(
        "From Python, for each matrix",
        &[
            "task",
            "`mpx.exact` on an array",
            "the library on the same array",
            "ratio",
            "the library on a ready `Instance`",
        ],
    );
    row(setup, 1000, 1, &["rho"]);
    row(setup, 6, 1000, &["rho", "transient"]);
}

fn row(setup: &Setup, nodes: usize, count: usize, fields: &[&str]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let entries: Vec<i64> = (0..count * nodes * nodes)
        .map(|_| rng.random_range(0..100 * nodes as i64))
        .collect();
    let instances = || {
        let build = |matrix: &[i64]| {
            Instance::from_integers(nodes, matrix.iter().copied()).expect("a square matrix")
        };
        entries.chunks(nodes * nodes).map(build)
    };
    let solve = |instance: &Instance| -> [Option<Value>; 2] {
        let analysis =
            Analysis::new(instance, &Options::default()).expect("the default method finishes");
        [
            Some(analysis.rho().into()),
            fields.contains(&"transient").then(|| analysis.transient()),
        ]
    };
    let library = fastest(|| {
        instances()
            .map(|instance| solve(&instance))
            .collect::<Vec<_>>()
    });
    let ready: Vec<Instance> = instances().collect();
    let analysis_alone = fastest(|| ready.iter().map(solve).collect::<Vec<_>>());

    let file = setup.scratch("arrays.bin");
    fs::write(
        &file,
        entries
            .iter()
            .flat_map(|entry| entry.to_ne_bytes())
            .collect::<Vec<u8>>(),
    )
    .expect("a file under target/");
    let printed = output(
        Command::new(setup.scratch("venv/bin/python"))
            .env("PYTHONPATH", setup.scratch("python"))
            .arg(setup.root.join("benches/python.py"))
            .arg(file)
            .arg(nodes.to_string())
            .args(fields),
    );
    let (answers, seconds) = printed.trim().split_once('\n').expect("two lines");
    let expected: Vec<String> = ready
        .iter()
        .flat_map(solve)
        .flatten()
        .map(|value| value.to_string())
        .collect();
    assert_eq!(answers, expected.join(" "));
    let python: f64 = seconds.parse().expect("a number of seconds");
    let each = |seconds: f64| duration(seconds / count as f64);
    println!(
        "| {} of {nodes} × {nodes} | {} | {} | {:.2} | {} |",
        fields.join(" and "),
        each(python),
        each(library),
        python / library,
        each(analysis_alone)
    );
}
