//! Any bytes, with any flags: reading never panics, and what is read can be written in every format.

#![no_main]

use mpx::Error;
use mpx::formats::{
    DecimalMark, Floats, Format, Labels, ReadOptions, read, read_event_graphs, read_graph, write,
};

const FORMATS: [Format; 12] = [
    Format::Json,
    Format::Dimacs,
    Format::Csv,
    Format::Tsv,
    Format::Text,
    Format::Edges,
    Format::Xlsx,
    Format::Matlab,
    Format::Python,
    Format::Mtx,
    Format::Latex,
    Format::Dot,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the flags, so that a real file is a seed as it stands.
    let (mut options, choice) = (ReadOptions::default(), bytes.len() / 8);
    let labels = [
        Labels::None,
        Labels::Row,
        Labels::Column,
        Labels::Both,
        Labels::Ids,
    ];
    match bytes.len() % 8 {
        0 => options.format = Some(FORMATS[choice % FORMATS.len()]),
        1 => options.labels = Some(labels[choice % labels.len()]),
        2 => options.decimal = Some([DecimalMark::Point, DecimalMark::Comma][choice % 2]),
        3 => (options.min_plus, options.floats) = (true, Floats::Shortest),
        4 => drop(read_graph(bytes, &options)),
        5 => options.round = Some(choice as u8),
        6 => drop(read_event_graphs(bytes, &options)),
        _ => {}
    }
    let Ok(reading) = read(bytes, &options) else {
        return;
    };
    let format = FORMATS[choice % FORMATS.len()];
    for document in reading.documents.into_iter().flatten() {
        // `write` reads its result back and compares. Only Matrix Market lacks fractions.
        match (document.instance.node_count() <= 30).then(|| write(&[document], format)) {
            Some(Err(Error::Invalid(cause))) if cause.contains("only decimals") => {}
            Some(Err(Error::TooLarge(cause))) if cause.contains("digits") => {}
            Some(Err(error)) => panic!("{format:?}: {error}"),
            _ => {}
        }
    }
});
