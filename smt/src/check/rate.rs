//! The largest cycle mean and the critical edges, from one linear program and its dual.
//!
//! Potentials with `w + p[to] - p[from] <= rho` on every edge bound each cycle's mean by `rho`. A circulation of total 1
//! is a mixture of cycles, and if it weighs `rho` then all of them have that mean. So an edge with flow is critical, and
//! an edge with slack is not. Asking that each edge have one or the other, which strict complementarity always allows,
//! makes any model a certificate for `rho` and the whole critical graph. Without a cycle there is no circulation.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::Signed;

use super::{Derived, model};
use crate::logic::{Sum, Terms, rational};
use crate::system::Edge;
use crate::{Error, Solver};

/// An exact simplex needs seconds for a thousand edges. Far beyond that, asking would only wait for the time-out.
const MOST_EDGES: usize = 3000;

pub(super) struct Rate {
    pub(super) mean: BigRational,
    pub(super) critical: BTreeSet<Edge>,
}

/// The rate of the graph of `edges`, or `None` if it has no cycle.
pub(super) fn derive(
    edges: &[(Edge, BigRational)],
    solver: &Solver,
    title: String,
) -> Result<Derived<Option<Rate>>, Error> {
    if edges.is_empty() {
        return Ok(Ok(None));
    }
    if edges.len() > MOST_EDGES {
        return Ok(Err(format!(
            "too large: {} edges, and the limit is {MOST_EDGES}",
            edges.len()
        )));
    }
    let terms = Terms::new();
    let rho = terms.variable("rho");
    let potential = |node: usize| terms.variable(format!("p_{}", node + 1));
    let mut outputs = vec![("rho".to_owned(), rho.clone())];
    let mut surplus: BTreeMap<usize, Sum> = BTreeMap::new();
    let (mut total, mut weight) = (Sum::default(), Sum::default());
    for ((from, to), value) in edges {
        let name = format!("flow_{}_{}", from + 1, to + 1);
        let flow = terms.variable(&name);
        let slack = &(&rho - &Sum::number(value.clone())) + &(&potential(*from) - &potential(*to));
        let signs = [
            !terms.is_positive(&-&flow),
            !terms.is_positive(&-&slack),
            terms.is_positive(&(&flow + &slack)),
        ];
        terms.assert(
            terms.all(signs),
            "each edge has flow or slack, and neither is negative",
        );
        surplus
            .entry(*from)
            .or_default()
            .add_multiple(&flow, &rational(-1));
        surplus
            .entry(*to)
            .or_default()
            .add_multiple(&flow, &rational(1));
        total.add_multiple(&flow, &rational(1));
        weight.add_multiple(&flow, value);
        outputs.push((name, flow));
    }
    for surplus in surplus.values() {
        terms.assert(terms.is_zero(surplus), "the flow is a circulation");
    }
    terms.assert(terms.equal(&total, &Sum::integer(1)), "its total is 1");
    terms.assert(terms.equal(&weight, &rho), "its weight is rho");

    let rate = |values: Vec<BigRational>| Rate {
        critical: (edges.iter().zip(&values[1..]))
            .filter_map(|((edge, _), flow)| flow.is_positive().then_some(*edge))
            .collect(),
        mean: values[0].clone(),
    };
    Ok(model(solver, &terms.query(title, &outputs))?.map(|values| values.map(rate)))
}
