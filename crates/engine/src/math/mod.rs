//! Arithmetic that gives the same bits on every processor and in WebAssembly.
//!
//! Three rules keep it so: no fused multiply-add, sums in a fixed order whatever the width of the
//! vector registers, and no call to the platform's `ln`, `exp` or `powf`.

mod aligned;
pub(crate) mod by_row;
pub(crate) mod doubles;
pub mod elementary;
mod matrix;
pub(crate) mod rows;
pub(crate) mod simd;
pub mod single;
pub(crate) mod singles;
pub mod vector;

pub(crate) use aligned::Aligned;
pub use matrix::Matrix;
pub(crate) use matrix::{Rows, span};
pub(crate) use rows::entrywise;

/// Powers below this read as this, so that an exact estimate has a finite level.
const FLOOR_DB: f64 = -400.0;

/// 10·log10 of a power.
pub fn decibels(power: f64) -> f64 {
    (10.0 * libm::log10(power)).max(FLOOR_DB)
}
