//! How many additions and maxima one core can do when nothing comes from memory.

/// Pairs of an addition and a maximum for each second, on lanes of 32 and of 64 bits, with the
/// widest instructions at hand. `None` on a processor that this file has no loop for.
#[cfg(target_arch = "x86_64")]
pub fn add_and_max() -> [Option<f64>; 2] {
    const ROUNDS: usize = 1 << 20;
    // Thirteen sums and maxima in independent chains, written in assembly so that no compiler
    // can shorten them.
    macro_rules! rate {
        ($add:literal, $max:literal, $register:literal, $lanes:literal) => {{
            let seconds = crate::measure::fastest(|| {
                // SAFETY: the caller has checked the feature, and the loop touches only registers
                // that the C ABI lets it overwrite.
                unsafe {
                    std::arch::asm!(
                        "2:",
                        ".irp chain, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12",
                        concat!($add, " ", $register, "15, ", $register, "14, ", $register, "13"),
                        concat!($max, " ", $register, "\\chain, ", $register, "\\chain, ", $register, "15"),
                        ".endr",
                        "dec rcx",
                        "jnz 2b",
                        "vzeroupper",
                        inout("rcx") ROUNDS => _,
                        clobber_abi("C"),
                    )
                }
            });
            (ROUNDS * 13 * $lanes) as f64 / seconds
        }};
    }
    if is_x86_feature_detected!("avx512f") {
        [
            Some(rate!("vpaddd", "vpmaxsd", "zmm", 16)),
            Some(rate!("vpaddq", "vpmaxsq", "zmm", 8)),
        ]
    } else {
        [
            is_x86_feature_detected!("avx2").then(|| rate!("vpaddd", "vpmaxsd", "ymm", 8)),
            None,
        ]
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub fn add_and_max() -> [Option<f64>; 2] {
    [None, None]
}
