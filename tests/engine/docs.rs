//! The pages on the mathematics say what the product does.

use std::path::Path;
use std::process::Command;

use mpx::{Claim, Quantity, Status};

const QUANTITIES: &str = include_str!("../../docs/quantities.md");
const ERRATA: &str = include_str!("../../docs/errata.md");
const CSR: &str = include_str!("../../docs/csr.md");
const SUPREMA: &str = include_str!("../../docs/suprema.md");

/// The rows of the table under a heading, without its header.
fn rows(heading: &str) -> Vec<&'static str> {
    let lines = QUANTITIES.lines().skip_while(|line| *line != heading);
    let table = lines.skip_while(|line| !line.starts_with('|'));
    table
        .take_while(|line| line.starts_with('|'))
        .skip(2)
        .collect()
}

fn first_cells(heading: &str) -> Vec<&'static str> {
    let rows = rows(heading).into_iter();
    rows.map(|row| row.split('`').nth(1).unwrap()).collect()
}

#[test]
fn the_tables_of_quantities_are_the_engines() {
    let measured = Quantity::ALL
        .iter()
        .filter(|quantity| quantity.definition().is_none());
    let names: Vec<_> = measured.map(|quantity| quantity.name()).collect();
    assert_eq!(first_cells("## Measured quantities"), names);
    let row = |quantity: &Quantity| {
        let (meaning, formula) = (quantity.meaning(), quantity.definition()?);
        Some(format!("| `{quantity}` | {meaning} | `{formula}` |"))
    };
    let derived: Vec<_> = Quantity::ALL.iter().filter_map(row).collect();
    assert_eq!(rows("## Derived quantities"), derived);
}

#[test]
fn the_tables_of_claims_and_statuses_are_the_engines() {
    let row = |claim: &Claim| {
        let (id, source, text) = (claim.id(), claim.source().unwrap(), claim.text());
        let applies = claim
            .assumption()
            .map_or("always".into(), |text| format!("`{text}`"));
        format!("| `{id}` | {source} | `{text}` | {applies} |")
    };
    assert_eq!(
        rows("## Built-in claims"),
        Vec::from_iter(Claim::builtins().iter().map(row))
    );
    let statuses: Vec<_> = Status::ALL.iter().map(|status| status.name()).collect();
    assert_eq!(first_cells("## Statuses"), statuses);
}

/// Runs each `$` line of the page's console blocks. The lines under it must occur in its output,
/// whatever the spacing. Returns the number of commands.
fn run_commands(page: &str) -> usize {
    let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let folder = Path::new(env!("CARGO_BIN_EXE_mpx")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let blocks = page
        .split("```console")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let examples: Vec<_> = blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .collect();
    for example in &examples {
        let (command, shown) = example.split_once('\n').expect("output under each command");
        let output = Command::new("sh")
            .args(["-c", command])
            .env("PATH", &path)
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .output()
            .unwrap();
        assert!(output.status.success(), "{command}: {output:?}");
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(!shown.trim().is_empty(), "{command} shows nothing");
        for line in shown.lines() {
            assert!(
                squeezed(&printed).contains(&squeezed(line)),
                "{command} lacks {line}:\n{printed}"
            );
        }
    }
    examples.len()
}

#[test]
fn the_commands_print_what_the_pages_show() {
    assert!(run_commands(QUANTITIES) >= 1);
    assert!(run_commands(ERRATA) >= 10);
    assert!(run_commands(CSR) + run_commands(SUPREMA) >= 2);
}
