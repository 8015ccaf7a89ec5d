//! Runs of an event graph: a history that grows, lower bounds on events, and due dates.
//!
//! All of it is derived straight from the definitions, with no certificate.

use std::collections::BTreeMap;

use num_rational::BigRational;

use crate::int::Int;
use crate::orbit::Stepper;
use crate::refusal::{Checked, Effort, confirm, require};
use crate::system::{Edge, System};

/// A node, a step from 1 on, and a time.
pub type Date = (usize, i64, BigRational);

/// A start, and what holds the nodes back after it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Run {
    /// x(0), where `None` is −∞.
    pub start: Vec<Option<BigRational>>,
    /// x(n) = x(0) + n · slope for n ≤ 0. An empty list stands for zeros.
    pub slopes: Vec<BigRational>,
    /// Whether x(n) ≥ 0 for n ≥ 1.
    pub from_zero: bool,
    /// No node comes before its date.
    pub releases: Vec<Date>,
    /// At step 1 these nodes come at least that long after the time that they have with none late.
    pub late: Vec<(usize, BigRational)>,
}

impl System {
    /// The same edges with that run. The bound of 0 is one more node, the last, which stays at 0 and which all wait for. It
    /// changes neither the transient nor the period.
    pub fn with_run(&self, run: &Run, effort: &Effort) -> Checked<System> {
        let count = self.node_count();
        self.require_dates(&run.releases)?;
        require(
            run.start.len() == count
                && [0, count].contains(&run.slopes.len())
                && run.late.iter().all(|late| late.0 < count),
            "the run is for other nodes",
        )?;
        let numbers = (run.start.iter().flatten().chain(&run.slopes))
            .chain(run.releases.iter().map(|date| &date.2))
            .chain(run.late.iter().map(|late| &late.1));
        let scaled = self.holding(numbers);
        let mut edges = scaled.edges.clone();
        let mut start: Vec<_> = run
            .start
            .iter()
            .map(|time| Some(scaled.integer(time.as_ref()?)))
            .collect();
        if run.from_zero {
            let wait = |from| Edge {
                from,
                to: count,
                weight: 0.into(),
                tokens: 1,
            };
            edges.extend((0..=count).map(wait));
            start.push(Some(0.into()));
        }
        let mut system = System::new(edges, start, scaled.scale.clone());
        system.slopes = run
            .slopes
            .iter()
            .map(|slope| scaled.integer(slope))
            .collect();
        for (node, step, time) in &run.releases {
            system
                .releases
                .entry(*step)
                .or_default()
                .push((*node, scaled.integer(time)));
        }
        if !run.late.is_empty() {
            let mut stepper = Stepper::new(&system)?;
            stepper.step(effort)?;
            let first: Vec<_> = stepper.state(0).collect();
            let late = |(node, delay): &(usize, BigRational)| {
                Some((*node, first[*node].as_ref()? + &scaled.integer(delay)))
            };
            system
                .releases
                .entry(1)
                .or_default()
                .extend(run.late.iter().filter_map(late));
        }
        Ok(system)
    }

    fn require_dates(&self, dates: &[Date]) -> Checked {
        let is_proper = |date: &Date| date.0 < self.node_count() && date.1 >= 1;
        require(dates.iter().all(is_proper), "a date has no node or step")
    }

    /// The time of each of these (node, step), where `None` is −∞.
    pub fn times(
        &self,
        wanted: &[(usize, i64)],
        effort: &Effort,
    ) -> Checked<Vec<Option<BigRational>>> {
        let mut by_step: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
        for (place, &(node, step)) in wanted.iter().enumerate() {
            require(
                node < self.node_count() && step >= 0,
                "a time has no node or step",
            )?;
            by_step.entry(step).or_default().push(place);
        }
        let (mut stepper, mut now, mut times) = (Stepper::new(self)?, 0, vec![None; wanted.len()]);
        for (step, places) in by_step {
            (now..step).try_for_each(|_| stepper.step(effort))?;
            now = step;
            let state: Vec<_> = stepper.state(0).collect();
            for place in places {
                times[place] = state[wanted[place].0]
                    .as_ref()
                    .map(|time| self.rational(time));
            }
        }
        Ok(times)
    }

    /// Confirms the dates among the `due` ones that the orbit comes after, each with how far after. They go by step and then by
    /// node, and of two dates for the same only the earlier counts.
    pub fn missed(&self, due: &[Date], stated: &[Date], effort: &Effort) -> Checked {
        self.require_dates(due)?;
        let wanted: Vec<_> = due.iter().map(|date| (date.0, date.1)).collect();
        let mut derived: BTreeMap<(i64, usize), BigRational> = BTreeMap::new();
        for ((node, step, date), time) in due.iter().zip(self.times(&wanted, effort)?) {
            if let Some(time) = time.filter(|time| time > date) {
                let lateness = derived.entry((*step, *node)).or_default();
                *lateness = (time - date).max(lateness.clone());
            }
        }
        let derived = derived
            .into_iter()
            .map(|((step, node), lateness)| (node, step, lateness));
        confirm(derived.eq(stated.iter().cloned()), || {
            "the checker derives another list".into()
        })
    }

    /// Confirms, for the steps from 1 on, the greatest times that obey every edge and no `due` date is below. `None` is +∞.
    pub fn latest_times(
        &self,
        due: &[Date],
        stated: &[Vec<Option<BigRational>>],
        effort: &Effort,
    ) -> Checked {
        self.require_dates(due)?;
        require(self.is_live(), "a cycle has no tokens")?;
        confirm(
            due.iter().all(|date| date.1 as usize <= stated.len())
                && stated.iter().all(|row| row.len() == self.node_count()),
            || "a time is missing".into(),
        )?;
        let system = self.holding(
            due.iter()
                .map(|date| &date.2)
                .chain(stated.iter().flatten().flatten()),
        );
        let mut dates: BTreeMap<(usize, usize), Vec<Int>> = BTreeMap::new();
        for (node, step, time) in due {
            dates
                .entry((*step as usize - 1, *node))
                .or_default()
                .push(system.integer(time));
        }
        // No cycle is without tokens, so only one table has each entry at the least of what its effects and dates allow.
        for (row, times) in stated.iter().enumerate() {
            effort.spend(system.edges.len(), 300)?;
            for (node, time) in times.iter().enumerate() {
                let allowed = |edge: &Edge| {
                    let effect =
                        stated.get(row.checked_add(edge.tokens as usize)?)?[edge.from].as_ref()?;
                    Some(&system.integer(effect) - &edge.weight)
                };
                let own = dates.remove(&(row, node)).unwrap_or_default();
                let least = system.entering(node).filter_map(allowed).chain(own).min();
                confirm(
                    least == time.as_ref().map(|time| system.integer(time)),
                    || {
                        format!(
                            "node {} has another latest time at step {}",
                            node + 1,
                            row + 1
                        )
                    },
                )?;
            }
        }
        Ok(())
    }
}
