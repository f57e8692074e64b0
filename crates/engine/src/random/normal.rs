//! Normal numbers by the Box–Muller transform, a block at a time.
//!
//! A ziggurat needs fewer operations, but it branches and looks up a table, so it does not
//! vectorise. Single precision doubles the lanes; the tails then reach 6.6 deviations.

use std::ops::Range;

use multiversion::multiversion;

use super::xoshiro::{LANES, Xoshiro};
use crate::math::single::log2;

/// Words in and normal numbers out, per transform.
pub const BLOCK: usize = 2 * LANES;

/// Blocks drawn in one go. Short loops over many blocks keep the processor busier than one long one.
const BATCH: usize = 4;

/// A stream of normal numbers. How it is cut into calls changes none of them.
pub struct Normal {
    seed: u64,
    /// Seeded on first use, as noise that is switched off should cost nothing.
    generator: Option<Xoshiro>,
    draws: [[f32; BLOCK]; BATCH],
    /// The draws not yet used.
    fresh: Range<usize>,
}

impl Normal {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, generator: None, draws: [[0.0; BLOCK]; BATCH], fresh: 0..0 }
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

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
fn add_noise(normal: &mut Normal, mut values: &mut [f64], std: f64) {
    let generator = match &mut normal.generator {
        Some(generator) => generator,
        unseeded => unseeded.insert(Xoshiro::new(normal.seed)),
    };
    let mut words = [[0; BLOCK]; BATCH];
    while !values.is_empty() {
        if normal.fresh.is_empty() {
            let words = &mut words[..values.len().div_ceil(BLOCK).min(BATCH)];
            for words in &mut *words {
                generator.fill(words);
            }
            for (draws, words) in normal.draws.iter_mut().zip(&*words) {
                *draws = box_muller(words);
            }
            normal.fresh = 0..words.len() * BLOCK;
        }
        let served;
        (served, values) = values.split_at_mut(values.len().min(normal.fresh.len()));
        add_scaled(served, &normal.draws.as_flattened()[normal.fresh.clone()], std);
        normal.fresh.start += served.len();
    }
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
        let diameter = (log2(uniform) * (-8.0 * std::f32::consts::LN_2)).sqrt();
        // The word's top 24 bits pick an angle on half of the circle, and the next picks the half.
        let word = words[LANES + lane];
        // Both coordinates follow from the sine of half the angle, which needs a short polynomial.
        let sine = sine_of_eighth_turns((word as i32 >> 8) as f32 / 8_388_608.0);
        let (across, along) = (sine * (1.0 - sine * sine).sqrt(), 0.5 - sine * sine);
        draws[lane] = diameter * across;
        draws[LANES + lane] = f32::from_bits((diameter * along).to_bits() ^ (word << 24 & 1 << 31));
    }
    draws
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
            assert!(box_muller(&[word; BLOCK]).iter().all(|draw| draw.abs() < 6.7));
        }
    }
}
