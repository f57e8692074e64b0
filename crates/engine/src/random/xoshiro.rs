//! Sixteen xoshiro128+ generators (Blackman and Vigna) side by side, one per vector lane.
//!
//! This is their variant for floating-point numbers. Its lowest four bits are weak.

use super::derive;
use crate::math::simd::*;

pub const GENERATORS: usize = 16;

/// Word w of generator g is at `[w][g]`.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Xoshiro([[u32; GENERATORS]; 4]);

impl Xoshiro {
    pub fn seed(&mut self, seed: u64) {
        spread(seed, &mut self.0);
    }

    /// Writes a word from each generator into each row.
    pub fn fill(&mut self, rows: &mut [[u32; GENERATORS]]) {
        fill(&mut self.0, rows);
    }
}

dispatched!(
    fn spread<S: Simd>(_simd: S, seed: u64, state: &mut [[u32; GENERATORS]; 4]) {
        for (index, pair) in state.as_flattened_mut().as_chunks_mut().0.iter_mut().enumerate() {
            let bits = derive(seed, index as u64);
            *pair = [bits as u32, (bits >> 32) as u32];
        }
    }
);

dispatched!(
    fn fill<S: Simd>(simd: S, state: &mut [[u32; GENERATORS]; 4], rows: &mut [[u32; GENERATORS]]) {
        for first in (0..GENERATORS).step_by(LANES) {
            let lanes = first..first + LANES;
            let mut words = [Words::splat(simd, 0); 4];
            for (word, saved) in words.iter_mut().zip(&*state) {
                *word = Words::from_slice(simd, &saved[lanes.clone()]);
            }
            for row in &mut *rows {
                advance(&mut words).store_slice(&mut row[lanes.clone()]);
            }
            for (word, saved) in words.iter().zip(&mut *state) {
                word.store_slice(&mut saved[lanes.clone()]);
            }
        }
    }
);

#[inline(always)]
fn advance<S: Simd>([a, b, c, d]: &mut [Words<S>; 4]) -> Words<S> {
    let word = *a + *d;
    let shifted = *b << 9;
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = *d << 11 | *d >> 21;
    word
}

#[cfg(test)]
mod tests {
    use rand::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn a_lane_gives_the_words_of_the_reference_generator() {
        let mut lanes = Xoshiro::default();
        lanes.seed(7);
        let seed: Vec<u8> = lanes.0.iter().flat_map(|word| word[5].to_le_bytes()).collect();
        let mut reference = rand_xoshiro::Xoshiro128Plus::from_seed(seed.try_into().unwrap());
        let mut rows = [[0; GENERATORS]; 2];
        for _ in 0..100 {
            lanes.fill(&mut rows);
            assert_eq!([rows[0][5], rows[1][5]], [reference.next_u32(), reference.next_u32()]);
        }
    }
}
