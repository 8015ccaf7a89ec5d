//! A heaviest walk of any length n, by peeling off critical graphs.
//!
//! Fix a node k in a critical component H and a critical cycle γ through k. A walk that touches H
//! can take a critical detour to k, repeated until ℓ(γ) divides its length, at no loss against the
//! rate. So no walk of n edges that touches H beats the best walk through k whose length is n
//! modulo ℓ(γ); and if that one has at most n edges, turns of γ fill it up at no loss either.
//!
//! The walks that touch no critical component live in the graph without the critical nodes, which
//! has a smaller rate and is treated in the same way. The peeling stops when the rate has dropped
//! so far that no walk of what remains can win: for large n, after the first level. Neither the
//! transient nor any bound on it is needed.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::closed::{residue, shortest_cycle};
use super::level::{Level, reached_part};
use super::refusals::too_large;
use super::residue_search::ResidueSearch;
use super::{LongWalk, Walk, stepwise};
use crate::budget::Budget;
use crate::dynamics::Strata;
use crate::graph::{NONE, distances};
use crate::{Error, Instance, Number};

/// No further search starts after this many nodes, edges and states.
const MAX_WORK: usize = 50_000_000;

/// A heaviest walk of `length` edges from `from`, through a critical node if there is such a one.
/// `from` reaches all edges of `part`, whose first stratum is `top` and whose others are `strata`.
///
/// It fails if `length` is so small that the best walk of its residue class is longer.
pub(super) fn heaviest(
    part: &Instance,
    (top, strata): &(Level, Strata),
    from: usize,
    length: &BigUint,
) -> Result<Option<LongWalk>, Error> {
    // Walks are ranked by weight, and then by whether they are of the first stratum. One that has too
    // many edges to be filled up only bounds those of its kind.
    let (mut record, mut best) = ((Number::NEG_INF, false), None);
    let (mut unattained, mut budget) = (record.clone(), Budget::new(MAX_WORK as u64));
    let (mut strata, mut lower) = (Cow::Borrowed(strata), None);
    loop {
        let level: &Level = lower.as_ref().unwrap_or(top);
        let anchors = anchors(level, from)?;
        let is_anchor = |node| anchors.contains_key(&node);
        let mut search =
            ResidueSearch::new(part.graph(), level, is_anchor, |node| part.start(node))?;
        let at_rate = level.rho.times(&BigInt::from(length.clone()).into());
        let ceiling = at_rate.plus(&search.best_gain(from));
        for modulus in anchors.values().map(Walk::length).collect::<BTreeSet<_>>() {
            if ceiling <= record.0 {
                break;
            }
            if !budget.afford(std::mem::take(&mut search.work) as u64) {
                return Err(too_large("peeling off critical graphs", MAX_WORK, "steps"));
            }
            let via = |node: usize| anchors.get(&node).map(Walk::length) == Some(modulus);
            let (residue, to_beat) = (residue(length, modulus), record.0.minus(&at_rate));
            if let Some((walk, gain)) = search.heaviest(from, via, residue, modulus, &to_beat)?
                && let Some(&anchor) = walk.nodes().iter().find(|&&node| via(node))
            {
                let (before, after) = walk.cut_at(anchor)?;
                let merit = (at_rate.plus(&gain), lower.is_none());
                match LongWalk::filled(&before, &anchors[&anchor], &after, length) {
                    None => unattained = unattained.max(merit),
                    filled if merit > record => (record, best) = (merit, filled),
                    _ => {}
                }
            }
        }
        budget.charge(search.work as u64);
        if ceiling <= record.0 || level.is_critical(from) {
            break;
        }
        // Only the nodes on a walk from `from` to a finite entry still matter.
        let alive = strata.to_mut().rest();
        let rest = reached_part(part, from, |node| {
            alive[node] && search.best_gain(node).is_finite()
        })?;
        for (alive, distance) in alive.iter_mut().zip(distances(rest.graph(), from)) {
            *alive = distance != NONE;
        }
        lower = Level::next(part, strata.to_mut());
        if lower.is_none() {
            // The walks that are left are paths, and so are shorter than the number of nodes.
            if let Some(length) = length
                .to_usize()
                .filter(|&length| length < part.node_count())
                && let Some(path) = stepwise::heaviest(&rest, from, length, |_| false)?
                && path.weight(part)? > record.0
            {
                (record, best) = ((path.weight(part)?, false), Some(path.into()));
            }
            break;
        }
    }
    if unattained > record {
        return Err(Error::TooLarge(
            "the length is too small for a repeated cycle".into(),
        ));
    }
    Ok(best)
}

/// One node of each critical component, with a shortest critical cycle through it. A node with a
/// loop is best, as it leaves one residue to search; next comes `from`, which needs no detour.
fn anchors(level: &Level, from: usize) -> Result<HashMap<usize, Walk>, Error> {
    let critical = &level.critical;
    let mut anchors = HashMap::new();
    for component in level.components() {
        let members = component.iter().map(|&node| node as usize);
        let anchor =
            members.min_by_key(|&node| (critical.find_edge(node, node).is_none(), node != from));
        if let Some(anchor) = anchor
            && let Some(cycle) = shortest_cycle(critical, anchor)?
        {
            anchors.insert(anchor, cycle);
        }
    }
    Ok(anchors)
}
