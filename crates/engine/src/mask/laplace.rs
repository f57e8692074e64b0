//! The Laplace mask, with scale b = std/√2.

use std::f64::consts::{LN_2, SQRT_2};

use super::{Exposure, MaskSettings, Shape};
use crate::math::doubles::logarithms;
use crate::privacy::{Budget, NoEpsilon};

pub(super) const SHAPE: Shape = Shape { sample, claim };

fn sample(words: &mut [u32], std: f64, masks: &mut [f64]) {
    for (mask, &word) in masks.iter_mut().zip(&*words) {
        *mask = super::sign_and_uniform(word).1;
    }
    logarithms(masks);
    for (mask, &word) in masks.iter_mut().zip(&*words) {
        *mask *= super::sign_and_uniform(word).0 * (std / SQRT_2 * LN_2);
    }
}

/// The L1 sensitivity is at most √L times the L2 one, and messages add up.
fn claim(mask: &MaskSettings, exposure: Exposure) -> Result<Budget, NoEpsilon> {
    let Exposure { sensitivity, length, messages } = exposure;
    let per_message = (2.0 * length as f64).sqrt() * (sensitivity / mask.std);
    Ok(Budget { sensitivity, per_message, over_run: per_message * messages, delta: 0.0 })
}
