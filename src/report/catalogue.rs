//! The built-in claims and the quantities that they are written in, read from their own tables.

use std::io::{self, Write};

use anstyle::Style;

use super::json;
use super::table::{BOLD, Cell, FAINT, Table, paragraph};
use crate::{Claim, Quantity};

const CLAIMS: &str = "Sources are in Charron-Bost, Függer and Nowak, On the Transience of Linear Max-Plus Dynamical Systems, arXiv:1111.4600. Claims stand as printed, and some are false; those that end in -safe are the repaired forms.";
const LANGUAGE: &str = "A claim of your own is LEFT <= RIGHT in these quantities, exact numbers, inf, + - * / ^, max, min, ceil, floor, if(CONDITION, THEN, ELSE), comparisons, and, or, not.";

/// Writes both tables for people.
pub(crate) fn write(out: &mut impl Write) -> io::Result<()> {
    let mut claims = Table::new(["id", "source", "claim"], 0..0);
    for claim in Claim::builtins() {
        let condition = claim
            .assumption()
            .map(|condition| format!("   when {condition}"))
            .unwrap_or_default();
        claims.push(vec![
            Cell::styled(claim.id(), BOLD),
            claim.source().unwrap_or_default().into(),
            (claim.text().to_owned() + &condition).into(),
        ]);
    }
    claims.write(out, "")?;
    writeln!(out)?;
    paragraph(out, Style::new(), CLAIMS)?;
    writeln!(out)?;
    let mut quantities = Table::new(["quantity", "meaning"], 0..0);
    for quantity in Quantity::ALL {
        quantities.push(vec![
            Cell::styled(quantity.name(), BOLD),
            quantity.meaning().into(),
        ]);
        if let Some(formula) = quantity.definition() {
            quantities.push(vec!["".into(), Cell::styled(format!("= {formula}"), FAINT)]);
        }
    }
    quantities.write(out, "")?;
    writeln!(out)?;
    paragraph(out, Style::new(), LANGUAGE)
}

/// Writes both tables as one line of JSON.
pub(crate) fn write_json<W: Write>(out: &mut W) -> io::Result<()> {
    let text = |out: &mut W, text: Option<&str>| json::nullable(out, text, json::string);
    out.write_all(b"{\"schema\":1,\"claims\":")?;
    json::array(out, Claim::builtins(), |out, claim| {
        json::object(
            out,
            [
                ("id", Some(claim.id())),
                ("source", claim.source()),
                ("claim", Some(claim.text())),
                ("assume", claim.assumption()),
            ],
            text,
        )
    })?;
    out.write_all(b",\"quantities\":")?;
    json::array(out, Quantity::ALL, |out, quantity| {
        json::object(
            out,
            [
                ("name", Some(quantity.name())),
                ("meaning", Some(quantity.meaning())),
                ("formula", quantity.definition()),
            ],
            text,
        )
    })?;
    out.write_all(b"}\n")
}
