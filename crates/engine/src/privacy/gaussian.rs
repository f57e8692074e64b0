//! The Gaussian mechanism. Its one parameter is a ratio: the sensitivity over the noise's deviation.

use super::normal::{density, mills_ratio, upper_tail};

/// The least ε of the Gaussian mechanism whose sensitivity is `ratio` deviations (Balle and Wang).
///
/// With a = ratio/2 − ε/ratio, their δ = Φ(a) − e^ε Φ(a − ratio) equals
/// Φ(a) − density(a) · mills_ratio(ratio − a), in which nothing overflows however large ε is.
pub fn gaussian_epsilon(ratio: f64, delta: f64) -> f64 {
    let is_safe = |a: f64| upper_tail(-a) - density(a) * mills_ratio(ratio - a) <= delta;
    let at_zero_epsilon = (ratio / 2.0).min(40.0);
    if is_safe(at_zero_epsilon) {
        return 0.0;
    }
    ratio * (ratio / 2.0 - last_where([-40.0, at_zero_epsilon], &is_safe))
}

/// The largest ratio whose ε is at most `epsilon`: the inverse of [`gaussian_epsilon`].
pub fn gaussian_ratio(epsilon: f64, delta: f64) -> f64 {
    let is_safe = |log_ratio: f64| gaussian_epsilon(libm::exp(log_ratio), delta) <= epsilon;
    libm::exp(last_where([-100.0, 100.0], &is_safe))
}

/// Φ(ratio / 2): how often the best attack can tell which of two equally likely records was used,
/// under Gaussian noise. Other noise with the same ε can allow more: see `odds_allowed`.
pub fn best_odds(ratio: f64) -> f64 {
    upper_tail(-ratio / 2.0)
}

/// By bisection, the last point of a range at which something holds. It must hold up to there.
pub(super) fn last_where([mut low, mut high]: [f64; 2], holds: &dyn Fn(f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}
