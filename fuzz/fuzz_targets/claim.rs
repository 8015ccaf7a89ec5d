//! Any text as a claim, and after a line end its condition: parsing and judging never panic.

#![no_main]

use std::sync::LazyLock;

use mpx::{Analysis, Claim, Instance, Options};

static INSTANCE: LazyLock<Instance> =
    LazyLock::new(|| Instance::from_rows([[3.into(), 7.into()], [2.into(), 4.into()]]).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parsed = match text.split_once('\n') {
        Some((claim, condition)) => Claim::parse(claim, Some(condition)),
        None => Claim::parse(text, None),
    };
    match parsed {
        Ok(claim) => {
            let analysis = Analysis::new(&INSTANCE, &Options::default()).unwrap();
            drop(analysis.components()[0].judge(&claim));
        }
        Err(error) => assert!(error.to_string().contains('^')),
    }
});
