//! Why a value is not confirmed, and the limit on work.

use std::cell::Cell;

/// Why a value is not confirmed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The value is wrong.
    #[error("{0}")]
    Wrong(String),
    /// The certificate proves nothing, so the value may be right or wrong.
    #[error("the certificate is invalid: {0}")]
    Invalid(&'static str),
    /// The work or the memory ran out.
    #[error("too large: {0}")]
    TooLarge(&'static str),
    /// There is no quantity of that name.
    #[error("the checker does not know this quantity")]
    Unknown,
}

/// `Ok` if a value is confirmed.
pub type Checked<T = ()> = Result<T, Refusal>;

pub(crate) fn require(holds: bool, otherwise: &'static str) -> Checked {
    holds.then_some(()).ok_or(Refusal::Invalid(otherwise))
}

pub(crate) fn confirm(holds: bool, otherwise: impl FnOnce() -> String) -> Checked {
    holds
        .then_some(())
        .ok_or_else(|| Refusal::Wrong(otherwise()))
}

/// The work that may still be done, in units of roughly a nanosecond.
pub struct Effort<'a> {
    left: Cell<u64>,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Effort<'a> {
    /// `stop` is asked now and then, and ends the work early.
    pub fn new(work: u64, stop: &'a dyn Fn() -> bool) -> Effort<'a> {
        Effort {
            left: work.into(),
            stop,
        }
    }

    /// Starts afresh with this much work.
    pub fn renew(&self, work: u64) {
        self.left.set(work);
    }

    /// Pays in advance for `count` operations of this cost, or refuses.
    pub fn spend(&self, count: usize, cost: u64) -> Checked {
        let before = self.left.get();
        let left = before.checked_sub(cost.saturating_mul(count as u64));
        let left = left.filter(|left| left >> 20 == before >> 20 || !(self.stop)());
        self.left
            .set(left.ok_or(Refusal::TooLarge("the work ran out"))?);
        Ok(())
    }
}
