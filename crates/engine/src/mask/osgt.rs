//! The offset-symmetric Gaussian tails mask, with density ∝ exp(−(|y| + m)² / (2s²)).
//!
//! |y| / s is the excess of a standard normal number over m/s, given that it passes m/s. The ratio
//! m/s stays 3/√40, and s follows from the deviation asked for.

use super::Shape;
use crate::privacy::NoBudget;
use crate::privacy::normal::{density, upper_tail};

pub(super) const SHAPE: Shape = Shape {
    sample,
    claim: |_, _| {
        Err(NoBudget::NoFormula
            .because("No ε for the messages: none is worked out for the offset-symmetric mask."))
    },
};

fn sample(words: &mut [u32], std: f64, masks: &mut [f64]) {
    let offset = 3.0 / 40f64.sqrt();
    let mass = upper_tail(offset);
    let unit_variance = 1.0 + offset * offset - offset * density(offset) / mass;
    let scale = std / unit_variance.sqrt();
    for (mask, &word) in masks.iter_mut().zip(&*words) {
        let (sign, uniform) = super::sign_and_uniform(word);
        *mask = sign * scale * (point_with_tail(uniform * mass) - offset);
    }
}

/// Solves upper_tail(x) = `tail` by Newton's method on the logarithm, which is concave.
fn point_with_tail(tail: f64) -> f64 {
    let mut x = (-2.0 * libm::log(2.0 * tail)).sqrt();
    for _ in 0..4 {
        let reached = upper_tail(x);
        x += libm::log(reached / tail) * reached / density(x);
    }
    x
}
