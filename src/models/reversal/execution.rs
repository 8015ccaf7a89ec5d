//! The transient and period of the work vector, from the algorithm itself.
//!
//! The direction of an edge tells the difference of the work at its ends, and the graph is
//! connected. So W(t + q) − W(t) is a constant vector exactly if G_{t+q} = G_t, and the transient
//! and period of the work are those of the graphs. Brent's method finds them with two graphs in
//! memory. If the system agrees with the algorithm up to transient + period, it does for ever: from
//! there both repeat, shifted by the same constant.

use super::greedy::Greedy;
use super::shadow::Shadow;
use super::{FullReversal, Mode};
use crate::budget::Budget;
use crate::{Error, Instance, Interrupt, Number};

/// What the greedy execution of Full Reversal does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Execution {
    /// The first round from which the work vector is periodic. For routing it is the termination
    /// time θ.
    pub transient: u64,
    /// The least period; 1 for routing.
    pub period: u64,
    /// Reversals for each node and round in the long run; 0 for routing.
    pub throughput: Number,
    /// How often each node has reversed its edges at the transient.
    pub work: Vec<u64>,
    /// The first t at which the min-plus system differs from the work vector W(t). `None` means
    /// that they agree at all times.
    pub disagreement: Option<u64>,
}

impl FullReversal {
    /// Runs the greedy algorithm until it ends or repeats, and the min-plus system beside it.
    ///
    /// Takes O(N + E) memory, and time in proportion to the edges reversed: about N² on a chain.
    ///
    /// # Errors
    /// [`Error::OverBudget`] after `budget` visits of an edge.
    pub fn execute(&self, budget: u64) -> Result<Execution, Error> {
        self.execute_until(budget, &Interrupt::default())
    }

    /// [`execute`](Self::execute), whose budget also ends when `interrupt` is raised.
    ///
    /// # Errors
    /// [`Error::OverBudget`] in either case.
    pub fn execute_until(&self, budget: u64, interrupt: &Interrupt) -> Result<Execution, Error> {
        let mut left = Budget::until(budget, Some(interrupt.clone()));
        let execution = self.execute_beside(&self.system, &mut left);
        execution.ok_or_else(|| {
            Error::OverBudget(format!(
                "the execution has not settled within the budget of {budget} edge visits"
            ))
        })
    }

    fn execute_beside(&self, system: &Instance, budget: &mut Budget) -> Option<Execution> {
        let period = match self.mode() {
            Mode::Routing => 1,
            Mode::Scheduling => self.period(budget)?,
        };
        let (mut lead, mut shadow) = (Greedy::start(self), Shadow::start(system));
        let mut lead_work = vec![0; self.initial.node_count()];
        let (mut trail, mut work) = (lead.clone(), lead_work.clone());
        let mut disagreement = None;
        // `lead` is at `time`, and `trail` a period behind it.
        let mut time = 0;
        while time < period || !lead.same_graph(&trail) {
            if time >= period {
                budget
                    .afford(count_round(&mut trail, &mut work))
                    .then_some(())?;
            }
            budget
                .afford(count_round(&mut lead, &mut lead_work))
                .then_some(())?;
            time += 1;
            if disagreement.is_none() {
                budget.afford(shadow.step()).then_some(())?;
                disagreement = (!shadow.matches(&lead_work, lead.reversed())).then_some(time);
            }
        }
        let throughput = Number::from(lead_work[0] - work[0]).over(&period.into());
        Some(Execution {
            transient: time - period,
            period,
            throughput,
            work,
            disagreement,
        })
    }

    /// Compares each graph with the one at the last power of two.
    fn period(&self, budget: &mut Budget) -> Option<u64> {
        let mut current = Greedy::start(self);
        let mut window = 1;
        loop {
            let saved = current.clone();
            for distance in 1..=window {
                budget.afford(current.round()).then_some(())?;
                if current.same_graph(&saved) {
                    return Some(distance);
                }
            }
            window *= 2;
        }
    }
}

fn count_round(greedy: &mut Greedy<'_>, work: &mut [u64]) -> u64 {
    let edges = greedy.round();
    greedy
        .reversed()
        .iter()
        .for_each(|&node| work[node as usize] += 1);
    edges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrix_as_printed_disagrees_with_the_algorithm() {
        // Node 2 already points to the destination, so nothing moves; the transpose has A_21 = 1.
        let reversal = FullReversal::new(2, &[(0, 0), (1, 0)]).unwrap();
        let printed = reversal.system().clone().transposed();
        assert_eq!(
            reversal
                .execute_beside(&printed, &mut Budget::new(100))
                .unwrap()
                .disagreement,
            Some(1)
        );
        assert_eq!(reversal.execute(100).unwrap().disagreement, None);
    }
}
