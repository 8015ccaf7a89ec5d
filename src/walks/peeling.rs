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

use std::collections::{BTreeSet, HashMap};

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::closed::{residue, shortest_cycle};
use super::level::{Level, reached_part};
use super::refusals::too_large;
use super::residue_search::ResidueSearch;
use super::{LongWalk, Walk, stepwise};
use crate::{Error, Instance, Number};

/// No further search starts after this many nodes, edges and states.
const MAX_WORK: usize = 50_000_000;

/// The best that is known of the walks of the given length.
struct Peeling<'a> {
    from: usize,
    length: &'a BigUint,
    /// The weight of the heaviest walk found, and whether it is from the first level.
    record: (Number, bool),
    walk: Option<LongWalk>,
    /// The same for the best walk that had too many edges to be filled up.
    unattained: (Number, bool),
    work: usize,
}

/// A heaviest walk of `length` edges from `from`, through a critical node if there is such a one.
/// `top` is the level of `part`, all of whose edges `from` reaches.
///
/// It fails if `length` is so small that the best walk of its residue class is longer.
pub(super) fn heaviest(
    part: &Instance,
    top: &Level,
    from: usize,
    length: &BigUint,
) -> Result<Option<LongWalk>, Error> {
    let nothing = (Number::NEG_INF, false);
    let mut peeling = Peeling {
        from,
        length,
        record: nothing.clone(),
        walk: None,
        unattained: nothing,
        work: 0,
    };
    let mut rest = peeling.peel(part, top, true)?;
    while let Some(part) = rest {
        rest = match Level::of(&part) {
            Some(level) => peeling.peel(&part, &level, false)?,
            None => {
                peeling.try_paths(&part)?;
                None
            }
        };
    }
    if peeling.unattained > peeling.record {
        return Err(Error::TooLarge(
            "the length is too small for a repeated cycle".into(),
        ));
    }
    Ok(peeling.walk)
}

impl Peeling<'_> {
    /// Tries the walks through the critical nodes of `part`, and returns what remains to be tried.
    fn peel(
        &mut self,
        part: &Instance,
        level: &Level,
        first: bool,
    ) -> Result<Option<Instance>, Error> {
        let anchors = anchors(level, self.from)?;
        let is_anchor = |node| anchors.contains_key(&node);
        let mut search =
            ResidueSearch::new(part.graph(), level, is_anchor, |node| part.start(node))?;
        let at_rate = level.rho.times(&BigInt::from(self.length.clone()).into());
        let ceiling = at_rate.plus(&search.best_gain(self.from));

        let moduli: BTreeSet<usize> = anchors.values().map(Walk::length).collect();
        for modulus in moduli {
            if ceiling <= self.record.0 {
                return Ok(None);
            }
            if self.work + search.work > MAX_WORK {
                return Err(too_large("peeling off critical graphs", MAX_WORK, "steps"));
            }
            let via = |node: usize| {
                anchors
                    .get(&node)
                    .is_some_and(|cycle| cycle.length() == modulus)
            };
            let (residue, to_beat) = (residue(self.length, modulus), self.record.0.minus(&at_rate));
            let found = search.heaviest(self.from, via, residue, modulus, &to_beat)?;
            if let Some((walk, gain)) = found
                && let Some(&anchor) = walk.nodes().iter().find(|&&node| via(node))
            {
                let (before, after) = walk.cut_at(anchor)?;
                let filled = LongWalk::filled(&before, &anchors[&anchor], &after, self.length);
                self.consider((at_rate.plus(&gain), first), filled);
            }
        }
        self.work += search.work;
        if ceiling <= self.record.0 || level.is_critical(self.from) {
            return Ok(None);
        }
        let useful = |node| !level.is_critical(node) && search.best_gain(node).is_finite();
        reached_part(part, self.from, useful).map(Some)
    }

    /// Tries the walks of a part without cycles, which are shorter than its number of nodes.
    fn try_paths(&mut self, part: &Instance) -> Result<(), Error> {
        if let Some(length) = self
            .length
            .to_usize()
            .filter(|&length| length < part.node_count())
            && let Some(path) = stepwise::heaviest(part, self.from, length, |_| false)?
        {
            self.consider((path.weight(part)?, false), Some(path.into()));
        }
        Ok(())
    }

    fn consider(&mut self, merit: (Number, bool), walk: Option<LongWalk>) {
        match walk {
            Some(_) if merit > self.record => (self.record, self.walk) = (merit, walk),
            None if merit > self.unattained => self.unattained = merit,
            _ => {}
        }
    }
}

/// One node of each critical component, with a shortest critical cycle through it. A node with a
/// loop is best, as it leaves one residue to search; next comes `from`, which needs no detour.
fn anchors(level: &Level, from: usize) -> Result<HashMap<usize, Walk>, Error> {
    let critical = &level.critical;
    let mut anchors = HashMap::new();
    for component in &level.parts.components {
        let members = component.nodes.iter().map(|&node| node as usize);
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
