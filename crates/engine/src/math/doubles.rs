//! Base-2 logarithm and power of every lane of a vector, in double precision.
//!
//! The polynomials interpolate at Chebyshev nodes. Both functions are good to about 1e-11.

use super::rows::entrywise;
use super::simd::*;

/// Adding this rounds a small number to an integer and leaves it in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const MANTISSA_BITS: u32 = 52;
const SQRT_HALF_BITS: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();

/// log2(f) / s in powers of s², where s = (f − 1) / (f + 1).
const LOG2: [f64; 5] = [
    2.885390081789987,
    0.9617966734514596,
    0.5770835660252954,
    0.4116737650330948,
    0.3407120621940142,
];

/// 2^x for |x| ≤ 1/2.
const EXP2: [f64; 9] = [
    1.0,
    0.6931471805459336,
    0.24022650695813455,
    0.055504109412056885,
    0.009618129159336202,
    0.0013333450568218629,
    0.00015403455887483378,
    1.5310079342253695e-5,
    1.3255218539425654e-6,
];

/// log2 of a positive, normal `x`.
#[inline(always)]
pub fn log2<S: Simd>(x: f64x4<S>) -> f64x4<S> {
    // Split x into 2^exponent times a fraction in [√½, √2).
    let shifted = x.to_bits() + (1f64.to_bits() - SQRT_HALF_BITS);
    let exponent =
        f64x4::from_bits(ROUNDER.to_bits() | (shifted >> MANTISSA_BITS)) - (ROUNDER + 1023.0);
    let fraction = f64x4::from_bits((shifted & ((1 << MANTISSA_BITS) - 1)) + SQRT_HALF_BITS);
    let s = (fraction - 1.0) / (fraction + 1.0);
    let z = s * s;
    let z2 = z * z;
    let [c0, c1, c2, c3, c4] = LOG2;
    exponent + s * ((c0 + c1 * z) + z2 * ((c2 + c3 * z) + z2 * c4))
}

/// 2^x for |x| ≤ 1000.
#[inline(always)]
pub fn exp2<S: Simd>(x: f64x4<S>) -> f64x4<S> {
    let rounded = x + ROUNDER;
    let r = x - (rounded - ROUNDER);
    let r2 = r * r;
    let r4 = r2 * r2;
    let [c0, c1, c2, c3, c4, c5, c6, c7, c8] = EXP2;
    let low = (c0 + c1 * r) + r2 * (c2 + c3 * r);
    let high = (c4 + c5 * r) + r2 * (c6 + c7 * r);
    let power = low + r4 * (high + r4 * c8);
    f64x4::from_bits(power.to_bits() + (rounded.to_bits() << MANTISSA_BITS))
}

/// Replaces each value by its [`log2`].
#[inline(never)]
pub fn logarithms(values: &mut [f64]) {
    entrywise!(values, (), |x| log2(x));
}

/// Replaces each value by its [`exp2`].
#[inline(never)]
pub fn powers(values: &mut [f64]) {
    entrywise!(values, (), |x| exp2(x));
}
