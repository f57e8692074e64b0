//! Mask bits from the ChaCha8 stream cipher (Bernstein), with one block in each vector lane.
//!
//! `rand_chacha` gives the same blocks, but has no vector code for WebAssembly.

use crate::math::simd::*;
use crate::random::derive;

/// The words of this many blocks are interleaved.
const GROUP: usize = 4;
const BLOCK_WORDS: usize = 16;
const DOUBLE_ROUNDS: usize = 4;
/// "expand 32-byte k"
const CONSTANTS: [u32; 4] = [0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574];
const COUNTER: usize = 12;

type State<S> = [<S as Simd>::u32s; BLOCK_WORDS];

dispatched!(
    /// The iteration is the nonce.
    pub fn fill<S: Simd>(simd: S, seed: u64, iteration: u64, words: &mut [u32]) {
        let mut input = [0; BLOCK_WORDS];
        input[..4].copy_from_slice(&CONSTANTS);
        input[4..COUNTER].copy_from_slice(&key(seed));
        input[14..].copy_from_slice(&[iteration as u32, (iteration >> 32) as u32]);
        let mut start = [S::u32s::splat(simd, 0); BLOCK_WORDS];
        for (index, lanes) in start.iter_mut().enumerate() {
            *lanes += input[index];
        }
        start[COUNTER] = S::u32s::from_fn(simd, |lane| lane as u32);
        for words in words.chunks_mut(S::u32s::LEN * BLOCK_WORDS) {
            let mut state = start;
            for _ in 0..DOUBLE_ROUNDS {
                double_round::<S>(&mut state);
            }
            for (index, lanes) in state.iter_mut().enumerate() {
                *lanes += start[index];
            }
            for (group, words) in words.chunks_mut(GROUP * BLOCK_WORDS).enumerate() {
                let fours = words.as_chunks_mut::<GROUP>().0;
                for index in 0..fours.len().min(BLOCK_WORDS) {
                    fours[index] = state[index].as_slice().as_chunks().0[group];
                }
            }
            start[COUNTER] += S::u32s::LEN as u32;
        }
    }
);

fn key(seed: u64) -> [u32; 8] {
    std::array::from_fn(|index| derive(seed, index as u64) as u32)
}

#[inline(always)]
fn double_round<S: Simd>(state: &mut State<S>) {
    quarter_round::<S>(state, [0, 4, 8, 12]);
    quarter_round::<S>(state, [1, 5, 9, 13]);
    quarter_round::<S>(state, [2, 6, 10, 14]);
    quarter_round::<S>(state, [3, 7, 11, 15]);
    quarter_round::<S>(state, [0, 5, 10, 15]);
    quarter_round::<S>(state, [1, 6, 11, 12]);
    quarter_round::<S>(state, [2, 7, 8, 13]);
    quarter_round::<S>(state, [3, 4, 9, 14]);
}

#[inline(always)]
fn quarter_round<S: Simd>(state: &mut State<S>, [a, b, c, d]: [usize; 4]) {
    mix::<S>(state, [a, b, d], 16);
    mix::<S>(state, [c, d, b], 12);
    mix::<S>(state, [a, b, d], 8);
    mix::<S>(state, [c, d, b], 7);
}

#[inline(always)]
fn mix<S: Simd>(state: &mut State<S>, [sum, term, mixed]: [usize; 3], bits: u32) {
    state[sum] += state[term];
    let word = state[mixed] ^ state[sum];
    state[mixed] = (word << bits) | (word >> (32 - bits));
}

#[cfg(test)]
mod tests {
    use rand::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn the_blocks_are_those_of_the_reference_cipher() {
        let (seed, iteration) = (7, 5 << 32 | 9);
        let mut words = [0; 9 * GROUP * BLOCK_WORDS];
        fill(seed, iteration, &mut words);
        let key = key(seed).map(u32::to_le_bytes).as_flattened().try_into().unwrap();
        let mut reference = rand_chacha::ChaCha8Rng::from_seed(key);
        reference.set_stream(iteration);
        for group in words.chunks(GROUP * BLOCK_WORDS) {
            for lane in 0..GROUP {
                let block = group[lane..].iter().step_by(GROUP);
                block.for_each(|&word| assert_eq!(word, reference.next_u32()));
            }
        }
    }
}
