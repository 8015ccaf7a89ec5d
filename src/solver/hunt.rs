//! The SMT engine of `mpx search`, for one graph at a time. The solver proposes, and the exact engine judges each proposal
//! before the next query is put, so a ratio to beat is always one that an instance really has.

use std::ops::RangeInclusive;

pub(crate) use mpx_smt::Coverage;
use mpx_smt::{Class, Conjecture, Edge, Expr, Judgement, Stop, System, Violation};

use super::{Solver, SolverError, translate};
use crate::algebra::Instance;
use crate::claims::{Claim, Status, Verdict};

/// The exact engine's verdict on an instance that the solver found.
pub(crate) type Judging<'a> = &'a dyn Fn(Instance) -> Option<Verdict>;

/// A search for one claim over all real weights, or the integers in a range. It can be shared between threads.
pub(crate) struct Hunt<'a> {
    pub(crate) claim: &'a Claim,
    pub(crate) nodes: usize,
    /// The largest right side; for an expression to maximize, the number of steps that are unrolled.
    pub(crate) horizon: Option<u64>,
    pub(crate) weights: Option<RangeInclusive<i64>>,
    pub(crate) class: Class,
    pub(crate) solver: Solver,
}

impl Hunt<'_> {
    /// The search of this space for a violation of `conjecture`.
    fn of(
        &self,
        conjecture: Conjecture,
        horizon: Option<u64>,
    ) -> Result<mpx_smt::Hunt, SolverError> {
        let horizon = horizon.map(|horizon| usize::try_from(horizon).unwrap_or(usize::MAX));
        let (weights, solver) = (self.weights.clone(), self.solver.clone());
        let hunt = mpx_smt::Hunt::new(conjecture, self.nodes, horizon, weights, solver)?;
        Ok(hunt.within(self.class.clone()))
    }

    fn of_claim(&self) -> Result<mpx_smt::Hunt, SolverError> {
        self.of(translate::conjecture(self.claim)?, self.horizon)
    }

    /// What is covered on each graph, such as "all real weights and finite vectors whose right side is at most 12".
    /// Fails if the claim cannot be encoded.
    pub(crate) fn space(&self) -> Result<String, SolverError> {
        let space = self.of_claim()?.space();
        Ok(match self.claim.objective() {
            None => space,
            Some(_) => space
                .replace("right side and matrix transient are", "matrix transient is")
                .replace(" whose right side is", ", unrolled to a depth of"),
        })
    }

    /// Searches the strongly connected graph of `edges` for a violation, and for instances that are better than `best`.
    /// Adds the queries that it puts to `queries`. `stop` is polled during them too.
    pub(crate) fn examine(
        &self,
        edges: &[Edge],
        best: Option<&Verdict>,
        judge: Judging,
        stop: Stop,
        queries: &mut u64,
    ) -> Result<Coverage, SolverError> {
        if self.claim.objective().is_some() {
            let record = best.and_then(|best| best.lhs.exact().cloned());
            return self.maximize(edges, record, judge, stop, queries);
        }
        let judge = |system: &System| {
            let verdict = translate::instance(system).ok().and_then(judge);
            let is_violated =
                (verdict.as_ref()).is_some_and(|verdict| verdict.status == Status::Violated);
            Judgement::new(
                is_violated,
                verdict.and_then(|verdict| verdict.ratio?.to_rational()),
            )
        };
        let record = best.and_then(|best| best.ratio.as_ref()?.to_rational());
        let examined = self.of_claim()?.examine(edges, record, &judge, stop)?;
        *queries += examined.queries;
        Ok(examined.coverage)
    }

    /// Whether the horizon is proved to leave out no instance on this graph that the claim applies to.
    pub(crate) fn horizon_covers(
        &self,
        edges: &[Edge],
        stop: Stop,
        queries: &mut u64,
    ) -> Result<bool, SolverError> {
        let hunt = match self.claim.objective() {
            _ if self.horizon.is_none() => return Ok(true),
            Some(_) if !translate::conjecture(self.claim)?.needs_periodic_powers() => {
                return Ok(true);
            }
            Some(_) => {
                // The horizon limits only the matrix transient, so the right side is given a value within it.
                let (left, condition) = (self.claim.left(), self.claim.condition());
                let condition = condition.map(translate::expression).transpose()?;
                let (left, zero) = (translate::expression(left)?, translate::integer(0));
                let conjecture = Conjecture::new(self.claim.id(), left, zero, condition)?;
                self.of(conjecture, self.horizon)?
            }
            None => self.of_claim()?,
        };
        let examined = hunt.look_beyond_horizon(edges, stop)?;
        *queries += examined.queries;
        Ok(examined.coverage == Coverage::Clean)
    }

    /// The search for an instance that meets the claim's condition and `demand`. It is put as a claim that every such
    /// instance violates, so its coverage is `Violated` for yes and `Clean` for no. `depth` is given the question, and
    /// says how many steps are unrolled.
    pub(super) fn for_instance(
        &self,
        title: &str,
        demand: Expr,
        depth: impl FnOnce(&Conjecture) -> Option<u64>,
    ) -> Result<mpx_smt::Hunt, SolverError> {
        let condition = match self.claim.condition() {
            Some(condition) => translate::expression(condition)?.and(demand),
            None => demand,
        };
        let (one, zero) = (translate::integer(1), translate::integer(0));
        let question = Conjecture::excluding(Violation::Above, title, one, zero, Some(condition))?;
        let depth = depth(&question);
        self.of(question, depth)
    }
}
