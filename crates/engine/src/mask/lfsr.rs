//! Mask bits from a linear-feedback shift register, as the paper proposes.
//!
//! It is statistically fair but not secret: 32 output bits reveal its whole state.

use crate::random::derive;

pub(super) const FLAW: &str = "No formal guarantee for the messages: the 32 bits of the shift register (LFSR) fix all of \
    an iteration's noise, so a listener can try every state.";

/// x³² + x²² + x² + x + 1, a primitive polynomial, in Galois form.
const TAPS: u32 = 0x8020_0003;

/// The register after one shift. Every state but zero lies on one cycle of 2³² − 1.
pub fn shift(state: u32) -> u32 {
    (state >> 1) ^ ((state & 1).wrapping_neg() & TAPS)
}

pub(super) fn fill(seed: u64, iteration: u64, words: &mut [u32]) {
    let mut state = (derive(seed, iteration) as u32).max(1);
    for word in words {
        for _ in 0..u32::BITS {
            *word = (*word << 1) | (state & 1);
            state = shift(state);
        }
    }
}
