//! The DP noise η. Whoever holds the seed can derive it from the sender's id and the iteration.

mod chacha;
mod gaussian;
mod laplace;
pub mod lfsr;
mod osgt;

use crate::math::Matrix;
use crate::random::BLOCK;
use crate::scenario::MaskSettings;

choice! {
    /// The shape of the mask. Each turns uniform words into draws of a given deviation.
    Distribution, fn sampler() -> fn(&mut [u32], f64, &mut [f64]) {
        Gaussian = "gaussian", "Gaussian" => gaussian::sample;
        Laplace = "laplace", "Laplace" => laplace::sample;
        Osgt = "osgt", "Offset-symmetric Gaussian" => osgt::sample;
    }
}

choice! {
    /// Where the mask's bits come from, given the seed and the iteration.
    Generator, fn filler() -> fn(u64, u64, &mut [u32]) {
        ChaCha = "chacha", "ChaCha" => chacha::fill;
        Lfsr = "lfsr", "Shift register (LFSR)" => lfsr::fill;
    }
}

/// Derives masks from the shared seed. A sender's id is its row.
#[derive(Debug)]
pub struct MaskBook {
    seed: u64,
    words: Vec<u32>,
}

impl MaskBook {
    pub fn new(seed: u64) -> Self {
        Self { seed, words: Vec::new() }
    }

    /// Writes every sender's mask for one iteration.
    pub fn derive(&mut self, settings: &MaskSettings, iteration: u64, masks: &mut Matrix) {
        let words = self.words(settings.generator, iteration, masks.flat().len());
        settings.distribution.sampler()(words, settings.std, masks.flat_mut());
    }

    /// Writes masks that are uniform on [0, width), to the full precision of a double.
    pub fn derive_uniform(&mut self, width: f64, iteration: u64, masks: &mut Matrix) {
        let words = self.words(Generator::ChaCha, iteration, 2 * masks.flat().len());
        for (mask, &[high, low]) in masks.flat_mut().iter_mut().zip(words.as_chunks().0) {
            let bits = (u64::from(high) << 21) | u64::from(low >> 11);
            *mask = width * (bits as f64 / (1u64 << 53) as f64);
        }
    }

    fn words(&mut self, generator: Generator, iteration: u64, count: usize) -> &mut [u32] {
        self.words.resize(count.next_multiple_of(BLOCK), 0);
        generator.filler()(self.seed, iteration, &mut self.words);
        &mut self.words
    }
}

/// Splits a word into a sign and a uniform number in (0, 1).
fn sign_and_uniform(word: u32) -> (f64, f64) {
    (if word & 1 == 0 { 1.0 } else { -1.0 }, (f64::from(word >> 1) + 0.5) / 2_147_483_648.0)
}
