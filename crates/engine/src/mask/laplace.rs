//! The Laplace mask, with scale b = std/√2.

use std::f64::consts::{LN_2, SQRT_2};

use crate::math::elementary::log2;

pub fn sample(words: &mut [u32], std: f64, masks: &mut [f64]) {
    for (mask, &word) in masks.iter_mut().zip(&*words) {
        let (sign, uniform) = super::sign_and_uniform(word);
        *mask = sign * (std / SQRT_2 * LN_2) * log2(uniform);
    }
}
