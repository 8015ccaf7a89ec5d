//! From a flow shop to an event graph.
//!
//! With the jobs j numbered on through the rounds, processing times p, and machines i from 1 to m:
//!
//! ```text
//! start(j, i+1) ≥ start(j, i) + p(j, i)       start(j+P, 1) ≥ start(j, m) + p(j, m)    with P pallets
//! start(j+1, i) ≥ start(j, i) + p(j, i)       start(j+1+b, i) ≥ start(j, i+1)          with b places behind i
//! ```

use std::collections::HashMap;

use super::shop::FlowShop;
use crate::timing::graph::{Arc, EventGraph};
use crate::timing::model::{Model, Origin, Origins};
use crate::timing::run::Initial;
use crate::{Error, Number};

impl FlowShop {
    /// The event graph with an event `job@machine` for the start of each operation, job by job. Its arcs
    /// go by job, then by machine, and last come those of the pallets and of each buffer. It takes time
    /// and memory linear in the operations. The shop starts empty.
    ///
    /// # Errors
    /// If the shop is past the limits of an [`EventGraph`].
    pub fn event_graph(&self) -> Result<EventGraph, Error> {
        let (jobs, last) = (0..self.jobs().len(), self.machines().len() - 1);
        let routes = jobs.clone().map(|job| {
            let arc = |from| self.arc((job, from), (0, from + 1), self.time(job, from));
            (Origin::Job(job), (0..last).map(arc).collect::<Vec<_>>())
        });
        let sequences = (0..=last).map(|machine| {
            let arc = |job| self.arc((job, machine), (1, machine), self.time(job, machine));
            (Origin::Machine(machine), jobs.clone().map(arc).collect())
        });
        let pallets = self.pallets().map(|pallets| {
            let arc = |job| self.arc((job, last), (pallets, 0), self.time(job, last));
            (Origin::Pallets, jobs.clone().map(arc).collect())
        });
        let buffers = (0..last).filter_map(|machine| {
            let later = self.buffer(machine)? + 1;
            let arc = |job| self.arc((job, machine + 1), (later, machine), &Number::ZERO);
            Some((Origin::Buffer(machine), jobs.clone().map(arc).collect()))
        });
        let (mut count, mut origins) = (0, Origins::default());
        let groups = routes.chain(sequences).chain(pallets).chain(buffers);
        let arcs = groups.flat_map(|(origin, arcs)| {
            count += arcs.len();
            origins.extend_to(count, origin);
            arcs
        });
        let labels = self.labels();
        let mut graph = EventGraph::new(labels.len(), arcs)?.with_labels(labels)?;
        graph.model = Some((Model::FlowShop(self.clone()), origins));
        Ok(graph.with_initial(Initial::Empty))
    }

    /// The arc from a job on one machine to the job that comes so much `later` on another.
    fn arc(&self, (job, from): (usize, usize), (later, to): (u64, usize), delay: &Number) -> Arc {
        let (jobs, machines) = (self.jobs().len() as u64, self.machines().len());
        let next = job as u64 + later;
        let effect = (next % jobs) as usize * machines + to;
        Arc::new(job * machines + from, effect, delay.clone(), next / jobs)
    }

    /// A job that is in the list several times is told apart as `job#1`, `job#2`, ….
    fn labels(&self) -> Vec<String> {
        let mut counts = HashMap::<&str, (usize, usize)>::new();
        for job in self.jobs() {
            counts.entry(job).or_default().1 += 1;
        }
        let mut labels = Vec::new();
        for job in self.jobs() {
            let (seen, all) = counts.entry(job).or_default();
            *seen += 1;
            let job = match all {
                1 => job.clone(),
                _ => format!("{job}#{seen}"),
            };
            labels.extend(self.machines().iter().map(|name| format!("{job}@{name}")));
        }
        labels
    }
}
