//! The quantities that count edges: lengths of cycles, and cyclicities.

use super::Component;
use crate::algebra::{Number, Value};
use crate::budget::Budget;
use crate::graph::{Bounds, CycleLengths, Digraph};

/// While p(G) is not settled, its bounds are kept below this many bits, to stay readable.
const READABLE_BITS: u64 = 64;

impl From<Bounds> for Value {
    fn from(bounds: Bounds) -> Value {
        Value::between(bounds.min, bounds.max)
    }
}

impl Component<'_> {
    pub(super) fn critical_cyclicities(&self) -> impl Iterator<Item = u32> {
        let components = self.spectral().critical.components.iter();
        components.map(|component| component.cyclicity)
    }

    pub(super) fn largest_critical(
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

    pub(super) fn cycle_lengths(&self) -> &CycleLengths {
        self.cache()
            .cycle_lengths
            .get_or_init(|| CycleLengths::of(&self.graph, &mut self.fresh_budget()))
    }

    /// p(G). Lengths that are still open do not matter if they divide what is known.
    pub(super) fn cycle_lengths_lcm(&self) -> Value {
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
}
