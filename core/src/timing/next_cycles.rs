//! The cycles that come closest to the bottleneck.

use super::Cycle;
use super::schedule::Schedule;
use super::slack::Tightest;
use crate::Number;

/// A cycle beside the bottleneck. Its slack is 0 if it is as slow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NextCycle {
    /// The cycle.
    pub cycle: Cycle,
    /// An arc of it that neither the bottleneck nor a cycle listed before has.
    pub arc: usize,
    /// By how much its delay can grow before `rho` does: `rho` · tokens − delay.
    pub slack: Number,
}

impl Schedule {
    /// Up to `count` cycles after the bottleneck, by rising slack; `None` if the budget ends.
    ///
    /// Each has the least slack of all cycles with an arc that the bottleneck and those before it do not
    /// have; in a dataflow graph, with such a channel or buffer. It takes a few searches for shortest
    /// paths for each, and at worst as many as [`slack`](Self::slack).
    ///
    /// ```
    /// use mpx_core::timing::{Arc, EventGraph, Timing};
    ///
    /// let arcs = [Arc::new(0, 0, 9, 1), Arc::new(0, 1, 3, 0), Arc::new(1, 0, 4, 1)];
    /// let timing = Timing::new(EventGraph::new(2, arcs)?, &Default::default());
    /// let next = timing.schedule().expect("no deadlock").next_cycles(5).expect("within the budget");
    /// assert_eq!((next.len(), &next[0].cycle.events, &next[0].slack), (1, &vec![0, 1], &2.into()));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn next_cycles(&self, count: usize) -> Option<Vec<NextCycle>> {
        let (graph, budget) = (&self.graph, &mut self.options.budget());
        let mut arcs = Tightest::new(graph, self.rates(), |arc| graph.origin(arc), budget);
        let next = || {
            let (arc, slack) = arcs.next()?;
            let cycle = graph.cycle(arcs.cycle_through(arc)?.into_iter());
            arcs.pass_over(&cycle.arcs);
            Some(NextCycle { cycle, arc, slack })
        };
        let found = std::iter::from_fn(next).take(count).collect();
        arcs.is_within_budget.then_some(found)
    }
}
