//! The schemes and thresholds of CSR expansions.
//!
//! An entry of C Sⁿ R is the heaviest walk through a critical node whose length is n modulo `cyc_c`, so
//! A ⊗ C Sⁿ R = C Sⁿ⁺¹ R = C Sⁿ R ⊗ A. With B ≤ A, it follows that C Sⁿ R ≥ Bⁿ and C Sⁿ R ≤ Aⁿ each hold for
//! ever once they do. So does Aⁿ = C Sⁿ R ⊕ Bⁿ. Take a walk of n + 1 edges that is heavier than C Sⁿ⁺¹ R: its last n
//! edges can be made a walk of B at no loss, and then so can its first n, so that all of it is one of B. That needs n ≥ 1.
//! At n = 0 the equation makes every node critical, so that every walk passes one.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::listing::each_cycle;
use super::matrix::{Matrix, first_power};
use super::{Definitions, Spectrum, whole};
use crate::{Checked, Edge, Int, Refusal};

/// A number for each edge, by its ends.
type Levels = Vec<Vec<Option<BigRational>>>;

impl Definitions<'_> {
    /// For the scheme with the suffix `_ha` or `_ct`: the largest level from which up the edges have a
    /// component of free nodes, and whether each node lies in another component of those edges.
    pub(super) fn scheme(
        &self,
        spectrum: &Spectrum,
        suffix: &str,
    ) -> Checked<(Option<BigRational>, Vec<bool>)> {
        let size = spectrum.level.size();
        let levels = if suffix == "_ha" {
            self.max_balanced()?
        } else {
            self.best_means()?
        };
        let mut falling: Vec<&BigRational> = levels.iter().flatten().flatten().collect();
        falling.sort_by(|a, b| b.cmp(a));
        falling.dedup();
        for level in falling {
            self.effort.spend(self.system.edges.len(), 1000)?;
            let is_kept = |edge: &Edge| levels[edge.from][edge.to].as_ref() >= Some(level);
            let is_held = |nodes: &Vec<usize>| nodes.iter().any(|&node| spectrum.is_critical[node]);
            let (held, free): (Vec<_>, Vec<_>) = self
                .system
                .components(&is_kept)
                .into_iter()
                .partition(is_held);
            if !free.is_empty() {
                let held = held.concat();
                return Ok((
                    Some(level.clone()),
                    (0..size).map(|node| held.contains(&node)).collect(),
                ));
            }
        }
        Ok((None, vec![true; size]))
    }

    /// The largest mean of a cycle through each edge.
    fn best_means(&self) -> Checked<Levels> {
        let size = self.system.node_count();
        let mut best: Vec<Vec<Option<(Int, i64)>>> = vec![vec![None; size]; size];
        each_cycle(self.system, self.effort, |edges, weight| {
            let length = edges.len() as i64;
            for edge in edges {
                let best = &mut best[edge.from][edge.to];
                if best
                    .as_ref()
                    .is_none_or(|(other, its_length)| other * length < weight * *its_length)
                {
                    *best = Some((weight.clone(), length));
                }
            }
            true
        })?;
        let mean = |best: Option<(Int, i64)>| {
            best.map(|(weight, length)| whole(&weight) / BigInt::from(length))
        };
        Ok(best
            .into_iter()
            .map(|row| row.into_iter().map(mean).collect())
            .collect())
    }

    /// The weights after Schneider and Schneider's algorithm: reweight so that no edge between groups of nodes
    /// exceeds the largest mean of a cycle of groups, merge the groups of such cycles, and repeat.
    fn max_balanced(&self) -> Checked<Levels> {
        let (mut weights, mut unit) = (Matrix::of(self.system)?, BigInt::from(1));
        let size = weights.size();
        // Each group goes by the number of its lowest node.
        let mut group = Vec::from_iter(0..size);
        loop {
            let mut between = Matrix::new(size, size, |_, _| None);
            for edge in self
                .system
                .edges
                .iter()
                .filter(|edge| group[edge.from] != group[edge.to])
            {
                let heaviest = &mut between.rows[group[edge.from]][group[edge.to]];
                *heaviest = heaviest.take().max(weights[(edge.from, edge.to)].clone());
            }
            let Some(mean) = between.largest_mean(self.effort)? else {
                let level = |weight: Option<Int>| Some(whole(&weight?) / &unit);
                return Ok(weights
                    .rows
                    .into_iter()
                    .map(|row| row.into_iter().map(level).collect())
                    .collect());
            };
            let (star, factor) = (
                between.less(&mean).star(self.effort)?,
                Int::from(mean.denom().clone()),
            );
            let potential: Vec<_> = group.iter().map(|&name| &star[(name, 0)]).collect();
            weights = weights.map(|i, j, weight| {
                Some(&(&(weight * &factor) + potential[j].as_ref()?) - potential[i].as_ref()?)
            });
            unit *= mean.denom();
            let round_trip =
                |g: usize, h: usize| Some(star[(g, h)].as_ref()? + star[(h, g)].as_ref()?);
            for name in &mut group {
                *name = (0..*name)
                    .find(|&lower| round_trip(lower, *name) == Some(0.into()))
                    .unwrap_or(*name);
            }
        }
    }

    /// `T1`, `T2_v_ha` and the like.
    pub(super) fn threshold(&self, spectrum: &Spectrum, name: &str) -> Checked<BigInt> {
        let (a, is_critical, effort) = (&spectrum.level, &spectrum.is_critical, self.effort);
        let (kind, removed) = match ["_ha", "_ct"]
            .into_iter()
            .find(|suffix| name.ends_with(suffix))
        {
            Some(suffix) => (
                &name[..name.len() - suffix.len()],
                self.scheme(spectrum, suffix)?.1,
            ),
            None => (name, is_critical.clone()),
        };
        let star = a.power(&spectrum.cyclicity(), effort)?.star(effort)?;
        let c = star.map(|_, j, weight| is_critical[j].then(|| weight.clone()));
        let r = star.map(|i, _, weight| is_critical[i].then(|| weight.clone()));
        let b = a.map(|i, j, weight| (!removed[i] && !removed[j]).then(|| weight.clone()));
        let start = self.start(spectrum);
        first_power([a, &spectrum.critical, &b], effort, |powers| {
            let periodic = c.times(&powers[1].times(&r, effort)?, effort)?;
            let both = periodic.plus(&powers[2]);
            match kind {
                "T1" => Ok(both == powers[0]),
                "T2" => Ok(both == periodic),
                "T2_v" => Ok(both.times(&start, effort)? == periodic.times(&start, effort)?),
                _ => Err(Refusal::Unknown),
            }
        })
    }
}
