//! A CSR expansion, as text or as LaTeX.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::declared::object;
use super::latex::{self, math};
use super::matrix::write_matrix;
use super::terminal::{BOLD, Layout, write_facts};
use super::threshold::Threshold;
use super::wording::{node_list, node_name};
use crate::{Component, Csr, Instance, Number, Semiring, Value};

/// What `mpx csr` prints for an irreducible instance. It serializes as the JSON of that command, from
/// `scheme` on.
#[derive(Clone, Copy, Debug)]
pub struct CsrReport<'a> {
    instance: &'a Instance,
    csr: &'a Csr,
    component: Option<&'a Component<'a>>,
}

impl<'a> CsrReport<'a> {
    /// The report on the expansion of `instance`.
    pub fn new(instance: &'a Instance, csr: &'a Csr) -> CsrReport<'a> {
        CsrReport {
            instance,
            csr,
            component: None,
        }
    }

    /// Adds the entries that decide the thresholds, from the component that gave the expansion.
    #[must_use]
    pub fn with_deciding_entries(mut self, component: &'a Component<'a>) -> CsrReport<'a> {
        self.component = Some(component);
        self
    }

    /// The name and the value of each threshold, and what decides it.
    fn thresholds(&self) -> [(&'static str, &'a Value, Option<Threshold<'a>>); 3] {
        let (csr, [_, t1, t2, t2_v]) = (self.csr, self.csr.scheme.quantities());
        let decided = |quantity| Threshold::of(self.instance, self.component?, quantity, false);
        [
            ("T1", &csr.t1, decided(t1)),
            ("T2", &csr.t2, decided(t2)),
            ("T2_v", &csr.t2_v, decided(t2_v)),
        ]
    }

    fn matrices(&self) -> [(&'static str, &'static str, &'a [Vec<Number>]); 4] {
        [
            (
                "C",
                "the critical columns of M, the Kleene star of A^cyc_c",
                &self.csr.c,
            ),
            ("S", "the critical edges of A", &self.csr.s),
            ("R", "the critical rows of M", &self.csr.r),
            ("B", "A without the rows and columns of X", &self.csr.b),
        ]
    }

    /// Writes the thresholds and the matrices for people.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, layout: &Layout) -> io::Result<()> {
        let (out, csr) = (&mut layout.styled(out), self.csr);
        let mut facts = vec![
            (
                "rho",
                format!("{}, which is taken off every weight of A", csr.rho),
            ),
            ("cyc_c", csr.cyc_c.to_string()),
            ("X", node_list(self.instance, &csr.x, 60)),
        ];
        let conditions = [
            "A^n = C S^n R ⊕ B^n",
            "C S^n R ⊕ B^n = C S^n R",
            "the same holds of the start vector",
        ];
        for ((name, value, decided), condition) in self.thresholds().into_iter().zip(conditions) {
            facts.push((name, format!("{value}: from this n on, {condition}")));
            facts.extend(decided.map(|decided| ("", decided.in_words())));
        }
        writeln!(
            out,
            "{BOLD}CSR expansion in the scheme {}{BOLD:#}",
            csr.scheme.name()
        )?;
        write_facts(out, &facts)?;
        if self.instance.semiring() == Semiring::MinPlus {
            writeln!(out, "\nThe system is min-plus, so ⊕ is the minimum.")?;
        }
        let names = Vec::from_iter((0..csr.b.len()).map(|node| node_name(self.instance, node)));
        for (letter, meaning, rows) in self.matrices() {
            writeln!(out, "\n{BOLD}{letter}{BOLD:#}: {meaning}")?;
            let entries = |node: usize| rows[node].iter().map(Number::to_string);
            write_matrix(out, rows.len(), Some(&names), entries)?;
        }
        Ok(())
    }

    /// Writes a fragment to `\input` into a paper. It needs no package.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_latex(&self, out: &mut impl Write) -> io::Result<()> {
        let csr = self.csr;
        writeln!(
            out,
            "\\noindent With $\\varrho = {}$ taken off every weight, in the scheme \\texttt{{{}}},",
            math(&csr.rho, true),
            csr.scheme.name()
        )?;
        for (letter, _, rows) in self.matrices() {
            let row = |row: &Vec<Number>| {
                Vec::from_iter(row.iter().map(|entry| math(entry, true))).join(" & ")
            };
            writeln!(
                out,
                "\\[\n  {letter} = \\left(\\begin{{array}}{{{}}}\n    {}\n  \\end{{array}}\\right)\n\\]",
                "r".repeat(rows.len()),
                Vec::from_iter(rows.iter().map(row)).join(" \\\\\n    ")
            )?;
        }
        writeln!(
            out,
            "The threshold $T_1$, from which $A^n = C S^n R \\oplus B^n$, is {}.\n\
             The threshold $T_2$, from which $C S^n R \\oplus B^n = C S^n R$, is {}.",
            latex::text(&csr.t1, true),
            latex::text(&csr.t2, true)
        )
    }
}

impl Serialize for CsrReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a, T> {
            #[serde(flatten)]
            csr: &'a Csr,
            deciding_entries: T,
        }
        let entries = self.thresholds().into_iter();
        let entries = entries.filter_map(|(name, _, decided)| Some((name, decided?.data())));
        let (csr, deciding_entries) = (self.csr, object(entries).into_json());
        Json {
            csr,
            deciding_entries,
        }
        .serialize(serializer)
    }
}
