//! Effort counted in work instead of time, so that a run repeats exactly.

/// Work that may still be done. One unit is about one addition and comparison of machine words.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    left: u64,
}

/// The most memory, in bytes, that the tables for one quantity may take.
pub(crate) const MAX_TABLE_BYTES: u64 = 512 << 20;

impl Budget {
    pub(crate) fn new(work: u64) -> Budget {
        Budget { left: work }
    }

    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    /// Pays for `work` in advance, or declines and pays nothing.
    #[inline]
    #[must_use]
    pub(crate) fn afford(&mut self, work: u64) -> bool {
        let affordable = work <= self.left;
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
        let mut part = Budget::new(lent);
        let result = task(&mut part);
        self.left -= lent - part.left;
        result
    }
}

/// The product of work factors, which stops at `u64::MAX`.
pub(crate) fn work<const N: usize>(factors: [u64; N]) -> u64 {
    factors.into_iter().fold(1, u64::saturating_mul)
}
