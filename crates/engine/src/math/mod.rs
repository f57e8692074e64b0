//! Arithmetic that gives the same bits on every processor and in WebAssembly.
//!
//! Three rules keep it so: no fused multiply-add, sums in a fixed order whatever the width of the
//! vector registers, and no call to the platform's `ln`, `exp` or `powf`.

pub mod elementary;
mod matrix;
pub mod single;
pub mod vector;

pub use matrix::Matrix;
pub(crate) use matrix::{USUAL_WIDTH, for_width};

/// Powers below this read as this, so that an exact estimate has a finite level.
const FLOOR_DB: f64 = -400.0;

/// For a loop whose body fills the vector lanes. Left alone, the compiler may vectorise across its
/// turns instead, which is several times slower.
#[inline(always)]
pub(crate) fn in_turn<I: IntoIterator>(items: I) -> impl Iterator<Item = I::Item> {
    items.into_iter().inspect(|_| std::hint::black_box(()))
}

/// 10·log10 of a power.
pub fn decibels(power: f64) -> f64 {
    (10.0 * libm::log10(power)).max(FLOOR_DB)
}
