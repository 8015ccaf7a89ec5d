//! Runs the algorithms of the table of quantities, each at most once for each component.

use super::Scheme::{CycleThreshold, HartmannArguelles, Nachtigall};
use super::{Analysis, Component};
use crate::algebra::{Number, Value};
use crate::budget::Budget;
use crate::claims::{Claim, Quantity, Verdict, quantities};
use crate::graph::{self, CycleLengths};
use crate::spectral::{self, Spectrum};

type ComponentAlgorithm<'a> = fn(&Component<'a>, &mut Budget) -> Value;
type SystemAlgorithm<'a> = fn(&Analysis<'a>) -> Value;

macro_rules! algorithms {
    (
        measured { $($measured:ident = $name:literal, $kind:ident, $dependencies:tt $($costly:ident)?, $meaning:literal,
            component $component:expr $(, system $system:expr)?;)* }
        derived $derived:tt
    ) => {
        fn component_algorithm<'a>(quantity: Quantity) -> ComponentAlgorithm<'a> {
            match quantity {
                $(Quantity::$measured => $component,)*
                _ => unreachable!("{quantity} has a formula"),
            }
        }

        fn system_algorithm<'a>(quantity: Quantity) -> Option<SystemAlgorithm<'a>> {
            match quantity {
                $($(Quantity::$measured => Some($system),)?)*
                _ => None,
            }
        }
    };
}

quantities!(algorithms);

impl Quantity {
    /// Whether a whole system has this quantity, as well as each of its components.
    pub fn is_of_whole_system(self) -> bool {
        system_algorithm(self).is_some()
    }
}

impl Analysis<'_> {
    /// A quantity of the whole system, or `None` if only components have it.
    pub fn value(&self, quantity: Quantity) -> Option<Value> {
        system_algorithm(quantity).map(|algorithm| algorithm(self))
    }
}

impl Component<'_> {
    /// A quantity: exact, or a proven interval if the budget does not suffice.
    pub fn value(&self, quantity: Quantity) -> &Value {
        self.cached(quantity, || match quantity.formula() {
            Some(formula) => formula.evaluate(&mut |part| Some(self.value(part).clone())),
            None => component_algorithm(quantity)(self, &mut self.fresh_budget()),
        })
    }

    /// Whether a claim holds here. Only the quantities that it needs are computed.
    pub fn judge(&self, claim: &Claim) -> Verdict {
        claim.judge(|quantity| Some(self.value(quantity).clone()))
    }

    /// A proven lower bound on a quantity that is never negative.
    pub(super) fn least(&self, quantity: Quantity) -> Number {
        self.value(quantity)
            .bounds()
            .map_or(Number::ZERO, |(least, _)| least.clone())
    }

    /// A proven upper bound.
    pub(super) fn most(&self, quantity: Quantity) -> Number {
        self.value(quantity)
            .bounds()
            .map_or(Number::INF, |(_, most)| most.clone())
    }
}
