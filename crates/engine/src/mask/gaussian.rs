//! The Gaussian mask.

use multiversion::multiversion;

use crate::random::{BLOCK, box_muller};

#[multiversion(targets = "simd")]
pub fn sample(words: &[u32], std: f64, masks: &mut [f64]) {
    for (masks, words) in masks.chunks_mut(BLOCK).zip(words.as_chunks().0) {
        for (mask, &draw) in masks.iter_mut().zip(&box_muller(words)) {
            *mask = std * f64::from(draw);
        }
    }
}
