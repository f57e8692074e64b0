//! Logarithms and powers of every lane of a vector, in single precision: good to about 3e-7.
//!
//! Each comes in two halves. A processor overlaps more turns of two short loops than of one long
//! one. Make the function before the loop, so that its constants stay in registers.

use super::simd::*;

const MANTISSA_BITS: u32 = 23;
const SQRT_HALF_BITS: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();

/// log2 of a positive, normal number. Zero and subnormal numbers give about −127.
pub struct Log2 {
    bits: [u32; 3],
    /// 1, then log2(f) / s in powers of s².
    numbers: [f32; 4],
}

impl Log2 {
    #[inline(always)]
    pub fn new() -> Self {
        Self::in_units_of_two_to_the(0)
    }

    #[inline(always)]
    pub fn in_units_of_two_to_the(power: u32) -> Self {
        let origin = SQRT_HALF_BITS + (power << MANTISSA_BITS);
        hoisted(Self {
            bits: [origin, (1 << MANTISSA_BITS) - 1, SQRT_HALF_BITS],
            numbers: [1.0, 2.885_390_5, 0.961_588_9, 0.595_759_63],
        })
    }

    #[inline(always)]
    pub fn of<S: Simd>(&self, x: Singles<S>) -> Singles<S> {
        self.finish(self.begin(x))
    }

    /// Splits x into 2^exponent times a fraction f in [√½, √2). Gives the exponent, and
    /// s = (f − 1) / (f + 1).
    #[inline(always)]
    pub fn begin<S: Simd>(&self, x: Singles<S>) -> [Singles<S>; 2] {
        let ([origin, mantissa, sqrt_half], [one, ..]) = (self.bits, self.numbers);
        let shifted = x.to_bits() - origin;
        let exponent = (shifted.cast_signed() >> MANTISSA_BITS).to_float();
        let fraction = Singles::from_bits((shifted & mantissa) + sqrt_half);
        [exponent, (fraction - one) / (fraction + one)]
    }

    #[inline(always)]
    pub fn finish<S: Simd>(&self, [exponent, s]: [Singles<S>; 2]) -> Singles<S> {
        let ([_, c0, c1, c2], z) = (self.numbers, s * s);
        exponent + s * (c0 + z * (c1 + z * c2))
    }
}

/// 2^x for |x| ≤ 125.
pub struct Exp2 {
    /// Adding this rounds a small number to an integer and leaves it in the low bits.
    rounder: f32,
    /// 2^r for |r| ≤ 1/2.
    series: [f32; 6],
}

impl Exp2 {
    #[inline(always)]
    pub fn new() -> Self {
        let ln_2 = std::f32::consts::LN_2;
        let series = [1.0, ln_2, 0.240_223_5, 0.055_503_81, 0.009_666_368, 0.001_338_130_2];
        hoisted(Self { rounder: 12_582_912.0, series })
    }

    #[inline(always)]
    pub fn of<S: Simd>(&self, x: Singles<S>) -> Singles<S> {
        self.finish([x, self.begin(x)])
    }

    /// r, which is x less the nearest integer.
    #[inline(always)]
    pub fn begin<S: Simd>(&self, x: Singles<S>) -> Singles<S> {
        x - ((x + self.rounder) - self.rounder)
    }

    #[inline(always)]
    pub fn finish<S: Simd>(&self, [x, r]: [Singles<S>; 2]) -> Singles<S> {
        let ([c0, c1, c2, c3, c4, c5], r2) = (self.series, r * r);
        let power = (c0 + r * c1) + r2 * ((c2 + r * c3) + r2 * (c4 + r * c5));
        Singles::from_bits(power.to_bits() + ((x + self.rounder).to_bits() << MANTISSA_BITS))
    }
}

/// x^(2/3) for a normal x > 0.
pub struct TwoThirdsPower {
    /// These divide the exponent by minus three, for a first guess.
    bits: [u32; 2],
    correction: [f32; 3],
    thirds: [f32; 2],
}

impl TwoThirdsPower {
    #[inline(always)]
    pub fn new() -> Self {
        hoisted(Self {
            bits: [0x54a2_0000, (1 << 16) / 3],
            correction: [1.555_954, -0.777_125, 0.221_177],
            thirds: [1.0 / 3.0, 4.0 / 3.0],
        })
    }

    /// y, which is x^(−1/3) to about 1e-4.
    #[inline(always)]
    pub fn begin<S: Simd>(&self, x: Singles<S>) -> Singles<S> {
        let ([origin, third], [c0, c1, c2]) = (self.bits, self.correction);
        let guess = Singles::from_bits(origin - (x.to_bits() >> 16) * third);
        let ratio = (x * guess) * (guess * guess);
        guess * (c0 + ratio * (c1 + ratio * c2))
    }

    /// One step of Newton's method.
    #[inline(always)]
    pub fn finish<S: Simd>(&self, [x, y]: [Singles<S>; 2]) -> Singles<S> {
        let ([third, four_thirds], z) = (self.thirds, x * y);
        z * (four_thirds - (z * y) * (y * third))
    }
}
