//! The strongest that one slow cycle of firings says about the sizes of its queues.
//!
//! Follow the cycle's queues from one of its firings at other sizes. If that walk comes to no later
//! firing than the cycle did, it waits there for the cycle's own, and the system is as slow as before.
//! So a better choice moves some arrival to a later firing. Two things make this say more:
//!
//! - With constant rates and times it does not matter which firings a walk passes. Its arrival is then
//!   ⌊(a sum of levels + a constant) / a divisor⌋ over a whole stretch of queues, and one inequality
//!   rules out every way to spread too little space over them.
//! - Where the cycle goes on through further firings of one actor, the walk may arrive at one of those,
//!   as long as the delay that it misses leaves it too slow.

use super::constraint::{Constraint, Goal, Inequality};
use super::firings::{Firings, Queue};
use super::network::SlowCycle;
use crate::Number;

/// An arc of a queue on the cycle, with the steps from firing to firing that follow it.
struct Hop<'a> {
    queue: &'a Queue,
    /// The place of its token in the queue.
    token: i128,
    /// The steps that a walk may leave out.
    spare: i128,
    /// Whether the delay or the token depends on the firing that it leaves, other than linearly.
    has_fixed_start: bool,
    /// The same for the firing that it comes to.
    has_fixed_end: bool,
}

impl Hop<'_> {
    fn supply(&self) -> i128 {
        self.queue.from.1.constant().unwrap_or(1)
    }

    fn demand(&self) -> i128 {
        self.queue.to.1.constant().unwrap_or(1)
    }

    /// Whether a stretch must end before this hop. A multiple of a rounded quotient is no such quotient.
    fn starts_stretch(&self, before: &Hop<'_>, has_rounded: bool) -> bool {
        before.has_fixed_end || self.has_fixed_start || (has_rounded && self.supply() > 1)
    }
}

/// A walk is ahead of the cycle by ⌊(Σ factor × rise of a level + offset) / divisor⌋ firings.
struct Lead {
    terms: Vec<(usize, i128)>,
    offset: i128,
    divisor: i128,
}

impl Lead {
    const NONE: Lead = Lead {
        terms: Vec::new(),
        offset: 0,
        divisor: 1,
    };

    fn follow(&mut self, hop: &Hop<'_>) {
        // From firings to tokens. The supply is 1 unless the divisor is.
        if hop.supply() > 1 {
            self.terms
                .iter_mut()
                .for_each(|term| term.1 *= hop.supply());
            self.offset *= hop.supply();
        }
        self.terms
            .extend(hop.queue.resource.map(|resource| (resource, self.divisor)));
        // And back to firings: so many more tokens reach the first firing that is too late. With unequal
        // rates the quotient is right only about whether the lead is above 0, and the stretch ends here.
        let rates = &hop.queue.to.1;
        let gap = rates.before(rates.firing_of(hop.token) + hop.spare + 1) - hop.token;
        self.offset += self.divisor * (hop.demand() - gap);
        self.divisor *= hop.demand();
    }

    /// That the lead is at least so many firings.
    fn at_least(self, firings: i128, levels: &[i128]) -> Option<Inequality> {
        Inequality::rise(self.terms, firings * self.divisor - self.offset, levels)
    }
}

pub(super) fn constraint(
    model: &Firings,
    cycle: &SlowCycle,
    levels: &[i128],
    goal: &Goal,
) -> Constraint {
    let (hops, delay) = hops(model, cycle, levels, goal);
    let count = hops.len();
    let pair = |place: usize| (&hops[(place + count - 1) % count], &hops[place % count]);
    let mut has_rounded = false;
    let start = (0..2 * count).find(|&place| {
        let (before, hop) = pair(place);
        has_rounded |= before.demand() > 1;
        hop.starts_stretch(before, has_rounded)
    });
    let (mut lead, mut options) = (Lead::NONE, Vec::new());
    let Some(start) = start else {
        // All rates are 1, so a lap moves every firing on by the same number. With one lap for each
        // firing of an iteration, that number is the tokens of a closed walk.
        let laps = hops
            .first()
            .map_or(1, |hop| model.stages[hop.queue.to.0].times.len() as i128);
        hops.iter().for_each(|hop| lead.follow(hop));
        let lacking = goal.tokens_for(&delay.times(&laps.into())) - cycle.tokens * laps;
        return Constraint::any(lead.at_least(lacking, levels));
    };
    for (before, hop) in (start..start + count).map(pair) {
        if hop.starts_stretch(before, lead.divisor > 1) {
            options.extend(std::mem::replace(&mut lead, Lead::NONE).at_least(1, levels));
        }
        lead.follow(hop);
    }
    Constraint::any(options.into_iter().chain(lead.at_least(1, levels)))
}

/// The hops of a cycle, and its delay without the spare steps, with which it still misses the goal.
fn hops<'a>(
    model: &'a Firings,
    cycle: &SlowCycle,
    levels: &[i128],
    goal: &Goal,
) -> (Vec<Hop<'a>>, Number) {
    let mut arcs = Vec::from_iter(cycle.arcs.iter().map(|&arc| model.arcs[arc]));
    let first = arcs.iter().position(|arc| arc.0.is_some());
    arcs.rotate_left(first.unwrap_or(0));
    let runs = || arcs.chunk_by(|_, next| next.0.is_none());
    // Each run of steps may lose less than an equal share of what the cycle is too slow by.
    let sharing = runs().filter(|run| run.len() > 1).count().max(1);
    let share = goal
        .excess(&cycle.delay, cycle.tokens)
        .over(&sharing.into());
    let mut delay = cycle.delay.clone();
    let hop = |run: &[(Option<u32>, u32)]| {
        let queue = &model.queues[run[0].0? as usize];
        let (from, to) = (&model.stages[queue.from.0], &model.stages[queue.to.0]);
        let (steps, mut lost) = (&run[1..], Number::ZERO);
        let is_spare = |&&(_, firing): &&(_, u32)| {
            let time = &to.times[firing as usize];
            if to.is_sequential && !time.is_zero() {
                match lost.plus(time) {
                    more if more < share => lost = more,
                    _ => return false,
                }
            }
            true
        };
        let spare = steps.iter().take_while(is_spare).count();
        delay = delay.minus(&lost);
        // A deadlock is one whatever the times are.
        let times_matter = cycle.tokens > 0;
        Some(Hop {
            queue,
            token: queue.token(run[0].1 as usize, queue.resource.map_or(0, |at| levels[at])),
            spare: spare as i128,
            has_fixed_start: queue.from.1.constant().is_none()
                || (times_matter && queue.is_timed && !from.has_equal_times),
            has_fixed_end: queue.to.1.constant().is_none()
                || (spare < steps.len() && !to.has_equal_times),
        })
    };
    let hops = runs().filter_map(hop).collect();
    (hops, delay)
}
