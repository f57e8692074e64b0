//! The standard normal distribution.

use std::f64::consts::{SQRT_2, TAU};

/// The probability density at x.
pub fn density(x: f64) -> f64 {
    libm::exp(-0.5 * x * x) / TAU.sqrt()
}

/// 1 − Φ(x), accurate far into the tail.
pub fn upper_tail(x: f64) -> f64 {
    0.5 * libm::erfc(x / SQRT_2)
}

/// `upper_tail(x) / density(x)` for x ≥ 0, also where both underflow.
pub fn mills_ratio(x: f64) -> f64 {
    if x < 25.0 {
        return upper_tail(x) / density(x);
    }
    1.0 / (1..=8).rev().fold(x, |rest, term| x + f64::from(term) / rest)
}
