//! Effort counted in work instead of time, so that a run repeats exactly.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag by which another thread ends a computation early, as if its budget had run out.
///
/// What is computed afterwards is still right, but may be an interval or an error, and stays so in
/// the [`Analysis`](crate::Analysis) that holds it. Clones share the flag, and are equal.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Asks every computation that has this flag to give up.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been raised.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The interrupt that is raised when this flag is set, as by a signal handler.
impl From<Arc<AtomicBool>> for Interrupt {
    fn from(flag: Arc<AtomicBool>) -> Interrupt {
        Interrupt(flag)
    }
}

impl PartialEq for Interrupt {
    fn eq(&self, other: &Interrupt) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Interrupt {}

/// Work that may still be done. One unit is about one addition and comparison of machine words.
#[derive(Clone, Debug)]
pub struct Budget {
    left: u64,
    interrupt: Option<Interrupt>,
    /// Whether it also binds on the small graphs that otherwise get exact answers at any cost.
    pub(crate) strict: bool,
}

/// The most memory, in bytes, that the tables for one quantity may take.
pub(crate) const MAX_TABLE_BYTES: u64 = 512 << 20;

impl Budget {
    pub fn new(work: u64) -> Budget {
        Budget::until(work, None)
    }

    /// A budget that is also spent once `interrupt` is raised.
    pub fn until(work: u64, interrupt: Option<Interrupt>) -> Budget {
        Budget {
            left: work,
            interrupt,
            strict: false,
        }
    }

    /// A fresh budget that the same interrupt ends.
    pub(crate) fn with_work(&self, work: u64) -> Budget {
        Budget {
            left: work,
            ..self.clone()
        }
    }

    #[inline]
    pub(crate) fn left(&self) -> u64 {
        match &self.interrupt {
            Some(interrupt) if interrupt.is_raised() => 0,
            _ => self.left,
        }
    }

    /// Pays for `work` in advance, or declines and pays nothing.
    #[inline]
    #[must_use]
    pub fn afford(&mut self, work: u64) -> bool {
        let affordable = work <= self.left();
        if affordable {
            self.left -= work;
        }
        affordable
    }

    /// Pays for `work` that is done either way.
    #[inline]
    pub(crate) fn charge(&mut self, work: u64) {
        self.left = self.left.saturating_sub(work);
    }

    /// Runs `task` on at most `work` of this budget, and pays for what it used.
    pub(crate) fn lend<R>(&mut self, work: u64, task: impl FnOnce(&mut Budget) -> R) -> R {
        let lent = work.min(self.left);
        let mut part = self.with_work(lent);
        let result = task(&mut part);
        self.left -= lent - part.left;
        result
    }
}

/// The product of work factors, which stops at `u64::MAX`.
pub(crate) fn work<const N: usize>(factors: [u64; N]) -> u64 {
    factors.into_iter().fold(1, u64::saturating_mul)
}
