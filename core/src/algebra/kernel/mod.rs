//! Kernels for max-plus products. The widest vector instructions that the processor has are found
//! at run time, so one binary runs on every machine.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx;
mod blocked;
mod portable;
mod rows;

pub(crate) use blocked::blocked_product;
pub(crate) use portable::portable_product;
pub(crate) use rows::sparse_product;

/// The product of a `rows × inner` and an `inner × columns` matrix.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub rows: usize,
    pub inner: usize,
    pub columns: usize,
}

/// Runs `work` with the widest vector instructions enabled, for loops that the compiler can
/// vectorise by itself. `work` must be inlined for that, so mark it `#[inline(always)]`.
#[inline]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    return avx::vectorised(work);
    #[cfg(not(target_arch = "x86_64"))]
    work()
}
