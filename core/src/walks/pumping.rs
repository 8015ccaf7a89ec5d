//! Reducing a walk at a critical node, and pumping it back to a given length (§5 and §6).
//!
//! Against the rate, a closed walk gains nothing and a critical one loses nothing. So removing
//! cycles and then inserting a critical closed walk gives a walk that is at least as heavy, and
//! that is a realizer if the first one was. The ways to pump differ in what is inserted, and so in
//! the modulus whose residue the reduction must keep.

use num_bigint::BigUint;
use num_traits::CheckedSub;

use super::closed::{closed_walk_in, residue, shortest_cycle};
use super::level::Level;
use super::refusals::{check_modulus, not_on_walk};
use super::residue_search::ResidueSearch;
use super::{LongWalk, Walk, WalksFrom};
use crate::{Error, Number};

/// What is inserted at the critical node k.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pump {
    /// Any closed walk in k's critical component; the modulus is its cyclicity (Lemmas 18 and 21).
    Explorative,
    /// Turns of a shortest critical cycle through k; the modulus is its length (Lemma 22).
    Repetitive,
    /// The same turns, after the reduction of Theorem 7 in place of `Red` (Lemma 23).
    HartmannArguelles,
}

/// The stages of [`WalksFrom::pump`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pumped {
    /// The modulus d.
    pub modulus: usize,
    /// The reduced walk.
    pub reduced: Walk,
    /// The walk of the wanted length, or `None` if no critical closed walk of this kind has the
    /// length that the reduced walk lacks.
    pub walk: Option<LongWalk>,
}

impl WalksFrom {
    /// Reduces `walk` at its critical node `node`, and pumps the result to `length` edges.
    ///
    /// The pumping succeeds if `length` has the residue of the walk's length and is at least
    /// `pump_e`, `pump_r` or N², depending on `way`.
    ///
    /// # Errors
    /// If `walk` is no walk from the start, `node` is not a critical node on it, or a table would be
    /// too large.
    ///
    /// ```
    /// use mpx_core::{InstanceBuilder, walks::{Pump, WalksFrom}};
    /// let mut edges = InstanceBuilder::new(4); // cycles of 3 and 4 edges
    /// for (tail, head) in [(0, 1), (1, 2), (2, 3), (3, 0), (2, 0)] {
    ///     edges.edge(tail, head, 0.into());
    /// }
    /// let wielandt = edges.build()?;
    /// let walks = WalksFrom::new(&wielandt, 0)?;
    /// let walk = walks.heaviest(&40u8.into())?.expect("there are walks");
    /// let pumped = walks.pump(&walk, 0, Pump::Explorative, &41u8.into())?;
    /// assert_eq!(pumped.walk.map(|walk| walk.length()), Some(41u8.into()));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn pump(
        &self,
        walk: &LongWalk,
        node: usize,
        way: Pump,
        length: &BigUint,
    ) -> Result<Pumped, Error> {
        let level = self.level_for(walk, node)?;
        let cycle = shortest_cycle(&level.critical, node)?.ok_or_else(|| not_critical(node))?;
        let modulus = match way {
            Pump::Explorative => level.cyclicity(node).ok_or_else(|| not_critical(node))?,
            Pump::Repetitive | Pump::HartmannArguelles => cycle.length(),
        };
        let reduced = match way {
            Pump::Explorative | Pump::Repetitive => walk.reduce(modulus, node)?,
            Pump::HartmannArguelles => self.shorten(walk, modulus, node)?,
        };
        let (before, after) = reduced.cut_at(node)?;
        let walk = match (way, length.checked_sub(&reduced.length().into())) {
            (Pump::Explorative, Some(missing)) => closed_walk_in(&level.critical, node, &missing)?
                .map(|closed| closed.between(&before, &after)),
            _ => LongWalk::filled(&before, &cycle, &after, length),
        };
        Ok(Pumped {
            modulus,
            reduced,
            walk,
        })
    }

    /// The reduction of Theorem 7: a walk with the ends of `walk` that passes the critical node
    /// `node`, has the same length modulo `modulus`, and is at least as heavy against the rate. It is
    /// the shortest of the heaviest such walks.
    ///
    /// It has fewer than N² edges if `modulus` is the length of a critical cycle through `node`. The
    /// theorem as printed allows any critical closed walk, which is false.
    ///
    /// # Errors
    /// As for [`pump`](Self::pump), or if `modulus` is 0 or has more than 32 bits.
    pub fn shorten(&self, walk: &LongWalk, modulus: usize, node: usize) -> Result<Walk, Error> {
        check_modulus(modulus)?;
        if u32::try_from(modulus).is_err() {
            return Err(Error::TooLarge(format!(
                "the modulus is at most {}",
                u32::MAX
            )));
        }
        let level = self.level_for(walk, node)?;
        let end = walk.suffix().end();
        let end_weight = |other| {
            if other == end {
                Number::ZERO
            } else {
                Number::NEG_INF
            }
        };
        let mut search =
            ResidueSearch::new(self.part.graph(), level, |other| other == node, end_weight)?;
        let residue = residue(&walk.length(), modulus);
        let found = search.heaviest(
            self.from,
            |other| other == node,
            residue,
            modulus,
            &Number::NEG_INF,
        )?;
        Ok(found.expect("the given walk is one such walk").0)
    }

    /// Checks that `walk` is a walk from the start that passes the critical node `node`.
    fn level_for(&self, walk: &LongWalk, node: usize) -> Result<&Level, Error> {
        if walk.prefix().start() != self.from {
            return Err(Error::Invalid(format!(
                "the walk does not start at node {}",
                self.from + 1
            )));
        }
        walk.weight(&self.part)?;
        if !walk.visited().any(|other| other == node) {
            return Err(not_on_walk(node));
        }
        self.level()
            .filter(|level| level.is_critical(node))
            .ok_or_else(|| not_critical(node))
    }
}

fn not_critical(node: usize) -> Error {
    Error::Invalid(format!("node {} is not critical", node + 1))
}
