//! Normal numbers by the Box–Muller transform, a block at a time.
//!
//! A ziggurat needs fewer operations, but it branches and looks up a table, so it does not
//! vectorise. Single precision doubles the lanes; the tails then reach 6.6 deviations.

use multiversion::multiversion;

use super::xoshiro::{LANES, Xoshiro};

/// Words in and normal numbers out, per transform.
pub const BLOCK: usize = 2 * LANES;

/// A stream of normal numbers. How it is cut into calls changes none of them.
pub struct Normal {
    seed: u64,
    /// Seeded on first use, as noise that is switched off should cost nothing.
    generator: Option<Xoshiro>,
    spare: [f32; BLOCK],
    spares_used: usize,
}

impl Normal {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, generator: None, spare: [0.0; BLOCK], spares_used: BLOCK }
    }

    /// Adds N(0, std²) to each value.
    pub fn add(&mut self, values: &mut [f64], std: f64) {
        if std > 0.0 {
            add_noise(self, values, std);
        }
    }

    /// Sets each value to a draw from N(0, std²).
    pub fn fill(&mut self, values: &mut [f64], std: f64) {
        values.fill(0.0);
        self.add(values, std);
    }
}

#[multiversion(targets = "simd")]
fn add_noise(normal: &mut Normal, values: &mut [f64], std: f64) {
    let spare = &normal.spare[normal.spares_used..];
    let (head, rest) = values.split_at_mut(spare.len().min(values.len()));
    add_scaled(head, spare, std);
    normal.spares_used += head.len();

    let mut generator = match normal.generator {
        Some(generator) => generator,
        None => Xoshiro::new(normal.seed),
    };
    let mut words = [0; BLOCK];
    let (blocks, tail) = rest.as_chunks_mut::<BLOCK>();
    for block in blocks {
        generator.fill(&mut words);
        add_scaled(block, &box_muller(&words), std);
    }
    if !tail.is_empty() {
        generator.fill(&mut words);
        normal.spare = box_muller(&words);
        add_scaled(tail, &normal.spare, std);
        normal.spares_used = tail.len();
    }
    normal.generator = Some(generator);
}

#[inline(always)]
fn add_scaled(values: &mut [f64], draws: &[f32], std: f64) {
    for (value, &draw) in values.iter_mut().zip(draws) {
        *value += std * f64::from(draw);
    }
}

/// Turns uniform words into standard normal numbers.
#[inline(always)]
pub fn box_muller(words: &[u32; BLOCK]) -> [f32; BLOCK] {
    const HALF_RANGE: f32 = 2_147_483_648.0;
    let mut draws = [0.0; BLOCK];
    for lane in 0..LANES {
        let uniform = ((words[lane] >> 1) as i32 as f32 + 0.5) / HALF_RANGE;
        let radius = minus_two_ln(uniform).sqrt();
        // The word picks an angle on the right half of the circle; its last bit picks the half.
        let word = words[LANES + lane];
        let (sine, cosine) = sin_cos_quarter_turns(word as i32 as f32 / HALF_RANGE);
        draws[lane] = radius * sine;
        draws[LANES + lane] = f32::from_bits((radius * cosine).to_bits() ^ (word << 31));
    }
    draws
}

/// −2 ln x for x in (0, 1], by the method of [`crate::math::elementary::log2`].
#[inline(always)]
fn minus_two_ln(x: f32) -> f32 {
    const SQRT_HALF_BITS: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits().wrapping_sub(SQRT_HALF_BITS);
    let exponent = (shifted as i32 >> 23) as f32;
    let fraction = f32::from_bits((shifted & 0x7f_ffff) + SQRT_HALF_BITS);
    let s = (fraction - 1.0) / (fraction + 1.0);
    let z = s * s;
    exponent * (-2.0 * std::f32::consts::LN_2)
        - s * (4.000_000_5 + z * (1.333_045_4 + z * 0.825_898_2))
}

/// The sine and cosine of x·π/2, for |x| ≤ 1.
#[inline(always)]
fn sin_cos_quarter_turns(x: f32) -> (f32, f32) {
    let z = x * x;
    let sine = std::f32::consts::FRAC_PI_2
        + z * (-0.645_963_8 + z * (0.079_689_92 + z * (-0.004_674_144 + z * 0.000_151_671_7)));
    let cosine = 0.999_999_94
        + z * (-1.233_698_2 + z * (0.253_650_67 + z * (-0.020_810_515 + z * 0.000_858_134_5)));
    (x * sine, cosine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cutting_the_stream_into_calls_changes_no_number() {
        let mut whole = [0.0; 200];
        Normal::new(3).fill(&mut whole, 2.0);
        let mut pieces = [0.0; 200];
        let mut normal = Normal::new(3);
        pieces.chunks_mut(23).for_each(|piece| normal.fill(piece, 2.0));
        assert_eq!(whole, pieces);
    }

    #[test]
    fn extreme_words_give_finite_numbers() {
        for word in [0, 1, u32::MAX, 1 << 31] {
            assert!(box_muller(&[word; BLOCK]).iter().all(|draw| draw.abs() < 6.7));
        }
    }
}
