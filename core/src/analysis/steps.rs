//! The quantities of a component's orbit and of its matrix's powers.

use super::Component;
use crate::algebra::{Number, Reason, Value};
use crate::budget::Budget;
use crate::claims::Quantity;
use crate::dynamics::{self, Ceilings, Irreducible, Powers};

impl Component<'_> {
    pub(super) fn period(&self) -> Value {
        self.transient_and_period().1.clone()
    }

    pub(super) fn transient(&self) -> Value {
        self.capped(self.transient_and_period().0.clone())
    }

    pub(super) fn onset(&self, budget: &mut Budget) -> Value {
        match self.orbit() {
            Some(system) => self.capped(system.onset(&system.engine(), budget)),
            None => Value::Absent(Reason::TooLarge),
        }
    }

    pub(super) fn matrix_transient(&self, budget: &mut Budget) -> Value {
        let least = self.least(Quantity::Transient);
        self.capped(self.powers().matrix_transient(&least, budget))
    }

    /// The system in normal form, unless the denominators of the vector are too long.
    fn orbit(&self) -> Option<Irreducible<'_>> {
        let spectral = self.spectral();
        Irreducible::new(
            &self.graph,
            &spectral.form.weights,
            &spectral.critical,
            self.normal_start(),
        )
        .ok()
    }

    fn transient_and_period(&self) -> &(Value, Value) {
        self.cache().transient_and_period.get_or_init(|| {
            if self.graph.is_ring() {
                return (
                    Value::of(0),
                    dynamics::ring_period(&self.graph, self.normal_start()).into(),
                );
            }
            match self.orbit() {
                Some(system) => system.transient_and_period(&mut self.fresh_budget()),
                None => (
                    Value::Absent(Reason::TooLarge),
                    Value::Absent(Reason::TooLarge),
                ),
            }
        })
    }

    fn ceilings(&self) -> &Ceilings {
        self.cache().ceilings.get_or_init(|| {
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
    pub(super) fn capped(&self, steps: Value) -> Value {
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

    pub(super) fn powers(&self) -> Powers<'_> {
        let spectral = self.spectral();
        Powers {
            graph: &self.graph,
            form: &spectral.form,
            critical: &spectral.critical,
            entries: self.ceilings().entries(),
        }
    }

    pub(super) fn mu(&self, budget: &mut Budget) -> Value {
        let (earliest, latest) = (self.least(Quantity::Bms), self.most(Quantity::Bms));
        let transient = self.value(Quantity::MatrixTransient).exact();
        let bounds = transient.and_then(|transient| {
            dynamics::mu(&self.powers(), transient, &earliest, &latest, budget)
        });
        let (least, most) = bounds.unwrap_or_else(|| (Number::ZERO, self.ceilings().entries()));
        self.denormalised(&Value::between(least, most))
    }

    pub(super) fn mu_transient(&self, budget: &mut Budget) -> Value {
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
