//! The tables of names are the engine's.

use mpx::{Claim, Quantity, Status};

const QUANTITIES: &str = include_str!("../../docs/quantities.md");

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

#[test]
fn every_family_is_listed() {
    let page = crate::docs::read("docs/commands.md");
    for family in mpx::models::Family::ALL {
        assert!(page.contains(&format!("`{}`", family.name())), "{family:?}");
    }
}
