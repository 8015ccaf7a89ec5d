//! Register kernels for AVX-512 and AVX2. All `unsafe` of the crate is here: calls of functions that
//! need a processor feature, each behind a check for it, and casts between integers and vectors.

use std::arch::x86_64::*;

use super::blocked::{Lane, TILE_ROWS, Tiler};

#[inline]
pub(super) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[target_feature(enable = "avx512f")]
    fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    #[target_feature(enable = "avx2")]
    fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    if is_x86_feature_detected!("avx512f") {
        // SAFETY: the processor has the feature.
        unsafe { with_avx512(work) }
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the feature.
        unsafe { with_avx2(work) }
    } else {
        work()
    }
}

/// The kernel for tiles `$vectors` registers wide, if the processor has `$feature`.
macro_rules! tiler {
    ($feature:tt, $scalar:ty, $vector:ty, $vectors:literal, $splat:ident, $add:ident, $max:ident) => {{
        const LANES: usize = size_of::<$vector>() / size_of::<$scalar>();
        const COLUMNS: usize = LANES * $vectors;

        #[target_feature(enable = $feature)]
        fn multiply(left: &[$scalar], panel: &[$scalar], tile: &mut [$scalar]) {
            let mut best = [[$splat(<$scalar>::MIN); $vectors]; TILE_ROWS];
            for (column, row) in left
                .as_chunks::<TILE_ROWS>()
                .0
                .iter()
                .zip(panel.as_chunks::<COLUMNS>().0)
            {
                // SAFETY: a row is as large as these vectors, and any bits are valid for them.
                let row: [$vector; $vectors] = unsafe { std::mem::transmute(*row) };
                for (best, &factor) in best.iter_mut().zip(column) {
                    let factor = $splat(factor);
                    for (best, &terms) in best.iter_mut().zip(&row) {
                        *best = $max(*best, $add(factor, terms));
                    }
                }
            }
            // SAFETY: both types are plain integers of the same total size.
            let best: [$scalar; TILE_ROWS * COLUMNS] = unsafe { std::mem::transmute(best) };
            tile.copy_from_slice(&best);
        }

        is_x86_feature_detected!($feature).then_some(Tiler {
            columns: COLUMNS,
            // SAFETY: this function is handed out only if the processor has the feature.
            multiply: |left, panel, tile| unsafe { multiply(left, panel, tile) },
        })
    }};
}

impl Lane for i32 {
    fn tilers() -> impl Iterator<Item = Tiler<i32>> {
        let wide = tiler!(
            "avx512f",
            i32,
            __m512i,
            4,
            _mm512_set1_epi32,
            _mm512_add_epi32,
            _mm512_max_epi32
        );
        let narrow = tiler!(
            "avx2",
            i32,
            __m256i,
            2,
            _mm256_set1_epi32,
            _mm256_add_epi32,
            _mm256_max_epi32
        );
        wide.into_iter().chain(narrow)
    }
}

impl Lane for i64 {
    fn tilers() -> impl Iterator<Item = Tiler<i64>> {
        let wide = tiler!(
            "avx512f",
            i64,
            __m512i,
            4,
            _mm512_set1_epi64,
            _mm512_add_epi64,
            _mm512_max_epi64
        );
        let narrow = tiler!(
            "avx2",
            i64,
            __m256i,
            2,
            _mm256_set1_epi64x,
            _mm256_add_epi64,
            max_epi64
        );
        wide.into_iter().chain(narrow)
    }
}

/// AVX2 has no maximum of 64-bit integers.
#[inline]
#[target_feature(enable = "avx2")]
fn max_epi64(a: __m256i, b: __m256i) -> __m256i {
    _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b))
}
