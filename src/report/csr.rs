//! A CSR expansion, as text or as LaTeX.

use std::io::{self, Write};

use super::latex::{self, math};
use super::matrix::write_matrix;
use super::terminal::{BOLD, Layout, write_facts};
use super::wording::{node_list, node_name};
use crate::{Csr, Instance, Number, Semiring, Value};

/// What `mpx csr` prints for an irreducible instance.
#[derive(Clone, Copy, Debug)]
pub struct CsrReport<'a> {
    instance: &'a Instance,
    csr: &'a Csr,
}

impl<'a> CsrReport<'a> {
    /// The report on the expansion of `instance`.
    pub fn new(instance: &'a Instance, csr: &'a Csr) -> CsrReport<'a> {
        CsrReport { instance, csr }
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
        let from = |threshold: &Value, what: &str| format!("{threshold}: from this n on, {what}");
        let facts = vec![
            (
                "rho",
                format!("{}, which is taken off every weight of A", csr.rho),
            ),
            ("cyc_c", csr.cyc_c.to_string()),
            ("X", node_list(self.instance, &csr.x, 60)),
            ("T1", from(&csr.t1, "A^n = C S^n R ⊕ B^n")),
            ("T2", from(&csr.t2, "C S^n R ⊕ B^n = C S^n R")),
            (
                "T2_v",
                from(&csr.t2_v, "the same holds of the start vector"),
            ),
        ];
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
