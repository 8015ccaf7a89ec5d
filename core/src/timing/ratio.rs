//! The largest and the least ratio of delay to tokens, over the cycles that the arcs really form.
//!
//! [`Schedule::rho`](super::Schedule::rho) also counts an event without a cause, as a loop of ratio 0.
//! That is right for timing, but it hides all cycles of a lower ratio.

use super::rate::parts;
use super::schedule::Schedule;
use super::waits::Waits;
use super::{Cycle, EventGraph};
use crate::algebra::Integers;
use crate::graph::Components;
use crate::{Error, Number};

/// An extreme ratio of delay to tokens, with a cycle that has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CycleRatio {
    /// If the graph has no cycle, the largest ratio is −∞ and the least +∞.
    pub ratio: Number,
    /// `None` if the graph has no cycle.
    pub cycle: Option<Cycle>,
}

/// The largest ratio of delay to tokens of a cycle, by Howard's policy iteration in exact integers.
/// It takes O(N + E) memory, and as much time for each of a few rounds.
///
/// ```
/// use mpx_core::timing::{Arc, EventGraph, max_cycle_ratio};
///
/// let arcs = [Arc::new(0, 1, -1, 1), Arc::new(1, 2, -3, 1), Arc::new(2, 1, -5, 1)];
/// let largest = max_cycle_ratio(&EventGraph::new(3, arcs)?)?;
/// assert_eq!(largest.ratio, (-4).into());
/// assert_eq!(largest.cycle.expect("there is a cycle").events, [1, 2]);
/// # Ok::<(), mpx_core::Error>(())
/// ```
///
/// # Errors
/// If a cycle has no tokens. [`Timing::deadlock`](super::Timing::deadlock) gives that cycle.
pub fn max_cycle_ratio(graph: &EventGraph) -> Result<CycleRatio, Error> {
    Ok(extreme(
        graph,
        &waits(graph)?,
        &graph.delays,
        Number::NEG_INF,
    ))
}

/// The least ratio of delay to tokens of a cycle, at the cost of [`max_cycle_ratio`].
///
/// ```
/// use mpx_core::timing::{Arc, EventGraph, min_cycle_ratio};
///
/// let arcs = [Arc::new(0, 1, 3, 1), Arc::new(1, 0, 4, 1), Arc::new(1, 1, 9, 1)];
/// assert_eq!(min_cycle_ratio(&EventGraph::new(2, arcs)?)?.ratio.to_string(), "7/2");
/// # Ok::<(), mpx_core::Error>(())
/// ```
///
/// # Errors
/// If a cycle has no tokens.
pub fn min_cycle_ratio(graph: &EventGraph) -> Result<CycleRatio, Error> {
    Ok(least(graph, &waits(graph)?))
}

impl Schedule {
    /// [`min_cycle_ratio`] of the graph. It is not cached.
    pub fn least_ratio(&self) -> CycleRatio {
        least(&self.graph, &self.waits)
    }

    /// The cycle of the largest ratio, if that is below 0 and an event without a cause hides it.
    #[doc(hidden)]
    pub fn hidden_cycle(&self) -> Option<Cycle> {
        let parts = &self.rates().parts;
        let real = parts.iter().position(|part| !part.is_source(&self.graph))?;
        (real > 0).then(|| parts[real].critical_cycle(&self.graph))
    }
}

impl Cycle {
    /// Its delay for each token; `None` for a deadlock.
    pub fn ratio(&self) -> Option<Number> {
        (!self.tokens.is_zero()).then(|| self.delay.over(&self.tokens))
    }
}

fn least(graph: &EventGraph, waits: &Waits) -> CycleRatio {
    let negated = graph.delays.scaled(&Number::ONE.negated());
    extreme(graph, waits, &negated, Number::INF)
}

fn waits(graph: &EventGraph) -> Result<Waits, Error> {
    Waits::of(graph).map_err(|cycle| {
        Error::Invalid(format!(
            "arc {} lies on a cycle without tokens, which has no ratio",
            cycle.arcs[0] + 1
        ))
    })
}

/// The cycle with the largest ratio of `weights` to tokens, or the ratio `none`.
fn extreme(graph: &EventGraph, waits: &Waits, weights: &Integers, none: Number) -> CycleRatio {
    let parts = parts(graph, waits, &Components::of(&waits.graph), weights);
    let part = parts.iter().find(|part| !part.is_source(graph));
    let cycle = part.map(|part| part.critical_cycle(graph));
    CycleRatio {
        ratio: cycle.as_ref().and_then(Cycle::ratio).unwrap_or(none),
        cycle,
    }
}
