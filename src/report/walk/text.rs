//! A walk and its reductions for people.

use std::io::{self, Write};

use super::{Reductions, WalkReport, Weighed};
use crate::Semiring;
use crate::report::{Layout, printable};
use crate::walks::Names;

fn item(out: &mut impl Write, title: &str, text: &str) -> io::Result<()> {
    writeln!(out, "{:<14} {}", printable(title), printable(text))
}

impl WalkReport<'_> {
    /// Writes the report for people.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, _layout: &Layout) -> io::Result<()> {
        let (from, best, rate) = (
            self.names().node(self.from),
            self.best(),
            self.signed(&self.rate),
        );
        let value = self.signed(&self.value);
        writeln!(out, "x_{}({}) = {value}", printable(&from), self.length)?;
        if let Some(heaviest) = &self.heaviest {
            writeln!(out)?;
            self.show(out, &format!("{best} walk"), heaviest)?;
            let remark = match self.critical.map(|node| self.names().node(node)) {
                Some(node) => format!("It passes the critical node {node} (rho = {rate})."),
                None if rate.is_finite() => {
                    format!("No {best} walk passes a critical node (rho = {rate}).")
                }
                None => "No cycle can be reached, so no node is critical.".to_owned(),
            };
            item(out, "", &remark)?;
        } else {
            writeln!(
                out,
                "No walk of that length ends at a node where the vector is finite."
            )?;
        }
        if let Some(given) = &self.given {
            writeln!(out)?;
            self.show(out, "given walk", given)?;
        }
        let mut reductions = self.reductions.iter();
        reductions.try_for_each(|reductions| self.write_reductions(out, reductions))
    }

    fn write_reductions(&self, out: &mut impl Write, reductions: &Reductions) -> io::Result<()> {
        let (keep, length, best) = (
            self.names().node(reductions.keep),
            &self.length,
            self.best(),
        );
        let red = |modulus| format!("Red_{{{modulus},{keep}}}");
        writeln!(out)?;
        self.show(out, "Simp", &reductions.simple)?;
        match &reductions.reduced {
            Ok(reduced) => self.show(out, &red(reductions.modulus), reduced)?,
            Err(error) => item(
                out,
                &red(reductions.modulus),
                &format!("not shown: {error}"),
            )?,
        }
        for (way, stages) in &reductions.pumps {
            writeln!(out)?;
            let stages = match stages {
                Ok(stages) => stages,
                Err(reason) => {
                    item(out, way, &format!("no pumping: {reason}"))?;
                    continue;
                }
            };
            let modulus = stages.modulus;
            let plan = match *way {
                "explorative" => format!(
                    "a closed walk at {keep} in its critical component, of cyclicity {modulus}"
                ),
                _ => format!("turns of a critical cycle at {keep}, of length {modulus}"),
            };
            item(out, way, &format!("inserts {plan}"))?;
            self.show(out, &format!("  {}", red(modulus)), &stages.reduced)?;
            let Some(pumped) = &stages.pumped else {
                let text = format!("none: no such insertion brings it to length {length}");
                item(out, "  pumped", &text)?;
                continue;
            };
            self.show(out, "  pumped", pumped)?;
            let not = if self.is_attained_by(pumped) {
                ""
            } else {
                "not "
            };
            let text =
                format!("It is {not}a {best} walk, and so {not}a realizer for length {length}.");
            item(out, "", &text)?;
        }
        Ok(())
    }

    fn names(&self) -> Names<'_> {
        Names(self.instance.labels())
    }

    fn best(&self) -> &'static str {
        match self.instance.semiring() {
            Semiring::MinPlus => "lightest",
            _ => "heaviest",
        }
    }

    fn show(&self, out: &mut impl Write, title: &str, weighed: &Weighed) -> io::Result<()> {
        let (length, weight) = (weighed.walk.length(), self.signed(&weighed.weight));
        item(out, title, &self.names().long_walk(&weighed.walk))?;
        item(out, "", &format!("length {length}, weight {weight}"))
    }
}
