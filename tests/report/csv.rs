//! `--csv`, read back by an independent CSV reader.

use std::collections::HashMap;

use crate::report::support::*;

pub fn rows(text: &str) -> Vec<HashMap<String, String>> {
    ::csv::Reader::from_reader(text.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

#[test]
fn each_component_has_a_row_with_exact_and_decimal_columns() {
    let ran = exact(&["--csv"], &[COUNTEREXAMPLE, ACYCLIC, REDUCIBLE].join("\n"));
    has(&ran.err, &["#2", "no row"]);
    let rows = rows(&ran.ok());
    let column = |name: &str| {
        rows.iter()
            .map(|row| row[name].as_str())
            .collect::<Vec<_>>()
    };
    assert_eq!(column("instance"), ["1", "3", "3"]);
    assert_eq!(column("component"), ["1", "1", "2"]);
    assert_eq!(column("nodes"), ["1, 2, 3", "1, 2", "4"]);
    assert_eq!(column("rho"), ["10", "3/2", "5"]);
    assert_eq!(column("rho.approx"), ["10", "1.5", "5"]);
    assert_eq!(
        (column("rho_nc"), column("rho_nc.approx")),
        (vec!["9", "-inf", "-inf"], vec!["9", "", ""])
    );
    assert_eq!(
        ["lhs", "rhs", "ratio", "status"].map(|field| column(&format!("explorative.{field}"))[0]),
        ["20", "19", "20/19", "violated"]
    );
    assert_eq!(
        column("explorative.ratio.approx")[0].parse(),
        Ok(20.0 / 19.0)
    );
}

#[test]
fn only_chooses_the_columns() {
    let table = exact(
        &["--csv", "--only", "transient", "--claim", "-N <= max(1, 2)"],
        &slow(),
    )
    .ok();
    let row = &rows(&table)[0];
    assert_eq!(row.len(), 7 + 2 * 3 + 7 + 2);
    assert_eq!(
        (row["transient"].as_str(), row["transient.approx"].parse()),
        (TEN_TO_THE_30, Ok(1e30))
    );
    assert_eq!(row["'-N <= max(1, 2).status"], "holds");
}
