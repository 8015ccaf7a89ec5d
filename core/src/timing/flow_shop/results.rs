//! What the run of a flow shop means for its jobs and machines.

use crate::Number;
use crate::timing::schedule::Schedule;

impl Schedule {
    /// When round 1 of a flow shop ends; `None` if the graph is no flow shop. O(operations).
    ///
    /// ```
    /// use mpx_core::timing::{FlowShop, Timing};
    ///
    /// let times = [[3, 6], [5, 2]].map(|job| job.map(Into::into).to_vec());
    /// let timing = Timing::new(FlowShop::new(times.into())?.event_graph()?, &Default::default());
    /// assert_eq!(timing.schedule().expect("no deadlock").makespan(), Some(11.into()));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn makespan(&self) -> Option<Number> {
        self.graph.flow_shop()?;
        // Every other operation ends before the last one of the last job starts.
        let last = self.graph.event_count() - 1;
        Some(self.times().nth(1)?[last].plus(&self.graph.duration(last)?))
    }

    /// For each machine of a flow shop, the share of the cycle time [`rho`](Self::rho) in which it works;
    /// `None` if the graph is no flow shop. O(operations), once `rho` is known.
    pub fn utilisation(&self) -> Option<Vec<Number>> {
        let (shop, rho) = (self.graph.flow_shop()?, self.rho());
        let share = |machine| match rho.is_zero() {
            true => Number::ZERO,
            false => shop.load(machine).over(&rho),
        };
        Some((0..shop.machines().len()).map(share).collect())
    }
}
