//! Each measured quantity as an exact number, from the parts that the evaluator keeps.
//!
//! The parts work on integer numerators. Only here are they divided by the candidate's denominator, and by the length
//! of the cycle that they were normalised with.

use super::Tables;
use super::shape::Subsets;
use super::spectrum::Mean;
use crate::algebra::Number;
use crate::claims::Quantity;
use crate::search::candidate::range;
use crate::search::graphs::bits;

impl<const N: usize> Tables<N> {
    /// `None` if it would take too long.
    pub(super) fn measure(&mut self, quantity: Quantity) -> Option<Number> {
        let nodes = self.nodes;
        Some(match quantity {
            Quantity::Nodes => nodes.into(),
            Quantity::Edges => self.edges.len().into(),
            Quantity::WMax => self.weight(range(self.edges.iter().map(|edge| edge.weight)).1, 1),
            Quantity::WMin => self.weight(range(self.edges.iter().map(|edge| edge.weight)).0, 1),
            Quantity::NormV => {
                let (least, largest) = range(self.vector[..nodes].iter().copied());
                self.weight(largest - least, 1)
            }
            Quantity::Integer => self
                .edges
                .iter()
                .all(|edge| edge.weight % self.denominator == 0)
                .into(),
            Quantity::Natural => {
                let mut numbers = self
                    .edges
                    .iter()
                    .map(|edge| &edge.weight)
                    .chain(&self.vector[..nodes]);
                numbers
                    .all(|&number| number >= 0 && number % self.denominator == 0)
                    .into()
            }
            Quantity::Girth => self.whole.girth(&mut self.work).into(),
            Quantity::Cr => self
                .whole
                .longest_cycle(&mut self.subsets, &mut self.work)?
                .into(),
            Quantity::P if nodes <= Subsets::MAX_NODES => {
                let lengths = self.whole.cycle_lengths(&mut self.subsets, &mut self.work);
                bits::members(lengths.into())
                    .fold(1, num_integer::lcm)
                    .into()
            }
            Quantity::Cd => self
                .whole
                .longest_path(&mut self.subsets, &mut self.work)?
                .into(),
            Quantity::Cyc => self.whole.cyclicities().gcd.into(),
            Quantity::Ep => self.whole.penalty(&mut self.work).into(),
            _ => {
                let rho = self.rho();
                match quantity {
                    Quantity::FreeNodes => self.known.free_nodes.count_ones().into(),
                    Quantity::CdNc => self
                        .free
                        .longest_path(&mut self.subsets, &mut self.work)?
                        .into(),
                    Quantity::CrNc => self
                        .free
                        .longest_cycle(&mut self.subsets, &mut self.work)?
                        .into(),
                    Quantity::CrC => self
                        .critical
                        .longest_cycle(&mut self.subsets, &mut self.work)?
                        .into(),
                    Quantity::ComponentsC => self.critical.cyclicities().roots.count_ones().into(),
                    Quantity::CycC => self.critical.cyclicities().lcm.into(),
                    Quantity::DC => self.critical.cyclicities().largest.into(),
                    Quantity::GcdC => self.critical.cyclicities().gcd.into(),
                    Quantity::EpC => self.critical.penalty(&mut self.work).into(),
                    _ => self.measure_rate(quantity, rho)?,
                }
            }
        })
    }

    /// The quantities that are weights or cycle means.
    fn measure_rate(&mut self, quantity: Quantity, rho: Mean) -> Option<Number> {
        Some(match quantity {
            Quantity::Rho => self.weight(rho.weight, rho.length),
            Quantity::RhoNc => self.rho_nc().map_or(Number::NEG_INF, |mean| {
                self.weight(mean.weight, mean.length)
            }),
            Quantity::WMaxNc => match self.free_edges().map(|edge| edge.weight).max() {
                Some(weight) => self.weight(weight, 1),
                None => self.weight(rho.weight, rho.length),
            },
            Quantity::F => self
                .reduced_costs()
                .least_of_a_cycle()
                .map_or(Number::INF, |cost| self.weight(cost, rho.length)),
            Quantity::Rho1 => {
                let cost = self.reduced_costs().least_mean(&mut self.work)?;
                self.offset_from(
                    rho,
                    cost.map(|cost| Mean {
                        weight: -cost.weight,
                        ..cost
                    }),
                )
            }
            Quantity::Rho0 => {
                self.scratch.clone_from(&self.reduced);
                self.work += (self.nodes * self.nodes * self.edges.len()) as u64;
                let offset = self
                    .karp
                    .balanced_rate(&mut self.scratch, self.known.free_nodes);
                // Each contraction lengthens the numbers, which can outgrow a machine word.
                let offset = offset.or_else(|| self.leave_to_exact_engine())?;
                self.offset_from(rho, offset)
            }
            Quantity::Mu => {
                let mu = self.mu()?;
                self.weight(mu, rho.length)
            }
            _ => self.measure_steps(quantity)?.into(),
        })
    }

    /// The quantities that count steps. One that this evaluator does not know is left to the exact engine.
    fn measure_steps(&mut self, quantity: Quantity) -> Option<u64> {
        match quantity {
            Quantity::Transient => Some(self.transient()?.time),
            Quantity::MatrixTransient => Some(self.matrix_transient()?.time),
            Quantity::Period => Some(self.period()),
            Quantity::Onset => {
                let start = self.start()?;
                self.orbits.onset(start)
            }
            Quantity::MuTransient => self
                .mu()
                .and_then(|mu| Some(self.orbits.slowest_column(Some(-mu))?.time)),
            _ => self.leave_to_exact_engine(),
        }
    }

    /// The true value of `numerator / divisor` in the units of the candidate.
    fn weight(&self, numerator: i64, divisor: i64) -> Number {
        Number::fraction(numerator.into(), (divisor * self.denominator).into())
    }

    /// `rho` plus a mean of reduced weights, or −∞ if there is no such mean.
    fn offset_from(&self, rho: Mean, offset: Option<Mean>) -> Number {
        offset.map_or(Number::NEG_INF, |Mean { weight, length }| {
            let numerator = i128::from(rho.weight) * i128::from(length) + i128::from(weight);
            Number::fraction(
                numerator,
                i128::from(length) * i128::from(rho.length * self.denominator),
            )
        })
    }
}
