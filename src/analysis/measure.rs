//! Which algorithm gives each measured quantity, and how its result is scaled back.

use std::sync::OnceLock;

use num_integer::Integer;

use super::Component;
use crate::algebra::{Integers, Number, Reason, Value};
use crate::budget::Budget;
use crate::claims::Quantity;
use crate::dynamics::{self, Ceilings, Powers, System};
use crate::graph::{self, Bounds, CycleLengths, Digraph};
use crate::spectral::{self, Spectrum};

/// While p(G) is not settled, its bounds are kept below this many bits, to stay readable.
const READABLE_BITS: u64 = 64;

/// Results that several quantities use.
#[derive(Default)]
pub(super) struct Shared {
    /// The subgraph of the free nodes, with its weights.
    free: OnceLock<(Digraph, Integers)>,
    cycle_lengths: OnceLock<CycleLengths>,
    transient_and_period: OnceLock<(Value, Value)>,
    ceilings: OnceLock<Ceilings>,
}

impl From<Bounds> for Value {
    fn from(bounds: Bounds) -> Value {
        Value::between(bounds.min, bounds.max)
    }
}

impl Component<'_> {
    pub(super) fn measure(&self, quantity: Quantity) -> Value {
        let budget = &mut Budget::new(self.budget);
        let unscaled = |weight: Number| Value::Exact(weight.over(self.instance.scale()));
        let critical = || self.spectral().critical.components.iter();
        let cyclicities = || critical().map(|component| component.cyclicity);
        match quantity {
            Quantity::FreeNodes => Value::of(
                self.nodes.len()
                    - critical()
                        .map(|component| component.nodes.len())
                        .sum::<usize>(),
            ),
            Quantity::RhoNc => unscaled(Spectrum::of(&self.free().0, &self.free().1, budget).top()),
            Quantity::Rho1 => self.second_mean(budget),
            Quantity::F => self.unscale(&spectral::least_deficit(
                &self.graph,
                &self.spectral().form.weights,
                budget,
            )),
            Quantity::Rho0 => self.balanced_rate(budget),
            Quantity::WMax => unscaled(self.weights.range().1),
            Quantity::WMin => unscaled(self.weights.range().0),
            Quantity::WMaxNc if self.free().0.edge_count() == 0 => self.rho().into(),
            Quantity::WMaxNc => unscaled(self.free().1.range().1),
            Quantity::NormV => self.norm().into(),
            Quantity::Girth => graph::girth(&self.graph, budget).into(),
            Quantity::Cr => self.cycle_lengths().longest().into(),
            Quantity::Cd => graph::longest_path(&self.graph, budget).into(),
            Quantity::Cyc => Value::of(graph::cyclicity(&self.graph)),
            Quantity::P => self.cycle_multiple(),
            Quantity::Ep => graph::exploration_penalty(&self.graph, budget).into(),
            Quantity::CdNc => graph::longest_path(&self.free().0, budget).into(),
            Quantity::CrNc => CycleLengths::of(&self.free().0, budget).longest().into(),
            Quantity::CrC => self.largest_critical(budget, |graph, budget| {
                CycleLengths::of(graph, budget).longest()
            }),
            Quantity::CycC => self.spectral().critical.cyclicity().into(),
            Quantity::DC => Value::of(cyclicities().fold(0, u32::max)),
            Quantity::GcdC => {
                Value::of(cyclicities().fold(0, |divisor, cyclicity| cyclicity.gcd(&divisor)))
            }
            Quantity::EpC => self.largest_critical(budget, graph::exploration_penalty),
            Quantity::Period => self.transient_and_period().1.clone(),
            Quantity::Transient => self.capped(self.transient_and_period().0.clone()),
            Quantity::Onset => self.capped(
                self.orbit()
                    .map_or(Value::Absent(Reason::TooLarge), |system| {
                        dynamics::onset(&system, budget)
                    }),
            ),
            Quantity::MatrixTransient => self.capped(
                self.powers()
                    .matrix_transient(&self.least(Quantity::Transient), budget),
            ),
            Quantity::Mu => self.mu(budget),
            Quantity::MuTransient => self.mu_transient(budget),
            Quantity::Integer => Value::of(self.has_integer_weights()),
            Quantity::Natural => {
                let natural_start = self
                    .start()
                    .all(|entry| entry.is_integer() && entry.sign().is_ge());
                Value::of(
                    natural_start
                        && self.weights.range().0.sign().is_ge()
                        && self.has_integer_weights(),
                )
            }
            _ => unreachable!("{quantity} is stored, or has a formula"),
        }
    }

    /// A proven lower bound on a quantity that is never negative.
    fn least(&self, quantity: Quantity) -> Number {
        self.value(quantity)
            .bounds()
            .map_or(Number::ZERO, |(least, _)| least.clone())
    }

    /// A proven upper bound.
    fn most(&self, quantity: Quantity) -> Number {
        self.value(quantity)
            .bounds()
            .map_or(Number::INF, |(_, most)| most.clone())
    }

    /// From the unit of the normal form to the user's.
    fn unscale(&self, value: &Value) -> Value {
        let unit = self.unit();
        value.map_rising(|number| number.over(&unit))
    }

    fn free(&self) -> &(Digraph, Integers) {
        self.shared().free.get_or_init(|| {
            let is_critical = &self.spectral().critical.is_critical;
            let free = self.graph.induced(|node| !is_critical[node]);
            (free.graph, self.weights.select(&free.origins))
        })
    }

    fn norm(&self) -> Number {
        let (least, largest) = (
            self.start().fold(Number::INF, Number::min),
            self.start().fold(Number::NEG_INF, Number::max),
        );
        if least.is_finite() {
            largest.minus(&least)
        } else {
            Number::INF
        }
    }

    fn has_integer_weights(&self) -> bool {
        let scale = self.instance.scale();
        *scale == Number::ONE
            || (0..self.graph.edge_count())
                .all(|edge| self.weights.get(edge).over(scale).is_integer())
    }

    fn largest_critical(
        &self,
        budget: &mut Budget,
        count: impl Fn(&Digraph, &mut Budget) -> Bounds,
    ) -> Value {
        let counts = self
            .spectral()
            .critical
            .components
            .iter()
            .map(|component| count(&component.graph, budget));
        counts.fold(Bounds::exact(0), Bounds::larger).into()
    }

    fn cycle_lengths(&self) -> &CycleLengths {
        self.shared()
            .cycle_lengths
            .get_or_init(|| CycleLengths::of(&self.graph, &mut Budget::new(self.budget)))
    }

    /// p(G). Lengths that are still open do not matter if they divide what is known.
    fn cycle_multiple(&self) -> Value {
        let CycleLengths { found, open } = self.cycle_lengths();
        let multiples =
            |from: Number, lengths: &'_ std::collections::BTreeSet<u32>| -> Vec<Number> {
                let growing = lengths.iter().scan(from, |multiple, &length| {
                    *multiple = multiple.lcm(&length.into());
                    Some(multiple.clone())
                });
                growing
                    .take_while(|multiple| multiple.bits() <= READABLE_BITS)
                    .collect()
            };
        if open.is_empty() {
            return found
                .iter()
                .fold(Number::ONE, |multiple, &length| {
                    multiple.lcm(&length.into())
                })
                .into();
        }
        let known = multiples(Number::ONE, found);
        let least = known.last().cloned().unwrap_or(Number::ONE);
        let possible = multiples(least.clone(), open);
        let complete = known.len() == found.len() && possible.len() == open.len();
        Value::between(
            least,
            possible
                .last()
                .filter(|_| complete)
                .cloned()
                .unwrap_or(Number::INF),
        )
    }

    /// ϱ_1. A cycle that falls short by f or more has a mean of at most ϱ − f/cr, and the one that
    /// falls short by f has a mean of at least ϱ − f/girth.
    fn second_mean(&self, budget: &mut Budget) -> Value {
        let (rho, unit) = (self.rho(), self.unit());
        let small = self.nodes.len() <= graph::TINY;
        let ceiling = if small {
            Number::ZERO
        } else {
            self.least(Quantity::F)
                .times(&unit)
                .over(&self.most(Quantity::Cr))
                .negated()
        };
        let weights = &self.spectral().form.weights;
        let (best, complete) = budget.lend(budget.left() / 4, |part| {
            spectral::second_mean(&self.graph, weights, &ceiling, part)
        });
        let best = best.over(&unit).plus(&rho);
        if complete {
            return best.into();
        }
        let witnessed = rho.minus(&self.most(Quantity::F).over(&self.least(Quantity::Girth)));
        Value::between(
            best.max(witnessed).max(self.most(Quantity::RhoNc)),
            ceiling.over(&unit).plus(&rho),
        )
    }

    /// ϱ⁰, which is at most ϱ_nc since the component that defines it holds a cycle of free nodes.
    fn balanced_rate(&self, budget: &mut Budget) -> Value {
        let super::component::Spectral { critical, form } = self.spectral();
        let relative = budget.lend(budget.left() / 4, |part| {
            spectral::balanced_rate(&self.graph, &form.weights, critical, part)
        });
        match self
            .unscale(&relative)
            .map_rising(|level| level.plus(&self.rho()))
        {
            Value::Interval { min, max } => {
                Value::between(min, max.min(self.most(Quantity::RhoNc)))
            }
            settled => settled,
        }
    }

    /// The system in normal form, unless the denominators of the vector are too long.
    fn orbit(&self) -> Option<System<'_>> {
        let (spectral, unit) = (self.spectral(), self.unit());
        let start = self.start().enumerate().map(|(place, entry)| {
            entry
                .times(&unit)
                .minus(&spectral.form.potential.get(place))
        });
        System::new(
            &self.graph,
            &spectral.form.weights,
            &spectral.critical,
            start.collect(),
        )
        .ok()
    }

    fn transient_and_period(&self) -> &(Value, Value) {
        self.shared()
            .transient_and_period
            .get_or_init(|| match self.orbit() {
                Some(system) => {
                    dynamics::transient_and_period(&system, &mut Budget::new(self.budget))
                }
                None => (
                    Value::Absent(Reason::TooLarge),
                    Value::Absent(Reason::TooLarge),
                ),
            })
    }

    fn ceilings(&self) -> &Ceilings {
        self.shared().ceilings.get_or_init(|| {
            let (spectral, low) = (
                self.spectral(),
                self.most(Quantity::Low).times(&self.unit()),
            );
            let penalty = self
                .most(Quantity::Ep)
                .as_count()
                .expect("the penalty has a finite bound");
            Ceilings::new(
                &self.graph,
                &spectral.form,
                &spectral.critical,
                &low,
                penalty,
            )
        })
    }

    /// Gives a count of steps that is still open the upper bound that holds for all of them.
    fn capped(&self, steps: Value) -> Value {
        match steps {
            Value::Interval { min, max } => {
                let ceiling = self
                    .ceilings()
                    .transient(&self.least(Quantity::Gap).times(&self.unit()));
                Value::between(min, max.min(ceiling))
            }
            settled => settled,
        }
    }

    fn powers(&self) -> Powers<'_> {
        let spectral = self.spectral();
        Powers {
            graph: &self.graph,
            form: &spectral.form,
            critical: &spectral.critical,
            entries: self.ceilings().entries(),
        }
    }

    fn mu(&self, budget: &mut Budget) -> Value {
        let (earliest, latest) = (self.least(Quantity::Bms), self.most(Quantity::Bms));
        let transient = self.value(Quantity::MatrixTransient).exact();
        let bounds = transient.and_then(|transient| {
            dynamics::mu(&self.powers(), transient, &earliest, &latest, budget)
        });
        let (least, most) = bounds.unwrap_or_else(|| (Number::ZERO, self.ceilings().entries()));
        self.unscale(&Value::between(least, most))
    }

    fn mu_transient(&self, budget: &mut Budget) -> Value {
        let found = self
            .value(Quantity::Mu)
            .exact()
            .map(|mu| self.powers().mu_transient(&mu.times(&self.unit()), budget));
        match found.unwrap_or_else(|| Value::between(0, Number::INF)) {
            Value::Interval { min, .. } => {
                Value::between(min, self.most(Quantity::MatrixTransient))
            }
            settled => settled,
        }
    }
}
