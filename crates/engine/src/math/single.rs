//! [`super::elementary`] in single precision, which fills a vector register with twice the lanes
//! and needs shorter polynomials. Results are good to about 3e-7.

const ROUNDER: f32 = 12_582_912.0;
const MANTISSA_BITS: u32 = 23;
const SQRT_HALF_BITS: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();

/// log2 of a positive, normal `x`. Zero and subnormal numbers give about −127.
#[inline(always)]
pub fn log2(x: f32) -> f32 {
    let shifted = x.to_bits().wrapping_sub(SQRT_HALF_BITS);
    let exponent = (shifted as i32 >> MANTISSA_BITS) as f32;
    let fraction = f32::from_bits((shifted & ((1 << MANTISSA_BITS) - 1)) + SQRT_HALF_BITS);
    let s = (fraction - 1.0) / (fraction + 1.0);
    let z = s * s;
    exponent + s * (2.885_390_5 + z * (0.961_588_9 + z * 0.595_759_63))
}

/// 2^x for |x| ≤ 125.
#[inline(always)]
pub fn exp2(x: f32) -> f32 {
    let rounded = x + ROUNDER;
    let r = x - (rounded - ROUNDER);
    let r2 = r * r;
    let high = (0.240_223_5 + r * 0.055_503_81) + r2 * (0.009_666_368 + r * 0.001_338_130_2);
    let power = (1.0 + r * std::f32::consts::LN_2) + r2 * high;
    f32::from_bits(power.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
}

/// x^(−1/3) to about 1e-4, for a normal x > 0. The first guess divides the exponent by three.
#[inline(always)]
pub fn rough_inverse_cube_root(x: f32) -> f32 {
    let y = f32::from_bits(0x54a2_0000_u32.wrapping_sub((x.to_bits() >> 16) * ((1 << 16) / 3)));
    let ratio = (x * y) * (y * y);
    y * (1.555_954 + ratio * (-0.777_125 + ratio * 0.221_177))
}

/// x^(2/3), by one step of Newton's method from y, a [`rough_inverse_cube_root`].
#[inline(always)]
pub fn two_thirds_power(x: f32, y: f32) -> f32 {
    let z = x * y;
    z * (4.0 / 3.0 - (z * y) * (y * (1.0 / 3.0)))
}

pub use conversions::{narrow, widen};

#[cfg(not(target_feature = "simd128"))]
mod conversions {
    /// Rounds four numbers to single precision.
    #[inline(always)]
    pub fn narrow(values: [f64; 4]) -> [f32; 4] {
        values.map(|value| value as f32)
    }

    /// Four numbers in double precision.
    #[inline(always)]
    pub fn widen(values: [f32; 4]) -> [f64; 4] {
        values.map(f64::from)
    }
}

/// For WebAssembly, the compiler would convert one number at a time.
#[cfg(target_feature = "simd128")]
mod conversions {
    use std::arch::wasm32::{
        f32x4_demote_f64x2_zero, f64x2_promote_low_f32x4, i64x2_shuffle, v128,
    };

    use bytemuck::cast;

    /// Rounds four numbers to single precision.
    #[inline(always)]
    pub fn narrow(values: [f64; 4]) -> [f32; 4] {
        let [low, high]: [v128; 2] = cast(values);
        // Without the barrier, it sees through the shuffle and does so all the same.
        let [low, high] =
            std::hint::black_box([f32x4_demote_f64x2_zero(low), f32x4_demote_f64x2_zero(high)]);
        cast(i64x2_shuffle::<0, 2>(low, high))
    }

    /// Four numbers in double precision.
    #[inline(always)]
    pub fn widen(values: [f32; 4]) -> [f64; 4] {
        let low: v128 = cast(values);
        let high = i64x2_shuffle::<1, 1>(low, low);
        cast([f64x2_promote_low_f32x4(low), f64x2_promote_low_f32x4(high)])
    }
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
