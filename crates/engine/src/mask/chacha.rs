//! Mask bits from the ChaCha8 stream cipher (Bernstein), with one block in each vector lane.
//!
//! `rand_chacha` gives the same blocks, but has no vector code for WebAssembly.

use wide::u32x4;

use crate::random::derive;

const LANES: usize = 4;
const BLOCK_WORDS: usize = 16;
const DOUBLE_ROUNDS: usize = 4;
/// "expand 32-byte k"
const CONSTANTS: [u32; 4] = [0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574];

type State = [u32x4; BLOCK_WORDS];

/// The iteration is the nonce. The words of each four blocks are interleaved.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn fill(seed: u64, iteration: u64, words: &mut [u32]) {
    let mut start = [u32x4::splat(0); BLOCK_WORDS];
    start[..4].copy_from_slice(&CONSTANTS.map(u32x4::splat));
    start[4..12].copy_from_slice(&key(seed).map(u32x4::splat));
    start[12] = u32x4::from_array([0, 1, 2, 3]);
    start[14..].copy_from_slice(&[iteration as u32, (iteration >> 32) as u32].map(u32x4::splat));
    for words in words.chunks_mut(LANES * BLOCK_WORDS) {
        let mut state = start;
        for _ in 0..DOUBLE_ROUNDS {
            double_round(&mut state);
        }
        for (index, lanes) in words.as_chunks_mut().0.iter_mut().enumerate().take(BLOCK_WORDS) {
            *lanes = (state[index] + start[index]).to_array();
        }
        start[12] += u32x4::splat(LANES as u32);
    }
}

fn key(seed: u64) -> [u32; 8] {
    std::array::from_fn(|index| derive(seed, index as u64) as u32)
}

#[inline(always)]
fn double_round(state: &mut State) {
    quarter_round(state, [0, 4, 8, 12]);
    quarter_round(state, [1, 5, 9, 13]);
    quarter_round(state, [2, 6, 10, 14]);
    quarter_round(state, [3, 7, 11, 15]);
    quarter_round(state, [0, 5, 10, 15]);
    quarter_round(state, [1, 6, 11, 12]);
    quarter_round(state, [2, 7, 8, 13]);
    quarter_round(state, [3, 4, 9, 14]);
}

#[inline(always)]
fn quarter_round(state: &mut State, [a, b, c, d]: [usize; 4]) {
    for (sum, term, mixed, bits) in [(a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)] {
        state[sum] += state[term];
        let word = state[mixed] ^ state[sum];
        state[mixed] = (word << bits) | (word >> (32 - bits));
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn the_blocks_are_those_of_the_reference_cipher() {
        let (seed, iteration) = (7, 5 << 32 | 9);
        let mut words = [0; 2 * LANES * BLOCK_WORDS];
        fill(seed, iteration, &mut words);
        let key = key(seed).map(u32::to_le_bytes).as_flattened().try_into().unwrap();
        let mut reference = rand_chacha::ChaCha8Rng::from_seed(key);
        reference.set_stream(iteration);
        for group in words.chunks(LANES * BLOCK_WORDS) {
            for lane in 0..LANES {
                let block = group[lane..].iter().step_by(LANES);
                block.for_each(|&word| assert_eq!(word, reference.next_u32()));
            }
        }
    }
}
