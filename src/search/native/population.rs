//! The instances that walks start from: the best of each kind.
//!
//! Keeping one instance for each structure and each size of the left side stops a single family from taking over. A
//! kind that is behind today stays in play, and is often the one from which a better family is reached.

use std::collections::{BTreeMap, BTreeSet};

use super::guide::{Goal, Standing};
use crate::Error;
use crate::claims::Claim;
use crate::search::candidate::Candidate;
use crate::search::judge::Judge;
use crate::search::random::Random;

/// How many of the best are kept under each goal.
const KEPT: usize = 512;

pub(super) struct Elite {
    candidate: Candidate,
    standing: Standing,
    niche: u64,
}

impl Elite {
    pub(super) fn new(
        candidate: Candidate,
        claim: &Claim,
        judge: &mut Judge,
    ) -> Result<Elite, Error> {
        let verdict = judge.verdict(&candidate)?;
        let standing = Standing::of(claim, judge, &candidate, &verdict);
        Ok(Elite {
            candidate,
            standing,
            niche: standing.niche(claim, judge),
        })
    }

    fn score(&self, goal: Goal) -> f64 {
        self.standing.score(goal, false)
    }
}

#[derive(Default)]
pub(super) struct Population {
    by_niche: BTreeMap<u64, Elite>,
    /// The niches from best to worst under each goal.
    rankings: [Vec<u64>; 2],
}

impl Population {
    /// Lets each newcomer replace the holder of its niche unless it is worse, and drops those that rank low by both goals.
    pub(super) fn admit(&mut self, newcomers: impl IntoIterator<Item = Elite>) {
        for elite in newcomers {
            if self
                .by_niche
                .get(&elite.niche)
                .is_none_or(|holder| holder.score(Goal::Ratio) <= elite.score(Goal::Ratio))
            {
                self.by_niche.insert(elite.niche, elite);
            }
        }
        self.rankings = [Goal::Ratio, Goal::Difference].map(|goal| {
            let mut scores: Vec<(f64, u64)> = self
                .by_niche
                .values()
                .map(|elite| (elite.score(goal), elite.niche))
                .collect();
            scores.sort_by(|a, b| b.0.total_cmp(&a.0));
            scores.iter().take(KEPT).map(|&(_, niche)| niche).collect()
        });
        let kept: BTreeSet<&u64> = self.rankings.iter().flatten().collect();
        self.by_niche.retain(|niche, _| kept.contains(niche));
    }

    /// A start, with a strong lean to the first ranks; `None` while there is nobody.
    pub(super) fn choose(&self, goal: Goal, random: &mut Random) -> Option<&Candidate> {
        let ranking = &self.rankings[goal as usize];
        let rank = random
            .magnitude(ranking.len() as i64)
            .max(random.magnitude(ranking.len() as i64));
        Some(&self.by_niche[ranking.get(rank as usize - 1)?].candidate)
    }

    pub(super) fn has_violation(&self) -> bool {
        self.rankings[Goal::Ratio as usize]
            .first()
            .is_some_and(|niche| self.by_niche[niche].standing.is_violated())
    }

    pub(super) fn candidates(&self) -> Vec<Candidate> {
        self.by_niche
            .values()
            .map(|elite| elite.candidate.clone())
            .collect()
    }
}
