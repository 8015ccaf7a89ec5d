//! The unknowns of one case, and the quantities that are measured in units of weight.
//!
//! Every irreducible matrix has node potentials `p` under which each reduced weight
//! `r[i][j] = w[i][j] - rho - p[i] + p[j]` is 0 on the critical edges and negative on the others (a strict visualisation;
//! max-balancing is one). The unknowns are `rho`, `p`, the negative `r`, and `y = v - p`. Their values range over exactly
//! the systems of the case, so nothing is normalised away unless [`Setting::scale_free`] allows it. Potentials cancel
//! round a cycle, and `x(n) - n*rho - p` is the orbit of `y` under `r`, in which the critical edges are plain zeros.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use super::cache::Caches;
use super::case::Case;
use super::expr::Conjecture;
use super::graph::{Cycle, members};
use super::quantity::{Critical, Quantity, Scheme, Weight};
use crate::logic::{Extended, Fact, Sum, Terms, rational};

/// How a case is to be encoded.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// The number of steps up to which the counts of steps are exact.
    pub(super) depth: usize,
    /// Whether `integer` and `natural` follow the weights. If not they are left open, which only adds models.
    pub(super) integral: bool,
    /// Whether the scale of the weights may be fixed.
    pub(super) scale_free: bool,
}

pub(super) struct Encoding<'a> {
    pub(super) terms: Terms,
    pub(super) case: &'a Case<'a>,
    pub(super) setting: Setting,
    /// For each edge.
    pub(super) reduced: Vec<Sum>,
    pub(super) weights: Vec<Sum>,
    /// For each node.
    pub(super) potentials: Vec<Sum>,
    pub(super) start: Vec<Sum>,
    pub(super) vector: Vec<Sum>,
    pub(super) caches: Caches,
    rho: Sum,
    /// Whether some divisor has been made the unit of weight.
    has_unit: Cell<bool>,
    known: RefCell<HashMap<Quantity, Extended>>,
}

impl<'a> Encoding<'a> {
    pub(super) fn new(
        case: &'a Case<'a>,
        conjecture: &Conjecture,
        setting: Setting,
    ) -> Encoding<'a> {
        let (terms, graph) = (Terms::new(), case.graph);
        let rho = terms.variable("rho");
        let per_node = |name: &str| -> Vec<Sum> {
            let unknown = |node| terms.variable(format!("{name}_{node}"));
            (1..=graph.nodes).map(unknown).collect()
        };
        let (mut potentials, start) = (per_node("p"), per_node("y"));
        // Only differences of potentials count.
        potentials[0] = Sum::default();
        let (mut reduced, mut weights) = (Vec::new(), Vec::new());
        for (edge, &(from, to)) in graph.edges.iter().enumerate() {
            let mut shortfall = Sum::default();
            if case.critical_edges & 1 << edge == 0 {
                shortfall = terms.variable(format!("r_{}_{}", from + 1, to + 1));
                terms.assert(
                    terms.is_positive(&-&shortfall),
                    "only critical edges have reduced weight 0",
                );
            }
            weights.push(&(&shortfall + &rho) + &(&potentials[from] - &potentials[to]));
            reduced.push(shortfall);
        }
        let encoding = Encoding {
            vector: start.iter().zip(&potentials).map(|(y, p)| y + p).collect(),
            terms,
            case,
            setting,
            reduced,
            weights,
            potentials,
            start,
            caches: Caches::default(),
            rho,
            has_unit: Cell::new(false),
            known: RefCell::default(),
        };
        if setting.scale_free {
            // The first of the usual divisors that the claim has, and that is finite in this case, becomes the unit.
            for divisor in [
                Weight::Threshold(Scheme::Nachtigall),
                Weight::SecondRate,
                Weight::Deficit,
            ] {
                if conjecture.mentions(|quantity| quantity == Quantity::Weight(divisor)) {
                    encoding.quantity(Quantity::Weight(divisor));
                }
            }
        }
        encoding
    }

    pub(super) fn quantity(&self, quantity: Quantity) -> Extended {
        if let Some(known) = self.known.borrow().get(&quantity) {
            return known.clone();
        }
        let terms = &self.terms;
        let value: Extended = match quantity {
            Quantity::Shape(shape) => Sum::integer(self.case.graph.measure(shape)).into(),
            Quantity::Critical(critical) => Sum::integer(self.case.measure(critical)).into(),
            Quantity::Weight(weight) => self.weight(weight),
            Quantity::Steps(steps) => self.count(steps).into(),
            Quantity::Integer => terms.indicator(self.has_integer_weights()).into(),
            Quantity::Natural => {
                let signs = self
                    .weights
                    .iter()
                    .chain(&self.vector)
                    .map(|entry| !terms.is_positive(&-entry));
                let integers = [self.has_integer_weights(), self.has_integer_vector()];
                terms.indicator(terms.all(signs.chain(integers))).into()
            }
        };
        self.known.borrow_mut().insert(quantity, value.clone());
        value
    }

    pub(super) fn are_integers(&self, entries: &[Sum], name: &str) -> Fact {
        match self.setting.integral {
            true => self
                .terms
                .all(entries.iter().map(|entry| self.terms.is_integer(entry))),
            false => self.terms.is_positive(&self.terms.variable(name)),
        }
    }

    pub(super) fn has_integer_vector(&self) -> Fact {
        self.are_integers(&self.vector, "integer_vector")
    }

    /// This also spells out a consequence that branching on unbounded integers never finds. With integer weights,
    /// `length*rho` is an integer for each critical cycle, and so by Bézout is `gcd_c*rho`. The reduced weight of any other
    /// cycle is then a negative multiple of `1/gcd_c`.
    pub(super) fn has_integer_weights(&self) -> Fact {
        let integers = self.are_integers(&self.weights, "integer_weights");
        if !self.setting.integral {
            return integers;
        }
        let step = Sum::number(-rational(self.case.measure(Critical::CyclicityGcd)).recip());
        let falls_short = |cycle| self.terms.at_most(&self.reduced_weight(cycle), &step);
        self.terms
            .all(self.case.cycles(false).map(falls_short).chain([integers]))
    }

    fn reduced_weight(&self, cycle: &Cycle) -> Sum {
        members(cycle.edges).map(|edge| &self.reduced[edge]).sum()
    }

    pub(super) fn reduced_mean(&self, cycle: &Cycle) -> Sum {
        self.reduced_weight(cycle)
            .times(&rational(cycle.length()).recip())
    }

    fn weight(&self, quantity: Weight) -> Extended {
        let terms = &self.terms;
        let total = |cycle: &Cycle| self.reduced_weight(cycle);
        let mean = |cycle: &Cycle| self.reduced_mean(cycle);
        // The distance from 0 to the largest of some negative sums.
        let distance = |sums: Vec<Sum>| terms.max(sums).map(|largest| self.divisor(-&largest));
        let rate = |means: Vec<Sum>| distance(means).map(|gap| &self.rho - &gap).into();
        let weights = self.weights.iter().cloned();
        match quantity {
            Weight::Rate => self.rho.clone().into(),
            Weight::Threshold(Scheme::Nachtigall) => {
                rate(self.case.free_cycles().map(mean).collect())
            }
            Weight::SecondRate => rate(self.case.cycles(false).map(mean).collect()),
            Weight::Deficit => distance(self.case.cycles(false).map(total).collect())
                .map_or_else(Extended::infinity, Extended::from),
            Weight::Threshold(scheme) => self
                .split(scheme)
                .threshold
                .sum(terms, &self.rho.clone().into()),
            Weight::Largest => terms.max(weights).into(),
            Weight::Least => terms.min(weights).into(),
            Weight::LargestFree => {
                let free = self
                    .case
                    .free_edges()
                    .map(|edge| self.weights[edge].clone());
                terms.max(free).unwrap_or_else(|| self.rho.clone()).into()
            }
            Weight::VectorNorm => {
                let ends = terms
                    .max(self.vector.clone())
                    .zip(terms.min(self.vector.clone()));
                ends.map(|(largest, least)| &largest - &least).into()
            }
            Weight::Mu => self.mu().into(),
        }
    }

    /// Notes that `amount` is positive, and makes it 1 if the scale is still free to choose.
    fn divisor(&self, amount: Sum) -> Sum {
        if self.setting.scale_free && !self.has_unit.replace(true) {
            let one = Sum::integer(1);
            self.terms.assert(
                self.terms.equal(&amount, &one),
                "the claim is the same at every scale, so fix one",
            );
            return one;
        }
        self.terms
            .assert_positive(&amount, "cycles that are not critical fall short of rho");
        amount
    }
}
