//! The audit page against its witnesses.

use mpx::formats::{self, ReadOptions};
use mpx::{Analysis, Claim, Options, Status};

#[test]
fn each_cell_of_the_page_is_what_its_witness_gives() {
    let page = std::fs::read_to_string("docs/audit.md").unwrap();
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
                assert_eq!(words.next(), Some(ratio.to_string().as_str()), "{file}");
            }
        }
    }
}
