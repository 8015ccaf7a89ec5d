//! The two results of docs/csr-bounds.md, against their witnesses and against the search.

use mpx::formats::{self, Document, ReadOptions};
use mpx::{Analysis, Claim, Options, Status};

use super::*;

fn domination(length: &str) -> String {
    format!("T2 <= ceil((({length})*low + cd_nc*(w_max_nc - rho_nc))/gap)")
}

/// Each witness in the file meets its `expect`, and gives each claim its status.
fn assert_witnesses(file: &str, claims: &[(&str, Status)]) {
    let bytes = std::fs::read(format!("corpus/audit/{file}.json")).unwrap();
    let reading = formats::read(bytes, &ReadOptions::default()).unwrap();
    let documents = reading.into_documents().unwrap();
    assert!(documents.len() >= 5);
    for Document {
        instance, expect, ..
    } in documents
    {
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        assert!(
            expect.unwrap().check(&analysis).is_empty(),
            "{:?}",
            instance.name()
        );
        for (claim, status) in claims {
            let verdict = analysis.components()[0].judge(&Claim::parse(claim, None).unwrap());
            assert_eq!(verdict.status, *status, "{claim} on {:?}", instance.name());
        }
    }
}

#[test]
fn the_cycle_threshold_attains_the_bound_of_dulmage_and_mendelsohn() {
    let bound = "T1_ct <= girth_c*(N - 2) + N";
    assert_witnesses(
        "csr-cycle-threshold",
        &[(bound, Status::Tight), ("T1_ha <= T1_ct", Status::Holds)],
    );
    let best = &search(&format!("--claim '{bound}' --n 4 --budget 3000"))["best"];
    assert_eq!(best["status"], "tight");
}

#[test]
fn the_least_length_suffices_and_one_less_does_not() {
    let [least, less] = ["floor(N^2/2)", "floor(N^2/2) - 1"].map(domination);
    assert_witnesses(
        "csr-least-length",
        &[(&least, Status::Tight), (&less, Status::Violated)],
    );
    let flags = "--assume 'rho_nc > -inf' --n 3 --engine exhaustive --weights 0..1";
    assert_eq!(
        search(&format!("--claim '{least}' {flags}"))["verdict"],
        "none-exists"
    );
}
