//! Normal numbers by the Box–Muller transform, many blocks at a time.
//!
//! A ziggurat needs fewer operations, but it branches and looks up a table, so it does not
//! vectorise. Single precision doubles the lanes; the tails then reach 6.6 deviations.

use multiversion::multiversion;

use super::xoshiro::{LANES, Xoshiro};
use crate::math::in_turn;
use crate::math::single::log2;

/// Words in and normal numbers out, per transform.
pub const BLOCK: usize = 2 * LANES;

/// A stream of normal numbers. How it is cut into calls changes none of them.
#[derive(Default)]
pub struct Normal {
    /// Until first use, as noise that is switched off should cost nothing.
    seed: Option<u64>,
    generator: Xoshiro,
    draws: Vec<f32>,
    used: usize,
}

impl Normal {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed: Some(seed), ..Self::default() }
    }

    /// Becomes another stream, keeping its working space.
    pub(crate) fn restart(&mut self, seed: u64) {
        (self.seed, self.used) = (Some(seed), self.draws.len());
    }

    /// Adds N(0, std²) to each value.
    pub fn add(&mut self, values: &mut [f64], std: f64) {
        if std > 0.0 {
            add_scaled(values, self.take(values.len()), std);
        }
    }

    /// Sets each value to a draw from N(0, std²).
    pub fn fill(&mut self, values: &mut [f64], std: f64) {
        if std > 0.0 { set_scaled(values, self.take(values.len()), std) } else { values.fill(0.0) }
    }

    /// The next `count` draws from N(0, 1).
    pub(crate) fn take(&mut self, count: usize) -> &[f32] {
        let left = self.draws.len() - self.used;
        if count > left {
            self.draws.copy_within(self.used.., 0);
            self.draws.resize(left + (count - left).next_multiple_of(BLOCK), 0.0);
            self.used = 0;
            let blocks = self.draws[left..].as_chunks_mut().0;
            draw_words(self.seed.take(), &mut self.generator, bytemuck::cast_slice_mut(blocks));
            box_muller(blocks);
        }
        self.used += count;
        &self.draws[self.used - count..self.used]
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
fn draw_words(seed: Option<u64>, generator: &mut Xoshiro, blocks: &mut [[u32; BLOCK]]) {
    if let Some(seed) = seed {
        *generator = Xoshiro::new(seed);
    }
    for words in blocks {
        generator.fill(words);
    }
}

#[multiversion(targets = "simd")]
fn add_scaled(values: &mut [f64], draws: &[f32], std: f64) {
    for (value, &draw) in values.iter_mut().zip(draws) {
        *value += std * f64::from(draw);
    }
}

/// Sets each value to `std` times its draw.
#[multiversion(targets = "simd")]
pub fn set_scaled(values: &mut [f64], draws: &[f32], std: f64) {
    for (value, &draw) in values.iter_mut().zip(draws) {
        *value = std * f64::from(draw);
    }
}

/// Turns uniform bits into standard normal numbers. Each block's first half gives the radii, and
/// its second half the angles. Three short loops keep the processor busier than one long one.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
pub fn box_muller(blocks: &mut [[f32; BLOCK]]) {
    const HALF_RANGE: f32 = 2_147_483_648.0;
    for block in in_turn(&mut *blocks) {
        for radius in &mut block[..LANES] {
            let uniform = ((radius.to_bits() >> 1 | 1) as i32 as f32) / HALF_RANGE;
            *radius = log2(uniform);
        }
    }
    for block in in_turn(&mut *blocks) {
        for lane in 0..LANES {
            // The word's top bit picks a half of the circle, and the rest an angle on it.
            let word = block[LANES + lane].to_bits();
            let diameter = (block[lane] * (-8.0 * std::f32::consts::LN_2)).sqrt();
            block[lane] = f32::from_bits(diameter.to_bits() ^ (word & 1 << 31));
            block[LANES + lane] = sine_of_eighth_turns((word << 1) as i32 as f32 / HALF_RANGE);
        }
    }
    for block in in_turn(blocks) {
        for lane in 0..LANES {
            // Both coordinates follow from the sine of half the angle.
            let (diameter, sine) = (block[lane], block[LANES + lane]);
            block[lane] = (diameter * sine) * (1.0 - sine * sine).sqrt();
            block[LANES + lane] = diameter * (0.5 - sine * sine);
        }
    }
}

/// sin(x·π/4) for |x| ≤ 1, to about 1e-6.
#[inline(always)]
fn sine_of_eighth_turns(x: f32) -> f32 {
    let z = x * x;
    x * (0.785_397_05 + z * (-0.080_725_19 + z * 0.002_436_056))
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
            let mut blocks = [[f32::from_bits(word); BLOCK]];
            box_muller(&mut blocks);
            assert!(blocks[0].iter().all(|draw| draw.abs() < 6.7));
        }
    }
}
