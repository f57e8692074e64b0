//! [`super::elementary`] in single precision, for one number. Results are good to about 3e-7.
//!
//! The engine itself calls the same functions on whole vectors.

use super::simd::*;
use super::singles::{Exp2, Log2, TwoThirdsPower};

dispatched!(
    /// log2 of a positive, normal `x`. Zero and subnormal numbers give about −127.
    pub fn log2<S: Simd>(simd: S, x: f32) -> f32 {
        Log2::new().of(Singles::splat(simd, x))[0]
    }
);

dispatched!(
    /// 2^x for |x| ≤ 125.
    pub fn exp2<S: Simd>(simd: S, x: f32) -> f32 {
        Exp2::new().of(Singles::splat(simd, x))[0]
    }
);

dispatched!(
    /// x^(−1/3) to about 1e-4, for a normal x > 0.
    pub fn rough_inverse_cube_root<S: Simd>(simd: S, x: f32) -> f32 {
        TwoThirdsPower::new().begin(Singles::splat(simd, x))[0]
    }
);

dispatched!(
    /// x^(2/3), from y, a [`rough_inverse_cube_root`].
    pub fn two_thirds_power<S: Simd>(simd: S, x: f32, y: f32) -> f32 {
        TwoThirdsPower::new().finish([Singles::splat(simd, x), Singles::splat(simd, y)])[0]
    }
);

/// Rounds four numbers to single precision.
#[inline]
pub fn narrow(values: [f64; 4]) -> [f32; 4] {
    values.map(|value| value as f32)
}

/// Four numbers in double precision.
#[inline]
pub fn widen(values: [f32; 4]) -> [f64; 4] {
    values.map(f64::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_agrees_with_double_precision_over_its_whole_range() {
        for step in -100_000..=100_000 {
            let x = step as f32 * 0.001_249_1;
            let exact = libm::exp2(x.into());
            assert!((f64::from(exp2(x)) / exact - 1.0).abs() < 4e-7, "exp2({x})");
            assert!((log2(exact as f32) - x).abs() < 3e-7 * x.abs().max(1.0), "log2({exact})");
            let power = two_thirds_power(exact as f32, rough_inverse_cube_root(exact as f32));
            assert!((f64::from(power) / exact.powf(2.0 / 3.0) - 1.0).abs() < 4e-7, "{exact}^(2/3)");
        }
    }
}
