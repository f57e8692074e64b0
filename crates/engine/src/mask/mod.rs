//! The DP noise η. Whoever holds the seed can derive it from the sender's id and the iteration.

mod chacha;
mod gaussian;
mod laplace;
pub mod lfsr;
mod osgt;

use crate::math::Matrix;
use crate::privacy::{Budget, LEAST_NOISE, NoBudget, NoEpsilon};
use crate::random::BLOCK;

choice! {
    /// The shape of the mask.
    Distribution, fn shape() -> Shape {
        Gaussian = "gaussian", "Gaussian" => gaussian::SHAPE;
        Laplace = "laplace", "Laplace" => laplace::SHAPE;
        Osgt = "osgt", "Offset-symmetric Gaussian" => osgt::SHAPE;
    }
}

choice! {
    /// Where the mask's bits come from.
    Generator, fn bits() -> Bits {
        ChaCha = "chacha", "ChaCha" => Bits { fill: chacha::fill, flaw: None };
        Lfsr = "lfsr", "Shift register (LFSR)" => Bits { fill: lfsr::fill, flaw: Some(lfsr::FLAW) };
    }
}

/// A distribution of noise, with the claim that goes with it.
struct Shape {
    /// Turns uniform words into draws of a given deviation.
    sample: fn(&mut [u32], f64, &mut [f64]),
    claim: fn(&MaskSettings, Exposure) -> Result<Budget, NoEpsilon>,
}

/// A source of bits.
struct Bits {
    /// Writes the words of a seed and an iteration.
    fill: fn(u64, u64, &mut [u32]),
    /// Why no ε can rest on them, if so.
    flaw: Option<&'static str>,
}

/// What a mask has to cover.
#[derive(Clone, Copy)]
struct Exposure {
    /// In L2 norm, for one message.
    sensitivity: f64,
    length: usize,
    messages: f64,
}

/// The noise η that covers each message.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MaskSettings {
    /// Whether it is added at all.
    pub enabled: bool,
    /// Its deviation.
    pub std: f64,
    /// Whether receivers hold the seed, and subtract it.
    pub shared: bool,
    /// Its shape.
    pub distribution: Distribution,
    /// The source of its bits.
    pub generator: Generator,
    /// B: any longer estimate is shrunk to this norm before it is sent.
    pub clip: Option<f64>,
    /// The δ at which the ε of Gaussian noise is stated, for messages and records alike.
    pub delta: f64,
}

impl MaskSettings {
    /// The budget of masked vectors of this length, whose entries were divided by `least_key` or more.
    pub(crate) fn claim(
        &self,
        length: usize,
        least_key: f64,
        messages: u64,
    ) -> Result<Budget, NoEpsilon> {
        if !self.enabled || self.std < LEAST_NOISE {
            return Err(NoBudget::NoMask.into());
        }
        if let Some(flaw) = self.generator.bits().flaw {
            // A clip would not help, so this reason comes first.
            let kind = if self.clip.is_some() { NoBudget::NoFormula } else { NoBudget::NoClip };
            return Err(kind.because(flaw));
        }
        let sensitivity = 2.0 * self.clip.ok_or(NoBudget::NoClip)? / least_key;
        let exposure = Exposure { sensitivity, length, messages: messages as f64 };
        (self.distribution.shape().claim)(self, exposure)
    }
}

/// Derives masks from the shared seed. A sender's id is its row.
#[derive(Debug)]
pub struct MaskBook {
    seed: u64,
    words: Vec<u32>,
}

impl MaskBook {
    /// The masks that follow from this seed.
    pub fn new(seed: u64) -> Self {
        Self { seed, words: Vec::new() }
    }

    /// Writes every sender's mask for one iteration.
    pub fn derive(&mut self, settings: &MaskSettings, iteration: u64, masks: &mut Matrix) {
        let words = self.words(settings.generator, iteration, masks.flat().len());
        (settings.distribution.shape().sample)(words, settings.std, masks.flat_mut());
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
        (generator.bits().fill)(self.seed, iteration, &mut self.words);
        &mut self.words
    }
}

/// Splits a word into a sign and a uniform number in (0, 1).
fn sign_and_uniform(word: u32) -> (f64, f64) {
    (if word & 1 == 0 { 1.0 } else { -1.0 }, (f64::from(word >> 1) + 0.5) / 2_147_483_648.0)
}
