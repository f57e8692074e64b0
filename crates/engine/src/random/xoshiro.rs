//! Sixteen xoshiro128+ generators (Blackman and Vigna) side by side, one per vector lane.
//!
//! This is their variant for floating-point numbers. Its lowest four bits are weak.

use super::derive;

pub const LANES: usize = 16;

#[derive(Clone, Copy, Default)]
pub struct Xoshiro([[u32; LANES]; 4]);

impl Xoshiro {
    #[inline(always)]
    pub fn new(seed: u64) -> Self {
        let mut state = [[0; LANES]; 4];
        for (index, pair) in state.as_flattened_mut().as_chunks_mut::<2>().0.iter_mut().enumerate()
        {
            let bits = derive(seed, index as u64);
            *pair = [bits as u32, (bits >> 32) as u32];
        }
        Self(state)
    }

    /// Writes two words from each generator: all the first, then all the second.
    #[inline(always)]
    pub fn fill(&mut self, words: &mut [u32; 2 * LANES]) {
        let [a, b, c, d] = &mut self.0;
        for lane in 0..LANES {
            let mut state = [a[lane], b[lane], c[lane], d[lane]];
            words[lane] = advance(&mut state);
            words[LANES + lane] = advance(&mut state);
            [a[lane], b[lane], c[lane], d[lane]] = state;
        }
    }
}

#[inline(always)]
fn advance([a, b, c, d]: &mut [u32; 4]) -> u32 {
    let word = a.wrapping_add(*d);
    let shifted = *b << 9;
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = d.rotate_left(11);
    word
}

#[cfg(test)]
mod tests {
    use rand::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn a_lane_gives_the_words_of_the_reference_generator() {
        let mut lanes = Xoshiro::new(7);
        let seed: Vec<u8> = lanes.0.iter().flat_map(|word| word[5].to_le_bytes()).collect();
        let mut reference = rand_xoshiro::Xoshiro128Plus::from_seed(seed.try_into().unwrap());
        let mut words = [0; 2 * LANES];
        for _ in 0..100 {
            lanes.fill(&mut words);
            assert_eq!([words[5], words[LANES + 5]], [reference.next_u32(), reference.next_u32()]);
        }
    }
}
