//! Normal numbers by the Box–Muller transform, many blocks at a time.
//!
//! A ziggurat needs fewer operations, but it branches and looks up a table, so it does not
//! vectorise. Single precision doubles the lanes; the tails then reach 6.6 deviations.

use super::xoshiro::{GENERATORS, Xoshiro};
use crate::math::simd::*;
use crate::math::singles::Log2;
use crate::math::{Aligned, entrywise};

/// Words in and normal numbers out, per transform.
pub const BLOCK: usize = 2 * GENERATORS;

/// Small requests are met from a supply of up to this many draws, which keeps the lanes busy.
const MOST_AHEAD: usize = 16 * BLOCK;

/// A stream of normal numbers. How it is cut into calls changes none of them.
#[derive(Default)]
pub struct Normal {
    /// Until first use, as noise that is switched off should cost nothing.
    seed: Option<u64>,
    generator: Xoshiro,
    draws: Aligned<f32>,
    /// The draws that are not yet used.
    left: std::ops::Range<usize>,
    taken: usize,
    /// How many were taken before the last restart, and so most likely will be again.
    expected: usize,
}

impl Normal {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed: Some(seed), ..Self::default() }
    }

    /// Becomes another stream, keeping its working space.
    pub(crate) fn restart(&mut self, seed: u64) {
        (self.seed, self.left) = (Some(seed), 0..0);
        self.expected = std::mem::take(&mut self.taken);
    }

    /// Adds N(0, std²) to each value.
    pub fn add(&mut self, values: &mut [f64], std: f64) {
        if std > 0.0 {
            let draws = self.take(values.len());
            entrywise!(values, (draws), |value, draw| value + std * draw);
        }
    }

    /// Sets each value to a draw from N(0, std²).
    pub fn fill(&mut self, values: &mut [f64], std: f64) {
        if std > 0.0 { set_scaled(values, self.take(values.len()), std) } else { values.fill(0.0) }
    }

    /// The next `count` draws from N(0, 1).
    #[inline]
    pub(crate) fn take(&mut self, count: usize) -> &[f32] {
        if count > self.left.len() {
            self.draw(count.max(self.expected.saturating_sub(self.taken).min(MOST_AHEAD)));
        }
        self.taken = self.taken.saturating_add(count);
        self.left.start += count;
        &self.draws.all()[self.left.start - count..self.left.start]
    }

    /// Tops up the draws that are left to `count` or more.
    #[inline(never)]
    fn draw(&mut self, count: usize) {
        let kept = self.left.len();
        let start = kept.next_multiple_of(BLOCK);
        let end = start + (count - kept).next_multiple_of(BLOCK);
        // Enough for any later top-up to this count, or for drawing ahead.
        self.draws.reserve(count.max(MOST_AHEAD) + 2 * BLOCK);
        let draws = self.draws.all_mut();
        if kept > 0 {
            draws.copy_within(self.left.clone(), start - kept);
        }
        if let Some(seed) = self.seed.take() {
            self.generator.seed(seed);
        }
        let blocks = draws[start..end].as_chunks_mut().0;
        self.generator.fill(bytemuck::cast_slice_mut(blocks));
        box_muller(blocks);
        self.left = start - kept..end;
    }
}

/// Sets each value to `std` times its draw.
#[inline(never)]
pub fn set_scaled(values: &mut [f64], draws: &[f32], std: f64) {
    let count = values.len().min(draws.len());
    entrywise!(&mut values[..count], (draws), |_, draw| std * draw);
}

/// Vectors in half a block.
const HALF: usize = GENERATORS / LANES;
const SIGN: u32 = 1 << 31;
/// sin(x·π/4) / x for |x| ≤ 1, in powers of x², to about 1e-6.
const SINE: [f32; 3] = [0.785_397_05, -0.080_725_19, 0.002_436_056];

dispatched!(
    /// Turns uniform bits into standard normal numbers. Each block's first half gives the radii,
    /// and its second half the angles.
    pub fn box_muller<S: Simd>(simd: S, blocks: &mut [[f32; BLOCK]]) {
        // Short loops keep the processor busier than one long one.
        let (log2, odd) = (Log2::in_units_of_two_to_the(31), hoisted(1));
        for block in &mut *blocks {
            for radius in &mut block.as_chunks_mut().0[..HALF] {
                let word = Singles::load_array_ref(simd, radius).to_bits();
                log2.of(signed(word >> 1 | odd)).store_array(radius);
            }
        }
        let (sign, [s0, s1, s2]) = hoisted((SIGN, SINE));
        let [to_square, to_unit] = hoisted([-8.0 * std::f32::consts::LN_2, 1.0 / SIGN as f32]);
        for block in &mut *blocks {
            let vectors = block.as_chunks_mut().0;
            for radius in 0..HALF {
                // The word's top bit picks a half of the circle, and the rest an angle on it.
                let word = Singles::load_array(simd, vectors[HALF + radius]).to_bits();
                let log = Singles::load_array(simd, vectors[radius]);
                let diameter = (log * to_square).sqrt();
                vectors[radius] = *Singles::from_bits(diameter.to_bits() ^ (word & sign));
                let x = signed(word << 1) * to_unit;
                vectors[HALF + radius] = *(x * (s0 + (x * x) * (s1 + (x * x) * s2)));
            }
        }
        let [one, half] = hoisted([1.0, 0.5]);
        for block in blocks {
            let vectors = block.as_chunks_mut().0;
            for first in 0..HALF {
                // Both coordinates follow from the sine of half the angle.
                let diameter = Singles::load_array(simd, vectors[first]);
                let sine = Singles::load_array(simd, vectors[HALF + first]);
                vectors[first] = *((diameter * sine) * (one - sine * sine).sqrt());
                vectors[HALF + first] = *(diameter * (half - sine * sine));
            }
        }
    }
);

/// The word as a signed integer.
#[inline(always)]
fn signed<S: Simd>(word: Words<S>) -> Singles<S> {
    word.cast_signed().to_float()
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
