//! How an analysis is to be done.

use crate::budget::{Budget, Interrupt};
use crate::spectral::Method;

/// Settings of an [`Analysis`](super::Analysis). Start from the default and change fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How the largest cycle mean is computed.
    pub method: Method,
    /// The work that each quantity of each component may take before an interval is given instead.
    /// It is counted, not timed, so results repeat; a unit is roughly a nanosecond.
    pub budget: u64,
    /// Lets another thread end the work early.
    pub interrupt: Option<Interrupt>,
}

impl Options {
    /// A few seconds for a quantity.
    pub const DEFAULT_BUDGET: u64 = 4_000_000_000;

    /// The same with another [`budget`](field@Self::budget).
    #[must_use]
    pub fn with_budget(self, budget: u64) -> Options {
        Options { budget, ..self }
    }

    /// The budget for one quantity.
    #[doc(hidden)]
    pub fn budget(&self) -> Budget {
        Budget::until(self.budget, self.interrupt.clone())
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            method: Method::Auto,
            budget: Options::DEFAULT_BUDGET,
            interrupt: None,
        }
    }
}
