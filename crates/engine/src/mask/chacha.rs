//! Mask bits from the ChaCha8 stream cipher.

use rand::Rng;

pub fn fill(seed: u64, iteration: u64, words: &mut [u32]) {
    crate::random::chacha(seed, iteration).fill(words);
}
