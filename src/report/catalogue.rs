//! The built-in claims and the quantities that they are written in, read from their own tables.

use std::io::{self, Write};

use anstyle::Style;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::terminal::{BOLD, FAINT, Layout, paragraph, wrapped};
use super::wording::PAPER;
use crate::{Claim, Quantity};

const SYSTEM: &str = "The system is x_i(n+1) = max_j (A[i][j] + x_j(n)) with x(0) = v, and A[i][j] is the weight of the edge i → j. The length of a cycle, path or walk is its number of edges, and its mean is its weight over its length. Only a walk may repeat a node. The cycles of the largest mean are critical, and form the critical graph; the other nodes are free. To max-balance a graph is to add u_j - u_i to each weight, with a u that puts every edge on a cycle of edges at least as heavy. The quantities are those of a strongly connected graph.";
const UNCHECKED: &str = "The csr- claims follow Merlet, Nowak and Sergeev (arXiv:1310.2475), the same with Schneider (arXiv:1307.3716), and the same with Kennedy-Cochran-Patrick (arXiv:2005.05390). Their formulas are not checked against the printed text, so a violation shows no error in those papers.";
const LANGUAGE: &str = "A claim of your own is LEFT <= RIGHT, or the same with <, >=, > or ==. Its sides are written in these quantities, exact numbers, inf, + - * / ^, max, min, ceil, floor, mod, gcd, lcm, if(CONDITION, THEN, ELSE), comparisons, and, or, not. `eigenvalue` is another name for rho.";

/// What `mpx claims` lists. It serializes as the JSON of that command.
#[derive(Clone, Copy, Debug, Default)]
pub struct Catalogue;

impl Catalogue {
    /// Writes the claims and the quantities for people.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, layout: &Layout) -> io::Result<()> {
        let out = &mut layout.styled(out);
        let claim = |claim: &'static Claim| {
            let condition = claim.assumption().map(|text| format!("when {text}"));
            let source = claim.source().unwrap_or_default();
            (claim.id(), format!("{source}  {}", claim.text()), condition)
        };
        write_entries(out, Claim::builtins().iter().map(claim), layout.width)?;
        let sources = format!(
            "Theorems and sections are those of On the Transience of Linear Max-Plus Dynamical Systems, by {PAPER}. \
             Claims stand as printed, and some are false; those that end in -safe are the repairs."
        );
        for text in [&sources, "", UNCHECKED, "", SYSTEM, ""] {
            paragraph(out, Style::new(), text)?;
        }
        let quantity = |quantity: &Quantity| {
            let formula = quantity.definition().map(|text| format!("= {text}"));
            (quantity.name(), quantity.meaning().to_owned(), formula)
        };
        write_entries(out, Quantity::ALL.iter().map(quantity), layout.width)?;
        paragraph(out, Style::new(), LANGUAGE)
    }
}

/// Each name beside its wrapped text, with an addition below that.
fn write_entries(
    out: &mut impl Write,
    entries: impl Iterator<Item = (&'static str, String, Option<String>)> + Clone,
    width: usize,
) -> io::Result<()> {
    let indent = entries
        .clone()
        .map(|entry| entry.0.len())
        .max()
        .unwrap_or(0);
    let width = width.saturating_sub(indent + 2).max(30);
    for (mut name, text, addition) in entries {
        let addition = addition.iter().map(|text| (text, FAINT));
        for (text, style) in [(&text, Style::new())].into_iter().chain(addition) {
            for line in wrapped(text, width) {
                let name = std::mem::take(&mut name);
                writeln!(out, "{BOLD}{name:indent$}{BOLD:#}  {style}{line}{style:#}")?;
            }
        }
    }
    writeln!(out)
}

impl Serialize for Catalogue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let claims = Claim::builtins().iter().map(|claim| {
            json!({"id": claim.id(), "source": claim.source(), "claim": claim.text(), "assume": claim.assumption()})
        });
        let quantities = Quantity::ALL.iter().map(|quantity| {
            json!({"name": quantity, "meaning": quantity.meaning(), "formula": quantity.definition()})
        });
        let (claims, quantities): (Vec<_>, Vec<_>) = (claims.collect(), quantities.collect());
        json!({"schema": 1, "claims": claims, "quantities": quantities}).serialize(serializer)
    }
}
