//! Jobs, machines, pallets and buffers.

use std::collections::HashSet;
use std::sync::Arc;

use crate::plural::counted;
use crate::{Error, Number};

/// A line on which a list of jobs is made again and again. Each job passes all machines in their order,
/// and each machine takes the jobs in theirs. A round is one pass through the list.
///
/// ```
/// use mpx_core::timing::{FlowShop, Timing};
///
/// let times = [[3, 6], [5, 2]].map(|job| job.map(Into::into).to_vec());
/// let graph = FlowShop::new(times.into())?.with_pallets(1)?.event_graph()?;
/// let timing = Timing::new(graph, &Default::default());
/// assert_eq!(timing.schedule().expect("no deadlock").rho(), 16.into());
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FlowShop {
    jobs: Arc<[String]>,
    machines: Arc<[String]>,
    /// Job by job.
    times: Arc<[Vec<Number>]>,
    pallets: Option<u64>,
    /// The places behind each machine. The last has no bound.
    buffers: Vec<Option<u64>>,
}

impl FlowShop {
    /// The shop with a row of processing times for each job, and no bound on pallets or places. The
    /// jobs are named J1, J2, … and the machines M1, M2, ….
    ///
    /// # Errors
    /// If there is no job or no machine, the rows differ in length, or a time is negative or infinite.
    pub fn new(times: Vec<Vec<Number>>) -> Result<FlowShop, Error> {
        let machines = times.first().map_or(0, Vec::len);
        if machines == 0 {
            return Err(Error::Invalid(
                "a flow shop needs at least one job and one machine".into(),
            ));
        }
        let is_bad = |time: &&Number| !time.is_finite() || **time < Number::ZERO;
        for (row, job) in times.iter().zip(1..) {
            let fault = match row.iter().find(is_bad) {
                Some(time) => {
                    format!("the time {time}, but a processing time is a number, 0 or more")
                }
                None if row.len() == machines => continue,
                None => format!("{}, but job 1 has {machines}", counted(row.len(), "time")),
            };
            return Err(Error::Invalid(format!("job {job} has {fault}")));
        }
        let names = |letter, count| (1..=count).map(|n| format!("{letter}{n}")).collect();
        Ok(FlowShop {
            jobs: names('J', times.len()),
            machines: names('M', machines),
            times: times.into(),
            pallets: None,
            buffers: vec![None; machines],
        })
    }

    /// Names the jobs and the machines.
    ///
    /// # Errors
    /// If there is not one name for each, or two machines have the same. A job may be in the list twice.
    pub fn with_names(
        mut self,
        jobs: Vec<String>,
        machines: Vec<String>,
    ) -> Result<FlowShop, Error> {
        for (names, count, noun) in [
            (&jobs, self.jobs.len(), "job"),
            (&machines, self.machines.len(), "machine"),
        ] {
            if names.len() != count {
                let (things, names) = (counted(count, noun), counted(names.len(), "name"));
                return Err(Error::Invalid(format!(
                    "the shop has {things}, but {names} for them"
                )));
            }
        }
        let mut seen = HashSet::new();
        if let Some(name) = machines.iter().find(|&name| !seen.insert(name)) {
            return Err(Error::Invalid(format!(
                "two machines are named `{name}`, but a job passes each machine once"
            )));
        }
        (self.jobs, self.machines) = (jobs.into(), machines.into());
        Ok(self)
    }

    /// Lets only so many jobs be in the shop at once.
    ///
    /// # Errors
    /// If that is none, or more than 10^18.
    pub fn with_pallets(mut self, pallets: u64) -> Result<FlowShop, Error> {
        if pallets == 0 {
            return Err(Error::Invalid(
                "a shop needs at least one pallet, or no job can enter it".into(),
            ));
        }
        self.pallets = Some(within_limit(pallets, "pallets")?);
        Ok(self)
    }

    /// Lets only so many jobs wait behind a machine. With none, a finished job blocks the machine until
    /// the next one is free.
    ///
    /// # Errors
    /// If no machine follows this one, or there are more than 10^18 places.
    pub fn with_buffer(mut self, machine: usize, places: u64) -> Result<FlowShop, Error> {
        let last = self.machines.len() - 1;
        if machine >= last {
            return Err(Error::Invalid(format!(
                "a buffer lies between two machines, and jobs leave the shop behind `{}`",
                self.machines[last]
            )));
        }
        self.buffers[machine] = Some(within_limit(places, "places in a buffer")?);
        Ok(self)
    }

    /// The names of the jobs.
    pub fn jobs(&self) -> &[String] {
        &self.jobs
    }

    /// The names of the machines.
    pub fn machines(&self) -> &[String] {
        &self.machines
    }

    /// The processing time of a job on a machine.
    ///
    /// # Panics
    /// If there is no such job or machine.
    pub fn time(&self, job: usize, machine: usize) -> &Number {
        &self.times[job][machine]
    }

    /// The time that a machine works in each round.
    ///
    /// # Panics
    /// If there is no such machine.
    pub fn load(&self, machine: usize) -> Number {
        let times = self.times.iter().map(|row| &row[machine]);
        times.fold(Number::ZERO, |sum, time| sum.plus(time))
    }

    /// The number of pallets, if it is bounded.
    pub fn pallets(&self) -> Option<u64> {
        self.pallets
    }

    /// The places behind a machine, if they are bounded.
    pub fn buffer(&self, machine: usize) -> Option<u64> {
        *self.buffers.get(machine)?
    }
}

fn within_limit(count: u64, things: &str) -> Result<u64, Error> {
    match count {
        ..=1_000_000_000_000_000_000 => Ok(count),
        _ => Err(Error::TooLarge(format!(
            "a shop has at most 10^18 {things}"
        ))),
    }
}
