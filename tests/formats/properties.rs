//! Seeded properties: writing and reading gives the same, untidy tables are never misread, nothing panics.

use clap::ValueEnum;
use mpx::formats::{DecimalMark, Document, Format, Labels, ReadOptions, read, read_graph, write};
use mpx::{BigInt, BigRational, Claim, InstanceBuilder, Semiring, Weight};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::formats::{in_repository, options, outcome};

/// Names that are easily taken for something else.
const NAMES: [&str; 32] = [
    "a",
    "b",
    "c",
    "p",
    "A",
    "u",
    "v",
    "w",
    "i",
    "j",
    "from",
    "to",
    "weight",
    "total",
    "node",
    "New York",
    "Köln",
    "Ko\u{308}ln",
    "1",
    "0",
    "eps",
    "inf",
    "",
    " x",
    "=1+1",
    "@a",
    "#b",
    "a,b;c\t\"d\"\n",
    "%41",
    "p x 1 1",
    "c d",
    "mpx-1 vector",
];

fn weight(random: &mut Random, has_fractions: bool) -> Weight {
    let numerator = BigInt::from(random.random_range(-2000..2000))
        * BigInt::from(10).pow(*[0, 0, 0, 17, 40].choose(random).unwrap());
    let denominators: &[u64] = if has_fractions {
        &[1, 3, 7, 1000]
    } else {
        &[1, 1, 8, 1000, 10_u64.pow(19)]
    };
    match random.random_range(0..4) {
        0 => Weight::NegInf,
        1 => random.random_range(0..3).into(),
        _ => BigRational::new(numerator, (*denominators.choose(random).unwrap()).into()).into(),
    }
}

#[test]
fn writing_and_reading_gives_the_same() {
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let (nodes, has_fractions) = (
            *[1, 2, 2, 3, 3, 3, 4, 14].choose(random).unwrap(),
            random.random(),
        );
        let mut builder = InstanceBuilder::new(nodes);
        builder.semiring(
            *[Semiring::MaxPlus, Semiring::MaxPlus, Semiring::MinPlus]
                .choose(random)
                .unwrap(),
        );
        for _ in 0..random.random_range(0..12) {
            builder.edge(
                random.random_range(0..nodes),
                random.random_range(0..nodes),
                weight(random, has_fractions),
            );
        }
        let mut instance = builder.build().unwrap();
        if random.random() {
            instance = instance
                .with_vector((0..nodes).map(|_| weight(random, true)).collect())
                .unwrap();
        }
        if random.random_bool(0.7) {
            let names = &NAMES[..*[17, NAMES.len()].choose(random).unwrap()];
            instance = instance
                .with_labels(
                    names
                        .sample(random, nodes)
                        .map(|name| name.to_string())
                        .collect(),
                )
                .unwrap();
        }
        let documents = [Document::from(instance)];
        for &format in Format::value_variants()
            .iter()
            .filter(|&&format| !has_fractions || format != Format::Mtx)
        {
            let bytes = write(&documents, format)
                .unwrap_or_else(|error| panic!("seed {seed}, {format:?}: {error}\n{documents:?}"))
                .bytes;
            for format in [None, Some(format)] {
                let again = read(&bytes, &options(|options| options.format = format))
                    .and_then(|reading| reading.into_documents());
                assert_eq!(
                    again.as_deref(),
                    Ok(&documents[..]),
                    "seed {seed}, {format:?}"
                );
            }
        }
    }
}

/// Builds a table from a matrix in every way at once, without the writers. It may be refused, but only as ambiguous.
#[test]
fn an_untidy_table_is_never_misread() {
    let mut refused = 0;
    for seed in 0..3000 {
        let random = &mut Random::seed_from_u64(seed);
        let nodes = random.random_range(2..5);
        let separator = *[",", ", ", ";", "\t", "  "].choose(random).unwrap();
        let (point, none) = (
            if separator.contains(',') {
                "."
            } else {
                *[".", ","].choose(random).unwrap()
            },
            *["", "-inf", "."].choose(random).unwrap(),
        );
        let none = if separator == "  " && none.is_empty() {
            "ε"
        } else {
            none
        };
        let halves: Vec<Vec<Option<i32>>> = (0..nodes)
            .map(|_| {
                (0..nodes)
                    .map(|_| random.random_bool(0.7).then(|| random.random_range(-9..10)))
                    .collect()
            })
            .collect();
        let cell = |half: Option<i32>| {
            half.map_or(none.into(), |half| {
                (f64::from(half) / 2.0).to_string().replace('.', point)
            })
        };
        let (has_header, has_labels) = (random.random::<bool>(), random.random::<bool>());
        let names = ["North", "East", "South", "West"];
        let mut order: Vec<usize> = (0..nodes).collect();
        if has_header && has_labels {
            order.shuffle(random);
        }
        let mut lines: Vec<String> = ["# exported", "Travel times by night bus in winter", ""]
            .into_iter()
            .filter(|_| random.random_bool(0.3))
            .map(String::from)
            .collect();
        let mut add = |first: &str, cells: Vec<String>| {
            lines.push(
                has_labels
                    .then(|| first.to_owned())
                    .into_iter()
                    .chain(cells)
                    .collect::<Vec<_>>()
                    .join(separator),
            )
        };
        if has_header {
            add(
                ["", "stop"].choose(random).unwrap(),
                order.iter().map(|&node| names[node].into()).collect(),
            );
        }
        for (from, row) in halves.iter().enumerate() {
            add(names[from], order.iter().map(|&to| cell(row[to])).collect());
        }
        let text = lines.join(["\n", "\r\n", "\n\n"].choose(random).unwrap());
        let exact = |half: &Option<i32>| {
            half.map_or("-inf".into(), |half| {
                BigRational::new(half.into(), 2.into()).to_string()
            })
        };
        let rows: Vec<String> = halves
            .iter()
            .map(|row| row.iter().map(exact).collect::<Vec<_>>().join(" "))
            .collect();
        let labels = if has_header || has_labels {
            names[..nodes].join(",") + " | "
        } else {
            String::new()
        };
        let has_weights = halves.iter().flatten().any(Option::is_some);
        match outcome(text.as_bytes(), &ReadOptions::default()) {
            Ok((found, _)) => assert_eq!(found, labels + &rows.join("; "), "seed {seed}: {text:?}"),
            Err(_) if !has_weights => {}
            Err(error) => {
                refused += 1;
                assert!(
                    error.contains("ambiguous"),
                    "seed {seed}: {text:?}: {error}"
                );
            }
        }
    }
    assert!(refused < 10, "{refused}");
}

fn mutated(bytes: &[u8], random: &mut Random) -> Vec<u8> {
    const PIECES: [&str; 24] = [
        "", ",", ";", "\t", " ", "\n", "\r", "\"", "'", "[", "]", "{", "}", "(", "\\", "#", "%",
        "-", ".", "0", "e9", "x", "−", "^",
    ];
    let mut bytes = bytes.to_vec();
    for _ in 0..random.random_range(1..4) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + [0, 0, 1, 2, 10, 1000].choose(random).unwrap()).min(bytes.len());
        bytes.splice(start..end, PIECES.choose(random).unwrap().bytes());
    }
    bytes
}

/// The fuzzer's seeds for one parser.
fn seeds(parser: &str) -> Vec<Vec<u8>> {
    let text = std::fs::read_to_string(in_repository(&format!("fuzz/seeds/{parser}.txt"))).unwrap();
    text.lines()
        .map(|line| line.replace("\\n", "\n").replace("\\t", "\t").into_bytes())
        .collect()
}

#[test]
fn damaged_files_never_panic() {
    let mut files = seeds("read");
    let mut samples: Vec<_> = std::fs::read_dir(in_repository("tests/formats/samples"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    samples.sort();
    files.extend(samples.iter().map(|path| std::fs::read(path).unwrap()));
    let (random, sheets, mut accepted) = (&mut Random::seed_from_u64(1), seeds("sheet"), 0);
    for round in 0..20_000 {
        let bytes = match round % 40 {
            0 => crate::formats::workbooks::workbook(&String::from_utf8_lossy(&mutated(
                sheets.choose(random).unwrap(),
                random,
            ))),
            _ => mutated(files.choose(random).unwrap(), random),
        };
        let options = options(|options| match random.random_range(0..8) {
            0 => options.format = Format::value_variants().choose(random).copied(),
            1 => options.labels = Labels::value_variants().choose(random).copied(),
            2 => options.decimal = Some(DecimalMark::Comma),
            _ => {}
        });
        let result = if round % 7 == 0 {
            read_graph(&bytes, &options).map(drop)
        } else {
            read(&bytes, &options).map(drop)
        };
        match result {
            Ok(()) => accepted += 1,
            Err(error) => assert!(
                !error.cause().is_empty() && !error.to_string().contains(['\r', '\t', '\u{1b}']),
                "{error:?}"
            ),
        }
    }
    // Both outcomes are common, or the mutations would test little.
    assert!((1000..19_000).contains(&accepted), "{accepted}");
}

#[test]
fn damaged_claims_never_panic() {
    let (random, claims) = (&mut Random::seed_from_u64(2), Claim::builtins());
    for _ in 0..5000 {
        let bytes = mutated(claims.choose(random).unwrap().text().as_bytes(), random);
        if let Err(error) = Claim::parse(&String::from_utf8_lossy(&bytes), None) {
            assert!(error.to_string().ends_with('^'), "{error}");
        }
    }
}
