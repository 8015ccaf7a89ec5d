//! CSR expansions, as their definitions say: every power is multiplied out and compared.

use std::collections::HashMap;

use super::Reference;
use super::balance::{at_least, balanced};
use super::extended::rational;
use super::graph::{self, Graph, table};
use super::orbit::{Orbit, apply, identity, power, product};
use super::system::{Entry, Matrix};

/// The matrices of one scheme.
pub struct Csr {
    pub c: Matrix,
    pub s: Matrix,
    pub r: Matrix,
    pub b: Matrix,
}

fn sum(left: &Matrix, right: &Matrix) -> Matrix {
    table(left.len(), |i, j| {
        left[i][j].clone().max(right[i][j].clone())
    })
}

impl Reference {
    /// For the scheme with the suffix `_ha` or `_ct`: the largest threshold at which its graph has a
    /// component of free nodes, and the nodes of the other components there.
    pub(super) fn scheme(&self, suffix: &str) -> (Entry, Vec<bool>) {
        let n = self.critical.len();
        let weights = (suffix == "_ha").then(|| balanced(&self.system.matrix));
        let mut levels: Vec<Entry> = match &weights {
            Some(weights) => weights.concat(),
            None => self.cycles.iter().map(|c| Some(c.mean.clone())).collect(),
        };
        levels.sort();
        levels.dedup();
        let graph_at = |level: &Entry| -> Graph {
            if let Some(weights) = &weights {
                return at_least(weights, level);
            }
            let mut union = table(n, |_, _| false);
            for cycle in self
                .cycles
                .iter()
                .filter(|c| Some(&c.mean) >= level.as_ref())
            {
                graph::edges_of(&cycle.nodes).for_each(|(i, j)| union[i][j] = true);
            }
            union
        };
        for level in levels.into_iter().rev().filter(Option::is_some) {
            let (held, free): (Vec<_>, Vec<_>) = graph::components(&graph_at(&level))
                .into_iter()
                .partition(|nodes| nodes.iter().any(|&i| self.critical[i]));
            if !free.is_empty() {
                return (level, (0..n).map(|i| held.concat().contains(&i)).collect());
            }
        }
        (None, vec![true; n])
    }

    /// C, S, R and B of the scheme with this suffix: none, `_ha` or `_ct`.
    pub fn csr(&self, suffix: &str) -> Csr {
        let (a, n) = (self.normalised(), self.critical.len());
        let removed = match suffix {
            "" => self.critical.clone(),
            _ => self.scheme(suffix).1,
        };
        let period = self.value("cyc_c").to_string().parse().expect("a count");
        let base = sum(&power(a, &rational(period)), &identity(n));
        let star = power(&base, &rational(n as i64));
        Csr {
            c: table(n, |i, j| star[i][j].clone().filter(|_| self.critical[j])),
            s: table(n, |i, j| {
                a[i][j].clone().filter(|_| self.critical_graph[i][j])
            }),
            r: table(n, |i, j| star[i][j].clone().filter(|_| self.critical[i])),
            b: table(n, |i, j| {
                a[i][j].clone().filter(|_| !removed[i] && !removed[j])
            }),
        }
    }

    /// `T1`, `T2_v_ha` and the like: one past the last power at which each condition fails. Once the
    /// powers of A and C Sⁿ R both repeat, and are equal, none can fail again, since Bⁿ ≤ Aⁿ.
    pub(super) fn thresholds(&self) -> HashMap<String, usize> {
        let Csr { c, s, r, .. } = self.csr("");
        let orbit = Orbit::new((identity(c.len()), r), |(a_n, sr)| {
            (product(self.normalised(), a_n), product(&s, sr))
        });
        let mut states: Vec<_> = orbit.states().collect();
        states.sort_by_key(|&(_, time)| time);
        let mut schemes = ["", "_ha", "_ct"].map(|end| (end, self.csr(end).b, identity(c.len())));
        let (mut thresholds, v) = (HashMap::new(), &self.system.vector);
        for ((a_n, sr), time) in states {
            let csr = product(&c, sr);
            assert!(
                time < orbit.transient || csr == *a_n,
                "C Sⁿ R is not the limit"
            );
            for (suffix, b, b_n) in &mut schemes {
                let both = sum(&csr, b_n);
                for (name, holds) in [
                    ("T1", both == *a_n),
                    ("T2", both == csr),
                    ("T2_v", both == csr || apply(&both, v) == apply(&csr, v)),
                ] {
                    let threshold = thresholds.entry(format!("{name}{suffix}")).or_default();
                    if !holds {
                        *threshold = time + 1;
                    }
                }
                *b_n = product(b, b_n);
            }
        }
        thresholds
    }

    /// One past the last power that differs, in a critical row or column, from the one in the
    /// periodic regime that is congruent to it.
    pub(super) fn critical_transient(&self) -> usize {
        let (orbit, n) = (self.powers(), self.critical.len());
        let mut powers: Vec<_> = orbit.states().collect();
        powers.sort_by_key(|&(_, time)| time);
        let differs = |time: &usize| {
            let late = (orbit.transient..).find(|late| (late - time).is_multiple_of(orbit.period));
            let (now, late) = (powers[*time].0, powers[late.unwrap()].0);
            let cells = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
            let mut critical = cells.filter(|&(i, j)| self.critical[i] || self.critical[j]);
            critical.any(|(i, j)| now[i][j] != late[i][j])
        };
        (0..orbit.transient)
            .rfind(differs)
            .map_or(0, |time| time + 1)
    }
}
