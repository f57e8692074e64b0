//! Base-2 logarithm and power of one number, good to about 1e-11.
//!
//! The engine itself calls the same functions on whole vectors.

use super::doubles;
use super::simd::{Simd, SimdBase, dispatched, f64x4};

dispatched!(
    /// log2 of a positive, normal `x`.
    pub fn log2<S: Simd>(simd: S, x: f64) -> f64 {
        doubles::log2(f64x4::splat(simd, x))[0]
    }
);

dispatched!(
    /// 2^x for |x| ≤ 1000.
    pub fn exp2<S: Simd>(simd: S, x: f64) -> f64 {
        doubles::exp2(f64x4::splat(simd, x))[0]
    }
);

/// `x`, or `floor` if that is more or `x` is NaN. One instruction, unlike `f64::max`.
#[inline(always)]
pub fn at_least<T: PartialOrd>(x: T, floor: T) -> T {
    if floor < x { x } else { floor }
}

/// `x`, or `ceiling` if that is less or `x` is NaN.
#[inline(always)]
pub fn at_most<T: PartialOrd>(x: T, ceiling: T) -> T {
    if x < ceiling { x } else { ceiling }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_functions_agree_with_libm_over_their_whole_range() {
        for step in -100_000..=100_000 {
            let x = f64::from(step) * 0.009_999_1;
            let exact = libm::exp2(x);
            assert!((exp2(x) / exact - 1.0).abs() < 1e-11, "exp2({x})");
            assert!((log2(exact) - x).abs() < 1e-11, "log2({exact})");
        }
    }
}
