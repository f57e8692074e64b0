//! The Gaussian mask.

use multiversion::multiversion;

use crate::random::box_muller;

#[multiversion(targets = "simd")]
pub fn sample(words: &mut [u32], std: f64, masks: &mut [f64]) {
    let draws: &mut [f32] = bytemuck::cast_slice_mut(words);
    box_muller(draws.as_chunks_mut().0);
    for (mask, &draw) in masks.iter_mut().zip(&*draws) {
        *mask = std * f64::from(draw);
    }
}
