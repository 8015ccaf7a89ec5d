//! An instance that a search reports, and for a search by rank the factors that show its rank.

use serde::Serialize;

use crate::Error;
use crate::algebra::{Instance, InstanceBuilder, Number};
use crate::analysis::{Analysis, Component, Options};
use crate::claims::{Claim, Quantity, Verdict};

/// Two matrices whose max-plus product is that of a [`Witness`]. An absent entry is −∞.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Factors {
    /// N rows of R entries.
    pub left: Vec<Vec<Number>>,
    /// R rows of N entries.
    pub right: Vec<Vec<Number>>,
}

/// An instance that a search reports, with the exact engine's verdict on it.
#[derive(Clone, Debug)]
pub struct Witness {
    /// What the search varies. That is the instance, or else its factors: a bipartite system whose first nodes are
    /// the inner ones.
    pub(super) searched: Instance,
    product: Option<Instance>,
    verdict: Verdict,
}

impl Witness {
    /// Has the exact engine judge `searched`, or with a `rank` the product of the factors that it holds.
    pub(super) fn judged(
        claim: &Claim,
        searched: Instance,
        rank: Option<usize>,
    ) -> Result<Witness, Error> {
        let product = rank.map(|rank| product(&searched, rank)).transpose()?;
        let instance = product.as_ref().unwrap_or(&searched);
        Ok(Witness {
            verdict: analysed(instance, Options::DEFAULT_BUDGET, |whole| {
                whole.judge(claim)
            })?,
            searched,
            product,
        })
    }

    /// The system, which is irreducible.
    pub fn instance(&self) -> &Instance {
        self.product.as_ref().unwrap_or(&self.searched)
    }

    /// The two sides of the claim on it, their ratio and the status.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The factors of the matrix, if the search was [by rank](super::Search::with_rank).
    pub fn factors(&self) -> Option<Factors> {
        let all = self.searched.node_count();
        let rank = all - self.product.as_ref()?.node_count();
        let block = |rows: std::ops::Range<usize>, columns: std::ops::Range<usize>| {
            let row = |from| {
                columns
                    .clone()
                    .map(|to| entry(&self.searched, from, to))
                    .collect()
            };
            rows.map(row).collect()
        };
        Some(Factors {
            left: block(rank..all, 0..rank),
            right: block(0..rank, rank..all),
        })
    }

    /// The exact values of these quantities.
    pub(crate) fn values(&self, quantities: &[Quantity]) -> Result<Vec<(Quantity, Number)>, Error> {
        analysed(self.instance(), Options::DEFAULT_BUDGET, |whole| {
            let value = |&quantity| Some((quantity, whole.value(quantity).exact()?.clone()));
            quantities.iter().filter_map(value).collect()
        })
    }
}

/// Asks a question of the one component of an irreducible instance.
pub(super) fn analysed<T>(
    instance: &Instance,
    budget: u64,
    question: impl FnOnce(&Component) -> T,
) -> Result<T, Error> {
    let analysis = Analysis::new(instance, &Options::default().with_budget(budget))?;
    match analysis.components() {
        [whole] if analysis.is_irreducible() => Ok(question(whole)),
        _ => Err(Error::Invalid("the instance is not irreducible".into())),
    }
}

fn entry(instance: &Instance, from: usize, to: usize) -> Number {
    let weight = instance.weight(from, to);
    weight
        .finite()
        .cloned()
        .map_or(Number::NEG_INF, Number::from)
}

/// The system of the walks of two edges between the outer nodes.
fn product(factors: &Instance, rank: usize) -> Result<Instance, Error> {
    let outer = rank..factors.node_count();
    let mut builder = InstanceBuilder::new(outer.len());
    for (from, to) in outer
        .clone()
        .flat_map(|from| outer.clone().map(move |to| (from, to)))
    {
        let via = |inner| entry(factors, from, inner).checked_add(&entry(factors, inner, to));
        if let Some(weight) = (0..rank).filter_map(via).max().filter(Number::is_finite) {
            builder.number_edge(from - rank, to - rank, weight);
        }
    }
    builder
        .build()?
        .with_start(outer.map(|node| factors.start(node)).collect())
}
