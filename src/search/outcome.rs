//! The result of a search.
//!
//! The verdict is never stored apart from its grounds: it is worked out from the witnesses, the shards that are present
//! and the way in which each ended. So `none-exists` cannot outlive a missing or unfinished shard.

use std::fmt;

use super::identity::Identity;
use super::settings::Engine;
use super::tally::{Ending, Tally};
use super::witness::Witness;
use crate::claims::Claim;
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

/// What a search found, and what it covered. It serializes as the line of `mpx search --json`.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) identity: Identity,
    pub(super) claim: Claim,
    /// The shards that this speaks for, from 1 and in order.
    pub(super) shards: Vec<u64>,
    pub(super) ending: Ending,
    pub(crate) tally: Tally,
    pub(super) simplest: Option<Witness>,
}

impl Outcome {
    /// Whether the claim is violated, or provably not in [`space`](Self::space). Nothing violates an
    /// expression to maximize; there [`Conclusion::NoneExists`] says that the space has no larger value than the best.
    pub fn conclusion(&self) -> Conclusion {
        if self.tally.has_violation() {
            Conclusion::Violated
        } else if self.is_covered() && self.tally.graphs > 0 && self.emptying_horizon().is_none() {
            Conclusion::NoneExists
        } else {
            Conclusion::NoneFound
        }
    }

    /// Whether every instance of the space was decided, so that none is better than the best.
    pub(super) fn is_covered(&self) -> bool {
        self.identity.engine != Engine::Native
            && self.ending == Ending::Covered
            && self.tally.undecided == 0
            && self.missing_shards().next().is_none()
    }

    /// Whether the conclusion is [`Conclusion::NoneExists`], and no horizon has left out an instance that the claim
    /// applies to.
    pub fn is_complete(&self) -> bool {
        self.conclusion() == Conclusion::NoneExists && self.limiting_horizon().is_none()
    }

    /// The horizon, unless the solver has proved that no instance lies beyond it.
    pub(crate) fn limiting_horizon(&self) -> Option<u64> {
        let is_harmless = self.identity.engine == Engine::Smt
            && !self.tally.beyond_horizon
            && (self.is_covered() || self.claim.objective().is_some());
        self.horizon().filter(|_| !is_harmless)
    }

    /// The horizon, if the space was covered and nothing lay within it. That proves nothing about the claim.
    fn emptying_horizon(&self) -> Option<u64> {
        self.limiting_horizon()
            .filter(|_| self.is_covered() && self.best().is_none())
    }

    /// The conclusion, the size and what they mean, as a sentence.
    pub fn headline(&self) -> String {
        let (conclusion, nodes) = (self.conclusion(), counted(self.nodes() as u64, "node"));
        if let Some(best) = self.best().filter(|_| self.claim.objective().is_some()) {
            let value = &best.verdict().lhs;
            return match (conclusion, self.limiting_horizon()) {
                (Conclusion::NoneExists, None) => format!(
                    "maximum on {nodes}: {value}; no instance in the space that was searched has more"
                ),
                (Conclusion::NoneExists, Some(horizon)) => format!(
                    "maximum on {nodes} within the horizon of {horizon}: {value}; nothing is proved beyond it"
                ),
                _ => format!(
                    "largest value found on {nodes}: {value}, which is not proved to be the maximum"
                ),
            };
        }
        let meaning = match (conclusion, self.emptying_horizon(), self.limiting_horizon()) {
            (Conclusion::Violated, ..) => "the claim is false".into(),
            (_, Some(horizon), _) => format!(
                "the horizon of {horizon} admits no instance that the claim applies to, so nothing is proved"
            ),
            (Conclusion::NoneExists, _, Some(horizon)) => {
                format!("no violation within the horizon of {horizon}; nothing is proved beyond it")
            }
            _ if self.best().is_none() => "the claim applied to no instance that was found".into(),
            (Conclusion::NoneExists, ..) if self.horizon().is_some() => {
                "no violation; the horizon covers the whole right side, so the proof is complete"
                    .into()
            }
            (Conclusion::NoneExists, ..) => {
                "no instance in the space that was searched violates the claim".into()
            }
            _ => "no violation was met, which proves nothing".into(),
        };
        format!("{conclusion} on {nodes}: {meaning}")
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

    /// Into how many shards the search was divided.
    pub fn shard_count(&self) -> u64 {
        self.identity.shard_count
    }

    /// The shards, counted from 1, that this does not speak for.
    pub fn missing_shards(&self) -> impl Iterator<Item = u64> {
        (1..=self.identity.shard_count).filter(|number| self.shards.binary_search(number).is_err())
    }

    /// The violated instance of largest ratio, or failing that the instance of largest ratio. `None` if the claim
    /// applied to no instance.
    pub fn best(&self) -> Option<&Witness> {
        Some(&self.tally.leaders.best.as_ref()?.find)
    }

    /// A violated instance that is as small as shrinking could make it, whatever its ratio.
    pub fn simplest(&self) -> Option<&Witness> {
        self.simplest.as_ref()
    }

    /// The instance of largest ratio among those that fail by rounding alone, if one was met.
    pub fn rounding(&self) -> Option<&Witness> {
        Some(&self.tally.leaders.rounding.as_ref()?.find)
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
        } else if self.is_complete() && self.horizon().is_some() {
            space += "; the horizon leaves out no instance, so the proof is complete";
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
