//! The walks from one node: heaviest ones (Lemma 8) and realizers (§2.2).
//!
//! A realizer for the lengths n̂, n̂ + p, n̂ + 2p, … is among the heaviest walks of the first N of
//! them: a longer walk, cut after its first n̂ edges and then after every p, stands on some node at
//! two cuts, and the closed walk between them gains nothing against the rate.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::level::{Level, reached_part};
use super::refusals::check_node;
use super::{LongWalk, by_strata, stepwise};
use crate::dynamics::Strata;
use crate::{Error, Instance, Number};

/// Up to this length a walk is first sought edge by edge.
const SHORT: usize = 64;

/// The walks that start at one node of an instance.
///
/// They see only what that node reaches. So the *rate* here is the largest mean of a cycle that it
/// reaches, and a node is *critical* if it lies on such a cycle. For an irreducible matrix these are
/// the usual notions.
///
/// ```
/// use mpx_core::{BigUint, Instance, walks::WalksFrom};
/// let instance = Instance::from_rows([[0.into(), (-10).into()], [(-10).into(), (-1).into()]])?;
/// let walks = WalksFrom::new(&instance, 1)?;
/// let walk = walks.heaviest(&BigUint::from(10u8).pow(30))?.expect("there are walks");
/// assert_eq!((walk.prefix().nodes(), walk.cycle().nodes()), (&[1, 0][..], &[0, 0][..]));
/// assert_eq!(walk.weight(&instance)?, (-10).into());
/// # Ok::<(), mpx_core::Error>(())
/// ```
pub struct WalksFrom {
    pub(super) from: usize,
    /// The edges that `from` reaches.
    pub(super) part: Instance,
    /// Their first stratum, and the others.
    strata: Option<(Level, Strata)>,
}

impl WalksFrom {
    /// Finds the rate and the critical nodes of what `from` reaches.
    ///
    /// # Errors
    /// If there is no such node.
    pub fn new(instance: &Instance, from: usize) -> Result<Self, Error> {
        check_node(instance, from)?;
        let part = reached_part(instance, from, |_| true)?;
        let mut strata = Strata::of(&part);
        let strata = Level::next(&part, &mut strata).map(|top| (top, strata));
        Ok(Self { from, part, strata })
    }

    pub(super) fn level(&self) -> Option<&Level> {
        self.strata.as_ref().map(|(top, _)| top)
    }

    /// The largest mean of a cycle that the start reaches, or −∞.
    pub fn rate(&self) -> Number {
        self.level()
            .map_or(Number::NEG_INF, |level| level.rho.clone())
    }

    /// The first critical node on `walk`.
    pub fn critical_node(&self, walk: &LongWalk) -> Option<usize> {
        walk.visited().find(|&node| self.is_critical(node))
    }

    /// The cyclicity of the critical component of `node`, if it is critical.
    #[doc(hidden)]
    pub fn cyclicity(&self, node: usize) -> Option<usize> {
        self.level()?.cyclicity(node)
    }

    /// Whether `node` lies on a cycle whose mean is the [`rate`](Self::rate).
    pub fn is_critical(&self, node: usize) -> bool {
        self.level().is_some_and(|level| level.is_critical(node))
    }

    /// A walk of `length` edges whose weight is x_from(`length`), or `None` if that is −∞. If any
    /// such walk passes a critical node, this one does.
    ///
    /// The cost does not grow with a large `length`: it is O(E·ℓ·log) for critical cycles of ℓ edges,
    /// and before the transient that much again for each smaller rate that could still win.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the tables would hold tens of millions of entries.
    pub fn heaviest(&self, length: &BigUint) -> Result<Option<LongWalk>, Error> {
        let stepwise = |length| {
            let walk =
                stepwise::heaviest(&self.part, self.from, length, |node| self.is_critical(node));
            walk.map(|walk| walk.map(LongWalk::from))
        };
        let Some(strata) = &self.strata else {
            return stepwise(length.to_usize().unwrap_or(usize::MAX));
        };
        let peeled = || by_strata::heaviest(&self.part, strata, self.from, length);
        match length.to_usize() {
            Some(length @ ..=SHORT) => stepwise(length).or_else(|error| peeled().or(Err(error))),
            Some(length @ ..=stepwise::MAX_ENDS) => peeled().or_else(|_| stepwise(length)),
            _ => peeled(),
        }
    }

    /// A realizer of §2.2 for a finite set of `lengths`: of the walks with one of these lengths, a
    /// heaviest after the rate has been subtracted from every weight (§2.6). The earliest length
    /// wins a tie. `None` if all weigh −∞.
    ///
    /// # Errors
    /// As for [`heaviest`](Self::heaviest), which runs once for each length.
    pub fn realizer_among(
        &self,
        lengths: impl IntoIterator<Item = BigUint>,
    ) -> Result<Option<LongWalk>, Error> {
        let rate = self.level().map_or(&Number::ZERO, |level| &level.rho);
        let mut best = (Number::NEG_INF, None);
        for length in lengths {
            if let Some(walk) = self.heaviest(&length)? {
                let gain = walk
                    .weight(&self.part)?
                    .minus(&rate.times(&BigInt::from(length).into()));
                if gain > best.0 {
                    best = (gain, Some(walk));
                }
            }
        }
        Ok(best.1)
    }

    /// A shortest realizer for the lengths `first`, `first + period`, `first + 2·period`, …, which
    /// the paper writes N^(r,p)_{≥n̂}. Lemma 11 says that it exists.
    ///
    /// # Errors
    /// As for [`heaviest`](Self::heaviest), which runs N times.
    pub fn realizer(&self, first: &BigUint, period: &BigUint) -> Result<Option<LongWalk>, Error> {
        self.realizer_among((0..self.part.node_count()).map(|count| first + period * count))
    }
}
