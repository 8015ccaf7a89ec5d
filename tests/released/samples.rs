//! The files that the release wrote. The tests beside them open each one whole; this one sees to it
//! that nobody mends such a test by changing its file.

/// Each file under `tests/`, with its FNV-1a hash.
#[rustfmt::skip]
const SAMPLES: &[(&str, u64)] = &[
    ("formats/samples/version-1.csv", 0xe9fd53bb20ae7538),
    ("formats/samples/version-1.d", 0xcf4e04f068925f82),
    ("formats/samples/version-1.edges", 0x5bddaca20867a977),
    ("formats/samples/version-1.json", 0xc1359ab845d99888),
    ("formats/samples/version-1.m", 0xde16f0900a15b7c7),
    ("formats/samples/version-1.mtx", 0xbb9c95ca1bc198e9),
    ("formats/samples/version-1.python", 0x47cfcd15e709be62),
    ("formats/samples/version-1.tsv", 0x7f390a5c54c39000),
    ("formats/samples/version-1.txt", 0xcd7ff05e93ff7648),
    ("formats/samples/version-1.xlsx", 0x82d9c9687640d11f),
    ("search/samples/checkpoint-exhaustive-v1.json", 0x2608b0b98b25f927),
    ("search/samples/checkpoint-native-v1.json", 0x2f24a8c837a373b8),
    ("search/samples/checkpoint-smt-v1.json", 0x4823c5b765aca300),
    ("search/samples/results-v1.jsonl", 0xb60e7587193ccbf6),
];

#[test]
fn the_stored_samples_are_unchanged() {
    for &(file, expected) in SAMPLES {
        let bytes = std::fs::read(format!("{}/tests/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325, step);
        assert_eq!(hash, expected, "{file} has changed");
    }
}
