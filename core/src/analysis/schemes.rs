//! The schemes of CSR expansions, and their quantities.

use std::cell::Cell;

use serde::{Serialize, Serializer};

use super::Component;
use crate::algebra::{Integers, Number, Value};
use crate::budget::Budget;
use crate::claims::Quantity;
use crate::dynamics::Threshold;
use crate::spectral::{self, Subordinate};

/// How a CSR expansion chooses the set X of nodes that its matrix B leaves out. Each X holds the
/// one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// The critical nodes.
    #[default]
    Nachtigall,
    /// What the max-balanced edges of weight `rho_0` or more join to a critical node.
    HartmannArguelles,
    /// What the cycles of mean `rho_ct` or more join to a critical node.
    CycleThreshold,
}

impl Scheme {
    /// Every scheme.
    pub const ALL: &'static [Scheme] = &[
        Scheme::Nachtigall,
        Scheme::HartmannArguelles,
        Scheme::CycleThreshold,
    ];

    /// The name in `mpx csr --scheme` and in JSON.
    pub fn name(self) -> &'static str {
        ["nachtigall", "hartmann-arguelles", "cycle-threshold"][self as usize]
    }

    /// The scheme with this name, or with this suffix on its quantities: `ha` or `ct`.
    pub fn from_name(name: &str) -> Option<Scheme> {
        let mut schemes = Scheme::ALL.iter().zip(["nc", "ha", "ct"]);
        let found = schemes.find(|(scheme, short)| [scheme.name(), short].contains(&name));
        found.map(|(scheme, _)| *scheme)
    }

    /// The largest cycle mean of its B, and its T1, T2 and T2_v.
    pub fn quantities(self) -> [Quantity; 4] {
        use Quantity::*;
        [
            [RhoNc, T1, T2, T2V],
            [Rho0, T1Ha, T2Ha, T2VHa],
            [RhoCt, T1Ct, T2Ct, T2VCt],
        ][self as usize]
    }

    fn previous(self) -> Option<Scheme> {
        Some(Scheme::ALL[(self as usize).checked_sub(1)?])
    }
}

/// Reads a [name](Scheme::from_name) in either case, and with any mark between its words.
impl std::str::FromStr for Scheme {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Scheme, Self::Err> {
        Scheme::from_name(&name.to_lowercase().replace(['_', ' ', '–'], "-")).ok_or_else(|| {
            let names = Vec::from_iter(Scheme::ALL.iter().map(|scheme| scheme.name())).join(", ");
            crate::Error::Invalid(format!("{name:?} is no scheme; the schemes are {names}"))
        })
    }
}

impl Serialize for Scheme {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl Component<'_> {
    /// `rho_0` or `rho_ct`. As B only shrinks, neither is above the mean of the scheme before.
    pub(super) fn subordinate_mean(&self, scheme: Scheme) -> Value {
        let mean = self.denormalised(&self.subordinate(scheme).mean);
        let before = scheme.previous().unwrap_or_default().quantities()[0];
        match mean.map_rising(|level| level.plus(&self.rho())) {
            Value::Interval { min, max } => Value::between(min, max.min(self.most(before))),
            settled => settled,
        }
    }

    pub(super) fn critical_transient(&self, budget: &mut Budget) -> Value {
        self.threshold(Some(Threshold::Critical), budget)
    }

    pub(super) fn expansion_threshold(&self, scheme: Scheme, budget: &mut Budget) -> Value {
        self.of_scheme(scheme, 1, Threshold::Expansion, budget)
    }

    pub(super) fn domination_threshold(&self, scheme: Scheme, budget: &mut Budget) -> Value {
        self.of_scheme(scheme, 2, Threshold::Domination, budget)
    }

    pub(super) fn vector_threshold(&self, scheme: Scheme, budget: &mut Budget) -> Value {
        let threshold = |removed| Threshold::DominationOn(removed, self.normal_start());
        self.of_scheme(scheme, 3, threshold, budget)
    }

    /// The threshold at this `place` among the scheme's quantities. Schemes often agree on X.
    fn of_scheme<'s>(
        &'s self,
        scheme: Scheme,
        place: usize,
        threshold: impl FnOnce(&'s [bool]) -> Threshold<'s>,
        budget: &mut Budget,
    ) -> Value {
        let removed = self.removed(scheme);
        match scheme.previous() {
            Some(before) if removed.is_some() && removed == self.removed(before) => {
                self.value(before.quantities()[place]).clone()
            }
            _ => self.threshold(removed.map(threshold), budget),
        }
    }

    /// No threshold is above the matrix transient, so its ceiling closes an interval.
    fn threshold(&self, threshold: Option<Threshold<'_>>, budget: &mut Budget) -> Value {
        if self.graph.is_ring() {
            return Value::of(0);
        }
        let found = threshold.and_then(|threshold| {
            let star = self.csr_star()?;
            Some(
                self.powers()
                    .csr_threshold(star, threshold, &Cell::new(0), budget),
            )
        });
        self.capped(found.unwrap_or_else(|| Value::between(0, Number::INF)))
    }

    pub(super) fn csr_star(&self) -> Option<&Integers> {
        let compute = || self.powers().csr_star(&mut self.fresh_budget());
        self.cache().csr_star.get_or_init(compute).as_ref()
    }

    /// Whether each node is in X, unless the budget does not settle that.
    pub(super) fn removed(&self, scheme: Scheme) -> Option<&[bool]> {
        match scheme {
            Scheme::Nachtigall => Some(&self.spectral().critical.is_critical),
            _ => self.subordinate(scheme).removed.as_deref(),
        }
    }

    /// Of the two schemes that have to search for their X.
    fn subordinate(&self, scheme: Scheme) -> &Subordinate {
        let (spectral, cache) = (self.spectral(), self.cache());
        let (graph, weights) = (&*self.graph, &spectral.form.weights);
        let budget = || self.fresh_budget().with_work(self.budget / 4);
        let balanced = cache.hartmann_arguelles.get_or_init(|| {
            spectral::hartmann_arguelles(graph, weights, &spectral.critical, &mut budget())
        });
        match &balanced.removed {
            Some(removed) if scheme == Scheme::CycleThreshold => {
                cache.cycle_threshold.get_or_init(|| {
                    spectral::cycle_threshold(graph, weights, removed.clone(), &mut budget())
                })
            }
            _ => balanced,
        }
    }
}
