//! The audit page against its witnesses.

use mpx::formats::{self, ReadOptions};
use mpx::{Analysis, Claim, Options, Status};

#[test]
fn each_cell_of_the_page_is_what_its_witness_gives() {
    let page = std::fs::read_to_string("docs/audit.md").unwrap();
    let violated = page
        .lines()
        .filter(|line| line.starts_with("| [") && line.contains("violated"));
    let summary = format!(
        "{} of the {} built-in",
        violated.count(),
        Claim::builtins().len()
    );
    assert!(page.contains(&summary), "{summary}");
    for claim in Claim::builtins() {
        let file = format!("corpus/audit/{}.json", claim.id());
        let row = page.lines().find(|line| line.contains(&file)).expect(&file);
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let reading = formats::read(std::fs::read(&file).unwrap(), &ReadOptions::default());
        let documents = reading.unwrap().into_documents().unwrap();
        assert_eq!(documents.len(), 5 - row.matches("never applies").count());
        for document in documents {
            let analysis = Analysis::new(&document.instance, &Options::default()).unwrap();
            let mismatches = document.expect.unwrap().check(&analysis);
            assert!(
                mismatches.is_empty() && document.why.is_some(),
                "{file}: {mismatches:?}"
            );
            let verdict = analysis.components()[0].judge(claim);
            // The row starts with an empty piece and the claim, so the cell for n nodes is piece n.
            let cell = cells[document.instance.node_count()].replace('*', "");
            let mut words = cell.split(' ');
            assert_eq!(words.next(), Some(verdict.status.name()), "{file}");
            if let Some(ratio) = verdict.ratio.filter(|_| verdict.status != Status::Tight) {
                let shown = words.next().unwrap();
                // The page rounds down to four places.
                match (
                    ratio.to_rational(),
                    formats::parse_number(shown).unwrap().to_rational(),
                ) {
                    (Some(exact), Some(shown)) => {
                        let unit = mpx::BigRational::new(1.into(), 10_000.into());
                        assert!(shown <= exact && exact < shown + unit, "{file}");
                    }
                    _ => assert_eq!(shown, ratio.to_string(), "{file}"),
                }
            }
        }
    }
}
