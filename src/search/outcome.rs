//! The result of a search.
//!
//! The verdict is never stored apart from its grounds: it is worked out from the witnesses, the shards that are present
//! and the way in which each ended. So `none-exists` cannot outlive a missing or unfinished shard.

use std::fmt;

use super::identity::Identity;
use super::judge::analysed;
use super::rank::{Leader, Leaders};
use super::settings::Engine;
use super::tally::{Ending, Tally};
use crate::Error;
use crate::algebra::{Instance, Number};
use crate::analysis::Options;
use crate::claims::{Claim, Quantity, Verdict};
use crate::plural::counted;

/// What a search can say about the status `violated`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conclusion {
    /// The best instance violates the claim.
    Violated,
    /// No violation was met, but the space was not covered in full.
    NoneFound,
    /// The whole space was covered, and holds no violation.
    NoneExists,
}

impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Conclusion::Violated => "violated",
            Conclusion::NoneFound => "none-found",
            Conclusion::NoneExists => "none-exists",
        })
    }
}

/// An instance that a search reports, with the exact engine's verdict on it.
#[derive(Clone, Debug)]
pub struct Witness {
    instance: Instance,
    verdict: Verdict,
}

impl Witness {
    pub(super) fn new(instance: Instance, verdict: Verdict) -> Witness {
        Witness { instance, verdict }
    }

    pub(super) fn of(leader: &Leader<Instance>) -> Witness {
        Witness::new(leader.find.clone(), leader.verdict.clone())
    }

    pub(super) fn offer_to(&self, leaders: &mut Leaders<Instance>) {
        leaders.offer(&self.instance, self.instance.edge_count(), &self.verdict);
    }

    /// The system, which is irreducible.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The two sides of the claim on it, their ratio and the status.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The exact values of the measured quantities that `claim` reads.
    pub(crate) fn values(&self, claim: &Claim) -> Result<Vec<(Quantity, Number)>, Error> {
        analysed(&self.instance, Options::DEFAULT_BUDGET, |whole| {
            claim
                .needs()
                .iter()
                .filter_map(|&quantity| Some((quantity, whole.value(quantity).exact()?.clone())))
                .collect()
        })
    }
}

/// What a search found, and what it covered. It serializes as the line of `mpx search --json`.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) identity: Identity,
    claim: Claim,
    /// The shards that this speaks for, from 1 and in order.
    pub(super) shards: Vec<u64>,
    ending: Ending,
    pub(crate) tally: Tally,
    best: Option<Witness>,
    rounding: Option<Witness>,
    simplest: Option<Witness>,
}

impl Outcome {
    pub(super) fn new(
        identity: Identity,
        claim: Claim,
        shards: Vec<u64>,
        ending: Ending,
        tally: Tally,
        simplest: Option<Witness>,
    ) -> Outcome {
        let [best, rounding] = [&tally.leaders.best, &tally.leaders.rounding]
            .map(|leader| leader.as_ref().map(Witness::of));
        Outcome {
            identity,
            claim,
            shards,
            ending,
            tally,
            best,
            rounding,
            simplest,
        }
    }

    /// Whether the claim is violated, or provably not in [`space`](Self::space).
    pub fn conclusion(&self) -> Conclusion {
        if self.tally.has_violation() {
            Conclusion::Violated
        } else if self.is_complete() && self.tally.graphs > 0 && self.emptying_horizon().is_none() {
            Conclusion::NoneExists
        } else {
            Conclusion::NoneFound
        }
    }

    fn is_complete(&self) -> bool {
        self.identity.engine != Engine::Native
            && self.ending == Ending::Covered
            && self.tally.undecided == 0
            && self.missing_shards().next().is_none()
    }

    /// The horizon, if the space was covered and nothing lay within it. That proves nothing about the claim.
    fn emptying_horizon(&self) -> Option<u64> {
        self.horizon()
            .filter(|_| self.is_complete() && self.best.is_none())
    }

    /// The conclusion, the size and what they mean, as a sentence.
    pub fn headline(&self) -> String {
        let meaning = match (self.conclusion(), self.emptying_horizon(), self.horizon()) {
            (Conclusion::Violated, ..) => "the claim is false".into(),
            (_, Some(horizon), _) => format!(
                "the horizon of {horizon} admits no instance that the claim applies to, so nothing is proved"
            ),
            (Conclusion::NoneExists, _, Some(horizon)) => {
                format!("no violation within the horizon of {horizon}; nothing is proved beyond it")
            }
            _ if self.best.is_none() => "the claim applied to no instance that was found".into(),
            (Conclusion::NoneExists, ..) => {
                "no instance in the space that was searched violates the claim".into()
            }
            _ => "no violation was met, which proves nothing".into(),
        };
        let nodes = counted(self.nodes() as u64, "node");
        format!("{} on {nodes}: {meaning}", self.conclusion())
    }

    /// The claim, with its condition.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The number of nodes of each instance.
    pub fn nodes(&self) -> usize {
        self.identity.n
    }

    /// The largest right side that was considered, as it was given or as the SMT engine chose it.
    pub fn horizon(&self) -> Option<u64> {
        self.identity
            .horizon_in_force()
            .filter(|_| !self.identity.vacuous)
    }

    /// Why the search ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The shards, counted from 1, that this does not speak for.
    pub fn missing_shards(&self) -> impl Iterator<Item = u64> {
        (1..=self.identity.shard_count).filter(|number| self.shards.binary_search(number).is_err())
    }

    /// The violated instance of largest ratio, or failing that the instance of largest ratio. `None` if the claim
    /// applied to no instance.
    pub fn best(&self) -> Option<&Witness> {
        self.best.as_ref()
    }

    /// A violated instance that is as small as shrinking could make it, whatever its ratio.
    pub fn simplest(&self) -> Option<&Witness> {
        self.simplest.as_ref()
    }

    /// The instance of largest ratio among those that fail by rounding alone, if one was met.
    pub fn rounding(&self) -> Option<&Witness> {
        self.rounding.as_ref()
    }

    /// How many instances were judged, or for the SMT engine how many queries were answered.
    pub fn evaluated(&self) -> u64 {
        self.tally.evaluated
    }

    /// What was searched, in a sentence.
    pub fn space(&self) -> String {
        let Identity {
            engine,
            scope,
            shard_count,
            ..
        } = &self.identity;
        let mut space = match engine {
            Engine::Native => format!(
                "a guided random sample of {} from {scope}",
                counted(self.tally.evaluated, "instance")
            ),
            _ if self.ending == Ending::Covered => scope.clone(),
            _ => format!("only a first part, sparse graphs first, of {scope}"),
        };
        if self.missing_shards().next().is_some() {
            space += &match self.shards.as_slice() {
                [only] => format!("; only shard {only} of {shard_count}"),
                some => format!("; only {} of the {shard_count} shards", some.len()),
            };
        }
        if self.emptying_horizon().is_some() {
            space += "; the horizon leaves this space empty";
        }
        if self.tally.undecided > 0 {
            let noun = if *engine == Engine::Smt {
                "graph"
            } else {
                "instance"
            };
            space += &format!("; {} left undecided", counted(self.tally.undecided, noun));
            space.extend(
                self.tally
                    .undecided_reason
                    .iter()
                    .map(|reason| format!(" ({reason})")),
            );
        }
        space
    }
}
