//! The result of a search, and how the results of its shards are joined.
//!
//! The verdict is never stored apart from its grounds: it is worked out from the witnesses, the shards that are present
//! and the way in which each ended. So `none-exists` cannot outlive a missing or unfinished shard.

use std::fmt;

use super::Engine;
use super::identity::Identity;
use super::judge::analysed;
use super::rank::{Leader, Leaders};
use super::stored;
use super::tally::{Ending, Tally};
use crate::Error;
use crate::algebra::{Instance, Number};
use crate::analysis::{Expect, Options};
use crate::claims::{Claim, Quantity, Status, Verdict};
use crate::formats::{self, Document};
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

/// What a search found, and what it covered.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) identity: Identity,
    pub(crate) claim: Claim,
    /// The shards that this speaks for, from 1 and in order.
    pub(crate) shards: Vec<u64>,
    pub(crate) ending: Ending,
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
        tally: &Tally,
        simplest: Option<Witness>,
    ) -> Outcome {
        let [best, rounding] = [&tally.leaders.best, &tally.leaders.rounding]
            .map(|leader| leader.as_ref().map(Witness::of));
        Outcome {
            identity,
            claim,
            shards,
            ending,
            tally: tally.clone(),
            best,
            rounding,
            simplest,
        }
    }

    /// Whether the claim is violated, or provably not in [`space`](Self::space).
    pub fn conclusion(&self) -> Conclusion {
        if self.tally.has_violation() {
            Conclusion::Violated
        } else if self.is_complete() && self.tally.graphs > 0 {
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

    pub(crate) fn missing_shards(&self) -> impl Iterator<Item = u64> {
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

    /// The line that `mpx search --json` prints.
    pub fn to_json(&self) -> String {
        stored::result_json(self).to_string()
    }

    /// The best instance as a corpus file, which `mpx exact` checks against what the search saw.
    pub(crate) fn document(&self) -> Result<Option<Document>, Error> {
        let Some(best) = &self.best else {
            return Ok(None);
        };
        let (
            Identity {
                n, engine, assume, ..
            },
            claim,
        ) = (&self.identity, &self.claim);
        let Verdict {
            lhs,
            rhs,
            ratio,
            status,
        } = &best.verdict;
        let expect = Expect {
            values: best.values(claim)?,
            claims: vec![(claim.id().to_owned(), *status)],
            ..Expect::default()
        };
        let condition = assume
            .as_ref()
            .map(|condition| format!(" where {condition}"))
            .unwrap_or_default();
        let ratio = ratio
            .as_ref()
            .map(|ratio| format!(", ratio {ratio}"))
            .unwrap_or_default();
        let role = if *status == Status::Violated {
            "The strongest counterexample to"
        } else {
            "The closest approach to"
        };
        let why = format!(
            "{role} `{}`{condition} that the {engine} search found on {}: {lhs} against {rhs}{ratio} ({status}).",
            claim.text(),
            counted(*n as u64, "node")
        );
        let name = format!(
            "{}-n{n}",
            if claim.source().is_some() {
                claim.id()
            } else {
                "search"
            }
        );
        let mut document = Document::from(best.instance.clone().with_name(name));
        (document.expect, document.why) = (Some(expect), Some(why));
        Ok(Some(document))
    }

    /// Joins the result of other shards of the same search. The error says why the two do not belong together.
    pub(crate) fn merge(&mut self, other: Outcome) -> Result<(), String> {
        self.identity.check_same(&other.identity)?;
        if let Some(twice) = other
            .shards
            .iter()
            .find(|number| self.shards.binary_search(number).is_ok())
        {
            return Err(format!(
                "shard {twice}/{} is given twice",
                self.identity.shard_count
            ));
        }
        let mut shards = [self.shards.as_slice(), &other.shards].concat();
        shards.sort_unstable();
        // Ties go by the instances' text, so that the order of the files does not matter.
        let in_order = |witnesses: &mut Vec<&Witness>| {
            witnesses.sort_by_cached_key(|witness| {
                let text = formats::to_matrix_json(&witness.instance).to_string();
                (witness.instance.edge_count(), text.len(), text)
            })
        };
        let mut leaders = [&self.best, &self.rounding, &other.best, &other.rounding]
            .into_iter()
            .flatten()
            .collect();
        let mut simplest = self.simplest.iter().chain(&other.simplest).collect();
        in_order(&mut leaders);
        in_order(&mut simplest);
        let mut tally = self.tally.clone();
        tally.absorb(&other.tally);
        tally.leaders = Leaders::default();
        leaders
            .iter()
            .for_each(|witness| witness.offer_to(&mut tally.leaders));
        let (ending, simplest) = (
            self.ending.max(other.ending),
            simplest.first().map(|&witness| witness.clone()),
        );
        *self = Outcome::new(
            other.identity,
            other.claim,
            shards,
            ending,
            &tally,
            simplest,
        );
        Ok(())
    }
}
