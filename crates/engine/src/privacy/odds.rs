//! How often the best attack can tell which of two equally likely inputs was used.
//!
//! That depends on the noise, and not on ε alone. At ε = 4, Gaussian noise allows 68 times in 100,
//! Laplace noise 93, and the worst mechanism 98.

/// (e^ε + δ) / (1 + e^ε): the most that any mechanism with this ε and δ allows.
pub fn odds_allowed(epsilon: f64, delta: f64) -> f64 {
    let rarer = libm::exp(-epsilon);
    (1.0 + delta * rarer) / (1.0 + rarer)
}

/// 1 − e^(−ε/2) / 2: what the best attack reaches against Laplace noise with this ε.
pub fn laplace_odds(epsilon: f64) -> f64 {
    1.0 - libm::exp(-epsilon / 2.0) / 2.0
}
