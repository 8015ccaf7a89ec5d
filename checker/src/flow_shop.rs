//! The makespan and the utilisation of a flow shop, from its processing times and not from its arcs.

use num_rational::BigRational;

use crate::refusal::{Checked, confirm, require};

/// Jobs that pass all machines in the same order.
#[derive(Clone, Debug)]
pub struct Shop {
    /// A row of processing times for each job.
    pub times: Vec<Vec<BigRational>>,
    /// The most jobs in the shop at once.
    pub pallets: Option<usize>,
    /// For each machine, the most jobs that can wait behind it.
    pub places: Vec<Option<usize>>,
}

impl Shop {
    fn check_shape(&self) -> Checked {
        let is_full = |row: &Vec<_>| !row.is_empty() && row.len() == self.places.len();
        let is_proper = self.times.iter().all(is_full) && self.pallets != Some(0);
        require(is_proper, "the shop is malformed")
    }

    /// Confirms when the last job leaves a shop that is empty at time 0.
    pub fn makespan(&self, stated: &BigRational) -> Checked {
        self.check_shape()?;
        let mut starts: Vec<Vec<BigRational>> = Vec::new();
        let end = |starts: &[Vec<BigRational>], job: usize, machine: usize| {
            &starts[job][machine] + &self.times[job][machine]
        };
        let mut ready = BigRational::default();
        for (job, times) in self.times.iter().enumerate() {
            let freed = self.pallets.and_then(|pallets| job.checked_sub(pallets));
            ready = freed.map_or_else(Default::default, |other| {
                end(&starts, other, times.len() - 1)
            });
            let mut row = Vec::new();
            for (machine, time) in times.iter().enumerate() {
                // The job before must be done, and must have found a place or the next machine.
                let done = job.checked_sub(1).map(|other| end(&starts, other, machine));
                let ahead =
                    self.places[machine].and_then(|places| job.checked_sub(places)?.checked_sub(1));
                let cleared = ahead.and_then(|other| starts[other].get(machine + 1).cloned());
                let start = done.into_iter().chain(cleared).fold(ready, Ord::max);
                ready = &start + time;
                row.push(start);
            }
            starts.push(row);
        }
        confirm(*stated == ready, || format!("the checker derives {ready}"))
    }

    /// Confirms the share of the cycle time `rho` in which each machine works. It is 0 if nothing takes time.
    pub fn utilisation(&self, rho: &BigRational, stated: &[BigRational]) -> Checked {
        self.check_shape()?;
        let zero = BigRational::default();
        let share = |machine: usize| match *rho == zero {
            true => zero.clone(),
            false => self.times.iter().map(|row| &row[machine] / rho).sum(),
        };
        let derived: Vec<_> = (0..self.places.len()).map(share).collect();
        confirm(stated == derived, || {
            "the checker derives other shares".into()
        })
    }
}
