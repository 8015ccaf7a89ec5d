//! The dense product beside the `tropical-gemm` crate and the peak of the processor.

use rand::RngExt;

use crate::measure::{fastest, ratio, table};
use crate::{Setup, graphs, peak};

/// The seconds of `tropical-gemm` on one element type, after checking its answer.
#[cfg(feature = "peers")]
macro_rules! peer {
    ($type:ty, $factors:expr, $size:expr, $expected:expr) => {{
        use tropical_gemm::{TropicalMaxPlus, tropical_matmul};
        let [left, right] = $factors.each_ref().map(|matrix| {
            matrix
                .iter()
                .map(|&entry| entry as $type)
                .collect::<Vec<_>>()
        });
        let product =
            || tropical_matmul::<TropicalMaxPlus<$type>>(&left, $size, $size, &right, $size);
        assert!(
            product()
                .iter()
                .zip($expected)
                .all(|(theirs, &ours)| theirs.0 == ours as $type),
            "the products differ"
        );
        fastest(product)
    }};
}

#[cfg(not(feature = "peers"))]
macro_rules! peer {
    ($type:ty, $factors:expr, $size:expr, $expected:expr) => {{
        let _ = $expected;
        f64::NAN
    }};
}

pub fn run(_: &Setup) {
    let columns = [
        "n",
        "width",
        "mpx",
        "tropical-gemm, integers",
        "floats",
        "times its best",
        "peak of one core",
        "share of peak per core",
    ];
    table(
        "The dense product, in 10^9 add-and-max a second on all cores",
        &columns,
    );
    let (peaks, mut random) = (peak::add_and_max(), graphs::generator());
    for size in [256, 512, 1024] {
        // Small enough that f32 adds them exactly.
        let mut matrix = || {
            (0..size * size)
                .map(|_| random.random_range(-1_000_000..1_000_000))
                .collect::<Vec<i32>>()
        };
        let narrow = [matrix(), matrix()];
        let wide = narrow.each_ref().map(|matrix| {
            matrix
                .iter()
                .map(|&entry| i64::from(entry))
                .collect::<Vec<_>>()
        });
        let product = || mpx::internals::product_i32(&narrow[0], &narrow[1], size);
        let times = [
            fastest(product),
            peer!(i32, narrow, size, &product()),
            peer!(f32, narrow, size, &product()),
        ];
        row(size, "i32", times, peaks[0]);
        let product = || mpx::internals::product_i64(&wide[0], &wide[1], size);
        let times = [
            fastest(product),
            peer!(i64, wide, size, &product()),
            peer!(f64, wide, size, &product()),
        ];
        row(size, "i64", times, peaks[1]);
    }
}

fn row(size: usize, width: &str, seconds: [f64; 3], peak: Option<f64>) {
    let [ours, integers, floats] = seconds.map(|seconds| size.pow(3) as f64 / seconds / 1e9);
    let gain = ours / integers.max(floats);
    let against_peak = peak.map_or("not measured | ".to_owned(), |peak| {
        let share = ours * 1e9 / peak / rayon::current_num_threads() as f64;
        format!("{:.0} | {}", peak / 1e9, ratio(share, share >= 0.5))
    });
    println!(
        "| {size} | {width} | {ours:.0} | {integers:.1} | {floats:.1} | {} | {against_peak} |",
        ratio(gain, gain >= 2.0)
    );
}
