//! The search for a transient by stepping: in which graph it steps, and with which integers.

use super::comparison::{AnyComparison, Comparison, Periodicity, Setting};
use super::stepper::Stepping;
use crate::algebra::{Number, Width, with_width};
use crate::budget::{Budget, work};
use crate::dynamics::bounds::{Goal, TransientBounds};
use crate::dynamics::recurrence::{Contraction, Start};
use crate::dynamics::widening::LATEST;

/// The work of setting up the steps, for each node and edge.
const SETUP_WORK: u64 = 8;

/// The search for the transient of one orbit.
///
/// Where that halves the work, it steps the reduced graph alone. That tells nothing of the first
/// values of the series nodes, so a transient that is no longer than a chain is sought again in the
/// full graph.
pub(crate) struct PeriodicitySearch<'a> {
    setting: Setting<'a>,
    goal: &'a Goal,
    comparison: Option<Box<dyn AnyComparison + 'a>>,
    /// What the steps in the reduced graph have proven, once they are over.
    from_reduced: Option<TransientBounds>,
    is_over: bool,
}

impl<'a> PeriodicitySearch<'a> {
    /// It does no work yet.
    pub(crate) fn new(
        contraction: &'a Contraction,
        periodicity: &'a Periodicity,
        start: &'a Start,
        goal: &'a Goal,
    ) -> Self {
        let is_halved = 2 * contraction.reduced.graph.size() <= contraction.full.graph.size();
        PeriodicitySearch {
            setting: Setting {
                contraction,
                periodicity,
                start,
                is_reduced: is_halved && matches!(goal, Goal::LastAbove(_)),
            },
            goal,
            comparison: None,
            from_reduced: None,
            is_over: false,
        }
    }

    /// Makes sure of a comparison whose integers hold all the steps that the budget allows. `None` if
    /// those steps could prove nothing, or would take too much memory.
    fn prepare(&mut self, budget: &mut Budget) -> Option<()> {
        let setting = self.setting;
        let period = setting.periodicity.period.as_count()?;
        let step_work = setting.step_work(&setting.bound(0)?);
        let time = self.comparison.as_ref().map_or(0, |known| known.time());
        let steps = time.saturating_add(budget.left() / step_work).min(LATEST);
        (period <= steps).then_some(())?;
        // Reading the regime takes up to one more period.
        let bound = setting.bound(steps + period)?;
        let width = Width::holding(&bound);
        if (self.comparison.as_ref()).is_none_or(|known| known.width() < width) {
            budget.charge(SETUP_WORK * setting.graph().graph.size());
            self.comparison = Some(with_width!(width, T => {
                Box::new(Comparison::<T>::new(setting, period, &bound, step_work)?)
            }));
        }
        Some(())
    }

    /// What has been proven so far.
    pub(crate) fn bounds(mut self) -> Option<TransientBounds> {
        let latest = (self.comparison).and_then(|mut known| known.bounds(self.goal));
        match (self.from_reduced.take(), latest) {
            (Some(first), Some(second)) => Some(second.intersection(first)),
            (first, second) => second.or(first),
        }
    }

    /// After a search for [`Goal::EveryNode`] has finished: the states at those of the `times` that
    /// are in the regime.
    pub(crate) fn states(self, times: &[Number]) -> Option<Vec<Option<Vec<Number>>>> {
        Some(self.comparison?.states(times))
    }
}

impl Stepping for PeriodicitySearch<'_> {
    fn resume(&mut self, budget: &mut Budget) -> bool {
        while !self.is_over {
            let comparison = self.prepare(budget).and(self.comparison.as_mut());
            if !comparison.is_some_and(|comparison| comparison.resume(budget)) {
                return false;
            }
            self.is_over = true;
            // After the reduced graph, the full one follows unless the goal is met.
            if std::mem::take(&mut self.setting.is_reduced) {
                let bounds = (self.comparison.take()).and_then(|mut done| done.bounds(self.goal));
                self.is_over = (bounds.as_ref()).is_some_and(|bounds| bounds.meets(self.goal));
                self.from_reduced = bounds;
            }
        }
        true
    }

    fn work_until(&self, time: u64) -> u64 {
        let done = self.comparison.as_ref().map_or(0, |known| known.time());
        let step_work = self.setting.step_work(&self.setting.start.magnitude);
        work([time.saturating_sub(done), step_work])
    }
}
