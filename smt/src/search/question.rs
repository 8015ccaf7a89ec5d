//! One question about one case: is there a system in the space that meets a goal?
//!
//! Integrality is what solvers find hardest, and most claims hold without it. So the question is first put over the reals,
//! a larger space in which the scale may be free; only if that has a model is it put again with integers.

use std::ops::RangeInclusive;

use num_rational::BigRational;

use super::case::Case;
use super::class::Class;
use super::encoding::{Encoding, Setting};
use super::expr::Conjecture;
use super::formula::Encoded;
use super::quantity::{NAMES, Quantity, Steps};
use super::scaling::is_scale_free;
use crate::logic::{Fact, Query, Sum};
use crate::solver::Answer;
use crate::system::Edge;
use crate::{Error, Solver, Stop, System};

/// The systems on a graph that a search covers.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) claim: Conjecture,
    /// Present whenever the claim is unrolled.
    pub(super) horizon: Option<usize>,
    pub(super) weights: Option<RangeInclusive<i64>>,
    pub(super) class: Class,
}

#[derive(Clone, PartialEq)]
pub(super) enum Goal {
    /// Any system that the claim applies to.
    Applies,
    /// Any system that the claim may apply to, and that the horizon leaves out.
    Beyond,
    Violated,
    ViolatedOrAtLeast(BigRational),
    ViolatedAndAtLeast(BigRational),
}

pub(super) struct Question<'a> {
    pub(super) space: &'a Space,
    pub(super) case: &'a Case<'a>,
    pub(super) goal: Goal,
    /// Whether to leave out the systems with a count of steps past the horizon, where the encoding is not exact.
    pub(super) settled: bool,
    /// The only system to consider.
    pub(super) pinned: Option<&'a System>,
}

impl Question<'_> {
    /// The answer, with the values of [`Encoding::outputs`] as a model. Adds the queries put to `queries`.
    pub(super) fn ask(
        &self,
        solver: &Solver,
        stop: Stop,
        queries: &mut u64,
    ) -> Result<Answer, Error> {
        let mut ask = |integral| match self.query(integral) {
            Err(reason) => Ok(Answer::Unknown(reason)),
            Ok(None) => Ok(Answer::Unsat),
            Ok(Some(query)) => {
                *queries += 1;
                solver.solve(&query, stop)
            }
        };
        let is_arithmetic = |quantity| matches!(quantity, Quantity::Integer | Quantity::Natural);
        match ask(false)? {
            Answer::Sat(_) | Answer::Unknown(_)
                if self.space.weights.is_some() || self.space.claim.mentions(is_arithmetic) =>
            {
                ask(true)
            }
            answer => Ok(answer),
        }
    }

    /// `None` if the constants of the case settle that there is no model.
    fn query(&self, integral: bool) -> Encoded<Option<Query>> {
        let (
            Space {
                claim,
                horizon,
                weights,
                class,
            },
            graph,
        ) = (self.space, self.case.graph);
        let setting = Setting {
            depth: horizon.filter(|_| claim.needs_horizon()).unwrap_or(0),
            integral,
            scale_free: !integral
                && class.is_scale_free()
                && is_scale_free(claim, horizon.is_some()),
        };
        let encoding = Encoding::new(self.case, claim, setting);
        let terms = &encoding.terms;
        let is_beyond = self.goal == Goal::Beyond;
        match horizon {
            Some(horizon) if is_beyond => terms.assert(
                encoding.may_be_beyond(claim, *horizon)?,
                "the claim applies beyond the horizon",
            ),
            _ => terms.assert(encoding.applies(claim)?, "the claim applies"),
        }
        if let Some(horizon) = horizon.filter(|_| !is_beyond) {
            terms.assert(
                encoding.is_within(claim, horizon)?,
                "its right side is within the horizon",
            );
        }
        encoding.confine(class, weights.as_ref());
        if terms.is_contradictory() {
            return Ok(None);
        }
        let (goal, wanted) = match &self.goal {
            Goal::Applies | Goal::Beyond => (Fact::TRUE, "that the claim applies to".to_owned()),
            Goal::Violated => (
                encoding.is_violated(claim)?,
                "that violates the claim".to_owned(),
            ),
            Goal::ViolatedOrAtLeast(ratio) => (
                terms.any([
                    encoding.is_violated(claim)?,
                    encoding.reaches(claim, ratio)?,
                ]),
                format!("that violates the claim or has a ratio of at least {ratio}"),
            ),
            Goal::ViolatedAndAtLeast(ratio) => (
                terms.all([
                    encoding.is_violated(claim)?,
                    encoding.reaches(claim, ratio)?,
                ]),
                format!("that violates the claim with a ratio of at least {ratio}"),
            ),
        };
        terms.assert(goal, "the goal");
        if claim.needs_periodic_powers() && !is_beyond {
            let moves = encoding.exceeds(Steps::MatrixTransient, setting.depth);
            terms.assert(!moves, "the matrix transient is within the horizon");
        }
        for (_, quantity) in NAMES.into_iter().filter(|_| self.settled) {
            if let Quantity::Steps(count) = quantity
                && claim.mentions(|other| other == quantity)
            {
                let exceeds = encoding.exceeds(count, setting.depth);
                terms.assert(!exceeds, "each count is within the horizon");
            }
        }

        if let Some(system) = self.pinned {
            let scale = if setting.scale_free {
                terms.variable("scale")
            } else {
                Sum::integer(1)
            };
            terms.assert(terms.is_positive(&scale), "the given system");
            let given = system
                .edges()
                .iter()
                .map(|(_, weight)| weight)
                .chain(system.vector().iter().flatten());
            for (entry, value) in encoding.weights.iter().chain(&encoding.vector).zip(given) {
                terms.assert(terms.equal(entry, &scale.times(value)), "the given system");
            }
        }
        if terms.is_contradictory() {
            return Ok(None);
        }

        let relation = if is_beyond { "above" } else { "of at most" };
        let title = format!(
            "Claim: {}\nEdges: {}\nCritical edges: {}\nIs there a system {wanted}{}?\n\
             Its weights are w_i_j = r_i_j + rho + p_i - p_j and its vector is v_i = y_i + p_i, with p_1 = 0.",
            claim.title.replace(char::is_control, " "),
            listed(&graph.edges),
            listed(&self.case.critical_ends()),
            horizon.map_or(String::new(), |horizon| format!(
                ", with a right side {relation} {horizon}"
            )),
        );
        Ok(Some(terms.query(title, &encoding.outputs(class))))
    }
}

pub(super) fn listed(edges: &[Edge]) -> String {
    let texts: Vec<String> = edges
        .iter()
        .map(|(from, to)| format!("{}->{}", from + 1, to + 1))
        .collect();
    texts.join(" ")
}
