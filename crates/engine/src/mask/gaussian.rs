//! The Gaussian mask.

use crate::random::{box_muller, set_scaled};

pub fn sample(words: &mut [u32], std: f64, masks: &mut [f64]) {
    let draws: &mut [f32] = bytemuck::cast_slice_mut(words);
    box_muller(draws.as_chunks_mut().0);
    set_scaled(masks, draws, std);
}
