//! The SMT engine of `mpx search`, for one graph at a time. The solver proposes, and the exact engine judges each proposal
//! before the next query is put, so a ratio to beat is always one that an instance really has.

pub(crate) use mpx_smt::Coverage;
use mpx_smt::{Judgement, System};

use super::{Solver, SolverError, translate};
use crate::algebra::{Instance, Number};
use crate::analysis::{Analysis, Options};
use crate::claims::{Claim, Status, Verdict};

/// A search for violations of one claim. It can be shared between threads.
pub(crate) struct Hunt {
    claim: Claim,
    hunt: mpx_smt::Hunt,
}

/// The result for one graph.
pub(crate) struct Examined {
    /// Violations and instances of high ratio, for the caller to rank.
    pub(crate) candidates: Vec<Instance>,
    pub(crate) coverage: Coverage,
    pub(crate) queries: u64,
}

impl Hunt {
    /// The search on `nodes` nodes over all real weights, or the integers in the range `weights`. Fails if the claim cannot
    /// be encoded.
    pub(crate) fn new(
        claim: &Claim,
        nodes: usize,
        horizon: Option<u64>,
        weights: Option<(i64, i64)>,
        solver: &Solver,
    ) -> Result<Hunt, SolverError> {
        let horizon = horizon.map(|horizon| usize::try_from(horizon).unwrap_or(usize::MAX));
        let range = weights.map(|(least, largest)| least..=largest);
        let conjecture = translate::conjecture(claim)?;
        Ok(Hunt {
            claim: claim.clone(),
            hunt: mpx_smt::Hunt::new(conjecture, nodes, horizon, range, solver.clone())?,
        })
    }

    /// What is covered on each graph, such as "all real weights and finite vectors whose right side is at most 12".
    pub(crate) fn space(&self) -> String {
        self.hunt.space()
    }

    /// Searches the strongly connected graph of `edges` for a violation, and for ratios above `beat`. `stop` is polled
    /// during queries too.
    pub(crate) fn examine(
        &self,
        edges: &[(usize, usize)],
        beat: Option<&Number>,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<Examined, SolverError> {
        let judge = |system: &System| {
            let verdict = translate::instance(system)
                .ok()
                .and_then(|instance| judge(&self.claim, &instance));
            let is_violated = verdict
                .as_ref()
                .is_some_and(|verdict| verdict.status == Status::Violated);
            Judgement::new(
                is_violated,
                verdict.and_then(|verdict| verdict.ratio?.to_rational()),
            )
        };
        let examined =
            self.hunt
                .examine(edges, beat.and_then(Number::to_rational), &judge, stop)?;
        Ok(Examined {
            candidates: examined
                .systems
                .iter()
                .flat_map(translate::instance)
                .collect(),
            coverage: examined.coverage,
            queries: examined.queries,
        })
    }
}

fn judge(claim: &Claim, instance: &Instance) -> Option<Verdict> {
    let analysis = Analysis::new(instance, &Options::default()).ok()?;
    analysis
        .components()
        .first()
        .map(|component| component.judge(claim))
}
